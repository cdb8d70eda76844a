"""The window shows what the user has just done, and always offers the way back."""

from PySide6.QtCore import Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QAbstractButton, QApplication, QCheckBox, QComboBox, QPushButton

from pilegui.ui.theme import theme
from pilegui.ui.window import Window
from tests.files.importers.fixtures import AGS4, etabs
from tests.support import example, example_path
from tests.ui.test_imports import from_clipboard, from_menu
from tests.ui.user import LEFT


def on_show(user):
    editors, tabs = user.window.editors, user.window.stage.tabs
    return editors.tabText(editors.currentIndex()), tabs.tabText(tabs.currentIndex())


def button(user, text):
    return user.reveal(next(each for each in user.window.findChildren(QPushButton) if each.text() == text))


def load_building(user):
    user.load(example("structures-centre-building"))
    user.qtbot.waitUntil(lambda: not user.document.results.waiting)


def test_a_first_window_on_a_small_screen_is_maximised_and_a_remembered_one_is_not(user):
    def opens_maximised():
        window = Window()
        window.restore_layout()
        window.deleteLater()
        return window.isMaximized()

    assert user.window.screen().availableSize().height() <= 800
    assert opens_maximised()
    user.window.close()
    assert not opens_maximised()


def test_a_message_goes_with_the_project_that_it_told_of(user):
    bar = user.window.statusBar()
    for change in (lambda: user.enter("Columns", 0, "x", "2"), lambda: user.load(example("first-cap"))):
        user.document.said.emit("Designed: 6 piles.")
        assert bar.currentMessage()
        change()
        assert not bar.currentMessage()


def test_the_snap_is_legible_after_a_change_of_units(user):
    user.load(example("nigels"))
    snap = user.window.statusBar().findChild(QComboBox)
    narrow = snap.sizeHint().width()
    load_building(user)
    assert snap.sizeHint().width() > narrow


def test_the_cap_plan_tab_leads_back_from_a_pile_type(user):
    load_building(user)
    user.document.pick({"B2"}, "B2")
    user.click_cell("Pile section", 0, 0)
    assert (user.document.cap, on_show(user)[1] == "Cap plan") == (None, False)
    tabs = user.window.stage.tabs
    QTest.mouseClick(tabs, LEFT, pos=tabs.tabRect(0).center())
    assert (user.document.cap.name, on_show(user)[1]) == ("B2", "Cap plan")


def test_design_works_from_a_pile_types_results(user):
    user.load(example("first-cap"))
    user.click_cell("Pile section", 0, 0)
    user.press("F5")
    assert user.window.statusBar().currentMessage().startswith("Designed")


def test_an_import_shows_what_it_brought(user, tmp_path):
    (model := tmp_path / "model.xlsx").write_bytes(etabs())
    (holes := tmp_path / "site.ags").write_text(AGS4, encoding="utf-8")
    from_menu(user, "Support reactions…", model)
    assert on_show(user) == ("Loads", "Site plan")
    from_menu(user, "Boreholes (AGS)…", holes)
    assert on_show(user) == ("Soil", "Site plan")
    user.enter("Pile in the ground", "Length", 0, "5")
    assert on_show(user) == ("Piles", "Site plan")


def test_a_survey_leads_to_each_cap_that_fails(user):
    load_building(user)
    from_clipboard(user, "Pile\tEasting (m)\tNorthing (m)\nB2-4\t6.87\t7.87\nD2-4\t18.87\t7.87")
    assert (on_show(user), user.document.cap.name) == (("Site", "Site plan"), "B2")
    user.press("F8")
    (chosen,) = user.table("Every cap").selectionModel().selectedRows()
    assert chosen.data() == user.document.cap.name == "D2"
    assert chosen.siblingAtColumn(3).data(Qt.ItemDataRole.ForegroundRole).red() > 150
    user.will("OK")
    user.press("F5")
    assert "remedial piles" in user.messages[-1]


def test_the_caps_tab_follows_the_plan_and_gives_a_cap_its_own_type(user):
    load_building(user)
    user.document.pick({"C2"}, "C2")
    assert user.table("Caps").currentIndex().siblingAtColumn(0).data() == "C2"
    assert user.table("Cap type").parent().caption.text() == "Cap C2 shares type PC4 with 2 others."
    QTest.mouseClick(separate := button(user, "Give it its own type"), LEFT)
    user.enter("Cap type", "Thickness", 0, "1700")
    thickness = {name: cap.layout.cap_type.thickness for name, cap in user.document.results.caps.items()}
    assert (thickness["B2"], round(thickness["C2"], 6), separate.isVisible()) == (1.5, 1.7, False)


def test_a_pile_from_the_library_replaces_the_untouched_first_one(user):
    def choose(row):
        def reply(dialog):
            dialog.piles.setCurrentItem(dialog.piles.topLevelItem(row))
            QTest.mouseClick(dialog.add, LEFT)

        user.will(reply)
        QTest.mouseClick(button(user, "Add from a library…"), LEFT)
        user.back()

    choose(0)
    choose(1)
    user.enter("Pile in the ground", "Length", 0, "12")
    first, second = user.document.project.pile_types
    assert (user.document.project.cap_types[0].pile_type, first.length, second.length) == (first.name, None, 12)


