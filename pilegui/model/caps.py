"""Cap types, and the caps that place them under columns."""

from collections.abc import Iterator
from typing import Annotated, Any, Literal, Self

from pydantic import BeforeValidator, Field, SerializerFunctionWrapHandler, model_serializer, model_validator

from pilegui.model.bars import BarText
from pilegui.model.fields import (
    Angle,
    ConcreteStrength,
    Coordinate,
    Depth,
    Flag,
    Gap,
    Measure,
    Modulus,
    Name,
    Number,
    Offset,
    PlacedError,
    Pressure,
    Reason,
    Record,
    Size,
    SteelStrength,
    UnitWeight,
)
from pilegui.model.links import CapLinks
from pilegui.model.references import CapTypeName, PileTypeName
from pilegui.units import kinds

MOST_PILES = 400
MOST_CORNERS = 60
MATS = ("bars_x", "bars_y", "top_bars_x", "top_bars_y")
"""The fields of a cap type that hold its mats."""
ModuleSize = Annotated[float, Measure(kinds.SIZE, least=0.005, most=0.31, positive=True)]
"""The length of which designed sizes and positions are whole numbers."""


class Pile(Record):
    """In the file it is [x, y], with any other fields in a third element. In memory it also reads as (x, y)."""

    x: Offset
    y: Offset
    rake: Annotated[Number, Field(ge=0, le=0.5)] | None = None
    """Horizontal over vertical."""
    direction: Angle | None = None
    """In which the toe lies from the head, anticlockwise from the cap's x axis."""
    pile_type: PileTypeName | None = None
    """Where it differs from the cap type's."""

    def __iter__(self) -> Iterator[float]:  # type: ignore[override]
        return iter((self.x, self.y))

    def __len__(self) -> int:
        return 2

    def __getitem__(self, axis: int) -> float:
        return (self.x, self.y)[axis]

    @model_serializer(mode="wrap")
    def _as_list(self, as_fields: SerializerFunctionWrapHandler) -> list[Any]:
        fields = {key: value for key, value in as_fields(self).items() if value is not None}
        place = [fields.pop("x"), fields.pop("y")]
        return [*place, fields] if fields else place


def _pile_from_list(value: Any) -> Any:
    match value:
        case Pile():
            return value
        case [x, y]:
            return {"x": x, "y": y}
        case [x, y, dict(more)] if not more.keys() & {"x", "y"}:
            return {"x": x, "y": y, **more}
    raise ValueError("a pile is [x, y], which its rake, direction and pile_type may follow in braces")


class ExtraBars(Record):
    """Straight bars that lie between those of a mat, evenly spread over a rectangle in the cap's axes."""

    face: Literal["bottom", "top"] = "bottom"
    along: Literal["x", "y"] = "x"
    bars: BarText
    x: tuple[Offset, Offset]
    y: tuple[Offset, Offset]

    @model_validator(mode="after")
    def _has_an_area(self) -> Self:
        for axis in "xy":
            low, high = getattr(self, axis)
            if high - low < 0.1:
                raise PlacedError((axis, 1), "a zone must end at least 100 mm beyond where it starts")
        return self


class CapType(Record):
    name: Name
    pile_type: PileTypeName
    piles: Annotated[tuple[Annotated[Pile, BeforeValidator(_pile_from_list)], ...], Field(max_length=MOST_PILES)] = ()
    pile_heads: Literal["pinned", "fixed"] = "pinned"
    outline: Literal["rectangle", "chamfered", "convex", "drawn"] = "rectangle"
    corners: Annotated[tuple[tuple[Offset, Offset], ...], Field(max_length=MOST_CORNERS)] = ()
    """Of a drawn outline, in order around it."""
    edge: Size
    thickness: Size
    effective_depth: Size | None = None
    embedment: Gap | None = None
    cover: Gap | None = None
    fc: ConcreteStrength | None = None
    fy: SteelStrength | None = None
    bars_x: BarText | None = None
    bars_y: BarText | None = None
    top_bars_x: BarText | None = None
    top_bars_y: BarText | None = None
    usual_spacing: Flag = False
    """Whether typed mats lie as designed ones do, at a usual spacing where their number fills the cap at one."""
    side_bars: BarText | None = None
    pile_dowels: BarText | None = None
    links: CapLinks = None
    """Shear links: “designed”, or a list of zones. Absent: none."""
    crack_limit: Annotated[float, Measure(kinds.SIZE, least=0.00005, most=0.001, positive=True)] | None = None
    """The greatest crack width under quasi-permanent load, to EN 1992-1-1. Absent: it is not checked."""
    lasting_live: Annotated[Number, Field(ge=0, le=1)] | None = None
    """The quasi-permanent part of the live load, ψ₂."""
    bar_ends: Literal["straight", "hooked"] | None = None
    bar_layout: Literal["grid", "triangular"] = "grid"
    method: Literal["beam", "truss", "strut-and-tie"] = "beam"
    node_depth: Size | None = None
    analysis: Literal["rigid", "flexible"] | None = None
    """Which solution governs. Absent: the rigid one, unless the plate shows that the cap is flexible."""
    E: Modulus | None = None
    extra_bars: Annotated[tuple[ExtraBars, ...], Field(max_length=1000)] = ()
    """For a cap that is designed from the plate. A mat whose bars are designed has its extra bars designed too."""

    @model_validator(mode="after")
    def _steel_is_inside_the_cap(self) -> Self:
        if self.effective_depth and self.effective_depth >= self.thickness:
            raise PlacedError(("effective_depth",), "the effective depth must be less than the thickness")
        return self


Place = tuple[Coordinate, Coordinate]


class Cap(Record):
    name: Name
    type: CapTypeName
    columns: tuple[Name, ...] = ()
    x: Coordinate | None = None
    y: Coordinate | None = None
    rotation: Angle | None = None
    fill_depth: Gap | None = None
    fill_unit_weight: UnitWeight | None = None
    slab_thickness: Gap | None = None
    surcharge: Pressure | None = None
    water_height: Depth | None = None
    """Of the highest ground water, above the cap's underside."""
    passive_pressure: Pressure | None = None
    """The mean ultimate pressure of the soil against the cap's side."""
    restraint: Literal["none", "tie beam", "pile heads"] = "none"
    locked: Flag = False
    """Designing all the caps leaves this one as it is."""
    as_driven: Annotated[tuple[Place | None, ...], Field(max_length=MOST_PILES)] = ()
    """On the site plan, in the order of the type's piles. None for a pile that is not yet surveyed."""
    lost: tuple[Annotated[int, Field(strict=True, ge=1, le=MOST_PILES)], ...] = ()
    """The numbers of piles that carry nothing."""
    remedial: Annotated[tuple[Place, ...], Field(max_length=MOST_PILES)] = ()
    """Piles added on site, on the site plan."""
    cut_off: Coordinate | None = None
    """The level of the pile heads."""
    by_others: dict[Name, Reason] = Field(default_factory=dict)
    """As in the settings, for this cap alone."""

    @property
    def is_built(self) -> bool:
        return bool(any(self.as_driven) or self.lost or self.remedial)
