"""The spacings at which bars are usually fixed, and the numbers of bars that fill a width at them."""

import math
from collections.abc import Sequence
from functools import lru_cache

from pilegui.calc.cap.geometry.layout import Layout
from pilegui.units.kinds import INCH, System

MAT_SPACINGS: dict[System, tuple[float, ...]] = {
    "SI": (0.3, 0.25, 0.225, 0.2, 0.175, 0.15, 0.125, 0.1, 0.075),
    "US": tuple(inches * INCH for inches in range(12, 2, -1)),
}
"""From the widest down, as are all lists of spacings."""
OPEN_SPACINGS: dict[System, tuple[float, ...]] = {
    "SI": (0.6, 0.5, 0.45, 0.4, 0.35, *MAT_SPACINGS["SI"]),
    "US": (*(inches * INCH for inches in (24, 22, 20, 18, 16, 15, 14)), *MAT_SPACINGS["US"]),
}
"""For links, and for extra bars that lie between those of a mat."""
ZONE_STEPS: dict[System, float] = {"SI": 0.05, "US": 3 * INCH}
"""A designed zone of links or of extra bars ends at a whole number of these from the cap's origin."""
FIXING = 25e-6
"""The work of fixing a bar, as an area of steel. It favours fewer and larger bars."""
EASY_SPACING = 0.125
"""Bars closer than this, in metres, are hard to fix, so they must save a good deal of steel to be chosen."""
CROWDED = 0.095
"""Bars closer than this leave too little room to place concrete, and are designed only where nothing else passes."""
_MOST_SPARE, _SPARE_PART = 0.15, 0.04
"""A usual spacing may leave over this much of a mat's width, or this part of a wide mat's. Half lies at each side."""


def spacing_units(layout: Layout) -> System:
    """The units in which designed spacings are round: those in which the concrete's sizes are, or else the bars'.

    The sizes' values decide and not their text, so that a cap has the same bars in whatever units it is typed or shown.
    """
    return _round_in(layout.cap_type.thickness, layout.cap_type.edge) or ("US" if layout.basis.us_bars else "SI")


@lru_cache(maxsize=256)
def _round_in(*sizes: float) -> System | None:
    for size in sizes:
        is_metric, is_us = (abs(math.remainder(size, step)) < 2e-5 for step in (0.005, INCH / 2))
        if is_metric != is_us:
            return "SI" if is_metric else "US"
    return None


def widest_within(spacings: Sequence[float], most: float) -> float:
    """The widest of the spacings that is no more than `most`, or else the closest of them."""
    return next((each for each in spacings if each <= most + 1e-9), spacings[-1])


@lru_cache(maxsize=1024)
def usual_counts(span: float, units: System) -> dict[int, float]:
    """Each number of bars that fills a span at a usual spacing, from the fewest, with that spacing.

    The span is the room between the centres of the outer bars when they lie at the cover.
    """
    counts: dict[int, float] = {}
    for spacing in MAT_SPACINGS[units]:
        gaps = math.floor(span / spacing + 1e-6)
        if gaps and span - gaps * spacing < max(_MOST_SPARE, _SPARE_PART * span):
            counts.setdefault(gaps + 1, spacing)
    return counts


def usual_count(fewest: int, span: float, units: System) -> int:
    """The least number of bars, from `fewest` up, that lies at a usual spacing. It is `fewest` if none does."""
    for count in usual_counts(span, units):
        if count >= fewest:
            return count
    return fewest
