"""The list of what needs attention, in a drawer under the stage."""

from __future__ import annotations

from collections.abc import Hashable
from typing import TYPE_CHECKING

from PySide6.QtCore import Qt, QTimer
from PySide6.QtGui import QHideEvent, QKeyEvent, QShowEvent
from PySide6.QtWidgets import QFrame, QScrollArea, QVBoxLayout, QWidget

from pilegui.calc.analysis.concerns import Concern, summary
from pilegui.calc.words import counted
from pilegui.ui.attention.remedies import remedies
from pilegui.ui.attention.row import Row, headline
from pilegui.ui.links import Link, LinkedText, Part, flat_button
from pilegui.ui.widgets import label, named, stacked

if TYPE_CHECKING:
    from pilegui.ui.window import Window

_ROWS_AT_A_TIME = 30


class Drawer(QWidget):
    def __init__(self, window: Window) -> None:
        super().__init__()
        self._window, self._watch = window, window.watch
        self._rows: dict[Hashable, Row] = {}
        self._most, self._shows_notes = _ROWS_AT_A_TIME, False
        self.title, self.summary, self.footer = label(role="title"), label(role="hint"), LinkedText("footer")
        self.summary.setMinimumWidth(1)
        close = named(flat_button("✕", tip="Close (F9)"), "Close the list")
        close.clicked.connect(self.hide)
        header = stacked(self.title, self.summary, close, across=True, stretch=1)
        header.setContentsMargins(8, 0, 4, 0)
        self._list = QVBoxLayout(page := QFrame())
        self._list.setContentsMargins(0, 0, 0, 0)
        self._list.setSpacing(0)
        self._list.addWidget(self.footer)
        self._list.addStretch(1)
        page.setObjectName("paper")
        self.area = named(QScrollArea(widgetResizable=True), "Needs attention")
        self.area.setFrameShape(QFrame.Shape.NoFrame)
        self.area.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.area.setWidget(page)
        layout = QVBoxLayout(self)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.setSpacing(0)
        layout.addWidget(header)
        layout.addWidget(self.area, 1)
        self._watch.changed.connect(self._refresh)
        window.document.replaced.connect(self._start_afresh)

    @property
    def rows(self) -> list[Row]:
        return list(self._rows.values())

    def show_notes(self) -> None:
        self._shows_notes = True
        self._refresh()

    def focus_first(self) -> None:
        """On the first question, or else the first remedy."""
        controls = [*(row.answer for row in self.rows), *(each for row in self.rows for each in row.buttons), self.area]
        first = next(filter(None, controls))
        first.setFocus()
        self.area.ensureWidgetVisible(first)

    def showEvent(self, event: QShowEvent) -> None:
        self._watch.look_behind(True)
        self._refresh()

    def hideEvent(self, event: QHideEvent) -> None:
        self._watch.look_behind(False)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() == Qt.Key.Key_Escape:
            self.hide()
        else:
            super().keyPressEvent(event)

    def _start_afresh(self) -> None:
        self._most, self._shows_notes = _ROWS_AT_A_TIME, False
        for row in self.rows:
            row.hide()
            row.deleteLater()
        self._rows = {}
        self._refresh()

    def _refresh(self) -> None:
        """A row that has not changed is kept, with whatever is being typed in it."""
        if not self.isVisible():
            return
        found = self._watch.found
        urgent = [each for each in found if each.kind.needs_attention]
        wanted = found if self._shows_notes else urgent
        before, self._rows = self._rows, {}
        for concern in wanted[: self._most]:
            if (key := self._look_of(concern)) not in self._rows:
                self._rows[key] = before.pop(key) if key in before else self._new_row(concern)
                self._list.insertWidget(len(self._rows) - 1, self._rows[key])
        for row in before.values():
            row.hide()
            row.deleteLater()
        waiting = self._window.document.results.waiting
        self.title.setText("Needs attention" if urgent else "Still checking" if waiting else "Nothing needs attention")
        self.summary.setText(summary(found))
        self.footer.say(*self._rest(len(wanted) - self._most, len(found) - len(wanted)))

    def _look_of(self, concern: Concern) -> Hashable:
        offered = tuple(remedy.text for remedy in remedies(self._window, concern))
        return concern._replace(check=None), headline(concern), offered, self._window.document.project.units

    def _new_row(self, concern: Concern) -> Row:
        row = Row(self._window, concern)
        if row.answer:
            row.answer.taken.connect(self._go_on)
        return row

    def _go_on(self) -> None:
        """From an answer to the next question, so that a run of them can be typed."""
        if self.isAncestorOf(self._window.focusWidget()):
            QTimer.singleShot(0, self, self._ask_next)

    def _ask_next(self) -> None:
        self._watch.catch_up()
        if answer := next(filter(None, (row.answer for row in self.rows)), None):
            answer.setFocus()
            self.area.ensureWidgetVisible(answer)
        elif self.isVisible():
            self.area.setFocus()

    def _rest(self, unlisted: int, notes: int) -> list[Part]:
        if unlisted > 0:
            return [Link(f"Show {unlisted} more", self._show_more)]
        return [Link(f"Show {counted(notes, 'note')}", self.show_notes)] * bool(notes)

    def _show_more(self) -> None:
        self._most += 5 * _ROWS_AT_A_TIME
        self._refresh()
