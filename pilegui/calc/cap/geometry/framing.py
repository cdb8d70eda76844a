"""What the beams that frame into a cap do to it, as the analysis of the whole grillage found."""

from dataclasses import KW_ONLY, field
from typing import NamedTuple

import numpy as np
import shapely

from pilegui.calc.cap.geometry.layout import Footprint, turning
from pilegui.calc.cap.geometry.outline import Outline
from pilegui.calc.formula.check import NotComputedError
from pilegui.calc.formula.expression import Array
from pilegui.calc.frozen import frozen
from pilegui.calc.lazy import cached_property
from pilegui.calc.loads.patterns import NO_PATTERNS, LivePatterns
from pilegui.model.settings import Settings


class BeamsToCome(Settings):
    """The settings of a design in progress, in which a named tie beam stands for beams that it will draw and check."""


@frozen
class BeamFootprint(Footprint):
    """Where a beam presses on a cap. One that is skew, or wider than the cap, presses only on the cap's concrete."""

    _: KW_ONLY
    outline: Outline

    @cached_property
    def boundary(self) -> Array:
        corners = np.array([(-1, -1), (1, -1), (1, 1), (-1, 1)]) * self.size / 2
        whole = shapely.Polygon(self.centre + corners @ turning(self.rotation))
        part = max(shapely.get_parts(whole.intersection(self.outline.polygon)), key=shapely.area)
        return np.asarray(shapely.get_coordinates(shapely.geometry.polygon.orient(part if part.area else whole))[:-1])


class BeamEnd(NamedTuple):
    """A beam where it meets the cap's edge, or the wall that it carries on over the cap."""

    footprint: Footprint
    """Its own x axis runs along the beam."""
    loads: Array
    """On the cap, as a column's loads are. Indexed by load case with buoyancy last, then component."""
    mislocation: Array
    """The most that piles out of place add to its shear, moment and torsion. Indexed by those three, then row."""
    bearing: float = 0.0
    """How far beyond the footprint's centre that moment still holds."""
    outward: int = 0
    """1 or -1 where the beam leaves the cap along the footprint's x axis or against it, and 0 for a load on the cap."""


class SolvedPiles(NamedTuple):
    """The forces in a beam's own piles. Each is indexed by load case with buoyancy last, then pile."""

    reactions: Array
    shears: Array
    """Its last axis is along the beam, then across it."""
    head_moments: Array
    head_mislocation: Array
    """What piles out of place add to each head's moment, indexed by row, then pile."""


@frozen
class Framing:
    """A row is a combination. Where any part of the grillage stands in water, all follow again at high water.

    The rows of its `patterns` come last, and their load cases follow buoyancy.
    """

    ends: tuple[BeamEnd, ...] = ()
    wet: bool = False
    is_braced: bool = False
    """Whether the beams carry the moments that one pile, or one row, cannot."""
    is_a_line: bool = False
    """Whether all the piles of the grillage may stand in one line, about which nothing in it can resist a moment."""
    unbalanced: Array = field(default_factory=lambda: np.zeros(1))
    """The moment about that line in each row."""
    mislocation: Array = field(default_factory=lambda: np.zeros((1, 1)))
    """The most that piles out of place add to each reaction through the beams, indexed by row, then pile."""
    tie_directions: int = 0
    """In how many directions, up to two, beams lead to other foundations. One counts as two on a site in one line."""
    solved: SolvedPiles | None = None
    """The forces in the piles, for a beam that stands on its own."""
    patterns: LivePatterns = NO_PATTERNS
    leans_on_torsion: bool = False
    """Whether the cap can tip in some direction that neither its piles nor the bending of a beam resists."""
    fault: NotComputedError | None = None
    """Why the grillage could not be solved."""
