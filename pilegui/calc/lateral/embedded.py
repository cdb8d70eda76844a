"""A pile type in its soil profile, as a beam on springs."""

import math
from dataclasses import dataclass
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from pilegui.calc.formula.check import NotComputedError
from pilegui.calc.formula.expression import Array
from pilegui.calc.ground.stress import Overburden, layer_at, slices
from pilegui.calc.lateral.beam import Beam
from pilegui.calc.lateral.curves import REESE_DEPTHS, SOURCES, Place, Springs, curve_of, reese_chart, springs_at
from pilegui.calc.pile.needs import lacking
from pilegui.calc.pile.section import elastic_modulus, is_tapered, section_at
from pilegui.calc.pile.undrained import strength_at
from pilegui.model.inputs import Input, input_of
from pilegui.model.piles import PileType
from pilegui.model.soil import SoilProfile

ELEMENTS = 100
_THINNEST = 0.005
"""The thinnest slice of soil, in metres. A thinner one would make an element stiff enough to spoil the solution."""


class Extent(NamedTuple):
    """The depths between which a pile lies in its profile."""

    profile: SoilProfile
    head: float
    """The depth of the head, which is negative above the ground."""
    top: float
    """The depth from which the soil holds the pile."""
    toe: float

    @property
    def free(self) -> float:
        """The length that the soil does not hold."""
        return self.top - self.head

    def layer_name(self, index: int) -> str:
        return f"Layer {index + 1} of profile “{self.profile.name}”"

    def layer_input(self, index: int, *steps: str) -> Input:
        return input_of(self.profile, "layers", index, *steps)

    def stress_at(self, depths: Array) -> Array:
        return np.asarray(Overburden(self.profile)(depths))

    def is_submerged(self, depths: Array) -> Array:
        return depths > (math.inf if self.profile.water_depth is None else self.profile.water_depth)


def extent_of(pile: PileType, profile: SoilProfile | None) -> Extent:
    if profile is None or pile.length is None:
        raise lacking(pile, ["profile"] * (profile is None) + ["length"] * (pile.length is None))
    head, free = pile.head_level, pile.free_length or 0.0
    if pile.length - free < pile.width:
        raise NotComputedError(f"Pile type “{pile.name}” reaches less than its own width into the ground.")
    layer_at(profile, head + pile.length)
    return Extent(profile, head, pile.support_depth, head + pile.length)


def rigidity_of(pile: PileType, width: float | None = None) -> float:
    """Gives EI at the head, or where a tapered pile has this width. A typed stiffness holds all along."""
    uncracked = pile.bending_stiffness or elastic_modulus(pile) * section_at(pile, width or pile.width).inertia
    return (pile.cracked_factor or 1.0) * uncracked


@dataclass(frozen=True, eq=False)
class EmbeddedPile:
    pile: PileType
    extent: Extent
    beam: Beam
    limits: Array
    """The reaction on a unit length at each node, at a large deflection."""
    layers: tuple[int, ...]
    """The indices of the layers that hold the pile."""

    @property
    def depths(self) -> Array:
        return np.asarray(self.beam.along + self.extent.head)

    @property
    def sources(self) -> str:
        """The sources of the p-y curves, with any coefficients that were read from a chart."""
        curves = dict.fromkeys(curve_of(self.extent.profile.layers[index]) for index in self.layers)
        cycles = self.pile.load_cycles or 1
        parts = [*(SOURCES[curve] for curve in curves if curve), "static" if cycles == 1 else f"for {cycles} cycles"]
        if "Reese sand" in curves:
            depths = ", ".join(f"{depth:g}" for depth in REESE_DEPTHS)
            rows = (f"{name} = {', '.join(f'{v:.2f}' for v in row)}" for name, row in reese_chart(cycles).items())
            parts.append(f"at depths of {depths} widths, COM624P's charts give Reese's {' and '.join(rows)}")
        return "; ".join(parts)

    def limit_factor(self, shear: float, moment: float, turns: bool) -> float:
        """Gives the factor on the loads at which the soil yields all along a rigid pile that slides or turns."""
        strength, along = np.minimum(self.limits, 1e15) * self.beam.lengths, self.beam.along
        if not turns:
            return float(strength.sum() / abs(shear)) if shear else math.inf
        work = np.abs(shear * along + moment)
        return float(((np.abs(along - along[:, None]) @ strength)[work > 0] / work[work > 0]).min(initial=math.inf))


def embed(pile: PileType, profile: SoilProfile | None, elements: int = ELEMENTS) -> EmbeddedPile:
    """Gives the pile as a beam on p-y springs. Its nodes are the head, the middle of each slice, and the toe."""
    extent = extent_of(pile, profile)
    free = extent.free if extent.free > _THINNEST else 0.0
    above = np.linspace(extent.head, extent.top, 8, endpoint=False) if free else np.array([extent.head])
    depths, lengths, limits = [above], [0 * above], [0 * above]
    groups: list[tuple[slice, Springs]] = []
    parts = [
        p for p in slices(extent.profile, extent.toe, (extent.top,)) if p.bottom > max(p.top, extent.top) + _THINNEST
    ]
    edges = [_edges(extent, pile.width, part.top, part.bottom, elements) for part in parts]
    middles = [(each[1:] + each[:-1]) / 2 for each in edges]
    stresses = extent.stress_at(np.concatenate(middles))
    spans = pairwise(np.cumsum([0, *map(len, middles)]).tolist())
    for part, edge, middle, (first, end) in zip(parts, edges, middles, spans, strict=True):
        layer, wet = extent.profile.layers[part.layer], extent.is_submerged(middle)
        name, cycles = extent.layer_name(part.layer), pile.load_cycles or 1
        strength, width = strength_at(extent.profile, part.layer, middle), _widths(pile, middle - extent.head)
        at = extent.layer_input(part.layer)
        springs = springs_at(Place(name, layer, middle, stresses[first:end], strength, wet, width, cycles, at))
        groups.append((slice(len(above) + first, len(above) + end), springs))
        depths.append(middle)
        lengths.append(np.diff(edge))
        limits.append(springs.limit)

    def reaction(deflection: Array) -> Array:
        found = np.zeros_like(deflection)
        for nodes, springs in groups:
            found[..., nodes] = springs.reaction(deflection[..., nodes])
        return found

    along = np.concatenate([*depths, [extent.toe]]) - extent.head
    beam = Beam(along, np.concatenate([*lengths, [0.0]]), _rigidities(pile, along), reaction)
    return EmbeddedPile(
        pile, extent, beam, np.concatenate([*limits, [0.0]]), tuple(dict.fromkeys(p.layer for p in parts))
    )


def _widths(pile: PileType, along: Array) -> Array:
    return np.asarray(np.interp(along, (0, pile.length or 0), (pile.width, pile.toe_width or pile.width)))


def _rigidities(pile: PileType, along: Array) -> Array | float:
    if not is_tapered(pile):
        return rigidity_of(pile)
    return np.array([rigidity_of(pile, width) for width in _widths(pile, (along[1:] + along[:-1]) / 2).tolist()])


def _edges(extent: Extent, width: float, top: float, bottom: float, elements: int) -> Array:
    """Divides part of a layer into slices. They lengthen with depth, since the top few widths do most of the work."""
    origin = extent.top - 6 * width
    share = math.log((bottom - origin) / (top - origin)) / math.log((extent.toe - origin) / (extent.top - origin))
    count = max(min(round(share * elements), int(25 * (bottom - top) / width)), 1)
    return np.asarray(np.geomspace(top - origin, bottom - origin, count + 1) + origin)
