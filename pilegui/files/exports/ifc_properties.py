"""What an IFC file says of each pile, cap and beam: its property sets, its quantities and its material."""

import math
from collections.abc import Sequence
from typing import Literal, NamedTuple

from pilegui.calc.analysis.schedules import utilisation_of
from pilegui.calc.analysis.solids import Foundation, PileSolid
from pilegui.calc.building.frames.beam_result import BeamResult
from pilegui.calc.building.pile_shapes import parts_of, volume_of
from pilegui.calc.cap.result import CapResult
from pilegui.calc.formula.check import Status
from pilegui.calc.ground.resistance.embedded import installation_of
from pilegui.calc.words import WORD
from pilegui.files.exports.ifc_units import Quantity
from pilegui.model.piles import PileType
from pilegui.units import kinds
from pilegui.units.kinds import System
from pilegui.units.show import with_unit

Measure = Quantity | Literal["PositiveLength", "Ratio", "Label", "Text", "Identifier", "Integer", "Boolean"]
Properties = dict[str, tuple[Measure, float | str | None]]
"""Each property's measure and its value in kN and m, by its name. One with no value is left out of the file."""
Sets = dict[str, Properties]
"""By name. The name of a set of quantities starts with Qto."""

_PILE_LOADS = ("ServiceCompression", "ServiceTension", "FactoredCompression", "FactoredTension")
_BEAM_DEMANDS: dict[str, tuple[str, Measure]] = {
    "beam_flexure": ("GoverningSaggingMoment", "Torque"),
    "beam_top_flexure": ("GoverningHoggingMoment", "Torque"),
    "beam_shear": ("GoverningShear", "Force"),
}


class Material(NamedTuple):
    name: str
    category: Literal["concrete", "steel", "wood"]
    strength: float | None = None

    @property
    def sets(self) -> Sets:
        if self.category == "steel":
            return {"Pset_MaterialSteel": {"YieldStress": ("Pressure", self.strength)}}
        return {"Pset_MaterialConcrete": {"CompressiveStrength": ("Pressure", self.strength)}}


def concrete(strength: float | None, system: System) -> Material:
    grade = f" {with_unit(strength, kinds.STRESS, system)}" if strength else ""
    return Material(f"Concrete{grade}", "concrete", strength)


def pile_material(pile: PileType, system: System) -> Material:
    if pile.material == "timber":
        return Material(f"Timber, {pile.species}" if pile.species else "Timber", "wood")
    if pile.material == "steel":
        return Material(
            f"Steel {with_unit(pile.fy, kinds.STEEL_STRESS, system)}" if pile.fy else "Steel", "steel", pile.fy
        )
    return concrete(pile.fc, system)


def pile_description(pile: PileType, system: System) -> str:
    words = f"{with_unit(pile.width, kinds.SIZE, system)} {pile.shape}, {pile.material_name}, {installation_of(pile)}"
    if pile.length is None:
        return f"{words}. Its length is not given, so only a stub is drawn"
    return f"{words}, {with_unit(pile.length, kinds.LENGTH, system)} long"


def pile_type_sets(pile: PileType) -> Sets:
    return {
        "Pset_PileCommon": {"Reference": ("Identifier", pile.name), "LoadBearing": ("Boolean", True)},
        "PileGUI_PileType": {
            "Material": ("Label", pile.material_name),
            "Shape": ("Label", pile.shape),
            "Installation": ("Label", installation_of(pile)),
            "Width": ("Length", pile.width),
            "ToeWidth": ("Length", pile.toe_width),
            "BaseWidth": ("Length", pile.base_width),
            "WallThickness": ("Length", pile.wall if pile.shape in ("pipe", "H") else None),
            "Bars": ("Label", pile.bars if pile.is_concrete else None),
        },
    }


def pile_quantities(pile: PileType) -> Properties:
    return {
        "Length": ("Length", pile.length),
        "CrossSectionArea": ("Area", parts_of(pile)[0].upper.area),
        "NetVolume": ("Volume", pile.length and volume_of(pile)),
    }


