"""A cap on plan, in its own axes: its piles and their loads, or its bars."""

import math
from collections.abc import Collection, Sequence

import numpy as np

from pilegui.calc.cap.concrete.extra_bars import Zone
from pilegui.calc.cap.concrete.schedule import bar_lines
from pilegui.calc.cap.geometry.layout import Layout
from pilegui.calc.cap.piles.axial_checks import pile_usage
from pilegui.calc.cap.piles.pile_group import PileGroup
from pilegui.calc.cap.result import CapResult
from pilegui.calc.formula.check import ROUND_OFF, Check, Status
from pilegui.calc.formula.expression import Array
from pilegui.drawing.dimensions import chain
from pilegui.drawing.footprints import footprint_shapes
from pilegui.drawing.links import links_on_plan
from pilegui.drawing.palette import status_ink
from pilegui.drawing.shapes import Circle, Line, Point, Shape, Text, View, arrow, box, centred, fitted
from pilegui.drawing.surroundings import beam_stubs, stub_room
from pilegui.model.piles import PileType
from pilegui.units import kinds
from pilegui.units.kinds import System
from pilegui.units.show import in_display_unit

_MOST_DIMENSIONED = 6
"""The most columns that are dimensioned. More would crowd the plan."""
_LEAST_LABELLED = 0.45
"""The radius of the smallest pile that is labelled, in text sizes."""
_OCTAGON = np.array([(math.cos(a), math.sin(a)) for a in (np.arange(8) + 0.5) * math.pi / 4]) / math.cos(math.pi / 8)


def extent(cap: CapResult) -> tuple[list[float], list[float]]:
    """The corners of the rectangle that holds everything on the plan."""
    layout, half = cap.layout, cap.layout.pile.width / 2
    points = [layout.piles - half, layout.piles + half, layout.centres - half, layout.centres + half]
    if layout.is_raked:
        points.append(_rake_tips(cap))
    points += [each.boundary for each in layout.columns if each.role != "column" and each.has_a_shape]
    if cap.outline:
        points.append(cap.outline.points)
    else:
        middle = layout.centres.mean(axis=0) if layout.columns else np.zeros(2)
        points.append(middle + np.array([[-8], [8]]) * half)
    stacked = np.vstack(points)
    return stacked.min(axis=0).tolist(), stacked.max(axis=0).tolist()


def pile_types(cap: CapResult) -> list[PileType]:
    """By pile."""
    return [cap.piles[name].pile for name in cap.layout.type_names]


def _rake_tips(cap: CapResult) -> Array:
    leans, widths = cap.layout.leans, np.array([pile.width for pile in pile_types(cap)])
    return np.asarray(cap.layout.piles + leans * (1.4 * widths / np.maximum(np.hypot(*leans.T), 1e-9))[:, None])


def _rakes(cap: CapResult, view: View) -> list[Shape]:
    """An arrow towards each raked pile's toe."""
    shapes: list[Shape] = []
    for head, tip, (dx, dy) in zip(cap.layout.piles, _rake_tips(cap), cap.layout.leans, strict=True):
        if rake := math.hypot(dx, dy):
            shapes += arrow(view(*head), view(*tip), 0.7 * view.text)
            x, y = view(*(head + 0.75 * (tip - head)))
            side = (1.4 * dy / rake, 0.9 * dx / rake)
            shapes.append(
                centred(x + side[0] * view.text, y + side[1] * view.text, f"1:{1 / rake:.3g}", 0.8 * view.text)
            )
    return shapes


def plan_margins(cap: CapResult, text: float, with_stubs: bool = True) -> list[float]:
    """The room that dimensions and beams need at the left, bottom, right and top."""
    off_centre = _off_centre(cap)
    own = (5, 5, 3 if 1 in off_centre else 1, 3 if 0 in off_centre else 1)
    return [text * (room + stub * with_stubs) for room, stub in zip(own, stub_room(cap), strict=True)]


def plan_view(cap: CapResult, width: float, height: float, text: float, with_stubs: bool = True) -> View:
    left, bottom, right, top = plan_margins(cap, text, with_stubs)
    return fitted(*extent(cap), (left, top, width - right, height - bottom), text)


