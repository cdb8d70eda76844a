"""A capping beam, continuous over its piles and given no help by the wall above it."""

import math
from typing import NamedTuple

import numpy as np

from pilegui.calc.beam.across import BendingAcross, shear_across
from pilegui.calc.beam.torsion import beam_torsion
from pilegui.calc.cap.concrete.dowels import pile_dowels
from pilegui.calc.cap.concrete.reinforcement import Provided, depth_of
from pilegui.calc.cap.concrete.rules import Rules
from pilegui.calc.cap.concrete.schedule import HOOK, LAP, BarMark
from pilegui.calc.cap.forces.factored_forces import FactoredCap
from pilegui.calc.cap.geometry.layout import Layout
from pilegui.calc.cap.symbols import A_min, A_req, A_s, M, R, T_u, V, b, d, d_b, h, s_b, s_max, s_min
from pilegui.calc.codes.aci318.edition import f_y, phi, v_o
from pilegui.calc.codes.aci318.rules import AciRules
from pilegui.calc.codes.en1992.rules import EurocodeRules, ec2, f_cd, f_ck, f_yk, nu
from pilegui.calc.formula.check import Check, Topic, compare
from pilegui.calc.formula.expression import Array, Symbol, maximum, minimum, sqrt
from pilegui.calc.formula.formula import Clause, Formula
from pilegui.calc.formula.trace import Trace
from pilegui.model.bars import METRIC_BARS, US_BARS, Bars, read_bars
from pilegui.model.site import Wall
from pilegui.units import kinds
from pilegui.units.frames import LB_IN, N_MM, SECTION

BEAM_FLEXURE = Topic("beam_flexure", "Beam flexure", "Add bars, deepen the beam or close up the piles.", "Bending")
BEAM_SHEAR = Topic("beam_shear", "Beam shear", "Add links, or enlarge the beam.", "Shear")
BEAM_STEEL = Topic("beam_minimum_steel", "Beam minimum steel", "Add bars.", "Detailing")
BEAM_FIT = Topic("bar_fit", "Room between bars", "Use fewer, larger bars, or widen the beam.", "Detailing")
LINK_SPACING = Topic("link_spacing", "Link spacing", "Close up the links, or add legs.", "Detailing")

L = Symbol("L", kinds.LENGTH, "span between piles")
w = Symbol("w", kinds.LINE_LOAD, "factored line load for which the beam is designed")
w_e = Symbol("w_e", kinds.LINE_LOAD, "factored line load at the wall's heavier end")
M_s = Symbol("M_s", kinds.MOMENT, "greatest moment near this pile, from the line load and the piles' reactions")
V_s = Symbol("V_s", kinds.FORCE, "greatest shear near this pile, from the line load and the piles' reactions")
A_v = Symbol("A_v", kinds.BAR_AREA, "area of the legs of one link")
V_r = Symbol("V_r", kinds.FORCE, "design shear resistance")

_LOAD = Formula(w, maximum(abs(R) / L, w_e))
_MOMENT = Formula(M, maximum(w * L**2 / 8, M_s))
_SHEAR = Formula(V, maximum(0.625 * w * L, V_s))
_ACI_LINKS = Clause("ACI 318", "shear reinforcement")
_ACI = (
    Formula(V_r, phi * (2 * v_o * b + minimum(A_v * minimum(f_y, 60000) / s_b, 4 * v_o * b)) * d, _ACI_LINKS, LB_IN),
    Formula(s_max, minimum(d / 2, 24, A_v * minimum(f_y, 60000) / (maximum(0.75 * v_o, 50) * b)), _ACI_LINKS, LB_IN),
)
# With the flattest strut allowed, cot θ = 2.5.
_EUROCODE = (
    Formula(V_r, 0.9 * d * minimum(2.5 * A_v * f_yk / (1.15 * s_b), b * nu * f_cd / 2.9), ec2("6.2.3"), SECTION),
    Formula(s_max, minimum(0.75 * d, A_v * f_yk / (0.08 * sqrt(f_ck) * b)), ec2("9.2.2"), N_MM),
)
_LINK_SPACINGS = {True: np.arange(3, 25) * kinds.INCH, False: np.arange(3, 25) * 0.025}
"""By whether the links are US bars."""
_STATIONS = np.linspace(-0.5, 0.5, 33)
"""In spans from a pile."""


