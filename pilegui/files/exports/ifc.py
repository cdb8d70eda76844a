"""The piles, caps and beams as an IFC4 model."""

import math
from collections import defaultdict
from datetime import UTC, datetime
from typing import Any

import numpy as np

from pilegui import __version__
from pilegui.calc.analysis.results import Results
from pilegui.calc.analysis.solids import Foundation, frames_of, solids_of
from pilegui.calc.building.pile_loads import extreme_loads
from pilegui.calc.cap.geometry.layout import turning
from pilegui.calc.ground.resistance.embedded import installation_of
from pilegui.files.exports import ifc_properties as properties
from pilegui.files.exports.ifc_properties import Material, Measure, Properties, Sets
from pilegui.files.exports.ifc_shapes import Shapes
from pilegui.files.exports.ifc_step import Prose, StepFile, Token, enum, typed
from pilegui.files.exports.ifc_units import unit_assignment, unit_sizes
from pilegui.files.exports.progress import KeepGoing, always
from pilegui.model.piles import PileType

Key = tuple[str, ...]
"""What an entity stands for in the project. Its GUID derives from this."""

_FOOTINGS = {
    "cap": ("PILE_CAP", "Pile cap"),
    "wall": ("FOOTING_BEAM", "Capping beam"),
    "beam": ("FOOTING_BEAM", "Ground beam"),
}
_INSTALLATIONS = {"driven": "DRIVEN", "bored": "BORED", "CFA": "BORED", "screwed": "USERDEFINED"}
_CONSTRUCTIONS = {"steel": "PREFAB_STEEL", "precast": "PRECAST_CONCRETE", "prestressed": "PRECAST_CONCRETE"}


def as_ifc(results: Results, keep_going: KeepGoing = always) -> bytes:
    model, foundations = _Model(results), solids_of(results)
    for index, foundation in enumerate(foundations):
        if not keep_going(index / len(foundations)):
            return b""
        model.add(foundation)
    return model.finished()


