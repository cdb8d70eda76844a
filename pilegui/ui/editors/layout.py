"""How an editor's parts share its room: one above another in the dock, and side by side at full width."""

from collections.abc import Mapping, Sequence

from PySide6.QtCore import Qt, QTimer
from PySide6.QtGui import QResizeEvent, QShowEvent
from PySide6.QtWidgets import QBoxLayout, QFrame, QScrollArea, QSplitter, QTabWidget, QVBoxLayout, QWidget

from pilegui.ui.tables.view import Table

WIDE = 900
"""The width in pixels from which an editor's parts stand side by side."""
_TWO_COLUMNS = 800
_LABELS = 30
"""The width of a form's labels, in letters, so that the values of the forms on one page line up."""
_MOST_ROWS = 8
_ACROSS, _DOWN = Qt.Orientation.Horizontal, Qt.Orientation.Vertical


class Editor(QSplitter):
    """A list of records, the details of the current one, and a picture.

    At full width the picture stands on the right, and the list beside its details if it has few columns.
    """

    def __init__(
        self,
        records: QWidget,
        details: QWidget,
        picture: QWidget | None = None,
        picture_height: int = 0,
        beside: bool = True,
    ) -> None:
        """A picture that has no height is shown only at full width."""
        super().__init__(_DOWN)
        self._records, self._picture, self._picture_height, self._beside = records, picture, picture_height, beside
        self._tables = QSplitter(_DOWN)
        self._is_dragged, self._only_when_wide = False, list[QWidget]()
        self._tables.addWidget(records)
        self._tables.addWidget(details)
        for part in filter(None, (self._tables, picture)):
            self.addWidget(part)
        for splitter in (self, self._tables):
            splitter.setChildrenCollapsible(False)
            splitter.splitterMoved.connect(self._keep_the_sizes)
        if picture and not picture_height:
            self.show_only_when_wide(picture)
        if isinstance(records, Table):
            # Later, since a table that is resized from within its own layout keeps the earlier size.
            later = QTimer(self, singleShot=True)
            later.timeout.connect(self._share)
            records.refitted.connect(later.start)

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        way = _ACROSS if self.width() > WIDE else _DOWN
        if way != self.orientation():
            self._is_dragged = False
            self.setOrientation(way)
            self._tables.setOrientation(way if self._beside else _DOWN)
            for part in self._only_when_wide:
                part.setVisible(way == _ACROSS)
        self._share()

    def showEvent(self, event: QShowEvent) -> None:
        self._share()

    def show_only_when_wide(self, part: QWidget) -> None:
        self._only_when_wide.append(part)
        part.hide()

    def set_picture_height(self, height: int) -> None:
        if height != self._picture_height:
            self._picture_height = height
            self._share()

    def _keep_the_sizes(self) -> None:
        self._is_dragged = True

    def _share(self) -> None:
        """A short list takes only the height of its rows, and leaves the rest to the details."""
        if self._is_dragged:
            return
        width, height = self.width(), self.height()
        if self._picture and self.orientation() == _ACROSS:
            width = _divide(self, width, int(0.7 * width))
        elif self._picture_height:
            height = _divide(self, height, height - min(self._picture_height, int(0.3 * height)))
        if self._tables.orientation() == _ACROSS:
            _divide(self._tables, width, int(0.46 * width))
        else:
            most = int(0.42 * height)
            wanted = self._records.height_for(100) if isinstance(self._records, Table) else most
            _divide(self._tables, height, min(wanted, most))


def _divide(splitter: QSplitter, room: int, first: int) -> int:
    sizes = [first, max(room - first - splitter.handleWidth(), 1)]
    if splitter.sizes() != sizes:
        splitter.setSizes(sizes)
    return first


class Page(QScrollArea):
    """Forms and short tables, one under another. Where there is room, `others` stand in a second column."""

    def __init__(self, first: Sequence[QWidget], others: Sequence[QWidget] = ()) -> None:
        super().__init__()
        self.setFrameShape(QFrame.Shape.NoFrame)
        self.setWidgetResizable(True)
        self.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        self.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        contents = QWidget()
        whole, self._columns = QVBoxLayout(contents), QBoxLayout(QBoxLayout.Direction.TopToBottom)
        whole.setContentsMargins(0, 0, 0, 0)
        whole.addLayout(self._columns)
        whole.addStretch(1)
        self._columns.setSpacing(0)
        for parts in filter(None, (first, others)):
            column = QVBoxLayout()
            self._columns.addLayout(column)
            for part in parts:
                column.addWidget(self._fitted(part))
            column.addStretch()
        self.setWidget(contents)

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        is_wide, ways = self.width() > _TWO_COLUMNS, QBoxLayout.Direction
        self._columns.setDirection(ways.LeftToRight if is_wide else ways.TopToBottom)
        for index in range(self._columns.count()):
            self._columns.setStretch(index, int(is_wide))

    def _fitted(self, part: QWidget) -> QWidget:
        if isinstance(part, Table) and part.view.sheet.form:
            part.view.verticalHeader().setMinimumWidth(_LABELS * self.fontMetrics().horizontalAdvance("0"))
        elif isinstance(part, Table):
            part.most_rows = _MOST_ROWS
        return part


def tabbed(pages: Mapping[str, QWidget]) -> QTabWidget:
    tabs = QTabWidget()
    for title, page in pages.items():
        tabs.addTab(page, title)
    return tabs
