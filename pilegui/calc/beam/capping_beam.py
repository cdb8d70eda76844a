"""A capping beam, continuous over its piles and given no help by the wall above it."""

import math
from typing import NamedTuple

import numpy as np

from pilegui.calc.beam.across import BendingAcross, shear_across
from pilegui.calc.beam.bars import spaced_links, straight_bars
from pilegui.calc.beam.statics import BeamLoads, moments_and_shears, torsions
from pilegui.calc.beam.symbols import A_v, V_r
from pilegui.calc.beam.torsion import beam_torsion
from pilegui.calc.cap.concrete.reinforcement import Provided, depth_of
from pilegui.calc.cap.concrete.schedule import BarMark
from pilegui.calc.cap.concrete.spacing import OPEN_SPACINGS, spacing_units
from pilegui.calc.cap.geometry.layout import Layout
from pilegui.calc.cap.symbols import A_min, A_req, A_s, M, R, T_u, V, b, d, d_b, h, s_b, s_max, s_min
from pilegui.calc.formula.check import Check, Topic, compare
from pilegui.calc.formula.expression import Symbol, maximum
from pilegui.calc.formula.formula import Formula
from pilegui.calc.formula.trace import Trace
from pilegui.model.bars import METRIC_BARS, US_BARS, Bars, read_bars
from pilegui.model.site import Wall
from pilegui.units import kinds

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

_LOAD = Formula(w, maximum(abs(R) / L, w_e))
_MOMENT = Formula(M, maximum(w * L**2 / 8, M_s))
_SHEAR = Formula(V, maximum(0.625 * w * L, V_s))

_WIDEST_LEG_SPACING = 0.5
_WIDEST_BAR_SPACING = 0.25
_CLOSEST_BAR_SPACING = 0.1
"""Designed bars go up a size sooner than lie closer than this."""


class BeamResult(NamedTuple):
    checks: list[Check]
    marks: list[BarMark]


class _Bending(NamedTuple):
    flexure: Check
    least_steel: Check
    fit: Check


def capping_beam(wall: Wall, layout: Layout, loads: BeamLoads) -> BeamResult:
    """The checks of a wall's capping beam, and its steel. Whatever steel the wall leaves blank is designed."""
    return _CappingBeam(wall, layout, loads).result()


