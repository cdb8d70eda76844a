"""A cap's piles under its horizontal load."""

from dataclasses import replace

import numpy as np

from pilegui.calc.cap import topics
from pilegui.calc.cap.cap_movement import movement_study
from pilegui.calc.cap.pile_forces import H
from pilegui.calc.cap.pile_loads import H_a, against_allowable
from pilegui.calc.cap.pile_positions import position_checks
from pilegui.calc.cap.piled import Piled
from pilegui.calc.cap.rigid_cap import Moved
from pilegui.calc.cap.shafts import CLEARANCE, nearest_approach, s, s_min, shafts_of
from pilegui.calc.cap.symbols import d_p
from pilegui.calc.formula.check import Check, Site, Topic, compare, not_computed
from pilegui.calc.formula.expression import Symbol
from pilegui.calc.formula.formula import BY_GEOMETRY, Formula
from pilegui.calc.formula.trace import Trace
from pilegui.calc.lateral.head_table import FURTHEST
from pilegui.calc.lateral.single import CAPACITY, DEFLECTION, LIMIT, y_0, y_lim
from pilegui.calc.study import Allowable, Study
from pilegui.units import kinds
from pilegui.units.frames import SECTION

DEFLECTION_LIMIT = 0.025
USUAL_DEFLECTION = f"{DEFLECTION_LIMIT * 1000:g} mm"
"""In words, since it is no round number of inches."""
TOE_CLASH = Topic("toe_clash", "Piles clash below the cap", "Turn or lessen the rakes, or move the piles apart.")

P_m = Symbol("P_m", kinds.RATIO, "p-multiplier")
y_max = Symbol("y_max", kinds.SIZE, "greatest deflection along the pile")

_FAILURE = Formula(y_lim, FURTHEST * d_p, LIMIT, SECTION)


def sideways_studies(piled: Piled) -> list[Study]:
    layout, actions, forces, result, _ = piled
    pile, moved, checks = result.pile, forces.moved, list[Check]()
    if forces.lateral and actions.service.any() and (pile.allowable_lateral is not None or not pile.py_in_caps):
        missing = f"Pile type “{pile.name}” needs an allowable lateral load, or p-y analysis."
        source = missing if pile.allowable_lateral is None else f"typed for {pile.name}"
        allowable = Allowable(pile.allowable_lateral, source, True)
        checks.append(against_allowable(topics.PILE_LATERAL, forces.lateral.fork(), H, H_a, allowable, piled))
    if moved and moved.tables and (forces.lateral or moved.sway.max() > 1e-9):  # a moment alone moves fixed heads
        checks += _deflections(piled, moved, forces.lateral or Trace())
    if pile.name != layout.pile.name:
        checks += position_checks(replace(layout, pile=pile))
    if moved and result is moved.frame.kinds[0].result:
        checks += [_toe_clash(moved)] if layout.is_raked and len(layout.piles) > 1 else []
        return [replace(movement_study(moved, actions), checks=checks)]
    return [Study("Lateral load", checks=checks)] if checks else []


def _deflections(piled: Piled, moved: Moved, shear: Trace) -> list[Check]:
    layout, actions, _, result, members = piled
    trace = shear.fork()
    trace.given(P_m, moved.multipliers)
    served = trace.fork()
    served.given(y_0, moved.sway.round(9))
    trace.given(y_max, moved.furthest.round(9))
    trace.remark("The soil is taken to have failed once the pile has moved a fifth of its width.")
    trace.typed(d_p, result.pile.width)
    trace.apply(_FAILURE)
    checks = [compare(CAPACITY, trace, y_max, y_lim, LIMIT, actions.names, layout.at_pile, where=members)]
    if not actions.service.any():
        return [*checks, not_computed(DEFLECTION, "Add a service combination: deflection is checked only for those.")]
    served.chosen(y_lim, result.pile.deflection_limit, DEFLECTION_LIMIT, f"{USUAL_DEFLECTION}, by default")
    where = actions.service[:, None] & members
    return [*checks, compare(DEFLECTION, served, y_0, y_lim, LIMIT, actions.names, layout.at_pile, where=where)]


def _toe_clash(moved: Moved) -> Check:
    layout, piles = moved.frame.layout, {kind.result.pile.name: kind.result for kind in moved.frame.kinds}
    if endless := [name for name, result in piles.items() if result.pile.length is None]:
        return not_computed(TOE_CLASH, f"Pile type “{endless[0]}” needs a length.")
    shafts, (first, second) = shafts_of(layout, piles), np.triu_indices(len(layout.piles), 1)
    nearest, depth = nearest_approach(shafts.only(first), shafts.only(second))
    trace = Trace()
    trace.typed(d_p, shafts.widths.max())
    trace.apply(CLEARANCE)
    trace.given(s, nearest)

    def locate(index: int) -> Site:
        pair = [int(first[index]), int(second[index])]
        lines = [[layout.piles[i].tolist(), (layout.piles[i] + layout.leans[i] * depth[index]).tolist()] for i in pair]
        return Site(f"piles {layout.labels[pair[0]]} and {layout.labels[pair[1]]}", lines, pair)

    return compare(TOE_CLASH, trace, s_min, s, BY_GEOMETRY, locate=locate)
