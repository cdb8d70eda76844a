"""Which existing file an output may replace: only an earlier output of its own kind."""

import os
from pathlib import Path

from pilegui.files.atomic import FileError, write_atomically

_PROJECTS = {".pilegui": "a project", ".pilecat": "a pile catalogue"}
_SIGNATURES = {".pdf": b"%PDF", ".png": b"\x89PNG"}
_BEFORE_JSON = b"\xef\xbb\xbf\xfe\xff\x00 \t\r\n"
"""Byte-order marks, the zero bytes of UTF-16, and white space."""


def write_output(path: Path, content: bytes, suffix: str) -> None:
    """`suffix` is the usual one for the content, whatever the file is called."""
    require_replaceable(path, suffix)
    write_atomically(path, content)


def require_replaceable(path: Path, suffix: str) -> None:
    """Judges by the content as well as the name, so that no link or change of case disguises a project."""
    names = [each.name.lower().rstrip(". ") for each in (Path(os.path.realpath(path)), path)]
    start = _start_of(path)
    if start or suffix not in _PROJECTS:
        for other, noun in _PROJECTS.items():
            if other != suffix and any(name.endswith(other) for name in names):
                raise _refusal(path, f"it is {noun}" if start else f"that is the name of {noun}", suffix)
    is_project = start.lstrip(_BEFORE_JSON).startswith(b"{")
    if is_project and suffix not in _PROJECTS:
        raise _refusal(path, "it holds a project", suffix)
    is_same_kind = is_project or (suffix in _SIGNATURES and start.startswith(_SIGNATURES[suffix]))
    if start and not is_same_kind and not names[0].endswith(suffix):
        raise _refusal(path, "it is a file of another kind", suffix)


def is_same_file(one: Path, other: Path) -> bool:
    try:
        return one.samefile(other)
    except OSError:
        return False


def _start_of(path: Path) -> bytes:
    try:
        if not path.is_file():
            return b""
        with path.open("rb") as stream:
            return stream.read(1024)
    except OSError:
        return b""  # The write that follows names the cause.


def _refusal(path: Path, cause: str, suffix: str) -> FileError:
    return FileError(f"{path} was not written: {cause}. Choose another name, ending in {suffix}.")
