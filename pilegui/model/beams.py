"""Strap, tie and ground beams, and the loads on them."""

import math
from typing import Annotated, Any, Literal, Self

from pydantic import Field, TypeAdapter, WrapValidator, model_validator

from pilegui.model.bars import BarText
from pilegui.model.caps import MOST_PILES, ModuleSize, Place
from pilegui.model.fields import (
    ConcreteStrength,
    Coordinate,
    Depth,
    Force,
    Gap,
    Length,
    LineLoad,
    Measure,
    Name,
    Number,
    Offset,
    PlacedError,
    Pressure,
    Reason,
    Record,
    Size,
    SteelStrength,
)
from pilegui.model.references import PileTypeName
from pilegui.units import kinds

SHORTEST, LONGEST = 0.1, 900.0

_NAME: TypeAdapter[str] = TypeAdapter(Name)
_PLACE: TypeAdapter[Place] = TypeAdapter(Place)


def _name_or_place(value: Any, _: Any) -> str | Place:
    """Reads the one form that the value has, so that an error does not speak of the other."""
    if isinstance(value, str):
        return _NAME.validate_python(value)
    if isinstance(value, list | tuple) and len(value) == 2:
        return _PLACE.validate_python(value)
    raise ValueError("a beam's end is the name of a cap, or a point [x, y] on the site plan")


End = Annotated[str | Place, WrapValidator(_name_or_place)]


class BeamLoad(Record):
    """A wall, a slab or a point load on a beam. Distances run from the beam's start, and left is as seen from there."""

    case: Name
    w: LineLoad | None = None
    """A downward line load, such as a wall."""
    w_end: LineLoad | None = None
    """The line load where it stops. Absent: the same as where it starts."""
    slab: Pressure | None = None
    slab_width: Length | None = None
    """The width of slab that the beam carries."""
    P: Force | None = None
    """A downward point load, which acts at `at`."""
    H: Force | None = None
    """The whole load across the beam, to its left and at its top."""
    V: Force | None = None
    """The whole load along the beam, towards its end."""
    at: Depth | None = None
    """Where the load starts. Absent: at the beam's start."""
    to: Depth | None = None
    """Where a spread load stops. Absent: at the beam's end."""
    offset: Offset | None = None
    """From the beam's centre line to the downward loads, to the left."""


class Beam(Record):
    """A straight beam. It is joined to every cap and every other beam that its centre line meets."""

    name: Name
    start: End
    end: End
    """A cap's name stands for the centre of its column."""
    width: Size
    depth: Size
    fc: ConcreteStrength | None = None
    fy: SteelStrength | None = None
    cover: Gap | None = None
    top_bars: BarText | None = None
    bottom_bars: BarText | None = None
    side_bars: BarText | None = None
    """In each side, between the top and bottom bars."""
    links: BarText | None = None
    """The legs at one section."""
    link_spacing: Size | None = None
    crack_limit: Annotated[float, Measure(kinds.SIZE, least=0.00005, most=0.001, positive=True)] | None = None
    """The greatest crack width under quasi-permanent load, to EN 1992-1-1. Absent: 0.3 mm."""
    lasting_live: Annotated[Number, Field(ge=0, le=1)] | None = None
    """The quasi-permanent part of the live load, ψ₂."""
    loads: Annotated[tuple[BeamLoad, ...], Field(max_length=200)] = ()
    pile_type: PileTypeName | None = None
    """For a beam that runs over piles of its own."""
    spacing: Length | None = None
    """The greatest spacing of its piles. One also stands at each end and corner that has no cap."""
    pile_module: ModuleSize | None = None
    """Its evenly spaced piles are moved to the nearest whole number of this from its start."""
    piles: Annotated[tuple[Depth, ...], Field(max_length=MOST_PILES)] = ()
    """The distances from its start to its piles, in place of a spacing."""
    restraint: Literal["none", "tie beam", "pile heads"] = "none"
    """What keeps it from rolling on its own piles, besides the beams that it meets."""
    cut_off: Coordinate | None = None
    by_others: dict[Name, Reason] = Field(default_factory=dict)
    """As in the settings, for this beam alone."""

    @property
    def caps(self) -> tuple[str, ...]:
        """The caps that its ends name."""
        return tuple(end for end in (self.start, self.end) if isinstance(end, str))

    @model_validator(mode="after")
    def _has_a_length(self) -> Self:
        start, end = self.start, self.end
        if start == end and self.caps:
            raise PlacedError(("end",), "a beam cannot start and end on the same cap")
        if isinstance(start, tuple) and isinstance(end, tuple) and not SHORTEST <= math.dist(start, end) <= LONGEST:
            raise PlacedError(("end",), "a beam must be from 0.1 m to 900 m long")
        return self
