"""A cap's piles under its horizontal load."""

from dataclasses import replace

from pilegui.calc.cap import topics
from pilegui.calc.cap.forces.pile_forces import H
from pilegui.calc.cap.piles.axial_checks import H_a, H_r, against_allowable
from pilegui.calc.cap.piles.pile_group import PileGroup
from pilegui.calc.formula.check import Check, governing
from pilegui.calc.formula.notice import Need, Notice
from pilegui.calc.formula.trace import Trace
from pilegui.calc.pile.notices import lateral_statements
from pilegui.calc.study import Allowable, Study
from pilegui.model.inputs import input_of
from pilegui.model.piles import PileType


def lateral_studies(group: PileGroup) -> list[Study]:
    """Gives the lateral checks of one pile type. The cap's movement is reported with its first type."""
    layout, actions, forces, result, _ = group
    pile, solution, checks, notices = result.pile, forces.displacement, list[Check](), list[Notice]()
    if forces.lateral:
        checks += _against_typed_resistance(group, forces.lateral)
        notices += lateral_statements(pile)
    if solution:
        from pilegui.calc.cap.forces.displacement_study import movement_study
        from pilegui.calc.cap.piles.movement_checks import sway_checks, toe_clash

        checks += sway_checks(group, solution)
        if result is solution.frame.groups[0].result:
            checks += [toe_clash(solution)] if layout.is_raked and len(layout.piles) > 1 else []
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
