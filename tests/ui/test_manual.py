"""F1 and the manual's window, by real keys and clicks."""

import importlib
import pkgutil

import pytest
from PySide6.QtCore import QPoint, Qt
from PySide6.QtGui import QTextCursor
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication, QDialog, QMessageBox, QTabWidget

import pilegui.ui
from pilegui.ui.manual import topics
from pilegui.ui.manual.text import contents, sections_of
from pilegui.ui.manual.viewer import Manual
from pilegui.ui.theme import theme
from tests.support import example
from tests.test_manual_pages import exists
from tests.ui.pointing import click_view
from tests.ui.user import LEFT, PLAIN, settle


def press_f1(user):
    user.press("F1")
    user.qtbot.waitUntil(lambda: isinstance(QApplication.activeWindow(), Manual))
    return QApplication.activeWindow()


def place(manual):
    """The page on show, and the heading or paragraph that it was opened at."""
    cursor = manual.page.textCursor()
    assert 0 <= manual.page.cursorRect(cursor).top() < manual.page.viewport().height() - 10
    return manual.page.name, cursor.block().text()


def helped(user):
    """What F1 shows. Escape then closes it."""
    front = QApplication.activeWindow()
    found = place(manual := press_f1(user))
    user.press("Escape")
    assert not manual.isVisible() and front.isVisible()
    front.activateWindow()
    user.qtbot.waitUntil(front.isActiveWindow)
    return found


def click_tab(user, tabs, index):
    user.plan.setFocus()
    QTest.mouseClick(tabs.tabBar(), LEFT, pos=tabs.tabBar().tabRect(index).center())
    settle()
    return tabs.tabText(tabs.currentIndex())


def test_every_tab_of_the_inputs_has_its_page(user):
    user.load(example("first-cap"))
    editors, found = user.window.editors, {}
    for index in range(editors.count()):
        title = click_tab(user, editors, index)
        found[title] = helped(user)
        for tabs in editors.currentWidget().findChildren(QTabWidget):
            for inner in filter(tabs.isTabVisible, range(tabs.count() * tabs.tabBar().isVisible())):
                name = click_tab(user, tabs, inner)
                found[name] = helped(user)
    assert found["Combinations"] == ("loads.md", "Combinations")
    assert found["Section"] == ("piles.md", "Pile types")
    assert found["As driven"] == ("surveys.md", "Surveys and repairs")
    assert found["Project"] == ("tables.md", "The Project tab")
    assert topics.OF_A_TAB.keys() - found.keys() == {"Readings"}  # It shows only with a cone test.
    assert ("tables.md", "Tables and forms") not in found.values()


def test_every_view_and_panel_has_its_page(user):
    window, found = user.window, []
    user.load(example("first-cap"))
    for view in ("Cap plan", "Site plan", "3D", "Figures", "Schedules"):
        user.click_cell("Columns", 0, "x")
        click_view(user, view)
        found.append(helped(user))
    user.press("F9")
    found.append(helped(user))
    window.show_start_page()
    found.append(helped(user))
    assert [heading for _, heading in found] == [
        *("Pile caps", "The site plan", "The job in three dimensions", "Read the results", "Schedules"),
        *("The list of what needs attention", "PileGUI manual"),
    ]


def test_a_selected_check_leads_to_its_method(user):
    user.load(example("first-cap"))
    user.window.results.checks.setFocus()
    for check, heading in {"one_way_shear_x": "Shear to EN 1992-1-1", "pile_compression": "Pile forces"}.items():
        user.document.show_check(check)
        assert helped(user) == ("cap-methods.md", heading)
    for check in user.document.cap.checks:
        user.document.check_id = check.id
        assert exists(topics.of_the_check(user.document))


@pytest.mark.parametrize(
    ("keys", "expected"),
    [
        ("F7", ("building.md", "Design all")),
        ("Ctrl+R", ("calc-sheets.md", "Calc sheets")),
        ("Ctrl+Shift+R", ("drawings.md", "Drawings")),
        ("Ctrl+Shift+E", ("drawings.md", "Issue")),
        ("Ctrl+Shift+V", ("importing.md", "Other tables")),
        ("P", ("window.md", "Keys")),
    ],
)
def test_a_modal_dialog_has_a_manual_that_it_does_not_block(user, keys, expected):
    user.load(example("first-cap"))
    QApplication.clipboard().setText("Pile,x (m),y (m)\nF1-1,-1.22,-1.18\nF1-2,0.03,-1.21")
    user.plan.setFocus()
    found = []

    def ask_for_help(dialog):
        found.append(helped(user))
        found.append(press_f1(user))
        assert found[1].parent() is dialog
        dialog.reject()
        found.append(found[1].isVisible())

    user.will(ask_for_help)
    user.press(keys)
    user.qtbot.waitUntil(lambda: len(found) == 3)
    assert (found[0], found[2]) == (expected, False)


