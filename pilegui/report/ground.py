"""Soil profiles, and each pile type's resistance."""

from pilegui.calc.analysis.project import Results
from pilegui.calc.ground.result import PileResult
from pilegui.model.soil import SoilProfile
from pilegui.report.story import Cell, Story, typed
from pilegui.units import kinds
from pilegui.units.kinds import Kind
from pilegui.units.show import in_display_unit, with_unit

_LAYER_COLUMNS: tuple[tuple[str, str, Kind], ...] = (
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
    ("unit_shaft", "Unit shaft", kinds.PRESSURE),
    ("unit_toe", "Unit toe", kinds.PRESSURE),
    ("Es", "Es", kinds.STRESS),
    ("poisson", "ν", kinds.RATIO),
    ("Cc", "Cc", kinds.RATIO),
    ("Cr", "Cr", kinds.RATIO),
    ("e0", "e0", kinds.RATIO),
    ("OCR", "OCR", kinds.RATIO),
)
_MOST_COLUMNS = 10
_BASES = {"service": "allowable", "strength": "factored", "A2": "for set A2"}


def write(story: Story, results: Results) -> None:
    story.chapter("Ground and piles", new_page=False)
    for profile in results.project.soil_profiles:
        _profile(story, profile)
    if results.piles:
        _catalogue(story, list(results.piles.values()))


def _profile(story: Story, profile: SoilProfile) -> None:
    system = story.system
    story.part(f"Soil profile {profile.name}")
    if profile.water_depth is not None:
        story.text(f"The water table is {with_unit(profile.water_depth, kinds.LENGTH, system)} down.")
    elif profile.dry:
        story.text("The ground is stated to be dry.")
    else:
        story.text("There is no record of ground water. The ground is computed as dry.")
    used = [each for each in _LAYER_COLUMNS if any(getattr(layer, each[0]) is not None for layer in profile.layers)]
    for start in range(0, max(len(used), bool(profile.layers)), _MOST_COLUMNS):
        _layers(story, profile, used[start : start + _MOST_COLUMNS])


def _layers(story: Story, profile: SoilProfile, used: list[tuple[str, str, Kind]]) -> None:
    system = story.system
    rows: list[list[str | Cell]] = [
        [
            str(number),
            typed(" ".join(filter(None, (layer.movement, layer.density, layer.soil)))),
            *(
                "–" if (value := getattr(layer, field)) is None else typed(in_display_unit(value, kind, system, 5))
                for field, _, kind in used
            ),
        ]
        for number, layer in enumerate(profile.layers, 1)
    ]
    head = ("Layer", "Soil", *(f"{title}\n{kind.unit(system)}" for _, title, kind in used))
    story.table(head, rows, (0.9, 1.7, *[1] * len(used)), range(2, 2 + len(used)))


def _catalogue(story: Story, piles: list[PileResult]) -> None:
    system = story.system
    story.part("Pile types")
    rows: list[list[str | Cell]] = []
    for result in piles:
        pile = result.pile
        sizes = ((pile.width, kinds.SIZE), (pile.length, kinds.LENGTH), (pile.head_depth, kinds.LENGTH))
        row: list[str | Cell] = [pile.name, typed(f"{pile.material_name}, {pile.shape}")]
        row += ["–" if value is None else typed(with_unit(value, kind, system)) for value, kind in sizes]
        for tension in (False, True):
            known = [each for each in result.limits(tension, False) if each.resistance.value is not None]
            texts = (f"{with_unit(each.value or 0, kinds.FORCE, system)} {_BASES[basis]}" for basis, each in known)
            text = "; ".join(texts) or "–"
            row.append(typed(text) if known and all(each.typed for _, each in known) else text)
        rows.append(row)
    head = ("Name", "Pile", "Width", "Length", "Head depth", "Ground resistance in compression", "In tension")
    story.table(head, rows, (1.3, 1.7, 0.8, 0.8, 0.8, 1.8, 1.8), range(2, 7))
