"""Which shear checks EN 1992-1-1 asks of a cap."""

from pilegui.calc.cap.concrete.reinforcement import Reinforcement
from pilegui.calc.cap.concrete.rules import ShearChecks
from pilegui.calc.cap.forces.factored_forces import FactoredCap
from pilegui.calc.cap.geometry.directions import Directions
from pilegui.calc.codes.en1992.one_way import one_way_shear
from pilegui.calc.codes.en1992.perimeters import acts_outside
from pilegui.calc.codes.en1992.punching import column_face_punching, control_punching, pile_face_punching, pile_punching
from pilegui.calc.codes.en1992.rules import EurocodeRules
from pilegui.calc.codes.en1992.shear_planes import is_widely_spaced
from pilegui.calc.formula.check import worse_of


class EurocodeCapRules(EurocodeRules):
    def shear_checks(self, cap: FactoredCap, steel: Reinforcement, directions: Directions) -> ShearChecks:
        """6.2.2 and 6.4: one-way shear, then punching around the columns, then punching around the piles."""
        widely_spaced = is_widely_spaced(cap.layout)
        checks = one_way_shear(cap, directions, steel, self, widely_spaced)
        checks.append(column_face_punching(cap, steel, self))
        if widely_spaced or _needs_control_perimeters(cap):
            checks.append(control_punching(cap, steel, self))
        checks.append(pile_face_punching(cap, steel, self))
        around_piles = pile_punching(cap, steel, self, in_tension=False)
        if cap.has_tension:
            around_piles = list(map(worse_of, around_piles, pile_punching(cap, steel, self, in_tension=True)))
        return ShearChecks([check for check in (*checks, *around_piles) if check], [])


def _needs_control_perimeters(cap: FactoredCap) -> bool:
    """Whether a closely spaced group needs control perimeters around its columns.

    With up to five piles under one column, the planes of one-way shear already pass through every pile. They miss
    uplift and a large moment.
    """
    layout = cap.layout
    return len(layout.piles) > 5 or len(layout.columns) > 1 or cap.has_uplift or acts_outside(cap, 0)
