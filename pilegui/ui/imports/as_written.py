"""The start of a table as it stands in the file, shown while a question stops it from being read."""

from collections.abc import Sequence

from PySide6.QtWidgets import QComboBox, QVBoxLayout, QWidget

from pilegui.calc.study import Grid
from pilegui.files.importers.rows import Sheet, column_letter
from pilegui.ui.figures import FigureView
from pilegui.ui.widgets import named
from pilegui.units.kinds import System

_SHOWN_ROWS = 200


class AsWritten(QWidget):
    """Rows and columns carry the numbers and letters by which the questions name them."""

    def __init__(self, system: System) -> None:
        super().__init__()
        self._system, self._sheets = system, list[Sheet]()
        self.sheet, self._view = named(QComboBox(), "Sheet on show"), FigureView()
        layout = QVBoxLayout(self)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.addWidget(self.sheet)
        layout.addWidget(self._view, 1)
        self.sheet.activated.connect(self._show_sheet)

    def show_sheets(self, sheets: Sequence[Sheet], first: str) -> None:
        """`first` names the sheet to show. If none has that name, the one on show stays."""
        self._sheets, shown = list(sheets), self.sheet.currentText()
        self.sheet.clear()
        self.sheet.addItems([sheet.name for sheet in sheets])
        self.sheet.setCurrentText(shown)
        self.sheet.setCurrentText(first)
        self.sheet.setVisible(len(sheets) > 1)
        self.setVisible(bool(sheets))
        if sheets:
            self._show_sheet()

    def grid(self) -> Grid:
        rows = self._sheets[self.sheet.currentIndex()].rows[:_SHOWN_ROWS]
        columns = range(max((len(row.values) for row in rows), default=0))
        head = [(letter, None) for letter in ("", *map(column_letter, columns))]
        return Grid("File", head, [[str(row.line), *map(row.cell, columns)] for row in rows])

    def _show_sheet(self) -> None:
        self._view.show_figure(self.grid(), self._system)
