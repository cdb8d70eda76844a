"""Pile forces under a rigid cap, for any layout. Like vertical piles with pinned heads are solved in closed form."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace

import numpy as np

from pilegui.calc.cap.forces.actions import Actions
from pilegui.calc.cap.forces.displacement import CapDisplacement
from pilegui.calc.cap.forces.frame import Frame, PilesOfType
from pilegui.calc.cap.forces.rigid_cap import solve_cap
from pilegui.calc.cap.geometry.layout import Layout
from pilegui.calc.cap.geometry.outline import no_piles
from pilegui.calc.cap.symbols import R, h
from pilegui.calc.formula.check import NotComputedError
from pilegui.calc.formula.expression import Array, Symbol, sqrt, total
from pilegui.calc.formula.formula import BY_GEOMETRY, Formula
from pilegui.calc.formula.trace import Trace
from pilegui.calc.ground.result import PileResult
from pilegui.units import kinds

IN_LINE = 0.001
"""Piles that stray less than this from a line (root mean square, in metres) cannot resist a moment about it."""

n = Symbol("n", kinds.RATIO, "number of piles")
x_i, y_i = (Symbol(f"{axis}_i", kinds.LENGTH, "pile position from the group's centroid") for axis in "xy")
x, y = (Symbol(axis, kinds.LENGTH, "of this pile, from the group's centroid") for axis in "xy")
e_x, e_y = (Symbol(f"e_{axis}", kinds.LENGTH, "load position from the group's centroid") for axis in "xy")
S_xx, S_yy, S_xy = (Symbol(f"S_{axes}", kinds.AREA, "second moment of the group") for axes in ("xx", "yy", "xy"))
f = Symbol("f", kinds.RATIO, "load factor")
N, H_x, H_y = (Symbol(name, kinds.FORCE, "load") for name in ("N", "H_x", "H_y"))
M_x, M_y, M_z = (Symbol(f"M_{axis}", kinds.MOMENT, "moment") for axis in "xyz")
P = Symbol("P", kinds.FORCE, "total vertical load")
O_x, O_y = (Symbol(f"O_{axis}", kinds.MOMENT, f"overturning towards +{axis}") for axis in "xy")
g_x, g_y = (Symbol(f"g_{axis}", kinds.LINE_LOAD, f"gradient of the reactions along {axis}") for axis in "xy")
V_x, V_y = (Symbol(f"V_{axis}", kinds.FORCE, f"total horizontal load along {axis}") for axis in "xy")
T_z = Symbol("T_z", kinds.MOMENT, "torsion about the group's centroid")
H = Symbol("H", kinds.FORCE, "lateral load on the pile")
k_a = Symbol("k_a", kinds.LINE_LOAD, "axial stiffness of the pile")
u_a = Symbol("u_a", kinds.LENGTH, "movement of its head along its axis")

_GROUP = (
    Formula(S_xx, total(x_i**2), BY_GEOMETRY),
    Formula(S_yy, total(y_i**2), BY_GEOMETRY),
    Formula(S_xy, total(x_i * y_i), BY_GEOMETRY),
)
_TOTAL = Formula(P, total(f * N))
_OVERTURNING = {
    False: (Formula(O_x, total(f * (N * e_x + M_y))), Formula(O_y, total(f * (N * e_y - M_x)))),
    True: (Formula(O_x, total(f * (N * e_x + M_y + H_x * h))), Formula(O_y, total(f * (N * e_y - M_x + H_y * h)))),
}
_REACTION = Formula(R, P / n + g_x * x + g_y * y)
# By the number of directions in which the group resists overturning. One row takes only the part along its line.
_SOLUTION = {
    0: (Formula(R, P / n),),
    1: (
        Formula(g_x, (O_x * S_xx + O_y * S_xy) / (S_xx + S_yy) ** 2),
        Formula(g_y, (O_y * S_yy + O_x * S_xy) / (S_xx + S_yy) ** 2),
        _REACTION,
    ),
    2: (
        Formula(g_x, (O_x * S_yy - O_y * S_xy) / (S_xx * S_yy - S_xy**2)),
        Formula(g_y, (O_y * S_xx - O_x * S_xy) / (S_xx * S_yy - S_xy**2)),
        _REACTION,
    ),
}
_HORIZONTAL = (
    Formula(V_x, total(f * H_x)),
    Formula(V_y, total(f * H_y)),
    Formula(T_z, total(f * (M_z + H_y * e_x - H_x * e_y))),
)
_SHARED = Formula(H, sqrt((V_x / n - T_z * y / (S_xx + S_yy)) ** 2 + (V_y / n + T_z * x / (S_xx + S_yy)) ** 2))
_SHORTENED = Formula(R, k_a * u_a)
_ON_ONE_PILE = Formula(H, sqrt(V_x**2 + V_y**2) / n)


@dataclass(frozen=True, eq=False)
class PileForces:
    trace: Trace
    """Ends with `R`."""
    reactions: Array
    """By row and pile, along its axis."""
    lateral: Trace | None
    """Ends with `H`. None when there is no horizontal load or torsion."""
    rank: int
    """In how many directions the group resists overturning."""
    unresolved: Array
    """By row: the moment that the piles' forces cannot balance."""
    sensitivity: Array
    """By pile: the most that its reaction gains from a unit moment in any direction."""
    moments: Array | None = None
    """By row and pile: the greatest bending moment along it. None where the piles' bending is not analysed."""
    head_moments: Array | None = None
    """By row and pile: the moment at a head that is taken as fixed."""
    displacement: CapDisplacement | None = None
    """Where the cap was solved with six freedoms."""


