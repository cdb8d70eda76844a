"""Designs every cap of a building from the pile catalogue, in few types and at least cost."""

from collections.abc import Callable, Collection, Sequence
from typing import NamedTuple

import numpy as np

from pilegui.calc.analysis.needs import all_needs
from pilegui.calc.analysis.project import Analyser
from pilegui.calc.analysis.results import Results
from pilegui.calc.building.clash import CLASH
from pilegui.calc.cap.piles.own_strength import OWN_STRENGTH, unknown_strength
from pilegui.calc.cap.result import CapResult
from pilegui.calc.design.cap import (
    CancelledError,
    Design,
    Search,
    is_special,
    pile_count_of,
    stops_a_design,
    with_needs,
)
from pilegui.calc.design.grouping import Grouping
from pilegui.calc.formula.check import Check, Status
from pilegui.model import edits, site_edits
from pilegui.model.caps import Cap, CapType
from pilegui.model.project import Project, by_name
from pilegui.model.starter import with_new_cap_type

MOST_SEARCHES = 16
"""With more differing columns than this, a spread of them is designed, and the rest choose among those designs."""
LONGEST_COMPARISON = 8
"""The most types for which the cost of having fewer is worked out."""
_CLASH_ROUNDS = 4


class Outcome(NamedTuple):
    project: Project
    costs: dict[int, float]
    """Of the designed caps, by the number of types."""
    blockers: dict[str, Check | None]
    """By the columns for which nothing passes. They are left as they were."""
    notes: list[str]
    types: int = 0
    """How many were chosen, before any clashing caps were merged."""


def design_all(
    project: Project,
    most_types: int | None = None,
    again: bool = False,
    keep_going: Callable[[float], bool] = lambda _: True,
) -> Outcome:
    """Gives each column without a cap one. `again` also redesigns every cap that is neither locked nor surveyed."""
    return _Building(project, keep_going).design(most_types, again)


