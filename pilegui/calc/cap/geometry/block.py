"""The block of piles and soil under a cap, measured on the drawn layout."""

import math
from typing import NamedTuple

import numpy as np

from pilegui.calc.formula.expression import Array, Symbol
from pilegui.units import kinds

SPREAD_THE_PILES = "Spread the piles, lengthen them, or add more."

_IN_LINE = 0.02
"""Piles this close to a line, in metres, stand in one row."""


A_g = Symbol("A_g", kinds.AREA, "plan area of the block")
P_g = Symbol("P_g", kinds.LENGTH, "perimeter of the block")


class Block(NamedTuple):
    """The plan area and perimeter of a block, measured over the outer faces of its piles."""

    area: float
    perimeter: float

    @property
    def sides(self) -> tuple[float, float]:
        """The width and length of the rectangle with this area and perimeter, or else of the square with this area."""
        quarter = self.perimeter / 4
        width = quarter - math.sqrt(quarter**2 - self.area) if quarter**2 > self.area else math.sqrt(self.area)
        return width, self.area / width


def block_around(piles: Array, width: float) -> Block:
    """The convex hull of the pile centres, grown by half a pile all round as a rectangle would be."""
    hull = _hull(sorted(map(tuple, piles.tolist())))
    edges = list(zip(hull, (*hull[1:], hull[0]), strict=True))
    perimeter = sum(math.dist(a, b) for a, b in edges)
    area = abs(sum(a[0] * b[1] - a[1] * b[0] for a, b in edges)) / 2
    return Block(area + perimeter * width / 2 + width**2, perimeter + 4 * width)


def rows_of(piles: Array, gaps: Array) -> tuple[int, int] | None:
    """The number of rows and of piles in each, where the piles fill a grid at any angle. Otherwise None."""
    first, second = divmod(int(gaps.argmin()), len(piles))
    along = (piles[second] - piles[first]) / max(gaps[first, second], 1e-9)
    rows, per_row = (
        1 + int((np.diff(np.sort(piles @ direction)) > _IN_LINE).sum()) for direction in ((-along[1], along[0]), along)
    )
    return (rows, per_row) if rows * per_row == len(piles) else None


def _hull(points: list[tuple[float, ...]]) -> list[tuple[float, ...]]:
    """The corners of the convex hull of sorted points, by Andrew's monotone chain."""
    hull: list[tuple[float, ...]] = []
    for side in (points, points[::-1]):
        chain: list[tuple[float, ...]] = []
        for x, y in side:
            while len(chain) > 1:
                (x0, y0), (x1, y1) = chain[-2:]
                if (x1 - x0) * (y - y0) - (y1 - y0) * (x - x0) > 0:
                    break
                chain.pop()
            chain.append((x, y))
        hull += chain[:-1]
    return hull or points
