"""The drawings as they will print, beside the choices that shape them."""

from collections.abc import Callable
from concurrent.futures import Future
from pathlib import Path

from PySide6.QtCore import QPointF, QSize, Qt, QTimer
from PySide6.QtPdfWidgets import QPdfView
from PySide6.QtWidgets import QDialog, QHBoxLayout, QListWidget, QPushButton, QStackedWidget, QWidget

from pilegui.calc.analysis.results import Results
from pilegui.calc.words import counted
from pilegui.drawing.sheets.compose import drawing_set
from pilegui.drawing.sheets.sheet import DrawingSet
from pilegui.files.atomic import FileError
from pilegui.files.overwriting import require_replaceable, write_output
from pilegui.report.book import Options
from pilegui.report.drawing_set import as_pdf
from pilegui.ui import background
from pilegui.ui.document import Document
from pilegui.ui.issue import Host
from pilegui.ui.issue_files import CAD, DRAWINGS, Part, file_name, made
from pilegui.ui.issue_form import drawings_form
from pilegui.ui.printing import choose_and_print, open_pdf
from pilegui.ui.readiness import accepts_font, has_results, is_ready
from pilegui.ui.storage import Storage, choose_file
from pilegui.ui.widgets import ask, label, named, stacked

_ZOOM_STEP, _MOST_ZOOM = 1.5, 2.5
Drawn = tuple[DrawingSet, bytes]


def open_drawings(window: Host) -> None:
    assert isinstance(window, QWidget)
    show_drawings(window, window.document, window.storage)


def show_drawings(parent: QWidget, document: Document, storage: Storage) -> None:
    if has_results(parent, document):
        dialog = DrawingsDialog(parent, document, storage)
        dialog.exec()
        dialog.deleteLater()


