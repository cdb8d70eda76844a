"""EN 1990, Basis of structural design."""
