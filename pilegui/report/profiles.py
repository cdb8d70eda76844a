"""The soil profiles, with their cone tests and the source of each proposed value."""

from collections.abc import Sequence

from pilegui.calc.ground.cone import USUAL_AREA_RATIO
from pilegui.calc.ground.notices.profiles import profiles_in_use
from pilegui.calc.ground.proposals.profile import proposal_count
from pilegui.calc.ground.proposals.words import field_words
from pilegui.drawing.depth_plots import ConePlot
from pilegui.model.project import Project
from pilegui.model.soil import Layer, SoilProfile, written
from pilegui.report.story import Story
from pilegui.report.studies import write_figures
from pilegui.report.tables import Cell, typed
from pilegui.units import kinds
from pilegui.units.kinds import Kind, System
from pilegui.units.show import in_display_unit, trimmed, with_unit

_Column = tuple[str, str, Kind | None]
_LAYER_COLUMNS: tuple[_Column, ...] = (
    ("bottom", "Bottom", kinds.LENGTH),
    ("unit_weight", "γ", kinds.UNIT_WEIGHT),
    ("saturated_unit_weight", "γ sat", kinds.UNIT_WEIGHT),
    ("phi", "φ", kinds.ANGLE),
    ("su", "su", kinds.PRESSURE),
    ("su_bottom", "su base", kinds.PRESSURE),
    ("qu", "qu", kinds.STRESS),
    ("spt_n", "SPT N", kinds.RATIO),
    ("K", "K", kinds.RATIO),
    ("Kt", "Kt", kinds.RATIO),
    ("delta", "δ", kinds.ANGLE),
    ("Nq", "Nq", kinds.RATIO),
    ("alpha", "α", kinds.RATIO),
    ("beta", "β", kinds.RATIO),
    ("CF", "CF", kinds.RATIO),
    ("alpha_s", "αs", kinds.RATIO),
    ("unit_shaft", "Unit shaft", kinds.PRESSURE),
    ("unit_toe", "Unit toe", kinds.PRESSURE),
    ("bond", "Bond", kinds.PRESSURE),
    ("Es", "Es", kinds.STRESS),
    ("poisson", "ν", kinds.RATIO),
    ("Cc", "Cc", kinds.RATIO),
    ("Cr", "Cr", kinds.RATIO),
    ("e0", "e0", kinds.RATIO),
    ("OCR", "OCR", kinds.RATIO),
    ("rqd", "RQD, %", kinds.RATIO),
    ("joints", "Joints", None),
    ("caving", "Caves", None),
    ("rock_modulus", "Em", kinds.STRESS),
    ("fines", "Fines, %", kinds.RATIO),
    ("liquefiable", "Liquefies", None),
)
_FACTS: tuple[tuple[str, str, Kind], ...] = (
    ("level", "Ground level", kinds.LENGTH),
    ("x", "Site x", kinds.LENGTH),
    ("y", "Site y", kinds.LENGTH),
    ("slope", "Slope", kinds.ANGLE),
    ("scour_depth", "General scour to", kinds.LENGTH),
    ("local_scour_depth", "Local scour to", kinds.LENGTH),
    ("pga", "Peak acceleration, g", kinds.RATIO),
    ("magnitude", "Magnitude", kinds.RATIO),
    ("spt_energy", "SPT energy ratio, %", kinds.RATIO),
)
_DESCRIPTIVE = {"soil", "kind", "density", "no_support"}
_MOST_COLUMNS = 13


