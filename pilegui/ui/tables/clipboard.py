"""Cells as text for a spreadsheet."""

import csv
import io
from collections.abc import Sequence

from PySide6.QtCore import Qt

from pilegui.ui.tables.arranged import Index


def as_clipboard_text(indexes: Sequence[Index], role: Qt.ItemDataRole) -> str:
    cells = {(index.row(), index.column()): index.data(role) for index in indexes}
    rows, columns = (sorted({cell[axis] for cell in cells}) for axis in (0, 1))
    text = io.StringIO()
    csv.writer(text, "excel-tab").writerows(
        [_inert(cells.get((row, column), "")) for column in columns] for row in rows
    )
    return text.getvalue()


def _inert(text: str) -> str:
    """A leading space keeps a spreadsheet from running a name as a formula. Pasting here trims it again."""
    return (
        f" {text}"
        if text[:1] in ("=", "@", "+") or (text[:1] == "-" and not text[1:].replace(".", "").isdigit())
        else text
    )
