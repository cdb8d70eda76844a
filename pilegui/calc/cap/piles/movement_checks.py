"""The checks of piles whose cap was solved in six freedoms: their sway, and the clearance of raked shafts."""

import numpy as np

from pilegui.calc.cap.forces.displacement import CapDisplacement
from pilegui.calc.cap.geometry.shafts import CLEARANCE, nearest_approach, s, s_min, shafts_of
from pilegui.calc.cap.piles.axial_checks import within_strength_loads
from pilegui.calc.cap.piles.pile_group import PileGroup
from pilegui.calc.cap.symbols import d_p
from pilegui.calc.formula.check import Check, Site, Status, Topic, compare, not_computed
from pilegui.calc.formula.expression import Array, Symbol
from pilegui.calc.formula.formula import BY_GEOMETRY, Formula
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
from pilegui.units import kinds
from pilegui.units.frames import SECTION

TOE_CLASH = Topic("toe_clash", "Piles clash below the cap", "Turn or lessen the rakes, or move the piles apart.")

P_m = Symbol("P_m", kinds.RATIO, "p-multiplier")
y_max = Symbol("y_max", kinds.SIZE, "greatest deflection along the pile")

_FAILURE = Formula(y_lim, FAILURE_DEFLECTION * d_p, LIMIT, SECTION)


def sway_checks(group: PileGroup, solution: CapDisplacement) -> list[Check]:
    pile, shear = group.pile.pile, group.forces.lateral
    # A moment alone moves fixed heads, so there may be sway with no horizontal load.
    if solution.tables and (shear or solution.sway.max() > 1e-9):
        return _py_checks(group, solution, shear or Trace())
    if shear and pile.lateral_stiffness and pile.deflection_limit:
        return [_deflection_check(group, solution, shear.fork())]
    return []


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


def toe_clash(solution: CapDisplacement) -> Check:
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
