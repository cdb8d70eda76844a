"""Bars that tie the cap together and to its neighbours: column dowels, pile dowels and side bars."""

import math
from collections.abc import Callable
from functools import reduce
from typing import NamedTuple

import numpy as np

from pilegui.calc.cap import topics
from pilegui.calc.cap.concrete.bearing import BEARING, MOST_DOWELS, N_M, B_r, at_column, column_forces
from pilegui.calc.cap.concrete.connection import is_dowelled, typed_dowels
from pilegui.calc.cap.concrete.reinforcement import Provided, Reinforcement
from pilegui.calc.cap.concrete.rules import Anchorage, Rules
from pilegui.calc.cap.forces.factored_forces import FactoredCap
from pilegui.calc.cap.geometry.layout import Layout
from pilegui.calc.cap.symbols import A_1, A_b, A_req, A_s, A_vf, N, R, V, V_lim, c_c, d_b, f_s, l_a, l_d, r_A, s_b, u_s
from pilegui.calc.formula.check import Check, Site, Topic, compare, governing
from pilegui.calc.formula.expression import Array, Symbol, Value, maximum
from pilegui.calc.formula.formula import SETTING, Formula
from pilegui.calc.formula.trace import Trace
from pilegui.model.bars import Bars, read_bars
from pilegui.model.piles import PileType
from pilegui.units import kinds
from pilegui.units.frames import SECTION

_SURE_FRICTION = 0.4
"""A shear below this part of the column's load needs no steel for friction under either code."""
_SIDE_STEEL_OF_TRUSS = 0.25
SIDE_BAR_SPACING = 0.3

A_t = Symbol("A_st", kinds.BAR_AREA, "steel needed for tension")
A_c = Symbol("A_sc", kinds.BAR_AREA, "steel needed for compression beyond the bearing resistance")
rho = Symbol("ρ_min", kinds.RATIO, "least steel ratio")
A_main = Symbol("A_main", kinds.BAR_AREA, "area of the heavier bottom bars")

_FOR_TENSION = Formula(A_t, maximum(N_M - N, 0) / f_s, frame=SECTION)
_FOR_COMPRESSION = Formula(A_c, maximum(N + N_M - B_r, 0) / f_s, frame=SECTION)
_FOR_COLUMN = Formula(A_req, maximum(A_t, A_c, rho * A_1), frame=SECTION)
_FOR_SLIDING_COLUMN = Formula(A_req, maximum(A_t, A_c, A_vf, rho * A_1), frame=SECTION)
_FOR_PILE = Formula(A_req, maximum(-R, 0) / f_s, frame=SECTION)
_FOR_SIDES = Formula(A_req, rho * A_main, SETTING, SECTION)


class Dowels(NamedTuple):
    provided: Provided
    checks: list[Check]


class PileDowels(NamedTuple):
    provided: dict[str, Provided]
    """By pile type. One that is joined in another way has none."""
    checks: list[Check]


class _Joint(NamedTuple):
    area: float
    cover: float
    """From the dowels to the cap's side."""
    room: float
    forces: dict[Anchorage, float]
    """For each way that the dowels must be anchored, the steel area that its force uses."""


