"""Finds the face that is nearest the eye at each pixel, with a depth buffer.

Sorting whole faces cannot hide raked piles that cross, or a pile in a notch of its cap, and a depth buffer can.
Faces are filled column by column, because piles are tall and thin and so cross few columns.
"""

from itertools import pairwise
from typing import NamedTuple

import numpy as np

from pilegui.calc.formula.expression import Array
from pilegui.drawing.solid_view.camera import Camera
from pilegui.drawing.solid_view.mesh import Mesh

_FACE_BITS = 25
_DEPTH_STEPS = 2.0**35
"""A sample is one integer, with its nearness in the high bits and its face in the low, so the greatest is in front."""
_EDGE_ON = 1e-5
_BATCH = 200_000
"""The number of samples that are filled at a time, which bounds the memory."""


class Frame(NamedTuple):
    """What is seen. Its arrays are indexed by column, then row."""

    mesh: Mesh
    camera: Camera
    density: float
    """The number of samples along one pixel."""
    samples: Array
    faces: Array
    """The index of the face at each sample, or −1."""
    zero: float
    step: float
    """The nearness in samples is `zero`, plus `step` for each count in a sample's high bits."""

    def points(self, columns: Array, rows: Array) -> Array:
        """The points of the site that are seen at these samples."""
        nearness = self.zero + self.step * (self.samples[columns, rows] >> _FACE_BITS)
        return self.camera.on_site(np.column_stack((columns + 0.5, rows + 0.5, nearness)) / self.density)

    def hit(self, x: float, y: float, reach: float = 0.0) -> tuple[int, Array] | None:
        """The owner and the point that are seen nearest to a pixel, within a reach."""
        column, row, span = int(x * self.density), int(y * self.density), int(reach * self.density)
        left, top = max(column - span, 0), max(row - span, 0)
        columns, rows = np.nonzero(self.faces[left : max(column + span + 1, 0), top : max(row + span + 1, 0)] >= 0)
        if not len(columns):
            return None
        nearest = np.hypot(columns + left - column, rows + top - row).argmin(axis=0, keepdims=True)
        columns, rows = columns[nearest] + left, rows[nearest] + top
        return int(self.mesh.owners[self.faces[columns[0], rows[0]]]), self.points(columns, rows)[0]


def rasterise(mesh: Mesh, camera: Camera, width: float, height: float, density: float) -> Frame:
    size = max(round(width * density), 1), max(round(height * density), 1)
    seen, normals = camera.project(mesh.points) * density, mesh.normals @ camera.axes.T
    faces, columns, tops, bottoms = _spans(mesh, seen, normals[:, 2] > _EDGE_ON, *size)

    furthest, extent = float(seen[:, 2].min()), float(np.ptp(seen[:, 2])) + 1
    zero, step = furthest - extent, extent / _DEPTH_STEPS
    (x, y, nearness), (right, down, out) = seen[mesh.face_points[faces]].T, normals[faces].T
    at_top = nearness - (right * (columns + 0.5 - x) + down * (tops + 0.5 - y)) / out
    firsts = ((at_top - zero) / step).astype(np.int64) << _FACE_BITS | (faces + 1)
    slopes = np.rint(-down / out / step).astype(np.int64) << _FACE_BITS

    samples, lengths = np.zeros(size[0] * size[1], dtype=np.int64), bottoms - tops
    places, ends = columns * size[1] + tops, lengths.cumsum()
    cuts = np.searchsorted(ends, np.arange(0, ends[-1] if len(ends) else 0, _BATCH), side="right").tolist()
    for batch in (slice(*each) for each in pairwise((*cuts, len(ends)))):
        counts = lengths[batch]
        offsets = _counting(counts)
        values = firsts[batch].repeat(counts) + slopes[batch].repeat(counts) * offsets
        np.maximum.at(samples, places[batch].repeat(counts) + offsets, values)
    shown = samples.astype(np.int32) & ((1 << _FACE_BITS) - 1)
    return Frame(mesh, camera, density, samples.reshape(size), shown.reshape(size) - 1, zero, step)


def _spans(mesh: Mesh, seen: Array, facing: Array, width: int, height: int) -> tuple[Array, Array, Array, Array]:
    """The face, the column, the first row and the row past the last, of each run of samples that a face covers.

    A column enters and leaves a face at alternate edges, so a face may have notches and holes.
    """
    x, y = seen[:, 0], seen[:, 1]
    next_column = np.ceil(x - 0.5).clip(0, width).astype(np.int64)
    kept = np.flatnonzero(facing[mesh.edge_faces] & (next_column[mesh.edges[0]] != next_column[mesh.edges[1]]))
    start, end = mesh.edges[:, kept]
    # Taking each edge from its left end gives the two faces beside it the very same crossings.
    left = np.where(x[start] < x[end], start, end)
    right = start + end - left
    counts = next_column[right] - next_column[left]
    columns, slopes = next_column[left].repeat(counts) + _counting(counts), (y[right] - y[left]) / (x[right] - x[left])
    crossed = y[left].repeat(counts) + (columns + 0.5 - x[left].repeat(counts)) * slopes.repeat(counts)
    rows = np.ceil(crossed - 0.5).clip(0, height).astype(np.int64)
    crossings = np.sort((mesh.edge_faces[kept].repeat(counts) * width + columns) * (height + 1) + rows)
    lengths = crossings[1::2] - crossings[::2]
    entries, lengths = crossings[::2][lengths > 0], lengths[lengths > 0]
    lines, tops = np.divmod(entries, height + 1)
    faces, columns = np.divmod(lines, width)
    return faces, columns, tops, tops + lengths


def _counting(counts: Array) -> Array:
    """0, 1, 2 and so on, starting afresh for each count."""
    return np.asarray(np.arange(counts.sum()) - (counts.cumsum() - counts).repeat(counts))
