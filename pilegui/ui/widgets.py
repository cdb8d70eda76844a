"""Small pieces that several parts of the window share."""

import html
from collections.abc import Callable, Iterator
from typing import Any, TypeVar

from PySide6.QtCore import QObject, Qt
from PySide6.QtGui import QAction, QKeySequence, QPainter, QShowEvent
from PySide6.QtWidgets import (
    QAbstractButton,
    QBoxLayout,
    QDockWidget,
    QLabel,
    QMessageBox,
    QSplitter,
    QTabWidget,
    QToolButton,
    QWidget,
)

from pilegui.drawing.palette import DARK
from pilegui.ui.theme import theme

W = TypeVar("W", bound=QWidget)


class Action(QAction):
    def __init__(
        self,
        parent: QObject,
        text: str,
        run: Callable[[], Any],
        keys: str | QKeySequence.StandardKey = "",
        icon: str = "",
    ) -> None:
        super().__init__(text, parent)
        self._run, self._icon = run, icon
        self.triggered.connect(self._triggered)
        if isinstance(keys, str):
            self.setShortcuts([QKeySequence(each) for each in keys.split()])
        else:
            self.setShortcuts(keys)
        shortcut = self.shortcut().toString(QKeySequence.SequenceFormat.NativeText)
        self.setToolTip(text.replace("&", "").rstrip("…") + f" ({shortcut})" * bool(shortcut))
        if icon:
            self._colour_icon()
            theme().changed.connect(self._colour_icon)

    def _triggered(self) -> None:
        self._run()

    def _colour_icon(self) -> None:
        self.setIcon(theme().icon(self._icon))


class Dock(QDockWidget):
    """Qt draws grey title buttons in any theme, and afresh when a dock is styled, placed or floated."""

    def __init__(self, title: str, parent: QWidget) -> None:
        super().__init__(title, parent)
        self.setObjectName(title)
        theme().changed.connect(self._colour_buttons)
        self.topLevelChanged.connect(self._colour_buttons)

    def showEvent(self, event: QShowEvent) -> None:
        super().showEvent(event)
        self._colour_buttons()

    def _colour_buttons(self) -> None:
        if theme().inks is not DARK:
            return
        for button in self.findChildren(QAbstractButton, options=Qt.FindChildOption.FindDirectChildrenOnly):
            pixmap = button.icon().pixmap(button.iconSize())
            with QPainter(pixmap) as painter:
                painter.setCompositionMode(QPainter.CompositionMode.CompositionMode_SourceIn)
                painter.fillRect(pixmap.rect(), theme().colour("text"))
            button.setIcon(pixmap)


class OnDemand(QWidget):
    """A page that is built when it is first shown, which keeps the launch quick."""

    def __init__(self, make: Callable[[], QWidget]) -> None:
        super().__init__()
        self._make, self._layout = make, QBoxLayout(QBoxLayout.Direction.TopToBottom, self)
        self._layout.setContentsMargins(0, 0, 0, 0)

    def build(self, inner: bool = True) -> None:
        """`inner` also builds the pages within it that would wait until they are shown."""
        if not self._layout.count():
            page = self._make()
            self._layout.addWidget(page)
            page.show()
        for each in self.findChildren(OnDemand) if inner else ():
            each.build()

    def showEvent(self, event: QShowEvent) -> None:
        self.build(inner=False)


def label(text: str = "", role: str = "", wrap: bool = False) -> QLabel:
    """Plain text, whatever a user's names contain. The role picks its style."""
    made = QLabel(text)
    made.setTextFormat(Qt.TextFormat.PlainText)
    made.setObjectName(role)
    made.setWordWrap(wrap)
    return made


def ancestors(widget: QWidget) -> Iterator[QWidget]:
    """From its parent outwards."""
    while parent := widget.parentWidget():
        yield (widget := parent)


def raise_tabs_to(widget: QWidget) -> None:
    """Choose every tab on the way to a widget."""
    way = [widget, *ancestors(widget)]
    for tabs in (each for each in reversed(way) if isinstance(each, QTabWidget)):
        tabs.setCurrentIndex(max(map(tabs.indexOf, way)))


def link(text: str, tip: str, run: Callable[[], Any]) -> QToolButton:
    """A small button that looks like a link."""
    button = QToolButton()
    button.setObjectName("link")
    button.setText(text)
    button.setToolTip(tip)
    button.setCursor(Qt.CursorShape.PointingHandCursor)
    button.setFocusPolicy(Qt.FocusPolicy.TabFocus)
    button.clicked.connect(lambda: run())
    return button


def named(widget: W, name: str) -> W:
    """With the name that a screen reader gives it."""
    widget.setAccessibleName(name)
    return widget


def tooltip(text: str) -> str:
    return f"<p>{html.escape(text)}</p>" if text else ""


def stacked(*parts: QWidget | None, across: bool = False, margin: int = 0, stretch: int = -1) -> QWidget:
    """Widgets in a column or a row. None is a spring, and `stretch` is the index of the one that takes spare room."""
    holder = QWidget()
    layout = QBoxLayout(QBoxLayout.Direction.LeftToRight if across else QBoxLayout.Direction.TopToBottom, holder)
    layout.setContentsMargins(margin, margin, margin, margin)
    layout.setSpacing(4)
    for index, part in enumerate(parts):
        if part is None:
            layout.addStretch(1)
        else:
            layout.addWidget(part, int(index == stretch))
    return holder


def split(*parts: tuple[QWidget, int]) -> QSplitter:
    """A column of widgets, each with its share of the height."""
    splitter = QSplitter(Qt.Orientation.Vertical)
    splitter.setChildrenCollapsible(False)
    for index, (widget, share) in enumerate(parts):
        splitter.addWidget(widget)
        splitter.setStretchFactor(index, share)
    splitter.setSizes([share * 100 for _, share in parts])
    return splitter


def ask(parent: QWidget | None, headline: str, detail: str, *choices: str, warning: bool = True) -> str:
    """The choice that was made. The first is the default, and Escape gives the last."""
    box = QMessageBox(
        QMessageBox.Icon.Warning if warning else QMessageBox.Icon.Information, "PileGUI", "", parent=parent
    )
    box.setTextFormat(Qt.TextFormat.PlainText)
    box.setText(f"{headline}\n\n{detail}".strip())
    names = choices or ("OK",)
    buttons = [box.addButton(name, QMessageBox.ButtonRole.ActionRole) for name in names]
    box.setDefaultButton(buttons[0])
    box.setEscapeButton(buttons[-1])
    box.exec()
    chosen = next(
        (name for name, button in zip(names, buttons, strict=True) if button is box.clickedButton()), names[-1]
    )
    box.deleteLater()
    return chosen
