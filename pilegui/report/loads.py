"""The loads as they were entered, and their combinations."""

from collections.abc import Mapping, Sequence
from contextlib import suppress

from pilegui.calc.analysis.project import Results
from pilegui.calc.analysis.schedules import beam_loads
from pilegui.calc.formula.check import NotComputedError
from pilegui.calc.loads.shapes import loaded_area, loaded_length
from pilegui.calc.loads.slewing import STEP
from pilegui.model.loads import COMPONENTS, Combination, Load
from pilegui.report.in_use import combinations_governing
from pilegui.report.selection import Case, Chapter
from pilegui.report.story import Story
from pilegui.report.studies import write_grid
from pilegui.report.tables import Cell, Row, typed
from pilegui.units import kinds
from pilegui.units.show import in_display_unit, trimmed, with_unit

_KINDS = (kinds.FORCE,) * 3 + (kinds.MOMENT,) * 3
_ALL_UP_TO = 100


def write(story: Story, results: Results, chapters: Sequence[Chapter]) -> None:
    """Only the full sheets print the loads that govern none."""
    project, is_full = results.project, story.depth == "full"
    checks = [
        *(check for chapter in chapters for _, check in chapter.cases),
        *(each.governing for each in results.foundations),
    ]
    governing = combinations_governing(results, checks)
    combinations = [each for each in results.table.combinations if is_full or each.name in governing or not governing]
    story.chapter("Loads")
    if project.columns:
        _column_loads(story, results, set() if is_full else _loads_in_use(results, chapters))
    _spread_loads(story, results)
    _drawn_shapes(story, results)
    _wall_loads(story, results)
    if (grid := beam_loads(results)).rows:
        story.part(grid.title)
        write_grid(story, grid)
    if combinations:
        _combinations(story, results, combinations)


def _loads_in_use(results: Results, chapters: Sequence[Chapter]) -> set[tuple[str, str]]:
    """The column and the load case of each load that enters a worked check, or one that governs a mark."""
    factors = {each.name: each.factors for each in results.table.combinations}
    leads = (Case(group.lead, group.lead.governing) for chapter in chapters for group in chapter.groups)
    return {
        (column, case)
        for owner, check in (*leads, *(case for chapter in chapters for case in chapter.worked))
        for combination in combinations_governing(results, [check])
        for case, factor in factors[combination].items()
        for column in owner.layout.cap.columns
        if factor
    }


def _column_loads(story: Story, results: Results, in_use: set[tuple[str, str]]) -> None:
    """A long table is cut down to the loads `in_use`, if there are any."""
    project, system = results.project, story.system
    loads = [(each, case, load) for each in project.columns for case, load in each.loads.items() or [("", Load())]]
    story.part("Column loads")
    used = [each for each in loads if (each[0].name, each[1]) in in_use]
    if len(loads) > _ALL_UP_TO and 0 < len(used) < len(loads):
        note = f"All {len(loads)} loads were applied, and the full sheets list them. These enter the governing checks."
        story.text(note, "faint", leads=True)
        loads = used
    case_kinds = {case.name: case.kind for case in project.load_cases}
    shown = [index for index in range(6) if not index or any(load.components[index] for _, _, load in loads)]
    rows: list[Row] = []
    for number, (column, case, load) in enumerate(loads):
        place = ", ".join(in_display_unit(value, kinds.LENGTH, system, 10) for value in (column.x, column.y))
        values = [
            typed(in_display_unit(value, _KINDS[index], system, 6)) if (value := load.components[index]) else "–"
            for index in shown
        ]
        is_first = not number or loads[number - 1][0] is not column
        # Named in every row, since a column's cases may run on to the next sheet.
        rows.append(
            [column.name, typed(place) if is_first else "", _case(case, case_kinds) if case else "none", *values]
        )
    head = [f"{COMPONENTS[index]}\n{_KINDS[index].unit(system)}" for index in shown]
    story.table(("Column", f"x, y\n{kinds.LENGTH.unit(system)}", "Case", *head), rows, range(3, 9))


