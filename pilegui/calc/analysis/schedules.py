"""The building's schedules, as tables for the window, the sheets and the spreadsheets."""

import math
from collections import Counter
from collections.abc import Callable

import numpy as np

from pilegui.calc.analysis.results import Results
from pilegui.calc.building.costs import installed_counts, pile_counts, pile_price
from pilegui.calc.building.frames.beam_result import BeamResult
from pilegui.calc.building.frames.beam_studies import typed_loads
from pilegui.calc.building.levels import head_level
from pilegui.calc.building.pile_loads import extreme_loads
from pilegui.calc.building.survey import SURVEY, survey_rows
from pilegui.calc.cap.geometry.shafts import shafts_of
from pilegui.calc.cap.result import CapResult
from pilegui.calc.formula.check import ROUND_OFF, Status
from pilegui.calc.study import Grid
from pilegui.calc.words import SIGN, WORD
from pilegui.units import kinds
from pilegui.units.kinds import Kind, System
from pilegui.units.show import in_display_unit, with_unit

Row = list[str | float | None]
_POUND, _CUBIC_YARD = 0.45359237, 0.9144**3


def utilisation_of(cap: CapResult) -> float | None:
    """The governing utilisation to two decimals. A failure never rounds to 1.00."""
    used = cap.governing.utilisation
    return None if used is None else min(max(round(used, 2), 1.01) if used > 1 + ROUND_OFF else round(used, 2), 99.99)


def verdicts(results: Results) -> Grid:
    head = [
        ("Cap", None),
        ("Type", None),
        ("Utilisation", kinds.UTILISATION),
        ("Verdict", None),
        ("Governing check", None),
    ]
    rows: list[Row] = [
        [
            cap.name,
            results.marks.of(cap).name,
            utilisation_of(cap),
            f"{SIGN[cap.status]} {WORD[cap.status]}",
            cap.governing.topic.title,
        ]
        for cap in results.caps.values()
    ]
    return Grid("Verdicts", head, rows)


def pile_schedule(results: Results) -> Grid:
    """A row for each pile. Levels are on the datum of a cut-off or a borehole's level, and else from the ground."""
    head: list[tuple[str, Kind | None]] = [("No.", kinds.RATIO), ("Pile", None), ("Type", None)]
    head += [(title, kinds.LENGTH) for title in ("x", "y", "Cut-off", "Toe")]
    head += [
        (title, kinds.FORCE)
        for title in ("Service compression", "Service tension", "Factored compression", "Factored tension")
    ]
    raked = any(cap.layout.is_raked for cap in results.foundations)
    head += [("Rake", kinds.RATIO), ("Toe towards", kinds.ANGLE)] * raked
    rows: list[Row] = []
    for cap in (each for each in results.foundations if len(each.layout.piles)):
        layout, loads = cap.layout, extreme_loads(cap)
        shafts = shafts_of(layout, cap.piles).on_site(layout)
        types = {
            int(index): cap.piles[name].pile for name in cap.piles for index in np.flatnonzero(layout.of_type(name))
        }
        for index, (x, y) in enumerate(layout.on_site(layout.piles).tolist()):
            pile = types[index]
            top = head_level(cap, pile.name)
            lengths = (x, y, top, None if pile.length is None else top - float(shafts.drops[index]))
            rows.append(
                [
                    len(rows) + 1,
                    f"{cap.name}-{layout.labels[index]}",
                    pile.name,
                    *(_rounded(value, kinds.LENGTH, results, 3) for value in lengths),
                    *(_rounded(column[index], kinds.FORCE, results, 1) for column in loads),
                    *(_rake(*shafts.leans[index].tolist()) if raked else ()),
                ]
            )
    return Grid("Pile schedule", head, rows, exact=True)


def _rake(x: float, y: float) -> Row:
    """A pile's rake, as horizontal over vertical, and its direction, anticlockwise from the site's x axis."""
    return [round(math.hypot(x, y), 4), round(math.degrees(math.atan2(y, x)), 2) % 360] if x or y else [None, None]


def cap_schedule(results: Results) -> Grid:
    """A row for each cap and wall."""
    head: list[tuple[str, Kind | None]] = [("Cap", None), ("Type", None), ("x", kinds.LENGTH), ("y", kinds.LENGTH)]
    head += [
        ("Rotation", kinds.ANGLE),
        ("Piles", None),
        *((title, kinds.SIZE) for title in ("Size x", "Size y", "Depth")),
    ]
    head += [("Utilisation", kinds.UTILISATION), ("Verdict", None), ("Mark", None)]
    rows: list[Row] = [
        [
            cap.name,
            "wall" if results.walls.get(cap.name) is cap else cap.layout.cap.type,
            *(_rounded(value, kinds.LENGTH, results, 3) for value in cap.layout.origin.tolist()),
            round(cap.layout.cap.rotation or 0.0, 2),
            ", ".join(f"{count} × {name}" for name, count in pile_counts(cap).items()),
            *(
                _rounded(value, kinds.SIZE, results, int(results.project.units == "US"))
                for value in (
                    *(cap.outline.size.tolist() if cap.outline else (None, None)),
                    cap.layout.cap_type.thickness,
                )
            ),
            utilisation_of(cap),
            WORD[cap.status],
            results.marks.of(cap).name,
        ]
        for cap in (*results.caps.values(), *results.walls.values())
    ]
    return Grid("Cap schedule", head, rows, exact=True)


