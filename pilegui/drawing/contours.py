"""Filled contours over a cap's plan, with their key."""

import math
from collections.abc import Sequence

import numpy as np
import shapely

from pilegui.calc.cap.geometry.layout import Layout
from pilegui.calc.cap.slab.design import Contour, Contours
from pilegui.calc.formula.expression import Array
from pilegui.drawing.figure import Room, draw
from pilegui.drawing.palette import BANDS
from pilegui.drawing.shapes import Circle, Line, Point, Shape, Text, View, box, centred, fitted
from pilegui.units.kinds import System
from pilegui.units.show import in_display_unit

_KEY_STEP, _KEY_HEIGHT = 3.2, 3.0
"""In heights of text."""


def levels_of(parts: Sequence[Contour], system: System) -> Array:
    """Round values in the display unit that span the parts, no more than `BANDS` steps apart."""
    scale = parts[0].kind.scale(system)
    low, high = (pick(float(pick(part.values())) for part in parts) / scale for pick in (min, max))
    power = 10 ** math.floor(math.log10(max(high - low, 1e-3 * abs(high), 1e-6) / BANDS))
    for step in (power * times for times in (1, 2, 2.5, 5, 10, 20)):
        first, last = math.floor(low / step), math.floor(high / step) + 1
        if last - first <= BANDS:
            break
    return np.asarray(np.arange(first, last + 1) * step * scale)


def bands(part: Contour, levels: Array, view: View) -> list[Shape]:
    """The filled bands, largest first so that each shows through the holes of those around it."""
    from contourpy import contour_generator

    mesh, found = part.mesh, []
    x, y = (mesh.outline.low[axis] + mesh.sides[axis] * np.arange(mesh.counts[axis] + 1) for axis in (0, 1))
    values = np.ma.masked_array(part.values()[mesh.numbers], mesh.numbers < 0).T
    generator = contour_generator(x, y, values, fill_type="OuterOffset")
    for index in range(len(levels) - 1):
        lower = levels[index] if index else -1e30
        for points, offsets in zip(*generator.filled(lower, levels[index + 1]), strict=True):
            inside = shapely.make_valid(shapely.Polygon(points[: offsets[1]])).intersection(mesh.outline.polygon)
            found += [(each, index) for each in shapely.get_parts(inside) if isinstance(each, shapely.Polygon)]
    rings = (
        (shapely.get_coordinates(polygon.exterior.simplify(0.1 / view.scale)), index)
        for polygon, index in sorted(found, key=lambda each: -each[0].area)
        if not polygon.is_empty
    )
    shapes = [Line(view.all(ring), "rule", 0.25, f"band {index}", closed=True) for ring, index in rings]
    return [*shapes, Line(view.all(mesh.outline.points), "text", 1.0, closed=True)]


def key(part: Contour, levels: Array, middle: Point, text: float, system: System) -> list[Shape]:
    """The scale of a contour, as a row of bands about a point, with the values under it."""
    step, shapes = _KEY_STEP * text, list[Shape]()
    left, y = middle[0] - step * (len(levels) - 1) / 2 - 2 * text, middle[1]
    for index, level in enumerate(levels.tolist()):
        x, label = left + index * step, in_display_unit(level, part.kind, system).replace("-", "−")
        if index + 1 < len(levels):
            shapes.append(box(x, y - 0.9 * text, x + step, y, "faint", f"band {index}", 0.3))
        shapes.append(centred(x, y + 0.75 * text, label, 0.9 * text))
    return [*shapes, Text((x + 0.6 * text, y - 0.1 * text), part.kind.unit(system), 0.95 * text, "faint")]


def zone_outlines(part: Contour, view: View) -> list[Shape]:
    corners = ((*view(*zone.low), *view(*zone.high)) for zone in part.zones)
    return [box(*each, "steel", None, 0.9)._replace(dashed=True) for each in corners]


def _what_stands_on(layout: Layout, view: View) -> list[Shape]:
    radius = layout.pile.width / 2 * view.scale
    shapes: list[Shape] = [Circle((x, y), radius, "faint", 0.35) for x, y in view.all(layout.piles)]
    for each in layout.columns:
        shapes += [Line(view.all(loop), "text", 0.6, closed=True, dashed=each.role == "spread") for loop in each.loops]
    return shapes


@draw.register
def _contours(figure: Contours, room: Room) -> list[Shape]:
    outline, text, count = figure.layout.outline, room.text, len(figure.parts)
    levels, height = levels_of(figure.parts, room.system), room.height - _KEY_HEIGHT * text

    def view_of(index: int, across: int) -> View:
        wide, high = room.width / across, height / math.ceil(count / across)
        left, top = index % across * wide, index // across * high
        panel = (left + text, top + 0.5 * text, left + wide - text, top + high - 2.2 * text)
        return fitted(outline.low.tolist(), outline.high.tolist(), panel, text)

    across = max((each for each in (1, 2, 4) if each <= count), key=lambda each: view_of(0, each).scale)
    shapes: list[Shape] = []
    for index, part in enumerate(figure.parts):
        view = view_of(index, across)
        shapes += bands(part, levels, view) + _what_stands_on(figure.layout, view) + zone_outlines(part, view)
        x, y = view((outline.low[0] + outline.high[0]) / 2, outline.low[1])
        peak = in_display_unit(float(part.values().max()), part.kind, room.system)
        shapes.append(
            centred(x, y + text, f"{part.name.rpartition(', ')[2].capitalize()}: up to {peak}", text, "faint")
        )
    return shapes + key(figure.parts[0], levels, (room.width / 2, height + 1.3 * text), text, room.system)
