"""The start page: a new job's basis and its ways to begin, beside the recent files and the examples."""

from functools import partial
from pathlib import Path

from PySide6.QtCore import Qt
from PySide6.QtWidgets import (
    QGridLayout,
    QHBoxLayout,
    QListWidget,
    QListWidgetItem,
    QPushButton,
    QVBoxLayout,
    QWidget,
)

from pilegui.bundled import example_titles
from pilegui.model.regions import new_job
from pilegui.model.starter import is_as_started
from pilegui.ui.guide import actions
from pilegui.ui.guide.actions import Move
from pilegui.ui.guide.basis import BasisForm, remember_basis
from pilegui.ui.guide.host import Host
from pilegui.ui.widgets import label, named, stacked, tooltip

_BEGINNINGS = {
    "From files": actions.IMPORT,
    "A column": actions.COLUMN,
    "An edge column": actions.EDGE_COLUMN,
    "A core": actions.CORE,
    "A house": actions.HOUSE,
    "An empty job": Move("", lambda _: None, "Type the loads and draw the piles yourself."),
}


class StartPage(QWidget):
    def __init__(self, host: Host) -> None:
        super().__init__()
        self._host, self.basis = host, BasisForm()
        self.basis.changed.connect(self._follow_basis)
        self.examples = self._files("Examples", {title: path for path, title in example_titles().items()})
        heading = label("PileGUI")
        heading.setStyleSheet("font-size: 22pt; font-weight: bold")
        page = QWidget()
        page.setMaximumSize(1120, 640)
        grid = QGridLayout(page)
        grid.setHorizontalSpacing(56)
        grid.setVerticalSpacing(14)
        grid.addWidget(heading, 0, 0)
        grid.addWidget(self._buttons(), 0, 1)
        grid.addLayout(self._new_job(), 1, 0)
        grid.addLayout(self._old_jobs(), 1, 1)
        for column, share in enumerate((3, 2)):
            grid.setColumnStretch(column, share)
        grid.setRowStretch(1, 1)
        outer = QHBoxLayout(self)
        outer.setContentsMargins(28, 16, 28, 16)
        outer.addWidget(page)

    @property
    def _is_untouched(self) -> bool:
        """Whether the job behind this page is the blank one that the program started with."""
        document = self._host.document
        return self._host.storage.path is None and not document.history.count() and is_as_started(document.committed)

    def _buttons(self) -> QWidget:
        host = self._host
        moves = {"Open…": host.storage.open, "Tutorial": partial(host.show_manual, "tutorial.md")}
        if not self._is_untouched:
            moves["Back to the job"] = host.leave_start_page
        buttons = [QPushButton(text) for text in moves]
        for button, run in zip(buttons, moves.values(), strict=True):
            button.clicked.connect(lambda _=False, run=run: run())
        return stacked(None, *buttons, across=True)

    def _new_job(self) -> QVBoxLayout:
        cards, layout = QGridLayout(), QVBoxLayout()
        cards.setSpacing(10)
        for index, (title, move) in enumerate(_BEGINNINGS.items()):
            card = _card(title, move.tip)
            card.clicked.connect(partial(self._begin, move))
            cards.addWidget(card, *divmod(index, 2))
        layout.setSpacing(10)
        for part in (label("New job", "title"), self.basis, label("Begin with", "title")):
            layout.addWidget(part)
        layout.addLayout(cards)
        layout.addStretch(1)
        return layout

    def _old_jobs(self) -> QVBoxLayout:
        layout = QVBoxLayout()
        layout.setSpacing(10)
        if recent := self._host.storage.recent:
            names = [path.name for path in recent]
            titled = {path.name if names.count(path.name) == 1 else str(path): path for path in recent}
            layout.addWidget(label("Recent", "title"))
            layout.addWidget(self._files("Recent", titled), 1)
        layout.addWidget(label("Examples", "title"))
        layout.addWidget(self.examples, 2)
        return layout

    def _files(self, name: str, paths: dict[str, Path]) -> QListWidget:
        files = named(QListWidget(), name)
        files.setSpacing(1)
        files.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        for text, path in paths.items():
            item = QListWidgetItem(text, files)
            item.setData(Qt.ItemDataRole.UserRole, str(path))
            item.setToolTip(tooltip(str(path) if name == "Recent" else text))
        files.itemActivated.connect(lambda item: self._host.storage.open(Path(item.data(Qt.ItemDataRole.UserRole))))
        return files

    def _follow_basis(self) -> None:
        """A file that is dropped on this page goes into the job behind it, which must be on the basis that is shown."""
        remember_basis(self.basis.basis)
        if self._is_untouched:
            self._host.document.start_afresh(new_job(self.basis.basis))

    def _begin(self, move: Move) -> None:
        host = self._host
        remember_basis(self.basis.basis)
        if host.storage.new():  # This closes the page.
            move.run(host)


def _card(title: str, text: str) -> QPushButton:
    card = named(QPushButton(), title)
    card.setAccessibleDescription(text)
    card.setMinimumHeight(84)
    card.setCursor(Qt.CursorShape.PointingHandCursor)
    layout = QVBoxLayout(card)
    layout.setContentsMargins(14, 10, 14, 10)
    for part in (label(title, "title"), label(text, "hint", wrap=True)):
        part.setAttribute(Qt.WidgetAttribute.WA_TransparentForMouseEvents)
        layout.addWidget(part)
    layout.addStretch(1)
    return card
