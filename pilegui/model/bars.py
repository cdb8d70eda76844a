"""Reinforcing bars, written `16 #9` or `18 T20`."""

import math
import re
from typing import Annotated, NamedTuple

from pydantic import AfterValidator, Field

from pilegui.units.kinds import INCH, MILLIMETRE


class BarSize(NamedTuple):
    name: str
    diameter: float
    area: float


class Bars(NamedTuple):
    number: int
    size: BarSize

    @property
    def area(self) -> float:
        return self.number * self.size.area

    def __str__(self) -> str:
        return f"{self.number} {self.size.name}"


# ASTM A615 nominal diameter (in) and area (in²).
_ASTM = {
    3: (0.375, 0.11), 4: (0.5, 0.20), 5: (0.625, 0.31), 6: (0.75, 0.44), 7: (0.875, 0.60), 8: (1.0, 0.79),
    9: (1.128, 1.00), 10: (1.27, 1.27), 11: (1.41, 1.56), 14: (1.693, 2.25), 18: (2.257, 4.00),
}  # fmt: skip
US_BARS = {n: BarSize(f"#{n}", diameter * INCH, area * INCH**2) for n, (diameter, area) in _ASTM.items()}
METRIC_BARS = {
    mm: BarSize(f"T{mm}", mm * MILLIMETRE, math.pi / 4 * (mm * MILLIMETRE) ** 2)
    for mm in (6, 8, 10, 12, 14, 16, 18, 20, 22, 24, 25, 26, 28, 30, 32, 36, 40, 50)
}


def read_bars(text: str) -> Bars:
    match = re.fullmatch(r"\s*([1-9][0-9]{0,3})\s*[-x×]?\s*(#|[THBØøφ⌀])\s*([0-9]{1,2})\s*", text, re.IGNORECASE)
    if not match:
        raise ValueError(f"“{text}” is not a count and a bar size; write it like “16 #9” or “18 T20”")
    sizes = US_BARS if match[2] == "#" else METRIC_BARS
    if int(match[3]) not in sizes:
        raise ValueError(f"“{text}” has no such bar size; use {', '.join(size.name for size in sizes.values())}")
    return Bars(int(match[1]), sizes[int(match[3])])


BarText = Annotated[str, Field(strict=True, max_length=40), AfterValidator(lambda text: str(read_bars(text)))]


class AsDesigned(str):
    """The text of designed bars that are now fixed, as in a cap that has been built. They keep their spacing."""

    __slots__ = ()


def read_sizes(text: str) -> list[BarSize]:
    """The sizes in a list such as `T16, T20, T25`, from the smallest."""
    sizes = set()
    for name in re.split(r"[,;\s]+", re.sub(r"(?<=[^\d,;\s])\s+(?=\d)", "", text).strip(",; ")):
        try:
            sizes.add(read_bars(f"1 {name}").size)
        except ValueError:
            raise ValueError(f"“{name}” is not a bar size; list them like “#5, #8” or “T16, T20, T25”") from None
    if len({size.name[0] for size in sizes}) > 1:
        raise ValueError("list either US or metric bar sizes, not both")
    return sorted(sizes, key=lambda size: size.diameter)


SizesText = Annotated[
    str,
    Field(strict=True, max_length=200),
    AfterValidator(lambda text: ", ".join(each.name for each in read_sizes(text))),
]
