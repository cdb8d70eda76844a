"""Does each of the program's jobs once, in the current folder, so that every library is put to work."""

import contextlib
import io
import json
import math
import pkgutil
import sys
from importlib import import_module
from pathlib import Path

import pilegui
from pilegui.bundled import RESOURCES, examples
from pilegui.cli import main

EXAMPLES = RESOURCES / "examples"
KIP = 4.448222  # kN
REACTIONS: list[list[str | int]] = [
    ["Joint", "OutputCase", "F1", "F2", "F3", "M1", "M2", "M3"],
    ["Text", "Text", "KN", "KN", "KN", "KN-m", "KN-m", "KN-m"],
    ["Façade é", "Dead", 1, 2, 750, 0, 0, 0],
]
EXPORTS = {
    "export.dxf": ((), b"DIMENSION"),
    "export.pdf": ((), b"%PDF"),
    "export.ifc": ((), b"IFCPILE("),
    "export.xlsx": ((), b"xl/workbook.xml"),
    "export.csv": ((), b"Cut-off"),
    "bending.csv": (("--schedule", "bending"), b"Shape"),
}
"""The options for each export, and something that it must hold."""


def run(*arguments: str | Path, allowed: tuple[int, ...] = (0,)) -> str:
    with contextlib.redirect_stdout(io.StringIO()) as output:
        status = main([str(each) for each in arguments])
    require(status in allowed, f"pilegui {' '.join(map(str, arguments))} exits {status}")
    return output.getvalue()


def require(holds: bool, what: str) -> None:
    if not holds:
        raise SystemExit(f"Failed: {what}")


def load_every_module() -> None:
    for module in pkgutil.walk_packages(pilegui.__path__, "pilegui."):
        if not module.name.endswith("__main__"):
            import_module(module.name)


def check() -> None:
    for example in examples():
        run("check", example, "--json", allowed=(0, 1))
    (pile,) = json.loads(run("check", EXAMPLES / "ezeldin-4c1-sand.pilegui", "--json"))["pile_types"].values()
    allowable = pile["values"]["allowable_compression"] / KIP
    require(math.isclose(allowable, 50.02, rel_tol=0.005), "the allowable load of Ezeldin's example 4C.1")


def design_and_report() -> None:
    project = json.loads((EXAMPLES / "structures-centre-three-caps.pilegui").read_bytes())
    Path("job.pilegui").write_text(json.dumps(project | {"title": "مشروع (יסוד)", "caps": []}), encoding="ascii")
    run("design", "job.pilegui", "-o", "job.pilegui", allowed=(0, 1))
    for source in (Path("job.pilegui"), EXAMPLES / "lateral-load-and-driving.pilegui"):
        run("report", source, "-o", "sheets.pdf")
        require(Path("sheets.pdf").read_bytes().startswith(b"%PDF"), "the calc sheets are a PDF")


def export_and_import() -> None:
    from openpyxl import Workbook

    for file, (options, mark) in EXPORTS.items():
        run("export", EXAMPLES / "boundary-strap.pilegui", "-o", file, *options)
        require(mark in Path(file).read_bytes(), f"{file} holds {mark!r}")
    run("import", "export.dxf", "--json")
    book = Workbook()
    for row in REACTIONS:
        book.worksheets[0].append(row)
    book.save("reactions.xlsx")
    text = "\n".join(",".join(map(str, row)) for row in REACTIONS)
    Path("reactions.csv").write_text(text, encoding="cp1252")
    for source in ("reactions.xlsx", "reactions.csv"):
        (column,) = json.loads(run("import", source, "--json"))["columns"].values()
        require(column["loads"]["Dead"]["N"] == 750, f"the load in {source}")
        run("import", source, "--into", "imported.pilegui")


def open_the_window() -> None:
    from PySide6.QtPrintSupport import QPrinter
    from PySide6.QtWidgets import QApplication

    from pilegui.ui.background import caught_up
    from pilegui.ui.printing import open_pdf, print_pdf
    from pilegui.ui.solid_view import SolidPanel
    from pilegui.ui.theme import theme
    from pilegui.ui.window import Window

    errors: list[BaseException] = []
    app = QApplication([])
    theme().apply("Light")
    window = Window()
    window.build_every_tab()
    window.show()
    solids = SolidPanel(window.document)
    sys.excepthook = lambda _kind, error, _traceback: errors.append(error)  # Qt would only print them.
    for name in ("first-cap", "structures-centre-building", "lateral-load-and-driving"):
        window.storage.load(EXAMPLES / f"{name}.pilegui")
        require(caught_up(window, window.document), f"the window works out {name}")
        for tab in range(window.editors.count()):
            window.editors.setCurrentIndex(tab)
            app.processEvents()
            window.grab()
        solids.grab()
    sys.excepthook = sys.__excepthook__
    if errors:
        raise errors[0]
    require(open_pdf(Path("sheets.pdf").read_bytes()).pageCount() > 3, "the window reads the calc sheets")
    printer = QPrinter()
    printer.setOutputFileName("printed.pdf")
    require(print_pdf(Path("export.pdf").read_bytes(), printer), "the window prints the drawings")
    window.close()


if __name__ == "__main__":
    for job in (load_every_module, check, design_and_report, export_and_import, open_the_window):
        job()
        print(f"ok: {job.__name__.replace('_', ' ')}", flush=True)
