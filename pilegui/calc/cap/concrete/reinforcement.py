"""The bars in a cap, and where they lie."""

import math
from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np

from pilegui.calc.cap.geometry.layout import Layout
from pilegui.calc.cap.symbols import A_s, c_c, d, d_b, h
from pilegui.calc.formula.check import NotComputedError
from pilegui.calc.formula.expression import Array, Symbol, Value
from pilegui.calc.formula.formula import BY_GEOMETRY, Formula
from pilegui.calc.formula.trace import Trace
from pilegui.calc.lazy import cached_property
from pilegui.model.bars import Bars
from pilegui.units import kinds
from pilegui.units.frames import SECTION

TRIANGULAR_EQUIVALENT = (1.25, 1.5)
"""Three bands at 60°, resolved by the cosine squared: the area that acts across and along the axis of symmetry."""

e_p = Symbol("e_p", kinds.SIZE, "embedment of the piles")
d_b1 = Symbol("d_b1", kinds.SIZE, "diameter of the outer layer, where this is the inner one")
_DEPTH = {
    False: Formula(d, h - e_p - c_c - d_b1 - d_b / 2, BY_GEOMETRY, SECTION),
    True: Formula(d, h - c_c - d_b1 - d_b / 2, BY_GEOMETRY, SECTION),
}


class Band(NamedTuple):
    """Where the short-way bars are closer than elsewhere."""

    low: float
    high: float
    share: float


class Provided(NamedTuple):
    bars: Bars
    designed: bool

    def record(self, trace: Trace, share: float = 1.0) -> None:
        remark = f"{self.bars}, designed" if self.designed else str(self.bars)
        if share < 1 - 1e-9:
            trace.given(A_s, self.bars.area * share, f"the part of {remark} that crosses the section")
        else:
            (trace.given if self.designed else trace.typed)(A_s, self.bars.area, remark)


@dataclass(frozen=True, eq=False)
class Mat:
    """The bars of one face that run one way."""

    layout: Layout
    axis: int
    top: bool
    provided: Provided
    outer_diameter: float
    """Of the layer between this one and the face; zero if there is none."""
    hooked: bool = False
    band: Band | None = None

    @property
    def bars(self) -> Bars:
        return self.provided.bars

    @property
    def name(self) -> str:
        return (
            "bottom bars in each tie"
            if self.triangular
            else f"{'top' if self.top else 'bottom'} bars {'xy'[self.axis]}"
        )

    @property
    def triangular(self) -> bool:
        return self.layout.cap_type.bar_layout == "triangular" and not self.top

    @cached_property
    def area(self) -> float:
        return self.bars.area * (triangular_factor(self.layout, self.axis) if self.triangular else 1)

    @cached_property
    def depth_trace(self) -> Trace:
        return depth_of(self.layout, self.top, self.bars.size.diameter, self.outer_diameter)

    @cached_property
    def depth(self) -> float:
        return float(self.depth_trace[d])

    @property
    def _outermost(self) -> tuple[float, float]:
        inset, outline = self.layout.cover + self.bars.size.diameter / 2, self.layout.outline
        if self.triangular:
            half = band_half_width(self.layout) - inset
            return -half, half
        return outline.low[1 - self.axis] + inset, outline.high[1 - self.axis] - inset

    @cached_property
    def positions(self) -> Array:
        """Across the cap; for a triangular band, across the band."""
        return bar_positions(self.bars.number, *self._outermost, self.band)

    @cached_property
    def spacings(self) -> tuple[float, float]:
        """The least and the greatest."""
        if self.bars.number < 2:
            return (float(self.layout.outline.size[1 - self.axis]),) * 2
        if self.band is None:
            first, last = self._outermost
            return (float(last - first) / (self.bars.number - 1),) * 2
        gaps = self.positions[1:] - self.positions[:-1]
        low, high = (corner[1 - self.axis] for corner in (self.layout.outline.low, self.layout.outline.high))
        return float(gaps.min()), float(max(gaps.max(), self.positions[0] - low, high - self.positions[-1]))

    def record(self, trace: Trace, share: Value = 1.0) -> None:
        """Put `A_s` and `d` in a trace."""
        if self.triangular:
            trace.given(A_s, self.area * share, f"three bands of {self.bars}, resolved")
        else:
            self.provided.record(trace, share)
        (trace.typed if self.layout.cap_type.effective_depth and not self.top else trace.given)(d, self.depth)


