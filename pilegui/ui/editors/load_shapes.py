"""The walls, or the corners, of the column that is chosen in the table of columns."""

from PySide6.QtWidgets import QWidget

from pilegui.model import edits
from pilegui.model.arrange import as_typed
from pilegui.model.fields import Path
from pilegui.model.project import Project
from pilegui.ui.document import Document
from pilegui.ui.editors.layout import Page
from pilegui.ui.tables.fields import Field, Rows
from pilegui.ui.tables.view import Table
from pilegui.units import kinds

_TIP = "From the column's x and y, along its own axes."
_WALL = [
    Field(f"{end} {axis}", (index, place), _TIP, kinds.LENGTH, width=9)
    for index, end in enumerate(("From", "To"))
    for place, axis in enumerate("xy")
]
_CORNER = [Field(axis, (index,), _TIP, kinds.LENGTH, width=10) for index, axis in enumerate("xy")]


def footprint_page(document: Document, columns: Table) -> QWidget:
    """The first wall or corner that is added gives the column that shape."""

    def rows(noun: str, key: str, shape: str) -> Rows:
        def where() -> Path | None:
            return None if columns.row is None else ("columns", columns.row, key)

        def add(project: Project, row: int) -> Project:
            path = ("columns", columns.row or 0)
            column = edits.value_at(project, path)
            items, step = getattr(column, key), 3.048 if project.units == "US" else 3.0
            x, y = (items[row - 1][1] if key == "walls" else items[row - 1]) if row else (0.0, 0.0)
            wall = as_typed([(x, y), (x + step, y)], project.units)
            new = wall if key == "walls" else wall[bool(row)]
            return edits.assign(project, path, column.changed(shape=shape, **{key: (*items[:row], new, *items[row:])}))

        found = Rows(noun, where, add, ordered=key == "corners")
        found.follows_drags = False
        return found

    columns.on_row_change(document.changed.emit)
    walls = "Centre lines of the marked column's walls, or of a line load."
    corners = "Corners, in order, of the area that the marked load covers."
    return Page(
        [Table("Walls of the column", document, rows("wall", "walls", "walls"), _WALL, caption=walls, frozen=0)],
        [
            Table(
                "Corners of the load", document, rows("corner", "corners", "drawn"), _CORNER, caption=corners, frozen=0
            )
        ],
    )
