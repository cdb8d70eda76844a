"""What is cast into a concrete pile, and how a pile is joined to its cap."""

from typing import Annotated, Literal, Self

from pydantic import Field, model_validator

from pilegui.model.bars import BarText
from pilegui.model.fields import ConcreteStrength, Flag, Measure, Number, PlacedError, Record, SteelStrength
from pilegui.units import kinds

GRADE_270 = 270_000 * 0.45359237 * 9.80665e-3 / kinds.INCH**2
GREATEST_JACKING = 0.8

WireSize = Annotated[float, Measure(kinds.SIZE, least=0.002, most=0.03, positive=True)]
Pitch = Annotated[float, Measure(kinds.SIZE, least=0.01, most=1, positive=True)]
Reach = Annotated[float, Measure(kinds.SIZE, least=0.01, most=30, positive=True)]
ConcreteStress = Annotated[float, Measure(kinds.STRESS, least=0, most=20e3)]


class Strands(Record):
    count: Annotated[int, Field(strict=True, ge=1, le=200)] | None = None
    """Absent: as many as the target prestress needs."""
    diameter: WireSize | None = None
    effective_stress: SteelStrength | None = None
    area: Annotated[float, Measure(kinds.BAR_AREA, least=3e-6, most=7e-4, positive=True)] | None = None
    """Of one strand."""
    strength: Annotated[float, Measure(kinds.STEEL_STRESS, least=1400e3, most=2200e3, positive=True)] | None = None
    jacking_ratio: Annotated[Number, Field(ge=0.5, le=GREATEST_JACKING)] | None = None
    losses: Annotated[float, Measure(kinds.STEEL_STRESS, least=0, most=600e3)] | None = None
    relaxation: Literal["low", "normal"] | None = None
    humidity: Annotated[Number, Field(ge=10, le=100)] | None = None
    release_strength: ConcreteStrength | None = None
    target_prestress: ConcreteStress | None = None

    @model_validator(mode="after")
    def _can_be_stressed(self) -> Self:
        if (self.effective_stress or 0) > GREATEST_JACKING * (self.strength or GRADE_270):
            raise PlacedError(("effective_stress",), "the effective stress cannot be over 80 % of the strength")
        return self


class Spiral(Record):
    diameter: WireSize | None = None
    fy: SteelStrength | None = None
    pitch: Pitch | None = None
    end_pitch: Pitch | None = None
    end_length: Annotated[float, Measure(kinds.LENGTH, least=0.01, most=1000, positive=True)] | None = None
    seismic_category: Literal["A or B", "C", "D to F"] | None = None


class Connection(Record):
    kind: Literal["dowels", "exposed strand", "embedment"] | None = None
    """Absent: dowels."""
    dowels: BarText | None = None
    """A cap type's own pile dowels replace these."""
    dowel_length: Reach | None = None
    """Inside the pile."""
    hole_diameter: Annotated[float, Measure(kinds.SIZE, least=0.01, most=0.2, positive=True)] | None = None
    least_dowel_ratio: Annotated[Number, Field(ge=0, le=0.08)] | None = None
    couplers: Flag | None = None
    """Whether the dowels are joined to the pile's bars by couplers, as bars too large to lap must be."""
    strand_length: Reach | None = None
    """Exposed, above the pile's head."""
    bond_stress: Annotated[float, Measure(kinds.STRESS, least=0, most=2000)] | None = None
    """The design strength between the cap and the sides of an embedded pile."""

    @property
    def by_dowels(self) -> bool:
        return self.kind in (None, "dowels")
