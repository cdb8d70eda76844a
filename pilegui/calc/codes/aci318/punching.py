"""ACI 318: two-way shear around columns and piles, with CRSI's check at the face of a deep cap's column."""

import numpy as np

from pilegui.calc.cap import topics
from pilegui.calc.cap.concrete.reinforcement import Mat, Reinforcement
from pilegui.calc.cap.forces.factored_forces import FactoredCap
from pilegui.calc.cap.geometry.outline import GEOMETRY_TOLERANCE
from pilegui.calc.cap.sections.column_perimeters import Ring, column_faces, enclosed_shear, in_batches, with_openings
from pilegui.calc.cap.sections.pile_perimeters import PileGroups, p_o, shortest_paths
from pilegui.calc.cap.symbols import N, R, V, b_o, d, d_p, k, x_o
from pilegui.calc.codes.aci318.edition import (
    CRSI,
    EDITIONS,
    Edition,
    V_c,
    V_r,
    alpha_s,
    clause,
    lambda_s,
    phi,
    v_c,
    v_o,
)
from pilegui.calc.codes.aci318.one_way import size_factor
from pilegui.calc.codes.aci318.punching_steel import punching_steel
from pilegui.calc.codes.aci318.rules import AciRules
from pilegui.calc.formula.check import Check, Topic, compare, on_its_site, worse_of
from pilegui.calc.formula.expression import PI, Expr, Symbol, clamp, fraction, if_at_most, maximum, minimum, sqrt, total
from pilegui.calc.formula.formula import BY_GEOMETRY, Formula
from pilegui.calc.formula.trace import Trace
from pilegui.units import kinds
from pilegui.units.frames import SECTION

beta = Symbol("β", kinds.RATIO, "long side over short side of the column")
v_u = Symbol("v_u", kinds.STRESS, "factored shear stress")
v_r = Symbol("φv_c", kinds.STRESS, "design shear strength")
c = Symbol("c", kinds.SIZE, "mean side of the column")


def _pair(name: str, kind: kinds.Kind, meaning: str) -> tuple[Symbol, ...]:
    return tuple(Symbol(name.format(axis), kind, meaning.format(axis)) for axis in "xy")


O = _pair("O_{}", kinds.MOMENT, "overturning from the column towards +{}")  # noqa: E741
e_N = _pair("e_{}", kinds.LENGTH, "of the column from the perimeter's centroid")
r = _pair("r_{}", kinds.LENGTH, "of the pile from the perimeter's centroid")
M_t = _pair("M_t{}", kinds.MOMENT, "moment transferred along {}")
b_t = _pair("b_{}", kinds.SIZE, "extent of the perimeter along {}")
c_t = _pair("c_{}", kinds.SIZE, "from its centroid to its farthest point along {}")
J = _pair("J_{}", kinds.INERTIA, "its polar moment, for moment along {}")
gamma_v = _pair("γ_v{}", kinds.RATIO, "part of the moment along {} that goes by shear")
w = _pair("w_{}", kinds.SIZE, "from the face to the nearest pile along {}, with the tolerance")
v_deep = _pair("v_{}", kinds.STRESS, "shear strength for the piles along {}")

_INSIDE = {e: Formula(k, clamp(0.5 - x_o / d_p, 0, 1), clause(e, "share"), SECTION) for e in EDITIONS}
_WHOLLY_INSIDE = Formula(k, if_at_most(x_o, 0, 1, 0), CRSI, SECTION)
_TRANSFERRED = tuple(Formula(M_t[i], maximum(abs(O[i]), abs(O[i] + N * e_N[i] - total(k * R * r[i])))) for i in (0, 1))
_DIRECT: Expr = V / (b_o * d)
_ROUND = Formula(p_o, PI * (d_p + d), BY_GEOMETRY, SECTION)
_SQUARE = Formula(p_o, 4 * (d_p + d), BY_GEOMETRY, SECTION)
_DEEP = (
    *(
        Formula(v_deep[i], minimum(d / w[i] * (1 + d / c) * minimum(2, 1 + 2 / beta), 32) * v_o, CRSI, SECTION)
        for i in (0, 1)
    ),
    Formula(V_r, phi * 2 / (1 / v_deep[0] + 1 / v_deep[1]) * b_o * d, CRSI, SECTION),
)


