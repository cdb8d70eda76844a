"""Gives a cap its links: those that are typed, or the lightest that serve the zones where the concrete falls short."""

from collections.abc import Callable, Sequence
from typing import Generic, NamedTuple, TypeVar

import numpy as np

from pilegui.calc.cap.concrete.links import Links, Needs, spacings_on
from pilegui.calc.cap.concrete.rules import Rules
from pilegui.calc.cap.concrete.spacing import CROWDED, OPEN_SPACINGS, ZONE_STEPS, spacing_units
from pilegui.calc.cap.geometry.layout import Layout
from pilegui.calc.formula.expression import Array
from pilegui.calc.formula.notice import Notice, Severity, unused
from pilegui.model.bars import METRIC_BARS, US_BARS, BarSize
from pilegui.model.inputs import input_of
from pilegui.model.links import LinkZone
from pilegui.units import kinds
from pilegui.units.kinds import System
from pilegui.units.parse import quantity_of

T = TypeVar("T")

_SIZES = {"US": [US_BARS[number] for number in range(4, 9)], "SI": [METRIC_BARS[mm] for mm in (10, 12, 16, 20, 25)]}
_FIXING = 20e-6
"""The work of fixing a leg, as an area of steel. It favours fewer and larger legs."""
_DEPTH_IN_DIAMETERS = 16


class Linked(NamedTuple, Generic[T]):
    """The result of some shear checks with a cap's links, and without them."""

    zones: tuple[LinkZone, ...]
    result: T
    plain: T
    notices: tuple[Notice, ...] = ()


def with_links(rules: Rules, work: Callable[[Rules], T]) -> Linked[T]:
    """Do some shear checks with the cap type's links. Designed links are chosen from a first run of the same checks."""
    layout, typed = rules.layout, rules.layout.cap_type.links
    needs: list[Needs] = []
    plain = work(rules.using(Links(layout.outline, needs=needs)) if typed == "designed" else rules)
    zones = designed_zones(layout, needs) if typed == "designed" else typed or ()
    links = Links(layout.outline, zones)
    result = work(rules.using(links)) if zones else plain
    return Linked(
        zones, result, plain, _designed(layout, zones) if typed == "designed" else _not_counted(layout, links)
    )


def _designed(layout: Layout, zones: tuple[LinkZone, ...]) -> tuple[Notice, ...]:
    place = input_of(layout.cap_type, "links")
    if zones:
        return (Notice("links_designed", "The cap needs the shear links that were designed.", place),)
    return (
        Notice(
            "no_links_designed", "No shear check would be mended by links, so none are added.", place, Severity.NOTE
        ),
    )


def _not_counted(layout: Layout, links: Links) -> tuple[Notice, ...]:
    cap_type = layout.cap_type
    return tuple(
        unused(
            input_of(cap_type, "links", index),
            f"Cap {layout.cap.name}: no check counts zone {index + 1} of the links. Links count only where they are "
            "close enough, reach the code's minimum, and are the heaviest that cover the whole of a shear crack.",
        )
        for index in range(len(links.zones))
        if index not in links.counted
    )


def designed_zones(layout: Layout, needs: Sequence[Needs]) -> tuple[LinkZone, ...]:
    """One zone around each cluster of sites that need links."""
    if not needs:
        return ()
    every = Needs(*(np.concatenate(each) for each in zip(*needs, strict=True)))
    zones = []
    for low, high in _merged(every.low, every.high, float(every.depth.max())):
        inside = ((every.low >= low) & (every.high <= high)).all(axis=1)
        zones.append(_zone(layout, low, high, Needs(*(each[inside] for each in every))))
    return tuple(zones)


def _merged(lows: Array, highs: Array, gap: float) -> list[tuple[Array, Array]]:
    """The fewest rectangles that hold the given ones, where two that are closer than a gap become one."""
    boxes = np.zeros((0, 2, 2))
    for box in np.unique(np.stack((lows, highs), axis=1), axis=0):
        low, high = box
        while (near := ((boxes[:, 0] < high + gap) & (boxes[:, 1] > low - gap)).all(axis=1)).any():
            low, high = np.minimum(low, boxes[near, 0].min(axis=0)), np.maximum(high, boxes[near, 1].max(axis=0))
            boxes = boxes[~near]
        boxes = np.concatenate((boxes, [(low, high)]))
    return [(low, high) for low, high in boxes]


def _zone(layout: Layout, low: Array, high: Array, needs: Needs) -> LinkZone:
    """The zone around a rectangle, run on to the cap's edge where that is within half the depth."""
    system, sizes = spacing_units(layout), _SIZES["US" if layout.basis.us_bars else "SI"]
    outline, depth, rounding = layout.outline, float(needs.depth.min()), ZONE_STEPS[system]
    low = np.where(low < outline.low + depth / 2, np.nan, np.floor(low / rounding + 1e-6) * rounding)
    high = np.where(high > outline.high - depth / 2, np.nan, np.ceil(high / rounding - 1e-6) * rounding)
    bar, spacings = _lightest(needs, np.fmin(high, outline.high) - np.fmax(low, outline.low), system, sizes)
    limits = zip(("x_from", "y_from", "x_to", "y_to"), (*low, *high), strict=True)
    return LinkZone(
        bar=bar,
        spacing_x=quantity_of(spacings[0], kinds.SIZE, system),
        spacing_y=quantity_of(spacings[1], kinds.SIZE, system),
        **{name: quantity_of(float(at), kinds.LENGTH, system) for name, at in limits if not np.isnan(at)},
    )


def _lightest(needs: Needs, sides: Array, system: System, choices: list[BarSize]) -> tuple[str, list[float]]:
    """The size and the spacings that meet every need with the least steel, or else the heaviest that can be fixed."""
    usual = sorted(each for each in OPEN_SPACINGS[system] if each > CROWDED)
    spacings = np.stack(np.meshgrid(usual, usual), axis=-1).reshape(-1, 2)
    along, across = spacings_on(needs.along_x, spacings[:, :1], spacings[:, 1:])
    close_enough = ((along <= needs.along * 1.0005) & (across <= needs.across * 1.0005)).all(axis=1)
    least_areas = (needs.ratio * along * across).max(axis=1)
    legs = np.ceil(sides / spacings - 1e-6).prod(axis=1)
    smallest, *larger = choices
    thickest = min(needs.depth.min() / _DEPTH_IN_DIAMETERS, needs.thickest.min())
    sizes = [smallest, *(size for size in larger if size.diameter <= thickest)]
    areas = np.array([[size.area] for size in sizes])
    # Of two grids with as many legs, the one with the wider stated spacing is nearer to what is built.
    costs = np.where(close_enough & (areas >= least_areas), legs * (areas + _FIXING) - 1e-9 * spacings.sum(1), np.inf)
    size, grid = divmod(int(costs.argmin()), len(spacings)) if np.isfinite(costs).any() else (-1, 0)
    return sizes[size].name, spacings[grid].tolist()
