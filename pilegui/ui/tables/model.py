"""One Qt model for every table and form."""

import operator
from bisect import bisect
from collections.abc import Callable, Collection, Sequence
from functools import partial
from typing import Any

from PySide6.QtCore import QModelIndex, QPersistentModelIndex, Qt, Signal

from pilegui.model.faults import reason
from pilegui.model.fields import Path
from pilegui.model.project import Project
from pilegui.ui.document import Document, Refusal
from pilegui.ui.tables.arranged import ArrangedModel
from pilegui.ui.tables.arranging import Arrangement, Column, arranged
from pilegui.ui.tables.fields import Field, Rows
from pilegui.ui.tables.missing import missing_inputs
from pilegui.ui.theme import theme
from pilegui.ui.widgets import tooltip

Index = QModelIndex | QPersistentModelIndex
Cell = tuple[int, int]
"""A record, and a field."""

_ROOT = QModelIndex()
_ROLE = Qt.ItemDataRole
_DISPLAY, _EDIT, _TIP = _ROLE.DisplayRole.value, _ROLE.EditRole.value, _ROLE.ToolTipRole.value
_ALIGN, _INK, _FILL = _ROLE.TextAlignmentRole.value, _ROLE.ForegroundRole.value, _ROLE.BackgroundRole.value
_ANSWERED = frozenset((_DISPLAY, _EDIT, _TIP, _ALIGN, _INK, _FILL))
_LEFT = Qt.AlignmentFlag.AlignLeft | Qt.AlignmentFlag.AlignVCenter
_RIGHT = Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter
_READ_ONLY = Qt.ItemFlag.ItemIsEnabled | Qt.ItemFlag.ItemIsSelectable
_EDITABLE = _READ_ONLY | Qt.ItemFlag.ItemIsEditable


