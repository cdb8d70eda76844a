"""Setup: the gain in a driven pile's resistance with time."""