def _formulas(edition: Edition) -> dict[str, tuple[Formula, ...]]:
    two_way, transfer = clause(edition, "two-way"), clause(edition, "moment transfer")
    root = lambda_s * v_o if edition == "19" else v_o
    by_moment = [gamma_v[i] * M_t[i] * c_t[i] / J[i] for i in (0, 1)]
    return {
        "direct": (Formula(v_u, _DIRECT, two_way, SECTION),),
        "with moment": (
            *(
                Formula(gamma_v[i], 1 - 1 / (1 + fraction(2, 3) * sqrt(b_t[i] / b_t[1 - i])), transfer, SECTION)
                for i in (0, 1)
            ),
            Formula(v_u, _DIRECT + by_moment[0] + by_moment[1], transfer, SECTION),
        ),
        "column": (
            Formula(v_c, minimum(4, 2 + 4 / beta, 2 + alpha_s * d / b_o) * root, two_way, SECTION),
            Formula(V_c, v_c * b_o * d, two_way, SECTION),
            Formula(v_r, phi * v_c, clause(edition, "phi"), SECTION),
        ),
        "pile": (
            Formula(v_c, minimum(4, 2 + alpha_s * d / b_o) * root, two_way, SECTION),
            Formula(V_c, v_c * b_o * d, two_way, SECTION),
            Formula(V_r, phi * V_c, clause(edition, "phi")),
        ),
    }


_FORMULAS = {edition: _formulas(edition) for edition in EDITIONS}


def column_punching(
    cap: FactoredCap, steel: Reinforcement, rules: AciRules
) -> tuple[Check | None, list[tuple[Mat, Check]]]:
    """22.6: at d/2 from each column and each close cluster. With the check of each mat that 8.6.1.2 applies to."""
    depth, checks, for_mats = steel.mean_depth, list[Check](), list[tuple[Mat, Check]]()
    for rings in in_batches(cap, with_openings(column_faces(cap.layout, merge_within=depth), depth / 2, rounded=False)):
        check = _around_columns(cap, rings, depth, rules)
        if rules.edition == "19" and check.utilisation is not None:
            for_mats += punching_steel(cap, steel, check.working.trace)
        checks.append(on_its_site(check))
    return worse_of(*checks), sorted(for_mats, key=lambda each: each[1].demand or 0.0)


def _around_columns(cap: FactoredCap, rings: list[Ring], depth: float, rules: AciRules) -> Check:
    trace = Trace()
    enclosed_shear(trace, cap, rings, _WHOLLY_INSIDE if rules.crsi else _INSIDE[rules.edition])
    trace.given(d, depth)
    trace.given(b_o, np.array([ring.length for ring in rings]))
    formulas = _FORMULAS[rules.edition]
    # A perimeter with every pile inside it has nothing beyond to take a moment, and may be a sliver at a corner.
    transfers = (trace[k] < 1).any() and _moment_transfer(trace, cap, rings, depth)
    trace.apply(*formulas["with moment" if transfers else "direct"])
    trace.given(beta, np.array([_aspect(ring) for ring in rings]))
    trace.given(alpha_s, np.array([40 - 10 * min(ring.open_sides, 2) for ring in rings]))
    _strength(trace, rules, "column")
    return compare(
        topics.COLUMN_PUNCHING, trace, v_u, v_r, rules.clause("two-way"), cap.names, lambda i: rings[i].site()
    )


