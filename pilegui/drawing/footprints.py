"""Columns, walls and spread loads on plan."""

from collections.abc import Callable, Sequence

import numpy as np

from pilegui.calc.cap.geometry.layout import Footprint
from pilegui.calc.formula.expression import Array
from pilegui.drawing.shapes import Line, Shape, View


def footprint_shapes(
    footprint: Footprint, view: View, width: float, placed: Callable[[Array], Array] = np.asarray
) -> list[Shape]:
    """A column or walls filled, or a spread load as a dashed line. `placed` moves points from the cap's axes."""
    if not footprint.has_a_shape:
        return []
    loops = [view.all(placed(loop)) for loop in footprint.loops]
    if footprint.role == "spread":
        return [Line(loop, "text", 1.3 * width, closed=True, dashed=True) for loop in loops]
    return filled(loops, "text", width)


def filled(loops: Sequence[Sequence[Sequence[float]]], ink: str, width: float) -> list[Shape]:
    """The concrete of a column, or of walls and the holes between them."""
    if len(loops) == 1:
        return [Line(loops[0], ink, width, "column", closed=True)]
    # One path runs out to each loop and back, so that a fill leaves the holes open and shows what lies under them.
    path = [point for loop in loops for point in (*loop, loop[0], loops[0][0])]
    return [Line(path, None, 0, "column", closed=True), *(Line(loop, ink, width, closed=True) for loop in loops)]
