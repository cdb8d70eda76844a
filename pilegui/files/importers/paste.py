"""The clipboard as a block of cells for one of the window's tables."""

import re
from collections.abc import Sequence

from pilegui.files.importers import cells
from pilegui.files.importers.source import split
from pilegui.units.kinds import RATIO, Kind

Heading = tuple[str, Kind | None]


def pasted_block(text: str, headings: Sequence[Heading]) -> list[list[str]]:
    """`headings` are those of the columns pasted into. A row that repeats them is dropped, and lends its units."""
    text = re.sub(r"\r\n?", "\n", text).lstrip("\ufeff").rstrip("\n")
    lines = text.splitlines()
    separator = ";" if "\t" not in text and len(lines) > 1 and all(";" in line for line in lines) else "\t"
    block = [row for _, row in split(text, separator, quotes_after_spaces=False)]
    units = [""] * len(headings)
    if len(block) > 1 and _repeats(block[0], headings):
        units = [cells.split_heading(cell.strip())[1] for cell in block.pop(0)]
    numeric = [
        (row, column, kind)
        for row in block
        for column, (_, kind) in enumerate(headings[: len(row)])
        if kind and cells.is_number(row[column].strip())
    ]
    mark = cells.decimal_mark(row[column].strip() for row, column, _ in numeric)
    for row, column, kind in numeric:
        digits, power, unit = cells.split_value(row[column].strip()) or ("", "", "")
        stated = "" if unit or kind is RATIO else "".join(units[column : column + 1])
        if mark and cells.own_decimal_mark(digits + power) is None and ("," in digits or separator == ";"):
            row[column] = f"{cells.plain_digits(digits, mark)} {unit}".strip()
        row[column] += f" {stated}" * bool(stated)
    return block


def _repeats(row: Sequence[str], headings: Sequence[Heading]) -> bool:
    """Every column of numbers has its own title, in the table's order."""
    pairs = [(cell, title) for cell, (title, kind) in zip(row, headings, strict=False) if kind]
    return bool(pairs) and all(cells.split_heading(cell.strip())[0] == cells.simplified(title) for cell, title in pairs)
