"""Sorting and filtering change what is seen, and every edit still reaches the record that is seen."""

import random

import pytest
from PySide6.QtCore import Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QLabel, QTableView

from pilegui.ui.tables.arranging import Arrangement, Column, arranged
from pilegui.units import kinds
from tests.support import KIP, column, example
from tests.ui.editors_alone import typist  # noqa: F401
from tests.ui.user import LEFT, PLAIN, settle

SHIFT = Qt.KeyboardModifier.ShiftModifier
LOADS = "Unfactored loads"
PLACES = {"B10": 30, "A1": 10, "B2": 50, "A2": 20, "B1": 40}
LAYERS = [{"bottom": f"{depth} m", "soil": soil} for depth, soil in ((2, "sand"), (6, "clay"), (10, "sand"))]


@pytest.fixture
def user(typist):  # noqa: F811
    typist.load(
        {
            "load_cases": [{"name": "D", "kind": "dead"}, {"name": "L", "kind": "live"}],
            "columns": [column(name, x, N=f"{10 * x} kN") for name, x in PLACES.items()],
            "soil_profiles": [{"name": "BH", "layers": LAYERS}],
        }
    )
    return typist


def stored(user, field):
    return {each.name: getattr(each, field) for each in user.document.project.columns}


def said(user, role):
    return " ".join(each.text() for each in user.window.findChildren(QLabel, role) if each.isVisible())


@pytest.mark.parametrize(
    ("text", "rows"),
    [
        ("c1", [0, 2]),
        ("name=c1", [0]),
        ("c1 wind", [2]),
        ("N>100", [1]),
        ("n >= 100", [0, 1]),
        ("N<0", [3]),
        (f"N>{200 / KIP - 0.01}kip", [1]),
        ("case!=dead", [2, 3]),
        ("200", [1]),
        ("Side x<1", [1]),
        ("nothing", []),
    ],
)
def test_a_filter_takes_words_and_conditions(text, rows):
    columns = [
        Column("Name", None, lambda: ["C1", "C2", "C10", "K"]),
        Column("Case", None, lambda: ["Dead", "Dead", "Wind", "Wind"]),
        Column("N", kinds.FORCE, lambda: [100.0, 200.0, None, -5.0]),
        Column("Side x", kinds.LENGTH, lambda: [1.0, 0.5, 2.0, None]),
    ]
    assert arranged(Arrangement(filter=text), columns, 4, "SI") == (rows, "")


def test_a_condition_that_cannot_be_read_says_so():
    columns = [Column("N", kinds.FORCE, lambda: [1.0, 2.0])]
    rows, complaint = arranged(Arrangement(filter="N>5mm"), columns, 2, "SI")
    assert rows == [0, 1]
    assert "“N>5mm” is left out" in complaint
    assert "heading" in arranged(Arrangement(filter="M>5"), columns, 2, "SI")[1]


def test_a_heading_sorts_up_then_down_then_not_at_all_and_changes_nothing(user):
    seen = []
    for _ in range(3):
        user.click_heading("Columns", "Name")
        seen.append(user.column("Columns", "Name"))
    assert seen == [["A1", "A2", "B1", "B2", "B10"], ["B10", "B2", "B1", "A2", "A1"], list(PLACES)]
    for _ in range(2):
        user.click_heading(LOADS, "N")
    assert user.column(LOADS, "N") == ["500", "400", "300", "200", "100", *[""] * 5]
    assert user.document.history.count() == 0


def test_rows_stay_under_the_cursor_while_the_sorted_column_is_typed_down(user):
    user.click_heading(LOADS, "N")
    user.enter(LOADS, 0, "N", "999\n998")
    assert [stored(user, "loads")[name]["D"].N for name in ("A1", "A2", "B10")] == [999, 998, 300]
    user.press("Ctrl+Z")
    assert [stored(user, "loads")[name]["D"].N for name in ("A1", "A2")] == [999, 200]


def test_fill_paste_and_clear_leave_hidden_rows_alone(user):
    user.filter("Columns", "B")
    user.click_heading("Columns", "x")
    assert "3 of 5 rows" in said(user, "hint")
    user.enter("Columns", 0, "y", "7")
    user.click_cell("Columns", 2, "y", SHIFT)
    user.press("Ctrl+D")
    assert stored(user, "y") == {"B10": 7, "A1": 0, "B2": 7, "A2": 0, "B1": 7}
    user.click_cell("Columns", 1, "y")
    user.paste("1\n2\n3")
    assert stored(user, "y") == {"B10": 7, "A1": 0, "B2": 2, "A2": 0, "B1": 1, "C1": 3}
    assert user.column("Columns", "Name") == ["B10", "B1", "B2", "C1"]
    user.filter(LOADS, "A case=d")
    user.press("Ctrl+A")
    user.press("Del")
    assert [name for name, loads in stored(user, "loads").items() if loads] == ["B10", "B2", "B1"]
    user.click_cell(LOADS, 1, "N")
    user.paste("5\n6")
    assert "1 of the pasted cells fell outside" in user.messages[-1]
    assert [loads["D"].N for loads in stored(user, "loads").values() if loads] == [300, 500, 5, 400]


