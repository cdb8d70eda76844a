"""A beam's links: shear, torsion, the crushing of the web, and the links that hang up another beam."""

import math
from collections.abc import Iterator

import numpy as np

from pilegui.calc.beam.design import topics
from pilegui.calc.beam.design.demands import LoadedBeam
from pilegui.calc.beam.design.rules import Detailing, GroundBeamRules
from pilegui.calc.beam.design.section import Links, cover_below
from pilegui.calc.beam.design.symbols import A_leg, A_t, A_w, T_r, c_u, d_w, h, s_w, x
from pilegui.calc.beam.grillage.loading import VERTICAL
from pilegui.calc.beam.symbols import A_l, A_v, V_r, v, v_max
from pilegui.calc.cap.concrete.spacing import OPEN_SPACINGS, spacing_units, widest_within
from pilegui.calc.cap.symbols import N_t, T_lim, T_u, V, b, c_c, d, d_b, f_s, s_max
from pilegui.calc.formula.check import Check, Site, Topic, compare, on_its_site
from pilegui.calc.formula.expression import Array, Symbol
from pilegui.calc.formula.formula import BY_STATICS, Clause, Formula
from pilegui.calc.formula.trace import Trace
from pilegui.calc.frozen import frozen
from pilegui.calc.lazy import cached_property
from pilegui.model.bars import METRIC_BARS, US_BARS, Bars, BarSize, read_bars
from pilegui.units import kinds
from pilegui.units.frames import SECTION

_EASY_SPACING = 0.1
"""Designed links go up a size sooner than stand closer than this."""
_MOST_HANGERS = 12

s_l = Symbol("s_l", kinds.SIZE, "spacing of the legs across the beam")
V_half = Symbol("V_lim", kinds.FORCE, "shear on plan that may act with the vertical shear")
R_h = Symbol("R", kinds.FORCE, "force that passes between the two beams")
n_h = Symbol("n", kinds.RATIO, "number of links that are added at the joint")
F_h = Symbol("F_r", kinds.FORCE, "design resistance of those links")
_HALF = Formula(V_half, V_r / 2, Clause("ACI 318-19", "22.5.1.10"))
_HUNG = Formula(F_h, n_h * A_v * f_s, BY_STATICS, SECTION)


