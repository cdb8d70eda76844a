"""Records from the site: static load tests and driving logs."""

import math
from collections.abc import Sequence
from itertools import groupby, pairwise
from statistics import fmean
from typing import NamedTuple

from pilegui.calc.study import Axis, Chart, Series
from pilegui.files.importers import groups
from pilegui.files.importers.cells import split_heading, unit_size
from pilegui.files.importers.finding import tables_of
from pilegui.files.importers.interview import Interview, Reading, UnreadableError, counted, listed
from pilegui.files.importers.merge import as_numbers, merged
from pilegui.files.importers.rows import Row
from pilegui.files.importers.source import Source
from pilegui.files.importers.table import Table, Wanted
from pilegui.model.load_tests import LoadTest
from pilegui.model.project import Project, by_name
from pilegui.model.starter import new_pile_type
from pilegui.units import kinds
from pilegui.units.parse import quantity_of

Point = tuple[float, float]

_GAUGE = "(dial|dialgauge|dialgage|gauge|gage|dg|g|d|lvdt|s|settlement|reading)(no)?"
_GAUGES = [Wanted(f"gauge{n}", f"Gauge {n}", f"{_GAUGE}[{n}{a}]", kinds.SIZE) for n, a in enumerate("abcd", 1)]
_PILE = Wanted("pile", "Pile", "(test)?pile(no|id|name|ref|number|mark)?")
LOAD_TEST = [
    _PILE,
    Wanted("load", "Load", "(applied|test|pile|head|axial)?load p q force", kinds.FORCE),
    Wanted("pressure", "Jack pressure", "(jack|gauge)?pressure(gauge)?(reading)?", kinds.PRESSURE),
    Wanted(
        "settlement",
        "Settlement",
        "(mean|average|avg|total|head|pilehead|gross)?(settlement|displacement|movement|deflection) s",
        kinds.SIZE,
    ),
    *_GAUGES,
]
DRIVING_LOG = [
    _PILE,
    Wanted("level", "Toe level or depth", "(toe|tip)?(elevation|level) (toe|tip)?depth", kinds.LENGTH, needed=True),
    Wanted("blows", "Blow count", "bpf bpm blowcount blows(per)?(ft|foot|m|metre|meter)?", kinds.RATIO, needed=True),
    Wanted("stroke", "Stroke", "stroke(height)?", kinds.LENGTH),
]
_ALL_SHEETS = "all"
_RESTARTS = ("separate tests", "one test")
_SLIGHT = 0.001
"""Metres. A gauge that steps back by less has only been disturbed."""


class _Reading(NamedTuple):
    table: Table
    row: Row
    load: float
    movement: float
    """The settlement, or the mean of the gauges as they read."""


class _Blow(NamedTuple):
    level: float
    per_metre: float
    stroke: float | None


def is_load_test(table: Table) -> bool:
    return ("load" in table or "pressure" in table) and ("settlement" in table or "gauge1" in table)


def read_load_test(source: Source, project: Project, interview: Interview) -> Reading:
    tables = tables_of(source.sheets, LOAD_TEST, interview)
    tables = [table for table in tables if is_load_test(table)]
    if not tables:
        raise UnreadableError("A load test needs a column of load or jack pressure, and one of settlement or a gauge.")
    sheets = list(dict.fromkeys(table.sheet.name for table in tables))
    if len(sheets) > 1 and (chosen := interview.ask("sheet", "Sheet", [*sheets, _ALL_SHEETS], sheets[0])) in sheets:
        tables = [table for table in tables if table.sheet.name == chosen]
        interview.warn(f"{len(sheets)} sheets hold a test. Only “{chosen}” is read, unless you choose all.")
    tests = {name: _stages(_points(each, interview), interview) for name, each in _tests(tables, source).items()}
    if short := [name for name, points in tests.items() if len(points) < 2]:
        raise UnreadableError(f"A load test needs at least two readings, and {listed(short, 8)} has fewer.")
    cycles = {name: _cycles(points) for name, points in tests.items()}
    size = f"{counted(sum(map(len, tests.values())), 'point')} in {counted(sum(cycles.values()), 'cycle')}"
    curves = [
        Series(name, [load for load, _ in points], [settlement for _, settlement in points], "line and points")
        for name, points in tests.items()
    ]
    return Reading(
        f"Load test: {size}." if len(tests) == 1 else f"{len(tests)} load tests: {size}.",
        {"load_tests": {name: {"points": as_numbers(each), "cycles": cycles[name]} for name, each in tests.items()}},
        [Chart("Load test", Axis("Load", kinds.FORCE), Axis("Settlement", kinds.SIZE, downward=True), curves)],
        lambda target: _with_tests(target, tests, interview),
    )


