"""A lock that the system lets go when its process ends, however it ends."""

import contextlib
import errno
import os
import sys
from pathlib import Path
from typing import BinaryIO


class Lock:
    """Its file stays empty, so a full disk does not hinder it and a crash cannot damage it."""

    def __init__(self, path: Path) -> None:
        self._path = path
        self._stream: BinaryIO | None = None

    def take(self) -> bool:
        """False only if another holds it. Where no lock can be made, nobody can be holding one."""
        if self._stream:
            return True
        try:
            stream = self._path.open("ab")
        except OSError:
            return True
        try:
            _lock(stream.fileno())
        except OSError as error:
            stream.close()
            return error.errno not in (errno.EAGAIN, errno.EACCES)
        self._stream = stream
        return True

    def release(self) -> None:
        if self._stream:
            self._stream.close()
            self._stream = None
            with contextlib.suppress(OSError):
                self._path.unlink()


def _lock(handle: int) -> None:
    if sys.platform == "win32":
        import msvcrt

        os.lseek(handle, 0, os.SEEK_SET)
        msvcrt.locking(handle, msvcrt.LK_NBLCK, 1)
    else:
        import fcntl

        fcntl.flock(handle, fcntl.LOCK_EX | fcntl.LOCK_NB)
