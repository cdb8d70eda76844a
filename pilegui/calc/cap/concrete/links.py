"""What shear links add to a strength. They are counted as steel spread evenly over the plan of their zone."""

from dataclasses import field, replace
from typing import NamedTuple

import numpy as np

from pilegui.calc.cap.geometry.outline import GEOMETRY_TOLERANCE, Outline
from pilegui.calc.cap.symbols import d
from pilegui.calc.formula.check import ROUND_OFF, Check, Status
from pilegui.calc.formula.expression import Array, Expr, Symbol, Value, if_at_most, maximum
from pilegui.calc.formula.formula import BY_GEOMETRY, Clause, Formula
from pilegui.calc.formula.trace import Trace
from pilegui.calc.frozen import frozen
from pilegui.model.links import LinkZone
from pilegui.units import kinds
from pilegui.units.frames import SECTION

A_leg = Symbol("A_leg", kinds.BAR_AREA, "area of one leg of a link")
d_leg = Symbol("d_leg", kinds.SIZE, "diameter of a leg")
d_full = Symbol("d_leg,max", kinds.SIZE, "thickest leg that the depth anchors at its full strength")
s_l = Symbol("s_l", kinds.SIZE, "spacing of the legs along the span")
s_t = Symbol("s_t", kinds.SIZE, "spacing of the legs across the span")
s_lmax = Symbol("s_l,max", kinds.SIZE, "greatest spacing along the span")
s_tmax = Symbol("s_t,max", kinds.SIZE, "greatest spacing across the span")
rho_v = Symbol("ρ_v", kinds.RATIO, "area of the legs in each unit of plan area")
rho_vmin = Symbol("ρ_v,min", kinds.RATIO, "least ratio of links")
eta = Symbol("η", kinds.RATIO, "1 where the links are close enough and no less than the minimum, and otherwise 0")

_RATIO = Formula(rho_v, A_leg / (s_l * s_t), BY_GEOMETRY, SECTION)
_RATIOS_TRIED = (1e-4, 0.05)
_HALVINGS = 14


def counting(clause: Clause, *also_at_most_one: Expr) -> Formula:
    """The formula for `eta`. A spacing may be over its limit by rounding."""
    spacing = maximum(s_l / s_lmax, s_t / s_tmax, *also_at_most_one)
    return Formula(eta, if_at_most(spacing, 1.001, if_at_most(rho_vmin, rho_v, 1, 0), 0), clause, SECTION)


class Limit(NamedTuple):
    """Two symbols of a trace to compare, in the order in which `compare` takes them."""

    demand: Symbol
    resistance: Symbol
    clause: Clause


class LinkRule(NamedTuple):
    """A code's strength with links."""

    formulas: tuple[Formula, ...]
    """From `rho_v` and the spacings, these find `s_lmax`, `s_tmax`, `eta` and lastly the strength."""
    clause: Clause


class Crack(NamedTuple):
    """Where links must stand to help each site. They count only if one zone holds the whole rectangle."""

    low: Array
    high: Array
    """The rectangle's corners, indexed by site and axis. It may run off the cap, even to infinity."""
    normals: Array | None = None
    """The direction of the span at each site. None in punching, where it runs every way."""
    length: Value = None
    """In one-way shear, the length on plan that the crack has room for. None on a long span."""


class Needs(NamedTuple):
    """The links that some sites need. Each array has a row for each site."""

    low: Array
    high: Array
    along_x: Array
    """The square of the cosine between the span and x, or NaN in punching."""
    ratio: Array
    along: Array
    across: Array
    """The greatest spacings along the span and across it."""
    depth: Array
    thickest: Array
    """The greatest diameter of leg for which the ratio holds."""


def spacings_on(along_x: Value, spacing_x: Value, spacing_y: Value) -> tuple[Array, Array]:
    """A grid's spacing along a span and across it. In punching the wider one is along the span somewhere."""
    wider = np.maximum(spacing_x, spacing_y)
    along = np.where(np.isnan(along_x), wider, along_x * spacing_x + (1 - along_x) * spacing_y)
    return along, spacing_x + spacing_y - along


def zone_box(zone: LinkZone, outline: Outline) -> tuple[Array, Array]:
    """The low and high corners of a zone, cut back to the rectangle around the cap."""
    low, high = np.array(((zone.x_from, zone.y_from), (zone.x_to, zone.y_to)), dtype=float)
    return np.fmax(low, outline.low), np.fmin(high, outline.high)


