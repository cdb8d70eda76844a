"""The movement of a rigid cap under each combination, and the forces in its piles that follow from it."""

from collections.abc import Iterator, Sequence

import numpy as np

from pilegui.calc.cap.forces.frame import Frame, cross_matrices
from pilegui.calc.formula.expression import Array
from pilegui.calc.frozen import frozen
from pilegui.calc.lateral.head_shapes import HeadShapes, resultant
from pilegui.calc.lateral.head_table import HeadTable
from pilegui.calc.lateral.lower_shaft import peaks_below
from pilegui.calc.lazy import cached_property


@frozen
class CapDisplacement:
    """The cap in equilibrium. Arrays are indexed by combination, then pile or freedom."""

    frame: Frame
    movement: Array
    stiffness: Array
    """The secant stiffness matrix of the cap."""
    lateral: Array
    """Each head's shear for a unit deflection, shear for a unit slope, and moment for a unit slope."""
    passive: Array
    """The secant stiffness of the soil against the cap."""
    multipliers: Array
    """The p-multiplier of each pile."""
    tables: Sequence[Sequence[HeadTable | HeadShapes]] = ()
    """The p-y solutions, indexed by borehole, then pile type. There are none without p-y analysis."""

    @cached_property
    def shortening(self) -> Array:
        return np.asarray(self.movement @ self.frame.strains[0].T)

    @cached_property
    def axial(self) -> Array:
        return np.asarray(self.frame.axial * self.shortening)

    @cached_property
    def deflection(self) -> Array:
        return np.asarray((self.frame.strains[1] @ self.movement.T).transpose(2, 0, 1))

    @cached_property
    def slope(self) -> Array:
        return np.asarray((self.frame.strains[2] @ self.movement.T).transpose(2, 0, 1))

    @cached_property
    def sway(self) -> Array:
        """The magnitude of each head's deflection across its pile."""
        return np.asarray(np.sqrt((self.deflection**2).sum(axis=2)))

    @cached_property
    def peak_deflections(self) -> Array:
        """The greatest deflection along each pile. That of a short pile that turns may be at its toe."""
        found = self.sway.copy()
        for rows, tables in zip(borehole_rows(len(found), len(self.tables)), self.tables, strict=True):
            for (_, members), table in zip(self.frame.groups, tables, strict=True):
                if isinstance(table, HeadShapes):
                    found[rows, members] = self.along(table.deflections, rows, members).max(axis=2)
        return found

    @cached_property
    def shear(self) -> Array:
        """The shear on each pile's head, as a vector."""
        return np.asarray(self.lateral[..., :1] * self.deflection + self.lateral[..., 1:2] * self.slope)

    @cached_property
    def forces(self) -> Array:
        """The force that each pile puts on the cap, as a vector."""
        return np.asarray(-self.shear - self.axial[..., None] * self.frame.axes)

    @cached_property
    def couples(self) -> Array:
        """The couple that each pile puts on the cap, as a vector."""
        bending = self.lateral[..., 1:2] * self.deflection + self.lateral[..., 2:] * self.slope
        return np.asarray(-(cross_matrices(self.frame.axes) @ bending[..., None])[..., 0] * self.frame.fixed)

    def along(self, shapes: Array, rows: slice, members: Array) -> Array:
        """Gives the resultant at each node of some piles, from their shapes for a unit deflection and slope."""
        return resultant(shapes, self.deflection[rows, members], self.slope[rows, members])

    def bending(self, rows: slice) -> Iterator[tuple[Array, HeadTable | HeadShapes, Array]]:
        """Gives each pile type's piles, its table, and the moments along them in some combinations of one borehole."""
        borehole, first = divmod(rows.start, len(self.movement) // len(self.tables))
        for (_, members), table in zip(self.frame.groups, self.tables[borehole], strict=True):
            if isinstance(table, HeadShapes):
                shapes = table.moments[first : first + rows.stop - rows.start]
            else:
                shapes = table.bending(table.cell(self.multipliers[rows, members], self.sway[rows, members]))
            yield members, table, self.along(shapes, rows, members)

    @property
    def peak_moments(self) -> Array:
        return self._peaks[0]

    @property
    def peak_shears(self) -> Array:
        """The greatest shear along each pile. In a short pile or a socket it lies below the head."""
        return self._peaks[1]

    @cached_property
    def _peaks(self) -> tuple[Array, Array]:
        """The greatest moment and shear along each pile. The shear is the slope of the moment."""
        peaks, shears = np.zeros_like(self.sway), np.zeros_like(self.sway)
        for rows in borehole_rows(len(peaks), len(self.tables)):
            for members, table, moments in self.bending(rows):
                peaks[rows, members] = moments.max(axis=2).round(9)
                shears[rows, members] = (np.abs(np.diff(moments)) / np.diff(table.depths)).max(axis=2)
        return peaks, np.maximum(shears, np.linalg.norm(self.shear, axis=2)).round(9)

    def peaks_below(self, reach: float) -> tuple[Array, Array]:
        """Gives the greatest moment and shear in each pile, from this distance below its head to its toe."""
        peaks, shears = np.zeros_like(self.sway), np.zeros_like(self.sway)
        for rows in borehole_rows(len(peaks), len(self.tables)):
            for members, table, moments in self.bending(rows):
                peaks[rows, members], shears[rows, members] = peaks_below(
                    moments, table.depths - table.depths[0], reach
                )
        return peaks.round(9), shears.round(9)

    def out_of_balance(self, loads: Array) -> Array:
        """Gives the load left unbalanced. It sums the piles' forces, so that it tests the stiffness matrix."""
        (x, y), (f_x, f_y, f_z) = self.frame.arms.T, self.forces.transpose(2, 0, 1)
        moments = np.column_stack((f_z @ y, -f_z @ x, f_y @ x - f_x @ y)) + self.couples.sum(axis=1)
        left = loads + np.hstack((self.forces.sum(axis=1), moments))
        left[:, :2] -= self.passive[:, None] * self.movement[:, :2]
        return np.asarray(left @ self.frame.resisted)


def borehole_rows(rows: int, count: int) -> list[slice]:
    """Divides the combinations into an equal run for each of `count` boreholes."""
    return [slice(start, start + rows // count) for start in range(0, rows, rows // count)]
