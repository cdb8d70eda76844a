"""The line above a table that takes a filter, and says what is hidden."""

from dataclasses import replace

from PySide6.QtCore import QSize, Qt, QTimer
from PySide6.QtGui import QAction, QKeyEvent, QKeySequence
from PySide6.QtWidgets import QGridLayout, QLineEdit, QToolButton, QWidget

from pilegui.ui.tables.arranged import ArrangedView
from pilegui.ui.tables.arranging import Arrangement
from pilegui.ui.tables.cells import ENTER
from pilegui.ui.widgets import Action, label, link, named, stacked

_FILTERED_AT_ONCE = 20_000
"""With more rows than this, the filter waits for a pause in the typing."""
_PAUSE = 400
"""Milliseconds."""


class FilterBar(QWidget):
    """It is out of sight until it is asked for, and cannot be put away while it hides rows."""

    def __init__(self, view: ArrangedView) -> None:
        super().__init__()
        self._view, self._model = view, view.arranged
        self._is_open = False
        self.entry: QLineEdit | None = None
        self.action = Action(view, "Filter", self.open, QKeySequence.StandardKey.Find, "filter")
        self.action.setShortcutContext(Qt.ShortcutContext.WidgetShortcut)
        view.addAction(self.action)
        self.hide()
        model = self._model
        for signal in (model.arranged, model.modelReset, model.rowsInserted, model.rowsRemoved):
            signal.connect(self._refresh)

    def open(self) -> None:
        self._is_open = True
        self._refresh()
        assert self.entry
        self.entry.setFocus()
        self.entry.selectAll()

    def show_all(self) -> None:
        """Every row again, in its own order."""
        self._close()
        self._model.arrange(Arrangement())

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() == Qt.Key.Key_Escape:
            self._close()
            self._apply()
        elif event.key() in (*ENTER, Qt.Key.Key_Down):
            self._apply()
            self._view.setFocus()
        else:
            super().keyPressEvent(event)

    def _build(self) -> QLineEdit:
        entry = named(QLineEdit(), "Filter")
        entry.setObjectName("filter")
        self._count, self._note = label(role="hint"), label(role="notice", wrap=True)
        self._waiting = QTimer(self, singleShot=True, interval=_PAUSE)
        self._waiting.timeout.connect(self._apply)
        entry.textEdited.connect(self._typed)
        layout = QGridLayout(self)
        layout.setContentsMargins(0, 0, 0, 2)
        layout.setVerticalSpacing(2)
        layout.setColumnStretch(0, 1)
        layout.addWidget(entry, 0, 0)
        layout.addWidget(self._count, 0, 1)
        layout.addWidget(link("Reset", "Show every row, in its own order.", self.show_all), 0, 2)
        layout.addWidget(self._note, 1, 0, 1, 3)
        self._applied = ""
        return entry

    def _close(self) -> None:
        self._is_open = False
        if self.entry:
            self._waiting.stop()
            self.entry.clear()
        self._view.setFocus()
        self._refresh()

    def _typed(self) -> None:
        self._is_open = True
        if self._model.records > _FILTERED_AT_ONCE:
            self._waiting.start()
        else:
            self._apply()

    def _apply(self) -> None:
        assert self.entry
        self._waiting.stop()
        self._applied = self.entry.text().strip()
        self._model.arrange(replace(self._model.arrangement, filter=self._applied))

    def _refresh(self) -> None:
        model = self._model
        if self.entry is None and not (self._is_open or model.arrangement.filter or model.caution):
            return
        entry = self.entry = self.entry or self._build()
        if model.arrangement.filter != self._applied:
            self._applied, self._is_open = model.arrangement.filter, False
            entry.setText(self._applied)
        example = "".join(f", or a condition such as {title}>1" for title in model.number_titles[:1])
        entry.setPlaceholderText(f"Any text{example}")
        self._count.setText(f"{len(model.order):,} of {model.records:,} rows")
        self._note.setText(model.complaint or model.caution)
        self._note.setVisible(bool(self._note.text()))
        self.setVisible(self._is_open or bool(self._applied or model.caution))


def small_button(action: QAction, size: int = 13) -> QToolButton:
    button = QToolButton()
    button.setDefaultAction(action)
    button.setIconSize(QSize(size, size))
    button.setFocusPolicy(Qt.FocusPolicy.NoFocus)
    return button


def with_filter(view: ArrangedView, heading: QWidget | None = None, margin: int = 0) -> QWidget:
    """The view under a line that has its heading and the filter's button."""
    bar = FilterBar(view)
    line = stacked(*filter(None, [heading]), None, small_button(bar.action), across=True)
    return stacked(line, bar, view, margin=margin, stretch=2)
