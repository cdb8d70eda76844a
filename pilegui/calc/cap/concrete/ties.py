"""Checks on the truss in a deep cap: ties and strut angles, and for strut-and-tie the struts and nodes."""

import math

import numpy as np

from pilegui.calc.cap import topics
from pilegui.calc.cap.concrete.bearing import N_M, column_forces, column_spread, pile_spread
from pilegui.calc.cap.concrete.reinforcement import Reinforcement
from pilegui.calc.cap.concrete.rules import Rules
from pilegui.calc.cap.forces.factored_forces import FactoredCap
from pilegui.calc.cap.geometry.layout import Layout
from pilegui.calc.cap.geometry.outline import GEOMETRY_TOLERANCE
from pilegui.calc.cap.sections.truss import T, Truss, z
from pilegui.calc.cap.symbols import A_1, A_s, N, R, d, f_lim, f_s, r_A
from pilegui.calc.formula.check import Check, NotComputedError, Topic, compare, governing
from pilegui.calc.formula.expression import Array, Symbol, atan, cos, maximum, sin
from pilegui.calc.formula.formula import BY_GEOMETRY, Formula
from pilegui.calc.formula.trace import Trace
from pilegui.units import kinds
from pilegui.units.frames import SECTION

STEEP = 65.0
"""Degrees. Steeper struts spread like a bearing, and need ties that the truss does not show."""

u_c = Symbol("u_c", kinds.SIZE, "depth of the node under the column")
u_p = Symbol("u_p", kinds.SIZE, "depth of the node over a pile, twice the tie's height above its head")
T_r = Symbol("T_r", kinds.FORCE, "design strength of the tie")
a_r = Symbol("a", kinds.SIZE, "the strut's length on plan, with the tolerance")
theta = Symbol("θ", kinds.ANGLE, "angle of the strut to the horizontal")
theta_min = Symbol("θ_min", kinds.ANGLE, "least angle at which the model holds")
C = Symbol("C", kinds.FORCE, "strut force")
A_c = Symbol("A_c", kinds.BAR_AREA, "this strut's share of the column's area")
A_p = Symbol("A_p", kinds.BAR_AREA, "area of the pile")
w_c = Symbol("w_c", kinds.SIZE, "width of the strut at the column")
w_p = Symbol("w_p", kinds.SIZE, "side of the square with the pile's area")
A_top = Symbol("A_top", kinds.BAR_AREA, "area of the strut at the column")
A_foot = Symbol("A_foot", kinds.BAR_AREA, "area of the strut at the pile")
sigma_b = Symbol("σ_b", kinds.STRESS, "stress on the bearing face")
sigma_s = Symbol("σ_s", kinds.STRESS, "stress on the strut face")
sigma_v = Symbol("σ_v", kinds.STRESS, "stress on the vertical face")
sigma = Symbol("σ", kinds.STRESS, "greatest stress")

_LEVER_ARM = Formula(z, d - u_c / 2, BY_GEOMETRY, SECTION)
_NODE_DEPTH = Formula(u_c, 0.2 * d, BY_GEOMETRY, SECTION)
_TIE_STRENGTH = Formula(T_r, A_s * f_s, frame=SECTION)
_ANGLE = Formula(theta, atan(z / a_r), BY_GEOMETRY, SECTION)
_STRUT_FORCE = Formula(C, R / sin(theta))
_TOP_AREA = Formula(A_top, A_c * sin(theta) + w_c * u_c * cos(theta), BY_GEOMETRY, SECTION)
_FOOT_AREA = Formula(A_foot, A_p * sin(theta) + w_p * u_p * cos(theta), BY_GEOMETRY, SECTION)
_COLUMN_NODE = (
    Formula(sigma_b, R / A_c, frame=SECTION),
    Formula(sigma_s, C / A_top, frame=SECTION),
    Formula(sigma_v, C * cos(theta) / (w_c * u_c), frame=SECTION),
    Formula(sigma, maximum(sigma_b, sigma_s, sigma_v), frame=SECTION),
)
# A moment presses the column's quarter points far more unequally than it does the piles.
_BENT_COLUMN_NODE = (Formula(sigma_b, maximum(R / A_c, (N + N_M) / A_1), frame=SECTION), *_COLUMN_NODE[1:])
_PILE_NODE = (
    Formula(sigma_b, R / A_p, frame=SECTION),
    Formula(sigma_s, C / A_foot, frame=SECTION),
    Formula(sigma, maximum(sigma_b, sigma_s), frame=SECTION),
)
_AT_TOP = Formula(sigma, C / A_top, frame=SECTION)
_AT_FOOT = Formula(sigma, C / A_foot, frame=SECTION)
_AT_MID_LENGTH = Formula(sigma, 2 * C / (A_top + A_foot), frame=SECTION)


def lever_arm(trace: Trace, layout: Layout, depth: float) -> None:
    """Put `z` in a trace."""
    if layout.cap_type.method == "truss":
        trace.given(z, depth, "the effective depth, with the column taken as a point")
        return
    trace.given(d, depth)
    if layout.cap_type.node_depth:
        trace.typed(u_c, layout.cap_type.node_depth)
    else:
        trace.apply(_NODE_DEPTH)
    if trace.apply(_LEVER_ARM) < depth / 2:
        raise NotComputedError("The node under the column is deeper than the effective depth.")


def tie_shares(truss: Truss) -> Array:
    """By site and axis: the part of a mat's bars that the tie may count. Infinite for a mat that it does not use."""
    layout, directions = truss.layout, truss.directions
    if layout.cap_type.bar_layout == "triangular":
        return np.ones_like(directions)
    reach = 1.5 * layout.pile.width
    wide = not layout.is_joined_within(2 * reach + 0.002)
    band = reach + (min(reach, float(layout.pile_edges.min())) if wide else reach)
    ties = np.maximum(directions.sum(axis=0) / 2, 1)  # each tie has two ends
    return np.where(directions > 0.2, np.minimum(1 / ties, band / layout.outline.size[::-1]), np.inf)


