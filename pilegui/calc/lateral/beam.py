"""A beam-column on nonlinear springs. Every load case is solved at once, in one banded matrix."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from pilegui.calc.formula.expression import Array
from pilegui.calc.frozen import frozen
from pilegui.calc.lazy import cached_property

MOST_ITERATIONS = 150
_SETTLED, _NOISY = 1e-6, 2e-4
"""Tolerances on the last step over the greatest deflection. Round-off keeps a short, stiff pile from the first."""
_BALANCED = 1e-3
_RIGID = 1e9
"""The factor on the stiffness of a freedom whose movement is imposed."""
_TINY = 1e-12


@frozen
class Beam:
    """Cubic elements join the nodes, and a spring at each node stands for a length of soil."""

    along: Array
    """The distance from the head to each node."""
    lengths: Array
    """The length of soil that the spring at each node stands for."""
    rigidity: Array | float
    """The bending stiffness EI: one value, or one for each element."""
    reaction: Callable[[Array], Array]
    """Gives the soil's reaction on a unit length, for deflections that are not negative. The last axis is the node."""

    @cached_property
    def bands(self) -> tuple[Array, Array]:
        """The bending stiffness and its loss for a unit compression. Indexed by freedom, then subdiagonal."""
        h = np.diff(self.along)
        one, count = np.ones_like(h), len(h)
        bending = self.rigidity / h**3 * np.array([12 * one, 6 * h, 4 * h**2, 2 * h**2])
        geometric = np.array([36 * one, 3 * h, 4 * h**2, -(h**2)]) / (30 * h)
        bands = np.zeros((2, 2 * count + 2, 4))
        for band, (a, b, c, d) in zip(bands, (bending, geometric), strict=True):
            for freedom, column in enumerate(((a, b, -a, b), (c, -b, d), (a, -b), (c,))):
                for below, entry in enumerate(column):
                    band[freedom : freedom + 2 * count : 2, below] += entry
        return bands[0], bands[1]


class Head(NamedTuple):
    """The loads at the head, each one value or one for each case. A positive moment adds to the deflection."""

    shear: ArrayLike = 0.0
    moment: ArrayLike = 0.0
    axial: ArrayLike = 0.0
    deflection: ArrayLike | None = None
    """A deflection that is imposed in place of the shear."""
    slope: ArrayLike | None = None
    """A slope that is imposed in place of the moment."""


@frozen
class BeamSolution:
    """The deflected beam. Arrays are indexed by case, then node. A case that was not solved is NaN throughout."""

    beam: Beam
    deflection: Array
    slope: Array
    springs: Array
    """The secant stiffness of each spring."""
    axial: Array
    iterations: int

    @cached_property
    def solved(self) -> Array:
        return np.asarray(np.isfinite(self.deflection).all(axis=1))

    @cached_property
    def forces(self) -> Array:
        """The force in each spring."""
        return np.asarray(self.springs * self.deflection)

    @cached_property
    def shear(self) -> Array:
        """The shear just above each node, summed from the toe."""
        return np.asarray(self.forces[:, ::-1].cumsum(axis=1)[:, ::-1])

    @cached_property
    def moment(self) -> Array:
        """The moment at each node, by statics from the toe, with that of the axial load on the deflected shape."""
        steps = np.zeros_like(self.forces)
        steps[:, :-1] = self.shear[:, 1:] * np.diff(self.beam.along)
        sway = self.axial * (self.deflection - self.deflection[:, -1:])
        return np.asarray(-steps[:, ::-1].cumsum(axis=1)[:, ::-1] - sway)


