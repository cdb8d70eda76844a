"""Charts. Series differ in line and marker as well as colour, so that they read in black and white."""

import math
from collections.abc import Sequence
from itertools import count, product

import numpy as np
import shapely

from pilegui.calc.formula.expression import Array
from pilegui.calc.study import Axis, Chart, Series
from pilegui.drawing.shapes import Circle, Line, Measure, Point, Shape, Text, box, centred, shortened
from pilegui.units.kinds import System
from pilegui.units.show import trimmed

_STYLES = (("accent", 1.6), ("text", 0.9), ("steel", 1.3), ("pass", 0.7), ("section", 1.1), ("near", 2.0))


def ticks(low: float, high: float, most: float) -> list[float]:
    """Round values that cover a range."""
    high = high if high > low else low + 1
    rough = (high - low) / max(most, 1)
    power = 10 ** math.floor(math.log10(rough))
    step = next(factor * power for factor in (1, 2, 5, 10) if factor * power >= rough * (1 - 1e-9))
    return [step * index for index in range(math.floor(low / step + 1e-9), math.ceil(high / step - 1e-9) + 1)]


class _Scale:
    """From values to places along one side of the plot."""

    def __init__(self, axis: Axis, values: Array, system: System, ends: tuple[float, float], most: float) -> None:
        self._axis, self._unit, self._ends = axis, axis.kind.scale(system), ends
        unit = axis.kind.unit(system)
        self.title = f"{axis.label}, {unit}" if unit else axis.label
        shown = self._shown(values)
        shown = shown[np.isfinite(shown)]
        low, high = (float(shown.min()), float(shown.max())) if shown.size else (0.0, 1.0)
        if axis.categories:
            self.marks = dict(enumerate(axis.categories))
            self._range = (-0.6, len(axis.categories) - 0.4)
            return
        if axis.logarithmic:
            marks: Sequence[float] = range(math.floor(low), max(math.ceil(high), math.floor(low) + 1) + 1)
        else:
            slight = 1e-3 * max(abs(low), abs(high))  # noise must not cost a whole division
            marks = ticks(low if low < -slight else 0, high if high > slight else 0, most)
        labels = (trimmed(10**mark if axis.logarithmic else round(mark, 12), 6).replace("-", "−") for mark in marks)
        self.marks, self._range = dict(zip(marks, labels, strict=True)), (marks[0], marks[-1])  # type: ignore[arg-type]

    def __call__(self, values: object) -> Array:
        return self.place(self._shown(values))

    def place(self, shown: object) -> Array:
        (low, high), (start, end) = self._range, self._ends
        return np.asarray(start + (np.asarray(shown) - low) / (high - low) * (end - start))

    def _shown(self, values: object) -> Array:
        shown = np.asarray(values, dtype=float) / self._unit
        return np.asarray(np.log10(np.where(shown > 0, shown, np.nan))) if self._axis.logarithmic else shown


