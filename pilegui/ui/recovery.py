"""A copy of unsaved work, kept up to date so that it outlives a crash."""

import contextlib
import os
import threading
from collections.abc import Iterator
from datetime import datetime
from pathlib import Path

from pilegui.files.atomic import write_atomically
from pilegui.files.folders import state_folder
from pilegui.files.locks import Lock
from pilegui.files.project_file import SUFFIX


class Recovery:
    """Its lock says that a running window owns it. The lock of a window that has died can be taken."""

    def __init__(self, name: str | None = None) -> None:
        self.path = state_folder() / "recovery" / f"{name or os.urandom(6).hex()}{SUFFIX}"
        self._origin_path, self._base_path = self.path.with_suffix(".origin"), self.path.with_suffix(".base")
        self._lock, self._writing = Lock(self.path.with_suffix(".lock")), threading.Lock()
        self.discards = 0

    def take(self) -> bool:
        return self._lock.take()

    def release(self) -> None:
        self._lock.release()

    def keep(self, content: bytes, origin: Path | None, base: str | None, discards: int) -> None:
        """For any thread. `discards` is the count when the work was copied: work discarded since is not kept."""
        with self._writing:
            if discards != self.discards:
                return
            with contextlib.suppress(OSError):  # The write names the cause.
                self.path.parent.mkdir(parents=True, exist_ok=True)
            self.take()
            write_atomically(self._origin_path, os.fsencode(origin or ""))
            write_atomically(self._base_path, (base or "").encode())
            write_atomically(self.path, content)

    def discard(self) -> None:
        with self._writing:
            self.discards += 1
            for path in (self.path, self._origin_path, self._base_path):
                with contextlib.suppress(OSError):
                    path.unlink()
            self.release()

    @property
    def origin(self) -> Path | None:
        """The file that the work belongs to, if it had one."""
        return Path(name) if (name := _note(self._origin_path)) else None

    @property
    def base(self) -> str | None:
        """The fingerprint of that file as the work last opened or saved it."""
        return _note(self._base_path) or None

    @property
    def time(self) -> datetime:
        with contextlib.suppress(OSError):  # Another window may just have discarded it.
            return datetime.fromtimestamp(self.path.stat().st_mtime)
        return datetime.now()


def abandoned() -> Iterator[Recovery]:
    """Copies left by windows that did not close properly, newest first. Each is taken as it is given."""
    names = {path.stem for path in (state_folder() / "recovery").glob("[!.]*")}
    for each in sorted(map(Recovery, names), key=lambda each: each.time, reverse=True):
        if not each.take():
            continue
        if each.path.exists():
            yield each
        else:
            each.discard()


def _note(path: Path) -> str:
    """A power cut can leave a file full of zero bytes."""
    with contextlib.suppress(OSError, UnicodeError):
        if b"\0" not in (content := path.read_bytes()):
            return os.fsdecode(content)
    return ""