def pile_forces(layout: Layout, actions: Actions, piles: Mapping[str, PileResult]) -> PileForces:
    """Given the pile types that the cap type names."""
    count = len(layout.piles)
    if not count:
        raise no_piles(layout.cap_type)
    centroid, arms = layout.centroid, layout.arms
    principal, directions = np.linalg.eigh(layout.spread)
    stiff = principal > count * IN_LINE**2
    rank = int(stiff.sum())

    group = Trace()
    group.given(n, count)
    group.bind(x_i, arms[:, 0, None, None])
    group.bind(y_i, arms[:, 1, None, None])
    group.apply(*_GROUP)
    group.bind(f, actions.factors[:, :, None])
    items = np.concatenate(((actions.places - centroid).round(12), actions.loads), axis=1).T[:, :, None, None]
    for symbol, values in zip((e_x, e_y, N, H_x, H_y, M_x, M_y, M_z), items, strict=True):
        group.bind(symbol, values)

    trace, pushed = group.fork(), bool(actions.loads[:, 1:3].any())
    trace.tabulate("Load", actions.labels, (f, N, e_x, e_y, M_x, M_y, *(H_x, H_y) * pushed), trace[f])
    if pushed:
        trace.typed(h, layout.cap_type.thickness, "the lever arm of horizontal loads")
    trace.apply(_TOTAL, *_OVERTURNING[pushed])
    loading = Trace(dict(trace.values), trace.entries[len(group.entries) :])
    trace.given(x, arms[:, 0])
    trace.given(y, arms[:, 1])
    reactions = trace.apply(*_SOLUTION[rank])
    if not rank:
        reactions = trace.bind(R, reactions.repeat(count, axis=1))

    overturning = np.concatenate((trace[O_x], trace[O_y]), axis=1)
    scale = 1e-9 + np.abs(actions.factors).T @ np.abs(actions.loads).sum(axis=1)
    unresolved = np.hypot(*(overturning @ directions * ~stiff).T)
    _verify_equilibrium(
        reactions.sum(axis=1) - trace[P][:, 0], (reactions @ arms - overturning) @ directions[:, stiff], scale
    )
    lateral = _lateral(group, actions, arms, rank) if pushed or actions.loads[:, 5].any() else None
    if lateral and not rank:
        unresolved = np.hypot(unresolved, lateral[T_z][:, 0])
    # Coordinates typed to the millimetre leave a load that far off a skew row's line.
    unresolved = np.where(unresolved > np.abs(trace[P][:, 0]) * IN_LINE * (rank == 1) + scale * 1e-7, unresolved, 0.0)
    sensitivity = np.hypot(*(arms @ directions / np.where(stiff, principal, np.inf)).T)
    forces = PileForces(trace, reactions, lateral, rank, unresolved, sensitivity)
    if _is_plain(layout):
        return forces
    if layout.cap_type.pile_heads == "fixed":
        stiff[:] = True
    resisted = np.eye(6)
    resisted[3:5, 3:5] = -directions[1], directions[0]
    types = [PilesOfType(piles[name], layout.of_type(name)) for name in dict.fromkeys(layout.type_names)]
    return _in_six_freedoms(
        Frame(layout, types, arms, resisted[:, [True] * 3 + [*stiff, rank > 0]]),
        loading,
        forces,
        scale,
        actions.boreholes,
    )


