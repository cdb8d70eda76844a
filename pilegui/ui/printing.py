"""Sends a PDF to a printer, page for page and as vectors."""

import tempfile
from collections.abc import Callable
from pathlib import Path

from PySide6.QtCore import QBuffer, QByteArray, QMarginsF, QObject, QPointF, QRectF, QSizeF, Qt
from PySide6.QtGui import QPageLayout, QPageSize, QPainter
from PySide6.QtPdf import QPdfDocument
from PySide6.QtPrintSupport import QPrintDialog, QPrinter
from PySide6.QtWidgets import QApplication, QProgressDialog, QWidget

from pilegui.files.atomic import FileError
from pilegui.files.overwriting import require_replaceable, write_output

_DOTS_PER_POINT = 300 / 72
"""For a page that uses something which cannot be replayed, and so goes as a picture."""
_SAME_SIZE = 0.995
"""Printers round the sizes of their papers."""


def open_pdf(content: bytes, parent: QObject | None = None) -> QPdfDocument:
    pdf = QPdfDocument(parent) if parent else QPdfDocument()
    source = QBuffer(pdf)
    source.setData(QByteArray(content))
    source.open(QBuffer.OpenModeFlag.ReadOnly)
    pdf.load(source)
    return pdf


def printer_for(pdf: QPdfDocument) -> QPrinter:
    printer = QPrinter(QPrinter.PrinterMode.HighResolution)
    size = pdf.pagePointSize(0)
    printer.setPageSize(QPageSize(size.transposed() if _is_landscape(size) else size, QPageSize.Unit.Point))
    printer.setPageOrientation(_orientation(size))
    printer.setPageMargins(QMarginsF())
    printer.setFullPage(True)
    return printer


def _is_landscape(size: QSizeF) -> bool:
    return size.width() > size.height()


def _orientation(size: QSizeF) -> QPageLayout.Orientation:
    return QPageLayout.Orientation.Landscape if _is_landscape(size) else QPageLayout.Orientation.Portrait


def choose_and_print(parent: QWidget, content: bytes, title: str) -> str | None:
    """The printer or the file that took the sheets, unless the user cancelled. Any PDF of ours will do."""
    pdf = open_pdf(content)
    printer = printer_for(pdf)
    printer.setDocName(title)
    dialog = QPrintDialog(printer, parent)
    dialog.setMinMax(1, pdf.pageCount())
    dialog.setOption(QPrintDialog.PrintDialogOption.PrintPageRange)
    if not dialog.exec():
        return None
    if not (target := printer.outputFileName()):
        return printer.printerName() if _print_with_progress(parent, content, printer) else None
    require_replaceable(Path(target), ".pdf")
    # Qt would lose the bookmarks and the searchable text, so it writes the file only if pages are to be picked.
    if not printer.pageRanges().isEmpty():
        # Qt empties its file as it starts, so a cancelled print must never have been aimed at the user's.
        with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as folder:
            draft = Path(folder) / "sheets.pdf"
            printer.setOutputFileName(str(draft))
            if not _print_with_progress(parent, content, printer):
                return None
            content = draft.read_bytes()
        if not content.rstrip().endswith(b"%%EOF"):
            raise FileError(f"{target} was not written: the disk for temporary files is full.")
    write_output(Path(target), content, ".pdf")
    return target


def _print_with_progress(parent: QWidget, content: bytes, printer: QPrinter) -> bool:
    progress = QProgressDialog("Printing…", "Cancel", 0, 100, parent, minimumDuration=0)
    progress.setWindowTitle("PileGUI")
    progress.setWindowModality(Qt.WindowModality.WindowModal)

    def keep_going(fraction: float) -> bool:
        progress.setValue(round(99 * fraction))
        QApplication.processEvents()
        return not progress.wasCanceled()

    try:
        return print_pdf(content, printer, keep_going)
    finally:
        progress.close()
        progress.deleteLater()


def print_pdf(content: bytes, printer: QPrinter, keep_going: Callable[[float], bool] = lambda _: True) -> bool:
    """Whether every page was sent. A page keeps its scale on paper that holds it, and is shrunk to fit smaller."""
    from pilegui.ui.pdf_replay import Replay

    pdf, replay = open_pdf(content), Replay(content)
    ranges = printer.pageRanges()
    pages = [page for page in range(pdf.pageCount()) if ranges.isEmpty() or ranges.contains(page + 1)]
    if not pages:
        raise FileError(f"The sheets have only {pdf.pageCount()} pages.")
    if printer.pageOrder() == QPrinter.PageOrder.LastPageFirst:
        pages.reverse()
    pages *= 1 if printer.supportsMultipleCopies() else printer.copyCount()
    painter = QPainter()
    printer.setPageOrientation(_orientation(pdf.pagePointSize(pages[0])))
    if not painter.begin(printer):
        raise FileError(f"{printer.outputFileName() or printer.printerName() or 'The printer'} could not be opened.")
    try:
        for index, page in enumerate(pages):
            if not keep_going(index / len(pages)):
                printer.abort()
                return False
            size = pdf.pagePointSize(page)
            if index and not (printer.setPageOrientation(_orientation(size)) and printer.newPage()):
                raise FileError("The printer stopped before the last page.")
            paper = printer.pageLayout().fullRect(QPageLayout.Unit.Point).size()
            fit = min(paper.width() / size.width(), paper.height() / size.height())
            scale = (1.0 if fit > _SAME_SIZE else fit) * printer.resolution() / 72
            painter.resetTransform()
            painter.scale(scale, scale)
            if replay.knows(page):
                replay.draw(page, painter)
            else:
                painter.drawImage(QRectF(QPointF(), size), pdf.render(page, (size * _DOTS_PER_POINT).toSize()))
    finally:
        painter.end()
    return True
