"""A pile head's secant stiffness, tabulated once so that caps need no p-y solution of their own."""

import math
from dataclasses import dataclass
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from pilegui.calc.formula.check import NotComputedError
from pilegui.calc.formula.expression import Array
from pilegui.calc.lateral.beam import Head, solve
from pilegui.calc.lateral.embedded import embed
from pilegui.model.piles import PileType
from pilegui.model.soil import SoilProfile

LEAST_MULTIPLIER = 0.1
FAILURE_DEFLECTION = 0.2
"""In pile widths. A head that moves further is taken to have failed."""
_MULTIPLIERS = np.geomspace(LEAST_MULTIPLIER, 1, 5)
_DEFLECTIONS = np.geomspace(FAILURE_DEFLECTION / 2000, FAILURE_DEFLECTION, 20)
_AXIAL_STEP = 1.25


class Cell(NamedTuple):
    """The four entries of the table around a point, and their weights."""

    entries: Array
    weights: Array


@dataclass(frozen=True, eq=False)
class HeadTable:
    """An entry is one p-multiplier at one deflection."""

    deflections: Array
    logarithms: Array
    """By entry: of the shear for a unit deflection, the shear for a unit slope, and the moment for a unit slope."""
    moments: Array
    """By entry, for a unit deflection and a unit slope, and by node."""
    depths: Array
    sources: str

    def cell(self, multiplier: Array, deflection: Array) -> Cell:
        count = len(self.deflections)
        row, down = _place(multiplier, _MULTIPLIERS)
        column, across = _place(deflection, self.deflections)
        weights = np.array([(1 - down) * (1 - across), (1 - down) * across, down * (1 - across), down * across])
        return Cell(np.add.outer((0, 1, count, count + 1), row * count + column), weights)

    def stiffness(self, cell: Cell) -> Array:
        return np.asarray(np.exp((self.logarithms[cell.entries] * cell.weights[..., None]).sum(axis=0)))

    def bending(self, cell: Cell) -> Array:
        """The moment at each node, for a unit deflection and a unit slope."""
        return np.asarray(np.einsum("k...,k...un->...un", cell.weights, self.moments[cell.entries]))


def _place(values: Array, grid: Array) -> tuple[Array, Array]:
    at = np.log(np.minimum(np.maximum(values, grid[0]), grid[-1]) / grid[0]) / math.log(grid[1] / grid[0])
    index = np.minimum(at.astype(int), len(grid) - 2)
    return index, at - index


def axial_level(load: float) -> float:
    """The load rounded up, so that one table serves many caps."""
    return float(_AXIAL_STEP ** math.ceil(math.log(load, _AXIAL_STEP))) if load > 1 else 0.0


@lru_cache(maxsize=256)
def head_table(pile: PileType, profile: SoilProfile | None, fixed: bool, axial: float) -> HeadTable:
    embedded = embed(pile, profile, 50)
    multipliers, moved = (each.ravel() for each in np.meshgrid(_MULTIPLIERS, _DEFLECTIONS * pile.width, indexing="ij"))
    pushed = solve(embedded.beam, Head(axial=axial, deflection=moved, slope=0.0 if fixed else None), multipliers)
    stiffness, moments = np.full((len(moved), 3), 1e-30), np.zeros((len(moved), 2, len(embedded.depths)))
    stiffness[:, 0], moments[:, 0] = pushed.shear[:, 0] / moved, pushed.moment / moved[:, None]
    if fixed:
        turned = solve(embedded.beam, Head(axial=axial, deflection=0.0, slope=1.0), frozen=pushed.springs)
        stiffness[:, 1], stiffness[:, 2], moments[:, 1] = -moments[:, 0, 0], -turned.moment[:, 0], turned.moment
    stable = np.asarray((stiffness > 0).all(axis=1))
    if not stable[-len(_DEFLECTIONS)]:
        raise NotComputedError(f"Piles of type “{pile.name}” buckle under their axial load: the soil cannot hold them.")
    # NaN marks where the pile has given way, and spoils every result that comes near it.
    logarithms = np.log(np.where(stable[:, None], stiffness, np.nan))
    return HeadTable(_DEFLECTIONS * pile.width, logarithms, moments, embedded.depths, embedded.sources)
