"""The beams: their ends, their loads, their section and their piles."""

from typing import Any

from PySide6.QtWidgets import QWidget

from pilegui.calc.analysis.schedules import utilisation_of
from pilegui.calc.words import SIGN
from pilegui.model import edits
from pilegui.model.beam_edits import with_new_beam
from pilegui.model.beams import Beam, BeamLoad
from pilegui.model.fields import Path
from pilegui.model.project import Project
from pilegui.ui.document import Document
from pilegui.ui.editors.key_plan import key_plan
from pilegui.ui.editors.layout import Editor, Page, tabbed
from pilegui.ui.editors.walls import walls_editor
from pilegui.ui.tables.fields import Field, OneRecord, Rows, names_in, rare_but, stored, usually
from pilegui.ui.tables.view import Table
from pilegui.units import kinds
from pilegui.units.parse import parse_quantity
from pilegui.units.show import in_display_unit

_DESIGNED = usually("designed")
_SEPARATOR = ";"


def _lengths(text: str, project: Project) -> tuple[float, ...]:
    """Lengths that are parted by semicolons, or by a comma and a space, since a bare comma may be a decimal one."""
    parts = text.replace(", ", _SEPARATOR).split(_SEPARATOR)
    return tuple(parse_quantity(part.strip(), kinds.LENGTH, project.units) for part in parts if part.strip())


def _as_text(lengths: tuple[float, ...], project: Project) -> str:
    return f"{_SEPARATOR} ".join(in_display_unit(each, kinds.LENGTH, project.units, 10) for each in lengths)


def _end(name: str) -> Field:
    def read(project: Project, path: Path) -> str:
        end = edits.value_at(project, (*path, name))
        return end if isinstance(end, str) else _as_text(end, project)

    def write(project: Project, path: Path, text: Any) -> Project:
        is_a_point = text and text not in names_in("caps")(project) and (_SEPARATOR in text or ", " in text)
        return edits.assign(project, (*path, name), _lengths(text, project) if is_a_point else text)

    tip = "A cap's name, or a point on the site plan as x; y. A point that lies on a cap or a beam is joined to it."
    return Field(name.capitalize(), (name,), tip, choices=names_in("caps"), read=read, write=write, open_ended=True)


