"""What each imported case is for, and the cases, combinations and columns that it becomes."""

import re
from collections import Counter
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from pilegui.calc.loads.generated import combinations_of, load_code_of
from pilegui.files.importers.interview import Interview, UnansweredError, UnreadableError, counted, listed
from pilegui.files.importers.merge import merged, without_blank_column
from pilegui.model.case_kinds import combined_use, looks_combined, uncombined_kind
from pilegui.model.edits import fresh_name
from pilegui.model.limits import MOST_CASES, require_room_for_loads
from pilegui.model.loads import COMPONENTS, Column, Combination, CombinationKind, Load, LoadCase
from pilegui.model.project import Project, by_name
from pilegui.model.starter import new_column, new_project
from pilegui.units import kinds
from pilegui.units.kinds import System
from pilegui.units.parse import Quantity, parse_quantity, quantity_of

LEAVE_OUT, BOTH = "leave out", "service and strength"
COMBINED = ("service", "strength", BOTH)
ROLES = (*COMBINED, "dead", "live", "roof live", "snow", "rain", "wind", "seismic", LEAVE_OUT)
CAP_WEIGHT, CAP_SURCHARGE = LoadCase(name="Cap weight", kind="dead"), LoadCase(name="Cap surcharge", kind="live")
"""They carry no column load, so a combination can factor the cap's weight without counting the building twice."""
_OF_THE_CAP = {CAP_WEIGHT.name, CAP_SURCHARGE.name}

_DEAD_FACTOR = re.compile(r"(?<![\d.])([01]\.\d+) ?[*x×]? ?\(?(?:dead|dl|d|gk|g)(?![a-z])")
_EXCEPTION = re.compile(r"(?<=[^\W_])[\W_]+(?:non?|not|without|except|excl)(?![a-z]).*", re.IGNORECASE)
_SPARE_SPACING = 20.0
_ALL_COMPONENTS = set(COMPONENTS)
"""Shared by every imported load, which would otherwise hold a set larger than its numbers."""


class Case(NamedTuple):
    name: str
    parent: str
    """Without Max, Min or the step."""
    combined: bool | None
    envelope: bool

    @property
    def likely_role(self) -> str | None:
        """None where the name does not tell."""
        if self.parent.startswith("~") or re.search(r"(?<![a-z])mod(al|e)(?![a-z])", self.parent.lower()):
            return LEAVE_OUT
        if use := combined_use(self.parent, self.combined):
            return use
        is_plain = self.combined is False or (self.combined is None and not looks_combined(self.parent))
        return _plain_kind(self.parent) if is_plain else None


def _plain_kind(name: str) -> str | None:
    """Analysis models run numbers into their cases' names, and put remarks after them: WINDX1, SW slab."""
    name = _EXCEPTION.sub("", re.sub(r"(?<=[A-Za-z])(?=\d)", " ", name))
    if kind := uncombined_kind(name):
        return kind
    first, *rest = re.findall(r"[^\W\d_]+", name) or [""]
    is_remark = "notional" not in name.lower() and not any(map(uncombined_kind, rest))
    return uncombined_kind(first) if len(first) > 1 and is_remark else None


@dataclass
class Supports:
    cases: dict[str, Case] = field(default_factory=dict)
    loads: dict[str, dict[str, int]] = field(default_factory=dict)
    """By support and case, the row of `values`."""
    values: NDArray[np.float64] = field(default_factory=lambda: np.zeros((0, len(COMPONENTS))))
    places: dict[str, tuple[float, float]] = field(default_factory=dict)
    sizes: dict[str, tuple[float, float]] = field(default_factory=dict)


