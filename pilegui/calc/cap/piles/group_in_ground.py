"""A cap's piles acting as a group in the ground."""

import math
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace

import numpy as np

from pilegui.calc.cap.forces.pile_forces import P
from pilegui.calc.cap.geometry.block import BLOCK_FAILURE, GROUP_UPLIFT, SPREAD_THE_PILES, Block, block_around, rows_of
from pilegui.calc.cap.piles.axial_checks import k_i, lacking_combination, matching, no_combination, resistance_symbol
from pilegui.calc.cap.piles.ground_hazards import hazard_studies
from pilegui.calc.cap.piles.moving_ground import A_g, P_g, Shared, group_drag, moving_ground_studies
from pilegui.calc.cap.piles.pile_group import PileGroup
from pilegui.calc.cap.piles.reductions import reductions
from pilegui.calc.formula.check import Check, NotComputedError, Site, Topic, compare, governing, not_computed
from pilegui.calc.formula.expression import Array, Symbol, atan, minimum
from pilegui.calc.formula.formula import Clause, Formula
from pilegui.calc.formula.notice import Notice
from pilegui.calc.formula.trace import Trace, Working
from pilegui.calc.ground.resistance.axial import Ultimate
from pilegui.calc.ground.resistance.embedded import At
from pilegui.calc.ground.resistance.methods import EZELDIN
from pilegui.calc.ground.resistance.toe import OVER_WEAK_LAYER, WEAK_LAYER_REACH, H_w, q_w, soil_below
from pilegui.calc.ground.result import Limit
from pilegui.calc.ground.safety import BASES, Basis, block_factor, format_of
from pilegui.calc.ground.settlement.raft import RAFT, B_g, L_g, has_stiffness, raft_settlement
from pilegui.calc.ground.settlement.single_pile import no_ground_to_settle, s, settlement_checks, unknown_settlement
from pilegui.calc.ground.symbols import B, L, Q_a, R_cd, q_t, s_u
from pilegui.calc.pile.undrained import is_cohesive
from pilegui.calc.study import Allowable, Amount, Axis, Chart, Series, Study
from pilegui.model.inputs import input_of
from pilegui.units import kinds
from pilegui.units.frames import SOIL

EFFICIENCY = Topic("group_efficiency", "Group efficiency", SPREAD_THE_PILES, "Ground")
GROUP_SETTLEMENT = Topic("group_settlement", "Group settlement", SPREAD_THE_PILES, "Ground")
CONVERSE_LABARRE = Clause(EZELDIN, "4C.11")
BLOCK = Clause(EZELDIN, "4C.12")
_PULL_SHARES = np.array((0.0, 0.2, 0.4, 0.6, 0.8))

m = Symbol("m", kinds.RATIO, "number of rows")
n = Symbol("n", kinds.RATIO, "piles in a row")
s_p = Symbol("s", kinds.SIZE, "least spacing")
theta = Symbol("θ", kinds.ANGLE, "angle of the overlap")
eta = Symbol("η", kinds.RATIO, "group efficiency")
P_1 = Symbol("P_1", kinds.FORCE, "mean load on a pile")
R_1 = Symbol("R_1", kinds.FORCE, "resistance of a pile in the group")
F_s = Symbol("F_s", kinds.LINE_LOAD, "shear on the block's side, summed from head to toe")
N_c = Symbol("N_c", kinds.RATIO, "bearing capacity factor of the block")
W_g = Symbol("W_g", kinds.FORCE, "effective weight of the block")
d_sigma = Symbol("Δσ′", kinds.PRESSURE, "gain in effective stress from head to toe")
Q_g = Symbol("Q_g", kinds.FORCE, "ultimate resistance of the block")
k_r = Symbol("k_r", kinds.RATIO, "share of the ultimate resistance that counts")
R_g = Symbol("R_g", kinds.FORCE, "resistance of the block")
T_g = Symbol("T_g", kinds.FORCE, "net uplift on the piles in the block")

