"""The permanent part of each pile's load, recovered from the combinations that were solved."""

import numpy as np

from pilegui.calc.cap.piles.pile_group import PileGroup
from pilegui.calc.formula.expression import Array
from pilegui.model.loads import CaseKind


def permanent_loads(group: PileGroup, holding: bool) -> tuple[Array, str]:
    """Each pile's load from the dead cases in the worst borehole, and a remark where a safe bound stands in for it.

    `holding` says that the load holds the pile down, so that the least is the worst.
    """
    actions, reactions = group.actions, group.forces.reactions
    # Results that were combined elsewhere hide their dead load, and a load of no stated kind may be permanent.
    hidden = {"combined service", "combined strength", *(() if holding else ("other",))}.intersection(actions.kinds)
    if not hidden and (loads := loads_of_kind(group, "dead")) is not None:
        return (np.min if holding else np.max)(loads, axis=0), ""
    why = "no combination separates the dead load, so "
    if holding:
        return np.minimum(reactions.min(axis=0), 0), why + "none is counted on"
    return reactions[actions.service | ~actions.service.any()].max(axis=0), why + "the greatest load is taken"


def loads_of_kind(group: PileGroup, kind: CaseKind | None) -> Array | None:
    """The pile loads from the cases of one kind, indexed by borehole, then pile. The kind None is buoyancy.

    They are a linear sum of the combinations that were solved. None where no sum isolates that kind.
    """
    actions, reactions = group.actions, group.forces.reactions
    by_borehole = reactions.reshape(len(actions.boreholes) or 1, -1, reactions.shape[1])
    factors = actions.factors[:, : by_borehole.shape[1]]
    wanted = np.array([each == kind for each in actions.kinds], dtype=float)
    alone = ~factors[wanted == 0].any(axis=0)
    for rows in (alone, np.ones_like(alone)):
        shares = np.linalg.lstsq(factors[:, rows], wanted, rcond=None)[0]
        if np.allclose(factors[:, rows] @ shares, wanted, atol=1e-9):
            return np.asarray(shares @ by_borehole[:, rows])
    return None
