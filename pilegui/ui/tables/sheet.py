"""A table with a spreadsheet's keys and clipboard."""

import operator
from collections.abc import Callable
from dataclasses import replace
from typing import Any

from PySide6.QtCore import (
    QItemSelection,
    QItemSelectionModel,
    QItemSelectionRange,
    QModelIndex,
    QPoint,
    QSize,
    Qt,
    Signal,
)
from PySide6.QtGui import QFocusEvent, QGuiApplication, QKeyEvent, QKeySequence, QResizeEvent
from PySide6.QtWidgets import QAbstractItemDelegate, QScrollArea, QTableView, QWidget

from pilegui.model.fields import Path
from pilegui.ui.tables.arranged import ArrangedView
from pilegui.ui.tables.arranging import Arrangement
from pilegui.ui.tables.cells import ENTER, CellDelegate, ChoiceArrow, has_choices
from pilegui.ui.tables.clipboard import as_clipboard_text
from pilegui.ui.tables.folding import Folding
from pilegui.ui.tables.model import Cell, Index, SheetModel
from pilegui.ui.tables.widths import Widths
from pilegui.ui.widgets import Action, ancestors

MOST_PASTED_CELLS = 50_000


class SheetView(ArrangedView):
    folded = Signal()
    """Other fields may be in sight."""

    leads_others = False
    """Whether other editors show its current row. Enter then stays on the row, so that they stay with it."""
    _arrow: ChoiceArrow | None = None
    _widths: Widths | None = None
    _tabbed_from: int | None = None
    """The column in which a run of Tabs began."""

    def __init__(self, name: str, sheet: SheetModel) -> None:
        super().__init__(name, sheet, sortable=not sheet.form)
        self.sheet, self._document, self.folding = sheet, sheet.document, Folding(sheet)
        self.rare_fields: list[int] = []
        """The fields that the user may fold away or bring into sight."""
        self._place: tuple[int | None, Path | None, int, bool] = None, None, 0, False
        self._last_record, self._headings = 0, sheet.headings
        self._measured: tuple[object, ...] = ()
        self._contents: tuple[object, object] = None, None
        self._where = sheet.rows.where
        self.setItemDelegate(CellDelegate(self, sheet))
        if sheet.form:
            self.frozen = 0
            self.horizontalHeader().setStretchLastSection(True)
            self.horizontalHeader().hide()
            self.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        else:
            self._widths = Widths(self)
            self.setMinimumHeight(62)
            self.verticalScrollBar().valueChanged.connect(self._fit_the_rows_in_view)
        sheet.modelAboutToBeReset.connect(self._note_the_place)
        sheet.modelReset.connect(self._return_to_the_place)
        sheet.entered.connect(self.fold)
        self._document.replaced.connect(self._start_afresh)

        keys = QKeySequence.StandardKey
        self.row_actions = [
            Action(self, "Insert row", self.insert_rows, "Ins Ctrl++ Ctrl+=", "insert"),
            Action(self, "Delete rows", self.delete_rows, "Ctrl+-", "delete"),
        ]
        for action in (
            Action(self, "Cut", self.cut, keys.Cut),
            Action(self, "Copy", self.copy, keys.Copy),
            Action(self, "Paste", self.paste, keys.Paste),
            Action(self, "Fill down", self.fill_down, "Ctrl+D"),
            *([] if sheet.form else [Action(self, "Select column", self._select_column, "Ctrl+Space")]),
            *(self.row_actions if sheet.rows.noun else ()),
        ):
            action.setShortcutContext(Qt.ShortcutContext.WidgetShortcut)
            self.addAction(action)
        self.setContextMenuPolicy(Qt.ContextMenuPolicy.ActionsContextMenu)

    @property
    def record(self) -> int | None:
        """The current record, or the nearest to it. It outlasts a filter that hides every row."""
        sheet, index = self.sheet, self.currentIndex()
        if not (count := sheet.rows.count(self._document.project)):
            return None
        if index.isValid() and sheet.order and not sheet.form:
            self._last_record = sheet.order[min(index.row(), len(sheet.order) - 1)]
        return min(self._last_record, count - 1)

    @property
    def shown_fields(self) -> list[int]:
        is_hidden = self.isRowHidden if self.sheet.form else self.isColumnHidden
        return [index for index in range(len(self.sheet.fields)) if not is_hidden(index)]

    def selected_records(self) -> set[int]:
        order = self.sheet.order
        return {record for part in self._selected_parts() for record in order[part.top() : part.bottom() + 1]}

    def sizeHint(self) -> QSize:
        return QSize(300, 100)

    def fold(self) -> None:
        """Hide the fields that are not wanted, and fit the columns to the rest."""
        sheet, folding, rows = self.sheet, self.folding, self.sheet.rows
        if rows.where != self._where:
            self._where = rows.where
            folding.forget()
        current = self.currentIndex()
        if current.isValid() and self.hasFocus():
            folding.keep(sheet.field(current))
        idle, rare = folding.out_of_sight()
        hidden = {
            index for index in (idle if folding.is_open else idle | rare) if not folding.is_kept(sheet.fields[index])
        }
        self.rare_fields = sorted(rare if folding.is_open else rare & hidden)
        header = self.verticalHeader() if sheet.form else self.horizontalHeader()
        for index in range(len(sheet.fields)):
            if header.isSectionHidden(index) != (index in hidden):
                header.setSectionHidden(index, index in hidden)
        contents, state = (sheet.project, self._document.results), (rows.where, hidden, len(self._document.refused))
        if self._widths and (state != self._measured or any(map(operator.is_not, contents, self._contents))):
            self._measured, self._contents = state, contents
            self._widths.measure(sheet.fields)
        self._place_arrow()
        self.folded.emit()

    def unfold(self, is_open: bool) -> None:
        self.folding.is_open = is_open
        self.folding.forget()
        current = self.currentIndex()
        if current.isValid() and not is_open:
            record, column = self.sheet.cell(current.row(), current.column())
            if column in self.folding.out_of_sight()[1]:
                self.setCurrentIndex(self.sheet.index_of((record, 0)))
                self.folding.forget()
        self.fold()

    def bring_into_sight(self, cell: Cell) -> QModelIndex:
        """Clears the filter if it hides the record, and unfolds the field."""
        sheet = self.sheet
        if not sheet.index_of(cell).isValid():
            sheet.arrange(replace(sheet.arrangement, filter=""))
        self.fold()
        self.folding.keep(sheet.fields[cell[1]])
        self.fold()
        return sheet.index_of(cell)

    def scrollTo(self, index: Index, hint: QTableView.ScrollHint = QTableView.ScrollHint.EnsureVisible) -> None:
        """A form does not scroll by itself: its page does."""
        super().scrollTo(index, hint)
        page = next((each for each in ancestors(self) if isinstance(each, QScrollArea)), None)
        if page and (contents := page.widget()) and index.isValid() and self.hasFocus():
            middle = self.viewport().mapTo(contents, QPoint(0, self.visualRect(index).center().y()))
            page.ensureVisible(0, middle.y(), 0, self.verticalHeader().defaultSectionSize() // 2)

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        if self._widths:
            self._widths.share(self.sheet.fields)

    def focusInEvent(self, event: QFocusEvent) -> None:
        """The cursor must not come back to a field that was folded away in the meantime."""
        current = self.currentIndex()
        if current.isValid() and self.isIndexHidden(current):
            self.selectionModel().clear()
        super().focusInEvent(event)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        key, current = event.key(), self.currentIndex()
        if self.state() == self.State.EditingState:
            super().keyPressEvent(event)
        elif key in (Qt.Key.Key_Delete, Qt.Key.Key_Backspace):
            if self.sheet.rows.grows and self.selectionModel().selectedRows():
                self.delete_rows()
            else:
                self._fill(lambda _: "", "Clear cells")
        elif key in ENTER:
            self._step_down()
        elif key == Qt.Key.Key_Tab and self.tabKeyNavigation():
            self._step_on()
        elif key == Qt.Key.Key_Down and event.modifiers() & Qt.KeyboardModifier.AltModifier:
            if self._arrow and has_choices(self.sheet, current):
                self._arrow.list_choices()
        elif key == Qt.Key.Key_Escape and self.sheet.cell(current.row(), current.column()) in self.sheet.refusals():
            record = self.sheet.rows.path(self._document.project, self.sheet.cell(current.row(), current.column())[0])
            self._document.refuse({}, [record + self.sheet.field(current).at])
        else:
            super().keyPressEvent(event)

    def closeEditor(self, editor: QWidget, hint: QAbstractItemDelegate.EndEditHint) -> None:
        """Enter moves down and Tab moves on, without opening the next cell."""
        hints = QAbstractItemDelegate.EndEditHint
        super().closeEditor(editor, hints.NoHint)
        if hint == hints.SubmitModelCache and not self.leads_others:
            self._step_down()
        elif hint == hints.EditNextItem:
            self._step_on()
        elif hint == hints.EditPreviousItem:
            self._step(self.CursorAction.MovePrevious)

    def currentChanged(self, current: Index, previous: Index) -> None:
        super().currentChanged(current, previous)
        self._tabbed_from = None
        if current.isValid() and self.hasFocus():
            self.folding.keep(self.sheet.field(current))
        if self._arrow is None and current.isValid() and has_choices(self.sheet, current):
            self._arrow = ChoiceArrow(self, self.sheet)
        self._place_arrow()

    def updateGeometries(self) -> None:
        super().updateGeometries()
        self._place_arrow()

    def copy(self) -> None:
        if cells := self._selected_cells(20 * MOST_PASTED_CELLS):
            QGuiApplication.clipboard().setText(as_clipboard_text(cells, Qt.ItemDataRole.EditRole))

    def cut(self) -> None:
        if self._selected_cells():
            self.copy()
            self._fill(lambda _: "", "Cut")

    def paste(self) -> None:
        """The block goes into the rows and columns that are in sight, as they are shown."""
        from pilegui.files.importers.paste import pasted_block

        sheet, current = self.sheet, self.currentIndex()
        corners = [(part.top(), part.left()) for part in self._selected_parts()] or [(current.row(), current.column())]
        top, left = (max(min(corner[axis] for corner in corners), 0) for axis in (0, 1))
        fields = [index for index in self.shown_fields if index >= (top if sheet.form else left)]
        headings = [] if sheet.form else [(sheet.fields[index].title, sheet.fields[index].kind) for index in fields]
        try:
            from pilegui.files.importers.paste import pasted_block

            block = pasted_block(QGuiApplication.clipboard().text(), headings)
        except ValueError:
            block = []
        if not block or sum(map(len, block)) > MOST_PASTED_CELLS:
            self._document.said.emit(f"Nothing was pasted: the clipboard must hold 1 to {MOST_PASTED_CELLS} cells.")
            return
        if [len(row) for row in block] == [1]:
            self._fill(lambda _: block[0][0], "Paste")
            return
        texts, lost = dict[Cell, str](), 0
        for down, row in enumerate(block):
            for across, text in enumerate(row):
                record, place = (left + across, down) if sheet.form else (sheet.cell(top + down, 0)[0], across)
                if place < len(fields) and (sheet.rows.grows or record < sheet.records):
                    texts[record, fields[place]] = text
                else:
                    lost += bool(text.strip())
        sheet.enter(texts, "Paste")
        if lost:
            more = " Show more of its fields, and paste again." * bool(self.rare_fields and not self.folding.is_open)
            self._document.said.emit(f"{lost} of the pasted cells fell outside the table, and were not taken.{more}")

    def fill_down(self) -> None:
        top = min((part.top() for part in self._selected_parts()), default=0)
        if self.sheet.form:
            top = next((index for index in self.shown_fields if index >= top), top)
        self._fill(lambda index: self.sheet.index(top, index.column()).data(Qt.ItemDataRole.EditRole), "Fill down")

    def insert_rows(self) -> None:
        sheet, current = self.sheet, self.currentIndex()
        if not sheet.rows.grows:
            return
        record = sheet.cell(current.row(), 0)[0] if current.isValid() else sheet.records
        if sheet.rows.ordered:
            # The new row's neighbours give it its meaning, so they must be seen as they are.
            sheet.arrange(Arrangement())
        row = sheet.index_of((record, 0)).row()
        if sheet.insert(record):
            self.setCurrentIndex(sheet.index(row, 0))
            self.setFocus()

    def delete_rows(self) -> None:
        if (chosen := self.selected_records()) and self.sheet.rows.grows:
            self.sheet.remove(chosen)

    def _select_column(self) -> None:
        """Without the row that adds a record."""
        column, last = max(self.currentIndex().column(), 0), len(self.sheet.order) - 1
        if last >= 0:
            selection = QItemSelection(self.sheet.index(0, column), self.sheet.index(last, column))
            self.selectionModel().select(selection, QItemSelectionModel.SelectionFlag.ClearAndSelect)

    def _selected_parts(self) -> list[QItemSelectionRange]:
        selection = self.selectionModel().selection()
        return [QItemSelectionRange(selection.at(index)) for index in range(selection.count())]

    def _selected_cells(self, most: int = MOST_PASTED_CELLS) -> list[QModelIndex]:
        """None, with a message, where so many would stall the window."""
        if sum(part.width() * part.height() for part in self._selected_parts()) > most:
            self._document.said.emit(f"Nothing was done: select at most {most} cells.")
            return []
        return list(self.selectedIndexes())

    def _fill(self, text: Callable[[Any], str], description: str) -> None:
        if cells := self._selected_cells():
            self.sheet.enter({self.sheet.cell(i.row(), i.column()): text(i) for i in cells}, description)

    def _note_the_place(self) -> None:
        """An entry may bring other fields on show, and sorting moves the rows. The cursor stays with its cell."""
        index, sheet = self.currentIndex(), self.sheet
        editor = self.indexWidget(index)
        is_entering = editor is not None and editor.hasFocus()
        if index.isValid():
            record, column = sheet.cell(index.row(), index.column())
            self._last_record = self.record or 0
            self._place = record, sheet.fields[column].at, column, is_entering
        else:
            self._place = self.record if self.leads_others and sheet.arrangement else None, None, 0, False

    def _return_to_the_place(self) -> None:
        sheet, (record, at, column, is_entering) = self.sheet, self._place
        if self._widths and sheet.headings != self._headings:
            self._widths.forget()
        self._headings, self._measured = sheet.headings, ()
        places = [field.at for field in sheet.fields]
        if at and at in places:
            column = places.index(at)
        elif at and not sheet.form:
            column = 0
        elif at:
            record = None
        if record is not None and (is_entering or not sheet.form or self.hasFocus()):
            index = sheet.index_of((record, column))
            if not index.isValid() and sheet.order:
                index = sheet.index(0, column)
            self.setCurrentIndex(index)
        if is_entering:
            self.setFocus()
        if self.isVisible():
            self.fold()

    def _fit_the_rows_in_view(self) -> None:
        if self._widths and self.isVisible():
            self._widths.measure(self.sheet.fields)

    def _start_afresh(self) -> None:
        """The cursor's place meant something only in the last project."""
        self._last_record = 0
        self.selectionModel().clearCurrentIndex()
        self.selectionModel().clearSelection()
        self.folding.forget()
        self._measured = ()
        if self._widths:
            self._widths.forget()
        if self.isVisible():
            self.fold()

    def _step_down(self) -> None:
        """After a row that was typed with Tabs, to the start of the next."""
        start = self._tabbed_from
        self._step(self.CursorAction.MoveDown)
        if start is not None:
            self.setCurrentIndex(self.currentIndex().siblingAtColumn(start))

    def _step_on(self) -> None:
        before, start = self.currentIndex(), self._tabbed_from
        self._step(self.CursorAction.MoveNext)
        if self.currentIndex().row() == before.row():
            self._tabbed_from = before.column() if start is None else start

    def _step(self, move: QTableView.CursorAction) -> None:
        self.setCurrentIndex(self.moveCursor(move, Qt.KeyboardModifier.NoModifier))

    def _place_arrow(self) -> None:
        if self._arrow:
            self._arrow.follow()
