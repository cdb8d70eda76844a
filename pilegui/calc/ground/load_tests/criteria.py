"""The criteria that read a failure load from a static load test: Ezeldin's Table 4C.7, and those used since."""

import math
from collections.abc import Callable, Sequence
from functools import cached_property
from typing import NamedTuple

import numpy as np

from pilegui.calc.formula.check import NotComputedError, Point
from pilegui.calc.formula.expression import Array
from pilegui.calc.frozen import frozen
from pilegui.calc.ground.load_tests.settlement_curve import (
    Curve,
    elastic_part,
    failed_reloading,
    loading_curve,
    rebounds,
)
from pilegui.calc.ground.needs import lacks
from pilegui.calc.pile.section import STEEL_MODULUS, elastic_modulus, section_of, solid_width
from pilegui.model.load_tests import Criterion, LoadTest
from pilegui.model.piles import PileType
from pilegui.units.kinds import FORCE, INCH

INCH_PER_TON = INCH / (2 * FORCE.scale("US"))
_GREATEST_EXTRAPOLATION = 5.0
"""A fit that fails beyond this multiple of what the test reached shows only that the curve is still straight."""


class Reading(NamedTuple):
    """The failure load and settlement that one criterion reads from a test."""

    point: Point | None
    """The load and the settlement at failure. None where the criterion is not reached."""
    lines: Sequence[Sequence[Point]] = ()
    """The construction lines that the chart draws."""


class Fit(NamedTuple):
    """A straight line against settlement."""

    slope: float
    intercept: float


@frozen
class TestedPile:
    """A load test with its pile type, and the curves that the criteria read."""

    test: LoadTest
    pile: PileType

    @cached_property
    def gross(self) -> Curve:
        """The loading curve, with the whole settlement of the head."""
        curve = loading_curve(self.test.points)
        if len(curve.loads) < 3:
            raise lacks(self.test, "points", f"Load test “{self.test.name}” needs at least two steps of load.")
        if curve.settlements[-1] <= 0 or curve.settlements[-1] < curve.settlements[1]:
            # No criterion would be reached, and the greatest load would seem proven.
            raise NotComputedError(f"Load test “{self.test.name}” must give settlement as positive downward.")
        return curve

    @property
    def offset(self) -> float:
        """Davisson's offset from the elastic line."""
        return 0.15 * INCH + self.pile.width / 120

    @property
    def reloaded_to(self) -> float | None:
        """The lesser load at which the pile failed when it was loaded again. The loading curve does not show it."""
        return failed_reloading(self.test.points, self.offset)

    @property
    def greatest(self) -> float:
        """The greatest load that was applied."""
        return float(self.gross.loads.max())

    @property
    def length(self) -> float:
        if length := self.test.length or self.pile.length:
            return length
        raise lacks(self.test, "length", f"Load test “{self.test.name}”, or its pile type, needs a length.", "10 m")

    @cached_property
    def modulus(self) -> float:
        """The elastic modulus that goes with the area of `section_of`, including the steel of a filled pipe."""
        pile = self.pile
        shell = (pile.width / solid_width(pile)) ** 2 - 1
        return elastic_modulus(pile) + shell * STEEL_MODULUS

    @cached_property
    def flexibility(self) -> float:
        """The elastic shortening under a unit load, L/AE."""
        return self.length / (section_of(self.pile).area * self.modulus)

    @cached_property
    def cycles(self) -> list[Point]:
        return rebounds(self.test.points)

    @cached_property
    def net(self) -> Curve:
        """The loading curve less its elastic part: the measured rebound, or else QL/AE."""
        loads, settlements = self.gross
        elastic = elastic_part(self.gross, self.cycles) if self.cycles else loads * self.flexibility
        return Curve(loads, np.maximum(settlements - elastic, 0))

    @cached_property
    def fitted(self) -> Curve:
        """The points that Chin's and Hansen's lines are fitted to: the last third, unless the test gives a number."""
        loads, settlements = (each[self.gross.settlements > 0] for each in self.gross)
        count = self.test.fit_points or max(math.ceil(len(loads) / 3), 3)
        return Curve(loads[-count:], settlements[-count:])

    def fit(self, power: float) -> Fit | None:
        """The line through settlement to `power` over load, against settlement. None where it points to no failure."""
        loads, settlements = self.fitted
        if len(loads) < 3 or np.ptp(settlements) <= 0:
            return None
        slope, intercept = np.polyfit(settlements, settlements**power / loads, 1).tolist()
        return Fit(slope, intercept) if slope > 0 else None


def _line(tested: TestedPile, curve: Curve, offset: float, slope: float = 0.0) -> Reading:
    """The reading where the curve meets a straight line of this offset and slope."""
    end = tested.greatest * 1.05
    return Reading(curve.crossing(offset + slope * curve.loads), [[(0.0, offset), (end, offset + slope * end)]])


