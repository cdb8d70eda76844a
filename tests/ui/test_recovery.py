"""The recovery copy, and a start with damaged state."""

import errno
import os
import sys
import threading
from pathlib import Path
from types import SimpleNamespace

import pytest

from pilegui.files import locks
from pilegui.files.project_file import encode_project, read_project, write_project
from pilegui.model.project import Project
from pilegui.ui import storage
from pilegui.ui.recovery import Recovery, abandoned
from pilegui.ui.window import Window
from tests.support import job


@pytest.fixture
def path(user, tmp_path):
    write_project(Project.model_validate(job()), path := tmp_path / "job.pilegui")
    user.window.storage.open(path)
    return path


def retitle(user, title):
    user.document.edit("Rename", user.document.project.changed(title=title))


def autosave(user):
    user.qtbot.waitUntil(lambda: not user.window.storage.is_autosaving)
    user.window.storage.autosave()
    user.qtbot.waitUntil(lambda: not user.window.storage.is_autosaving)


def crash(user, home):
    """Leaves the copy's files as a window that died would, and starts afresh."""
    autosave(user)
    left = {path.suffix: path.read_bytes() for path in home.glob("recovery/*")}
    user.document.history.setClean()
    user.window.storage.new()
    # A window that has recovered "dead" owns that name, and its next autosave would discard these files.
    user.window.storage._recovery = Recovery()
    for suffix, content in left.items():
        (home / "recovery" / f"dead{suffix}").write_bytes(content)


def recover(user):
    user.will("Recover")
    user.window.storage.offer_recovery()


@pytest.mark.parametrize("age", [-1000, 1000])
def test_saving_recovered_work_asks_about_a_colleagues_save_of_any_age(user, home, path, age):
    write_project(read_project(path).changed(title="theirs"), path)
    os.utime(path, (path.stat().st_mtime + age,) * 2)
    retitle(user, "mine")
    crash(user, home)
    recover(user)
    crash(user, home)
    recover(user)
    user.will("Cancel")
    assert not user.window.storage.save()
    assert ("Someone else has changed" in user.messages[-1], read_project(path).title) == (True, "theirs")


def test_a_file_that_was_only_touched_is_saved_without_a_question(user, home, path):
    retitle(user, "mine")
    crash(user, home)
    os.utime(path, (path.stat().st_mtime + 1000,) * 2)
    recover(user)
    assert (user.window.storage.save(), read_project(path).title) == (True, "mine")


def test_a_copy_that_does_not_know_its_starting_version_asks(user, home, path):
    retitle(user, "mine")
    crash(user, home)
    (home / "recovery" / "dead.base").unlink()
    recover(user)
    user.will("Overwrite")
    assert (user.window.storage.save(), len(user.messages)) == (True, 2)


def test_save_as_to_the_same_file_asks_about_a_colleagues_save(user, path):
    write_project(read_project(path).changed(title="theirs"), path)
    user.will(path, "Cancel")
    assert (user.window.storage.save_as(), read_project(path).title) == (False, "theirs")


@pytest.mark.parametrize("damage", ["empty", "noise", "live process", "missing", "full disk", "zeroed origin"])
def test_recovery_is_offered_whatever_became_of_the_lock(user, home, path, monkeypatch, damage):
    def full(self, mode="r", *arguments, **options):
        if "r" not in mode:
            raise OSError(errno.ENOSPC, "No space left on device")
        return opened(self, mode, *arguments, **options)

    retitle(user, "mine")
    crash(user, home)
    lock, opened = home / "recovery" / "dead.lock", Path.open
    lock.write_bytes({"noise": b"\0\xff\n\n", "live process": b"%d\npython\n\n" % os.getpid()}.get(damage, b""))
    if damage in ("missing", "full disk"):
        lock.unlink()
    if damage == "full disk":
        monkeypatch.setattr(Path, "open", full)
    if damage == "zeroed origin":
        lock.with_suffix(".origin").write_bytes(bytes(40))
    recover(user)
    assert user.document.project.title == "mine"


def test_the_remains_of_a_copy_that_was_never_finished_are_cleared(home):
    (home / "recovery").mkdir(parents=True)
    for suffix in (".lock", ".origin", ".base"):
        (home / "recovery" / f"dead{suffix}").touch()
    assert (list(abandoned()), list(home.glob("recovery/*"))) == ([], [])


def test_a_lock_that_another_window_holds_on_windows_is_respected(home, monkeypatch):
    def held(*_):
        raise OSError(errno.EACCES, "Permission denied")

    (copy := Recovery()).keep(encode_project(Project()), None, None, 0)
    copy.release()
    monkeypatch.setattr(locks, "sys", SimpleNamespace(platform="win32"))
    monkeypatch.setitem(sys.modules, "msvcrt", SimpleNamespace(locking=held, LK_NBLCK=2))
    assert list(abandoned()) == []
    sys.modules["msvcrt"].locking = lambda *_: None
    assert [each.path for each in abandoned()] == [copy.path]


@pytest.fixture
def slow_autosave(user, monkeypatch):
    """An autosave does not finish until this event is set."""

    def slow(*arguments):
        if threading.current_thread() is not threading.main_thread():
            go_on.wait(60)
        return encode_project(*arguments)

    go_on = threading.Event()
    monkeypatch.setattr(storage, "encode_project", slow)
    yield go_on
    go_on.set()


def test_the_window_works_during_an_autosave_and_the_last_edit_is_kept(user, home, path, slow_autosave):
    retitle(user, "first")
    user.window.storage.autosave()
    retitle(user, "second")
    user.window.storage.autosave()
    assert user.window.storage.is_autosaving
    slow_autosave.set()
    user.qtbot.waitUntil(
        lambda: [read_project(copy).title for copy in home.glob("recovery/*.pilegui")] == ["second"], timeout=60_000
    )


def test_an_autosave_that_a_save_overtakes_leaves_no_copy(user, home, path, slow_autosave):
    retitle(user, "mine")
    user.window.storage.autosave()
    assert user.window.storage.save()
    slow_autosave.set()
    user.qtbot.waitUntil(lambda: not user.window.storage.is_autosaving)
    assert list(home.glob("recovery/*")) == []


def test_a_failed_autosave_is_said(user, home, path):
    (home / "recovery").write_text("a file where the folder should be")
    retitle(user, "mine")
    autosave(user)
    user.qtbot.waitUntil(lambda: "Autosave failed" in user.window.statusBar().currentMessage())


@pytest.mark.parametrize(
    "value",
    [
        *("12", "-1", "", "a, b", "²", "@Invalid()", "@Size(1 2)", r"@ByteArray(\x1\xd9\xd0\xcb\0\x3)", r"a\0b"),
        r"@Variant(\0\0\0\x7f\0\0\0\x18PySide::PyObjectWrapper\0\0\0\0\x3\x80\x4\x95)",
    ],
)
def test_damaged_preferences_do_not_stop_the_start(qtbot, home, value):
    home.mkdir()
    keys = ("snap", "theme", "units", "recent", "folder", "geometry", "layout")
    (home / "preferences.ini").write_text("[General]\n" + "".join(f"{key}={value}\n" for key in keys), "utf-8")
    qtbot.addWidget(window := Window())
    window.restore_layout()
    window.show_start_page()
    window.show()
    window.leave_start_page()
    assert (window.canvas.plan.snap, window.results.isVisible()) in ((0.05, True), (pytest.approx(0.0762), True))
    assert not any(path.exists() for path in window.storage.recent)
