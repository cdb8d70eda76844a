"""The sheets of an .xlsx, .xlsb, .ods or .xls workbook."""

import io
import warnings
import zipfile
from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from itertools import chain, repeat
from typing import Any, NamedTuple

from pilegui.files.importers import formats
from pilegui.files.importers.cell_faults import MEGABYTE, Scan, ods_with_faults_as_text, scan_xlsb, scan_xlsx
from pilegui.files.importers.interview import CANCELLED, KeepGoing, UnreadableError
from pilegui.files.importers.rows import MOST_COLUMNS, MOST_ROWS, NO_RESULT, Row, Sheet, TidiedCells, Value, tidy

LARGEST_UNZIPPED = 400 * MEGABYTE
_LARGEST_RANGE = 16_000_000
"""calamine holds every cell between a sheet's corners, and ends the program if it has no room for them."""
_LAST_ROW = 2**20


class _Page(NamedTuple):
    name: str
    hidden: bool
    height: int
    rows: Iterable[Sequence[Any]]
    """From the first row and the first column."""


def read_workbook(name: str, content: bytes, keep_going: KeepGoing) -> tuple[Sheet, ...]:
    old = not content.startswith(formats.ZIP_FILE)
    try:
        with warnings.catch_warnings(action="ignore"):
            sheets = _sheets(_xls(content) if old else _zipped(name, content, keep_going), keep_going)
    except (UnreadableError, KeyboardInterrupt, SystemExit):
        raise
    except BaseException as error:  # A damaged file can make calamine panic, which is not an Exception.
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
            yield from _calamine(content, scan_xlsx(archive, keep_going), _sparse_rows)
        elif "xl/workbook.bin" in members:
            yield from _calamine(content, scan_xlsb(archive, keep_going))
        elif "mimetype" in members and b"opendocument.spreadsheet" in archive.read("mimetype"):
            yield from _calamine(ods_with_faults_as_text(archive), defaultdict(Scan))
        else:
            raise UnreadableError(formats.refusal_of_archive(name, members))


def _calamine(
    content: bytes, scans: Mapping[str, Scan], sparse: Callable[[bytes, str], Iterable[Sequence[Any]]] | None = None
) -> Iterator[_Page]:
    """`sparse` reads a sheet whose corners are too far apart for calamine."""
    from python_calamine import CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

    def dense(name: str) -> Iterator[Sequence[Any]]:
        sheet = book.get_sheet_by_name(name)
        if sheet.start is not None:
            margin: list[Any] = [""] * sheet.start[1]
            yield from (margin + row for row in sheet.iter_rows()) if margin else sheet.iter_rows()

    with CalamineWorkbook.from_filelike(io.BytesIO(content)) as book:
        for each in book.sheets_metadata:
            if each.typ == SheetTypeEnum.WorkSheet:
                scan = scans[each.name]
                if scan.width * scan.height <= _LARGEST_RANGE:
                    rows: Iterable[Sequence[Any]] = dense(each.name)
                elif sparse:
                    rows = sparse(content, each.name)
                else:
                    raise UnreadableError(f"Sheet “{each.name}” spans too many cells. Save the workbook as .xlsx.")
                yield _Page(each.name, each.visible != SheetVisibleEnum.Visible, scan.height, _marked(rows, scan))


def _sparse_rows(content: bytes, name: str) -> Iterable[Sequence[Any]]:
    import openpyxl

    page: Any = openpyxl.load_workbook(io.BytesIO(content), read_only=True, data_only=True)[name]
    page.reset_dimensions()  # Some programs declare too few rows.
    return page.iter_rows(values_only=True)  # type: ignore[no-any-return]


def _marked(rows: Iterable[Sequence[Any]], scan: Scan) -> Iterator[Sequence[Any]]:
    last = max(scan.marks, default=0)
    for line, cells in enumerate(chain(rows, repeat(None)), 1):
        if cells is None and line > last:
            return
        if line in scan.marks:
            marks = scan.marks[line]
            cells = [*(cells or ()), *[""] * (max(marks) + 1 - len(cells or ()))]
            cells = [marks.get(column, cell) for column, cell in enumerate(cells)]
        yield cells or ()