class _Model:
    def __init__(self, results: Results) -> None:
        project = results.project
        self._results, self._system = results, project.units
        self._file = StepFile(project.title_block.job_number.strip() or project.title.strip())
        self._sizes: dict[Any, float] = unit_sizes(project.units)
        self._shapes = Shapes(self._file, self._sizes["Length"], project.drawings.north)
        self._storey, self._storey_placement = self._spatial_structure()
        self._elements: list[Token] = []
        self._types: dict[Key, Token] = {}
        self._pile_bodies: dict[str, Token] = {}
        self._of_type: dict[Key, list[Token]] = defaultdict(list)
        self._of_material: dict[Material, list[Token]] = defaultdict(list)

    def add(self, foundation: Foundation) -> None:
        """Adds its concrete and its piles, and groups them under its name."""
        key, members = (foundation.kind, foundation.name), [self._footing(foundation), *self._piles(foundation)]
        self._elements += members
        if foundation.piles:
            group = self._file.rooted("IfcGroup", key, foundation.name, None, "Piled foundation")
            self._file.rooted("IfcRelAssignsToGroup", key, None, None, members, None, group)

    def finished(self) -> bytes:
        file, project = self._file, self._results.project
        if self._elements:
            file.rooted("IfcRelContainedInSpatialStructure", (), None, None, self._elements, self._storey)
        for key, members in self._of_type.items():
            file.rooted("IfcRelDefinesByType", key, None, None, members, self._types[key])
            if key[0] == "pile type":
                quantities = properties.pile_quantities(self._results.piles[key[1]].pile)
                self._describe(key, members, {"Qto_PileBaseQuantities": quantities})
        for material, members in self._of_material.items():
            key = material.name, repr(material.strength and float(material.strength))
            file.rooted("IfcRelAssociatesMaterial", key, None, None, members, self._material(material))
        block, program = project.title_block, f"PileGUI {__version__}"
        now = datetime.now(UTC).isoformat(timespec="seconds")
        return file.content(
            {
                "FILE_DESCRIPTION": (["ViewDefinition [DesignTransferView]"], "2;1"),
                "FILE_NAME": (project.title, now, [block.author], [block.company], program, program, block.checker),
                "FILE_SCHEMA": (["IFC4"],),
            }
        )

    def _spatial_structure(self) -> tuple[Token, Token]:
        """A project, a site, a building and one storey, all at the origin of the site plan and on its datum."""
        file, project, block = self._file, self._results.project, self._results.project.title_block
        title, notes = project.title or "Pile foundations", Prose(project.notes) or None
        context, units = [self._shapes.context], unit_assignment(file, self._system)
        parent = file.rooted("IfcProject", (), block.job_number or title, notes, None, title, None, context, units)
        job: Properties = {
            "Verdict": ("Label", self._results.tally),
            "Code": ("Label", project.code),
            **{
                name.title(): ("Label", getattr(block, name) or None)
                for name in ("author", "checker", "date", "revision")
            },
        }
        placement = None
        for entity, name, rest in (
            ("IfcSite", "Site", [None] * 5),
            ("IfcBuilding", title, [None] * 3),
            ("IfcBuildingStorey", "Foundations", [0.0]),
        ):
            placement = self._shapes.placement(placement)
            child = file.rooted(entity, (), name, None, None, placement, None, None, enum("ELEMENT"), *rest)
            file.rooted("IfcRelAggregates", (entity,), None, None, parent, [child])
            parent = child
        assert placement
        self._describe(("job",), [parent], {"PileGUI_Job": job})
        return parent, placement

    def _footing(self, foundation: Foundation) -> Token:
        file, result, layout = self._file, foundation.result, foundation.result.layout
        (kind, noun), mark = _FOOTINGS[foundation.kind], self._results.marks.of(result).name
        key, type_key = (foundation.kind, foundation.name), ("mark", mark)
        material = properties.concrete(layout.cap_type.fc, self._system)
        if type_key not in self._types:
            sets = self._definitions(type_key, properties.footing_type_sets(mark, result, self._system))
            made = file.rooted(
                "IfcFootingType", type_key, mark, noun, None, [*sets.values()], None, mark, None, enum(kind)
            )
            self._types[type_key] = made
            self._of_material[material].append(made)
        frame = np.eye(3)
        frame[:2, :2] = turning(layout.cap.rotation or 0.0)
        placement = self._shapes.placement(self._storey_placement, (*layout.origin, foundation.underside), frame)
        body = self._shapes.prisms(foundation.plans, foundation.depth)
        footing = file.rooted("IfcFooting", key, foundation.name, noun, None, placement, body, mark, None)
        self._describe(key, [footing], properties.footing_sets(foundation, mark, self._results.project.code))
        self._of_type[type_key].append(footing)
        self._of_material[material].append(footing)
        return footing

    def _piles(self, foundation: Foundation) -> list[Token]:
        loads, piles = extreme_loads(foundation.result), []
        for solid, frame in zip(foundation.piles, frames_of(foundation.piles), strict=True):
            pile, key = solid.pile, (foundation.kind, foundation.name, solid.label)
            type_key, name = self._pile_type(pile), f"{foundation.name}-{solid.label}"
            placement = self._shapes.placement(self._storey_placement, solid.head, frame)
            body, tag = self._shapes.mapped(self._pile_bodies[pile.name]), str(solid.number) if solid.number else None
            words = "Lost pile, which carries no load" if solid.state == "lost" else None
            made = self._file.rooted("IfcPile", key, name, words, None, placement, body, tag, None, _construction(pile))
            self._describe(key, [made], properties.pile_sets(solid, foundation, loads))
            self._of_type[type_key].append(made)
            self._of_material[properties.pile_material(pile, self._system)].append(made)
            piles.append(made)
        return piles

    def _pile_type(self, pile: PileType) -> Key:
        if (key := ("pile type", pile.name)) not in self._types:
            body = self._pile_bodies[pile.name] = self._shapes.pile_map(pile)
            sets, kind = self._definitions(key, properties.pile_type_sets(pile)), _INSTALLATIONS[installation_of(pile)]
            self._types[key] = self._file.rooted(
                "IfcPileType",
                key,
                *(
                    pile.name,
                    properties.pile_description(pile, self._system),
                    None,
                    [*sets.values()],
                    [body],
                    pile.name,
                ),
                *("Helical" if pile.is_helical else None, enum(kind)),
            )
            self._of_material[properties.pile_material(pile, self._system)].append(self._types[key])
        return key

    def _material(self, material: Material) -> Token:
        made = self._file.new("IfcMaterial", material.name, None, material.category)
        for name, values in material.sets.items():
            if known := [self._property(key, *value) for key, value in _known(values).items()]:
                self._file.new("IfcMaterialProperties", name, None, known, made)
        return made

    def _describe(self, key: Key, elements: list[Token], sets: Sets) -> None:
        for name, definition in self._definitions(key, sets).items():
            self._file.rooted("IfcRelDefinesByProperties", (*key, name), None, None, elements, definition)

    def _definitions(self, key: Key, sets: Sets) -> dict[str, Token]:
        """The sets that have any value, by name."""
        file, made = self._file, {}
        for name, values in ((name, _known(values)) for name, values in sets.items()):
            if values and name.startswith("Qto"):
                quantities = [
                    file.shared(f"IfcQuantity{measure}", each, None, None, value / self._sizes[measure], None)
                    for each, (measure, value) in values.items()
                ]
                made[name] = file.rooted("IfcElementQuantity", (*key, name), name, None, "BaseQuantities", quantities)
            elif values:
                members = [self._property(each, *value) for each, value in values.items()]
                made[name] = file.rooted("IfcPropertySet", (*key, name), name, None, members)
        return made

    def _property(self, name: str, measure: Measure, value: Any) -> Token:
        if measure in ("Label", "Identifier", "Integer", "Boolean", "Text"):
            nominal = typed(f"Ifc{measure}", Prose(value) if measure == "Text" else value)
        else:
            size = self._sizes.get(measure.removeprefix("Positive"), 1.0)
            nominal = typed(f"Ifc{measure}Measure", round(value / size, 2 if measure in ("Force", "Torque") else 6))
        return self._file.shared("IfcPropertySingleValue", name, None, nominal, None)


def _known(values: Properties) -> dict[str, tuple[Measure, Any]]:
    return {
        name: (measure, value)
        for name, (measure, value) in values.items()
        if isinstance(value, str) or (value is not None and math.isfinite(value))
    }


def _construction(pile: PileType) -> Token | None:
    """IFC has no word for a timber pile."""
    if pile.is_cast:
        return enum("COMPOSITE" if pile.is_cased else "CAST_IN_PLACE")
    return enum(_CONSTRUCTIONS[pile.material]) if pile.material in _CONSTRUCTIONS else None
