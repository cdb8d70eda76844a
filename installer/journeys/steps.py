"""What a user can do, and a player that does it to a window with real mouse and key events.

A step names its target by the words on the screen, or by the name that a screen reader gives it. The player waits until
that target can be reached in whichever dialog is in front, so a journey reads straight through its dialogs.
"""

import time
from collections.abc import Callable, Generator, Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from functools import partial
from pathlib import Path
from typing import NamedTuple, TypeVar

from PySide6.QtCore import QEventLoop, QModelIndex, QPoint, Qt, QTimer
from PySide6.QtGui import QKeySequence
from PySide6.QtTest import QTest
from PySide6.QtWidgets import (
    QAbstractButton,
    QAbstractItemView,
    QApplication,
    QComboBox,
    QDialog,
    QFileDialog,
    QLineEdit,
    QMenu,
    QMessageBox,
    QProgressDialog,
    QWidget,
)
from shiboken6 import isValid

from pilegui.ui.canvas.canvas import Canvas

SCREEN = 1366, 768
_PASSES_TO_SETTLE = 40
_LEFT, _PLAIN = Qt.MouseButton.LeftButton, Qt.KeyboardModifier.NoModifier
W = TypeVar("W", bound=QWidget)
T = TypeVar("T")


class Click(NamedTuple):
    """A button, or an item of the open menu."""

    text: str


class Choose(NamedTuple):
    """An item of a drop-down list, which takes two clicks."""

    name: str
    text: str


class Tick(NamedTuple):
    """A row of a list."""

    name: str
    text: str


class Type(NamedTuple):
    """One value. It takes a click too, unless the cursor is in its box or one Tab away."""

    name: str
    text: str


class Open(NamedTuple):
    """These files, which the file dialog shows: a click on each, and one on Open."""

    paths: Sequence[Path]


class Point(NamedTuple):
    """A click on the plan that is in view, at a place in metres."""

    x: float
    y: float


class Look(NamedTuple):
    """A moment that is worth a picture: once the button or box of this name can be reached."""

    picture: str
    when: str


Step = Click | Choose | Tick | Type | Open | Point | Look
Event = Callable[[], object] | None
"""One mouse or key event, or None to wait."""


@dataclass
class Tally:
    clicks: int = 0
    typed: int = 0
    refusals: list[str] = field(default_factory=list)
    """The texts of the warning boxes that came up."""
    messages: list[str] = field(default_factory=list)


class LostError(RuntimeError):
    """A step could not be taken."""


