"""What the dowels of columns and of piles share: choosing the bars, and anchoring them in the cap."""

import math
from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from pilegui.calc.cap.concrete.bearing import MOST_DOWELS
from pilegui.calc.cap.concrete.reinforcement import Provided
from pilegui.calc.cap.concrete.rules import Anchorage, Rules
from pilegui.calc.cap.geometry.sharing import shared_by_materials
from pilegui.calc.cap.symbols import A_b, c_c, d_b, l_a, l_d, s_b, u_s
from pilegui.calc.formula.check import Check, Site, Topic, compare, governing
from pilegui.calc.formula.trace import Trace
from pilegui.model.bars import Bars, read_bars

DOWEL_INSET = 0.05
"""The distance from the face of a column or pile in to its dowels."""


class Dowels(NamedTuple):
    provided: Provided
    checks: list[Check]


class Joint(NamedTuple):
    """Where a column or a pile meets the cap."""

    area: float
    cover: float
    """The distance from the dowels to the nearest side of the cap."""
    room: float
    """The length inside the cap in which a dowel can be anchored."""
    stressed_areas: tuple[tuple[Anchorage, float], ...]
    """For each way in which the dowels must be anchored, the area of steel that its force stresses fully."""


@shared_by_materials
def _anchorage_length(rules: Rules, joint: Joint, kind: Anchorage, bars: Bars) -> Trace:
    """The working of `l_d` for a set of dowels."""
    trace = Trace()
    trace.given(d_b, bars.size.diameter)
    trace.bind(A_b, bars.size.area)
    if kind == "dowel":
        # The dowels are taken to stand on a circle inside the face of the column or pile.
        trace.given(s_b, math.pi * max(math.sqrt(joint.area) - 2 * DOWEL_INSET, 0.05) / bars.number)
        trace.given(c_c, joint.cover)
    trace.bind(u_s, np.minimum(dict(joint.stressed_areas)[kind] / bars.area, 1))
    rules.anchorage(trace, kind)
    return trace


def choose_dowels(rules: Rules, typed: str | None, needed: float, joint: Joint, fewest: int) -> Provided:
    """The typed dowels, or else the cheapest even number of one size that gives the area needed.

    Fewer bars are preferred, and a size that cannot be anchored is chosen only if none can.
    """
    if typed:
        return Provided(read_bars(typed), False)
    needed = min(MOST_DOWELS * joint.area, needed)
    options = [
        Bars(max(2 * math.ceil(needed / size.area / 2 - 1e-9), fewest), size)
        for size in rules.layout.basis.stout_bar_sizes
    ]
    premiums, best, least_cost = rules.layout.basis.size_premiums, options[0], math.inf
    costs = {bars: bars.area * (1 + 0.03 * bars.number) * premiums[bars.size] for bars in options}
    # Anchorage is slow to work out and only ever adds to a cost, so the options are tried from the cheapest up.
    for bars in sorted(options, key=costs.__getitem__):
        if costs[bars] >= least_cost:
            break
        length = max(_anchorage_length(rules, joint, kind, bars)[l_d] for kind, _ in joint.stressed_areas)
        if (cost := costs[bars] * (100 * length if length > joint.room else 1)) < least_cost:
            best, least_cost = bars, cost
    return Provided(best, True)


def dowel_anchorage(
    topic: Topic, rules: Rules, bars: Bars, joint: Joint, locate: Callable[[int], Site] | None
) -> Check:
    """The anchorage length against the room for it, in tension or in compression, whichever governs."""
    checks = []
    for kind, _ in joint.stressed_areas:
        trace = _anchorage_length(rules, joint, kind, bars).fork()
        clause = trace.clause
        trace.given(l_a, joint.room, f"for {bars}, {'hooked, in tension' if kind == 'dowel' else 'in compression'}")
        checks.append(compare(topic, trace, l_d, l_a, clause, locate=locate))
    return governing(checks)
