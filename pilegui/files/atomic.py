"""Writing a file so that a failure or a kill loses neither the old version nor the right to use it."""

import contextlib
import errno
import os
import platform
import re
import sys
import time
import zlib
from pathlib import Path

from pilegui.files.access import pass_on_access, replace

_DRAFT = re.compile(r"\.pilegui-(?:(?P<machine>[0-9a-f]{8})-(?P<process>\d{1,9})-)?[0-9a-f]{8}\.tmp")
_LONGEST_WRITE = 3600
"""Seconds. A draft that is older was abandoned, whichever machine wrote it."""
_WINDOWS_PATH = 260
"""Windows finds no path of this many characters, unless long paths have been switched on."""


class FileError(Exception):
    """A file that cannot be used. The message names the file, the place and the cause."""


def write_atomically(path: Path, content: bytes) -> None:
    """A complete draft takes the file's place, unless that would cut a hard link or lock somebody out."""
    target = Path(os.path.realpath(path))  # A symbolic link is written through, not replaced.
    draft = target.parent / f".pilegui-{_machine()}-{os.getpid()}-{os.urandom(4).hex()}.tmp"
    try:
        exists = target.exists()
        if (exists and not target.is_file()) or target.is_symlink():
            raise FileError(f"{path} was not written: it is a folder, a device or a circle of links, not a file.")
        if exists and not os.access(target, os.W_OK):
            raise FileError(f"{path} was not written: it is read-only. Save under another name.")
        _remove_abandoned_drafts(target.parent)
        with draft.open("xb") as stream:
            can_swap = not exists or pass_on_access(target, draft)
            stream.write(content)
            stream.flush()
            os.fsync(stream.fileno())
        try:
            if can_swap:
                replace(draft, target)
                with contextlib.suppress(OSError):
                    spare_of(target).unlink()
            else:
                _overwrite(target, draft, content)
        except PermissionError as error:
            # The folder took the draft, so it is the file that is held: Windows does this for an open PDF.
            raise FileError(f"{path} was not written: another program has it open. Close it and try again.") from error
        _flush_folder(target.parent)
    except OSError as error:
        raise FileError(f"{path} was not written: {_cause(error)}") from error
    finally:
        with contextlib.suppress(OSError):
            draft.unlink()


def spare_of(path: Path) -> Path:
    """Where the whole new version waits while a file is overwritten in place. It stays if that is interrupted."""
    target = Path(os.path.realpath(path))
    name = target.name if len(os.fsencode(target.name)) < 200 else f"{zlib.crc32(os.fsencode(target.name)):08x}"
    return target.parent / f"{name}.interrupted-save"


def _overwrite(target: Path, draft: Path, content: bytes) -> None:
    with target.open("r+b", buffering=0) as stream:
        size, spare = stream.seek(0, os.SEEK_END), spare_of(target)
        draft.replace(spare)
        _flush_folder(target.parent)

        def write_at(start: int, part: bytes) -> None:
            stream.seek(start)
            rest = memoryview(part)
            while rest:
                rest = rest[stream.write(rest) :]
            os.fsync(stream.fileno())

        try:
            # The file grows first, so that a full disk stops the save before any old byte is lost.
            write_at(size, content[size:])
        except OSError:
            stream.truncate(size)
            spare.unlink()
            raise
        try:
            # The first byte is spoilt until the end, so that a mixture of two versions can never be opened.
            write_at(0, b"\0")
            write_at(1, content[1:])
            stream.truncate(len(content))
            write_at(0, content[:1])
        except OSError as error:
            raise FileError(f"{target} was only partly written: {error.strerror}. All of it is in {spare}.") from error
    with contextlib.suppress(OSError):
        spare.unlink()


def _flush_folder(folder: Path) -> None:
    """A new name survives a power cut only once its folder is on the disk. Windows cannot open a folder."""
    with contextlib.suppress(OSError):
        handle = os.open(folder, os.O_RDONLY)
        try:
            os.fsync(handle)
        finally:
            os.close(handle)


def _remove_abandoned_drafts(folder: Path) -> None:
    with contextlib.suppress(OSError), os.scandir(folder) as entries:
        for entry in entries:
            if draft := _DRAFT.fullmatch(entry.name):
                with contextlib.suppress(OSError):
                    is_orphan = draft["machine"] == _machine() and _has_ended(int(draft["process"]))
                    if is_orphan or entry.stat(follow_symlinks=False).st_mtime < time.time() - _LONGEST_WRITE:
                        Path(entry.path).unlink()


def _machine() -> str:
    return f"{zlib.crc32(os.fsencode(platform.node())):08x}"


def _has_ended(process: int) -> bool:
    if sys.platform == "win32":  # There, os.kill would end the process that it asks about.
        return False
    try:
        os.kill(process, 0)
    except OSError as error:
        return isinstance(error, ProcessLookupError)
    return False


def _cause(error: OSError) -> str:
    if error.errno in (errno.ENOSPC, errno.EDQUOT):
        return "the disk is full. Any earlier version of the file is untouched."
    if error.errno in (errno.EACCES, errno.EPERM, errno.EROFS):
        return "the folder is read-only. Choose another folder."
    if error.errno == errno.ENOENT:
        paths = (os.fsdecode(each) for each in (error.filename, error.filename2) if each)
        if sys.platform == "win32" and any(len(each) >= _WINDOWS_PATH for each in paths):
            return "its path is too long for Windows. Choose a shorter name, or a folder that is less deep."
        return "its folder does not exist."
    return f"{error.strerror or error}."
