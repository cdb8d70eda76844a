"""The Import menu. The readers load on first use."""

from collections.abc import Callable, Iterable
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING

from PySide6.QtCore import QObject, Signal
from PySide6.QtGui import QAction, QGuiApplication
from PySide6.QtWidgets import QWidget

from pilegui.ui.background import with_progress
from pilegui.ui.document import Document
from pilegui.ui.storage import choose_files, finish_typing
from pilegui.ui.widgets import Action, ask

if TYPE_CHECKING:
    from pilegui.files.importers.interview import KeepGoing
    from pilegui.files.importers.source import Source

_TABLE_FILES = "*.xlsx *.xlsm *.xlsb *.xls *.ods *.csv *.tsv *.txt"
_TABLES = f"Tables ({_TABLE_FILES})"
_ANY = f"Files to import ({_TABLE_FILES} *.anl *.s2k *.ags *.gef *.xml *.dxf)"
_CHOICES = (
    ("Support &reactions…", f"Reactions ({_TABLE_FILES} *.anl *.s2k *.f2k)", "reactions"),
    ("&Boreholes (AGS)…", "AGS files (*.ags)", ""),
    ("C&one test…", f"Cone tests (*.gef *.xml *.ags {_TABLE_FILES})", "cone test"),
    ("&Drawing (DXF)…", "DXF drawings (*.dxf)", ""),
    ("As-driven &survey…", _TABLES, "survey"),
    ("Load &test…", _TABLES, "load test"),
    ("&Pile catalogue…", _TABLES, "pile catalogue"),
    ("Soil &layers…", _TABLES, "soil layers"),
)
_LATER = {".dxf": 1, ".ags": 2, ".gef": 2, ".xml": 2}
"""Tables of reactions come first, since a drawing sizes their columns and boreholes are placed beside them."""


class Imports(QObject):
    done = Signal(object)
    """With the project as it was before."""

    def __init__(self, window: QWidget, document: Document) -> None:
        super().__init__(window)
        self._window, self._document = window, document

    def actions(self) -> list[QAction]:
        window, line = self._window, QAction(self._window)
        line.setSeparator(True)
        return [
            *(
                Action(window, text, partial(self.choose, text.replace("&", "").rstrip("…"), files, kind))
                for text, files, kind in _CHOICES
            ),
            line,
            Action(window, "&Any files…", self.choose, "Ctrl+I"),
            Action(window, "From the &clipboard…", self._take_clipboard, "Ctrl+Shift+V"),
        ]

    def take_file(self, path: Path, kind: str = "") -> None:
        self.take_files([path], kind)

    def take_files(self, paths: Iterable[Path], kind: str = "") -> None:
        """Imports each in turn, as its own undo step. One that is skipped or refused does not stop the others."""
        from pilegui.files.importers.source import open_source

        ordered = sorted(paths, key=lambda path: _LATER.get(path.suffix.lower(), 0))
        for number, path in enumerate(ordered, 1):
            self._import(path.name, partial(open_source, path), kind, (number, len(ordered)))

    def choose(self, title: str = "Import", files: str = _ANY, kind: str = "") -> None:
        self.take_files(choose_files(self._window, title, f"{files};;All files (*)"), kind)

    def _take_clipboard(self) -> None:
        from pilegui.files.importers.source import source_of

        content = QGuiApplication.clipboard().text().encode(errors="replace")
        self._import("The clipboard", partial(source_of, "Clipboard", content), "")

    def _import(
        self, name: str, read: Callable[["KeepGoing"], "Source"], kind: str, turn: tuple[int, int] = (1, 1)
    ) -> None:
        from pilegui.files.importers.interview import UnreadableError
        from pilegui.files.importers.run import Preview, preview
        from pilegui.ui.imports.dialog import ImportDialog

        finish_typing()
        window, document = self._window, self._document
        # The dialog shows the proposed soil values before they are taken, so here they are on unless declined.
        project, answers = document.committed, {"correlate": "yes"} | ({"kind": kind} if kind else {})

        def work(keep_going: "KeepGoing") -> tuple["Source", Preview]:
            source = read(lambda fraction: keep_going(fraction / 2))
            return source, preview(source, project, answers, lambda fraction: keep_going(0.5 + fraction / 2))

        try:
            if (opened := with_progress(window, f"Reading {name}…", work)) is None:
                return
            source, first = opened
            if first.problem and not first.questions:
                raise UnreadableError(first.problem)
        except UnreadableError as error:
            ask(window, f"{name} was not imported.", str(error))
            return
        dialog = ImportDialog(window, source, project, answers, first)
        dialog.show_turn(*turn)
        document.replaced.connect(dialog.reject)
        accepted = document.committed is project and dialog.exec()
        document.replaced.disconnect(dialog.reject)
        if document.committed is not project:
            # The preview is a whole project, made from the one that was open when the import began.
            document.said.emit(f"{name} was not imported, because the project changed meanwhile. Import it again.")
        elif accepted and (imported := dialog.imported()) and dialog.preview.reading:
            document.edit(f"Import {source.name}", imported)
            document.said.emit(f"Imported. {dialog.preview.reading.summary}")
            self.done.emit(project)
        dialog.deleteLater()
