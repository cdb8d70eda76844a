"""ACI 315 and CRSI: typical bar bends and standard hooks. A listed length is the sum of the bar's dimensions."""

import math
from collections.abc import Sequence

from pilegui.calc.detailing.practice import (
    Hook,
    Leg,
    Practice,
    Shape,
    bends_in_words,
    hooked_legs,
    is_square,
    legs_of,
    rounded_up,
)
from pilegui.model.bars import BarSize
from pilegui.units.kinds import INCH

_FINISHED_BENDS = {"#9": 9.5, "#10": 10.75, "#11": 12.0, "#14": 18.25, "#18": 24.0}
"""The inside diameters in inches that are more than ACI 318's least, because large bars spring back."""
_SPECIAL = "X"
_FREE_LETTERS = "BCDEFKLMNPQSTUVWYZ"
"""For legs that are not standard hooks, which are always A and G."""


class Crsi(Practice):
    name = "ACI 315 and CRSI"
    how_measured = (
        "A length is the sum of the dimensions. A and G of 135° and 180° hooks are the lengths that the hooks add. "
        "Type X is bent as sketched."
    )
    letters = "ABCDEGJ"
    _straight = "Str", "B"

    def _usual_radius(self, size: BarSize) -> float:
        return _FINISHED_BENDS.get(size.name, 0.0) * INCH / 2

    def _usual_tail(self, size: BarSize, is_link: bool) -> float:
        return 0.0

    def size_name(self, size: BarSize, fy: float) -> str:
        return size.name

    def mark(self, size: BarSize, number: int) -> str:
        """The size, and then the number: 801 is the first mark, and is a No. 8 bar."""
        return f"{size.name[1:]}{number:02}"

    def hooked(self, size: BarSize, length: float, first: Hook | None, last: Hook | None) -> Shape:
        hooks = [hook for hook in (first, last) if hook]
        if all(hook == Hook(self.end_leg(size)) for hook in hooks):
            legs = [hooks[0].leg, length, hooks[0].leg][: len(hooks) + 1]
            return self._shape(size, "2", "ABG", legs, [90] * len(hooks))
        if all(hook.is_half_round and hook.back <= self.end_leg(size, angle=180) for hook in hooks):
            extra = self._round_hook(size, 180, is_link=False)
            shape = self._shape(size, "1", "ABG", [extra, length, extra][: len(hooks) + 1], [180] * len(hooks))
            return shape._replace(dimensions=(*shape.dimensions, ("J", hooks[0].leg)))
        legs = hooked_legs(length, first, last)
        return self.bent(size, legs, [90] * (len(legs) - 1))

    def bent(self, size: BarSize, legs: Sequence[float], turns: Sequence[float]) -> Shape:
        if is_square(turns):
            return self._shape(size, "17" if len(turns) <= 2 else _SPECIAL, _FREE_LETTERS, legs, turns)
        return self._shape(size, _SPECIAL, _FREE_LETTERS, legs, turns)._replace(remark=bends_in_words(turns))

    def curved(self, size: BarSize, length: float, radius: float) -> Shape:
        return Shape("9", (("B", length),), length, (Leg("B", length),), radius)

    def closed_link(self, size: BarSize, height: float, width: float, in_torsion: bool) -> Shape:
        """Its hooks of 135° serve for shear, for torsion and in a seismic tie."""
        hook = self._round_hook(size, 135, is_link=True)
        legs = hook, width, height, width, height, hook
        return self._shape(size, "T1", "ABCDEG", legs, (135, 90, 90, 90, 135), is_link=True)

    def link_leg(self, size: BarSize, height: float) -> Shape:
        legs = self._round_hook(size, 135, is_link=True), height, self.end_leg(size, is_link=True)
        return self._shape(size, "T9", "ABG", legs, (135, 90), is_link=True)

    def _round_hook(self, size: BarSize, angle: int, is_link: bool) -> float:
        """A or G of a hook of 135° or 180°: the length of bar that it adds to the overall dimension."""
        radius, diameter = self.radius(size, is_link), size.diameter
        curve = math.radians(angle) * (radius + diameter / 2)
        return rounded_up(curve + self.rules.least_tail(diameter, is_link, angle) - radius - diameter, self._hook_step)

    def _shape(
        self,
        size: BarSize,
        code: str,
        letters: str,
        legs: Sequence[float],
        turns: Sequence[float],
        is_link: bool = False,
    ) -> Shape:
        dimensions, length = tuple(zip(letters, legs, strict=False)), rounded_up(sum(legs), self.length_step)
        return Shape(code, dimensions, length, legs_of(letters, legs, turns), self.radius(size, is_link))
