"""The base of every record, and the field types that check their own values."""

import contextlib
import math
import re
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Annotated, Any, Self

from pydantic import AfterValidator, BaseModel, ConfigDict, Field, GetCoreSchemaHandler
from pydantic_core import core_schema

from pilegui.units import kinds
from pilegui.units.parse import LARGEST, Quantity, parse_quantity
from pilegui.units.registry import unit
from pilegui.units.show import with_unit

Path = tuple[str | int, ...]


class PlacedError(ValueError):
    """A fault found by comparing fields, with the path from the record to the field at fault."""

    def __init__(self, path: Path, message: str) -> None:
        super().__init__(message)
        self.path = path


class Record(BaseModel):
    # Older pydantic would warn of Eurocode 7's `model_factor`, as a name in its own namespace.
    model_config = ConfigDict(frozen=True, extra="forbid", allow_inf_nan=False, protected_namespaces=())

    def changed(self, **fields: Any) -> Self:
        """A validated copy. Parts that are not named keep their identity."""
        return self.model_validate({**self.__dict__, **fields})


@dataclass(frozen=True)
class Measure:
    """Marks a field as a quantity: a string with a unit in the file, a float in memory."""

    kind: kinds.Kind
    least: float = -math.inf
    most: float = math.inf
    positive: bool = False

    def __get_pydantic_core_schema__(self, source: Any, handler: GetCoreSchemaHandler) -> core_schema.CoreSchema:
        as_typed = core_schema.plain_serializer_function_ser_schema(lambda quantity: quantity.text)
        return core_schema.no_info_plain_validator_function(self._read, serialization=as_typed)

    def _read(self, value: object) -> Quantity:
        if isinstance(value, str) and (saved := self._as_saved(value)) is not None:
            value = saved
        elif not isinstance(value, Quantity):
            if isinstance(value, bool) or not isinstance(value, str | int | float):
                raise ValueError(f"needs {self.kind.noun} with its unit, such as “12 {self.kind.si}”")
            value = parse_quantity(str(value), self.kind)
        if value <= 0 and self.positive:
            raise ValueError(f"must be greater than zero, not {value.text}")
        if value < 0 <= self.least:
            raise ValueError(f"cannot be negative: {value.text}")
        if value < self.least:
            raise ValueError(f"must be at least {self._limit(self.least)}, not {value.text}")
        if value > self.most:
            raise ValueError(f"must be at most {self._limit(self.most)}, not {value.text}")
        return value

    def _as_saved(self, text: str) -> Quantity | None:
        """A short cut for the form in which nearly every value is saved: a plain number and a display unit."""
        digits, _, name = text.partition(" ")
        if name not in self._unit_sizes:
            return None
        try:
            number = float(digits) + 0.0
        except ValueError:
            return None
        value = number * self._unit_sizes[name]
        return Quantity(value, text) if abs(value) <= LARGEST and repr(number).removesuffix(".0") == digits else None

    @cached_property
    def _unit_sizes(self) -> dict[str, float]:
        kind, sizes = self.kind, {}
        for name in (kind.si, kind.us):
            with contextlib.suppress(ValueError):
                if (found := unit(name)).powers == (kind.force, kind.length, kind.angle):
                    sizes[name] = found.size
        return sizes

    def _limit(self, value: float) -> str:
        si, us = with_unit(value, self.kind, "SI"), with_unit(value, self.kind, "US")
        return si if si == us else f"{si} ({us})"


def _printable(text: str) -> str:
    if re.search(r"[\x00-\x08\x0b-\x1f\x7f\ud800-\udfff]", text):
        raise ValueError("holds a control character")
    return text


def _one_line(noun: str) -> AfterValidator:
    def validate(text: str) -> str:
        if not text.strip():
            raise ValueError(f"{noun} cannot be empty")
        if re.search(r"[\t\n]", text):
            raise ValueError(f"{noun} must be on one line")
        return text

    return AfterValidator(validate)


Text = Annotated[str, Field(strict=True, max_length=200), AfterValidator(_printable)]
LongText = Annotated[str, Field(strict=True, max_length=10_000), AfterValidator(_printable)]
Name = Annotated[str, Field(strict=True, max_length=120), AfterValidator(_printable), _one_line("a name")]
Reason = Annotated[str, Field(strict=True, max_length=120), AfterValidator(_printable), _one_line("a reason")]
Number = Annotated[float, Field(strict=True)]
Flag = Annotated[bool, Field(strict=True)]

# The upper limits are far above any real job. They catch a wrong unit that would otherwise add strength.
Coordinate = Annotated[float, Measure(kinds.LENGTH, least=-1e8, most=1e8)]
Offset = Annotated[float, Measure(kinds.LENGTH, least=-500, most=500)]
Length = Annotated[float, Measure(kinds.LENGTH, least=0.001, most=1000, positive=True)]
Depth = Annotated[float, Measure(kinds.LENGTH, least=0, most=1000)]
Size = Annotated[float, Measure(kinds.SIZE, least=0.001, most=30, positive=True)]
Gap = Annotated[float, Measure(kinds.SIZE, least=0, most=30)]
Force = Annotated[float, Measure(kinds.FORCE)]
Resistance = Annotated[float, Measure(kinds.FORCE, least=0)]
Moment = Annotated[float, Measure(kinds.MOMENT)]
LineLoad = Annotated[float, Measure(kinds.LINE_LOAD)]
Pressure = Annotated[float, Measure(kinds.PRESSURE, least=0, most=5000)]
ConcreteStrength = Annotated[float, Measure(kinds.STRESS, least=1000, most=200e3, positive=True)]
SteelStrength = Annotated[float, Measure(kinds.STEEL_STRESS, least=50e3, most=2500e3, positive=True)]
Modulus = Annotated[float, Measure(kinds.STEEL_STRESS, positive=True)]
UnitWeight = Annotated[float, Measure(kinds.UNIT_WEIGHT, least=0, most=80)]
Angle = Annotated[float, Measure(kinds.ANGLE, least=-360, most=360)]
FrictionAngle = Annotated[float, Measure(kinds.ANGLE, least=0, most=55)]

ZERO_LENGTH = Quantity(0.0, "0 m")


def require_unique(names: Sequence[str], key: str) -> set[str]:
    if len(unique := set(names)) == len(names):
        return unique
    seen: set[str] = set()
    for index, name in enumerate(names):
        if name in seen:
            raise PlacedError((key, index, "name"), f"the name “{name}” is used twice")
        seen.add(name)
    return seen
