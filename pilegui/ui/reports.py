"""Exporting and printing calc sheets, drawings and schedules. Each makes them afresh from the project as it stands."""

from collections.abc import Callable
from pathlib import Path
from typing import TYPE_CHECKING

from PySide6.QtWidgets import QWidget

from pilegui.files.atomic import FileError
from pilegui.files.overwriting import require_replaceable, write_output
from pilegui.ui.background import with_progress
from pilegui.ui.document import Document
from pilegui.ui.readiness import accepts_font, has_results, is_ready
from pilegui.ui.storage import Storage, choose_file
from pilegui.ui.widgets import ask

if TYPE_CHECKING:
    from pilegui.report.book import Options


class Reports:
    """reportlab and Qt's PDF modules load on first use."""

    def __init__(self, window: QWidget, document: Document, storage: Storage) -> None:
        self._window, self._document, self._storage = window, document, storage

    def preview(self) -> None:
        self.preview_of("")

    def preview_of(self, name: str) -> None:
        """Opens the calc sheets with only this cap, wall or beam ticked."""
        from pilegui.ui.report_dialog import ReportDialog

        if not has_results(self._window, self._document):
            return
        dialog = ReportDialog(self._window, self._document, self.export, self.print, name)
        dialog.exec()
        dialog.deleteLater()

    def export(self, parent: QWidget | None = None, options: "Options | None" = None) -> None:
        self._export(parent or self._window, "calc sheets", ".pdf", lambda window, _: self._sheets(window, options))

    def export_as(self, suffix: str, schedule: str = "piles") -> None:
        from pilegui.files.exports.formats import exported

        def content(parent: QWidget, path: Path) -> bytes | None:
            results = self._document.results
            return with_progress(parent, "Exporting…", lambda go: exported(results, path, schedule, go))

        self._export(
            self._window, {".dxf": "drawings", ".ifc": "building model"}.get(suffix, "schedules"), suffix, content
        )

    def _export(
        self, parent: QWidget, what: str, suffix: str, content: Callable[[QWidget, Path], bytes | None]
    ) -> None:
        from pilegui.files.exports.formats import export_suffix

        source = self._storage.path
        if not is_ready(parent, self._document):
            return
        suggested = source.with_suffix(suffix) if source else Path(self._storage.name + suffix)
        path = choose_file(parent, f"Export {what}", f"{suffix[1:].upper()} files (*{suffix})", suggested)
        try:
            if not path:
                return
            suffix = suffix if suffix == ".pdf" else export_suffix(path)
            require_replaceable(path, suffix)
            if made := content(parent, path):
                write_output(path, made, suffix)
                self._document.said.emit(f"Exported {path}")
        except FileError as error:
            ask(parent, f"The {what} {'were' if what.endswith('s') else 'was'} not exported.", str(error))

    def print(self, parent: QWidget | None = None, options: "Options | None" = None) -> None:
        from pilegui.ui.printing import choose_and_print

        parent = parent or self._window
        if is_ready(parent, self._document) and (content := self._sheets(parent, options)):
            try:
                if target := choose_and_print(parent, content, self._storage.name):
                    self._document.said.emit(f"Printed to {target}")
            except FileError as error:
                ask(parent, "The calc sheets were not printed.", str(error))

    def _sheets(self, parent: QWidget, options: "Options | None") -> bytes | None:
        from pilegui.report.book import Options, calc_sheets

        results = self._document.results
        if not accepts_font(parent, self._document):
            return None
        return with_progress(
            parent, "Writing the calc sheets…", lambda go: calc_sheets(results, options or Options(), go)
        )
