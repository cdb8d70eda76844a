"""Which shear checks EN 1992-1-1 asks of a cap."""

from pilegui.calc.cap import topics
from pilegui.calc.cap.concrete.reinforcement import Reinforcement
from pilegui.calc.cap.concrete.rules import ShearChecks
from pilegui.calc.cap.forces.factored_forces import FactoredCap
from pilegui.calc.cap.geometry.directions import Directions
from pilegui.calc.cap.sections.pile_perimeters import close_piles, single_piles
from pilegui.calc.codes.en1992.one_way import is_widely_spaced, one_way_shear
from pilegui.calc.codes.en1992.punching import (
    acts_outside,
    column_face,
    control_perimeters,
    pile_face,
    pile_punching,
    reach_of_piles,
)
from pilegui.calc.codes.en1992.rules import EurocodeRules
from pilegui.calc.formula.check import Check, governing


class EurocodeCapRules(EurocodeRules):
    def shear_checks(self, cap: FactoredCap, steel: Reinforcement, directions: Directions) -> ShearChecks:
        layout, wide = cap.layout, is_widely_spaced(cap.layout)
        checks: list[Check | None] = one_way_shear(cap, directions, steel, self, wide)
        checks.append(column_face(cap, steel, self))
        # In a small, close group the planes of one-way shear already pass through every pile. They miss a large moment.
        if len(layout.piles) > 5 or wide or len(layout.columns) > 1 or cap.has_uplift or acts_outside(cap, 0):
            checks.append(control_perimeters(cap, steel, self))
        checks.append(pile_face(cap, steel, self))
        senses = [_around_piles(cap, steel, self, pulled) for pulled in (False, True)[: 1 + cap.has_tension]]
        checks += [governing(filter(None, alike)) for alike in zip(*senses, strict=True) if any(alike)]
        return ShearChecks([check for check in checks if check], [])


def _around_piles(cap: FactoredCap, steel: Reinforcement, rules: EurocodeRules, pulled: bool) -> list[Check | None]:
    layout, reach = cap.layout, reach_of_piles(cap, steel.mean_depth, pulled)
    # Only neighbours merge: a longer chain is a whole row, which one-way shear covers.
    within = (layout.pile.width + reach + reach[:, None]).clip(max=1.2 * layout.gaps.min(axis=1, keepdims=True))
    sites = ((topics.PILE_PUNCHING, single_piles(layout)), (topics.GROUP_PUNCHING, close_piles(layout, within)))
    return [pile_punching(topic, cap, groups, steel, rules, pulled) if groups else None for topic, groups in sites]