def write_profiles(story: Story, project: Project, profiles: Sequence[SoilProfile]) -> None:
    """A profile that no pile type names is listed without its plot and its sources."""
    in_use = profiles_in_use(project)
    for profile in profiles:
        story.part(f"Soil profile {profile.name}")
        story.text(_water(profile, story.system), leads=bool(profile.layers))
        if facts := _facts(profile, story.system):
            story.facts(facts)
        used = [each for each in _LAYER_COLUMNS if any(getattr(layer, each[0]) is not None for layer in profile.layers)]
        for start in range(0, len(used), _MOST_COLUMNS):
            _layers(story, profile, used[start : start + _MOST_COLUMNS])
        if proposal_count(profile):
            story.text("* Proposed by the program, and not yet accepted by the engineer.", "faint")
            if profile.name in in_use:
                _sources(story, profile)
        if profile.cone and profile.layers and profile.name in in_use:
            _cone(story, profile)


def _water(profile: SoilProfile, system: System) -> str:
    if profile.water_depth is not None:
        mark = "*" * ("water_depth" in profile.proposals)
        return f"The water table is {with_unit(profile.water_depth, kinds.LENGTH, system)} down.{mark}"
    if profile.dry:
        return "The ground is stated to be dry."
    return "There is no record of ground water. The ground is computed as dry."


def _facts(profile: SoilProfile, system: System) -> list[tuple[str, str | Cell]]:
    return [
        (title, typed(f"{in_display_unit(value, kind, system, 9)} {kind.unit(system)}".strip()))
        for field, title, kind in _FACTS
        if (value := getattr(profile, field)) is not None
    ]


def _layers(story: Story, profile: SoilProfile, used: list[_Column]) -> None:
    system = story.system
    rows: list[list[str | Cell]] = [
        [str(number), _soil(layer), *(_value(layer, field, kind, system) for field, _, kind in used)]
        for number, layer in enumerate(profile.layers, 1)
    ]
    head = ("Layer", "Soil", *(f"{title}\n{kind.unit(system) if kind else ''}" for _, title, kind in used))
    story.table(head, rows, range(2, 2 + len(used)), across=1)


def _soil(layer: Layer) -> Cell:
    is_implied = layer.no_support or layer.kind in (None, "peat", "gravel", "coarse sand") or layer.soil == "rock"
    name = layer.kind or layer.soil if is_implied else f"{layer.kind} as {layer.soil}"
    words = " ".join(filter(None, (layer.movement, layer.density, name))) + ", no support" * bool(layer.no_support)
    return Cell(f"{words}*") if _DESCRIPTIVE & layer.proposals.keys() else typed(words)


def _value(layer: Layer, field: str, kind: Kind | None, system: System) -> str | Cell:
    if (value := getattr(layer, field)) is None:
        return "–"
    text = in_display_unit(value, kind, system, 5) if kind else written(value)
    return f"{text}*" if field in layer.proposals else typed(text)


def _sources(story: Story, profile: SoilProfile) -> None:
    """Layers that share a source share a row."""
    layers: dict[tuple[str, str], list[str]] = {(mark.field, mark.source): [] for mark in profile.proposals.values()}
    for field in Layer.model_fields:
        for number, layer in enumerate(profile.layers, 1):
            if mark := layer.proposals.get(field):
                layers.setdefault((field, mark.source), []).append(str(number))
    titles = {field: title for field, title, _ in _LAYER_COLUMNS}
    rows = [
        [titles.get(field) or field_words(field).capitalize(), ", ".join(numbers) or "–", source]
        for (field, source), numbers in layers.items()
    ]
    story.caption("Where the proposed values come from")
    story.table(("Value", "Layers", "Source"), rows)


def _cone(story: Story, profile: SoilProfile) -> None:
    system, readings = story.system, profile.cone
    top, bottom = (with_unit(readings[at][0], kinds.LENGTH, system) for at in (0, -1))
    text = f"{len(readings):,} readings from {top} to {bottom}. The behaviour type index Ic is by Robertson (2009)."
    if any(reading[3] is not None for reading in readings):
        text += f" qt = qc + (1 − a) u2, with a = {trimmed(profile.cone_area_ratio or USUAL_AREA_RATIO)}."
    write_figures(story, [ConePlot(f"Cone test {profile.name}", profile)])
    story.text(text, "faint")
