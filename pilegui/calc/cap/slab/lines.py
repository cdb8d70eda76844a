"""The straight lines across a plate on which its bending is checked, and the strips along them."""

from __future__ import annotations

from typing import Any

import numpy as np

from pilegui.calc.cap.geometry.cuts import Cuts
from pilegui.calc.cap.geometry.layout import Footprint, Layout, turning
from pilegui.calc.cap.geometry.outline import AXES, GEOMETRY_TOLERANCE, across
from pilegui.calc.cap.slab.fields import Fields
from pilegui.calc.cap.slab.statics import whole_cuts
from pilegui.calc.formula.expression import Array
from pilegui.calc.frozen import frozen

_SWEEP = np.radians([angle for angle in range(15, 180, 15) if angle != 90])
_MOST_EDGES = 6


def strip_width(layout: Layout) -> float:
    """The width over which moments are averaged: the narrowest column or pile, and 1.5 thicknesses each side."""
    columns = (float(each.own_sides.min()) for each in layout.columns if each.role == "column")
    return min((layout.pile.width, *columns)) + 3 * layout.cap_type.thickness


def directions_of(layout: Layout) -> Array:
    """Unit normals: x, y, every 15° between, and those along and across the longest edges and walls."""
    walls = [loop for each in layout.columns if each.role != "column" for loop in each.loops]
    runs = np.concatenate([np.roll(loop, -1, axis=0) - loop for loop in (layout.outline.points, *walls)])
    lengths = np.hypot(*runs.T)
    runs = runs[lengths.argsort()[::-1]][: int((lengths > 2 * layout.cap_type.thickness).sum())]
    angles = np.arctan2(runs[:, 1], runs[:, 0]) % (np.pi / 2)
    apart = [angle for angle in dict.fromkeys(angles.round(6).tolist()) if abs(np.sin(12 * angle)) > 1e-3]
    skew = np.concatenate((_SWEEP, *(np.add(apart[:_MOST_EDGES], turn) for turn in (0, np.pi / 2))))
    return np.vstack((AXES, np.column_stack((np.cos(skew), np.sin(skew)))))


def face_reaches(fields: Fields, normals: Array) -> Array:
    """How far from each column's centre its moments are taken, indexed by column and normal. It is 0 for any other.

    Between two nodes the mesh cuts the moment's curve short. Taking it a little inside the face makes up for that.
    """
    layout = fields.cap.layout
    reaches = np.zeros((len(layout.columns), len(normals)))
    for index, column in enumerate(layout.columns):
        if column.role == "column":
            reach = column.reach(normals) * layout.basis.conventions.moment_section
            reaches[index] = np.maximum(reach - fields.spacing**2 / (16 * reach), 0)
    return reaches


def bending_lines(fields: Fields) -> Cuts:
    """Cuts in every direction, one cell apart, and at the faces of the columns. Those along x and y come first."""
    layout, mesh = fields.cap.layout, fields.mesh
    normals = directions_of(layout)
    corners, centres = layout.outline.points @ normals.T, layout.centres @ normals.T
    reaches, positions = face_reaches(fields, normals), []
    for index, (low, high) in enumerate(zip(corners.min(axis=0), corners.max(axis=0), strict=True)):
        count = mesh.counts[index] if index < 2 else int(np.ceil((high - low) / fields.spacing))
        faces = (centres[:, index] + side * reaches[:, index] for side in (-1, 1))
        at = np.unique(np.concatenate((np.linspace(low, high, count + 1), *faces)).round(9))
        positions.append(at[(at > low + GEOMETRY_TOLERANCE) & (at < high - GEOMETRY_TOLERANCE)])
    return whole_cuts(layout, normals.repeat(list(map(len, positions)), axis=0), np.concatenate(positions))


@frozen
class Strips:
    """Lengths of cut, one strip wide, that overlap along each cut. A short cut is one strip."""

    cuts: Array
    """The index of each strip's cut."""
    ends: Array
    """Indexed by strip, end and axis."""
    means: Any
    """The sparse matrix that gives the mean of a field along each strip from its values at the nodes."""


def ends_of(cuts: Cuts) -> Array:
    ends = np.column_stack((cuts.chords.start, cuts.chords.end))
    return np.stack((ends.real, ends.imag), axis=2)


