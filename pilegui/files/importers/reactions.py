"""Support reactions, turned into loads on the foundation."""

import re
from collections.abc import Iterator, Mapping, Sequence
from typing import Any

import numpy as np

from pilegui.calc.study import Grid
from pilegui.drawing.import_figures import ImportedPlan
from pilegui.files.importers import cells
from pilegui.files.importers.case_roles import ask_roles
from pilegui.files.importers.finding import any_table, find_tables, mapped
from pilegui.files.importers.interview import YES_NO, Interview, Reading, UnreadableError, counted, listed
from pilegui.files.importers.joins import Support, joined_places
from pilegui.files.importers.load_cases import Supports, with_loads
from pilegui.files.importers.merge import as_numbers
from pilegui.files.importers.positions import AXES, MOST_SUPPORTS, NO_REACTIONS, is_model_export, place_of, upright
from pilegui.files.importers.reaction_keys import Key, record_keys
from pilegui.files.importers.reaction_tables import FORCES, MOMENTS, REACTIONS, SENSES, conventions, reaction_tables
from pilegui.files.importers.rows import Row, column_letter
from pilegui.files.importers.source import Source
from pilegui.files.importers.table import Table, column_texts
from pilegui.model.loads import COMPONENTS
from pilegui.model.project import Project
from pilegui.units import kinds

MOST_CASES_READ = 5000
"""A project holds fewer, so some must be left out."""
_NO_LOAD = "leave out"
_NOT_A_COMPONENT = re.compile("capacity|resistance", re.IGNORECASE)
_BLOCK = 5000


class _Columns(Mapping[str, Any]):
    """The columns for the JSON. Each is made when it is asked for, as all together can take hundreds of megabytes."""

    def __init__(self, supports: Supports) -> None:
        self._supports = supports

    def __len__(self) -> int:
        return len(self._supports.loads)

    def __iter__(self) -> Iterator[str]:
        return iter(self._supports.loads)

    def __getitem__(self, name: str) -> dict[str, Any]:
        x, y = as_numbers(self._supports.places.get(name, (None, None)))
        rows = self._supports.loads[name]
        values = (self._supports.values[list(rows.values())].round(9) + 0.0).tolist()
        loads = {case: dict(zip(COMPONENTS, load, strict=True)) for case, load in zip(rows, values, strict=True)}
        return {"x": x, "y": y, "loads": loads}


def read_reactions(source: Source, project: Project, interview: Interview) -> Reading:
    tables = mapped(reaction_tables(source, interview) or [_chosen_table(source, interview)])
    program, axes, sense = conventions(tables[0])
    axes, sense = (
        interview.ask("axes", "Vertical axis", AXES, axes),
        interview.ask("sense", "The values are", SENSES, sense),
    )
    if not program:
        interview.warn(f"The program is not known. The values are read as {sense}, with {axes}.")
    vertical = "fy" if axes == "Y up" else "fz"
    for table in tables:
        if vertical not in table:
            raise table.question(vertical, f"With {axes}, a column must be chosen for force {axes[0]}.")
        _place_spare_loads(table)
    supports, rows = _supports(tables, record_keys(tables, interview), project, axes, sense)
    _drop_totals(supports, interview)
    if not supports.loads:
        raise UnreadableError("The table holds no reactions.")
    unplaced = {name: row for name, row in rows.items() if name in supports.loads and name not in supports.places}
    supports.places |= joined_places(source.sheets, tables, unplaced, axes, interview)
    return _reading(f"{program or 'Support'} reactions, {axes}", supports, project, interview)


def _reading(title: str, supports: Supports, project: Project, interview: Interview) -> Reading:
    totals, vertical = dict.fromkeys(supports.cases, 0.0), supports.values[:, 0].tolist()
    for loads in supports.loads.values():
        for case, row in loads.items():
            totals[case] += vertical[row]
    roles = ask_roles(supports.cases, project, interview)
    _warn(supports, totals, roles, interview)
    head = [("Case", None), ("Use", None), ("Total N", kinds.FORCE)]
    grid = Grid("Totals", head, [(case, roles[case] or "?", total) for case, total in totals.items()])
    return Reading(
        f"{title}: {counted(len(supports.loads), 'column')}, {counted(len(totals), 'case')}.",
        {"columns": _Columns(supports), "totals": {case: as_numbers(total) for case, total in totals.items()}},
        [ImportedPlan("Plan", columns=supports.places), grid] if supports.places else [grid],
        lambda target: with_loads(target, supports, roles, interview),
    )