class _CappingBeam:
    def __init__(self, wall: Wall, layout: Layout, loads: BeamLoads) -> None:
        self._wall, self._layout, self._loads = wall, layout, loads
        self._rules = layout.basis.code.beam_rules(layout)
        self._links = read_bars(wall.links) if wall.links else self._usual_links()
        self._run = wall.length - 2 * layout.cover
        self._inside_links = wall.width - 2 * (layout.cover + self._links.size.diameter)
        self._moments, self._shears = moments_and_shears(wall.length, loads)

    def result(self) -> BeamResult:
        wall, concrete, loads = self._wall, self._rules.concrete, self._loads
        bars = read_bars(wall.bars) if wall.bars else self._designed_bars()
        bending = self._bending(bars)
        depth = float(bending.flexure.working.trace[d])
        across = (
            BendingAcross(concrete, wall.length, loads.reactions, depth, self._links.size) if wall.stagger else None
        )
        shear = self._shear_on_section(depth)
        spacing = wall.link_spacing or self._designed_link_spacing(shear, across)
        checks, marks = [*bending, *self._shear_checks(shear, spacing)], self._marks(bars, spacing)
        if across:
            torsion, torsion_steel = self._torsion(shear)
            checks += (torsion, across.check(spacing, loads.combinations), *shear_across(self._layout, depth))
            marks += torsion_steel
        return BeamResult(checks, marks)

    def _line_load(self) -> Trace:
        """A new trace with the design load `w` near each pile, the span `L` and the width `b`."""
        trace = Trace()
        trace.given(R, self._loads.reactions)
        trace.given(L, float(np.diff(self._loads.stations).max()))
        trace.given(w_e, abs(self._loads.end_loads).max(axis=1, keepdims=True))
        trace.apply(_LOAD)
        trace.typed(b, self._wall.width)
        return trace

    def _bending(self, bars: Bars) -> _Bending:
        """The checks of the same bars in the top and the bottom, at the bottom's smaller effective depth."""
        rules, trace = self._rules.concrete, self._line_load()
        trace.remark("An evenly loaded continuous beam bends no more than wL²/8, and shears no more than 5wL/8.")
        trace.given(M_s, self._moments)
        trace.apply(_MOMENT)
        trace.extend(depth_of(self._layout, False, bars.size.diameter, self._links.size.diameter))
        rules.steel_needed(trace)
        Provided(bars, not self._wall.bars).record(trace)
        clause, strength = rules.moment_strength(trace), rules.moment_strength_symbol
        flexure = compare(BEAM_FLEXURE, trace, M, strength, clause, self._loads.combinations, self._layout.at_pile)
        return _Bending(flexure, self._least_steel(trace), self._fit(bars))

    def _least_steel(self, flexure: Trace) -> Check:
        trace = Trace()
        for symbol in (b, d, A_s):
            trace.given(symbol, flexure[symbol])
        trace.bind(A_req, flexure[A_req].max())
        return compare(BEAM_STEEL, trace, A_min, A_s, self._rules.concrete.minimum_steel(trace, None))

    def _fit(self, bars: Bars) -> Check:
        trace = Trace()
        trace.given(d_b, bars.size.diameter)
        trace.given(s_b, (self._inside_links - bars.size.diameter) / max(bars.number - 1, 1))
        return compare(BEAM_FIT, trace, s_min, s_b, self._rules.concrete.least_spacing(trace))

    def _shear_on_section(self, depth: float) -> Trace:
        """A trace with the shear `V` near each pile, and all that its resistance needs but the links' spacing."""
        trace = self._line_load()
        trace.given(d, depth)
        trace.given(V_s, self._shears)
        trace.apply(_SHEAR)
        trace.given(A_v, self._links.area, str(self._links))
        self._rules.shear_materials(trace)
        return trace

    def _shear_checks(self, section: Trace, spacing: float) -> list[Check]:
        trace, strength, widest = section.fork(), self._rules.shear_strength, self._rules.greatest_link_spacing
        trace.chosen(s_b, self._wall.link_spacing, spacing, "of the links, designed")
        detailing = Trace(dict(trace.values))
        detailing.apply(widest)
        trace.apply(strength)
        return [
            compare(BEAM_SHEAR, trace, V, V_r, strength.clause, self._loads.combinations, self._layout.at_pile),
            compare(LINK_SPACING, detailing, s_b, s_max, widest.clause),
        ]

    def _torsion(self, section: Trace) -> tuple[Check, list[BarMark]]:
        trace = Trace()
        trace.given(T_u, torsions(self._layout.piles[:, 1], self._loads.reactions), "between this pile and the next")
        for symbol in (V, b, d):
            trace.given(symbol, section[symbol])
        trace.typed(h, self._wall.depth)
        return beam_torsion(trace, self._rules, self._links.size, self._run, self._loads.combinations)

    def _usual_links(self) -> Bars:
        legs = max(math.ceil(self._wall.width / _WIDEST_LEG_SPACING) + 1, 2)
        return Bars(legs, US_BARS[4] if self._layout.basis.us_bars else METRIC_BARS[12])

    def _designed_bars(self) -> Bars:
        """The smallest size that is not crowded, or else the largest, in the number that each face needs."""
        fewest = max(math.ceil(self._inside_links / _WIDEST_BAR_SPACING) + 1, 2)
        for size in self._layout.basis.stout_bar_sizes:
            trial = self._bending(Bars(2, size))
            area = max(float(trial.flexure.working.trace[A_req].max()), trial.least_steel.demand or 0.0)
            bars = Bars(min(max(math.ceil(area / size.area), fewest), 999), size)
            if self._inside_links / (bars.number - 1) > _CLOSEST_BAR_SPACING:
                break
        return bars

    def _designed_link_spacing(self, section: Trace, across: BendingAcross | None) -> float:
        """The widest usual spacing that passes, or else the closest that is practical."""
        spacings = np.sort(OPEN_SPACINGS[spacing_units(self._layout)])
        widest = self._rules.greatest_link_spacing.evaluate(section.values)
        widest = min(widest, across.widest_link_spacing) if across else widest
        strong_enough = self._rules.shear_strength.evaluate(section.values | {s_b: spacings}) >= section[V].max()
        return float(spacings[strong_enough & (spacings <= widest + 1e-12)].max(initial=spacings[0]))

    def _marks(self, bars: Bars, spacing: float) -> list[BarMark]:
        wall, (legs, size) = self._wall, self._links
        in_one_link = legs * (wall.depth - 2 * self._layout.cover) + 2 * self._inside_links
        main = straight_bars("Beam bars, top and bottom", Bars(2 * bars.number, bars.size), self._run, not wall.bars)
        links = spaced_links(f"Links of {legs} legs", size, spacing, self._run, in_one_link, not wall.link_spacing)
        return [main._replace(part="bars"), links._replace(part="links", in_each=legs)]
