"""The menu bar and the toolbar."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import partial
from pathlib import Path

from PySide6.QtCore import QEvent, QObject, QSize, Qt
from PySide6.QtGui import QAction, QActionGroup, QKeyEvent, QKeySequence
from PySide6.QtWidgets import QApplication, QComboBox, QDockWidget, QMainWindow, QMenu, QToolBar, QToolButton

from pilegui.bundled import example_titles
from pilegui.calc.analysis.schedules import SCHEDULES
from pilegui.ui import preferences
from pilegui.ui.about import About
from pilegui.ui.canvas.panel import PlanPanel
from pilegui.ui.document import Document
from pilegui.ui.imports.menu import Imports
from pilegui.ui.reports import Reports
from pilegui.ui.stage import Stage
from pilegui.ui.storage import Storage
from pilegui.ui.theme import CHOICES, theme
from pilegui.ui.widgets import Action, label

_KEYS = QKeySequence.StandardKey


@dataclass(frozen=True)
class Parts:
    """What the window offers to its menus."""

    document: Document
    storage: Storage
    reports: Reports
    imports: Imports
    canvas: PlanPanel
    stage: Stage
    docks: Sequence[QDockWidget]
    units: QComboBox
    code: QComboBox
    design: Callable[[], None]
    design_all: Callable[[], None]
    show_next_problem: Callable[[], None]
    show_manual: Callable[[], None]
    show_start_page: Callable[[], None]


class _MenuLetters(QObject):
    """Gives plain keys to the menus in use. Qt would run the plan's shortcuts, which the Design menu lists."""

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        plain = isinstance(event, QKeyEvent) and event.modifiers() == Qt.KeyboardModifier.NoModifier
        if plain and event.type() == QEvent.Type.ShortcutOverride:
            event.accept()
            return True
        return False