class _Building:
    def __init__(self, project: Project, keep_going: Callable[[float], bool]) -> None:
        self._original, self._keep_going, self._progress = project, keep_going, 0.0
        self._analyser, self._notes = Analyser(), list[str]()

    def design(self, most_types: int | None, again: bool) -> Outcome:
        project, names = self._with_a_cap_for_each(again)
        if not names:
            return Outcome(self._original, {}, {}, ["Every column has a cap already, and none is free to be changed."])
        results = self._analyse(project)
        alike: dict[object, list[str]] = {}
        for name in names:
            alike.setdefault(_demands(results.caps[name]), []).append(name)
        groups = sorted(alike.values(), key=lambda group: -_load(results.caps[group[0]]))
        caps = [results.caps[group[0]] for group in groups]
        picks, designs, costs, blockers = self._group(results, caps, [len(group) for group in groups], most_types)

        chosen = sorted({pick for pick in picks if pick is not None}, key=lambda pick: designs[pick].cost)
        types = {name: pick for group, pick in zip(groups, picks, strict=True) for name in group}
        project = self._assembled(project, types, {pick: designs[pick].cap_type for pick in chosen})
        project = self._without_clashes(project, {name for name, pick in types.items() if pick is not None})
        blocked = {
            ", ".join(results.caps[name].layout.cap.columns) or name: blockers.get(index)
            for index, group in enumerate(groups)
            if picks[index] is None
            for name in group
        }
        if any(check and check.needs for check in blocked.values()):
            needs = all_needs(self._analyse(project))
            blocked |= {name: with_needs(check, needs) for name, check in blocked.items() if check and check.needs}
        self._note_open_items(project, {name for name, pick in types.items() if pick is not None})
        return Outcome(_without_unused_types(project, self._original), costs, blocked, self._notes, len(chosen))

    def _note_open_items(self, project: Project, designed: set[str]) -> None:
        results = self._analyse(project)
        caps = [cap for name, cap in results.caps.items() if name in designed]
        items = dict.fromkeys((c.id, c.reason) for cap in caps for c in cap.checks if c.may_be_by_others)
        self._notes += [
            f"Before the design can pass: {reason} If others check this, mark “{topic}” as by others."
            for topic, reason in items
        ]
        if caps and OWN_STRENGTH.id not in project.settings.by_others:
            used = {name for cap in caps for name in cap.piles}
            errors = (unknown_strength(pile) for name, pile in results.piles.items() if name not in used)
            self._notes += [f"A pile type of unknown strength was not used. {error}" for error in errors if error]

    def _with_a_cap_for_each(self, again: bool) -> tuple[Project, list[str]]:
        """Caps to be designed get a type without piles, which holds the materials."""
        project = self._original
        project = project if project.cap_types else with_new_cap_type(project, 0)
        special = {each.name for each in project.cap_types if is_special(each)}
        free = [
            cap
            for cap in project.caps
            if again and cap.columns and not (cap.locked or cap.is_built or cap.type in special)
        ]
        model = by_name(project.cap_types)[free[0].type] if free else project.cap_types[0]
        blank = model.changed(
            name=edits.fresh_name("Blank", project.cap_types), piles=(), outline="rectangle", corners=()
        )
        carried, names = {name for cap in project.caps for name in cap.columns}, [cap.name for cap in free]
        caps = [cap.changed(type=blank.name) if cap.name in names else cap for cap in project.caps]
        taken = {cap.name for cap in caps}
        for column in (column for column in project.columns if column.name not in carried):
            names.append(edits.fresh_name("F", caps) if column.name in taken else column.name)
            restraint = "tie beam" if project.settings.tie_beams else "none"
            caps.append(
                Cap.model_validate(
                    {
                        "name": names[-1],
                        "type": blank.name,
                        "columns": (column.name,),
                        "rotation": column.rotation,
                        "restraint": restraint,
                    }
                )
            )
            taken.add(names[-1])
        return project.changed(cap_types=(*project.cap_types, blank), caps=tuple(caps)), names

    def _group(
        self, results: Results, caps: Sequence[CapResult], weights: list[int], most: int | None
    ) -> tuple[list[int | None], list[Design], dict[int, float], dict[int, Check | None]]:
        designs: list[Design] = []
        blockers: dict[int, Check | None] = {}
        tried: set[frozenset[int]] = set()
        searches = [Search(results, [cap], self._going) for cap in caps]
        grouping = Grouping(lambda cap, pick: searches[cap].passes(designs[pick].cap_type), weights)

        def add_design_for(members: Collection[int]) -> bool:
            if frozenset(members) in tried:
                return False
            tried.add(frozenset(members))
            design = Search(results, [caps[index] for index in members], self._going).run(list(results.piles))
            if design.cap_type is None:
                blockers.update(dict.fromkeys(members if len(members) == 1 else (), design.blocker))
            elif all(design.cap_type != other.cap_type for other in designs):
                designs.append(design)
                grouping.add(design.cost, [search.might_pass(design.cap_type) for search in searches])
            return True

        spread = np.unique(np.linspace(0, len(caps) - 1, MOST_SEARCHES).round().astype(int)).tolist()
        for done, index in enumerate(spread):
            self._progress = 0.6 * done / len(spread)
            add_design_for([index])
        self._progress = 0.6
        while any(
            add_design_for([index]) for index, pick in enumerate(grouping.cheapest(len(designs))[0]) if pick is None
        ):
            pass
        free = grouping.cheapest(len(designs))[0]
        served = [index for index, pick in enumerate(free) if pick is not None]
        used, solutions = len({free[index] for index in served}), {}
        for count in sorted({*range(1, min(used, LONGEST_COMPARISON) + 1), used, min(most or used, used)} - {0}):
            self._progress = 0.7 + 0.25 * count / used
            # Where no type suits all that it must, design one for the awkward caps together.
            members = served[:1]
            while True:
                picks, cost = grouping.cheapest(count)
                left = [index for index in served if picks[index] is None]
                if not left:
                    solutions[len({picks[index] for index in served})] = picks, cost
                members = sorted({*members, *left[:1]})
                if not left or count > (most or 0) or len(members) > 4 or not add_design_for(members):
                    break
        if not solutions:
            return free, designs, {}, blockers
        best = max((count for count in solutions if count <= (most or used)), default=min(solutions))
        if most and best > most:
            fewer = "single type suits" if most == 1 else f"{most} types suit"
            self._notes.append(f"No {fewer} every column, so {best} are used.")
        return solutions[best][0], designs, {count: cost for count, (_, cost) in solutions.items()}, blockers

    def _assembled(self, project: Project, picks: dict[str, int | None], designs: dict[int, CapType | None]) -> Project:
        before = by_name(self._original.caps)
        kept = {before[cap.name].type for cap in project.caps if cap.name in before and picks.get(cap.name) is None}
        replaced = {before[name].type for name in picks if name in before} - kept
        types, names = [each for each in self._original.cap_types if each.name not in replaced], {}
        for pick, design in designs.items():
            assert design
            stem = f"PC{len(design.piles)}"
            names[pick] = edits.fresh_name(f"{stem}-", types) if stem in by_name(types) else stem
            types.append(design.changed(name=names[pick]))
        caps = [
            cap.changed(type=names[chosen]) if (chosen := picks.get(cap.name)) is not None else before.get(cap.name)
            for cap in project.caps
        ]
        return project.changed(cap_types=tuple(types), caps=tuple(cap for cap in caps if cap))

    def _without_clashes(self, project: Project, designed: set[str]) -> Project:
        """Turn a cap where that is enough, and otherwise merge it with its neighbour."""
        for _ in range(_CLASH_ROUNDS):
            before = project
            for name in sorted(_clashing(self._analyse(project)) & designed):
                results = self._analyse(project)
                if name in (clashing := _clashing(results)):
                    project = (
                        self._turned(project, name, len(clashing)) or self._merged(results, name, designed) or project
                    )
            if project is before:
                break
        if left := sorted(_clashing(self._analyse(project)) & designed):
            self._notes.append(f"These caps still clash, and need a hand: {', '.join(left)}.")
        return project

    def _turned(self, project: Project, name: str, clashes: int) -> Project | None:
        turned = site_edits.rotated(project, {name}, 90)
        results = self._analyse(turned)
        holds = not any(map(stops_a_design, results.caps[name].checks))
        return turned if holds and len(_clashing(results)) < clashes else None

    def _merged(self, results: Results, name: str, designed: set[str]) -> Project | None:
        cap = results.caps[name]
        others = [results.caps[other] for other in _clashing(results) & designed - {name}]
        if not others:
            return None
        other = min(others, key=lambda each: (float(np.linalg.norm(each.layout.origin - cap.layout.origin)), each.name))
        if not cap.by_id[CLASH.id].reason.endswith(f" {other.name}."):
            return None
        try:
            project = site_edits.merged(results.project, {name, other.name})
        except ValueError:  # their fill, surcharge or water differ
            return None
        results = self._analyse(project)
        joined = next(results.caps[each] for each in (name, other.name) if each in results.caps)
        design = Search(results, [joined], self._going).run(list(results.piles))
        if design.cap_type is None:
            return None
        self._notes.append(f"{name} and {other.name} clashed, and are merged into {joined.name}, of a type of its own.")
        return edits.assign(project, ("cap_types", len(project.cap_types) - 1), design.cap_type)

    def _analyse(self, project: Project) -> Results:
        while (results := self._analyser(project, seconds=0.2)).waiting:
            if not self._going(0):
                raise CancelledError
        return results

    def _going(self, _: float) -> bool:
        return self._keep_going(self._progress)


def _demands(cap: CapResult) -> object:
    """Caps that agree in this need the same design."""
    layout = cap.layout
    columns = tuple(
        (*each.centre.tolist(), each.rotation, repr(each.column.model_copy(update={"name": "", "x": 0, "y": 0})))
        for each in layout.columns
    )
    return (
        columns,
        pile_count_of([cap]),
        repr(layout.cap.model_copy(update={"name": "", "columns": (), "x": 0, "y": 0})),
    )


def _load(cap: CapResult) -> float:
    return sum(abs(load.N or 0.0) for footprint in cap.layout.columns for load in footprint.column.loads.values())


def _clashing(results: Results) -> set[str]:
    return {
        name
        for name, cap in results.caps.items()
        if CLASH.id in cap.by_id and cap.by_id[CLASH.id].status is Status.FAIL
    }


def _without_unused_types(project: Project, original: Project) -> Project:
    """A type that was unused before is the user's, and stays."""
    wanted = {cap.type for cap in project.caps}
    spare = [each for each in original.cap_types if all(cap.type != each.name for cap in original.caps)]
    return project.changed(cap_types=tuple(each for each in project.cap_types if each.name in wanted or each in spare))
