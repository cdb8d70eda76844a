"""Piles whose heads both move and turn. A table by deflection alone cannot hold them, so each has its own springs."""

from functools import lru_cache

import numpy as np

from pilegui.calc.formula.expression import Array
from pilegui.calc.frozen import frozen
from pilegui.calc.lateral.beam import Head, solve
from pilegui.calc.lateral.embedded import EmbeddedPile, embed
from pilegui.calc.lateral.head_table import FAILURE_DEFLECTION
from pilegui.model.piles import PileType
from pilegui.model.soil import SoilProfile


@frozen
class HeadShapes:
    """Each pile's response to unit movements of its head. Arrays are indexed by combination, then pile."""

    stiffness: Array
    """The shear for a unit deflection, the shear for a unit slope, and the moment for a unit slope."""
    deflections: Array
    """The deflected shape. As in `moments`, the last two axes are unit deflection or unit slope, then node."""
    moments: Array
    depths: Array
    sources: str


@lru_cache(maxsize=64)
def _embedded(pile: PileType, profile: SoilProfile | None) -> EmbeddedPile:
    return embed(pile, profile, 50)


def head_shapes(
    pile: PileType, profile: SoilProfile | None, along: Array, multipliers: Array, axial: Array
) -> HeadShapes:
    """Gives the shapes on the soil's secants at the deflections `along` each pile. Past failure a secant is held."""
    embedded = _embedded(pile, profile)
    beam, size = embedded.beam, multipliers.shape
    deflections = np.broadcast_to(np.clip(along, 1e-12, FAILURE_DEFLECTION * pile.width), (*size, len(beam.along)))
    springs = (beam.reaction(deflections) / deflections * beam.lengths * multipliers[..., None]).reshape(
        -1, len(beam.along)
    )
    unit_deflection, unit_slope = (
        solve(beam, Head(axial=axial.ravel(), deflection=deflection, slope=1 - deflection), frozen=springs)
        for deflection in (1.0, 0.0)
    )
    return HeadShapes(
        np.column_stack((unit_deflection.shear[:, 0], -unit_deflection.moment[:, 0], -unit_slope.moment[:, 0])).reshape(
            *size, 3
        ),
        np.stack((unit_deflection.deflection, unit_slope.deflection), axis=1).reshape(*size, 2, -1),
        np.stack((unit_deflection.moment, unit_slope.moment), axis=1).reshape(*size, 2, -1),
        embedded.depths,
        embedded.sources,
    )


def resultant(shapes: Array, deflection: Array, slope: Array) -> Array:
    """Gives the magnitude at each node, from the two unit shapes and the head's deflection and slope as vectors."""
    parts = np.stack((deflection, slope), axis=-1) @ shapes
    return np.asarray(np.sqrt((parts**2).sum(axis=-2)))
