"""The message that closes a design. One that would not fit on the screen keeps its full text behind a button."""

import textwrap
from collections.abc import Sequence

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QMessageBox, QWidget

_MOST_LINES, _MOST_LETTERS = 12, 320


def outcome_box(parent: QWidget, headline: str, lines: Sequence[str], warning: bool) -> QMessageBox:
    icon = QMessageBox.Icon.Warning if warning else QMessageBox.Icon.Information
    box = QMessageBox(icon, "PileGUI", "", parent=parent)
    shown = [_shortened(line) for line in lines[:_MOST_LINES]]
    if shown != list(lines):
        box.setDetailedText("\n\n".join(lines))
        shown += ["", "The details give this message in full."]
    box.setTextFormat(Qt.TextFormat.PlainText)
    box.setText("\n".join([headline, "", *shown]).strip())
    ok = box.addButton("OK", QMessageBox.ButtonRole.AcceptRole)
    box.setDefaultButton(ok)
    box.setEscapeButton(ok)
    return box


def show_outcome(parent: QWidget, headline: str, lines: Sequence[str], warning: bool = True) -> None:
    box = outcome_box(parent, headline, lines, warning)
    box.exec()
    box.deleteLater()


def _shortened(line: str) -> str:
    """The middle is left out, since a long list of names may have its reason before it or after it."""
    if len(line) <= _MOST_LETTERS:
        return line
    start = textwrap.shorten(line, _MOST_LETTERS // 3, placeholder="")
    return f"{start} … {line[-2 * _MOST_LETTERS // 3 :].partition(' ')[2]}"
