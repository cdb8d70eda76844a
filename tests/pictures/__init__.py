"""The manual's pictures, and the scenes that make them."""
