"""EN 1992-1-1: punching at the faces of columns and piles, and on the control perimeters around them."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from pilegui.calc.cap import topics
from pilegui.calc.cap.concrete.reinforcement import Reinforcement
from pilegui.calc.cap.forces.factored_forces import FactoredCap
from pilegui.calc.cap.sections.column_perimeters import (
    column_faces,
    enclosed_shear,
    in_batches,
    own_loads,
    with_openings,
)
from pilegui.calc.cap.sections.perimeter import Perimeter
from pilegui.calc.cap.sections.pile_perimeters import PileGroups, p_o, shortest_paths
from pilegui.calc.cap.symbols import N, V, b_o, d, d_p, k, x_o
from pilegui.calc.codes.en1992.edge_columns import Edge, at_an_edge
from pilegui.calc.codes.en1992.one_way import CONCRETE_SHEAR, PLANE_OFFSET, V_max, V_Rdc, rho, v_Rdc
from pilegui.calc.codes.en1992.rules import EurocodeRules, ec2, f_cd, nu
from pilegui.calc.formula.check import Check, Topic, compare, on_its_site, worse_of
from pilegui.calc.formula.expression import PI, Array, Symbol, Value, clamp, if_at_most, maximum, minimum, sqrt
from pilegui.calc.formula.formula import BY_GEOMETRY, Formula
from pilegui.calc.formula.trace import Trace
from pilegui.units import kinds
from pilegui.units.frames import SECTION

a = Symbol("a", kinds.SIZE, "from the face to the control perimeter")
u_0 = Symbol("u_0", kinds.SIZE, "perimeter of the pile")
k_max = Symbol("k_max", kinds.RATIO, "factor on the crushing strength")
O_x, O_y = (Symbol(f"O_{axis}", kinds.MOMENT, f"overturning from the column towards +{axis}") for axis in "xy")
b_x, b_y = (Symbol(f"b_{axis}", kinds.SIZE, f"extent along {axis} of the control perimeter") for axis in "xy")
rho_x, rho_y = (Symbol(f"ρ_{axis}", kinds.RATIO, f"steel ratio along {axis}") for axis in "xy")
v_Ed = Symbol("v_Ed", kinds.STRESS, "design shear stress")
v_in = Symbol("v_in", kinds.STRESS, "design shear stress, as for a column inside the cap")
u_1 = Symbol("u_1", kinds.SIZE, "control perimeter inside the cap")
u_r = Symbol("u_1*", kinds.SIZE, "reduced control perimeter")
M_e = [
    Symbol(f"M_e{axis}", kinds.MOMENT, f"overturning along {axis}, unless it is away from the edge") for axis in "xy"
]
k_e = [Symbol(f"k_{axis}", kinds.RATIO, f"part of the moment along {axis} that goes by shear") for axis in "xy"]
W = [Symbol(f"W_{axis}", kinds.BAR_AREA, f"modulus of the control perimeter along {axis}") for axis in "xy"]
v_max = Symbol("v_Rd,max", kinds.STRESS, "crushing strength")
v_Rd = Symbol("v_Rd", kinds.STRESS, "punching resistance")

_UNDER_THE_COLUMN = Formula(k, clamp(0.5 - x_o / d_p, 0, 1), BY_GEOMETRY, SECTION)
_CENTRE_INSIDE = Formula(k, if_at_most(0, x_o, 0, 1), ec2("6.4.4(2)"), SECTION)
_CONCENTRIC = Formula(v_Ed, V / (b_o * d), ec2("6.4.3(3)"), SECTION)
# β of expression 6.43, multiplied out so that it holds with no axial load. Each eccentricity is divided by the
# extent across it.
_ECCENTRIC = Formula(v_Ed, (V + 1.8 * sqrt((O_x / b_y) ** 2 + (O_y / b_x) ** 2)) / (b_o * d), ec2("6.4.3(4)"), SECTION)
_AT_AN_EDGE = Formula(
    v_Ed,
    maximum(v_in, (V / u_r + k_e[0] * M_e[0] / W[0] + k_e[1] * M_e[1] / W[1]) * u_1 / (b_o * d)),
    ec2("6.4.3(4)"),
    SECTION,
)
_CRUSHING = Formula(v_max, k_max * nu * f_cd, ec2("6.4.5(3)"), SECTION)
_MEAN_RATIO = Formula(rho, minimum(sqrt(rho_x * rho_y), 0.02), ec2("6.4.4(1)"), SECTION)
_ENHANCED = Formula(v_Rd, v_Rdc * 2 * d / a, ec2("6.4.4(2)"), SECTION)
_AROUND_PILE = Formula(p_o, u_0 + 2 * PI * a, BY_GEOMETRY, SECTION)
_ON_PERIMETER = Formula(V_Rdc, v_Rd * b_o * d, ec2("6.4.4(2)"), SECTION)
_AT_PILE_FACE = Formula(V_max, v_max * u_0 * d, ec2("6.4.5(3)"), SECTION)


class _Perimeter(NamedTuple):
    ring: Perimeter
    length: float
    offset: float
    """Of the perimeter that carries the moment: 2d for the face, and otherwise the ring's own, as in 6.51."""
    edge: Edge | None