def _slope(tested: TestedPile, curve: Curve, inches_per_ton: float) -> Reading:
    """The reading where the curve first becomes as steep as this slope."""
    slope = inches_per_ton * INCH_PER_TON
    if (point := curve.steeper_than(slope)) is None:
        return Reading(None)
    half = min(0.15 * tested.greatest, max(point[1], 0.1 * curve.settlements.max()) / slope)
    return Reading(point, [[(point[0] + step, max(point[1] + slope * step, 0)) for step in (-half, half)]])


def _knee(curve: Curve) -> Reading:
    return Reading(curve.knee(), [[curve.point(0), curve.point(-1)]])


def _tangents(tested: TestedPile) -> Reading:
    point = tested.gross.end_tangents_meet()
    return Reading(point, [[(0.0, 0.0), point, tested.gross.point(-1)]] if point else ())


def _butler_hoy(tested: TestedPile) -> Reading:
    touch = tested.gross.steeper_than(0.05 * INCH_PER_TON)
    point = touch and tested.gross.tangents_meet(touch, 0.05 * INCH_PER_TON)
    return Reading(point, [[(0.0, 0.0), point, touch]] if point and touch else ())


def _plastic_ratio(tested: TestedPile) -> Reading:
    limits = 1.5 * (tested.gross.settlements - tested.net.settlements)
    return Reading(tested.net.crossing(limits), [_points(tested.net.loads, limits)])


def _plunge(tested: TestedPile) -> Reading:
    curve, limit = tested.gross, 0.2 * tested.pile.width
    plunged = curve.settlements[-1] > limit and curve.slopes[-1] >= 0.05 * INCH_PER_TON
    return Reading(curve.at_load(tested.greatest), _line(tested, curve, limit).lines) if plunged else Reading(None)


def _corps(tested: TestedPile) -> Reading:
    points = [CRITERIA[key].read(tested).point for key in CORPS_PARTS]
    loads = [point[0] for point in points if point]
    return Reading(tested.gross.at_load(sum(loads) / 3) if len(loads) == 3 else None)


def _chin(tested: TestedPile) -> Reading:
    fit = tested.fit(1)
    if fit is None or fit.slope * _GREATEST_EXTRAPOLATION * tested.greatest < 1:
        return Reading(None)
    last = float(tested.gross.settlements.max())
    settlements = np.linspace(tested.fitted.settlements.min(), 1.3 * last, 30)
    hyperbola = _points(settlements / (fit.slope * settlements + fit.intercept), settlements)
    return Reading((1 / fit.slope, last), [hyperbola, [(1 / fit.slope, 0.0), (1 / fit.slope, 1.3 * last)]])


def _hansen_80(tested: TestedPile) -> Reading:
    fit = tested.fit(0.5)
    if fit is None or fit.intercept <= 0:
        return Reading(None)
    load, settlement = 1 / (2 * math.sqrt(fit.slope * fit.intercept)), fit.intercept / fit.slope
    if settlement > _GREATEST_EXTRAPOLATION * tested.gross.settlements.max():
        return Reading(None)
    along = np.linspace(tested.fitted.settlements.min(), settlement, 30)
    return Reading((load, settlement), [_points(np.sqrt(along) / (fit.slope * along + fit.intercept), along)])


def _hansen_90(tested: TestedPile) -> Reading:
    curve = tested.gross
    # Only the upper half is searched, since the seating at the start can also double the settlement.
    limits = np.array([2 * curve.at_load(0.9 * load)[1] for load in curve.loads])
    point = curve.crossing(np.where(curve.loads < tested.greatest / 2, curve.settlements + limits + 1e-6, limits))
    return Reading(point, [[curve.at_load(0.9 * point[0]), (point[0], point[1] / 2), point]] if point else ())


def _points(loads: Array, settlements: Array) -> list[Point]:
    return list(zip(loads.tolist(), settlements.tolist(), strict=True))


class Rule(NamedTuple):
    title: str
    definition: str
    chart: str
    """The title of the chart that shows its construction."""
    read: Callable[[TestedPile], Reading]


