"""The first chart of an analysis, beside its inputs while they have the window's full width."""

from PySide6.QtWidgets import QWidget

from pilegui.calc.study import Grid
from pilegui.drawing.figures import Room, draw
from pilegui.drawing.shapes import Shape
from pilegui.ui.document import Document
from pilegui.ui.paint import TEXT, Picture, measure
from pilegui.ui.tables.view import Table


def figure_of(document: Document, key: str, records: Table) -> QWidget:
    """`records` lists the analyses, which the project holds under `key`."""

    def shapes(width: float, height: float) -> list[Shape]:
        project, results, row = document.project, document.results, records.row
        subject = None if row is None else results.subjects.get((key, getattr(project, key)[row].name))
        figures = (each for study in (subject.studies if subject else ()) for each in study.figures(results.context))
        chart = next((each for each in figures if not isinstance(each, Grid)), None)
        return draw(chart, Room(width, height, TEXT, measure, project.units)) if chart else []

    picture = Picture("Chart of the analysis", shapes, "The chart appears once the analysis has its inputs.")
    document.changed.connect(picture.update)
    return picture
