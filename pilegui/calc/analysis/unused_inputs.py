"""When each setting, and each field of a combination, column or cap, has an effect."""

from collections.abc import Iterable, Iterator
from typing import NamedTuple

from pilegui.calc.cap.analysis import CapResult
from pilegui.calc.cap.forces.actions import U
from pilegui.calc.codes.registry import CODES, code_of
from pilegui.calc.formula.notice import UNUSED_INPUT, Notice, Severity, unused
from pilegui.calc.formula.usage import Condition, Usage, unused_fields
from pilegui.calc.loads.generated import load_code_of
from pilegui.model.caps import Cap, CapType
from pilegui.model.inputs import input_of, setting
from pilegui.model.loads import Column, Combination
from pilegui.model.project import Project
from pilegui.model.settings import Settings


class _CombinationIn(NamedTuple):
    combination: Combination
    project: Project


def _uses_national_annex(project: Project) -> bool:
    piles = any((pile.safety_format or "").startswith("EC7") for pile in project.pile_types)
    return piles or "national_annex" in code_of(project).own_settings or load_code_of(project).startswith("EN")


def _uses_sds(project: Project) -> bool:
    in_combinations = not project.combinations and load_code_of(project).startswith("ASCE")
    return in_combinations or code_of(project).seismic_ties.least_sds is not None


def _read_by_the_code(name: str) -> Condition[Project]:
    readers = ", ".join(code.name for code in CODES.values() if name in code.own_settings)
    return Condition(lambda project: name in code_of(project).own_settings, f"It belongs to {readers}.")


CODE_SETTINGS = tuple(dict.fromkeys(name for code in CODES.values() for name in code.own_settings))
"""The settings that only some design codes read."""
_GENERATED = Condition[Project](lambda project: not project.combinations, "The combinations are typed.", False)

SETTINGS_USAGE: Usage[Project] = {
    **{name: (_read_by_the_code(name),) for name in CODE_SETTINGS},
    "load_code": (_GENERATED,),
    "sds": (
        Condition(
            lambda project: any(case.kind == "seismic" for case in project.load_cases), "No case is seismic.", False
        ),
        Condition(_uses_sds, "Neither the design code nor the combinations use it.", False),
    ),
    "national_annex": (Condition(_uses_national_annex, "Nothing in this job is designed to the Eurocodes."),),
    "confined_nodes": (
        _read_by_the_code("confined_nodes"),
        Condition(
            lambda project: any(each.method == "strut-and-tie" for each in project.cap_types),
            "No cap is designed by strut and tie.",
            False,
        ),
    ),
}
_COMBINATION_USAGE: Usage[_CombinationIn] = {
    "one_third_increase": (Condition(lambda each: each.combination.kind == "service", "It is for service loads."),),
    "set_a2": (
        Condition(lambda each: each.combination.kind == "strength", "It is for a strength combination."),
        Condition(
            lambda each: any(pile.needs_set_a2 for pile in each.project.pile_types),
            "No pile type uses design approach 1.",
        ),
    ),
}
_NOT_A_CORE = Condition[Column](
    lambda column: column.shape != "core" or column.is_solid_core,
    "Each length of a core's wall has its own dowels designed, and no plate.",
)
_OF_CONCRETE = Condition[Column](
    lambda column: not column.plate or column.shape == "core", "A column on a base plate is of steel."
)
_COLUMN_USAGE: Usage[Column] = {
    "core_wall": (Condition(lambda column: column.shape == "core", "It is for a column whose shape is “core”."),),
    "plate": (_NOT_A_CORE,),
    "dowels": (_NOT_A_CORE, _OF_CONCRETE),
    "fc": (_OF_CONCRETE,),
}
_CAP_TYPE_USAGE: Usage[CapType] = {
    "corners": (Condition(lambda each: each.outline == "drawn", "It is for a drawn outline."),),
    "node_depth": (Condition(lambda each: each.method == "strut-and-tie", "It is for the strut-and-tie method."),),
    "bars_y": (Condition(lambda each: each.bar_layout == "grid", "Each of three bands has the bars typed along x."),),
}
_CAP_USAGE: Usage[Cap] = {"fill_unit_weight": (Condition(lambda cap: cap.fill_depth, "The cap has no depth of fill."),)}


def unused_settings(project: Project) -> Iterator[Notice]:
    """Of the settings and the combinations."""
    for name, conditions in SETTINGS_USAGE.items():
        unmet = (each for each in conditions if not each.holds(project))
        if is_changed(project.settings, name) and (first := next(unmet, None)):
            yield unused(setting(name), f"The setting “{name}” has no effect. {first.reason}")
    for each in project.combinations:
        if each.one_third_increase or each.set_a2:
            owner = f"Combination {each.name}"
            yield from unused_fields(_COMBINATION_USAGE, each, _CombinationIn(each, project), input_of(each), owner)


def unused_buoyancy_factor(settings: Settings, foundations: Iterable[CapResult]) -> Iterator[Notice]:
    """Only the results show whether the water in a soil profile reaches a cap."""
    if settings.buoyancy_factor is None:
        return
    if not any(each.actions is None or each.actions.weights.trace.values.get(U) for each in foundations):
        message = "The setting “buoyancy_factor” has no effect. No cap or wall stands in water."
        yield unused(setting("buoyancy_factor"), message)


def is_changed(settings: Settings, name: str) -> bool:
    return bool(getattr(settings, name) != Settings.model_fields[name].default)


def unused_on_cap(cap: Cap, cap_type: CapType, columns: Iterable[Column]) -> Iterator[Notice]:
    """Given the columns as they were typed, before a core is divided."""
    yield from unused_fields(_CAP_USAGE, cap, cap, input_of(cap), f"Cap {cap.name}")
    yield from unused_fields(_CAP_TYPE_USAGE, cap_type, cap_type, input_of(cap_type), f"Cap type {cap_type.name}")
    if cap_type.outline == "drawn":
        message = f"Cap type {cap_type.name}: its outline is drawn, so “edge” serves only for remedial piles."
        yield Notice(UNUSED_INPUT, message, input_of(cap_type, "edge"), Severity.NOTE)
    for number, pile in enumerate(cap_type.piles):
        if pile.direction and not pile.rake:
            message = f"Cap type {cap_type.name}: pile {number + 1} has a direction but no rake, so it is vertical."
            yield unused(input_of(cap_type, "piles", number, "direction"), message)
    for column in columns:
        yield from _on_column(column)


def _on_column(column: Column) -> Iterator[Notice]:
    owner = f"Column {column.name}"
    yield from unused_fields(_COLUMN_USAGE, column, column, input_of(column), owner)
    if column.shape == "round" and column.size and column.size[0] != column.size[1]:
        yield unused(input_of(column, "size"), f"{owner}: it is round, so only the lesser of its two sizes counts.")
    if column.shape == "core" and column.is_solid_core:
        message = f"{owner}: this core is under four walls wide, so it counts as solid."
        yield Notice("solid_core", message, input_of(column, "shape"))
    elif column.shape == "core" and not column.core_wall:
        message = f"{owner}: this core has no wall thickness, so 200 mm (8 in) is taken."
        yield Notice("core_wall_assumed", message, input_of(column, "core_wall"))
