"""What stands on the site plan besides the columns and their caps."""

import math
from typing import Literal, Self

from pydantic import Field, model_validator

from pilegui.model.bars import BarText
from pilegui.model.caps import Place
from pilegui.model.fields import (
    ConcreteStrength,
    Coordinate,
    Force,
    Gap,
    Length,
    LineLoad,
    Name,
    PlacedError,
    Reason,
    Record,
    Size,
    SteelStrength,
)
from pilegui.model.references import PileTypeName


class GridLine(Record):
    name: Name
    axis: Literal["x", "y"] = "x"
    """The coordinate that is constant along it."""
    position: Coordinate


class WallLoad(Record):
    w: LineLoad | None = None
    """Downward, at the start of the wall."""
    w_end: LineLoad | None = None
    """Absent: the same as at the start."""
    V: Force | None = None
    """In all, along the wall from its start to its end."""
    H: Force | None = None
    """In all, across the wall and to its left."""


class Wall(Record):
    """On a capping beam, over one line of piles or two staggered ones."""

    name: Name
    start: Place
    end: Place
    loads: dict[str, WallLoad] = Field(default_factory=dict)
    pile_type: PileTypeName
    spacing: Length
    """At most, along the wall."""
    stagger: Gap | None = None
    """Between the two lines."""
    restraint: Literal["none", "tie beam", "pile heads"] = "none"
    width: Size
    depth: Size
    fc: ConcreteStrength | None = None
    fy: SteelStrength | None = None
    bars: BarText | None = None
    """In the top, and again in the bottom."""
    links: BarText | None = None
    """The legs at one section."""
    link_spacing: Size | None = None
    cut_off: Coordinate | None = None
    by_others: dict[Name, Reason] = Field(default_factory=dict)
    """As in the settings, for this wall alone."""

    @property
    def length(self) -> float:
        return math.dist(self.start, self.end)

    @model_validator(mode="after")
    def _has_a_length(self) -> Self:
        if not 0.1 <= self.length <= 900:
            raise PlacedError(("end",), "a wall must be from 0.1 m to 900 m long")
        return self