def column_face(cap: FactoredCap, steel: Reinforcement, rules: EurocodeRules) -> Check | None:
    depth, faces = steel.mean_depth, [face for face in column_faces(cap.layout) if face.length]

    def basic(face: Perimeter) -> _Perimeter:
        around = with_openings([face], 2 * depth, rounded=True) if face.bare_sides else []
        edge = at_an_edge(face, around[-1]) if around else None
        return _Perimeter(face, edge.face_length(depth) if edge else face.length, 2 * depth, edge)

    def check(perimeters: list[_Perimeter]) -> Check:
        rings, trace = [each.ring for each in perimeters], Trace()
        enclosed_shear(trace, cap, rings, _UNDER_THE_COLUMN)
        _stress(trace, cap, perimeters, depth)
        _crushing(trace, rules)
        return compare(topics.COLUMN_PUNCHING, trace, v_Ed, v_max, trace.clause, cap.names, lambda i: rings[i].site())

    return _by_place(cap, [basic(face) for face in faces], check)


def control_perimeters(cap: FactoredCap, steel: Reinforcement, rules: EurocodeRules) -> Check | None:
    """Through the shear plane of each pile within 2d of the column, and at 2d if any pile lies further out."""
    layout, depth, found = cap.layout, steel.mean_depth, list[_Perimeter]()
    for face in column_faces(layout, merge_within=4 * depth):
        planes = face.grown(1e-9, True).outside(layout.piles) - PLANE_OFFSET * layout.pile.width
        planes = np.minimum(planes + layout.basis.tolerance, 2 * depth)
        distances = set(planes[planes > 0.01].round(6).tolist())
        for distance in sorted(distances | _near_the_face(cap, face, max(distances, default=0))):
            for ring in with_openings([face], distance, rounded=True):
                found.append(_Perimeter(ring, ring.length, distance, at_an_edge(face, ring)))

    def check(perimeters: list[_Perimeter]) -> Check:
        rings, offsets, trace = [each.ring for each in perimeters], [each.offset for each in perimeters], Trace()
        enclosed_shear(trace, cap, rings, _CENTRE_INSIDE, own_only=True)
        _stress(trace, cap, perimeters, depth)
        # A column that pulls has no strut to a nearby pile.
        trace.given(a, np.where(own_loads(cap, rings) < 0, 2 * depth, offsets) if cap.has_uplift else np.array(offsets))
        _resistance(trace, cap, steel, rules)
        return compare(topics.CONTROL_PUNCHING, trace, v_Ed, v_Rd, ec2("6.4.4"), cap.names, lambda i: rings[i].site())

    return _by_place(cap, found, check)


def acts_outside(cap: FactoredCap, column: int) -> bool:
    """Whether a column's eccentricity is ever more than half its mean side."""
    half = float(cap.layout.halves[column].sum()) / 2
    return bool((np.abs(cap.overturning[column]) > half * np.abs(cap.axial[column])).any())


def _near_the_face(cap: FactoredCap, face: Perimeter, furthest: float) -> set[float]:
    """A load that lies outside its column uses most of the resistance between 0.6 and 3 column sides from it."""
    if face.columns[1:] or not acts_outside(cap, face.columns[0]):
        return set()
    side = float(face.sides.sum()) / 2
    return {side * times for times in (0.6, 0.9, 1.4, 2.5) if side * times < furthest}


def _by_place(
    cap: FactoredCap, perimeters: list[_Perimeter], check: Callable[[list[_Perimeter]], Check]
) -> Check | None:
    """Those at an edge have working of their own."""
    groups: dict[bool, list[_Perimeter]] = {}
    for each in perimeters:
        groups.setdefault(bool(each.edge and each.edge.wraps), []).append(each)
    return worse_of(*(on_its_site(check(batch)) for group in groups.values() for batch in in_batches(cap, group)))


def pile_face(cap: FactoredCap, steel: Reinforcement, rules: EurocodeRules) -> Check:
    trace = Trace()
    remark = "the pile's reaction" + ", plus twice the head moment over the pile's width" * (cap.couples is not None)
    trace.given(V, np.abs(cap.with_head_moments(cap.layout.pile.width)), remark)
    trace.given(u_0, cap.layout.pile.perimeter_ratio * cap.layout.pile.width)
    trace.given(d, steel.mean_depth)
    _crushing(trace, rules)
    trace.apply(_AT_PILE_FACE)
    return compare(topics.PILE_FACE_PUNCHING, trace, V, V_max, _CRUSHING.clause, cap.names, cap.layout.at_pile)


