"""Caps, and the type, piles, outline and bars of the one on show."""

from collections.abc import Callable
from dataclasses import replace
from typing import Any

from PySide6.QtCore import QItemSelection, QItemSelectionModel
from PySide6.QtWidgets import QPushButton, QWidget

from pilegui.calc.basis import Basis
from pilegui.calc.cap.forces.lasting import USUAL_LASTING_LIVE
from pilegui.calc.codes.registry import basis_of
from pilegui.calc.words import SHOWN, SIGN
from pilegui.drawing.plan import pile_loads
from pilegui.drawing.schedule import SCHEDULE_HEAD, quantities, schedule_rows
from pilegui.drawing.section import section
from pilegui.drawing.shapes import Shape, placed
from pilegui.model import edits, site_edits
from pilegui.model.arrange import as_typed
from pilegui.model.caps import Cap, CapType, Pile
from pilegui.model.fields import Path
from pilegui.model.project import Project, by_name
from pilegui.model.starter import with_new_cap, with_new_cap_type
from pilegui.ui.document import Document
from pilegui.ui.editors.extra_bars import extra_bars_table
from pilegui.ui.editors.layout import Editor, Page, tabbed
from pilegui.ui.editors.links import links_field, links_table
from pilegui.ui.paint import TEXT, Picture, measure
from pilegui.ui.tables.fields import Field, OneRecord, Rows, names_in, rare_but, rarely, stored, usually, when
from pilegui.ui.tables.view import Table
from pilegui.ui.widgets import stacked
from pilegui.units import kinds

_POINT = [Field(axis, (index,), "From the cap's origin.", kinds.LENGTH, width=10) for index, axis in enumerate("xy")]
_PLACEMENT = [
    *(stored(Cap, axis, f"Origin {axis}", "On the site plan.", blank=lambda *_: "under the columns") for axis in "xy"),
    stored(Cap, "rotation", "Rotation", "Anticlockwise on the site plan.", blank=lambda *_: 0),
    stored(
        Cap,
        "restraint",
        "Restraint",
        "What braces one pile, or one row, against being out of place. It may carry no other moment.",
    ),
    stored(Cap, "fill_depth", "Fill depth", "Over the cap. Its weight joins the first dead case."),
    stored(Cap, "fill_unit_weight", "Fill unit weight"),
    stored(Cap, "slab_thickness", "Slab thickness", "Of a slab that rests on the cap or its fill."),
    stored(Cap, "surcharge", "Surcharge", "Over the cap. It joins the first live case."),
    stored(
        Cap, "water_height", "Water above underside", "At its highest. Every combination is then tried wet and dry."
    ),
    stored(
        Cap,
        "passive_pressure",
        "Passive pressure",
        "Mean ultimate pressure on the cap's side, about 2 su in clay. Only where that soil will never be dug away.",
        blank=usually("none"),
    ),
    stored(Cap, "cut_off", "Cut-off level", "Of the pile heads, for the schedule. Blank: the project's."),
]
_USUAL = (
    *("pile_type", "thickness", "edge", "outline", "fc", "fy", "method", "bars_x", "bars_y", "top_bars_x"),
    *("top_bars_y", "links", "cover", "lasting_live"),
)
_APPLIES = {
    "node_depth": when(lambda cap_type: cap_type.method == "strut-and-tie"),
    "lasting_live": when(lambda cap_type: cap_type.crack_limit),
    "bars_y": when(lambda cap_type: cap_type.bar_layout == "grid"),
    "bar_layout": when(lambda cap_type: len(cap_type.piles) == 3),
}


def set_outline(document: Document, project: Project, path: Path, shape: str | None) -> Project:
    """A drawn outline starts as the one on show."""
    cap_type, outline = edits.value_at(project, path), document.cap.outline if document.cap else None
    if shape == "drawn" and cap_type.outline != "drawn" and outline:
        cap_type = cap_type.changed(corners=as_typed(outline.points.tolist(), project.units))
    corners = cap_type.corners if shape == "drawn" else ()
    return edits.assign(project, path, cap_type.changed(outline=shape, corners=corners))


