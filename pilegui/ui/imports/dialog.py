"""Shows what an import would do, and asks what the file cannot say."""

from concurrent.futures import Future

from PySide6.QtCore import Qt
from PySide6.QtGui import QKeyEvent
from PySide6.QtWidgets import (
    QComboBox,
    QDialog,
    QDialogButtonBox,
    QPlainTextEdit,
    QProgressBar,
    QSplitter,
    QVBoxLayout,
    QWidget,
)

from pilegui.calc.study import Figure, Grid
from pilegui.drawing.depth_plots import ConePlot
from pilegui.drawing.import_figures import LoggedHole
from pilegui.files.importers.merge import merged
from pilegui.files.importers.profiles import figure_of
from pilegui.files.importers.rows import Sheet
from pilegui.files.importers.run import Preview, preview
from pilegui.files.importers.source import Source
from pilegui.model.fields import Path
from pilegui.model.project import Project, by_name
from pilegui.model.soil import SoilProfile
from pilegui.ui import background
from pilegui.ui.document import Document
from pilegui.ui.editors.soil_fields import AS_LOGGED, KIND, NO_SUPPORT, PLACE, STRENGTH
from pilegui.ui.figures import FigureView
from pilegui.ui.imports.as_written import AsWritten
from pilegui.ui.imports.questions import QuestionForm
from pilegui.ui.storage import finish_typing
from pilegui.ui.tables.fields import Rows
from pilegui.ui.tables.view import Table
from pilegui.ui.widgets import label, named, split, stacked

_OF_THE_FILE = ("kind", "encoding", "correlate")
"""The answers that hold whichever of its tables is read."""
_COLUMNS = {field.at: field for field in STRENGTH}
_LAYER = [
    *PLACE,
    *(_COLUMNS[(name,)] for name in ("density", "unit_weight", "phi", "su", "spt_n")),
    KIND,
    NO_SUPPORT,
    AS_LOGGED,
]


