"""What lateral load needs of the soil, the piles and the caps."""

from collections.abc import Callable

from pilegui.calc.lateral.curves import curve_of, usual_eps50
from pilegui.calc.lateral.deflection import usual_limit
from pilegui.model import edits
from pilegui.model.fields import Path
from pilegui.model.piles import PileType
from pilegui.model.project import Project
from pilegui.model.soil import Layer
from pilegui.ui.document import Document
from pilegui.ui.tables.fields import Field, OneRecord, rare_but, stored, usually
from pilegui.ui.tables.view import Table
from pilegui.units import kinds
from pilegui.units.parse import parse_quantity
from pilegui.units.show import in_display_unit


def _usual_strain(project: Project, path: Path) -> float | None:
    layer = edits.value_at(project, path)
    return usual_eps50(layer) if layer.su and "clay" in (curve_of(layer) or "") else None


def _read_points(project: Project, path: Path) -> str:
    def shown(value: float, kind: kinds.Kind) -> str:
        return f"{in_display_unit(value, kind, project.units, 6)} {kind.unit(project.units)}"

    points = edits.value_at(project, path).py_points
    return "; ".join(f"{shown(y, kinds.SIZE)}: {shown(p, kinds.LINE_LOAD)}" for y, p in points)


def _write_points(project: Project, path: Path, text: str | None) -> Project:
    pairs = [point.split(":") for point in (text or "").split(";") if point.strip()]
    if any(len(pair) != 2 for pair in pairs):
        raise ValueError("write each point as deflection: reaction, with semicolons between them")
    units = project.units
    points = [(parse_quantity(y, kinds.SIZE, units), parse_quantity(p, kinds.LINE_LOAD, units)) for y, p in pairs]
    return edits.assign(project, (*path, "py_points"), points)


LAYER_FIELDS = [
    stored(
        Layer,
        "py_curve",
        "p-y curve",
        "For lateral load. Weak rock needs qu, and reads RQD and the rock's modulus.",
        blank=lambda *at: curve_of(edits.value_at(*at)),
    ),
    stored(
        Layer,
        "k",
        "k",
        "Growth of the modulus with depth; 5 to 60 MN/m³ (20 to 225 pci) in sand. Blank: from the density, N or φ.",
    ),
    stored(
        Layer,
        "eps50",
        "ε50",
        "Strain at half the strength of clay: 0.02 soft to 0.005 stiff.",
        blank=_usual_strain,
        width=6,
    ),
    stored(Layer, "J", "J", "Matlock's factor for clay: 0.5 soft, 0.25 medium. Blank: 0.5.", width=5),
    stored(Layer, "krm", "krm", "Of weak rock: from 0.00005, which is stiff, to 0.0005. Blank: 0.0005.", width=7),
    stored(
        Layer,
        "liquefied_multiplier",
        "Liquefied p",
        "On the p-y curves where the layer liquefies: 0.05 in loose sand to 0.3 in dense. Blank: 0.05.",
    ),
    stored(
        Layer,
        "spring_modulus",
        "Spring",
        "Of a linear curve: reaction on a unit length over deflection. k × depth is added.",
    ),
    Field(
        "p-y points",
        ("py_points",),
        "Of a typed curve, as deflection: reaction. For example 5 mm: 40 kN/m; 20 mm: 80 kN/m.",
        read=_read_points,
        write=_write_points,
        width=24,
    ),
]

_PILE = [
    stored(
        PileType,
        "py_in_caps",
        "p-y analysis in caps",
        "Find these piles' deflections and moments under every cap. It needs a soil profile and a length.",
    ),
    stored(
        PileType,
        "factored_lateral",
        "Factored lateral resistance",
        "Of one pile in its group, for a job with strength loads. It holds for the ground and the pile alike.",
    ),
    stored(
        PileType,
        "deflection_limit",
        "Deflection limit",
        "Of a head in service, under caps and in lateral cases. Blank: 25 mm, or a tenth of the width if less.",
        blank=lambda *at: usual_limit(edits.value_at(*at)),
    ),
    stored(
        PileType,
        "bending_stiffness",
        "Bending stiffness",
        "EI, for a composite pile or its stronger axis.",
        blank=usually("from the section"),
    ),
    stored(
        PileType,
        "cracked_factor",
        "Factor for cracking",
        "On EI; about 0.3 to 0.5 for cracked concrete.",
        blank=usually(1),
    ),
    stored(
        PileType,
        "load_cycles",
        "Load cycles",
        "More than 1 chooses the cyclic p-y curves of sand and clay.",
        blank=usually(1),
    ),
    stored(
        PileType,
        "axial_stiffness",
        "Axial stiffness",
        "At the head. Blank: EA / L in a rigid cap, and from a test or the ground in plates and beams.",
        blank=usually("computed"),
    ),
    stored(
        PileType,
        "shaft_slip",
        "Slip at peak friction",
        "For the t-z curves; fit it to a load test. Blank: 1 % of the width in clay, and 2.54 mm in other ground.",
        blank=usually("API RP 2A"),
    ),
    stored(
        PileType,
        "lateral_stiffness",
        "Lateral stiffness",
        "Of a pinned head without p-y analysis; usually 1 to 10 % of the axial.",
        blank=usually("2 % of axial"),
    ),
]


def lateral_pile_form(document: Document, where: Callable[[], Path | None]) -> Table:
    fields = rare_but(_PILE, "py_in_caps", "factored_lateral", "deflection_limit", "cracked_factor", "axial_stiffness")
    return Table("Pile under lateral load", document, OneRecord(where), fields, True)
