"""Perimeters around columns, cut off where they leave the cap."""

from __future__ import annotations

import math
from dataclasses import dataclass, replace
from typing import TypeVar

import numpy as np
import shapely

from pilegui.calc.cap.forces.factored_forces import FactoredCap
from pilegui.calc.cap.geometry.layout import Layout, reachable
from pilegui.calc.cap.geometry.outline import GEOMETRY_TOLERANCE
from pilegui.calc.cap.sections.section_forces import BATCH
from pilegui.calc.cap.symbols import N, R, V, d_p, k, q, x_o
from pilegui.calc.formula.check import Site
from pilegui.calc.formula.expression import Array, Symbol, if_at_most, maximum, total
from pilegui.calc.formula.formula import Formula
from pilegui.calc.formula.trace import Trace
from pilegui.calc.lazy import cached_property
from pilegui.units import kinds

T = TypeVar("T")

_ARC = np.linspace(0, math.pi / 2, 25)
_QUADRANTS = np.array(
    [np.column_stack((np.cos(_ARC + turn), np.sin(_ARC + turn))) for turn in np.arange(4) * math.pi / 2]
)
_UPPER = np.array([(True, True), (False, True), (False, False), (True, False)])
_AXES_TO_OPEN = np.array(((True, False), (False, True), (True, True)))
_FAR = 2000.0
_SIXTHS = np.linspace(-5, 5, 6) / 6
_PARTS = np.array([(x, y) for x in _SIXTHS for y in _SIXTHS])
"""The middles of 36 equal parts of a column, in its half sides."""

A_i = Symbol("A_i", kinds.AREA, "plan area inside the perimeter")
N_own = Symbol("N_own", kinds.FORCE, "load of the columns that the perimeter is drawn around")
_ENCLOSED = Formula(V, abs(N + q * A_i - total(k * R)))
_OWN_SHEAR = Formula(V, maximum(if_at_most(0, N_own, N + q * A_i - total(k * R), total(k * R) - N - q * A_i), 0))


