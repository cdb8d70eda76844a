"""The piles of one type under a cap, with their forces."""

from typing import NamedTuple

from pilegui.calc.cap.forces.actions import Actions
from pilegui.calc.cap.forces.pile_forces import PileForces
from pilegui.calc.cap.geometry.layout import Layout
from pilegui.calc.formula.expression import Array
from pilegui.calc.ground.result import PileResult


class PileGroup(NamedTuple):
    layout: Layout
    actions: Actions
    forces: PileForces
    pile: PileResult
    members: Array
    """Whether each pile of the cap is of this type."""
