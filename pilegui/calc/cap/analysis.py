"""Everything that is worked out for one cap."""

from collections.abc import Mapping
from contextlib import suppress
from dataclasses import dataclass, replace

import numpy as np

from pilegui.calc.cap import topics
from pilegui.calc.cap.concrete.checks import check_concrete
from pilegui.calc.cap.concrete.connection import DOWEL_LENGTH
from pilegui.calc.cap.concrete.reinforcement import Reinforcement
from pilegui.calc.cap.concrete.rules import concrete_needs
from pilegui.calc.cap.concrete.schedule import BarMark, bar_schedule
from pilegui.calc.cap.forces.actions import W_D, Actions, actions_on
from pilegui.calc.cap.forces.factored_forces import factored_cap
from pilegui.calc.cap.forces.pile_forces import PileForces, pile_forces
from pilegui.calc.cap.geometry.layout import Layout
from pilegui.calc.cap.geometry.outline import Outline
from pilegui.calc.cap.notices import on_pile_forces, on_steel
from pilegui.calc.cap.open_items import open_items, unchecked_loads
from pilegui.calc.cap.piles.axial_checks import load_checks
from pilegui.calc.cap.piles.group_in_ground import group_studies
from pilegui.calc.cap.piles.lateral_checks import lateral_studies
from pilegui.calc.cap.piles.members import member_studies
from pilegui.calc.cap.piles.pile_group import PileGroup
from pilegui.calc.cap.piles.positions import position_checks
from pilegui.calc.cap.piles.stability import stability_checks
from pilegui.calc.formula.by_others import ByOthers, set_aside
from pilegui.calc.formula.check import (
    GROUPS,
    Check,
    NotComputedError,
    Status,
    Topic,
    governing,
    missing,
    not_computed,
    one_of_each,
    overall,
)
from pilegui.calc.formula.expression import Array
from pilegui.calc.formula.notice import Need, Notice, distinct, warnings_among
from pilegui.calc.ground.capacity import PileResult
from pilegui.calc.lazy import cached_property
from pilegui.calc.loads.combinations import LoadTable
from pilegui.calc.study import Amount, Study
from pilegui.calc.subject import attempted
from pilegui.model.inputs import Input
from pilegui.units import kinds


@dataclass(frozen=True, eq=False)
class CapResult:
    """The later parts are None where an earlier one could not be computed."""

    layout: Layout
    piles: Mapping[str, PileResult]
    checks: tuple[Check, ...]
    notices: tuple[Notice, ...] = ()
    actions: Actions | None = None
    forces: PileForces | None = None
    steel: Reinforcement | None = None
    studies: tuple[Study, ...] = ()
    """Their checks and notices are among the cap's own."""
    design: Layout | None = None
    """The layout as it was drawn, where `layout` is as it was driven."""
    other_bars: tuple[BarMark, ...] = ()
    """A capping beam's."""
    by_others: tuple[ByOthers, ...] = ()

    @property
    def name(self) -> str:
        return self.layout.cap.name

    @property
    def warnings(self) -> tuple[str, ...]:
        return warnings_among(self.notices)

    @property
    def pile(self) -> PileResult:
        return self.piles[self.layout.pile.name]

    @cached_property
    def status(self) -> Status:
        return overall(check.status for check in self.checks)

    @cached_property
    def governing(self) -> Check:
        """While all pass, a rule of detailing that is just met says less than the hardest-worked part."""
        strength = [check for check in self.checks if check.combination and check.topic is not topics.COLUMN_DOWELS]
        return governing(strength if strength and self.status is Status.PASS else self.checks)

    @cached_property
    def by_id(self) -> dict[str, Check]:
        return {check.id: check for check in self.checks}

    @cached_property
    def outline(self) -> Outline | None:
        try:
            return self.layout.outline
        except NotComputedError:
            return None

    @cached_property
    def site_corners(self) -> Array:
        return self.layout.on_site(self.outline.points if self.outline else np.zeros((1, 2)))

    @cached_property
    def site_piles(self) -> Array:
        return self.layout.on_site(self.layout.piles)

    @cached_property
    def site_box(self) -> tuple[float, ...]:
        """Its left, bottom, right and top on the site plan."""
        return *self.site_corners.min(axis=0).tolist(), *self.site_corners.max(axis=0).tolist()

    @cached_property
    def schedule(self) -> list[BarMark]:
        if not self.steel:
            return list(self.other_bars)
        return bar_schedule(self.layout, self.steel, self.studies, [each.pile for each in self.piles.values()])

    @property
    def volume(self) -> float:
        return self.outline.area * self.layout.cap_type.thickness if self.outline else 0.0

    @property
    def values(self) -> dict[str, float | None]:
        values = {key: amount.value for study in self.studies for key, amount in study.values.items()}
        if DOWEL_LENGTH in values:  # of several pile types, the longest
            lengths = (study.values[DOWEL_LENGTH].value for study in self.studies if DOWEL_LENGTH in study.values)
            values[DOWEL_LENGTH] = max(length or 0.0 for length in lengths)
        if self.layout.cap.restraint != "none" and self.forces:
            moments = (self.by_id[t.id].demand or 0.0 for t in (topics.STABILITY, topics.BRACING) if t.id in self.by_id)
            values["restraint_moment"] = sum(moments)
        for mat in self.steel.mats if self.steel else ():
            face, axis = "top_" * mat.top, "xy"[mat.axis]
            values |= {f"{face}effective_depth_{axis}": mat.depth, f"{face}steel_area_{axis}": mat.bars.area}
        return values