def _is_plain(layout: Layout) -> bool:
    pile = layout.pile
    return not (
        pile.py_in_caps
        or pile.axial_stiffness
        or pile.lateral_stiffness
        or layout.cap.passive_pressure
        or layout.cap_type.pile_heads == "fixed"
        or layout.is_raked
        or set(layout.type_names) != {pile.name}
    )


def _in_six_freedoms(
    frame: Frame, trace: Trace, plain: PileForces, scale: Array, boreholes: Sequence[str]
) -> PileForces:
    """Given the trace as far as the total loads, and the forces that like, vertical, pinned piles would have."""
    if plain.lateral:
        trace.apply(*_HORIZONTAL)
    sideways = [trace.values.get(symbol, 0 * trace[P]) for symbol in (V_x, V_y, T_z)]
    loads = np.hstack((*sideways[:2], -trace[P], -trace[O_y], trace[O_x], sideways[2]))
    displacement, basis = solve_cap(frame, loads, float(plain.reactions.max()), boreholes), frame.resisted
    _verify_equilibrium(0 * scale, displacement.out_of_balance(loads), scale)
    trace.remark(
        "The cap's three movements and three rotations were solved from these loads and the piles' stiffness, "
        "and the forces at the pile heads were summed and found to balance them."
    )
    lateral, shear = trace.fork(), np.linalg.norm(displacement.shear, axis=2).round(9)
    lateral.given(H, shear, "square to its axis")
    trace.given(k_a, frame.axial, "" if frame.known_stiffness else "nominal: it is the same for every pile")
    trace.given(u_a, displacement.shortening.round(15))
    reactions = trace.apply(_SHORTENED)
    flexibility = basis @ np.linalg.inv(basis.T @ displacement.stiffness @ basis) @ basis.T
    gains = np.linalg.norm(frame.strains[0] @ flexibility[:, :, 3:5], axis=2).max(axis=0) * frame.axial
    forces = replace(
        plain,
        trace=trace,
        reactions=reactions,
        lateral=lateral if shear.max() > 1e-6 else None,
        sensitivity=gains,
        displacement=displacement,
    )
    if not displacement.tables:
        return forces
    moments = displacement.peak_moments
    if not frame.fixed:
        return replace(forces, moments=moments)
    heads = np.linalg.norm(displacement.couples, axis=2).round(9)
    twist = np.abs(loads[:, 5]).round(9) * (plain.rank == 0)
    return replace(forces, unresolved=twist, moments=np.maximum(moments, heads), head_moments=heads)


def _verify_equilibrium(force: Array, moment: Array, scale: Array) -> None:
    if not (np.abs(force) + np.abs(moment).sum(axis=1) <= scale * 1e-4).all():
        raise NotComputedError("The pile forces do not balance the loads. Look for piles that nearly coincide.")


def _lateral(group: Trace, actions: Actions, arms: Array, rank: int) -> Trace:
    trace = group.fork()
    trace.tabulate(
        "Load", actions.labels, (f, H_x, H_y, M_z, e_x, e_y), trace[f] * (actions.owners >= 0)[:, None, None]
    )
    trace.apply(*_HORIZONTAL)
    trace.given(x, arms[:, 0])
    trace.given(y, arms[:, 1])
    trace.apply(_SHARED if rank else _ON_ONE_PILE)
    return trace
