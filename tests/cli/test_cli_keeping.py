"""The commands harm no file but their own output, and survive a pipe on any system."""

import errno
import io
import json
import os
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

from pilegui.calc.design import building
from pilegui.cli import main
from pilegui.files.atomic import FileError
from pilegui.files.catalogue_file import write_catalogue
from pilegui.files.project_file import read_project, write_project
from pilegui.model.project import Project
from tests.support import job

OUTPUTS = {
    ".pdf": ["report", "a.pilegui", "--summary", "-o"],
    ".png": ["a.pilegui", "--screenshot"],
    ".dxf": ["export", "a.pilegui", "-o"],
    ".xlsx": ["export", "a.pilegui", "-o"],
    ".csv": ["export", "a.pilegui", "-o"],
}
DESIGN = ["design", "a.pilegui", "-o"]


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    write_project(Project.model_validate(job(cap={"name": "Ж基礎"})), Path("a.pilegui"))


def contents():
    return {path.name: path.read_bytes() for path in Path().iterdir() if path.is_file()}


@pytest.mark.parametrize("suffix", OUTPUTS)
@pytest.mark.parametrize("way", ["name", "capitals", "catalogue", "symlink", "hard link", "renamed", "utf-16", "new"])
def test_no_output_replaces_a_project(capsys, suffix, way):
    name = {"name": "b.pilegui", "capitals": "B.PILEGUI", "catalogue": "b.pilecat", "new": "b.pilegui"}
    target = Path(name.get(way, f"b{suffix}"))
    if way == "symlink":
        target.symlink_to("a.pilegui")
    elif way == "hard link":
        target.hardlink_to("a.pilegui")
    elif way == "utf-16":
        target.write_text(Path("a.pilegui").read_text(encoding="utf-8"), encoding="utf-16")
    elif way != "new":
        shutil.copy("a.pilegui", target)
    before = contents()
    assert main([*OUTPUTS[suffix], str(target)]) == 2
    assert (contents(), f"{target} was not written" in capsys.readouterr().err) == (before, True)


@pytest.mark.parametrize("command", [OUTPUTS[".pdf"], OUTPUTS[".png"], DESIGN])
@pytest.mark.parametrize("name", ["reactions.xlsx", "site.ags", "firm.pilecat", "notes"])
def test_no_output_replaces_a_file_of_another_kind(command, name):
    Path(name).write_text("a week's work")
    assert (main([*command, name]), Path(name).read_text()) == (2, "a week's work")


@pytest.mark.parametrize(
    ("command", "name"),
    [(OUTPUTS[".pdf"], "OUT.PDF"), (OUTPUTS[".pdf"], "out"), (OUTPUTS[".csv"], "OUT.Csv"), (DESIGN, "out.json")],
)
def test_an_output_replaces_an_empty_file_and_its_own_earlier_version(command, name):
    Path(name).touch()
    assert {main([*command, name]), main([*command, name])} <= {0, 1}
    assert Path(name).stat().st_size > 100


def test_a_catalogue_does_not_replace_a_project():
    Path("firm.pilecat").symlink_to("a.pilegui")
    with pytest.raises(FileError, match="it is a project"):
        write_catalogue(read_project(Path("a.pilegui")).pile_types, Path("firm.pilecat"))


def test_designing_in_place_keeps_a_save_made_meanwhile(monkeypatch, capsys):
    def slow(project, *arguments):
        write_project(project.changed(title="theirs"), Path("a.pilegui"))
        return design_all(project, *arguments)

    design_all = building.design_all
    monkeypatch.setattr(building, "design_all", slow)
    assert (main([*DESIGN, "a.pilegui"]), read_project(Path("a.pilegui")).title) == (2, "theirs")
    assert "someone else changed it" in capsys.readouterr().err


@pytest.mark.parametrize("suffix", [".pdf", ".dxf", ".xlsx", ".csv", ".pilegui"])
def test_nothing_is_written_after_an_error(monkeypatch, capsys, suffix):
    def exhausted(_):
        raise MemoryError

    Path(f"old{suffix}").write_text("issued last week")
    monkeypatch.setattr("pilegui.calc.analysis.project.analyse", exhausted)
    assert main([*OUTPUTS.get(suffix, DESIGN), f"old{suffix}"]) == 2
    assert (Path(f"old{suffix}").read_text(), "out of memory" in capsys.readouterr().err) == ("issued last week", True)


class Failing(io.RawIOBase):
    code = errno.EINVAL

    def writable(self):
        return True

    def write(self, content):
        if self.code:
            raise OSError(self.code, os.strerror(self.code))
        return len(content)


@pytest.mark.parametrize("command", [["check", "a.pilegui"], [*DESIGN, "b.pilegui"], ["--help"]])
@pytest.mark.parametrize(
    ("code", "message"),
    [
        (errno.EINVAL, ""),
        (errno.EPIPE, ""),
        (errno.ENOSPC, f"The output could not be written: {os.strerror(errno.ENOSPC)}.\n"),
    ],
)
def test_a_closed_pipe_is_no_unexpected_error(capsys, monkeypatch, home, command, code, message):
    pipe = Failing()
    pipe.code = code
    with monkeypatch.context() as patch:
        patch.setattr(sys, "stdout", io.TextIOWrapper(io.BufferedWriter(pipe)))
        status, pipe.code = main(command), 0
    assert (status, capsys.readouterr().err, home.exists()) == (2, message, False)


def test_a_real_closed_pipe_ends_quietly(pytestconfig):
    reading, writing = os.pipe()
    os.close(reading)
    command = [sys.executable, "-m", "pilegui", "check", Path("a.pilegui").absolute()]
    done = subprocess.run(command, stdout=writing, stderr=subprocess.PIPE, cwd=pytestconfig.rootpath, check=False)
    os.close(writing)
    assert (done.returncode, done.stderr) == (2, b"")


def test_an_invalid_argument_elsewhere_is_not_taken_for_a_closed_pipe(monkeypatch, capsys):
    monkeypatch.setattr("pilegui.files.results.as_text", Failing().write)
    assert (main(["check", "a.pilegui"]), "unexpected error" in capsys.readouterr().err) == (2, True)


def test_piped_text_is_utf_8_whatever_the_code_page(monkeypatch):
    monkeypatch.delenv("PYTHONIOENCODING", raising=False)
    output, errors = (io.TextIOWrapper(io.BytesIO(), "cp1252") for _ in range(2))
    monkeypatch.setattr(sys, "stdout", output)
    monkeypatch.setattr(sys, "stderr", errors)
    Path("bad.pilegui").write_text(json.dumps({"format": 1, "Ж": 1}))
    main(["check", "a.pilegui"])
    main(["check", "bad.pilegui"])
    errors.flush()
    assert ("Ж基礎" in output.buffer.getvalue().decode(), "Ж: " in errors.buffer.getvalue().decode()) == (True, True)


def test_the_windowed_program_needs_no_streams(monkeypatch):
    monkeypatch.setattr(sys, "stdout", None)
    monkeypatch.setattr(sys, "stderr", None)
    assert (main([*OUTPUTS[".csv"], "out.csv"]), main(["check", "absent.pilegui"])) == (0, 2)
