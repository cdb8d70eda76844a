"""The schedules on screen."""

from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QComboBox, QVBoxLayout, QWidget

from pilegui.calc.analysis.schedules import SCHEDULES
from pilegui.ui.document import Document
from pilegui.ui.tables.filtering import with_filter
from pilegui.ui.tables.grid import GridView
from pilegui.ui.widgets import named


class Schedules(QWidget):
    def __init__(self, document: Document) -> None:
        super().__init__()
        self._document, self._shown = document, tuple[object, ...]()
        self.choice, self.table = named(QComboBox(), "Schedule"), GridView("Schedule rows")
        self.choice.addItems([name.capitalize() for name in SCHEDULES])
        layout = QVBoxLayout(self)
        layout.setContentsMargins(0, 4, 0, 0)
        layout.addWidget(with_filter(self.table, self.choice))
        self.choice.currentIndexChanged.connect(self._refresh)
        document.changed.connect(self._refresh)

    def showEvent(self, event: QShowEvent) -> None:
        self._refresh()

    def _refresh(self) -> None:
        results, name = self._document.results, self.choice.currentText().lower()
        if self.isVisible() and (results, name) != self._shown:
            self._shown = results, name
            self.table.show_grid(SCHEDULES[name](results), results.project.units)
