"""The main window: editors on the left, the plan in the middle and the results on the right."""

from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import Any, get_args

from PySide6.QtCore import QSize, Qt, QTimer
from PySide6.QtGui import QCloseEvent, QDragEnterEvent, QDropEvent
from PySide6.QtWidgets import (
    QComboBox,
    QDockWidget,
    QMainWindow,
    QStackedWidget,
    QWidget,
)

from pilegui.calc.formula.check import Status
from pilegui.files.project_file import SUFFIX
from pilegui.model.ground_defaults import following_code
from pilegui.model.project import CodeName, Project
from pilegui.model.starter import new_project
from pilegui.ui import preferences
from pilegui.ui.background import caught_up
from pilegui.ui.canvas.panel import PlanPanel
from pilegui.ui.document import Document
from pilegui.ui.editors.tabs import Editors
from pilegui.ui.imports.menu import Imports
from pilegui.ui.manual import Manual
from pilegui.ui.menus import Menus, Parts
from pilegui.ui.reports import Reports
from pilegui.ui.results.panel import ResultsPanel
from pilegui.ui.site.design_all import run_design_all
from pilegui.ui.site.panel import SitePanel
from pilegui.ui.site.schedules import Schedules
from pilegui.ui.stage import CAP_PLAN, SCHEDULES, SITE_PLAN, Stage
from pilegui.ui.start import StartPage
from pilegui.ui.status import StatusBar
from pilegui.ui.storage import Storage, blank_project, finish_typing
from pilegui.ui.widgets import Dock, OnDemand, named

_IMPORTED = ("columns", "caps", "soil_profiles", "load_tests", "pile_types")
"""The lists that an import may change."""
_ROOMY = QSize(1366, 768)


