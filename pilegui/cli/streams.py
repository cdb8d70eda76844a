"""Standard output and error, as a pipe or a file needs them on any system."""

import contextlib
import errno
import io
import os
import sys
from collections.abc import Callable, Iterator
from typing import Any, TextIO

from pilegui.files.atomic import FileError


class ClosedPipeError(Exception):
    """The program that was reading the output has stopped, as `head` does."""


@contextlib.contextmanager
def guarded_streams() -> Iterator[None]:
    """Inside, a failure to print is a ClosedPipeError or a FileError, and a failure to warn is ignored."""
    with (
        contextlib.redirect_stdout(_Guarded(sys.stdout, _stop)),
        contextlib.redirect_stderr(_Guarded(sys.stderr, lambda _: None)),
    ):
        yield


def _stop(error: OSError) -> None:
    # Windows reports a closed pipe as an invalid argument.
    if isinstance(error, ConnectionError) or error.errno == errno.EINVAL:
        raise ClosedPipeError from error
    raise FileError(f"The output could not be written: {error.strerror}.") from error


class _Guarded:
    def __init__(self, stream: TextIO | None, failed: Callable[[OSError], None]) -> None:
        """The windowed program on Windows has no streams."""
        self._stream, self._failed = stream or io.StringIO(), failed
        if isinstance(stream, io.TextIOWrapper):
            keeps_encoding = stream.isatty() or os.environ.get("PYTHONIOENCODING")
            # A console may lack a user's letters.
            stream.reconfigure(encoding=None if keeps_encoding else "utf-8", errors="backslashreplace")

    def __getattr__(self, name: str) -> Any:
        return getattr(self._stream, name)

    def write(self, text: str) -> int:
        self._attempt(self._stream.write, text)
        return len(text)

    def flush(self) -> None:
        self._attempt(self._stream.flush)

    def _attempt(self, action: Callable[..., object], *arguments: str) -> None:
        try:
            action(*arguments)
        except OSError as error:
            # Python flushes the stream once more as it exits, and would complain of the same failure.
            with contextlib.suppress(OSError), open(os.devnull, "wb") as nowhere:  # noqa: PTH123
                os.dup2(nowhere.fileno(), self._stream.fileno())
            self._stream = io.StringIO()
            self._failed(error)
