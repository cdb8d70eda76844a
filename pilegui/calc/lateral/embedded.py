"""A pile type in its soil profile, as a beam on springs."""

import math
from collections.abc import Sequence
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from pilegui.calc.formula.check import NotComputedError
from pilegui.calc.formula.expression import Array
from pilegui.calc.frozen import frozen
from pilegui.calc.ground.liquefaction.zones import liquefied
from pilegui.calc.ground.stress import Overburden, Slice, layer_at, slices
from pilegui.calc.lateral.beam import Beam
from pilegui.calc.lateral.curves import (
    REESE_DEPTHS,
    SOURCES,
    USUAL_LIQUEFIED_MULTIPLIER,
    Place,
    Springs,
    curve_of,
    reese_chart,
    springs_at,
)
from pilegui.calc.lateral.slope import SURFACE_ZONE
from pilegui.calc.pile.needs import lacking
from pilegui.calc.pile.section import elastic_modulus, is_tapered, section_at
from pilegui.calc.pile.support import Gap, causes_in_words, gaps_in, merged, scour_depth
from pilegui.calc.pile.undrained import strength_at
from pilegui.model.inputs import Input, input_of
from pilegui.model.piles import PileType
from pilegui.model.soil import SoilProfile

Zones = Sequence[tuple[float, float]]

ELEMENTS = 100
_THINNEST = 0.005
"""The thinnest slice of soil, in metres. A thinner one would make an element stiff enough to spoil the solution."""
_NO_SPRINGS = "layers with no support have no springs, and add weight but no depth to the curves below"
_GAP_WORDS = {
    "scour": "depths and stresses run from the bottom of the scour",
    "no support": _NO_SPRINGS,
    "peat": _NO_SPRINGS,
    "liquefaction": "where the ground liquefies, its curves take the layer's multiplier or else FHWA GEC 9's "
    f"{USUAL_LIQUEFIED_MULTIPLIER}, under every load",
}


class Extent(NamedTuple):
    """The depths between which a pile lies in its profile."""

    profile: SoilProfile
    head: float
    """The depth of the head, which is negative above the ground."""
    top: float
    """The depth from which the soil holds the pile."""
    toe: float
    gaps: tuple[Gap, ...] = ()
    """Where the ground along the pile is scoured, gives no support or liquefies."""

    @property
    def free(self) -> float:
        """The length that the soil does not hold."""
        return self.top - self.head

    def layer_name(self, index: int) -> str:
        return f"Layer {index + 1} of profile “{self.profile.name}”"

    def layer_input(self, index: int, *steps: str) -> Input:
        return input_of(self.profile, "layers", index, *steps)

    def stress_at(self, depths: Array) -> Array:
        """Gives the effective stress, without the weight of any ground that is scoured away."""
        stress, scour = Overburden(self.profile), scour_depth(self.profile)
        return np.asarray(stress(depths) - (stress(scour) if scour else 0.0))

    @property
    def slope(self) -> float:
        return self.profile.slope or 0.0

    def require_stable_slope(self, index: int, width: float) -> None:
        """Refuses sand near the surface that cannot stand at the ground's slope."""
        friction = self.profile.layers[index].phi
        if friction and friction <= self.slope and self.profile.tops[index] < self.top + SURFACE_ZONE * width:
            raise NotComputedError(f"{self.layer_name(index)} has a friction angle no greater than the ground's slope.")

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


def unbroken_extent(pile: PileType, profile: SoilProfile | None) -> Extent:
    """Gives the longest stretch that the ground holds without a gap, for the methods that cannot take one."""
    whole = extent_of(pile, profile)
    gaps = merged(gaps_in(whole.profile, liquefied(whole.profile)), whole.top, whole.toe)
    ends = [whole.top, *(depth for gap in gaps for depth in (gap.top, gap.bottom)), whole.toe]
    top, toe = max(zip(ends[::2], ends[1::2], strict=True), key=lambda stretch: stretch[1] - stretch[0])
    if gaps and toe - top < pile.width:
        raise _unheld(pile, gaps)
    return whole._replace(top=top, toe=toe, gaps=gaps)


def unbroken_note(extent: Extent) -> list[str]:
    """Gives what the sheet says of an extent from `unbroken_extent`."""
    if not extent.gaps:
        return []
    return [
        f"The pile passes through {causes_in_words(extent.gaps)}. Only its longest stretch in other ground is counted "
        "on: it stands free above that, and any length below is left out."
    ]


def _unheld(pile: PileType, gaps: tuple[Gap, ...]) -> NotComputedError:
    return NotComputedError(
        f"Pile type “{pile.name}” reaches less than its own width beyond {causes_in_words(gaps)}. Lengthen it."
    )


def rigidity_of(pile: PileType, width: float | None = None) -> float:
    """Gives EI at the head, or where a tapered pile has this width. A typed stiffness holds all along."""
    uncracked = pile.bending_stiffness or elastic_modulus(pile) * section_at(pile, width or pile.width).inertia
    return (pile.cracked_factor or 1.0) * uncracked


