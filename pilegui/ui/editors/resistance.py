"""How a pile type's resistance in the ground is entered."""

from collections.abc import Callable
from typing import Any

from PySide6.QtWidgets import QTabWidget, QWidget

from pilegui.calc.ground import driving_formulas
from pilegui.calc.ground.resistance.embedded import installation_of
from pilegui.calc.ground.result import PileResult
from pilegui.calc.ground.safety.eurocode7 import default_model_factor
from pilegui.calc.ground.safety.formats import Source
from pilegui.calc.ground.safety.global_factor import default_safety_factor
from pilegui.calc.ground.settlement.single_pile import DEFAULT_DISTRIBUTION
from pilegui.calc.ground.setup import gain
from pilegui.model import edits
from pilegui.model.fields import Path, Record
from pilegui.model.piles import PileType
from pilegui.model.project import Project
from pilegui.model.resistance import FormulaHammer, Restrike, SettlementInputs, Setup
from pilegui.ui.document import Document
from pilegui.ui.editors.ground_picture import GroundPicture, Subject
from pilegui.ui.tables.fields import Field, OneRecord, stored
from pilegui.ui.tables.view import Table
from pilegui.ui.widgets import split

_PARTS: dict[type[Record], str] = {
    Restrike: "restrike",
    Setup: "setup",
    SettlementInputs: "settlement",
    FormulaHammer: "formula_hammer",
}


def _field(name: str, title: str, tip: str, blank: Any = None, part: type[Record] = PileType) -> Field:
    """`blank` is a value, or a function of the pile type."""

    def default(project: Project, path: Path) -> Any:
        return blank(edits.value_at(project, path)) if callable(blank) else blank

    return stored(part, name, title, tip, blank=default, at=(_PARTS[part], name) if part in _PARTS else (name,))


def _names(name: str, title: str, tip: str, key: str) -> Field:
    def write(project: Project, path: Path, text: str | None) -> Project:
        whole = any(record.name == text for record in getattr(project, key))
        names = [text] if whole else [each.strip() for each in (text or "").split(",") if each.strip()]
        return edits.assign(project, (*path, name), tuple(names) or None)

    def read(project: Project, path: Path) -> str:
        return ", ".join(edits.value_at(project, (*path, name)) or ())

    return stored(PileType, name, title, f"{tip} Put commas between names.", read=read, write=write, open_ended=True)


def _usual_safety_factor(pile: PileType) -> float | str:
    if pile.safety_format not in (None, "global"):
        return "only in the global format"
    return default_safety_factor(pile, _source(pile)).value


def _usual_model_factor(project: Project, path: Path) -> float:
    pile = edits.value_at(project, path)
    return default_model_factor(pile, _source(pile), project.settings.national_annex)


def _source(pile: PileType) -> Source:
    struck = pile.restrike and pile.restrike.shaft is not None
    return "static" if pile.static_tests else "restrike" if struck else "computed"


