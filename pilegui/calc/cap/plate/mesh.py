"""A regular grid over a cap of any outline. A cell that the edge cuts is as stiff as the part of it that is left."""

import numpy as np
import shapely

from pilegui.calc.cap.geometry.outline import Outline
from pilegui.calc.cap.plate.element import CORNERS
from pilegui.calc.formula.expression import Array
from pilegui.calc.frozen import frozen
from pilegui.calc.lazy import cached_property

MOST_CELLS = 26_000
"""The finest mesh that is solved, in cells that hold some of the cap."""
_LEAST_SHARE = 1e-5
"""A sliver of a cell counts as this much of it, so that the equations stay well conditioned."""


@frozen
class Mesh:
    outline: Outline
    counts: tuple[int, int]
    """The number of cells along x and along y."""

    @cached_property
    def sides(self) -> Array:
        """The sides of one cell."""
        return np.asarray(self.outline.size / self.counts)

    @cached_property
    def _shares(self) -> Array:
        """The part of each cell that is inside the outline, indexed by column and row."""
        if self.outline.is_rectangle:
            return np.ones(self.counts)
        low = self.outline.low + np.indices(self.counts).reshape(2, -1).T * self.sides
        boxes = np.asarray(shapely.box(*low.T, *(low + self.sides).T))
        # A prepared polygon is not safe to share between threads, so this one is a copy.
        polygon = shapely.Polygon(self.outline.points)
        shapely.prepare(polygon)
        shares = shapely.contains(polygon, boxes).astype(float)
        cut = shapely.intersects(polygon, boxes) & (shares == 0)
        shares[cut] = shapely.area(shapely.intersection(boxes[cut], polygon)) / self.sides.prod()
        return np.where(shares > 1e-10, np.maximum(shares, _LEAST_SHARE), 0.0).reshape(self.counts)

    @cached_property
    def shares(self) -> Array:
        """The part of each element that is inside the outline."""
        return np.asarray(self._shares[self._shares > 0])

    @cached_property
    def _grid_corners(self) -> tuple[Array, Array]:
        """The column and the row of each element's corners."""
        columns, rows = self._shares.nonzero()
        return columns[:, None] + CORNERS[:, 0], rows[:, None] + CORNERS[:, 1]

    @cached_property
    def numbers(self) -> Array:
        """The number of the node at each point of the grid, or -1 where there is none."""
        used = np.zeros(np.add(self.counts, 1), dtype=bool)
        used[self._grid_corners] = True
        return np.where(used, used.cumsum().reshape(used.shape) - 1, -1)

    @cached_property
    def node_count(self) -> int:
        return int(self.numbers.max()) + 1

    @cached_property
    def nodes(self) -> Array:
        """The position of each node."""
        return np.asarray(self.outline.low + np.argwhere(self.numbers >= 0) * self.sides)

    @cached_property
    def elements(self) -> Array:
        """The nodes at each element's corners."""
        return np.asarray(self.numbers[self._grid_corners])

    @cached_property
    def freedoms(self) -> Array:
        """The twelve freedoms of each element."""
        return np.asarray((3 * self.elements[:, :, None] + np.arange(3)).reshape(-1, 12))

    def around(self, points: Array) -> tuple[Array, Array]:
        """The four nodes around each point and their weights, which are zero for a node that the mesh lacks."""
        scaled = (points - self.outline.low) / self.sides
        cells = np.minimum(np.maximum(scaled.astype(int), 0), np.subtract(self.counts, 1))
        places = (scaled - cells)[:, None]
        weights = np.where(CORNERS, places, 1 - places).prod(axis=2)
        nodes = self.numbers[cells[:, :1] + CORNERS[:, 0], cells[:, 1:] + CORNERS[:, 1]]
        return np.maximum(nodes, 0), weights * (nodes >= 0)


def counts_for(outline: Outline, spacing: float) -> tuple[int, int]:
    """The numbers of cells that are no larger than a spacing. They are even, so that the mesh can be halved."""
    x, y = (2 * np.maximum(np.ceil(outline.size / spacing / 2 - 1e-6), 2)).astype(int).tolist()
    return x, y


def finest_spacing(outline: Outline) -> float:
    """The size of cell that gives about `MOST_CELLS`."""
    return float(np.sqrt(max(outline.area, outline.size.prod() / 8) / MOST_CELLS))


def bridges_a_notch(outline: Outline, spacing: float) -> bool:
    """Whether cells of this size would join the two sides of a slot."""
    if outline.is_convex:
        return False
    closed = outline.polygon.buffer(spacing, join_style="mitre").buffer(-spacing, join_style="mitre")
    gained = closed.difference(outline.polygon)
    return any(part.length > 6 * spacing and part.area > 1e-6 for part in shapely.get_parts(gained))