@frozen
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
        if slope := self.extent.slope:
            parts.append(
                f"the ground falls at {slope:.3g}° in the load's direction, which lowers each wedge as in FHWA GEC 9, "
                "in sand to no more than Coulomb's passive pressure allows, but not a linear or a typed curve"
            )
        parts += [words for cause, words in _GAP_WORDS.items() if any(cause in g.causes for g in self.extent.gaps)]
        return "; ".join(dict.fromkeys(parts))

    def limit_factor(self, shear: float, moment: float, turns: bool) -> float:
        """Gives the factor on the loads at which the soil yields all along a rigid pile that slides or turns."""
        strength, along = np.minimum(self.limits, 1e15) * self.beam.lengths, self.beam.along
        if not turns:
            return float(strength.sum() / abs(shear)) if shear else math.inf
        work = np.abs(shear * along + moment)
        return float(((np.abs(along - along[:, None]) @ strength)[work > 0] / work[work > 0]).min(initial=math.inf))


def embed(pile: PileType, profile: SoilProfile | None, elements: int = ELEMENTS) -> EmbeddedPile:
    """Gives the pile as a beam on p-y springs. Its nodes are the head, the middle of each slice, and the toe."""
    extent, zones = _held_extent(pile, profile)
    free = extent.free if extent.free > _THINNEST else 0.0
    above = np.linspace(extent.head, extent.top, 8, endpoint=False) if free else np.array([extent.head])
    depths, lengths, limits = [above], [0 * above], [0 * above]
    groups: list[tuple[slice, Springs]] = []
    cuts = (extent.top, *(depth for zone in zones for depth in zone))
    parts = [p for p in slices(extent.profile, extent.toe, cuts) if p.bottom > max(p.top, extent.top) + _THINNEST]
    edges = [_edges(extent, pile.width, part.top, part.bottom, elements) for part in parts]
    middles = [(each[1:] + each[:-1]) / 2 for each in edges]
    stresses = extent.stress_at(np.concatenate(middles))
    spans = pairwise(np.cumsum([0, *map(len, middles)]).tolist())
    for part, edge, middle, (first, end) in zip(parts, edges, middles, spans, strict=True):
        depths.append(middle)
        if extent.profile.layers[part.layer].no_support:
            lengths.append(0 * middle)
            limits.append(0 * middle)
            continue
        springs = _springs_in(pile, extent, zones, part, middle, stresses[first:end])
        groups.append((slice(len(above) + first, len(above) + end), springs))
        lengths.append(np.diff(edge))
        limits.append(springs.limit)

    def reaction(deflection: Array) -> Array:
        found = np.zeros_like(deflection)
        for nodes, springs in groups:
            found[..., nodes] = springs.reaction(deflection[..., nodes])
        return found

    along = np.concatenate([*depths, [extent.toe]]) - extent.head
    beam = Beam(along, np.concatenate([*lengths, [0.0]]), _rigidities(pile, along), reaction)
    holding = dict.fromkeys(part.layer for part in parts if not extent.profile.layers[part.layer].no_support)
    return EmbeddedPile(pile, extent, beam, np.concatenate([*limits, [0.0]]), tuple(holding))


def _held_extent(pile: PileType, profile: SoilProfile | None) -> tuple[Extent, Zones]:
    """Gives the extent from where the first spring lies, and the zones that liquefy, which keep weak springs."""
    whole = extent_of(pile, profile)
    zones, bare = tuple(liquefied(whole.profile)), merged(gaps_in(whole.profile), whole.top, whole.toe)
    if bare and whole.toe - whole.top - sum(gap.bottom - gap.top for gap in bare) < pile.width:
        raise _unheld(pile, bare)
    top = bare[0].bottom if bare and bare[0].top < whole.top + _THINNEST else whole.top
    return whole._replace(top=top, gaps=merged(gaps_in(whole.profile, zones), 0.0, whole.toe)), zones


def _springs_in(pile: PileType, extent: Extent, zones: Zones, part: Slice, depths: Array, stresses: Array) -> Springs:
    """Gives the springs at some depths in one slice of the ground."""
    profile, layer = extent.profile, extent.profile.layers[part.layer]
    if "sand" in (curve_of(layer) or ""):
        extent.require_stable_slope(part.layer, pile.width)
    # A zone that liquefies adds no depth to the ground below it. Its own curves are those from before the earthquake.
    passed = [zone for zone in zones if zone[1] < part.top + _THINNEST]
    surface = _rock_surface(profile, part.layer) if curve_of(layer) == "weak rock" else 0.0
    surface += sum(gap.bottom - gap.top for gap in merged(gaps_in(profile, passed), surface, part.top))
    springs = springs_at(
        Place(
            extent.layer_name(part.layer),
            layer,
            depths - surface,
            stresses,
            strength_at(profile, part.layer, depths),
            extent.is_submerged(depths),
            _widths(pile, depths - extent.head),
            pile.load_cycles or 1,
            extent.layer_input(part.layer),
            extent.slope,
        )
    )
    if not any(top < (part.top + part.bottom) / 2 < bottom for top, bottom in zones):
        return springs
    factor = USUAL_LIQUEFIED_MULTIPLIER if layer.liquefied_multiplier is None else layer.liquefied_multiplier
    return Springs(lambda y: factor * springs.reaction(y), factor * springs.limit if factor else 0 * depths)


def _rock_surface(profile: SoilProfile, index: int) -> float:
    """Gives the depth of the top of the unbroken rock that a layer is part of."""
    while index and profile.layers[index - 1].soil == "rock":
        index -= 1
    return profile.tops[index]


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