@dataclass(frozen=True, eq=False)
class Ring:
    """A rectangle, grown by a radius, around one column or a cluster of them."""

    layout: Layout
    columns: tuple[int, ...]
    low: Array
    high: Array
    radius: float = 0.0
    propped: bool = False
    """Whether it is opened to an edge past piles. They take the moments, so only its direct shear counts."""

    @property
    def name(self) -> str:
        return " and ".join(self.layout.columns[index].column.name for index in self.columns)

    @cached_property
    def corners(self) -> Array:
        return np.where(_UPPER, self.high, self.low)

    @cached_property
    def points(self) -> Array:
        return (self.corners[:, None] + self.radius * _QUADRANTS).reshape(-1, 2) if self.radius else self.corners

    @cached_property
    def is_closed(self) -> bool:
        outline = self.layout.outline
        if outline.is_convex:
            return bool(outline.edge_distances(self.corners).min() - self.radius > GEOMETRY_TOLERANCE)
        return bool(outline.polygon.contains_properly(shapely.Polygon(self.points)))

    @cached_property
    def segments(self) -> Array:
        """The parts inside the cap, by segment, end and axis."""
        outline = self.layout.outline
        if self.is_closed or outline.is_convex:
            ring = np.concatenate((self.points, self.points[:1]))
            whole = np.array((ring[:-1], ring[1:])).transpose(1, 0, 2)
            return whole if self.is_closed else _clipped(whole, outline.edge_distances(ring).T)
        inside = shapely.LinearRing(self.points).intersection(
            outline.polygon.buffer(-GEOMETRY_TOLERANCE, join_style="mitre")
        )
        lines = [shapely.get_coordinates(part) for part in shapely.get_parts(inside)]
        return np.concatenate([np.zeros((0, 2, 2)), *(np.stack((line[:-1], line[1:]), axis=1) for line in lines)])

    @cached_property
    def lengths(self) -> Array:
        return np.asarray(np.hypot(*(self.segments[:, 1] - self.segments[:, 0]).T))

    @cached_property
    def length(self) -> float:
        return self.whole_length if self.is_closed else float(self.lengths.sum())

    @property
    def whole_length(self) -> float:
        return float(2 * (self.high - self.low).sum() + 2 * math.pi * self.radius)

    @cached_property
    def area(self) -> float:
        """Of the cap inside the ring."""
        if self.is_closed:
            return float((self.high - self.low + 2 * self.radius).prod() - (4 - math.pi) * self.radius**2)
        outline = self.layout.outline
        if not outline.is_convex:
            return float(shapely.Polygon(self.points).intersection(outline.polygon).area)
        # The common part of two convex shapes is convex, so its corners can be put in order by their bearing.
        corners = np.concatenate((self.segments.reshape(-1, 2), outline.points[self.outside(outline.points) <= 0]))
        x, y = (corners - corners.sum(axis=0) / len(corners)).T
        order = np.arctan2(y, x).argsort()
        following = np.concatenate((order[1:], order[:1]))
        return float(x[order] @ y[following] - y[order] @ x[following]) / 2

    @cached_property
    def centroid(self) -> Array:
        if self.is_closed:
            return np.asarray((self.low + self.high) / 2)
        return np.asarray(self.lengths @ self.segments.mean(axis=1) / self.lengths.sum())

    @property
    def bounds(self) -> tuple[Array, Array]:
        """The low and high corners of the rectangle around the parts inside the cap."""
        if self.is_closed:
            return self.low - self.radius, self.high + self.radius
        return self.segments.min(axis=(0, 1)), self.segments.max(axis=(0, 1))

    @cached_property
    def open_sides(self) -> int:
        if self.is_closed:
            return 0
        along = self.segments[:, 1] - self.segments[:, 0]
        facing = np.round(np.arctan2(along[:, 1], along[:, 0]) / (math.pi / 2)) % 4
        return max(4 - len(np.unique(facing[self.lengths > GEOMETRY_TOLERANCE])), 1)

    def polar_moments(self, depth: float) -> Array:
        """J for a moment that tips towards x, and towards y. Each side adds its own twist, as in ACI R8.4.4.2.3."""
        start, end = self.segments[:, 0] - self.centroid, self.segments[:, 1] - self.centroid
        bending = self.lengths @ (start**2 + start * end + end**2) * depth / 3
        twist = ((end - start) ** 2 / np.maximum(self.lengths, GEOMETRY_TOLERANCE)[:, None]).sum(axis=0) * depth**3 / 12
        return np.asarray(np.maximum(bending + twist, 1e-12))

    def outside(self, points: Array) -> Array:
        """How far each point is outside the ring. Past a square corner, it is the distance beyond the further side."""
        x, y = np.maximum(points - self.high, self.low - points).T
        from_corner = np.maximum(x, y)
        if self.radius:
            from_corner = np.where(np.minimum(x, y) > 0, np.hypot(x, y), from_corner)
        return np.asarray((from_corner - self.radius).round(9))

    def grown(self, distance: float, rounded: bool) -> Ring:
        if rounded or self.radius:
            return Ring(self.layout, self.columns, self.low, self.high, self.radius + distance)
        return Ring(self.layout, self.columns, self.low - distance, self.high + distance)

    @cached_property
    def bare_sides(self) -> tuple[Array, Array] | None:
        """By axis: whether no pile stands beyond its low side, and beyond its high side. None if piles surround it."""
        (least, most), reach = self.layout.pile_box, self.radius + GEOMETRY_TOLERANCE
        low, high = least >= self.low - reach, most <= self.high + reach
        return (low, high) if (low | high).any() else None

    def opened(self, face: Ring) -> Ring | None:
        """The ring run out to the edge on each side of the column that has no pile, if that makes it shorter."""
        if not face.bare_sides:
            return None
        near = (self.high - self.low + 2 * self.radius)[::-1]
        free_low = face.bare_sides[0] & (self.low - self.radius - self.layout.outline.low < near)
        free_high = face.bare_sides[1] & (self.layout.outline.high - self.high - self.radius < near)
        if not (free_low.any() or free_high.any()):
            return None
        ring = replace(self, low=self.low - _FAR * free_low, high=self.high + _FAR * free_high)
        return ring if 0 < ring.length < self.length - 0.001 else None

    @cached_property
    def reaches_if_off_centre(self) -> Array | None:
        """By side, low then high, and axis: how far its middle is from the edge. None unless one is twice another."""
        outline, middle = self.layout.outline, (self.low + self.high) / 2
        if outline.is_rectangle:
            reaches = np.array((middle - outline.low, outline.high - middle))
        else:
            reaches = outline.reaches(middle[None])[0].reshape(2, 2)[::-1]
        return reaches if (2 * reaches < reaches[::-1]).any() else None

    def opened_nearby(self, face: Ring) -> list[Ring]:
        """For a column well towards an edge or corner: the shorter rings that run out to it, past any piles."""
        layout = self.layout
        if (reaches := face.reaches_if_off_centre) is None:
            return []
        low, high = self.low - self.radius, self.high + self.radius
        near = (2 * reaches < reaches[::-1]) & (reaches - (high - low) / 2 < (high - low)[::-1])
        level = ((layout.piles > low) & (layout.piles < high))[:, ::-1]
        behind = np.array((layout.piles < face.low - face.radius, layout.piles > face.high + face.radius))
        propped, rings = (behind & level).any(axis=1), []
        for axes in {tuple(near.any(axis=0) & each) for each in _AXES_TO_OPEN}:
            if (free := near & np.array(axes)).any():
                ring = replace(
                    self,
                    low=self.low - _FAR * free[0],
                    high=self.high + _FAR * free[1],
                    propped=bool((free & propped).any()),
                )
                rings += [ring] * (0 < ring.length < self.length - 0.001)
        return sorted(rings, key=lambda ring: ring.length)

    @cached_property
    def sides(self) -> Array:
        """Of the rectangle around its columns."""
        if len(self.columns) == 1:
            return np.asarray(2 * self.layout.halves[self.columns[0]])
        centres, halves = (values[list(self.columns)] for values in (self.layout.centres, self.layout.halves))
        return np.asarray((centres + halves).max(axis=0) - (centres - halves).min(axis=0))

    @cached_property
    def load_centre(self) -> Array:
        centres = self.layout.centres
        return np.asarray(centres[list(self.columns)].mean(axis=0) if self.columns[1:] else centres[self.columns[0]])

    def overturning(self, cap: FactoredCap) -> Array:
        """By combination and axis: that of the ring's columns, about `load_centre`."""
        columns = list(self.columns)
        if self.propped:
            return np.zeros((len(cap.names), 2))
        if len(columns) == 1:
            return np.asarray(cap.overturning[columns[0]])
        arms = self.layout.centres[columns] - self.load_centre
        return np.asarray((cap.overturning[columns] + cap.axial[columns] * arms[:, None]).sum(axis=0))

    def site(self) -> Site:
        inside = np.flatnonzero(self.outside(self.layout.piles) < self.layout.pile.width / 2 - GEOMETRY_TOLERANCE)
        return Site(f"around {self.name}", self.segments.tolist(), inside.tolist())