def ask_roles(cases: Mapping[str, Case], project: Project, interview: Interview) -> dict[str, str | None]:
    variants = Counter(case.parent for case in cases.values())
    roles, guessed = {}, dict[bool, list[str]]()
    interview.expect(f"case.{name}" for name in cases)
    for name, case in cases.items():
        guess = case.likely_role
        guess = None if guess in ("dead", "live") and variants[case.parent] > 1 else guess
        known = _role_in(project, name)
        roles[name] = role = interview.offer(f"case.{name}", name, ROLES, known or guess, "Load cases")
        if not known and role and role != name.lower() and interview.given(f"case.{name}") is None:
            guessed.setdefault(role in COMBINED, []).append(f"{name} as {role}".replace(f"as {LEAVE_OUT}", "left out"))
    if True in guessed:
        interview.warn(
            f"No file says whether a combination is factored. Taken from the names: {listed(guessed[True])}."
        )
    if False in guessed:
        interview.warn(f"The kinds of these cases are taken from their names: {listed(guessed[False])}.")
    return roles


def _role_in(project: Project, name: str) -> str | None:
    case = by_name(project.load_cases).get(name)
    if case is None or case.kind != "other":
        return case.kind.removeprefix("combined ") if case else None
    used = {each.kind for each in project.combinations if name in each.factors}
    return BOTH if len(used) > 1 else next(iter(used), None)


def with_loads(project: Project, supports: Supports, roles: Mapping[str, str | None], interview: Interview) -> Project:
    if unknown := [name for name, role in roles.items() if role is None]:
        cause = f"The file does not say what these cases are for: {listed(unknown)}."
        raise UnansweredError(cause, interview.questions[f"case.{unknown[0]}"])
    used = {name: role for name, role in roles.items() if role and role != LEAVE_OUT}
    if roles and not used:
        raise UnreadableError("Every case is left out.")
    added = Counter((supports.cases[name].parent, role) for name, role in used.items() if role in ("dead", "live"))
    if twice := next((key for key, count in added.items() if count > 1), None):
        raise UnreadableError(f"The rows of {twice[0]} are alternatives, but {twice[1]} cases add up. Keep only one.")
    project = without_blank_column(project)
    untouched = not (project.columns or project.walls or project.combinations)
    if used and untouched and project.load_cases == new_project(project.units).load_cases:
        project = project.changed(load_cases=())
    cases = [
        LoadCase.model_validate({"name": name, "kind": "other" if role in COMBINED else role})
        for name, role in used.items()
        if role != _role_in(project, name)
    ]
    total = len({*by_name(project.load_cases), *used, *(_OF_THE_CAP if set(COMBINED) & set(used.values()) else ())})
    if total > MOST_CASES:
        cause = f"The project would have {total:,} load cases, and the limit is {MOST_CASES}"
        raise UnreadableError(f"{cause}. Leave out at least {total - MOST_CASES}.")
    before = project
    columns = merged(project.columns, _columns(project, supports, used, interview))
    project = project.changed(load_cases=merged(project.load_cases, cases), columns=columns)
    require_room_for_loads(project)
    if used:
        _warn_of_stale_loads(before, supports, used, interview)
        project = _with_combinations(project, before, used, interview)
    return project


def _columns(project: Project, supports: Supports, used: Mapping[str, str], interview: Interview) -> Iterator[Column]:
    known, system = by_name(project.columns), project.units
    side: Quantity | None = None
    if any(name not in known and name not in supports.sizes for name in supports.loads):
        usual = new_column(project).model_dump(mode="json")["size"][0]
        side = interview.quantity("column-size", "Side of new columns", kinds.SIZE, usual)
        interview.warn(f"The file gives no column sizes. New columns are {side.text} square: type the real sizes.")
    spare = max((column.x for column in project.columns), default=-_SPARE_SPACING)
    spare = max([spare, *(x for x, _ in supports.places.values())])
    for index, name in enumerate(sorted(supports.loads, key=_as_counted)):
        rows = {case: row for case, row in supports.loads[name].items() if case in used}
        interview.progress(index / len(supports.loads))
        old, fields = known.get(name), dict[str, Any]()
        place = supports.places.get(name)
        if place is None and old is None:
            place = (spare := spare + _SPARE_SPACING), 0.0
            interview.warn("Columns without a position stand in a row. Import a table of their nodes to place them.")
        if place:
            fields["x"], fields["y"] = (quantity_of(value, kinds.LENGTH, system) for value in place)
        if name in supports.sizes:
            fields["size"] = [quantity_of(value, kinds.SIZE, system) for value in supports.sizes[name]]
        kept = {case: load for case, load in old.loads.items() if case not in used} if old else {}
        fields["loads"] = kept | dict(zip(rows, _loads(supports.values[list(rows.values())], system), strict=True))
        yield old.changed(**fields) if old else Column.model_validate({"name": name, "size": (side, side)} | fields)


