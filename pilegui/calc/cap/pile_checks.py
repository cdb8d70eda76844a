"""Checks on the stability of a cap's group of piles."""

from dataclasses import replace

from pilegui.calc.cap import topics
from pilegui.calc.cap.actions import Actions
from pilegui.calc.cap.layout import Layout
from pilegui.calc.cap.pile_forces import P, PileForces
from pilegui.calc.formula.check import Check, Status, Topic, compare
from pilegui.calc.formula.expression import Symbol
from pilegui.calc.formula.formula import BY_STATICS, Clause, Formula
from pilegui.calc.formula.trace import Trace
from pilegui.units import kinds

MISLOCATION = Clause("IBC", "1810.3.1.3")
BRACED = Clause("IBC", "1810.2.2")

t = Symbol("t", kinds.SIZE, "position tolerance")
M_free = Symbol("M_free", kinds.MOMENT, "moment that the piles' forces cannot balance")
M_held = Symbol("M_held", kinds.MOMENT, "moment that is restrained")

_MISLOCATED = Formula(M_free, abs(P) * t, MISLOCATION)


def stability_checks(layout: Layout, actions: Actions, forces: PileForces) -> list[Check]:
    trace = Trace()
    trace.remark("The pile forces were summed and found to balance the loads in every combination.")
    trace.given(M_free, forces.unresolved[:, None])
    group = ("One pile cannot resist a moment.", "One row of piles cannot resist a moment about its line.", "")
    checks = [_restrained(topics.STABILITY, layout, trace, BY_STATICS, actions, group[forces.rank])]
    if forces.rank < 2 and layout.basis.tolerance:
        trace = Trace()
        trace.given(P, forces.trace[P])
        trace.chosen(t, layout.basis.settings.pile_tolerance, layout.basis.tolerance)
        trace.apply(_MISLOCATED)
        reason = f"{group[forces.rank]} A pile driven out of place causes one."
        checks.append(_restrained(topics.BRACING, layout, trace, BRACED, actions, reason))
    return checks


def _restrained(topic: Topic, layout: Layout, trace: Trace, clause: Clause, actions: Actions, reason: str) -> Check:
    trace.bind(M_held, 0.0)
    check = compare(topic, trace, M_free, M_held, clause, actions.names)
    if check.status is not Status.FAIL:
        return check
    if layout.cap.restraint == "none":
        return replace(check, reason=reason)
    reason = f"The {layout.cap.restraint} must be designed for this moment, which is not done here."
    return replace(check, status=Status.PASS, reason=reason, capacity=None, utilisation=None)