class SheetModel(ArrangedModel):
    """A table has a row for each record, and a blank one to add to. A form is one record, turned on its side.

    Qt's rows are those on show. `cell` turns one into its record, and everything else here counts in records.
    """

    entered = Signal()

    def __init__(
        self,
        document: Document,
        rows: Rows,
        fields: Sequence[Field] | Callable[[Project], Sequence[Field]],
        form: bool = False,
    ) -> None:
        super().__init__()
        self.document, self.rows, self.form = document, rows, form
        self._fields_of = fields if callable(fields) else lambda _: fields
        self.fields: Sequence[Field] = ()
        self.marked: Callable[[], int | None] = lambda: None
        """The record that other editors show."""
        self.is_in_use: Callable[[], bool] = lambda: False
        """While it is, sorted and filtered rows stay where they are, so that none moves from under the cursor."""
        self.project, self.headings, self._length = document.project, list[str](), 0
        self._where: Path | None = None
        self._arranged_for: tuple[object, object] = None, None
        self._expected: tuple[int, list[int]] | None = None
        """The count of records, and their order, once the rows that this table is adding or deleting are done."""
        self._looks: dict[Cell, dict[int, Any]] = {}
        self.refresh()
        document.changed.connect(self.refresh)
        document.replaced.connect(self._show_all)
        theme().changed.connect(self.refresh)

    @property
    def caution(self) -> str:
        if not (self.rows.ordered and self.arrangement):
            return ""
        return f"This is only a view. The {self.rows.noun}s still follow one another as the rows are numbered."

    @property
    def number_titles(self) -> list[str]:
        return [field.title for field in self.fields if field.kind]

    def refresh(self) -> None:
        if self.rows.follows_drags or not self.document.previewing:
            self._update(afresh=False)

    def rearrange(self) -> None:
        self._update(afresh=True)

    def _show_all(self) -> None:
        self.arrange(Arrangement())

    def _update(self, afresh: bool) -> None:
        project = self.rows.shown(self.document.project)
        fields, records = self._fields_of(project), self.rows.count(project)
        headings = [field.heading(project.units, ", " if self.form else "\n") for field in fields]
        order, moved = self._next_order(project, fields, records, afresh)
        length = len(order) + self.rows.grows
        reset = moved or headings != self.headings or (self.form and length != self._length)
        before, seen = self._length, self._looks
        if reset:
            self.beginResetModel()
        elif length > before:
            self.beginInsertRows(_ROOT, before, length - 1)
        elif length < before:
            self.beginRemoveRows(_ROOT, length, before - 1)
        self.project, self.fields, self.headings, self._where = project, fields, headings, self.rows.where
        self.records, self.order, self._length, self._looks = records, order, length, {}
        if reset:
            self.endResetModel()
        elif length != before:
            (self.endInsertRows if length > before else self.endRemoveRows)()
        if not reset and seen and length:
            self.dataChanged.emit(self.index(0, 0), self.index(self.rowCount() - 1, self.columnCount() - 1))

    def _next_order(
        self, project: Project, fields: Sequence[Field], records: int, afresh: bool
    ) -> tuple[Sequence[int], bool]:
        """The record in each row, and whether records have moved to other rows."""
        column = self.arrangement.sorted_by
        if column is not None and _titles(fields[column : column + 1]) != _titles(self.fields[column : column + 1]):
            self.arrangement, afresh = Arrangement(filter=self.arrangement.filter), True
        if not self.arrangement:
            self.complaint = ""
            return range(records), afresh
        if self._expected and self._expected[0] == records:
            return self._expected[1], False
        same_records = records == self.records and self.rows.where == self._where
        shows_results = any(field.read and not field.editable and (field.kind or field.ink) for field in fields)
        state = self.rows.source(project), shows_results and self.document.results
        unchanged = all(map(operator.is_, state, self._arranged_for))
        if same_records and not afresh and (unchanged or self.document.previewing or self.is_in_use()):
            return self.order, False
        self._arranged_for = state
        columns = [Column(field.title, field.kind, partial(self._as_shown, project, field)) for field in fields]
        order, self.complaint = arranged(self.arrangement, columns, records, project.units)
        # An edit in the forms below must not take their record out of the table.
        marked = self.marked() if same_records and not afresh else None
        if marked is not None and marked in self.order and marked not in order:
            order.insert(self.order.index(marked), marked)
        return order, afresh or order != self.order

    def _as_shown(self, project: Project, field: Field) -> Sequence[Any]:
        values = self.rows.values(project, field)
        if blank := field.blank:
            values = [blank(project, self.rows.path(project, n)) if v is None else v for n, v in enumerate(values)]
        return values if field.kind else [field.text(v, project.units) if v in (True, False) else v for v in values]

    def cell(self, row: int, column: int) -> Cell:
        """Rows beyond the last stand for records that are yet to be added, and never for hidden ones."""
        if self.form:
            return column, row
        beyond = row - len(self.order)
        return (-1 if row < 0 else self.order[row] if beyond < 0 else self.records + beyond), column

    def index_of(self, cell: Cell) -> QModelIndex:
        """Not valid while the filter hides the record."""
        record, column = cell
        if self.form:
            return self.index(column, record)
        row = len(self.order) if record >= self.records else self.row_of(record)
        return _ROOT if row is None else self.index(row, column)

    def cells_at(self, path: Path) -> list[Cell]:
        """The cells that hold the input at a path, or a part of it."""
        if (record := self.rows.record_at(self.project, path)) is None:
            return []
        steps = path[len(self.rows.path(self.project, record)) :]
        return [
            (record, column)
            for column, field in enumerate(self.fields)
            if steps and field.at and steps[: len(field.at)] == field.at[: len(steps)]
        ]

    def field(self, index: Index) -> Field:
        return self.fields[index.row() if self.form else index.column()]

    def rowCount(self, parent: Index = _ROOT) -> int:
        return len(self.fields) if self.form else self._length

    def columnCount(self, parent: Index = _ROOT) -> int:
        return self._length if self.form else len(self.fields)

    def headerData(self, section: int, orientation: Qt.Orientation, role: int = _DISPLAY) -> Any:
        if (orientation == Qt.Orientation.Vertical) != self.form:
            return self._row_heading(section) if role == _DISPLAY else None
        if section >= len(self.fields):
            return None
        if role == _TIP:
            return tooltip(self.fields[section].tip)
        return self.with_sort_mark(self.headings[section], section) if role == _DISPLAY else None

    def flags(self, index: Index) -> Qt.ItemFlag:
        return _EDITABLE if index.isValid() and self.field(index).editable else _READ_ONLY

    def data(self, index: Index, role: int = _DISPLAY) -> Any:
        if role not in _ANSWERED:
            return None
        cell = self.cell(index.row(), index.column())
        if cell not in self._looks:
            self._looks[cell] = self._look(*cell)
        return self._looks[cell].get(role)

    def setData(self, index: Index, value: Any, role: int = _EDIT) -> bool:
        # Leaving a cell as it was must not round its value to the figures shown.
        if value != self.data(index, _EDIT):
            self.enter({self.cell(index.row(), index.column()): str(value)}, f"Edit {self.field(index).title}")
        return True

    def refusals(self) -> dict[Cell, Refusal]:
        found = {
            cell: refusal
            for path, refusal in self.document.refused.items()
            for cell in self.cells_at(path)
            if self._path(self.project, cell) == path
        }
        return dict(sorted(found.items()))

    def insert(self, record: int) -> bool:
        """Add a record before this one, where it is on show."""
        row = len(self.order) if record >= self.records else self.order.index(record)

        def inserted(project: Project) -> Project:
            before = self.rows.shown(project)
            after = self.rows.insert(before, record)
            if self.arrangement:
                # Some lists take a new record only at their end.
                old, new = self.rows.source(before), self.rows.source(after)
                at_end = isinstance(old, tuple) and isinstance(new, tuple) and new[:-1] == old
                added = self.records if at_end else record
                order = [each + (each >= added) for each in self.order]
                self._expected = self.records + 1, [*order[:row], added, *order[row:]]
            return after

        return self._attempt(f"Insert {self.rows.noun}", inserted)

    def remove(self, records: Collection[int]) -> None:
        if self.arrangement:
            gone = sorted(records)
            order = [each - bisect(gone, each) for each in self.order if each not in records]
            self._expected = self.records - len(gone), order
        self._attempt(f"Delete {self.rows.noun}", lambda project: self.rows.remove(self.rows.shown(project), records))

    def _attempt(self, description: str, change: Callable[[Project], Project]) -> bool:
        try:
            return self.document.attempt(description, change)
        finally:
            self._expected = None

    def enter(self, texts: dict[Cell, str], description: str) -> None:
        """Store many cells as one undo step, adding rows as needed. What cannot be stored stays in its cell, marked."""
        start = project = self.rows.shown(self.document.committed)
        texts = {cell: text for cell, text in texts.items() if self.fields[cell[1]].editable}
        wanted = max((row + 1 for (row, _), text in texts.items() if text.strip()), default=0)
        problem = ""
        try:
            while self.rows.grows and self.rows.count(project) < wanted:
                project = self.rows.insert(project, self.rows.count(project))
        except ValueError as error:
            problem = reason(error)
        waiting = {cell: text for cell, text in texts.items() if cell[0] < self.rows.count(project)}
        paths, refusals = {cell: self._path(project, cell) for cell in waiting}, dict[Cell, Refusal]()
        # One cell may be valid only after another, as when every layer's depth is replaced.
        while waiting:
            refusals = {}
            for cell, text in waiting.items():
                try:
                    project = self.fields[cell[1]].entered(project, self.rows.path(project, cell[0]), text)
                except ValueError as error:
                    refusals[cell] = Refusal(text, reason(error))
            waiting = {cell: refusals[cell].text for cell in reversed(refusals)} if len(refusals) < len(waiting) else {}
        if project != start:
            if self.arrangement and (count := self.rows.count(project)) >= self.records:
                self._expected = count, [*self.order, *range(self.records, count)]
            self._attempt(description, lambda _: project)
        if problem := next((each.reason for each in refusals.values() if not each.text.strip()), problem):
            self.document.said.emit(problem)
        self.document.refuse(
            {paths[cell]: each for cell, each in refusals.items() if each.text.strip()}, paths.values()
        )
        self.entered.emit()

    def _row_heading(self, row: int) -> str:
        if row >= len(self.order):
            return "+"
        return "▶" if self.records > 1 and self.order[row] == self.marked() else str(self.order[row] + 1)

    def _path(self, project: Project, cell: Cell) -> Path:
        return self.rows.path(project, cell[0]) + self.fields[cell[1]].at

    def _doubt(self, record: Path, field: Field) -> str | None:
        is_own = field.editable and not field.is_shortcut
        return self.document.results.warnings_by_path.get(record + field.at) if is_own else None

    def _need(self, record: Path, field: Field) -> str | None:
        """Why the results ask for this input. Each side of a size is needed if the size is."""
        if not field.editable or field.is_shortcut:
            return None
        missing, path = missing_inputs(self.document), record + field.at
        is_a_side = len(field.at) > 1 and isinstance(field.at[-1], int)
        return missing.get(path) or (missing.get(path[:-1]) if is_a_side else None)

    def _look(self, row: int, column: int) -> dict[int, Any]:
        field, project, colour = self.fields[column], self.project, theme().colour
        look: dict[int, Any] = {
            _ALIGN: _RIGHT if field.kind and not self.form else _LEFT,
            _EDIT: "",
            _TIP: tooltip(field.tip),
        }
        if row >= self.records:
            return look | ({_DISPLAY: "new…", _INK: colour("faint")} if field is self.fields[0] else {})
        record = self.rows.path(project, row)
        if field.editable and (refusal := self.document.refused.get(record + field.at)):
            marked = {_DISPLAY: f"✗ {refusal.text}", _EDIT: refusal.text, _TIP: tooltip(refusal.reason)}
            return look | marked | {_INK: colour("fail"), _FILL: colour("fail fill")}
        value = field.value(project, record)
        look |= {
            _DISPLAY: field.text(value, project.units, 6 if field.editable else 4),
            _EDIT: field.text(value, project.units, 8),
        }
        if value in (None, "") and (need := self._need(record, field)):
            look |= {_DISPLAY: "needed", _TIP: tooltip(need), _INK: colour("near"), _FILL: colour("near fill")}
        elif value is None and field.blank:
            look |= {_DISPLAY: field.text(field.blank(project, record), project.units, 4), _INK: colour("faint")}
        elif doubt := self._doubt(record, field):
            look |= {_DISPLAY: f"? {look[_DISPLAY]}", _TIP: tooltip(doubt), _FILL: colour("near fill")}
        elif field.proposed and (source := field.proposed(project, record)):
            look |= {_DISPLAY: f"≈ {look[_DISPLAY]}", _TIP: tooltip(f"Proposed. {source}."), _INK: colour("accent")}
        elif field.ink:
            look[_INK] = colour(field.ink(project, record))
        return look if field.editable else look | {_FILL: colour("shade")}


def _titles(fields: Sequence[Field]) -> list[str]:
    return [field.title for field in fields]
