"""Analyses of one pile: in a load test, under lateral load, and under the hammer."""

from collections.abc import Callable
from typing import Any

from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QTabWidget, QWidget

from pilegui.calc.driving import driveability as driving
from pilegui.calc.ground.driving_formulas import REFUSAL
from pilegui.calc.lateral import single
from pilegui.calc.words import SHOWN, SIGN
from pilegui.model import edits
from pilegui.model.driving import DrivingCase
from pilegui.model.fields import Path
from pilegui.model.lateral import LateralCase
from pilegui.model.project import NOUNS, Project
from pilegui.ui.document import Document
from pilegui.ui.editors.layout import Editor, Page
from pilegui.ui.editors.load_tests import tests_editor
from pilegui.ui.editors.subject_figure import figure_of
from pilegui.ui.tables.fields import Field, OneRecord, Rows, rare_but, stored, usually, when
from pilegui.ui.tables.view import Table

_LATERAL = [
    stored(
        LateralCase,
        "method",
        "Method",
        "p-y suits any soil. Broms gives the ultimate load, and Reese-Matlock the elastic deflection.",
    ),
    stored(LateralCase, "head", "Head", "A fixed head does not turn. Partly fixed needs p-y."),
    stored(LateralCase, "H", "Horizontal load", "The working load at the head."),
    stored(LateralCase, "M", "Moment", "At the head. Positive adds to the deflection."),
    stored(LateralCase, "N", "Axial load", "Positive in compression, which adds to the bending in p-y."),
    stored(
        LateralCase,
        "yield_moment",
        "Yield moment",
        "Of the pile under its axial load. Concrete needs it. Blank: steel and timber use their own strength.",
    ),
    stored(
        LateralCase,
        "fixity",
        "Fixity",
        "Of a partly fixed head: its share of the fixed moment, 0 to 1.",
        blank=usually(single.FIXITY),
        applies=when(lambda case: case.head == "partly fixed"),
    ),
    stored(
        LateralCase,
        "safety_factor",
        "Factor of safety",
        "On the ultimate lateral load and a typed yield moment; usually 2 to 3.",
        blank=usually(single.SAFETY_FACTOR),
    ),
]
_OWN_LIMIT = stored(
    LateralCase,
    "deflection_limit",
    "Own deflection limit",
    "The stricter of this and the pile type's governs. Clear it, and set the limit under Piles, Lateral.",
)

_DRIVING = [
    stored(DrivingCase, "hammer", "Hammer", "It sets the usual efficiency. Diesel combustion is not modelled."),
    stored(DrivingCase, "ram_weight", "Ram weight", "Usually 20 to 150 kN (5 to 35 kip)."),
    stored(
        DrivingCase, "stroke", "Stroke", "The fall, or rated energy over ram weight; usually 0.3 to 1.5 m (1 to 5 ft)."
    ),
    stored(
        DrivingCase,
        "hammer_cushion",
        "Hammer cushion",
        "Its stiffness, EA / t; usually 500 to 8000 kN/mm (3000 to 45,000 kip/in).",
    ),
    stored(DrivingCase, "helmet_weight", "Helmet weight", "With the striker plate; usually 5 to 30 kN (1 to 7 kip)."),
    stored(
        DrivingCase,
        "pile_cushion",
        "Pile cushion",
        "Its stiffness, on concrete; usually 100 to 600 kN/mm (600 to 3500 kip/in).",
        blank=usually("none"),
    ),
    stored(
        DrivingCase,
        "resistance",
        "Resistance",
        "The ultimate resistance to drive to.",
        blank=usually("from the profile"),
    ),
    stored(
        DrivingCase,
        "shaft_share",
        "Share on the shaft",
        "Of that resistance, 0 to 1. Blank: from the profile, or else a half.",
    ),
    stored(
        DrivingCase,
        "efficiency",
        "Efficiency",
        "Energy at impact over rated energy; 0.5 to 0.95.",
        blank=lambda *at: driving.EFFICIENCY[edits.value_at(*at).hammer],
    ),
    stored(
        DrivingCase,
        "hammer_restitution",
        "Hammer cushion restitution",
        "0.8 for synthetics; 0.5 for wood.",
        blank=usually(driving.HAMMER_RESTITUTION),
    ),
    stored(
        DrivingCase,
        "pile_restitution",
        "Pile cushion restitution",
        "0.5 for plywood.",
        blank=usually(driving.PILE_RESTITUTION),
    ),
    stored(
        DrivingCase,
        "shaft_quake",
        "Shaft quake",
        "The movement at which the soil yields.",
        blank=usually(driving.SHAFT_QUAKE),
    ),
    stored(
        DrivingCase,
        "toe_quake",
        "Toe quake",
        "Width / 120 in very dense soil; 1 mm on hard rock.",
        blank=usually("width / 60"),
    ),
    stored(
        DrivingCase,
        "shaft_damping",
        "Shaft damping, s/m",
        "Smith's: 0.16 in sand to 0.66 in clay. 0.1 s/ft is 0.33 s/m.",
        blank=usually("by soil"),
    ),
    stored(
        DrivingCase,
        "toe_damping",
        "Toe damping, s/m",
        "Smith's. 0.15 s/ft is 0.49 s/m.",
        blank=usually(driving.TOE_DAMPING),
    ),
    stored(DrivingCase, "least_set", "Least set", "For each blow. Less is refusal.", blank=usually(REFUSAL)),
]


