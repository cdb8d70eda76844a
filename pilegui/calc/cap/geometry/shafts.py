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
    """By pile."""

    heads: Array
    leans: Array
    drops: Array
    """From the head to the toe, vertically. Infinite for a pile with no length."""
    widths: Array

    def only(self, kept: Array) -> "Shafts":
        return Shafts(*(each[kept] for each in self))

    def at(self, depths: Array) -> Array:
        """On plan, so far below the heads."""
        return np.asarray(self.heads + self.leans * depths[:, None])

    def on_site(self, layout: Layout) -> "Shafts":
        return self._replace(heads=layout.on_site(self.heads), leans=self.leans @ turning(layout.cap.rotation or 0.0))

    @property
    def raked(self) -> Array:
        return np.asarray(self.leans.any(axis=1))

    @property
    def cosines(self) -> Array:
        """Of the rakes."""
        return np.asarray(1 / np.sqrt(1 + (self.leans**2).sum(axis=1)))


def shafts_of(layout: Layout, piles: Mapping[str, PileResult]) -> Shafts:
    """In the cap's own axes."""
    types = [piles[name].pile for name in layout.type_names]
    lengths, widths = np.array([(pile.length or np.inf, pile.width) for pile in types]).reshape(-1, 2).T
    shafts = Shafts(layout.piles, layout.leans, lengths, widths)
    return shafts._replace(drops=lengths * shafts.cosines)


def nearest_approach(first: Shafts, second: Shafts, step: float = 0.0) -> tuple[Array, Array]:
    """By pair: the least distance, and how far it is below the first's head. The second's is `step` below that."""
    apart, closing = first.heads - second.heads + second.leans * step, first.leans - second.leans
    top, bottom = max(step, 0.0), np.minimum(first.drops, second.drops + step)
    depth = np.clip(-(apart * closing).sum(axis=1) / ((closing**2).sum(axis=1) + 1e-12), top, bottom)
    # A level distance overstates the true one by no more than the secant of the greater rake.
    level = np.hypot(*(apart + closing * depth[:, None]).T) * np.minimum(first.cosines, second.cosines)
    return np.maximum(level, top - bottom).round(6), depth