def chart(figure: Chart, system: System, width: float, height: float, text: float, measure: Measure) -> list[Shape]:
    named = [series for series in figure.series if series.name]
    key, key_height = _key(named, width, height, text, measure) if len(named) > 1 else ([], 0.0)
    left, right, top, bottom = 4.8 * text, width - 1.4 * text, 0.8 * text, height - 3 * text - key_height
    xs, ys = (
        np.concatenate(
            [np.ravel(series[1 + axis]) for series in figure.series] + [[mark[axis] for mark in figure.marks]]
        )
        for axis in (0, 1)
    )
    across = _Scale(figure.x, xs, system, (left, right), (right - left) / (5 * text))
    up = _Scale(
        figure.y, ys, system, (top, bottom) if figure.y.downward else (bottom, top), (bottom - top) / (3 * text)
    )

    shapes: list[Shape] = []
    for mark, label in across.marks.items():
        x = float(across.place(mark))
        shapes += [Line([(x, top), (x, bottom)], "rule" if mark else "faint", 0.4)] * (not figure.x.categories)
        room = (right - left) / len(across.marks) if figure.x.categories else width
        shapes.append(centred(x, bottom + 0.9 * text, shortened(label, room, measure, 0.9 * text), 0.9 * text))
    for mark, label in up.marks.items():
        y = float(up.place(mark))
        shapes.append(Line([(left, y), (right, y)], "rule" if mark else "faint", 0.4))
        shapes.append(Text((left - 0.4 * text, y + 0.33 * text), label, 0.9 * text, align=1))
    shapes.append(box(left, top, right, bottom, "faint", None, 0.5))
    shapes.append(centred((left + right) / 2, bottom + 2.2 * text, across.title, text, "faint"))
    shapes.append(Text((0.9 * text, (top + bottom) / 2), up.title, text, "faint", 0.5, upright=True))

    curves = []
    for series in figure.series:
        points = np.column_stack((np.ravel(across(series.x)), np.ravel(up(series.y))))
        points = points[np.isfinite(points).all(axis=1)]
        if series.style == "bars":
            half, base = 0.3 * (right - left) / max(len(points), 3), float(up.place(0))
            shapes += [box(x - half, y, x + half, base, "accent", "accent fill") for x, y in points.tolist()]
        else:
            shapes += _series(series, named, points.tolist(), text)
            curves += [shapely.LineString(points)] if series.style != "points" and len(points) > 1 else []
    taken: list[shapely.Polygon] = []
    for each in figure.marks:
        x, y = float(across(each.x)), float(up(each.y))
        if not math.isfinite(x + y):
            continue
        length = measure(each.text, "regular", text)
        level, to_left = _clear_corner((x, y), length, text, curves, taken, (left, top, right, bottom))
        taken.append(_label_box(x, level, to_left, length, text))
        if abs(level - y) > 1.3 * text:
            shapes.append(Line([(x, y), (x + (-0.5 if to_left else 0.5) * text, level - 0.3 * text)], "faint", 0.3))
        shapes.append(Circle((x, y), 0.3 * text, "paper", 0.6, "text"))
        shapes.append(Text((x + (-0.6 if to_left else 0.6) * text, level), each.text, 0.92 * text, align=to_left))
    return shapes + key


def _label_box(x: float, level: float, to_left: bool, length: float, text: float) -> shapely.Polygon:
    start = x - 0.6 * text - length if to_left else x + 0.6 * text
    return shapely.box(start, level - 0.8 * text, start + length, level + 0.1 * text)


def _clear_corner(
    at: Point,
    length: float,
    text: float,
    curves: Sequence[shapely.LineString],
    taken: Sequence[shapely.Polygon],
    plot: tuple[float, float, float, float],
) -> tuple[float, bool]:
    """The baseline of a mark's label, and whether it lies to the left.

    It is the nearest place that is clear of the labels already `taken`: in the plot, and crossed by the least curve.
    """
    (x, y), inside = at, shapely.box(*plot)

    def fault(corner: tuple[float, bool]) -> tuple[float, float]:
        label = _label_box(x, *corner, length, text)
        return round(label.difference(inside).area), round(sum(label.intersection(each).length for each in curves))

    def is_clear(corner: tuple[float, bool]) -> bool:
        return not shapely.intersects(_label_box(x, *corner, length, text), taken).any()

    for step in count():
        levels = (max(y - (0.4 + 1.15 * step) * text, plot[1] + text), y + (1.2 + 1.15 * step) * text)
        if clear := [each for each in product(levels, (False, True)) if not taken or is_clear(each)]:
            break
    return min(clear, key=fault)


def _series(series: Series, named: Sequence[Series], points: Sequence[Sequence[float]], text: float) -> list[Shape]:
    index = next((index for index, other in enumerate(named) if other is series), None)
    ink, width = ("faint", 0.6) if index is None else _STYLES[index % len(_STYLES)]
    shapes: list[Shape] = []
    if series.style != "points" and len(points) > 1:
        shapes.append(Line(points, ink, width, dashed=series.style == "dashed"))
    if "points" in series.style:
        distinct = dict.fromkeys((round(x, 1), round(y, 1)) for x, y in points)
        shapes += [Circle(point, 0.2 * text, ink, 0.7, "paper" if (index or 0) % 2 else ink) for point in distinct]
    return shapes


def _key(
    named: Sequence[Series], width: float, height: float, text: float, measure: Measure
) -> tuple[list[Shape], float]:
    places, x, row = [], text, 0
    for series in named:
        size = measure(series.name, "regular", 0.92 * text) + 3.4 * text
        x, row = (text, row + 1) if x + size > width and x > text else (x, row)
        places.append((x, row))
        x += size
    shapes: list[Shape] = []
    for series, (x, line) in zip(named, places, strict=True):
        y = height - 1.3 * text * (row - line + 0.5)
        shapes += _series(series, named, [(x, y), (x + 1.8 * text, y)], text)
        shapes.append(Text((x + 2.3 * text, y + 0.33 * text), series.name, 0.92 * text))
    return shapes, 1.3 * text * (row + 1)
