"""Chooses the bars that the user left blank: the least steel that is strong enough, fits and can be anchored."""

import math
from dataclasses import replace

import numpy as np

from pilegui.calc.cap.concrete.demands import MatDemand
from pilegui.calc.cap.concrete.reinforcement import Band, Mat, Provided, band_half_width, depth_of, triangular_factor
from pilegui.calc.cap.concrete.rules import Anchorage, Rules
from pilegui.calc.cap.concrete.ties import lever_arm, tie_shares
from pilegui.calc.cap.geometry.layout import Layout
from pilegui.calc.cap.sections.truss import T
from pilegui.calc.cap.symbols import A_b, A_min, A_req, M, b, c_c, d, d_b, f_s, l_d, s_b, s_min, u_s
from pilegui.calc.formula.trace import Trace
from pilegui.model.bars import Bars, BarSize, read_bars

EASY_SPACING = 0.125
"""Metres. Closer bars are hard to fix, so they must save a good deal of steel to be chosen."""
MOST_BARS = 9999
_SNUG = 0.98
"""Of the room for anchorage. The depth is not final when the size is chosen, so a little is left spare."""


def typed_bars(layout: Layout, top: bool, axis: int) -> Bars | None:
    text = getattr(layout.cap_type, f"{'top_' * top}bars_{'xy'[axis]}")
    if layout.cap_type.bar_layout == "triangular" and not top:
        text = layout.cap_type.bars_x
    return read_bars(text) if text else None


def lay_face(
    rules: Rules, demands: tuple[MatDemand, MatDemand], least: tuple[float, float] = (0, 0)
) -> tuple[Mat, Mat]:
    """Both mats of one face, with at least these areas where they are designed. The long way is the outer layer."""
    layout = rules.layout
    outer = int(layout.outline.size[1] > layout.outline.size[0] + 1e-6)
    if layout.cap_type.bar_layout == "triangular" and not demands[0].top:
        chosen = [_lay(rules, demand, None, None) for demand in demands]
        heavier = max(chosen, key=lambda mat: mat.bars.area)
        return replace(heavier, axis=0), replace(heavier, axis=1)
    first = _lay(rules, demands[outer], 0.0, None, least[outer])
    main = first.area if demands[outer].bends and not demands[1 - outer].bends else None
    second = _lay(rules, demands[1 - outer], first.bars.size.diameter, main, least[1 - outer])
    return (second, first) if outer else (first, second)


def with_more_bars(
    rules: Rules, face: tuple[Mat, Mat], demands: tuple[MatDemand, MatDemand], areas: tuple[float, float]
) -> tuple[Mat, Mat] | None:
    """The same sizes of bar, with at least these areas. None where that would crowd them or change a centre band."""
    mats = list(face)
    for axis, (mat, area) in enumerate(zip(face, areas, strict=True)):
        if mat.provided.designed and area > mat.area:
            count, spacing = _count(rules, demands[axis], mat.bars.size, area)
            more = replace(mat, provided=Provided(Bars(count, mat.bars.size), True))
            if mat.band or spacing < EASY_SPACING or _needs_hooks(rules, demands[axis], more) != mat.hooked:
                return None
            mats[axis] = more
    return None if any(main_area(face, demands, axis) for axis in (0, 1)) else (mats[0], mats[1])


def main_area(mats: tuple[Mat, Mat], demands: tuple[MatDemand, MatDemand], axis: int) -> float | None:
    """The area of the main bars, if this mat is only the distribution bars laid on them."""
    distribution = mats[axis].outer_diameter and demands[1 - axis].bends and not demands[axis].bends
    return mats[1 - axis].area if distribution else None


def strength_area(rules: Rules, demand: MatDemand, depth: float) -> float:
    """The whole mat's area that flexure needs."""
    if depth not in demand.areas:
        trace = Trace()
        trace.bind(M, demand.greatest)
        trace.bind(b, demand.cut.width[0])
        trace.bind(d, depth)
        rules.steel_needed(trace)
        demand.areas[depth] = float(trace[A_req] / demand.share)
    return demand.areas[depth]


def minimum_area(rules: Rules, trace: Trace, axis: int, strength: float, main: float | None) -> float:
    """Find `A_min` for the whole width, with `d` already in the trace."""
    trace.given(b, rules.layout.outline.size[1 - axis], "the whole cap")
    trace.bind(A_req, strength)
    rules.minimum_steel(trace, main)
    return float(trace[A_min])


