"""Brings points and outlines on to a module."""

import itertools

import numpy as np
import shapely

from pilegui.calc.formula.expression import Array

_NOISE = 1e-4
_NEIGHBOURS = np.array(list(itertools.product(range(-2, 3), repeat=2)))


def nearest(points: Array, module: float) -> Array:
    """Halves round away from the origin. So symmetry is kept, and no gap of whole modules along an axis closes."""
    return np.asarray((points / module + _NOISE * np.sign(points)).round() * module + 0.0)


def box_around(points: Array, module: float) -> Array:
    """The low and high corners of the least rectangle on the module that holds the points."""
    low, high = points.min(axis=0) / module, points.max(axis=0) / module
    return np.array((np.floor(low + _NOISE), np.ceil(high - _NOISE))) * module + 0.0


def box_within(points: Array, module: float) -> Array:
    """The corners of the greatest rectangle on the module inside the points' own."""
    low, high = points.min(axis=0) / module, points.max(axis=0) / module
    return np.array((np.ceil(low - _NOISE), np.floor(high + _NOISE))) * module + 0.0


def outline_within(room: shapely.Polygon, wanted: Array, needed: Array, module: float) -> shapely.Geometry:
    """As much of a wanted rectangle as lies in the room, with its corners on the module.

    It is a rectangle if one will hold the `needed` points. Where nothing on the module will, as beside a column that
    is flush with the boundary, it follows the room's edge exactly.
    """
    roomy, box = room.buffer(1e-6, join_style="mitre"), box_around(needed, module)
    if roomy.covers(shapely.box(*box.ravel())):
        for (side, sense), axis in itertools.product(enumerate((-1, 1)), (0, 1)):
            while sense * (wanted[side, axis] - box[side, axis]) > module / 2:
                (larger := box.copy())[side, axis] += sense * module
                if not roomy.covers(shapely.box(*larger.ravel())):
                    break
                box = larger
        return shapely.box(*box.ravel())
    parts = shapely.get_parts(shapely.box(*wanted.ravel().round(6)).intersection(room))
    cut = max(parts, key=shapely.area).simplify(1e-6)
    inside = cut.buffer(1e-6, join_style="mitre")
    corners = [_nearest_inside(inside, each, module) for each in shapely.get_coordinates(cut.exterior)[:-1]]
    drawn_in = shapely.Polygon(corners).simplify(1e-6)
    holds = drawn_in.is_valid and drawn_in.buffer(1e-5).covers(shapely.MultiPoint(needed))
    return drawn_in if holds and roomy.covers(drawn_in) else cut


def _nearest_inside(region: shapely.Polygon, point: Array, module: float) -> Array:
    """The nearest point on the module that is in the region, or else the point itself."""
    near = nearest(point, module) + _NEIGHBOURS * module
    near = near[shapely.contains_xy(region, *near.T)]
    return np.asarray(near[np.hypot(*(near - point).T).argmin()]) if len(near) else point
