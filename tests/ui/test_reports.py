import io
import re

import pytest
from PIL import Image
from pypdf import PdfReader
from PySide6.QtCore import Qt
from PySide6.QtGui import QPageRanges
from PySide6.QtPrintSupport import QPrinter
from PySide6.QtWidgets import QPushButton, QToolButton

from pilegui.model.edits import assign
from pilegui.report.book import Options, calc_sheets
from pilegui.ui.printing import open_pdf, print_pdf, printer_for
from tests.support import example, job, results_of


def previewed(user, dialog):
    user.qtbot.waitUntil(lambda: dialog.pages.currentIndex() == 1, timeout=60_000)
    pdf = dialog.view.document()
    return "\n".join(pdf.getAllText(page).text() for page in range(pdf.pageCount()))


def click(dialog, text):
    next(button for button in dialog.findChildren(QPushButton) if button.text() == text).click()


def test_no_stale_number_is_shown_or_exported(user, tmp_path):
    user.load(job())

    def look(dialog):
        dialog.depth_choice.setCurrentText("Summary")
        assert "500.0 / 1000 kN" in previewed(user, dialog)
        user.document.attempt("Edit", lambda project: assign(project, ("columns", 0, "loads", "D", "N"), "2468 kN"))
        assert not dialog.view.isVisible()
        assert "617.0 / 1000 kN" in previewed(user, dialog)

    user.will(look)
    user.press("Ctrl+R")
    user.back()
    user.enter("Unfactored loads", 0, "N", "3004")
    user.will(tmp_path / "out.pdf")
    user.press("Ctrl+E")
    text = "\n".join(page.extract_text() for page in PdfReader(tmp_path / "out.pdf").pages)
    assert ("751.0 kN" in text, "617.0 kN" in text) == (True, False)


def test_the_dialog_chooses_caps_sections_and_a_logo(user, tmp_path):
    user.load(example("structures-centre-three"))
    Image.new("RGB", (2000, 500), "navy").save(tmp_path / "logo.jpg")

    def choose(dialog):
        dialog.depth_choice.setCurrentText("Summary")
        dialog.caps.item(0).setCheckState(Qt.CheckState.Unchecked)
        dialog.sections.item(0).setCheckState(Qt.CheckState.Unchecked)
        click(dialog, "Logo…")
        text = previewed(user, dialog).partition("Taken as given")[0]
        assert [part in text for part in ("Cap A1", "Cap B1", "Design basis")] == [False, True, False]
        click(dialog, "Export PDF…")
        assert len(PdfReader(tmp_path / "out.pdf").pages) == dialog.view.document().pageCount()

    user.will(choose, tmp_path / "logo.jpg", tmp_path / "out.pdf")
    user.press("Ctrl+R")
    assert user.document.project.title_block.logo
    assert PdfReader(tmp_path / "out.pdf").pages[0].images[0].image.size == (600, 150)


@pytest.mark.parametrize(("ranges", "count"), [("", None), ("2-3", 2)])
def test_printing_to_a_file_gives_the_pdfs_pages(qapp, tmp_path, ranges, count):
    content = calc_sheets(results_of(example("ezeldin-4c1")), Options())
    pdf = open_pdf(content)
    printer = printer_for(pdf)
    printer.setOutputFormat(QPrinter.OutputFormat.PdfFormat)
    printer.setOutputFileName(str(tmp_path / "printed.pdf"))
    printer.setPageRanges(QPageRanges.fromString(ranges))
    print_pdf(content, printer)
    pages = PdfReader(tmp_path / "printed.pdf").pages
    assert len(pages) == (count or len(PdfReader(io.BytesIO(content)).pages))
    assert (round(pages[0].mediabox.width), sum(len(page.images) for page in pages)) == (612, 0)


def test_a_pdf_locked_by_a_viewer_gets_a_clear_message(user, tmp_path, monkeypatch):
    def locked(*_):
        raise PermissionError

    monkeypatch.setattr("pathlib.Path.replace", locked)
    user.will(tmp_path / "out.pdf", "OK")
    user.press("Ctrl+E")
    assert "another program has it open" in user.messages[0]


def test_the_dialog_ticks_the_caps_that_get_a_chapter(user):
    user.load(example("structures-centre-building"))
    seen = []

    def choose(dialog):
        seen.append(sum(dialog.caps.item(row).checkState() == Qt.CheckState.Checked for row in range(15)))
        for text in ("All", "None", "Governing"):
            next(each for each in dialog.findChildren(QToolButton) if each.text() == text).click()
            seen.append(dialog.options.caps)

    user.will(choose)
    user.press("Ctrl+R")
    assert seen == [3, frozenset(user.document.results.caps), frozenset(), None]


def test_the_sheets_of_one_beam_can_be_asked_for(user):
    user.load(example("house-on-ground-beams"))
    seen = []

    def look(dialog):
        seen.append(previewed(user, dialog))
        seen.append(dialog.view.document().getAllText(dialog.view.pageNavigator().currentPage()).text())

    user.will(look)
    user.window.reports.preview_of("B3")
    assert "Beam B3" in seen[1] and "Contents" not in seen[1]
    assert re.findall(r"Mark \w+: Beam (\w+)", seen[0]) == ["B3"] * 2  # in the contents, and over its chapter


def test_printing_every_page_to_a_file_keeps_its_text(user, tmp_path, monkeypatch):
    def to_file(dialog):
        dialog.printer().setOutputFileName(str(tmp_path / "printed.pdf"))
        return 1

    monkeypatch.setattr("pilegui.ui.printing.QPrintDialog.exec", to_file)
    user.load(example("ezeldin-4c1"))
    user.press("Ctrl+P")
    assert "Pile foundation calculations" in PdfReader(tmp_path / "printed.pdf").pages[0].extract_text()
    assert user.window.statusBar().currentMessage().startswith("Printed to")


def test_printing_can_be_cancelled_between_pages(qapp, tmp_path):
    content = calc_sheets(results_of(example("ezeldin-4c1")), Options())
    pdf = open_pdf(content)
    printer, heard = printer_for(pdf), []
    printer.setOutputFileName(str(tmp_path / "printed.pdf"))
    assert not print_pdf(content, printer, lambda fraction: heard.append(fraction) or not fraction)
    assert heard == [0, 1 / pdf.pageCount()]