LIMITS, NET, SLOPES, SHAPE, FITS = "Settlement limits", "Net settlement", "Slopes", "Curve shape", "Chin and Hansen"
CORPS_PARTS: tuple[Criterion, ...] = ("net_quarter_inch", "gross_break", "corps_slope")
CRITERIA: dict[Criterion, Rule] = {
    "davisson": Rule(
        "Davisson",
        "QL/AE + 0.15 in + B/120",
        LIMITS,
        lambda t: _line(t, t.gross, t.offset, t.flexibility),
    ),
    "corps": Rule("Army Corps", "Mean of net 0.25 in, break, slope 0.01", SHAPE, _corps),
    "chin": Rule("Chin", "Asymptote of a fitted hyperbola", FITS, _chin),
    "hansen_80": Rule("Hansen 80 %", "4 × the settlement at 80 % of the load", FITS, _hansen_80),
    "hansen_90": Rule("Hansen 90 %", "2 × the settlement at 90 % of the load", FITS, _hansen_90),
    "one_inch": Rule("Holland", "Settlement of 1 in", LIMITS, lambda t: _line(t, t.gross, INCH)),
    "tenth_of_width": Rule(
        "United Kingdom",
        "Settlement of 10 % of the toe's width",
        LIMITS,
        lambda t: _line(t, t.gross, (t.pile.toe_width or t.pile.width) / 10),
    ),
    "elastic_offset": Rule(
        "Canada", "QL/AE + B/30", LIMITS, lambda t: _line(t, t.gross, t.pile.width / 30, t.flexibility)
    ),
    "net_quarter_inch": Rule("AASHTO", "Net settlement of 0.25 in", NET, lambda t: _line(t, t.net, INCH / 4)),
    "net_half_inch": Rule("Boston", "Net settlement of 0.5 in", NET, lambda t: _line(t, t.net, INCH / 2)),
    "plastic_ratio": Rule("Christiani and Nielsen", "Net settlement of 1.5 × the elastic", NET, _plastic_ratio),
    "total_ratio": Rule(
        "California, Chicago", "Settlement of 0.01 in/ton", SLOPES, lambda t: _line(t, t.gross, 0, 0.01 * INCH_PER_TON)
    ),
    "corps_slope": Rule("Corps' slope", "Slope of 0.01 in/ton", SLOPES, lambda t: _slope(t, t.gross, 0.01)),
    "ohio_slope": Rule("Ohio", "Slope of 0.03 in/ton", SLOPES, lambda t: _slope(t, t.gross, 0.03)),
    "fuller_hoy": Rule("Raymond, Fuller-Hoy", "Slope of 0.05 in/ton", SLOPES, lambda t: _slope(t, t.gross, 0.05)),
    "net_ratio": Rule(
        "New York City", "Net settlement of 0.01 in/ton", NET, lambda t: _line(t, t.net, 0, 0.01 * INCH_PER_TON)
    ),
    "net_slope": Rule("Raymond, net", "Net slope of 0.003 in/ton", NET, lambda t: _slope(t, t.net, 0.003)),
    "curvature": Rule(
        "Greatest curvature", "On logarithmic scales", SHAPE, lambda t: Reading(t.gross.sharpest_on_log_scales())
    ),
    "tangents": Rule("Tangents", "First and last segments, produced", SHAPE, _tangents),
    "gross_break": Rule("Break", "Point farthest from the chord", SHAPE, lambda t: _knee(t.gross)),
    "net_break": Rule("Break, net", "The same on the net curve", NET, lambda t: _knee(t.net)),
    "plunge": Rule("Plunge", "Load not held, beyond 0.2 B", LIMITS, _plunge),
    "butler_hoy": Rule("Texas quick load", "First tangent meets that at 0.05 in/ton", SLOPES, _butler_hoy),
}


def proven_load(tested: TestedPile) -> tuple[float, bool]:
    """The load that the test proves, at most the greatest applied, and whether its criterion was reached."""
    criterion = tested.test.criterion or "davisson"
    point = CRITERIA[criterion].read(tested).point
    load = point[0] if point else min(_lower_bound(tested, criterion), _before_failure(tested))
    return min(load, tested.greatest), point is not None


def _before_failure(tested: TestedPile) -> float:
    """The load at a settlement of a tenth of the width beyond the elastic line, or else the greatest applied.

    A large pile can sink far without ever meeting a criterion of slope or shape.
    """
    try:
        flexibility = tested.flexibility
    except NotComputedError:
        flexibility = 0.0  # Without a modulus the pile is taken as rigid, which is on the safe side.
    point = _line(tested, tested.gross, tested.pile.width / 10, flexibility).point
    return point[0] if point else tested.greatest


def _lower_bound(tested: TestedPile, criterion: Criterion) -> float:
    """The least that a criterion not yet reached could give, had the test gone on."""
    if criterion == "corps":
        points = [CRITERIA[key].read(tested).point for key in CORPS_PARTS]
        return sum(point[0] if point else tested.greatest for point in points) / 3
    if criterion == "butler_hoy":
        point = tested.gross.tangents_meet(tested.gross.point(-1), 0.05 * INCH_PER_TON)
        return point[0] if point else tested.greatest
    return tested.greatest