class Menus:
    def __init__(self, window: QMainWindow, parts: Parts) -> None:
        self._window, self._parts = window, parts
        storage, reports, history = parts.storage, parts.reports, parts.document.history
        self._new = Action(window, "&New", storage.new, _KEYS.New, "new")
        self._open = Action(window, "&Open…", storage.open, _KEYS.Open, "open")
        self._save = Action(window, "&Save", storage.save, _KEYS.Save, "save")
        self._undo = Action(window, "&Undo", history.undo, _KEYS.Undo, "undo")
        self._redo = Action(window, "&Redo", history.redo, "Ctrl+Y Ctrl+Shift+Z", "redo")
        self._design = Action(window, "&Design this cap", self._parts.design, "F5", "design")
        self._design_all = Action(window, "Design &all…", self._parts.design_all, "F7")
        self._sheets: list[QAction] = [
            Action(window, "&Calc sheets…", reports.preview, "Ctrl+R", "preview"),
            Action(window, "&Export PDF…", reports.export, "Ctrl+E", "export"),
            Action(window, "&Print…", reports.print, _KEYS.Print, "print"),
        ]
        for title, fill in {
            "&File": self._file_menu,
            "&Edit": self._edit_menu,
            "&View": self._view_menu,
            "&Design": self._design_menu,
            "&Report": self._report_menu,
            "&Help": self._help_menu,
        }.items():
            fill(window.menuBar().addMenu(title))
        letters = _MenuLetters(bar := window.menuBar())
        for menu in (bar, *bar.findChildren(QMenu)):
            menu.installEventFilter(letters)
        self._toolbar()

    def refresh(self) -> None:
        document = self._parts.document
        history = document.history
        self._design.setEnabled(bool(document.project.caps))
        for action, verb, text, possible in (
            (self._undo, "&Undo", history.undoText(), history.canUndo()),
            (self._redo, "&Redo", history.redoText(), history.canRedo()),
        ):
            action.setText(f"{verb} {text[:1].lower()}{text[1:].replace('&', '&&')}".strip())
            action.setEnabled(possible)

    def _file_menu(self, menu: QMenu) -> None:
        window, storage = self._window, self._parts.storage
        menu.addActions([self._new, self._open])
        self._projects(menu, "Open &recent", lambda: {str(path): path for path in storage.recent})
        self._projects(menu, "&Examples", lambda: {title: path for path, title in example_titles().items()})
        menu.addMenu("&Import").addActions(self._parts.imports.actions())
        _add_groups(
            menu,
            [self._save, Action(window, "Save &as…", storage.save_as, "Ctrl+Shift+S")],
            [Action(window, "&Quit", window.close, "Ctrl+Q")],
        )

    def _edit_menu(self, menu: QMenu) -> None:
        commands = ("Cut", "Copy", "Paste", "Fill down", "Insert row", "Delete rows")
        _add_groups(
            menu, [self._undo, self._redo], [Action(self._window, text, partial(_in_focus, text)) for text in commands]
        )

    def _view_menu(self, menu: QMenu) -> None:
        window, canvas = self._window, self._parts.canvas
        _add_groups(
            menu,
            [canvas.fit, canvas.bars, Action(window, "Go to the &plan", self._parts.stage.focus_plan, "F6")],
            [Action(window, "&Next cap that does not pass", self._parts.show_next_problem, "F8")],
            [dock.toggleViewAction() for dock in self._parts.docks],
        )
        themes = QActionGroup(window)
        for choice in CHOICES:
            action = themes.addAction(Action(window, choice, partial(_set_theme, choice)))
            action.setCheckable(True)
            action.setChecked(choice == theme().choice)
        menu.addMenu("&Theme").addActions(themes.actions())

    def _design_menu(self, menu: QMenu) -> None:
        canvas = self._parts.canvas
        _add_groups(
            menu,
            [self._design, self._design_all],
            canvas.tools.actions(),
            canvas.patterns,
            [*canvas.arranging, canvas.centre],
        )

    def _report_menu(self, menu: QMenu) -> None:
        def export(text: str, *what: str) -> QAction:
            return Action(self._window, text, partial(self._parts.reports.export_as, *what))

        _add_groups(
            menu,
            self._sheets,
            [export("Export &drawings as DXF…", ".dxf"), export("Export &schedules to Excel…", ".xlsx")],
        )
        one = menu.addMenu("Export one schedule as CS&V")
        one.addActions([export(f"{name.capitalize()}…", ".csv", name) for name in SCHEDULES])

    def _help_menu(self, menu: QMenu) -> None:
        window = self._window
        menu.addAction(Action(window, "&Manual", self._parts.show_manual, "F1"))
        menu.addAction(Action(window, "&Start page", self._parts.show_start_page))
        menu.addAction(Action(window, "&About PileGUI", lambda: About(window).exec()))

    def _toolbar(self) -> None:
        window = self._window
        tools = window.addToolBar("Main")
        tools.setObjectName("main")
        tools.setMovable(False)
        tools.setIconSize(QSize(20, 20))
        tools.toggleViewAction().setVisible(False)
        groups = [self._new, self._open, self._save], [self._undo, self._redo], [self._design, self._design_all]
        _add_groups(tools, *groups, self._sheets, [])
        for action in (self._design, self._sheets[0]):
            if isinstance(button := tools.widgetForAction(action), QToolButton):
                button.setToolButtonStyle(Qt.ToolButtonStyle.ToolButtonTextBesideIcon)
        for widget in (label(" Units ", "hint"), self._parts.units, label("   Code ", "hint"), self._parts.code):
            tools.addWidget(widget)

    def _projects(self, parent: QMenu, title: str, files: Callable[[], dict[str, Path]]) -> None:
        """A submenu that is filled as it opens."""
        menu = QMenu(title, parent)
        parent.addMenu(menu)

        def fill() -> None:
            menu.clear()
            for text, path in files().items():
                menu.addAction(Action(menu, text.replace("&", "&&"), partial(self._parts.storage.open, path)))
            if menu.isEmpty():
                menu.addAction("None yet").setEnabled(False)

        menu.aboutToShow.connect(fill)


def _add_groups(target: QMenu | QToolBar, *groups: Sequence[QAction]) -> None:
    for group in groups:
        if target.actions():
            target.addSeparator()
        target.addActions(list(group))


def _in_focus(text: str) -> None:
    """Run the command of this name that the table in focus has."""
    focused = QApplication.focusWidget()
    for action in focused.actions() if focused else ():
        if action.text() == text:
            action.trigger()


def _set_theme(choice: str) -> None:
    preferences.remember("theme", choice)
    theme().apply(choice)