def truss_checks(cap: FactoredCap, truss: Truss, steel: Reinforcement, rules: Rules) -> list[Check]:
    layout, geometry = cap.layout, Trace()
    lever_arm(geometry, layout, min(mat.depth for mat in steel.bottom))

    trace = geometry.fork()
    truss.forces(cap, trace)
    areas = (tie_shares(truss) * [mat.bars.area for mat in steel.bottom]).min(axis=1)
    bars = " and ".join(dict.fromkeys(str(mat.bars) for mat in steel.bottom))
    trace.given(A_s, areas, f"this tie's share of {bars}")
    clause = rules.steel_strength(trace, "tie")
    trace.apply(_TIE_STRENGTH)
    checks = [compare(topics.TIE, trace, T, T_r, clause, cap.names, truss.locate)]

    geometry.given(a_r, np.maximum(np.hypot(*truss.runs.T) + layout.basis.tolerance, GEOMETRY_TOLERANCE))
    geometry.apply(_ANGLE)
    checks.append(_strut_angle(geometry.fork(), truss, rules))
    if layout.cap_type.method == "strut-and-tie":
        geometry.given(R, np.maximum(cap.pile_loads, 0))
        geometry.apply(_STRUT_FORCE)
        checks += _struts_and_nodes(geometry, cap, truss, steel, rules)
    return checks


def _strut_angle(trace: Trace, truss: Truss, rules: Rules) -> Check:
    trace.given(theta_min, rules.least_strut_angle)
    leaning = trace[theta][np.hypot(*truss.runs.T) > truss.layout.pile.width / 2]
    steepest = leaning.max(initial=0)
    trace.remark(f"The model is meant for struts between {rules.least_strut_angle:g}° and {STEEP:g}°.")
    reason = f"A strut stands at {steepest:.0f}°, above {STEEP:g}°: check the cap for bursting." * bool(
        steepest > STEEP
    )
    clause = rules.clause("strut angle")
    return compare(topics.STRUT_ANGLE, trace, theta_min, theta, clause, locate=truss.locate_strut, reason=reason)


def _width_at_column(truss: Truss) -> float:
    """Two struts each take the column's full width. More share it as squares, as far as its sides have room."""
    column, count = truss.layout.columns[0], len(truss.runs)
    if count == 2:
        return float(column.bearing_sides @ truss.directions[0, ::-1] ** 2)
    # The thrusts towards each side all cross one face of the node.
    towards = np.maximum(np.maximum(truss.runs, 0).sum(axis=0), np.maximum(-truss.runs, 0).sum(axis=0))
    room = column.bearing_sides[::-1] * np.hypot(*truss.runs.T).max() / np.maximum(towards, GEOMETRY_TOLERANCE)
    return min(math.sqrt(column.area / count), float(room[towards > GEOMETRY_TOLERANCE].min(initial=np.inf)))


def _height_over_piles(layout: Layout, depth: float) -> float:
    """Of the tie above the face that the piles bear on. A typed depth assumes no embedment that is not typed too."""
    cap_type = layout.cap_type
    embedment = (cap_type.embedment or 0.0) if cap_type.effective_depth else layout.embedment
    return max(cap_type.thickness - depth - embedment, 0.0)


def _struts_and_nodes(strut: Trace, cap: FactoredCap, truss: Truss, steel: Reinforcement, rules: Rules) -> list[Check]:
    layout, column, count = cap.layout, cap.layout.columns[0], len(cap.layout.piles)
    depth = min(mat.depth for mat in steel.bottom)
    top, foot = Trace(), Trace()
    top.given(A_c, column.area / count)
    top.given(w_c, _width_at_column(truss))
    foot.given(A_p, layout.pile_area)
    foot.given(w_p, math.sqrt(layout.pile_area))
    foot.given(u_p, 2 * min(_height_over_piles(layout, depth), depth / 4))

    def check(topic: Topic, at_top: bool, at_foot: bool, stresses: tuple[Formula, ...], ties: int | None) -> Check:
        trace = strut.fork()
        for end, area, used in ((top, _TOP_AREA, at_top), (foot, _FOOT_AREA, at_foot)):
            if used:
                trace.extend(end)
                trace.apply(area)
        if stresses is _BENT_COLUMN_NODE:
            column_forces(trace, cap, 0)
            trace.given(A_1, column.area)
        trace.apply(*stresses)
        if rules.counts_confinement:
            trace.given(r_A, column_spread(rules)[0] if at_top else pile_spread(rules))
        clause = rules.strut_strength(trace) if ties is None else rules.node_strength(trace, ties)
        return compare(topic, trace, sigma, f_lim, clause, cap.names, truss.locate_strut)

    if rules.checks_strut_ends:
        ends = [check(topics.STRUT, True, False, (_AT_TOP,), None), check(topics.STRUT, False, True, (_AT_FOOT,), None)]
    else:
        ends = [check(topics.STRUT, True, True, (_AT_MID_LENGTH,), None)]
    one_way = np.ptp(truss.directions, axis=0).max() < 0.1
    bent = cap.column_loads[:, :, 3:5].any()
    return [
        governing(ends),
        check(topics.COLUMN_NODE, True, False, _BENT_COLUMN_NODE if bent else _COLUMN_NODE, 0),
        check(topics.PILE_NODE, False, True, _PILE_NODE, 1 if one_way else 2),
    ]
