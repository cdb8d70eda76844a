"""What a save must leave as it was: who may use the file, its links, and its folder."""

import ctypes
import errno
import os
import stat
import struct
import subprocess
import sys
import tempfile
import time
from pathlib import Path
from types import SimpleNamespace

import pytest

from pilegui.files import access, atomic
from pilegui.files.atomic import FileError, spare_of, write_atomically
from pilegui.files.project_file import read_project
from tests.support import example_path

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="uses Linux's users and access lists")
needs_root = pytest.mark.skipif(sys.platform != "linux" or os.geteuid() != 0, reason="acts as other users")
AUTHOR, COLLEAGUE, OFFICE = 61001, 61002, 61100
ACL = "system.posix_acl_access"


@pytest.fixture
def file():
    """In a folder that other users can reach, which pytest's own is not."""
    with tempfile.TemporaryDirectory() as folder:
        Path(folder).chmod(0o777)
        (Path(folder) / "job.pilegui").write_bytes(b"the earlier version")
        yield Path(folder) / "job.pilegui"


def save_as_user(user, groups, path, content):
    script = """
import os, sys, pwd
from pathlib import Path
from pilegui.files.atomic import write_atomically
user, *groups = map(int, sys.argv[3:])
os.setgroups(groups); os.setgid(user); os.setuid(user)
write_atomically(Path(sys.argv[1]), sys.argv[2].encode())
"""
    subprocess.run([sys.executable, "-c", script, path, content, *map(str, (user, *groups))], check=True)


def identity(path):
    status = path.stat()
    return status.st_uid, status.st_gid, stat.S_IMODE(status.st_mode)


def access_list(user):
    """The kernel's form of: the owner and one named user may read and write, and nobody else."""
    entries = ((0x01, 6, -1), (0x02, 6, user), (0x04, 0, -1), (0x10, 6, -1), (0x20, 0, -1))
    return struct.pack("<I", 2) + b"".join(struct.pack("<HHi", *entry) for entry in entries)


def set_attribute(path, name, value):
    try:
        os.setxattr(path, name, value)
    except OSError:
        pytest.skip("this drive has no such attribute")


@needs_root
@pytest.mark.parametrize(
    ("saver", "groups", "mode", "folder_mode"),
    [
        (0, [], 0o640, 0o777),
        (AUTHOR, [OFFICE], 0o660, 0o777),
        (COLLEAGUE, [OFFICE], 0o660, 0o777),
        (COLLEAGUE, [OFFICE], 0o664, 0o1777),
        (COLLEAGUE, [], 0o666, 0o777),
    ],
)
def test_a_shared_file_keeps_its_owner_group_and_mode(file, saver, groups, mode, folder_mode):
    os.chown(file, AUTHOR, OFFICE)
    file.chmod(mode)
    file.parent.chmod(folder_mode)
    save_as_user(saver, groups, file, "theirs")
    assert (identity(file), file.read_text(), list(file.parent.iterdir())) == ((AUTHOR, OFFICE, mode), "theirs", [file])
    save_as_user(AUTHOR, [OFFICE], file, "the author's again, and longer")
    assert file.read_text() == "the author's again, and longer"


@needs_root
@pytest.mark.parametrize("saver", [AUTHOR, COLLEAGUE])
def test_an_access_list_is_kept(file, saver):
    os.chown(file, AUTHOR, AUTHOR)
    set_attribute(file, ACL, access_list(COLLEAGUE))
    save_as_user(saver, [], file, "new")
    assert (file.stat().st_uid, os.getxattr(file, ACL), file.read_text()) == (AUTHOR, access_list(COLLEAGUE), "new")


def test_a_private_file_does_not_take_on_its_folders_access_list(file):
    file.chmod(0o640)
    set_attribute(file.parent, "system.posix_acl_default", access_list(COLLEAGUE))
    write_atomically(file, b"new")
    assert (ACL in os.listxattr(file), identity(file)[2]) == (False, 0o640)


def test_a_file_managers_tags_are_kept(file):
    set_attribute(file, "user.xdg.tags", b"issued")
    write_atomically(file, b"new")
    assert os.getxattr(file, "user.xdg.tags") == b"issued"


@pytest.mark.parametrize("link", [Path.symlink_to, Path.hardlink_to])
@pytest.mark.parametrize("content", [b"short", b"longer than the earlier version"])
def test_a_link_stays_a_link(file, link, content):
    link(other := file.with_name("link.pilegui"), file)
    write_atomically(other, content)
    assert (file.read_bytes(), other.samefile(file), len(list(file.parent.iterdir()))) == (content, True, 2)


