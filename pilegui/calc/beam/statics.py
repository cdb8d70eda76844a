"""The forces along a capping beam, by statics from the wall's line load and the piles' reactions."""

from typing import NamedTuple

import numpy as np

from pilegui.calc.formula.expression import Array

_STATIONS = np.linspace(-0.5, 0.5, 33)
"""Where the forces are found, in spans from each pile."""


class BeamLoads(NamedTuple):
    """The loads on a capping beam in the strength combinations."""

    combinations: list[str]
    reactions: Array
    """Indexed by combination, then pile."""
    end_loads: Array
    """The line load, indexed by combination, then the wall's start and end."""
    stations: Array
    """The distance of each pile from the wall's start."""


def moments_and_shears(length: float, loads: BeamLoads) -> tuple[Array, Array]:
    """The greatest moment and shear within half a span of each pile. Both are indexed by combination, then pile."""
    reactions, places = loads.reactions, loads.stations
    bounds = np.concatenate(((0.0,), (places[1:] + places[:-1]) / 2, (length,)))
    start_load, slope = loads.end_loads[:, :1], np.diff(loads.end_loads) / length
    earlier_reactions = reactions.cumsum(axis=1) - reactions
    earlier_moments = (reactions * places).cumsum(axis=1) - reactions * places
    moment, shear = np.zeros((2, *reactions.shape))
    for station in _STATIONS:
        span = 2 * (bounds[1:] - places if station > 0 else places - bounds[:-1])
        x, passed = places + station * span, reactions * (station > 0)
        from_reactions = earlier_reactions * x - earlier_moments + passed * station * span
        moment = np.maximum(moment, abs(from_reactions - start_load * x**2 / 2 - slope * x**3 / 6))
        # At the pile itself, the shear is taken on both sides of its reaction.
        before_pile = earlier_reactions - start_load * x - slope * x**2 / 2
        shear = np.maximum.reduce((shear, abs(before_pile + passed), abs(before_pile + reactions * (station >= 0))))
    return moment.round(6), shear.round(6)


def torsions(offsets: Array, reactions: Array) -> Array:
    """The torsion just past each pile, indexed by combination, then pile.

    `offsets` are the piles' distances from the wall's centre line. Whatever moment their reactions leave over is the
    wall's overturning, which is applied evenly along the beam.
    """
    torques = reactions * offsets
    applied = torques.mean(axis=1, keepdims=True)
    # Just past a pile, half of its span's share of the applied torque is still to come.
    return np.asarray(abs((torques - applied).cumsum(axis=1)) + abs(applied) / 2)
