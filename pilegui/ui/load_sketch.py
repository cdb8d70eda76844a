"""The sketch beside the loads, which shows the current one as arrows on its cap."""

from PySide6.QtCore import QSize

from pilegui.drawing.figure import Room
from pilegui.drawing.load_arrows import Support, load_arrows, resultant, support_of
from pilegui.drawing.shapes import Shape
from pilegui.model.loads import Load
from pilegui.model.project import by_name
from pilegui.ui.document import Document
from pilegui.ui.paint import TEXT, Picture, measure


class LoadSketch(Picture):
    def __init__(self, document: Document) -> None:
        super().__init__("The load's arrows on its cap", self.shapes, "")
        self._document = document
        self._column: int | None = None
        self._case: str | None = None
        self.setMinimumWidth(300)
        self.setToolTip(
            "Loads act on the top of the cap, in the axes of the site plan. N is positive downward. "
            "Moments follow the right-hand rule: +My presses the +x piles, and +Mx the −y piles."
        )
        document.changed.connect(self._refresh)

    def _refresh(self) -> None:
        if not self._document.previewing:
            self.update()

    def sizeHint(self) -> QSize:
        return QSize(380, 150)

    def show_load(self, column: int | None, case: str | None) -> None:
        """Takes a column's index and a load case's name. Without them, the sketch shows the positive senses."""
        if (column, case) != (self._column, self._case):
            self._column, self._case = column, case
            self.update()

    def shapes(self, width: float, height: float) -> list[Shape]:
        project, results = self._document.project, self._document.results
        room, case = Room(width, height, 0.95 * TEXT, measure, project.units), None
        if self._case is not None:
            case = by_name(project.load_cases).get(self._case)
        if case is None or self._column is None or not 0 <= self._column < len(project.columns):
            return load_arrows("Positive loads act on the cap like this", None, Support(), room)
        column = project.columns[self._column]
        cap = next((results.caps.get(each.name) for each in project.caps if column.name in each.columns), None)
        values, name = resultant(column, column.loads.get(case.name) or Load()), f"{column.name}, {case.name}"
        if not any(values.values()):
            return load_arrows(f"{name}: no load. Positive loads act like this", None, support_of(column, cap), room)
        words = "it slews, so it also acts in every other direction" if case.slews else "as it acts on the cap"
        return load_arrows(f"{name}: {words}", values, support_of(column, cap), room)
