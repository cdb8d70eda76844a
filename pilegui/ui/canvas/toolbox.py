"""A canvas under its toolbar."""

from collections.abc import Sequence
from functools import partial

from PySide6.QtCore import QSize, Qt
from PySide6.QtGui import QAction, QActionGroup
from PySide6.QtWidgets import QMenu, QToolBar, QToolButton, QVBoxLayout, QWidget

from pilegui.ui.canvas.canvas import Canvas
from pilegui.ui.canvas.tools import Tool
from pilegui.ui.widgets import Action


class Toolbox(QWidget):
    def __init__(self, canvas: Canvas, tools: Sequence[tuple[str, str, str, type[Tool]]]) -> None:
        """Each tool has its text, key and icon. The first is the one that selects."""
        super().__init__()
        self._canvas, self.tools = canvas, QActionGroup(self)
        self.toolbar = QToolBar(iconSize=QSize(20, 20))
        for text, key, icon, tool in tools:
            self.tools.addAction(Action(self, text, partial(self._use, tool), key, icon)).setCheckable(True)
        self.tools.actions()[0].setChecked(True)
        self.add_buttons(*self.tools.actions())
        self.fit = Action(self, "Zoom to &fit", canvas.fit, "F", "fit")
        canvas.escaped.connect(self._escape)
        layout = QVBoxLayout(self)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.setSpacing(0)
        layout.addWidget(self.toolbar)
        layout.addWidget(canvas)

    def deselect(self) -> None:
        raise NotImplementedError

    def take_tool(self, text: str) -> None:
        next(action for action in self.tools.actions() if action.text() == text).trigger()

    def add_buttons(self, *actions: QAction) -> None:
        self.add_keys(*actions)
        self.toolbar.addActions(actions)

    def add_menu(self, text: str, icon: str, actions: Sequence[QAction]) -> QMenu:
        menu, button = QMenu(text, self), QToolButton(popupMode=QToolButton.ToolButtonPopupMode.InstantPopup)
        self.add_keys(*actions)
        menu.addActions(actions)
        button.setDefaultAction(Action(self, text, button.showMenu, icon=icon))
        button.setToolButtonStyle(Qt.ToolButtonStyle.ToolButtonTextBesideIcon)
        button.setMenu(menu)
        self.toolbar.addWidget(button)
        return menu

    def add_keys(self, *actions: QAction) -> None:
        """Single letters are shortcuts only on the canvas, so that they can be typed in the tables."""
        for action in actions:
            action.setShortcutContext(Qt.ShortcutContext.WidgetShortcut)
            self._canvas.addAction(action)

    def _use(self, tool: type[Tool]) -> None:
        self._canvas.use(tool(self._canvas.document))
        self._canvas.setFocus()

    def _escape(self) -> None:
        if self._canvas.is_selecting:
            self.deselect()
        self.tools.actions()[0].trigger()
