"""The loads on a cap, and the pile forces that balance them."""