def column_dowels(cap: FactoredCap, steel: Reinforcement, rules: Rules, index: int, spread: float) -> Dowels:
    layout, footprint, trace = cap.layout, cap.layout.columns[index], Trace()
    column_forces(trace, cap, index)
    trace.given(A_1, footprint.area)
    own = footprint.column.fc
    if own and own < rules.fc * spread:
        trace.given(r_A, 1.0, "the column's own concrete governs")
        rules.bearing_strength(trace, own)
    else:
        trace.given(r_A, spread, "" if own else "the column's own concrete is not given, and not checked")
        rules.bearing_strength(trace, rules.fc)
    trace.apply(BEARING)
    rules.steel_strength(trace, "compression")
    trace.apply(_FOR_COMPRESSION)
    clause = rules.steel_strength(trace, "tension")
    trace.apply(_FOR_TENSION)
    trace.given(rho, rules.least_dowel_ratio)
    friction = _shear_friction(cap, rules, index)
    if friction:
        trace.given(A_vf, friction.working.trace[A_vf], "from the shear at the column's foot")
    trace.apply(_FOR_SLIDING_COLUMN if friction else _FOR_COLUMN)
    forces: dict[Anchorage, float] = {"compression": float(trace[A_c].max())}
    if tension := float(np.maximum(trace[A_t], trace[A_vf] if friction else 0).max()):
        forces["dowel"] = tension
    cover = float(layout.outline.edge_distances(footprint.boundary).min()) + 0.05
    room = min(mat.depth - mat.bars.size.diameter / 2 for mat in steel.bottom)
    joint = _Joint(footprint.area, cover, room, forces)

    def locate(_: int) -> Site:
        return at_column(cap, index)

    provided = _provide(
        rules, footprint.column.dowels, float(trace[A_req].max()), joint, 6 if footprint.is_round else 4
    )
    if provided.bars.area > MOST_DOWELS * footprint.area:
        trace.given(A_s, MOST_DOWELS * footprint.area, f"of {provided.bars}, no more than 8 % of the column counts")
    else:
        provided.record(trace)
    strength = compare(topics.COLUMN_DOWELS, trace, A_req, A_s, clause, cap.names, locate)
    dowels = _anchored(topics.DOWEL_DEVELOPMENT, rules, provided, joint, strength, locate)
    return dowels._replace(checks=[*dowels.checks, friction]) if friction else dowels


def _shear_friction(cap: FactoredCap, rules: Rules, index: int) -> Check | None:
    """None where the column's own load holds its shear by friction with ease."""
    footprint, loads = cap.layout.columns[index], cap.column_loads[index]
    # A twist is taken by friction at a quarter of the column's side from its centre.
    shear = (np.hypot(loads[:, 1], loads[:, 2]) + 4 * abs(loads[:, 5]) / footprint.bearing_sides.min())[:, None]
    if not ((shear > _SURE_FRICTION * loads[:, :1].clip(0) + 1e-9) | (shear > 0.1 * rules.fc * footprint.area)).any():
        return None
    trace = Trace()
    trace.given(V, shear, "with four times any twist over the column's side")
    trace.given(N, loads[:, :1])
    trace.given(A_1, footprint.area)
    clause = rules.shear_friction(trace, min(rules.fc, footprint.column.fc or rules.fc))
    return compare(topics.INTERFACE_SHEAR, trace, V, V_lim, clause, cap.names, lambda _: at_column(cap, index))


def pile_dowels(cap: FactoredCap, rules: Rules) -> PileDowels:
    """The cap's side of the joint with piles in tension. The pile's side is in `pile_joint`."""
    found = {
        pile.name: _dowels_of(cap, rules, pile, members)
        for pile, members in cap.pile_types
        if is_dowelled(pile, cap.layout.cap_type) and (cap.axial_loads[:, members] < 0).any()
    }
    checks = map(governing, zip(*(dowels.checks for dowels in found.values()), strict=True))
    return PileDowels({name: dowels.provided for name, dowels in found.items()}, list(checks))


def _dowels_of(cap: FactoredCap, rules: Rules, pile: PileType, members: Array) -> Dowels:
    layout, trace = cap.layout, Trace()
    trace.given(R, cap.axial_loads)
    clause = rules.steel_strength(trace, "tension")
    needed = float(trace.apply(_FOR_PILE)[:, members].max())
    joint = _pile_joint(layout, pile, members, needed)
    provided = _provide(rules, typed_dowels(pile, layout), needed, joint, 4)
    provided.record(trace)
    strength = compare(topics.PILE_ANCHORAGE, trace, A_req, A_s, clause, cap.names, layout.at_pile, where=members)
    return _anchored(topics.PILE_DOWEL_DEVELOPMENT, rules, provided, joint, strength, lambda _: strength.site)


