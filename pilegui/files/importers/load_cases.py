"""The load cases and columns that imported supports become."""

import re
from collections import Counter
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from typing import Any

import numpy as np
from numpy.typing import NDArray

from pilegui.files.importers.case_roles import COMBINED, LEAVE_OUT, Case, role_in
from pilegui.files.importers.combinations import OF_THE_CAP, with_combinations
from pilegui.files.importers.interview import Interview, UnansweredError, UnreadableError, counted, listed
from pilegui.files.importers.merge import merged, without_blank_column
from pilegui.model.limits import MOST_CASES, require_room_for_loads
from pilegui.model.loads import COMPONENTS, Column, Load, LoadCase
from pilegui.model.project import Project, by_name
from pilegui.model.starter import has_starting_cases, new_column
from pilegui.units import kinds
from pilegui.units.kinds import System
from pilegui.units.parse import Quantity, parse_quantity, quantity_of

_SPARE_SPACING = 20.0
_ALL_COMPONENTS = set(COMPONENTS)
"""Shared by every imported load, which would otherwise hold a set larger than its numbers."""


@dataclass
class Supports:
    cases: dict[str, Case] = field(default_factory=dict)
    loads: dict[str, dict[str, int]] = field(default_factory=dict)
    """By support and case, the row of `values`."""
    values: NDArray[np.float64] = field(default_factory=lambda: np.zeros((0, len(COMPONENTS))))
    places: dict[str, tuple[float, float]] = field(default_factory=dict)
    sizes: dict[str, tuple[float, float]] = field(default_factory=dict)


def with_loads(project: Project, supports: Supports, roles: Mapping[str, str | None], interview: Interview) -> Project:
    if unknown := [name for name, role in roles.items() if role is None]:
        cause = f"The file does not say what these cases are for: {listed(unknown, 8)}."
        raise UnansweredError(cause, interview.questions[f"case.{unknown[0]}"])
    used = {name: role for name, role in roles.items() if role and role != LEAVE_OUT}
    if roles and not used:
        raise UnreadableError("Every case is left out.")
    added = Counter((supports.cases[name].parent, role) for name, role in used.items() if role in ("dead", "live"))
    if twice := next((key for key, count in added.items() if count > 1), None):
        raise UnreadableError(f"The rows of {twice[0]} are alternatives, but {twice[1]} cases add up. Keep only one.")
    project = without_blank_column(project)
    untouched = not (project.columns or project.walls or project.beams or project.combinations)
    if used and untouched and has_starting_cases(project):
        project = project.changed(load_cases=())
    cases = [
        LoadCase.model_validate({"name": name, "kind": "other" if role in COMBINED else role})
        for name, role in used.items()
        if role != role_in(project, name)
    ]
    total = len({*by_name(project.load_cases), *used, *(OF_THE_CAP if set(COMBINED) & set(used.values()) else ())})
    if total > MOST_CASES:
        cause = f"The project would have {total:,} load cases, and the limit is {MOST_CASES}"
        raise UnreadableError(f"{cause}. Leave out at least {total - MOST_CASES}.")
    before = project
    columns = merged(project.columns, _columns(project, supports, used, interview))
    project = project.changed(load_cases=merged(project.load_cases, cases), columns=columns)
    require_room_for_loads(project)
    if used:
        _warn_of_stale_loads(before, supports, used, interview)
        project = with_combinations(project, before, used, interview)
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
