from pypdf import PdfReader
from PySide6.QtCore import Qt
from PySide6.QtGui import QAction
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

from pilegui.model.project import Project
from tests.files.importers.fixtures import AGS4, CATALOGUE, drawing, etabs, workbook
from tests.support import job
from tests.ui.user import LEFT


def confirm(dialog):
    QTest.mouseClick(dialog.button, LEFT)


def choose(user, dialog, key, text):
    box = dialog.form.inputs[key]
    box.showPopup()
    box.view().setCurrentIndex(box.model().index(box.findText(text), 0))
    QTest.keyClick(box.view(), Qt.Key.Key_Return)
    user.qtbot.waitUntil(lambda: not dialog.busy)


def from_clipboard(user, text, reply=confirm):
    QApplication.clipboard().setText(text)
    user.will(reply)
    user.press("Ctrl+Shift+V")
    user.back()


def from_menu(user, entry, path, reply=confirm):
    user.will(path, reply)
    next(each for each in user.window.findChildren(QAction) if each.text().replace("&", "") == entry).trigger()
    user.back()


def test_an_import_is_previewed_and_is_one_undo_step(user, tmp_path):
    (path := tmp_path / "model.xlsx").write_bytes(etabs())
    blank, seen = user.document.project, []

    def reply(dialog):
        choose(user, dialog, "case.D+L", "service and strength")
        seen.extend(dialog.numbers.grid.rows.grid.rows)
        confirm(dialog)

    from_menu(user, "Support reactions…", path, reply)
    assert ("D+L", "service and strength", 1700) in seen
    assert [column.name for column in user.document.project.columns] == ["7", "9"]
    user.press("Ctrl+Z")
    assert user.document.project == blank


def test_an_ambiguous_number_is_asked_about(user):
    def reply(dialog):
        assert "“1,250” is ambiguous" in dialog.problem.text()
        assert not dialog.button.isEnabled()
        choose(user, dialog, "decimal", "point")
        confirm(dialog)

    from_clipboard(user, "Column\tCase\tN (kN)\nA\tDead\t1,250", reply)
    assert user.document.project.columns[0].loads["Dead"].N == 1250


def test_proposed_layers_are_edited_before_they_are_imported(user, tmp_path):
    (path := tmp_path / "site.ags").write_text(AGS4, encoding="utf-8")

    def reply(dialog):
        table = dialog.layers.view
        QTest.mouseClick(table.viewport(), LEFT, pos=table.visualRect(table.model().index(1, 5)).center())
        user.type("40\n")
        assert dialog.form.inputs["hole.B"].text() == "B"  # so that a click on the name ticks it
        dialog.form.inputs["hole.B"].click()
        user.qtbot.waitUntil(lambda: not dialog.busy)
        dialog.grab()
        confirm(dialog)

    from_menu(user, "Boreholes (AGS)…", path, reply)
    (profile,) = user.document.project.soil_profiles
    assert (profile.name, profile.layers[1].su) == ("A", 40)


def test_a_cancelled_or_refused_file_changes_nothing(user, tmp_path):
    (path := tmp_path / "plan.dxf").write_text(drawing(), encoding="utf-8")
    user.will(lambda dialog: dialog.grab())
    user.window.imports.take_file(path)
    path.write_bytes(b"%PDF-1.4")
    user.will("OK")
    user.window.imports.take_file(path)
    assert "This is a PDF" in user.messages[0]
    assert user.document.history.count() == 0


def test_a_catalogue_from_the_clipboard(user):
    from_clipboard(user, CATALOGUE)
    assert [pile.allowable_compression for pile in user.document.project.pile_types] == [550, 900]


def test_from_an_analysis_export_through_design_all_to_a_pdf(user, tmp_path):
    (path := tmp_path / "model.xlsx").write_bytes(etabs())
    from_menu(user, "Support reactions…", path)
    from_clipboard(user, CATALOGUE + "Lateral load (kN)\t30\t40")
    user.will(lambda _: user.type("\n"), "OK")
    user.press("F7")
    user.back()
    results = user.document.results
    assert ([cap.columns for cap in user.document.project.caps], results.status) == ([("7",), ("9",)], "pass")
    assert all("1.2D+1.6L Max" in cap.actions.names for cap in results.caps.values())
    user.will(tmp_path / "sheets.pdf")
    user.press("Ctrl+E")
    assert "1.2D+1.6L Max" in "".join(page.extract_text() for page in PdfReader(tmp_path / "sheets.pdf").pages)


def test_a_project_opened_under_the_dialog_does_not_receive_the_import(user):
    def reply(dialog):
        user.load(job())
        assert not dialog.isVisible()
        confirm(dialog)

    from_clipboard(user, CATALOGUE, reply)
    assert user.document.project == Project.model_validate(job())
    assert "was not imported" in user.window.statusBar().currentMessage()


def test_an_unknown_soil_is_asked_about(user):
    def reply(dialog):
        assert (dialog.form.tabText(dialog.form.currentIndex()), dialog.button.isEnabled()) == ("Soils", False)
        choose(user, dialog, "soil.Gyttja", "clay")
        confirm(dialog)

    from_clipboard(user, "Base (m)\tSoil\tsu (kPa)\n6\tGyttja\t15", reply)
    assert user.document.project.soil_profiles[0].layers[0].soil == "clay"


def test_a_cell_that_stops_the_import_is_shown_on_its_sheet_and_row(user, tmp_path):
    layers = [["Bottom (m)", "Soil"], [], [4, "clay"], ["deep 9", "sand"]]
    (path := tmp_path / "site.xlsx").write_bytes(workbook(Cover=[["Job", 12]], Log=layers))
    seen = []
    user.will(lambda dialog: seen.extend([dialog.problem.text(), dialog.as_written.grid().rows[-1]]))
    user.window.imports.take_file(path)
    assert seen[0].startswith("Sheet “Log”, row 4: “deep 9”")
    assert seen[1] == ["4", "deep 9", "sand"]
