"""The site plan under its toolbar, and the commands for the caps picked on it."""

from collections import Counter
from collections.abc import Callable, Sequence
from functools import partial

from PySide6.QtCore import Signal
from PySide6.QtGui import QAction
from PySide6.QtWidgets import QMenu

from pilegui.model import site_edits
from pilegui.model.caps import Cap
from pilegui.model.project import Project
from pilegui.ui.canvas.prompt import Prompt, Question
from pilegui.ui.canvas.toolbox import Toolbox
from pilegui.ui.document import Document
from pilegui.ui.inspector.selection import deselect
from pilegui.ui.site.tools import BeamTool, PickTool, PlaceTool, WallTool, delete_caps
from pilegui.ui.site.view import SiteView
from pilegui.ui.widgets import Action
from pilegui.units import kinds

_TOOLS = (
    ("Select", "V", "select", PickTool),
    ("Place caps", "A", "add", PlaceTool),
    ("Draw a beam", "B", "beam", BeamTool),
    ("Draw a wall", "W", "wall", WallTool),
)
_SHIFT = [Question("Along x", 0, kinds.LENGTH), Question("Along y", 0, kinds.LENGTH)]


class SitePanel(Toolbox):
    merged = Signal()

    def __init__(self, document: Document) -> None:
        self.plan = SiteView(document)
        super().__init__(self.plan, _TOOLS)
        self._document = document
        self.commands = [
            Action(self, "&Move with columns…", partial(self._ask, "Move caps", _SHIFT, site_edits.moved), "Return"),
            Action(
                self,
                "&Offset from columns…",
                partial(self._ask, "Offset caps", _SHIFT, partial(site_edits.moved, with_columns=False)),
            ),
            Action(
                self,
                "&Rotate…",
                partial(self._ask, "Rotate caps", [Question("Anticlockwise", 90, kinds.ANGLE)], site_edits.rotated),
                "R",
            ),
            Action(
                self,
                "&Copy…",
                partial(self._ask, "Copy caps", [Question("Along x", 6, kinds.LENGTH), _SHIFT[1]], site_edits.copied),
                "Ctrl+D",
            ),
            separate := Action(self, "Give each its own t&ype", self._separate),
            merge := Action(self, "Mer&ge into one cap", self._merge),
            lock := Action(self, "&Lock against Design all", partial(self._change, "Lock caps", locked=True)),
            unlock := Action(self, "&Unlock", partial(self._change, "Unlock caps", locked=False)),
            Action(self, "Delete", self._delete),
        ]
        self._suits: dict[QAction, Callable[[Sequence[Cap]], bool]] = {
            separate: self._shares_a_type,
            merge: lambda caps: len(caps) > 1,
            lock: lambda caps: not all(cap.locked for cap in caps),
            unlock: lambda caps: any(cap.locked for cap in caps),
        }
        self.select_all = Action(self, "Select all caps", lambda: document.pick(document.results.caps), "Ctrl+A")
        self.types = QMenu("Assign &type", self)
        self.types.aboutToShow.connect(self._list_types)
        self.add_menu("Caps", "arrange", [*self.commands, self.select_all]).insertMenu(self.commands[0], self.types)
        self.grid = Action(
            self,
            "Grid lines through the columns",
            lambda: document.attempt("Add grid lines", site_edits.grid_through_columns),
            icon="bars",
        )
        self.add_buttons(self.grid, self.fit)

    @property
    def suitable_commands(self) -> list[QAction]:
        """Those that would do something to the selected caps."""
        caps = [cap for cap in self._document.project.caps if cap.name in self._document.picked]
        return [action for action in self.commands if action not in self._suits or self._suits[action](caps)]

    def deselect(self) -> None:
        deselect(self._document)

    def draw_beam_from(self, cap: str) -> None:
        """Takes up the beam tool with its first end on this cap."""
        self.take_tool("Draw a beam")
        if isinstance(tool := self.plan.tool, BeamTool):
            tool.start_on(cap)
        self._document.said.emit(f"Click the cap or the beam to which {cap} is to be joined.")

    def _shares_a_type(self, caps: Sequence[Cap]) -> bool:
        users = Counter(cap.type for cap in self._document.project.caps)
        return any(users[cap.type] > 1 for cap in caps)

    def _delete(self) -> None:
        if self._has_picked():
            delete_caps(self._document)

    def _list_types(self) -> None:
        self.types.clear()
        for cap_type in self._document.project.cap_types:
            self.types.addAction(
                Action(
                    self.types,
                    cap_type.name.replace("&", "&&"),
                    partial(self._change, "Assign type", type=cap_type.name),
                )
            )

    def _change(self, text: str, **fields: object) -> None:
        if self._has_picked():
            self._document.attempt(text, lambda project: site_edits.with_caps(project, self._document.picked, **fields))

    def _ask(self, title: str, questions: Sequence[Question], change: Callable[..., Project]) -> None:
        document = self._document
        if self._has_picked():
            Prompt(self, document, title, questions, partial(change, document.committed, document.picked)).run()

    def _separate(self) -> None:
        if self._has_picked():
            self._document.attempt("Copy cap types", partial(site_edits.with_own_types, names=self._document.picked))

    def _merge(self) -> None:
        document = self._document
        first = next((cap.name for cap in document.project.caps if cap.name in document.picked), None)
        if document.attempt("Merge caps", lambda project: site_edits.merged(project, document.picked)) and first:
            document.pick({first}, first)
            self.merged.emit()

    def _has_picked(self) -> bool:
        if not self._document.picked:
            self._document.said.emit("Select caps on the site plan first.")
        return bool(self._document.picked)
