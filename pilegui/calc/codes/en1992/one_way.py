"""EN 1992-1-1: shear across the cap's width, on planes a fifth of a diameter inside the piles."""

import numpy as np

from pilegui.calc.cap import topics
from pilegui.calc.cap.concrete.reinforcement import Reinforcement
from pilegui.calc.cap.forces.factored_forces import FactoredCap
from pilegui.calc.cap.geometry.cuts import Cuts, notches
from pilegui.calc.cap.geometry.directions import Directions
from pilegui.calc.cap.geometry.layout import Layout
from pilegui.calc.cap.geometry.outline import GEOMETRY_TOLERANCE, across
from pilegui.calc.cap.sections.section_forces import axial_tension, columns_beyond, net_shear, shear
from pilegui.calc.cap.sections.shear_cuts import (
    Comparison,
    cuts_at,
    is_supplied_from_behind,
    lacks_a_strut,
    rows_beyond,
    shear_of_distant_piles,
    slender_planes,
    steel_in_tension,
    worst_sections,
)
from pilegui.calc.cap.symbols import A_s, N_t, V, b, d, h, k
from pilegui.calc.codes.en1992.rules import EurocodeRules, ec2, f_cd, f_ck, nu
from pilegui.calc.formula.check import Check, worse_of
from pilegui.calc.formula.expression import Array, Symbol, Value, clamp, fraction, maximum, minimum, sqrt
from pilegui.calc.formula.formula import Clause, Formula
from pilegui.calc.formula.trace import Trace
from pilegui.units import kinds
from pilegui.units.frames import N_MM, SECTION

PLANE_OFFSET = 0.3
"""From a pile's centre to its shear plane, in pile widths."""
THREE_DIAMETERS = Clause("UK practice, from BS 8110", "3.11.4")

a_v = Symbol("a_v", kinds.SIZE, "from the column face to the pile's shear plane")
f_w = Symbol("f_w", kinds.RATIO, "part of the width within 1.5 pile widths of a pile centre")
k_d = Symbol("k_d", kinds.RATIO, "size factor")
rho = Symbol("ρ_l", kinds.RATIO, "steel ratio")
v_Rdc = Symbol("v_Rd,c", kinds.STRESS, "shear resistance without links")
V_Rdc = Symbol("V_Rd,c", kinds.FORCE, "shear resistance without links")
V_w = Symbol("V_w", kinds.FORCE, "shear with no reduction")
V_max = Symbol("V_Rd,max", kinds.FORCE, "crushing resistance")

_UNLOADED = "No pile lies beyond the column's faces, so this check does not govern."
_BETA = clamp(a_v / (2 * d), 0.25, 1)
_REDUCED = Formula(k, _BETA, ec2("6.2.2(6)"), SECTION)
_REDUCED_ON_STRIPS = Formula(k, 1 / (f_w / _BETA + 1 - f_w), THREE_DIAMETERS, SECTION)
_AT_MOST_THE_WHOLE = Formula(V, minimum(V, V_w), ec2("6.2.2(6)"))
_RATIO = Formula(rho, minimum(A_s / (b * d), 0.02), ec2("6.2.2(1)"), SECTION)
CONCRETE_SHEAR = (
    Formula(k_d, minimum(1 + sqrt(200 / d), 2), ec2("6.2.2(1)"), N_MM),
    Formula(
        v_Rdc,
        maximum(0.12 * k_d * (100 * rho * f_ck) ** fraction(1, 3), 0.035 * k_d**1.5 * sqrt(f_ck)),
        ec2("6.2.2(1)"),
        N_MM,
    ),
)
_IN_TENSION = Formula(v_Rdc, maximum(v_Rdc - 0.15 * N_t / (b * h), 0), ec2("6.2.2(1)"), SECTION)
_RESISTANCE = Formula(V_Rdc, v_Rdc * b * d, ec2("6.2.2(1)"), SECTION)
_CRUSHING = Formula(V_max, 0.5 * b * d * nu * f_cd, ec2("6.2.2(6)"), SECTION)


def is_widely_spaced(layout: Layout) -> bool:
    """Whether some of the cap is over 1.5 pile widths from the piles, between them or towards one of its sides."""
    limit, outline = 3 * layout.pile.width + 0.002, layout.outline
    sides = np.concatenate((outline.axes, -outline.axes)).T
    overhang = (outline.points @ sides).max(axis=0) - (layout.piles @ sides).max(axis=0)
    return bool(2 * overhang.max() > limit or not layout.is_joined_within(limit))


