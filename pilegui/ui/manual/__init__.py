"""The manual, read from the installed program with no network."""
