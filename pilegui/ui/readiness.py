"""The questions that come before anything is printed or exported."""

from PySide6.QtWidgets import QWidget

from pilegui.ui.background import caught_up
from pilegui.ui.document import Document
from pilegui.ui.storage import finish_typing
from pilegui.ui.widgets import ask


def has_results(parent: QWidget, document: Document) -> bool:
    """Complete ones, of the project as it stands."""
    finish_typing()
    document.end_preview()
    caught_up(parent, document)
    if failure := document.failure:
        detail = f"{failure} No file was changed. The project can still be saved, and Undo may clear the problem."
        ask(parent, "There are no results to export or print.", detail)
    return document.is_worked_out


def is_ready(parent: QWidget, document: Document) -> bool:
    """Whether there are results, and the user accepts that refused entries are not in them."""
    if not has_results(parent, document):
        return False
    if not document.refused:
        return True
    detail = "The sheets would show the earlier values, not the entries marked in red."
    return ask(parent, "Some entries were refused.", detail, "Go on", "Cancel") == "Go on"


def accepts_font(parent: QWidget, document: Document) -> bool:
    """Whether every letter prints in a PDF, or the user will go on without those that do not."""
    from pilegui.report.paint import font_warning

    detail = "Latin, Greek, Cyrillic, Arabic and Hebrew all print."
    return all(ask(parent, warning, detail, "Go on", "Cancel") == "Go on" for warning in font_warning(document.project))