_PILE = [
    _field("profile", "Soil profile", "Compute the resistance in this profile."),
    _field("length", "Length", "From head to toe. You can also drag the toe in the picture."),
    _field("head_depth", "Head depth", "Below the ground surface.", 0),
    _field(
        "method",
        "Method",
        "usace is the Army Corps'; semple-rigden suits long piles; drilled-shaft, bored ones.",
        "usace",
    ),
    _field(
        "required_resistance",
        "Resistance required",
        "Allowable or factored, as the format is. The pile is checked for it, and the shortest length is found.",
    ),
    _names("other_profiles", "Other boreholes", "The weakest governs, or Eurocode 7's correlation.", "soil_profiles"),
    _field(
        "installation",
        "Installation",
        "It chooses the factors, the field checks that suit, and the rules for sockets.",
        installation_of,
    ),
    _field(
        "toe_condition",
        "Toe of a pipe or H",
        "Open: the lesser of plugged and coring; for an H, the steel alone.",
        "closed",
    ),
]
_SAFETY = [
    _field("safety_format", "Format", "A global factor meets service loads; the others meet strength loads.", "global"),
    _field(
        "field_check",
        "Field check",
        "How the resistance will be confirmed on site. It sets the default factor. Bored piles need a load test.",
    ),
    _field(
        "safety_factor",
        "Factor of safety",
        "3 untested; 2.5 with dynamic tests; 2 with a static test.",
        _usual_safety_factor,
    ),
    _field("resistance_factor", "LRFD φ, compression", "0.25 to 0.8. Blank: AASHTO's, by method and field check."),
    _field("uplift_factor", "LRFD φ, tension", "0.2 to 0.6. Blank: AASHTO's, by method."),
    _field("correlation_factor", "Eurocode ξ", "1 to 1.6. Blank: by the number of boreholes or tests."),
    stored(
        PileType,
        "model_factor",
        "Eurocode model factor",
        "The UK annex has 1.4, or 1.2 where a maintained load test reaches the computed ultimate resistance.",
        blank=_usual_model_factor,
    ),
    _field(
        "serviceability_verified",
        "Serviceability verified",
        "By tests on over 1 % of the piles, or settlement is of no concern. The UK annex then lowers set R4.",
        False,
    ),
    _field(
        "drag_factor", "Load factor on drag", "On downdrag and swelling, in the factored formats; 1.05 to 1.4.", 1.4
    ),
]
_KNOWN = [
    _field("ultimate_compression", "Ultimate compression", "From the soil report. The safety format reduces it."),
    _field("ultimate_toe", "Of which at the toe", "Setup needs it, since only the shaft gains."),
    _field("ultimate_tension", "Ultimate tension", "From the soil report. The safety format reduces it."),
    _field("factored_compression", "Factored compression", "From the soil report. It meets strength loads as it is."),
    _field("factored_tension", "Factored tension", "From the soil report. It meets strength loads as it is."),
    _names("static_tests", "Static load tests", "Their result replaces the computed compression.", "load_tests"),
    _field("shaft", "Restrike, shaft", "Ultimate, by signal matching. It replaces the computed value.", part=Restrike),
    _field("toe", "Restrike, toe", "Ultimate, by signal matching. It replaces the computed value.", part=Restrike),
    _field("count", "Piles restruck", "Eurocode 7 needs two or more. Enter the weakest pile's values.", 1, Restrike),
]
_MOVEMENT = [
    _field("working_load", "Working load", "On one pile, for its settlement and its set. Blank: the allowable load."),
    _field("dead_load", "Dead load", "On one pile. Gives the neutral plane."),
    _field("limit", "Settlement limit", "For one pile and for each group; often 25 mm (1 in).", part=SettlementInputs),
    _field(
        "toe_share", "Toe's share of the load", "0 to 1. Blank: as in the ultimate resistance.", part=SettlementInputs
    ),
    _field(
        "shaft_distribution",
        "Vesic's ξ",
        "0.5 for even friction; 0.67 if it grows with depth.",
        DEFAULT_DISTRIBUTION,
        SettlementInputs,
    ),
    _field(
        "raft_depth",
        "Depth of the raft",
        "Blank: two thirds down, or at the toes if they carry most.",
        part=SettlementInputs,
    ),
    _field("converse_labarre", "Apply Converse-Labarre", "Check each group at its efficiency.", False),
    _field(
        "bored_group_factor",
        "Bored group in sand",
        "A factor on each pile. Blank: AASHTO's, from 0.65 at 2.5 widths apart to 1 at 4.",
    ),
    _field("block_bearing_factor", "Nc under a block", "In clay; 5 to 9. Blank: Skempton's."),
]
_SETUP = [
    _field("days", "Days until loading", "Counts the shaft's gain up to this age; often 14 to 28.", part=Setup),
    _field("A", "Setup factor A", "Gain for each tenfold time; about 0.2 in sand and 0.5 in clay.", part=Setup),
    _field(
        "reference_days", "Initial age, days", "Blank: 1 for a restrike, and 14 for any other resistance.", part=Setup
    ),
    _field("resistance_factor", "φ on the gain", "In the factored formats.", gain.DEFAULT_RESISTANCE_FACTOR, Setup),
    _field("safety_factor", "Factor of safety on the gain", "In the global format.", gain.DEFAULT_SAFETY_FACTOR, Setup),
]
_HAMMER = [
    _field("energy", "Rated energy", "Of the hammer. Entering it works out the driving formulas.", part=FormulaHammer),
    _field("formula", "Formula", "The one that is worked in full.", driving_formulas.DEFAULT_FORMULA, FormulaHammer),
    _field("set", "Set", "Penetration for each of the last blows; 2.5 to 25 mm (0.1 to 1 in).", part=FormulaHammer),
    _field("efficiency", "Efficiency", "0.7 to 0.9.", driving_formulas.DEFAULT_EFFICIENCY, FormulaHammer),
    _field("ram_weight", "Ram weight", "For the modified Engineering News formulas.", part=FormulaHammer),
    _field(
        "driven_weight", "Pile and helmet weight", "For the modified Engineering News formulas.", part=FormulaHammer
    ),
    _field(
        "restitution",
        "Restitution",
        "0.25 for timber to 0.5 for concrete.",
        driving_formulas.DEFAULT_RESTITUTION,
        FormulaHammer,
    ),
    _field(
        "safety_factor",
        "Factor of safety",
        "3 to 6.",
        lambda pile: driving_formulas.default_safety_factor(pile.formula_hammer),
        FormulaHammer,
    ),
]
_FORMS = {
    "Pile": ("Pile in the ground", _PILE),
    "Safety": ("Safety format", _SAFETY),
    "Known": ("Reported or measured resistance", _KNOWN),
    "Settling": ("Settlement and groups", _MOVEMENT),
    "Setup": ("Setup with time", _SETUP),
    "Hammer": ("Driving formulas", _HAMMER),
}


def _result(document: Document, project: Project, path: Path) -> PileResult | None:
    return document.results.piles.get(project.pile_types[int(path[1])].name)


def resistance_columns(document: Document) -> list[Field]:
    """For the catalogue's table."""

    def allowable(what: str) -> Field:
        def computed(project: Project, path: Path) -> float | str | None:
            if (found := _result(document, project, path)) is None:
                return None
            value: float | None = getattr(found, what).value
            factored = found.factored_tension if what == "tension" else found.factored
            return "factored" if value is None and factored else value

        tip = f"Allowable {what} from the soil report. Blank: computed in the profile. With both, the lesser counts."
        return stored(PileType, f"allowable_{what}", what.capitalize(), tip, blank=computed)

    return [allowable("compression"), allowable("tension")]


def resistance_pages(document: Document, where: Callable[[], Path | None]) -> dict[str, QWidget]:
    def subject() -> Subject:
        pile = _result(document, document.project, path) if (path := where()) else None
        return pile.profile if pile else None, pile

    forms = QTabWidget()
    for tab, (title, fields) in _FORMS.items():
        index = forms.addTab(Table(title, document, OneRecord(where), fields, True, ""), tab)
        forms.setTabToolTip(index, title)
    hint = "Type the allowable loads above,\nor give the pile a soil profile and a length to compute them."
    return {"Ground": split((forms, 8), (GroundPicture(document, subject, hint), 7))}
