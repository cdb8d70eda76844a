"""ACI 318: shear across the cap's width, with CRSI's checks for piles inside the critical section."""

import numpy as np

from pilegui.calc.cap import topics
from pilegui.calc.cap.concrete.reinforcement import Reinforcement, crossing
from pilegui.calc.cap.forces.factored_forces import FactoredCap
from pilegui.calc.cap.geometry.cuts import SKEW, Cuts, notches
from pilegui.calc.cap.geometry.directions import Directions
from pilegui.calc.cap.geometry.outline import GEOMETRY_TOLERANCE
from pilegui.calc.cap.sections.corners import corners_of
from pilegui.calc.cap.sections.section_forces import (
    SAGGING,
    axial_tension,
    bending,
    columns_beyond,
    displaced,
    net_shear,
    shear,
)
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
from pilegui.calc.cap.symbols import A_s, M, N_t, V, b, d, d_p, h, k, x_o
from pilegui.calc.codes.aci318.edition import CRSI, EDITIONS, V_c, V_r, clause, lambda_s, phi, v_c, v_o
from pilegui.calc.codes.aci318.rules import AciRules
from pilegui.calc.formula.check import Check, compare
from pilegui.calc.formula.expression import Array, Symbol, Value, clamp, fraction, if_at_most, maximum, minimum, sqrt
from pilegui.calc.formula.formula import Clause, Formula
from pilegui.calc.formula.trace import Trace
from pilegui.units import kinds
from pilegui.units.frames import LB_IN, SECTION

CLOSE_PILE_RELIEF = Clause("ACI 318-25, as reported,", "13.4.6.8")

rho = Symbol("ρ_w", kinds.RATIO, "steel ratio")
w = Symbol("w", kinds.SIZE, "from the column face to the pile centre, with the tolerance")
m = Symbol("m", kinds.RATIO, "shear span ratio")
kappa = Symbol("κ", kinds.RATIO, "1 across a square corner, falling to 0 across a 60° wedge")

_SHARE = {e: Formula(k, clamp(0.5 + x_o / d_p, 0, 1), clause(e, "share"), SECTION) for e in EDITIONS}
_WHOLE_SHARE = Formula(k, if_at_most(x_o, 0, 0, 1), CRSI, SECTION)
_SIZE_FACTOR = Formula(lambda_s, minimum(sqrt(2 / (1 + d / 10)), 1), Clause("ACI 318-19", "22.5.5.1.3"), LB_IN)
_WITH_STEEL_RATIO = (
    Formula(rho, A_s / (b * d), clause("19", "one-way"), SECTION),
    Formula(v_c, minimum(8 * lambda_s * rho ** fraction(1, 3), 5) * v_o, clause("19", "one-way"), SECTION),
)
_PLAIN = {
    edition: Formula(v_c, 2 * v_o, CLOSE_PILE_RELIEF if edition == "19" else clause(edition, "one-way"), SECTION)
    for edition in EDITIONS
}
_AT_A_CORNER = Formula(v_c, v_c + kappa * maximum(2 * v_o - v_c, 0), CRSI, SECTION)
_IN_TENSION = {
    edition: Formula(v_c, maximum(v_c - N_t / (6 * b * h), 0), clause(edition, "axial tension"), SECTION)
    if edition == "19"
    else Formula(v_c, v_c * maximum(1 - N_t / (500 * b * h), 0), clause(edition, "axial tension"), LB_IN)
    for edition in EDITIONS
}
_STRENGTH = {
    edition: (
        Formula(V_c, v_c * b * d, clause(edition, "one-way"), SECTION),
        Formula(V_r, phi * V_c, clause(edition, "phi")),
    )
    for edition in EDITIONS
}
# By whether hogging can cancel the moment at the face, which would otherwise read as a very short span.
_SPAN_RATIO = {
    False: Formula(m, clamp(M / maximum(V * d, 1), 0.01, 1), CRSI, LB_IN),
    True: Formula(m, clamp(maximum(M / maximum(V * d, 1), w / d), 0.01, 1), CRSI, LB_IN),
}
_DEEP = (
    Formula(v_c, minimum(d / w * (3.5 - 2.5 * m) * (1.9 + 0.1 / m), 10) * v_o, CRSI, SECTION),
    Formula(V_r, phi * v_c * b * d, CRSI, SECTION),
)
_CORNER = Formula(V_r, phi * 2 * v_o * b * d, CRSI, SECTION)
_UNLOADED = "No pile lies beyond the critical sections, so this check does not govern."
_ELSEWHERE = -1e3
"""Metres beyond a cut, for a pile that it is not to count."""


def size_factor(trace: Trace, rules: AciRules) -> None:
    """Put `lambda_s` in a trace that holds `d`."""
    if rules.close_piles:
        trace.given(lambda_s, 1.0, "piles at 4 widths or closer")
    elif rules.settings.size_effect:
        trace.apply(_SIZE_FACTOR)
    else:
        trace.given(lambda_s, 1.0, "the size effect is switched off")


