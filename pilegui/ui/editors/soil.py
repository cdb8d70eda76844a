"""Soil profiles, with the borehole and a pile's resistance against depth."""

from PySide6.QtWidgets import QTabWidget, QWidget

from pilegui.model import edits
from pilegui.model.fields import Path
from pilegui.model.project import Project
from pilegui.model.soil import Layer, SoilProfile
from pilegui.ui.document import Document
from pilegui.ui.editors.ground_picture import GroundPicture, Subject
from pilegui.ui.editors.lateral import LAYER_FIELDS
from pilegui.ui.tables.fields import Rows, stored
from pilegui.ui.tables.view import Table
from pilegui.ui.widgets import split
from pilegui.units import kinds
from pilegui.units.parse import quantity_of


def _without_water(project: Project, path: Path) -> str:
    return "dry" if edits.value_at(project, path).dry else "no record"


_PROFILES = [
    stored(SoilProfile, "name", "Name"),
    stored(
        SoilProfile,
        "water_depth",
        "Water depth",
        "Of the highest water table, below the ground surface. Blank: the ground is computed as dry.",
        blank=_without_water,
    ),
    stored(SoilProfile, "dry", "Dry", "Yes states that there is no ground water, where no water depth is given."),
]
_LAYERS = [
    stored(Layer, "bottom", "Bottom", "Depth of the layer's base below the ground surface.", width=7),
    stored(Layer, "soil", "Soil", width=6),
    stored(Layer, "density", "Density", "Sets the critical depth of sand and silt: 10, 15 or 20 pile widths.", width=8),
    stored(Layer, "unit_weight", "γ", "Total unit weight; usually 16 to 21 kN/m³ (100 to 135 pcf).", width=6),
    stored(Layer, "saturated_unit_weight", "γ sat", "Total unit weight below the water table. Blank: as γ.", width=6),
    stored(Layer, "phi", "φ", "Friction angle; 26° to 40° in sand. On clay it adds the Corps' drained case.", width=5),
    stored(Layer, "su", "su", "Undrained shear strength of clay, or the cohesion of silt.", width=6),
    stored(
        Layer,
        "spt_n",
        "SPT N",
        "Corrected blow count, for the SPT and drilled-shaft methods. Up to 50 counts.",
        width=6,
    ),
    stored(Layer, "K", "K", "Earth pressure coefficient in compression; 1 to 2 in sand. Blank: 1.", width=5),
    stored(
        Layer,
        "Kt",
        "Kt",
        "Earth pressure coefficient in tension; 0.5 to 0.7 in sand. Blank: 0.5, or 0.7 in clay.",
        width=5,
    ),
    stored(Layer, "delta", "δ", "Friction angle against the pile. Blank: from φ and the pile's material.", width=5),
    stored(Layer, "Nq", "Nq", "Toe bearing factor. Blank: from φ, by a stand-in for the Corps' chart.", width=5),
    stored(Layer, "alpha", "α", "Adhesion factor; 0.5 to 1. Blank: from su.", width=5),
    stored(Layer, "su_bottom", "su base", "Strength at the layer's base; su then holds at its top.", width=6),
    stored(Layer, "qu", "qu", "Unconfined strength of rock; 5 to 100 MPa (700 to 15,000 psi).", width=8),
]
_OVERRIDES = [
    stored(Layer, "unit_shaft", "Unit shaft", "Ultimate, from the soil report. It replaces any method's value."),
    stored(Layer, "unit_toe", "Unit toe", "Ultimate, from the soil report. It replaces any method's value."),
    stored(
        Layer,
        "beta",
        "β",
        "Shaft friction over effective stress, for API, drilled shafts and downdrag; 0.2 to 1.2.",
        width=5,
    ),
]
_MOVEMENT = [
    stored(
        Layer, "movement", "Moves", "Settling drags a pile down and swelling lifts it. Neither supports it.", width=8
    ),
    stored(Layer, "Es", "Es", "Modulus, for settlement; 5 to 100 MPa (700 to 15,000 psi).", width=8),
    stored(Layer, "poisson", "ν", "Poisson's ratio; 0.2 to 0.5. Blank: 0.3.", width=4),
    stored(Layer, "Cc", "Cc", "Compression index of clay; 0.1 to 0.8. A group uses it before Es.", width=4),
    stored(Layer, "Cr", "Cr", "Recompression index. Blank: a fifth of Cc.", width=4),
    stored(Layer, "e0", "e0", "Initial void ratio; 0.5 to 2.", width=4),
    stored(Layer, "OCR", "OCR", "Overconsolidation ratio. Blank: 1.", width=4),
]


def _new_layer(project: Project, profile: SoilProfile, row: int) -> Layer:
    """It halves the layer that it goes above, or adds to the bottom."""
    top = profile.layers[row - 1].bottom if row else 0.0
    bottom = (
        (top + profile.layers[row].bottom) / 2 if row < len(profile.layers) else top + 3.048 ** (project.units == "US")
    )
    return Layer(bottom=quantity_of(bottom, kinds.LENGTH, project.units), soil="sand")


def soil_editor(document: Document) -> QWidget:
    def new_profile(project: Project, _: int) -> SoilProfile:
        return SoilProfile(name=edits.fresh_name("BH", project.soil_profiles))

    rows = Rows("soil profile", lambda: ("soil_profiles",), new_profile)
    profiles = Table("Soil profiles", document, rows, _PROFILES)

    def where() -> Path | None:
        return None if profiles.row is None else ("soil_profiles", profiles.row, "layers")

    def subject() -> Subject:
        profile = None if profiles.row is None else document.project.soil_profiles[profiles.row]
        return profile, next((pile for pile in document.results.piles.values() if profile in pile.profiles), None)

    rows = Rows("layer", where, lambda project, row: _new_layer(project, project.soil_profiles[profiles.row or 0], row))
    layers = QTabWidget()
    layers.addTab(Table("Layers", document, rows, [*_LAYERS, *LAYER_FIELDS]), "Strength")
    layers.addTab(Table("Typed resistances", document, rows, [*_LAYERS[:2], *_OVERRIDES]), "Typed resistances")
    layers.addTab(Table("Movement and stiffness", document, rows, [*_LAYERS[:2], *_MOVEMENT]), "Settlement")
    hint = "Name a profile and add its layers.\nYou need none if the soil report gives the piles' allowable loads."
    profiles.on_row_change(document.changed.emit)
    return split((profiles, 3), (layers, 7), (GroundPicture(document, subject, hint), 5))
