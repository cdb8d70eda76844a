"""What is selected: its verdict, its properties, its checks and their working."""

from collections.abc import Callable
from typing import NamedTuple

from PySide6.QtCore import QSize
from PySide6.QtWidgets import QComboBox, QLabel, QMenu, QVBoxLayout, QWidget

from pilegui.calc.analysis.attention import place_of
from pilegui.calc.formula.check import Status, utilisation_text
from pilegui.calc.formula.notice import warnings_among
from pilegui.calc.words import SHOWN, SIGN, counted
from pilegui.model.inputs import Input
from pilegui.ui.document import Document
from pilegui.ui.inspector.properties import Properties
from pilegui.ui.inspector.selection import foundation_on_show, select
from pilegui.ui.links import Link, LinkedText, Part
from pilegui.ui.results.checks import CheckList
from pilegui.ui.results.working import WorkingView
from pilegui.ui.theme import theme
from pilegui.ui.widgets import label, named, split, stacked

_VERDICT_PADDING = QSize(16, 8)
_INKS = {
    Status.PASS: ("pass", "pass fill"),
    Status.FAIL: ("fail", "fail fill"),
    Status.NOT_COMPUTED: ("not computed", "near fill"),
}


class _Choice(NamedTuple):
    text: str
    place: Input


def show_status(target: QLabel, status: Status, text: str) -> None:
    ink, fill = (theme().inks[each] for each in _INKS[status])
    style = f"color: {ink}; background: {fill}; border-radius: 4px; font-weight: bold; padding: 2px 4px"
    if target.styleSheet() != style:
        target.setStyleSheet(style)
        target.ensurePolished()
    target.setText(f"{SIGN[status]} {text}")


class ResultsPanel(QWidget):
    def __init__(
        self, document: Document, fill_menu: Callable[[QMenu], None], show_attention: Callable[[], None]
    ) -> None:
        super().__init__()
        self._document, self._show_attention = document, show_attention
        self._choices: list[_Choice] = []
        self.subject = named(QComboBox(minimumContentsLength=12, placeholderText="The job"), "Results on show")
        self.subject.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon)
        self.subject.activated.connect(lambda index: select(document, self._choices[index].place))
        self.verdict, self.notice = label(role="title"), LinkedText("notice")
        self.properties = Properties(document, fill_menu)
        self.checks, self.working = CheckList(document), WorkingView(document)
        self._split = split((self.checks, 1), (self.working, 1))
        layout = QVBoxLayout(self)
        layout.setSpacing(4)
        layout.setContentsMargins(2, 4, 6, 2)
        layout.addWidget(stacked(self.subject, self.verdict, across=True, stretch=0))
        layout.addWidget(self.properties)
        layout.addWidget(self.notice)
        layout.addWidget(self._split, 1)
        self.checks.checks.modelReset.connect(self._share_the_height)
        document.changed.connect(self._refresh)
        theme().changed.connect(self._refresh)
        self._refresh()

    def _share_the_height(self) -> None:
        """A short list leaves the rest to the working."""
        height, rows = self._split.height(), self.checks.checks.rowCount()
        wanted = min(round(0.5 * height), max(rows, 3) * (self.checks.fontMetrics().height() + 6) + 8)
        if self.isVisible() and not self._document.previewing:
            self._split.setSizes([wanted, height - wanted])

    def _refresh(self) -> None:
        show_status(self.verdict, *self._verdict())
        # A label of fixed size changes its figures without the whole panel being laid out again.
        self.verdict.setFixedSize(self.verdict.fontMetrics().size(0, self.verdict.text()) + _VERDICT_PADDING)
        if not self._document.previewing:
            self._list_subjects()
            self.notice.say(*self._notice())

    def _verdict(self) -> tuple[Status, str]:
        subject = self._document.subject
        if cap := foundation_on_show(self._document):
            word, used = SHOWN[cap.status], cap.governing.utilisation
            if cap.pending and cap.status is not Status.FAIL:
                word, used = "Pending", cap.most_used.utilisation if cap.most_used else None
            return cap.status, word + f"  {utilisation_text(used)}" * (used is not None)
        status = (subject and subject.status) or Status.NOT_COMPUTED
        if subject and not subject.checks:
            return status, "Computed" if subject.status else "Nothing to compute"
        return status, SHOWN[status] if subject or self._document.results.checks else "No checks"

    def _list_subjects(self) -> None:
        document, project = self._document, self._document.project
        choices = [_Choice(f"Cap {cap.name} ({cap.type})", Input("caps", cap.name)) for cap in project.caps]
        choices += [_Choice(each.title, place_of(each)) for each in document.results.subjects.values()]
        choices += [_Choice(f"Soil profile {e.name}", Input("soil_profiles", e.name)) for e in project.soil_profiles]
        if choices != self._choices:
            self._choices = choices
            self.subject.clear()
            self.subject.addItems([choice.text for choice in choices])
        shown, (key, row) = document.cap or document.subject, document.shown
        place = place_of(shown) if shown else None
        if not shown and key == "soil_profiles" and row < len(project.soil_profiles):
            place = Input(key, project.soil_profiles[row].name)
        self.subject.setCurrentIndex(next((row for row, each in enumerate(choices) if each.place == place), -1))

    def _notice(self) -> list[Part]:
        """The first thing that qualifies these results. A link leads to the others."""
        document, shown = self._document, self._document.cap or self._document.subject
        notices = [*(shown.warnings if shown else ()), *warnings_among(document.results.notices)]
        notices += [f"{item.check.topic.title} is by others." for item in (shown.by_others if shown else ())]
        if count := len(document.refused):
            entries = "An entry was" if count == 1 else f"{count} entries were"
            notices.insert(0, f"{entries} refused. These results use the earlier value{'s' * (count > 1)}.")
        if len(notices) < 2:
            return [*notices]
        return [f"{notices[0]} ", Link(f"{counted(len(notices) - 1, 'more notice')}…", self._show_attention)]
