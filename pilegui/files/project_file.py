"""Reading and writing `.pilegui` files."""

import codecs
import contextlib
import hashlib
import json
import math
from pathlib import Path
from typing import Any

from pydantic import ValidationError

from pilegui.files.atomic import FileError, spare_of, write_atomically
from pilegui.files.project_text import ProjectText
from pilegui.garbage import without_collection
from pilegui.model.faults import Fault, faults
from pilegui.model.project import Project

FORMAT = 1
SUFFIX = ".pilegui"
LARGEST_FILE = 500 * 2**20
"""Enough for the most loads that an import may bring, under the longest names."""
_MOST_FAULTS = 10


def read_project(path: Path) -> Project:
    return decode_file(read_content(path), path)


def read_content(path: Path) -> bytes:
    """In pieces, because a device or a pipe does not tell its size."""
    pieces, size = [], 0
    try:
        with path.open("rb") as stream:
            while size <= LARGEST_FILE and (piece := stream.read(2**20)):
                pieces.append(piece)
                size += len(piece)
    except OSError as error:
        raise FileError(f"{path} cannot be read: {error.strerror}.") from error
    if size > LARGEST_FILE:
        raise FileError(f"{path} is larger than {LARGEST_FILE // 2**20} MB, the limit for a project file.")
    return b"".join(pieces)


def fingerprint(content: bytes) -> str:
    return hashlib.sha256(content).hexdigest()


def has_changed(path: Path, known: str | None) -> bool:
    """Whether the file may hold something other than the content with this fingerprint. A missing one does not."""
    try:
        return fingerprint(read_content(path)) != known
    except FileError as error:
        return not isinstance(error.__cause__, FileNotFoundError)


def decode_file(content: bytes, path: Path) -> Project:
    try:
        return decode_project(content, str(path))
    except FileError as error:
        with contextlib.suppress(OSError):
            if (spare := spare_of(path)).is_file():
                raise FileError(f"{error}\nIts last save was interrupted. Open {spare}, which is whole.") from error
        raise


@without_collection()
def decode_project(content: bytes, source: str) -> Project:
    data = _read_json(content, source)
    if not isinstance(data, dict):
        raise FileError(f"{source} is not a PileGUI project: it does not hold a JSON object.")
    version = data.pop("format", None)
    if type(version) is int and version > FORMAT:
        raise FileError(
            f"{source} was saved by a newer PileGUI (format {version}; this one reads {FORMAT}). "
            "Update PileGUI to open it. The file has not been changed."
        )
    if isinstance(version, bool) or version != FORMAT:
        raise FileError(f'{source}: format: a PileGUI project needs the entry "format": {FORMAT}.')
    try:
        return Project.model_validate(data)
    except ValidationError as error:
        found = faults(error)
        lines = [f"{source}: {_describe(fault, data)}" for fault in found[:_MOST_FAULTS]]
        if len(found) > _MOST_FAULTS:
            lines.append(f"… and {len(found) - _MOST_FAULTS} more.")
        raise FileError("\n".join(lines)) from error
    except UnicodeError as error:
        raise FileError(f"{source}: it holds an escape that is no character, such as \\ud800.") from error


def write_project(project: Project, path: Path) -> None:
    write_atomically(path, encode_project(project))


def encode_project(project: Project, text: ProjectText | None = None) -> bytes:
    """Refuses what would not open again. A `text` that has seen an earlier state of the project makes it quick."""
    refusal = "The project was not written, because it would not open again"
    try:
        content = (text or ProjectText())(project, FORMAT)
    except ValidationError as error:
        raise FileError(f"{refusal}: {error.title}: {_describe(faults(error)[0], None)}") from error
    if len(content) > LARGEST_FILE:
        raise FileError(
            f"{refusal}: it would take {math.ceil(len(content) / 2**20)} MB, and the limit is "
            f"{LARGEST_FILE // 2**20} MB. Remove some load cases, columns or the underlay."
        )
    return content


def _read_json(content: bytes, source: str) -> Any:
    encoding = "utf-16" if content.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)) else "utf-8-sig"
    try:
        text = content.decode(encoding)
        if not text.strip():
            raise FileError(f"{source} is empty.")
        return json.loads(text, object_pairs_hook=_without_repeats)
    except UnicodeDecodeError as error:
        line = content.count(b"\n", 0, error.start) + 1
        raise FileError(f"{source}: line {line}: this is not UTF-8 text. Save the file as UTF-8.") from error
    except json.JSONDecodeError as error:
        raise FileError(f"{source}: line {error.lineno}, column {error.colno}: not valid JSON: {error.msg}.") from error
    except RecursionError as error:
        raise FileError(f"{source} is not a PileGUI project: it is nested too deeply.") from error
    except ValueError as error:
        raise FileError(f"{source}: {error}") from error


def _without_repeats(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    """JSON readers keep the last of two equal keys, which would make a load vanish."""
    if len(entries := dict(pairs)) == len(pairs):
        return entries
    entries = {}
    for key, value in pairs:
        if key in entries:
            beside = json.dumps(entries[key], ensure_ascii=False)[:60]
            raise ValueError(f"the key “{key}” appears twice in one object, first with the value {beside}.")
        entries[key] = value
    return entries


def _describe(fault: Fault, data: Any) -> str:
    """A path such as `columns[0] (C1).loads.D.N`, then the cause."""
    place = ""
    for step in fault.path:
        try:
            data = data[step]
        except (LookupError, TypeError):
            data = None
        if isinstance(step, int):
            place += f"[{step}]" + (f" ({data['name']})" if isinstance(data, dict) and "name" in data else "")
        else:
            place += f".{step}"
    return f"{place.lstrip('.')}: {fault.message}."