def test_rows_are_deleted_and_inserted_as_they_are_seen(user):
    user.filter("Columns", "B")
    user.click_heading("Columns", "Name")
    user.click_cell("Columns", 1, "x")
    user.click_cell("Columns", 2, "x", SHIFT)
    user.press("Ctrl+-")
    assert (list(stored(user, "x")), user.column("Columns", "Name")) == (["A1", "A2", "B1"], ["B1"])
    user.click_cell("Columns", 0, "x")
    user.press("Ins")
    user.type("Z\n")
    assert (list(stored(user, "x")), user.column("Columns", "Name")) == (["A1", "A2", "Z", "B1"], ["Z", "B1"])
    for _ in range(3):
        user.press("Ctrl+Z")
    assert (stored(user, "x"), user.column("Columns", "Name")) == (PLACES, ["B1", "B2", "B10"])


def test_a_refused_entry_stays_with_its_record_and_is_told_of_while_hidden(user):
    user.enter(LOADS, 2, "N", "3 m")
    user.filter(LOADS, "A1")
    assert user.column(LOADS, "N") == ["✗ 3 m", ""]
    user.filter(LOADS, "B2")
    assert "N, A1 in case D" in said(user, "problem")
    assert "The filter hides it" in said(user, "problem")
    user.press("Ctrl+F")
    user.press("Esc")
    assert len(user.column(LOADS, "N")) == 10


def test_sorted_layers_say_so_keep_their_numbers_and_are_put_back_for_a_new_one(user):
    for _ in range(2):
        user.click_heading("Layers", "Bottom")
    model = user.table("Layers").model()
    assert [model.headerData(row, Qt.Orientation.Vertical) for row in range(4)] == ["3", "2", "1", "+"]
    assert "only a view" in said(user, "notice")
    user.click_cell("Layers", 0, "Bottom")
    user.press("Ins")
    assert (user.column("Layers", "Bottom"), said(user, "notice")) == (["2", "6", "8", "10"], "")


def test_the_forms_follow_the_marked_record_through_a_sort_and_a_filter(typist):  # noqa: F811
    typist.load(example("house-on-ground"))
    typist.click_cell("Beams", 1, "Name")
    for _ in range(2):
        typist.click_heading("Beams", "Name")
    typist.enter("Beam section", "Concrete", 0, "41")
    typist.filter("Beams", "B7")
    typist.enter("Beam section", "Concrete", 0, "42")
    strong = {beam.name: beam.fc for beam in typist.document.project.beams if beam.fc > 40_000}
    assert (strong, typist.document.beam.name) == ({"B2": 41_000, "B7": 42_000}, "B7")
    typist.filter("Beams", "B")
    typist.click_cell("Beams", 1, "Name")
    typist.press("Ctrl+-")
    settle()
    assert (typist.shown("Beams", 1, "Name"), typist.document.beam.name) == ("B6", "B6")


def test_another_project_opens_with_every_row_in_its_own_order(user):
    user.filter("Columns", "B")
    user.click_heading("Columns", "x")
    user.load({"columns": [{"name": "Z", "x": "5 m"}, {"name": "Y", "x": "1 m"}]})
    assert (user.column("Columns", "Name"), "rows" in said(user, "hint")) == (["Z", "Y"], False)


def test_the_names_stay_in_view_and_can_be_clicked_and_edited(user):
    user.click_cell("Columns", 0, "Piles")
    table = user.table("Columns")
    names = table.findChild(QTableView, "frozen")
    assert table.horizontalScrollBar().value() > 0
    assert (names.isVisible(), names.x(), names.width()) == (True, table.viewport().x(), table.columnWidth(0))
    for _ in range(8):
        user.press("Left")
        assert table.visualRect(table.currentIndex()).left() >= names.width() * names.isVisible()
    user.click_cell("Columns", 0, "Piles")
    cell = names.visualRect(table.model().index(2, 0))
    assert names.viewport().y() + names.y() == table.viewport().y()
    QTest.mouseClick(names.viewport(), LEFT, PLAIN, cell.center())
    assert names.isVisible()
    user.type("Q")
    assert not names.isVisible()
    user.type("\n")
    assert list(stored(user, "x")) == ["B10", "A1", "Q", "A2", "B1"]


def test_random_work_in_an_arranged_table_changes_only_records_that_are_seen(user):
    rng, table = random.Random(3), user.table("Columns")
    table.setFocus()
    model = table.model()
    for step in range(60):
        if step % 5 == 0:
            model.arrange(Arrangement(rng.choice([None, 0, 1, 2]), rng.random() < 0.5, rng.choice(["", "B", "x<35"])))
        before, seen = user.document.project.columns, user.column("Columns", "Name")
        row = rng.randrange(len(seen) + 1)
        table.setCurrentIndex(model.index(row, 1))
        act = rng.choice(["type", "type", "Ins", "Ctrl+-"])
        user.paste(str(100 + step)) if act == "type" else user.press(act)
        settle()
        after = user.document.project.columns
        touched = [each.name for each in before if each not in after]
        assert touched == (seen[row : row + 1] if act != "Ins" else []), (step, act)
        added = [each.name for each in after if each.name not in [old.name for old in before]]
        kept = [name for name in seen if act != "Ctrl+-" or name not in touched]
        assert user.column("Columns", "Name") == kept[:row] + added + kept[row:], (step, act)
