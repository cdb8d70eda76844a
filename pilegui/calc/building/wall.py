"""A wall's piles, which share its load as those of a long, rigid cap do, and its capping beam."""

import math
from collections.abc import Mapping
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from pilegui.calc.basis import Basis
from pilegui.calc.beam.capping_beam import beam_dowels, capping_beam, dowel_mark
from pilegui.calc.cap import topics
from pilegui.calc.cap.analysis import CapResult, analyse_cap, leaving_to_others
from pilegui.calc.cap.concrete.connection import DOWEL_LENGTH
from pilegui.calc.cap.concrete.schedule import BarMark
from pilegui.calc.cap.forces.factored_forces import NO_STRENGTH_COMBINATION, factored_cap
from pilegui.calc.cap.forces.pile_forces import O_x, P
from pilegui.calc.cap.geometry.layout import Layout, lay_out, turning
from pilegui.calc.formula.check import Check, NotComputedError, Topic, compare, missing, not_computed
from pilegui.calc.formula.expression import Symbol
from pilegui.calc.formula.formula import Clause
from pilegui.calc.formula.notice import Notice, distinct
from pilegui.calc.formula.trace import Trace
from pilegui.calc.ground.capacity import PileResult
from pilegui.calc.loads.combinations import LoadTable
from pilegui.calc.study import Amount, Grid, Study
from pilegui.calc.subject import Subject
from pilegui.model.caps import MOST_PILES, Cap, CapType, Pile
from pilegui.model.inputs import Input, input_of
from pilegui.model.loads import Column, Load
from pilegui.model.piles import PileType
from pilegui.model.site import Wall, WallLoad
from pilegui.units import kinds

STAGGER = Topic("stagger", "Stagger", "Stagger the piles further, or declare a restraint.")
LEAST_STAGGER = 0.3
g, g_min = (
    Symbol("g", kinds.SIZE, "between the two lines of piles"),
    Symbol("g_min", kinds.SIZE, "least stagger that braces a wall"),
)

_NOTES = (
    "The wall is taken as rigid along its length, so its piles' loads vary linearly. Each pile stands at the middle "
    "of the length that it carries. The wall's shear is shared equally.",
    "The position tolerance is met by the stagger or the restraint, and is not added to the piles' loads.",
)


class WallPlan(NamedTuple):
    title: str
    wall: CapResult


def wall_subject(wall: CapResult) -> Subject:
    bars: list[list[str | float | None]] = [
        [mark.use, str(mark.bars), mark.spacing[0] if mark.spacing else None] for mark in wall.schedule
    ]
    figures = (
        WallPlan("Piles on plan", wall),
        Grid("Beam bars", (("Use", None), ("Bars", None), ("Spacing", kinds.SIZE)), bars),
    )
    first, *rest = (replace(study, checks=()) for study in wall.studies)
    studies = (
        replace(first, figures=lambda _: figures, notices=wall.notices),
        *rest,
        Study("Checks", checks=wall.checks),
    )
    return Subject("walls", wall.name, f"Wall {wall.name}", studies, wall.by_others)


def analyse_wall(wall: Wall, basis: Basis, table: LoadTable, piles: Mapping[str, PileResult]) -> CapResult:
    layout = _lay_out(wall, piles[wall.pile_type].pile, basis)
    result = _anchored(analyse_cap(layout, table, piles, with_concrete=False), table)
    checks, marks, count = list(result.checks), list[BarMark](), len(layout.piles)
    if wall.stagger and wall.restraint == "none":
        trace = Trace()
        trace.given(g_min, LEAST_STAGGER)
        trace.typed(g, wall.stagger)
        checks.append(compare(STAGGER, trace, g_min, g, Clause("IBC", "1810.2.2")))
    if result.actions and result.forces:
        rows = np.flatnonzero(~result.actions.service)
        try:
            if not rows.size:
                raise missing(NO_STRENGTH_COMBINATION)
            totals, names = result.forces.trace, [result.actions.names[row] for row in rows]
            ends = totals[P][rows] / wall.length + np.array((-6, 6)) * totals[O_x][rows] / wall.length**2
            with np.errstate(all="ignore"):
                found, marks = capping_beam(wall, layout, result.forces.reactions[rows], ends, names)
            checks += found
        except NotComputedError as error:
            checks.append(not_computed(topics.CONCRETE, error))
    used = getattr(result.by_id.get(topics.PILE_COMPRESSION.id), "utilisation", None)
    values = {
        "pile_spacing": Amount(f"Spacing of its {count} piles", wall.length / count, kinds.LENGTH),
        "greatest_spacing": Amount(
            "Spacing at full pile load", wall.length / count / used if used else None, kinds.LENGTH
        ),
    }
    studies = (Study("Piles under the wall", values, notes=_NOTES), *result.studies)
    checks = [_of_the_wall(check, wall) for check in checks]
    notices = tuple(each._replace(input=_on_the_wall(each.input, wall)) for each in result.notices)
    other_bars = (*marks, *result.other_bars)
    return leaving_to_others(
        replace(result, checks=tuple(checks), notices=notices, studies=studies, other_bars=other_bars)
    )