def _type_fields(document: Document) -> list[Field]:
    def from_steel(read: Callable[[Any], Any]) -> Callable[[Project, Path], Any]:
        return lambda *_: read(document.cap.steel) if document.cap and document.cap.steel else None

    def designed(provided: Any) -> str:
        return f"{provided.bars} (designed)" if provided else "none needed"

    def bars(face: str, axis: int) -> Field:
        name, tip = f"{'top_' * (face == 'top')}bars_{'xy'[axis]}", "Such as 16 #9 or 18 T20. Blank: designed."
        blank = from_steel(lambda steel: designed((mats := getattr(steel, face)) and mats[axis]))
        return stored(CapType, name, f"{face.capitalize()} bars along {'xy'[axis]}", tip, blank=blank)

    def basis(project: Project) -> Basis:
        return basis_of(project)

    fields = [
        stored(CapType, "pile_type", "Pile type"),
        stored(CapType, "thickness", "Thickness"),
        stored(CapType, "edge", "Edge distance", "From a pile's centre to the edge, unless the outline is drawn."),
        stored(
            CapType,
            "outline",
            "Outline",
            "All but a drawn one follow the piles.",
            write=lambda *a: set_outline(document, *a),
        ),
        stored(CapType, "fc", "Concrete strength", "Cylinder strength: f′c or fck."),
        stored(CapType, "fy", "Steel yield strength"),
        stored(CapType, "method", "Method", "Beam suits any cap. The other two need one column and 2 to 6 piles."),
        stored(
            CapType,
            "analysis",
            "Analysis",
            "Blank: rigid, unless a plate on pile springs shows that the cap is flexible.",
            blank=lambda *_: "solved both ways",
        ),
        stored(
            CapType, "E", "Modulus", "Of the uncracked concrete, for the plate.", blank=lambda *_: "from the strength"
        ),
        *(bars(face, axis) for face in ("bottom", "top") for axis in (0, 1)),
        stored(
            CapType,
            "usual_spacing",
            "Typed bars at a usual spacing",
            "With no, typed bars are spread evenly from cover to cover.",
        ),
        links_field(document),
        stored(
            CapType,
            "bar_ends",
            "Bar ends",
            "Blank: straight where there is room, and otherwise hooked.",
            blank=lambda *_: "as needed",
        ),
        stored(
            CapType, "bar_layout", "Bar layout", "Triangular: on three piles, the bars along x are those of each tie."
        ),
        stored(
            CapType,
            "side_bars",
            "Side bars",
            "Loops around the cap.",
            blank=from_steel(lambda steel: designed(steel.side)),
        ),
        stored(
            CapType,
            "pile_dowels",
            "Pile dowels",
            "In each pile, for tension.",
            blank=from_steel(lambda steel: designed(steel.pile_dowels)),
        ),
        stored(
            CapType,
            "embedment",
            "Pile embedment",
            "Into the cap.",
            blank=lambda project, _: basis(project).embedment(None),
        ),
        stored(
            CapType,
            "cover",
            "Cover",
            "To the sides, the top and the pile heads.",
            blank=lambda project, _: basis(project).cover(None),
        ),
        stored(
            CapType,
            "effective_depth",
            "Effective depth",
            "Overrides both layers' depth.",
            blank=from_steel(lambda steel: min(mat.depth for mat in steel.bottom)),
        ),
        stored(
            CapType,
            "crack_limit",
            "Crack width limit",
            "Under quasi-permanent load, to EN 1992-1-1: usually 0.3 mm. Designed bars meet it.",
            blank=lambda *_: "not checked",
        ),
        stored(
            CapType,
            "lasting_live",
            "Lasting live load, ψ₂",
            "For crack widths: 0.3 for homes and offices, 0.6 for shops and 0.8 for storage.",
            blank=lambda *_: USUAL_LASTING_LIVE,
        ),
        stored(CapType, "node_depth", "Node depth", "Under the column, for strut-and-tie.", blank=lambda *_: "0.2 d"),
        stored(CapType, "pile_heads", "Pile heads", "Fixed heads need p-y analysis, switched on for the pile type."),
    ]
    return [replace(field, applies=_APPLIES.get(field.key, True)) for field in rare_but(fields, *_USUAL)]


