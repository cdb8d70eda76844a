"""A cap's plan under its toolbar."""

from functools import partial

from PySide6.QtGui import QActionGroup

from pilegui.calc.cap.slab.design import CONTOUR_NAMES
from pilegui.ui.canvas.commands import Commands
from pilegui.ui.canvas.plan_view import PlanView
from pilegui.ui.canvas.toolbox import Toolbox
from pilegui.ui.canvas.tools import AddTool, MeasureTool, OutlineTool, SelectTool, Tool, piles_of
from pilegui.ui.document import Document
from pilegui.ui.inspector.selection import deselect
from pilegui.ui.widgets import Action

_TOOLS: tuple[tuple[str, str, str, type[Tool]], ...] = (
    ("Select", "V", "select", SelectTool),
    ("Add piles", "A", "add", AddTool),
    ("Edit outline", "O", "outline", OutlineTool),
    ("Measure", "M", "measure", MeasureTool),
)


class PlanPanel(Toolbox):
    def __init__(self, document: Document) -> None:
        self.plan = PlanView(document)
        super().__init__(self.plan, _TOOLS)
        self._document = document
        self.commands = commands = Commands(self, document)
        self.patterns = [
            Action(self, "Standard &pattern…", commands.standard_pattern, "P", "pattern"),
            Action(self, "&Grid of piles…", commands.grid, "G"),
        ]
        self.arranging = [
            Action(self, "&Move to…", commands.move_to, "Return"),
            Action(self, "&Rotate…", commands.rotate, "R", "arrange"),
            Action(self, "Mirror left to right", partial(commands.mirror, 0)),
            Action(self, "Mirror top to bottom", partial(commands.mirror, 1)),
            Action(self, "&Array…", commands.array),
            Action(self, "Align in a row", partial(commands.align, 1)),
            Action(self, "Align in a column", partial(commands.align, 0)),
            Action(self, "Ra&ke…", commands.rake, "K"),
            Action(self, "Rake outward…", commands.splay),
        ]
        self.centre = Action(self, "&Centre under the load", commands.centre_under_load, "C", "centre")
        self.bars = Action(self, "Show &bars", self._show_bars, "B", "bars")
        self.bars.setCheckable(True)
        self.select_all = Action(
            self, "Select all piles", lambda: document.choose(range(len(piles_of(document)))), "Ctrl+A"
        )
        self.delete = Action(self, "Delete", lambda: self.plan.tool.delete())

        self.toolbar.addSeparator()
        self.add_menu("Pattern", "pattern", self.patterns)
        self.arrange_menu = self.add_menu("Arrange", "arrange", self.arranging)
        self.add_buttons(self.centre)
        self.toolbar.addSeparator()
        self.add_buttons(self.bars, self.fit)
        self.contours = QActionGroup(self)
        for name in ("", *CONTOUR_NAMES):
            action = self.contours.addAction(Action(self, name or "No contours", partial(self._show_contours, name)))
            action.setCheckable(True)
            action.setChecked(not name)
        self.add_menu("Contours", "contours", self.contours.actions())
        self._contours_button = self.toolbar.actions()[-1]
        document.changed.connect(self._offer_contours)
        self._offer_contours()
        self.add_keys(self.select_all, self.delete)
        self.plan.opened.connect(commands.move_to)

    def deselect(self) -> None:
        deselect(self._document)
        self._document.show_check(None)

    def _offer_contours(self) -> None:
        """The menu appears for a cap that is designed from the plate, and stays as it is during a drag."""
        if not self._document.previewing:
            offered = self._document.cap.contours if self._document.cap else {}
            self._contours_button.setVisible(bool(offered))
            for action in self.contours.actions()[1:]:
                action.setEnabled(action.text() in offered)

    def _show_contours(self, name: str) -> None:
        self.plan.contour = name
        self.plan.viewport().update()

    def _show_bars(self) -> None:
        self.plan.show_bars = self.bars.isChecked()
        self.plan.viewport().update()
