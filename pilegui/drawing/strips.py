"""The slices of a column of text, between which a page may break."""

from collections.abc import Sequence
from typing import NamedTuple

from pilegui.drawing.shapes import Shape

_WHOLE_UP_TO, _FIRST_ROWS, _LAST_ROWS = 18, 6, 8


class Strip(NamedTuple):
    height: float
    shapes: list[Shape]
    reading: str | None = None
    """What a search or a screen reader finds here, where the drawn pieces would not read in order."""
    keep_with_next: bool = False
    head: "Strip | None" = None
    """The head of its table, which is repeated if a page starts here."""


def kept_together(strips: Sequence[Strip], with_next: bool = False) -> list[Strip]:
    held = len(strips) - (not with_next)
    return [strip._replace(keep_with_next=True) if index < held else strip for index, strip in enumerate(strips)]


def as_table(head: Strip | None, rows: Sequence[Strip], breakable: bool = True) -> list[Strip]:
    """A short table stays whole. A long one breaks only where it leaves several rows on both pages."""
    count = len(rows)
    breaks = range(_FIRST_ROWS, count - _LAST_ROWS + 1) if breakable and count > _WHOLE_UP_TO else range(0)
    strips = [
        row._replace(keep_with_next=done < count and done not in breaks, head=head) for done, row in enumerate(rows, 1)
    ]
    return [head._replace(keep_with_next=bool(rows)), *strips] if head else strips
