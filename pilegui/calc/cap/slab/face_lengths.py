"""Lengths along the faces of walls, spread loads and columns, and the plate's shear at a distance from them."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import field, replace
from typing import Any, NamedTuple

import numpy as np
import shapely

from pilegui.calc.cap.concrete.wall_joints import extreme_loads
from pilegui.calc.cap.geometry.layout import Footprint
from pilegui.calc.cap.geometry.outline import HEADINGS, across
from pilegui.calc.cap.slab.fields import Fields, normal_moment, normal_shear
from pilegui.calc.formula.check import Site
from pilegui.calc.formula.expression import Array
from pilegui.calc.frozen import frozen
from pilegui.calc.lazy import cached_property

_HALF_LENGTH = 1.5
"""Shear is averaged over this many effective depths of face each side of a point, or over a third of a short loop."""
_CLEAR_OF_CORNERS = 2.0
CORNER = np.radians(59)
"""A length of face that turns outward by more than this is a corner or the end of a wall."""
_ARC_STEP = np.radians(10)


class Samples(NamedTuple):
    """Points on a face. Each stands for a length of it, or for an angle of the arc that rounds a corner."""

    points: Array
    normals: Array
    lengths: Array
    turns: Array


class AtDistance(NamedTuple):
    """The sections at one distance from some lengths of face."""

    shear: Array
    """Indexed by row and section. It is positive where it runs down from the face to piles further out."""
    length: Array
    """What lies on the cap."""
    turn: float
    """The greatest angle through which that part of any of the sections turns outward."""
    low: Array
    high: Array
    """The corners of the rectangle around each section and its face."""


@frozen
class FaceLengths:
    fields: Fields
    footprint: Footprint
    samples: Samples
    members: Array
    """The part of each sample that each length holds, indexed by length and sample."""
    region: Any = None
    """A perimeter leaves out the samples that come nearer to this than its own distance."""
    _found: dict[float, AtDistance] = field(default_factory=dict)

    def _weights(self, distance: float) -> tuple[Array, Array]:
        """The samples moved out by a distance, and the length of section that each stands for."""
        points, normals, lengths, turns = self.samples
        moved, pieces = points + distance * normals, lengths + turns * distance
        # A piece leaves the cap by degrees, so that a small move of the wall makes no step in a perimeter's length.
        inside = self.fields.cap.layout.outline.edge_distances(moved).min(axis=1)
        on_the_cap = np.minimum(pieces, 4 * inside).clip(0)
        if self.region is not None:
            on_the_cap *= self._clear_of_walls(distance)
        return moved, self.members * on_the_cap

    def _clear_of_walls(self, distance: float) -> Array:
        moved = self.samples.points + distance * self.samples.normals
        return np.asarray(shapely.distance(self.region, shapely.points(moved)) > 0.95 * distance)

    def is_clear(self, distance: float) -> Array:
        """Whether at least half of each perimeter at a distance is no nearer than that to any other wall."""
        lengths = self.samples.lengths + self.samples.turns * distance
        return np.asarray(2 * self.members @ (lengths * self._clear_of_walls(distance)) >= self.members @ lengths)

    def at(self, distance: float) -> AtDistance:
        if distance not in self._found:
            moved, weights = self._weights(distance)
            by_sample = normal_shear(self.fields.at(self.fields.sampling(moved)), self.samples.normals)
            held = (self.members > 0)[:, :, None]
            low = np.where(held, np.minimum(moved, self.samples.points), np.inf).min(axis=1)
            high = np.where(held, np.maximum(moved, self.samples.points), -np.inf).max(axis=1)
            shear = (weights @ by_sample @ self.fields.factors).T
            turn = float(((weights > 0) @ self.samples.turns).max())
            self._found[distance] = AtDistance(shear, weights.sum(axis=1), turn, low, high)
        return self._found[distance]

    def at_the_face(self) -> tuple[Array, Array]:
        """The shear at each face itself, indexed by row and section, and the length of face with the cap beside it.

        What the mesh loses of the footprint's whole shear, which statics gives, is spread evenly along its faces.
        """
        cap, footprint = self.fields.cap, self.footprint
        shear, length = self._from_the_plate()
        every_face = replace(self, members=np.ones((1, len(self.samples.points))), _found={})
        whole_shear, whole_length = every_face._from_the_plate()
        load = cap.column_loads[cap.layout.columns.index(footprint), :, :1] + cap.pressure * footprint.area
        by_statics = load - cap.pile_loads @ (1 - self._piles_beyond(0.0))[:, None]
        lost = np.where((by_statics - whole_shear) * by_statics > 0, by_statics - whole_shear, 0)
        return shear + lost * length / np.maximum(whole_length, 1e-9), length

    def _from_the_plate(self) -> tuple[Array, Array]:
        """The plate gives the shear a little way out from a face, so the reactions inside that are added."""
        cap, between = self.fields.cap, self._piles_beyond(0.0) - self._piles_beyond(self.nearest)
        closest = np.linalg.norm(cap.layout.piles[:, None] - self.samples.points, axis=2).argmin(axis=1)
        shear = self.at(self.nearest).shear + (cap.pile_loads * between) @ self.members[:, closest].T
        return shear, (self.members * (self._weights(self.nearest)[1] > 0)) @ self.samples.lengths

    def _piles_beyond(self, distance: float) -> Array:
        """The part of each pile that is more than a distance outside the footprint."""
        layout, region = self.fields.cap.layout, self.footprint.region
        outside = shapely.distance(region.boundary, piles := shapely.points(layout.piles))
        outside *= np.where(shapely.contains(region, piles), -1, 1)
        return np.asarray((0.5 + (outside - distance) / layout.pile.width).clip(0, 1))

    def sags(self, distance: float) -> Array:
        """Whether the bottom is in tension across each section, indexed by row and section."""
        moved, weights = self._weights(distance)
        moments = normal_moment(self.fields.at(self.fields.sampling(moved)), self.samples.normals)
        return np.asarray((weights @ moments @ self.fields.factors).T >= 0)

    @cached_property
    def hanging(self) -> Array:
        """The shear at each face that runs up to it, in the rows where some of the footprint pulls on the cap."""
        cap = self.fields.cap
        least = extreme_loads(self.footprint, cap.column_loads[cap.layout.columns.index(self.footprint)])[0]
        return np.asarray(np.maximum(-self.at(self.nearest).shear, 0) * (least < 0)[:, None])

    @property
    def nearest(self) -> float:
        """The least distance from a face at which the mesh tells the shear from the load that causes it."""
        return 0.75 * self.fields.spacing

    @cached_property
    def middles(self) -> Array:
        weights = self.members * self.samples.lengths
        return np.asarray(weights @ self.samples.points / weights.sum(axis=1, keepdims=True))

    @cached_property
    def normals(self) -> Array:
        sums = self.members * self.samples.lengths @ self.samples.normals
        return np.asarray(sums / np.maximum(np.hypot(*sums.T), 1e-9)[:, None])

    def site(self, distance: float, index: int) -> Site:
        moved, weights = self._weights(distance)
        held = (weights[index] > 0).nonzero()[0]
        runs = np.split(held, (np.diff(held) > 1).nonzero()[0] + 1)
        return Site(f"beside {self.footprint.column.name}", [moved[run].tolist() for run in runs if len(run) > 1])


class Edges(NamedTuple):
    """The lengths of face around one footprint. Any of them may be None."""

    straight: FaceLengths | None
    corners: FaceLengths | None
    whole: FaceLengths | None


def edges_of(fields: Fields, footprint: Footprint, depth: float) -> Edges:
    """The straight lengths and the corners of each loop of a wall or a spread load, and its outer loops whole."""
    parts = [_around(loop, min(fields.spacing / 1.5, depth / 4)) for loop in footprint.loops]
    samples = Samples(*map(np.concatenate, zip(*parts, strict=True)))
    straight, corners, whole, first = [], [], [], 0
    for loop, part in zip(footprint.loops, parts, strict=True):
        around, places = part.lengths.sum(), part.lengths.cumsum() - part.lengths / 2
        middles = _from_each_corner(loop, min(depth / 3, around / 16))
        apart = abs((places - middles[:, None] + around / 2) % around - around / 2)
        members = np.zeros((len(middles), len(samples.points)))
        members[:, first : first + len(places)] = (
            0.5 + (min(_HALF_LENGTH * depth, around / 6) - apart) / np.maximum(part.lengths, 1e-9)
        ).clip(0, 1)
        is_corner = members @ samples.turns >= CORNER
        is_straight = (apart < _CLEAR_OF_CORNERS * depth) @ part.turns < CORNER
        # A gentle curve is neither, and counts as straight unless it leads into a corner.
        is_straight |= ~((apart < depth) @ (members[is_corner, first : first + len(places)].any(axis=0)))
        straight.append(members[is_straight])
        corners.append(members[is_corner])
        if shapely.LinearRing(loop).is_ccw:
            whole.append(np.asarray(members.any(axis=0, keepdims=True), dtype=float))
        first += len(places)

    def lengths(rows: Sequence[Array], region: Any) -> FaceLengths | None:
        members = np.concatenate(rows)
        return FaceLengths(fields, footprint, samples, members, region) if len(members) else None

    return Edges(lengths(straight, None), lengths(corners, footprint.region), lengths(whole, footprint.region))


def _from_each_corner(loop: Array, spacing: float) -> Array:
    """Distances along a loop, evenly from corner to corner, so that it does not matter at which corner it starts."""
    sides = np.hypot(*(np.roll(loop, -1, axis=0) - loop).T)
    counts = np.ceil(sides / spacing - 1e-6).astype(int)
    runs = zip(sides.cumsum() - sides, sides, counts, strict=True)
    return np.concatenate([start + np.linspace(0, side, count, endpoint=False) for start, side, count in runs])


def _around(loop: Array, spacing: float) -> Samples:
    """The samples around a loop that has its region on its left."""
    runs = np.roll(loop, -1, axis=0) - loop
    sides = np.hypot(*runs.T)
    bearings = np.arctan2(-runs[:, 0], runs[:, 1])
    turns = (bearings - np.roll(bearings, 1) + np.pi) % (2 * np.pi) - np.pi
    rows = []
    for corner, run, side, bearing, turn in zip(loop, runs, sides, bearings, turns, strict=True):
        arcs, pieces = int(np.ceil(max(turn, 0) / _ARC_STEP - 1e-6)), int(np.ceil(side / spacing))
        rows += [(*corner, bearing - turn * (arcs - 0.5 - step) / arcs, 0.0, turn / arcs) for step in range(arcs)]
        rows += [(*(corner + run * (step + 0.5) / pieces), bearing, side / pieces, 0.0) for step in range(pieces)]
    x, y, angles, lengths, arc_turns = np.array(rows).T
    return Samples(np.column_stack((x, y)), np.column_stack((np.cos(angles), np.sin(angles))), lengths, arc_turns)


def panels_of(fields: Fields, footprint: Footprint, depth: float) -> FaceLengths | None:
    """A line along each face of a column, which runs half way to the columns and walls either side of it.

    There is none where nothing stands to either side, since that line would be a whole cut.
    """
    layout, rows = fields.cap.layout, []
    others = [each for each in layout.columns if each is not footprint and each.role != "spread"]
    arms = np.array([shapely.shortest_line(shapely.Point(footprint.centre), each.region).coords[1] for each in others])
    arms = arms.reshape(-1, 2) - footprint.centre
    to_edges, faces = layout.outline.reaches(footprint.centre[None])[0], footprint.reach(HEADINGS)
    for index, normal in enumerate(HEADINGS):
        sideways, sides = across(normal), np.array(((index - 1) % 4, (index + 1) % 4))
        aside = np.outer((-1, 1), arms @ sideways)
        # A neighbour that is more ahead than aside bounds the line further and further out, so that there is no step.
        bounds = np.maximum(aside, abs(arms @ normal) ** 3 / np.maximum(aside, 1e-9) ** 2) / 2
        to_others = np.where(aside > 0, bounds, np.inf).min(axis=1, initial=np.inf)
        reaches = np.minimum(np.maximum(to_others, faces[sides] + 3 * depth), to_edges[sides])
        if (reaches < to_edges[sides]).any():
            count = int(np.ceil(1.5 * reaches.sum() / fields.spacing))
            places = (np.arange(count) + 0.5) * reaches.sum() / count - reaches[0]
            points = footprint.centre + faces[index] * normal + places[:, None] * sideways
            rows.append(
                Samples(points, np.tile(normal, (count, 1)), np.full(count, reaches.sum() / count), np.zeros(count))
            )
    if not rows:
        return None
    members = np.eye(len(rows)).repeat([len(row.points) for row in rows], axis=1)
    return FaceLengths(fields, footprint, Samples(*map(np.concatenate, zip(*rows, strict=True))), members)
