"""The one thing that is selected, whichever plan, table or list it was chosen in."""

from typing import Any, NamedTuple

from pilegui.calc.cap.result import CapResult
from pilegui.model import edits
from pilegui.model.inputs import Input
from pilegui.model.project import NOUNS, Project
from pilegui.ui.document import Document

PILES = "piles"


class Selected(NamedTuple):
    key: str
    """The project's list that holds it, or `PILES` for the chosen piles of the cap on show."""
    row: int
    """Its place in that list. For several piles it is that of the first."""

    def record(self, project: Project) -> Any:
        return getattr(project, self.key)[self.row]


def selected(document: Document) -> Selected | None:
    if document.column_index is not None:
        return Selected("columns", document.column_index)
    if document.cap_index is not None:
        # The piles belong to one cap, so they give way to a selection of several caps.
        is_a_pile = document.chosen and len(document.picked) < 2
        return Selected(PILES, min(document.chosen)) if is_a_pile else Selected("caps", document.cap_index)
    key, row = document.shown
    if records := getattr(document.project, key):
        return Selected(key, min(row, len(records) - 1))
    subject = document.subject
    return Selected(subject.key, row_of(document.project, Input(subject.key, subject.name)) or 0) if subject else None


def row_of(project: Project, place: Input) -> int | None:
    """Where a named record stands in its list, if it is still there."""
    return next((row for row, each in enumerate(getattr(project, place.key)) if each.name == place.name), None)


def select(document: Document, place: Input) -> bool:
    """Puts a record on show. False if it is gone, or is of a kind that has no results or picture."""
    project = document.project
    if place.name is None or (row := row_of(project, place)) is None:
        return False
    if place.key == "caps":
        document.pick({place.name}, place.name)
    elif place.key == "cap_types":
        cap = next((cap.name for cap in project.caps if cap.type == place.name), None)
        return select(document, Input("caps", cap))
    elif place.key == "columns":
        document.pick_column(row)
    elif place.key == "beams":
        document.pick_beam(place.name)
    elif place.key == "soil_profiles" or (place.key, place.name) in document.results.subjects:
        document.show_subject(place.key, row)
        document.pick(())
    else:
        return False
    return True


def delete(document: Document, selection: Selected) -> None:
    """The next of its kind is not left selected, since a second key press would delete that too."""
    key, rows = selection.key, {selection.row}
    if document.attempt(f"Delete {NOUNS[key]}", lambda project: edits.remove(project, (key,), rows)):
        deselect(document)


def deselect(document: Document) -> None:
    document.show_subject("caps", document.cap_index or 0)
    document.choose(())
    document.pick(())


def foundation_on_show(document: Document) -> CapResult | None:
    """The cap, beam or wall whose checks are listed."""
    if document.cap:
        return document.cap
    subject, results = document.subject, document.results
    if subject is None or subject.key not in ("beams", "walls"):
        return None
    return results.beams.get(subject.name) if subject.key == "beams" else results.walls.get(subject.name)
