"""The centre line of a beam on the site plan, and the caps that it runs into."""

import math
from collections.abc import Iterable, Iterator, Mapping
from itertools import pairwise
from typing import NamedTuple

import numpy as np
import shapely

from pilegui.calc.building.frames.seats import Seat
from pilegui.calc.cap.geometry.layout import turning
from pilegui.calc.formula.check import NotComputedError, Point
from pilegui.calc.formula.expression import Array
from pilegui.calc.frozen import frozen
from pilegui.calc.lazy import cached_property
from pilegui.model.beam_edits import nearest_pair
from pilegui.model.beams import LONGEST, SHORTEST, Beam

_LEAST_BEARING = 0.1


@frozen
class Axis:
    """A station is a distance along the axis from its start."""

    beam: Beam
    start: Point
    end: Point

    @cached_property
    def length(self) -> float:
        return math.dist(self.start, self.end)

    @cached_property
    def along(self) -> Point:
        (x0, y0), (x1, y1) = self.start, self.end
        return ((x1 - x0) / self.length, (y1 - y0) / self.length) if self.length else (1.0, 0.0)

    @property
    def bearing(self) -> float:
        """In degrees, anticlockwise from the site's x axis."""
        return math.degrees(math.atan2(self.along[1], self.along[0]))

    @cached_property
    def line(self) -> shapely.Geometry:
        return shapely.linestrings((self.start, self.end))

    def at(self, station: float) -> Point:
        return self.start[0] + station * self.along[0], self.start[1] + station * self.along[1]

    def points(self, stations: Array) -> Array:
        return np.asarray(self.start + stations[..., None] * self.along)

    def station_of(self, point: Point) -> float:
        return (point[0] - self.start[0]) * self.along[0] + (point[1] - self.start[1]) * self.along[1]

    def left_of(self, point: Point) -> float:
        return (point[1] - self.start[1]) * self.along[0] - (point[0] - self.start[0]) * self.along[1]


class Crossing(NamedTuple):
    """The stations at which a beam's line meets a cap's two edges. One lies off the beam if it ends in that cap."""

    seat: Seat
    enter: float
    leave: float
    first_node: float
    last_node: float
    """Between its two nodes the beam is part of the rigid cap."""


@frozen
class Path:
    axis: Axis
    seats: tuple[Seat, ...]
    """Every cap that the beam names or meets."""
    crossings: tuple[Crossing, ...] = ()
    """In order along the beam."""
    fault: NotComputedError | None = None

    def cap_at(self, station: float) -> Crossing | None:
        return next((each for each in self.crossings if each.enter - 1e-6 <= station <= each.leave + 1e-6), None)


def axis_of(beam: Beam, seats: Mapping[str, Seat]) -> Axis:
    starts, ends = (_anchors(seats[end]) if isinstance(end, str) else [end] for end in (beam.start, beam.end))
    return Axis(beam, *nearest_pair(starts, ends))


def _anchors(seat: Seat) -> list[Point]:
    layout = seat.layout
    x, y = layout.origin.tolist()
    return [(each.column.x, each.column.y) for each in layout.columns] or [(x, y)]


def path_of(axis: Axis, seats: tuple[Seat, ...]) -> Path:
    """The beam's way through these caps, which are those that it names or that its line touches."""
    try:
        crossings = tuple(sorted(_crossings(axis, seats), key=lambda each: each.enter))
        _require_room(axis, crossings)
    except NotComputedError as error:
        return Path(axis, seats, fault=error)
    return Path(axis, tuple(each.seat for each in crossings), crossings)


def _crossings(axis: Axis, seats: Iterable[Seat]) -> Iterator[Crossing]:
    beam = axis.beam
    if not SHORTEST <= axis.length <= LONGEST:
        raise NotComputedError(f"Beam “{beam.name}” must be from 0.1 m to 900 m long.")
    for seat in seats:
        layout = seat.layout
        along = np.array(axis.along) @ turning(-(layout.cap.rotation or 0.0))
        start, normal = layout.in_own_axes(np.array(axis.start)), along[::-1] * (1, -1)
        chords = (np.reshape(layout.outline.chords(normal, float(start @ normal)), (-1, 2, 2)) - start) @ along
        chords = chords[(chords.max(axis=1) > -1e-6) & (chords.min(axis=1) < axis.length + 1e-6)]
        enter, leave = (float(chords.min()), float(chords.max())) if len(chords) else (0.0, 0.0)
        end = 0.0 if seat.name == beam.start else axis.length
        if seat.name in beam.caps and not (leave - enter > 0.01 and enter - 1e-6 <= end <= leave + 1e-6):
            raise NotComputedError(f"Beam “{beam.name}” ends at a column that is not on cap “{seat.name}”.")
        if leave - enter > 0.01:
            # The beam bends as far as the centre of the piles, but no further into the cap than its own depth.
            margin = min(_LEAST_BEARING, (leave - enter) / 2)
            centre = min(max(axis.station_of(seat.centre), enter + margin), leave - margin)
            yield Crossing(seat, enter, leave, min(centre, enter + beam.depth), max(centre, leave - beam.depth))


def _require_room(axis: Axis, crossings: tuple[Crossing, ...]) -> None:
    name = axis.beam.name
    for first, second in pairwise(crossings):
        if second.enter < first.leave - 1e-6:
            raise NotComputedError(f"Beam “{name}” joins caps that overlap: {first.seat.name} and {second.seat.name}.")
    if len(crossings) == 1 and crossings[0].enter <= 1e-6 and crossings[0].leave >= axis.length - 1e-6:
        raise NotComputedError(f"Beam “{name}” lies wholly inside cap “{crossings[0].seat.name}”.")
