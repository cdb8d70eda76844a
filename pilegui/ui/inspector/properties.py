"""The properties of what is selected, above its results."""

from collections.abc import Callable

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QMenu, QToolButton, QVBoxLayout, QWidget

from pilegui.calc.words import counted
from pilegui.model import site_edits
from pilegui.model.project import NOUNS, Project
from pilegui.ui import preferences
from pilegui.ui.document import Document
from pilegui.ui.inspector.fields import fields_of
from pilegui.ui.inspector.selection import PILES, Selected, selected
from pilegui.ui.links import Link, LinkedText, flat_button
from pilegui.ui.tables.fields import Field, OneRecord
from pilegui.ui.tables.view import Table
from pilegui.ui.widgets import named, stacked


class Properties(QWidget):
    def __init__(self, document: Document, fill_menu: Callable[[QMenu], None]) -> None:
        """`fill_menu` adds what can be done to the selection."""
        super().__init__()
        self._document = document
        self._is_shut = preferences.one_of("properties", ("open", "shut"), "open") == "shut"
        self.heading = flat_button("", "fold", "Show or hide the properties")
        self.heading.setToolButtonStyle(Qt.ToolButtonStyle.ToolButtonTextBesideIcon)
        self.heading.clicked.connect(self._fold)
        self.menu, more = QMenu(self), named(flat_button("Actions ▾", "link"), "Actions")
        self.menu.aboutToShow.connect(lambda: fill_menu(self.menu))
        more.setToolTip("What can be done to it. A right-click on the plan offers the same.")
        more.setMenu(self.menu)
        more.setPopupMode(QToolButton.ToolButtonPopupMode.InstantPopup)
        rows = OneRecord(lambda: ())
        rows.follows_drags = False
        self.form, self.sharing = Table("Properties", document, rows, self._fields, True, ""), LinkedText("hint")
        self.form.view.verticalHeader().setMinimumWidth(150)
        if inner := self.form.layout():
            inner.setContentsMargins(0, 0, 0, 0)
        layout = QVBoxLayout(self)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.setSpacing(2)
        for part in (stacked(self.heading, None, more, across=True), self.form, self.sharing):
            layout.addWidget(part)
        document.changed.connect(self._refresh)
        self._refresh()

    def _fields(self, _: Project) -> list[Field]:
        return fields_of(self._document, selected(self._document))

    def _fold(self) -> None:
        self._is_shut = not self._is_shut
        preferences.remember("properties", "shut" if self._is_shut else "open")
        self._refresh()

    def _refresh(self) -> None:
        document = self._document
        if document.previewing:
            return
        selection, count = selected(document), len(self.form.view.sheet.fields)
        is_open = count > 0 and not self._is_shut
        self.heading.setText(f"Properties of {_name(document, selection)}".replace("&", "&&") if selection else "")
        self.heading.setVisible(selection is not None)
        self.heading.setArrowType(Qt.ArrowType.DownArrow if is_open else Qt.ArrowType.RightArrow)
        self.form.setVisible(is_open)
        self.sharing.say(*self._sharing(selection))

    def _sharing(self, selection: Selected | None) -> list[str | Link]:
        """Says which other caps an edit here changes."""
        document = self._document
        if selection is None or selection.key not in ("caps", PILES) or document.cap_index is None:
            return []
        cap = document.project.caps[document.cap_index]
        others = [each.name for each in document.project.caps if each.type == cap.type and each is not cap]
        if not others:
            return []

        def separate() -> None:
            document.attempt("Copy cap type", lambda project: site_edits.with_own_types(project, {cap.name}))

        return [
            f"Edits to {cap.type} also change ",
            Link(counted(len(others), "other cap"), lambda: document.pick({cap.name, *others})),
            ". ",
            Link("Give it its own type", separate),
        ]


def _name(document: Document, selection: Selected) -> str:
    if selection.key == PILES:
        return f"pile {selection.row + 1}" if len(document.chosen) == 1 else counted(len(document.chosen), "pile")
    title = f"{NOUNS[selection.key]} {selection.record(document.project).name[:16]}"
    return f"{title} (1 of {len(document.picked)})" if len(document.picked) > 1 else title
