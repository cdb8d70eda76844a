import pytest
from pypdf import PdfReader
from PySide6.QtCore import Qt

from pilegui.files.project_file import read_project
from tests.report.calculator import assert_reproduced, readings


def test_from_an_empty_window_to_a_calc_sheet(user, tmp_path):
    document, blank = user.document, user.document.project
    assert document.results.status == "not computed"

    user.enter("Unfactored loads", 0, "N", "1200\n0.6 MN")
    user.enter("Soil profiles", 0, "Name", "BH1")
    user.click_cell("Layers", 0, "Bottom")
    user.type("20\tclay\n")
    user.enter("Layers", 0, "su", "100")
    user.enter("Pile in the ground", "Soil profile", 0, "BH1\n18,5 m")
    # By hand: (0.5 × 100 × 0.4π × 18.5 + 9 × 100 × 0.04π) / 3.
    assert user.shown("Pile types and allowable loads", 0, "Compression") == "425.2"

    user.click(2, 2)
    user.press("A")
    for x, y in [(-0.9, -0.9), (0.9, -0.9), (-0.9, 0.9), (0.9, 0.9)]:
        user.click(x, y)
    assert document.cap.by_id["pile_compression"].status == "fail"
    user.click(0.3, 0)
    user.press("Esc")
    user.drag((0.3, 0), (0, 0))
    assert user.piles == [(-0.9, -0.9), (0.9, -0.9), (-0.9, 0.9), (0.9, 0.9), (0, 0)]
    assert document.cap.by_id["pile_compression"].demand == pytest.approx((1800 + 2.6**2 * 23.563) / 5, rel=1e-4)
    assert document.cap.governing.id == "pile_strength"
    user.enter("Pile section", "Concrete strength", 0, "40")
    chooser = user.window.results.subject
    chooser.activated.emit(chooser.findText("Cap", Qt.MatchFlag.MatchStartsWith))
    assert "Passes" in user.window.results.verdict.text()

    built, steps = document.project, document.history.count()
    for _ in range(steps):
        user.press("Ctrl+Z")
    assert document.project == blank
    for _ in range(steps):
        user.press("Ctrl+Y")
    assert document.project == built

    path = tmp_path / "my first cap é.pilegui"
    user.will(path)
    user.press("Ctrl+S")
    user.back()
    assert read_project(path) == built
    user.press("Ctrl+N")
    assert not user.piles
    user.will(path)
    user.press("Ctrl+O")
    user.back()
    assert document.project == built

    user.will(tmp_path / "sheets.pdf")
    user.press("Ctrl+E")
    assert "The cap passes" in PdfReader(tmp_path / "sheets.pdf").pages[0].extract_text()
    assert assert_reproduced(readings((tmp_path / "sheets.pdf").read_bytes())) > 50
