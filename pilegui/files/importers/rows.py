"""The rows and sheets that every table is read from."""

import re
import unicodedata
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

MOST_ROWS = 500_000
MOST_COLUMNS = 200
NO_RESULT = "#FORMULA!"
"""Stands in a cell whose formula has no stored result."""
TABLE_END = re.compile(r"table ?:|summation of|end table", re.IGNORECASE)

_FULL_WIDTH = {code: code - 0xFEE0 for code in range(0xFF01, 0xFF5F)}
_INVISIBLE = re.compile("[\ufeff\u200b-\u200f\u2060\x00-\x08\x0e-\x1f\x7f]")
_BARE_NUMBER = re.compile(r"[-+−]?\d[\d.,]*")
_MOST_REMEMBERED = 50_000

Value = str | float


class Exact(str):
    """A number from a workbook, whose point is certainly a decimal point."""


def as_text(value: Value) -> str:
    return value if isinstance(value, str) else Exact(repr(value).removesuffix(".0"))


class Row(NamedTuple):
    line: int
    values: Sequence[Value]
    """A workbook's numbers stay floats, which take a quarter of the memory of their text."""

    @property
    def cells(self) -> list[str]:
        return [as_text(value) for value in self.values]

    def cell(self, column: int | None) -> str:
        return as_text(self.values[column]) if column is not None and column < len(self.values) else ""

    @property
    def first(self) -> str:
        """The first cell that is not blank."""
        for value in self.values:
            if value != "":
                return as_text(value)
        return ""

    @property
    def is_wordy(self) -> bool:
        """Whether it has no number, and so may be a title, a row of headings or a note."""
        for value in self.values:  # noqa: SIM110  (a generator takes three times as long, on every row)
            if not isinstance(value, str) or _BARE_NUMBER.fullmatch(value):
                return False
        return True


NO_ROW = Row(0, ())


@dataclass(frozen=True, eq=False)
class Sheet:
    name: str
    rows: list[Row]
    """Without the blank ones."""
    separator: str = ""
    hidden: bool = False
    turned: bool = False
    """Whether its rows are the columns of the file."""

    @cached_property
    def landmarks(self) -> list[int]:
        """The indices of the rows at which a table may start or end."""
        return [index for index, row in enumerate(self.rows) if row.is_wordy or TABLE_END.match(row.first)]


def tidy(cell: str) -> str:
    cell = cell if cell.isascii() else unicodedata.normalize("NFC", cell).translate(_FULL_WIDTH)
    text = " ".join(_INVISIBLE.sub("", cell).split())
    return text[2:-1] if text.startswith('="') and text.endswith('"') else text


class TidiedCells(dict[str, str]):
    """Gives each cell tidied. Names repeat down a table, so they are tidied and stored only once."""

    def __missing__(self, cell: str) -> str:
        plain = cell.isascii() and cell.isprintable() and " " not in cell and '"' not in cell
        text = cell if plain else tidy(cell)
        if len(self) < _MOST_REMEMBERED:
            self[cell] = text
        return text


def column_letter(column: int) -> str:
    return (column_letter(column // 26 - 1) if column > 25 else "") + chr(ord("A") + column % 26)
