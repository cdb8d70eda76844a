"""Opens the manual for a window and for its dialogs. The manual itself loads on first use."""

from __future__ import annotations

from functools import partial
from typing import TYPE_CHECKING

from PySide6.QtCore import QObject, Qt, QTimer, Slot
from PySide6.QtWidgets import QApplication, QDialog, QTabBar, QWidget

from pilegui.ui.widgets import Action, ancestors

if TYPE_CHECKING:
    from pilegui.ui.window import Window

_IN_A_DIALOG = "Help on this dialog"


class Help(QObject):
    def __init__(self, window: Window) -> None:
        super().__init__(window)
        self._window = window
        application = QApplication.instance()
        assert isinstance(application, QApplication)
        application.focusChanged.connect(self._give_the_key)
        self._last_click: tuple[QTabBar, QWidget | None] | None = None
        """The tabs that were last clicked, and what had the focus then. A click on a tab does not move the focus."""
        window.editors.currentChanged.connect(self._watch_tabs)
        self._watch_tabs()

    def show_page(self, address: str) -> None:
        """A modal dialog blocks every window but its own children, so it gets a manual of its own."""
        from pilegui.ui.manual.viewer import Manual

        owner = QApplication.activeModalWidget() or self._window
        manual = owner.findChild(Manual, options=Qt.FindChildOption.FindDirectChildrenOnly)
        if manual is None:
            manual = Manual(owner)
            if isinstance(owner, QDialog):
                owner.finished.connect(manual.close)
        manual.show_page(address)

    def show_topic(self, dialog: QDialog | None = None) -> None:
        """The page for this dialog, or for the part of the window that is in use."""
        from pilegui.ui.manual import topics

        in_use = self._window.focusWidget()
        if self._last_click and self._last_click[1] is in_use:
            in_use = self._last_click[0]
        self.show_page((topics.of_a_dialog(dialog) if dialog else None) or topics.of_the_window(self._window, in_use))

    def _watch_tabs(self) -> None:
        """An editor's own tabs exist only once it has been shown."""
        for tabs in (self._window.stage.tabs, *self._window.editors.findChildren(QTabBar)):
            tabs.tabBarClicked.connect(self._note_click, Qt.ConnectionType.UniqueConnection)

    @Slot()
    def _note_click(self) -> None:
        tabs = self.sender()
        assert isinstance(tabs, QTabBar)

        def note() -> None:
            self._last_click = tabs, self._window.focusWidget()

        # Later, because the focus moves on if the click hides the widget that has it.
        QTimer.singleShot(0, self, note)

    def _give_the_key(self, _: QWidget | None, focused: QWidget | None) -> None:
        """The window's own F1 does not reach into a dialog."""
        dialog = focused.window() if focused else None
        if not isinstance(dialog, QDialog) or self._window not in ancestors(dialog):
            return
        if not any(each.text() == _IN_A_DIALOG for each in dialog.actions()):
            dialog.addAction(Action(dialog, _IN_A_DIALOG, partial(self.show_topic, dialog), "F1"))
