"""What ground beams and capping beams share: layers of bars, links and pile dowels."""

import math
from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from pilegui.calc.cap.concrete.reinforcement import Provided
from pilegui.calc.cap.result import CapResult
from pilegui.calc.detailing.cage import BarGroup, Detailed
from pilegui.calc.detailing.dowels import pile_dowels
from pilegui.calc.detailing.links import closed_links, single_legs
from pilegui.calc.detailing.practice import Practice
from pilegui.calc.detailing.runs import End, Line, bars_along
from pilegui.calc.formula.expression import Array
from pilegui.model.bars import Bars, BarSize

_ALONG = np.array((1.0, 0.0, 0.0))


class Web(NamedTuple):
    """The links at one section. `width` and `levels` are to their outside."""

    legs: Bars
    width: float
    levels: tuple[float, float]
    in_torsion: bool


def layer_of_bars(
    group: BarGroup,
    practice: Practice,
    places: Sequence[tuple[float, float]],
    first: End,
    last: End,
    lap: float,
    hook_way: Array,
    number: int | None = None,
) -> BarGroup:
    """The group with a bar through each place in the section. `number` is added to the name of its layer."""
    lines, may_stagger = [], first.hook == last.hook
    for index, (y, z) in enumerate(places):
        ends = (last, first) if index % 2 and may_stagger else (first, last)
        lines.append(bars_along(practice, group.size, Line(np.array((0.0, y, z)), _ALONG, hook_way), ends, lap))
    bars, layer = [bar for line in lines for bar in line], f"{group.layer}{number or ''}"
    return replace(group, bars=bars, lines=lines, layer=layer, lap=lap if len(lines[0]) > 1 else None)


def link_stations(start: float, end: float, spacing: float, size: BarSize) -> Array:
    """Evenly from one end to the other, no further apart than the spacing."""
    count, half = max(math.ceil((end - start) / spacing - 1e-9), 1) + 1, size.diameter / 2
    return np.linspace(start + half, end - half, count)


def links_along(
    practice: Practice, web: Web, stations: Array, spacing: float, designed: bool, hangers: Array
) -> list[BarGroup]:
    """A closed link at each station and at each hanger, with single legs inside it if it has more than two."""
    (legs, size), spacings = web.legs, (spacing, spacing)
    links, hung = (
        closed_links(practice, size, at, web.width, web.levels, web.in_torsion) for at in (stations, hangers)
    )
    groups = [BarGroup("links", "Closed links", size, [links], designed, spacing=spacings)]
    if len(hangers):
        groups.append(BarGroup("hangers", "Hanger links, at joints", size, [hung], True))
    if legs > 2:
        across = np.linspace(-1, 1, legs)[1:-1] * (web.width - size.diameter) / 2
        points = np.array([(x, y) for x in (*stations, *hangers) for y in across])
        ways = np.where(points[:, 1:] > 0, -1, 1) * np.array((0.0, 1.0))
        inner, use = single_legs(practice, size, points, web.levels, ways), f"Inner legs, {legs - 2} in each link"
        groups.append(BarGroup("legs", use, size, [inner], designed, spacing=spacings, in_each=legs - 2))
    return groups


def beam_pile_dowels(members: Sequence[CapResult], practice: Practice, ceiling: float) -> Detailed:
    beam = members[0]
    mark = next((each for each in beam.other_bars if each.part == "pile dowels"), None)
    for_tension = {beam.layout.pile.name: Provided(Bars(mark.in_each, mark.bars.size), mark.designed)} if mark else {}
    return pile_dowels(members, beam.layout, for_tension, practice, ceiling)