def _lateral_fields(case: LateralCase | None) -> list[Field]:
    """The deflection limit is the pile type's. A case shows one only if it was saved with its own."""
    return [*_LATERAL, _OWN_LIMIT] if case and case.deflection_limit else _LATERAL


def analyses_editor(document: Document) -> QWidget:
    usual = ("hammer", "ram_weight", "stroke", "hammer_cushion", "helmet_weight", "pile_cushion", "resistance")
    driving_fields = rare_but(_DRIVING, *usual)
    tabs = _Analyses(document)
    tabs.addTab(tests_editor(document), "Load tests")
    tabs.addTab(_cases(document, "lateral_cases", LateralCase, "L", _lateral_fields), "Lateral cases")
    tabs.addTab(_cases(document, "driving_cases", DrivingCase, "D", lambda _: driving_fields), "Driving cases")
    return tabs


class _Analyses(QTabWidget):
    """Going to a tab puts its first analysis on show, unless one of them is on show already."""

    _KEYS = ("load_tests", "lateral_cases", "driving_cases")

    def __init__(self, document: Document) -> None:
        super().__init__()
        self._document = document
        self.currentChanged.connect(self._show_first)

    def showEvent(self, event: QShowEvent) -> None:
        super().showEvent(event)
        if not event.spontaneous():
            self._show_first()

    def _show_first(self) -> None:
        key, subject = self._KEYS[self.currentIndex()], self._document.subject
        if self.isVisible() and getattr(self._document.project, key) and not (subject and subject.key == key):
            self._document.show_subject(key, 0)


def _cases(
    document: Document,
    key: str,
    record: type[LateralCase | DrivingCase],
    stem: str,
    fields: Callable[[Any], list[Field]],
) -> QWidget:
    def new(project: Project, _: int) -> LateralCase | DrivingCase:
        if not project.pile_types:
            raise ValueError("add a pile type first")
        pile = next((pile for pile in project.pile_types if pile.profile), project.pile_types[0])
        return record(name=edits.fresh_name(stem, getattr(project, key)), pile_type=pile.name)

    def status(project: Project, path: Path) -> Any:
        subject = document.results.subjects.get((key, edits.value_at(project, path).name))
        return subject and subject.status

    columns = [
        stored(record, "name", "Name", width=14),
        stored(record, "pile_type", "Pile type", "It gives the section, the length and the soil profile."),
        Field(
            "Verdict",
            read=lambda *at: (found := status(*at)) and f"{SIGN[found]} {SHOWN[found]}",
            ink=lambda *at: status(*at) or "text",
            width=16,
        ),
    ]
    noun = NOUNS[key]
    cases = Table(f"{noun.capitalize()}s", document, Rows(noun, lambda: (key,), new), columns)
    cases.shows_subject(key)
    chosen = OneRecord(lambda: None if cases.row is None else (key, cases.row))

    def shown(project: Project) -> list[Field]:
        records = getattr(project, key)
        return fields(records[cases.row] if cases.row is not None and cases.row < len(records) else None)

    form = Table(noun.capitalize(), document, chosen, shown, True, "")
    cases.on_row_change(document.changed.emit)
    form.view.pressed.connect(lambda *_: document.show_subject(key, cases.row or 0))
    cases.view.sheet.rows.follows_drags = chosen.follows_drags = False
    return Editor(cases, Page([form]), figure_of(document, key, cases))
