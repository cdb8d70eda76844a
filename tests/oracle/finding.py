"""What an attack proves, and what it reports."""

from typing import NamedTuple

# The attacks' own constants are rounded conversions, so an overload this small is not a finding.
LIMIT = 1.005


class Blow(NamedTuple):
    """The worst that one attack could do. The true utilisation is at least its ratio."""

    attack: str
    ratio: float
    explanation: str


class Finding(NamedTuple):
    kind: str
    explanation: str
    projects: tuple
    """The project, or the projects before and after a small change."""
