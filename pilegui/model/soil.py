"""Soil profiles. Depths run down from the ground surface."""

from typing import Annotated, Literal, Self

from pydantic import Field, model_validator

from pilegui.model.fields import (
    Depth,
    Flag,
    FrictionAngle,
    Length,
    Measure,
    Name,
    Number,
    PlacedError,
    Pressure,
    UnitWeight,
)
from pilegui.model.imported import BoreholeFields
from pilegui.model.lateral import LateralSoilFields
from pilegui.units import kinds

Soil = Literal["sand", "silt", "clay", "rock"]
Density = Literal["loose", "medium", "dense"]

EarthPressure = Annotated[Number, Field(ge=0, le=10)]
CompressionIndex = Annotated[Number, Field(ge=0, le=20)]


class Layer(LateralSoilFields):
    bottom: Length
    soil: Soil
    unit_weight: UnitWeight | None = None
    saturated_unit_weight: UnitWeight | None = None
    density: Density | None = None
    phi: FrictionAngle | None = None
    su: Pressure | None = None
    su_bottom: Pressure | None = None
    """With it, `su` holds at the layer's top and the strength runs straight between them."""
    spt_n: Annotated[Number, Field(ge=0, le=1000)] | None = None
    K: EarthPressure | None = None
    Kt: EarthPressure | None = None
    delta: FrictionAngle | None = None
    Nq: Annotated[Number, Field(ge=0, le=1000)] | None = None
    alpha: Annotated[Number, Field(ge=0, le=2)] | None = None
    beta: Annotated[Number, Field(ge=0, le=5)] | None = None
    unit_shaft: Pressure | None = None
    unit_toe: Annotated[float, Measure(kinds.PRESSURE, least=0, most=300e3)] | None = None
    qu: Annotated[float, Measure(kinds.STRESS, least=0, most=400e3)] | None = None
    movement: Literal["settling", "swelling"] | None = None
    Es: Annotated[float, Measure(kinds.STRESS, least=10, most=100e6, positive=True)] | None = None
    poisson: Annotated[Number, Field(ge=0, le=0.5)] | None = None
    Cc: CompressionIndex | None = None
    Cr: CompressionIndex | None = None
    e0: Annotated[Number, Field(gt=0, le=30)] | None = None
    OCR: Annotated[Number, Field(ge=1, le=100)] | None = None


class SoilProfile(BoreholeFields):
    name: Name
    water_depth: Depth | None = None
    dry: Flag = False
    """The engineer's statement that there is no ground water. A `water_depth` overrides it."""
    layers: tuple[Layer, ...] = ()

    @model_validator(mode="after")
    def _layers_run_downward(self) -> Self:
        for index, (top, layer) in enumerate(zip(self.tops, self.layers, strict=True)):
            if layer.bottom <= top:
                raise PlacedError(("layers", index, "bottom"), "each layer must end deeper than the one above it")
        return self

    @property
    def tops(self) -> list[float]:
        return [0.0, *(layer.bottom for layer in self.layers)][:-1]