def pile_loads(cap: CapResult, check: Check | None) -> tuple[list[float], str]:
    """The reactions to show, and what they are: those of the check's combination, or each pile's worst in service."""
    if not (cap.actions and cap.forces):
        return [], ""
    if check and check.combination:
        return cap.forces.reactions[cap.actions.names.index(check.combination)].tolist(), check.combination
    rows = cap.forces.reactions[cap.actions.service] if cap.actions.service.any() else cap.forces.reactions
    least = rows.min(axis=0)
    kind, pulled = "service " * bool(cap.actions.service.any()), least < -1e-6
    # A small uplift must not stand for a pile that fails in compression.
    if pulled.any() and (crushed := pulled & (_usage(cap, with_tension=False) > 1 + ROUND_OFF)).any():
        caption = f"greatest {kind}uplift, but compression where that fails or there is no uplift"
        return np.where(pulled & ~crushed, least, rows.max(axis=0)).tolist(), caption
    # A pile that is pulled a little may be nearer its limit in compression, so its uplift is not called the worst.
    caption = f"greatest {kind}uplift, or else compression" if pulled.any() else f"worst {kind}combination"
    return np.where(pulled, least, rows.max(axis=0)).tolist(), caption


def _usage(cap: CapResult, with_tension: bool = True) -> Array:
    """Each pile's share of its resistance, or NaN."""
    layout, usage = cap.layout, np.full(len(cap.layout.piles), np.nan)
    if cap.actions and cap.forces:
        for name in dict.fromkeys(layout.type_names):
            piled = PileGroup(layout, cap.actions, cap.forces, cap.piles[name], layout.of_type(name))
            usage = np.fmax(usage, pile_usage(piled, with_tension))
    return usage


def pile_inks(cap: CapResult) -> list[str]:
    """By each pile's share of its resistance."""
    return [
        Status.NOT_COMPUTED.value
        if math.isnan(used)
        else status_ink(Status.FAIL if used > 1 + ROUND_OFF else Status.PASS, used)
        for used in _usage(cap).tolist()
    ]


def plan(
    cap: CapResult,
    view: View,
    system: System,
    check: Check | None = None,
    chosen: Collection[int] = (),
    with_bars: bool = False,
    contours: Sequence[Shape] = (),
) -> list[Shape]:
    """`contours` are drawn on the concrete, under everything else."""
    layout, size = cap.layout, view.text
    shapes = [
        *beam_stubs(cap, view),
        *_concrete(cap, view),
        *contours,
        *(_bars(cap, view, False) if with_bars else ()),
        *_columns(layout, view),
    ]
    shapes += _rakes(cap, view) if layout.is_raked else []
    types = pile_types(cap)
    loads = _load_texts(cap, view, system, check)
    longest = max(map(len, loads), default=0)
    site, labels = check.site if check else None, list[Text]()
    on_piles, below = set[Text](), list[Text]()
    for index, ((x, y), ink) in enumerate(zip(view.all(layout.piles), pile_inks(cap), strict=True)):
        pile = types[index]
        radius = pile.width / 2 * view.scale
        corner = radius * (1 if pile.is_square else 0.78)
        if index in chosen:
            shapes.append(_pile(pile, (x, y), radius + 0.35 * size, "accent", "accent fill", 1.4))
        marked = site is not None and index in site.piles
        shapes.append(_pile(pile, (x, y), radius, "section" if marked else ink, f"{ink} fill", 2 if marked else 1))
        if radius < _LEAST_LABELLED * size:
            continue
        label = layout.labels[index] + f" {pile.name[:8]}" * (pile.name != layout.pile.name)
        number = Text((x - corner - 1, y - corner - 1), label, 0.8 * size, "text" if contours else "faint", 1)
        inner = _size_inside(radius, longest + 2 * (ink == "fail"), size)
        if loads and not inner and (small := _size_inside(radius, len(label), 0.8 * size)):
            on_piles.add(number := centred(x, y, label, small, "faint"))
        labels.append(number)
        if loads:
            load = loads[index] + " ✗" * (ink == "fail")
            labels.append(centred(x, y if inner else y + radius + 0.65 * size, load, inner or 0.82 * size, face="bold"))
            if inner:
                on_piles.add(labels[-1])
            else:
                below.append(labels[-1])
    if site:
        shapes += [Line(view.all(line), "section", 1.6, dashed=len(site.lines) < 9) for line in site.lines if len(line)]
    labels += _column_names(layout, view, labels)
    # No one ink can be read over every band of a contour, so each label has a patch of paper behind it.
    shapes += [_patch(label, "paper") for label in labels if label not in on_piles] if contours else []
    # A load below its pile may lie across a column, or the cap's edge.
    shapes += [_patch(label, "concrete") for label in below] if cap.outline and not (contours or with_bars) else []
    return [*shapes, *labels, *_dimensions(cap, view, system, stub_room(cap))]


