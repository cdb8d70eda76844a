"""One load as arrows on its cap, on plan and in two elevations. Each arrow points the way that the load acts."""

import math
from contextlib import suppress
from typing import NamedTuple

import numpy as np

from pilegui.calc.cap.result import CapResult
from pilegui.calc.formula.check import NotComputedError
from pilegui.calc.formula.expression import Array
from pilegui.calc.loads.shapes import loaded_area, loaded_length
from pilegui.drawing.figure import Room
from pilegui.drawing.shapes import Circle, Line, Point, Shape, Text, arrow, box, centred, fitted, shortened
from pilegui.model.loads import COMPONENTS, Column, Load
from pilegui.units import kinds
from pilegui.units.show import with_unit

INKS = {"N": "text", "Hx": "accent", "Hy": "accent", "Mx": "section", "My": "section", "Mz": "section"}
_ELEVATIONS = (("Hx", "My", -1), ("Hy", "Mx", 1))
"""The force and the moment that each elevation shows, and 1 if a positive moment turns anticlockwise in it."""
_SQUARE = np.array([(-1.0, -1.0), (1.0, -1.0), (1.0, 1.0), (-1.0, 1.0)])
_WIDEST_PANEL = 17
"""In heights of text."""

Panel = tuple[float, float, float, float]
"""The left, top, right and bottom of one view's picture."""


class Support(NamedTuple):
    """A cap on plan, in the axes of the site and measured from the loaded column."""

    corners: Array = 1.2 * _SQUARE
    piles: Array = 0.75 * _SQUARE
    pile_width: float = 0.4


def support_of(column: Column, cap: CapResult | None) -> Support:
    """A column that has no cap yet is shown on four piles."""
    if not (cap and cap.outline):
        return Support()
    centre = next(cap.layout.on_site(each.centre) for each in cap.layout.columns if each.column.name == column.name)
    return Support(cap.site_corners - centre, cap.site_piles - centre, cap.layout.pile.width)


def resultant(column: Column, load: Load) -> dict[str, float]:
    """The six components by name. N includes any pressure and line load."""
    values = dict(zip(COMPONENTS, load.components, strict=True))
    # A shape that cannot be drawn is reported by the checks.
    with suppress(NotComputedError):
        values["N"] += load.q * loaded_area(column) if load.q else 0.0
        values["N"] += load.w * loaded_length(column) if load.w else 0.0
    return values


def load_arrows(title: str, values: dict[str, float] | None, support: Support, room: Room) -> list[Shape]:
    """With no values, the arrows show the positive senses."""
    text, senses = room.text, values or dict.fromkeys(COMPONENTS, 1.0)
    wide = min(room.width / 3, _WIDEST_PANEL * text)
    start, top, bottom = (room.width - 3 * wide) / 2, 1.5 * text, room.height - 2.4 * text
    panels = [(start + index * wide, top, start + (index + 1) * wide, bottom) for index in range(3)]

    def label(name: str, panel: Panel, y: float) -> Text:
        kind = kinds.MOMENT if name[0] == "M" else kinds.FORCE
        words = f"{name} {with_unit(values[name], kind, room.system)}".replace("-", "−") if values else f"+{name}"
        ink = INKS[name] if senses[name] else "faint"
        return centred((panel[0] + panel[2]) / 2, y, shortened(words, wide, room.measure, text), text, ink)

    shapes: list[Shape] = [Text((0, 0.85 * text), shortened(title, room.width, room.measure, text), text, "faint")]
    shapes += _plan(senses, support, panels[0], text)
    shapes += [centred(start + wide / 2, bottom + 0.7 * text, "Plan", text, "faint")]
    shapes += [label("Mz", panels[0], bottom + 1.9 * text)]
    for axis, (panel, (force, moment, _)) in enumerate(zip(panels[1:], _ELEVATIONS, strict=True)):
        shapes += _elevation(senses, support, axis, panel, text)
        shapes += [label("N", panel, top + 0.4 * text), label(force, panel, bottom + 0.7 * text)]
        shapes += [label(moment, panel, bottom + 1.9 * text)]
    return shapes


