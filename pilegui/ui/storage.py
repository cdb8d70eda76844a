"""Opening and saving the document, without ever losing work."""

from concurrent.futures import Future
from functools import partial
from pathlib import Path

from PySide6.QtCore import QObject, QTimer, Signal
from PySide6.QtWidgets import QAbstractItemView, QApplication, QFileDialog, QWidget

from pilegui.bundled import RESOURCES
from pilegui.files.atomic import FileError, write_atomically
from pilegui.files.overwriting import is_same_file, require_replaceable
from pilegui.files.project_file import SUFFIX, decode_file, encode_project, fingerprint, has_changed, read_content
from pilegui.files.project_text import ProjectText
from pilegui.model.project import Project
from pilegui.model.regions import new_job
from pilegui.ui import background, preferences
from pilegui.ui.document import Document
from pilegui.ui.guide.basis import ask_for_basis, is_basis_chosen, usual_basis
from pilegui.ui.recovery import Recovery, abandoned
from pilegui.ui.widgets import ask

AUTOSAVE_DELAY = 1000
"""Milliseconds after an edit."""
_MOST_RECENT = 8
_SLOW_TO_OPEN = 2**21
"""Bytes."""
_RETRY = 200
"""Milliseconds."""
_FILTER = f"PileGUI projects (*{SUFFIX})"


def blank_project() -> Project:
    """In the region, code and units that were last chosen, or else those of the user's country."""
    return new_job(usual_basis())


def finish_typing() -> None:
    """Take what is in an open cell, as leaving it would."""
    focused = QApplication.focusWidget()
    parent = focused.parentWidget() if focused else None
    while parent and not isinstance(parent, QAbstractItemView):
        parent = parent.parentWidget()
    if parent:
        parent.setFocus()


def choose_file(parent: QWidget, title: str, kinds: str, save_as: Path | None = None) -> Path | None:
    return next(iter(_chosen(parent, title, kinds, QFileDialog.FileMode.ExistingFile, save_as)), None)


def choose_files(parent: QWidget, title: str, kinds: str) -> list[Path]:
    return _chosen(parent, title, kinds, QFileDialog.FileMode.ExistingFiles)


def _chosen(
    parent: QWidget, title: str, kinds: str, mode: QFileDialog.FileMode, save_as: Path | None = None
) -> list[Path]:
    folder = next(iter(preferences.paths("folder")), None) or Path.home()
    dialog = QFileDialog(parent, title, str(folder), kinds)
    if save_as:
        dialog.setAcceptMode(QFileDialog.AcceptMode.AcceptSave)
        dialog.setDefaultSuffix(save_as.suffix)
        dialog.selectFile(str(save_as))
    else:
        dialog.setFileMode(mode)
    chosen = [Path(name) for name in dialog.selectedFiles()] if dialog.exec() else []
    dialog.deleteLater()
    if chosen:
        preferences.remember("folder", str(chosen[0].parent))
    return chosen


