"""Dimension lines."""

from collections.abc import Iterable
from itertools import groupby, pairwise

from pilegui.drawing.shapes import Line, Point, Shape, Text, View
from pilegui.units.kinds import System
from pilegui.units.show import dimension


def chain(
    view: View, axis: int, stations: Iterable[float], level: float, system: System, prefix: str = ""
) -> list[Shape]:
    """Between stations along an axis, drawn at a level on the page.

    In a chain, equal gaps that are too short for their figures share one, and a lone short gap goes without.
    """
    stops = sorted({round(float(station), 4) for station in stations})
    size = 0.92 * view.text

    def at(along: float, across: float) -> Point:
        return (across, along) if axis else (along, across)

    def fits(label: str, first: float, last: float) -> bool:
        narrow = sum(map(label.count, "'-\" "))
        return abs(last - first) > size * (0.58 * len(label) - 0.25 * narrow + 0.35)

    places, tick = [view(stop, stop)[axis] for stop in stops], 0.28 * size
    shapes: list[Shape] = [Line([at(places[0], level), at(places[-1], level)], "faint", 0.4)]
    for place in places:
        shapes.append(Line([at(place, level - 2 * tick), at(place, level + 2 * tick)], "faint", 0.4))
        shapes.append(Line([at(place - tick, level + tick), at(place + tick, level - tick)], "faint", 0.9))
    gaps = zip(
        (prefix + dimension(end - start, system) for start, end in pairwise(stops)), pairwise(places), strict=True
    )
    for figure, run in groupby(gaps, lambda gap: gap[0]):
        spans, label = [span for _, span in run], figure
        if not fits(figure, *spans[0]) and len(spans) > 1:
            spans, label = [(spans[0][0], spans[-1][1])], f"{len(spans)} × {figure}"
        for first, last in spans:
            if len(stops) == 2 or fits(label, first, last):
                # A figure that runs past a tick is lifted clear of it.
                lift = 0.35 if label == figure and fits(label, first, last) else 0.7
                shapes.append(
                    Text(at((first + last) / 2, level - lift * size), label, size, "text", 0.5, upright=bool(axis))
                )
    return shapes
