"""A table of results, which is read and not edited."""

from functools import partial
from typing import Any

from PySide6.QtCore import QModelIndex, Qt
from PySide6.QtGui import QGuiApplication, QKeySequence

from pilegui.calc.formula.check import Status
from pilegui.calc.study import Grid
from pilegui.calc.words import SHOWN, SIGN, WORD
from pilegui.drawing.figure import grid_cell, grid_head
from pilegui.ui.tables.arranged import ArrangedModel, ArrangedView, Index
from pilegui.ui.tables.arranging import Arrangement, Column, arranged
from pilegui.ui.tables.clipboard import as_clipboard_text
from pilegui.ui.theme import theme
from pilegui.ui.widgets import Action
from pilegui.units.kinds import System

_ROOT = QModelIndex()
_DISPLAY = Qt.ItemDataRole.DisplayRole
_INKS = {
    text: status.value
    for status in Status
    for word in (WORD[status], SHOWN[status])
    for text in (word, f"{SIGN[status]} {word}")
}


class GridModel(ArrangedModel):
    def __init__(self) -> None:
        super().__init__()
        self.grid = Grid("", (), ())
        self._system: System = "SI"

    @property
    def number_titles(self) -> list[str]:
        return [title for title, kind in self.grid.head if kind]

    def show(self, grid: Grid, system: System) -> None:
        """Another table starts in its own order, with every row shown."""
        self.beginResetModel()
        if list(grid.head) != list(self.grid.head):
            self.arrangement = Arrangement()
        self.grid, self._system, self.records = grid, system, len(grid.rows)
        columns = [Column(title, kind, partial(self._values, index)) for index, (title, kind) in enumerate(grid.head)]
        self.order, self.complaint = arranged(self.arrangement, columns, self.records, system)
        self.endResetModel()

    def rearrange(self) -> None:
        self.show(self.grid, self._system)

    def rowCount(self, parent: Index = _ROOT) -> int:
        return len(self.order)

    def columnCount(self, parent: Index = _ROOT) -> int:
        return len(self.grid.head)

    def headerData(self, section: int, orientation: Qt.Orientation, role: int = _DISPLAY) -> Any:
        shown = role == _DISPLAY and orientation == Qt.Orientation.Horizontal and section < len(self.grid.head)
        return self.with_sort_mark(grid_head(self.grid, self._system)[section], section) if shown else None

    def data(self, index: Index, role: int = _DISPLAY) -> Any:
        if role == _DISPLAY:
            return _in_the_windows_words(grid_cell(self.grid, self.order[index.row()], index.column(), self._system))
        if role == Qt.ItemDataRole.ForegroundRole:
            ink = _INKS.get(str(self.grid.rows[self.order[index.row()]][index.column()]).partition(":")[0])
            return theme().colour(ink) if ink else None
        if role == Qt.ItemDataRole.TextAlignmentRole and self.grid.head[index.column()][1]:
            return Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter
        return None

    def _values(self, column: int) -> list[Any]:
        return [_in_the_windows_words(row[column]) for row in self.grid.rows]


def _in_the_windows_words(value: Any) -> Any:
    unfinished = Status.NOT_COMPUTED
    is_verdict = isinstance(value, str) and value.partition(":")[0] in _INKS
    return value.replace(WORD[unfinished], SHOWN[unfinished], 1) if is_verdict else value


class GridView(ArrangedView):
    def __init__(self, name: str) -> None:
        rows = GridModel()
        super().__init__(name, rows)
        self.rows = rows
        self.verticalHeader().hide()
        copy = Action(self, "Copy", self._copy, QKeySequence.StandardKey.Copy)
        copy.setShortcutContext(Qt.ShortcutContext.WidgetShortcut)
        self.addAction(copy)
        self.setContextMenuPolicy(Qt.ContextMenuPolicy.ActionsContextMenu)
        rows.arranged.connect(self.fit_columns)

    def show_grid(self, grid: Grid, system: System) -> None:
        self.rows.show(grid, system)
        self.fit_columns()

    def fit_columns(self) -> None:
        self.resizeColumnsToContents()

    def _copy(self) -> None:
        QGuiApplication.clipboard().setText(as_clipboard_text(self.selectedIndexes(), _DISPLAY))