def _plan(senses: dict[str, float], support: Support, panel: Panel, text: float) -> list[Shape]:
    left, top, right, bottom = panel
    reach = min(bottom - top, right - left - 2 * text) / 2
    points = np.vstack((support.corners, (0, 0)))
    frame = (left + 2 * text, top + 0.2 * text, right - text, bottom - 0.2 * text)
    view = fitted(points.min(axis=0).tolist(), points.max(axis=0).tolist(), frame, text)
    (x, y), half = view(0, 0), 0.3 * text
    shapes: list[Shape] = [Line(view.all(support.corners), "faint", 0.6, "concrete", closed=True)]
    radius = support.pile_width / 2 * view.scale
    shapes += [Circle((px, py), radius, "column", 0.5, "paper") for px, py in view.all(support.piles)]
    shapes.append(box(x - half, y - half, x + half, y + half, "faint", "column"))
    origin = left + 0.4 * text, bottom
    shapes += [*_axis(origin, (1, 0), "x", text), *_axis(origin, (0, -1), "y", text)]
    for name, (dx, dy) in (("Hx", (1, 0)), ("Hy", (0, -1))):
        if senses[name]:
            length = math.copysign(0.85 * reach, senses[name])
            shapes += _bold([(x, y), (x + dx * length, y + dy * length)], INKS[name], text)
    return shapes + _turn((x, y), 0.45 * reach, 130, senses["Mz"], text)


def _elevation(senses: dict[str, float], support: Support, axis: int, panel: Panel, text: float) -> list[Shape]:
    """Seen with the site's x or y axis to the right, and z upward."""
    (left, top, right, bottom), (force, moment, anticlockwise) = panel, _ELEVATIONS[axis]
    low, high = min(support.corners[:, axis].min(), 0.0), max(support.corners[:, axis].max(), 0.0)
    scale = 0.58 * (right - left) / (high - low)
    x, height = (left + right - scale * (low + high)) / 2, bottom - top - text
    level, soffit = bottom - 0.4 * height, bottom - 0.17 * height
    half, reach = support.pile_width / 2 * scale, min(0.6 * height, 0.36 * (right - left))
    places = sorted(set((x + scale * support.piles[:, axis]).round().tolist()))
    shapes: list[Shape] = [box(at - half, soffit, at + half, bottom, "column", "paper", 0.5) for at in places]
    shapes.append(box(x + scale * low, level, x + scale * high, soffit, "faint", "concrete"))
    shapes += _axis((right - 1.9 * text, bottom - 0.3 * text), (1, 0), force[1], text)
    if senses["N"]:
        ends = [(x, level - reach), (x, level)]
        shapes += _bold(ends if senses["N"] > 0 else ends[::-1], INKS["N"], text)
    if senses[force]:
        sense, y = math.copysign(1, senses[force]), level - 0.3 * text
        shapes += _bold([(x + sense * 0.4 * text, y), (x + sense * 0.9 * reach, y)], INKS[force], text)
    return shapes + _turn((x, level - 0.15 * reach), 0.6 * reach, 65, anticlockwise * senses[moment], text)


def _turn(centre: Point, radius: float, half_sweep: float, sense: float, text: float) -> list[Shape]:
    """An arc over the top of the centre, which runs anticlockwise for a positive sense."""
    if not sense:
        return []
    angles = np.radians(90 + math.copysign(half_sweep, sense) * np.linspace(-1, 1, 25))
    points = [(centre[0] + radius * math.cos(angle), centre[1] - radius * math.sin(angle)) for angle in angles]
    return _bold(points, INKS["Mz"], text)


def _bold(points: list[Point], ink: str, text: float) -> list[Shape]:
    """An arrow along some points, with its tip at the last."""
    size, tip = 0.6 * text, points[-1]
    shaft = [each for each in points if math.dist(each, tip) > size] or points[:1]
    head = arrow(shaft[-1], tip, size, ink)[1]
    neck = np.add(tip, np.subtract(shaft[-1], tip) * 0.8 * size / math.dist(shaft[-1], tip)).tolist()
    return [Line([*shaft, neck], ink, 1.3), head]


def _axis(origin: Point, along: Point, name: str, text: float) -> list[Shape]:
    tip, end = ((origin[0] + along[0] * far * text, origin[1] + along[1] * far * text) for far in (1.0, 1.5))
    return [
        *arrow(origin, tip, 0.35 * text, "faint"),
        centred(end[0], end[1] - 0.1 * text, name, text, "faint", "symbol"),
    ]
