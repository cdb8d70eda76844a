"""What the checks of a pile as a member need from a design code."""


class PileRules:
    """The clauses for a concrete pile."""