def one_way_shear(
    cap: FactoredCap, directions: Directions, steel: Reinforcement, rules: AciRules
) -> list[Check | None]:
    """22.5: shear across the cap from d off each column face outward, and from the face where there is no strut."""

    def on(cuts: Cuts) -> Comparison:
        trace = Trace()
        trace.given(d, steel.for_shear(cuts.normals)[1].depth)
        applies = _sectional_shear(trace, cap, cuts, rules)
        width, corner = cuts.at_a_corner(trace[d])
        trace.given(b, width, "half way along the crack, at a corner" * bool(corner.any()))
        _design_strength(trace, cap, cuts, steel, rules, corner)
        return Comparison(trace, V, V_r, rules.clause("one-way"), applies)

    cuts = _critical_sections(cap, directions, steel.for_shear(directions.normals)[1].depth[:, None])
    return worst_sections(topics.SECTIONAL_SHEAR, cap, cuts, on, _UNLOADED)


def slender_shear(cap: FactoredCap, directions: Directions, steel: Reinforcement, rules: AciRules) -> Check | None:
    """22.5 on planes at every angle, where the cap is slender."""

    def on(cuts: Cuts) -> Comparison:
        trace = Trace()
        trace.given(d, steel.for_shear(cuts.normals)[1].depth)
        applies = shear_of_distant_piles(trace, cap, cuts)
        trace.given(b, cuts.width)
        _design_strength(trace, cap, cuts, steel, rules)
        return Comparison(trace, V, V_r, rules.clause("one-way"), applies)

    planes = slender_planes(cap, directions, steel.mean_depth)
    return worst_sections(topics.SECTIONAL_SHEAR, cap, planes, on)[SKEW] if planes else None


def _design_strength(
    trace: Trace, cap: FactoredCap, cuts: Cuts, steel: Reinforcement, rules: AciRules, corner: Value = 0.0
) -> None:
    """Table 22.5.5.1, with no links: find `V_r`, given the shear, `b` and `d`."""
    rules.shear_basis(trace)
    if rules.edition == "19" and not rules.close_piles:
        per_width = steel_in_tension(cap, cuts, trace, steel.for_shear(cuts.normals))
        trace.given(A_s, per_width * trace[b], "in tension across the section")
        size_factor(trace, rules)
        trace.apply(*_WITH_STEEL_RATIO)
        if np.any(corner):
            trace.given(kappa, corner)
            trace.apply(_AT_A_CORNER)
    else:
        trace.apply(_PLAIN[rules.edition])
    if (tension := axial_tension(cap, cuts)) is not None and tension.any():
        trace.given(N_t, tension)
        trace.typed(h, cap.layout.cap_type.thickness)
        trace.apply(_IN_TENSION[rules.edition])
    trace.apply(*_STRENGTH[rules.edition])


def _critical_sections(cap: FactoredCap, directions: Directions, depths: Array) -> Cuts:
    """Each carries the sense of the shear that it looks for, and whether it is the kind that lies d from a column."""
    layout, piles = cap.layout, directions.piles
    half, tolerance = layout.pile.width / 2, layout.basis.tolerance
    # Between rows the weight changes the shear, so it peaks just short of a pile or just past it.
    short, necks = piles + (tolerance - half), notches(directions)
    blocks = [(directions.faces + depths, 1, True), (piles + (half + tolerance), 1, True)]
    # The CRSI guide deducts all the weight beyond d, so it needs no later section unless the cap narrows.
    if not (layout.basis.settings.crsi_conventions and layout.outline.area > 0.99 * layout.outline.size.prod()):
        blocks += [(short, 1, True), (necks, 1, True)]
    if cap.has_tension or cap.has_uplift:
        pulls, past = (cap.pile_loads < 0).any(axis=0), piles + (half - tolerance)
        blocks += [(positions, -1, False) for positions in (directions.faces, short[:, pulls], past, necks)]
    if cap.has_uplift:
        blocks += [(positions, 1, False) for positions in (directions.faces, short, necks)]
    positions, senses, at_d = zip(*blocks, strict=True)
    counts = [each.shape[1] for each in positions]
    sense, relieved = np.repeat(senses, counts), np.repeat(at_d, counts)
    cuts, index = cuts_at(directions, np.hstack(positions), depths * relieved)
    return cuts.carrying(sense[index], relieved[index])


