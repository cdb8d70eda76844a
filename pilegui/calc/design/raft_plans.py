"""Draws a cap around a layout of piles, and estimates what it will cost."""

import math
from collections.abc import Sequence
from typing import Literal, NamedTuple

import numpy as np

from pilegui.calc.cap.geometry.layout import Footprint, Layout, turning
from pilegui.calc.cap.geometry.outline import Outline, hull_of, outline_of
from pilegui.calc.cap.plate.bodies import cloud_in
from pilegui.calc.design.lattices import Arrangement
from pilegui.calc.design.rounding import nearest
from pilegui.calc.formula.expression import Array
from pilegui.model.arrange import as_typed
from pilegui.model.caps import CapType
from pilegui.model.module import Module, rounded_up
from pilegui.units import kinds
from pilegui.units.kinds import System
from pilegui.units.parse import quantity_of

_LEAST_LEDGE = 0.15
"""The concrete that is left beyond the face of a pile, a wall or a column."""
_WORTH_A_CHAMFER = 0.88
"""Corners are cut off a rectangle only if that leaves less than this part of it."""
_OCTAGON = np.array([turning(45 * side)[0] for side in range(8)])
"""The normal of each side."""
_STEEL_DENSITY = 7.85
_STEEL_OVER_NEED = 3.0
"""The steel that is fixed over that which the service moments need, for load factors, anchorage and rounding."""


class Shape(NamedTuple):
    kind: Literal["rectangle", "chamfered", "convex", "drawn"]
    edge: float
    outline: Outline


class Draughting:
    """Gives layouts their outlines. A drawn outline that is `kept` serves every layout."""

    def __init__(
        self, layout: Layout, footprints: Sequence[Footprint], module: Module, system: System, kept: Outline | None
    ) -> None:
        """`layout` has the blank cap type and its pile."""
        self._layout, self._module, self._system, self.kept = layout, module, system, kept
        corners = np.concatenate([each.boundary for each in footprints])
        self.carried = Outline(np.array(hull_of(corners).exterior.coords)[:0:-1])
        """The hull of everything that stands on the cap."""
        self._is_round = any(
            each.is_round and np.ptp(each.boundary[:, 0]) > 0.99 * self.carried.size.max() for each in footprints
        )

    def least_edge(self, is_slanted: bool = False) -> float:
        """From a pile's centre. A square pile comes closer to an edge that is slanted."""
        pile, clearance = self._layout.pile, max(self._layout.basis.edge_clearance, _LEAST_LEDGE)
        return self._rounded_up(pile.width / 2 * (math.sqrt(2) if is_slanted and pile.is_square else 1) + clearance)

    def inside(self, sites: Array) -> Array:
        """The sites that the kept outline has room for."""
        if not self.kept:
            return sites
        pile = self._layout.pile
        faces = pile.width / 2 * (abs(self.kept.normals).sum(axis=1) if pile.is_square else 1.0)
        room = (self.kept.edge_distances(sites) - faces).min(axis=1)
        return np.asarray(sites[room > self._layout.basis.edge_clearance - 1e-6])

    def shape(self, piles: Arrangement, wider: float = 0.0, roughly: bool = False) -> Shape:
        """The outline around the piles and all that they carry. `roughly` spares the time that a chamfer takes."""
        if self.kept:
            return Shape("drawn", self._layout.cap_type.edge, self.kept)
        if piles.family == "rings":
            return self._octagon(piles.sites, wider)
        if piles.angle:
            return self._turned(piles.sites, wider)
        rectangle = self._around(piles.sites, "rectangle", self.least_edge(), wider)
        if roughly:
            return rectangle
        if self._is_round:
            cut = self._octagon(piles.sites, wider)
            return cut if cut.outline.area < rectangle.outline.area else rectangle
        cut = self._around(piles.sites, "chamfered", self.least_edge(), wider)
        return cut if cut.outline.area < _WORTH_A_CHAMFER * rectangle.outline.area else rectangle

    def cap_type(self, piles: Arrangement, thickness: float, wider: float = 0.0) -> CapType:
        """The piles are numbered row by row, and stand on the module in the cap's axes."""
        shape, blank, system = self.shape(piles, wider), self._layout.cap_type, self._system
        sites = nearest(piles.sites, self._module.size)
        corners = as_typed(shape.outline.points.tolist(), system) if shape.kind == "drawn" else ()
        return blank.changed(
            piles=as_typed(sites[np.lexsort(sites.T)].tolist(), system),
            outline=shape.kind,
            corners=blank.corners if self.kept else corners,
            edge=shape.edge if self.kept else quantity_of(shape.edge, kinds.SIZE, system),
            thickness=quantity_of(thickness, kinds.SIZE, system),
        )

    def _around(
        self, sites: Array, kind: Literal["rectangle", "chamfered", "convex"], edge: float, wider: float
    ) -> Shape:
        def outline(distance: float) -> Outline:
            return outline_of(self._layout.cap_type.model_copy(update={"outline": kind, "edge": distance}), sites)

        least = outline(edge)
        more = self._rounded_up(max(_LEAST_LEDGE - least.edge_distances(self.carried.points).min(), 0.0)) + wider
        return Shape(kind, edge + more, outline(edge + more) if more else least)

    def _turned(self, sites: Array, wider: float) -> Shape:
        """The outline around rows that are skew to the cap. It allows for the rounding of its corners and the piles."""
        _, edge, outline = self._around(sites, "convex", self.least_edge(True) + self._module.pile_step, wider)
        return Shape("drawn", edge, Outline(nearest(outline.points, self._module.size)).hull)

    def _octagon(self, sites: Array, wider: float) -> Shape:
        centre, edge = nearest((self.carried.low + self.carried.high) / 2, self._module.size), self.least_edge(True)
        for_piles, for_loads = (((each - centre) @ _OCTAGON.T).max() for each in (sites, self.carried.points))
        half = self._rounded_up(max(for_piles + edge, for_loads + _LEAST_LEDGE) - 1e-4) + wider
        side = self._rounded_up(half * math.tan(math.pi / 8))
        quarter = np.array(((half, side), (side, half)))
        corners = np.concatenate((quarter, quarter[::-1] * (-1, 1), -quarter, quarter[::-1] * (1, -1)))
        return Shape("drawn", edge, Outline(centre + corners))

    def _rounded_up(self, length: float) -> float:
        return rounded_up(length, self._module.step)


