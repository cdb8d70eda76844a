"""Which rows a table shows, and in what order. Neither changes the project."""

import math
import operator
import re
from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import dataclass
from functools import cache
from typing import Any, NamedTuple

from pilegui.units.kinds import Kind, System
from pilegui.units.parse import parse_number, parse_quantity

Test = Callable[[Any], bool]

_SIGNS = "<=|>=|!=|<|>|="
_ORDERINGS = {"<": operator.lt, ">": operator.gt, "<=": operator.le, ">=": operator.ge}
_AS_SHOWN = 1e-5
"""Two numbers are equal if they agree to the figures that a cell shows."""


class Column(NamedTuple):
    title: str
    kind: Kind | None
    values: Callable[[], Sequence[Any]]
    """Gives a number, a text or None for each record."""


@dataclass(frozen=True)
class Arrangement:
    sorted_by: int | None = None
    descending: bool = False
    filter: str = ""

    def __bool__(self) -> bool:
        return self.sorted_by is not None or bool(self.filter)


def arranged(how: Arrangement, columns: Sequence[Column], count: int, system: System) -> tuple[list[int], str]:
    """The records to show, in order, and what could not be understood in the filter."""
    columns = [column._replace(values=cache(column.values)) for column in columns]
    rows, complaint = _filtered(how.filter, columns, count, system)
    if how.sorted_by is not None:
        rows = _sorted(rows, columns[how.sorted_by].values(), how.descending)
    return rows, complaint


def _sorted(rows: list[int], values: Sequence[Any], descending: bool) -> list[int]:
    """Numbers come first, then texts with C2 before C10, then blanks. Equal values keep their order."""
    numbers, texts, blanks = list[int](), list[int](), list[int]()
    for row in rows:
        value = values[row]
        (blanks if value is None or value == "" else texts if isinstance(value, str) else numbers).append(row)
    ranks = {text: rank for rank, text in enumerate(sorted({values[row] for row in texts}, key=_natural))}
    numbers.sort(key=values.__getitem__, reverse=descending)
    texts.sort(key=lambda row: ranks[values[row]], reverse=descending)
    return numbers + texts + blanks


def _natural(text: str) -> tuple[list[Any], str]:
    parts = re.split(r"([0-9]+(?:\.[0-9]+)?)", text.casefold())
    return [float(part) if index % 2 else part for index, part in enumerate(parts)], text


def _filtered(text: str, columns: Sequence[Column], count: int, system: System) -> tuple[list[int], str]:
    """The rows that meet every condition, such as N>500, and hold every other word."""
    titles = "|".join(re.escape(title) for title in sorted((each.title for each in columns), key=len, reverse=True))
    condition = re.compile(rf"(?<!\S)({titles})\s*({_SIGNS})\s*(\S*)", re.IGNORECASE)
    rows, complaint = list(range(count)), ""
    for title, sign, wanted in condition.findall(text) if columns else ():
        # K and k are different columns of the layers.
        column = min(columns, key=lambda each: (each.title != title, each.title.casefold() != title.casefold()))
        try:
            test = _comparison(column, sign, wanted, system)
        except ValueError as error:
            complaint = f"“{title}{sign}{wanted}” is left out: {error}."
            continue
        values = column.values()
        rows = [row for row in rows if test(values[row])]
    for word in condition.sub(" ", text).split():
        holding = set[int]().union(*(_holding(word, column, rows, system) for column in columns))
        rows = [row for row in rows if row in holding]
        if not rows and re.search(_SIGNS, word):
            complaint = f"A condition starts with a column's heading, such as {columns[-1].title}>0."
    return rows, complaint


def _comparison(column: Column, sign: str, wanted: str, system: System) -> Test:
    if not wanted:
        raise ValueError("it needs a value")
    if sign in _ORDERINGS:
        limit, holds = _number(wanted, column.kind, system), _ORDERINGS[sign]
        return lambda value: (
            isinstance(value, float | int) and holds(limit if _is_about(value, limit) else value, limit)
        )
    number, word = None, wanted.casefold()
    with suppress(ValueError):
        number = _number(wanted, column.kind, system)

    def is_equal(value: Any) -> bool:
        return value.casefold() == word if isinstance(value, str) else _is_about(value, number)

    return is_equal if sign == "=" else lambda value: not is_equal(value)


def _holding(word: str, column: Column, rows: list[int], system: System) -> set[int]:
    """The rows whose cell contains the word, or equals it as a number."""
    number = None
    with suppress(ValueError):
        number = _number(word, column.kind, system)
    if column.kind and number is None:
        return set()
    values, word = column.values(), word.casefold()
    found = {
        value
        for value in set(values)
        if (word in value.casefold() if isinstance(value, str) else _is_about(value, number))
    }
    return {row for row in rows if values[row] in found} if found else set()


def _number(text: str, kind: Kind | None, system: System) -> float:
    return parse_quantity(text, kind, system) if kind and kind.unit(system) else parse_number(text)


def _is_about(value: float | None, number: float | None) -> bool:
    return value is not None and number is not None and math.isclose(value, number, rel_tol=_AS_SHOWN, abs_tol=1e-9)
