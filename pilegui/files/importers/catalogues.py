"""A supplier's table of piles."""

from collections.abc import Sequence
from itertools import zip_longest
from typing import get_args

from pilegui.calc.study import Grid
from pilegui.files.importers.finding import find_tables, tables_of
from pilegui.files.importers.groups import name_by_shape
from pilegui.files.importers.interview import Interview, Reading, UnreadableError, counted
from pilegui.files.importers.merge import as_numbers, merged, without_blank_pile
from pilegui.files.importers.records import as_quantities, record_of
from pilegui.files.importers.rows import Row, Sheet
from pilegui.files.importers.source import Source
from pilegui.files.importers.table import Wanted, match_headings
from pilegui.model.piles import Material, PileType, Shape
from pilegui.model.project import Project, by_name
from pilegui.units import kinds
from pilegui.units.show import in_display_unit

_SAFE = "(safeworking|safe|working|allowable)"
CATALOGUE = [
    Wanted("name", "Name", "name (pile)?type pile ref mark designation"),
    Wanted("width", "Diameter or width", r"\w*diameter (pile)?(dia|width|size|side)", kinds.SIZE, needed=True),
    Wanted(
        "allowable_compression",
        "Safe working load",
        f"{_SAFE}(pile|axial)?(load|capacity|compression)?(incompression)? swl compression capacity",
        kinds.FORCE,
        needed=True,
    ),
    Wanted("allowable_tension", "Safe tension", f"{_SAFE}?(tension|uplift)(load|capacity)?", kinds.FORCE),
    Wanted(
        "allowable_lateral", "Safe lateral load", f"{_SAFE}?(lateral|horizontal|shear)(load|capacity)?", kinds.FORCE
    ),
    Wanted("length", "Length", "(pile)?length", kinds.LENGTH),
    Wanted("wall", "Wall thickness", "wall(thickness)?", kinds.SIZE),
    Wanted("cost", "Cost of a pile", "(cost|price)(each|perpile)?", kinds.RATIO),
    Wanted("shape", "Shape", "shape"),
    Wanted("material", "Material", "material"),
]


def catalogue_sheets(source: Source) -> Sequence[Sheet]:
    """A supplier's table often runs across the page, with its headings down the first column."""
    if find_tables(source.sheets, CATALOGUE, Interview()):
        return source.sheets
    for sheet in source.sheets:
        rows = [row for row in sheet.rows[:50] if sum(map(bool, row.cells)) > 1]
        columns = zip_longest(*(row.values for row in rows), fillvalue="")
        turned = [Row(number, cells) for number, cells in enumerate(columns, 1) if set(cells) != {""}]
        if turned and {"width", "allowable_compression"} <= set(match_headings(turned[0], CATALOGUE)):
            return [Sheet(sheet.name, turned, sheet.separator.replace(",", ""), turned=True)]
    return source.sheets


def read_catalogue(source: Source, project: Project, interview: Interview) -> Reading:
    tables, piles = tables_of(catalogue_sheets(source), CATALOGUE, interview), dict[str, PileType]()
    usual = {
        key: interview.ask(key, f"{key.capitalize()}, where not given", get_args(options), default)
        for key, options, default in (("shape", Shape, "round"), ("material", Material, "precast"))
    }
    name_by_shape(tables, "name", numbered=False)
    for table in tables:
        for row in table.records:
            values = {each.key: table.number(row, each.key) for each in CATALOGUE if each.kind}
            fields = as_quantities(table, values, project.units)
            size = in_display_unit(table.needed(row, "width"), kinds.SIZE, project.units)
            name = stem = table.text(row, "name") or f"P{size}"
            if "allowable_compression" not in fields:
                interview.warn(f"{name} has no safe working load.")
            if name in piles:
                name = f"{stem} ({len(piles) + 1})"
                interview.warn(f"Several rows are named {stem}. Each becomes a type, with its place in the table.")
            words = {key: _word(table.text(row, key)) or default for key, default in usual.items()}
            piles[name] = record_of(PileType, {"name": name, **words, **fields}, table, row)
            if len(piles) > 1000:
                raise UnreadableError("A catalogue can have at most 1,000 piles.")
    if not piles:
        raise UnreadableError("The catalogue has no rows.")
    stated = {key for table in tables for key in table.columns} | {key for key in usual if key in interview.answers}
    head = [("Name", None), ("Width", kinds.SIZE), ("Compression", kinds.FORCE), ("Tension", kinds.FORCE)]
    head.append(("Lateral", kinds.FORCE))
    rows = [
        (p.name, p.width, p.allowable_compression, p.allowable_tension, p.allowable_lateral) for p in piles.values()
    ]
    return Reading(
        f"Pile catalogue: {counted(len(piles), 'pile type')}.",
        {"pile_types": {name: as_numbers(pile) for name, pile in piles.items()}},
        [Grid("Piles", head, rows)],
        lambda target: _with_piles(target, list(piles.values()), stated),
    )


def _word(text: str) -> str:
    return {"h": "H", "circular": "round"}.get(text.lower(), text.lower())


def _with_piles(project: Project, piles: list[PileType], stated: set[str]) -> Project:
    """A known type keeps what the table does not state."""
    known = by_name(project.pile_types)
    updated = [
        known[pile.name].changed(**{key: getattr(pile, key) for key in stated}) if pile.name in known else pile
        for pile in piles
    ]
    return without_blank_pile(project.changed(pile_types=merged(project.pile_types, updated)), piles[0].name)
