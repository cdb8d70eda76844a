"""Chooses what goes on the calc sheets, beside a preview of the very PDF."""

import base64
from collections.abc import Callable, Iterable
from concurrent.futures import Future

from PySide6.QtCore import QBuffer, QPointF, Qt, QTimer
from PySide6.QtGui import QImage
from PySide6.QtPdf import QPdfBookmarkModel
from PySide6.QtPdfWidgets import QPdfView
from PySide6.QtWidgets import (
    QComboBox,
    QDialog,
    QHBoxLayout,
    QListWidget,
    QListWidgetItem,
    QPushButton,
    QStackedWidget,
    QToolButton,
    QWidget,
)

from pilegui.model.edits import assign
from pilegui.model.settings import LARGEST_LOGO
from pilegui.report.book import SECTIONS, Options, calc_sheets, governing_caps
from pilegui.report.depth import DEPTHS, DESCRIPTIONS
from pilegui.ui import background
from pilegui.ui.document import Document
from pilegui.ui.editors.settings import title_block_form
from pilegui.ui.printing import open_pdf
from pilegui.ui.storage import choose_file
from pilegui.ui.widgets import ask, label, named, stacked

Output = Callable[[QWidget, Options], None]


class ReportDialog(QDialog):
    def __init__(
        self, parent: QWidget, document: Document, export: Output, send_to_printer: Output, only: str = ""
    ) -> None:
        """`only` names the one cap, wall or beam that is ticked at first."""
        super().__init__(parent)
        self.setWindowTitle("Calc sheets")
        self._document, self._revision, self._shown = document, 0, document.results
        self._timer = QTimer(self, singleShot=True, interval=250)
        self._timer.timeout.connect(self._build)
        names = [*document.results.caps, *[only] * bool(only and only not in document.results.caps)]
        self.sections, self.caps = self._ticks("Sections", SECTIONS), self._ticks("Caps", names)
        self._governing = governing_caps(document.results)
        self._tick_caps(frozenset({only}) if only else self._governing)
        self._only = frozenset({only})
        self.sections.setFixedHeight(self.sections.sizeHintForRow(0) * len(SECTIONS) + 6)
        self.depth_choice, self._depth_hint = named(QComboBox(), "Depth"), label(role="hint")
        self.depth_choice.addItems([depth.capitalize() for depth in DEPTHS])
        self.depth_choice.setCurrentIndex(DEPTHS.index(Options().depth))
        self.depth_choice.currentIndexChanged.connect(self._outdate)
        self._depth_hint.setWordWrap(True)
        self._remove_logo = self._button("Remove logo", lambda: self._set_logo(None))
        block = title_block_form(document)
        block.setFixedHeight(block.view.verticalHeader().length() + 30)
        choices = stacked(
            block,
            stacked(self._button("Logo…", self._choose_logo), self._remove_logo, None, across=True),
            stacked(label("Depth", "title"), self.depth_choice, across=True, stretch=1),
            self._depth_hint,
            label("Sections", "title"),
            self.sections,
            stacked(
                label("Caps with a chapter", "title"),
                None,
                self._link("Governing", self._governing),
                self._link("All", frozenset(document.results.caps)),
                self._link("None", frozenset()),
                across=True,
            ),
            self.caps,
            stacked(
                self._button("Export PDF…", lambda: export(self, self.options)),
                self._button("Print…", lambda: send_to_printer(self, self.options)),
                self._button("Close", self.accept),
                across=True,
            ),
        )
        choices.setFixedWidth(310)

        self.view = QPdfView(pageMode=QPdfView.PageMode.MultiPage, zoomMode=QPdfView.ZoomMode.FitToWidth)
        self._waiting, self._count = label("Writing the sheets…", "hint"), label(role="hint")
        self._waiting.setAlignment(Qt.AlignmentFlag.AlignCenter)
        self.pages = QStackedWidget()
        self.pages.addWidget(self._waiting)
        self.pages.addWidget(stacked(self.view, self._count, stretch=0))
        layout = QHBoxLayout(self)
        layout.addWidget(choices)
        layout.addWidget(self.pages, 1)
        self.resize(min(parent.width() - 40, 1180), parent.height() - 60)
        for ticks in (self.sections, self.caps):
            ticks.itemChanged.connect(self._outdate)
        document.changed.connect(self._follow)
        self._outdate()

    @property
    def options(self) -> Options:
        caps, sections = frozenset(_ticked(self.caps)), _ticked(self.sections)
        chosen = frozenset(section for section in SECTIONS if section in sections)
        by_type = caps == self._governing and caps != self._only
        return Options(None if by_type else caps, chosen, depth=DEPTHS[self.depth_choice.currentIndex()])

    def done(self, result: int) -> None:
        self._revision += 1
        self._timer.stop()
        super().done(result)

    def _ticks(self, name: str, texts: Iterable[str]) -> QListWidget:
        ticks = named(QListWidget(), name)
        for text in texts:
            QListWidgetItem(text, ticks).setCheckState(Qt.CheckState.Checked)
        return ticks

    def _button(self, text: str, run: Callable[[], None]) -> QPushButton:
        button = QPushButton(text, autoDefault=False)
        button.clicked.connect(lambda: run())
        return button

    def _link(self, text: str, caps: frozenset[str]) -> QToolButton:
        button = QToolButton()
        button.setText(text)
        button.setObjectName("link")
        button.clicked.connect(lambda: self._tick_caps(caps))
        return button

    def _tick_caps(self, names: frozenset[str]) -> None:
        for item in map(self.caps.item, range(self.caps.count())):
            item.setCheckState(Qt.CheckState.Checked if item.text() in names else Qt.CheckState.Unchecked)

    def _follow(self) -> None:
        if self._document.results is not self._shown:
            self._outdate()

    def _outdate(self) -> None:
        """The old pages go at once, so that no stale number is ever on show."""
        self._revision, self._shown = self._revision + 1, self._document.results
        self._depth_hint.setText(DESCRIPTIONS[self.options.depth])
        self._remove_logo.setEnabled(bool(self._document.project.title_block.logo))
        self._waiting.setText(self._document.failure or "Writing the sheets…")
        self.pages.setCurrentIndex(0)
        self._timer.start()

    def _build(self) -> None:
        if not self._document.is_worked_out:
            return  # The document says so when its results are complete.
        revision, results, options = self._revision, self._shown, self.options

        def show(future: Future[bytes]) -> None:
            if revision == self._revision:
                if future.exception():
                    self._waiting.setText("An error stopped the sheets.")
                old, place = self.view.document(), self.view.verticalScrollBar().value()
                self.view.setDocument(open_pdf(future.result(), self))
                self._count.setText(f"{self.view.document().pageCount()} sheets")
                self.pages.setCurrentIndex(1)
                self.view.verticalScrollBar().setValue(place)
                if old:
                    old.deleteLater()
                elif any(self._only):
                    self._turn_to_the_foundation()

        background.start(lambda: calc_sheets(results, options, lambda _: revision == self._revision), show)

    def _turn_to_the_foundation(self) -> None:
        """Shows the opening page of the cap, wall or beam whose sheets were asked for."""
        bookmarks = QPdfBookmarkModel()
        bookmarks.setDocument(self.view.document())
        chapters = (bookmarks.index(row, 0) for row in range(bookmarks.rowCount()))
        for chapter in chapters:
            if any(f" {name}" in chapter.data().partition(":")[2] for name in self._only):
                self.view.pageNavigator().jump(chapter.data(QPdfBookmarkModel.Role.Page), QPointF())
                return

    def _choose_logo(self) -> None:
        if not (path := choose_file(self, "Company logo", "Pictures (*.png *.jpg *.jpeg *.bmp *.svg)")):
            return
        image, side = QImage(str(path)), LARGEST_LOGO // 2
        if image.isNull():
            ask(self, "The logo was not added.", f"{path} is not a picture that can be read.")
            return
        if max(image.width(), image.height()) > side:
            image = image.scaled(
                side, side, Qt.AspectRatioMode.KeepAspectRatio, Qt.TransformationMode.SmoothTransformation
            )
        buffer = QBuffer()
        image.save(buffer, "PNG")  # type: ignore[call-overload]
        self._set_logo(base64.b64encode(bytes(buffer.data().data())).decode())

    def _set_logo(self, logo: str | None) -> None:
        self._document.attempt("Change logo", lambda project: assign(project, ("title_block", "logo"), logo))


def _ticked(ticks: QListWidget) -> list[str]:
    items = map(ticks.item, range(ticks.count()))
    return [item.text() for item in items if item.checkState() == Qt.CheckState.Checked]
