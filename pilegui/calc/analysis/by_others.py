"""Open items that the engineer has left to somebody else."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

from pilegui.calc.formula.check import Check


class ByOthers(NamedTuple):
    check: Check
    reason: str
    """In the engineer's words."""


def set_aside(checks: Sequence[Check], reasons: Mapping[str, str]) -> tuple[tuple[Check, ...], tuple[ByOthers, ...]]:
    """The checks that still count, and the items left to others. A failure can never be set aside."""
    if not reasons:
        return tuple(checks), ()
    kept = tuple(check for check in checks if not (check.may_be_by_others and check.id in reasons))
    return kept, tuple(ByOthers(c, reasons[c.id]) for c in checks if c.may_be_by_others and c.id in reasons)
