"""Where the inputs and the results stand, and the two states in which one part has the whole window."""

from functools import partial
from typing import NamedTuple

from PySide6.QtCore import QByteArray, Qt, QTimer
from PySide6.QtGui import QAction
from PySide6.QtWidgets import QDockWidget, QMainWindow, QWidget

from pilegui.ui.widgets import Dock

_WIDTHS = (470, 360)
_AREAS = Qt.DockWidgetArea.LeftDockWidgetArea, Qt.DockWidgetArea.RightDockWidgetArea


class _Usual(NamedTuple):
    """The layout to go back to."""

    state: QByteArray
    hidden: list[bool]
    widths: list[int]


class Docks:
    def __init__(self, window: QMainWindow, inputs: QWidget, middle: QWidget, results: QWidget, widen: QAction) -> None:
        """`widen` is checked while the inputs have the whole window."""
        self._window, self._middle, self._widen = window, middle, widen
        window.setCentralWidget(middle)
        self._usual: _Usual | None = None
        self._put_away: list[QWidget] = []
        self.both: list[QDockWidget] = [Dock("Inputs", window), Dock("Results", window)]
        self.inputs, self.results = self.both
        for dock, widget, area in zip(self.both, (inputs, results), _AREAS, strict=True):
            dock.setWidget(widget)
            window.addDockWidget(area, dock)
        widen.triggered.connect(self._toggle)
        # Later, because Qt also hides a dock for a moment while it moves it.
        later = QTimer(window, singleShot=True)
        later.timeout.connect(self._avoid_an_empty_window)
        self.inputs.toggleViewAction().changed.connect(later.start)
        self._resize([*_WIDTHS])

    @property
    def state(self) -> QByteArray:
        """The layout for the next run, which is never one in which a part has the whole window."""
        return self._usual.state if self._usual else self._window.saveState()

    def hide(self, *others: QWidget) -> None:
        """Gives the middle the whole window. The `others` are hidden with the docks, and come back with them."""
        self._note_the_usual()
        self._widen.setChecked(False)
        self._middle.show()
        self._put_away = [each for each in others if each.isVisibleTo(self._window)]
        for part in (*self.both, *others):
            part.hide()

    def restore(self) -> None:
        usual, self._usual = self._usual, None
        self._widen.setChecked(False)
        while self._put_away:
            self._put_away.pop().show()
        if usual:
            self._middle.show()
            for dock, was_hidden in zip(self.both, usual.hidden, strict=True):
                dock.setHidden(was_hidden)
            self._resize(usual.widths)
            # The editors cannot reach their usual width until they have given up their wide arrangement.
            QTimer.singleShot(50, self._window, partial(self._resize, usual.widths))

    def reset(self) -> None:
        self._usual = _Usual(self.state, [False, False], [*_WIDTHS])
        for dock, area in zip(self.both, _AREAS, strict=True):
            dock.setFloating(False)
            self._window.addDockWidget(area, dock)
        self.restore()

    def _note_the_usual(self) -> None:
        if not self._usual:
            widths = [
                dock.width() if dock.isVisible() else width for dock, width in zip(self.both, _WIDTHS, strict=True)
            ]
            self._usual = _Usual(
                self._window.saveState(), [not dock.isVisibleTo(self._window) for dock in self.both], widths
            )

    def _toggle(self) -> None:
        if not self._widen.isChecked():
            self.restore()
            return
        self._note_the_usual()
        if self.inputs.isFloating():
            self.inputs.setFloating(False)
        self.inputs.show()
        self.results.hide()
        self._middle.hide()

    def _avoid_an_empty_window(self) -> None:
        if self._widen.isChecked() and self.inputs.isHidden():
            self.restore()

    def _resize(self, widths: list[int]) -> None:
        if not self._usual:
            self._window.resizeDocks(self.both, widths, Qt.Orientation.Horizontal)
