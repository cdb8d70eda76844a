"""The sheets of an .xlsx, .ods or .xls workbook.

calamine is fast, but gives a blank for an error such as #REF! and for a formula that has no stored result. Either
would become a load of zero, so a sheet's XML is searched for them first.
"""

import io
import re
import warnings
import zipfile
from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from functools import reduce
from itertools import chain, repeat
from string import ascii_uppercase, digits
from typing import Any, NamedTuple
from xml.etree import ElementTree

from pilegui.files.importers import formats
from pilegui.files.importers.interview import CANCELLED, KeepGoing, UnreadableError
from pilegui.files.importers.rows import MOST_COLUMNS, MOST_ROWS, NO_RESULT, Row, Sheet, TidiedCells, Value, tidy

MEGABYTE = 2**20
LARGEST_UNZIPPED = 400 * MEGABYTE
_LARGEST_RANGE = 16_000_000
"""calamine holds every cell between a sheet's corners, and ends the program if it cannot. openpyxl reads the rest."""
_LAST_ROW = 2**20

_ROW_NUMBER = re.compile(rb"row r=[\"'](\d+)")
_FAR_CELL = re.compile(rb" r=[\"']([A-Z]{2,}|[A-Z](?=\d{7}))(\d+)[\"'][^>/]*>")
_SHAPES = bytes.maketrans(f"{ascii_uppercase}{digits}'".encode(), b"A" * 26 + b"0" * 10 + b'"')
_SUSPECT = re.compile(rb"[<:]f[ >/]|t=[\"']e[\"']")
_CELL = re.compile(rb"<(?:\w+:)?c\b([^>]*)(?<!/)>(.*?)</(?:\w+:)?c>", re.DOTALL)
_REFERENCE = re.compile(rb"\br=[\"']([A-Z]+)(\d+)")
_STORED = re.compile(rb"<(?:\w+:)?[vt]\b[^>]*(?<!/)>([^<]*)")
_ODS_CELL = re.compile(rb"<table:table-cell\b([^>]*?\btable:formula=\"[^\"]*\"[^>]*?)(/?)>")


class _Page(NamedTuple):
    name: str
    hidden: bool
    height: int
    rows: Iterable[Sequence[Any]]
    """From the first row and the first column."""


@dataclass
class _Scan:
    width: int = 26
    height: int = 0
    marks: dict[int, dict[int, str]] = field(default_factory=lambda: defaultdict(dict))
    """The text for the cells that calamine would leave blank, by row number and column."""
    zeros: list[tuple[int, int]] = field(default_factory=list)
    """The formulas whose stored result is 0."""
    calculated: bool = False
    """Whether any formula has another result."""


def read_workbook(name: str, content: bytes, keep_going: KeepGoing) -> tuple[Sheet, ...]:
    old = content.startswith(formats.COMPOUND_FILE)
    try:
        with warnings.catch_warnings(action="ignore"):
            sheets = _sheets(_xls(content) if old else _zipped(name, content, keep_going), keep_going)
    except (UnreadableError, KeyboardInterrupt, SystemExit):
        raise
    except BaseException as error:  # a damaged file raises nearly anything, and a panic in Rust is no Exception
        cause = formats.refusal_of_compound_file(name, content) if old else "It is not a workbook, or it is damaged."
        raise UnreadableError(cause) from error
    if not sheets:
        raise UnreadableError("The workbook is empty.")
    return sheets


def _sheets(pages: Iterable[_Page], keep_going: KeepGoing) -> tuple[Sheet, ...]:
    sheets, count, tidied = [], 0, TidiedCells()

    def value(cell: Any) -> Value:
        if type(cell) is int:
            return float(cell) if abs(cell) < 2**53 else str(cell)
        return "" if cell is None else tidy(str(cell))

    for page in pages:
        rows = []
        for line, cells in enumerate(page.rows, 1):
            if not line % 500 and not keep_going(min((count + line) / (count + page.height + 1), 1)):
                raise UnreadableError(CANCELLED)
            values = [
                cell if type(cell) is float else tidied[cell] if type(cell) is str else value(cell)
                for cell in cells[:MOST_COLUMNS]
            ]
            if any(values) or 0.0 in values:
                rows.append(Row(line, tuple(values)))
            if count + len(rows) > MOST_ROWS or line > _LAST_ROW:
                raise UnreadableError(f"It has more than {MOST_ROWS:,} rows, the limit. Export fewer tables.")
        count += len(rows)
        sheets += [Sheet(page.name, rows, hidden=page.hidden)] * bool(rows)
    return tuple(sheets)


