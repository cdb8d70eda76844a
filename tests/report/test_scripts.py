"""Arabic and Hebrew. Expected text is in drawing order, from the left, with forms from Unicode's code charts."""

import io

import pytest
from pypdf import PdfReader
from reportlab.pdfgen.textobject import PDFTextObject

from pilegui.model.project import Project
from pilegui.report.book import Options, calc_sheets
from pilegui.report.paint import font_warning, measure
from pilegui.report.scripts import as_drawn
from pilegui.report.story import BODY, Story
from tests.support import column, job, results_of

ALEF, BET, GIMEL = "\u05d0", "\u05d1", "\u05d2"
NAME, DRAWN = ALEF + BET + GIMEL, GIMEL + BET + ALEF
SALAM = "\u0633\u0644\u0627\u0645"
SALAM_DRAWN = "\ufee1\ufefc\ufeb3"  # meem alone, lam with alef at an end, seen at a start


@pytest.mark.parametrize(
    ("typed", "drawn"),
    [
        (NAME, DRAWN),
        (SALAM, SALAM_DRAWN),
        (f"{NAME} 12", f"12 {DRAWN}"),
        (f"{NAME} (B2)", f"(B2) {DRAWN}"),
        (f"Cap {NAME} ({SALAM})", f"Cap {DRAWN} ({SALAM_DRAWN})"),
        (f"Cap {NAME} 12: 1.04", f"Cap 12 {DRAWN}: 1.04"),
        (f"{NAME}, 500 kN on the pile.", f"{DRAWN}, 500 kN on the pile."),
        (f"\u2067{NAME}\u2069", DRAWN),
        ("Ж (é)", "Ж (é)"),
    ],
)
def test_the_order_and_forms_of_letters(typed, drawn):
    assert as_drawn(typed) == drawn


def test_a_long_paragraph_starts_on_its_first_line():
    story = Story((100, 700), "SI")
    story.text(f"{SALAM} " + f"{NAME} " * 30 + "B2 and more")
    lines = [as_drawn(block.strip.shapes[0].text) for block in story]
    assert (lines[0].endswith(SALAM_DRAWN), len(lines) > 3) == (True, True)
    assert all(measure(line, "regular", BODY) <= 100 for line in lines)


def test_no_name_reaches_the_page_as_typed(monkeypatch):
    drawn, format_text = [], PDFTextObject._formatText
    monkeypatch.setattr(PDFTextObject, "_formatText", lambda self, text: drawn.append(text) or format_text(self, text))
    data = job(columns=[column(NAME, N="9000 kN")], cap={"name": NAME})
    data["combinations"][1]["name"] = NAME
    data |= {"title": SALAM, "notes": NAME, "title_block": {"author": NAME}}
    content, text = calc_sheets(results_of(data), Options()), "\n".join(drawn)
    assert [each in text for each in (NAME, SALAM, DRAWN, SALAM_DRAWN)] == [False, False, True, True]
    assert PdfReader(io.BytesIO(content)).metadata.title == SALAM


@pytest.mark.parametrize(("title", "warns"), [(NAME, False), (SALAM, False), ("\u07ca\u07cb", True), ("基礎", True)])
def test_only_what_cannot_be_printed_is_warned_of(title, warns):
    assert bool(font_warning(Project(title=title))) == warns