def _type_form(document: Document, record: Rows) -> Table:
    """It says how many caps an edit will change."""
    separate = QPushButton("Give it its own type")
    form = Table("Cap type", document, record, _type_fields(document), True, " ", separate)

    def shown() -> Cap | None:
        return None if document.cap_index is None else document.project.caps[document.cap_index]

    def copy_type() -> None:
        if cap := shown():
            document.attempt("Copy cap type", lambda project: site_edits.with_own_types(project, {cap.name}))

    def say_sharers() -> None:
        cap = shown()
        others = sum(each.type == cap.type for each in document.project.caps) - 1 if cap else 0
        shared = f"shares type {cap.type} with {others} other{'s' * (others > 1)}" if cap and others else ""
        form.caption.setText(
            f"Cap {cap.name} {shared or f'alone has type {cap.type}'}." if cap else "Choose a cap above."
        )
        separate.setVisible(bool(others))

    separate.clicked.connect(copy_type)
    document.changed.connect(say_sharers)
    say_sharers()
    return form


def _caps(document: Document) -> Table:
    table = Table("Caps", document, Rows("cap", lambda: ("caps",), with_new_cap), _cap_fields(document))
    table.shows_subject("caps")
    return table


def _cap_fields(document: Document) -> list[Field]:
    def set_type(project: Project, path: Path, name: str | None) -> Project:
        if name and name not in (types := by_name(project.cap_types)):
            copy = types[edits.value_at(project, path).type].changed(name=name)
            project = edits.insert(project, ("cap_types",), len(types), copy)
        return edits.assign(project, (*path, "type"), name)

    def set_columns(project: Project, path: Path, text: str | None) -> Project:
        names = [text] if text in by_name(project.columns) else [name.strip() for name in (text or "").split(",")]
        return edits.assign(project, (*path, "columns"), tuple(filter(None, names)))

    def status(project: Project, path: Path) -> Any:
        return cap.status if (cap := document.results.caps.get(edits.value_at(project, path).name)) else None

    return [
        stored(Cap, "name", "Name", width=9),
        stored(
            Cap,
            "type",
            "Type",
            "Caps of one type share its piles and bars. A new name makes a copy.",
            choices=names_in("cap_types"),
            open_ended=True,
            write=set_type,
        ),
        Field(
            "Columns",
            ("columns",),
            "Their names, with commas between.",
            read=lambda p, path: ", ".join(edits.value_at(p, path).columns),
            write=set_columns,
        ),
        Field(
            "Verdict",
            read=lambda *a: (found := status(*a)) and f"{SIGN[found]} {SHOWN[found]}",
            ink=lambda *a: status(*a) or "text",
            width=16,
        ),
    ]


class _ScheduleRows(Rows):
    def __init__(self, document: Document) -> None:
        super().__init__("", lambda: ("schedule",), None)
        self._document = document

    def source(self, project: Project) -> object:
        return self._document.cap

    def count(self, project: Project) -> int:
        document = self._document
        return len(document.cap.schedule) if document.cap and not document.previewing else 0


def _schedule(document: Document) -> Table:
    def column(index: int, width: int) -> Field:
        def read(project: Project, path: Path) -> str:
            return schedule_rows(document.cap, project.units)[int(path[1])][index] if document.cap else ""

        return Field(SCHEDULE_HEAD[index], read=read, width=width)

    fields = [column(index, width) for index, width in enumerate((16, 7, 8, 8, 9, 8, 9))]
    table = Table("Bar schedule", document, _ScheduleRows(document), fields, caption=" ")
    table.view.verticalHeader().hide()

    def total() -> None:
        table.caption.setText(
            quantities(document.cap, document.project.units) if document.cap and table.view.sheet.records else ""
        )

    document.changed.connect(total)
    total()
    return table


