"""Marking an open item as by others."""

from collections.abc import Sequence

from PySide6.QtWidgets import QCheckBox, QDialog, QDialogButtonBox, QLineEdit, QVBoxLayout, QWidget

from pilegui.calc.analysis.attention import in_words
from pilegui.calc.formula.check import Check
from pilegui.calc.words import counted
from pilegui.model.by_others import with_by_others
from pilegui.model.inputs import Input
from pilegui.ui.document import Document
from pilegui.ui.widgets import label, named

_MOST_NAMED = 6


class ByOthersDialog(QDialog):
    def __init__(self, check: Check, place: str | None, parent: QWidget) -> None:
        """`place` names the cap or wall, if the mark may be kept to it."""
        super().__init__(parent)
        self.setWindowTitle("Mark as by others")
        self.reason = named(QLineEdit(maxLength=120, placeholderText="Who checks it, and where"), "Reason")
        self.whole_job = QCheckBox("Wherever it arises in this job")
        self.whole_job.setChecked(place is None)
        self.whole_job.setEnabled(place is not None)
        self.buttons = QDialogButtonBox(QDialogButtonBox.StandardButton.Ok | QDialogButtonBox.StandardButton.Cancel)
        self.buttons.accepted.connect(self.accept)
        self.buttons.rejected.connect(self.reject)
        self.reason.textChanged.connect(self._allow)
        layout = QVBoxLayout(self)
        layout.addWidget(label(f"{check.topic.title}, {place}" if place else check.topic.title, "title"))
        layout.addWidget(label(check.reason, wrap=True))
        layout.addWidget(
            label("It will no longer stop the pass. The calc sheets print it with your reason:", wrap=True)
        )
        for widget in (self.reason, self.whole_job, self.buttons):
            layout.addWidget(widget)
        self.setMinimumWidth(460)
        self._allow()

    def _allow(self) -> None:
        self.buttons.button(QDialogButtonBox.StandardButton.Ok).setEnabled(bool(self.reason.text().strip()))


def mark_by_others(document: Document, check: Check, owners: Sequence[Input], parent: QWidget) -> None:
    """Asks for the reason. `owners` are the caps, walls or other subjects on which the item is open."""
    on_foundations = all(each.key in ("caps", "walls", "beams") for each in owners)
    where = in_words(owners) if len(owners) <= _MOST_NAMED else f"on {counted(len(owners), 'foundation')}"
    dialog = ByOthersDialog(check, where if on_foundations else None, parent)
    if dialog.exec():
        reason, places = dialog.reason.text().strip(), [] if dialog.whole_job.isChecked() else owners
        document.attempt("Mark as by others", lambda project: with_by_others(project, check.id, reason, places))
    dialog.deleteLater()
