"""The arrangements of piles that an engineer would try under a core, a tank or a raft."""

import itertools
import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Literal, NamedTuple

import numpy as np
import shapely

from pilegui.calc.cap.geometry.layout import Footprint, turning
from pilegui.calc.design.rounding import box_within, nearest
from pilegui.calc.formula.expression import Array
from pilegui.calc.lazy import cached_property
from pilegui.model.module import Module, rounded_up
from pilegui.model.patterns import STANDARD_COUNTS, standard_pattern, widened_to

Family = Literal["aligned", "even", "staggered", "standard", "rings", "groups"]

_SPREADS = (1.0, 1.15, 1.3, 1.5, 1.75, 2.0, 2.5, 3.0, 4.0)
"""The spacings that are tried, as multiples of the least."""
_MOST_CORNERS_IN_LINE = 60
"""Walls with more corners than this are curved, and rows of piles cannot follow them."""


class Arrangement(NamedTuple):
    family: Family
    sites: Array
    angle: float = 0.0
    """Of its rows, from the cap's x axis."""

    @property
    def may_be_thinned(self) -> bool:
        return self.family in ("aligned", "even", "staggered")


@dataclass(frozen=True, eq=False)
class Lattices:
    """The arrangements for some loads, with their rows at one angle to the cap's axes."""

    footprints: Sequence[Footprint]
    loads: Array
    """On each footprint."""
    load_centre: Array
    angle: float
    closest: float
    module: Module
    fewest: int
    room: Array | None = None
    """The corners of the area in which piles may stand, under an outline that is to be kept."""

    @property
    def step(self) -> float:
        """Spacings are whole numbers of this."""
        return self.module.pile_step

    def arrangements(self) -> Iterator[Arrangement]:
        """Each is on the module in the axes of its own rows."""
        families: dict[Family, Iterator[Array]] = {
            "aligned": self._aligned(),
            "even": self._even(),
            "staggered": self._staggered(),
            "standard": self._standard(),
            "rings": self._rings(),
        }
        for family, layouts in families.items():
            for sites in layouts:
                if len(sites) >= self.fewest:
                    yield Arrangement(family, nearest(sites, self.module.size) @ turning(self.angle), self.angle)

    @cached_property
    def _spacing(self) -> float:
        return self._rounded_up(self.closest + self._slant_allowance * bool(self.angle))

    @property
    def _slant_allowance(self) -> float:
        """The most by which two piles that are not in a row along an axis may close in when they are rounded."""
        return math.sqrt(2) * self.module.size

    @cached_property
    def _anchors(self) -> tuple[Array, Array]:
        """The points that rows of piles should pass through, and the load that each stands for."""
        points = [_anchors_of(each) @ turning(-self.angle) for each in self.footprints]
        points = [each if len(each) <= _MOST_CORNERS_IN_LINE else _box_of(each) for each in points]
        loads = [np.full(len(each), load / len(each)) for each, load in zip(points, self.loads, strict=True)]
        places = nearest(np.concatenate(points), self.module.size)
        if self.room is not None:
            places = places.clip(*box_within(self.room @ turning(-self.angle), self.module.size))
        return places, np.concatenate(loads)

    @cached_property
    def _span(self) -> Array:
        return np.asarray(np.ptp(self._anchors[0], axis=0))

    @cached_property
    def _centres(self) -> list[Array]:
        """The middle of what the cap carries, and the centre of the load if that is elsewhere."""
        middle = nearest(_box_of(self._anchors[0]).mean(axis=0), self.module.size)
        shift = ((self.load_centre @ turning(-self.angle) - middle) / self.step).round() * self.step
        return [middle, middle + shift] if abs(shift).max() > 1.5 * self.step else [middle]

    @cached_property
    def _most_rows_beyond(self) -> int:
        """How far a lattice may grow: far enough for twice the piles, and for the lever that overturning needs."""
        beyond = (math.sqrt(2 * self.fewest) - float(self._span.min()) / self._spacing) / 2
        return max(math.ceil(beyond), 0) + 3

    def _aligned(self) -> Iterator[Array]:
        """Rows under the walls and columns, or astride them, with the bays between divided evenly."""
        beyond = range(self._most_rows_beyond)
        for spread in (1.0, 1.3, 1.75, 2.5, 4.0):
            pitch = self._rounded_up(self._spacing * spread)
            for astride in itertools.product((False, True), repeat=2):
                rows = [self._divided(self._lines_through_loads(axis, astride[axis]), pitch) for axis in (0, 1)]
                for more_x, more_y in itertools.product(beyond, beyond):
                    if abs(more_x - more_y) <= 2:
                        yield _grid(_extended(rows[0], more_x, pitch), _extended(rows[1], more_y, pitch))

    def _lines_through_loads(self, axis: int, astride: bool) -> Array:
        """Where loads are too close to have a row each, the heavier one has it, and then the outer one."""
        places, loads = self._anchors[0][:, axis], self._anchors[1]
        middle, spacing = self._centres[0][axis], self._spacing
        if astride:
            places, loads = np.concatenate((places - spacing / 2, places + spacing / 2)), np.tile(loads, 2)
        offsets = np.where(abs(places - middle) < spacing / 2 - 1e-6, 0.0, places - middle).round(6)
        offsets, owners = np.unique(offsets, return_inverse=True)
        shares, lines = (np.bincount(owners, loads) / max(loads.sum(), 1e-9)).round(2), list[float]()
        for offset in offsets[np.lexsort((-abs(offsets), -shares))]:
            if all(abs(offset - line) > spacing - 1e-5 for line in lines):
                lines.append(offset)
        return np.asarray(middle + np.sort(lines))

    def _divided(self, lines: Array, least: float) -> Array:
        """The lines, with as many more between each two as fit at no less than a spacing."""
        found = [lines]
        for low, high in itertools.pairwise(lines):
            if (bays := math.floor((high - low) / least + 1e-6)) > 1:
                pitch = math.floor((high - low) / bays / self.step + 1e-6) * self.step
                found.append((low + high) / 2 + _evenly(bays - 1, pitch))
        return np.sort(np.concatenate(found))

    def _even(self) -> Iterator[Array]:
        """Square grids, and grids that are stretched to end under the outer loads."""
        for centre, spread in itertools.product(self._centres, _SPREADS):
            pitch = self._rounded_up(self._spacing * spread)
            for across, up in self._counts(np.full(2, pitch)):
                yield centre + _grid(_evenly(across, pitch), _evenly(up, pitch))
            bays = np.maximum(np.floor(self._span / pitch + 1e-6), 1).astype(int)
            pitches = np.maximum((self._span / bays / self.step).round() * self.step, self._spacing)
            yield centre + _grid(*map(_evenly, bays + 1, pitches))

    def _staggered(self) -> Iterator[Array]:
        """Triangular lattices, which hold most piles in least area."""
        pitch = self._spacing
        between = math.ceil(pitch * math.sqrt(0.75) / (self.step / 2)) * self.step / 2
        for centre, order in itertools.product(self._centres, ([0, 1], [1, 0])):
            for counts in self._counts(np.array((pitch, between))[order]):
                along, rows = np.array(counts)[order]
                for parity in (0, 1) if rows % 2 else ():
                    lines = enumerate(_evenly(rows, between))
                    sites = [(x, y) for row, y in lines for x in _evenly(along - (row + parity) % 2, pitch)]
                    yield centre + np.array(sites)[:, order]

    def _counts(self, pitches: Array) -> Iterator[tuple[int, int]]:
        """The numbers of rows each way, from those that just reach under the loads."""
        across, up = np.maximum(np.ceil(self._span / pitches + 0.25), 2).astype(int).tolist()
        most = max(3 * self.fewest, (across + 4) * (up + 4))
        for more_x, more_y in itertools.product(range(2 * self._most_rows_beyond), repeat=2):
            counts = across + more_x, up + more_y
            if math.prod(counts) <= most and min(abs(more_x - more_y), abs(counts[0] - counts[1])) <= 2:
                yield counts

    def _standard(self) -> Iterator[Array]:
        """The patterns of ordinary caps, stretched where they would not reach under the loads."""
        counts = [count for count in STANDARD_COUNTS if self.fewest <= count <= 1.5 * self.fewest + 2]
        for count, centre, spread in itertools.product(counts, self._centres, (1.0, 1.25, 1.5, 2.0, 3.0)):
            pattern = np.array(standard_pattern(count, self._rounded_up(self._spacing * spread)))
            for sites in (pattern, pattern[:, ::-1]):
                stretched = sites * np.maximum(self._span / np.ptp(sites, axis=0), 1)
                yield centre + np.array(widened_to(stretched.tolist(), self.module.size))

    def _rings(self) -> Iterator[Array]:
        """Circles of piles under a round load, with or without a pile at the centre."""
        largest = max(self.footprints, key=lambda each: float(np.ptp(each.boundary)))
        if self.angle or not largest.is_round or largest.role == "column":
            return
        radius = min(largest.size) / 2 - largest.column.wall_thickness / 2 * (largest.column.shape == "ring")
        spacing = self.closest + self._slant_allowance
        centre = nearest(largest.centre, self.module.size)
        for halves in (-1, -0.5, *range(2 * self._most_rows_beyond)):
            outer = round((radius + halves * spacing / 2) / self.step) * self.step
            for radii in self._radii(outer, self._rounded_up(spacing)):
                gap = radii[0] - radii[1] if len(radii) > 1 else spacing
                for pitch in spacing * 1.1 ** np.arange(15):
                    is_even = pitch < 2 * gap or len(radii) < 3
                    if is_even and (radii < pitch * math.sqrt(0.5)).sum() < 2:
                        yield centre + np.concatenate([_ring(each, pitch) for each in radii])

    def _radii(self, outer: float, spacing: float) -> Iterator[Array]:
        """Rings that lie close to the outer one, and rings that fill the circle evenly."""
        for count in range(1, 4):
            if outer - (count - 1) * spacing >= spacing * math.sqrt(0.5):
                yield outer - spacing * np.arange(count)
        for halves in range(2, math.floor(2 * outer / spacing + 1e-6) + 1):
            gap = math.floor(2 * outer / halves / self.step + 1e-6) * self.step
            radii = outer - gap * np.arange((halves + 1) // 2)
            yield radii if halves % 2 else np.append(radii, 0.0)

    def _rounded_up(self, length: float) -> float:
        return rounded_up(length, self.step)


def groups_under(centres: Array, counts: Array, spacing: float, module: Module) -> list[Array]:
    """A standard pattern under each column, with its long side along the raft's nearest edge."""
    low, high = _box_of(centres)
    groups = []
    for centre, count in zip(centres, counts.tolist(), strict=True):
        pattern = np.array(standard_pattern(count, rounded_up(spacing, module.pile_step), module.size))
        arm = centre - (low + high) / 2
        outward = int((abs(arm) - (high - low) / 2 + (0, 1e-6)).argmax())
        if int(np.ptp(pattern, axis=0).argmin()) != outward:
            pattern = pattern[:, ::-1]
        groups.append(nearest(centre, module.size) + pattern * np.where(arm > 1e-6, -1, 1))
    return groups


def least_gap(sites: Array) -> float:
    places = sites @ (1, 1j)
    return float(abs(places[:, None] - places)[np.triu_indices(len(sites), 1)].min(initial=np.inf))


def _anchors_of(footprint: Footprint) -> Array:
    """A column's centre, the ends of the walls' centre lines, or the corners of a spread load."""
    if footprint.role == "column":
        return footprint.centre[None]
    region = footprint.region
    if footprint.role == "wall":
        centre_lines = region.buffer(-0.499 * footprint.column.wall_thickness, join_style="mitre")
        region = region if centre_lines.is_empty else centre_lines
    return np.asarray(shapely.get_coordinates(region))


def _box_of(points: Array) -> Array:
    return np.array((points.min(axis=0), points.max(axis=0)))


def _evenly(count: int, pitch: float) -> Array:
    return (np.arange(count) - (count - 1) / 2) * pitch


def _extended(lines: Array, more: int, pitch: float) -> Array:
    beyond = pitch * np.arange(1, more + 1)
    return np.concatenate((lines[0] - beyond[::-1], lines, lines[-1] + beyond))


def _grid(xs: Array, ys: Array) -> Array:
    return np.column_stack((np.tile(xs, len(ys)), ys.repeat(len(xs))))


def _ring(radius: float, pitch: float) -> Array:
    """Piles on a circle at no less than a pitch, symmetric about both axes. A circle too small for four has one."""
    if radius < pitch * math.sqrt(0.5):
        return np.zeros((1, 2))
    count = math.floor(math.pi / math.asin(pitch / 2 / radius) + 1e-6)
    count -= count % (4 if count > 16 else 2)
    angles = (np.arange(count) + 0.5 * (count == 4)) * math.tau / count
    return radius * np.column_stack((np.cos(angles), np.sin(angles)))
