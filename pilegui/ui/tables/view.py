"""A table or a form as an editor shows it: with its title, its buttons and the reason for a refused entry."""

from collections.abc import Callable, Sequence
from typing import Any

from PySide6.QtCore import QEvent, QMargins, Qt, QTimer, Signal
from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QApplication, QVBoxLayout, QWidget

from pilegui.calc.words import counted
from pilegui.model.project import Project
from pilegui.ui.document import Document
from pilegui.ui.tables.fields import Field, Rows
from pilegui.ui.tables.filtering import FilterBar, small_button
from pilegui.ui.tables.model import Cell, SheetModel
from pilegui.ui.tables.sheet import SheetView
from pilegui.ui.widgets import Action, ancestors, label, link, raise_tabs_to, stacked, tooltip

_MARGINS = (6, 4, 4, 2)


class Table(QWidget):
    """A form is as tall as its lines. `frozen` counts the columns that name a row."""

    refitted = Signal()
    """The height that its rows need may have changed."""

    def __init__(
        self,
        title: str,
        document: Document,
        rows: Rows,
        fields: Sequence[Field] | Callable[[Project], Sequence[Field]],
        form: bool = False,
        caption: str | None = None,
        button: QWidget | None = None,
        frozen: int = 1,
    ) -> None:
        super().__init__()
        self.view = view = SheetView(title, SheetModel(document, rows, fields, form))
        self._sheet, view.frozen = view.sheet, 0 if form else frozen
        self._sheet.is_in_use = lambda: self.is_in_use
        self.most_rows: int | None = None
        """With it, a table is as tall as its rows, up to this many."""
        self.applies: Callable[[], object] = lambda: True
        """While it does not, the table takes no room."""
        self.caption = label(title if caption is None else caption, "title" if caption is None else "hint", wrap=True)
        self._problem = label(role="problem", wrap=True)
        self._problem.hide()
        self._more = Action(view, "More or fewer fields", self._unfold, "Ctrl+M")
        self._more.setShortcutContext(Qt.ShortcutContext.WidgetShortcut)
        view.addAction(self._more)
        self.more = link("", "", self._unfold)
        self.filter = None if form else FilterBar(view)
        actions = [self.filter.action, *(view.row_actions if rows.noun else ())] if self.filter else []
        buttons = [self.more, *filter(None, [button]), *map(small_button, actions)]
        self._heading = stacked(self.caption, *buttons, across=True, stretch=0)
        self._is_headed = bool(caption != "" or button or actions)
        self._takes_room, self._other_margins = True, QMargins()
        self._layout = layout = QVBoxLayout(self)
        layout.setSpacing(2)
        layout.setContentsMargins(*_MARGINS)
        for part in filter(None, (self._heading, self.filter, view, self._problem)):
            layout.addWidget(part, int(part is view))
        layout.addStretch()
        self._others: list[QWidget] = [*filter(None, (self._heading, self.filter, self._problem))]
        view.folded.connect(self._fit)
        view.horizontalScrollBar().rangeChanged.connect(self._fit_height)
        document.changed.connect(self._refresh)
        self._sheet.arranged.connect(self._refresh)

    @property
    def row(self) -> int | None:
        """The current record, or the first."""
        return self.view.record

    @property
    def is_in_use(self) -> bool:
        focused = QApplication.focusWidget()
        return focused is not None and self.isAncestorOf(focused)

    def add_below(self, part: QWidget) -> None:
        self._others.append(part)
        self._layout.insertWidget(self._layout.count() - 1, part)

    def height_for(self, most_rows: int) -> int:
        """The height at which every row shows, up to this many."""
        others = (part for part in self._others if not part.isHidden())
        width = self.width() - _MARGINS[0] - _MARGINS[2]
        heights = (
            each.heightForWidth(width) if each.hasHeightForWidth() else each.sizeHint().height() for each in others
        )
        return self._view_height(most_rows) + sum(height + 2 for height in heights) + _MARGINS[1] + _MARGINS[3]

    def on_row_change(self, listener: Callable[[], Any]) -> None:
        """Other editors show this table's current row, so it is marked."""
        self.view.leads_others, self._sheet.marked = True, lambda: self.row
        self.view.selectionModel().currentRowChanged.connect(lambda *_: listener())
        self.view.selectionModel().currentRowChanged.connect(lambda *_: self.view.verticalHeader().viewport().update())

    def go_to(self, record: int) -> None:
        cell = record, max(self.view.currentIndex().column(), 0)
        index = self._sheet.index_of(cell)
        self.view.setCurrentIndex(index if index.isValid() else self.view.bring_into_sight(cell))

    def reveal(self, cell: Cell) -> None:
        """Put the cursor in a cell, wherever it is hidden."""
        raise_tabs_to(self)
        index = self.view.bring_into_sight(cell)
        # The page can scroll to the cell only once the lines that were unfolded have their room.
        for _ in ancestors(self.view):
            QApplication.sendPostedEvents(None, QEvent.Type.LayoutRequest)
        self.view.setFocus()
        self.view.setCurrentIndex(index)
        self.view.scrollTo(index)

    def follows(self, selected: Callable[[], int | None]) -> None:
        """Go to a record when it is selected elsewhere, as on the plan."""
        last: int | None = None

        def follow() -> None:
            nonlocal last
            record = selected()
            moved, last = record != last, record
            if moved and record is not None and record != self.row and record < self._sheet.records:
                self.go_to(record)

        self._sheet.document.changed.connect(follow)
        follow()

    def follows_subject(self, key: str) -> None:
        document = self._sheet.document
        self.follows(lambda: document.shown[1] if document.shown[0] == key else None)

    def shows_subject(self, key: str) -> None:
        """Put a row's results on show when the user goes to it, and go to the row whose results are."""

        def show() -> None:
            if self.is_in_use and self.row is not None:
                self._sheet.document.show_subject(key, self.row)

        self.on_row_change(show)
        self.view.pressed.connect(show)
        # Another record may come to lie under the cursor, which has not moved.
        for signal in (self._sheet.rowsInserted, self._sheet.rowsRemoved, self._sheet.modelReset):
            signal.connect(lambda *_: QTimer.singleShot(0, self, show))
        self.follows_subject(key)

    def showEvent(self, event: QShowEvent) -> None:
        self._refresh()

    def _refresh(self) -> None:
        if self.isVisible() and not self._sheet.document.previewing:
            self._show_problem()
            self.view.fold()

    def _unfold(self) -> None:
        self.view.unfold(not self.view.folding.is_open)

    def _fit(self) -> None:
        view, form = self.view, self._sheet.form
        has_fields = bool(view.shown_fields) and not (form and not self._sheet.records)
        count = len(view.rare_fields) if self._sheet.records or not form else 0
        offer = counted(count, "more field") if has_fields else f"Show {counted(count, 'field')}"
        self.more.setText("Fewer fields" if view.folding.is_open else offer)
        titles = ", ".join(self._sheet.fields[index].title for index in view.rare_fields)
        self.more.setToolTip(tooltip(f"{'Hide' if view.folding.is_open else 'Show'} (Ctrl+M): {titles}."))
        self.more.setVisible(bool(count))
        self._more.setEnabled(bool(count))
        takes_room = bool(self.applies() and (has_fields or count))
        self._heading.setVisible(takes_room and (self._is_headed or bool(count)))
        view.setVisible(takes_room and has_fields)
        if takes_room != self._takes_room:
            self._takes_room, margins = takes_room, self._layout.contentsMargins()
            self._layout.setContentsMargins(self._other_margins)
            self._other_margins = margins
        self._fit_height()

    def _fit_height(self) -> None:
        if self._sheet.form or self.most_rows:
            self.view.setFixedHeight(self._view_height(self.most_rows or len(self._sheet.fields)))
        self.refitted.emit()

    def _view_height(self, most_rows: int) -> int:
        view, form = self.view, self._sheet.form
        rows = min(len(view.shown_fields) if form else self._sheet.rowCount(), most_rows)
        height = rows * view.verticalHeader().defaultSectionSize() + 2 * view.frameWidth()
        if form:
            return height
        bar = view.horizontalScrollBar()
        return height + view.horizontalHeader().sizeHint().height() + bar.sizeHint().height() * bool(bar.maximum())

    def _show_problem(self) -> None:
        sheet = self._sheet
        refusals = sheet.refusals()
        if refusals:
            (record, field), refusal = next(iter(refusals.items()))
            place = sheet.fields[field].title + f", {sheet.rows.name_of(sheet.project, record)}" * (not sheet.form)
            hidden = " The filter hides it." * (sheet.row_of(record) is None)
            self._problem.setText(f"✗ {place}: {refusal.reason}{hidden}")
        self._problem.setVisible(bool(refusals))
