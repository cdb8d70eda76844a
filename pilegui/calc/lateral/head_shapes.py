"""Piles whose heads both move and turn, each on springs of its own. No table by one deflection can hold those."""

from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from pilegui.calc.formula.expression import Array
from pilegui.calc.lateral.beam import Head, solve
from pilegui.calc.lateral.embedded import Embedded, embed
from pilegui.calc.lateral.head_table import FAILURE_DEFLECTION
from pilegui.model.piles import PileType
from pilegui.model.soil import SoilProfile


@dataclass(frozen=True, eq=False)
class HeadShapes:
    """Arrays are by row and pile."""

    stiffness: Array
    """The shear for a unit deflection, the shear for a unit slope, and the moment for a unit slope."""
    deflections: Array
    """For a unit deflection and a unit slope, and by node. So are `moments`."""
    moments: Array
    depths: Array
    sources: str


@lru_cache(maxsize=64)
def _embedded(pile: PileType, profile: SoilProfile | None) -> Embedded:
    return embed(pile, profile, 50)


def head_shapes(
    pile: PileType, profile: SoilProfile | None, along: Array, multipliers: Array, axial: Array
) -> HeadShapes:
    """On the soil's secants at the deflections `along` each pile. Where the soil has failed they fall no further."""
    embedded = _embedded(pile, profile)
    beam, size = embedded.beam, multipliers.shape
    moved = np.broadcast_to(np.clip(along, 1e-12, FAILURE_DEFLECTION * pile.width), (*size, len(beam.along)))
    springs = (beam.reaction(moved) / moved * beam.lengths * multipliers[..., None]).reshape(-1, len(beam.along))
    pushed, turned = (
        solve(beam, Head(axial=axial.ravel(), deflection=deflection, slope=1 - deflection), frozen=springs)
        for deflection in (1.0, 0.0)
    )
    return HeadShapes(
        np.column_stack((pushed.shear[:, 0], -pushed.moment[:, 0], -turned.moment[:, 0])).reshape(*size, 3),
        np.stack((pushed.deflection, turned.deflection), axis=1).reshape(*size, 2, -1),
        np.stack((pushed.moment, turned.moment), axis=1).reshape(*size, 2, -1),
        embedded.depths,
        embedded.sources,
    )


def resultant(shapes: Array, deflection: Array, slope: Array) -> Array:
    """At each node, given the shapes for a unit of each, and the head's movement as vectors."""
    parts = np.stack((deflection, slope), axis=-1) @ shapes
    return np.asarray(np.sqrt((parts**2).sum(axis=-2)))
