"""Solids as flat faces, held in arrays so that a whole building is projected at once."""

from collections.abc import Sequence
from itertools import accumulate
from typing import NamedTuple

import numpy as np

from pilegui.calc.formula.expression import Array

_SHARP = np.cos(np.radians(28))
"""Sides that meet at a greater angle than this have a line between them."""


class Bodies(NamedTuple):
    """Solids that each join a lower outline to an upper one, and that all have as many corners."""

    lower: Array
    upper: Array
    """Indexed by body, corner and axis. Seen from above, a loop has the material on its left."""
    loops: Sequence[int]
    """The number of corners in the outline, and then in each hole."""
    owners: Array
    """The index of the thing that each body is a part of."""
    is_round: bool = False
    """Whether its sides are one curved surface, however few stand for it."""


class Mesh(NamedTuple):
    points: Array
    edges: Array
    """The two points of each edge, indexed by end, then edge. An edge is listed for each face that it bounds."""
    edge_faces: Array
    normals: Array
    """The outward unit normal of each face."""
    face_points: Array
    """One point of each face."""
    surfaces: Array
    """Faces that have the same number here have no line between them."""
    owners: Array


def mesh_of(groups: Sequence[Bodies]) -> Mesh:
    meshes, points, faces = [], 0, 0
    for group in groups:
        meshes.append(mesh := _mesh(group, points, faces))
        points, faces = points + len(mesh.points), faces + len(mesh.owners)
    parts = zip(Mesh._fields, zip(*meshes, strict=True), strict=True)
    return Mesh(*(np.concatenate(arrays, axis=int(name == "edges")) for name, arrays in parts))


def _mesh(bodies: Bodies, first_point: int, first_face: int) -> Mesh:
    """Each body has its lower points and then its upper ones. Its faces are its sides, its bottom and its top."""
    lower, upper = bodies.lower, bodies.upper
    count, size = lower.shape[:2]
    here, starts = np.arange(size), list(accumulate(bodies.loops, initial=0))
    following = here + 1
    following[np.array(starts[1:]) - 1] = starts[:-1]
    along_lower, along_upper = (here, following), (here + size, following + size)
    edges = np.hstack((along_lower, along_upper, (here, here + size), (following, following + size)))
    edges = np.hstack((edges, along_lower, along_upper))
    edge_faces = np.concatenate((np.tile(here, 4), np.full(size, size), np.full(size, size + 1)))

    axis = (upper - lower).mean(axis=1, keepdims=True)
    normals = np.concatenate((np.cross(lower[:, following] - lower, upper - lower), -axis, axis), axis=1)
    normals /= np.maximum(np.linalg.norm(normals, axis=2, keepdims=True), 1e-30)

    # A new surface starts at each sharp corner.
    is_sharp = np.zeros((count, size + 2), dtype=bool)
    if not bodies.is_round:
        is_sharp[:, following] = (normals[:, :size] * normals[:, following]).sum(axis=2) < _SHARP
    is_sharp[:, [*starts, size + 1]] = True

    point_offsets = first_point + 2 * size * np.arange(count)[:, None]
    face_offsets = first_face + (size + 2) * np.arange(count)[:, None]
    return Mesh(
        np.concatenate((lower, upper), axis=1).reshape(-1, 3),
        (edges[:, None] + point_offsets).reshape(2, -1),
        (edge_faces + face_offsets).ravel(),
        normals.reshape(-1, 3),
        (np.concatenate((here, (0, size))) + point_offsets).ravel(),
        first_face + is_sharp.ravel().cumsum(),
        np.repeat(bodies.owners, size + 2),
    )
