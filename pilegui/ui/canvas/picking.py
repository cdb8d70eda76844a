"""What lies under the mouse on a plan."""

import math

import numpy as np
import shapely

from pilegui.calc.analysis.results import Results
from pilegui.calc.cap.result import CapResult
from pilegui.drawing.shapes import Point
from pilegui.model.inputs import Input, input_of
from pilegui.ui.site.beam_snaps import beams_at

_MARKER, _EDGE, _STUB = 8, 3, 32
"""In pixels: the reach of a symbol, the allowance round an outline, and the length of beam on a cap's own plan."""


def column_at(cap: CapResult, at: Point, pixel: float, least: float = 0.0) -> str | None:
    """The column at a point in the cap's axes. One that is drawn less than `least` pixels wide is passed over.

    A spread load is caught only at its edge, since it may cover the whole cap.
    """
    point = shapely.Point(at)
    for each in cap.layout.columns:
        if each.has_a_shape and max(each.size) >= least * pixel:
            shape = each.region.boundary if each.role == "spread" else each.region
            if shapely.dwithin(shape, point, _EDGE * pixel * (each.role != "column")):
                return each.column.name
    return None


def pile_at(cap: CapResult, at: Point, pixel: float, least: float = 0.0) -> int | None:
    """The index in the cap's type of the pile at a point in the cap's axes."""
    layout = cap.layout
    if not len(layout.piles) or layout.pile.width < least * pixel:
        return None
    distances = np.hypot(*(layout.piles - at).T)
    index = int(distances.argmin())
    number = layout.numbers[index] if layout.numbers else index
    is_drawn = number < len((cap.design or layout).piles)
    return number if is_drawn and distances[index] <= 0.55 * layout.pile.width else None


def stub_at(results: Results, cap: CapResult, at: Point, pixel: float) -> str | None:
    """The beam whose end is shown beside a cap, at a point in the cap's axes."""
    if not (cap.outline and 0 < cap.outline.polygon.distance(shapely.Point(at)) < _STUB * pixel):
        return None
    x, y = cap.layout.on_site(np.array([at]))[0].tolist()
    return next((beam.name for beam in beams_at(results, (x, y), 0.0)), None)


def marker_at(results: Results, at: Point, pixel: float) -> Input | None:
    """The borehole, or the column without a cap, at a point on the site plan. These lie over everything else."""
    project = results.project
    for profile in project.soil_profiles:
        if profile.x is not None and profile.y is not None and math.dist((profile.x, profile.y), at) < _MARKER * pixel:
            return input_of(profile)
    carried = {name for cap in project.caps for name in cap.columns}
    for column in (each for each in project.columns if each.name not in carried):
        if math.dist((column.x, column.y), at) < max(_MARKER * pixel, 0.6 * max(column.size or (0.0,))):
            return input_of(column)
    return None


def beam_or_wall_at(results: Results, at: Point, pixel: float) -> Input | None:
    if beams := beams_at(results, at, _EDGE * pixel):
        return Input("beams", beams[0].name)
    point = shapely.Point(at)
    for wall in results.project.walls:
        if shapely.dwithin(shapely.LineString((wall.start, wall.end)), point, wall.width / 2 + _EDGE * pixel):
            return input_of(wall)
    return None
