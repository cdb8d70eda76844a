"""The charts, diagrams and tables of what is selected, one at a time."""

from typing import NamedTuple

from PySide6.QtCore import Qt
from PySide6.QtGui import QResizeEvent, QShowEvent
from PySide6.QtWidgets import QListWidget, QVBoxLayout, QWidget

from pilegui.calc.study import Figure
from pilegui.drawing.borehole import Borehole
from pilegui.drawing.figure import Room, draw
from pilegui.drawing.shapes import Shape
from pilegui.model.soil import SoilProfile
from pilegui.ui.document import Document
from pilegui.ui.figures import FigureView
from pilegui.ui.inspector.selection import selected
from pilegui.ui.widgets import named


class _Log(NamedTuple):
    title: str
    profile: SoilProfile


@draw.register
def _log(figure: _Log, room: Room) -> list[Shape]:
    return Borehole(figure.profile, room.system, (room.width, room.height), room.text, room.measure).shapes(None)


class FigureBrowser(QWidget):
    def __init__(self, document: Document) -> None:
        super().__init__()
        self._document, self._wanted = document, ""
        self._shown: tuple[object, ...] = ()
        self._figures: dict[str, Figure] = {}
        self.titles, self.figure = named(QListWidget(), "Figure"), FigureView()
        self.titles.setObjectName("chips")
        self.titles.setFlow(QListWidget.Flow.LeftToRight)
        self.titles.setWrapping(True)
        self.titles.setSpacing(2)
        self.titles.setResizeMode(QListWidget.ResizeMode.Adjust)
        self.titles.setVerticalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.titles.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.titles.currentTextChanged.connect(self.choose)
        layout = QVBoxLayout(self)
        layout.setContentsMargins(0, 2, 0, 0)
        layout.setSpacing(2)
        layout.addWidget(self.titles)
        layout.addWidget(self.figure, 1)
        document.changed.connect(self._refresh)

    def choose(self, title: str) -> None:
        """The choice is kept for the next beam or pile that has such a figure."""
        self._wanted = title
        self._show()

    def showEvent(self, event: QShowEvent) -> None:
        self._refresh()

    def resizeEvent(self, event: QResizeEvent) -> None:
        self._fit_titles()

    def _refresh(self) -> None:
        document, selection = self._document, selected(self._document)
        if not self.isVisible() or (shown := (document.results, selection)) == self._shown:
            return
        self._shown = shown
        figures = [figure for study in document.studies for figure in study.figures(document.results.context)]
        if selection and selection.key == "soil_profiles":
            profile = selection.record(document.project)
            figures.insert(0, _Log(f"Log of {profile.name}", profile))
        before, self._figures = self._figures, {figure.title: figure for figure in figures}
        if list(before) != list(self._figures):
            self.titles.blockSignals(True)
            self.titles.clear()
            self.titles.addItems(list(self._figures))
            self.titles.blockSignals(False)
        self._fit_titles()
        self._show()

    def _show(self) -> None:
        titles = list(self._figures)
        row = titles.index(self._wanted) if self._wanted in titles else 0
        self.titles.blockSignals(True)
        self.titles.setCurrentRow(row)
        self.titles.blockSignals(False)
        self.figure.show_figure(self._figures[titles[row]] if titles else None, self._document.project.units)

    def _fit_titles(self) -> None:
        """The titles wrap, so that none is out of sight."""
        self.titles.doItemsLayout()
        last = self.titles.item(self.titles.count() - 1)
        self.titles.setFixedHeight(self.titles.visualItemRect(last).bottom() + 4 if last else 0)