def test_design_approach_one_gets_its_second_set_after_an_import(user, tmp_path):
    user.document.edit("Code", user.document.project.changed(code="EN 1992-1-1:2004"))
    (model := tmp_path / "model.xlsx").write_bytes(etabs())
    from_menu(user, "Support reactions…", model)
    assert not button(user, "Add set A2").isVisible()
    user.enter("Safety format", "Format", 0, "EC7 DA1")
    user.will("Add")
    QTest.mouseClick(add := button(user, "Add set A2"), LEFT)
    QApplication.processEvents()
    assert "1.2D+1.6L Max" in user.messages[-1]
    second = [each.factors for each in user.document.project.combinations if each.set_a2]
    assert {"Cap weight": 1, "Dead": 1} in second
    assert not add.isVisible()


def test_an_unticked_box_can_be_seen_in_the_dark(user):
    theme().apply("Dark")
    box = QCheckBox(user.window)
    picture = box.grab().toImage()
    assert max(picture.pixelColor(x, picture.height() // 2).lightness() for x in range(16)) > 120


def test_a_tab_of_analyses_shows_its_first(user):
    user.window.storage.load(example_path("lateral-load"))
    for title, key in (("Driving cases", "driving_cases"), ("Lateral cases", "lateral_cases")):
        user.table(title)
        assert user.document.subject.key == key


def test_a_letter_in_a_menu_is_the_menus_and_not_the_plans(user):
    user.load(example("first-cap"))
    user.drag(user.piles[0], (-2, -2))
    piles, bar, asked = user.piles, user.window.menuBar(), []
    report = next(action for action in bar.actions() if action.text() == "&Report")
    sheets = report.menu().actions()[0]
    sheets.triggered.disconnect()
    sheets.triggered.connect(lambda: asked.append(True))
    bar.setFocus()
    bar.setActiveAction(report)
    QTest.keyClick(report.menu(), "c")  # on the plan, C centres the group
    assert (asked, user.piles) == ([True], piles)


def test_a_cap_that_fails_opens_on_the_check_that_fails(user):
    data = example("structures-centre-building")
    data["cap_types"].append(data["cap_types"][0] | {"name": "Crowded", "bars_x": "70 T25"})
    data["caps"][2]["type"] = "Crowded"
    user.load(data)
    user.qtbot.waitUntil(lambda: not user.document.results.waiting)
    checks = user.window.results.checks

    def in_view(check):
        return (
            checks.viewport()
            .rect()
            .contains(checks.visualRect(checks.checks.index(checks.checks.rows.index(check))).center())
        )

    checks.scrollToBottom()
    user.press("F8")
    QApplication.processEvents()
    assert user.document.cap.status == "fail"
    assert in_view(user.document.cap.governing)
    checks.scrollToBottom()
    assert checks.verticalScrollBar().value() > 0
    user.load(example("first-cap"))
    assert checks.verticalScrollBar().value() == 0


def test_a_cap_enlarged_in_a_table_keeps_its_dimensions_in_view(user):
    user.load(example("first-cap"))
    left = user.plan.pixel(*user.plan.extent()[0]).x()
    user.enter("Cap type", "Edge distance", 0, f"{user.document.cap.layout.cap_type.edge + 0.1} m")
    assert user.plan.pixel(*user.plan.extent()[0]).x() > left - 1


def test_design_all_takes_a_typed_count_and_says_when_it_changed_nothing(user):
    counts = []

    def reply(dialog):
        user.type("4")
        counts.append(dialog.most_types.value())
        dialog.accept()

    user.will(reply, "OK")
    user.press("F7")
    assert counts == [4]
    assert user.messages[0].startswith("Nothing was changed.")


def test_the_results_name_no_pile_type_while_none_is_on_show(user):
    user.load(example("structures-centre-building") | {"caps": [], "beams": []})
    assert user.window.results.subject.currentIndex() == -1


def test_the_default_deflection_limit_is_in_the_columns_unit(user):
    user.load(example("nigels"))
    assert user.shown("Pile under lateral load", "Deflection limit", 0) == "0.9843"


def test_a_docks_buttons_are_light_in_the_dark_theme(user):
    dock = user.window.docks.inputs

    def lightness(dock=dock):
        image = dock.findChild(QAbstractButton, "qt_dockwidget_closebutton").icon().pixmap(16).toImage()
        pixels = [image.pixelColor(x, y) for x in range(image.width()) for y in range(image.height())]
        return max(pixels, key=lambda pixel: pixel.alpha()).lightness()

    theme().apply("Dark")
    assert lightness() > 200
    dock.setFloating(True)
    dock.setFloating(False)
    assert lightness() > 200
    started_dark = Window()
    started_dark.restoreState(user.window.saveState())
    started_dark.show()
    QApplication.processEvents()
    assert lightness(started_dark.docks.inputs) > 200
    started_dark.deleteLater()
    theme().apply("Light")
    assert lightness() < 150
