"""Areas on plan under pressures that vary linearly, and exactly what they put beyond a cut."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from pilegui.calc.cap.geometry.cuts import Cuts
from pilegui.calc.cap.geometry.outline import across
from pilegui.calc.formula.expression import Array, Value
from pilegui.calc.frozen import frozen
from pilegui.calc.lazy import cached_property

GAUSS = 0.5 + np.array((-0.5, 0.5)) / np.sqrt(3)
"""The two Gauss points of an interval from 0 to 1."""


class Resultants(NamedTuple):
    """A downward force beyond each cut, with its moments. Each is indexed by load or combination, then cut."""

    force: Array
    moment: Array
    """About the cut. It is positive where it hogs."""
    twist: Array
    """About the cut's normal, through its middle."""


@frozen
class Areas:
    """Some areas on plan. Each carries a pressure that varies linearly, as a force and two moments give it."""

    loops: Sequence[Sequence[Array]]
    """For each area, the loops that bound it, with the area on their left."""
    centres: Array

    @cached_property
    def _edges(self) -> tuple[Array, Array, Array]:
        """The corner at which each edge starts, the index of the one at which it ends, and each area's first edge."""
        loops = [loop for each in self.loops for loop in each]
        firsts = np.cumsum([0, *map(len, loops)])
        following = np.concatenate(
            [first + np.roll(np.arange(len(each)), -1) for first, each in zip(firsts, loops, strict=False)]
        )
        return np.concatenate(loops), following, np.cumsum([0, *(sum(map(len, each)) for each in self.loops[:-1])])

    @cached_property
    def pressures(self) -> Array:
        """For each area, the matrix from its force and moments to its mean pressure and two gradients."""
        corners, _, firsts = self._edges
        x, y = (corners - self.centres.repeat(np.diff(firsts, append=len(corners)), axis=0)).T[:, :, None]
        one, by_x, by_y, xx, xy, yy = (each[:, 0] for each in self._integrals(x, y, np.ones_like(x, dtype=bool), 0.0))
        return np.asarray(np.linalg.inv(np.array(((one, by_x, by_y), (by_x, xx, xy), (by_y, xy, yy))).T))

    def _integrals(self, u: Array, v: Array, inside: Array, limit: Value) -> list[Array]:
        """The integrals of 1, u, v, u², uv and v² over what is left of each area, by Green's theorem.

        The arguments are indexed by corner and cut. An edge with one end inside is cut short where u is `limit`.
        Only the integral of 1 is then true, unless the limit is zero.
        """
        _, following, firsts = self._edges
        u = u - limit
        run, rise = u[following] - u, v[following] - v
        crossing = (-u / np.where(run == 0, 1.0, run)).clip(0, 1)
        first, last = np.where(inside, 0.0, crossing), np.where(inside[following], 1.0, crossing)
        along = first + (last - first) * GAUSS[:, None, None]
        at_u, at_v, weight = u + run * along, v + rise * along, (last - first) * rise / 2
        u_u, u_v = at_u * at_u, at_u * at_v
        by_u = (at_u, u_u / 2, u_v, u_u * at_u / 3, u_u * at_v / 2, u_v * at_v)
        return [np.add.reduceat((each[0] + each[1]) * weight, firsts) for each in by_u]

    def beyond(self, cuts: Cuts, amounts: Array, clear: Value = 0.0) -> Resultants:
        """What acts beyond each cut, from `amounts` that are indexed by area, pattern and combination.

        Whatever lies within the distance `clear` of a cut is left out, and the moments are then about that line.
        """
        corners, normals, sideways = self._edges[0], cuts.normals, across(cuts.normals)
        middles = (cuts.middles * sideways).sum(axis=1)
        inside = cuts.distances_beyond(corners, clear) > clear
        one, u, v, uu, uv, vv = self._integrals(
            corners @ normals.T - cuts.at, corners @ sideways.T - middles, inside, clear
        )
        centre_u, centre_v = self.centres @ normals.T - cuts.at - clear, self.centres @ sideways.T - middles
        pressures = (self.pressures @ amounts).reshape(-1, amounts.shape[2]).T
        found = []
        for plain, by_u, by_v in ((one, u, v), (u, uu, uv), (v, uv, vv)):
            along, aside = by_u - centre_u * plain, by_v - centre_v * plain
            by_axis = (along * normals[:, axis] + aside * sideways[:, axis] for axis in (0, 1))
            found.append(pressures @ np.stack((plain, *by_axis), axis=1).reshape(-1, len(cuts)))
        return Resultants(*found)