def shows_loads(cap: CapResult, view: View) -> bool:
    """Whether the piles are drawn large enough to be labelled."""
    return any(pile.width / 2 * view.scale >= _LEAST_LABELLED * view.text for pile in pile_types(cap))


def _load_texts(cap: CapResult, view: View, system: System, check: Check | None) -> list[str]:
    """To four figures, or else to three or the whole number, where four would not fit on a pile."""
    loads = [round(load, 3) for load in pile_loads(cap, check)[0]]
    texts = [in_display_unit(load, kinds.FORCE, system) for load in loads]
    if loads and not _size_inside(cap.layout.pile.width / 2 * view.scale, max(map(len, texts)), view.text):
        unit = kinds.FORCE.scale(system)
        texts = [f"{round(load / unit, 0 if abs(load) >= 100 * unit else 1) + 0.0:.7g}" for load in loads]
    return [text.replace("-", "−") for text in texts]


def _size_inside(radius: float, letters: int, size: float) -> float:
    """The size at which a label fits on a pile, or zero if it would be too small to read."""
    fitting = min(0.95 * size, 2.9 * radius / max(letters, 1.8))
    return fitting if fitting >= 0.75 * size else 0.0


def _patch(label: Text, ink: str) -> Shape:
    (x, y), margin = label.at, 0.12 * label.size
    width = (0.62 if label.face == "bold" else 0.58) * label.size * len(label.text)
    left = x - label.align * width
    return box(left - margin, y - 0.74 * label.size - margin, left + width + margin, y + margin, None, ink)


def bar_plan(cap: CapResult, view: View, system: System, top: bool = False) -> list[Shape]:
    layout = cap.layout
    shapes = [*_concrete(cap, view), *_columns(layout, view)]
    shapes += [
        _pile(pile, (x, y), pile.width / 2 * view.scale, "faint", "paper", 0.5)
        for pile, (x, y) in zip(pile_types(cap), view.all(layout.piles), strict=True)
    ]
    return shapes + _bars(cap, view, top) + _dimensions(cap, view, system)


def _bars(cap: CapResult, view: View, top: bool) -> list[Shape]:
    mats = [mat for mat in cap.steel.mats if mat.top == top and not (mat.triangular and mat.axis)] if cap.steel else []
    zones = [(number, zone) for number, zone in enumerate(cap.steel.zones if cap.steel else (), 1) if zone.top == top]
    # The mats of a plate are drawn faintly, so that its zones and walls stand out.
    ink = "rule" if cap.contour_figures else "steel"
    shapes: list[Shape] = [Line(view.all(line), ink, 0.5) for mat in mats for line in bar_lines(mat)]
    for legs in cap.steel.legs if cap.steel and not top else ():
        shapes += links_on_plan(legs, view)
    return shapes + [shape for number, zone in zones for shape in _zone(zone, number, view)]


def _zone(zone: Zone, number: int, view: View) -> list[Shape]:
    """A zone as a detailer draws it: one bar, and a line across the width that the others cover."""
    low, high = np.array(zone.low), np.array(zone.high)
    # The bars of zones that overlap are drawn at different places, so that their numbers stay apart.
    point = low + (high - low) * (0.22 + 0.07 * (number % 4))
    along, across = (
        view.all([np.where(np.arange(2) == axis, end, point) for end in (low, high)])
        for axis in (zone.axis, 1 - zone.axis)
    )
    x, y = view(*point)
    return [
        box(*view(*low), *view(*high), "steel", None, 0.35)._replace(dashed=True),
        Line(across, "steel", 0.4),
        Line(along, "steel", 1.3),
        Circle((x, y), 0.7 * view.text, "steel", 0.5, "paper"),
        centred(x, y, str(number), 0.85 * view.text, "steel"),
    ]


