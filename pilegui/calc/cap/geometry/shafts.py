"""Piles as straight lines in the ground, and how near they come to each other."""

from collections.abc import Mapping
from typing import NamedTuple

import numpy as np

from pilegui.calc.cap.geometry.layout import Layout, turning
from pilegui.calc.cap.symbols import d_p
from pilegui.calc.formula.expression import Array, Symbol
from pilegui.calc.formula.formula import BY_GEOMETRY, Formula
from pilegui.calc.ground.result import PileResult
from pilegui.units import kinds
from pilegui.units.frames import SECTION

s = Symbol("s", kinds.SIZE, "least distance between the piles' axes")
s_min = Symbol("s_min", kinds.SIZE, "least distance allowed, leaving one width for drift in driving")
CLEARANCE = Formula(s_min, 2 * d_p, BY_GEOMETRY, SECTION)


class Shafts(NamedTuple):
    """The axes of some piles. Each array is indexed by pile."""

    heads: Array
    leans: Array
    """The distance that the axis moves in x and y for each metre of depth."""
    drops: Array
    """The vertical distance from the head to the toe. It is infinite for a pile with no length."""
    widths: Array

    def only(self, kept: Array) -> "Shafts":
        return Shafts(*(each[kept] for each in self))

    def at(self, depths: Array) -> Array:
        """The plan position of each pile at its given depth below the head."""
        return np.asarray(self.heads + self.leans * depths[:, None])

    def on_site(self, layout: Layout) -> "Shafts":
        return self._replace(heads=layout.on_site(self.heads), leans=self.leans @ turning(layout.cap.rotation or 0.0))

    @property
    def raked(self) -> Array:
        return np.asarray(self.leans.any(axis=1))

    @property
    def cosines(self) -> Array:
        """The cosine of each pile's angle from the vertical."""
        return np.asarray(1 / np.sqrt(1 + (self.leans**2).sum(axis=1)))


def shafts_of(layout: Layout, piles: Mapping[str, PileResult]) -> Shafts:
    """The axes of a cap's piles, in the cap's own coordinates."""
    types = [piles[name].pile for name in layout.type_names]
    lengths, widths = np.array([(pile.length or np.inf, pile.width) for pile in types]).reshape(-1, 2).T
    shafts = Shafts(layout.piles, layout.leans, lengths, widths)
    return shafts._replace(drops=lengths * shafts.cosines)


def nearest_approach(first: Shafts, second: Shafts, step: float = 0.0) -> tuple[Array, Array]:
    """For each pair of piles, the least distance between their axes and its depth below the first pile's head.

    `step` is how far the second pile's head lies below the first's.
    """
    apart, closing = first.heads - second.heads + second.leans * step, first.leans - second.leans
    top, bottom = max(step, 0.0), np.minimum(first.drops, second.drops + step)
    depth = np.clip(-(apart * closing).sum(axis=1) / ((closing**2).sum(axis=1) + 1e-12), top, bottom)
    # A level distance overstates the true one by no more than the secant of the greater rake.
    level = np.hypot(*(apart + closing * depth[:, None]).T) * np.minimum(first.cosines, second.cosines)
    return np.maximum(level, top - bottom).round(6), depth
