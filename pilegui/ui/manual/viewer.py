"""The manual's window: its contents or the results of a search on the left, and a page on the right."""

from PySide6.QtCore import QEvent, QObject, Qt, QTimer, QUrl
from PySide6.QtGui import QDesktopServices, QKeyEvent, QKeySequence
from PySide6.QtWidgets import (
    QDialog,
    QLineEdit,
    QListWidget,
    QListWidgetItem,
    QPushButton,
    QSplitter,
    QStackedWidget,
    QVBoxLayout,
    QWidget,
)

from pilegui.bundled import MANUAL
from pilegui.calc.words import counted
from pilegui.ui.manual.hit_list import MOST_HITS, HitList
from pilegui.ui.manual.page import Page
from pilegui.ui.manual.text import CONTENTS, contents
from pilegui.ui.theme import theme
from pilegui.ui.widgets import Action, label, named, stacked

_PAGE = Qt.ItemDataRole.UserRole
_PAUSE = 200
"""Milliseconds without a key, after which the search is made."""
_STEPS = {Qt.Key.Key_Down: 1, Qt.Key.Key_Return: 1, Qt.Key.Key_Enter: 1, Qt.Key.Key_Up: -1}


class Manual(QDialog):
    def __init__(self, parent: QWidget) -> None:
        super().__init__(parent)
        self.setWindowTitle("PileGUI manual")
        self.setWindowFlag(Qt.WindowType.WindowMaximizeButtonHint)
        self.page = named(Page(), "Manual")
        self.search = named(QLineEdit(placeholderText="Search the manual (Ctrl+F)", clearButtonEnabled=True), "Search")
        self.contents, self.hits = _list_of_contents(), named(HitList(), "Search results")
        self.count = label(role="hint", wrap=True)
        self.back = QPushButton("Back", autoDefault=False)
        self.back.setToolTip("The page before (Alt+Left)")
        self._visited: list[tuple[str, int]] = []
        """The pages before this one, each with how far it was scrolled."""
        self._pause = QTimer(self, singleShot=True, interval=_PAUSE)
        self._lists = QStackedWidget()
        self._lists.addWidget(self.contents)
        self._lists.addWidget(stacked(self.count, self.hits, stretch=1))
        self._lay_out()

        self.page.anchorClicked.connect(self._follow)
        self.contents.currentItemChanged.connect(self._show_chosen)
        self.hits.currentRowChanged.connect(self._show_hit)
        self.hits.itemClicked.connect(lambda item: self._show_hit(self.hits.row(item)))
        self.back.clicked.connect(self._go_back)
        self.search.textChanged.connect(lambda _: self._pause.start())
        self.search.installEventFilter(self)
        self._pause.timeout.connect(self._run_search)
        theme().changed.connect(self._recolour)
        self.addAction(Action(self, "Search", self._start_search, QKeySequence.StandardKey.Find))
        self.addAction(Action(self, "Back", self._go_back, "Alt+Left"))

    def show_page(self, address: str) -> None:
        """`address` is a page's file name, and may end in # and the anchor of a heading."""
        self.search.clear()
        self._run_search()
        self.show()
        self.raise_()
        self.activateWindow()
        self._open(address)
        self.page.setFocus()

    def keyPressEvent(self, event: QKeyEvent) -> None:
        """Typing anywhere starts a search."""
        if event.text().isalnum() and not event.modifiers() & ~Qt.KeyboardModifier.ShiftModifier:
            self.search.setFocus()
            self.search.setText(event.text())
        else:
            super().keyPressEvent(event)

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        """In the search box, Enter and the arrows go through the hits, and Escape clears it."""
        if event.type() != QEvent.Type.KeyPress or not isinstance(event, QKeyEvent) or not self.search.text():
            return False
        if event.key() == Qt.Key.Key_Escape:
            self.search.clear()
            self._run_search()
            return True
        if (step := _STEPS.get(Qt.Key(event.key()))) is None:
            return False
        if self._pause.isActive():
            self._run_search()
        if self.hits.count():
            self.hits.setCurrentRow(max(self.hits.currentRow() + step, 0) % self.hits.count())
        return True

    def _lay_out(self) -> None:
        side = stacked(stacked(self.back, self.search, across=True, stretch=1), self._lists, margin=8, stretch=1)
        splitter = QSplitter(childrenCollapsible=False)
        splitter.addWidget(side)
        splitter.addWidget(self.page)
        splitter.setStretchFactor(1, 1)
        splitter.setSizes([290, 930])
        layout = QVBoxLayout(self)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.addWidget(splitter)
        room = self.screen().availableSize()
        self.resize(min(1220, room.width() - 40), min(820, room.height() - 60))

    def _open(self, address: str, text: str = "") -> None:
        name, _, heading = address.partition("#")
        name = name or self.page.name
        if self.page.name:
            self._visited.append((self.page.name, self.page.verticalScrollBar().value()))
        self._load(name)
        self.page.go_to(heading, text)

    def _load(self, name: str) -> None:
        if name != self.page.name:
            self.page.load(name)
        self.back.setEnabled(bool(self._visited))
        rows = (row for row in range(self.contents.count()) if self.contents.item(row).data(_PAGE) == name)
        self.contents.setCurrentRow(next(rows, -1))

    def _go_back(self) -> None:
        if self._visited:
            name, scrolled = self._visited.pop()
            self._load(name)
            self.page.scroll_to(scrolled)

    def _show_chosen(self, item: QListWidgetItem | None) -> None:
        if item and item.data(_PAGE) not in (None, self.page.name):
            self._open(item.data(_PAGE))

    def _follow(self, link: QUrl) -> None:
        if link.scheme() in ("http", "https"):
            QDesktopServices.openUrl(link)
        elif link.path().endswith(".png"):
            self.page.toggle_picture(link.path())
        elif not link.path() or (MANUAL / link.path()).is_file():
            self._open(f"{link.path()}#{link.fragment()}")

    def _start_search(self) -> None:
        self.search.setFocus()
        self.search.selectAll()

    def _run_search(self) -> None:
        self._pause.stop()
        found = self.hits.search(typed := self.search.text().strip())
        listed = f"The best {MOST_HITS} of {found} sections" if found > MOST_HITS else counted(found, "section")
        self.count.setText(listed if found else "No section has all these words. Try fewer, or others.")
        self._lists.setCurrentIndex(bool(typed))
        self.page.setExtraSelections([])

    def _show_hit(self, row: int) -> None:
        if row >= 0:
            hit = self.hits.hits[row]
            self._open(hit.section.address, hit.text)
            self.page.highlight(self.hits.query.any_word)

    def _recolour(self) -> None:
        if self.page.name:
            scrolled = self.page.verticalScrollBar().value()
            self.page.load(self.page.name)
            self.page.scroll_to(scrolled)


def _list_of_contents() -> QListWidget:
    pages = named(QListWidget(), "Contents")
    pages.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
    pages.setSpacing(1)
    bold = pages.font()
    bold.setBold(True)
    QListWidgetItem("Contents", pages).setData(_PAGE, CONTENTS)
    for part, titles in contents().items():
        heading = QListWidgetItem(part, pages)
        heading.setFont(bold)
        heading.setFlags(Qt.ItemFlag.ItemIsEnabled)
        for name, title in titles.items():
            QListWidgetItem(f"    {title}", pages).setData(_PAGE, name)
    return pages
