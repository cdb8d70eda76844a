"""The shear links of the cap type on show: whether it has any, and the table of their zones."""

from collections.abc import Collection
from typing import Any

from pilegui.model import edits
from pilegui.model.fields import Path
from pilegui.model.links import LinkZone
from pilegui.model.project import Project
from pilegui.ui.document import Document
from pilegui.ui.tables.fields import Field, Rows, stored, usually
from pilegui.ui.tables.view import Table

_FIRST_ZONE = {
    "SI": {"bar": "T12", "spacing_x": "250 mm", "spacing_y": "250 mm"},
    "US": {"bar": "#4", "spacing_x": "10 in", "spacing_y": "10 in"},
}
_CAPTIONS = {
    "none": "The cap has no links. Add a zone here, or set Shear links to “designed” under Type.",
    "designed": "These zones were designed. Editing one makes them all typed.",
    "not needed": "The links are designed, and the cap needs none.",
    "typed": "Upright legs on a grid. A zone counts where it covers a whole shear crack.",
}


def _designed(document: Document) -> tuple[LinkZone, ...]:
    return document.cap.steel.links if document.cap and document.cap.steel else ()


def _mode(links: Any) -> str:
    return "typed" if isinstance(links, tuple) else links or "none"


def links_field(document: Document) -> Field:
    """The row of the cap type's form. Typed links start as those that were designed."""

    def write(project: Project, path: Path, mode: str | None) -> Project:
        if mode == _mode(edits.value_at(project, path).links):
            return project
        choices = {"designed": "designed", "typed": _designed(document) or (_FIRST_ZONE[project.units],)}
        return edits.assign(project, (*path, "links"), choices.get(mode or "none"))

    return Field(
        "Shear links",
        ("links",),
        "Designed links are added only where the concrete falls short. Typed ones are listed under Links.",
        choices=lambda _: ("none", "designed", "typed"),
        read=lambda project, path: _mode(edits.value_at(project, path).links),
        write=write,
    )


class _Zones(Rows):
    """The typed zones, or else the designed ones as if they were typed."""

    def __init__(self, document: Document) -> None:
        super().__init__("zone", self._place, lambda project, _: _FIRST_ZONE[project.units])
        self._document = document

    def _place(self) -> Path | None:
        index = self._document.type_index
        return None if index is None else ("cap_types", index, "links")

    def _zones(self, project: Project) -> tuple[LinkZone, ...]:
        links = edits.value_at(project, place) if (place := self._place()) else None
        return _designed(self._document) if links == "designed" else links or ()

    def shown(self, project: Project) -> Project:
        place = self._place()
        if not (place and edits.value_at(project, place) == "designed" and self._zones(project)):
            return project
        types, index = list(project.cap_types), int(place[1])
        types[index] = types[index].model_copy(update={"links": self._zones(project)})
        return project.model_copy(update={"cap_types": tuple(types)})

    def count(self, project: Project) -> int:
        return len(self._zones(project))

    def insert(self, project: Project, row: int) -> Project:
        zones = self._zones(project)
        return edits.assign(project, self._place() or (), (*zones[:row], _FIRST_ZONE[project.units], *zones[row:]))

    def remove(self, project: Project, rows: Collection[int]) -> Project:
        kept = tuple(zone for row, zone in enumerate(self._zones(project)) if row not in rows)
        return edits.assign(project, self._place() or (), kept)


def links_table(document: Document) -> Table:
    fields = [
        stored(LinkZone, "bar", "Leg", "Such as #4 or T12.", width=6),
        *(
            stored(LinkZone, f"spacing_{axis}", f"Spacing {axis}", f"Between the legs, along {axis}.", width=9)
            for axis in "xy"
        ),
        *(
            stored(LinkZone, f"{axis}_{end}", f"{axis} {end}", "From the cap's origin.", blank=usually("edge"), width=7)
            for axis in "xy"
            for end in ("from", "to")
        ),
    ]
    table = Table("Shear links", document, _Zones(document), fields, caption=" ")

    def explain() -> None:
        index = document.type_index
        mode = "none" if index is None else _mode(document.project.cap_types[index].links)
        table.caption.setText(_CAPTIONS["not needed" if mode == "designed" and not _designed(document) else mode])

    document.changed.connect(explain)
    explain()
    return table
