"""A study's figures on screen."""

from PySide6.QtWidgets import QStackedWidget

from pilegui.calc.study import Figure, Grid
from pilegui.drawing.figures import Room, draw
from pilegui.drawing.shapes import Shape
from pilegui.ui.paint import TEXT, Picture, measure
from pilegui.ui.tables.filtering import with_filter
from pilegui.ui.tables.grid import GridView
from pilegui.units.kinds import System

__all__ = ["FigureView", "GridView"]


class FigureView(QStackedWidget):
    def __init__(self) -> None:
        super().__init__()
        self._figure: Figure | None = None
        self._system: System = "SI"
        self.picture, self.grid = Picture("Figure", self._shapes, "There is nothing to draw yet."), GridView("Table")
        self._table = with_filter(self.grid)
        self.addWidget(self.picture)
        self.addWidget(self._table)

    def show_figure(self, figure: Figure | None, system: System) -> None:
        self._figure, self._system = figure, system
        if isinstance(figure, Grid):
            self.grid.show_grid(figure, system)
        self.setCurrentWidget(self._table if isinstance(figure, Grid) else self.picture)
        self.picture.update()

    def _shapes(self, width: float, height: float) -> list[Shape]:
        return draw(self._figure, Room(width, height, 1.05 * TEXT, measure, self._system)) if self._figure else []