class DrawingsDialog(QDialog):
    def __init__(self, parent: QWidget, document: Document, storage: Storage) -> None:
        super().__init__(parent)
        self.setWindowTitle("Drawings")
        self._document, self._storage = document, storage
        self._revision, self._shown, self._row = 0, document.results, 0
        self._pdf: bytes | None = None
        """That of the results on show, once it is drawn."""
        self._timer = QTimer(self, singleShot=True, interval=250)
        self._timer.timeout.connect(self._build)

        self.sheets = named(QListWidget(), "Sheets")
        self.sheets.setWordWrap(True)
        self.sheets.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.sheets.currentRowChanged.connect(self._turn_to)
        outputs = stacked(
            _button("Export PDF…", lambda: self._export(DRAWINGS)),
            _button("Export DXF…", lambda: self._export(CAD)),
            _button("Print…", self._print),
            across=True,
        )
        choices = stacked(drawings_form(document), label("Sheets", "title"), self.sheets, outputs, stretch=2)
        choices.setFixedWidth(330)

        self.view = QPdfView(pageMode=QPdfView.PageMode.SinglePage, zoomMode=QPdfView.ZoomMode.FitInView)
        self._waiting, self._count = label(role="hint"), label(role="hint")
        self._waiting.setAlignment(Qt.AlignmentFlag.AlignCenter)
        self.pages = QStackedWidget()
        self.pages.addWidget(self._waiting)
        self.pages.addWidget(self.view)
        zooms = (
            _button("Zoom out", lambda: self._zoom(1 / _ZOOM_STEP), "Ctrl+-"),
            _button("Zoom in", lambda: self._zoom(_ZOOM_STEP), "Ctrl++"),
            _button("Whole sheet", lambda: self.view.setZoomMode(QPdfView.ZoomMode.FitInView), "Ctrl+0"),
        )
        foot = stacked(*zooms, self._count, None, _button("Close", self.accept), across=True)
        layout = QHBoxLayout(self)
        layout.addWidget(choices)
        layout.addWidget(stacked(self.pages, foot, stretch=0), 1)
        self.resize(self.screen().availableSize().boundedTo(QSize(1900, 1150)) * 0.92)
        document.changed.connect(self._follow)
        self._outdate()

    def done(self, result: int) -> None:
        self._revision += 1
        self._timer.stop()
        super().done(result)

    def _follow(self) -> None:
        if self._document.results is not self._shown:
            self._outdate()

    def _outdate(self) -> None:
        """The old sheets go at once, so that nothing stale is ever on show."""
        self._revision, self._shown, self._pdf = self._revision + 1, self._document.results, None
        self._waiting.setText(self._document.failure or "Drawing the sheets…")
        self.pages.setCurrentIndex(0)
        self._timer.start()

    def _build(self) -> None:
        if not self._document.is_worked_out:
            return  # The document says so when its results are complete.
        revision, results = self._revision, self._shown

        def show(future: Future[Drawn | None]) -> None:
            if revision == self._revision:
                if future.exception():
                    self._waiting.setText("An error stopped the drawings.")
                if drawn := future.result():
                    self._show(*drawn)

        background.start(lambda: _drawn(results, lambda _: revision == self._revision), show)

    def _show(self, drawings: DrawingSet, pdf: bytes) -> None:
        old, row, self._pdf = self.view.document(), self._row, pdf
        self.view.setDocument(open_pdf(pdf, self))
        self.sheets.clear()
        self.sheets.addItems([f"{sheet.number}  {sheet.title}" for sheet in drawings.sheets])
        self.sheets.setCurrentRow(min(row, len(drawings.sheets) - 1))
        self._count.setText(f"{counted(len(drawings.sheets), 'sheet')}, {drawings.paper.name}")
        self.pages.setCurrentIndex(1)
        if old:
            old.deleteLater()

    def _turn_to(self, row: int) -> None:
        if row >= 0:
            self._row = row
            self.view.pageNavigator().jump(row, QPointF())

    def _zoom(self, factor: float) -> None:
        """About the middle of what is in view."""
        if not self._pdf:
            return
        view, bars = self.view, (self.view.horizontalScrollBar(), self.view.verticalScrollBar())
        sheet = view.document().pagePointSize(self._row) * (self.screen().logicalDotsPerInch() / 72)
        whole = min(view.viewport().width() / sheet.width(), view.viewport().height() / sheet.height())
        now = view.zoomFactor() if view.zoomMode() == QPdfView.ZoomMode.Custom else whole
        middles = [(bar.value() + bar.pageStep() / 2) / (bar.maximum() + bar.pageStep()) for bar in bars]
        view.setZoomMode(QPdfView.ZoomMode.Custom)
        view.setZoomFactor(max(min(now * factor, _MOST_ZOOM), whole))
        for bar, middle in zip(bars, middles, strict=True):
            bar.setValue(round(middle * (bar.maximum() + bar.pageStep()) - bar.pageStep() / 2))

    def _content(self, part: Part) -> bytes | None:
        results = self._document.results
        if part is DRAWINGS:
            if not accepts_font(self, self._document):
                return None
            if self._pdf and results is self._shown:
                return self._pdf
        contents = background.with_progress(
            self, "Drawing the sheets…", lambda go: made(results, [part], Options(), go)
        )
        return contents[part] if contents else None

    def _export(self, part: Part) -> None:
        if not is_ready(self, self._document):
            return
        name, source = file_name(self._document.project, self._storage.name, part), self._storage.path
        kinds = f"{part.suffix[1:].upper()} files (*{part.suffix})"
        if not (path := choose_file(self, "Export drawings", kinds, source.with_name(name) if source else Path(name))):
            return
        try:
            require_replaceable(path, part.suffix)
            if content := self._content(part):
                write_output(path, content, part.suffix)
                self._document.said.emit(f"Exported {path}")
        except FileError as error:
            ask(self, "The drawings were not exported.", str(error))

    def _print(self) -> None:
        if is_ready(self, self._document) and (content := self._content(DRAWINGS)):
            try:
                if target := choose_and_print(self, content, f"{self._storage.name} drawings"):
                    self._document.said.emit(f"Printed to {target}")
            except FileError as error:
                ask(self, "The drawings were not printed.", str(error))


def _drawn(results: Results, keep_going: Callable[[float], bool]) -> Drawn | None:
    drawings = drawing_set(results, keep_going=keep_going)
    return (drawings, pdf) if drawings and (pdf := as_pdf(drawings, keep_going)) else None


def _button(text: str, run: Callable[[], None], keys: str = "") -> QPushButton:
    button = QPushButton(text, autoDefault=False)
    button.clicked.connect(lambda: run())
    if keys:
        button.setShortcut(keys)
        button.setToolTip(keys)
    return button