class Window(QMainWindow):
    def __init__(self, project: Project | None = None) -> None:
        super().__init__()
        self.document = document = Document(project or blank_project())
        document.setParent(self)
        self.storage = Storage(self, document)
        self.reports = Reports(self, document, self.storage)
        self.imports = Imports(self, document)
        self.imports.done.connect(self._show_imported)
        self.canvas, self.results, self.editors = PlanPanel(document), ResultsPanel(document), Editors(document)
        self.site = SitePanel(document)
        self.stage = Stage(
            document,
            {CAP_PLAN: self.canvas, SITE_PLAN: self.site, SCHEDULES: OnDemand(partial(Schedules, document))},
        )
        self.site.plan.opened.connect(self._edit_type)
        self.site.merged.connect(self.design)
        document.beam_picked.connect(partial(self.editors.show_list, "beams"))
        self._centre = QStackedWidget()
        self._centre.addWidget(self.stage)
        self.setCentralWidget(self._centre)
        self.start_page: StartPage | None = None
        self.manual: Manual | None = None
        self.docks = [
            self._dock("Inputs", self.editors, Qt.DockWidgetArea.LeftDockWidgetArea),
            self._dock("Results", self.results, Qt.DockWidgetArea.RightDockWidgetArea),
        ]
        self.setStatusBar(StatusBar(document, [self.canvas.plan, self.site.plan]))
        self.units = self._choice("Units", ("SI", "US"), self._set_units)
        self.code = self._choice("Code", get_args(CodeName), self._set_code)
        self._menus = Menus(
            self,
            Parts(
                document=document,
                storage=self.storage,
                reports=self.reports,
                imports=self.imports,
                canvas=self.canvas,
                stage=self.stage,
                docks=self.docks,
                units=self.units,
                code=self.code,
                design=self.design,
                design_all=self.design_all,
                show_next_problem=self.show_next_problem,
                show_manual=self.show_manual,
                show_start_page=self.show_start_page,
            ),
        )
        self.setAcceptDrops(True)
        self.resize(_ROOMY.boundedTo(self.screen().availableSize().expandedTo(QSize(1100, 640))))
        self.resizeDocks(self.docks, [470, 360], Qt.Orientation.Horizontal)
        document.changed.connect(self._refresh)
        document.replaced.connect(self._show_opened)
        document.replaced.connect(self.leave_start_page)
        document.history.indexChanged.connect(self.leave_start_page)
        document.history.indexChanged.connect(self._refresh)
        document.history.cleanChanged.connect(self._refresh)
        self.storage.moved.connect(self._refresh)
        self._refresh()

    def build_every_tab(self) -> None:
        for page in self.findChildren(OnDemand):
            page.build()

    def show_start_page(self) -> None:
        self.leave_start_page()
        buttons: dict[str, Callable[[], Any]] = {
            "Draw a cap": self.leave_start_page,
            "Open…": self.storage.open,
            "Tutorial": partial(self.show_manual, "tutorial.md"),
        }
        self.start_page = StartPage(buttons, self.storage.recent, self.storage.open)
        self._centre.setCurrentIndex(self._centre.addWidget(self.start_page))

    def leave_start_page(self) -> None:
        if self.start_page:
            self._centre.removeWidget(self.start_page)
            self.start_page.deleteLater()
            self.start_page = None

    def show_manual(self, page: str = "README.md") -> None:
        self.manual = self.manual or Manual(self)
        self.manual.show_page(page)

    def design(self) -> None:
        finish_typing()
        self.stage.return_to_cap()
        self.canvas.commands.design()
        self.canvas.plan.fit()

    def design_all(self) -> None:
        if run_design_all(self, self.document):
            self.stage.go_to(SITE_PLAN)
            self.site.plan.fit()

    def show_next_problem(self) -> None:
        caps, start = list(self.document.results.caps.values()), self.document.cap_index
        after = 0 if start is None else start + 1
        if cap := next((cap for cap in caps[after:] + caps[:after] if cap.status is not Status.PASS), None):
            self.document.pick({cap.name}, cap.name)
        elif beams := [name for name, beam in self.document.results.beams.items() if beam.status is not Status.PASS]:
            shown = self.document.beam and self.document.beam.name
            self.document.pick_beam(beams[(beams.index(shown) + 1) % len(beams) if shown in beams else 0])
        else:
            self.document.said.emit("No cap needs attention.")

    def restore_layout(self) -> None:
        is_placed = self.restoreGeometry(preferences.saved_state("geometry"))
        self.restoreState(preferences.saved_state("layout"))
        room = self.screen().availableSize()
        # With its frame, the window would reach past the edge of a laptop's screen and hide the verdict.
        if not is_placed and room.height() < _ROOMY.height() + 40:
            self.setWindowState(Qt.WindowState.WindowMaximized)

    def closeEvent(self, event: QCloseEvent) -> None:
        if not self.storage.may_close():
            event.ignore()
            return
        self.storage.close()
        preferences.remember("geometry", self.saveGeometry())
        preferences.remember("layout", self.saveState())

    def dragEnterEvent(self, event: QDragEnterEvent) -> None:
        if any(url.isLocalFile() for url in event.mimeData().urls()):
            event.acceptProposedAction()

    def dropEvent(self, event: QDropEvent) -> None:
        path = next(Path(url.toLocalFile()) for url in event.mimeData().urls() if url.isLocalFile())
        # Later, so that the file manager is not kept waiting by a question about unsaved work.
        take = self.storage.open if path.suffix.lower() == SUFFIX else self.imports.take_file
        QTimer.singleShot(0, self, partial(take, path))

    def _dock(self, title: str, widget: QWidget, area: Qt.DockWidgetArea) -> QDockWidget:
        dock = Dock(title, self)
        dock.setWidget(widget)
        self.addDockWidget(area, dock)
        return dock

    def _choice(self, name: str, texts: tuple[str, ...], chosen: Callable[[Any], None]) -> QComboBox:
        box = named(QComboBox(), name)
        box.addItems(list(texts))
        box.textActivated.connect(chosen)
        return box

    def _set_units(self, system: Any) -> None:
        """A project that is still as it started takes the round sizes of the other system."""
        project = self.document.committed
        untouched = project == new_project(project.units).changed(code=project.code)
        preferences.remember("units", system)
        self.document.edit(
            "Change units",
            new_project(system).changed(code=project.code) if untouched else project.changed(units=system),
        )

    def _set_code(self, code: str) -> None:
        project = self.document.committed
        self.document.edit("Change code", following_code(project, project.changed(code=code)))

    def _edit_type(self) -> None:
        if self.document.beam:
            self.stage.go_to("Diagrams")
            return
        self.stage.go_to(CAP_PLAN)
        self.editors.show_list("caps")

    def _show_opened(self) -> None:
        project = self.document.project
        self.stage.go_to(SITE_PLAN if len(project.columns) > 3 or project.walls or project.beams else CAP_PLAN)
        self.editors.show_list("soil_profiles" if project.soil_profiles and not project.caps else "columns")

    def _show_imported(self, before: Project) -> None:
        project = self.document.project
        surveyed = project.caps != before.caps and project.columns == before.columns
        if key := next((key for key in _IMPORTED if getattr(project, key) != getattr(before, key)), None):
            self.editors.show_list("as_driven" if key == "caps" else key)
        if surveyed and caught_up(self, self.document):
            self.show_next_problem()
        placed = project.columns != before.columns and len(project.columns) > 1
        if surveyed or placed or project.underlay != before.underlay:
            self.stage.go_to(SITE_PLAN)
            self.site.plan.fit()

    def _refresh(self) -> None:
        document = self.document
        self.setWindowTitle(f"{self.storage.name}[*] – PileGUI")
        self.setWindowModified(not document.history.isClean())
        self.units.setCurrentText(document.project.units)
        self.code.setCurrentText(document.project.code)
        self._menus.refresh()