def reach_of_piles(cap: FactoredCap, depth: float, pulled: bool = False) -> Array:
    """By pile: how far out its control perimeter lies. It stops at the column, but no nearer than d/2."""
    layout = cap.layout
    if pulled:
        return np.full(len(layout.piles), 2 * depth)
    beyond = np.maximum(np.abs(layout.piles[:, None] - layout.centres) - layout.halves, 0)
    clear = np.hypot(beyond[..., 0], beyond[..., 1]).min(axis=1) - layout.pile.width / 2 + layout.basis.tolerance
    return np.asarray(np.minimum(np.maximum(clear, depth / 2), 2 * depth))


def pile_punching(
    topic: Topic, cap: FactoredCap, groups: PileGroups, steel: Reinforcement, rules: EurocodeRules, pulled: bool = False
) -> Check | None:
    """Of the groups that push, or of those that pull: these have no strut to the column, and so no enhancement."""
    applies = None
    if cap.has_tension:
        applies = (cap.pile_loads @ groups.members.T < 0) == pulled
        if not applies.any():
            return None
    layout, depth, trace = cap.layout, steel.mean_depth, Trace()
    reach = (groups.members * reach_of_piles(cap, depth, pulled)).max(axis=1)
    trace.given(u_0, layout.pile.perimeter_ratio * layout.pile.width)
    trace.given(d, depth)
    trace.given(a, reach, "2d, in tension" if pulled else "as far as the column, between d/2 and 2d")
    trace.apply(_AROUND_PILE)
    paths = shortest_paths(trace, cap, groups, layout.pile.width / 2 + reach, layout.basis.tolerance)
    _resistance(trace, cap, steel, rules)
    trace.apply(_ON_PERIMETER)
    return compare(topic, trace, V, V_Rdc, ec2("6.4.4"), cap.names, paths.locate, where=applies)


def _stress(trace: Trace, cap: FactoredCap, perimeters: list[_Perimeter], depth: float) -> None:
    trace.given(d, depth)
    shortened = "at an edge, as in 6.4.5(3)" * any(each.length < each.ring.length for each in perimeters)
    trace.given(b_o, np.array([each.length for each in perimeters]), shortened)
    overturning = np.array([each.ring.overturning(cap) for each in perimeters]).T
    if overturning.any():
        extents = np.array([each.ring.sides + 2 * each.offset for each in perimeters])
        for axis, (moment, extent) in enumerate(((O_x, b_x), (O_y, b_y))):
            trace.given(moment, overturning[axis])
            trace.given(extent, extents[:, axis])
    trace.apply(_ECCENTRIC if overturning.any() else _CONCENTRIC)
    if edges := [each.edge for each in perimeters if each.edge and each.edge.wraps]:
        _at_edges(trace, edges, overturning, depth)


def _at_edges(trace: Trace, edges: list[Edge], overturning: Array, depth: float) -> None:
    """The shear spreads over u1*. That allows for a moment towards the inside, and any other adds to it."""
    trace.given(v_in, trace[v_Ed], "as just found")
    trace.given(u_1, np.array([edge.ring.length for edge in edges]))
    trace.given(u_r, np.array([edge.reduced_length(depth) for edge in edges]))
    inward, shares, moduli = np.array([(edge.inward, edge.moment_shares, edge.moduli) for edge in edges]).transpose(
        1, 2, 0
    )
    for axis in (0, 1):
        outward = np.maximum(-overturning[axis] * inward[axis] * np.where(trace[N] < 0, -1, 1), 0)
        trace.given(M_e[axis], np.where(inward[axis], outward, np.abs(overturning[axis])))
        trace.given(k_e[axis], shares[axis])
        trace.given(W[axis], moduli[axis])
    trace.apply(_AT_AN_EDGE)


def _crushing(trace: Trace, rules: EurocodeRules) -> None:
    rules.crushing_basis(trace)
    remark = "UK value" if rules.uk else "recommended value, as amended"
    trace.chosen(k_max, rules.settings.face_shear_factor, 0.5 if rules.uk else 0.4, remark)
    trace.apply(_CRUSHING)


def _resistance(trace: Trace, cap: FactoredCap, steel: Reinforcement, rules: EurocodeRules) -> None:
    for axis, symbol in enumerate((rho_x, rho_y)):
        area: Value = steel.bottom[axis].area
        depth = steel.bottom[axis].depth
        if steel.top:  # the lesser face counts where the top may be in tension
            area, depth = np.where(cap.pulls, min(area, steel.top[axis].area), area), min(depth, steel.top[axis].depth)
        trace.given(symbol, area / (cap.layout.outline.size[1 - axis] * depth))
    rules.strength(trace)
    trace.apply(_MEAN_RATIO, *CONCRETE_SHEAR, _ENHANCED)
