"""Which support and which case each row of reactions belongs to."""

import re
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from pilegui.files.importers import groups
from pilegui.files.importers.case_roles import Case
from pilegui.files.importers.interview import Interview, UnreadableError, listed
from pilegui.files.importers.table import TOTALS, Table

_EXTREME = re.compile(r"(.*?)[ (]+(max|min)\)?", re.IGNORECASE)
_NOT_A_LOAD = re.compile("linmod|modal|linbuck|buckl")
_OF_CASES, _OF_SUPPORTS = "different load cases", "different supports"


class Key(NamedTuple):
    """What a row is the reaction of."""

    support: str
    case: Case


def record_keys(tables: Sequence[Table], interview: Interview) -> list[Key | None]:
    """For each record, or None where it is no load. Where keys repeat, something else in the table may tell why."""
    keys = [key for table in tables for key in _written_keys(table)]
    if not (apart := groups.telling_apart(tables, [key and (key.support, key.case.name.lower()) for key in keys])):
        return keys
    apart.use(tables)
    extremes = {name.lower() for name in apart.names} <= {"max", "min"}
    are_cases = "case" not in tables[0] and any(Case(name, name, None, False).likely_role for name in apart.names)
    options = [_OF_CASES, _OF_SUPPORTS, *(f"only {name}" for name in apart.names[:20])]
    cause = f"Supports have several rows for one case. {apart.origin} tells them apart: {listed(apart.names, 4)}."
    answer = interview.ask(
        "repeats", "Repeated rows are of", options, _OF_CASES if extremes or are_cases else None, cause
    )
    found = list[Key | None]()
    for key, label in zip(keys, apart.labels, strict=True):
        if key and answer == _OF_SUPPORTS:
            key = key._replace(support=f"{label} {key.support}")
        elif key and answer == _OF_CASES and extremes:
            key = key._replace(case=_case(key.case.name, "", label, "")._replace(combined=key.case.combined))
        elif key and answer == _OF_CASES and "case" in tables[0]:
            key = key._replace(case=key.case._replace(name=f"{key.case.name} {label}"))
        elif key and answer == _OF_CASES:
            key = key._replace(case=_case(label, "", "", ""))
        elif key and answer != f"only {label}":
            interview.skipped[f"not marked “{answer.removeprefix('only ')}”"] += 1
            key = None
        found.append(key)
    return found


def _written_keys(table: Table) -> Iterator[Key | None]:
    rows, skipped, has_case = table.records, table.interview.skipped, "case" in table
    by_case, name, label = table.columns.get("case", 999) < table.columns["name"], "", ""
    cases: dict[tuple[str, ...], Case | None] = {}
    texts = (table.texts(rows, key) for key in ("name", "case", "type", "step", "number"))
    for row, written, stated, kind, step, number in zip(rows, *texts, strict=True):
        label = stated or (label if by_case or step else "")
        if not written and TOTALS.match(label):
            skipped["totals"] += 1
            yield None
            continue
        if not has_case and "/" in written:
            written, _, label = (part.strip() for part in written.partition("/"))
        name, parts = written or name, (label or "Imported", kind, step, number)
        if parts not in cases:
            cases[parts] = None if _NOT_A_LOAD.match(kind.lower()) or step.lower() == "mode" else _case(*parts)
        if (case := cases[parts]) is None:
            skipped["mode shapes, which are not loads"] += 1
        elif not name or (has_case and not label):
            raise UnreadableError(f"{table.place(row)}: it names no {'load case' if name else 'support'}.")
        yield case and Key(name, case)


def _case(label: str, kind: str, step: str, number: str) -> Case:
    if not step and (extreme := _EXTREME.fullmatch(label)):
        label, step = extreme[1], extreme[2]
    extreme_step = step.lower() in ("max", "min")
    variant = step.capitalize() if extreme_step else f"step {number.removesuffix('.0')}" if number else step
    combined = kind.lower().startswith("comb") if kind else None
    return Case(f"{label} {variant}".strip(), label, combined, extreme_step or label[:3].lower() in ("max", "min"))