def _sectional_shear(trace: Trace, cap: FactoredCap, cuts: Cuts, rules: AciRules) -> Value:
    """Find `V`. Returns, by combination and cut, whether the section applies."""
    _, sense, relieved = cuts.details
    on_cap = cuts.area > 10 * GEOMETRY_TOLERANCE * cuts.width
    _shares(trace, cap, rules, displaced(cap, np.where(on_cap, cuts.piles_beyond, _ELSEWHERE), sense))
    columns = None
    if len(cap.layout.columns) > 1:
        # A column that pushes within d behind the section sends its own load down a strut, so it counts as beyond.
        # One that pulls between a column's face and that column's section adds to the shear that leaves the face.
        within_d = ((cuts.columns_beyond + cuts.reaches + trace[d]) / (2 * cuts.reaches)).round(6).clip(0, 1)
        shares, axial = np.where(relieved, within_d, cuts.column_shares), cap.axial[:, :, 0].T
        off_a_face = relieved & (abs(cuts.clearances_behind - trace[d]) < 2 * GEOMETRY_TOLERANCE).any(axis=0)
        columns = axial.clip(0) @ (shares * on_cap) + axial.clip(max=0) @ np.where(
            off_a_face, shares, cuts.column_shares
        )
    shear(trace, cap, cuts.area * on_cap, columns if columns is not None and columns.any() else None, (x_o,))
    if columns is None and relieved.all():
        return None
    net = net_shear(trace)
    from_behind = True if columns is None else (net >= 0) | ~shares.any(axis=0)
    return np.where(relieved, from_behind, lacks_a_strut(cap, cuts, net))


def _shares(trace: Trace, cap: FactoredCap, rules: AciRules, outside: Array) -> None:
    trace.bind(x_o, outside.round(9)[:, None])
    trace.typed(d_p, cap.layout.pile.width)
    trace.apply(_WHOLE_SHARE if rules.crsi else _SHARE[rules.edition])
    if cap.layout.basis.tolerance:
        trace.remark("Each pile is moved by the position tolerance in the adverse direction.")


def deep_shear(cap: FactoredCap, directions: Directions, steel: Reinforcement, rules: AciRules) -> list[Check | None]:
    """CRSI's check at the column face, once for each row of piles within d of it, from that row outward."""
    layout = cap.layout

    def on(cuts: Cuts) -> Comparison:
        (_, row, first), trace = cuts.details, Trace()
        counted = cuts.piles_beyond > first
        _shares(trace, cap, rules, displaced(cap, np.where(counted, cuts.piles_beyond, _ELSEWHERE)))
        shear(trace, cap, cuts.area, columns_beyond(cap, cuts), (x_o,))
        applies = is_supplied_from_behind(cuts, trace)
        bending(cap, cuts, SAGGING, trace, counted)
        trace.given(w, row + layout.basis.tolerance)
        trace.given(b, cuts.width)
        trace.given(d, crossing(steel.bottom, cuts.normals).depth)
        rules.shear_basis(trace)
        trace.apply(_SPAN_RATIO[cap.has_tension or len(layout.columns) > 1], *_DEEP)
        return Comparison(trace, V, V_r, CRSI, applies)

    return worst_sections((*topics.DEEP_SHEAR, topics.SKEW_SHEAR), cap, _faces_by_row(directions, steel), on)


def _faces_by_row(directions: Directions, steel: Reinforcement) -> Cuts:
    """Each face carries the distance to one row, and that beyond which the piles count."""
    tolerance, necks = directions.layout.basis.tolerance, notches(directions)
    faces = cuts_at(directions, np.hstack((directions.faces, necks)))[0]
    faces = faces.only(faces.width > 0.01)
    # Where the cap narrows at a notch, the neck stands in for the face.
    behind = faces.shear_span.clip(0).round(6)
    furthest = crossing(steel.bottom, faces.normals).depth - tolerance - behind
    distances, starts = rows_beyond(faces, -tolerance, furthest)
    # Between columns there is shear at the face even when no pile is near it.
    bare = faces.has_columns_beyond & ~starts.any(axis=1) & (furthest > 0)
    distances[bare, 0], starts[bare, 0] = furthest[bare], True
    face, rows, nearest = starts.nonzero()[0], distances[starts], starts.cumsum(axis=1)[starts] == 1
    return faces.only(face).carrying(rows + behind[face], np.where(nearest, -np.inf, rows - GEOMETRY_TOLERANCE))


def corner_shear(cap: FactoredCap, steel: Reinforcement, rules: AciRules) -> Check | None:
    """CRSI's check across each corner of the cap, d or 13 in from the corner pile's face."""
    if len(cap.layout.piles) < 4:
        return None
    corners = corners_of(cap.layout, min(steel.mean_depth, 13 * kinds.INCH))
    applies = corners.hold_a_pile(steel.mean_depth)
    if not applies.any():
        return None
    trace = Trace()
    trace.given(V, corners.reactions(cap), "the reaction beyond the section")
    trace.given(b, corners.cuts.width)
    trace.given(d, steel.mean_depth)
    rules.shear_basis(trace)
    trace.apply(_CORNER)
    return compare(topics.CORNER_SHEAR, trace, V, V_r, CRSI, cap.names, corners.locate, where=applies)