class Crossing(NamedTuple):
    """By cut: the bars of one face that cross it, each mat resolved by the square of the cosine."""

    depth: Array
    area: Array
    """In each unit of width."""


def crossing(face: tuple[Mat, Mat], normals: Array) -> Crossing:
    size = face[0].layout.outline.size
    return Crossing(*np.array([(mat.depth, mat.area / size[1 - mat.axis]) for mat in face]).T @ (normals**2).T)


@dataclass(frozen=True, eq=False)
class Reinforcement:
    bottom: tuple[Mat, Mat]
    top: tuple[Mat, Mat] | None = None
    side: Provided | None = None
    column_dowels: dict[str, Provided] = field(default_factory=dict)
    tension_dowels: dict[str, Provided] = field(default_factory=dict)
    """By pile type, for those that are dowelled and have a pile in tension."""

    @property
    def pile_dowels(self) -> Provided | None:
        """One set to stand for them all: the heaviest that was designed, if any was."""
        return max(self.tension_dowels.values(), key=lambda each: (each.designed, each.bars.area), default=None)

    @property
    def mats(self) -> list[Mat]:
        return [*self.bottom, *(self.top or ())]

    @cached_property
    def mean_depth(self) -> float:
        """For two-way shear. Where there are top bars, the lesser of the two faces."""
        return min((face[0].depth + face[1].depth) / 2 for face in (self.bottom, self.top) if face)

    def for_shear(self, normals: Array) -> tuple[Crossing, Crossing]:
        """The bottom bars; and the lesser of the two faces, which counts where the top may be in tension."""
        bottom = crossing(self.bottom, normals)
        if not self.top:
            return bottom, bottom
        return bottom, Crossing(*np.minimum(bottom, crossing(self.top, normals)))


def depth_of(layout: Layout, top: bool, diameter: float, outer_diameter: float) -> Trace:
    cap_type, trace = layout.cap_type, Trace()
    if cap_type.effective_depth and not top:
        trace.typed(d, cap_type.effective_depth)
        return trace
    trace.typed(h, cap_type.thickness)
    if not top:
        trace.chosen(e_p, cap_type.embedment, layout.embedment)
    trace.chosen(c_c, cap_type.cover, layout.cover)
    trace.given(d_b1, outer_diameter)
    trace.given(d_b, diameter)
    if trace.apply(_DEPTH[top]) < 0.02:
        raise NotComputedError("The embedment, cover and bars leave no effective depth. Thicken the cap.")
    return trace


def bar_positions(count: int, low: float, high: float, band: Band | None) -> Array:
    """Evenly spaced; or with the band's share inside it, and the rest from each edge up to it."""
    if band is None or count < 4:
        return np.linspace(low, high, count) if count > 1 else np.array([(low + high) / 2])
    start, end = max(band.low, low), min(band.high, high)
    outside = count - math.ceil(band.share * count - 1e-9)
    zones = (start - low) + (high - end)
    before = math.floor(outside * (start - low) / zones + 1e-9) if zones > 0 else 0
    after = math.floor(outside * (high - end) / zones + 1e-9) if zones > 0 else 0
    inside = count - before - after
    half_pitch = (end - start) / inside / 2
    first, last = start + half_pitch * bool(before), end - half_pitch * bool(after)
    return np.concatenate(
        (
            np.linspace(low, first, before, endpoint=False),
            np.linspace(first, last, inside),
            np.linspace(high, last, after, endpoint=False)[::-1],
        )
    )


def band_half_width(layout: Layout) -> float:
    """Of a triangular band: 1.5 pile widths each side of the tie, or as much as the edge leaves."""
    return min(1.5 * layout.pile.width, float(layout.pile_edges.min()))


def triangular_factor(layout: Layout, axis: int) -> float:
    """The area of one band that acts along an axis. The greater factor needs a band that lies square to it."""
    across = np.sort(layout.piles[:, axis])
    skew = (np.diff(across).min() - 0.001) / max(np.ptp(across), 0.001)
    return float(np.interp(skew, (0, 0.2), TRIANGULAR_EQUIVALENT[::-1]))
