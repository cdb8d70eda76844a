"""The files of one issue: their names, their making and their writing. Nothing here touches a widget."""

import re
from collections.abc import Callable, Collection, Mapping
from datetime import date
from pathlib import Path
from typing import NamedTuple

from pilegui.calc.analysis.results import Results
from pilegui.drawing.sheets.compose import drawing_set
from pilegui.files.atomic import FileError
from pilegui.files.exports.dxf import as_dxf
from pilegui.files.exports.formats import exported
from pilegui.files.exports.progress import KeepGoing
from pilegui.files.overwriting import require_replaceable, write_output
from pilegui.model.project import Project
from pilegui.report.book import Options, calc_sheets
from pilegui.report.drawing_set import as_pdf


class Part(NamedTuple):
    label: str
    noun: str
    """In the file's name."""
    suffix: str


CALCULATIONS = Part("Calc sheets", "Calculations", ".pdf")
DRAWINGS = Part("Drawings", "Drawings", ".pdf")
CAD = Part("Drawings for CAD", "Drawings", ".dxf")
SCHEDULES = Part("Schedules, with the bending schedule", "Schedules", ".xlsx")
MODEL = Part("Building model", "Model", ".ifc")
PARTS = (CALCULATIONS, DRAWINGS, CAD, SCHEDULES, MODEL)

_LONGEST_NAME = 60
_DEVICE = re.compile(r"^(CON|PRN|AUX|NUL|(?:COM|LPT)[\d¹²³]) ?\.", re.IGNORECASE)
"""Windows takes a name that begins so, such as “CON.2041 Drawings.pdf”, for a device."""


def _safe(text: str) -> str:
    """Without what Windows forbids in a name, and short enough in bytes for any file system."""
    plain = " ".join(re.sub(r'[\x00-\x1f<>:"/\\|?*]', "-", text).split())
    return plain.encode()[:_LONGEST_NAME].decode(errors="ignore").strip(" .")


def _revision(project: Project) -> str:
    revision = _safe(project.title_block.revision)
    return revision and f" rev {revision}"


def _job(project: Project, name: str) -> str:
    """The job number, or else the file's name, or the title of a project that has no file."""
    names = project.title_block.job_number, project.title if name == "Untitled" else "", name, "Foundations"
    return _DEVICE.sub(r"\1-", next(filter(None, map(_safe, names))))


def file_name(project: Project, name: str, part: Part) -> str:
    """Such as “2041 Drawings rev B.pdf”. `name` stands in for a missing job number."""
    return f"{_job(project, name)} {part.noun}{_revision(project)}{part.suffix}"


def folder_name(project: Project, name: str) -> str:
    return f"{_job(project, name)} issue {date.today().isoformat()}{_revision(project)}"


def made(
    results: Results, parts: Collection[Part], options: Options, keep_going: KeepGoing
) -> dict[Part, bytes] | None:
    """Every file's content, all from the same results. None if it was stopped."""
    drawings = drawing_set(results, keep_going=keep_going) if {DRAWINGS, CAD} & set(parts) else None
    makers: dict[Part, Callable[[KeepGoing], bytes]] = {
        CALCULATIONS: lambda go: calc_sheets(results, options, go),
        DRAWINGS: lambda go: as_pdf(drawings, go) if drawings else b"",
        CAD: lambda go: as_dxf(drawings, go) if drawings else b"",
        SCHEDULES: lambda go: exported(results, Path(f"out{SCHEDULES.suffix}"), keep_going=go),
        MODEL: lambda go: exported(results, Path(f"out{MODEL.suffix}"), keep_going=go),
    }
    contents: dict[Part, bytes] = {}
    for part in parts:
        if not (content := makers[part](lambda fraction: keep_going((len(contents) + fraction) / len(parts)))):
            return None
        contents[part] = content
    return contents


def replaced(folder: Path, paths: Collection[Path]) -> list[Path]:
    """The files that an issue would replace. It raises if one of them must not be."""
    try:
        if folder.exists() and not folder.is_dir():
            raise FileError(f"{folder} is a file, not a folder.")
        for path in paths:
            if path.is_dir():
                raise FileError(f"{path} is a folder, not a file.")
            require_replaceable(path, path.suffix)
        return [path for path in paths if path.exists()]
    except (OSError, ValueError) as error:
        raise FileError(f"{folder} cannot be used: {getattr(error, 'strerror', error)}.") from error


def write(folder: Path, contents: Mapping[Path, bytes]) -> None:
    """An error names what was written before it, so that nobody sends a mixture of two issues unawares."""
    try:
        folder.mkdir(parents=True, exist_ok=True)
    except (OSError, ValueError) as error:
        raise FileError(f"{folder} cannot be made: {getattr(error, 'strerror', error)}.") from error
    written: list[str] = []
    for path, content in contents.items():
        try:
            write_output(path, content, path.suffix)
        except FileError as error:
            so_far = f" Only these are of this issue: {', '.join(written)}." if written else " No file was changed."
            raise FileError(f"{error}{so_far}") from error
        written.append(path.name)