def _tests(tables: Sequence[Table], source: Source) -> dict[str, list[_Reading]]:
    interview = tables[0].interview
    readings = [_reading(table, row) for table, row in groups.placed_records(tables)]
    if not readings:
        raise UnreadableError("A load test needs at least two readings.")
    found = groups.series(tables, readings, groups.SeriesKind("pile", "test", _restarts, _may_be_a_test))
    tests: dict[str, list[_Reading]] = {}
    for name, test in found.items():
        if len(found) == 1 or not name:
            name = interview.ask("name", "Name of the test", (), source.stem)
        if (breaks := _restarts(test)) and not _cycles_count_on(test, breaks):
            at = test[breaks[0]]
            cause = f"{at.table.place(at.row)}: the settlement starts again, as it would for another pile."
            if interview.ask("restarts", "Readings that start again", _RESTARTS, None, cause) == _RESTARTS[0]:
                tests |= groups.split_at(name, test, breaks)
                continue
        tests[name] = test
    return tests


def _gauges(table: Table) -> list[str]:
    return [each.key for each in _GAUGES if each.key in table and "settlement" not in table]


def _reading(table: Table, row: Row) -> _Reading:
    area, interview = 1.0, table.interview
    if "load" not in table:
        interview.ask("ram-area", "Ram area, as 150 cm2", (), None, "Jack pressures need the area of the ram.")
        area = interview.quantity("ram-area", "Ram area, as 150 cm2", kinds.AREA, "")
        if area <= 0:
            raise UnreadableError("The ram area must be greater than zero.")
    load = table.needed(row, "load" if "load" in table else "pressure") * area
    if load < 0:
        raise UnreadableError(f"{table.place(row)}: the load is negative. Give test loads as positive.")
    return _Reading(table, row, load, fmean(table.needed(row, key) for key in _gauges(table) or ["settlement"]))


def _points(readings: Sequence[_Reading], interview: Interview) -> list[Point]:
    """Gauges count from their first readings, which must be at no load."""
    first = readings[0]
    if _gauges(first.table) and first.load:
        interview.warn("The first reading is under load, so the gauges are taken to have started at zero.")
    zero = first.movement if _gauges(first.table) and not first.load else 0.0
    return [(each.load, each.movement - zero) for each in readings]


def _restarts(readings: Sequence[_Reading]) -> list[int]:
    """Where the settlement does what no one pile does: it vanishes, or falls by half under a load that does not."""
    points, breaks, peak = _points(readings, Interview()), [], 0.0
    for index, ((load_before, before), (load, settlement)) in enumerate(pairwise(points), 1):
        before, settlement = abs(before), abs(settlement)
        peak, reloaded = max(peak, before), index + 1 < len(points) and points[index + 1][0] > load
        # A pile that is unloaded keeps a set. One that is still under load keeps a good part of its settlement.
        recovered = reloaded and (settlement < before / 4 if load else settlement <= 1e-9)
        backwards = load >= load_before and settlement < min(before / 2, before - _SLIGHT)
        if backwards or (recovered and load <= load_before and peak > _SLIGHT):
            breaks.append(index)
            peak = 0.0
    return breaks


def _may_be_a_test(readings: Sequence[_Reading]) -> bool:
    """A test starts at a small part of its greatest load."""
    return 2 * readings[0].load <= max(each.load for each in readings) > 0


def _cycles_count_on(readings: Sequence[_Reading], breaks: Sequence[int]) -> bool:
    """Whether a column numbers the cycles straight through, which shows that one pile rebounded in full."""
    table = readings[0].table
    for column in table.spare:
        if "cycle" in table.label(column).lower():
            cycles = groups.filled_down([each.row.cell(column) for each in readings])
            in_runs = len(set(cycles)) == len(list(groupby(cycles)))
            return in_runs and all(len(set(cycles[index - 1 : index + 2])) > 1 for index in breaks)
    return False


def _cycles(points: Sequence[Point]) -> int:
    rises = [after > before for before, after in pairwise([0.0, *(load for load, _ in points)])]
    return sum(now and not was for was, now in pairwise([False, *rises]))


