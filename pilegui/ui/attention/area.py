"""The stage with the drawer under it. The drawer never opens during an edit, which would move the plan."""

from __future__ import annotations

from typing import TYPE_CHECKING

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QSplitter, QWidget

from pilegui.calc.lazy import cached_property

if TYPE_CHECKING:
    from pilegui.ui.attention.drawer import Drawer
    from pilegui.ui.window import Window

_SHARE = 0.33
"""Of the height, that the drawer first takes."""


class AttentionArea(QSplitter):
    def __init__(self, window: Window, stage: QWidget) -> None:
        super().__init__(Qt.Orientation.Vertical)
        self._window, self._awaits_results, self._was_stopped = window, False, False
        self.setChildrenCollapsible(False)
        self.addWidget(stage)
        window.watch.changed.connect(self._decide)

    @cached_property
    def drawer(self) -> Drawer:
        from pilegui.ui.attention.drawer import Drawer

        self.addWidget(drawer := Drawer(self._window))
        self.setSizes([round(1000 * (1 - _SHARE)), round(1000 * _SHARE)])
        return drawer

    @property
    def is_open(self) -> bool:
        return self.count() > 1 and self.drawer.isVisibleTo(self._window)

    def open(self, with_notes: bool = False, takes_focus: bool = False) -> None:
        watch = self._window.watch
        watch.catch_up()
        self.drawer.show()
        if with_notes or not any(each.kind.needs_attention for each in watch.found):
            self.drawer.show_notes()
        if takes_focus:
            self.drawer.focus_first()

    def open_if_stopped(self) -> None:
        """Opens if anything stops the pass, once that is known."""
        self._awaits_results = True
        self._window.watch.catch_up()
        self._decide()

    def close_drawer(self) -> None:
        self._awaits_results = False
        if self.count() > 1:
            self.drawer.hide()

    def _decide(self) -> None:
        """It also closes by itself, once the last thing that stopped the pass is dealt with."""
        is_stopped = any(each.kind.stops_the_pass for each in self._window.watch.found)
        if not is_stopped and self._window.document.results.waiting:
            return
        if is_stopped and self._awaits_results:
            self.drawer.show()
        elif self._was_stopped and not is_stopped:
            self.close_drawer()
        self._awaits_results, self._was_stopped = False, is_stopped
