"""An example's notes, under the stage."""

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QFrame, QHBoxLayout

from pilegui.ui.links import flat_button
from pilegui.ui.widgets import label, named

_MOST_LETTERS = 700


class Banner(QFrame):
    def __init__(self) -> None:
        super().__init__()
        self.setObjectName("banner")
        self.text, close = label(wrap=True), named(flat_button("✕", tip="Close"), "Close the notes")
        close.clicked.connect(self.hide)
        layout = QHBoxLayout(self)
        layout.setContentsMargins(8, 4, 2, 4)
        layout.addWidget(self.text, 1)
        layout.addWidget(close, 0, Qt.AlignmentFlag.AlignTop)
        self.hide()

    def say(self, notes: str) -> None:
        notes = " ".join(notes.split())
        self.text.setText(notes[:_MOST_LETTERS] + "…" * (len(notes) > _MOST_LETTERS))
        self.setVisible(bool(notes))