_EFFICIENCY = (
    Formula(theta, atan(B / s_p), CONVERSE_LABARRE),
    Formula(eta, 1 - theta / 90 * ((n - 1) * m + (m - 1) * n) / (m * n), CONVERSE_LABARRE),
)
_IN_GROUP = {Q_a: Formula(R_1, k_i * eta * Q_a, CONVERSE_LABARRE), R_cd: Formula(R_1, eta * R_cd, CONVERSE_LABARRE)}
_BEARING_FACTOR = Formula(N_c, 5 * (1 + 0.2 * B_g / L_g) * (1 + 0.2 * minimum(L / B_g, 2.5)), Clause("Skempton"), SOIL)
_BASE_IN_CLAY = Formula(q_t, N_c * s_u, BLOCK, SOIL)
_BLOCK = Formula(Q_g, F_s * P_g + q_t * A_g, BLOCK, SOIL)
_LIFTED = (Formula(W_g, d_sigma * A_g, frame=SOIL), Formula(Q_g, F_s * P_g + W_g, BLOCK, SOIL))
_REDUCED = {True: Formula(R_g, k_i * k_r * Q_g, BLOCK), False: Formula(R_g, k_r * Q_g, BLOCK)}


def group_studies(group: PileGroup) -> list[Study]:
    layout, result = group.layout, group.pile
    pile, studies = result.pile, hazard_studies(group)
    if pile.safety_format:
        studies += _format_studies(group)
    reduced = reductions(group) if result.derived or result.derived_tension else []
    studies += [each.study for each in reduced]
    limit = pile.settlement.limit if pile.settlement else None
    if not (result.grounds or pile.converse_labarre or limit):
        return studies
    block = block_around(layout.piles, min(pile.width, pile.depth or pile.width))
    if len(layout.piles) > 1 and (result.grounds or pile.converse_labarre):
        studies.append(_group_action(group, block))
    lowered = [limit for each in reduced for limit in each.limits]
    studies += moving_ground_studies(group, block, lowered, _shared(group, block))
    if limit or any(map(has_stiffness, result.grounds)):
        try:
            studies.append(_settlement(group, block))
        except NotComputedError as error:
            studies.append(unknown_settlement(GROUP_SETTLEMENT, pile, error))
    return studies


def _format_studies(group: PileGroup) -> list[Study]:
    pile = group.pile.pile
    if format_of(pile) == "global" or format_of(pile).startswith(group.layout.basis.code.resistance_format):
        return []
    message = f"The piles' format is {format_of(pile)}, but the code is of another family. Check the load factors."
    return [Study("Safety format", notices=[Notice("format_of_other_code", message, input_of(pile, "safety_format"))])]


def _group_action(group: PileGroup, block: Block) -> Study:
    result, trace = group.pile, _efficiency(group)
    values = {"group_efficiency": Amount("Converse-Labarre efficiency", float(trace[eta]), kinds.RATIO)}
    checks, notes = [], []
    if result.pile.converse_labarre:
        checks.append(governing(_efficiency_checks(group, trace)))
    else:
        notes.append("The efficiency is for information: the pile type does not ask for it to be applied.")
    if result.grounds:
        pushed = min((_pushed(each, block) for each in result.grounds), key=lambda each: each[Q_g])
        values["block_resistance"] = Amount("Ultimate resistance of the block", float(pushed[Q_g]), kinds.FORCE)
        bases, loads = BASES[format_of(result.pile)], group.forces.trace[P]
        pushed.given(P, loads)
        checks.append(governing(_block_check(BLOCK_FAILURE, group, pushed, basis) for basis in bases))
        checks += _uplift(group, block)
        notes.append(
            "The block stands around all the piles, or in uplift around those that pull. Clay on its sides shears at "
            "its full strength."
        )
    return Study("Group action", values, checks, Working(trace), (), notes)


def _shared(group: PileGroup, block: Block) -> Iterator[Shared]:
    """What the group allows each pile on average. It is worked out only if it is read."""
    result, count = group.pile, len(group.layout.piles)
    if count < 2:
        return
    ultimate = min(float(_pushed(each, block)[Q_g]) for each in result.grounds)
    for basis in BASES[format_of(result.pile)]:
        share = block_factor(result.pile, result.grounds, basis, False, result.annex).value * ultimate / count
        yield Shared(Limit(basis, Allowable(share, "each pile's share of the block's")), np.ones(count, dtype=bool))
    for basis, (value, source, *_) in result.limits(own_strength=False) if result.pile.converse_labarre else ():
        if value is not None:
            reduced = Allowable(value * float(_efficiency(group)[eta]), f"{source}, times the group's efficiency")
            yield Shared(Limit(basis, reduced), group.members)


