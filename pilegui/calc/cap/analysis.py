"""The analysis of one cap: its loads, the forces in its piles, and then every check."""

from collections.abc import Mapping, Sequence
from contextlib import suppress
from dataclasses import replace

import numpy as np

from pilegui.calc.cap import topics
from pilegui.calc.cap.concrete.reinforcement import Reinforcement
from pilegui.calc.cap.flexibility import solve_both_ways, stopped
from pilegui.calc.cap.forces.actions import W_D, Actions, actions_on
from pilegui.calc.cap.forces.pile_forces import pile_forces
from pilegui.calc.cap.geometry.layout import Layout
from pilegui.calc.cap.notices import force_notices, steel_notices
from pilegui.calc.cap.open_items import open_items, unchecked_loads
from pilegui.calc.cap.piles.axial_checks import load_checks
from pilegui.calc.cap.piles.group_in_ground import group_studies
from pilegui.calc.cap.piles.lateral_checks import lateral_studies
from pilegui.calc.cap.piles.members import member_studies
from pilegui.calc.cap.piles.nearest_borehole import in_nearest_boreholes
from pilegui.calc.cap.piles.pile_group import PileGroup
from pilegui.calc.cap.piles.positions import position_checks
from pilegui.calc.cap.piles.stability import stability_checks
from pilegui.calc.cap.result import CapResult
from pilegui.calc.cap.slab.design import Contours
from pilegui.calc.formula.by_others import set_aside
from pilegui.calc.formula.check import (
    GROUPS,
    Check,
    NotComputedError,
    missing,
    one_of_each,
)
from pilegui.calc.formula.notice import Need, Notice, distinct
from pilegui.calc.ground.result import PileResult
from pilegui.calc.loads.combinations import LoadTable
from pilegui.calc.loads.slewing import refusal_of_legs
from pilegui.calc.study import Amount, Study
from pilegui.calc.subject import attempted
from pilegui.model.inputs import Input
from pilegui.units import kinds


def analyse_cap(
    layout: Layout, table: LoadTable, piles: Mapping[str, PileResult], with_concrete: bool = True, hurried: bool = False
) -> CapResult:
    """Every check of a cap, as far as its inputs allow. `piles` holds the pile types that the cap uses.

    A cap that is `hurried` is not solved as a plate, and its result is pending where it would have been.
    """
    piles = in_nearest_boreholes(layout, piles)
    checks, studies, notices = list[Check](), list[Study](), list[Notice]()
    actions = forces = steel = rigidity = None
    contours: Sequence[Contours] = ()
    # A division by zero gives inf or NaN, which no check lets pass.
    with np.errstate(all="ignore"):
        try:
            _require_loads(table, layout)
            actions = actions_on(layout, table, piles)
            studies.append(_weight(layout, actions))
            forces = pile_forces(layout, actions, piles)
        except NotComputedError as error:
            checks.append(stopped(topics.LOADS, error, layout))
        if actions and forces:
            if with_concrete:
                forces, rigidity, concrete = solve_both_ways(layout, actions, forces, piles, hurried)
                steel, contours = concrete.steel, concrete.contours
                checks += concrete.checks
                studies += concrete.studies
            for pile in piles.values():
                studies += _pile_studies(
                    PileGroup(layout, actions, forces, pile, layout.of_type(pile.pile.name)), steel
                )
            checks += stability_checks(layout, actions, forces)
            checks += unchecked_loads(table, actions, (check for study in studies for check in study.checks))
            checks += open_items(layout, actions, [result.pile for result in piles.values()])
            notices += force_notices(layout, actions, forces)
        # An outline that cannot be drawn has stopped the loads already, and their check says why.
        with suppress(NotComputedError):
            checks += position_checks(layout, piles) if len(layout.piles) else []
    notices += steel_notices(layout, steel) if steel else ()
    all_notices = distinct((*_inherited_notices(layout, piles, studies), *notices))
    result = CapResult(layout, piles, _in_order(studies, checks), all_notices, actions, forces, steel, tuple(studies))
    return leaving_to_others(replace(result, rigidity=rigidity, contour_figures=contours))


def leaving_to_others(cap: CapResult) -> CapResult:
    """The result with the open items that are marked as by others moved out of its checks."""
    kept, items = set_aside(cap.checks, cap.layout.basis.settings.by_others | cap.layout.cap.by_others)
    return replace(cap, checks=kept, by_others=cap.by_others + items) if items else cap


def _in_order(studies: Sequence[Study], checks: Sequence[Check]) -> tuple[Check, ...]:
    """The governing check of each id, from the studies and the cap itself, in the order of their groups."""
    found = one_of_each((*(check for study in studies for check in study.checks), *checks))
    return tuple(sorted(found, key=lambda check: GROUPS.index(check.topic.group)))


def _inherited_notices(layout: Layout, piles: Mapping[str, PileResult], studies: Sequence[Study]) -> list[Notice]:
    """The notices of the cap's pile types and of its studies."""
    of_piles = (
        study for name in dict.fromkeys((layout.pile.name, *layout.type_names)) for study in piles[name].studies
    )
    return [notice for study in (*of_piles, *studies) for notice in study.notices]


def _weight(layout: Layout, actions: Actions) -> Study:
    values = {
        "dead_weight": Amount("Dead weight", float(actions.weights.trace[W_D]), kinds.FORCE),
        "plan_area": Amount("Plan area", layout.outline.area, kinds.AREA),
    }
    return Study("Weight on the piles", values, working=actions.weights)


def _pile_studies(group: PileGroup, steel: Reinforcement | None) -> list[Study]:
    """The studies of the piles of one type under the cap."""
    if not group.members.any():
        return []
    sizes = group.layout.basis.code.pile_size_checks(group.pile.pile)
    return [
        Study("Pile loads", checks=load_checks(group)),
        *([Study("Least size of the piles", checks=sizes)] if sizes else ()),
        *attempted(lambda: lateral_studies(group)),
        *attempted(lambda: group_studies(group)),
        *attempted(lambda: member_studies(group, steel)),
    ]


def _require_loads(table: LoadTable, layout: Layout) -> None:
    if not table.cases:
        reason = "Add a load case, and type the column's loads."
        raise missing(Need(Input("load_cases"), reason, [{"name": "(dead)", "kind": "dead"}]))
    if not table.names:
        reason = "These load cases give no combination, or too many to generate. Type your own."
        raise missing(Need(Input("combinations"), reason))
    columns = [each.column for each in layout.columns]
    if refusal := refusal_of_legs(table.cases, columns):
        raise NotComputedError(refusal)
    if pair := table.slewing_at_odds(columns):
        raise NotComputedError(
            f"Cases “{pair[0]}” and “{pair[1]}” slew together in one combination, but are typed towards different "
            "sides, so they would never add. Type both towards the same side."
        )