def centre_band(rules: Rules, demand: MatDemand) -> Band | None:
    """For the short way of an oblong cap: the band, and the part of the flexural steel that belongs in it."""
    layout, axis = rules.layout, demand.axis
    short, long = layout.outline.size[axis], layout.outline.size[1 - axis]
    oblong = layout.outline.is_rectangle and short < long - 0.001 and len(layout.columns) == 1
    if not (oblong and rules.has_centre_band and layout.cap_type.method == "beam" and demand.bends and not demand.top):
        return None
    low = min(
        max(layout.centres[0, 1 - axis] - short / 2, layout.outline.low[1 - axis]),
        layout.outline.high[1 - axis] - short,
    )
    return Band(float(low), float(low + short), float(2 / (long / short + 1)))


def area_in_band(mat: Mat, band: Band) -> float:
    return float(((mat.positions > band.low - 1e-6) & (mat.positions < band.high + 1e-6)).sum() * mat.bars.size.area)


def anchorage_trace(rules: Rules, kind: Anchorage, top: bool, size: BarSize, spacing: float) -> Trace:
    """Find `l_d` for a mat's bars, fully stressed."""
    trace = Trace()
    trace.given(d_b, size.diameter)
    trace.bind(A_b, size.area)
    trace.given(s_b, spacing)
    trace.chosen(c_c, rules.layout.cap_type.cover, rules.layout.cover)
    trace.bind(u_s, 1.0)
    rules.anchorage(trace, kind, top)
    return trace


def anchorage_rooms(rules: Rules, demand: MatDemand, depth: float) -> tuple[float, float] | None:
    """The length available to a straight bar and to a hooked one. None where the bars carry nothing."""
    layout = rules.layout
    past_the_piles = not demand.top and (layout.cap_type.method != "beam" or rules.anchors_past_piles)
    room = demand.room.past_piles if past_the_piles else demand.room.from_column
    if room is not None and demand.room.bare_sides:
        room = min(room, demand.room_past_columns)
    return (
        None
        if room is None or not (demand.bends or demand.truss)
        else (room, room + (depth - layout.cover) * rules.hook_leg_counts)
    )


def cast_high(layout: Layout, top: bool, depth: float) -> bool:
    return top or layout.cap_type.thickness - depth > 0.3048


