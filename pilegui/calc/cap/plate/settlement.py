"""How a cap settles on its pile springs in service, and how unevenly the things that it carries do."""

from __future__ import annotations

from functools import reduce

import numpy as np
import shapely

from pilegui.calc.cap.forces.actions import Actions
from pilegui.calc.cap.plate.mesh import Mesh, counts_for
from pilegui.calc.cap.plate.rigidity import PLATE, Rigidity
from pilegui.calc.cap.plate.solution import unbridged
from pilegui.calc.cap.plate.solver import plate_of
from pilegui.calc.formula.check import Check, Site, Topic, compare, first_greatest
from pilegui.calc.formula.expression import Array, Symbol
from pilegui.calc.formula.formula import SETTING, Formula
from pilegui.calc.formula.trace import Trace
from pilegui.calc.frozen import frozen
from pilegui.calc.lazy import cached_property
from pilegui.units import kinds
from pilegui.units.frames import SECTION

DIFFERENTIAL = Topic(
    "differential_settlement", "Differential settlement", "Thicken the cap, or move piles under the load.", "Ground"
)
_MOST_POINTS = 400

delta = Symbol("δ", kinds.SIZE, "difference in settlement between two points, less the cap's tilt")
L = Symbol("L", kinds.SIZE, "distance between them")
n_d = Symbol("n_δ", kinds.RATIO, "distance over the difference that is allowed")
delta_lim = Symbol("δ_lim", kinds.SIZE, "difference allowed")
_LIMIT = Formula(delta_lim, L / n_d, SETTING, SECTION)


@frozen
class Settlement:
    """The deflection of a plate's nodes, as a few sets and the factors on them in each row."""

    mesh: Mesh
    names: tuple[str, ...]
    bending: Array
    """What bending adds to the rigid cap's settlement, indexed by node and set."""
    factors: Array
    planes: Array
    """The rigid cap's settlement at the origin, and its slopes along x and y, indexed by those three and row."""

    @cached_property
    def greatest(self) -> Array:
        """The most that each node settles."""
        shapes = np.column_stack((self.bending, np.ones(len(self.bending)), self.mesh.nodes))
        return reduce(np.maximum, (shapes @ row for row in np.vstack((self.factors, self.planes)).T))

    @property
    def tilt(self) -> float:
        """The steepest slope of the cap as a whole, in any row."""
        return float(np.hypot(*self.planes[1:]).max())

    def bending_at(self, points: Array) -> Array:
        """Indexed by point and row."""
        nodes, weights = self.mesh.around(points)
        return np.asarray(np.einsum("pk,pks->ps", weights, self.bending[nodes]) @ self.factors)


def settlement_of(rigidity: Rigidity, actions: Actions) -> Settlement:
    """The settlement in the service combinations, or in the strength ones where there are no others."""
    slab, loading = rigidity.plate.slab, rigidity.plate.loading
    rows = rigidity.compared_rows.nonzero()[0]
    counts = rigidity.plate.counts or counts_for(slab.outline, unbridged(slab, slab.outline.size.max() / 8))
    plate, (amounts, factors) = plate_of(slab, counts), loading.independent(rows)
    places = np.column_stack((np.ones(len(slab.piles)), slab.piles - slab.piles.mean(axis=0)))
    planes = np.linalg.lstsq(places, (rigidity.rigid.reactions[rows] / slab.springs).T, rcond=1e-4)[0]
    planes[0] -= slab.piles.mean(axis=0) @ planes[1:]
    bending = plate.deflect(loading.nodal(plate, amounts))[:, 0]
    return Settlement(plate.mesh, tuple(actions.names[row] for row in rows), bending, factors, planes)


def differential_settlement(rigidity: Rigidity, settlement: Settlement) -> Check | None:
    """The angular distortion between the points that the cap carries. None where it carries one column."""
    layout = rigidity.plate.loading.layout
    points = _carried_points(rigidity)
    first, second = np.triu_indices(len(points), 1)
    distances = np.hypot(*(points[first] - points[second]).T)
    # Points much closer than the cap is thick differ only by the dent under a load.
    apart = distances > layout.cap_type.thickness
    if not apart.any():
        return None
    first, second, distances, settled = first[apart], second[apart], distances[apart], settlement.bending_at(points)
    worst = reduce(np.maximum, (abs(row[first] - row[second]) for row in settled.T))
    pair, trace = first_greatest(worst / distances), Trace()
    trace.given(delta, abs(settled[first[pair]] - settled[second[pair]])[:, None], "from the plate on pile springs")
    trace.given(L, distances[pair])
    trace.typed(n_d, layout.basis.settings.distortion_limit)
    trace.apply(_LIMIT)
    site = Site("the two points", [points[[first[pair], second[pair]]].tolist()])
    return compare(DIFFERENTIAL, trace, delta, delta_lim, PLATE, settlement.names, lambda _: site)


def _carried_points(rigidity: Rigidity) -> Array:
    """Each column's centre, points along each wall, and the edge and middle of each spread load."""
    layout, found = rigidity.plate.loading.layout, [np.zeros((0, 2))]
    for each in layout.columns:
        if each.role == "column" or each.region.contains(shapely.Point(each.centre)):
            found.append(each.centre[None])
        if each.role in ("wall", "spread"):
            for ring in map(shapely.LinearRing, each.loops):
                found.append(shapely.get_coordinates(ring.interpolate(np.arange(16) / 16, normalized=True)))
    points = np.concatenate(found)
    return points[:: 1 + len(points) // _MOST_POINTS]