def _as_counted(name: str) -> list[tuple[int, str]]:
    """Sorts C2 before C10."""
    return [(len(part) * (index % 2), part) for index, part in enumerate(re.split(r"(\d+)", name))]


def _loads(values: NDArray[np.float64], system: System) -> Iterator[Load]:
    """A load for each row. A model has hundreds of thousands, so their numbers are not written out and parsed again."""
    columns = []
    for name, column in zip(COMPONENTS, values.T, strict=True):
        kind = kinds.MOMENT if name[0] == "M" else kinds.FORCE
        unit, size = kind.unit(system), parse_quantity("1", kind, system)
        shown = ((column / kind.scale(system)).round(6) + 0.0).tolist()
        kept = ((np.abs(column) > 1e-6) | (name == "N")).tolist()
        columns.append(
            [
                Quantity(number * size, f"{number!r} {unit}".replace(".0 ", " ")) if keep else None
                for number, keep in zip(shown, kept, strict=True)
            ]
        )
    for n, hx, hy, mx, my, mz in zip(*columns, strict=True):
        yield Load.model_construct(_ALL_COMPONENTS, N=n, Hx=hx, Hy=hy, Mx=mx, My=my, Mz=mz)


def _warn_of_stale_loads(project: Project, supports: Supports, used: Mapping[str, str], interview: Interview) -> None:
    if absent := [column.name for column in project.columns if column.name not in supports.loads]:
        interview.warn(f"Not in the file, so kept unchanged: {counted(len(absent), 'column')}, {listed(absent)}.")
    old = dict.fromkeys(c for column in project.columns if column.name in supports.loads for c in column.loads)
    if stale := [case for case in old if case not in used]:
        interview.warn(f"These cases are not imported, and keep their earlier loads: {listed(stale)}.")


def _with_combinations(project: Project, before: Project, used: Mapping[str, str], interview: Interview) -> Project:
    """Typed combinations replace the code's, so those that the uncombined cases need are typed in as well."""
    combined = {name: role for name, role in used.items() if role in COMBINED and role != _role_in(before, name)}
    recast = {name for name in used if _role_in(before, name) in COMBINED and used[name] != _role_in(before, name)}
    typed = [each for each in project.combinations if not (set(each.factors) - _OF_THE_CAP) & recast]
    if not combined and not typed:
        return project.changed(combinations=())
    covered = {case for each in typed for case in each.factors}
    if rekinded := [name for name in used if name in covered and _role_in(before, name) not in (None, used[name])]:
        interview.warn(f"The typed combinations keep their old factors for {listed(rekinded)}. Edit them to suit.")
    plain = _plain_cases(project)
    if bare := {case.name for case in plain} & _loaded_cases(project) - covered:
        codes = _codes_own(project)
        typed += (extra := [each for each in codes if bare & set(each.factors) and each.name not in by_name(typed)])
        interview.warn(
            f"Typed into the project for the uncombined cases: {counted(len(extra), 'combination')} of "
            f"{load_code_of(project)}. Typed combinations do not follow a change of code."
        )
    cases = project.load_cases
    if combined or CAP_WEIGHT in cases:
        for case in (CAP_SURCHARGE, CAP_WEIGHT):
            typed = [_with_factor(each, case, plain) for each in typed]
            cases = (case, *(each for each in cases if each.name != case.name))
    for name, role in combined.items():
        for each in _own_combinations(name, role, load_code_of(project)):
            taken = by_name(typed)
            typed.append(each.changed(name=f"{each.name} (imported)") if each.name in taken else each)
    for kind, checked in (("service", "pile loads"), ("strength", "concrete")):
        if not any(each.kind == kind and used.keys() & each.factors.keys() for each in typed):
            interview.warn(f"The imported loads are in no {kind} combination, so the {checked} cannot be checked.")
    return project.changed(load_cases=cases, combinations=typed)