class Player:
    def __init__(
        self, window: QWidget, look: Callable[[str, QWidget], object] = lambda *_: None, patience: float = 600
    ) -> None:
        """`look` is given each picture's name, and the window or dialog in front. `patience` is in seconds."""
        self._window, self._look, self._patience, self.tally = window, look, patience, Tally()
        self._error: Exception | None = None

    def play(self, steps: Iterable[Step]) -> Tally:
        events, loop = (event for step in steps for event in self._events(step)), QEventLoop()

        def advance() -> None:
            try:
                event = next(events)
            except Exception as error:
                self._error = None if isinstance(error, StopIteration) else error
                loop.quit()
                self._close_dialogs()
                return
            # The next turn is booked first, since an event that opens a dialog returns only when that closes.
            QTimer.singleShot(3 if event else 25, advance)
            if event:
                event()

        QTimer.singleShot(0, advance)
        loop.exec()
        if self._error:
            raise self._error
        return self.tally

    def _events(self, step: Step) -> Iterator[Event]:
        yield from [None] * 2  # A dialog that has just closed must first hand its result to the window.
        match step:
            case Look(picture, when):
                yield from self._until(step, lambda: self._find(QWidget, when))
                yield from [None] * 4  # Layouts settle over a few passes.
                self._look(picture, self._front())
            case Click(text):
                found = yield from self._until(step, lambda: self._menu_item(text) or self._button(text))
                yield from self._click(*found)
            case Choose(name, text):
                box = yield from self._until(step, lambda: self._find(QComboBox, name))
                yield from self._click(box, box.rect().center())
                yield from self._until(step, lambda: box.view().isVisible() or None)
                yield from self._row(step, box.view(), text, hover=True)
            case Tick(name, text):
                view = yield from self._until(step, lambda: self._find(QAbstractItemView, name))
                yield from self._row(step, view, text)
            case Type(name, text):
                yield from self._type((yield from self._until(step, lambda: self._find(QLineEdit, name))), text)
            case Point(x, y):
                plan = yield from self._until(step, self._plan)
                yield from self._click(plan.viewport(), plan.pixel(x, y).toPoint())
            case Open(paths):
                yield from self._open(step, paths)

    def _until(self, step: Step, find: Callable[[], T | None]) -> Generator[Event, None, T]:
        started = time.monotonic()
        while (found := find()) is None:
            front = self._front()
            if isinstance(front, QMessageBox) and front.icon() != QMessageBox.Icon.Information:
                self.tally.refusals.append(front.text())
                raise LostError(f"Refused before {step}: {front.text()}")
            is_working = isinstance(front, QProgressDialog)
            if time.monotonic() - started > (self._patience if is_working else self._patience / 10):
                raise LostError(f"{step} cannot be reached in “{front.windowTitle()}”.")
            yield None
            started = time.monotonic() if is_working and front is not self._front() else started
        return found

    def _front(self) -> QWidget:
        return QApplication.activeModalWidget() or self._window

    def _find(self, kind: type[W], name: str) -> W | None:
        front = self._front()
        for widget in () if isinstance(front, QProgressDialog) else front.findChildren(kind):
            text = widget.text().replace("&", "") if isinstance(widget, QAbstractButton) else None
            if name in (text, widget.accessibleName()) and widget.isVisible() and widget.isEnabled():
                return widget
        return None

    def _plan(self) -> Canvas | None:
        return next((each for each in self._front().findChildren(Canvas) if each.isVisible()), None)

    def _button(self, text: str) -> tuple[QWidget, QPoint] | None:
        button, front = self._find(QAbstractButton, text), self._front()
        if button and isinstance(front, QMessageBox):
            is_refusal = front.icon() != QMessageBox.Icon.Information
            (self.tally.refusals if is_refusal else self.tally.messages).append(front.text())
        return (button, QPoint(min(10, button.width() // 2), button.height() // 2)) if button else None

    def _menu_item(self, text: str) -> tuple[QWidget, QPoint] | None:
        menu = QApplication.activePopupWidget()
        if not isinstance(menu, QMenu):
            return None
        items = (each for each in menu.actions() if each.text().replace("&", "") == text and each.isEnabled())
        return next(((menu, menu.actionGeometry(each).center()) for each in items), None)

    def _click(self, widget: QWidget, at: QPoint, keys: Qt.KeyboardModifier = _PLAIN) -> Iterator[Event]:
        """Sent to the top window, so that it reaches the widget only if nothing hides it."""
        top = widget.window()
        if top.width() > SCREEN[0] or top.height() > SCREEN[1]:
            raise LostError(f"“{top.windowTitle()}” is larger than the screen: {top.width()} × {top.height()}.")
        if not top.isActiveWindow() and top.windowType() != Qt.WindowType.Popup:
            yield top.activateWindow
        # A widget that has just been shown may not be in its place yet.
        for _ in range(_PASSES_TO_SETTLE):
            handle, point = top.windowHandle(), widget.mapTo(top, at)
            yield None
            hit = top.childAt(point) or top
            if point == widget.mapTo(top, at) and (hit is widget or widget.isAncestorOf(hit)):
                break
        else:
            name = widget.text() if isinstance(widget, QAbstractButton) else widget.accessibleName()
            raise LostError(f"“{name}” is hidden or off the window.")
        self.tally.clicks += 1
        yield partial(QTest.mouseMove, handle, point)
        yield partial(QTest.mousePress, handle, _LEFT, keys, point)
        yield lambda: QTest.mouseRelease(handle, _LEFT, keys, point) if isValid(handle) else None

    def _row(
        self, step: Step, view: QAbstractItemView, text: str, keys: Qt.KeyboardModifier = _PLAIN, hover: bool = False
    ) -> Iterator[Event]:
        def find() -> QModelIndex | None:
            model, root = view.model(), view.rootIndex()
            rows = (model.index(row, 0, root) for row in range(model.rowCount(root)))
            return next((each for each in rows if each.data() == text), None)

        yield from self._until(step, find)
        yield from [None] * 4  # A list of files is sorted after it is filled.
        view.scrollTo(index := (yield from self._until(step, find)))
        at = view.visualRect(index).intersected(view.viewport().rect()).center()
        if hover:  # A drop-down list takes no click until the mouse has moved over it.
            top = view.window()
            for shift in (QPoint(-20, 0), QPoint(20, 0)):
                yield partial(QTest.mouseMove, top.windowHandle(), view.viewport().mapTo(top, at + shift))
        yield from self._click(view.viewport(), at, keys)

    def _type(self, box: QLineEdit, text: str) -> Iterator[Event]:
        top = box.window()
        if not top.isActiveWindow():
            yield top.activateWindow
            yield None
        handle, focused = top.windowHandle(), top.focusWidget()
        if focused and focused is not box and _next_stop(focused) is box:
            yield partial(QTest.keyClick, handle, Qt.Key.Key_Tab)
        if not box.hasFocus():
            yield from self._click(box, box.rect().center())
        self.tally.typed += 1
        yield partial(QTest.keySequence, box, QKeySequence(QKeySequence.StandardKey.SelectAll))
        for letter in text:
            yield partial(QTest.keyClicks, box if box.hasFocus() else top, letter)
        if box.text() != text:
            raise LostError(f"“{box.accessibleName()}” holds “{box.text()}”, and not “{text}”.")

    def _open(self, step: Step, paths: Sequence[Path]) -> Iterator[Event]:
        def find() -> QAbstractItemView | None:
            front = self._front()
            views = front.findChildren(QAbstractItemView) if isinstance(front, QFileDialog) else ()
            return next((v for v in views if v.objectName() in ("listView", "treeView") and v.isVisible()), None)

        view = yield from self._until(step, find)
        for number, path in enumerate(paths):
            yield from self._row(step, view, path.name, Qt.KeyboardModifier.ControlModifier if number else _PLAIN)
        yield from self._events(Click("Open"))

    def _close_dialogs(self) -> None:
        """A journey that is lost must not hang."""
        for widget in QApplication.topLevelWidgets():
            if widget.isVisible() and isinstance(widget, QDialog | QMenu):
                widget.close()


def _next_stop(widget: QWidget) -> QWidget | None:
    """The widget that Tab leads to."""
    following = widget.nextInFocusChain()
    while following and following is not widget:
        if following.isVisible() and following.isEnabled() and following.focusPolicy() & Qt.FocusPolicy.TabFocus:
            return following
        following = following.nextInFocusChain()
    return None