class Beam(NamedTuple):
    checks: list[Check]
    marks: list[BarMark]


def _rules(layout: Layout) -> Rules:
    return layout.basis.code.cap_rules(layout)


def beam_dowels(beam: FactoredCap) -> tuple[Provided | None, list[Check]]:
    """The beam's side of the joint with piles in tension."""
    by_type, checks = pile_dowels(beam, _rules(beam.layout))
    return by_type.get(beam.layout.pile.name), list(checks)


def dowel_mark(layout: Layout, dowels: Provided, in_pile: float | None) -> BarMark:
    count, size = dowels.bars
    in_beam = layout.cap_type.thickness - layout.embedment - layout.cover + HOOK * size.diameter
    bars, length = Bars(count * len(layout.piles), size), in_beam + (in_pile or LAP * size.diameter)
    return BarMark(f"Pile dowels, {count} in each", bars, "L", None, length, False, dowels.designed)


def _by_statics(length: float, reactions: Array, end_loads: Array) -> tuple[Array, Array]:
    """By combination and pile: the greatest moment and shear in the length that the pile carries."""
    span = length / reactions.shape[1]
    places = (np.arange(reactions.shape[1]) + 0.5) * span
    first, slope = end_loads[:, :1], np.diff(end_loads) / length
    before = reactions.cumsum(axis=1) - reactions
    turning = (reactions * places).cumsum(axis=1) - reactions * places
    moment, shear = np.zeros((2, *reactions.shape))
    for station in _STATIONS:
        x, past = places + station * span, reactions * (station > 0)
        left = before - first * x - slope * x**2 / 2
        bending = before * x - turning + past * station * span - first * x**2 / 2 - slope * x**3 / 6
        moment = np.maximum(moment, abs(bending))
        shear = np.maximum.reduce((shear, abs(left + past), abs(left + reactions * (station >= 0))))
    return moment.round(6), shear.round(6)


