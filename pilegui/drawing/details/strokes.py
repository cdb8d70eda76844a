"""Bars, piles and blinding, as details draw them."""

import math
from typing import NamedTuple

import numpy as np
import shapely

from pilegui.calc.formula.expression import Array
from pilegui.calc.pile.section import outline_points
from pilegui.drawing.sheets import layers
from pilegui.drawing.sheets.layers import Layer
from pilegui.drawing.sheets.view import View
from pilegui.model.bars import BarSize
from pilegui.model.piles import PileType
from pilegui.units.kinds import INCH, System

OTHER_BARS = Layer("DETAIL-BARS-OTHERS", 9, 0.13, ink="#707070")
"""For the bars of a range beside the one that stands for it."""
BLINDING: dict[System, float] = {"SI": 0.05, "US": 2 * INCH}
BLINDING_NAME: dict[System, str] = {"SI": "50 blinding", "US": '2" mud slab'}


class Window(NamedTuple):
    """The part of a long section or elevation that one view shows."""

    view: View
    low: float = -math.inf
    high: float = math.inf

    def shows(self, x: float) -> bool:
        return self.low <= x <= self.high

    def line(self, points: Array | list[tuple[float, float]], layer: Layer) -> None:
        line = np.asarray(points, float)
        if self.shows(line[:, 0].min()) and self.shows(line[:, 0].max()):
            self.view.line(line, layer)
            return
        box = max(self.low, -1e6), -1e6, min(self.high, 1e6), 1e6
        for part in shapely.get_parts(shapely.clip_by_rect(shapely.LineString(line), *box)):
            self.view.line(shapely.get_coordinates(part), layer)

    def dot(self, at: Array, size: BarSize) -> None:
        if self.shows(at[0]):
            self.view.circle(at, max(size.diameter / 2, self.view.mm(0.35)), layers.BARS, filled=True)

    def blinding(self, start: float, end: float, level: float, piles: list[tuple[float, float]]) -> None:
        """Under a level from one place to another, but for the stretches that piles take up."""
        depth = BLINDING[self.view.system]
        stops = [start, *(at for stretch in sorted(piles) for at in stretch if start < at < end), end]
        for left, right in zip(stops[::2], stops[1::2], strict=False):
            if (left := max(left, self.low)) < (right := min(right, self.high)):
                corners = [(left, level), (left, level - depth), (right, level - depth), (right, level)]
                self.view.hatch([corners])
                self.view.line(corners, layers.THIN, closed=True)

    def stub(self, left: float, right: float, start: float, end: float, layer: Layer = layers.CONCRETE) -> None:
        """A pile or a column from the level of its joint to that at which it is broken off."""
        self.line([(left, end), (left, start), (right, start), (right, end)], layer)
        middle, kink = (left + right) / 2, min(0.5 * self.view.em, (right - left) / 5)
        zigzag = [(middle - kink, end), (middle - kink / 2, end + kink), (middle + kink / 2, end - kink)]
        self.line([(left - kink, end), *zigzag, (middle + kink, end), (right + kink, end)], layers.THIN)

    def broken_off(self, bottom: float, top: float, extent: tuple[float, float]) -> None:
        """A chain line wherever the window ends inside the member."""
        for x in (self.low, self.high):
            if extent[0] < x < extent[1]:
                self.view.line([(x, bottom - self.view.em), (x, top + self.view.em)], layers.CENTRES)


def with_bends(points: Array, radius: float) -> Array:
    """A line with each corner rounded to a radius, or to as much of it as the legs allow."""
    points = points[np.append(True, np.hypot(*np.diff(points, axis=0).T) > 1e-6)]
    if len(points) < 3:
        return points if len(points) == 2 else np.vstack((points, points))
    rounded, shares = [points[:1]], np.linspace(0, 1, 7)[:, None]
    for before, corner, after in zip(points, points[1:], points[2:], strict=False):
        start, end = (corner + (to - corner) * min(radius / math.dist(to, corner), 0.5) for to in (before, after))
        # The weight makes the curve a true quarter circle at a right angle.
        weights = (1 - shares) ** 2, math.sqrt(2) * shares * (1 - shares), shares**2
        rounded.append((weights[0] * start + weights[1] * corner + weights[2] * end) / sum(weights))
    return np.vstack((*rounded, points[-1:]))


def pile_on_plan(view: View, pile: PileType, centre: Array) -> None:
    if pile.shape in ("round", "pipe"):
        view.circle(centre, pile.width / 2, layers.HIDDEN)
    else:
        view.line(centre + outline_points(pile), layers.HIDDEN, closed=True)


def range_line(view: View, first: Array, last: Array, crossings: Array) -> None:
    """From the first bar of a range to the last, with a short bar at each, and a ring where it meets those drawn."""
    view.line([first, last], layers.CALLOUTS)
    view.keep_clear([first, last])
    if length := math.dist(first, last):
        way = (last - first) / length
        aside = way[::-1] * (1, -1) * view.em
        for end, inward in ((first, way), (last, -way)):
            view.line([end - aside, end + aside], layers.BARS)
            barb = min(view.em, length / 3) * inward
            view.line([end + barb + aside / 4, end, end + barb - aside / 4], layers.CALLOUTS)
    for at in crossings:
        view.circle(at, 0.35 * view.em, layers.CALLOUTS)
