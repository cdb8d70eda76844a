"""The status bar: the pointer's place, the snap, and the whole project's verdict."""

from collections.abc import Sequence

from PySide6.QtWidgets import QComboBox, QStatusBar

from pilegui.ui import preferences
from pilegui.ui.canvas.canvas import Canvas
from pilegui.ui.document import Document
from pilegui.ui.results.panel import show_status
from pilegui.ui.theme import theme
from pilegui.ui.widgets import label, named
from pilegui.units import kinds
from pilegui.units.parse import parse_quantity
from pilegui.units.show import dimension

_SNAPS = {"SI": ("0 mm", "10 mm", "50 mm", "100 mm", "250 mm"), "US": ("0 in", "1 in", "3 in", "6 in", "12 in")}
_MESSAGE_TIME = 10_000


class StatusBar(QStatusBar):
    def __init__(self, document: Document, plans: Sequence[Canvas]) -> None:
        super().__init__()
        self._document, self._plans, self._system = document, plans, ""
        self._place, self.verdict = label(role="hint"), label(role="title")
        self._place.setFixedWidth(150)
        self.verdict.setMinimumWidth(200)
        self.verdict.setToolTip("F8 goes to the next cap that does not pass.")
        self._snap = named(QComboBox(), "Snap")
        self._snap.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToContents)
        self._snap.activated.connect(self._set_snap)
        for widget in (self._place, self._snap, self.verdict):
            self.addPermanentWidget(widget)
        for plan in plans:
            plan.pointed.connect(self._show_place)
        document.said.connect(lambda text: self.showMessage(text, _MESSAGE_TIME))
        # A message tells of the project as it was when the message came.
        document.history.indexChanged.connect(self.clearMessage)
        document.replaced.connect(self.clearMessage)
        document.changed.connect(self._refresh)
        theme().changed.connect(self._refresh)
        self._refresh()

    def _refresh(self) -> None:
        results, system = self._document.results, self._document.project.units
        text = f"Checking: {results.waiting} caps to go" if results.waiting else results.tally
        show_status(self.verdict, results.status, "Stopped by an error" if self._document.failure else text)
        if system != self._system:
            self._system = system
            self._place.clear()
            self._snap.clear()
            self._snap.addItems(["No snap", *(f"Snap {step}" for step in _SNAPS[system][1:])])
            self._set_snap(int(preferences.one_of("snap", [str(row) for row in range(self._snap.count())], "2")))

    def _set_snap(self, index: int) -> None:
        self._snap.setCurrentIndex(index)
        for plan in self._plans:
            plan.snap = parse_quantity(_SNAPS[self._system][index], kinds.SIZE)
        preferences.remember("snap", index)

    def _show_place(self, x: float, y: float) -> None:
        system = self._document.project.units
        self._place.setText(f"x {dimension(x, system)}   y {dimension(y, system)}")
