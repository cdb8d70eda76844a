"""Links, context menus and the list of what needs attention, worked with real events."""

from itertools import product

from PySide6.QtCore import QEvent, QPoint, QPointF, Qt
from PySide6.QtGui import QContextMenuEvent, QMouseEvent
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

from pilegui.ui.links import Link
from tests.ui.user import LEFT, PLAIN


def click_link(label, text):
    """Moves the mouse over the label until it is on the link that starts with this text, and clicks there."""
    QApplication.processEvents()
    wanted = next(str(i) for i, part in enumerate(label.parts) if isinstance(part, Link) and part.text.startswith(text))
    hovered, none = [""], Qt.MouseButton.NoButton
    label.linkHovered.connect(hovered.append)
    for y, x in product(range(6, label.height(), 7), range(2, label.width(), 5)):
        QApplication.sendEvent(label, QMouseEvent(QEvent.Type.MouseMove, QPointF(x, y), QPointF(), none, none, PLAIN))
        if hovered[-1] == wanted:
            QTest.mouseClick(label, LEFT, PLAIN, QPoint(x, y))
            QApplication.processEvents()
            return
    raise AssertionError(f"“{text}” cannot be reached in “{label.words}”")


def right_click(user, x, y):
    at, viewport = user.plan.pixel(x, y).toPoint(), user.plan.viewport()
    QApplication.sendEvent(viewport, QContextMenuEvent(QContextMenuEvent.Reason.Mouse, at, viewport.mapToGlobal(at)))
    return offered(user)


def menu_key(user):
    QApplication.sendEvent(user.plan, QContextMenuEvent(QContextMenuEvent.Reason.Keyboard, QPoint(), QPoint()))
    return offered(user)


def offered(user):
    assert user.window.context_menu.isVisible()
    return {action.text().replace("&", ""): action for action in user.window.context_menu.actions() if action.text()}


def choose(user, text):
    menu = user.window.context_menu
    QTest.mouseClick(menu, LEFT, PLAIN, menu.actionGeometry(offered(user)[text]).center())
    user.back()


def click_view(user, title):
    tabs = user.window.stage.tabs
    index = [tabs.tabText(each) for each in range(tabs.count())].index(title)
    QTest.mouseClick(tabs, LEFT, pos=tabs.tabRect(index).center())
    QApplication.processEvents()


def rows(user):
    """The rows of the open list, once it has found every missing input."""
    window = user.window
    assert window.attention.is_open
    window.watch.catch_up()
    user.qtbot.waitUntil(lambda: not window.watch.is_searching)
    QApplication.processEvents()
    return window.attention.drawer.rows


def row(user, words):
    found = next(each for each in rows(user) if words in each.text.words)
    user.window.attention.drawer.area.ensureWidgetVisible(found)
    return found


def remedy(user, words, text):
    QTest.mouseClick(next(button for button in row(user, words).buttons if button.text() == text), LEFT)
    QApplication.processEvents()
    user.back()
