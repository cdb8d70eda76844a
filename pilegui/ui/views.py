"""The views of the stage that no first screen needs. Each is imported when it is first opened."""

from PySide6.QtWidgets import QWidget

from pilegui.ui.document import Document
from pilegui.ui.stage import FIGURES, SOLIDS


def make_view(title: str, document: Document) -> QWidget:
    if title == SOLIDS:
        from pilegui.ui.solid_view import SolidPanel

        return SolidPanel(document)
    if title == FIGURES:
        from pilegui.ui.figure_browser import FigureBrowser

        return FigureBrowser(document)
    from pilegui.ui.site.schedules import Schedules

    return Schedules(document)
