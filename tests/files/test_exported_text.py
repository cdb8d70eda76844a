"""Any name that a project may hold gives a file that opens."""

import io
from dataclasses import replace
from pathlib import Path

import ezdxf
import openpyxl
import pytest
from pypdf import PdfReader

from pilegui.files.atomic import FileError
from pilegui.files.exports.formats import exported
from pilegui.files.exports.text import dxf_text, workbook_text
from pilegui.report.book import Options, calc_sheets
from tests.support import column, job, results_of

ODD = 'A\uffff\ufffe\ufdd0\x85\x9b\u2028\u2067\u202e\U0010ffff\U00020bb7<&"ש'


@pytest.fixture(scope="module")
def results():
    data = job(columns=[column(ODD, N="2000 kN")], cap={"name": ODD})
    return results_of(data | {"title": f"{ODD}\n\t", "grid_lines": [{"name": ODD, "axis": "x", "position": "0 m"}]})


def test_the_workbook_opens(results):
    book = openpyxl.load_workbook(io.BytesIO(exported(results, Path("out.xlsx"))))
    expected = "A" + 5 * "\ufffd" + ODD[6:]
    assert any(expected in str(cell) for row in book.worksheets[0].values for cell in row)


def test_the_drawing_passes_the_audit(results):
    text = exported(results, Path("out.dxf")).decode()
    assert text.splitlines() == text.split("\n")[:-1]
    assert ("\uffff" in text, ezdxf.read(io.StringIO(text)).audit().has_errors) == (False, False)


def test_the_sheets_open_and_warn(results):
    pages = PdfReader(io.BytesIO(calc_sheets(results, Options(working=False)))).pages
    assert "lacks some letters" in " ".join(page.extract_text() for page in pages)


def test_text_is_not_taken_for_a_formats_own_codes():
    assert workbook_text("F_x0041_") == "F_x005F_x0041_"
    assert dxf_text("%%%d ^J \\M+1 \\u+00B0 5%") == "%%%%%%%%%d ^ J \\\u200bM+1 \\\u200bu+00B0 5%"
    assert len(dxf_text("x" * 2000)) == 255


@pytest.mark.parametrize("name", ["out.dxf", "out.xlsx", "out.csv"])
def test_partial_results_are_not_exported(results, name):
    with pytest.raises(FileError, match="still being calculated"):
        exported(replace(results, waiting=1), Path(name))


@pytest.mark.parametrize("name", ["out.dxf", "out.xlsx"])
def test_an_export_can_be_cancelled(results, name):
    assert exported(results, Path(name), keep_going=lambda _: False) == b""
