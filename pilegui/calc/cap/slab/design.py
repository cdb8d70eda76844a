"""What the design of a cap's concrete gives. A rigid cap needs these records, and nothing else of this folder."""

from collections.abc import Callable, Sequence
from typing import NamedTuple

from pilegui.calc.cap.concrete.extra_bars import Zone
from pilegui.calc.cap.concrete.reinforcement import Reinforcement
from pilegui.calc.cap.geometry.layout import Layout
from pilegui.calc.cap.plate.mesh import Mesh
from pilegui.calc.formula.check import Check
from pilegui.calc.formula.expression import Array
from pilegui.calc.frozen import frozen
from pilegui.calc.study import Study
from pilegui.units import kinds

CONTOUR_NAMES = (
    "Settlement",
    *(f"{what}, {face} {axis}" for what in ("Moment", "Steel") for face in ("bottom", "top") for axis in "xy"),
)


class Contour(NamedTuple):
    """One quantity over a cap."""

    name: str
    kind: kinds.Kind
    mesh: Mesh
    values: Callable[[], Array]
    """Gives the value at each node. It is called only when the contours are drawn."""
    zones: Sequence[Zone] = ()


@frozen
class Contours:
    """A figure of one or more quantities that share a scale."""

    title: str
    layout: Layout
    parts: Sequence[Contour]


class ConcreteDesign(NamedTuple):
    """A cap's bars and the checks of its concrete. The studies and contours are those of a plate."""

    steel: Reinforcement | None = None
    checks: Sequence[Check] = ()
    studies: Sequence[Study] = ()
    contours: Sequence[Contours] = ()