def one_way_shear(
    cap: FactoredCap, directions: Directions, steel: Reinforcement, rules: EurocodeRules, wide: bool
) -> list[Check | None]:
    """6.2.2: the reduced shear against the concrete's resistance, and the whole shear against crushing."""

    def reduced(cuts: Cuts) -> Comparison:
        """Loads within 2d of the column face count for less."""
        trace = Trace()
        trace.given(d, steel.for_shear(cuts.normals)[1].depth)
        _reduced_shear(trace, cap, cuts, wide)
        applies = is_supplied_from_behind(cuts, trace)
        if cuts.passes_a_column:
            _whole_shear(whole := Trace(), cap, cuts)
            applies &= is_supplied_from_behind(cuts, whole)
            trace.given(V_w, np.where(cuts.has_columns_beyond, whole[V], trace[V]))
            trace.apply(_AT_MOST_THE_WHOLE)
        _width(trace, cuts, cuts.shear_span.clip(0, 2 * trace[d]))
        _resistance(trace, cap, cuts, steel, rules)
        return Comparison(trace, V, V_Rdc, ec2("6.2.2"), applies)

    def unreduced(cuts: Cuts) -> Comparison:
        """Where there is no strut to a column, the whole shear counts."""
        trace = Trace()
        trace.remark("The load does not run straight down from a column to these piles, so it is not reduced.")
        trace.given(d, steel.for_shear(cuts.normals)[1].depth)
        _whole_shear(trace, cap, cuts)
        applies = lacks_a_strut(cap, cuts, net_shear(trace))
        _width(trace, cuts, 2 * trace[d])
        _resistance(trace, cap, cuts, steel, rules)
        return Comparison(trace, V, V_Rdc, ec2("6.2.2"), applies)

    def slender(cuts: Cuts) -> Comparison:
        """On planes at every angle, for piles that are more than 2d from the column."""
        trace = Trace()
        trace.given(d, steel.for_shear(cuts.normals)[1].depth)
        applies = shear_of_distant_piles(trace, cap, cuts)
        trace.given(b, cuts.width)
        _resistance(trace, cap, cuts, steel, rules)
        return Comparison(trace, V, V_Rdc, ec2("6.2.2"), applies)

    def crushing(cuts: Cuts) -> Comparison:
        trace = Trace()
        trace.given(d, steel.for_shear(cuts.normals)[1].depth)
        _whole_shear(trace, cap, cuts)
        _width(trace, cuts, cuts.shear_span.clip(0, 2 * trace[d]))
        rules.crushing_basis(trace)
        trace.apply(_CRUSHING)
        return Comparison(trace, V, V_max, _CRUSHING.clause)

    planes, sectional = _planes(cap, directions), topics.SECTIONAL_SHEAR
    checks = worst_sections(sectional, cap, _with_limits(planes, steel), reduced, _UNLOADED)
    if cap.has_tension or cap.has_uplift:
        checks = list(map(worse_of, checks, worst_sections(sectional, cap, planes, unreduced)))
    if at_any_angle := slender_planes(cap, directions, steel.mean_depth):
        checks = list(map(worse_of, checks, worst_sections(sectional, cap, at_any_angle, slender)))
    *crushed, skew = worst_sections((*topics.SHEAR_CRUSHING, topics.SKEW_SHEAR), cap, planes, crushing, _UNLOADED)
    return [*checks[:2], *crushed, worse_of(checks[2], skew)]


def _planes(cap: FactoredCap, directions: Directions) -> Cuts:
    """Inside each pile, at the notches and at the column faces."""
    offset = PLANE_OFFSET * cap.layout.pile.width
    positions = [directions.piles - offset, notches(directions)]
    if cap.has_tension or cap.has_uplift:  # the weight that hangs on a section is greatest just past a row
        positions.append(directions.piles + offset)
    cuts, index = cuts_at(directions, np.hstack((*positions, directions.faces)))
    at_a_face = index >= sum(each.shape[1] for each in positions)
    return cuts.only((cuts.width > 0.01) & (at_a_face | cuts.clears_the_columns))


def _with_limits(planes: Cuts, steel: Reinforcement) -> Cuts:
    """Between columns, each plane once for every place at which its shear could run out.

    The piles nearest a column take its load first, so only the shear that is left goes to a later row. The reduced
    shear is greatest when the rows are counted up to the one where none is left. Each plane carries that distance.
    """
    if not planes.passes_a_column:
        return planes.carrying(np.full(len(planes), np.inf))
    offset, between = PLANE_OFFSET * planes.layout.pile.width, planes.has_columns_beyond
    within = 2 * steel.for_shear(planes.normals)[1].depth - planes.shear_span.clip(0) - planes.layout.basis.tolerance
    at_a_face = between & (abs(planes.clearances_behind) < 2 * GEOMETRY_TOLERANCE).any(axis=0)
    distances, starts = rows_beyond(planes, offset, np.where(at_a_face, within + offset, 0))
    limits = np.column_stack((np.where(between, 0.0, np.inf), distances - offset, within))
    kept = np.column_stack((np.ones(len(planes), dtype=bool), starts, between & (within > 0)))
    return planes.only(kept.nonzero()[0]).carrying(limits[kept])


def _counted(cuts: Cuts) -> Array:
    """By pile and cut: the part of its reaction that crosses the cut.

    A pile whose own shear plane is under the column does not count. One that stands a little short of a row counts
    in part on that row's plane, down to nothing when its centre is on the plane.
    """
    beyond, offset = cuts.piles_beyond + cuts.layout.basis.tolerance, PLANE_OFFSET * cuts.layout.pile.width
    return np.asarray(
        (beyond / offset).round(6).clip(0, 1) * (beyond > offset + GEOMETRY_TOLERANCE - cuts.shear_span.clip(0))
    )