def axes(at: Point, size: float) -> list[Shape]:
    x, y = at
    return [
        *arrow(at, (x + 2.2 * size, y), 0.55 * size, "faint"),
        *arrow(at, (x, y - 2.2 * size), 0.55 * size, "faint"),
        centred(x + 2.7 * size, y, "x", size, "faint", "symbol"),
        centred(x, y - 3 * size, "y", size, "faint", "symbol"),
    ]


def _concrete(cap: CapResult, view: View) -> list[Shape]:
    return [Line(view.all(cap.outline.points), "text", 1.1, "concrete", closed=True)] if cap.outline else []


def _columns(layout: Layout, view: View) -> list[Shape]:
    return [
        shape
        for footprint in layout.columns
        for shape in footprint_shapes(footprint, view, 0.8)
        or [Circle(view(*footprint.centre), 0.4 * view.text, fill="column")]
    ]


def _column_names(layout: Layout, view: View, labels: Sequence[Text] = ()) -> list[Text]:
    """On each column if it fits, and otherwise above it; but clear of the other labels."""
    names, size = list[Text](), 0.9 * view.text
    for footprint in layout.columns:
        name, (x, y) = footprint.column.name[:16], view(*footprint.centre)
        half = (footprint.boundary[:, 1].max() - footprint.centre[1]) * view.scale if footprint.has_a_shape else 0.0
        above, below = y - half - 0.85 * size, y + half + 0.85 * size
        levels = (y, above, below) if 2 * half > size * (0.6 * len(name) + 1) else (above, y, below)
        places = [centred(x, level, name, size) for level in levels]
        places += [centred(x, y + way * 1.2 * size, name, size) for way in (-1, 1)]
        clear = (each for each in places if not any(_overlap(each, other) for other in (*labels, *names)))
        names.append(next(clear, places[0]))
    return names


def _overlap(one: Text, other: Text) -> bool:
    if abs(one.at[1] - other.at[1]) >= one.size:
        return False
    (left, right), (start, end) = (
        [each.at[0] + 0.56 * each.size * len(each.text) * (side - each.align) for side in (0, 1)]
        for each in (one, other)
    )
    return left < end and start < right


def _pile(pile: PileType, centre: Point, radius: float, ink: str, fill: str, width: float) -> Shape:
    x, y = centre
    if pile.is_square:
        return box(x - radius, y - radius, x + radius, y + radius, ink, fill, width)
    if pile.shape == "octagon":
        return Line((_OCTAGON * radius + centre).tolist(), ink, width, fill, closed=True)
    return Circle(centre, radius, ink, width, fill)


def _off_centre(cap: CapResult) -> list[int]:
    """The axes along which the columns need dimensions of their own."""
    if not cap.outline or not 0 < len(cap.layout.columns) <= _MOST_DIMENSIONED:
        return []
    offsets = cap.layout.centres - (cap.outline.low + cap.outline.high) / 2
    return [axis for axis, along in enumerate(offsets.T.tolist()) if max(map(abs, along)) > 0.001]


def _dimensions(cap: CapResult, view: View, system: System, stubs: Sequence[float] = (0, 0, 0, 0)) -> list[Shape]:
    """They stand clear of the beams' `stubs`, as `stub_room` gives them."""
    if not cap.outline:
        return []
    low, high = cap.outline.low, cap.outline.high
    (left, bottom), shapes = view(*low), list[Shape]()
    for axis, (edge, outward) in enumerate(((bottom, 1), (left, -1))):
        ends: Sequence[float] = (low[axis], high[axis])
        first = edge + outward * (2.2 - 0.9 * axis + stubs[1 - axis]) * view.text
        shapes += chain(view, axis, (*ends, *cap.layout.piles[:, axis].tolist()), first, system)
        shapes += chain(view, axis, ends, first + outward * 1.9 * view.text, system)
        if axis in _off_centre(cap):
            opposite = view(*high)[1 - axis] - outward * (1.1 + 0.9 * axis + stubs[3 - axis]) * view.text
            shapes += chain(view, axis, (*ends, *cap.layout.centres[:, axis].tolist()), opposite, system)
    return shapes
