"""Reinforces a cap and checks its concrete to the project's code."""

from dataclasses import replace

from pilegui.calc.cap import topics
from pilegui.calc.cap.concrete.bearing import column_bearing, column_spread, pile_bearing
from pilegui.calc.cap.concrete.demands import demands_on
from pilegui.calc.cap.concrete.dowels import column_dowels, pile_dowels, side_bars
from pilegui.calc.cap.concrete.mats import mat_checks
from pilegui.calc.cap.concrete.reinforcement import Reinforcement
from pilegui.calc.cap.concrete.rules import Rules
from pilegui.calc.cap.concrete.skew import lay_skew_face
from pilegui.calc.cap.concrete.ties import truss_checks
from pilegui.calc.cap.concrete.torsion import torsion
from pilegui.calc.cap.forces.factored_forces import FactoredCap
from pilegui.calc.cap.geometry.directions import spanning_directions
from pilegui.calc.cap.sections.truss import Truss, truss_of
from pilegui.calc.formula.check import Check, NotComputedError, Status, governing, not_computed, one_of_each, worse_of

_MOST_TRIES = 3
"""Punching may ask for more bars, and those lie at another depth."""


def check_concrete(cap: FactoredCap) -> tuple[Reinforcement, list[Check]]:
    layout, cap_type = cap.layout, cap.layout.cap_type
    rules = layout.basis.code.cap_rules(layout)
    if cap_type.bar_layout == "triangular" and (len(layout.piles) != 3 or cap_type.method == "beam"):
        raise NotComputedError("Triangular bars need three piles, and the truss or strut-and-tie method.")
    checks: list[Check] = []
    truss: Truss | None = None
    if cap_type.method != "beam" and cap.thrusts is not None:
        reason = "The truss has no place for raked piles or the moments of fixed heads. Choose the beam method."
        checks.append(not_computed(topics.TIE, reason))
    elif cap_type.method != "beam":
        try:
            truss = truss_of(layout)
        except NotComputedError as error:
            checks.append(not_computed(topics.TIE, error))

    directions = spanning_directions(layout)
    below, above = demands_on(cap, directions, truss)
    least = {(top, axis): 0.0 for top in (False, True) for axis in (0, 1)}
    for _ in range(_MOST_TRIES):
        bottom, sagging = lay_skew_face(rules, below, (least[False, 0], least[False, 1]))
        top, hogging = lay_skew_face(rules, above, (least[True, 0], least[True, 1])) if above else (None, None)
        steel = Reinforcement(bottom, top)
        shear, for_punching = rules.shear_checks(cap, steel, directions)
        short = [(mat, check) for mat, check in for_punching if check.status is Status.FAIL and mat.provided.designed]
        if not short:
            break
        least |= {(mat.top, mat.axis): 1.02 * (check.demand or 0.0) for mat, check in short}
    checks += filter(None, [worse_of(sagging, hogging)])
    checks += truss_checks(cap, truss, steel, rules) if truss else []
    checks += filter(
        None, (*shear, worse_of(*(check for _, check in for_punching)), torsion(cap, directions, rules, shear))
    )
    checks[:0] = mat_checks(rules, steel, below, above)
    return _connect(cap, steel, rules, checks), checks


def _connect(cap: FactoredCap, steel: Reinforcement, rules: Rules, checks: list[Check]) -> Reinforcement:
    """Add the bearing, dowel and side bar checks, and return the steel with those bars."""
    spreads, columns = column_spread(rules).tolist(), [each.column for each in cap.layout.columns]
    starters = {
        column.name: column_dowels(cap, steel, rules, index, spreads[index])
        for index, column in enumerate(columns)
        if not column.plate
    }
    areas = [0.0 if column.plate else starters[column.name].provided.bars.area for column in columns]
    checks.append(
        governing(column_bearing(cap, rules, index, spreads[index], area) for index, area in enumerate(areas))
    )
    checks.append(pile_bearing(cap, rules))
    checks += one_of_each(check for dowels in starters.values() for check in dowels.checks)
    steel = replace(steel, column_dowels={name: dowels.provided for name, dowels in starters.items()})
    if cap.has_tension or cap.displacement:
        dowels = pile_dowels(cap, rules)
        checks += dowels.checks
        steel = replace(steel, tension_dowels=dowels.provided)
    if sides := side_bars(steel, rules):
        checks.append(sides[1])
        steel = replace(steel, side=sides[0])
    return steel
