"""The lengths on plan in which a cap's bars can be anchored."""

from typing import NamedTuple

import numpy as np
import shapely

from pilegui.calc.cap.geometry.cuts import Cuts
from pilegui.calc.cap.geometry.layout import Layout
from pilegui.calc.cap.geometry.outline import GEOMETRY_TOLERANCE, HEADINGS, Outline
from pilegui.calc.cap.geometry.sharing import shared
from pilegui.calc.formula.expression import Array

_PLAIN_STRESS = 100.0
"""The tension in kPa that a whole section may take without bars, as the top of a cap may."""


class Room(NamedTuple):
    """The least lengths to the ends of the bars that run one way. They are None where no pile loads those bars."""

    from_column: float | None
    """Measured from the face of the column."""
    past_piles: float | None
    """Measured from the inner face of the outermost piles."""
    bare_sides: tuple[int, ...] = ()
    """The sense, 1 or -1, of each end at which no pile stands beyond the last column."""


@shared
def rooms_of_mats(layout: Layout) -> list[Room]:
    """The room for the bars along x, and for those along y."""
    # The arrays are indexed by pile and heading, and `beyond_faces` by pile, column and heading.
    faces = layout.centres @ HEADINGS.T + layout.halves @ np.abs(HEADINGS.T)
    beyond_faces = (layout.piles @ HEADINGS.T)[:, None] - faces
    spans = np.where(beyond_faces + layout.basis.tolerance > GEOMETRY_TOLERANCE, beyond_faces, np.inf).min(axis=1)
    to_edges = reaches_to_the_cover(layout, layout.piles)
    past_piles = np.where(spans < np.inf, to_edges + _from_inner_face(layout), np.inf)
    least = np.array((to_edges + spans, past_piles)).reshape(2, -1, 2).min(axis=1)
    bare = (beyond_faces.min(axis=1).max(axis=0) <= GEOMETRY_TOLERANCE).tolist()
    return [
        Room(
            from_column if from_column < np.inf else None,
            past if past < np.inf else None,
            (1,) * bare[axis] + (-1,) * bare[axis + 2],
        )
        for axis, (from_column, past) in enumerate(least.T.tolist())
    ]


def rooms_of_bands(layout: Layout) -> list[Room]:
    """The room for triangular bands, which end past the piles. It is the same for both axes."""
    room = float(layout.pile_edges.min()) + _from_inner_face(layout) - layout.cover
    return [Room(room, room)] * 2


def room_at_bare_sides(cuts: Cuts, moments: Array, axis: int, sides: tuple[int, ...]) -> float:
    """The least length from any cut to an end of the bars that has no pile. `moments` are per width, for each cut.

    Each length is multiplied by the peak moment over the moment at its cut, since bars less stressed need less. A cut
    whose moment plain concrete is trusted with asks nothing of the bars.
    """
    layout, least = cuts.layout, np.inf
    is_cracked = 6 * moments / layout.cap_type.thickness**2 > _PLAIN_STRESS
    for side in sides:
        last_column = int((side * layout.centres + layout.halves)[:, axis].argmax())
        to_edge = reaches_to_the_cover(layout, layout.centres[[last_column]])[0, axis + 2 * (side < 0)]
        to_column = side * (layout.centres[last_column, axis] - cuts.at * cuts.normals[:, axis])
        rooms = (to_column + to_edge) * moments.max() / moments
        least = min(least, rooms[(to_column > 0) & is_cracked].min(initial=np.inf))
    return float(least)


def reaches_to_the_cover(layout: Layout, points: Array) -> Array:
    """How far a bar runs from each point in each of the `HEADINGS`. It stops further short of a slanting edge."""
    outline = layout.outline
    if outline.is_rectangle:
        return outline.reaches(points) - layout.cover
    if outline.is_convex:
        closing = outline.normals @ HEADINGS.T
        ahead = (outline.edge_distances(points) - layout.cover)[:, :, None] / np.maximum(closing, 1e-12)
        return np.asarray(np.where(closing > 1e-6, ahead, np.inf).min(axis=1).clip(-layout.cover))
    reaches = np.zeros((len(points), len(HEADINGS)))
    for part in shapely.get_parts(outline.polygon.buffer(-layout.cover, join_style="mitre")):
        if (within := shapely.contains_xy(part, *points.T)).any():
            corners = shapely.get_coordinates(shapely.geometry.polygon.orient(part).exterior)[:-1]
            reaches[within] = Outline(corners).reaches(points[within])
    return reaches


def _from_inner_face(layout: Layout) -> float:
    """The distance from a pile's inner face to its drawn centre, with the pile displaced outward by the tolerance."""
    return layout.pile.width / 2 - layout.basis.tolerance