def enclosed_shear(trace: Trace, cap: FactoredCap, rings: list[Ring], share: Formula, own_only: bool = False) -> None:
    """Find `V` across each ring. `share` gives the part `k` of a reaction that acts inside it.

    The shear across a wide ring may act against its own columns' load. With `own_only` that does not count: it runs
    to a neighbouring column, whose own rings check it.
    """
    layout = cap.layout
    outside = np.array([ring.outside(layout.piles) for ring in rings]).T
    loads = trace.bind(N, cap.axial[:, :, 0].T @ _columns_inside(layout, rings, outside))
    trace.bind(R, cap.reactions)
    trace.bind(x_o, cap.displaced(outside, np.where(loads < 0, -1, 1) if cap.has_uplift else 1))
    trace.typed(d_p, layout.pile.width)
    trace.apply(share)
    trace.tabulate("Pile", layout.labels, (R, x_o, k), trace[k])
    if layout.basis.tolerance:
        trace.remark("Each pile is moved by the position tolerance in the adverse direction.")
    trace.given(N, loads, "with the part of any other column that is inside" if len(layout.columns) > 1 else "")
    trace.given(q, cap.pressure)
    trace.given(A_i, np.array([ring.area for ring in rings]))
    if own_only and len(layout.columns) > 1:
        trace.given(N_own, own_loads(cap, rings))
        trace.apply(_OWN_SHEAR)
    else:
        trace.apply(_ENCLOSED)


