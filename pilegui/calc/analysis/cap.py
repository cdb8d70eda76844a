"""Everything that is worked out for one cap."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass

import numpy as np

from pilegui.calc.analysis.by_others import ByOthers, set_aside
from pilegui.calc.analysis.subject import attempted
from pilegui.calc.cap import topics
from pilegui.calc.cap.actions import W_D, Actions, actions_on
from pilegui.calc.cap.connection import DOWEL_LENGTH
from pilegui.calc.cap.group import group_studies
from pilegui.calc.cap.layout import Layout
from pilegui.calc.cap.loaded import loaded_cap
from pilegui.calc.cap.outline import Outline
from pilegui.calc.cap.pile_checks import stability_checks
from pilegui.calc.cap.pile_forces import PileForces, pile_forces
from pilegui.calc.cap.pile_loads import load_checks
from pilegui.calc.cap.pile_positions import position_checks
from pilegui.calc.cap.piled import Piled
from pilegui.calc.cap.reinforcement import Reinforcement
from pilegui.calc.cap.schedule import BarMark, bar_schedule
from pilegui.calc.cap.sideways import sideways_studies
from pilegui.calc.codes.aci318.punching_steel import punching_steel_warnings
from pilegui.calc.codes.concrete import check_concrete
from pilegui.calc.codes.pile_members import member_studies
from pilegui.calc.formula.check import GROUPS, Check, NotComputedError, Status, governing, not_computed, overall
from pilegui.calc.formula.expression import Array
from pilegui.calc.formula.notice import Notice, distinct, warnings_among
from pilegui.calc.ground.capacity import PileResult
from pilegui.calc.lazy import cached_property
from pilegui.calc.loads.combinations import LoadTable
from pilegui.calc.study import Amount, Study
from pilegui.units import kinds

_LEAST_EMBEDMENT = 0.075
_LIGHTWEIGHT = 21.0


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
    pile, checks, studies = piles[layout.pile.name], list[Check](), list[Study]()
    actions = forces = steel = None
    # A division by zero gives inf or NaN, which no check lets pass.
    with np.errstate(all="ignore"):
        try:
            placed = position_checks(layout, piles) if len(layout.piles) else []
        except NotComputedError:
            placed = []  # the outline is at fault, and the loads will say so
        try:
            _require_loads(table)
            actions = actions_on(layout, table, piles)
            studies.append(_weight(layout, actions))
            forces = pile_forces(layout, actions, piles)
        except NotComputedError as error:
            checks.append(not_computed(topics.LOADS, error))
        if actions and forces:
            try:
                steel, checks = check_concrete(loaded_cap(layout, actions, forces)) if with_concrete else (None, [])
            except NotComputedError as error:
                checks.append(not_computed(topics.CONCRETE, error))
            checks += stability_checks(layout, actions, forces)
            checks += _unchecked_loads(table, actions)
            for each in piles.values():
                studies += _pile_studies(Piled(layout, actions, forces, each, layout.of_type(each.pile.name)), steel)
        found = _one_of_each([*(check for study in studies for check in study.checks), *checks, *placed])
        notes = [warning for study in (*pile.studies, *studies) for warning in study.notices]
        if steel and layout.basis.code == "ACI 318-19":
            for punching in (check for check in checks if check.topic is topics.COLUMN_PUNCHING):
                notes += punching_steel_warnings(layout, steel, punching)
        notices = distinct((*notes, *_warnings(layout, table, actions, forces, steel)))
        found, by_others = set_aside(found, layout.basis.settings.by_others | layout.cap.by_others)
        return CapResult(layout, piles, found, notices, actions, forces, steel, tuple(studies), by_others=by_others)


def _weight(layout: Layout, actions: Actions) -> Study:
    values = {
        "dead_weight": Amount("Dead weight", float(actions.weights.trace[W_D]), kinds.FORCE),
        "plan_area": Amount("Plan area", layout.outline.area, kinds.AREA),
    }
    return Study("Weight on the piles", values, working=actions.weights)


def _pile_studies(piled: Piled, steel: Reinforcement | None) -> list[Study]:
    if not piled.members.any():
        return []
    return [
        Study("Pile loads", checks=load_checks(piled)),
        *attempted(lambda: sideways_studies(piled)),
        *attempted(lambda: group_studies(piled)),
        *attempted(lambda: member_studies(piled, steel)),
    ]


def _one_of_each(checks: Iterable[Check]) -> tuple[Check, ...]:
    """Where pile types share a check, the worst stands for all."""
    found: dict[str, Check] = {}
    for check in checks:
        found[check.id] = governing((found[check.id], check)) if check.id in found else check
    return tuple(sorted(found.values(), key=lambda check: GROUPS.index(check.topic.group)))


def _unchecked_loads(table: LoadTable, actions: Actions) -> list[Check]:
    if lost := table.left_out(actions.loaded_cases):
        reason = f"Load case “{lost[0]}” has loads but is in no combination."
        if any(case.name == lost[0] and case.kind.startswith("combined") for case in table.cases):
            reason += " Put a dead case with no column loads first, for the cap's weight."
            reason += " The first live case, for its surcharge, must be without them too."
        return [not_computed(topics.LOADS, reason)]
    reached = np.abs(actions.factors[actions.owners >= 0]).sum(axis=0)
    for kind, rows in (("service", actions.service), ("strength", ~actions.service)):
        if reached.any() and rows.any() and not reached[rows].any():
            return [not_computed(topics.LOADS, f"No {kind} combination includes any of this cap's column loads.")]
    return []


def _require_loads(table: LoadTable) -> None:
    if not table.cases:
        raise NotComputedError("Add a load case, and type the column's loads.")
    if not table.names:
        raise NotComputedError("These load cases give no combination, or too many to generate. Type your own.")


def _needs_anchors(loads: Array) -> bool:
    return bool((loads[:, 0] < 0).any() or loads[:, 1:].any())


def _warnings(
    layout: Layout,
    table: LoadTable,
    actions: Actions | None,
    forces: PileForces | None,
    steel: Reinforcement | None,
) -> list[str]:
    warnings, cap_type = list[str](), layout.cap_type
    if actions and forces:
        if not (actions.owners >= 0).any():
            warnings.append("No column load acts on this cap.")
        for kind in ("service", "strength"):
            partly = set(table.left_out(actions.loaded_cases, kind)) - set(table.left_out(actions.loaded_cases))
            partly -= {case.name for case in table.cases if case.kind.startswith(("other", "combined"))}
            if partly and (table.service == (kind == "service")).any():
                warnings.append(f"No {kind} combination includes load case {', '.join(sorted(partly))}.")
        pulled = forces.reactions.min(axis=1) < -1e-9
        if pulled.any() and not pulled[actions.service].any():
            warnings.append("A pile is in tension in a strength combination, though in no service combination.")
        if forces.rank < 2 and layout.cap.restraint == "none" and not layout.basis.tolerance:
            warnings.append("One pile, or one row, needs bracing. With no position tolerance that is not checked.")
    if steel and steel.top and not (cap_type.top_bars_x and cap_type.top_bars_y):
        warnings.append("The top of the cap is in tension. It passes only with the top bars that were designed.")
    if steel and steel.pile_dowels and steel.pile_dowels.designed:
        warnings.append("Piles are in tension. They need the dowels that were designed.")
    for index, footprint in enumerate(layout.columns if actions and steel else ()):
        if footprint.column.plate and actions and _needs_anchors(actions.factored(index)):
            name = footprint.column.name
            warnings.append(f"The base plate of {name} has uplift, shear or moment. Its anchor rods are not checked.")
    below = cap_type.effective_depth and cap_type.thickness - cap_type.effective_depth < _LEAST_EMBEDMENT - 1e-6
    if below and cap_type.embedment is None:
        warnings.append("The effective depth puts the bottom bars below the heads of piles embedded 3 in (75 mm).")
    if 0 < layout.basis.concrete_weight < _LIGHTWEIGHT:
        warnings.append("The unit weight suggests lightweight concrete. The strengths are for normal-weight concrete.")
    return warnings