def _uplift(group: PileGroup, block: Block) -> list[Check]:
    """Of the whole group under net uplift, and of each part of it that a moment lifts."""
    layout, pile, reactions = group.layout, group.pile.pile, group.forces.reactions
    bases, pulls = BASES[format_of(pile)], -group.forces.trace[P]
    if reactions.min() > -1e-9:
        return []
    rows = np.any([matching(group.actions, basis) for basis in bases], axis=0)
    parts = [part for part in _lifted_parts(reactions[rows]) if (part & group.members).any()]
    if not parts and (pulls[rows] < 1e-9).all():
        return []
    blocks = [block, *(block_around(layout.piles[part], min(pile.width, pile.depth or pile.width)) for part in parts)]
    members = np.array([np.ones(len(layout.piles), dtype=bool), *parts])
    tensions = np.maximum(np.hstack((pulls, -reactions @ members[1:].T)), 0)

    def locate(index: int) -> Site:
        piles = np.flatnonzero(members[index]).tolist()
        return Site(f"piles {', '.join(layout.labels[each] for each in piles)}", piles=piles) if index else Site()

    checks: list[Check] = []
    for found in group.pile.grounds:
        lifted = _lifted(found, Block(*np.array(blocks).T))
        lifted.given(T_g, tensions)
        checks += (_block_check(GROUP_UPLIFT, group, lifted, basis) for basis in bases)
    return [replace(governing(checks), locate=locate)]


def _lifted_parts(reactions: Array) -> Array:
    """By part and pile: those that pull more than a share of the most, in some row. Not one, nor all."""
    least = np.minimum(reactions.min(axis=1), 0)[:, None, None] * _PULL_SHARES[:, None] - 1e-9
    parts = (reactions[:, None] < least).reshape(-1, reactions.shape[1])
    counts = parts.sum(axis=1)
    return np.asarray(np.unique(parts[(counts > 1) & (counts < reactions.shape[1])], axis=0))


def _efficiency(group: PileGroup) -> Trace:
    layout, trace = group.layout, Trace()
    grid = rows_of(layout.piles, layout.gaps)
    for symbol, count in zip((m, n), grid or (math.sqrt(len(layout.piles)),) * 2, strict=True):
        trace.given(symbol, count, "" if grid else "of a square group of as many piles")
    trace.typed(B, group.pile.pile.width)
    trace.given(s_p, layout.gaps.min())
    trace.apply(*_EFFICIENCY)
    return trace


def _efficiency_checks(group: PileGroup, efficiency: Trace) -> Iterator[Check]:
    actions = group.actions
    for basis, resistance in group.pile.limits(own_strength=False):
        if resistance.value is None:
            yield not_computed(EFFICIENCY, NotComputedError(resistance.source, *resistance.needs))
            continue
        trace, symbol = Trace(), resistance_symbol(basis, False)
        trace.given(P_1, group.forces.reactions[:, group.members].mean(axis=1, keepdims=True))
        trace.given(eta, efficiency[eta])
        trace.given(symbol, resistance.value, resistance.source)
        if basis == "service":
            trace.given(k_i, actions.increase[:, None])
        trace.apply(_IN_GROUP[symbol])
        yield lacking_combination(EFFICIENCY, group, basis, "compression") or compare(
            EFFICIENCY, trace, P_1, R_1, CONVERSE_LABARRE, actions.names, where=matching(actions, basis)[:, None]
        )


def _sides(found: Ultimate, block: Block, tension: bool) -> Trace:
    trace = Trace()
    trace.given(A_g, block.area)
    trace.given(P_g, block.perimeter)
    trace.given(F_s, sum(piece.block[tension] for piece in found.shaft.supporting), f"in {found.ground.profile.name}")
    return trace


