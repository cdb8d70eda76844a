"""What every table has: rows that can be sorted and filtered, and first columns that stay in view."""

from collections.abc import Sequence
from dataclasses import replace

from PySide6.QtCore import QAbstractTableModel, QEvent, QModelIndex, QPersistentModelIndex, Qt, Signal
from PySide6.QtGui import QWheelEvent
from PySide6.QtWidgets import QAbstractItemView, QFrame, QHeaderView, QTableView

from pilegui.ui.tables.arranging import Arrangement

Index = QModelIndex | QPersistentModelIndex


class ArrangedModel(QAbstractTableModel):
    arranged = Signal()
    """Another sorting or filter was chosen."""

    def __init__(self) -> None:
        super().__init__()
        self.arrangement, self.records = Arrangement(), 0
        self.order: Sequence[int] = range(0)
        """The record in each row."""
        self.complaint = ""
        """What could not be understood in the filter."""

    @property
    def caution(self) -> str:
        """What must be said while the rows are not all in their own order."""
        return ""

    @property
    def number_titles(self) -> list[str]:
        """The headings of the columns of numbers."""
        raise NotImplementedError

    def arrange(self, arrangement: Arrangement) -> None:
        if arrangement != self.arrangement:
            self.arrangement = arrangement
            self.rearrange()
            self.arranged.emit()

    def rearrange(self) -> None:
        raise NotImplementedError

    def sort(self, column: int, order: Qt.SortOrder = Qt.SortOrder.AscendingOrder) -> None:
        descending = column >= 0 and order == Qt.SortOrder.DescendingOrder
        self.arrange(replace(self.arrangement, sorted_by=None if column < 0 else column, descending=descending))

    def row_of(self, record: int) -> int | None:
        """None while the filter hides the record."""
        return self.order.index(record) if record in self.order else None

    def with_sort_mark(self, heading: str, column: int) -> str:
        """The mark follows the unit, where there is usually room for it."""
        if column != self.arrangement.sorted_by:
            return heading
        return f"{heading.rstrip()} {'▼' if self.arrangement.descending else '▲'}"


class ArrangedView(QTableView):
    frozen = 1
    """How many columns stay in view while the others scroll."""
    _names: QTableView | None = None
    """Lies over the frozen columns' place. It is made when the table first scrolls sideways."""

    def __init__(self, name: str, model: ArrangedModel, sortable: bool = True) -> None:
        super().__init__()
        self.arranged = model
        model.setParent(self)
        self.setObjectName(name)
        self.setAccessibleName(name)
        self._set_up(self, sortable)
        model.arranged.connect(self._follow_the_sorting)
        model.modelReset.connect(self._follow_the_sorting)

    def scrollContentsBy(self, dx: int, dy: int) -> None:
        super().scrollContentsBy(dx, dy)
        self._place_names()

    def updateGeometries(self) -> None:
        super().updateGeometries()
        self._place_names()

    def scrollTo(self, index: Index, hint: QTableView.ScrollHint = QTableView.ScrollHint.EnsureVisible) -> None:
        """A cell is never left under the frozen columns."""
        bar = self.horizontalScrollBar()
        before = bar.value()
        super().scrollTo(index, hint)
        if index.isValid() and index.column() < self.frozen:
            bar.setValue(before)
        elif index.isValid() and bar.value():
            bar.setValue(bar.value() - max(self._frozen_width() - self.columnViewportPosition(index.column()), 0))

    def edit(self, index: Index, trigger: QAbstractItemView.EditTrigger, event: QEvent) -> bool:  # type: ignore[override]
        """An open cell would be hidden under the frozen columns, so the table scrolls back to show it."""
        is_open = super().edit(index, trigger, event)
        if self.state() == self.State.EditingState and index.column() < self.frozen:
            self.horizontalScrollBar().setValue(0)
        return is_open

    def _set_up(self, view: QTableView, sortable: bool) -> None:
        across, down = view.horizontalHeader(), view.verticalHeader()
        down.setSectionResizeMode(QHeaderView.ResizeMode.Fixed)
        down.setMinimumSectionSize(10)
        down.setDefaultSectionSize(self.fontMetrics().height() + 7)
        view.setModel(self.arranged)
        view.setWordWrap(False)
        view.setHorizontalScrollMode(self.ScrollMode.ScrollPerPixel)
        across.setResizeContentsPrecision(30)
        across.setHighlightSections(False)
        down.setHighlightSections(False)
        self._show_sorting(across)
        across.setSortIndicatorClearable(True)
        view.setSortingEnabled(sortable)
        # Qt's own mark would widen every column. The model marks the sorted heading instead.
        across.setSortIndicatorShown(False)

    def _follow_the_sorting(self) -> None:
        for view in filter(None, (self, self._names)):
            self._show_sorting(view.horizontalHeader())

    def _show_sorting(self, header: QHeaderView) -> None:
        how = self.arranged.arrangement
        order = Qt.SortOrder.DescendingOrder if how.descending else Qt.SortOrder.AscendingOrder
        header.blockSignals(True)
        header.setSortIndicator(-1 if how.sorted_by is None else how.sorted_by, order)
        header.blockSignals(False)

    def _frozen_width(self) -> int:
        """Zero where the names would leave no room for the other columns."""
        width = sum(map(self.columnWidth, range(self.frozen)))
        return width if width < 0.7 * self.viewport().width() else 0

    def _place_names(self) -> None:
        if not (self.horizontalScrollBar().value() and self._frozen_width()):
            if self._names:
                self._names.hide()
            return
        names = self._names = self._names or self._make_names()
        cells, heading = self.viewport().geometry(), self.horizontalHeader().height()
        for column in range(self.frozen):
            names.setColumnWidth(column, self.columnWidth(column))
        names.horizontalHeader().setFixedHeight(heading)
        names.setGeometry(cells.left(), cells.top() - heading, self._frozen_width(), cells.height() + heading)
        names.show()
        names.verticalScrollBar().setValue(self.verticalScrollBar().value())

    def _make_names(self) -> QTableView:
        names = _Names(self)
        self._set_up(names, self.isSortingEnabled())
        names.setSelectionModel(self.selectionModel())
        names.setSelectionBehavior(self.selectionBehavior())
        names.doubleClicked.connect(lambda index: self.edit(index, self.EditTrigger.AllEditTriggers, None))  # type: ignore[arg-type]
        names.pressed.connect(self.pressed)
        return names


class _Names(QTableView):
    def __init__(self, table: QTableView) -> None:
        super().__init__(table)
        self._table = table
        self.setObjectName("frozen")
        self.setAccessibleName(f"{table.accessibleName()}: names")
        self.setFrameShape(QFrame.Shape.NoFrame)
        self.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        self.setEditTriggers(self.EditTrigger.NoEditTriggers)
        self.setAutoScroll(False)
        self.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.setVerticalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.verticalHeader().hide()
        self.horizontalHeader().setSectionResizeMode(QHeaderView.ResizeMode.Fixed)
        self.addActions(table.actions())
        self.setContextMenuPolicy(Qt.ContextMenuPolicy.ActionsContextMenu)

    def scrollContentsBy(self, dx: int, dy: int) -> None:
        super().scrollContentsBy(dx, dy)
        self.horizontalScrollBar().setValue(0)

    def wheelEvent(self, event: QWheelEvent) -> None:
        self._table.wheelEvent(event)
