"""Settlement, moments and steel over a plate, as values at its nodes for drawing."""

from __future__ import annotations

from collections.abc import Callable
from functools import cache, partial

import numpy as np

from pilegui.calc.cap.concrete.reinforcement import Mat, Reinforcement
from pilegui.calc.cap.concrete.rules import Rules
from pilegui.calc.cap.geometry.layout import Layout
from pilegui.calc.cap.plate.settlement import Settlement
from pilegui.calc.cap.slab.design import Contour, Contours
from pilegui.calc.cap.slab.faces import area_for
from pilegui.calc.cap.slab.fields import MXY, Fields
from pilegui.calc.cap.slab.lines import strip_width
from pilegui.calc.cap.slab.moments import wood_armer
from pilegui.calc.formula.expression import Array
from pilegui.units import kinds

_ROWS_AT_ONCE = 50


def contours_of(rules: Rules, fields: Fields, steel: Reinforcement) -> list[Contours]:
    """The design moments and the steel that they need, for each mat."""
    moments, areas = [], []
    for mat in steel.mats:
        name = f"{'top' if mat.top else 'bottom'} {'xy'[mat.axis]}"
        values = cache(partial(_strip_moments, fields, mat))
        moments.append(Contour(f"Moment, {name}", kinds.MOMENT_PER_WIDTH, fields.mesh, values))
        zones = [zone for zone in steel.zones if (zone.top, zone.axis) == (mat.top, mat.axis)]
        needed = partial(_steel_needed, rules, values, mat.depth)
        areas.append(Contour(f"Steel, {name}", kinds.AREA_PER_WIDTH, fields.mesh, needed, zones))
    return [Contours("Moments", rules.layout, moments), Contours("Steel", rules.layout, areas)]


def settlement_contours(layout: Layout, settlement: Settlement) -> Contours:
    part = Contour("Settlement", kinds.SIZE, settlement.mesh, lambda: settlement.greatest)
    return Contours("Cap settlement", layout, [part])


def _steel_needed(rules: Rules, moments: Callable[[], Array], depth: float) -> Array:
    return area_for(rules, moments(), depth)


def _strip_moments(fields: Fields, mat: Mat) -> Array:
    """The greatest Wood-Armer moment at each node, averaged across a strip."""
    from scipy.ndimage import uniform_filter1d

    mesh, axis = fields.mesh, mat.axis
    is_node, size = mesh.numbers >= 0, max(round(strip_width(mat.layout) / mesh.sides[1 - axis]), 1)
    weights = uniform_filter1d(is_node.astype(float), size, 1 - axis, mode="constant")[is_node]
    greatest = np.zeros(mesh.node_count)
    for start in range(0, fields.factors.shape[1], _ROWS_AT_ONCE):
        nodal = fields.sets[:3] @ fields.factors[:, start : start + _ROWS_AT_ONCE] * (-1 if mat.top else 1)
        on_grid = wood_armer(nodal[axis], nodal[1 - axis], nodal[MXY])[mesh.numbers] * is_node[:, :, None]
        greatest = np.maximum(greatest, uniform_filter1d(on_grid, size, 1 - axis, mode="constant")[is_node].max(axis=1))
    return np.asarray(greatest / weights)
