"""A cone test as cells of constant resistance, which the cone methods read and average."""

from typing import NamedTuple

import numpy as np

from pilegui.calc.formula.check import NotComputedError
from pilegui.calc.formula.expression import Array, Value
from pilegui.calc.ground.cone import behaviour, sounding
from pilegui.calc.ground.needs import lacks
from pilegui.calc.ground.stress import SAME_DEPTH, Overburden
from pilegui.calc.lazy import cached_property
from pilegui.model.soil import SoilProfile

LONGEST_GAP = 0.3
"""A longer gap between readings, in metres, counts as ground of no resistance. A coarser test is allowed 2.5 steps."""
STRONGEST_FINE_SOIL = 5000.0
"""The cone resistance, in kPa, at which clay has the 250 kPa where its methods end. Harder ground may be sand."""
_USUAL_WEIGHT = 19.0
"""Stands in, for Ic alone, where a layer has no unit weight."""
_TYPICAL_INDEX = {"sand": 1.8, "silt": 2.75, "clay": 3.2, "rock": 1.8}
"""Stands in for Ic where a reading has no sleeve friction, so that the layer's own soil decides."""

Ranges = tuple[tuple[float, float], ...]


class Readings(NamedTuple):
    """Each reading holds halfway to its neighbours, or in a coarse test 0.15 m towards a weaker one. All is in kPa."""

    edges: Array
    """The depths that bound the cells, from the surface down."""
    qc: Array
    qt: Array
    Ic: Array
    sensitive: Array
    """Whether the cell lies in zone 1 of Robertson's chart."""
    thin: Array
    """Whether the cell lies in a band, under 1 m thick, whose qc is over 12 MPa."""

    def cells_at(self, depth: Value) -> Value:
        return np.minimum(self.edges.searchsorted(depth, "right") - 1, len(self.qc) - 1)

    def between(self, top: float, bottom: float) -> tuple[slice, Array]:
        """The cells in a range of depth, and the thickness of each that lies within it."""
        first = max(int(self.edges.searchsorted(top + SAME_DEPTH, "right")) - 1, 0)
        end = min(int(self.edges.searchsorted(bottom - SAME_DEPTH)), len(self.qc))
        edges = self.edges[first : end + 1].copy()
        edges[0], edges[-1] = max(top, 0.0), bottom
        return slice(first, end), edges[1:] - edges[:-1]

    def mean(self, values: Array, top: float, bottom: float) -> float:
        """The mean over a range of depth. Any part of it above the surface counts as zero."""
        cells, heights = self.between(top, bottom)
        return float(values[cells] @ heights) / (bottom - top)

    def soft_ground(self, toe: float, reach: float, thickness: float) -> tuple[Array, Array]:
        """The depths within `reach` below a toe at which soft ground starts, and its mean qc over `thickness`.

        Soft ground has the resistance of a fine soil, and under half of that around the toe.
        """
        edges = self.edges
        tops = edges[(edges > toe - SAME_DEPTH) & (edges < min(toe + reach, edges[-1] - LONGEST_GAP))]
        bottoms = np.minimum(tops + thickness, edges[-1])
        areas = np.concatenate(([0.0], (self.qc * np.diff(edges)).cumsum()))
        means = (np.interp(bottoms, edges, areas) - np.interp(tops, edges, areas)) / (bottoms - tops)
        soft = means < min(STRONGEST_FINE_SOIL, self.mean(self.qc, toe - thickness, toe + thickness) / 2)
        return tops[soft], means[soft]


