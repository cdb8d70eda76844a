"""One concern in the list: what it is, where it is, and its remedies."""

from __future__ import annotations

from functools import partial
from typing import TYPE_CHECKING

from PySide6.QtCore import Qt, QTimer
from PySide6.QtWidgets import QFrame, QGridLayout, QPushButton, QWidget

from pilegui.calc.analysis.concerns import Concern, Kind
from pilegui.calc.formula.check import utilisation_text
from pilegui.calc.words import counted
from pilegui.model.inputs import Input
from pilegui.ui.attention.answers import Answer, cells_asked_for, question_for
from pilegui.ui.attention.places import THE_JOB, linked_places
from pilegui.ui.attention.remedies import Remedy, remedies
from pilegui.ui.links import Link, LinkedText, Part, Strong
from pilegui.ui.widgets import stacked

if TYPE_CHECKING:
    from pilegui.ui.window import Window

_MOST_NAMED, _MORE_NAMED = 6, 200
_REMEDY_LETTERS = 21
_LOOKS = {
    Kind.MISSING: ("?", "not computed", "Missing"),
    Kind.FAILURE: ("✗", "fail", "Fails"),
    Kind.INCOMPLETE: ("?", "not computed", "Incomplete"),
    Kind.OPEN: ("?", "not computed", "Open item"),
    Kind.WARNING: ("!", "near", "Warning"),
    Kind.BY_OTHERS: ("i", "faint", "By others"),
    Kind.GIVEN: ("i", "faint", "Taken as given"),
    Kind.NOTE: ("i", "faint", "Note"),
}
"""The sign, the ink and the word of each kind."""


def headline(concern: Concern) -> str:
    words = ": ".join(filter(None, (_LOOKS[concern.kind][2], concern.title)))
    if concern.kind is Kind.FAILURE and concern.check and (used := concern.check.utilisation) is not None:
        return f"{words}, {'up to ' * (len(concern.places) > 1)}{utilisation_text(used)}"
    return words


class Row(QFrame):
    def __init__(self, window: Window, concern: Concern) -> None:
        super().__init__()
        self.setObjectName("concern")
        self._window, self.concern, self._named = window, concern, _MOST_NAMED
        self._lists_checks = False
        sign, ink, _ = _LOOKS[concern.kind]
        mark, self.text = LinkedText(), LinkedText()
        cells = cells_asked_for(window.document.results, concern)
        field = question_for(window.document.results, cells) if cells else None
        self.answer = Answer(window.document, cells, field) if field else None
        offered = remedies(window, concern)
        if concern.kind is Kind.MISSING and not (field or offered):
            offered = [Remedy("Go to the input", partial(self._go_to, concern.places[0]))]
        self.buttons = [QPushButton(remedy.text.replace("&", "&&")) for remedy in offered]
        for button, remedy in zip(self.buttons, offered, strict=True):
            # Later, since this row may be deleted while the remedy's dialog is open.
            button.clicked.connect(lambda _=False, run=remedy.run: QTimer.singleShot(0, window, lambda: run()))
        layout = QGridLayout(self)
        layout.setContentsMargins(8, 5, 8, 5)
        layout.addWidget(mark, 0, 0, Qt.AlignmentFlag.AlignTop)
        layout.addWidget(self.text, 0, 1)
        layout.setColumnStretch(1, 1)
        controls: list[QWidget] = [*filter(None, [self.answer]), *self.buttons]
        if controls:
            layout.addWidget(column := stacked(*controls), 0, 2, Qt.AlignmentFlag.AlignTop)
            column.setFixedWidth(_REMEDY_LETTERS * self.fontMetrics().averageCharWidth() + 12)
        self.text.setAlignment(Qt.AlignmentFlag.AlignTop)
        mark.setFixedWidth(12)
        mark.say(Strong(sign, ink))
        self._write()

    def _write(self) -> None:
        concern, places = self.concern, [place for place in self.concern.places if place != THE_JOB]
        where = linked_places(self._window.document.project, places[: self._named], self._go_to)
        if (hidden := len(places) - self._named) > 0:
            where += [" and ", Link(f"{hidden} more", self._name_more)]
        caps = {place.name for place in places if place.key == "caps" and place.name}
        if len(caps) > 1:
            where += [" · ", Link("Select them", partial(self._window.show_caps, caps, places[0].name))]
        parts: list[Part] = [Strong(f"{headline(concern)}. ", _LOOKS[concern.kind][1]), concern.text]
        parts += [" The others are alike."] * (concern.varies and concern.kind is not Kind.FAILURE)
        if concern.also and self._lists_checks:
            parts.append(f" These fail too: {'; '.join(concern.also)}.")
        elif count := len(concern.also):
            parts += [" ", Link(f"{counted(count, 'other check')} fail{'s' * (count == 1)} too.", self._list_checks)]
        self.text.say(*parts, *["\n"] * bool(where), *where)

    def _list_checks(self) -> None:
        self._lists_checks = True
        self._write()

    def _name_more(self) -> None:
        self._named += _MORE_NAMED
        self._write()

    def _go_to(self, place: Input) -> None:
        self._window.go_to(place)
        if self.concern.check and self.concern.kind.stops_the_pass:
            self._window.document.show_check(self.concern.check.id)