def _of_the_wall(check: Check, wall: Wall) -> Check:
    """A wall is worked out as a cap, but what it lacks must be asked for in the wall's own terms."""
    if not check.needs:
        return check
    needs = tuple(
        each._replace(input=_on_the_wall(each.input, wall), reason=each.reason.replace("Cap type", "Wall"))
        for each in check.needs
    )
    return replace(check, reason=check.reason.replace("Cap type", "Wall"), needs=needs)


def _on_the_wall(at: Input, wall: Wall) -> Input:
    if at.key not in ("caps", "cap_types", "columns"):
        return at
    return input_of(wall, *at.steps) if at.steps[0] in Wall.model_fields else input_of(wall)


def _anchored(result: CapResult, table: LoadTable) -> CapResult:
    """With dowels for piles in tension, checked in the beam and in the pile as a cap's are."""
    layout, actions, forces = result.layout, result.actions, result.forces
    if not (actions and forces and (forces.reactions[~actions.service] < -1e-9).any()):
        return result
    checks: list[Check]
    try:
        with np.errstate(all="ignore"):
            dowels, checks = beam_dowels(factored_cap(layout, actions, forces))
    except NotComputedError as error:
        dowels, checks = None, [not_computed(topics.PILE_ANCHORAGE, error)]
    if dowels and dowels.designed:
        dowelled = layout.cap_type.model_copy(update={"pile_dowels": str(dowels.bars)})
        result = analyse_cap(replace(layout, cap_type=dowelled), table, result.piles, with_concrete=False)
        message = "Piles are in tension. They need the dowels that were designed, developed in the pile too."
        warning = Notice("pile_dowels_designed", message, input_of(layout.pile, "connection"))
        result = replace(result, notices=distinct((*result.notices, warning)))
    joint = layout.pile.connection
    in_pile = (joint.dowel_length if joint else None) or result.values.get(DOWEL_LENGTH)
    marks = (dowel_mark(layout, dowels, in_pile),) if dowels else ()
    return replace(result, checks=(*result.checks, *checks), other_bars=marks)


def _lay_out(wall: Wall, pile: PileType, basis: Basis) -> Layout:
    length, lines = wall.length, 2 if wall.stagger else 1
    count = min(max(lines * math.ceil(length / wall.spacing / lines - 1e-6), 2), MOST_PILES)
    offset = (wall.stagger or 0.0) / 2
    places = tuple(((index + 0.5) / count * length - length / 2, offset * (-1) ** index) for index in range(count))
    corners = tuple((x * length / 2, y * wall.width / 2) for x, y in ((-1, -1), (1, -1), (1, 1), (-1, 1)))
    (x0, y0), (x1, y1) = wall.start, wall.end
    rotation, x, y = math.degrees(math.atan2(y1 - y0, x1 - x0)), (x0 + x1) / 2, (y0 + y1) / 2
    loads = {case: _resultant(load, length, rotation) for case, load in wall.loads.items()}
    column = Column.model_construct(
        name=wall.name, x=x, y=y, size=(length, wall.width / 3), rotation=rotation, loads=loads
    )
    cap_type = CapType.model_construct(
        name=wall.name,
        pile_type=wall.pile_type,
        piles=tuple(Pile.model_construct(x=along, y=across) for along, across in places),
        outline="drawn",
        corners=corners,
        edge=wall.width / 2,
        thickness=wall.depth,
        fc=wall.fc,
        fy=wall.fy,
    )
    cap = Cap.model_construct(
        name=wall.name,
        type=wall.name,
        x=x,
        y=y,
        rotation=rotation,
        restraint=wall.restraint,
        cut_off=wall.cut_off,
        by_others=wall.by_others,
    )
    settings = basis.settings.model_copy(update={"tolerance_on_pile_loads": False, "minimum_steel": "beam"})
    return lay_out(cap, cap_type, pile, [column], replace(basis, settings=settings))


def _resultant(load: WallLoad, length: float, rotation: float) -> Load:
    """At the middle of the wall, in plan axes."""
    first = load.w or 0.0
    last = first if load.w_end is None else load.w_end
    hx, hy = (np.array((load.V or 0.0, load.H or 0.0)) @ turning(rotation)).tolist()
    mx, my = (np.array((0.0, (last - first) * length**2 / 12)) @ turning(rotation)).tolist()
    return Load.model_construct(N=(first + last) / 2 * length, Hx=hx, Hy=hy, Mx=mx, My=my, Mz=None)
