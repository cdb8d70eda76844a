"""start.py's decisions, with the programs that it would run replaced by a record."""

import sys
from pathlib import Path

import pytest

from installer import start

linux_only = pytest.mark.skipif(sys.platform != "linux", reason="system libraries are Linux's concern")


class Commands(list):
    failing = "nothing"

    def __call__(self, command, **options):
        self.append(" ".join([Path(command[0]).stem, *command[1:]]))
        if "venv" in command:
            python = Path(start.program(Path(command[-1]), "python"))
            python.parent.mkdir(parents=True, exist_ok=True)
            python.touch()
        return int(self.failing in self[-1])

    def having(self, words):
        return [line for line in self if words in line]


@pytest.fixture
def commands(monkeypatch, tmp_path):
    (tmp_path / "pyproject.toml").write_text("first")
    record = Commands()
    monkeypatch.setattr(start, "ROOT", tmp_path)
    monkeypatch.setattr(start, "VENV", tmp_path / ".venv")
    monkeypatch.setattr(start, "missing_libraries", list)
    monkeypatch.setattr(start.subprocess, "call", record)
    return record


def test_first_start_installs_and_opens_the_example(commands):
    assert start.main([]) == 0
    assert len(commands.having("-m venv")) == len(commands.having("pip install")) == 1
    assert commands[-1] == f"pilegui {start.EXAMPLE}"
    assert start.EXAMPLE.is_file()


def test_installs_again_only_for_a_new_pyproject_or_the_dev_extra(commands):
    def installs(*arguments):
        commands.clear()
        start.main(arguments)
        return [line.split()[-1] for line in commands.having("pip install")]

    assert [installs(), installs(), installs("test"), installs("test"), installs()] == [["."], [], [".[dev]"], [], []]
    (start.ROOT / "pyproject.toml").write_text("second")
    assert installs() == ["."]
    assert not commands.having("-m venv")


def test_a_failed_installation_is_tried_again(commands):
    commands.failing = "pip install"
    with pytest.raises(SystemExit, match="installation failed"):
        start.main([])
    commands.failing = "nothing"
    start.main([])
    assert len(commands.having("pip install")) == 2


def test_a_moved_checkout_gets_a_new_environment(commands, monkeypatch):
    start.main([])
    moved = start.ROOT / "moved"
    moved.mkdir()
    for name in ("pyproject.toml", ".venv"):
        (start.ROOT / name).rename(moved / name)
    monkeypatch.setattr(start, "ROOT", moved)
    start.install(moved / ".venv", "")
    assert len(commands.having("-m venv")) == 2


@pytest.mark.parametrize("arguments", [["mine.pilegui"], ["check", "mine"], ["--screenshot", "a.png", "b.pilegui"]])
def test_a_named_project_or_command_replaces_the_example(arguments):
    assert start.with_example(arguments) == arguments


def test_options_alone_apply_to_the_example():
    assert start.with_example(["--screenshot", "a.png"]) == [str(start.EXAMPLE), "--screenshot", "a.png"]


def test_every_check_runs_and_any_failure_fails(commands):
    assert start.main(["test"]) == 0
    commands.failing = "mypy"
    assert start.main(["test", "-x"]) == 1
    assert commands[-5:] == ["ruff check", "ruff format --check", "mypy", "lint-imports", "pytest -x"]


def lack_a_library(monkeypatch, user, programs):
    monkeypatch.setattr(start, "missing_libraries", lambda: ["libxcb-cursor.so.0"])
    monkeypatch.setattr(start.os, "geteuid", lambda: user)
    monkeypatch.setattr(start.shutil, "which", lambda name: name in programs)


@linux_only
@pytest.mark.parametrize(("user", "prefix"), [(0, ""), (1000, "sudo -n ")])
def test_missing_libraries_are_installed_when_allowed(commands, monkeypatch, user, prefix):
    lack_a_library(monkeypatch, user, {"apt-get", "sudo"})
    start.provide_qt_libraries()
    assert commands[-1] == f"{prefix}apt-get install -y libxcb-cursor0"


@linux_only
@pytest.mark.parametrize(
    ("manager", "line"),
    [
        ("apt-get", "sudo apt-get update && sudo apt-get install -y libxcb-cursor0"),
        ("dnf", "sudo dnf install -y 'libxcb-cursor.so.0()(64bit)'"),
        ("pacman", "sudo pacman -S --needed --noconfirm xcb-util-cursor"),
        ("unknown", "Qt needs these libraries from your distribution: libxcb-cursor.so.0"),
    ],
)
def test_otherwise_one_line_says_how(commands, monkeypatch, capsys, manager, line):
    lack_a_library(monkeypatch, 1000, {manager, "sudo"})
    commands.failing = "sudo -n true"
    start.provide_qt_libraries()
    assert capsys.readouterr().err.splitlines()[-1] == line
    assert not commands.having(manager)


@pytest.mark.parametrize(
    ("platform", "programs", "advised"),
    [("win32", {"apt-get"}, False), ("darwin", set(), False), ("linux", {"dnf"}, False), ("linux", {"apt-get"}, True)],
)
def test_apt_get_is_advised_only_where_it_is_the_remedy(commands, monkeypatch, platform, programs, advised):
    commands.failing = "-m venv"
    with monkeypatch.context() as patch, pytest.raises(SystemExit, match="could not be made") as stop:
        patch.setattr(start.sys, "platform", platform)
        patch.setattr(start.shutil, "which", lambda name: name in programs)
        start.make_venv(start.VENV)
    assert ("apt-get" in str(stop.value)) == advised
