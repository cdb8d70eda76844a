"""The efficiency of a group of piles, by the Converse-Labarre formula."""

import math
from collections.abc import Iterator

from pilegui.calc.cap.geometry.block import SPREAD_THE_PILES, rows_of
from pilegui.calc.cap.piles.axial_checks import k_i, lacking_combination, matching, resistance_symbol
from pilegui.calc.cap.piles.pile_group import PileGroup
from pilegui.calc.formula.check import Check, NotComputedError, Topic, compare, governing, not_computed
from pilegui.calc.formula.expression import Symbol, atan
from pilegui.calc.formula.formula import Clause, Formula
from pilegui.calc.formula.trace import Trace
from pilegui.calc.ground.resistance.methods import EZELDIN
from pilegui.calc.ground.symbols import B, Q_a, R_cd
from pilegui.units import kinds

EFFICIENCY = Topic("group_efficiency", "Group efficiency", SPREAD_THE_PILES, "Ground")

CONVERSE_LABARRE = Clause(EZELDIN, "4C.11")

m = Symbol("m", kinds.RATIO, "number of rows")
n = Symbol("n", kinds.RATIO, "piles in a row")
s_p = Symbol("s", kinds.SIZE, "least spacing")
theta = Symbol("θ", kinds.ANGLE, "angle of the overlap")
eta = Symbol("η", kinds.RATIO, "group efficiency")
P_1 = Symbol("P_1", kinds.FORCE, "mean load on a pile")
R_1 = Symbol("R_1", kinds.FORCE, "resistance of a pile in the group")

_EFFICIENCY = (
    Formula(theta, atan(B / s_p), CONVERSE_LABARRE),
    Formula(eta, 1 - theta / 90 * ((n - 1) * m + (m - 1) * n) / (m * n), CONVERSE_LABARRE),
)
_IN_GROUP = {Q_a: Formula(R_1, k_i * eta * Q_a, CONVERSE_LABARRE), R_cd: Formula(R_1, eta * R_cd, CONVERSE_LABARRE)}


def efficiency_of(group: PileGroup) -> Trace:
    """The working of the efficiency `eta`. A layout that fills no grid counts as a square of as many piles."""
    layout, trace = group.layout, Trace()
    grid = rows_of(layout.piles, layout.gaps)
    for symbol, count in zip((m, n), grid or (math.sqrt(len(layout.piles)),) * 2, strict=True):
        trace.given(symbol, count, "" if grid else "of a square group of as many piles")
    trace.typed(B, group.pile.pile.width)
    trace.given(s_p, layout.gaps.min())
    trace.apply(*_EFFICIENCY)
    return trace


def efficiency_check(group: PileGroup, efficiency: Trace) -> Check:
    """Ezeldin 4C.11: the mean load on a pile, against its resistance times the group's efficiency."""
    return governing(_checks(group, efficiency))


def _checks(group: PileGroup, efficiency: Trace) -> Iterator[Check]:
    actions = group.actions
    for basis, resistance in group.pile.limits(own_strength=False):
        if resistance.value is None:
            yield not_computed(EFFICIENCY, NotComputedError(resistance.source, *resistance.needs))
            continue
        trace, symbol = Trace(), resistance_symbol(basis, False)
        trace.given(P_1, group.forces.reactions[:, group.members].mean(axis=1, keepdims=True))
        trace.given(eta, efficiency[eta])
        trace.given(symbol, resistance.value, resistance.source)
        if basis == "service":
            trace.given(k_i, actions.increase[:, None])
        trace.apply(_IN_GROUP[symbol])
        yield lacking_combination(EFFICIENCY, group, basis, "compression") or compare(
            EFFICIENCY, trace, P_1, R_1, CONVERSE_LABARRE, actions.names, where=matching(actions, basis)[:, None]
        )