def _piles(document: Document, rows: Rows) -> Table:
    def reaction(_: Project, path: Path) -> float | None:
        loads = pile_loads(document.cap, document.check)[0] if document.cap else []
        return loads[int(path[-1])] if loads else None

    def main_type(project: Project, path: Path) -> str:
        return str(edits.value_at(project, path[:2]).pile_type)

    fields = [
        *(stored(Pile, axis, axis, "From the cap's origin.", width=10) for axis in "xy"),
        Field("Reaction", tip="As shown on the plan.", kind=kinds.FORCE, read=reaction, width=8),
        *rarely(
            stored(Pile, "rake", "Rake", "Horizontal over vertical, such as 1/4. Blank: vertical.", width=6),
            stored(Pile, "direction", "Towards", "Where the toe lies, anticlockwise from x. Blank: 0.", width=7),
            unless=lambda pile: pile.rake,
        ),
        *rarely(
            stored(Pile, "pile_type", "Type", "Blank: the cap type's own.", blank=main_type, width=8),
        ),
    ]
    table = Table(
        "Pile positions", document, rows, fields, caption="Type or paste coordinates, or draw on the plan.", frozen=0
    )
    view = table.view

    def selected() -> frozenset[int]:
        return frozenset(view.selected_records())

    def follow_the_plan() -> None:
        if not view.hasFocus() and view.state() != view.State.EditingState and selected() != document.chosen:
            selection = QItemSelection()
            for first in (view.sheet.index_of((pile, 0)) for pile in document.chosen):
                if first.isValid():
                    selection.select(first, first.siblingAtColumn(len(fields) - 1))
            view.selectionModel().select(selection, QItemSelectionModel.SelectionFlag.ClearAndSelect)

    def lead_the_plan() -> None:
        if view.hasFocus():
            document.choose(selected())

    view.selectionModel().selectionChanged.connect(lead_the_plan)
    document.changed.connect(follow_the_plan)
    return table


def caps_editor(document: Document) -> QWidget:
    def of_type(*rest: str) -> Callable[[], Path | None]:
        return lambda: None if document.type_index is None else ("cap_types", document.type_index, *rest)

    def drawn_corners() -> Path | None:
        return of_type("corners")() if document.cap and document.cap.layout.cap_type.outline == "drawn" else None

    def origin(project: Project, _: int) -> Any:
        return as_typed([(0, 0)], project.units)[0]

    def sections(width: float, height: float) -> list[Shape]:
        cap, system = document.cap, document.project.units
        if not cap:
            return []
        room = (width / 2, height) if width > height else (width, min(height / 2, 0.7 * width))
        first, second = (section(cap, axis, system, *room, 0.9 * TEXT, measure) for axis in (0, 1))
        return first + placed(second, *((room[0], 0) if width > height else (0, room[1])))

    caps = _caps(document)
    type_list = [
        stored(CapType, "name", "Name"),
        stored(CapType, "pile_type", "Pile type"),
        Field("Piles", kind=kinds.RATIO, read=lambda project, path: len(edits.value_at(project, path).piles)),
    ]
    placement = OneRecord(lambda: None if document.cap_index is None else ("caps", document.cap_index))
    rows = Rows("corner", drawn_corners, origin, ordered=True)
    corners = Table("Corners", document, rows, _POINT, caption="The corners of the drawn outline, in order.", frozen=0)
    corners.applies, corners.most_rows = drawn_corners, 5
    tabs = tabbed(
        {
            "Type": Page([_type_form(document, OneRecord(of_type()))]),
            "Layout": stacked(_piles(document, Rows("pile", of_type("piles"), origin)), corners, stretch=0),
            "Bars": _schedule(document),
            "Links": links_table(document),
            "Extra bars": extra_bars_table(document, of_type()),
            "On site": Page([Table("Cap on site", document, placement, _PLACEMENT, True, "")]),
            "All types": Table(
                "Cap types", document, Rows("cap type", lambda: ("cap_types",), with_new_cap_type), type_list
            ),
        }
    )
    picture = Picture("Sections", sections, "The sections appear once the cap has piles.")
    document.changed.connect(picture.update)
    return Editor(caps, tabs, picture, 150)