def test_a_message_leads_to_the_page_for_the_window_behind_it(user):
    user.table("Layers").setFocus()
    box = QMessageBox(QMessageBox.Icon.Information, "", "A message", QMessageBox.StandardButton.Ok, user.window)
    box.show()
    user.qtbot.waitUntil(box.isActiveWindow)
    assert helped(user) == ("soil.md", "Soil profiles")
    box.close()


def test_every_kind_of_dialog_has_a_topic():
    modules = [importlib.import_module(each.name) for each in pkgutil.walk_packages(pilegui.ui.__path__, "pilegui.ui.")]
    kinds = {each for module in modules for each in vars(module).values() if isinstance(each, type)}
    dialogs = [each for each in kinds if issubclass(each, QDialog) and each.__module__.startswith("pilegui")]
    assert [each for each in dialogs if not topics.OF_A_DIALOG.keys() & {base.__name__ for base in each.__mro__}] == []
    assert topics.OF_A_DIALOG.keys() <= {each.__name__ for each in dialogs}


def test_a_search_lists_its_hits_in_context_and_goes_to_them(user):
    manual = press_f1(user)
    start = place(manual)
    user.type("coating\n")
    assert "To allow for a coating" in manual.hits.item(0).text() and manual.count.text() == "1 section"
    page, paragraph = place(manual)
    assert page == "pile-groups.md" and "coating" in paragraph
    assert [mark.cursor.selectedText() for mark in manual.page.extraSelections()] == ["coating"]

    user.press("Ctrl+F")
    user.type("wood armer\n")
    assert place(manual)[1].startswith("Wood-Armer moments")  # It is in a table's cell.
    user.press("Ctrl+F")
    user.type("liquefaction\n")
    QTest.mouseClick(manual.hits.viewport(), LEFT, PLAIN, manual.hits.visualItemRect(manual.hits.item(2)).center())
    assert manual.page.name == manual.hits.hits[2].section.page

    user.press("Ctrl+F")
    user.type("zzzz\n")
    assert manual.count.text().startswith("No section") and not manual.hits.count()
    user.press("Escape")
    assert manual.isVisible() and manual.contents.isVisible()
    while manual.back.isEnabled():
        user.press("Alt+Left")
    assert manual.page.name == start[0]


def test_the_contents_and_the_links_lead_to_their_pages(user):
    manual = press_f1(user)
    (item,) = manual.contents.findItems("A core", Qt.MatchFlag.MatchEndsWith)
    manual.contents.scrollToItem(item)
    QTest.mouseClick(manual.contents.viewport(), LEFT, PLAIN, manual.contents.visualItemRect(item).center())
    assert place(manual) == ("job-core.md", "A core")
    assert manual.page.find("other shapes") and manual.page.find("Loads", manual.page.document().FindFlag.FindBackward)
    link = manual.page.cursorRect().center() - QPoint(8, 0)
    QTest.mouseClick(manual.page.viewport(), LEFT, PLAIN, link)
    assert place(manual) == ("loads.md", "Walls, cores, tanks and slabs")
    assert manual.contents.currentItem().text().strip() == "Loads"


def test_pictures_fit_the_view_until_they_are_clicked(user):
    manual = press_f1(user)
    manual.show_page("window.md")
    page = manual.page
    for width, choice in ((1100, "Dark"), (700, "Light")):
        manual.resize(width, 600)
        theme().apply(choice)
        settle()
        assert page.horizontalScrollBar().maximum() == 0
    picture = page.document().find("\N{OBJECT REPLACEMENT CHARACTER}")
    QTest.mouseClick(page.viewport(), LEFT, PLAIN, page.cursorRect(picture).center() - QPoint(100, 0))
    settle()
    assert page.horizontalScrollBar().maximum() > 600


def test_whatever_a_search_can_find_is_on_its_page_as_one_paragraph_or_cell(user):
    """Otherwise a hit would lead only to its heading."""
    page = press_f1(user).page
    for name in (name for part in list(contents().values())[:3] for name in part):
        page.load(name)
        cursor, shown = QTextCursor(page.document()), set()
        while cursor.movePosition(QTextCursor.MoveOperation.NextBlock):
            shown.add(" ".join(cursor.block().text().split()))
        texts = (cell for section in sections_of(name) for cells in section.passages for cell in cells if cell)
        assert [text for text in texts if " ".join(text.split()) not in shown] == [], name
