"""One small table of reactions in each form that needs a library of its own, written with no library at all."""

import io
import struct
import zipfile

Rows = list[list[str | int]]
LOAD = 750


def samples() -> dict[str, tuple[bytes, str]]:
    """By the file's name, its content and the name of its one support."""
    return {
        "reactions.xls": (_xls(_rows("C1")), "C1"),
        "reactions.ods": (_ods(_rows("Façade")), "Façade"),
        "shift-jis.csv": (_csv(_rows("鉄骨柱"), "cp932"), "鉄骨柱"),
        "cyrillic.csv": (_csv(_rows("Колонна"), "cp1251"), "Колонна"),
    }


def _rows(support: str) -> Rows:
    return [["Node", "Case", "FZ (kN)"], [support, "Dead", LOAD]]


def _csv(rows: Rows, encoding: str) -> bytes:
    return "\n".join(",".join(map(str, row)) for row in rows).encode(encoding)


def _xls(rows: Rows) -> bytes:
    """In the records of Excel 2: the start, a label or a number for each cell, and the end."""
    records = [(9, struct.pack("<HH", 2, 16))]
    for line, row in enumerate(rows):
        for column, cell in enumerate(row):
            place = struct.pack("<HH3x", line, column)
            if isinstance(cell, str):
                records.append((4, place + bytes([len(cell)]) + cell.encode("ascii")))
            else:
                records.append((3, place + struct.pack("<d", cell)))
    return b"".join(struct.pack("<HH", kind, len(data)) + data for kind, data in [*records, (10, b"")])


def _ods(rows: Rows) -> bytes:
    cell = '<table:table-cell office:value-type="string"><text:p>{}</text:p></table:table-cell>'
    table = "".join(f"<table:table-row>{''.join(map(cell.format, row))}</table:table-row>" for row in rows)
    stream = io.BytesIO()
    with zipfile.ZipFile(stream, "w") as archive:
        archive.writestr("mimetype", "application/vnd.oasis.opendocument.spreadsheet")
        archive.writestr("META-INF/manifest.xml", "<manifest:manifest/>")
        archive.writestr("content.xml", f'<table:table table:name="Reactions">{table}</table:table>')
    return stream.getvalue()