def _chosen_table(source: Source, interview: Interview) -> Table:
    if not is_model_export(source.sheets):
        return any_table(source.sheets, REACTIONS, interview)
    cause = f"{NO_REACTIONS} To take only its joints, set the kind of table to column positions."
    tables = {
        table.title.partition(":")[2].strip(): table for table in find_tables(source.sheets, REACTIONS, interview)
    }
    tables = {title: table for title, table in tables.items() if title and "case" in table}
    if not tables:
        raise UnreadableError(cause)
    return tables[interview.ask("table", "Table of loads to read instead", list(tables), None, cause)]


def _place_spare_loads(table: Table) -> None:
    """A column of forces or moments whose heading is not understood must not be dropped while a component lacks one."""
    used = {cells.split_heading(table.heading(key))[0] for key in table.columns}
    for column in table.spare:
        if cells.split_heading(table.head.cell(column))[0] in used - {""}:  # It repeats a load in another unit.
            continue
        if _NOT_A_COMPONENT.search(table.label(column)):
            continue
        unit = table.unit_of(column)
        lacking = {
            each.label: each.key
            for each in REACTIONS
            if each.kind
            and each.key in FORCES + MOMENTS
            and table.is_open(each.key)
            and cells.unit_size(unit, each.kind)
        }
        if lacking and any(re.search("[1-9]", text) for text in set(column_texts(table.rows, column))):
            heading, letter = table.label(column), column_letter(column)
            cause = f"Column {letter}, “{heading}”, holds loads, and its heading does not say which."
            answer = table.interview.ask(f"use.{letter}", f"“{heading}” holds", [*lacking, _NO_LOAD], None, cause)
            if answer != _NO_LOAD:
                table.adopt(lacking[answer], column)


def _supports(
    tables: Sequence[Table], keys: Sequence[Key | None], project: Project, axes: str, sense: str
) -> tuple[Supports, dict[str, Support]]:
    """With the first row of each, by which its position is found."""
    interview, remaining, first_rows = tables[0].interview, iter(keys), dict[str, Support]()
    supports, count = Supports(values=np.zeros((len(keys), 6))), 0
    spellings = {case.lower(): case for column in project.columns for case in column.loads}
    for table in tables:
        for start in range(0, len(table.records), _BLOCK):
            interview.progress(0.5 + count / len(keys) / 2)
            block = [
                (row, key) for row, key in zip(table.records[start : start + _BLOCK], remaining, strict=False) if key
            ]
            supports.values[count : count + len(block)] = _loads(table, [row for row, _ in block], axes, sense)
            for index, (row, (name, case)) in enumerate(block, count):
                spelt = spellings.setdefault(case.name.lower(), case.name)
                if spelt not in supports.cases:
                    supports.cases[spelt] = case._replace(name=spelt)
                if name not in first_rows:
                    first_rows[name], supports.loads[name] = Support(table, row), {}
                if (earlier := supports.loads[name].setdefault(spelt, index)) != index:
                    if (supports.values[earlier] != supports.values[index]).any():
                        cause = f"support {name} has a second, different row for {spelt}"
                        raise UnreadableError(f"{table.place(row)}: {cause}.")
                    interview.skipped["exact repeats of another row"] += 1
            _take_geometry(table, block, supports, axes)
            count += len(block)
            if len(supports.loads) > MOST_SUPPORTS or len(supports.cases) > MOST_CASES_READ:
                raise UnreadableError(f"The limit is {MOST_SUPPORTS:,} supports and {MOST_CASES_READ:,} cases.")
    return supports, first_rows


