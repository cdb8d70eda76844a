"""The sets of soil resistance that a blow is tried against: a bearing graph, and the depths on the way down."""

from typing import NamedTuple

import numpy as np

from pilegui.calc.driving.wave import Rod
from pilegui.calc.formula.check import NotComputedError
from pilegui.calc.formula.expression import Array, Symbol
from pilegui.calc.formula.trace import Trace
from pilegui.calc.ground.resistance.axial import resistance_profile
from pilegui.calc.ground.result import PileResult
from pilegui.calc.ground.stress import layer_at
from pilegui.calc.lateral.embedded import extent_of
from pilegui.model.driving import DrivingCase
from pilegui.units import kinds

SHAFT_SHARE = 0.5
SHAFT_DAMPING = {"sand": 0.16, "silt": 0.33, "clay": 0.66, "rock": 0.16}
BEARING_GRAPH = np.array([0.2, 0.4, 0.6, 0.7, 0.8, 0.9, 1, 1.1, 1.25, 1.5])
"""The resistances of the bearing graph, as multiples of the resistance to drive to."""
TARGET = 6
"""The index in `BEARING_GRAPH` of the resistance to drive to."""
_DEPTHS = 10

R_u = Symbol("R_u", kinds.FORCE, "ultimate resistance")
r_s = Symbol("r_s", kinds.RATIO, "share of it on the shaft")
J_s = Symbol("J_s", kinds.RATIO, "damping of the shaft, in seconds a metre")


class Resistances(NamedTuple):
    """Arrays are indexed by segment, then case. The bearing graph's cases come first, then one for each depth."""

    shaft: Array
    toe: Array
    damping: Array
    depths: Array
    on_rock: Array
    """Marks the cases in which the toe is in rock."""

    @property
    def total(self) -> Array:
        return np.asarray(self.shaft.sum(axis=0) + self.toe)

    @property
    def met(self) -> Array:
        """Marks the cases that driving meets: the target and every depth, or without a profile the graph below it."""
        cases = np.arange(len(self.toe))
        return np.asarray((cases == TARGET) | (cases >= len(BEARING_GRAPH) if len(self.depths) else cases < TARGET))


def resistances_of(case: DrivingCase, result: PileResult, rod: Rod, dead_weight: float, trace: Trace) -> Resistances:
    """Records the resistance to drive to and its share on the shaft, and gives every case to be tried."""
    count = min(max(round(rod.length / 0.75), 12), 100)
    above_toe, depths = np.linspace(rod.length, 0, count + 1), np.zeros(0)
    shafts, toes, dampings = [np.full(count, 1 / count)], [1 / SHAFT_SHARE - 1], [np.zeros(count)]
    on_rock = np.zeros(1, dtype=bool)
    if profile := result.profile:
        extent = extent_of(result.pile, profile)
        # Driving is hardest or easiest just either side of a boundary.
        sides = np.add.outer(profile.tops, (-0.02, 0.02)).ravel()[:80]
        depths = np.append(np.linspace(extent.top, extent.toe, _DEPTHS + 1), sides)
        depths = np.unique(depths[(depths > extent.top + 0.05) & (depths <= extent.toe)])
        found = [resistance_profile(result.pile, profile, depth) for depth in depths.tolist()]
        shafts = [
            np.diff(np.interp(z - above_toe, each.depths, each.shaft)) for z, each in zip(depths, found, strict=True)
        ]
        toes, bottoms = [each.toe for each in found], [layer.bottom for layer in profile.layers[:-1]]
        on_rock = np.array([profile.layers[layer_at(profile, z)].soil == "rock" for z in depths.tolist()])
        by_layer = np.array([SHAFT_DAMPING[layer.soil] for layer in profile.layers])
        dampings = [by_layer[np.searchsorted(bottoms, z - (above_toe[1:] + above_toe[:-1]) / 2)] for z in depths]
    shaft, toe, damping = np.array(shafts).T, np.array(toes), np.array(dampings).T
    total = shaft.sum(axis=0) + toe
    if not (shaft[:, -1].sum() > 0):
        raise NotComputedError("The profile gives the shaft no resistance, so the pile cannot be driven to any.")
    trace.chosen(R_u, case.resistance, total[-1], "the static resistance at the full depth")
    trace.chosen(r_s, case.shaft_share, 1 - toe[-1] / total[-1], "from the profile" if profile else "by default")
    if case.shaft_damping is None and profile:
        trace.remark("The shaft's damping is 0.16 s/m in sand and rock, 0.33 in silt and 0.66 in clay.")
    else:
        trace.chosen(J_s, case.shaft_damping, SHAFT_DAMPING["silt"], "as in silt")
        damping = np.full_like(damping, trace[J_s])
    graph = trace[R_u] * BEARING_GRAPH
    # Where the resistance is less than the dead weight, the pile sinks under the hammer without a blow.
    driven = (total > dead_weight) & bool(profile)
    return Resistances(
        np.hstack((np.outer(shaft[:, -1] / shaft[:, -1].sum(), graph * trace[r_s]), shaft[:, driven])),
        np.concatenate((graph * (1 - trace[r_s]), toe[driven])),
        np.hstack((np.repeat(damping[:, -1:], len(graph), axis=1), damping[:, driven])),
        depths[driven] if profile else depths,
        np.concatenate((np.repeat(on_rock[-1], len(graph)), on_rock[driven])),
    )
