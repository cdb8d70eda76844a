"""A cap seen from the side, with its bars."""

from collections.abc import Sequence
from itertools import product
from typing import TYPE_CHECKING

import numpy as np
import shapely

from pilegui.calc.cap.concrete.reinforcement import Mat, Reinforcement
from pilegui.calc.cap.concrete.schedule import hook_leg
from pilegui.calc.cap.geometry.layout import Footprint
from pilegui.calc.cap.result import CapResult
from pilegui.drawing.dimensions import chain
from pilegui.drawing.links import links_in_section, zone_text
from pilegui.drawing.plan import pile_types
from pilegui.drawing.shapes import Circle, Line, Measure, Shape, Text, View, box, fitted, shortened
from pilegui.units.kinds import System

if TYPE_CHECKING:
    from pilegui.calc.detailing.cage import BarGroup


def section(
    cap: CapResult,
    axis: int,
    system: System,
    width: float,
    height: float,
    text: float,
    measure: Measure,
    names_bars: bool = True,
    cage: Sequence["BarGroup"] = (),
) -> list[Shape]:
    """The section runs along the axis. Every pile and column is projected onto it.

    A capping beam has no mats, so its bars are those of the `cage`.
    """
    if not cap.outline:
        return []
    layout, depth = cap.layout, cap.layout.cap_type.thickness
    low, high, stub = float(cap.outline.low[axis]), float(cap.outline.high[axis]), 0.32 * depth
    view = fitted(
        (low, -stub), (high, depth + stub), (2.6 * text, 0.5 * text, width - 2.6 * text, height - 4.6 * text), text
    )
    shapes: list[Shape] = [box(*view(low, depth), *view(high, 0), "text", "concrete", 1.1)]
    seen = np.column_stack(
        ([-pile.width / 2 for pile in pile_types(cap)], layout.piles[:, axis], layout.leans[:, axis])
    )
    for half, place, lean in np.unique(seen.round(3), axis=0).tolist():
        levels = ((half, -stub), (half, layout.embedment), (-half, layout.embedment), (-half, -stub))
        shapes.append(
            Line(view.all([(place + side - lean * level, level) for side, level in levels]), "text", 0.7, "paper")
        )
    for footprint in layout.columns:
        for left, right in _spans(footprint, axis):
            is_spread = footprint.role == "spread"
            member = _stub(view, left, right, depth + stub, depth, None if is_spread else "column")
            shapes.append(member._replace(dashed=is_spread))
    shapes += chain(view, 1, (0, depth), view(low, 0)[0] - 1.1 * text, system)
    shapes += chain(view, 0, (low, high, *layout.piles[:, axis].tolist()), view(0, -stub)[1] + 1.6 * text, system)
    shapes += [shape for group in cage for shape in _across_a_beam(group, view, -stub)]
    caption = "Cross-section" if cage else f"Section along {'xy'[axis]}"
    if cap.steel:
        shapes += _bars(cap, cap.steel, view, axis, (low + layout.cover, high - layout.cover))
        effective = (depth - cap.steel.bottom[axis].depth, depth)
        shapes += chain(view, 1, effective, view(high, 0)[0] + 1.9 * text, system, "d ")
    if cap.steel and names_bars:
        along = [f"{mat.bars} {'top' if mat.top else 'bottom'}" for mat in cap.steel.mats if mat.axis == axis]
        along += ["extra bars as on plan"] * any(zone.axis == axis for zone in cap.steel.zones)
        caption += f": {', '.join(along)}" + (f"; {cap.steel.side.bars} side" if cap.steel.side else "")
        caption += "".join(f"; {text}" for text in dict.fromkeys(zone_text(zone, system) for zone in cap.steel.links))
    caption = shortened(caption, width, measure, text)
    return [*shapes, Text((width / 2, view(0, -stub)[1] + 3.6 * text), caption, text, "faint", 0.5)]


