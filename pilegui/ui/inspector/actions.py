"""What can be done to the selection. The plans' right-click and the panel's Actions button both list it."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from functools import partial
from typing import TYPE_CHECKING, Any

from PySide6.QtGui import QAction
from PySide6.QtWidgets import QMenu

from pilegui.model import edits, site_edits
from pilegui.model.beam_edits import walls_as_beams
from pilegui.model.inputs import Input
from pilegui.model.project import NOUNS
from pilegui.ui.inspector.selection import PILES, Selected, delete, selected
from pilegui.ui.stage import CAP_PLAN, FIGURES, SITE_PLAN
from pilegui.ui.storage import finish_typing
from pilegui.ui.widgets import Action

if TYPE_CHECKING:
    from pilegui.ui.window import Window

Entry = QAction | QMenu | tuple[str, Callable[[], Any]]
Groups = list[Sequence[Entry]]


def fill_menu(window: Window, menu: QMenu) -> None:
    finish_typing()
    menu.clear()
    selection = selected(window.document)
    groups = _GROUPS.get(selection.key, _other)(window, selection) if selection else []
    for group in filter(None, groups or [_nothing(window)]):
        menu.addSeparator()
        for entry in group:
            if isinstance(entry, QMenu):
                menu.addMenu(entry)
            else:
                menu.addAction(entry if isinstance(entry, QAction) else Action(menu, *entry))


def fill_empty_site_menu(window: Window, menu: QMenu) -> None:
    """For a right-click on bare ground."""
    menu.clear()
    menu.addActions(window.site.tools.actions()[1:])
    menu.addSeparator()
    menu.addActions([window.site.grid, window.site.select_all, window.site.fit])


def _nothing(window: Window) -> list[Entry]:
    return [("Design &all…", window.design_all)]


def _in_table(window: Window, selection: Selected, text: str = "All its &inputs", *steps: str) -> Entry:
    return text, partial(window.reveal, (selection.key, selection.row, *steps))


def _sheets(window: Window, selection: Selected) -> Entry:
    return "Its calc &sheets…", partial(window.reports.preview_of, selection.record(window.document.project).name)


def _delete(window: Window, selection: Selected) -> Entry:
    return f"Delete the {NOUNS[selection.key]}", partial(delete, window.document, selection)


def _cap(window: Window, selection: Selected) -> Groups:
    document, stage = window.document, window.stage
    cap, place = selection.record(document.project), Input("caps", selection.record(document.project).name)
    is_on_its_plan = stage.view == CAP_PLAN
    if cap.name not in document.picked:
        document.pick({cap.name}, cap.name)
    first: list[Entry] = [("&Design this cap", window.design)]
    first += [("Re&pair…", window.repair)] * cap.is_built
    first += [("Draw a strap or tie &from it", partial(window.draw_beam, cap.name))] * (len(document.project.caps) > 1)
    views: list[Entry] = [
        ("Show on the site plan", partial(window.go_to, place, SITE_PLAN))
        if is_on_its_plan
        else ("Open its pla&n", partial(stage.go_to, CAP_PLAN)),
        ("All its &inputs", partial(window.reveal, ("cap_types", document.type_index or 0))),
        _sheets(window, selection),
    ]
    if is_on_its_plan:
        canvas = window.canvas
        return [first, [*canvas.patterns, canvas.centre, canvas.arrange_menu, canvas.select_all], views]
    return [first, [window.site.types, *window.site.suitable_commands], views]


def _pile(window: Window, selection: Selected) -> Groups:
    document, canvas = window.document, window.canvas
    cap_type = document.project.cap_types[document.type_index or 0]
    own_type = cap_type.piles[selection.row].pile_type if selection.row < len(cap_type.piles) else None
    return [
        canvas.arranging,
        [canvas.select_all, canvas.delete],
        [
            ("Show its pile &type", partial(window.go_to, Input("pile_types", own_type or cap_type.pile_type))),
            ("Type its s&urvey", partial(window.reveal, ("caps", document.cap_index or 0, "as_driven"))),
            ("Select the &cap", partial(document.choose, ())),
        ],
    ]


def _column(window: Window, selection: Selected) -> Groups:
    document, column = window.document, selection.record(window.document.project)

    def place_cap() -> None:
        if document.attempt("Place cap", lambda each: site_edits.placed(each, (column.x, column.y), None, column.name)):
            window.go_to(Input("caps", document.project.caps[-1].name))

    first: list[Entry] = [("Give it a &cap", place_cap), ("Design &all…", window.design_all)]
    if cap := document.cap:
        first = [("&Design its cap", window.design), ("Select its &cap", partial(document.pick, {cap.name}, cap.name))]
    inputs = [_in_table(window, selection, "Edit its &loads", "loads"), _in_table(window, selection)]
    return [first, inputs, [_delete(window, selection)]]


def _beam_or_wall(window: Window, selection: Selected) -> Groups:
    document, name = window.document, selection.record(window.document.project).name
    as_beam = partial(document.attempt, "Make a ground beam", lambda project: walls_as_beams(project, {name}))
    return [
        [("Show its &figures", partial(window.stage.go_to, FIGURES)), _sheets(window, selection)],
        [_in_table(window, selection, "Edit its &loads", "loads"), _in_table(window, selection)],
        [*[("Make it a &ground beam", as_beam)] * (selection.key == "walls"), _delete(window, selection)],
    ]


def _borehole(window: Window, selection: Selected) -> Groups:
    document, name = window.document, selection.record(window.document.project).name

    def use_for(row: int) -> None:
        document.attempt("Choose a profile", lambda each: edits.assign(each, ("pile_types", row, "profile"), name))

    others = [(row, pile.name) for row, pile in enumerate(document.project.pile_types) if pile.profile != name]
    return [
        [
            ("Show its lo&g", partial(window.stage.go_to, FIGURES)),
            _in_table(window, selection, "Edit its &layers", "layers"),
        ],
        [(f"Use it for pile type {pile.replace('&', '&&')}", partial(use_for, row)) for row, pile in others[:8]],
        [_delete(window, selection)],
    ]


def _other(window: Window, selection: Selected) -> Groups:
    return [
        [("Show its &figures", partial(window.stage.go_to, FIGURES)), _in_table(window, selection)],
        [_delete(window, selection)],
    ]


_GROUPS: dict[str, Callable[[Window, Selected], Groups]] = {
    "caps": _cap,
    PILES: _pile,
    "columns": _column,
    "beams": _beam_or_wall,
    "walls": _beam_or_wall,
    "soil_profiles": _borehole,
}