def _pushed(found: Ultimate, block: Block) -> Trace:
    ground, trace = found.ground, _sides(found, block, False)
    toe, width = At(ground, found.toe.layer, ground.toe), block.sides[0]
    below = [at for at in soil_below(toe, WEAK_LAYER_REACH * width) if is_cohesive(at.layer)]
    typed = [(at, at.layer.unit_toe, "as typed for the clay below") for at in below if at.layer.su is None]
    below = [at for at in below if at.layer.su is not None]
    in_clay = toe.layer.soil == "clay" and toe.layer.su is not None and found.toe.force > 0
    if in_clay or below:
        if ground.pile.block_bearing_factor:
            trace.typed(N_c, ground.pile.block_bearing_factor)
        else:
            held = ground.toe - ground.pile.support_depth
            for symbol, value in zip((B_g, L_g, L), (*block.sides, held), strict=True):
                trace.given(symbol, value)
            trace.apply(_BEARING_FACTOR)
    if in_clay:
        toe.strength(trace)
        trace.apply(_BASE_IN_CLAY)
    else:
        trace.given(q_t, found.toe.pressure, "as for one pile")
    options = [
        ({q_w: weak, H_w: max(at.depth - ground.toe, 0.0), B: width}, source)
        for at, weak, source in (*((at, trace[N_c] * at.su, "Nc su of the clay below") for at in below), *typed)
        if weak is not None and weak < trace[q_t]
    ]
    if options:
        worst, source = min(options, key=lambda each: OVER_WEAK_LAYER.evaluate(trace.values | each[0]))
        for (symbol, value), remark in zip(worst.items(), (source, "", "here, the block's"), strict=True):
            trace.given(symbol, value, remark)
        trace.apply(OVER_WEAK_LAYER)
    trace.apply(_BLOCK)
    return trace


def _lifted(found: Ultimate, block: Block) -> Trace:
    ground, trace = found.ground, _sides(found, block, True)
    gain, remark = 0.0, "none, since the unit weights are not given"
    with suppress(NotComputedError):
        gain, remark = ground.stress(ground.toe) - ground.stress(ground.pile.support_depth), ""
    trace.given(d_sigma, gain, remark)
    trace.apply(*_LIFTED)
    return trace


def _block_check(topic: Topic, group: PileGroup, ultimate: Trace, basis: Basis) -> Check:
    actions, trace, tension = group.actions, ultimate.fork(), topic is GROUP_UPLIFT
    trace.given(k_r, *block_factor(group.pile.pile, group.pile.grounds, basis, tension, group.pile.annex))
    if increased := basis == "service" and bool(actions.increase.max() > 1):
        trace.given(k_i, actions.increase[:, None])
    trace.apply(_REDUCED[increased])
    return lacking_combination(topic, group, basis) or compare(
        topic, trace, T_g if tension else P, R_g, BLOCK, actions.names, where=matching(actions, basis)[:, None]
    )


def _settlement(group: PileGroup, block: Block) -> Study:
    actions, result = group.actions, group.pile
    if not result.grounds:
        raise no_ground_to_settle(result)
    if not actions.service.any():
        raise no_combination("Add a service combination: the settlement is found under those.")
    loads, count = group.forces.trace[P][:, 0], len(group.layout.piles)
    row = int(np.where(actions.service, loads, -np.inf).argmax())
    rafts = []
    for found in result.grounds:
        drag = float(group_drag(Trace(), found, block, count)) * count if found.drag else 0.0
        remark = actions.names[row] + ", and the drag" * bool(drag)
        rafts.append(raft_settlement(found, max(float(loads[row]), 0.0) + drag, block.sides, count, remark))
    raft = max(rafts, key=lambda each: each.trace[s])
    checks = settlement_checks(
        GROUP_SETTLEMENT, result.pile, float(raft.trace[s]), "of the equivalent raft", RAFT, [actions.names[row]]
    )
    series = [
        Series("Added by the group", raft.added, raft.depths),
        Series("Effective", raft.effective, raft.depths, "dashed"),
    ]
    chart = Chart("Raft stress", Axis("Stress", kinds.PRESSURE), Axis("Depth", kinds.LENGTH, downward=True), series)
    values = {"group_settlement": Amount(GROUP_SETTLEMENT.title, float(raft.trace[s]), kinds.SIZE)}
    note = "The load spreads from the raft at 2 down to 1 across. Neighbouring groups, fill and creep are left out."
    return Study("Equivalent raft", values, checks, Working(raft.trace), (), [note], lambda _: [chart])
