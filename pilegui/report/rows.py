"""Turns a working that is repeated for each layer or slice into a table, with one row worked."""

from collections.abc import Iterator, Sequence
from itertools import groupby
from typing import NamedTuple

import numpy as np

from pilegui.calc.formula.expression import Symbol
from pilegui.calc.formula.formula import BY_GEOMETRY, BY_STATICS
from pilegui.calc.formula.trace import Entry, Given, ItemTable, Remark, Step


class _Section(NamedTuple):
    """A heading and the entries under it."""

    heading: Remark | None
    entries: list[Entry]

    @property
    def table(self) -> str:
        return self.heading.row.table if self.heading and self.heading.row else ""

    @property
    def label(self) -> str:
        return self.heading.row.label if self.heading and self.heading.row else ""

    @property
    def values(self) -> dict[Symbol, float]:
        """The last value of each symbol."""
        return {
            entry.symbol if isinstance(entry, Given) else entry.formula.result: float(entry.value)
            for entry in self.entries
            if isinstance(entry, Given | Step) and not np.ndim(entry.value)
        }

    @property
    def steps(self) -> list[Step]:
        return [entry for entry in self.entries if isinstance(entry, Step)]

    @property
    def rules(self) -> set[object]:
        """What a checker must see worked once: the table's statics, and each formula that has a source."""
        formulas = [step.formula for step in self.steps]
        cited = {each for each in formulas if each.clause not in (BY_STATICS, BY_GEOMETRY)}
        return {self.table, *cited} if formulas else set()

    def whole(self) -> list[Entry]:
        return [self.heading, *self.entries] if self.heading else self.entries


def in_tables(entries: Sequence[Entry]) -> list[Entry]:
    """One row is worked for each set of rules that a table uses, such as those for sand and for clay."""
    sections = [_Section(None, [])]
    for entry in entries:
        if isinstance(entry, Remark) and entry.heading:
            sections.append(_Section(entry, []))
        else:
            sections[-1].entries.append(entry)
    found, shown = list[Entry](), set[object]()
    for title, run in groupby(sections, lambda section: section.table):
        rows = list(run)
        if not title or len(rows) == 1:
            found += [entry for section in rows for entry in section.whole()]
            continue
        worked = []
        for row in sorted(rows, key=lambda row: (-len(row.rules), -_last_result(row), -len(row.entries))):
            if not row.rules <= shown:
                shown |= row.rules
                worked.append(row)
        chosen = [row for row in rows if any(row is each for each in worked)]
        found += [Remark(title, True), _table(rows), *_remarks(rows, chosen)]
        found += [entry for row in chosen for entry in row.whole()]
    return found


def _last_result(row: _Section) -> float:
    return float(np.sum(row.steps[-1].value)) if row.steps else 0.0


def _table(rows: list[_Section]) -> ItemTable:
    """The columns are what the rows' formulas read and give, in the order in which they are worked."""
    values = [row.values for row in rows]
    used = {symbol for row in rows for step in row.steps for symbol in (*step.inputs, step.formula.result)}
    order: list[Symbol] = []
    for each in sorted(values, key=len, reverse=True):
        symbols = list(each)
        for index, symbol in reversed(list(enumerate(symbols))):
            if symbol not in order:
                order.insert(order.index(symbols[index + 1]) if index + 1 < len(symbols) else len(order), symbol)
    columns = {
        symbol: np.array([each.get(symbol, np.nan) for each in values])
        for symbol in order
        if symbol in used or not used
    }
    return ItemTable("", [row.label for row in rows], columns, 1.0)


def _remarks(rows: list[_Section], worked: list[_Section]) -> Iterator[Remark]:
    """What the rows that are not worked say of their values, unless a worked row says it too."""

    def said(row: _Section) -> list[str]:
        return [
            entry.text if isinstance(entry, Remark) else f"{entry.symbol.name.replace('_', '')}: {entry.remark}."
            for entry in row.entries
            if isinstance(entry, Remark) or (isinstance(entry, Given) and entry.remark)
        ]

    names: dict[str, dict[str, None]] = {}
    for row in rows:
        for text in said(row):
            names.setdefault(text, {})[row.label.partition(":")[0]] = None
    shown = {text for row in worked for text in said(row)}
    notes = []
    for text, labels in names.items():
        if text not in shown:
            noun = next(iter(labels)).split()[0] + " "
            first, *others = labels
            notes.append(f"{', '.join((first, *(each.removeprefix(noun) for each in others)))} – {text}")
    if notes:
        yield Remark(" ".join(notes), False)
