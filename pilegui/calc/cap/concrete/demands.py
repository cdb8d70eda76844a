"""What each mat of bars has to carry, before the bars are known."""

from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np
import shapely

from pilegui.calc.cap.forces.factored_forces import FactoredCap
from pilegui.calc.cap.geometry.cuts import Cuts
from pilegui.calc.cap.geometry.directions import Directions
from pilegui.calc.cap.geometry.layout import Layout
from pilegui.calc.cap.geometry.outline import GEOMETRY_TOLERANCE, HEADINGS
from pilegui.calc.cap.sections.bending_cuts import bending_cuts
from pilegui.calc.cap.sections.section_forces import HOGGING, SAGGING, batches, bending
from pilegui.calc.cap.sections.truss import Truss
from pilegui.calc.cap.symbols import M, R, b
from pilegui.calc.formula.check import NotComputedError, first_greatest
from pilegui.calc.formula.expression import PI, Array, Symbol, Value, maximum, total
from pilegui.calc.formula.formula import Clause, Formula
from pilegui.calc.formula.trace import Trace
from pilegui.calc.lazy import cached_property
from pilegui.units import kinds

PLAIN_TOP = np.array((100.0, 100.0, 300.0))
"""An overhang's own weight needs no top bars while it stresses the plain section less than this, in kPa.

By kind of cut. Bars along the sides are usual practice, but an empty corner may use a quarter of what the codes
allow in plain concrete.
"""
_SLIGHT = 0.05

M_s = Symbol("M_s", kinds.MOMENT, "moment on the whole section")
R_f = Symbol("R_f", kinds.FORCE, "sum of those piles' reactions")
_FAN = Clause("Yield-line theory")
_SUM = {True: Formula(R_f, total(R)), False: Formula(R_f, -total(R))}
_LOCAL = Formula(M, maximum(M_s, R_f * b / (2 * PI)), _FAN)


class Room(NamedTuple):
    """To the ends of the bars that run one way. None where no pile loads them."""

    from_column: float | None
    """From its face."""
    past_piles: float | None
    """From the inner face of the outermost piles."""
    bare_sides: tuple[int, ...] = ()
    """1 or -1 for each end at which no pile stands beyond the last column."""


@dataclass(frozen=True, eq=False)
class Demand:
    """The moments that put one face of the cap in tension, across some cuts."""

    cap: FactoredCap
    cuts: Cuts
    top: bool
    greatest: Array
    """By cut: the moment in the worst combination."""
    needs_bars: Array
    """By cut: whether piles or columns bend this face. The cap's own weight alone counts only if it is large."""

    def only(self, kept: slice) -> "Demand":
        return Demand(self.cap, self.cuts.only(kept), self.top, self.greatest[kept], self.needs_bars[kept])

    @cached_property
    def per_width(self) -> Array:
        return np.asarray(self.greatest / self.cuts.width)

    def moments_on(self, cut: Cuts) -> Trace:
        return bending(self.cap, cut, HOGGING if self.top else SAGGING)


@dataclass(frozen=True, eq=False)
class MatDemand:
    """On the bars that run one way. They are spread evenly, so the cut with the most on each unit of width governs."""

    along: Demand
    axis: int
    truss: Truss | None
    room: Room
    bends: bool
    """Whether these bars carry bending. If not, they only distribute it."""
    cut: Cuts
    moments: Trace
    """The governing cut, and its working."""
    areas: dict[float, float] = field(default_factory=dict)
    """The steel that flexure needs, for each depth tried so far."""

    @property
    def cap(self) -> FactoredCap:
        return self.along.cap

    @property
    def top(self) -> bool:
        return self.along.top

    @cached_property
    def greatest(self) -> Value:
        return self.moments[M].max()

    @cached_property
    def share(self) -> Value:
        """The part of the bars that cross the governing cut."""
        return self.cut.width[0] / self.cap.layout.outline.size[1 - self.axis]

    @cached_property
    def room_past_columns(self) -> float:
        """To an end that has no pile, from the section that is worst off.

        Where the bars are less stressed than at the peak, the length counts for more in proportion.
        """
        layout, cuts, stress, least = self.cap.layout, self.along.cuts, self.along.per_width, np.inf
        for side in self.room.bare_sides:
            last = int((side * layout.centres + layout.halves)[:, self.axis].argmax())
            reach = layout.outline.reaches(layout.centres[[last]])[0, self.axis + 2 * (side < 0)]
            behind = side * (layout.centres[last, self.axis] - cuts.at * cuts.normals[:, self.axis])
            rooms = (behind + reach - layout.cover) * stress.max() / stress
            least = min(least, rooms[(behind > 0) & (stress > 1e-6)].min(initial=np.inf))
        return float(least)


class FaceDemand(NamedTuple):
    mats: tuple[MatDemand, MatDemand]
    skew: Demand | None


def demands_on(cap: FactoredCap, directions: Directions, truss: Truss | None) -> tuple[FaceDemand, FaceDemand | None]:
    """On the bottom, and on the top unless it needs and has no bars."""
    layout, cuts = cap.layout, bending_cuts(cap, directions)
    enclosed, rooms = _enclosed_piles(layout), _rooms(layout)
    sagging, hogging = _sweep(cap, cuts)
    bottom = _on_face(sagging, enclosed, truss, rooms)
    typed = layout.cap_type.top_bars_x or layout.cap_type.top_bars_y
    if not (typed or hogging.needs_bars.any() or enclosed is not None):
        return bottom, None
    top = _on_face(hogging, enclosed, None, rooms)
    return bottom, top if typed or hogging.needs_bars.any() or any(mat.bends for mat in top.mats) else None