def in_batches(cap: FactoredCap, perimeters: list[T]) -> list[list[T]]:
    """Few enough at a time to bound the memory, since the share of each pile may depend on the combination."""
    size = max(BATCH // (len(cap.names) * len(cap.layout.piles)), 1) * 4
    return [perimeters[start : start + size] for start in range(0, len(perimeters), size)]


def own_loads(cap: FactoredCap, rings: list[Ring]) -> Array:
    """By combination and ring: the load of the columns that it is drawn around."""
    return np.hstack([cap.axial[list(ring.columns)].sum(axis=0) for ring in rings])


def _columns_inside(layout: Layout, rings: list[Ring], piles_outside: Array) -> Array:
    """By column and ring: the share of its load. A ring's own columns count in full."""
    if len(layout.columns) == 1:
        return np.ones((1, len(rings)))
    parts = (layout.centres[:, None] + layout.halves[:, None] * _PARTS).reshape(-1, 2)
    outside = np.array([ring.outside(parts) for ring in rings]).reshape(len(rings), -1, len(_PARTS))
    shares = (0.5 - 3 * outside / layout.halves.min(axis=1, keepdims=True)).clip(0, 1).mean(axis=2).T
    # No shear passes between another column and a pile that it stands on, so it stays outside with that pile.
    gaps = np.maximum(np.abs(layout.centres[:, None] - layout.piles) - layout.halves[:, None], 0)
    half = layout.pile.width / 2
    stands_on = (2 - 2 * np.linalg.norm(gaps, axis=2) / half).clip(0, 1)
    pile_inside = (1 - (piles_outside + layout.basis.tolerance) / half).clip(0, 1)
    shares *= 1 - (stands_on.max(axis=1, keepdims=True) - stands_on @ pile_inside).clip(0)
    for index, ring in enumerate(rings):
        shares[list(ring.columns), index] = 1.0
    return shares


def _clipped(segments: Array, distances: Array) -> Array:
    """The parts of a chain of segments inside a convex outline, given the distance by edge and joint."""
    inside = distances - GEOMETRY_TOLERANCE
    inside = inside[inside.min(axis=1) < 0]
    start, end = inside[:, :-1], inside[:, 1:]
    crossing = start / np.where(start == end, 1.0, start - end)
    enters, leaves = start < 0, end < 0
    first = np.where(enters, crossing, 0.0).max(axis=0, initial=0)
    last = np.where(leaves & ~enters, crossing, 1.0).min(axis=0, initial=1)
    kept = (last > first) & ~(enters & leaves).any(axis=0)
    segments, along = segments[kept], np.array((first[kept], last[kept])).T
    return np.asarray(segments[:, :1] + along[:, :, None] * (segments[:, 1] - segments[:, 0])[:, None])


def column_faces(layout: Layout, merge_within: float = 0.0) -> list[Ring]:
    """The face of each column, then the rectangle around each cluster whose faces are closer than a distance."""
    low, high = layout.centres - layout.halves, layout.centres + layout.halves
    faces = [
        Ring(layout, (index,), column.centre, column.centre, min(column.size) / 2)
        if column.is_round
        else Ring(layout, (index,), low[index], high[index])
        for index, column in enumerate(layout.columns)
    ]
    if len(faces) > 1 and merge_within:
        close = (np.maximum(low[:, None] - high, low - high[:, None]) < merge_within).all(axis=2)
        pairs = {(int(i), int(j)) for i, j in zip(*np.nonzero(np.triu(close, 1)), strict=True)}
        for members in sorted(pairs | {cluster for cluster in clusters(close) if len(cluster) > 1}):
            faces.append(Ring(layout, members, low[list(members)].min(axis=0), high[list(members)].max(axis=0)))
    return faces


def clusters(linked: Array) -> set[tuple[int, ...]]:
    """The sets of things that are joined, directly or through others."""
    reach = reachable(linked)
    return {tuple(np.flatnonzero(reach[first]).tolist()) for first in set(reach.argmax(axis=1).tolist())}


def with_openings(faces: list[Ring], distance: float, rounded: bool) -> list[Ring]:
    """Every perimeter worth checking at a distance from the faces. One wholly outside the cap is left out."""
    rings = []
    for face in faces:
        ring = face.grown(distance, rounded)
        rings += [each for each in (ring, ring.opened(face), *ring.opened_nearby(face)) if each and each.length > 0.001]
    return rings
