"""The curves of a static load test, and the geometry that reads a load from them."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from pilegui.calc.formula.check import Point
from pilegui.calc.formula.expression import Array

_UNLOADED = 0.05
"""A reading at no more than this share of a cycle's peak load gives the cycle's net settlement."""
_SHARP = 3.0
"""A curve has broken once its slope is this many times what it was."""


class Curve(NamedTuple):
    """Settlement against load, taken as straight between the readings."""

    loads: Array
    settlements: Array

    @property
    def slopes(self) -> Array:
        """The settlement per unit load of each segment. It is infinite where the pile sinks under no more load."""
        load_steps, settlement_steps = np.diff(self.loads), np.diff(self.settlements)
        return np.where(
            load_steps > 0,
            settlement_steps / np.where(load_steps > 0, load_steps, 1),
            np.where(settlement_steps > 0, np.inf, 0.0),
        )

    def point(self, index: int) -> Point:
        return float(self.loads[index]), float(self.settlements[index])

    def at_load(self, load: float) -> Point:
        rising = int(self.loads.argmax()) + 1
        return load, float(np.interp(load, np.maximum.accumulate(self.loads[:rising]), self.settlements[:rising]))

    def crossing(self, limits: Array | float) -> Point | None:
        """The point where the settlement first passes a limit, which may differ from reading to reading."""
        excess = self.settlements - limits
        reached = np.flatnonzero((excess >= -1e-12) & (self.loads > 0) & (self.settlements > 0))
        if not reached.size:
            return None
        index = int(reached[0])
        before = min(float(excess[index - 1]), 0.0)
        share = before / (before - excess[index]) if before else 0.0
        (q0, s0), (q1, s1) = self.point(index - 1), self.point(index)
        return float(q0 + share * (q1 - q0)), float(s0 + share * (s1 - s0))

    def steeper_than(self, slope: float) -> Point | None:
        """The start of the first segment that is this steep. The opening segment holds the seating, and is skipped."""
        steep = np.flatnonzero(self.slopes[1:] >= slope)
        return self.point(int(steep[0]) + 1) if steep.size else None

    def knee(self) -> Point | None:
        """The point farthest from the chord, where the curve steepens sharply after it."""
        (load, settlement) = self.point(-1)
        if len(self.loads) < 3 or min(load, settlement) <= 0:
            return None
        index = int((self.loads / load - self.settlements / settlement).argmax())
        q, s = self.point(index)
        sharp = q > 0 and settlement > s and (settlement - s) * q >= _SHARP * s * (load - q)
        return (q, s) if sharp else None

    def tangents_meet(self, through: Point, slope: float) -> Point | None:
        """The point where the first segment, produced, meets a steeper line through a given point."""
        initial = float(self.slopes[0])
        if not slope > initial:
            return None
        load = through[0] if np.isinf(slope) else (slope * through[0] - through[1]) / (slope - initial)
        return (load, initial * load) if load > 0 else None

    def end_tangents_meet(self) -> Point | None:
        first, last = float(self.slopes[0]), float(self.slopes[-1])
        return self.tangents_meet(self.point(-2), last) if last >= _SHARP * first else None

    def sharpest_on_log_scales(self) -> Point | None:
        usable = np.flatnonzero((self.loads > 0) & (self.settlements > 0))
        if len(usable) < 3 or self.knee() is None:
            return None
        across, down = np.diff(np.log(self.loads[usable])), np.diff(np.log(self.settlements[usable]))
        lengths = np.hypot(across, down)
        curvatures = np.diff(np.arctan2(down, across)) / np.maximum(lengths[1:] + lengths[:-1], 1e-9)
        return self.point(int(usable[curvatures.argmax() + 1]))


def loading_curve(points: Sequence[Point]) -> Curve:
    """The curve from the origin, without the unloading cycles.

    Only the last reading of a held load counts, except at the greatest load, where every reading does.
    """
    kept, peak, on_curve = [(0.0, 0.0)], 0.0, True
    greatest = max((load for load, _ in points), default=0.0)
    for load, settlement in points:
        # A falling load is still loading while the pile goes on down.
        on_curve = load > 0 and (load >= peak or (on_curve and settlement > kept[-1][1]))
        if on_curve and (load, settlement) != kept[-1]:
            if load == kept[-1][0] < greatest:
                kept.pop()
            kept.append((load, settlement))
            peak = max(peak, load)
    return Curve(*np.array(kept, dtype=float).T)


def failed_reloading(points: Sequence[Point], further: float) -> float | None:
    """The greatest load on reloading after the peak, if the pile then sank `further` beyond its deepest. Else None."""
    peak = max(range(len(points)), key=lambda index: (points[index][0], index))
    # The reloading starts where the load next rises, after the head has come back up.
    deepest, rose = max(settlement for _, settlement in points[: peak + 1]), False
    for index in range(peak + 1, len(points)):
        load, settlement = points[index]
        if rose and load > points[index - 1][0]:
            loads, settlements = zip(*points[index:], strict=True)
            return float(max(loads)) if max(settlements) > deepest + further else None
        deepest, rose = max(deepest, settlement), rose or settlement < deepest
    return None


def rebounds(points: Sequence[Point]) -> list[Point]:
    """Each cycle's peak load, and how far the head came back when it was taken off."""
    found, peak, deepest = dict[float, float](), 0.0, 0.0
    for load, settlement in points:
        if load > _UNLOADED * peak or not peak:
            peak, deepest = max(peak, load), max(deepest, settlement)
        elif deepest > settlement:
            found[peak] = deepest - settlement
    return sorted(found.items())


def elastic_part(curve: Curve, measured: Sequence[Point]) -> Array:
    """The rebound at each load, interpolated between the measured rebounds and in proportion beyond them."""
    loads, values = np.array([(0.0, 0.0), *measured]).T
    return np.asarray(np.interp(curve.loads, loads, values) * np.maximum(curve.loads / loads[-1], 1))
