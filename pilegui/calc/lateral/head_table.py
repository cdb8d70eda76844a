"""A pile head's secant stiffness, tabulated once so that caps need no p-y solution of their own."""

import math
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from pilegui.calc.formula.check import NotComputedError
from pilegui.calc.formula.expression import Array
from pilegui.calc.frozen import frozen
from pilegui.calc.lateral.beam import Head, solve
from pilegui.calc.lateral.embedded import embed
from pilegui.model.piles import PileType
from pilegui.model.soil import SoilProfile

LEAST_MULTIPLIER = 0.1
FAILURE_DEFLECTION = 0.2
"""The deflection, in pile widths, beyond which the soil is taken to have failed."""
_MULTIPLIERS = np.geomspace(LEAST_MULTIPLIER, 1, 5)
_DEFLECTIONS = np.geomspace(FAILURE_DEFLECTION / 2000, FAILURE_DEFLECTION, 20)
_AXIAL_STEP = 1.25


class Cell(NamedTuple):
    """The four entries of the table around a point, and their weights."""

    entries: Array
    weights: Array


@frozen
class HeadTable:
    """A head's response on a grid of p-multipliers and deflections. An entry is one point of that grid."""

    deflections: Array
    logarithms: Array
    """Each entry's logarithms of shear for a unit deflection, shear for a unit slope and moment for a unit slope."""
    moments: Array
    """The moments along the pile. Indexed by entry, then unit deflection or unit slope, then node."""
    depths: Array
    sources: str

    def cell(self, multiplier: Array, deflection: Array) -> Cell:
        count = len(self.deflections)
        row, down = _position_in(multiplier, _MULTIPLIERS)
        column, across = _position_in(deflection, self.deflections)
        weights = np.array([(1 - down) * (1 - across), (1 - down) * across, down * (1 - across), down * across])
        return Cell(np.add.outer((0, 1, count, count + 1), row * count + column), weights)

    def stiffness(self, cell: Cell) -> Array:
        """Gives the three secant stiffnesses, interpolated in their logarithms."""
        return np.asarray(np.exp((self.logarithms[cell.entries] * cell.weights[..., None]).sum(axis=0)))

    def bending(self, cell: Cell) -> Array:
        """Gives the moment at each node, for a unit deflection and a unit slope."""
        return np.asarray(np.einsum("k...,k...un->...un", cell.weights, self.moments[cell.entries]))


def _position_in(values: Array, grid: Array) -> tuple[Array, Array]:
    """Gives the interval of a geometric grid in which each value lies, and how far along it."""
    at = np.log(np.minimum(np.maximum(values, grid[0]), grid[-1]) / grid[0]) / math.log(grid[1] / grid[0])
    index = np.minimum(at.astype(int), len(grid) - 2)
    return index, at - index


def axial_level(load: float) -> float:
    """Rounds an axial load up to one of a few levels, so that one table serves many caps."""
    return float(_AXIAL_STEP ** math.ceil(math.log(load, _AXIAL_STEP))) if load > 1 else 0.0


@lru_cache(maxsize=256)
def head_table(pile: PileType, profile: SoilProfile | None, fixed: bool, axial: float) -> HeadTable:
    """Tabulates a fixed or pinned head's response under one axial load."""
    embedded = embed(pile, profile, 50)
    multipliers, deflections = (
        each.ravel() for each in np.meshgrid(_MULTIPLIERS, _DEFLECTIONS * pile.width, indexing="ij")
    )
    deflected = solve(
        embedded.beam, Head(axial=axial, deflection=deflections, slope=0.0 if fixed else None), multipliers
    )
    stiffness, moments = np.full((len(deflections), 3), 1e-30), np.zeros((len(deflections), 2, len(embedded.depths)))
    stiffness[:, 0], moments[:, 0] = deflected.shear[:, 0] / deflections, deflected.moment / deflections[:, None]
    if fixed:
        unit_slope = solve(embedded.beam, Head(axial=axial, deflection=0.0, slope=1.0), frozen=deflected.springs)
        stiffness[:, 1], stiffness[:, 2], moments[:, 1] = -moments[:, 0, 0], -unit_slope.moment[:, 0], unit_slope.moment
    stable = np.asarray((stiffness > 0).all(axis=1))
    if not stable[-len(_DEFLECTIONS)]:
        raise NotComputedError(f"Piles of type “{pile.name}” buckle under their axial load: the soil cannot hold them.")
    # NaN marks where the pile has given way, and spoils every result that comes near it.
    logarithms = np.log(np.where(stable[:, None], stiffness, np.nan))
    return HeadTable(_DEFLECTIONS * pile.width, logarithms, moments, embedded.depths, embedded.sources)
