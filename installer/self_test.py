"""`pilegui --self-test`, in the frozen program only: loads everything that is otherwise loaded on first use."""

import io
import tempfile
from pathlib import Path

from pilegui.bundled import MANUAL, RESOURCES

IMPORTS = "imports.txt"


def self_test() -> int:
    from PySide6.QtWidgets import QApplication

    from pilegui.files.notices import third_party_notices

    app = QApplication(["pilegui"])
    lines = (RESOURCES / IMPORTS).read_text(encoding="utf-8").split()
    for line in lines:
        module, _, name = line.partition(":")
        getattr(__import__(module, fromlist=[name or "__name__"]), name or "__name__")
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as folder:
        _preview_and_print(Path(folder))
    _draw_icon()
    _calculate()
    _draw_solids()
    _require((MANUAL / "README.md").is_file() and (MANUAL / "images").is_dir(), "the manual")
    _require("GNU LESSER GENERAL PUBLIC LICENSE" in third_party_notices(), "the licence notices")
    print(f"Self-test passed on {app.platformName()}: {len(lines)} imports, preview, print, icons, units, solids")
    return 0


def take_journeys() -> int:
    """`pilegui --self-test journeys`: whole jobs in the window, from a first launch to an issued foundation."""
    from PySide6.QtWidgets import QApplication

    from installer.journeys.jobs import travel_all
    from installer.journeys.steps import LostError

    app = QApplication(["pilegui"])
    app.setQuitOnLastWindowClosed(False)
    try:
        lines = travel_all()
    except LostError as error:
        raise SystemExit(f"Self-test failed: {error}") from error
    print(f"Journeys passed on {app.platformName()}", *lines, sep="\n  ")
    return 0


def _preview_and_print(folder: Path) -> None:
    """A logo goes through pillow and reportlab into a PDF, which Qt shows and prints."""
    from PIL import Image
    from PySide6.QtCore import QSize
    from PySide6.QtPdf import QPdfDocument
    from PySide6.QtPdfWidgets import QPdfView
    from PySide6.QtPrintSupport import QPrinter
    from reportlab.lib.utils import ImageReader
    from reportlab.pdfgen.canvas import Canvas

    from pilegui.ui.printing import print_pdf

    canvas = Canvas(str(folder / "logo.pdf"), pagesize=(100, 100))
    for kind in ("JPEG", "PNG"):
        logo = io.BytesIO()
        Image.new("RGB", (8, 8), "red").save(logo, kind)
        canvas.drawImage(ImageReader(io.BytesIO(logo.getvalue())), 0, 0, 100, 100)
    canvas.save()
    document = QPdfDocument()
    document.load(str(folder / "logo.pdf"))
    QPdfView().setDocument(document)
    page = document.render(0, QSize(100, 100))
    _require(page.pixelColor(50, 50).name() == "#ff0000", "rendering a PDF")
    document.close()
    printer = QPrinter()
    printer.setOutputFileName(str(folder / "printed.pdf"))
    print_pdf((folder / "logo.pdf").read_bytes(), printer)
    _require((folder / "printed.pdf").read_bytes().startswith(b"%PDF"), "printing to a file")


def _draw_icon() -> None:
    from PySide6.QtGui import QIcon
    from PySide6.QtSvg import QSvgRenderer

    icon = str(RESOURCES / "icons" / "pilegui.svg")
    _require(QSvgRenderer(icon).isValid() and not QIcon(icon).pixmap(32).isNull(), "drawing an SVG icon")


def _calculate() -> None:
    import pint
    import shapely

    _require(round(pint.UnitRegistry()("1 ft").m_as("in")) == 12, "converting a unit")
    _require(shapely.box(0, 0, 2, 2).intersection(shapely.box(1, 1, 3, 3)).area == 1, "intersecting outlines")


def _draw_solids() -> None:
    from pilegui.bundled import examples
    from pilegui.files.project_file import read_project
    from pilegui.ui.document import Document
    from pilegui.ui.solid_view import SolidView

    view = SolidView(Document(read_project(examples()[0])))
    view.resize(400, 400)
    picture = view.grab().toImage()
    _require(len({picture.pixel(x, 200) for x in range(400)}) > 8, "drawing the job in three dimensions")


def _require(works: bool, what: str) -> None:
    if not works:
        raise SystemExit(f"Self-test failed: {what}")
