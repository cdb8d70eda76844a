"""The widths of a table's columns."""

from collections.abc import Sequence

from PySide6.QtCore import Qt
from PySide6.QtGui import QGuiApplication
from PySide6.QtWidgets import QTableView

from pilegui.ui.tables.fields import Field

_MOST_LETTERS = 28
_ROWS_MEASURED = 30
_PADDING = 8
_MOST_STRETCH = 1.6


class Widths:
    """Columns share the table's width, but none is narrower than its contents: a number cut short reads as another."""

    def __init__(self, view: QTableView) -> None:
        self._view = view
        self._needed: dict[int, int] = {}
        self._dragged: set[int] = set()
        self._is_sharing = False
        view.horizontalHeader().sectionResized.connect(self._note_a_drag)

    def forget(self) -> None:
        self._needed, self._dragged = {}, set()

    def measure(self, fields: Sequence[Field]) -> None:
        """Reads the rows in view. Qt's own measure asks the model for every role of a cell, and is far slower."""
        view, model, metrics = self._view, self._view.model(), self._view.fontMetrics()
        most, top = _MOST_LETTERS * metrics.horizontalAdvance("0"), max(view.rowAt(0), 0)
        rows = range(top, min(top + _ROWS_MEASURED, model.rowCount()))
        for column in (column for column in range(len(fields)) if not view.isColumnHidden(column)):
            texts = {model.data(model.index(row, column)) or "" for row in rows}
            widest = max(map(metrics.horizontalAdvance, texts), default=0) + _PADDING
            wanted = max(min(widest, most), view.horizontalHeader().sectionSizeHint(column))
            self._needed[column] = max(self._needed.get(column, 0), wanted)
        self.share(fields)

    def share(self, fields: Sequence[Field]) -> None:
        view, letter = self._view, self._view.fontMetrics().horizontalAdvance("0")
        shown = [column for column in self._needed if column < len(fields) and not view.isColumnHidden(column)]
        least = {c: max(self._needed[c], view.columnWidth(c) * (c in self._dragged)) for c in shown}
        usual = {c: (fields[c].width or (8 if fields[c].kind else 12)) * letter + 4 for c in shown}
        slack = {c: 0 if c in self._dragged else max(_MOST_STRETCH * usual[c] - least[c], 0) for c in shown}
        spare = max(view.viewport().width() - sum(least.values()), 0)
        given = min(spare / (sum(slack.values()) or 1), 1)
        self._is_sharing, owed = True, 0.0
        for column in shown:
            owed += given * slack[column]
            view.setColumnWidth(column, least[column] + round(owed))
            owed -= round(owed)
        self._is_sharing = False

    def _note_a_drag(self, column: int) -> None:
        header = self._view.horizontalHeader()
        if not self._is_sharing and header.underMouse() and QGuiApplication.mouseButtons() & Qt.MouseButton.LeftButton:
            self._dragged.add(column)
