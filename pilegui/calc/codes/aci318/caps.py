"""Which shear checks ACI 318 asks of a cap."""

from pilegui.calc.cap import topics
from pilegui.calc.cap.concrete.bearing import is_lifted_in_part
from pilegui.calc.cap.concrete.reinforcement import Mat, Reinforcement
from pilegui.calc.cap.concrete.rules import ShearChecks
from pilegui.calc.cap.forces.factored_forces import FactoredCap
from pilegui.calc.cap.geometry.directions import Directions
from pilegui.calc.cap.sections.pile_perimeters import close_piles, single_piles
from pilegui.calc.codes.aci318.one_way import corner_shear, deep_shear, one_way_shear, slender_shear
from pilegui.calc.codes.aci318.punching import column_punching, deep_punching, pile_punching
from pilegui.calc.codes.aci318.rules import AciRules
from pilegui.calc.formula.check import Check, worse_of


class AciCapRules(AciRules):
    def shear_checks(self, cap: FactoredCap, steel: Reinforcement, directions: Directions) -> ShearChecks:
        layout, for_punching = cap.layout, list[tuple[Mat, Check]]()
        checks: list[Check | None] = []
        # A strut-and-tie model replaces the sectional checks, but only while all its nodes are pressed.
        if layout.cap_type.method != "strut-and-tie" or cap.has_tension or is_lifted_in_part(cap):
            *sectional, skew = one_way_shear(cap, directions, steel, self)
            *deep, deep_skew = deep_shear(cap, directions, steel, self)
            punching, for_punching = column_punching(cap, steel, self)
            checks += [*sectional, *deep, punching, deep_punching(cap, steel, self), corner_shear(cap, steel, self)]
            checks.append(worse_of(skew, deep_skew, slender_shear(cap, directions, steel, self)))
        checks.append(pile_punching(topics.PILE_PUNCHING, cap, single_piles(layout), steel, self))
        reach = (layout.pile.width + steel.mean_depth) * (2**0.5 if layout.pile.is_square else 1)
        if groups := close_piles(layout, reach):
            checks.append(pile_punching(topics.GROUP_PUNCHING, cap, groups, steel, self))
        return ShearChecks([check for check in checks if check], for_punching)
