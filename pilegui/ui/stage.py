"""The middle of the window. Its views are always the same, whatever is selected."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from typing import TYPE_CHECKING, Any

from PySide6.QtWidgets import QStackedWidget, QTabBar, QVBoxLayout, QWidget

from pilegui.ui.canvas.canvas import Canvas
from pilegui.ui.document import Document
from pilegui.ui.inspector.selection import selected
from pilegui.ui.widgets import named

if TYPE_CHECKING:
    from pilegui.ui.figure_browser import FigureBrowser

CAP_PLAN, SITE_PLAN, SOLIDS, FIGURES, SCHEDULES = "Cap plan", "Site plan", "3D", "Figures", "Schedules"
_ON_THE_SITE = ("beams", "walls", "columns")
_ANALYSES = ("load_tests", "lateral_cases", "driving_cases")


class Stage(QWidget):
    def __init__(self, document: Document, views: Mapping[str, Callable[[], QWidget]]) -> None:
        """Each view is built when it is first wanted."""
        super().__init__()
        self._document, self._makers, self._titles = document, views, list(views)
        self._built: dict[str, QWidget] = {}
        self._last_cap, self._kind = 0, "caps"
        self._left: str | None = None
        """The view that the stage left by itself, and goes back to with the next cap."""
        self.tabs, self._pages = named(QTabBar(expanding=False, drawBase=False), "Views"), QStackedWidget()
        for title in views:
            self.tabs.addTab(title)
        layout = QVBoxLayout(self)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.setSpacing(0)
        layout.addWidget(self.tabs)
        layout.addWidget(self._pages)
        self.tabs.currentChanged.connect(lambda index: self.go_to(self._titles[index]))
        document.changed.connect(self._follow)
        self._show(CAP_PLAN)

    @property
    def view(self) -> str:
        return self._titles[self.tabs.currentIndex()]

    @property
    def figures(self) -> FigureBrowser:
        return self.page(FIGURES)  # type: ignore[no-any-return]

    def page(self, title: str) -> Any:
        if title not in self._built:
            self._built[title] = self._makers[title]()
            self._pages.addWidget(self._built[title])
        return self._built[title]

    def go_to(self, title: str) -> None:
        """To a view, or to the figure of this title."""
        self._left = None
        if title == CAP_PLAN:
            self.return_to_cap()
        elif title not in self._titles:
            self.figures.choose(title)
        self._show(title if title in self._titles else FIGURES)

    def return_to_cap(self) -> None:
        """From a pile type, a beam or an analysis, to the cap that was last on show."""
        if self._document.cap_index is None and self._document.project.caps:
            self._document.show_subject("caps", self._last_cap)

    def focus_plan(self) -> None:
        if self.view not in (CAP_PLAN, SITE_PLAN):
            self.go_to(CAP_PLAN if self._document.project.caps else SITE_PLAN)
        if plan := self.page(self.view).findChild(Canvas):
            plan.setFocus()

    def _show(self, title: str) -> None:
        self.tabs.blockSignals(True)
        self.tabs.setCurrentIndex(self._titles.index(title))
        self.tabs.blockSignals(False)
        self._pages.setCurrentWidget(self.page(title))

    def _follow(self) -> None:
        """The view changes by itself only when it cannot show the kind of thing that has just been selected."""
        document, selection = self._document, selected(self._document)
        if document.cap_index is not None:
            self._last_cap = document.cap_index
        kind = selection.key if selection and document.cap_index is None else "caps"
        if kind == self._kind:
            return
        self._kind = kind
        if kind == "caps":
            if self._left:
                self.go_to(self._left)
        elif self.view == CAP_PLAN or (self.view == SITE_PLAN and kind in _ANALYSES):
            self._left = self._left or self.view
            self._show(SITE_PLAN if kind in _ON_THE_SITE else FIGURES)
            # Caps that are clicked on the site plan after a beam must not take that plan away.
            self._left = None if kind in _ON_THE_SITE else self._left
