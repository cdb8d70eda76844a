"""Vertical effective stress through a profile."""

import math
from contextlib import suppress
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from pilegui.calc.formula.check import NotComputedError
from pilegui.calc.formula.expression import Symbol, Value
from pilegui.calc.formula.formula import Formula
from pilegui.calc.formula.trace import Row, Trace
from pilegui.calc.ground.needs import layer_lacks, together, too_shallow
from pilegui.model.soil import SoilProfile
from pilegui.units import kinds
from pilegui.units.frames import SOIL

WATER = 9.81
SAME_DEPTH = 1e-6
"""Depths closer than this are one depth, so that 1.1 m + 2.2 m lands on a boundary at 3.3 m."""

z_1 = Symbol("z_1", kinds.LENGTH, "depth at the top")
z_2 = Symbol("z_2", kinds.LENGTH, "depth at the bottom")
sigma_1 = Symbol("σ′_1", kinds.PRESSURE, "effective stress at the top")
sigma_2 = Symbol("σ′_2", kinds.PRESSURE, "effective stress at the bottom")
gamma = Symbol("γ", kinds.UNIT_WEIGHT, "unit weight")
gamma_w = Symbol("γ_w", kinds.UNIT_WEIGHT, "unit weight of water")

_DRY = Formula(sigma_2, sigma_1 + gamma * (z_2 - z_1), frame=SOIL)
_SUBMERGED = Formula(sigma_2, sigma_1 + (gamma - gamma_w) * (z_2 - z_1), frame=SOIL)


class Slice(NamedTuple):
    """A range of depth with one layer and one unit weight."""

    top: float
    bottom: float
    layer: int


def slices(profile: SoilProfile, bottom: float, cuts: tuple[float, ...] = ()) -> list[Slice]:
    """The slices from the surface to `bottom`, cut at every boundary, at the water table and at `cuts`."""
    depths = [0.0]
    for depth in sorted((*profile.tops, profile.water_depth or 0.0, *cuts)):
        if depths[-1] + SAME_DEPTH < depth < bottom - SAME_DEPTH:
            depths.append(depth)
    return [
        Slice(top, base, layer_at(profile, (top + base) / 2))
        for top, base in pairwise((*depths, bottom))
        if base > top + SAME_DEPTH
    ]


def layer_at(profile: SoilProfile, depth: float) -> int:
    """The index of the layer at a depth. On a boundary it is the layer above."""
    for index, layer in enumerate(profile.layers):
        if depth <= layer.bottom + SAME_DEPTH:
            return index
    raise too_shallow(
        profile, f"The pile reaches below the last layer of profile “{profile.name}”. Extend the profile."
    )


def _is_submerged(profile: SoilProfile, part: Slice) -> bool:
    return (part.top + part.bottom) / 2 > (math.inf if profile.water_depth is None else profile.water_depth)


def weight_field(profile: SoilProfile, part: Slice) -> str:
    """The name of the layer's unit weight that applies in a slice: the saturated one or the other."""
    saturated = _is_submerged(profile, part) and profile.layers[part.layer].saturated_unit_weight is not None
    return "saturated_unit_weight" if saturated else "unit_weight"


def _unit_weight(profile: SoilProfile, part: Slice) -> tuple[float, bool]:
    """The total unit weight, and whether the slice is under water."""
    weight, submerged = getattr(profile.layers[part.layer], weight_field(profile, part)), _is_submerged(profile, part)
    if weight is None:
        raise layer_lacks(profile, part.layer, "unit_weight", "a unit weight")
    if submerged and weight <= WATER:
        place = f"Layer {part.layer + 1} of profile “{profile.name}”"
        raise NotComputedError(f"{place} is lighter than water. Give its total unit weight, not the buoyant one.")
    return weight, submerged


def add_overburden(trace: Trace, profile: SoilProfile, part: Slice, stress_above: float) -> float:
    """The effective stress at the bottom of a slice, with its working recorded in `trace`."""
    weight, submerged = _unit_weight(profile, part)
    trace.given(z_1, part.top)
    trace.given(z_2, part.bottom)
    trace.given(sigma_1, stress_above)
    trace.typed(gamma, weight, "below the water table" if submerged else "")
    if submerged:
        trace.given(gamma_w, WATER)
    return float(trace.apply(_SUBMERGED if submerged else _DRY))


def effective_stress(profile: SoilProfile, depth: float) -> float:
    stress = 0.0
    for part in slices(profile, depth):
        stress = add_overburden(Trace(), profile, part, stress)
    return stress


class Overburden:
    """The effective stress at any depths, as far down as the unit weights are known.

    The ground above the depth `scoured` has been washed away, and no longer weighs on that below.
    """

    def __init__(self, profile: SoilProfile, scoured: float = 0.0) -> None:
        self.scoured = scoured
        self._profile, self._depths, self._stresses = profile, [0.0], [0.0]
        with suppress(NotComputedError):
            for part in slices(profile, profile.layers[-1].bottom if profile.layers else 0.0):
                self._stresses.append(add_overburden(Trace(), profile, part, self._stresses[-1]))
                self._depths.append(part.bottom)
        self.known_to = self._depths[-1]
        self.read_to = 0.0
        """The greatest depth that was asked for. The unit weights below it have had no effect."""

    def __call__(self, depth: Value) -> Value:
        stress = self.before_scour(depth)
        return np.maximum(stress - np.interp(self.scoured, self._depths, self._stresses), 0) if self.scoured else stress

    def without_scour(self) -> "Overburden":
        return Overburden(self._profile) if self.scoured else self

    def before_scour(self, depth: Value) -> Value:
        if (deepest := float(np.max(depth, initial=0.0))) > self.known_to + SAME_DEPTH:
            raise self._unknown_at(deepest)
        self.read_to = max(self.read_to, deepest)
        return np.interp(depth, self._depths, self._stresses)

    def _unknown_at(self, depth: float) -> NotComputedError:
        profile, errors = self._profile, []
        for part in slices(profile, min(depth, profile.layers[-1].bottom if profile.layers else 0.0)):
            try:
                _unit_weight(profile, part)
            except NotComputedError as error:
                errors.append(error)
        return together(errors or [too_shallow(profile, f"Profile “{profile.name}” is too shallow. Extend it.")])

    def record(self, trace: Trace, depth: float) -> None:
        """Record the working of the effective stress from the surface to a depth."""
        for part in slices(self._profile, min(depth, self.known_to), (self.scoured,)):
            if part.bottom > self.scoured + SAME_DEPTH:
                when, number = ", after scour" * bool(self.scoured), part.layer + 1
                row = Row(f"Effective stress{when}", f"Layer {number}")
                trace.heading(f"Effective stress through layer {number}{when}", row)
                above = np.interp((part.top, self.scoured), self._depths, self._stresses)
                add_overburden(trace, self._profile, part, float(above[0] - above[1]))