def strips_along(fields: Fields, cuts: Cuts) -> Strips:
    from scipy.sparse import csr_array

    width = np.minimum(strip_width(fields.cap.layout), cuts.width)
    counts = 1 + np.ceil((cuts.width - width) / width * np.where(cuts.kinds < 2, 8, 3) - 1e-6).astype(int)
    owners, order = _numbered(counts)
    starts = (1 - width / cuts.width)[owners] * order / np.maximum(counts - 1, 1)[owners]
    spans = np.column_stack((starts, starts + (width / cuts.width)[owners]))
    first, last = ends_of(cuts).transpose(1, 0, 2)
    ends = first[owners, None] + spans[:, :, None] * (last - first)[owners, None]

    # Each cut is sampled at the middles of equal pieces, and a strip weighs each piece by its overlap with it.
    pieces = np.ceil(cuts.width / fields.spacing * 1.5).astype(int)
    sampled, place = _numbered(pieces)
    points = first[sampled] + ((place + 0.5) / pieces[sampled])[:, None] * (last - first)[sampled]
    low, high = (spans * pieces[owners, None]).T
    lengths = np.minimum(np.ceil(high - 1e-9), pieces[owners]).astype(int) - low.astype(int)
    strip, step = _numbered(lengths)
    piece = low.astype(int)[strip] + step
    overlaps = (np.minimum(piece + 1, high[strip]) - np.maximum(piece, low[strip])) / (high - low)[strip]
    columns = (pieces.cumsum() - pieces)[owners][strip] + piece
    weights = csr_array((overlaps, columns, np.concatenate(((0,), lengths.cumsum()))), (len(ends), len(points)))
    return Strips(owners, ends, weights @ fields.sampling(points))


def _numbered(counts: Array) -> tuple[Array, Array]:
    """For a run of this many things each, every thing's run and its place within the run."""
    owners = np.arange(len(counts)).repeat(counts)
    return owners, np.arange(len(owners)) - (counts.cumsum() - counts)[owners]


def column_reliefs(fields: Fields, ends: Array, normals: Array) -> Any:
    """The moment that a unit of each solid column's load spares each section, as a sparse matrix by section and column.

    A column stiffens the cap, so it is taken to press at its two faces. Its own moment then runs straight from one face
    to the other, and whatever else bends the cap there is left as it is.
    """
    from scipy.sparse import csr_array

    layout, middles, sideways = fields.cap.layout, ends.mean(axis=1), across(normals)
    half = np.hypot(*(ends[:, 1] - ends[:, 0]).T) / 2
    at, aside = (middles * normals).sum(axis=1), (middles * sideways).sum(axis=1)
    directions, which = np.unique(normals[:, 0] + 1j * normals[:, 1], return_inverse=True)
    entries = [(np.zeros(0), np.zeros(0, dtype=int), np.zeros(0, dtype=int))]
    for index, reaches in enumerate(face_reaches(fields, np.column_stack((directions.real, directions.imag)))):
        if not reaches.any():
            continue
        column, levers = layout.columns[index], abs(normals @ layout.centres[index] - at)
        near = (levers < reaches[which] - GEOMETRY_TOLERANCE).nonzero()[0]
        lever, reach, wide = levers[near], reaches[which[near]], column.reach(sideways[near])
        offset = abs(sideways[near] @ column.centre - aside[near])
        overlap = ((np.minimum(offset + wide, half[near]) - np.maximum(offset - wide, -half[near])) / (2 * wide)).clip(
            0
        )
        spared = (
            (reach - lever) / 2 + _mean_lever(column, normals[near], reach) - _mean_lever(column, normals[near], lever)
        )
        entries.append((spared * overlap, near, np.full(len(near), index)))
    values, sections, columns = map(np.concatenate, zip(*entries, strict=True))
    return csr_array((values, (sections, columns)), (len(ends), len(layout.columns)))


def _mean_lever(column: Footprint, normals: Array, at: Array) -> Array:
    """The moment about a line of the part of a column's unit load that is beyond it, a distance from its centre."""
    halves = abs(turning(column.rotation) @ normals.T) * (column.own_sides[:, None] / 2)
    long, short = (
        (np.full(len(at), column.own_sides[0] / 2), 0 * at) if column.is_round else np.sort(halves, axis=0)[::-1]
    )
    short = np.maximum(short, 1e-3 * long)
    cubes = [
        np.maximum(long * one + short * other - at, 0) ** 3 * (one * other) for one in (1, -1) for other in (1, -1)
    ]
    return np.asarray(sum(cubes) / (24 * long * short))
