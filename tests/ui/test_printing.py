"""What is sent to a printer is vectors, and looks as the PDF does."""

import base64
import io

import numpy as np
import pytest
from PIL import Image, ImageFilter
from pypdf import PdfReader
from PySide6.QtCore import QSize
from PySide6.QtGui import QImage, QPageSize
from reportlab.lib.pagesizes import A1, A4, landscape
from reportlab.pdfgen.canvas import Canvas

from pilegui.report.book import Options, calc_sheets
from pilegui.report.paint import font
from pilegui.ui.printing import open_pdf, print_pdf, printer_for
from tests.support import example, results_of


def printed(content, folder, paper=None):
    printer = printer_for(open_pdf(content))
    printer.setOutputFileName(str(folder / "printed.pdf"))
    if paper:
        printer.setPageSize(QPageSize(paper))
    assert print_pdf(content, printer)
    return (folder / "printed.pdf").read_bytes()


def ink(content, page):
    """The darkness of each spot of a page, blurred so that the shapes of edges do not count."""
    pdf = open_pdf(content)
    image = pdf.render(page, QSize(600, 800)).convertToFormat(QImage.Format.Format_RGBA8888)
    picture = Image.frombytes("RGBA", (600, 800), bytes(image.constBits()))
    grey = Image.alpha_composite(Image.new("RGBA", picture.size, "white"), picture).convert("L")
    return 1 - np.asarray(grey.filter(ImageFilter.GaussianBlur(2))) / 255


def drawing(*sizes, face=None):
    stream = io.BytesIO()
    canvas = Canvas(stream, initialFontName=font("regular"))
    for size in sizes:
        canvas.setPageSize(size)
        canvas.rect(100, 100, size[0] / 2, size[1] / 2, fill=1)
        canvas.setFont(face or font("regular"), 40)
        canvas.drawString(100, 40, "Piling plan")
        canvas.showPage()
    canvas.save()
    return stream.getvalue()


def test_the_print_looks_as_the_pdf_does_and_its_only_picture_is_the_logo(qapp, tmp_path):
    logo = io.BytesIO()
    Image.new("RGB", (60, 20), "navy").save(logo, "PNG")
    data = example("first-cap") | {"title_block": {"logo": base64.b64encode(logo.getvalue()).decode()}}
    content = calc_sheets(results_of(data | {"title": "Σ Ж \u05d0\u05d1"}), Options(depth="summary"))
    copy = printed(content, tmp_path)
    pages = PdfReader(io.BytesIO(copy)).pages
    assert {image.image.size for page in pages for image in page.images} == {(60, 20)}
    for page in range(len(pages)):
        ours, theirs = ink(content, page), ink(copy, page)
        assert np.corrcoef(ours.ravel(), theirs.ravel())[0, 1] > 0.97


def test_a_large_landscape_sheet_keeps_its_size_or_is_shrunk_to_the_paper(qapp, tmp_path):
    content = drawing(landscape(A1))
    for paper, size in ((None, landscape(A1)), (QPageSize.PageSizeId.A4, landscape(A4))):
        copy = printed(content, tmp_path, paper)
        (page,) = PdfReader(io.BytesIO(copy)).pages
        assert (float(page.mediabox.width), float(page.mediabox.height)) == pytest.approx(size, abs=1)
        assert not page.images
        assert np.corrcoef(ink(content, 0).ravel(), ink(copy, 0).ravel())[0, 1] > 0.99


def test_a_page_that_cannot_be_replayed_goes_as_a_picture(qapp, tmp_path):
    (page,) = PdfReader(io.BytesIO(printed(drawing(A4, face="Courier"), tmp_path))).pages
    assert len(page.images) == 1
