"""Offers a surveyed cap that fails its cheapest repair."""

from PySide6.QtWidgets import QWidget

from pilegui.ui.background import caught_up, with_progress
from pilegui.ui.document import Document
from pilegui.ui.storage import finish_typing
from pilegui.ui.widgets import ask


def offer_repair(parent: QWidget, document: Document) -> None:
    from pilegui.calc.design.site.repair import cheapest_repair, needs_repair

    finish_typing()
    if not caught_up(parent, document) or (cap := document.cap) is None:
        return
    if not needs_repair(document.results, cap.name):
        ask(
            parent,
            f"Cap {cap.name} needs no repair.",
            "Only a surveyed cap that does not pass is repaired.",
            warning=False,
        )
        return
    before = document.committed
    found = with_progress(
        parent, "Searching for the cheapest repair…", lambda go: [cheapest_repair(before, cap.name, go)]
    )
    if found is None or document.committed is not before:
        return
    if (repair := found[0]) is None:
        ask(
            parent,
            f"No repair was found for cap {cap.name}.",
            "More steel, a larger cap, ties and up to three remedial piles were tried.",
        )
    elif (
        ask(
            parent,
            f"The cheapest repair of cap {cap.name}",
            repair.words[0].upper() + repair.words[1:],
            "Repair",
            "Cancel",
            warning=False,
        )
        == "Repair"
    ):
        document.edit("Repair cap", repair.project)
