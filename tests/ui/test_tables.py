import pytest
from PySide6.QtCore import QEvent, Qt
from PySide6.QtGui import QKeyEvent
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication, QLabel, QTableView

from pilegui.bundled import examples
from pilegui.files.project_file import encode_project
from pilegui.ui.tables.cells import ChoiceArrow
from pilegui.ui.theme import theme
from tests.support import FT, KIP, example, job
from tests.ui.user import LEFT, PLAIN

SHIFT = Qt.KeyboardModifier.ShiftModifier
LOADS = "Unfactored loads"


def problems(user):
    return [label.text() for label in user.window.findChildren(QLabel, "problem") if label.isVisible()]


def test_any_cell_takes_a_unit(user):
    user.enter("Columns", 0, "x", "4'-6\"")
    user.enter(LOADS, 0, "N", "200 tons")
    column = user.document.project.columns[0]
    assert (column.x, column.loads["D"].N) == pytest.approx((4.5 * FT, 400 * KIP))
    assert user.shown("Columns", 0, "x") == "1.3716"


def test_switching_units_changes_no_stored_value(user):
    user.load(example("ezeldin-4c4"))
    before, used = encode_project(user.document.project), user.document.cap.governing.utilisation
    user.window.units.setFocus()
    user.press("Up")
    assert user.shown(LOADS, 0, "N") == "2224.11"
    user.click_cell(LOADS, 0, "N")
    user.press("F2")
    user.type("\n")
    assert encode_project(user.document.project) == before.replace(b'"US"', b'"SI"')
    assert user.document.cap.governing.utilisation == used


def test_a_bad_entry_is_marked_in_place_and_loses_nothing(user):
    user.enter(LOADS, 0, "N", "900")
    user.enter(LOADS, 0, "N", "12 mm")
    assert user.document.project.columns[0].loads["D"].N == 900
    assert user.shown(LOADS, 0, "N") == "✗ 12 mm"
    assert "N, C1 in case D: “12 mm” is not a force" in problems(user)[0]
    assert "refused" in user.window.results.notice.text()
    assert QApplication.activeModalWidget() is None
    user.enter(LOADS, 1, "N", "50")
    assert user.shown(LOADS, 0, "N") == "✗ 12 mm"
    user.click_cell(LOADS, 0, "N")
    user.press("Esc")
    assert (user.shown(LOADS, 0, "N"), problems(user)) == ("900", [])


def test_paste_from_a_spreadsheet_adds_rows_as_one_undo_step(user):
    user.click_cell("Columns", 0, 0)
    user.paste("A1\t0\t0\t400\r\nA2\t6,5\t0\t450\r\n=A3\twide\t3\t\r\n")
    columns = user.document.project.columns
    assert [(c.name, c.x, c.y) for c in columns] == [("A1", 0, 0), ("A2", 6.5, 0), ("=A3", 0, 3)]
    assert user.shown("Columns", 2, "x") == "✗ wide"
    user.click_cell("Columns", 1, 0)
    user.click_cell("Columns", 2, 0, SHIFT)
    user.press("Ctrl+C")
    assert QApplication.clipboard().text().splitlines() == ["A2", " =A3"]  # the space keeps it from being a formula
    user.press("Ctrl+Z")
    assert [column.name for column in user.document.project.columns] == ["C1"]
    assert not user.document.refused


def test_paste_of_depths_that_are_valid_only_together(user):
    user.load(example("ezeldin-4c2"))
    user.click_cell("Layers", 0, "Bottom")
    user.paste("50\n60\n70\n80\n90")
    assert [layer.bottom / FT for layer in user.document.project.soil_profiles[0].layers] == pytest.approx(
        range(50, 91, 10)
    )


def test_cells_pasted_beyond_a_table_are_reported(user):
    user.click_cell(LOADS, 1, "N")
    user.paste("1\n2\n3")
    assert "2 of the pasted cells" in user.window.statusBar().currentMessage()