class ImportDialog(QDialog):
    def __init__(
        self, parent: QWidget, source: Source, project: Project, answers: dict[str, str], first: Preview
    ) -> None:
        super().__init__(parent)
        self.setWindowTitle(f"Import {source.name}")
        self._source, self._project, self._answers, self.preview = source, project, dict(answers), first
        self._revision, self.busy = 0, False
        self._pictures: list[Figure] = []
        self._edited: dict[str, SoilProfile] = {}
        self._proposed: dict[str, SoilProfile] = {}
        self.soils = Document(Project(units=project.units))
        """Holds the proposed profiles while they are edited."""
        self.soils.setParent(self)
        self.summary, self.problem = label(role="title"), label(role="problem", wrap=True)
        self.form, self.picture, self.numbers = QuestionForm(), FigureView(), FigureView()
        self.as_written = AsWritten(project.units)
        self.hole = named(QComboBox(), "Hole on show")
        self.layers = Table("Proposed layers", self.soils, Rows("", self._layers_path, None), _LAYER)
        self.notes = named(QPlainTextEdit(readOnly=True), "Changes and warnings")
        self._bar = QProgressBar(minimum=0, maximum=0, textVisible=False)
        buttons = QDialogButtonBox(QDialogButtonBox.StandardButton.Cancel)
        self._cancel = buttons.button(QDialogButtonBox.StandardButton.Cancel)
        self.button = buttons.addButton("Import", QDialogButtonBox.ButtonRole.AcceptRole)

        self._shown = stacked(self.hole, self.picture, stretch=1)
        figures = QSplitter(childrenCollapsible=False)
        figures.addWidget(self._shown)
        figures.addWidget(self.numbers)
        figures.addWidget(self.as_written)
        figures.setSizes([340, 400, 740])
        body = QSplitter(childrenCollapsible=False)
        body.addWidget(self.form)
        body.addWidget(split((figures, 7), (self.layers, 4), (self.notes, 3)))
        body.setStretchFactor(1, 1)
        body.setSizes([390, 750])
        layout = QVBoxLayout(self)
        layout.addWidget(self.summary)
        layout.addWidget(body, 1)
        layout.addWidget(stacked(self.problem, self._bar, buttons, across=True, stretch=0))
        self.resize(min(1180, parent.width() - 40), min(700, parent.height() - 40))

        buttons.accepted.connect(self.accept)
        buttons.rejected.connect(self.reject)
        self.form.answered.connect(self._answer)
        self.hole.activated.connect(lambda _: self.soils.changed.emit())
        self.soils.changed.connect(self._show_picture)
        self._show(first)
        if not first.waiting:
            for group in ("Load cases", "Holes"):
                self.form.show_group(group)

    def show_turn(self, number: int, count: int) -> None:
        """Says which this is of several files that are imported together."""
        if count > 1:
            self.setWindowTitle(f"{self.windowTitle()} ({number} of {count})")
            self._cancel.setText("Skip this file")

    def imported(self) -> Project | None:
        """With the proposed layers as they were edited."""
        project = self.preview.project
        return project and project.changed(
            soil_profiles=merged(project.soil_profiles, self.soils.project.soil_profiles)
        )

    def accept(self) -> None:
        finish_typing()
        if self.button.isEnabled():
            super().accept()

    def done(self, result: int) -> None:
        self._revision += 1  # This stops any reading that is under way.
        super().done(result)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        """Enter ends an entry. It does not import."""
        if event.key() not in (Qt.Key.Key_Return, Qt.Key.Key_Enter):
            super().keyPressEvent(event)

    def _answer(self, answers: dict[str, str]) -> None:
        if "kind" in answers or "sheet" in answers:  # The other answers were about another table.
            self._answers = {key: text for key, text in self._answers.items() if key in _OF_THE_FILE}
        self._answers = self._answers | answers
        self._revision = revision = self._revision + 1
        self._set_busy(True)
        source, project, given = self._source, self._project, self._answers

        def finished(future: Future[Preview]) -> None:
            if revision == self._revision:
                self._show(future.result())

        background.start(lambda: preview(source, project, given, lambda _: revision == self._revision), finished)

    def _set_busy(self, busy: bool) -> None:
        self.busy = busy
        self._bar.setVisible(busy)
        self.button.setEnabled(not busy and self.preview.project is not None and not self.soils.refused)

    def _show(self, found: Preview) -> None:
        self.preview, figures = found, found.reading.figures if found.reading else ()
        self.summary.setText(found.reading.summary if found.reading else "The file as it is written")
        self.problem.setText(found.problem)
        self.form.show_questions(found.questions, found.waiting)
        self.notes.setPlainText("\n".join([*(f"⚠ {each}" for each in found.warnings), *found.changes]))
        self.notes.setVisible(bool(found.warnings or found.changes))
        is_unread = self._show_as_written()
        grid = next((each for each in figures if isinstance(each, Grid)), None)
        self.numbers.show_figure(grid, self._project.units)
        self._pictures = [each for each in figures if not isinstance(each, Grid)]
        self.numbers.setVisible(grid is not None)
        self._shown.setVisible(bool(self._pictures) or (grid is None and not is_unread))
        self._show_profiles([each.profile for each in self._pictures if isinstance(each, LoggedHole | ConePlot)])
        self._set_busy(False)

    def _show_profiles(self, profiles: list[SoilProfile]) -> None:
        """A profile that was edited stays so when an answer changes."""
        self._edited |= {p.name: p for p in self.soils.project.soil_profiles if p != self._proposed[p.name]}
        self._proposed, shown = by_name(profiles), self.hole.currentText()
        self.hole.clear()
        self.hole.addItems(list(self._proposed))
        self.hole.setCurrentText(shown)
        self.hole.setVisible(len(profiles) > 1)
        self.layers.setVisible(bool(profiles))
        kept = tuple(self._edited.get(profile.name, profile) for profile in profiles)
        self.soils.replace(self.soils.project.changed(soil_profiles=kept))

    def _layers_path(self) -> Path | None:
        index = self.hole.currentIndex()
        return ("soil_profiles", index, "layers") if 0 <= index < len(self.soils.project.soil_profiles) else None

    def _show_picture(self) -> None:
        figure = self._pictures[0] if self._pictures else None
        if self._layers_path():
            figure = figure_of(self.soils.project.soil_profiles[self.hole.currentIndex()])
        self.picture.show_figure(figure, self._project.units)
        self._set_busy(self.busy)

    def _show_as_written(self) -> bool:
        """Whether there is a table that could not be read."""
        answers, sheets = {each.key: each.answer for each in self.preview.questions}, list[Sheet]()
        if not self.preview.reading and "kind" in answers:
            encoding = answers.get("encoding")
            sheets += (self._source.in_code_page(encoding.partition(":")[0]) if encoding else self._source).sheets
        at_fault = (each.name for each in sheets if self.preview.problem.startswith(f"Sheet “{each.name}”"))
        self.as_written.show_sheets(sheets, next(at_fault, self._answers.get("sheet", "")))
        return bool(sheets)