def fixed_head_development(rules: Rules, pile: PileType, members: Array, bars: Bars) -> Check:
    """A moment at the head may use the dowels in full, though no pile is in tension."""
    joint = _pile_joint(rules.layout, pile, members, bars.area)
    return _developed(topics.PILE_DOWEL_DEVELOPMENT, rules, bars, joint, None)


def _pile_joint(layout: Layout, pile: PileType, members: Array, used: float) -> _Joint:
    cover, area = (
        float(layout.pile_edges[members].min()) - pile.width / 2 + 0.05,
        pile.perimeter_ratio * pile.width**2 / 4,
    )
    return _Joint(area, cover, layout.cap_type.thickness - layout.embedment - layout.cover, {"dowel": used})


def side_bars(steel: Reinforcement, rules: Rules) -> tuple[Provided, Check] | None:
    """Closed loops around the cap, against bursting. Both legs of a loop count."""
    layout, typed = rules.layout, rules.layout.cap_type.side_bars
    usual = rules.side_steel_as_beam if layout.cap_type.method == "beam" else _SIDE_STEEL_OF_TRUSS
    trace = Trace()
    trace.chosen(rho, rules.settings.side_steel_ratio, usual, "usual practice")
    if not (trace[rho] or typed):
        return None
    trace.given(A_main, max(mat.area for mat in steel.bottom))
    needed = float(trace.apply(_FOR_SIDES))
    fewest = max(math.ceil(steel.bottom[0].depth / SIDE_BAR_SPACING), 2)
    options = [Bars(max(math.ceil(needed / (2 * size.area)), fewest), size) for size in layout.basis.bar_sizes]
    bars = read_bars(typed) if typed else next((each for each in options if each.number <= 2 * fewest), options[-1])
    trace.given(A_s, 2 * bars.area, f"both legs of {bars}{'' if typed else ', designed'}")
    return Provided(bars, not typed), compare(topics.SIDE_STEEL, trace, A_req, A_s, SETTING)


def _anchorage(rules: Rules, joint: _Joint, kind: Anchorage, count: Value, diameter: Value, area: Value) -> Trace:
    trace = Trace()
    trace.given(d_b, diameter)
    trace.bind(A_b, area)
    if kind == "dowel":
        # Around a circle 50 mm inside the face.
        trace.given(s_b, math.pi * max(math.sqrt(joint.area) - 0.1, 0.05) / count)
        trace.given(c_c, joint.cover)
    trace.bind(u_s, np.minimum(joint.forces[kind] / (count * area), 1))
    rules.anchorage(trace, kind)
    return trace


def _provide(rules: Rules, typed: str | None, needed: float, joint: _Joint, fewest: int) -> Provided:
    if typed:
        return Provided(read_bars(typed), False)
    sizes = rules.layout.basis.bar_sizes[1:]
    diameters, areas = np.array([size[1:] for size in sizes]).T
    counts = np.maximum(2 * np.ceil(min(needed, MOST_DOWELS * joint.area) / areas / 2 - 1e-9), fewest)
    lengths = reduce(
        np.maximum, (_anchorage(rules, joint, kind, counts, diameters, areas)[l_d] for kind in joint.forces)
    )
    cost = counts * areas * (1 + 0.03 * counts) * np.where(lengths > joint.room, 100 * lengths, 1)
    best = int(cost.argmin())
    return Provided(Bars(int(counts[best]), sizes[best]), True)


def _anchored(
    topic: Topic, rules: Rules, provided: Provided, joint: _Joint, strength: Check, locate: Callable[[int], Site]
) -> Dowels:
    return Dowels(provided, [strength, _developed(topic, rules, provided.bars, joint, locate)])


def _developed(topic: Topic, rules: Rules, bars: Bars, joint: _Joint, locate: Callable[[int], Site] | None) -> Check:
    checks = []
    for kind in joint.forces:
        trace = _anchorage(rules, joint, kind, bars.number, *bars.size[1:])
        clause = trace.clause
        trace.given(l_a, joint.room, f"for {bars}, {'hooked, in tension' if kind == 'dowel' else 'in compression'}")
        checks.append(compare(topic, trace, l_d, l_a, clause, locate=locate))
    return governing(checks)