def _sweep(cap: FactoredCap, cuts: Cuts) -> tuple[Demand, Demand]:
    sagging, hogging, forced = [], [], []
    can_hog = cap.has_tension or cap.couples is not None or cuts.passes_a_column or not cap.layout.outline.is_convex
    for batch in batches(cap, cuts):
        sagging.append(bending(cap, batch, SAGGING)[M].max(axis=0))
        moments = bending(cap, batch, HOGGING)[M]
        hogging.append(moments.max(axis=0))
        if can_hog:
            forced.append((moments - np.maximum(cap.pressure * (batch.area * batch.area_lever), 0)).max(axis=0))
    bottom, top = np.concatenate(sagging), np.concatenate(hogging)
    hogs = ~(6 * top / (cuts.width * cap.layout.cap_type.thickness**2) <= PLAIN_TOP[cuts.kinds])
    if can_hog:
        hogs |= np.concatenate(forced) > 1e-6
    return Demand(cap, cuts, False, bottom, bottom > 1e-6), Demand(cap, cuts, True, top, hogs)


def _on_face(whole: Demand, enclosed: Array | None, truss: Truss | None, rooms: list[Room]) -> FaceDemand:
    cap, layout, top = whole.cap, whole.cap.layout, whole.top
    along_x, along_y, skew = (sites and whole.only(sites) for sites in whole.cuts.groups)
    if not (along_x and along_y):
        raise NotComputedError("The cap is too narrow to be cut. Look at its outline.")
    if layout.cap_type.bar_layout == "triangular" and not top:
        room = float(layout.pile_edges.min()) + _from_inner_face(layout) - layout.cover
        rooms = [Room(room, room)] * 2
    bearing = None if enclosed is None else enclosed[:, None, None] & ((-1 if top else 1) * cap.reactions < 0)
    mats = []
    for axis, (along, other) in enumerate(((along_x, along_y), (along_y, along_x))):
        cut = along.cuts.one(first_greatest(along.per_width))
        moments, bends = along.moments_on(cut), _carries_bending(whole, along, other, 1 - axis)
        if bearing is not None and bearing.any():
            _add_fan(moments, cap, cut, top, bearing)
            bends = True
        mats.append(MatDemand(along, axis, truss, rooms[axis], bends, cut, moments))
    return FaceDemand((mats[0], mats[1]), skew)


def _carries_bending(whole: Demand, along: Demand, other: Demand, other_axis: int) -> bool:
    """A top mat is only distribution bars while the other mat alone could carry nearly all the hogging on every cut."""
    if not whole.top:
        return bool(along.needs_bars.any())
    left_over = whole.per_width - other.per_width.max() * whole.cuts.normals[:, other_axis] ** 2
    return bool((whole.needs_bars & (left_over > _SLIGHT * whole.per_width.max())).any())


def _rooms(layout: Layout) -> list[Room]:
    """By axis."""
    faces = layout.centres @ HEADINGS.T + layout.halves @ np.abs(HEADINGS.T)
    beyond = (layout.piles @ HEADINGS.T)[:, None] - faces
    spans = np.where(beyond + layout.basis.tolerance > GEOMETRY_TOLERANCE, beyond, np.inf).min(axis=1)
    reaches = layout.outline.reaches(layout.piles)
    past_piles = np.where(spans < np.inf, reaches + _from_inner_face(layout), np.inf)
    least = np.array((reaches + spans, past_piles)).reshape(2, -1, 2).min(axis=1) - layout.cover
    bare = (beyond.min(axis=1).max(axis=0) <= GEOMETRY_TOLERANCE).tolist()
    return [
        Room(
            from_column if from_column < np.inf else None,
            past if past < np.inf else None,
            (1,) * bare[axis] + (-1,) * bare[axis + 2],
        )
        for axis, (from_column, past) in enumerate(least.T.tolist())
    ]


def _from_inner_face(layout: Layout) -> float:
    return layout.pile.width / 2 - layout.basis.tolerance


def _enclosed_piles(layout: Layout) -> Array | None:
    """By pile: whether it stands inside a core or among columns, and under none. None where nothing is enclosed."""
    if len(layout.columns) < 3 or (panel := shapely.MultiPoint(layout.centres).convex_hull).area < GEOMETRY_TOLERANCE:
        return None
    piles = shapely.points(layout.piles)
    columns = shapely.GeometryCollection([shapely.Polygon(column.boundary) for column in layout.columns])
    return np.asarray(
        (shapely.distance(panel, piles) < GEOMETRY_TOLERANCE) & (shapely.distance(columns, piles) > GEOMETRY_TOLERANCE)
    )


def _add_fan(trace: Trace, cap: FactoredCap, cut: Cuts, top: bool, bearing: Array) -> None:
    """Such piles dish the slab between the columns, which a section across the whole cap can miss."""
    trace.given(M_s, trace[M], "as just found")
    trace.remark(
        f"Piles inside a core or among columns {'push the slab up' if top else 'pull the slab down'} between them. "
        "A fan of yield lines needs their reactions over 2π on each unit of width."
    )
    trace.bind(R, cap.reactions * bearing)
    trace.tabulate("Pile", cap.layout.labels, (R,), trace[R])
    trace.bind(b, cut.width)
    trace.apply(_SUM[top], _LOCAL)