def solve(beam: Beam, head: Head, multiplier: ArrayLike = 1.0, frozen: Array | None = None) -> BeamSolution:
    """Solves by Newton's method. `multiplier` scales the soil's reaction, and `frozen` springs replace it."""
    given = [np.atleast_1d(0.0 if each is None else each) for each in (*head, multiplier)]
    shear, moment, axial, *targets, factor = np.broadcast_arrays(
        *given, np.zeros(1 if frozen is None else len(frozen))
    )[:-1]
    structure = beam.bands[0] - axial[:, None, None] * beam.bands[1]
    loads = np.zeros(structure.shape[:2])
    loads[:, 0], loads[:, 1] = shear, -moment
    for freedom, held in enumerate((head.deflection, head.slope)):
        if held is not None:
            structure[:, freedom, 0] = _RIGID * beam.bands[0][freedom, 0]
            loads[:, freedom] = structure[:, freedom, 0] * targets[freedom]
    lengths = beam.lengths * factor[:, None]
    if frozen is None:
        shape, iterations = _iterate(beam, structure, loads, lengths)
        frozen = _secant(beam, np.abs(np.nan_to_num(shape[:, ::2])) + _TINY) * lengths
    else:
        structure[:, ::2, 0] += np.nan_to_num(frozen)
        shape, iterations = _solve_banded(structure, loads), 1
    solution = BeamSolution(beam, shape[:, ::2], shape[:, 1::2], frozen, axial[:, None], iterations)
    shape[~_is_balanced(solution, head)] = np.nan
    return BeamSolution(beam, shape[:, ::2], shape[:, 1::2], frozen, axial[:, None], iterations)


def _is_balanced(solution: BeamSolution, head: Head) -> Array:
    """Marks the cases in which the soil's reactions balance the loads at the head."""
    scale = _BALANCED * np.abs(solution.forces).sum(axis=1) + 1e-9
    forces = head.deflection is not None or np.abs(solution.shear[:, 0] - head.shear) <= scale
    moments = (
        head.slope is not None or np.abs(solution.moment[:, 0] - head.moment) <= scale * solution.beam.along[-1] / 10
    )
    return np.asarray(solution.solved & forces & moments)


def _secant(beam: Beam, size: Array) -> Array:
    return np.asarray(beam.reaction(size) / size)


def _iterate(beam: Beam, structure: Array, loads: Array, lengths: Array) -> tuple[Array, int]:
    """Gives the deflection and slope at each node, and the number of iterations. A case drops out once it settles."""
    shape, active = np.zeros_like(loads), np.arange(len(loads))
    step = np.zeros_like(lengths)
    for iteration in range(1, MOST_ITERATIONS + 1):
        y = shape[active, ::2]
        size = np.abs(y) + _TINY
        secant = _secant(beam, size)
        tangent = np.maximum((beam.reaction(size * 1.0001) / size - secant) * 1e4, 0)
        # On a clay curve a tangent step overshoots zero, so a spring that is still moving uses more of its secant.
        stiffness = tangent + np.clip(np.abs(step) / size, 1e-4, 1) * (secant - tangent)
        matrix, right = structure[active], loads[active]
        matrix[:, ::2, 0] += stiffness * lengths[active]
        right[:, ::2] += (stiffness - secant) * y * lengths[active]
        shape[active] = found = _solve_banded(matrix, right)
        step, reach = found[:, ::2] - y, np.abs(found[:, ::2]).max(axis=1)
        diverged = ~(reach < beam.along[-1])
        shape[active[diverged]] = np.nan
        unsettled = ~diverged & (np.abs(step).max(axis=1) > (_SETTLED if iteration < 30 else _NOISY) * reach)
        active, step = active[unsettled], step[unsettled]
        if not active.size:
            return shape, iteration
    shape[active] = np.nan
    return shape, MOST_ITERATIONS


def _solve_banded(matrix: Array, right: Array) -> Array:
    """Solves every case. One that is not positive definite has buckled or lost its support, and gives NaN."""
    from scipy.linalg.lapack import dpbsv

    found, first, end = np.full_like(right, np.nan), 0, len(right)
    while first < len(right):
        _, solution, failed_at = dpbsv(matrix[first:end].reshape(-1, 4).T, right[first:end].ravel(), lower=1)
        good = (failed_at - 1) // right.shape[1]
        if not failed_at:
            found[first:end] = solution.reshape(end - first, -1)
        first, end = (end, len(right)) if not failed_at else (first, first + good) if good else (first + 1, len(right))
    return found
