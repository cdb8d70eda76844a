"""What a design will need that the job lacks, found beforehand, and the project once the engineer has supplied it.

Nothing here changes a check. It only gathers in one place the inputs that would otherwise stop the design one by one.
"""

import math
from collections.abc import Collection, Iterator, Mapping, Sequence
from contextlib import suppress
from itertools import combinations
from typing import Any

import numpy as np

from pilegui.calc.analysis.progress import chosen_piles, has_own_resistance
from pilegui.calc.analysis.results import Results
from pilegui.calc.analysis.unloaded import is_loaded
from pilegui.calc.codes.registry import basis_of, code_of
from pilegui.calc.design.pile_boreholes import boreholes_for, names_profiles, standing_in
from pilegui.calc.formula.check import NotComputedError
from pilegui.calc.ground.notices.scope import liquefiable_layer
from pilegui.calc.ground.proposals.profile import proposed
from pilegui.calc.pile.member import member_of
from pilegui.model.bars import read_bars
from pilegui.model.loads import Column
from pilegui.model.pile_defaults import following_edit
from pilegui.model.piles import PileType
from pilegui.model.project import Project, by_name
from pilegui.model.resistance import SettlementInputs
from pilegui.model.site_edits import length
from pilegui.model.soil import Layer, SoilProfile
from pilegui.model.starter import new_column, with_new_cap_type, without_blank_column

ONE_SITE = 300.0
"""Boreholes that lie further apart than this, in metres, are not assumed to describe one building's ground."""
_USUAL_SHARE = 1 / 3
"""The ground seldom lets a pile carry more than this part of its structural capacity."""
_USUAL_COUNT, _AREA_FOR_A_PILE, _OVERHANG = 4, 3.0, 2.0
_LEAST_STEEL = 0.005
_FIRST_SPACING = {"SI": 3.0, "US": 3.048}
_LATERAL = ("allowable_lateral", "factored_lateral")
_TENSION = ("allowable_tension", "factored_tension", "ultimate_tension")


def proposed_pile(project: Project, catalogue: Sequence[PileType]) -> int:
    """The index of the smallest section that suits most of the loads, on about four piles to a column."""
    load, capacities = _usual_pile_load(project), [_capacity(project, pile) for pile in catalogue]
    enough = [index for index, capacity in enumerate(capacities) if _USUAL_SHARE * capacity >= load]
    return min(enough, key=capacities.__getitem__) if enough else int(np.argmax(capacities))


def _capacity(project: Project, pile: PileType) -> float:
    if pile.allowable_compression:
        return pile.allowable_compression / _USUAL_SHARE
    with suppress(NotComputedError):
        return member_of(pile, code_of(project)).capacity or 0.0
    return 0.0


def _usual_pile_load(project: Project) -> float:
    """An estimate of one pile's service load, at the upper quartile of the columns and the beams."""
    lasting = {case.name for case in project.load_cases if case.kind in ("dead", "live")}

    def of_column(column: Column) -> float:
        axial = {case: load.N or 0.0 for case, load in column.loads.items()}
        total = sum(axial[case] for case in lasting & axial.keys()) or max(axial.values(), default=0.0) / 1.4
        area = math.prod(side + _OVERHANG for side in column.size or (0, 0))
        return total / max(_USUAL_COUNT, area / _AREA_FOR_A_PILE)

    loads = [of_column(column) for column in project.columns if is_loaded(column)]
    per_metre = [sum(load.w or 0.0 for load in wall.loads.values()) for wall in project.walls]
    for beam in project.beams:
        per_metre += [sum((load.w or 0) + (load.slab or 0) * (load.slab_width or 0) for load in beam.loads)]
    loads += [_FIRST_SPACING[project.units] * each for each in per_metre if each]
    return float(np.quantile(loads, 0.75)) if loads else 0.0


def piles_without_ground(project: Project) -> list[PileType]:
    """The pile types that have neither a resistance nor a soil profile to compute one in."""
    return [pile for pile in chosen_piles(project) if not (has_own_resistance(pile) or names_profiles(pile))]


def usable_boreholes(project: Project) -> list[SoilProfile]:
    """All but the trial pits."""
    any_pile = PileType.model_construct()
    return [each for each in boreholes_for(project, any_pile) if each.layers] if project.soil_profiles else []


def spread_of(profiles: Sequence[SoilProfile]) -> float:
    """The greatest distance between the places that their logs give."""
    logs = (each.log for each in profiles if each.log)
    places = [(log.easting, log.northing) for log in logs if log.easting and log.northing]
    return max((math.dist(*pair) for pair in combinations(places, 2)), default=0.0)


def proposed_boreholes(project: Project) -> list[SoilProfile]:
    """All of them on one site, or else those placed on the site plan. With neither, only the engineer can choose."""
    usable = usable_boreholes(project)
    if spread_of(usable) <= ONE_SITE:
        return usable
    return [each for each in usable if each.x is not None and each.y is not None]


def lacks_values(profile: SoilProfile) -> bool:
    """Whether a layer has no weight, or none of the strengths from which a resistance is computed."""

    def is_bare(layer: Layer) -> bool:
        strengths = (layer.phi, layer.su, layer.spt_n, layer.qu, layer.unit_shaft, layer.bond)
        is_known = layer.no_support or profile.cone or any(each is not None for each in strengths)
        return not (is_known and (layer.unit_weight or layer.saturated_unit_weight))

    return any(map(is_bare, profile.layers))


def may_liquefy(profile: SoilProfile) -> bool:
    return liquefiable_layer(profile) is not None