def _drop_totals(supports: Supports, interview: Interview) -> None:
    """In any language, a row of totals has a word for its name, among numbered supports, and is their sum."""
    worded = [name for name in supports.loads if not re.search(r"\d", name)]
    numbered = [loads for name, loads in supports.loads.items() if name not in worded] if len(worded) < 5 else []
    for name in worded if len(numbered) > 1 else ():
        own = supports.loads[name]
        sums = np.array([supports.values[[each[case] for each in numbered if case in each]].sum(0) for case in own])
        if len(name) > 1 and _are_totals(supports.values[list(own.values())], sums, len(numbered)):
            key, prompt = f"totals.{name}", f"“{name}” is a row of totals"
            if interview.offer(key, prompt, YES_NO, "yes") == "yes":
                interview.skipped[f"“{name}”, which is the sum of the other supports"] += len(own)
                del supports.loads[name]
                supports.places.pop(name, None)


def _are_totals(loads: Any, sums: Any, count: int) -> bool:
    """Each has a row for a case. A row of totals may leave the shears blank, and takes moments about another point."""
    shears, rounding = loads[:, 1:3], 0.005 * count
    shears_agree = np.isclose(shears, sums[:, 1:3], rtol=0.02, atol=rounding) | (shears == 0)
    return bool(sums[:, 0].any() and np.allclose(loads[:, 0], sums[:, 0], rtol=2e-3) and shears_agree.all())


def _loads(table: Table, rows: Sequence[Row], axes: str, sense: str) -> Any:
    """A row of the six components for each."""
    values = {key: np.array(table.numbers(rows, key), dtype=float) for key in FORCES + MOMENTS}
    vertical = "fy" if axes == "Y up" else "fz"
    for key, column in values.items():
        for index in np.flatnonzero(np.isnan(column)).tolist() if key in table else ():
            if table.text(rows[index], key).upper() == "#N/A":
                raise table.fault(rows[index], key, "is a formula that found no value")
            if key == vertical:
                table.needed(rows[index], key)
            table.interview.warn("Some shears or moments are blank. They are taken as no load.")
    sign = -1 if sense == "reactions" else 1
    force, moment = (upright([sign * np.nan_to_num(values[key]) for key in keys], axes) for keys in (FORCES, MOMENTS))
    compression = values[vertical] if sense == SENSES[2] else -force[2]
    return np.column_stack([compression, force[0], force[1], *moment])


def _take_geometry(table: Table, block: Sequence[tuple[Row, Key]], supports: Supports, axes: str) -> None:
    """The positions and sizes that are written beside the reactions, usually on every row of a support."""
    rows = [row for row, _ in block]
    if "x" in table:
        written = zip(*(table.texts(rows, axis) for axis in "xyz"), strict=True)
        distinct = {(key.support, place): row for (row, key), place in zip(block, written, strict=True) if place[0]}
        for (name, _), row in distinct.items():
            place = place_of(table, row, axes)
            if place and abs(complex(*supports.places.setdefault(name, place)) - complex(*place)) > 1e-3:
                raise UnreadableError(f"{table.place(row)}: {name} is given a second, different position.")
    if "size_x" in table:
        for (_, key), across, along in zip(block, *(table.numbers(rows, f"size_{a}") for a in "xy"), strict=True):
            if across and along:
                supports.sizes[key.support] = across, along


def _warn(supports: Supports, totals: dict[str, float], roles: dict[str, str | None], interview: Interview) -> None:
    if lifted := [case for case, total in totals.items() if total < 0 and roles[case] == "dead"]:
        interview.warn(f"The dead load in {listed(lifted)} adds up to uplift. Check the axis and the signs.")
    elif max(totals.values()) < 0:
        interview.warn("Every case adds up to uplift. Check the axis and the signs.")
    if any(case.envelope for case in supports.cases.values()):
        interview.warn("Max and Min rows stay separate cases. Their components do not act together in the structure.")
    if lost := [name for name in supports.loads if name not in supports.places]:
        interview.warn(f"The file gives no position for {counted(len(lost), 'column')}: {listed(lost)}.")
    if gaps := [name for name, loads in supports.loads.items() if len(loads) < len(supports.cases)]:
        interview.warn(f"Some cases have no row for {counted(len(gaps), 'column')}: {listed(gaps)}.")
