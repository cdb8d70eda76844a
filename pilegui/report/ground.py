"""Soil profiles, and each pile type's resistance."""

from pilegui.calc.analysis.project import Results
from pilegui.calc.ground.result import PileResult
from pilegui.model.piles import PileType
from pilegui.report.in_use import profiles_named
from pilegui.report.profiles import write_profiles
from pilegui.report.story import Story
from pilegui.report.tables import Cell, typed
from pilegui.units import kinds
from pilegui.units.kinds import System
from pilegui.units.show import in_display_unit, with_unit

_BASES = {"service": "allowable", "strength": "factored", "A2": "for set A2"}


def write(story: Story, results: Results, in_use: set[str]) -> None:
    """`in_use` names the pile types that have chapters. Only the full sheets print the other types' boreholes."""
    project = results.project
    story.chapter("Ground and piles")
    named = profiles_named(pile for pile in project.pile_types if pile.name in in_use)
    every = story.depth == "full" or not project.pile_types
    write_profiles(story, project, [each for each in project.soil_profiles if every or each.name in named])
    if results.piles:
        _catalogue(story, list(results.piles.values()))
    unused = (
        ("Pile types that nothing uses", [name for name in results.piles if name not in in_use]),
        ("Soil profiles that nothing uses", [each.name for each in project.soil_profiles if each.name not in named]),
    )
    for words, names in () if every else unused:
        if names:
            story.text(f"{words}, and that only the full sheets set out: {', '.join(names)}.", "faint")


def _base(pile: PileType, system: System) -> list[str]:
    """The pile's bell, plates or bond length in words, if it has any."""
    if pile.is_helical:
        sizes = ", ".join(in_display_unit(each, kinds.SIZE, system) for each in pile.plates)
        return [f"plate{'s' * (len(pile.plates) > 1)} of {sizes} {kinds.SIZE.unit(system)}"]
    if pile.bond_length:
        width = with_unit(pile.bond_diameter or pile.width, kinds.SIZE, system)
        return [f"bonded over {with_unit(pile.bond_length, kinds.LENGTH, system)} at {width}"]
    return [f"bell of {with_unit(pile.bell_diameter, kinds.SIZE, system)}"] if pile.bell_diameter else []


def _catalogue(story: Story, piles: list[PileResult]) -> None:
    system = story.system
    story.part("Pile types")
    rows: list[list[str | Cell]] = []
    for result in piles:
        pile = result.pile
        sizes = ((pile.width, kinds.SIZE), (pile.length, kinds.LENGTH), (pile.head_depth, kinds.LENGTH))
        row: list[str | Cell] = [pile.name, typed(", ".join((pile.material_name, pile.shape, *_base(pile, system))))]
        row += ["–" if value is None else typed(with_unit(value, kind, system)) for value, kind in sizes]
        for tension in (False, True):
            known = [each for each in result.limits(tension, False) if each.resistance.value is not None]
            texts = (f"{with_unit(each.value or 0, kinds.FORCE, system)} {_BASES[basis]}" for basis, each in known)
            text = "; ".join(texts) or "–"
            row.append(typed(text) if known and all(each.typed for _, each in known) else text)
        rows.append(row)
    head = ("Name", "Pile", "Width", "Length", "Head depth", "Ground resistance in compression", "In tension")
    story.table(head, rows, range(2, 7))
