"""What stands on the site plan besides the columns and their caps."""

import math
from typing import Literal, Self

from pydantic import Field, model_validator

from pilegui.model.bars import BarText
from pilegui.model.caps import ModuleSize, Place
from pilegui.model.fields import (
    Angle,
    ConcreteStrength,
    Coordinate,
    Force,
    Gap,
    Length,
    LineLoad,
    LongText,
    Name,
    PlacedError,
    Reason,
    Record,
    Size,
    SteelStrength,
    Text,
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
    pile_module: ModuleSize | None = None
    """Its evenly spaced piles are moved to the nearest whole number of this from its start."""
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


SheetSize = Literal["A0", "A1", "A2", "A3", "A4", "ARCH E", "ARCH D", "ARCH C", "11x17", "Letter"]


class Drawings(Record):
    """Choices for the drawing set. They change no result."""

    paper: SheetSize | None = None
    """Absent: A3 or 11x17 if the plan is legible on one such sheet, and otherwise A1 or ARCH D."""
    number: Text = ""
    """The first sheet's drawing number, from which the others count on. Blank: F-001."""
    purpose: Literal["For review", "For tender", "For construction", "Record"] = "For review"
    north: Angle | None = None
    """Clockwise from the site's y axis to north."""
    datum: Text = ""
    """The name of the datum that the levels are on."""
    grid_x: Text = ""
    """Names for the lines of a grid that is derived from the columns, in order of x. Blank: 1, 2, 3."""
    grid_y: Text = ""
    """The same in order of y. Blank: A, B, C. Names are parted by commas, and count on from the last one."""
    notes: LongText = ""
    """The engineer's own notes for the plans, one on each line."""