class Storage(QObject):
    moved = Signal()
    """The document has another file, or none."""

    def __init__(self, window: QWidget, document: Document) -> None:
        super().__init__(window)
        self._window, self._document = window, document
        self.path: Path | None = None
        self.name = "Untitled"
        self._on_disk: str | None = None
        """The fingerprint of the file as this window last read or wrote it."""
        self._recovery, self._text = Recovery(), ProjectText()
        self._autosaving: Future[None] | None = None
        self._timer = QTimer(self, singleShot=True, interval=AUTOSAVE_DELAY)
        self._timer.timeout.connect(self.autosave)
        document.history.indexChanged.connect(self._autosave_soon)

    @property
    def recent(self) -> list[Path]:
        return preferences.paths("recent")[:_MOST_RECENT]

    @property
    def is_autosaving(self) -> bool:
        return self._autosaving is not None and not self._autosaving.done()

    def new(self, asking: bool = False) -> bool:
        """Whether a new job was begun. Its region, code and units are asked for the first time, or if `asking`."""
        if ((asking or not is_basis_chosen()) and not ask_for_basis(self._window)) or not self.may_close():
            return False
        self._settle(None, None, "Untitled")
        self._document.replace(blank_project())
        return True

    def open(self, path: Path | None = None) -> None:
        """The file is read first, so that a bad one costs nothing."""
        if QApplication.activeModalWidget() or QApplication.activePopupWidget():
            # The desktop can send a file at any time, but a dialog belongs to the project that it was opened on.
            if path:
                QTimer.singleShot(_RETRY, self, partial(self.open, path))
            return
        path = path or choose_file(self._window, "Open", f"{_FILTER};;All files (*)")
        try:
            if path and (read := self._read(path)) and self.may_close():
                # The question may have saved to this very file.
                read = self._read(path) if has_changed(path, read[1]) else read
                if read:
                    self._show_file(path, *read)
        except FileError as error:
            ask(self._window, "The project was not opened.", str(error))

    def load(self, path: Path) -> None:
        """With no question asked."""
        if read := self._read(path):
            self._show_file(path, *read)

    def save(self) -> bool:
        finish_typing()
        return self._write(self.path) if self.path else self.save_as()

    def save_as(self) -> bool:
        finish_typing()
        path = choose_file(self._window, "Save as", _FILTER, self.path or Path(self.name + SUFFIX))
        return path is not None and self._write(path)

    def may_close(self) -> bool:
        finish_typing()
        if self._document.history.isClean():
            return True
        choice = ask(self._window, f"Save the changes to {self.name}?", "", "Save", "Discard", "Cancel")
        return self.save() if choice == "Save" else choice == "Discard"

    def close(self) -> None:
        self._timer.stop()
        self._autosaving = None
        self._recovery.discard()

    def autosave(self) -> None:
        """Returns at once, and the copy is written behind the window."""
        if self._document.history.isClean():
            self._recovery.discard()
            return
        if self.is_autosaving:
            self._autosave_soon()
            return
        project, recovery, text = self._document.committed, self._recovery, self._text
        keep = partial(recovery.keep, origin=self.path, base=self._on_disk, discards=recovery.discards)
        self._autosaving = background.start(
            lambda: keep(encode_project(project, text)), self._autosaved, background.AUTOSAVER
        )

    def _autosaved(self, future: Future[None]) -> None:
        try:
            future.result()
        except FileError as error:
            if self._autosaving:  # It is None once the window has closed.
                self._document.said.emit(f"Autosave failed, so save soon. {error}")

    def offer_recovery(self) -> None:
        for found in abandoned():
            origin = found.origin
            detail = f"It has unsaved changes to {origin or 'an untitled project'}, from {found.time:%Y-%m-%d %H:%M}."
            choice = ask(self._window, "PileGUI did not close properly.", detail, "Recover", "Discard", "Later")
            if choice == "Discard":
                found.discard()
            elif choice == "Recover" and self._recover(found, origin):
                return
            found.release()

    def _recover(self, found: Recovery, origin: Path | None) -> bool:
        try:
            read = self._read(found.path)
        except FileError as error:
            ask(self._window, "The work could not be recovered.", str(error))
            return False
        if not (read and self.may_close()):
            return False
        self._settle(origin, found.base, origin.stem if origin else "Untitled")
        self._recovery = found
        self._document.replace(read[0], saved=False)
        return True

    def _read(self, path: Path) -> tuple[Project, str] | None:
        """With the file's fingerprint. None if the user cancels a long wait."""
        content, path = read_content(path), path.absolute()
        project = (
            background.with_progress(self._window, f"Opening {path.name}…", lambda _: decode_file(content, path))
            if len(content) > _SLOW_TO_OPEN
            else decode_file(content, path)
        )
        return None if project is None else (project, fingerprint(content))

    def _write(self, path: Path) -> bool:
        is_own = self.path is not None and (path == self.path or is_same_file(path, self.path))
        try:
            content = encode_project(self._document.committed, self._text)
            if not is_own:
                require_replaceable(path, SUFFIX)
            elif has_changed(path, self._on_disk):
                detail, choices = "Saving over it would lose their changes.", ("Save as…", "Overwrite", "Cancel")
                choice = ask(self._window, f"Someone else has changed {path}.", detail, *choices)
                if choice != "Overwrite":
                    return choice != "Cancel" and self.save_as()
            write_atomically(path, content)
        except FileError as error:
            choice = ask(
                self._window, "The project was not saved. Your work is still here.", str(error), "Save as…", "Cancel"
            )
            return choice != "Cancel" and self.save_as()
        self._document.history.setClean()
        self._settle(path, fingerprint(content), path.stem)
        self._document.said.emit(f"Saved {path}")
        return True

    def _show_file(self, path: Path, project: Project, on_disk: str) -> None:
        """An example opens as a new project, so that it is never saved over."""
        is_example = path.resolve().is_relative_to(RESOURCES.resolve())
        self._settle(None if is_example else path.absolute(), on_disk, path.stem)
        self._document.replace(project)

    def _settle(self, path: Path | None, on_disk: str | None, name: str) -> None:
        self.path, self._on_disk, self.name = path, on_disk, name
        self._recovery.discard()
        if path:
            recent = dict.fromkeys((path, *self.recent))
            preferences.remember("recent", [str(each) for each in recent][:_MOST_RECENT])
        self.moved.emit()

    def _autosave_soon(self) -> None:
        if not self._timer.isActive():
            self._timer.start()
