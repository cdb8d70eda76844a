"""The settlement of a cap's group of piles, as an equivalent raft."""

import numpy as np

from pilegui.calc.cap.forces.pile_forces import P
from pilegui.calc.cap.geometry.block import SPREAD_THE_PILES, Block
from pilegui.calc.cap.piles.axial_checks import no_combination
from pilegui.calc.cap.piles.moving_ground import group_drag
from pilegui.calc.cap.piles.pile_group import PileGroup
from pilegui.calc.formula.check import NotComputedError, Topic
from pilegui.calc.formula.trace import Trace, Working
from pilegui.calc.ground.settlement.raft import RAFT, raft_settlement
from pilegui.calc.ground.settlement.single_pile import no_ground_to_settle, s, settlement_checks, unknown_settlement
from pilegui.calc.study import Amount, Axis, Chart, Series, Study
from pilegui.units import kinds

GROUP_SETTLEMENT = Topic("group_settlement", "Group settlement", SPREAD_THE_PILES, "Ground")


def group_settlement_study(group: PileGroup, block: Block) -> Study:
    """The settlement and its check, or else what keeps it from being computed."""
    try:
        return _raft_study(group, block)
    except NotComputedError as error:
        return unknown_settlement(GROUP_SETTLEMENT, group.pile.pile, error)


def _raft_study(group: PileGroup, block: Block) -> Study:
    """The settlement under the greatest service load and any drag, in the borehole where it is greatest."""
    actions, result = group.actions, group.pile
    if not result.grounds:
        raise no_ground_to_settle(result)
    if not actions.service.any():
        raise no_combination("Add a service combination: the settlement is found under those.")
    loads, count = group.forces.trace[P][:, 0], len(group.layout.piles)
    row = int(np.where(actions.service, loads, -np.inf).argmax())
    rafts = []
    for ultimate in result.grounds:
        drag = float(group_drag(Trace(), ultimate, block, count)) * count if ultimate.drag else 0.0
        remark = actions.names[row] + ", and the drag" * bool(drag)
        rafts.append(raft_settlement(ultimate, max(float(loads[row]), 0.0) + drag, block.sides, count, remark))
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
