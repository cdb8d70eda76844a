"""Finds the cells of a zipped workbook that hold an error, such as #REF!, or a formula with no stored result.

calamine gives a blank for either, and a blank would become a load of zero.
"""

import io
import re
import struct
import zipfile
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, field
from functools import reduce
from string import ascii_uppercase, digits
from xml.etree import ElementTree

from pilegui.files.importers.interview import CANCELLED, KeepGoing, UnreadableError
from pilegui.files.importers.rows import MOST_COLUMNS, NO_RESULT

MEGABYTE = 2**20

_ROW_NUMBER = re.compile(rb"row r=[\"'](\d+)")
_FAR_CELL = re.compile(rb" r=[\"']([A-Z]{2,}|[A-Z](?=\d{7}))(\d+)[\"'][^>/]*>")
_SHAPES = bytes.maketrans(f"{ascii_uppercase}{digits}'".encode(), b"A" * 26 + b"0" * 10 + b'"')
_SUSPECT = re.compile(rb"[<:]f[ >/]|t=[\"']e[\"']")
_CELL = re.compile(rb"<(?:\w+:)?c\b([^>]*)(?<!/)>(.*?)</(?:\w+:)?c>", re.DOTALL)
_REFERENCE = re.compile(rb"\br=[\"']([A-Z]+)(\d+)")
_STORED = re.compile(rb"<(?:\w+:)?[vt]\b[^>]*(?<!/)>([^<]*)")
_ODS_CELL = re.compile(rb"<table:table-cell\b([^>]*?\btable:formula=\"[^\"]*\"[^>]*?)(/?)>")

# The kinds of record in an .xlsb file, by their numbers in [MS-XLSB].
_ROW, _ERROR, _FORMULA_ERROR, _SHEET = 0, 3, 11, 156
_CELLS, _SHORT_CELLS = range(2, 12), range(13, 19)
_ERRORS = {0: "#NULL!", 7: "#DIV/0!", 15: "#VALUE!", 23: "#REF!", 29: "#NAME?", 36: "#NUM!", 42: "#N/A"}


@dataclass
class Scan:
    width: int = 26
    height: int = 0
    marks: dict[int, dict[int, str]] = field(default_factory=lambda: defaultdict(dict))
    """The text for the cells that calamine would leave blank, by row number and column."""
    zeros: list[tuple[int, int]] = field(default_factory=list)
    """The formulas whose stored result is 0."""
    calculated: bool = False
    """Whether any formula has another result."""


def scan_xlsx(archive: zipfile.ZipFile, keep_going: KeepGoing) -> dict[str, Scan]:
    """By the name of the sheet."""
    index, members, scans = archive.read("xl/workbook.xml"), _linked_members(archive, "workbook.xml"), {}
    for sheet in ElementTree.fromstring(index).iterfind(".//{*}sheet"):
        member = members.get(next((text for key, text in sheet.items() if key.endswith("}id")), ""))
        scans[sheet.get("name", "")] = _scan_xml(archive, member, keep_going) if member else Scan()
    # Some writers store 0 for every formula, and ask for the workbook to be calculated when it is opened.
    if re.search(rb"fullCalcOnLoad=.(1|true)", index) and not any(scan.calculated for scan in scans.values()):
        for scan in scans.values():
            for line, column in scan.zeros:
                scan.marks[line][column] = NO_RESULT
    return scans


def scan_xlsb(archive: zipfile.ZipFile, keep_going: KeepGoing) -> dict[str, Scan]:
    """By the name of the sheet."""
    index, members, scans = archive.read("xl/workbook.bin"), _linked_members(archive, "workbook.bin"), {}
    for kind, start in _records(index):
        if kind == _SHEET:
            link, end = _wide_text(index, start + 8)
            content = archive.read(members[link]) if link in members else b""
            scans[_wide_text(index, end)[0]] = _scan_binary(content, keep_going)
    return scans


def _linked_members(archive: zipfile.ZipFile, index: str) -> dict[str, str]:
    """The files in the archive, by the ids under which the workbook refers to them."""
    members, found = {name.lower(): name for name in archive.namelist()}, {}
    for link in ElementTree.fromstring(archive.read(f"xl/_rels/{index}.rels")):
        target = link.get("Target", "").lower()
        if member := members.get(target[1:] if target.startswith("/") else f"xl/{target}"):
            found[link.get("Id", "")] = member
    return found


def _scan_binary(content: bytes, keep_going: KeepGoing) -> Scan:
    scan, line = Scan(), 0
    for kind, start in _records(content):
        if kind == _ROW:
            line = struct.unpack_from("<I", content, start)[0] + 1
            if not line % 1000 and not keep_going(0):
                raise UnreadableError(CANCELLED)
        elif kind in _CELLS:
            (column,) = struct.unpack_from("<I", content, start)
            scan.width, scan.height = max(scan.width, column + 1), max(scan.height, line)
            if kind in (_ERROR, _FORMULA_ERROR) and column < MOST_COLUMNS:
                scan.marks[line][column] = _ERRORS.get(content[start + 8], "#ERROR!")
        elif kind in _SHORT_CELLS:
            raise UnreadableError("This .xlsb workbook has cells in a short form that is not read. Save it as .xlsx.")
    return scan


def _records(content: bytes) -> Iterator[tuple[int, int]]:
    """The kind of each record, and where its data start. Kind and size are written seven bits to a byte."""
    at = 0
    while at < len(content):
        kind, at = _packed_number(content, at)
        size, at = _packed_number(content, at)
        yield kind, at
        at += size


def _packed_number(content: bytes, at: int) -> tuple[int, int]:
    number = 0
    for shift in (0, 7, 14, 21):
        byte, at = content[at], at + 1
        number |= (byte & 0x7F) << shift
        if byte < 0x80:
            break
    return number, at


def _wide_text(content: bytes, at: int) -> tuple[str, int]:
    """With where it ends. A length of -1 stands for no text."""
    end = at + 4 + 2 * max(struct.unpack_from("<i", content, at)[0], 0)
    return content[at + 4 : end].decode("utf-16-le"), end


def _scan_xml(archive: zipfile.ZipFile, member: str, keep_going: KeepGoing) -> Scan:
    scan, held = Scan(), b""
    with archive.open(member) as stream:
        while chunk := stream.read(MEGABYTE):
            if not keep_going(0):
                raise UnreadableError(CANCELLED)
            text, end, held = (held + chunk).rpartition(b"row>")
            if len(held) > 16 * MEGABYTE:
                raise UnreadableError("A sheet has a row that is too long for it to be a table.")
            _scan_rows(text + end, scan)
    return scan


def _scan_rows(text: bytes, scan: Scan) -> None:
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


def ods_with_faults_as_text(archive: zipfile.ZipFile) -> bytes:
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
