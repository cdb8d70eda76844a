"""The import of a large ETABS workbook: its time against another checkout's, and its peak memory.

Run `python -m tests.benchmarks.importing [OTHER_CHECKOUT] [--into] [--csv]`, on Linux or macOS.
"""

import argparse
import csv
import json
import os
import random
import subprocess
import sys
import tempfile
import time
import zipfile
from pathlib import Path

SUPPORTS = 2000
HEAD = ["Story", "Label", "Unique Name", "Output Case", "Case Type", "Step Type", "FX", "FY", "FZ", "MX", "MY", "MZ"]
MAIN = "http://schemas.openxmlformats.org/spreadsheetml/2006/main"
OFFICE = "http://schemas.openxmlformats.org/officeDocument/2006/relationships"
PACKAGE = "http://schemas.openxmlformats.org/package/2006"


def reactions(count):
    chance = random.Random(1)
    yield from (["TABLE:  Joint Reactions"], HEAD, [""] * 6 + ["kN"] * 3 + ["kN-m"] * 3)
    for joint in range(1, SUPPORTS + 1):
        for case in range(count // SUPPORTS):
            loads = [
                round(chance.uniform(*span), 3) for span in ((-90, 90), (-90, 90), (200, 5000), *[(-300, 300)] * 3)
            ]
            yield ["Base", joint, joint + 7, f"{'ULS' if case % 2 else 'SLS'} {case}", "Combination", "", *loads]


def joints():
    yield from (["TABLE:  Point Object Connectivity"], ["UniqueName", "X", "Y", "Z"], ["", "m", "m", "m"])
    yield from ([joint + 7, 8 * (joint % 50), 8 * (joint // 50), 0] for joint in range(1, SUPPORTS + 1))


def write_workbook(path, sheets):
    """As Excel writes it, with shared strings. openpyxl would take a minute over it."""
    strings = {}

    def cell(place, value):
        if not isinstance(value, str):
            return f'<c r="{place}"><v>{value}</v></c>'
        return f'<c r="{place}" t="s"><v>{strings.setdefault(value, len(strings))}</v></c>' if value else ""

    def links(*pairs):
        each = (f'<Relationship Id="r{i}" Type="{OFFICE}/{kind}" Target="{to}"/>' for i, (kind, to) in enumerate(pairs))
        return f'<Relationships xmlns="{PACKAGE}/relationships">{"".join(each)}</Relationships>'

    with zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as book:
        parts = [("worksheet", f"worksheets/sheet{number}.xml") for number in range(len(sheets))]
        for (_, name), rows in zip(parts, sheets.values(), strict=True):
            with book.open(f"xl/{name}", "w") as sheet:
                sheet.write(f'<worksheet xmlns="{MAIN}"><dimension ref="A1"/><sheetData>'.encode())
                for line, row in enumerate(rows, 1):
                    cells = "".join(cell(f"{chr(65 + column)}{line}", value) for column, value in enumerate(row))
                    sheet.write(f'<row r="{line}">{cells}</row>'.encode())
                sheet.write(b"</sheetData></worksheet>")
        texts = "".join(f"<si><t>{text}</t></si>" for text in strings)
        names = "".join(f'<sheet name="{name}" sheetId="{i + 1}" r:id="r{i}"/>' for i, name in enumerate(sheets))
        parts.append(("sharedStrings", "sharedStrings.xml"))
        kind = "application/vnd.openxmlformats-officedocument.spreadsheetml"
        types = [*parts, ("sheet.main", "workbook.xml")]
        types = "".join(f'<Override PartName="/xl/{name}" ContentType="{kind}.{each}+xml"/>' for each, name in types)
        book.writestr("xl/sharedStrings.xml", f'<sst xmlns="{MAIN}">{texts}</sst>')
        book.writestr(
            "xl/workbook.xml", f'<workbook xmlns="{MAIN}" xmlns:r="{OFFICE}"><sheets>{names}</sheets></workbook>'
        )
        book.writestr("xl/_rels/workbook.xml.rels", links(*parts))
        book.writestr("_rels/.rels", links(("officeDocument", "xl/workbook.xml")))
        book.writestr("[Content_Types].xml", f'<Types xmlns="{PACKAGE}/content-types">{types}</Types>')


def measure(checkout, source, result, into):
    """Seconds of processor time, and megabytes."""
    command = [sys.executable, "-m", "pilegui", "import", source, *(("--into", result) if into else ("--json",))]
    with Path(os.devnull if into else result).open("wb") as output:
        start, process = time.perf_counter(), subprocess.Popen(command, cwd=checkout, stdout=output)
        _, status, usage = os.wait4(process.pid, 0)
    if status:
        raise SystemExit(f"The import failed in {checkout}.")
    seconds, megabytes = (
        usage.ru_utime + usage.ru_stime,
        usage.ru_maxrss / (2**20 if sys.platform == "darwin" else 1024),
    )
    print(f"{checkout}: {seconds:.1f} s ({time.perf_counter() - start:.1f} s by the clock), peak {megabytes:.0f} MB")
    return seconds


def main(options, folder):
    source = folder / ("model.csv" if options.csv else "model.xlsx")
    if options.csv:
        with source.open("w", newline="") as stream:
            csv.writer(stream).writerows(row for table in (reactions(options.rows), joints()) for row in table)
    else:
        write_workbook(source, {"Joint Reactions": reactions(options.rows), "Points": joints()})
    print(f"{options.rows:,} rows, {source.stat().st_size / 2**20:.0f} MB, {'--into' if options.into else '--json'}")
    results = folder / "ours.pilegui", folder / "theirs.pilegui"
    ours = measure(Path(__file__).parents[2], source, results[0], options.into)
    if options.other:
        print(f"Time ratio: {ours / measure(options.other, source, results[1], options.into):.3f}")
        first, second = (json.loads(result.read_bytes())["columns"] for result in results)
        print("The two give the same columns and loads." if first == second else "THE TWO DIFFER.")


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("other", nargs="?", type=Path, help="another checkout, to compare with")
    parser.add_argument("--rows", type=int, default=300_000)
    parser.add_argument("--into", action="store_true", help="make and save a project, in place of printing JSON")
    parser.add_argument("--csv", action="store_true", help="read CSV, in place of a workbook")
    with tempfile.TemporaryDirectory() as temporary:
        main(parser.parse_args(), Path(temporary))