def test_insert_and_delete_rows(user):
    user.click_cell("Load cases", 1, 0)
    user.press("Ins")
    assert [case.name for case in user.document.project.load_cases] == ["D", "Case1", "L"]
    user.press("Ctrl+-")
    assert [case.name for case in user.document.project.load_cases] == ["D", "L"]
    user.click_cell("Pile types and allowable loads", 0, 0)
    user.press("Ctrl+-")
    assert "still used by cap type" in user.window.statusBar().currentMessage()


def test_editing_a_generated_combination_keeps_the_others(user):
    generated = user.document.results.table.names
    user.enter("Combinations", 0, "L", "0.8")
    typed = user.document.project.combinations
    assert (tuple(each.name for each in typed), typed[0].factors["L"]) == (generated, 0.8)


def test_a_new_type_name_copies_the_type(user):
    user.load(job())
    user.enter("Caps", 0, "Type", "T2")
    user.enter("Cap type", "Thickness", 0, "1200")
    assert [(each.name, each.thickness) for each in user.document.project.cap_types] == [("T", 1), ("T2", 1.2)]


@pytest.mark.parametrize("path", examples(), ids=lambda path: path.stem)
def test_every_tab_and_check_of_every_example_draws(user, path):
    user.window.storage.open(path)
    theme().apply("Dark")
    for table in user.window.findChildren(QTableView):
        assert not user.reveal(table).grab().isNull()
    for check in user.document.cap.checks if user.document.cap else [None]:
        user.document.show_check(check and check.id)
        assert len(user.window.results.working.strips) > 1
    assert user.window.storage.path is None


def test_keys_typed_ahead_of_a_busy_window_go_to_their_own_cells(user):
    user.click_cell("Unfactored loads", 0, "N")
    for key in ("3", Qt.Key.Key_Return, "2", Qt.Key.Key_Return):
        # As the platform delivers them: one after another, with nothing else in between.
        code = key if isinstance(key, Qt.Key) else Qt.Key(ord(key))
        event = QKeyEvent(QEvent.Type.KeyPress, code, PLAIN, key if isinstance(key, str) else "\r")
        QApplication.sendEvent(QApplication.focusWidget(), event)
    assert [user.shown("Unfactored loads", row, "N") for row in (0, 1)] == ["3", "2"]


def test_enter_after_tabs_returns_to_the_first_column(user):
    user.enter("Unfactored loads", 0, "N", "500\t\t20\n400\t\t10")
    shown = [[user.shown("Unfactored loads", row, name) for name in ("N", "Hx", "Hy")] for row in (0, 1)]
    assert shown == [["500", "", "20"], ["400", "", "10"]]


def test_a_cell_with_choices_shows_an_arrow_that_lists_them(user):
    user.click_cell("Columns", 0, "Shape")
    table, index = user.cell("Columns", 0, "Shape")
    arrow = table.findChild(ChoiceArrow)
    assert arrow.isVisible()
    assert table.visualRect(index).contains(arrow.geometry())
    QTest.mouseClick(arrow, LEFT)
    menu = QApplication.activePopupWidget()
    chosen = next(action for action in menu.actions() if action.text() == "round")
    QTest.mouseClick(menu, LEFT, pos=menu.actionGeometry(chosen).center())
    assert user.document.project.columns[0].shape == "round"
    user.back()
    user.click_cell("Columns", 0, "x")
    assert not arrow.isVisible()


def test_a_column_widens_for_a_long_number(user):
    user.enter("Unfactored loads", 0, "N", "-123456.7")
    table, index = user.cell("Unfactored loads", 0, "N")
    assert table.columnWidth(index.column()) >= table.sizeHintForIndex(index).width()


def test_the_row_that_the_forms_below_edit_is_marked(user):
    name = "Pile types and allowable loads"
    user.enter(name, 1, "Name", "P2")
    model = user.table(name).model()
    assert [model.headerData(row, Qt.Orientation.Vertical) for row in range(3)] == ["1", "▶", "+"]
