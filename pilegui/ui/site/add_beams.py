"""Draws the straps and ties that the caps lack, and leaves the caps as they are."""

from PySide6.QtWidgets import QWidget

from pilegui.calc.design.building import design_all
from pilegui.calc.design.outcome import outcome_lines
from pilegui.calc.words import counted
from pilegui.ui.background import with_progress
from pilegui.ui.document import Document
from pilegui.ui.site.outcome_box import show_outcome
from pilegui.ui.storage import finish_typing
from pilegui.ui.widgets import ask


def add_beams(parent: QWidget, document: Document) -> bool:
    """Whether any was drawn."""
    finish_typing()
    before = document.committed
    outcome = with_progress(parent, "Looking for straps and ties…", lambda go: design_all(before, None, False, go))
    if outcome is None or document.committed is not before:
        return False
    if (added := len(outcome.project.beams) - len(before.beams)) < 1:
        advice = "Draw one on the site plan with B, or let Design all choose the caps and their beams together."
        ask(parent, "No strap or tie was found that mends it.", advice)
        return False
    document.edit("Add straps and ties", outcome.project)
    if outcome.project.caps != before.caps or outcome.blockers:
        show_outcome(parent, f"{counted(added, 'beam')} drawn, with other changes.", outcome_lines(outcome))
    else:
        document.said.emit(f"{counted(added, 'beam')} drawn. Undo takes {'them' if added > 1 else 'it'} back.")
    return True
