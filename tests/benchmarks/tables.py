"""Sorting, filtering and scrolling the loads of a very large building: python -m tests.benchmarks.tables [LOADS]."""

import sys
import time

from PySide6.QtWidgets import QApplication

from pilegui.model.loads import Column, Load, LoadCase
from pilegui.model.project import Project
from pilegui.ui.document import Document
from pilegui.ui.editors.tabs import Editors
from pilegui.ui.tables.arranging import Arrangement
from pilegui.ui.tables.sheet import SheetView
from pilegui.ui.theme import theme

_CASES = 100


def loaded(count):
    cases = [LoadCase(name=f"Case{number}", kind="other") for number in range(_CASES)]
    loads = [Load(N=f"{number * 7919 % 5003} kN") for number in range(1009)]
    columns = [
        Column(name=f"C{n}", x=f"{n % 50} m", y=f"{n // 50} m").model_copy(
            update={"loads": {case.name: loads[(n * _CASES + k) % len(loads)] for k, case in enumerate(cases)}}
        )
        for n in range(count // _CASES)
    ]
    return Project(load_cases=cases).model_copy(update={"columns": tuple(columns)})


def main(count):
    app = QApplication([])
    theme().apply("Light")
    document = Document(loaded(count))
    editors = Editors(document)
    editors.resize(470, 650)

    def timed(title, work):
        start = time.thread_time()
        work()
        app.processEvents()
        editors.grab()
        taken = time.thread_time() - start
        print(f"{title}: {1000 * taken:.0f} ms, {taken / reading:.1f} times one reading of the loads")

    start = time.thread_time()
    sum(load.N for column in document.project.columns for load in column.loads.values())
    reading = time.thread_time() - start
    timed("Open", editors.show)
    view = editors.findChild(SheetView, "Unfactored loads")
    sheet = view.sheet
    timed("Sort by N", lambda: sheet.arrange(Arrangement(2)))
    timed("Scroll to the end", view.scrollToBottom)
    timed("Change the selection", document.changed.emit)
    timed("Sort by name", lambda: sheet.arrange(Arrangement(0, True)))
    timed("Filter by name", lambda: sheet.arrange(Arrangement(filter="C12")))
    timed("Filter by N>4000", lambda: sheet.arrange(Arrangement(filter="N>4000")))
    timed("Go to a hidden cell", lambda: editors.reveal(("columns", count // _CASES - 1, "loads", "Case5", "q")))
    timed("Refuse an entry", lambda: sheet.enter({(5, 2): "wide"}, "Edit"))


if __name__ == "__main__":
    main(int(sys.argv[1]) if len(sys.argv) > 1 else 300_000)