_LOAD = [
    stored(BeamLoad, "case", "Case", choices=names_in("load_cases"), width=6),
    stored(BeamLoad, "w", "w", "A wall or another line load, positive downward.", width=7),
    stored(BeamLoad, "offset", "Offset", "Of the downward loads, to the left as seen from the beam's start.", width=7),
    stored(BeamLoad, "slab", "Slab", "The slab's load on each unit of area.", width=7),
    stored(BeamLoad, "slab_width", "Slab width", "The width of slab that the beam carries.", width=7),
    stored(BeamLoad, "P", "P", "A point load, positive downward. It needs its place, under At.", width=7),
    stored(BeamLoad, "at", "At", "From the beam's start to where the load starts. Blank: at the start.", width=7),
    stored(BeamLoad, "to", "To", "From the beam's start to where the load stops. Blank: at the end.", width=7),
    stored(BeamLoad, "w_end", "w at end", "Where the line load stops. Blank: the same as w.", width=7),
    stored(BeamLoad, "H", "H across", "The whole load across the beam, at its top and to its left.", width=7),
    stored(BeamLoad, "V", "V along", "The whole load along the beam, from its start towards its end.", width=7),
]
_USUAL = (
    "case",
    "w",
    "slab",
    "slab_width",
    "P",
    "at",
    "fc",
    "fy",
    "top_bars",
    "bottom_bars",
    "links",
    "pile_type",
    "spacing",
)
_SECTION = [
    stored(Beam, "fc", "Concrete strength", "Cylinder strength."),
    stored(Beam, "fy", "Steel yield strength"),
    stored(Beam, "cover", "Cover", "To the links. Blank: that of a cap.", blank=usually("as a cap")),
    stored(Beam, "top_bars", "Top bars", "Such as 4 #8 or 5 T20, all along the beam.", blank=_DESIGNED),
    stored(Beam, "bottom_bars", "Bottom bars", "Such as 4 #8 or 5 T20, all along the beam.", blank=_DESIGNED),
    stored(Beam, "side_bars", "Side bars", "In each side, such as 2 #4 or 2 T12.", blank=_DESIGNED),
    stored(Beam, "links", "Link legs", "At one section, such as 2 #4 or 4 T12.", blank=_DESIGNED),
    stored(Beam, "link_spacing", "Link spacing", blank=_DESIGNED),
    stored(Beam, "crack_limit", "Crack width limit", "To EN 1992-1-1. Blank: 0.3 mm."),
    stored(Beam, "lasting_live", "Lasting live load, ψ₂", "For the crack width, to EN 1992-1-1. Blank: 0.3."),
]
_PILES = [
    stored(Beam, "pile_type", "Pile type", "For a beam that runs over piles of its own.", blank=usually("no piles")),
    stored(Beam, "spacing", "Pile spacing", "At most. A pile also stands at each end and corner that has no cap."),
    stored(Beam, "pile_module", "Piles on a module of", blank=usually("evenly spaced")),
    Field(
        "Piles at",
        ("piles",),
        "In place of a spacing: the distances from the beam's start, such as 0.5; 3; 5.5.",
        read=lambda project, path: _as_text(edits.value_at(project, (*path, "piles")), project),
        write=lambda project, path, text: edits.assign(project, (*path, "piles"), _lengths(text or "", project)),
    ),
    stored(Beam, "restraint", "Restraint", "What keeps it from rolling on its piles, besides the beams that it meets."),
    stored(Beam, "cut_off", "Cut-off level", "Of the pile heads, for the schedule."),
]


def _joined_beams(document: Document) -> QWidget:
    def verdict(project: Project, path: Path) -> str:
        result = document.results.beams.get(project.beams[int(path[1])].name)
        used = utilisation_of(result) if result else None
        return f"{SIGN[result.status]} {'' if used is None else f'{used:.2f}'}" if result else ""

    def ink(project: Project, path: Path) -> str:
        result = document.results.beams.get(project.beams[int(path[1])].name)
        return result.status.value if result else "text"

    fields = [
        stored(Beam, "name", "Name", width=6),
        *(_end(name) for name in ("start", "end")),
        stored(Beam, "width", "Width", width=6),
        stored(Beam, "depth", "Depth", width=6),
        Field("Used", read=verdict, ink=ink, width=7),
    ]
    rows = Rows("beam", lambda: ("beams",), with_new_beam)
    beams = Table("Beams", document, rows, fields, caption="Type them, or draw them on the site plan (B).")
    beams.shows_subject("beams")
    beams.on_row_change(document.changed.emit)

    def within(*steps: str) -> Any:
        return lambda: None if beams.row is None else ("beams", beams.row, *steps)

    caption = "Unfactored loads. Own weight is added."
    loads = Table(
        "Beam loads", document, Rows("load", within("loads"), _new_load), rare_but(_LOAD, *_USUAL), caption=caption
    )
    loads.applies = within()
    section = Table("Beam section", document, OneRecord(within()), rare_but(_SECTION, *_USUAL), True)
    piles = Table("Beam piles", document, OneRecord(within()), rare_but(_PILES, *_USUAL), True)
    section.caption.setText("Concrete and steel")
    piles.caption.setText("Its own piles")
    return Editor(beams, Page([loads, section, piles]), key_plan(document))


def beams_editor(document: Document) -> QWidget:
    return tabbed({"Ground beams and straps": _joined_beams(document), "Walls on piles": walls_editor(document)})


def _new_load(project: Project, _: int) -> BeamLoad:
    if not project.load_cases:
        raise ValueError("add a load case first, in the Loads tab")
    return BeamLoad(case=project.load_cases[0].name)
