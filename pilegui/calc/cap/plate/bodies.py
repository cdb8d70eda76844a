"""The areas that press on a plate, as clouds of points, and the forces on each in every combination.

A body is a column, a wall or a spread load, the cap's own plan, or a pile's head. It adds no stiffness. It has three
patterns of pressure: an even one for a unit of downward force, and linear ones for unit moments towards +x and +y.
"""

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from pilegui.calc.cap.forces.actions import Actions
from pilegui.calc.cap.forces.pile_forces import PileForces
from pilegui.calc.cap.geometry.areas import GAUSS
from pilegui.calc.cap.geometry.layout import Layout
from pilegui.calc.formula.expression import Array

_SQUARE = np.array(((-0.5, -0.5), (0.5, -0.5), (0.5, 0.5), (-0.5, 0.5)))


class Cloud(NamedTuple):
    points: Array
    patterns: Array
    """The force at each point in each of its body's three patterns."""
    bodies: Array
    """The index of each point's body."""

    def forces(self, amounts: Array) -> Array:
        """The downward force at each point, from `amounts` that are indexed by body, pattern and row."""
        return np.asarray(np.einsum("pk,pkr->pr", self.patterns, amounts[self.bodies]))


def joined(clouds: Sequence[Cloud]) -> Cloud:
    """The clouds as one, with their bodies numbered in turn."""
    firsts = np.cumsum([0, *(cloud.bodies[-1] + 1 for cloud in clouds)])
    points, patterns, _ = map(np.concatenate, zip(*clouds, strict=True))
    return Cloud(points, patterns, np.concatenate([each.bodies + firsts[i] for i, each in enumerate(clouds)]))


def cloud_in(loops: Sequence[Array], centre: Array, spacing: float) -> Cloud:
    """One body, from the closed loops that bound it. Its moments are about `centre`, where its force acts."""
    starts = np.concatenate(loops)
    ends = np.concatenate([np.concatenate((loop[1:], loop[:1])) for loop in loops])
    levels = np.array(sorted(set(starts[:, 1].round(9).tolist())))  # np.unique would load numpy.ma at launch.
    ys, heights, _ = _gauss_points(levels[:-1], levels[1:], spacing)
    crossed = (starts[:, 1] < ys[:, None]) != (ends[:, 1] < ys[:, None])
    rows, edges = crossed.nonzero()
    start, run = starts[edges], ends[edges] - starts[edges]
    xs = start[:, 0] + run[:, 0] * (ys[rows] - start[:, 1]) / run[:, 1]
    xs = xs[np.lexsort((xs, rows))]
    along, widths, chords = _gauss_points(xs[::2], xs[1::2], spacing)
    rows = rows[::2][chords]
    points, areas = np.column_stack((along, ys[rows])), widths * heights[rows]
    shapes = np.column_stack((np.ones(len(points)), points - centre))
    weighted = shapes * areas[:, None]
    return Cloud(points, weighted @ np.linalg.inv(shapes.T @ weighted), np.zeros(len(points), dtype=int))


def _gauss_points(lows: Array, highs: Array, spacing: float) -> tuple[Array, Array, Array]:
    """Pairs of Gauss points along some intervals, with the length that each stands for and its interval."""
    counts = np.maximum(np.ceil((highs - lows) / spacing - 1e-6), 1).astype(int)
    owners = np.arange(len(counts)).repeat(counts)
    lengths = ((highs - lows) / counts)[owners]
    starts = lows[owners] + lengths * (np.arange(len(owners)) - owners.searchsorted(owners))
    return (starts[:, None] + lengths[:, None] * GAUSS).ravel(), (lengths / 2).repeat(2), owners.repeat(2)


def pile_heads(piles: Array, areas: Array, spacing: float) -> Cloud:
    """The pile heads, each as a square of its own area."""
    sides = np.sqrt(areas)
    unit = cloud_in([_SQUARE], np.zeros(2), 1 / math.ceil(1.5 * sides.max() / spacing))
    points = piles[:, None] + sides[:, None, None] * unit.points
    patterns = unit.patterns / sides[:, None, None] ** (0, 1, 1)
    return Cloud(points.reshape(-1, 2), patterns.reshape(-1, 3), np.arange(len(piles)).repeat(len(unit.points)))


def loads_on_top(layout: Layout, spacing: float) -> Cloud:
    """The cap's columns, walls and spread loads."""
    return joined([cloud_in(each.loops, each.centre, spacing / 1.5) for each in layout.footprints])


def amounts_of(layout: Layout, actions: Actions, rigid: PileForces) -> Array:
    """The force and the two moments on each body, indexed by body, pattern and row.

    The bodies are the footprints, then the plan, then the piles. The piles carry the rigid cap's forces, so the whole
    is in equilibrium, and what the plate's springs then take is the change that bending makes.
    """
    count, loads = len(layout.footprints), actions.loads
    centres = np.vstack((*(each.centre for each in layout.footprints), layout.outline.centroid, layout.piles))
    owners = np.where(actions.owners < 0, count, actions.owners)
    moments = loads[:, (4, 3)] * (1, -1) + loads[:, 1:3] * layout.cap_type.thickness
    by_item = np.zeros((len(centres), 3, len(loads)))
    by_item[owners, 0, np.arange(len(loads))] = loads[:, 0]
    by_item[owners, 1:, np.arange(len(loads))] = moments + loads[:, :1] * (actions.places - centres[owners])
    amounts = by_item @ actions.factors
    if moved := rigid.displacement:
        amounts[count + 1 :, 0] = -moved.forces[:, :, 2].T
        amounts[count + 1 :, 1:] = (moved.couples[:, :, (1, 0)] * (1, -1)).transpose(1, 2, 0)
    else:
        amounts[count + 1 :, 0] = -rigid.reactions.T
    if rigid.rank < 2:
        # A moment that one row of piles cannot resist is a matter for the check of stability.
        amounts[count, 1:] -= amounts[:, 1:].sum(axis=0) + (centres - centres[count]).T @ amounts[:, 0]
    return np.asarray(amounts)