@frozen
class Web:
    """A beam's links of one size, at one effective depth."""

    loaded: LoadedBeam
    rules: GroundBeamRules
    size: BarSize
    depth: float
    bar_diameter: float
    """That of the largest of the top and bottom bars."""
    tension: Array
    is_deep: bool

    def working(self, spacing: float) -> Trace:
        loaded, trace = self.loaded, Trace()
        trace.given(x, loaded.stations)
        trace.given(V, loaded.strength.shear)
        trace.given(T_u, loaded.strength.torsion)
        trace.given(N_t, self.tension)
        trace.typed(b, loaded.beam.width)
        trace.typed(h, loaded.beam.depth)
        trace.given(d, self.depth, "the lesser of the two faces'")
        trace.given(c_c, self.rules.concrete.layout.cover)
        trace.given(c_u, cover_below(loaded.beam, self.rules.concrete))
        trace.bind(d_b, self.bar_diameter)
        trace.given(d_w, self.size.diameter)
        trace.chosen(s_w, loaded.beam.link_spacing, spacing, "designed")
        self.rules.web(trace)
        return trace

    @cached_property
    def _needs(self) -> Trace:
        """The working at the typed spacing, or else at one of a metre, from which any other is found in proportion."""
        return self.working(1.0)

    @property
    def lengthwise_steel(self) -> Array:
        """The area along the beam that torsion needs, indexed by combination and station."""
        return np.asarray(self._needs[A_l])

    @cached_property
    def detailing(self) -> Detailing:
        return Detailing(bool((self._needs[T_u] > self._needs[T_lim]).any()), self.is_deep, self.loaded.tie)

    def widest_spacing(self, legs: int) -> float:
        """The greatest spacing at which links of this many legs are strong enough and close enough."""
        needs, trace = self._needs, Trace(dict(self._needs.values))
        trace.bind(A_v, legs * self.size.area)
        self.rules.link_spacing(trace, self.detailing)
        share = max(float((needs[A_w] + 2 * needs[A_t]).max()) / legs, float(needs[A_t].max()), 1e-12) / self.size.area
        return min(float(needs[s_w]) / share, float(np.min(trace[s_max])))

    @cached_property
    def links(self) -> Links:
        """The typed links, with whatever is blank designed: the fewest legs that give an easy spacing."""
        beam = self.loaded.beam
        if beam.links:
            legs = read_bars(beam.links).number
        else:
            self.rules.leg_spacing(trace := Trace(dict(self._needs.values)))
            fewest = max(math.ceil(self._across / max(float(np.min(trace[s_max])), 0.05) - 1e-9) + 1, 2)
            most = max(math.floor(self._across / _EASY_SPACING) + 1, fewest)
            legs = next((n for n in range(fewest, min(most, fewest + 2) + 1) if self.is_easy(n)), most)
        usual = OPEN_SPACINGS[spacing_units(self.rules.concrete.layout)]
        spacing = beam.link_spacing or widest_within(usual, self.widest_spacing(legs))
        return Links(Bars(legs, self.size), spacing, not (beam.links and beam.link_spacing))

    def is_easy(self, legs: int) -> bool:
        """Whether links of this many legs will do at the typed spacing, or at one that is easy to fix."""
        wanted = self.loaded.beam.link_spacing or min(_EASY_SPACING, self._closest_rule)
        return self.widest_spacing(legs) >= wanted - 1e-9

    @cached_property
    def _closest_rule(self) -> float:
        """The spacing that the rules of detailing ask for, however large the links are."""
        trace = Trace(dict(self._needs.values))
        trace.bind(A_v, 1.0)
        self.rules.link_spacing(trace, self.detailing)
        return float(np.min(trace[s_max]))

    @property
    def _across(self) -> float:
        return self.loaded.beam.width - 2 * self.rules.concrete.layout.cover - self.size.diameter

    def checks(self) -> Iterator[Check]:
        rules, forces, links = self.rules, self.loaded.strength, self.links
        web = self.working(links.spacing)
        yield self._compare(topics.CRUSHING, web, v, v_max, web.clause)
        trace = self._with_links(web)
        yield self._compare(topics.SHEAR, trace, V, V_r, rules.shear_strength(trace))
        if forces.torsion.max() > 1e-6:
            trace = web.fork()
            trace.given(A_leg, self.size.area, "of the closed link")
            yield self._compare(topics.TORSION, trace, T_u, T_r, rules.torsion_strength(trace))
        if forces.plan_shear.max() > 1e-6:
            yield self._shear_on_plan(web)
        trace = self._with_links(Trace(dict(web.values)))
        trace.given(s_w, links.spacing)
        yield compare(topics.LINK_SPACING, trace, s_w, s_max, rules.link_spacing(trace, self.detailing))
        trace = Trace(dict(web.values))
        trace.given(s_l, self._across / max(links.legs.number - 1, 1e-3))
        yield compare(topics.LEG_SPACING, trace, s_l, s_max, rules.leg_spacing(trace))

    def _with_links(self, web: Trace) -> Trace:
        trace, legs = web.fork(), self.links.legs
        (trace.typed if self.loaded.beam.links else trace.given)(A_v, legs.area, str(legs))
        return trace

    def _shear_on_plan(self, web: Trace) -> Check:
        """The level legs carry it. Up to half of their resistance, it may act with the full vertical shear."""
        beam, trace = self.loaded.beam, web.fork()
        trace.remark("On plan, the width and the depth change places.")
        trace.given(V, self.loaded.strength.plan_shear, "on plan")
        trace.given(b, beam.depth)
        trace.given(d, beam.width - (beam.depth - self.depth))
        trace.given(A_v, 2 * self.size.area, "the two level legs")
        clause = self.rules.shear_strength(trace)
        trace.apply(_HALF)
        return self._compare(topics.SHEAR_ON_PLAN, trace, V, V_half, clause)

    def hangers(self) -> tuple[list[tuple[float, int]], list[Check]]:
        """The links that are added where another beam is carried, to hang up the whole force between the two."""
        loaded, trace = self.loaded, Trace()
        if not loaded.carried:
            return [], []
        places, rows = np.array(loaded.carried), loaded.strength_rows
        # The shear is zero beyond the beam's ends, and a station lies just either side of each joint.
        after = loaded.stations.searchsorted(places)
        shears = np.pad(loaded.forces[:, VERTICAL, 0] @ loaded.rows.factors[:, rows], ((1, 1), (0, 0)))
        play = np.pad(loaded.mislocation[:, 0, rows], ((1, 1), (0, 0)))
        trace.given(x, places)
        trace.given(R_h, (abs(shears[after + 1] - shears[after]) + play[after + 1] + play[after]).T)
        trace.given(A_v, self.links.legs.area, str(self.links.legs))
        self.rules.concrete.steel_strength(trace, "tie")
        needed = np.nan_to_num(trace[R_h].max(axis=0) / (trace[A_v] * trace[f_s]))
        counts = np.minimum(np.ceil(needed - 1e-9), _MOST_HANGERS).clip(1)
        trace.given(n_h, counts, "designed")
        trace.apply(_HUNG)
        check = compare(topics.HANGERS, trace, R_h, F_h, BY_STATICS, loaded.strength.names, lambda _: Site("a joint"))
        return list(zip(loaded.carried, counts.astype(int).tolist(), strict=True)), [check]

    def _compare(self, topic: Topic, trace: Trace, demand: Symbol, capacity: Symbol, clause: Clause) -> Check:
        loaded = self.loaded
        return on_its_site(compare(topic, trace, demand, capacity, clause, loaded.strength.names, loaded.locate))


def web_of(loaded: LoadedBeam, rules: GroundBeamRules, depth: float, bar: float, tension: Array, is_deep: bool) -> Web:
    """The web with the typed links, or with the smallest that are easy to fix."""
    if loaded.beam.links:
        return Web(loaded, rules, read_bars(loaded.beam.links).size, depth, bar, tension, is_deep)
    us_bars = rules.concrete.layout.basis.us_bars
    for size in [US_BARS[number] for number in (3, 4, 5)] if us_bars else [METRIC_BARS[mm] for mm in (10, 12, 16)]:
        web = Web(loaded, rules, size, depth, bar, tension, is_deep)
        if web.is_easy(web.links.legs.number):
            break
    return web
