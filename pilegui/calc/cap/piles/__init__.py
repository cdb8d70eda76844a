"""The checks of the piles under a cap, one by one and as a group."""