def _across_a_beam(group: "BarGroup", view: View, cut: float) -> list[Shape]:
    """A dot for each bar that runs along the beam, and the shape of each link or dowel down to the `cut`."""
    paths = [path for batch in group.bars for path in batch.paths.round(4)]
    if group.lines:
        places = {tuple(path[abs(np.diff(path[:, 0])).argmax(), 1:].tolist()) for path in paths}
        radius = max(group.size.diameter * view.scale / 2, 0.8)
        return [Circle(view(*place), radius, None, fill="steel") for place in sorted(places)]
    seen = np.unique([path[:, 1:] for path in paths if len(path) == len(paths[0])], axis=0)
    return [Line(view.all(np.maximum(path, (-np.inf, cut))), "steel", 0.7) for path in seen]


def _spans(footprint: Footprint, axis: int) -> list[tuple[float, float]]:
    """Where a footprint starts and ends along an axis. Walls are cut through their centroid, where that meets any."""
    if not footprint.has_a_shape:
        return []
    across = footprint.boundary[:, axis]
    if footprint.role == "wall":
        line = shapely.LineString(footprint.centre + np.array(((-1e3,), (1e3,))) * np.eye(2)[axis])
        parts = shapely.get_parts(line.intersection(footprint.region))
        if cut := [(part.bounds[axis], part.bounds[axis + 2]) for part in parts if part.length]:
            return cut
    return [(float(across.min()), float(across.max()))]


def _stub(view: View, left: float, right: float, cut: float, end: float, fill: str | None) -> Line:
    """A member that is broken off at `cut`."""
    return Line(view.all([(left, cut), (left, end), (right, end), (right, cut)]), "text", 0.7, fill)


def _level(mat: Mat) -> float:
    return mat.depth if mat.top else mat.layout.cap_type.thickness - mat.depth


def _bars(cap: CapResult, steel: Reinforcement, view: View, axis: int, ends: tuple[float, float]) -> list[Shape]:
    layout, (left, right) = cap.layout, ends
    shapes: list[Shape] = []
    floor, ceiling = _level(steel.bottom[axis]), layout.cap_type.thickness - layout.cover
    for mat in steel.mats:
        level, inward = _level(mat), -1 if mat.top else 1
        radius = max(mat.bars.size.diameter * view.scale / 2, 0.8)
        if mat.axis == axis:
            tip = level + inward * hook_leg(mat)
            shapes.append(Line(view.all([(left, tip), (left, level), (right, level), (right, tip)]), "steel", 1.3))
        elif not mat.triangular:
            # A typed effective depth gives both layers one level.
            level += inward * mat.bars.size.diameter * (abs(level - floor) < 1e-6)
            shapes += [Circle(view(place, level), radius, None, fill="steel") for place in mat.positions.tolist()]
    for legs in steel.legs:
        shapes += links_in_section(legs, view, axis, with_carriers=not steel.top)
    if steel.side:
        for level in np.linspace(floor, ceiling, steel.side.bars.number + 1)[1:].tolist():
            shapes += [Circle(view(place, level), 1.2, None, fill="steel") for place in ends]
    for footprint in layout.columns:
        if dowels := steel.column_dowels.get(footprint.column.name):
            foot, top, low = 12 * dowels.bars.size.diameter, 1.3 * layout.cap_type.thickness, floor + 0.06
            for (start, end), side in product(_spans(footprint, axis), (-1, 1)):
                place = (start + end) / 2 + side * 0.38 * (end - start)
                toe = min(max(place + side * foot, left), right)
                shapes.append(Line(view.all([(place, top), (place, low), (toe, low)]), "steel", 0.7))
    if steel.pile_dowels:
        for centre in np.unique(layout.piles[:, axis].round(3)).tolist():
            for side in (-1, 1):
                place, bottom = centre + side * 0.3 * layout.pile.width, -0.3 * layout.cap_type.thickness
                hook = place - side * 0.25 * layout.pile.width
                shapes.append(Line(view.all([(place, bottom), (place, ceiling), (hook, ceiling)]), "steel", 0.7))
    return shapes