def _xls(content: bytes) -> Iterator[_Page]:
    import xlrd

    book = xlrd.open_workbook(file_contents=content, logfile=io.StringIO(), on_demand=True, ragged_rows=True)
    # Only a formula gives empty text. A script that cannot calculate stores that, and signs with no user's name.
    uncalculated = book.user_name.strip() in ("", "None")

    def value(cell: Any) -> Any:
        if cell.ctype == xlrd.XL_CELL_ERROR:
            return xlrd.error_text_from_code.get(cell.value, "#ERROR!")
        if cell.ctype == xlrd.XL_CELL_DATE:
            return xlrd.xldate_as_datetime(cell.value, book.datemode) if 0 <= cell.value < 2e6 else "#DATE!"
        if cell.ctype == xlrd.XL_CELL_TEXT and not cell.value and uncalculated:
            return NO_RESULT
        return bool(cell.value) if cell.ctype == xlrd.XL_CELL_BOOLEAN else cell.value

    for index in range(book.nsheets):
        sheet = book.sheet_by_index(index)
        rows = ([value(cell) for cell in row] for row in sheet.get_rows())
        yield _Page(sheet.name, bool(sheet.visibility), sheet.nrows, rows)
        book.unload_sheet(index)


def _zipped(name: str, content: bytes, keep_going: KeepGoing) -> Iterator[_Page]:
    with zipfile.ZipFile(io.BytesIO(content)) as archive:
        members = archive.namelist()
        if sum(entry.file_size for entry in archive.infolist()) > LARGEST_UNZIPPED:
            limit = LARGEST_UNZIPPED // MEGABYTE
            raise UnreadableError(f"Unzipped, it is larger than {limit} MB, the limit. Export fewer tables.")
        if "xl/workbook.xml" in members:
            yield from _xlsx(archive, content, keep_going)
        elif "mimetype" in members and b"opendocument.spreadsheet" in archive.read("mimetype"):
            yield from _calamine(_with_faults_as_text(archive), lambda _: _Scan(), None)
        else:
            raise UnreadableError(formats.refusal_of_archive(name, members))


def _xlsx(archive: zipfile.ZipFile, content: bytes, keep_going: KeepGoing) -> Iterator[_Page]:
    index, links = (archive.read(name) for name in ("xl/workbook.xml", "xl/_rels/workbook.xml.rels"))
    targets = {each.get("Id"): each.get("Target", "") for each in ElementTree.fromstring(links)}
    members, scans = {name.lower(): name for name in archive.namelist()}, {}
    for sheet in ElementTree.fromstring(index).iterfind(".//{*}sheet"):
        target = targets.get(next((text for key, text in sheet.items() if key.endswith("}id")), ""), "")
        member = members.get((target[1:] if target.startswith("/") else f"xl/{target}").lower())
        scans[sheet.get("name", "")] = _scan(archive, member, keep_going) if member else _Scan()
    # Some writers store 0 for every formula, and ask for the workbook to be calculated when it is opened.
    if re.search(rb"fullCalcOnLoad=.(1|true)", index) and not any(scan.calculated for scan in scans.values()):
        for scan in scans.values():
            for line, column in scan.zeros:
                scan.marks[line][column] = NO_RESULT
    yield from _calamine(content, scans.__getitem__, lambda name: _sparse_rows(content, name))


def _calamine(
    content: bytes, scan_of: Callable[[str], _Scan], sparse: Callable[[str], Iterable[Sequence[Any]]] | None
) -> Iterator[_Page]:
    from python_calamine import CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

    def dense(name: str) -> Iterator[Sequence[Any]]:
        sheet = book.get_sheet_by_name(name)
        if sheet.start is not None:
            margin: list[Any] = [""] * sheet.start[1]
            yield from (margin + row for row in sheet.iter_rows()) if margin else sheet.iter_rows()

    with CalamineWorkbook.from_filelike(io.BytesIO(content)) as book:
        for each in book.sheets_metadata:
            if each.typ == SheetTypeEnum.WorkSheet:
                scan = scan_of(each.name)
                rows = sparse(each.name) if sparse and scan.width * scan.height > _LARGEST_RANGE else dense(each.name)
                yield _Page(each.name, each.visible != SheetVisibleEnum.Visible, scan.height, _marked(rows, scan))