@frozen
class Links:
    """A cap's links while its shear is checked. It is false where there are none and none are being designed."""

    outline: Outline | None = None
    zones: tuple[LinkZone, ...] = ()
    needs: list[Needs] | None = None
    """A list while links are being designed. The strengths then stay as they are, and each shortfall is added to it."""
    counted: set[int] = field(default_factory=set)
    """The index of each zone that some check has counted."""

    def __bool__(self) -> bool:
        return bool(self.zones) or self.needs is not None

    def strengthen(self, trace: Trace, plain: Limit, rule: LinkRule, crack: Crack, where: Value = None) -> Limit:
        """Continue a trace from its strength without links to its strength with them."""
        crack = self._on_the_cap(crack)
        if self.needs is not None:
            self.needs.extend(_needs(trace, plain, rule, crack, where))
            return plain
        index = self.zone_over(crack)
        by_zone = np.array(
            [(zone.size.area, zone.size.diameter, zone.spacing_x, zone.spacing_y) for zone in self.zones]
        )
        area, diameter, spacing_x, spacing_y = by_zone[index].T
        along, across = spacings_on(_along_x(crack), spacing_x, spacing_y)
        trace.given(A_leg, area * (index >= 0), "zero unless one zone of links covers the whole crack")
        trace.given(d_leg, diameter)
        trace.given(s_l, along)
        trace.given(s_t, across)
        trace.apply(_RATIO, *rule.formulas)
        counts = trace[eta] > 0 if where is None else (trace[eta] > 0) & where
        self.counted.update(index[_at_any_combination(counts, len(index))].tolist())
        return Limit(plain.demand, rule.formulas[-1].result, rule.clause)

    def zone_over(self, crack: Crack) -> Array:
        """For each site, the index of the heaviest zone that covers its crack, or -1."""
        assert self.outline
        crack, index = self._on_the_cap(crack), np.full(len(crack.low), -1)
        for number, zone in sorted(enumerate(self.zones), key=lambda each: _weight(each[1])):
            low, high = zone_box(zone, self.outline)
            index[((crack.low > low - GEOMETRY_TOLERANCE) & (crack.high < high + GEOMETRY_TOLERANCE)).all(1)] = number
        return index

    def _on_the_cap(self, crack: Crack) -> Crack:
        assert self.outline
        low, high = self.outline.low, self.outline.high
        return crack._replace(low=crack.low.clip(low, high), high=crack.high.clip(low, high))


NO_LINKS = Links()


def falls_short(trace: Trace, limit: Limit, sites: int, where: Value = None) -> Array:
    """Whether each site fails in some combination."""
    return _at_any_combination(_failures(trace, limit, where), sites)


def explained(check: Check) -> Check:
    """The check, saying why the links do not count if it fails without them."""
    if check.status is not Status.FAIL or eta not in (values := check.working.trace.values):
        return check
    at = {symbol: float(check.working.pick(values[symbol])) for symbol in _EXPLAINING}
    if at[eta]:
        return check
    if not at[A_leg]:
        fault = "No one zone of links covers the whole crack, or reaches far enough past it"
    elif at[rho_v] < at[rho_vmin]:
        fault = "The links are less than the code's minimum"
    elif at[s_l] > at[s_lmax] or at[s_t] > at[s_tmax]:
        fault = f"The links are too far apart {'along' if at[s_l] > at[s_lmax] else 'across'} the span"
    else:
        fault = "The legs are too thick to be anchored in this depth"
    return replace(check, reason=f"{fault}, so they do not count here.")


_EXPLAINING = (eta, A_leg, rho_v, rho_vmin, s_l, s_lmax, s_t, s_tmax)


def _weight(zone: LinkZone) -> float:
    return zone.size.area / (zone.spacing_x * zone.spacing_y)


def _along_x(crack: Crack) -> Array:
    return np.full(len(crack.low), np.nan) if crack.normals is None else crack.normals[:, 0] ** 2


def _failures(trace: Trace, limit: Limit, where: Value) -> Array:
    failures = trace[limit.demand] > trace[limit.resistance] * (1 + ROUND_OFF)
    return np.atleast_2d(failures if where is None else failures & where)


def _at_any_combination(mask: Value, sites: int) -> Array:
    return np.broadcast_to(np.atleast_2d(mask).any(axis=0), (sites,))


def _needs(trace: Trace, plain: Limit, rule: LinkRule, crack: Crack, where: Value) -> list[Needs]:
    """The least links for each site that fails without them, found by bisection so that no rule needs an inverse.

    A site that would crush gets the links that bring it nearest to passing.
    """
    failures = _failures(trace, plain, where)
    if not (sites := _at_any_combination(failures, len(crack.low)).nonzero()[0]).size:
        return []

    def there(value: Value) -> Value:
        return value[..., sites] if np.ndim(value) and value.shape[-1] > 1 else value

    read = {symbol for formula in rule.formulas for symbol in formula.inputs} | {*plain[:2], d}
    values = {symbol: there(value) for symbol, value in trace.values.items() if symbol in read}
    values |= dict.fromkeys((s_l, s_t, d_leg), np.float64(0))
    failures = there(failures)

    def strength(ratio: Array) -> Value:
        values[rho_v] = ratio
        for formula in rule.formulas:
            values[formula.result] = result = formula.evaluate(values)
        return result

    def least(value: Value) -> Array:
        return np.broadcast_to(np.where(failures, value, np.inf).min(axis=0), sites.shape)

    low, high = (np.full(len(sites), ratio) for ratio in _RATIOS_TRIED)
    target = np.minimum(values[plain.demand], strength(high) * (1 - ROUND_OFF))
    helped = _at_any_combination(failures & (target > values[plain.resistance]), len(sites))
    for _ in range(_HALVINGS):
        middle = np.sqrt(low * high)
        short = _at_any_combination(failures & (strength(middle) < target), len(sites))
        low, high = np.where(short, middle, low), np.where(short, high, middle)
    limits = (least(values.get(symbol, np.inf)) for symbol in (s_lmax, s_tmax, d, d_full))
    needs = (crack.low[sites], crack.high[sites], _along_x(crack)[sites], high, *limits)
    return [Needs(*(each[helped] for each in needs))] if helped.any() else []