def _with_tests(project: Project, tests: dict[str, list[Point]], interview: Interview) -> Project:
    piles, known, system = project.pile_types or (new_pile_type(project),), by_name(project.load_tests), project.units
    names, chosen = [pile.name for pile in piles], {}
    for name in tests:
        key, prompt = ("pile-type", "Pile type") if len(tests) == 1 else (f"pile-type.{name}", f"Pile type of {name}")
        usual = known[name].pile_type if name in known else names[0] if len(names) == 1 else None
        common = interview.given("pile-type")
        chosen[name] = key, prompt, names, common if common in names else usual
        interview.offer(*chosen[name])
    made = []
    for name, points in tests.items():
        pile = interview.ask(*chosen[name], "The file does not say which pile was tested.")
        typed = [(quantity_of(q, kinds.FORCE, system), quantity_of(s, kinds.SIZE, system)) for q, s in points]
        made.append(known.get(name, LoadTest(name=name, pile_type=pile)).changed(pile_type=pile, points=typed))
    return project.changed(pile_types=piles, load_tests=merged(project.load_tests, made))


def _stages(readings: list[Point], interview: Interview) -> list[Point]:
    """The order is the test's. A held load keeps its last reading; a pile that plunges under it shows there."""
    if readings and max(readings, key=lambda point: abs(point[1]))[1] < 0:
        interview.warn("The readings fall as the load rises, so their sign is reversed.")
        readings = [(load, -settlement) for load, settlement in readings]
    points = list[Point]()
    for load, settlement in readings:
        if points and load >= points[-1][0] > 0 and settlement < points[-1][1] and load >= points[-2:][0][0]:
            interview.warn("Some settlements step backwards while the load is held or rises. They are kept.")
        if points and math.isclose(load, points[-1][0]):
            interview.skipped["earlier readings of a held load"] += 1
            points.pop()
        points.append((load, settlement))
    return points


def read_driving_log(source: Source, project: Project, interview: Interview) -> Reading:
    rows, downward, tables = list[_Blow](), True, tables_of(source.sheets, DRIVING_LOG, interview)
    for table in tables:
        name, unit = split_heading(table.heading("blows"))
        written = f"{name} {unit}".lower()
        known = "ft" if name == "bpf" or written.strip().endswith(("ft", "foot")) else None
        known = known or ("m" if written.strip().endswith(("m", "metre", "meter")) else None)
        per = interview.ask("blows-per", "Blows per", ("m", "ft"), known, "The blow count has no length.")
        downward = "depth" in table.heading("level").lower()
        rows += [
            _Blow(
                table.needed(row, "level"),
                table.needed(row, "blows") / (unit_size(per) or 1),
                table.number(row, "stroke"),
            )
            for row in table.records
        ]
    if not rows:
        raise UnreadableError("The driving log has no rows.")
    logs = dict[str, list[_Blow]]()
    for name, log in groups.series(tables, rows, groups.SeriesKind("pile", "pile", _reversals)).items():
        breaks = _reversals(log)
        logs |= groups.split_at(name or source.stem, log, breaks) if breaks else {name or source.stem: log}
    if len(logs) > 1:
        rows = logs[chosen := interview.ask("pile", "Pile", list(logs), next(iter(logs)))]
        interview.warn(f"The table holds the logs of {listed(logs)}. Only {chosen} is shown.")

    def apply(_: Project) -> Project:
        raise UnreadableError("A driving log can be viewed here, but a project does not keep one.")

    levels, counts, _ = zip(*rows, strict=True)
    keys = ("depth" if downward else "level", "blows_per_metre", "stroke")
    across = Axis("Blows per foot" if per == "ft" else "Blows per metre", kinds.RATIO)
    series = Series("Blows", [count * (unit_size(per) or 1) for count in counts], levels)
    return Reading(
        f"Driving log: {counted(len(rows), 'row')}.",
        {"driving_log": [dict(zip(keys, as_numbers(row), strict=True)) for row in rows]},
        [Chart("Driving log", across, Axis(f"Toe {keys[0]}", kinds.LENGTH, downward), [series])],
        apply,
    )


def _reversals(blows: Sequence[_Blow]) -> list[int]:
    """A long step back is the start of another pile. A short one is a restrike after heave, or a slip of the pen."""
    levels = [each.level for each in blows]
    long = (max(levels) - min(levels)) / 4
    steps = [after.level - before.level for before, after in pairwise(blows)]
    way = 1 if sum(step > 0 for step in steps) >= sum(step < 0 for step in steps) else -1
    return [index for index, step in enumerate(steps, 1) if step * way < -long]