def _sparse_rows(content: bytes, name: str) -> Iterable[Sequence[Any]]:
    import openpyxl

    page: Any = openpyxl.load_workbook(io.BytesIO(content), read_only=True, data_only=True)[name]
    page.reset_dimensions()  # some programs declare too few rows
    return page.iter_rows(values_only=True)  # type: ignore[no-any-return]


def _marked(rows: Iterable[Sequence[Any]], scan: _Scan) -> Iterator[Sequence[Any]]:
    last = max(scan.marks, default=0)
    for line, cells in enumerate(chain(rows, repeat(None)), 1):
        if cells is None and line > last:
            return
        if line in scan.marks:
            marks = scan.marks[line]
            cells = [*(cells or ()), *[""] * (max(marks) + 1 - len(cells or ()))]
            cells = [marks.get(column, cell) for column, cell in enumerate(cells)]
        yield cells or ()


def _scan(archive: zipfile.ZipFile, member: str, keep_going: KeepGoing) -> _Scan:
    scan, held = _Scan(), b""
    with archive.open(member) as stream:
        while chunk := stream.read(MEGABYTE):
            if not keep_going(0):
                raise UnreadableError(CANCELLED)
            text, end, held = (held + chunk).rpartition(b"row>")
            if len(held) > 16 * MEGABYTE:
                raise UnreadableError("A sheet has a row that is too long for it to be a table.")
            _scan_rows(text + end, scan)
    return scan


def _scan_rows(text: bytes, scan: _Scan) -> None:
    scan.height = max([scan.height, *map(int, _ROW_NUMBER.findall(text))])
    # Plain searches rule out most of a sheet ten times faster than the patterns do.
    shape = text.translate(_SHAPES)
    for letters, line in _FAR_CELL.findall(text) if b'"AA' in shape or b"A0000000" in shape else ():
        scan.width, scan.height = max(scan.width, _column(letters) + 1), max(scan.height, int(line))
    if not ((b"f" in text or b'"e"' in shape) and _SUSPECT.search(text)):
        return
    for attributes, body in _CELL.findall(text):
        is_error, stored = re.search(rb"\bt=.e\b", attributes), _STORED.search(body)
        if not is_error and not _SUSPECT.search(body):
            continue
        result = stored[1].strip() if stored else b""
        # A formula of the type "str" may give empty text, which is a true blank.
        if not is_error and result != b"0" and (result or re.search(rb"\bt=.(str|inlineStr)", attributes)):
            scan.calculated = True
            continue
        if not (place := _REFERENCE.search(attributes)):
            if result == b"0":
                continue
            raise UnreadableError("A cell holds an error, or a formula with no stored result. Open and save the file.")
        line, column = int(place[2]), _column(place[1])
        if column < MOST_COLUMNS and result == b"0":
            scan.zeros.append((line, column))
        elif column < MOST_COLUMNS:
            scan.marks[line][column] = result.decode(errors="replace")[:20] or NO_RESULT


def _column(letters: bytes) -> int:
    return reduce(lambda number, letter: 26 * number + letter - ord("@"), letters, 0) - 1


def _with_faults_as_text(archive: zipfile.ZipFile) -> bytes:
    """An .ods file in which errors, and formulas that have no stored result, are text."""

    def as_text(cell: re.Match[bytes]) -> bytes:
        if b"office:value-type=" in cell[1] and b'value-type="error"' not in cell[1]:
            return cell[0]
        text = b"#ERROR!" if b'value-type="error"' in cell[1] else NO_RESULT.encode()
        repeats = b"".join(re.findall(rb' table:number-columns-repeated="\d+"', cell[1]))
        return b'<table:table-cell%s office:value-type="string" office:string-value="%s"%s>' % (repeats, text, cell[2])

    stream = io.BytesIO()
    with zipfile.ZipFile(stream, "w") as copy:
        for name in ("mimetype", "META-INF/manifest.xml"):
            copy.writestr(name, archive.read(name))
        copy.writestr("content.xml", _ODS_CELL.sub(as_text, archive.read("content.xml")))
    return stream.getvalue()
