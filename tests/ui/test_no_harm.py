"""The window's exports, prints and dialogs harm neither a file nor another project."""

import pytest
from pypdf import PdfReader
from PySide6.QtGui import QPageRanges
from PySide6.QtWidgets import QProgressDialog

from pilegui.files.project_file import read_project, write_project
from pilegui.model.project import Project
from pilegui.ui import storage
from tests.support import example, job


@pytest.fixture
def path(tmp_path):
    write_project(Project.model_validate(job()), path := tmp_path / "job.pilegui")
    return path


def print_to(monkeypatch, target, pages=""):
    def choose(dialog):
        dialog.printer().setOutputFileName(str(target))
        dialog.printer().setPageRanges(QPageRanges.fromString(pages))
        return 1

    monkeypatch.setattr("pilegui.ui.printing.QPrintDialog.exec", choose)


@pytest.mark.parametrize("how", ["export", "print", "print pages"])
@pytest.mark.parametrize("link", ["symlink_to", "hardlink_to"])
@pytest.mark.parametrize("name", ["job.pilegui", "job.pdf"])
def test_a_project_opened_through_a_link_is_not_overwritten_by_its_pdf(user, path, monkeypatch, how, link, name):
    for other in ("link.pilegui", "job.pdf"):
        getattr(path.with_name(other), link)(path)
    user.window.storage.open(path.with_name("link.pilegui"))
    before = path.read_bytes()
    print_to(monkeypatch, path.with_name(name), "1" * (how == "print pages"))
    user.will(*[path.with_name(name)] * (how == "export"), "OK")
    (user.window.reports.export if how == "export" else user.window.reports.print)()
    assert ("a project" in user.messages[0], path.read_bytes()) == (True, before)


def test_save_as_does_not_replace_a_file_of_another_kind(user, tmp_path):
    (tmp_path / "reactions.xlsx").write_text("a week's work")
    user.will(tmp_path / "reactions.xlsx", "Cancel")
    assert (user.window.storage.save_as(), (tmp_path / "reactions.xlsx").read_text()) == (False, "a week's work")


@pytest.mark.parametrize("cancels", [True, False])
def test_a_print_to_file_replaces_the_earlier_pdf_only_once_it_is_whole(user, tmp_path, monkeypatch, cancels):
    (target := tmp_path / "issued.pdf").write_bytes(b"%PDF issued last week")
    user.load(example("ezeldin-4c1"))
    print_to(monkeypatch, target, "1-2")
    monkeypatch.setattr(QProgressDialog, "wasCanceled", lambda dialog: cancels and dialog.value() > 0)
    user.window.reports.print()
    assert target.read_bytes() == b"%PDF issued last week" if cancels else len(PdfReader(target).pages) == 2


@pytest.mark.parametrize("action", ["preview", "export", "print", ".xlsx", ".csv", ".dxf"])
def test_nothing_is_exported_after_an_error_until_it_is_undone(user, tmp_path, action):
    def exhausted(project, *arguments):
        if project.title == "too large":
            raise MemoryError
        return analyser(project, *arguments)

    user.load(job())
    reports, analyser, user.document.analyser = user.window.reports, user.document.analyser, exhausted
    with pytest.raises(MemoryError):
        user.document.edit("Rename", user.document.project.changed(title="too large"))
    user.document.history.undo()
    user.document.history.redo()
    user.will("OK")
    reports.export_as(action) if action.startswith(".") else getattr(reports, action)()
    assert "no results to export" in user.messages[0]
    assert "not enough memory" in user.messages[0]
    assert "Stopped by an error" in user.window.statusBar().verdict.text()
    user.document.history.undo()
    user.will(tmp_path / "piles.csv")
    reports.export_as(".csv")
    assert len((tmp_path / "piles.csv").read_text(encoding="utf-8").splitlines()) == 5


@pytest.mark.parametrize("keys", ["F7", "Ctrl+R", "P"])
def test_a_file_that_arrives_during_a_dialog_is_opened_after_it(user, path, keys):
    def meanwhile(dialog):
        user.window.storage.open(path)
        user.qtbot.wait(450)
        seen.append(user.document.committed)

    user.load(job() | {"title": "first"})
    seen, first = [], user.document.committed
    user.plan.setFocus()
    user.will(meanwhile)
    user.press(keys)
    user.qtbot.waitUntil(lambda: user.window.storage.path == path, timeout=60_000)
    assert (seen, user.document.project) == ([first], read_project(path))


def test_reopening_a_file_that_the_question_saves_shows_what_was_saved(user, path, monkeypatch):
    monkeypatch.setattr(storage, "_SLOW_TO_OPEN", 0)
    user.window.storage.open(path)
    user.document.edit("Rename", user.document.project.changed(title="mine"))
    user.will("Save")
    user.window.storage.open(path)
    assert (user.document.project.title, user.window.storage.save()) == ("mine", True)
