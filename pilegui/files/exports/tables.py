"""Schedules for a spreadsheet. Numbers stay numbers, and text never becomes a formula."""

import csv
import io
from collections.abc import Iterable, Sequence

from pilegui.calc.study import Grid
from pilegui.files.exports.progress import KeepGoing, always
from pilegui.files.exports.text import workbook_text
from pilegui.units.kinds import System


def as_csv(grid: Grid, system: System) -> bytes:
    """With a byte-order mark, by which Excel knows UTF-8."""
    text = io.StringIO()
    rows = (
        [f"'{cell}" if isinstance(cell, str) and cell.lstrip()[:1] in tuple("=+-@") else cell for cell in row]
        for row in _cells(grid, system)
    )
    csv.writer(text).writerows(rows)
    return text.getvalue().encode("utf-8-sig")


def as_workbook(grids: Iterable[Grid], system: System, keep_going: KeepGoing = always) -> bytes:
    from openpyxl import Workbook
    from openpyxl.styles import Font
    from openpyxl.utils import get_column_letter

    book, content = Workbook(), io.BytesIO()
    book.remove(book.worksheets[0])
    for grid in grids:
        sheet, rows = book.create_sheet(grid.title), _cells(grid, system)
        for row, values in enumerate(rows, 1):
            if not keep_going(0.0):
                return b""
            for column, value in enumerate(values, 1):
                cell = sheet.cell(row, column, workbook_text(value) if isinstance(value, str) else value)
                if isinstance(value, str):
                    cell.data_type = "s"
                if row == 1:
                    cell.font = Font(bold=True)
        for column, values in enumerate(zip(*rows, strict=True), 1):
            sheet.column_dimensions[get_column_letter(column)].width = (
                min(max(len(str(value)) for value in values), 50) + 2
            )
        sheet.freeze_panes = "A2"
    book.save(content)
    return content.getvalue()


def _cells(grid: Grid, system: System) -> list[Sequence[str | float | None]]:
    kinds = [kind for _, kind in grid.head]
    head = [f"{title} ({kind.unit(system)})" if kind and kind.unit(system) else title for title, kind in grid.head]
    return [head] + [
        [
            value if value is None or isinstance(value, str | int) or not kind else round(value / kind.scale(system), 6)
            for value, kind in zip(row, kinds, strict=True)
        ]
        for row in grid.rows
    ]
