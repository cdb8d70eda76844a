"""The foundations on a site: what to recompute after an edit, clashes, surveyed piles, cores and walls."""
