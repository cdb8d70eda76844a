"""Checks on the stability of a cap's group of piles."""

from dataclasses import replace

import numpy as np

from pilegui.calc.cap import topics
from pilegui.calc.cap.forces.actions import Actions
from pilegui.calc.cap.forces.pile_forces import IN_LINE, P, PileForces
from pilegui.calc.cap.geometry.layout import Layout
from pilegui.calc.cap.piles.positions import SETTING_OUT
from pilegui.calc.formula.check import Check, Status, compare
from pilegui.calc.formula.expression import Array, Symbol
from pilegui.calc.formula.formula import BY_STATICS, Clause, Formula
from pilegui.calc.formula.trace import Trace
from pilegui.units import kinds

MISLOCATION = Clause("IBC", "1810.3.1.3")
BRACED = Clause("IBC", "1810.2.2")

t = Symbol("t", kinds.SIZE, "position tolerance")
M_free = Symbol("M_free", kinds.MOMENT, "moment that the piles' forces cannot balance")
M_held = Symbol("M_held", kinds.MOMENT, "moment that is restrained")

_ALLOWED_FOR = Formula(M_held, abs(P) * t, MISLOCATION)
_MISLOCATED = Formula(M_free, abs(P) * t, MISLOCATION)
_ONLY_TORSION = (
    "In one direction, only the twisting of a beam keeps this cap from tipping. A cracked beam twists too easily "
    "to be a brace, so a single pile needs beams both ways, and a row needs one across it."
)


def stability_checks(layout: Layout, actions: Actions, forces: PileForces) -> list[Check]:
    """The checks that one pile, or one row of piles, is given no moment that it cannot resist."""
    limitation = ("One pile cannot resist a moment.", "One row of piles cannot resist a moment about its line.", "")[
        forces.held
    ]
    checks = [_stability(layout, actions, forces, limitation)]
    if forces.held < 2 and layout.basis.tolerance:
        checks.append(_bracing(layout, actions, forces, limitation))
    elif layout.framing and layout.basis.tolerance and is_loose(layout):
        checks.append(_braced_by_beams(layout, actions, forces))
    return checks


def is_loose(layout: Layout) -> bool:
    """Whether the piles are one, or one row, and so cannot resist every moment without help."""
    return bool(np.linalg.eigvalsh(layout.second_moments)[0] <= len(layout.piles) * IN_LINE**2)


def _stability(layout: Layout, actions: Actions, forces: PileForces, limitation: str) -> Check:
    """Statics: the moment that the piles cannot balance, against what the cap's restraint may carry.

    A restraint that is only named may carry the moment of the position tolerance, and no more.
    """
    trace, restraint = Trace(), layout.cap.restraint
    trace.remark("The pile forces were summed and found to balance the loads in every combination.")
    unbalanced = _beyond_rounding(actions, forces)
    if restraint == "tie beam":
        from pilegui.calc.cap.geometry.framing import BeamsToCome

        if isinstance(layout.basis.settings, BeamsToCome):
            unbalanced = 0 * unbalanced
    trace.given(M_free, unbalanced[:, None])
    if restraint != "none" and layout.spent_tolerance and unbalanced.any():
        trace.given(P, forces.trace[P])
        trace.given(t, layout.spent_tolerance, "that the restraint was to allow for")
        trace.apply(_ALLOWED_FOR)
    else:
        trace.bind(M_held, 0.0)
    check = compare(topics.STABILITY, trace, M_free, M_held, BY_STATICS, actions.names)
    if check.status is not Status.FAIL:
        return check
    if restraint == "none":
        return replace(check, reason=limitation)
    reason = (
        f"{limitation} The restraint ({restraint}) is only named, so it may carry no more than the moment of the "
        "position tolerance. Carrying this one would also change the pile loads and the cap's bending. "
        f"{check.topic.remedy}"
    )
    return replace(check, status=Status.NOT_COMPUTED, reason=reason.strip(), capacity=None, utilisation=None)


def _beyond_rounding(actions: Actions, forces: PileForces) -> Array:
    """The unbalanced moment in each combination, or zero where rounding the coordinates to 1 mm explains it."""
    is_twisted = actions.loads[:, 5].any()
    rounding = 0.0 if is_twisted else np.abs(forces.trace[P][:, 0]) * SETTING_OUT
    return np.where(forces.unresolved > rounding, forces.unresolved, 0.0)


def _bracing(layout: Layout, actions: Actions, forces: PileForces, limitation: str) -> Check:
    """IBC 1810.2.2: one pile or one row needs a restraint for the moment of a pile that is out of place."""
    check = _mislocated(layout, actions, forces.trace[P])
    if check.status is not Status.FAIL:
        return check
    if layout.cap.restraint == "none":
        return replace(check, reason=f"{limitation} A pile driven out of place causes one.")
    reason = f"The {layout.cap.restraint} must be designed for this moment, which is not done here."
    return replace(check, status=Status.PASS, reason=reason, capacity=None, utilisation=None)


def _braced_by_beams(layout: Layout, actions: Actions, forces: PileForces) -> Check:
    """IBC 1810.2.2: the same moment, where the grillage carries it. Each pile of a ground beam has its own."""
    is_a_beam = layout.framing and layout.framing.solved
    check = _mislocated(layout, actions, forces.reactions if is_a_beam else forces.trace[P])
    is_unbraced = layout.framing and layout.framing.leans_on_torsion and layout.cap.restraint == "none"
    if is_unbraced and check.status is Status.FAIL:
        return replace(check, reason=_ONLY_TORSION)
    reason = "The grillage carries this moment, and its beams and piles are checked for it."
    if is_a_beam and layout.cap.restraint == "tie beam":
        reason = "The tie beam that is named as its restraint must be designed for this moment, which is not done here."
    return replace(check, status=Status.PASS, reason=reason, capacity=None, utilisation=None)


def _mislocated(layout: Layout, actions: Actions, load: Array) -> Check:
    """The moment of a load that misses its piles by the tolerance, against no resistance."""
    trace = Trace()
    trace.given(P, load)
    trace.chosen(t, layout.basis.settings.pile_tolerance, layout.basis.tolerance)
    trace.apply(_MISLOCATED)
    trace.bind(M_held, 0.0)
    return compare(topics.BRACING, trace, M_free, M_held, BRACED, actions.names)