def pile_sets(solid: PileSolid, foundation: Foundation, loads: Sequence[Sequence[float | None]]) -> Sets:
    """`loads` are the foundation's `extreme_loads`."""
    rake, (x, y, level) = math.hypot(*solid.lean), solid.head
    sets: Sets = {
        "PileGUI_Pile": {
            "Number": ("Integer", solid.number),
            "Foundation": ("Label", foundation.name),
            "FoundationVerdict": ("Label", WORD[foundation.result.status]),
            "State": ("Label", solid.state),
            "X": ("Length", x),
            "Y": ("Length", y),
            "CutOffLevel": ("Length", level),
            "ToeLevel": ("Length", solid.toe_level),
            "Rake": ("Ratio", rake or None),
            "ToeDirection": ("PlaneAngle", math.atan2(solid.lean[1], solid.lean[0]) % math.tau if rake else None),
        }
    }
    if solid.place is None:
        return sets | {"Pset_PileCommon": {"LoadBearing": ("Boolean", False)}}
    extremes = zip(_PILE_LOADS, loads, strict=True)
    return sets | {"PileGUI_Loads": {name: ("Force", column[solid.place]) for name, column in extremes}}


def footing_type_sets(mark: str, result: CapResult, system: System) -> Sets:
    strength = result.layout.cap_type.fc
    return {
        "Pset_FootingCommon": {"Reference": ("Identifier", mark), "LoadBearing": ("Boolean", True)},
        "Pset_ConcreteElementGeneral": {
            "ConstructionMethod": ("Label", "In-Situ"),
            "StrengthClass": ("Label", strength and with_unit(strength, kinds.STRESS, system)),
            "ConcreteCover": ("PositiveLength", result.layout.cover or None),
        },
        "PileGUI_Bars": _bars(result, system),
    }


def _bars(result: CapResult, system: System) -> Properties:
    """The main steel. The drawings give the rest."""
    bars = {
        f"{'Top' if mat.top else 'Bottom'}Bars{'XY'[mat.axis]}": str(mat.bars)
        for mat in (result.steel.mats if result.steel else ())
    }
    if isinstance(result, BeamResult) and (cage := result.cage):
        links = f"{cage.links.legs} at {with_unit(cage.links.spacing, kinds.SIZE, system)}"
        bars = {"TopBars": str(cage.top.bars), "BottomBars": str(cage.bottom.bars), "Links": links}
    return {name: ("Label", text) for name, text in bars.items()}


def footing_sets(foundation: Foundation, mark: str, code: str) -> Sets:
    result, plans = foundation.result, foundation.plans
    columns = ", ".join(result.layout.cap.columns) if foundation.kind == "cap" else ""
    unmet = dict.fromkeys(check.topic.title for check in result.checks if check.status is not Status.PASS)
    length = width = None
    if plans:
        length = sum(plan.bounds[2] - plan.bounds[0] for plan in plans)
        width = max(plan.bounds[3] - plan.bounds[1] for plan in plans)
    return {
        "PileGUI_Foundation": {
            "Mark": ("Label", mark),
            "Columns": ("Text", columns or None),
            "Piles": ("Integer", len(result.layout.piles)),
            "TopLevel": ("Length", foundation.top),
            "UndersideLevel": ("Length", foundation.underside),
        },
        "PileGUI_Design": {
            "Code": ("Label", code),
            "Verdict": ("Label", WORD[result.status]),
            "Utilisation": ("Ratio", utilisation_of(result)),
            "GoverningCheck": ("Label", result.governing.topic.title),
            "GoverningCombination": ("Label", result.governing.combination or None),
            "ChecksNotPassed": ("Text", "; ".join(unmet) or None),
            "LeftToOthers": ("Text", "; ".join(each.check.topic.title for each in result.by_others) or None),
        },
        "PileGUI_Loads": _footing_loads(result),
        "Qto_FootingBaseQuantities": {
            "Length": ("Length", length),
            "Width": ("Length", width),
            "Height": ("Length", foundation.depth),
            "GrossVolume": ("Volume", foundation.volume or None),
        },
    }


def _footing_loads(result: CapResult) -> Properties:
    """The whole vertical load on its piles, with its own weight, and the forces for which a beam is checked."""
    loads: Properties = {}
    if (actions := result.actions) and len(result.layout.piles):
        vertical = actions.loads[:, 0] @ actions.factors
        for word, rows in (("Service", vertical[actions.service]), ("Factored", vertical[~actions.service])):
            if rows.size:
                loads[f"Greatest{word}Load"] = "Force", float(rows.max())
                loads[f"Least{word}Load"] = "Force", float(rows.min())
    for check_id, (name, measure) in _BEAM_DEMANDS.items():
        if check := result.by_id.get(check_id):
            loads[name] = measure, check.demand
    return loads