def with_set_a2(project: Project) -> tuple[Project, list[str]]:
    """With Eurocode 7's second set among its typed combinations; and the loaded cases that the set leaves out."""
    added = [each for each in _codes_own(project) if each.set_a2]
    if not added:
        raise ValueError("set A2 is made from uncombined load cases, by EN 1990")
    for case in (CAP_SURCHARGE, CAP_WEIGHT):
        if case in project.load_cases:
            added = [_with_factor(each, case, _plain_cases(project)) for each in added]
    typed = list(project.combinations)
    for each in added:
        name = each.name.removesuffix(" (A2)") + " (A2)"
        typed.append(each.changed(name=fresh_name(f"{name} ", typed) if name in by_name(typed) else name))
    left = _loaded_cases(project) - {case for each in added for case in each.factors}
    # An earthquake has one set of factors.
    missed = [case.name for case in project.load_cases if case.name in left and case.kind != "seismic"]
    return project.changed(combinations=typed), missed


def _loaded_cases(project: Project) -> set[str]:
    loaded = {case for wall in project.walls for case in wall.loads}
    for column in project.columns:
        loaded.update([case for case, load in column.loads.items() if case not in loaded and any(load.components)])
    return loaded


def _plain_cases(project: Project) -> list[LoadCase]:
    return [case for case in project.load_cases if case.kind != "other" and case.name not in _OF_THE_CAP]


def _codes_own(project: Project) -> tuple[Combination, ...]:
    return combinations_of(project.model_copy(update={"load_cases": tuple(_plain_cases(project)), "combinations": ()}))


def _with_factor(combination: Combination, case: LoadCase, plain: list[LoadCase]) -> Combination:
    """The cap's own case takes the factor of the case that carried its load until now."""
    first = next((each.name for each in plain if each.kind == case.kind), "")
    if case.name in combination.factors or first not in combination.factors:
        return combination
    return combination.changed(factors={case.name: combination.factors[first], **combination.factors})


def _own_combinations(name: str, role: str, code: str) -> Iterator[Combination]:
    """The cap's weight takes the dead load factor in the name.

    With none, a light cap is tried too: a moment, or a revised export, can lift piles under a column that presses.
    """
    eurocode, stated = code.startswith("EN"), _DEAD_FACTOR.search(name.lower())
    factors: dict[CombinationKind, tuple[float, float, float]] = {
        "service": (1.0, 1.0 if eurocode else 0.6, 1.0),
        "strength": (1.35, 0.9, 1.5) if eurocode else (1.4, 0.9, 1.7 if code == "ACI 318-89" else 1.6),
    }
    for kind, (heavy, light, live) in factors.items():
        if kind in role:
            title, dead = f"{name} ({kind})" if role == BOTH else name, float(stated[1]) if stated else heavy
            surcharge = {CAP_SURCHARGE.name: live} if dead >= 1 else {}
            yield Combination(name=title, kind=kind, factors={name: 1.0, CAP_WEIGHT.name: dead} | surcharge)
            if not stated and light < heavy:
                yield Combination(name=f"{title}, light cap", kind=kind, factors={name: 1.0, CAP_WEIGHT.name: light})
