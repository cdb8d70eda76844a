"""What on the site plan a beam's end can be joined to."""

from __future__ import annotations

import math
from collections.abc import Iterator
from typing import TYPE_CHECKING, NamedTuple

import shapely

from pilegui.calc.analysis.results import Results
from pilegui.drawing.shapes import Point
from pilegui.model.beam_edits import anchors
from pilegui.model.project import by_name

if TYPE_CHECKING:
    from pilegui.calc.building.frames.beam_result import BeamResult


class Snap(NamedTuple):
    at: Point
    cap: str | None = None
    """The cap that the end names, and so follows when it is moved."""
    text: str = ""

    @property
    def end(self) -> str | Point:
        return self.cap or self.at


def snap_for(results: Results, at: Point, on_grid: Point, reach: float, apart_from: str | None = None) -> Snap:
    """A cap under the mouse, or else a beam's pile or end, or else its centre line, or else the point `on_grid`."""
    project, point = results.project, shapely.Point(at)
    for cap in results.caps.values():
        left, bottom, right, top = cap.site_box
        is_near = left - reach <= at[0] <= right + reach and bottom - reach <= at[1] <= top + reach
        if is_near and (not cap.outline or shapely.dwithin(shapely.Polygon(cap.site_corners), point, reach)):
            columns = anchors(cap.layout.cap, by_name(project.columns))
            return Snap(min(columns, key=lambda each: math.dist(each, at)), cap.name, f"Cap {cap.name}")
    near = [beam for beam in beams_at(results, at, reach) if beam.name != apart_from]
    points = [
        snap for beam in near for snap in _points_of(beam) if math.dist(snap.at, at) <= reach + beam.beam.width / 2
    ]
    if points:
        return min(points, key=lambda snap: math.dist(snap.at, at))
    if near:
        axis = near[0].run.axis
        return Snap(axis.at(min(max(axis.station_of(on_grid), 0.0), axis.length)), None, f"On beam {near[0].name}")
    return Snap(on_grid)


def beams_at(results: Results, at: Point, reach: float) -> list[BeamResult]:
    """The beams that come within reach of a point, with the nearest centre line first."""
    found = []
    for beam in results.beams.values():
        axis, half = beam.run.axis, beam.beam.width / 2 + reach
        if (aside := abs(axis.left_of(at))) <= half and -half <= axis.station_of(at) <= axis.length + half:
            found.append((aside, beam))
    return [beam for _, beam in sorted(found, key=lambda each: each[0])]


def _points_of(beam: BeamResult) -> Iterator[Snap]:
    for label, (x, y) in zip(beam.layout.labels, beam.site_piles.tolist(), strict=True):
        yield Snap((x, y), None, f"Pile {beam.name}-{label}")
    for end in (beam.run.axis.start, beam.run.axis.end):
        yield Snap(end, None, f"End of beam {beam.name}")
