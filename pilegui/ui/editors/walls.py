"""Walls on a line of piles: their ends, their loads, and their piles and beam."""

from PySide6.QtWidgets import QPushButton, QWidget

from pilegui.model.beam_edits import walls_as_beams
from pilegui.model.project import Project
from pilegui.model.site import Wall, WallLoad
from pilegui.model.starter import with_new_wall
from pilegui.ui.document import Document
from pilegui.ui.editors.key_plan import key_plan
from pilegui.ui.editors.layout import Editor, Page
from pilegui.ui.editors.loads import CASE, LoadRows, load_field
from pilegui.ui.tables.fields import Field, OneRecord, Rows, rare_but, stored
from pilegui.ui.tables.view import Table

_WALL = [
    stored(Wall, "pile_type", "Pile type"),
    stored(Wall, "spacing", "Pile spacing", "At most, along the wall; usually 3 to 8 pile widths."),
    stored(Wall, "pile_module", "Piles on a module of", blank=lambda *_: "evenly spaced"),
    stored(
        Wall,
        "stagger",
        "Stagger",
        "Between two lines of piles. At least 300 mm (1 ft) braces the wall.",
        blank=lambda *_: "one line",
    ),
    stored(Wall, "restraint", "Restraint", "What braces a wall on one line of piles."),
    stored(Wall, "width", "Beam width"),
    stored(Wall, "depth", "Beam depth"),
    stored(Wall, "fc", "Concrete strength", "Cylinder strength."),
    stored(Wall, "fy", "Steel yield strength"),
    stored(Wall, "bars", "Bars, top and bottom", "Such as 4 #8 or 5 T20, in each face.", blank=lambda *_: "designed"),
    stored(Wall, "links", "Link legs", "At one section, such as 2 #4 or 4 T12.", blank=lambda *_: "designed"),
    stored(Wall, "link_spacing", "Link spacing", blank=lambda *_: "designed"),
    stored(Wall, "cut_off", "Cut-off level", "Of the pile heads, for the schedule."),
]
_USUAL = ("pile_type", "spacing", "stagger", "restraint", "width", "depth", "fc", "fy")
_WALL_LOADS = {
    "w": ("w", "Line load at the start of the wall, positive downward."),
    "w_end": ("w at end", "Blank: the same as at the start. Overturning makes the two differ."),
    "V": ("V along", "The wall's whole shear, from its start towards its end."),
    "H": ("H across", "The whole load across the wall, towards its left."),
}


def _as_beams(project: Project) -> Project:
    if not (names := {wall.name for wall in project.walls if not wall.stagger}):
        raise ValueError("no wall stands on one line of piles")
    return walls_as_beams(project, names)


def walls_editor(document: Document) -> QWidget:
    ends = [
        stored(Wall, end, f"{end.capitalize()} {axis}", "On the site plan.", at=(end, index))
        for end in ("start", "end")
        for index, axis in enumerate("xy")
    ]
    join = QPushButton("Make ground beams")
    join.setToolTip("Turns the walls on one line of piles into beams that are joined, with a pile at each corner.")
    join.clicked.connect(lambda: document.attempt("Make ground beams", _as_beams))
    walls = Table(
        "Walls",
        document,
        Rows("wall", lambda: ("walls",), with_new_wall),
        [stored(Wall, "name", "Name", width=9), *ends],
        caption="Type them, or draw them on the site plan.",
        button=join,
    )
    walls.shows_subject("walls")
    walls.on_row_change(document.changed.emit)
    fields = [
        Field("Wall", read=lambda project, path: project.walls[int(path[1])].name, width=7),
        CASE,
        *(load_field(WallLoad, name, *texts) for name, texts in _WALL_LOADS.items()),
    ]
    loads = Table("Wall loads", document, LoadRows("walls"), fields, caption="Unfactored loads.", frozen=2)
    loads.view.verticalHeader().hide()
    loads.applies = lambda: document.project.walls
    chosen = OneRecord(lambda: None if walls.row is None else ("walls", walls.row))
    form = Table("Wall", document, chosen, rare_but(_WALL, *_USUAL), True)
    form.caption.setText("Piles and beam")
    return Editor(walls, Page([loads, form]), key_plan(document))