def _lay(rules: Rules, demand: MatDemand, outer_diameter: float | None, main: float | None, least: float = 0.0) -> Mat:
    """`outer_diameter` is None for three bands, whose middle layer lies on one bar of their own size."""
    layout, axis, top = rules.layout, demand.axis, demand.top

    def depth_for(size: BarSize) -> tuple[float, float]:
        under = size.diameter if outer_diameter is None else outer_diameter
        return under, float(depth_of(layout, top, size.diameter, under)[d])

    typed, band = typed_bars(layout, top, axis), centre_band(rules, demand)
    if typed:
        size = typed.size
    else:
        sizes = layout.basis.bar_sizes
        depth = depth_for(sizes[len(sizes) // 2])[1]
        size = _choose(rules, demand, sizes, depth, max(_areas(rules, demand, depth, main)[0], least))
    under, depth = depth_for(size)
    needed, flexural = _areas(rules, demand, depth, main) if band or not typed else (0.0, 0.0)
    bars = typed or Bars(_count(rules, demand, size, max(needed, least))[0], size)
    mat = _banded(Mat(layout, axis, top, Provided(bars, not typed), under), band, flexural)
    while not typed and mat.band and mat.spacings[1] > rules.widest_spacing and mat.bars.number < 3 * bars.number:
        more = Provided(Bars(mat.bars.number + 1, bars.size), True)
        mat = _banded(replace(mat, provided=more, band=None), band, flexural)
    return replace(mat, hooked=True) if _needs_hooks(rules, demand, mat) else mat


def _areas(rules: Rules, demand: MatDemand, depth: float, main: float | None) -> tuple[float, float]:
    """The area that the bars need, and the part of it that is flexural steel."""
    layout, trace = rules.layout, Trace()
    triangular = layout.cap_type.bar_layout == "triangular" and not demand.top
    strength = 0.0 if triangular else strength_area(rules, demand, depth)
    trace.bind(d, depth)
    least = minimum_area(rules, trace, demand.axis, strength, main)
    flexural = max(strength, least * rules.bands_minimum_steel)
    if triangular:
        least /= triangular_factor(layout, demand.axis)
    if demand.truss:
        # Both layers share one lever arm, so allow for the inner layer being a large bar shallower.
        lever_arm(trace, layout, depth if layout.cap_type.effective_depth else depth - 0.04 * (not triangular))
        demand.truss.forces(demand.cap, trace)
        rules.steel_strength(trace, "tie")
        strength = max(strength, float((trace[T] / trace[f_s] / tie_shares(demand.truss)[:, demand.axis]).max()))
    return max(strength, least), flexural


def _count(rules: Rules, demand: MatDemand, size: BarSize, needed: float) -> tuple[int, float]:
    """The fewest bars of a size, and their spacing."""
    layout = rules.layout
    triangular = layout.cap_type.bar_layout == "triangular" and not demand.top
    width = 2 * band_half_width(layout) if triangular else float(layout.outline.size[1 - demand.axis])
    span = max(width - 2 * layout.cover - size.diameter, 0.001)
    for_area = math.ceil(needed / size.area - 1e-9) if needed < MOST_BARS * size.area else MOST_BARS
    count = min(max(for_area, math.ceil(span / rules.widest_spacing - 1e-9) + 1, 2), MOST_BARS)
    return count, span / (count - 1)


def _choose(rules: Rules, demand: MatDemand, sizes: list[BarSize], depth: float, needed: float) -> BarSize:
    counts, spacings = np.array([_count(rules, demand, size, needed) for size in sizes]).T
    trace = Trace()
    diameters, areas = np.array([size[1:] for size in sizes]).T
    trace.bind(d_b, diameters)
    rules.least_spacing(trace)
    crowding = np.maximum(trace[s_min] / spacings, 1)
    penalties = np.maximum(EASY_SPACING / spacings, 1) + 1e3 * (crowding - 1 + (crowding > 1))
    costs, rooms = counts * areas * (1 + 0.002 * counts), anchorage_rooms(rules, demand, depth)
    high, best, least = cast_high(rules.layout, demand.top, depth), sizes[0], math.inf
    for index in (costs * penalties).argsort(kind="stable").tolist():
        if costs[index] * penalties[index] >= least:  # poor anchorage only ever adds to it
            break
        poor = _poor_anchorage(rules, high, sizes[index], spacings[index], rooms) if rooms else 0.0
        if (cost := costs[index] * (penalties[index] + poor)) < least:
            best, least = sizes[index], cost
    return best


def _poor_anchorage(rules: Rules, high: bool, size: BarSize, spacing: float, rooms: tuple[float, float]) -> float:
    """The penalty on bars that need hooks, and the far greater one on those that cannot be anchored."""

    def used(kind: Anchorage) -> float:
        return float(anchorage_trace(rules, kind, high, size, spacing)[l_d] / max(rooms[kind == "hooked"], 0.001))

    ends, straight = rules.layout.cap_type.bar_ends, used("straight")
    if ends == "hooked":
        short = used("hooked")
    else:
        short = straight if ends or straight <= _SNUG else min(straight, used("hooked"))
    return 10 * short * (short > _SNUG) + 0.1 * (straight > 1)


def _banded(mat: Mat, band: Band | None, flexural: float) -> Mat:
    """Bars stay evenly spaced if that puts enough in the band."""
    if band is None or area_in_band(mat, band) >= band.share * flexural:
        return mat
    wanted = math.ceil(band.share * flexural / mat.bars.size.area - 1e-9) / mat.bars.number
    return replace(mat, band=band._replace(share=min(wanted, 1.0)))


def _needs_hooks(rules: Rules, demand: MatDemand, mat: Mat) -> bool:
    if ends := rules.layout.cap_type.bar_ends:
        return ends == "hooked"
    if not (rooms := anchorage_rooms(rules, demand, mat.depth)):
        return False
    high = cast_high(rules.layout, mat.top, mat.depth)
    return bool(anchorage_trace(rules, "straight", high, mat.bars.size, mat.spacings[0])[l_d] > rooms[0])