class Estimator:
    """The cost of a cap before it is checked. It grows with the distance from the loads to the piles."""

    def __init__(self, layout: Layout, loads: Array, total: float, pile_price: float) -> None:
        """`loads` are those on each column, and `total` is what they come to in one combination."""
        self._settings, self._fy, self._total = layout.basis.settings, layout.cap_type.fy or 1.0, total
        self.pile_price = pile_price
        points, shares = [], []
        for each, load in zip(layout.columns, np.maximum(loads, 1e-9), strict=True):
            if each.role == "column":
                points.append(each.centre[None])
                shares.append(np.array([load]))
            else:
                cloud = cloud_in(each.loops, each.centre, max(each.size) / 5)
                every = 1 + len(cloud.points) // 300
                points.append(cloud.points[::every])
                shares.append(load * cloud.patterns[::every, 0] / cloud.patterns[::every, 0].sum())
        self._points, self._shares = np.concatenate(points), np.concatenate(shares) / np.concatenate(shares).sum()
        self._spread = self._shares @ (self._points - self._shares @ self._points) ** 2

    def plain(self, count: float, area: float, thickness: float) -> float:
        """The piles and the concrete."""
        return count * self.pile_price + area * thickness * self._settings.concrete_cost

    def squared_distances(self, sites: Array) -> Array:
        """From each point of load to each site."""
        (x, y), (to_x, to_y) = self._points.T[:, :, None], sites.T
        return np.asarray((x - to_x) ** 2 + (y - to_y) ** 2)

    def whole(self, sites: Array, area: float, thickness: float) -> float:
        """With the steel, and with more thickness where that would save more in steel than it costs.

        A force F that travels a distance a adds F a² / 2 to the integral of the moments over the plan. The travels are
        from each load to its nearest pile, from each pile to its nearest load, and from the one spread to the other.
        """
        squares = self.squared_distances(sites)
        travel = self._shares @ squares.min(axis=1) + squares.min(axis=0).mean()
        travel += abs(sites.var(axis=0) - self._spread).sum()
        steel = _STEEL_OVER_NEED * self._total * travel / 2 / self._fy * _STEEL_DENSITY * self._settings.steel_cost
        depth = max(thickness, math.sqrt(steel / max(area * self._settings.concrete_cost, 1e-9)))
        return float(self.plain(len(sites), area, depth) + steel / depth)
