from dataclasses import replace

import pytest
from reportlab.pdfgen.canvas import Canvas

from pilegui.report.book import Options, calc_sheets
from tests.support import job, results_of


def test_no_page_is_laid_out_after_a_cancel(monkeypatch):
    pages, show_page = [], Canvas.showPage
    monkeypatch.setattr(Canvas, "showPage", lambda canvas: pages.append(1) or show_page(canvas))
    assert calc_sheets(results_of(job()), Options(), lambda _: len(pages) < 3) == b""
    assert len(pages) == 3


def test_progress_rises_in_small_steps_to_the_end():
    heard = []
    assert calc_sheets(results_of(job()), Options(), lambda fraction: heard.append(fraction) or True)
    assert (heard == sorted(heard), len(heard) > 200, heard[-1]) == (True, True, 1)


def test_partial_results_get_no_sheets():
    with pytest.raises(ValueError, match="every cap"):
        calc_sheets(replace(results_of(job()), waiting=1), Options())