def capping_beam(wall: Wall, layout: Layout, reactions: Array, end_loads: Array, names: list[str]) -> Beam:
    """By strength combination: the piles' reactions, and the line load at the wall's start and end."""
    rules = _rules(layout)
    usual_link = US_BARS[4] if layout.basis.us_bars else METRIC_BARS[12]
    links = read_bars(wall.links) if wall.links else Bars(max(math.ceil(wall.width / 0.5) + 1, 2), usual_link)
    span, room = wall.length / len(layout.piles), wall.width - 2 * (layout.cover + links.size.diameter)
    loaded = Trace()
    loaded.given(R, reactions)
    loaded.given(L, span)
    loaded.given(w_e, abs(end_loads).max(axis=1, keepdims=True))
    loaded.apply(_LOAD)
    loaded.typed(b, wall.width)
    moments, shears = _by_statics(wall.length, reactions, end_loads)

    def bending(bars: Bars) -> list[Check]:
        trace = loaded.fork()
        trace.remark("An evenly loaded continuous beam bends no more than wL²/8, and shears no more than 5wL/8.")
        trace.given(M_s, moments)
        trace.apply(_MOMENT)
        trace.extend(depth_of(layout, False, bars.size.diameter, links.size.diameter))
        rules.steel_needed(trace)
        Provided(bars, not wall.bars).record(trace)
        clause = rules.moment_strength(trace)
        least, fit = Trace(), Trace()
        for symbol in (b, d, A_s):
            least.given(symbol, trace[symbol])
        least.bind(A_req, trace[A_req].max())
        fit.given(d_b, bars.size.diameter)
        fit.given(s_b, (room - bars.size.diameter) / max(bars.number - 1, 1))
        return [
            compare(BEAM_FLEXURE, trace, M, rules.moment_strength_symbol, clause, names, layout.at_pile),
            compare(BEAM_STEEL, least, A_min, A_s, rules.minimum_steel(least, None)),
            compare(BEAM_FIT, fit, s_min, s_b, rules.least_spacing(fit)),
        ]

    bars = read_bars(wall.bars) if wall.bars else Bars(2, layout.basis.bar_sizes[-1])
    for size in () if wall.bars else layout.basis.bar_sizes[1:]:
        flexure, least, _ = bending(Bars(2, size))
        needed = max(float(flexure.working.trace[A_req].max()), least.demand or 0.0)
        bars = Bars(min(max(math.ceil(needed / size.area), math.ceil(room / 0.25) + 1, 2), 999), size)
        if room / (bars.number - 1) > 0.1:
            break
    checks = bending(bars)
    loaded.given(d, checks[0].working.trace[d])
    loaded.given(V_s, shears)
    depth = float(loaded[d])
    across = BendingAcross(rules, wall.length, reactions, depth, links.size) if wall.stagger else None
    shear, spacing = _shear(loaded, rules, wall, links, names, across.widest_link_spacing if across else math.inf)
    length = wall.length - 2 * layout.cover
    hoop = links.number * (wall.depth - 2 * layout.cover) + 2 * room
    marks = [
        BarMark(
            "Beam bars, top and bottom",
            Bars(2 * bars.number, bars.size),
            "straight",
            None,
            length + (length // 12) * LAP * bars.size.diameter,
            False,
            not wall.bars,
        ),
        BarMark(
            f"Links of {links.number} legs",
            Bars(math.ceil(length / spacing) + 1, links.size),
            "loop",
            (spacing, spacing),
            hoop,
            False,
            not wall.link_spacing,
        ),
    ]
    if not across:
        return Beam(checks + shear, marks)
    twisted = Trace()
    twisted.given(T_u, _twists(layout, reactions), "between this pile and the next")
    for symbol in (V, b, d):
        twisted.given(symbol, loaded[symbol])
    twisted.typed(h, wall.depth)
    # The Eurocode lets the concrete alone carry torsion only together with its shear, which here the links carry.
    torsion, more = beam_torsion(twisted, rules, links.size, length, names, shear_used=1.0)
    return Beam([*checks, *shear, torsion, across.check(spacing, names), *shear_across(layout, depth)], marks + more)


def _twists(layout: Layout, reactions: Array) -> Array:
    """By combination and pile. Staggered piles twist the beam, and what they leave over is applied evenly along it."""
    twists = reactions * layout.piles[:, 1]
    applied = twists.mean(axis=1, keepdims=True)
    # Just past each pile, half of its own length's share of the applied twist is still to come.
    return np.asarray(abs((twists - applied).cumsum(axis=1)) + abs(applied) / 2)


def _shear(
    trace: Trace, rules: Rules, wall: Wall, links: Bars, names: list[str], most: float
) -> tuple[list[Check], float]:
    trace.apply(_SHEAR)
    trace.given(A_v, links.area, str(links))
    if isinstance(rules, AciRules):
        rules.shear_basis(trace)
        trace.typed(f_y, rules.fy)
    elif isinstance(rules, EurocodeRules):
        rules.crushing_basis(trace)
        trace.typed(f_yk, rules.fy)
    resistance, widest = _ACI if isinstance(rules, AciRules) else _EUROCODE
    spacing = wall.link_spacing
    if spacing is None:
        options = _LINK_SPACINGS[links.size in US_BARS.values()]
        enough = (resistance.evaluate(trace.values | {s_b: options}) >= trace[V].max()) & (
            options <= min(widest.evaluate(trace.values), most) + 1e-12
        )
        spacing = float(options[enough].max(initial=options[0]))
    trace.chosen(s_b, wall.link_spacing, spacing, "of the links, designed")
    limit = Trace(dict(trace.values))
    limit.apply(widest)
    trace.apply(resistance)
    return [
        compare(BEAM_SHEAR, trace, V, V_r, resistance.clause, names, rules.layout.at_pile),
        compare(LINK_SPACING, limit, s_b, s_max, widest.clause),
    ], spacing