def _whole_shear(trace: Trace, cap: FactoredCap, cuts: Cuts) -> None:
    counted = _counted(cuts)
    # The cap's weight is not deducted from piles that push a cantilever, but it adds to those that pull.
    weighed = cuts.has_columns_beyond | ~counted.any(axis=0) | (cap.pressure < 0)
    if cap.has_tension or cap.has_uplift:
        weighed |= cap.pile_loads @ counted < cap.pressure * (cuts.area / 2)
    trace.bind(k, counted[cap.terms.piles][:, None])
    shear(
        trace,
        cap,
        cuts.area * (weighed if weighed.ndim < 2 or np.ptp(weighed * 1, axis=0).any() else weighed[0]),
        columns_beyond(cap, cuts),
    )


def _reduced_shear(trace: Trace, cap: FactoredCap, cuts: Cuts, wide: bool) -> None:
    layout, terms, (_, limit), counted = cap.layout, cap.terms, cuts.details, _counted(cuts)
    to_plane, offset = cuts.shear_span.clip(0) + layout.basis.tolerance, PLANE_OFFSET * layout.pile.width
    reduction = _REDUCED_ON_STRIPS if wide else _REDUCED
    if wide:
        trace.given(f_w, np.minimum(_strips(cuts, counted > 0.5) / cuts.width, 1))

    def factor(beyond: Value) -> Value:
        return reduction.evaluate({**trace.values, a_v: to_plane + np.minimum(beyond, limit)})

    between, area, columns = (
        cuts.has_columns_beyond,
        cuts.area * (cap.pressure < 0 if cap.pressure.min() < 0 else 0.0),
        None,
    )
    area = np.where(counted.any(axis=0), area, cuts.area)
    if cuts.passes_a_column:
        trace.remark(
            "Between columns, the rows count as far as the one where the shear runs out. Every load beyond that row "
            "has its factor, and so have the weight and any pile or column that pulls."
        )
        area = np.where(between, factor(limit) * _area_beyond(cuts, np.where(between, limit, 0)), area)
        columns = columns_beyond(cap, cuts, factor(cuts.columns_beyond), factor(limit))
    if cap.has_tension:
        trace.remark("On a cantilever, a pile in tension does not relieve those that push.")
    spans = np.minimum(cuts.piles_beyond[terms.piles] - offset, limit)
    trace.bind(a_v, (to_plane + np.where(between & (terms.signs < 0), limit, spans))[:, None])
    counted = counted[terms.piles] * (between | (terms.signs > 0))
    trace.bind(k, trace.apply(reduction) * counted[:, None])
    shear(trace, cap, area, columns, (a_v,))


def _area_beyond(cuts: Cuts, distance: Array) -> Array:
    """Of the cap beyond a line so much further on than each cut. It errs on the small side, which deducts less."""
    further = cuts.layout.outline.hull_widths(cuts.normals, cuts.at + distance)
    return np.asarray(np.maximum(cuts.area - distance * np.maximum(cuts.width, further), 0))


def _width(trace: Trace, cuts: Cuts, crack: Array) -> None:
    width, corner = cuts.at_a_corner(crack)
    trace.given(b, width, "half way along the crack, at a corner" * bool(corner.any()))


def _resistance(trace: Trace, cap: FactoredCap, cuts: Cuts, steel: Reinforcement, rules: EurocodeRules) -> None:
    """Find `V_Rdc`, given the shear, `b` and `d`."""
    per_width = steel_in_tension(cap, cuts, trace, steel.for_shear(cuts.normals))
    trace.given(A_s, per_width * trace[b], "in tension across the section")
    shear_resistance(trace, rules, axial_tension(cap, cuts))


def shear_resistance(trace: Trace, rules: EurocodeRules, tension: Array | None = None) -> None:
    """6.2.2(1): `V_Rdc` from `A_s`, `b` and `d`."""
    rules.strength(trace)
    trace.apply(_RATIO, *CONCRETE_SHEAR)
    if tension is not None and tension.any():
        trace.given(N_t, tension)
        trace.typed(h, rules.layout.cap_type.thickness)
        trace.apply(_IN_TENSION)
    trace.apply(_RESISTANCE)


def _strips(cuts: Cuts, counted: Array) -> Array:
    """By cut: the width covered by strips three pile widths wide, centred on the piles that count."""
    layout, sideways = cuts.layout, across(cuts.normals).T
    places, corners, half = layout.piles @ sideways, layout.outline.points @ sideways, 1.5 * layout.pile.width
    low, high = corners.min(axis=0), corners.max(axis=0)
    places = np.sort(np.where(counted, places, -np.inf), axis=0)
    reached = np.maximum(np.minimum(places + half, high), low)
    before = np.concatenate((low[None], reached[:-1]))
    return np.asarray(np.maximum(reached - np.maximum(before, places - half), 0).sum(axis=0))