def analyse_cap(
    layout: Layout, table: LoadTable, piles: Mapping[str, PileResult], with_concrete: bool = True
) -> CapResult:
    """Given the pile types that the cap type names."""
    checks, studies, notices = list[Check](), list[Study](), list[Notice]()
    actions = forces = steel = None
    # A division by zero gives inf or NaN, which no check lets pass.
    with np.errstate(all="ignore"):
        try:
            _require_loads(table)
            actions = actions_on(layout, table, piles)
            studies.append(_weight(layout, actions))
            forces = pile_forces(layout, actions, piles)
        except NotComputedError as error:
            checks.append(_stopped(topics.LOADS, error, layout))
        if actions and forces:
            try:
                steel, checks = check_concrete(factored_cap(layout, actions, forces)) if with_concrete else (None, [])
            except NotComputedError as error:
                checks.append(_stopped(topics.CONCRETE, error, layout))
            for each in piles.values():
                studies += _pile_studies(
                    PileGroup(layout, actions, forces, each, layout.of_type(each.pile.name)), steel
                )
            checks += stability_checks(layout, actions, forces)
            checks += unchecked_loads(table, actions, (check for study in studies for check in study.checks))
            checks += open_items(layout, actions, [each.pile for each in piles.values()])
            notices += on_pile_forces(layout, actions, forces)
        with suppress(NotComputedError):  # the outline is at fault, and the loads have said so
            checks += position_checks(layout, piles) if len(layout.piles) else []
    notices += on_steel(layout, steel) if steel else ()
    of_piles = (
        study for name in dict.fromkeys((layout.pile.name, *layout.type_names)) for study in piles[name].studies
    )
    notices[:0] = (notice for study in (*of_piles, *studies) for notice in study.notices)
    found = one_of_each((*(check for study in studies for check in study.checks), *checks))
    found.sort(key=lambda check: GROUPS.index(check.topic.group))
    result = CapResult(layout, piles, tuple(found), distinct(notices), actions, forces, steel, tuple(studies))
    return leaving_to_others(result)


def leaving_to_others(cap: CapResult) -> CapResult:
    kept, items = set_aside(cap.checks, cap.layout.basis.settings.by_others | cap.layout.cap.by_others)
    return replace(cap, checks=kept, by_others=cap.by_others + items) if items else cap


def _stopped(topic: Topic, error: NotComputedError, layout: Layout) -> Check:
    return replace(not_computed(topic, error), needs=(*error.needs, *concrete_needs(layout)))


def _weight(layout: Layout, actions: Actions) -> Study:
    values = {
        "dead_weight": Amount("Dead weight", float(actions.weights.trace[W_D]), kinds.FORCE),
        "plan_area": Amount("Plan area", layout.outline.area, kinds.AREA),
    }
    return Study("Weight on the piles", values, working=actions.weights)


def _pile_studies(group: PileGroup, steel: Reinforcement | None) -> list[Study]:
    if not group.members.any():
        return []
    return [
        Study("Pile loads", checks=load_checks(group)),
        *attempted(lambda: lateral_studies(group)),
        *attempted(lambda: group_studies(group)),
        *attempted(lambda: member_studies(group, steel)),
    ]


def _require_loads(table: LoadTable) -> None:
    if not table.cases:
        reason = "Add a load case, and type the column's loads."
        raise missing(Need(Input("load_cases"), reason, [{"name": "(dead)", "kind": "dead"}]))
    if not table.names:
        reason = "These load cases give no combination, or too many to generate. Type your own."
        raise missing(Need(Input("combinations"), reason))
