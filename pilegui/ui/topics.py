"""The manual's page for what is on screen."""

from pilegui.ui.stage import CAP_PLAN, FIGURES, SCHEDULES, SITE_PLAN, SOLIDS

CONTENTS, ATTENTION = "README.md", "verdicts.md"
_OF_A_VIEW = {CAP_PLAN: "caps.md", SITE_PLAN: "building.md", SCHEDULES: "building.md", SOLIDS: "three-dimensions.md"}
_OF_A_RECORD = {
    "columns": "loads.md",
    "beams": "beams.md",
    "walls": "building.md",
    "soil_profiles": "soil.md",
    "pile_types": "piles.md",
    "load_tests": "load-tests.md",
    "lateral_cases": "lateral.md",
    "driving_cases": "driving.md",
}


def of_the_results(key: str | None, is_a_plate: bool) -> str:
    """`key` is that of the selection."""
    return _OF_A_RECORD.get(key or "") or ("plates.md" if is_a_plate else "cap-methods.md" if key else ATTENTION)


def of_the_stage(view: str, key: str | None, is_a_plate: bool) -> str:
    if view == FIGURES or (view == SITE_PLAN and key in _OF_A_RECORD):
        return of_the_results(key, is_a_plate)
    return "plates.md" if view == CAP_PLAN and is_a_plate else _OF_A_VIEW[view]
