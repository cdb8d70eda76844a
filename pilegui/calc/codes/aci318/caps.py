"""The shear checks that ACI 318 asks of a cap."""

import math

from pilegui.calc.cap import topics
from pilegui.calc.cap.concrete.bearing import is_lifted_in_part
from pilegui.calc.cap.concrete.reinforcement import Reinforcement
from pilegui.calc.cap.concrete.rules import ShearChecks
from pilegui.calc.cap.forces.factored_forces import FactoredCap
from pilegui.calc.cap.geometry.directions import Directions
from pilegui.calc.cap.sections.pile_perimeters import close_piles, single_piles
from pilegui.calc.codes.aci318.deep_caps import corner_shear, deep_punching, deep_shear
from pilegui.calc.codes.aci318.one_way import one_way_shear, slender_shear
from pilegui.calc.codes.aci318.punching import column_punching, pile_punching
from pilegui.calc.codes.aci318.rules import AciRules
from pilegui.calc.formula.check import Check, worse_of


class AciCapRules(AciRules):
    def shear_checks(self, cap: FactoredCap, steel: Reinforcement, directions: Directions) -> ShearChecks:
        """13.4.6.3: a strut-and-tie model replaces the sectional checks, unless a pile or column is in tension."""
        around_piles = self._around_piles(cap, steel)
        if cap.layout.cap_type.method == "strut-and-tie" and not (cap.has_tension or is_lifted_in_part(cap)):
            return ShearChecks(around_piles, [])
        *one_way, skew = one_way_shear(cap, directions, steel, self)
        *deep, deep_skew = deep_shear(cap, directions, steel, self)
        punching, least_steel = column_punching(cap, steel, self)
        checks = (
            *one_way,
            *deep,
            punching,
            deep_punching(cap, steel, self),
            corner_shear(cap, steel, self),
            worse_of(skew, deep_skew, slender_shear(cap, directions, steel, self)),
            *around_piles,
        )
        return ShearChecks([check for check in checks if check], least_steel)

    def _around_piles(self, cap: FactoredCap, steel: Reinforcement) -> list[Check]:
        """22.6.4.1: punching around each pile, and around piles whose perimeters overlap."""
        layout = cap.layout
        checks = [pile_punching(topics.PILE_PUNCHING, cap, single_piles(layout), steel, self)]
        overlap = (layout.pile.width + steel.mean_depth) * (math.sqrt(2) if layout.pile.is_square else 1)
        if groups := close_piles(layout, overlap):
            checks.append(pile_punching(topics.GROUP_PUNCHING, cap, groups, steel, self))
        return checks
