"""Every bar of a cap."""

from collections.abc import Hashable, Sequence
from dataclasses import replace

import numpy as np
import shapely

from pilegui.calc.cap.concrete.link_legs import Legs
from pilegui.calc.cap.concrete.reinforcement import Reinforcement
from pilegui.calc.cap.geometry.layout import Layout
from pilegui.calc.cap.geometry.outline import AXES
from pilegui.calc.cap.result import CapResult
from pilegui.calc.detailing.cage import BarGroup, Batch, Detailed
from pilegui.calc.detailing.dowels import column_dowels, pile_dowels
from pilegui.calc.detailing.layers import Layers, layers_of
from pilegui.calc.detailing.links import single_legs
from pilegui.calc.detailing.mats import Cap, mat_bars, stretches_inside
from pilegui.calc.detailing.practice import Practice
from pilegui.calc.detailing.runs import UP, End, Line, bars_along, lap_length
from pilegui.calc.detailing.side_bars import side_loops

_PAST_THE_LEGS = 0.05


def as_drawn(cap: CapResult) -> Layout:
    """A surveyed cap is detailed with its piles where they were designed, unless the site has changed them."""
    placed = cap.layout.cap
    is_altered = placed.remedial or placed.lost or cap.layout.cap_type.bar_layout == "triangular"
    return cap.layout if is_altered else cap.design or cap.layout


def cap_bars(members: Sequence[CapResult], steel: Reinforcement, practice: Practice) -> Detailed:
    """The bars that all the caps of a mark have, which are all but the dowels of their columns."""
    layout = members[0].layout
    cap = Cap(members, layout.basis.code.cap_rules(layout), practice, layers_of(steel))
    groups, warnings = mat_bars(cap)
    if steel.side:
        groups += side_loops(cap, steel.side)
    for number, legs in enumerate(steel.legs, 1):
        if len(legs.points):
            groups += _links(
                cap, _clear_of_the_sides(legs, steel, cap.layers), f", zone {number}" * (len(steel.legs) > 1)
            )
    dowels = pile_dowels(members, as_drawn(members[0]), steel.tension_dowels, practice, cap.layers.ceiling)
    if cap.layers.ceiling < cap.layers.floor:
        warnings.append("The cap is too thin for its top and bottom bars to lie clear of one another.")
    return Detailed(groups + dowels.groups, warnings + dowels.warnings)


def dowels_of_columns(cap: CapResult, practice: Practice, floor: float) -> list[BarGroup]:
    """A group for each different set of dowels, with a batch for each column that has it."""
    dowels, alike = cap.steel.column_dowels if cap.steel else {}, dict[Hashable, list[BarGroup]]()
    for footprint in (each for each in cap.layout.columns if each.column.name in dowels):
        group = column_dowels(cap.layout, footprint, dowels[footprint.column.name], practice, floor)
        alike.setdefault(group.as_made, []).append(group)
    return [
        replace(first, use="Column dowels", bars=[*first.bars, *(each.bars[0] for each in others)]) if others else first
        for first, *others in alike.values()
    ]


def _clear_of_the_sides(legs: Legs, steel: Reinforcement, layers: Layers) -> Legs:
    """The legs, with the outermost moved inside the hooks and the side bars."""
    layout, side = steel.bottom[0].layout, steel.side.bars.size.diameter if steel.side else 0.0
    inset = layout.cover + layers.thickest_leg + side + legs.zone.size.diameter / 2
    return legs._replace(points=legs.points.clip(layout.outline.low + inset, layout.outline.high - inset))


def _links(cap: Cap, legs: Legs, which: str) -> list[BarGroup]:
    """The legs of one zone. They hook under the lowest bars, or under the next where the cover leaves no room."""
    layout, zone, layers = cap.members[0].layout, legs.zone, cap.layers
    size, designed = zone.size, layout.cap_type.links == "designed"
    lowest = max(layers.bottom[0].inset - size.diameter, min(layout.cover, layers.bottom[0].inset))
    # The hooks turn towards the middle of the cap, across the rows, so that they stay inside the cover.
    across = AXES[1 - legs.row_axis]
    ways = np.where((layout.outline.centroid - legs.points) @ across >= 0, 1, -1)[:, None] * across
    toes = legs.points + cap.practice.end_leg(size, is_link=True) * ways
    inside = layout.outline.polygon.buffer(-layout.cover, join_style="mitre")
    ways[~shapely.contains_xy(inside, *toes.T)] *= -1
    bars = single_legs(cap.practice, size, legs.points, (lowest, legs.top), ways)
    groups = [BarGroup("legs", f"Link legs{which}", size, [bars], designed, "", (zone.spacing_x, zone.spacing_y))]
    return groups if layers.top else groups + _carriers(cap, legs, bars, which)


def _carriers(cap: Cap, legs: Legs, bars: Batch, which: str) -> list[BarGroup]:
    """A cap with no top bars needs one along each row of legs, for their hooks to hang on."""
    layout, size, axis = cap.members[0].layout, legs.zone.size, legs.row_axis
    lap = lap_length(
        cap.practice, cap.rules, size, (legs.zone.spacing_y, legs.zone.spacing_x)[axis], layout.cover, True
    )
    inside_hooks = bars.paths[:, 2:4].mean(axis=1).round(6) - size.diameter * UP
    lines = []
    for index, row in enumerate(np.unique(inside_hooks[:, 1 - axis]).tolist()):
        stations, origin = inside_hooks[inside_hooks[:, 1 - axis] == row, axis], row * AXES[1 - axis]
        line = Line(np.append(origin, inside_hooks[0, 2]), np.append(AXES[axis], 0.0), UP)
        pieces = []
        for low, high in stretches_inside(layout.outline.polygon, layout.cover, 0.0, origin[None], AXES[axis])[0]:
            if len(held := stations[(stations >= low) & (stations <= high)]):
                start, end = max(held.min() - _PAST_THE_LEGS, low), min(held.max() + _PAST_THE_LEGS, high)
                ends = End(start, None, 0.02, start - low), End(end, None, 0.02, high - end)
                pieces += bars_along(cap.practice, size, line, ends[:: (-1) ** index], lap)
        lines += [pieces] * bool(pieces)
    found = [bar for line in lines for bar in line]
    laps = lap if any(bar.piece for bar in found) else None
    return [BarGroup("carriers", f"Link carriers{which}", size, found, True, "T1", None, lines, laps)] * bool(found)
