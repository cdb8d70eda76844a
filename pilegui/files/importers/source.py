"""A file or the clipboard as rows of text, whatever its encoding and separator."""

import csv
import re
from collections import Counter
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from functools import cached_property
from pathlib import Path

from pilegui.files.importers import code_pages, formats
from pilegui.files.importers.cell_faults import MEGABYTE
from pilegui.files.importers.interview import KeepGoing, UnreadableError
from pilegui.files.importers.reports import report_rows
from pilegui.files.importers.rows import MOST_COLUMNS, MOST_ROWS, Row, Sheet, TidiedCells, tidy
from pilegui.files.importers.workbooks import read_workbook

LARGEST_FILE = 50 * MEGABYTE
_BINARY_DXF = b"AutoCAD Binary DXF"
_LONGEST_LINE = 100_000


@dataclass(frozen=True, eq=False)
class Source:
    name: str
    text: str = ""
    content: bytes = b""
    """Kept only for a binary drawing, and for text that may have to be decoded again."""
    workbook: tuple[Sheet, ...] = ()
    code_page: str = ""
    """Empty unless the encoding is a guess."""
    _recoded: dict[str, "Source"] = field(default_factory=dict)

    @property
    def stem(self) -> str:
        return tidy(Path(self.name).stem).encode(errors="replace").decode()[:100] or "Imported"

    @property
    def is_drawing(self) -> bool:
        start = re.match(r"\s*(999\s*\n.*\n\s*)*0\s*\n\s*SECTION", self.text[:5000])
        return bool(start) or self.content.startswith(_BINARY_DXF)

    def in_code_page(self, code_page: str) -> "Source":
        if code_page == self.code_page:
            return self
        if code_page not in self._recoded:
            self._recoded.clear()
            text = _with_plain_line_ends(code_pages.decoded(self.content, code_page))
            self._recoded[code_page] = Source(self.name, text, self.content, code_page=code_page)
        return self._recoded[code_page]

    @cached_property
    def sheets(self) -> tuple[Sheet, ...]:
        if self.workbook:
            return self.workbook
        if self.text.count("\n") > MOST_ROWS:
            raise UnreadableError(f"It has more than {MOST_ROWS:,} lines, the limit for a table.")
        if max(map(len, lines_of(self.text))) > _LONGEST_LINE:
            raise UnreadableError("Its lines are too long for it to be a table.")
        if report := report_rows(self.text):
            return (Sheet("", list(_tidied(report))),)
        separator = separator_of(self.text)
        return (Sheet("", [row for row in _tidied(split(self.text, separator)) if any(row.values)], separator),)


def open_source(path: Path, keep_going: KeepGoing = lambda _: True) -> Source:
    try:
        if path.exists() and not path.is_file():
            raise UnreadableError("It is a folder or a device, not a file.")
        with path.open("rb") as stream:
            return source_of(path.name, stream.read(LARGEST_FILE + 1), keep_going)
    except OSError as error:
        raise UnreadableError(f"It cannot be read: {error.strerror}.") from error


def source_of(name: str, content: bytes, keep_going: KeepGoing = lambda _: True) -> Source:
    if cause := formats.refusal_of_bytes(content):
        raise UnreadableError(cause)
    if len(content) > LARGEST_FILE:
        known = formats.refusal_of_text(content[:5000].decode("utf-8-sig", "replace"))
        raise UnreadableError(known or f"It is larger than {LARGEST_FILE // MEGABYTE} MB, the limit for an import.")
    if content.startswith((formats.ZIP_FILE, formats.COMPOUND_FILE, *formats.BARE_XLS)):
        return Source(name, workbook=read_workbook(name, content, keep_going))
    if content.startswith(_BINARY_DXF):
        return Source(name, content=content)
    text, code_page = code_pages.unicode_text(content), ""
    if b"\x00" in content.rstrip(b"\x00\x1a") and (text is None or formats.refusal_of_model(name)):
        raise UnreadableError(formats.refusal_of_binary(name))
    if text is None:
        text = code_pages.decoded(content, code_page := code_pages.likeliest_code_page(content))
    text = _with_plain_line_ends(text)
    if not text or text.isspace():
        raise UnreadableError("It is empty.")
    if 0 < text.count("\x00") < len(text) / 50:
        line = text.count("\n", 0, text.index("\x00")) + 1
        raise UnreadableError(f"Line {line}: it holds a null character. The file is damaged, or is not text.")
    if cause := formats.refusal_of_binary(name) if "\x00" in text else formats.refusal_of_text(text):
        raise UnreadableError(cause)
    return Source(name, text, content if code_page else b"", code_page=code_page)


def _with_plain_line_ends(text: str) -> str:
    """A file that was converted twice has two carriage returns before each line feed."""
    text = text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n")
    return text.lstrip("\ufeff").rstrip("\x00\x1a")


def lines_of(text: str) -> Iterator[str]:
    """With their ends, and without a second copy of the whole text."""
    return (line[0] for line in re.finditer(r".*\n|.+", text))


def separator_of(text: str) -> str:
    """The one that splits most lines alike. A comma loses a near tie, as it may be a decimal mark."""
    if declared := re.match(r'"?sep=([^\n"])"?\n', text):
        return declared[1]
    lines = [re.sub(r'"[^"]*"', "", line) for line in text[:50_000].split("\n") if line.strip()]

    def agreement(separator: str) -> float:
        counts = Counter(line.count(separator) for line in lines if separator in line)
        return max(counts.values(), default=0) * (0.7 if separator == "," else 1)

    best = max("\t;|,", key=agreement)
    return best if agreement(best) else " "


def split(text: str, separator: str, quotes_after_spaces: bool = True) -> Iterator[tuple[int, list[str]]]:
    """Every row after its line number, with its cells as they are written."""
    if separator == " ":
        gap = re.compile(r"\s{2,}" if re.search(r"\S {2,}\S", text[:5000]) else r"\s+")
        for number, line in enumerate(lines_of(text), 1):
            yield number, gap.split(line.strip(), maxsplit=MOST_COLUMNS)
        return
    reader = csv.reader(lines_of(text), delimiter=separator, skipinitialspace=quotes_after_spaces)
    try:
        for cells in reader:
            yield reader.line_num, cells
    except csv.Error as error:
        raise UnreadableError(f"Line {reader.line_num}: a cell is too long, or a quote is not closed.") from error


def _tidied(rows: Iterable[tuple[int, list[str]]]) -> Iterator[Row]:
    tidied = TidiedCells().__getitem__
    return (Row(line, tuple(map(tidied, cells[:MOST_COLUMNS]))) for line, cells in rows)
