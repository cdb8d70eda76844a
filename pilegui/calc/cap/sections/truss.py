"""The space truss in a deep cap: a strut from the column to each pile, and ties between the pile heads."""

from typing import NamedTuple

import numpy as np

from pilegui.calc.cap.forces.factored_forces import FactoredCap
from pilegui.calc.cap.geometry.layout import Layout
from pilegui.calc.cap.geometry.outline import AXES, GEOMETRY_TOLERANCE
from pilegui.calc.cap.symbols import R, h
from pilegui.calc.formula.check import NotComputedError, Site
from pilegui.calc.formula.expression import Array, Symbol, total
from pilegui.calc.formula.formula import Formula
from pilegui.calc.formula.trace import Trace
from pilegui.calc.frozen import frozen
from pilegui.units import kinds

MOST_PILES = 6

a = Symbol("a", kinds.LENGTH, "horizontal run of the strut, resolved along the tie")
z = Symbol("z", kinds.SIZE, "lever arm")
T = Symbol("T", kinds.FORCE, "tie force")
H_t = Symbol("H_t", kinds.FORCE, "outward pull of the pile heads along the tie, from horizontal load and torsion")
_TIE = Formula(T, total(R * a) / z)
_PULLED_TIE = Formula(T, (total(R * a) + H_t * h) / z)


class _End(NamedTuple):
    """One end of a tie. With moments the two ends pull unequally, and the tie takes the greater."""

    arms: dict[int, float]
    first: int
    last: int
    outward: Array
    """The vector that resolves a horizontal force at one of its piles into the tie."""


@frozen
class Truss:
    """The struts and ties of a cap. The force in each tie is found at both of its ends."""

    layout: Layout
    runs: Array
    """The strut to each pile on plan, as a vector from its top node."""
    arms: Array
    """The run of each strut resolved along a tie, indexed by pile and tie end."""
    ties: Array
    """For each tie end, the two piles that the tie joins."""
    outward: Array
    """The tension from a unit horizontal force at a pile's head, indexed by pile, tie end and axis."""

    @property
    def directions(self) -> Array:
        """For each tie end, the components along x and y of a unit length of the tie."""
        along = np.abs(self.layout.piles[self.ties[:, 1]] - self.layout.piles[self.ties[:, 0]])
        return np.asarray(along / np.hypot(*along.T)[:, None])

    def forces(self, cap: FactoredCap, trace: Trace) -> None:
        """Find `T` from the lever arm `z` already in the trace. A pile in tension has no strut."""
        trace.bind(R, np.maximum(cap.reactions, 0))
        trace.bind(a, self.arms[:, None])
        trace.tabulate("Pile", self.layout.labels, (R, a), trace[a])
        if not cap.column_loads[:, :, (1, 2, 5)].any():
            trace.apply(_TIE)
            return
        pull = np.einsum("pca,psa->cs", cap.head_shears, self.outward)
        trace.given(H_t, np.maximum(pull, 0), "never taken as a relief")
        trace.typed(h, self.layout.cap_type.thickness)
        trace.apply(_PULLED_TIE)

    def locate(self, index: int) -> Site:
        first, last = sorted(self.ties[index].tolist())
        line = self.layout.piles[[first, last]].tolist()
        return Site(
            f"tie between piles {self.layout.labels[first]} and {self.layout.labels[last]}", [line], (first, last)
        )

    def locate_strut(self, pile: int) -> Site:
        foot = self.layout.piles[pile]
        return Site(
            f"strut to pile {self.layout.labels[pile]}", [[foot.tolist(), (foot - self.runs[pile]).tolist()]], (pile,)
        )


def truss_of(layout: Layout) -> Truss:
    if len(layout.columns) > 1 or not 2 <= len(layout.piles) <= MOST_PILES:
        raise NotComputedError(f"A truss needs one column and 2 to {MOST_PILES} piles. Choose the beam method.")
    offsets = runs = layout.piles - layout.centres[0]
    if layout.cap_type.method == "strut-and-tie":
        runs = offsets - _top_nodes(layout, offsets)
    ends = _grid_ties(layout, offsets, runs) or _ring_ties(layout, offsets, runs)
    if not ends:
        raise NotComputedError(
            "No ties fit this layout: the piles must stand in rows, or in a ring, around the column. "
            "Choose the beam method."
        )
    arms, outward = np.zeros((len(offsets), len(ends))), np.zeros((len(offsets), len(ends), 2))
    for site, end in enumerate(ends):
        arms[list(end.arms), site] = list(end.arms.values())
        outward[list(end.arms), site] = end.outward
    return Truss(layout, runs, arms, np.array([(end.first, end.last) for end in ends]), outward)


def _top_nodes(layout: Layout, offsets: Array) -> Array:
    """Where each strut starts: a quarter point of the column, or in a ring a quarter of its side towards the pile."""
    quarter = layout.halves[0] / 2
    if _grid_ties(layout, offsets, offsets):
        return np.asarray(np.clip(offsets, -quarter, quarter))
    return np.asarray(
        offsets * np.minimum(quarter.min() / np.maximum(np.hypot(*offsets.T), GEOMETRY_TOLERANCE), 1)[:, None]
    )


def _grid_ties(layout: Layout, offsets: Array, runs: Array) -> list[_End] | None:
    """A tie along each row, provided that every row which is pushed apart has piles on both sides of the column."""
    slack, tolerance, ends = layout.pile.width / 2, layout.basis.tolerance, []
    for axis in (0, 1):
        order = np.argsort(offsets[:, 1 - axis], kind="stable")
        for row in np.split(order, np.flatnonzero(np.diff(offsets[order, 1 - axis]) > slack) + 1):
            along = offsets[row, axis]
            if np.abs(along).max() <= min(slack, layout.halves[0, axis]):
                continue
            if along.min() >= 0 or along.max() <= 0:
                return None
            first, last = int(row[along.argmin()]), int(row[along.argmax()])
            for side in (1, -1):
                pushing = row[side * along > GEOMETRY_TOLERANCE].tolist()
                # A pile on the column's centre line loads no tie along the row, so the tolerance fades in beside it.
                arms = {pile: abs(runs[pile, axis]) + min(tolerance, abs(offsets[pile, axis])) for pile in pushing}
                ends.append(_End(arms, first, last, side * AXES[axis]))
    return ends


def _ring_ties(layout: Layout, offsets: Array, runs: Array) -> list[_End] | None:
    """A tie between each pile and the next. Each strut's thrust is resolved along the two ties that meet it."""
    ring = np.flatnonzero((np.abs(offsets) > layout.halves[0] / 2).any(axis=1))
    ring = ring[np.argsort(np.arctan2(offsets[ring, 1], offsets[ring, 0]))].tolist()
    ends = []
    for before, pile, after in zip(ring[-1:] + ring[:-1], ring, ring[1:] + ring[:1], strict=True):
        towards = offsets[pile] - offsets[[before, after]]
        towards /= np.maximum(np.hypot(*towards.T), GEOMETRY_TOLERANCE)[:, None]
        if np.linalg.det(towards) > -0.1:  # the ring must turn the same way at every pile
            return None
        resolve = np.linalg.inv(towards.T)
        if (resolve @ offsets[pile]).min() < -GEOMETRY_TOLERANCE:
            return None
        thrust = runs[pile] + layout.basis.tolerance * offsets[pile] / np.hypot(*offsets[pile])
        for other, outward in zip((before, after), resolve, strict=True):
            ends.append(_End({pile: max(float(outward @ thrust), 0.0)}, pile, other, outward))
    return ends