def _moment_transfer(trace: Trace, cap: FactoredCap, rings: list[Ring], depth: float) -> bool:
    """Add the moments and the perimeter's properties, unless there is no moment to transfer."""
    centroids = np.array([ring.centroid for ring in rings])
    overturning = np.array([ring.overturning(cap) for ring in rings]).T
    eccentric = np.array([[not ring.propped] for ring in rings])
    offsets = (np.array([ring.load_centre for ring in rings]) - centroids).round(9) * eccentric
    arms = (cap.layout.piles[:, None] - centroids).round(9) * eccentric
    extended = trace.fork()
    for axis in (0, 1):
        extended.bind(r[axis], arms[:, None, :, axis])
    extended.tabulate("Pile", cap.layout.labels, (R, k, *r), trace[k])
    for axis in (0, 1):
        extended.given(O[axis], overturning[axis])
        extended.given(e_N[axis], offsets[:, axis])
    extended.apply(*_TRANSFERRED)
    if max(extended[M_t[0]].max(), extended[M_t[1]].max()) <= 1e-7 * np.abs(trace[N]).max():
        return False
    low, high = np.array([ring.bounds for ring in rings]).transpose(1, 0, 2)
    extents, farthest = np.maximum(high - low, 0.001), np.maximum(high - centroids, centroids - low).round(9)
    polar = np.array([ring.polar_moments(depth) for ring in rings])
    for symbols, values in ((b_t, extents), (c_t, farthest), (J, polar)):
        for axis in (0, 1):
            extended.given(symbols[axis], values[:, axis])
    trace.values, trace.entries = extended.values, extended.entries
    return True


def _aspect(ring: Ring) -> float:
    sides = ring.sides if ring.columns[1:] else ring.layout.columns[ring.columns[0]].own_sides
    return float(max(sides) / min(sides))


def _strength(trace: Trace, rules: AciRules, around: str) -> None:
    rules.shear_basis(trace, two_way=True)
    if rules.edition == "19":
        size_factor(trace, rules)
    trace.apply(*_FORMULAS[rules.edition][around])


def deep_punching(cap: FactoredCap, steel: Reinforcement, rules: AciRules) -> Check | None:
    """On the column's own perimeter, where piles stand within d/2 of it. The ratios along x and y are averaged."""
    layout, depth, trace = cap.layout, steel.mean_depth, Trace()
    beyond = np.abs(layout.piles[:, None] - layout.centres) - layout.halves + layout.basis.tolerance
    nearest = np.where(beyond > GEOMETRY_TOLERANCE, beyond, np.inf).min(axis=0)
    deep = np.isfinite(nearest).all(axis=1) & (
        nearest.min(axis=1) + GEOMETRY_TOLERANCE < (depth if rules.crsi else depth / 2)
    )
    rings = [face for face, is_deep in zip(column_faces(layout), deep, strict=True) if is_deep and face.length]
    if not rings:
        return None
    nearest = nearest[[ring.columns[0] for ring in rings]]
    enclosed_shear(trace, cap, rings, _WHOLLY_INSIDE if rules.crsi else _INSIDE[rules.edition])
    trace.given(d, depth)
    trace.given(b_o, np.array([ring.length for ring in rings]))
    trace.given(c, np.array([ring.whole_length / 4 for ring in rings]))
    trace.given(beta, np.array([_aspect(ring) for ring in rings]))
    for axis in (0, 1):
        trace.given(w[axis], np.minimum(nearest[:, axis], depth), "at most d")
    rules.shear_basis(trace, two_way=True)
    trace.apply(*_DEEP)
    return compare(topics.DEEP_PUNCHING, trace, V, V_r, CRSI, cap.names, lambda index: rings[index].site())


def pile_punching(topic: Topic, cap: FactoredCap, groups: PileGroups, steel: Reinforcement, rules: AciRules) -> Check:
    layout, depth, trace = cap.layout, steel.mean_depth, Trace()
    trace.typed(d_p, layout.pile.width)
    trace.given(d, depth)
    trace.apply(_SQUARE if layout.pile.is_square else _ROUND)
    tolerance = 0.0 if rules.crsi else layout.basis.tolerance
    paths = shortest_paths(trace, cap, groups, (layout.pile.width + depth) / 2, tolerance)
    trace.given(alpha_s, 40.0 - 10 * paths.free_edges)
    _strength(trace, rules, "pile")
    return compare(topic, trace, V, V_r, rules.clause("two-way"), cap.names, paths.locate)