class ConeCells:
    """The cone test of one profile. Its cells are made on first use, and serve a pile at every length."""

    def __init__(self, profile: SoilProfile) -> None:
        self._profile = profile
        self._states: dict[tuple[bool, Ranges], Readings] = {}

    def reaching(self, depth: float, as_built: bool, liquefied: Ranges) -> Readings:
        """The readings, with no resistance where the ground gives no support. They must reach the depth."""
        if depth > self.as_tested.edges[-1] + SAME_DEPTH:
            raise NotComputedError(
                f"The cone test of profile “{self._profile.name}” ends above a depth that the method reads, along "
                "the shaft or below the toe. Shorten the pile, or use a deeper test."
            )
        if (as_built, liquefied) not in self._states:
            self._states[as_built, liquefied] = self.as_tested if as_built else self._in_service(liquefied)
        return self._states[as_built, liquefied]

    @cached_property
    def gaps(self) -> list[tuple[float, float]]:
        """The ranges of depth that have no readings."""
        edges = self.as_tested.edges
        return [(edges[cell], edges[cell + 1]) for cell in np.flatnonzero(self._layout[1] < 0).tolist()]

    @cached_property
    def as_tested(self) -> Readings:
        profile, (edges, rows) = self._profile, self._layout
        test, kind = sounding(profile), behaviour(_with_weights(profile))
        qc, qt = (np.where(rows < 0, 0.0, np.maximum(values[rows], 0.0)) for values in (test.qc, test.qt))
        typical = np.array([_TYPICAL_INDEX[layer.soil] for layer in profile.layers])[self._layers]
        # The factors for fine soil are several times those for sand, so a hard reading never takes them unproved.
        typical[qc > STRONGEST_FINE_SOIL] = _TYPICAL_INDEX["sand"]
        index = np.where((rows >= 0) & np.isfinite(kind.Ic[rows]), kind.Ic[rows], typical)
        return Readings(edges, qc, qt, index, kind.Qtn[rows] < 12 * np.exp(-1.4 * kind.Fr[rows]), _thin(edges, qc))

    @cached_property
    def _layout(self) -> tuple[Array, Array]:
        """The edges of the cells, and the row of the test that each cell holds, which is -1 in a gap."""
        test = sounding(self._profile)
        rows = np.flatnonzero(np.isfinite(test.qc))
        if len(rows) < 2:
            reason = f"Profile “{self._profile.name}” has no cone test. Import one, or choose another method."
            raise lacks(self._profile, "cone", reason)
        depths = test.depth[rows]
        steps = np.diff(depths)
        usual = float(np.median(steps))
        is_gap, change = steps > max(LONGEST_GAP, 2.5 * usual), np.diff(test.qc[rows])
        least = np.minimum(np.where(is_gap, usual, steps), LONGEST_GAP) / 2
        # A change between two readings that are far apart may lie anywhere, so the weaker holds most of the way.
        down, up = (np.where(~is_gap & weaker, steps - least, least) for weaker in (change >= 0, change < 0))
        tops = np.concatenate(([max(depths[0] - min(usual, LONGEST_GAP), 0.0)], depths[1:] - up))
        bottoms = np.append(depths[:-1] + down, depths[-1])
        above = np.concatenate(([0.0], bottoms[:-1]))
        after_gap = np.flatnonzero(tops > above + SAME_DEPTH)
        return np.append(np.insert(tops, after_gap, above[after_gap]), bottoms[-1]), np.insert(rows, after_gap, -1)

    @cached_property
    def _middles(self) -> Array:
        edges = self._layout[0]
        return np.asarray((edges[:-1] + edges[1:]) / 2)

    @cached_property
    def _layers(self) -> Array:
        return np.searchsorted([layer.bottom for layer in self._profile.layers[:-1]], self._middles)

    def _in_service(self, liquefied: Ranges) -> Readings:
        profile, tested, depth = self._profile, self.as_tested, self._middles
        kept = np.array([not layer.no_support for layer in profile.layers], dtype=float)[self._layers]
        for top, bottom in ((0.0, max(profile.scour_depth or 0.0, profile.local_scour_depth or 0.0)), *liquefied):
            kept[(depth > top) & (depth < bottom)] = 0.0
        if profile.scour_depth:
            # Sand and silt lose resistance with their overburden, by the root of the ratio of the stresses.
            stress = Overburden(profile, profile.scour_depth)
            within = np.minimum(depth, profile.layers[-1].bottom)
            ratio = stress(within) / np.maximum(stress.before_scour(within), 1e-9)
            kept *= np.where(tested.Ic < 2.95, np.sqrt(ratio), 1.0)
        return tested._replace(qc=tested.qc * kept, qt=tested.qt * kept, thin=_thin(tested.edges, tested.qc * kept))


def _with_weights(profile: SoilProfile) -> SoilProfile:
    """The profile with a unit weight in every layer, so that leaving one out does not hide what the cone shows."""
    if all(layer.unit_weight for layer in profile.layers):
        return profile
    layers = (layer.model_copy(update={"unit_weight": layer.unit_weight or _USUAL_WEIGHT}) for layer in profile.layers)
    return profile.model_copy(update={"layers": tuple(layers)})


def _thin(edges: Array, qc: Array) -> Array:
    thin = np.zeros(len(qc), dtype=bool)
    for start, end in np.flatnonzero(np.diff(qc > 12e3, prepend=False, append=False)).reshape(-1, 2).tolist():
        thin[start:end] = edges[end] - edges[start] < 1 - SAME_DEPTH
    return thin
