"""The load on one pile against the settlement of its head, from t-z curves on its shaft and a q-z curve at its toe."""

import numpy as np

from pilegui.calc.formula.expression import Array
from pilegui.calc.frozen import frozen
from pilegui.calc.ground.resistance.axial import Ultimate
from pilegui.calc.pile.lower_shaft import lower_pile
from pilegui.calc.pile.section import STEEL_MODULUS, axial_rigidity
from pilegui.model.bars import read_bars
from pilegui.model.piles import PileType
from pilegui.units.kinds import INCH

CLAY_SHAFT = ((0, 0.16, 0.31, 0.57, 0.8, 1, 2), (0, 0.3, 0.5, 0.75, 0.9, 1, 0.9))
"""API RP 2A: the shaft's movement over that at the peak, and the share of its resistance that this mobilises."""
CLAY_SLIP, SAND_SLIP = 0.01, 0.1 * INCH
"""API RP 2A: the movement at the peak. It is in widths for clay, and in metres for sand, whose curve is straight."""
TOE = ((0, 0.002, 0.013, 0.042, 0.073, 0.1), (0, 0.25, 0.5, 0.75, 0.9, 1))
"""API RP 2A: the movement of the toe in widths, and the share of its resistance that this mobilises."""

_BARS = 50
_TOE_MOVEMENTS = np.concatenate(([0.0], np.geomspace(1e-14, 1e-5, 90, endpoint=False), np.geomspace(1e-5, 0.1, 240)))
"""In widths. The toe of a long and slender pile hardly moves under its working load, so the least are very small."""


@frozen
class Column:
    """A pile as a row of elastic bars, with a spring at each joint. Arrays run from the head to the toe."""

    flexibilities: Array
    """The shortening of each bar under a unit load."""
    in_clay: Array
    """The ultimate shaft resistance at each joint that follows the curve for clay."""
    in_sand: Array
    """The ultimate shaft resistance at each joint that follows the curve for sand."""
    slips: tuple[float, float]
    """The movement at which the shaft's resistance peaks, in clay and in sand."""
    toe: float
    """The ultimate toe resistance."""
    toe_width: float


@frozen
class LoadSettlement:
    """Points of the curve, in order of growing settlement."""

    loads: Array
    settlements: Array
    toe_loads: Array

    @property
    def peak(self) -> float:
        return float(self.loads.max())

    def settlement_at(self, load: float) -> float | None:
        """Gives the settlement when a load is first reached, or None if the pile cannot carry it."""
        if not 0 < load <= self.peak:
            return None
        after = int(np.argmax(self.loads >= load))
        return float(np.interp(load, self.loads[after - 1 : after + 1], self.settlements[after - 1 : after + 1]))


def load_settlement(column: Column) -> LoadSettlement:
    """Moves the toe by each of many amounts, and sums force and shortening up to the head. No iteration is needed."""
    movements = _TOE_MOVEMENTS * max(column.toe_width, 20 * max(column.slips))
    toe_loads = column.toe * np.interp(movements / column.toe_width, *TOE)
    loads, clay_movements, clay_shares = toe_loads, column.slips[0] * np.array(CLAY_SHAFT[0]), np.array(CLAY_SHAFT[1])
    above = (0.0, *column.flexibilities.tolist())
    for clay, sand, flexibility in zip(column.in_clay[::-1], column.in_sand[::-1], above[::-1], strict=True):
        if clay:
            loads = loads + clay * np.interp(movements, clay_movements, clay_shares)
        if sand:
            loads = loads + sand * np.minimum(movements / column.slips[1], 1)
        movements = movements + loads * flexibility
    return LoadSettlement(loads, movements, toe_loads)


def column_of(ultimate: Ultimate, as_tested: bool = False) -> Column:
    """Gives the pile in its borehole. Ground that will later settle or swell holds it up only `as_tested`."""
    ground, pile = ultimate.ground, ultimate.ground.pile
    joints = np.linspace(pile.head_level, ground.toe, _BARS + 1)
    middles = (joints[:-1] + joints[1:]) / 2
    bounds, forces = np.concatenate((joints[:1], middles, joints[-1:])), np.zeros((2, _BARS + 1))
    for piece in ultimate.shaft.pieces if as_tested else ultimate.shaft.supporting:
        above = np.interp(bounds, piece.edges, np.concatenate(([0.0], piece.forces.cumsum())))
        forces[int(ground.profile.layers[piece.part.layer].soil != "clay")] += np.diff(above)
    flexibilities = np.diff(joints) / _rigidities(pile, middles - pile.head_level)
    width = ground.toe_width if pile.bond_length else pile.width
    slips = pile.shaft_slip or CLAY_SLIP * width, pile.shaft_slip or SAND_SLIP
    return Column(flexibilities, forces[0], forces[1], slips, ultimate.toe.force, ground.toe_width)


def _rigidities(pile: PileType, along: Array) -> Array:
    """Gives EA at each distance from the head. Below a short casing it is that of the grout and its bars."""
    rigidities = np.full(len(along), axial_rigidity(pile))
    if pile.has_short_casing and (below := lower_pile(pile)):
        bars = read_bars(below.bars).area if below.bars else 0.0
        rigidities[along > (pile.casing_end or 0.0)] = axial_rigidity(below) + STEEL_MODULUS * bars
    return rigidities
