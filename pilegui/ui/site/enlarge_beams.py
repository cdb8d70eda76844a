"""Mends failing beams without designing the whole site again."""

from collections.abc import Collection

from PySide6.QtWidgets import QWidget

from pilegui.calc.design.site.beam_sizes import with_enlarged_beams
from pilegui.calc.words import counted
from pilegui.ui.background import with_progress
from pilegui.ui.document import Document
from pilegui.ui.storage import finish_typing
from pilegui.ui.widgets import ask


def enlarge_beams(parent: QWidget, document: Document, names: Collection[str]) -> None:
    finish_typing()
    before = document.committed
    project = with_progress(parent, "Trying larger sections…", lambda go: with_enlarged_beams(before, names, go))
    if project is None or document.committed is not before:
        return
    if project is before:
        ask(parent, "No section was found that mends it.", "Design all can change the caps and the piles as well.")
        return
    document.edit("Resize beams", project)
    changed = sum(new != old for new, old in zip(project.beams, before.beams, strict=True))
    document.said.emit(f"{counted(changed, 'beam')} resized, with designed bars. Undo takes it back.")
