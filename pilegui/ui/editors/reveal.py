"""Finding the cell that holds an input."""

from collections.abc import Iterator

from PySide6.QtWidgets import QWidget

from pilegui.model.fields import Path
from pilegui.ui.document import Document
from pilegui.ui.tables.model import Cell
from pilegui.ui.tables.view import Table

_SUBJECTS = ("caps", "beams", "walls", "load_tests", "lateral_cases", "driving_cases")
_RECORD, _CELL, _LIST = range(3)
"""Of two places that share as much of a path, the later in this order is the better."""


def reveal(editor: QWidget, document: Document, path: Path) -> bool:
    """Put the cursor in the cell of the input at a path, or as near to it as the editor comes."""
    tables = editor.findChildren(Table)
    _show_its_owner(document, path)
    # The forms and the lesser tables show the current record of another table, so that is chosen first.
    for table in (each for each in tables if each.view.leads_others):
        if (record := table.view.sheet.rows.record_at(document.project, path)) is not None:
            table.go_to(record)
    places = [(rank, table, cell) for table in tables for rank, cell in _places(table, path)]
    if not places:
        return False
    _, table, cell = max(places, key=lambda place: place[0])
    table.reveal(cell)
    return True


def _show_its_owner(document: Document, path: Path) -> None:
    """These editors go with the results on show. That of a cap type shows the type of the cap on show."""
    project, index = document.project, path[1] if len(path) > 1 else None
    if path[0] in _SUBJECTS and isinstance(index, int) and index < len(getattr(project, str(path[0]))):
        document.show_subject(str(path[0]), index)
    elif path[0] == "cap_types" and isinstance(index, int) and index != document.type_index:
        names = [each.name for each in project.cap_types[index : index + 1]]
        if (cap := next((n for n, each in enumerate(project.caps) if each.type in names), None)) is not None:
            document.show_subject("caps", cap)


def _places(table: Table, path: Path) -> Iterator[tuple[tuple[int, int, bool], Cell]]:
    """Each cell that the path leads to or towards, after its rank: first of all, how much of the path it shares."""
    sheet = table.view.sheet
    rows = sheet.rows
    if not sheet.fields or not sheet.rowCount() or not sheet.columnCount():
        return
    first = next((index for index, field in enumerate(sheet.fields) if field.editable), 0)
    if not sheet.form and path == rows.where:
        # A list is asked for when it lacks records, so the cursor goes where the next is added.
        yield (len(path), _LIST, True), (sheet.records if rows.grows else 0, first)
    if (record := rows.record_at(sheet.project, path)) is None:
        return
    place = rows.path(sheet.project, record)
    if place:
        yield (min(len(place), len(path)), _RECORD, not sheet.form), (record, first)
    for cell in sheet.cells_at(path):
        yield (
            (min(len(place) + len(sheet.fields[cell[1]].at), len(path)), _CELL, not table.view.leads_others),
            cell,
        )
