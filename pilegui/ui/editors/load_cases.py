"""The table of load cases. A new case takes its kind from its name, until the user chooses one."""

from typing import Any

from pilegui.model import edits
from pilegui.model.case_kinds import kind_from_name, uncombined_kind
from pilegui.model.fields import Path
from pilegui.model.loads import CaseKind, LoadCase
from pilegui.model.project import Project
from pilegui.model.starter import is_as_started
from pilegui.ui.document import Document
from pilegui.ui.tables.fields import Rows, stored
from pilegui.ui.tables.view import Table

_UNDECIDED: CaseKind = "other"
"""No generated combination has a case of this kind, so a cap that it loads is not computed."""
_MOST_NAMED = 3


class _Kinds:
    """Knows which cases have a kind that nobody chose.

    They are known by identity. Choosing a kind makes a new record, and undoing that brings the old one back. The cases
    of an opened or imported project are never among them.
    """

    def __init__(self, document: Document) -> None:
        self._document, self._inferred = document, dict[int, LoadCase]()
        self.notice_new_project()

    def forget(self) -> None:
        self._inferred = {}
        self.notice_new_project()

    def notice_new_project(self) -> None:
        """Nobody chose the kinds that a project starts with. A change of units starts it again."""
        project = self._document.committed
        if is_as_started(project):
            self._inferred |= {id(case): case for case in project.load_cases}

    def new_case(self, project: Project, _: int) -> LoadCase:
        return self._remembered(LoadCase(name=edits.fresh_name("Case", project.load_cases), kind=_UNDECIDED))

    def rename(self, project: Project, path: Path, name: Any) -> Project:
        renamed = edits.assign(project, (*path, "name"), name)
        return self._with_inferred(renamed, path) if id(edits.value_at(project, path)) in self._inferred else renamed

    def choose(self, project: Project, path: Path, kind: Any) -> Project:
        """Clearing the cell gives the choice back to the name."""
        return edits.assign(project, (*path, "kind"), kind) if kind else self._with_inferred(project, path)

    def shown(self, project: Project, path: Path) -> str | None:
        case = edits.value_at(project, path)
        return None if self.is_undecided(case) else str(case.kind)

    def is_undecided(self, case: LoadCase) -> bool:
        return case.kind == _UNDECIDED and id(case) in self._inferred

    def _with_inferred(self, project: Project, path: Path) -> Project:
        case = edits.value_at(project, path)
        return edits.assign(project, path, self._remembered(case.changed(kind=kind_from_name(case.name) or _UNDECIDED)))

    def _remembered(self, case: LoadCase) -> LoadCase:
        self._inferred[id(case)] = case
        return case


def _advice(project: Project, kinds: _Kinds) -> str:
    if undecided := [case.name for case in project.load_cases if kinds.is_undecided(case)]:
        return f"Choose a kind for {', '.join(undecided[:_MOST_NAMED])}: the name does not say."
    for case in project.load_cases:
        named = uncombined_kind(case.name)
        if named and named != case.kind and not case.kind.startswith(("other", "combined")):
            return f"{case.name} is {case.kind}, though its name suggests {named}."
    return ""


def load_cases_table(document: Document) -> Table:
    kinds = _Kinds(document)
    tip = "It decides the generated factors. It follows the name until you choose. A combined case is factored already."
    fields = [
        stored(LoadCase, "name", "Name", write=kinds.rename),
        stored(
            LoadCase, "kind", "Kind", tip, read=kinds.shown, write=kinds.choose, blank=lambda *_: "choose…", width=18
        ),
        stored(
            LoadCase,
            "slews",
            "Slews",
            "Whether its horizontal loads and moments act in any direction.",
            width=6,
            rare=True,
        ),
    ]
    usual = "The cap's weight belongs to the first dead case."
    table = Table(
        "Load cases",
        document,
        Rows("load case", lambda: ("load_cases",), kinds.new_case, ordered=True),
        fields,
        caption=usual,
    )

    def advise() -> None:
        if not document.previewing:
            kinds.notice_new_project()
            table.caption.setText(_advice(document.project, kinds) or usual)

    def say() -> None:
        if advice := _advice(document.project, kinds):
            document.said.emit(advice)

    document.replaced.connect(lambda: kinds.forget())
    document.changed.connect(advise)
    table.view.sheet.entered.connect(say)
    advise()
    return table
