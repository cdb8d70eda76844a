"""Whether a cap may be taken as rigid, and the pile forces that then govern."""

from dataclasses import replace

import numpy as np

from pilegui.calc.cap.forces.actions import Actions
from pilegui.calc.cap.forces.pile_forces import PileForces
from pilegui.calc.cap.geometry.layout import Layout
from pilegui.calc.cap.plate.solution import PlateSolution
from pilegui.calc.cap.symbols import R
from pilegui.calc.formula.expression import Array, Symbol
from pilegui.calc.formula.formula import Clause, Formula
from pilegui.calc.frozen import frozen
from pilegui.units import kinds

PLATE = Clause("Plate on pile springs")
_SLIGHT_TENSION = 0.3
"""A tension is compared with itself, or with this part of the greatest compression if that is more."""

R_r = Symbol("R_r", kinds.FORCE, "reaction under a rigid cap")
delta_R = Symbol("ΔR", kinds.FORCE, "change in it as the cap bends")
_FLEXIBLE = Formula(R, R_r + delta_R, PLATE)


@frozen
class Rigidity:
    """A cap solved both ways."""

    rigid: PileForces
    plate: PlateSolution
    ratio: float
    """The plate's greatest pile force over the rigid cap's, where the two differ most."""
    in_tension: bool
    """Whether the ratio is that of tensions."""
    is_rigid: bool
    """Whether the two agree within the project's limit."""
    plate_governs: bool
    compared_rows: Array
    """Whether each row is a service combination, or all of them where there are none."""

    @property
    def forces(self) -> PileForces:
        """The pile forces that are checked."""
        if not self.plate_governs:
            return self.rigid
        trace = self.rigid.trace.fork()
        trace.given(R_r, self.rigid.reactions, "as just found")
        trace.given(delta_R, self.plate.reactions - self.rigid.reactions, "from the plate on pile springs")
        return replace(self.rigid, trace=trace, reactions=trace.apply(_FLEXIBLE))


def rigidity_of(layout: Layout, actions: Actions, rigid: PileForces, plate: PlateSolution) -> Rigidity:
    """Compares the greatest forces in each pile type, among each set of combinations that meets one limit."""
    ratio, in_tension = 1.0, False
    for name in plate.springs if plate.counts else ():
        both = np.array((rigid.reactions, plate.reactions))[:, :, layout.of_type(name)]
        for rows in _sharing_a_limit(actions):
            for found, is_tension in _ratios(both[:, rows]):
                if abs(found - 1) > abs(ratio - 1):
                    ratio, in_tension = found, is_tension
    is_rigid = abs(ratio - 1) <= layout.basis.settings.rigid_within
    analysis = layout.cap_type.analysis
    plate_governs = analysis == "flexible" if analysis else not is_rigid
    return Rigidity(rigid, plate, ratio, in_tension, is_rigid, plate_governs, actions.service | ~actions.service.any())


def _sharing_a_limit(actions: Actions) -> list[Array]:
    """Masks of the rows that meet one limit. Rows with a higher limit must not hide a flexible cap in the others."""
    is_seismic = actions.factors[[kind == "seismic" for kind in actions.kinds]].any(axis=0)
    kinds_of_row = actions.service + 2 * actions.set_a2 + 4 * (actions.increase > 1) + 8 * is_seismic
    return [kinds_of_row == kind for kind in set(kinds_of_row.tolist())]


def _ratios(both: Array) -> list[tuple[float, bool]]:
    """The ratios of the greatest compressions and of the greatest tensions, the rigid cap's forces coming first.

    The lesser of the two has a resistance of its own to overturn, so it counts too, but only where it rises.
    """
    flat = both.reshape(2, -1)
    extremes = np.maximum((flat.max(axis=1), -flat.min(axis=1)), 0).tolist()
    greatest, found = max(extremes[0][0], extremes[1][0], 1e-9), []
    for is_tension, (rigid, plate) in enumerate(extremes):
        change = (plate - rigid) / max(rigid, _SLIGHT_TENSION * greatest)
        found.append((1 + (change if rigid == greatest else max(change, 0.0)), bool(is_tension)))
    return found
