"""Piles inside a core or among columns, which dish the slab there in a way that a straight section can miss."""

import numpy as np
import shapely

from pilegui.calc.cap.forces.factored_forces import FactoredCap
from pilegui.calc.cap.geometry.cuts import Cuts
from pilegui.calc.cap.geometry.layout import Layout
from pilegui.calc.cap.geometry.outline import GEOMETRY_TOLERANCE
from pilegui.calc.cap.symbols import M, R, b
from pilegui.calc.formula.expression import PI, Array, Symbol, maximum, total
from pilegui.calc.formula.formula import Clause, Formula
from pilegui.calc.formula.trace import Trace
from pilegui.units import kinds

M_s = Symbol("M_s", kinds.MOMENT, "moment on the whole section")
R_f = Symbol("R_f", kinds.FORCE, "sum of those piles' reactions")

_FAN = Clause("Yield-line theory")
_SUM_OF_REACTIONS = {True: Formula(R_f, total(R)), False: Formula(R_f, -total(R))}
_FAN_MOMENT = Formula(M, maximum(M_s, R_f * b / (2 * PI)), _FAN)


def enclosed_piles(layout: Layout) -> Array | None:
    """Whether each pile stands inside a core or among columns, and under none. None where columns enclose nothing."""
    if len(layout.columns) < 3 or (panel := shapely.MultiPoint(layout.centres).convex_hull).area < GEOMETRY_TOLERANCE:
        return None
    piles = shapely.points(layout.piles)
    columns = shapely.GeometryCollection([shapely.Polygon(column.boundary) for column in layout.columns])
    return np.asarray(
        (shapely.distance(panel, piles) < GEOMETRY_TOLERANCE) & (shapely.distance(columns, piles) > GEOMETRY_TOLERANCE)
    )


def dishing_piles(cap: FactoredCap, enclosed: Array | None, top: bool) -> Array | None:
    """Whether each enclosed pile puts a face in tension, indexed as the cap's reactions. None where none ever does.

    A pile that pushes puts the top in tension, and one that pulls does so to the bottom.
    """
    if enclosed is None:
        return None
    dishing = enclosed[:, None, None] & (cap.reactions > 0 if top else cap.reactions < 0)
    return dishing if dishing.any() else None


def add_fan_moment(trace: Trace, cap: FactoredCap, cut: Cuts, top: bool, dishing: Array) -> None:
    """Raise the moment `M` in the trace to what a fan of yield lines around the dishing piles needs."""
    trace.given(M_s, trace[M], "as just found")
    trace.remark(
        f"Piles inside a core or among columns {'push the slab up' if top else 'pull the slab down'} between them. "
        "A fan of yield lines needs their reactions over 2π on each unit of width."
    )
    trace.bind(R, cap.reactions * dishing)
    trace.tabulate("Pile", cap.layout.labels, (R,), trace[R])
    trace.bind(b, cut.width)
    trace.apply(_SUM_OF_REACTIONS[top], _FAN_MOMENT)