def _wall_loads(story: Story, results: Results) -> None:
    project, system = results.project, story.system
    case_kinds = {case.name: case.kind for case in project.load_cases}
    measures = {"w": kinds.LINE_LOAD, "w_end": kinds.LINE_LOAD, "V": kinds.FORCE, "H": kinds.FORCE}
    rows: list[Row] = [
        [
            wall.name,
            _case(case, case_kinds),
            *(
                "–" if (value := getattr(load, key)) is None else typed(in_display_unit(value, kind, system, 6))
                for key, kind in measures.items()
            ),
        ]
        for wall in project.walls
        for case, load in wall.loads.items()
    ]
    if rows:
        titles = zip(("w", "w at end", "V along", "H across"), measures.values(), strict=True)
        story.part("Wall loads")
        story.table(("Wall", "Case", *(f"{title}\n{kind.unit(system)}" for title, kind in titles)), rows, range(2, 6))


def _combinations(story: Story, results: Results, combinations: Sequence[Combination]) -> None:
    project, count = results.project, len(results.table.combinations)
    story.part("Combinations")
    notes = ["None were entered, so these are the code's own."] * (not project.combinations)
    notes += [f"All {count} were tried. Those that govern are listed."] * (len(combinations) < count)
    if notes:
        story.text(" ".join(notes), "faint", leads=True)
    rows: list[Row] = []
    for combination in combinations:
        factors = ", ".join(_term(factor, case) for case, factor in combination.factors.items() if factor)
        kind = combination.kind + ", one-third increase" * (
            combination.one_third_increase and combination.kind == "service"
        )
        rows.append([combination.name, kind, typed(factors) if project.combinations else factors])
    story.table(("Name", "Kind", "Factors"), rows)
    if slewing := [case.name for case in project.load_cases if case.slews]:
        turned = f"The horizontal loads and moments of {', '.join(slewing)} slew."
        story.text(f"{turned} A combination with them is tried every {STEP}° anticlockwise from the direction typed.")


def _spread_loads(story: Story, results: Results) -> None:
    """The pressures and line loads, with the force that each adds to its column's N."""
    system, rows = story.system, list[list[str | Cell]]()
    for column in results.project.columns:
        for case, load in column.loads.items():
            for value, kind, measure, extent in (
                (load.q, kinds.PRESSURE, loaded_area, kinds.AREA),
                (load.w, kinds.LINE_LOAD, loaded_length, kinds.LENGTH),
            ):
                if value:
                    row: list[str | Cell] = [column.name, case, typed(with_unit(value, kind, system)), "–", "–"]
                    with suppress(NotComputedError):
                        size = measure(column)
                        row[3:] = with_unit(size, extent, system), with_unit(value * size, kinds.FORCE, system)
                    rows.append(row)
    if rows:
        story.part("Area and line loads")
        story.table(("Load", "Case", "Intensity", "Over", "Added to N"), rows, range(2, 5))


def _drawn_shapes(story: Story, results: Results) -> None:
    """The walls and the corners that give some columns their shapes."""
    system, rows = story.system, list[list[str | Cell]]()

    def point(place: Sequence[float]) -> str:
        return f"({', '.join(in_display_unit(value, kinds.LENGTH, system, 6) for value in place)})"

    for column in results.project.columns:
        if column.shape == "walls":
            rows += [[column.name, "wall", typed(" to ".join(map(point, wall)))] for wall in column.walls]
        elif column.shape == "drawn":
            rows += [[column.name, "corner", typed(point(corner))] for corner in column.corners]
    if rows:
        story.part("Walls and drawn areas")
        head = ("Column", "Part", f"From the column's x and y, {kinds.LENGTH.unit(system)}")
        story.table(head, rows)


def _case(name: str, case_kinds: Mapping[str, str]) -> str:
    return name if case_kinds[name] in ("other", name.lower()) else f"{name} ({case_kinds[name]})"


def _term(factor: float, case: str) -> str:
    """An imported case may itself be named as a sum."""
    plain = case[0].isalpha() and "+" not in case
    return f"{trimmed(factor, 6)} {case if plain else f'({case})'}"
