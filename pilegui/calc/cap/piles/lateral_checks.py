"""A cap's piles under its horizontal load."""

from dataclasses import replace

import numpy as np

from pilegui.calc.cap import topics
from pilegui.calc.cap.forces.displacement import CapDisplacement
from pilegui.calc.cap.forces.displacement_study import movement_study
from pilegui.calc.cap.forces.pile_forces import H
from pilegui.calc.cap.geometry.shafts import CLEARANCE, nearest_approach, s, s_min, shafts_of
from pilegui.calc.cap.piles.axial_checks import H_a, H_r, against_allowable, within_strength_loads
from pilegui.calc.cap.piles.pile_group import PileGroup
from pilegui.calc.cap.symbols import d_p
from pilegui.calc.formula.check import Check, Site, Status, Topic, compare, governing, not_computed
from pilegui.calc.formula.expression import Array, Symbol
from pilegui.calc.formula.formula import BY_GEOMETRY, Formula
from pilegui.calc.formula.notice import Need, Notice
from pilegui.calc.formula.trace import Trace
from pilegui.calc.lateral.deflection import (
    DEFLECTION,
    USUAL_CRACKED_FACTOR,
    cracking_left_open,
    cracks_unnoticed,
    record_limit,
    y_0,
    y_lim,
)
from pilegui.calc.lateral.head_table import FAILURE_DEFLECTION
from pilegui.calc.lateral.single import CAPACITY, LIMIT
from pilegui.calc.pile.needs import lacking
from pilegui.calc.pile.notices import lateral_statements
from pilegui.calc.study import Allowable, Study
from pilegui.model.inputs import input_of
from pilegui.model.piles import PileType
from pilegui.units import kinds
from pilegui.units.frames import SECTION

TOE_CLASH = Topic("toe_clash", "Piles clash below the cap", "Turn or lessen the rakes, or move the piles apart.")

P_m = Symbol("P_m", kinds.RATIO, "p-multiplier")
y_max = Symbol("y_max", kinds.SIZE, "greatest deflection along the pile")

_FAILURE = Formula(y_lim, FAILURE_DEFLECTION * d_p, LIMIT, SECTION)


def lateral_studies(group: PileGroup) -> list[Study]:
    """Gives the lateral checks of one pile type. The cap's movement is reported with its first type."""
    layout, actions, forces, result, _ = group
    pile, solution, checks, notices = result.pile, forces.displacement, list[Check](), list[Notice]()
    if forces.lateral:
        checks += _against_typed_resistance(group, forces.lateral)
        notices += lateral_statements(pile)
    # A moment alone moves fixed heads, so there may be sway with no horizontal load.
    if solution and solution.tables and (forces.lateral or solution.sway.max() > 1e-9):
        checks += _py_checks(group, solution, forces.lateral or Trace())
    elif solution and forces.lateral and pile.lateral_stiffness and pile.deflection_limit:
        checks.append(_deflection_check(group, solution, forces.lateral.fork()))
    if solution and result is solution.frame.groups[0].result:
        checks += [_toe_clash(solution)] if layout.is_raked and len(layout.piles) > 1 else []
        return [replace(movement_study(solution, actions), checks=checks, notices=notices)]
    return [Study("Lateral load", checks=checks, notices=notices)] if checks else []


def _against_typed_resistance(group: PileGroup, shear: Trace) -> list[Check]:
    """Checks the shear at each head against the typed resistances. Without p-y analysis, one must be typed."""
    pile, topic, checks = group.pile.pile, topics.PILE_LATERAL, list[Check]()
    allowable, factored = (
        None if value is None else Allowable(value, f"typed for {pile.name}", True)
        for value in (pile.allowable_lateral, pile.factored_lateral)
    )
    if not (allowable or factored or pile.py_in_caps):
        if group.actions.service.any():
            allowable = _missing_resistance(pile, "allowable_lateral", "an allowable lateral load")
        else:
            factored = _missing_resistance(pile, "factored_lateral", "a factored lateral resistance")
    if allowable:
        checks.append(against_allowable(topic, shear.fork(), H, H_a, allowable, group))
    if factored:
        checks.append(against_allowable(topic, shear.fork(), H, H_r, factored, group, basis="strength"))
    return [governing(checks)] if len(checks) > 1 else checks


def _missing_resistance(pile: PileType, field: str, noun: str) -> Allowable:
    reason = f"Pile type “{pile.name}” needs {noun}, or p-y analysis."
    return Allowable(None, reason, needs=(Need(input_of(pile, field), reason, "50 kN"),))


def _py_checks(group: PileGroup, solution: CapDisplacement, shear: Trace) -> list[Check]:
    """Checks that the soil holds each pile, and that the heads stay within their limit even if they crack."""
    layout, actions, forces, result, members = group
    trace = shear.fork()
    trace.given(P_m, solution.multipliers)
    deflection = _deflection_check(group, solution, trace.fork())
    trace.given(y_max, solution.peak_deflections.round(9))
    trace.remark("The soil is taken to have failed once the pile has moved a fifth of its width.")
    trace.typed(d_p, result.pile.width)
    trace.apply(_FAILURE)
    checks = [compare(CAPACITY, trace, y_max, y_lim, LIMIT, actions.names, layout.at_pile, where=members)]
    checks.append(deflection)
    # Cracking multiplies a deflection by at most 1 / USUAL_CRACKED_FACTOR, so a lower utilisation is safe.
    if deflection.status is Status.PASS and (deflection.utilisation or 0.0) > USUAL_CRACKED_FACTOR:
        where = _in_service(group)
        if cracks_unnoticed(result.pile, solution.peak_moments[where], forces.reactions[where]):
            checks.append(cracking_left_open(result.pile))
    return checks


def _deflection_check(group: PileGroup, solution: CapDisplacement, trace: Trace) -> Check:
    """Checks the deflection of each head in service against its pile type's limit."""
    layout, actions = group.layout, group.actions
    trace.given(y_0, solution.sway.round(9))
    record_limit(trace, group.pile.pile)
    check = compare(DEFLECTION, trace, y_0, y_lim, LIMIT, actions.names, layout.at_pile, where=_in_service(group))
    return check if actions.service.any() else within_strength_loads(check)


def _in_service(group: PileGroup) -> Array:
    """Marks these piles in the service combinations, or in all if there is none. Indexed by combination, then pile."""
    service = group.actions.service
    return np.asarray((service | ~service.any())[:, None] & group.members)


def _toe_clash(solution: CapDisplacement) -> Check:
    """Checks the clearance of every pair of piles where their shafts come nearest."""
    layout, piles = solution.frame.layout, {result.pile.name: result for result, _ in solution.frame.groups}
    if endless := [result.pile for result in piles.values() if result.pile.length is None]:
        return not_computed(TOE_CLASH, lacking(endless[0], ["length"]))
    shafts, (first, second) = shafts_of(layout, piles), np.triu_indices(len(layout.piles), 1)
    nearest, depth = nearest_approach(shafts.only(first), shafts.only(second))
    trace = Trace()
    trace.given(d_p, (shafts.widths[first] + shafts.widths[second]) / 2, "the mean of the two")
    trace.apply(CLEARANCE)
    trace.given(s, nearest)

    def locate(index: int) -> Site:
        pair = [int(first[index]), int(second[index])]
        lines = [[layout.piles[i].tolist(), (layout.piles[i] + layout.leans[i] * depth[index]).tolist()] for i in pair]
        return Site(f"piles {layout.labels[pair[0]]} and {layout.labels[pair[1]]}", lines, pair)

    return compare(TOE_CLASH, trace, s_min, s, BY_GEOMETRY, locate=locate)
