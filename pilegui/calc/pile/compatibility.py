"""A concrete section's axial load and moment at failure, by strain compatibility. Compression is positive."""

from collections.abc import Callable, Sequence
from typing import NamedTuple

import numpy as np

from pilegui.calc.formula.expression import Array
from pilegui.calc.pile.cage import Ring

_STRIPS = 240
_NEUTRAL_AXES = np.concatenate(([1e-7], np.geomspace(0.002, 0.1, 60), np.linspace(0.104, 1.6, 260), [2, 3, 6, 1e3]))
"""The depths of the neutral axis that are tried, as shares of the section's depth."""

StressLaw = Callable[[Array], Array]
"""Gives the stress in steel from the strain of the concrete beside it."""


class Block(NamedTuple):
    """The rectangular stress block."""

    stress: float
    depth_ratio: float
    strain: float


class Steel(NamedTuple):
    ring: Ring
    stress: StressLaw


class Curve(NamedTuple):
    """The loads at which a section fails, in order from pure tension to pure compression."""

    axial: Array
    moment: Array
    tensile_strain: Array
    """The concrete's tensile strain at the farthest steel."""

    @property
    def squash_load(self) -> float:
        return float(self.axial[-1])

    def axial_at(self, eccentricity: float) -> float:
        """Gives the compression at failure under a load with this eccentricity."""
        compressed = self.axial > 0
        return float(
            np.interp(-eccentricity, -self.moment[compressed] / self.axial[compressed], self.axial[compressed])
        )


def failure_curve(outline: Array, bore: float, block: Block, steels: Sequence[Steel], angle: float = 0.0) -> Curve:
    """Gives the failure curve for a neutral axis turned `angle` radians from x. Moments are about that axis."""
    along, up = np.array((np.cos(angle), np.sin(angle))), np.array((-np.sin(angle), np.cos(angle)))
    xs, ys = outline @ along, outline @ up
    top, depth = ys.max(), np.ptp(ys)
    edges = np.linspace(0, depth, _STRIPS + 1)
    levels = top - (edges[1:] + edges[:-1]) / 2
    strips = (_widths(xs, ys, levels) - 2 * np.sqrt(np.maximum(bore**2 / 4 - levels**2, 0))) * depth / _STRIPS
    neutral = _NEUTRAL_AXES * depth
    compressed = block.depth_ratio * neutral
    axial, moment = (
        block.stress * np.interp(compressed, edges, np.append(0, np.cumsum(terms)))
        for terms in (strips, strips * levels)
    )
    farthest = 0.0
    for ring, stress in steels:
        arms = ring.points @ up
        depths = top - arms
        displaced = np.clip((compressed[:, None] - depths) / ring.diameter + 0.5, 0, 1) * block.stress
        forces = (stress(block.strain * (1 - depths / neutral[:, None])) - displaced) * ring.area / len(arms)
        axial, moment, farthest = axial + forces.sum(axis=1), moment + forces @ arms, max(farthest, depths.max())
    return Curve(axial, np.maximum(moment, 0), block.strain * (farthest / neutral - 1))


def _widths(xs: Array, ys: Array, levels: Array) -> Array:
    """Gives an anticlockwise polygon's width at each level: a rising edge adds its x, and a falling one subtracts."""
    next_x, next_y, level = np.roll(xs, -1), np.roll(ys, -1), levels[:, None]
    crosses = (ys <= level) != (next_y <= level)
    rise = np.where(next_y == ys, 1, next_y - ys)
    return np.asarray(np.where(crosses, (xs + (next_x - xs) * (level - ys) / rise) * np.sign(rise), 0).sum(axis=1))
