"""What the engineer is told besides the verdicts: notices, and the inputs that are still needed."""

from collections.abc import Iterable
from enum import StrEnum
from typing import Any, NamedTuple

from pilegui.model.inputs import Input


class Severity(StrEnum):
    """No notice stops a pass. Whatever could overturn a verdict is a check, even if it cannot be computed."""

    NOTE = "note"
    """A fact that the result rests on."""
    WARNING = "warning"
    """Something for the engineer to look at."""


class Notice(NamedTuple):
    id: str
    """The kind of notice. It is public once released."""
    message: str
    input: Input
    severity: Severity = Severity.WARNING


class Need(NamedTuple):
    """An input that is missing."""

    input: Input
    reason: str
    stand_in: Any = None
    """A plausible value, as the file would hold it. It is tried only to find what else is missing."""


def distinct(notices: Iterable[Notice]) -> tuple[Notice, ...]:
    """The notices in order, without repeats."""
    return tuple(dict.fromkeys(notices))


def warnings_among(notices: Iterable[Notice]) -> tuple[str, ...]:
    """The messages of the warnings, without repeats."""
    return tuple(dict.fromkeys(each.message for each in notices if each.severity is Severity.WARNING))


UNUSED_INPUT = "unused_input"
TAKEN_AS_GIVEN = "taken_as_given"


def unused(at: Input, message: str) -> Notice:
    """A warning that a typed value has no effect. The message says why."""
    return Notice(UNUSED_INPUT, message, at)


def taken_as_given(at: Input, message: str) -> Notice:
    """A note that a verdict rests on the engineer's own statement. The calc sheets list these together."""
    return Notice(TAKEN_AS_GIVEN, message, at, Severity.NOTE)