def test_a_circle_of_links_is_refused(file):
    (loop := file.with_name("loop")).symlink_to("loop")
    with pytest.raises(FileError, match="circle of links"):
        write_atomically(loop, b"new")


KILLED = """
import os, sys
from pathlib import Path
from pilegui.files.atomic import write_atomically
left, fsync = int(sys.argv[3]), os.fsync
def dying(handle):
    global left
    fsync(handle)
    left -= 1
    if not left:
        os._exit(9)
os.fsync = dying
write_atomically(Path(sys.argv[1]), Path(sys.argv[2]).read_bytes())
"""


def test_the_next_save_clears_what_a_killed_one_left(file):
    subprocess.run([sys.executable, "-c", KILLED, file, example_path("first-cap"), "1"], check=False)
    assert (file.read_bytes(), len(list(file.parent.iterdir()))) == (b"the earlier version", 2)
    write_atomically(file, b"new")
    assert list(file.parent.iterdir()) == [file]


def test_another_machines_draft_is_left_until_it_is_old(file):
    fresh, old, released, users = (
        file.with_name(name)
        for name in (
            ".pilegui-00000000-7-0000000a.tmp",
            ".pilegui-00000000-7-0000000b.tmp",
            ".pilegui-0000000c.tmp",
            ".pilegui-notes.tmp",
        )
    )
    for path in (fresh, old, released, users):
        path.touch()
        if path is not fresh:
            os.utime(path, (time.time() - 7200,) * 2)
    write_atomically(file, b"new")
    assert set(file.parent.iterdir()) == {file, fresh, users}


@pytest.mark.parametrize("step", range(1, 8))
def test_a_kill_while_overwriting_in_place_leaves_a_whole_version_and_says_where(file, step):
    old, new = example_path("ezeldin-4c1"), example_path("first-cap")
    file.write_bytes(old.read_bytes())
    file.with_name("link.pilegui").hardlink_to(file)
    subprocess.run([sys.executable, "-c", KILLED, file, new, str(step)], check=False)
    try:
        assert read_project(file) in (read_project(old), read_project(new))
    except FileError as error:
        assert str(spare_of(file)) in str(error)
        assert read_project(spare_of(file)) == read_project(new)


def test_a_full_disk_leaves_a_linked_file_as_it_was(file, monkeypatch):
    def full_once_the_file_grows(handle):
        if os.fstat(handle).st_ino == file.stat().st_ino:
            raise OSError(errno.ENOSPC, "No space left on device")

    file.with_name("link").hardlink_to(file)
    monkeypatch.setattr("os.fsync", full_once_the_file_grows)
    with pytest.raises(FileError, match="the disk is full"):
        write_atomically(file, b"longer than the earlier version")
    assert (file.read_bytes(), len(list(file.parent.iterdir()))) == (b"the earlier version", 2)


@pytest.mark.parametrize("works", [True, False])
def test_windows_replaces_a_file_in_the_way_that_keeps_its_access_list(file, monkeypatch, works):
    def replace_file(old, new, *_):
        asked.append(old)
        return works and Path(new).replace(old)

    asked, kernel = [], SimpleNamespace(ReplaceFileW=replace_file)
    monkeypatch.setattr(access, "sys", SimpleNamespace(platform="win32"))
    monkeypatch.setattr(ctypes, "windll", SimpleNamespace(kernel32=kernel), raising=False)
    write_atomically(file, b"new")
    assert (asked, file.read_bytes(), list(file.parent.iterdir())) == ([str(file)], b"new", [file])


@pytest.mark.parametrize(("answer", "is_same_file"), [(0, False), (-1, True)])
def test_macos_overwrites_in_place_if_it_cannot_copy_the_access_list(file, monkeypatch, answer, is_same_file):
    monkeypatch.setattr(access, "sys", SimpleNamespace(platform="darwin"))
    monkeypatch.setattr(ctypes, "CDLL", lambda _: SimpleNamespace(copyfile=lambda *_: answer))
    before = file.stat().st_ino
    write_atomically(file, b"new")
    assert (file.stat().st_ino == before, file.read_bytes()) == (is_same_file, b"new")


@pytest.mark.parametrize(
    ("platform", "depth", "cause"),
    [("win32", 30, "too long for Windows"), ("win32", 1, "folder does not exist"), ("linux", 30, "does not exist")],
)
def test_a_path_that_windows_cannot_find_for_its_length_is_called_too_long(file, monkeypatch, platform, depth, cause):
    monkeypatch.setattr(atomic, "sys", SimpleNamespace(platform=platform))
    with pytest.raises(FileError, match=cause):
        write_atomically(file.parent.joinpath(*["Foundations"] * depth, "sheets.pdf"), b"%PDF")
