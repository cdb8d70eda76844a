"""The shape of a cap: its piles, columns and outline, and the straight cuts across it."""
