"""What the engineer is told of a soil profile, whichever piles stand in it."""

from collections.abc import Iterator

from pilegui.calc.formula.notice import Notice, Severity, unused
from pilegui.model.inputs import input_of
from pilegui.model.project import Project
from pilegui.model.soil import SoilProfile


def profile_notices(project: Project) -> Iterator[Notice]:
    named = {name for pile in project.pile_types for name in (pile.profile, *(pile.other_profiles or ()))}
    for profile in project.soil_profiles:
        yield from water_notices(profile)
        if profile.name not in named:
            message = f"No pile type names profile “{profile.name}”, so no resistance is computed in it."
            yield unused(input_of(profile), message)._replace(severity=Severity.NOTE)
        elif not (project.caps or project.walls) and any(layer.Cc is not None for layer in profile.layers):
            message = f"The Cc in profile “{profile.name}” serves only the settlement of groups, and there is no cap."
            yield unused(input_of(profile, "layers"), message)._replace(severity=Severity.NOTE)


def water_notices(profile: SoilProfile) -> Iterator[Notice]:
    name, water = profile.name, profile.water_depth
    if water is None and not profile.dry:
        message = (
            f"Profile “{name}” has no water record, and is computed as dry. Give the water's depth, or mark it dry."
        )
        yield Notice("no_water_record", message, input_of(profile, "water_depth"))
    if water is not None and profile.dry:
        yield unused(input_of(profile, "dry"), f"Profile “{name}” is marked dry, but its water depth is used.")
