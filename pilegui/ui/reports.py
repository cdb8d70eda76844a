"""Exporting and printing calc sheets, drawings and schedules. Each makes them afresh from the project as it stands."""

from collections.abc import Callable
from pathlib import Path
from typing import TYPE_CHECKING

from PySide6.QtWidgets import QWidget

from pilegui.files.atomic import FileError
from pilegui.files.overwriting import require_replaceable, write_output
from pilegui.ui.background import caught_up, with_progress
from pilegui.ui.document import Document
from pilegui.ui.storage import Storage, choose_file, finish_typing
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

        if not self._has_results(self._window):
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

        self._export(self._window, "drawings" if suffix == ".dxf" else "schedules", suffix, content)

    def _export(
        self, parent: QWidget, what: str, suffix: str, content: Callable[[QWidget, Path], bytes | None]
    ) -> None:
        from pilegui.files.exports.formats import export_suffix

        source = self._storage.path
        if not self._ready(parent):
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
            ask(parent, f"The {what} were not exported.", str(error))

    def print(self, parent: QWidget | None = None, options: "Options | None" = None) -> None:
        from pilegui.ui.printing import choose_and_print

        parent = parent or self._window
        if self._ready(parent) and (content := self._sheets(parent, options)):
            try:
                if target := choose_and_print(parent, content, self._storage.name):
                    self._document.said.emit(f"Printed to {target}")
            except FileError as error:
                ask(parent, "The calc sheets were not printed.", str(error))

    def _has_results(self, parent: QWidget) -> bool:
        """Complete ones, of the project as it stands."""
        finish_typing()
        self._document.end_preview()
        caught_up(parent, self._document)
        if failure := self._document.failure:
            detail = f"{failure} No file was changed. The project can still be saved, and Undo may clear the problem."
            ask(parent, "There are no results to export or print.", detail)
        return self._document.is_worked_out

    def _ready(self, parent: QWidget) -> bool:
        if not self._has_results(parent):
            return False
        if not self._document.refused:
            return True
        detail = "The sheets would show the earlier values, not the entries marked in red."
        return ask(parent, "Some entries were refused.", detail, "Go on", "Cancel") == "Go on"

    def _sheets(self, parent: QWidget, options: "Options | None") -> bytes | None:
        from pilegui.report.book import Options, calc_sheets
        from pilegui.report.paint import font_warning

        results = self._document.results
        for warning in font_warning(results.project):
            if (
                ask(parent, warning, "Latin, Greek, Cyrillic, Arabic and Hebrew all print.", "Go on", "Cancel")
                == "Cancel"
            ):
                return None
        return with_progress(
            parent, "Writing the calc sheets…", lambda go: calc_sheets(results, options or Options(), go)
        )
