"""The status bar: the pointer's place, the snap, and the whole job's verdict, which leads to what needs attention."""

from collections.abc import Callable

from PySide6.QtWidgets import QComboBox, QStatusBar

from pilegui.calc.analysis.concerns import summary
from pilegui.calc.formula.check import Status
from pilegui.calc.words import SHOWN, counted
from pilegui.ui import preferences
from pilegui.ui.attention.watch import Watch
from pilegui.ui.canvas.canvas import Canvas
from pilegui.ui.document import Document
from pilegui.ui.results.panel import show_status
from pilegui.ui.theme import theme
from pilegui.ui.widgets import label, link, named, stacked
from pilegui.units import kinds
from pilegui.units.parse import parse_quantity
from pilegui.units.show import dimension

_SNAPS = {"SI": ("0 mm", "10 mm", "50 mm", "100 mm", "250 mm"), "US": ("0 in", "1 in", "3 in", "6 in", "12 in")}
_MESSAGE_TIME = 10_000


class StatusBar(QStatusBar):
    def __init__(self, document: Document, watch: Watch, toggle_attention: Callable[[], None]) -> None:
        super().__init__()
        self._document, self._watch, self._plans, self._system = document, watch, list[Canvas](), ""
        self._place, self.verdict = label(role="hint"), label(role="title")
        self._place.setFixedWidth(150)
        self.verdict.setToolTip("F8 goes to the next foundation that does not pass.")
        self._snap = named(QComboBox(), "Snap")
        self._snap.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToContents)
        self._snap.activated.connect(self._set_snap)
        self.attention = link("", "", toggle_attention)
        self.readings = stacked(self._place, self._snap, self.attention, self.verdict, across=True)
        self.addPermanentWidget(self.readings)
        document.said.connect(lambda text: self.showMessage(text, _MESSAGE_TIME))
        # A message tells of the project as it was when the message came.
        document.history.indexChanged.connect(self.clearMessage)
        document.replaced.connect(self.clearMessage)
        document.changed.connect(self._refresh)
        theme().changed.connect(self._refresh)
        watch.changed.connect(self._count)
        self._count()

    def follow(self, plan: Canvas) -> None:
        """The plan takes the snap, and its pointer's place is shown."""
        self._plans.append(plan)
        plan.pointed.connect(self._show_place)
        plan.snap = self._step

    @property
    def _step(self) -> float:
        return parse_quantity(_SNAPS[self._system][self._snap.currentIndex()], kinds.SIZE)

    def _count(self) -> None:
        found = self._watch.found
        if any(each.kind.stops_the_pass for each in found):
            self.attention.setText("Needs attention…")
        else:
            self.attention.setText(summary(found) or counted(len(found), "note"))
        self.attention.setToolTip(f"{(summary(found) or 'The notes on this job').capitalize()} (F9)")
        self.attention.setVisible(bool(found))
        self._refresh()

    def _refresh(self) -> None:
        results, system = self._document.results, self._document.project.units
        show_status(self.verdict, results.status, self._verdict())
        if system != self._system:
            self._system = system
            self._place.clear()
            self._snap.clear()
            self._snap.addItems(["No snap", *(f"Snap {step}" for step in _SNAPS[system][1:])])
            self._set_snap(int(preferences.one_of("snap", [str(row) for row in range(self._snap.count())], "2")))

    def _verdict(self) -> str:
        results = self._document.results
        if self._document.failure:
            return "Stopped by an error"
        if results.waiting:
            return f"Checking: {results.waiting} to go"
        if results.status is not Status.NOT_COMPUTED:
            return results.tally
        causes = summary([each for each in self._watch.found if each.kind.stops_the_pass])
        return f"{SHOWN[results.status]}: {causes}" if causes else SHOWN[results.status]

    def _set_snap(self, index: int) -> None:
        self._snap.setCurrentIndex(index)
        for plan in self._plans:
            plan.snap = self._step
        preferences.remember("snap", index)

    def _show_place(self, x: float, y: float) -> None:
        system = self._document.project.units
        self._place.setText(f"x {dimension(x, system)}   y {dimension(y, system)}")