def section_text(beam: BeamResult, system: System) -> str:
    return f"{in_display_unit(beam.beam.width, kinds.SIZE, system)} × {with_unit(beam.beam.depth, kinds.SIZE, system)}"


def beam_schedule(results: Results) -> Grid:
    """A row for each beam, with its section and its steel."""
    head: list[tuple[str, Kind | None]] = [("Beam", None), ("Joins", None), ("Length", kinds.LENGTH)]
    head += [("Width", kinds.SIZE), ("Depth", kinds.SIZE), *((title, None) for title in ("Top", "Bottom", "Sides"))]
    head += [("Links", None), ("At", kinds.SIZE), ("Utilisation", kinds.UTILISATION), ("Verdict", None), ("Mark", None)]
    rows: list[Row] = []
    for result in results.beams.values():
        beam, cage, decimals = result.beam, result.cage, int(results.project.units == "US")
        joins = [seat.name for seat in result.run.path.seats]
        joins += [f"{count} × {name}" for name, count in pile_counts(result).items()]
        steel: Row = [None] * 5
        if cage:
            steel = [str(cage.top.bars), str(cage.bottom.bars), str(cage.side.bars) if cage.side else None]
            steel += [str(cage.links.legs), _rounded(cage.links.spacing, kinds.SIZE, results, decimals)]
        sizes = [_rounded(size, kinds.SIZE, results, decimals) for size in (beam.width, beam.depth)]
        length = _rounded(result.run.axis.length, kinds.LENGTH, results, 3)
        verdict = utilisation_of(result), WORD[result.status]
        rows.append([beam.name, ", ".join(joins), length, *sizes, *steel, *verdict, results.marks.of(result).name])
    return Grid("Beam schedule", head, rows, exact=True)


def beam_loads(results: Results) -> Grid:
    return typed_loads("Beam loads", results.project.beams, named=True)


def bar_schedule(results: Results) -> Grid:
    """A row for each use of bars in each cage."""
    from pilegui.calc.analysis.bending import bar_summary

    return bar_summary(results)


def bending_schedule(results: Results) -> Grid:
    """A row for each bar mark and length."""
    from pilegui.calc.analysis import bending

    return bending.bending_schedule(results)


def quantities(results: Results) -> Grid:
    """The piles, concrete and steel of the whole job, with their costs. The steel is the bending schedule's."""
    from pilegui.calc.analysis.cages import cages_of

    settings, us = results.project.settings, results.project.units == "US"
    counts = sum(map(installed_counts, results.foundations), Counter[str]())
    items = []
    for name, count in counts.items():
        pile = results.piles[name].pile
        items.append(
            (
                f"Piles {name}" + " (price estimated)" * (pile.price is None),
                float(count),
                "each",
                count * pile_price(pile, settings),
            )
        )
    parts: dict[str, list[CapResult]] = {"": [*results.caps.values(), *results.walls.values()]}
    if results.beams:
        parts = {**(parts if parts[""] else {}), " in beams": [*results.beams.values()]}
    for where, part in parts.items():
        volume, members = sum(cap.volume for cap in part), set(part)
        mass = sum(cage.mass for cage in cages_of(results) if cage.members[0] in members) / 1000
        concrete = volume / (_CUBIC_YARD if us else 1), "yd³" if us else "m³", volume * settings.concrete_cost
        steel = mass / (2 * _POUND if us else 1), "ton" if us else "tonne", mass * settings.steel_cost
        items += [(f"Concrete{where}", *concrete), (f"Reinforcement{where}", *steel)]
    rows: list[Row] = [
        [item, round(amount, 2), unit, round(cost / amount, 2) if amount else None, round(cost)]
        for item, amount, unit, cost in items
    ]
    rows.append(["Total", None, "", None, round(sum(item[3] for item in items))])
    head = [("Item", None), ("Quantity", kinds.RATIO), ("Unit", None), ("Rate", kinds.RATIO), ("Cost", kinds.RATIO)]
    return Grid("Quantities", head, rows, exact=True)


def survey(results: Results) -> Grid:
    """A row for each pile that is not surveyed within tolerance, and for each surveyed cap that does not pass."""
    head = [
        ("Pile or cap", None),
        *((title, kinds.SIZE) for title in ("Shift x", "Shift y", "Distance")),
        ("State", None),
    ]
    rows: list[Row] = []
    for cap in results.caps.values():
        if cap.design:
            rows += [row for row in survey_rows(cap.design) if row[-1] != "within tolerance"]
        if (cap.design or SURVEY.id in cap.by_id) and cap.status is not Status.PASS:
            failing = ", ".join(check.topic.title.lower() for check in cap.checks if check.status is not Status.PASS)
            rows.append([cap.name, None, None, None, f"{SIGN[cap.status]} {WORD[cap.status]}: {failing}"])
    return Grid("Survey exceptions", head, rows)


SCHEDULES: dict[str, Callable[[Results], Grid]] = {
    "piles": pile_schedule,
    "caps": cap_schedule,
    "beams": beam_schedule,
    "bars": bar_schedule,
    "quantities": quantities,
    "survey": survey,
    "bending": bending_schedule,
}


def _rounded(value: float | None, kind: Kind, results: Results, decimals: int) -> float | None:
    """The value in kN and m, rounded so that it has this many decimals in the unit that is shown."""
    scale = kind.scale(results.project.units)
    return None if value is None else round(value / scale, decimals) * scale + 0.0