def has_earthquake(project: Project) -> bool:
    loaded = {case for each in project.columns for case in each.loads}
    loaded |= {case for wall in project.walls for case in wall.loads}
    loaded |= {load.case for beam in project.beams for load in beam.loads}
    return any(case.kind == "seismic" and case.name in loaded for case in project.load_cases)


def resistances_to_type(results: Results, piles: Sequence[PileType]) -> Iterator[str]:
    """The allowable loads that the job calls on and one of these piles lacks, where no ground gives them."""
    project, table = results.project, results.table
    if not all(map(has_own_resistance, piles)):
        yield "allowable_compression"
    loads = [load for column in project.columns for load in column.loads.values()]
    by_case = table.by_case(project.columns) if table.names else ()
    may_pull = any((table.factors @ column)[:, 0].min() < 0 for column in by_case)
    is_pushed = any(load.Hx or load.Hy or load.Mz for load in loads)
    is_pushed |= any(load.H or load.V for each in project.walls for load in each.loads.values())
    is_pushed |= any(load.H or load.V for each in project.beams for load in each.loads)
    if (may_pull or any(load.Mx or load.My for load in loads)) and any(_lacks(pile, _TENSION) for pile in piles):
        yield _TENSION[0]
    if is_pushed and any(_lacks(pile, _LATERAL) and not pile.py_in_caps for pile in piles):
        yield _LATERAL[0]


def _lacks(pile: PileType, fields: Sequence[str]) -> bool:
    return all(getattr(pile, field) is None for field in fields)


def columns_to_size(project: Project) -> list[Column]:
    """The columns with no size; or all of them while none has a cap and all have the size that an import gives."""
    plain = [each for each in project.columns if each.shape in ("rectangle", "round") and is_loaded(each)]
    usual = new_column(project).size
    if not project.caps and len(plain) > 2 and all(each.size == usual for each in plain):
        return plain
    return [each for each in plain if not each.size]


def beams_without_piles(project: Project) -> list[str]:
    """The beams that end on no cap, in a job where some of them are loaded and no beam has piles yet."""
    free = [beam for beam in project.beams if not beam.caps]
    is_piled = any(beam.pile_type for beam in project.beams)
    return [beam.name for beam in free] if any(beam.loads for beam in free) and not is_piled else []


def piles_without_strength(project: Project) -> list[PileType]:
    """The reinforced concrete piles that are to be computed in the ground, and whose concrete is not given."""
    reinforced = ("precast", "cast-in-place")
    piles = piles_without_ground(project)
    return [pile for pile in piles if pile.material in reinforced and not (pile.fc or pile.allowable_stress)]


def least_bars(project: Project, piles: Sequence[PileType]) -> str:
    """An even number of bars, and at least six, that give the largest of these piles 0.5 % of steel."""
    name = "#6" if basis_of(project).us_bars else "T16"
    count = _LEAST_STEEL * max(pile.gross_area for pile in piles) / read_bars(f"1 {name}").area
    return f"{max(6, 2 * math.ceil(count / 2))} {name}"


def with_values(project: Project, key: str, names: Collection[str], values: Mapping[str, Any]) -> Project:
    """The project with these values in the named records of one list, wherever they are blank."""

    def filled(record: Any) -> Any:
        blanks = {name: value for name, value in values.items() if value is not None and getattr(record, name) is None}
        changed = record.changed(**blanks) if blanks and record.name in names else record
        return following_edit(project, record, changed) if key == "pile_types" and changed is not record else changed

    return project.changed(**{key: tuple(map(filled, getattr(project, key)))})


def with_proposed_values(project: Project, names: Collection[str]) -> Project:
    profiles = (proposed(each) if each.name in names else each for each in project.soil_profiles)
    return project.changed(soil_profiles=tuple(profiles))


def in_boreholes(project: Project, piles: Collection[str], boreholes: Sequence[str]) -> Project:
    """The project with these pile types computed in these profiles, by the method and format that suit them."""
    profiles = [by_name(project.soil_profiles)[name] for name in boreholes]
    types = (standing_in(project, each, profiles) if each.name in piles else each for each in project.pile_types)
    return project.changed(pile_types=tuple(types))


def with_settlement_limit(project: Project, piles: Collection[str], limit: float) -> Project:
    types = (
        each.changed(settlement=(each.settlement or SettlementInputs()).changed(limit=limit))
        if each.name in piles
        else each
        for each in project.pile_types
    )
    return project.changed(pile_types=tuple(types))


def with_column_size(project: Project, columns: Sequence[Column], size: tuple[float, float]) -> Project:
    names = {each.name for each in columns if each.size != size}
    sized = (each.changed(size=size) if each.name in names else each for each in project.columns)
    return project.changed(columns=tuple(sized)) if names else project


def with_cap_materials(project: Project, fc: float, fy: float) -> Project:
    """The project with these strengths in the first cap type, from which a design takes its materials."""
    typed = project if project.cap_types else with_new_cap_type(project, 0)
    first, *others = typed.cap_types
    if (first.fc, first.fy) == (fc, fy):
        return project
    return typed.changed(cap_types=(first.changed(fc=fc, fy=fy), *others))


def with_piles_under(project: Project, beams: Collection[str], pile: str) -> Project:
    """The project with these beams on piles of their own, at a first spacing that the design then adjusts."""
    spacing = length(project, _FIRST_SPACING[project.units])
    piled = (each.changed(pile_type=pile, spacing=spacing) if each.name in beams else each for each in project.beams)
    return without_blank_column(project.changed(beams=tuple(piled)))
