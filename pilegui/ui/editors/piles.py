"""The pile catalogue."""

from PySide6.QtWidgets import QStackedWidget, QWidget

from pilegui.drawing.shapes import Shape
from pilegui.model import edits
from pilegui.model.fields import Path
from pilegui.model.piles import PileType
from pilegui.model.project import Project
from pilegui.model.starter import new_pile_type
from pilegui.ui.document import Document
from pilegui.ui.editors.lateral import lateral_pile_form
from pilegui.ui.editors.layout import Editor, Page, tabbed
from pilegui.ui.editors.pile_fields import HEAD, LIMITS, SECTION, SPIRAL, STRANDS, USUAL, edit_with_defaults, fields_for
from pilegui.ui.editors.pile_library import library_buttons, section_shapes
from pilegui.ui.editors.resistance import resistance_columns, resistance_page
from pilegui.ui.paint import Picture
from pilegui.ui.tables.fields import Field, OneRecord, Rows, rare_but, stored
from pilegui.ui.tables.view import Table

_PICTURE, _SECTION, _HINT_ONLY = 200, 150, 48
"""The heights of the pictures, in pixels."""


def piles_editor(document: Document) -> QWidget:
    fields = [
        stored(PileType, "name", "Name", width=13),
        stored(PileType, "shape", "Shape", width=8, write=edit_with_defaults("shape")),
        stored(PileType, "width", "Width", "Diameter, side, or distance across the flats.", width=7),
        *resistance_columns(document),
        stored(
            PileType, "allowable_lateral", "Lateral", "Allowable horizontal load on one pile in its group.", width=7
        ),
    ]
    rows = Rows("pile type", lambda: ("pile_types",), lambda project, _: new_pile_type(project))
    catalogue = Table("Pile types and allowable loads", document, rows, fields)
    catalogue.on_row_change(document.changed.emit)
    catalogue.follows_subject("pile_types")

    def where() -> Path | None:
        return None if catalogue.row is None else ("pile_types", catalogue.row)

    def form(title: str, inputs: list[Field]) -> Table:
        fields = rare_but(inputs, *USUAL)
        table = Table(title, document, OneRecord(where), lambda now: fields_for(now, current(now), fields), True)
        table.view.pressed.connect(show_results)
        return table

    def show_results() -> None:
        """Typing allowable loads in the catalogue keeps the cap on show, since that is what they change."""
        if catalogue.row is not None:
            document.show_subject("pile_types", catalogue.row)

    def current(project: Project) -> PileType | None:
        return edits.value_at(project, path) if (path := where()) else None

    def section(width: float, height: float) -> list[Shape]:
        return section_shapes(document.project, current(document.project), width, height)

    picture = Picture("Pile section", section, "The section appears once its sizes are given.")
    document.changed.connect(picture.update)
    ground, borehole = resistance_page(document, where)
    member = Page(
        [form("Pile section", SECTION), form("Strands and spiral", STRANDS + SPIRAL)],
        [form("Pile head", HEAD), form("Pile limits and price", LIMITS)],
    )
    tabs = tabbed({"Ground": ground, "Section": member, "Lateral": Page([lateral_pile_form(document, where)])})
    pictures = QStackedWidget()
    pictures.addWidget(borehole)
    pictures.addWidget(picture)
    catalogue.add_below(library_buttons(document, catalogue.go_to))
    editor = Editor(catalogue, tabs, pictures, _PICTURE, beside=False)
    pictures.setMinimumHeight(_HINT_ONLY)
    borehole.setMinimumHeight(_HINT_ONLY)

    def choose_the_picture() -> None:
        pile, is_member = current(document.project), tabs.currentWidget() is member
        pictures.setCurrentWidget(picture if is_member else borehole)
        editor.set_picture_height(_SECTION if is_member else _PICTURE if pile and pile.profile else _HINT_ONLY)

    tabs.currentChanged.connect(choose_the_picture)
    document.changed.connect(choose_the_picture)
    choose_the_picture()
    return editor
