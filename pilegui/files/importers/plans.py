"""A drawing as an underlay, and the columns and piles that are picked up from it."""

import re
from collections.abc import Iterator, Sequence
from typing import Any

import numpy as np

from pilegui.drawing.import_figures import ImportedPlan
from pilegui.files.importers.cells import unit_size
from pilegui.files.importers.drawings import Member, Plan, read_plan
from pilegui.files.importers.interview import Interview, Reading, UnreadableError, counted, listed
from pilegui.files.importers.merge import as_numbers, merged, without_blank_column
from pilegui.files.importers.source import Source
from pilegui.model.caps import Cap
from pilegui.model.edits import fresh_name
from pilegui.model.imported import Underlay
from pilegui.model.loads import Column
from pilegui.model.piles import PileType
from pilegui.model.project import Project
from pilegui.model.starter import with_new_cap_type
from pilegui.units import kinds
from pilegui.units.parse import quantity_of
from pilegui.units.show import trimmed, with_unit

_USES = ("underlay only", "columns", "piles")
_SIZES = (0.1, 4.0)
_SAME_COLUMN, _LABEL_REACH, _CAP_REACH = 0.3, 1.5, 8.0
MOST_MEMBERS = 10_000


def read_drawing(source: Source, project: Project, interview: Interview) -> Reading:
    plan = read_plan(source, interview)
    if plan.ignored:
        interview.warn(f"These kinds of entity are not drawn: {listed(sorted(plan.ignored))}.")
    if plan.hidden:
        counts = [f"{count} {where}" for where, count in plan.hidden.items()]
        interview.warn(f"Entities that are hidden in the drawing are left out: {listed(counts)}.")
    scale = _confirmed_scale(plan, project, interview)
    shift = complex(*(interview.quantity(f"shift-{a}", f"Shift in {a}", kinds.LENGTH, "0 m") for a in "xy"))
    picked = _picked(plan, scale, shift, interview)
    lines = tuple(tuple(_xy(point * scale + shift) for point in line) for line in plan.lines)
    labels = [
        (at * scale + shift, text) for at, text in plan.labels if re.fullmatch(r"[^\W\d]{1,4}[-.]?\d[\w/-]*", text)
    ]
    columns, piles = _named(picked["columns"], labels, project), picked["piles"]

    def apply(target: Project) -> Project:
        target = without_blank_column(target) if columns else target
        target = target.changed(underlay=Underlay(source=source.stem, lines=lines))
        return _with_piles(_with_columns(target, columns), piles, interview)

    def described(member: Member) -> dict[str, Any]:
        x, y = _xy(member.centre)
        return {"x": x, "y": y, "size": as_numbers(member.sides), "shape": "round" if member.is_round else "rectangle"}

    places = {name: _xy(member.centre) for name, member in columns.items()}
    return Reading(
        f"Drawing: {counted(len(lines), 'line')}, {counted(len(columns), 'column')}, {counted(len(piles), 'pile')}.",
        {
            "columns": {name: described(member) | {"loads": {}} for name, member in columns.items()},
            "piles": [described(pile) for pile in piles],
            "underlay": {"lines": len(lines)},
        },
        [ImportedPlan("Plan", lines, places, [_xy(pile.centre) for pile in piles])],
        apply,
    )


def _xy(point: complex) -> tuple[float, float]:
    return round(point.real, 4) + 0.0, round(point.imag, 4) + 0.0


def _confirmed_scale(plan: Plan, project: Project, interview: Interview) -> float:
    points = np.array([point for line in plan.lines for point in line])
    extent = float(np.ptp(points.real)), float(np.ptp(points.imag))
    cause = f"The drawing names no unit. It measures {trimmed(extent[0])} by {trimmed(extent[1])}."
    unit = interview.ask("unit.length", "Drawing unit", ("m", "mm", "cm", "ft", "in"), plan.unit, cause)
    scale = unit_size(unit) or 1.0
    across, up = (with_unit(each * scale, kinds.LENGTH, project.units) for each in extent)
    interview.warn(
        f"Read in {unit}, the drawing measures {across} by {up}. Confirm it: drawings often name a wrong unit."
    )
    return scale


def _picked(plan: Plan, scale: float, shift: complex, interview: Interview) -> dict[str, list[Member]]:
    picked: dict[str, dict[tuple[float, float], Member]] = {use: {} for use in _USES[1:]}
    interview.expect(plan.members)
    for key, members, guess in _choices(plan, interview):
        kind, _, name = key.partition(".")
        if (use := interview.offer(key, f"{kind.capitalize()} {name} ({len(members)})", _USES, guess)) not in picked:
            continue
        for member in sorted((each.scaled(scale) for each in members), key=lambda each: each.sides, reverse=True):
            spot = round(member.centre.real, 2), round(member.centre.imag, 2)
            if not (_SIZES[0] <= min(member.sides) and max(member.sides) <= _SIZES[1]):
                interview.warn(f"Shapes in {kind} {name} that are under 0.1 m or over 4 m across are not picked up.")
            elif spot in picked[use]:
                interview.warn(f"Shapes in {kind} {name} that are drawn over one another are picked up once.")
            else:
                picked[use][spot] = member._replace(centre=member.centre + shift)
    if sum(map(len, picked.values())) > MOST_MEMBERS:
        raise UnreadableError(f"At most {MOST_MEMBERS:,} columns and piles can be picked up.")
    return {use: [found[spot] for spot in sorted(found, key=lambda xy: xy[::-1])] for use, found in picked.items()}


def _choices(plan: Plan, interview: Interview) -> Iterator[tuple[str, list[Member], str]]:
    """Each key with its members and their likely use. A block's name may say nothing, and its layers differ in use."""
    for key, members in sorted(plan.members.items()):
        named = _use_in(key.partition(".")[2])
        by_layer = {member.layer: _use_in(member.layer) or _USES[0] for member in members}
        if key.startswith("layer") and any(member.inherits for member in members) and "layer.0" in interview.answers:
            yield from _by_own_layer(key, members, named or _USES[0])
        elif named or key.startswith("layer") or len(set(by_layer.values())) == 1 or key in interview.answers:
            yield key, members, named or next(iter(by_layer.values()))
        else:
            for layer, use in sorted(by_layer.items()):
                yield f"{key} on {layer}", [member for member in members if member.layer == layer], use


def _by_own_layer(key: str, members: list[Member], use: str) -> Iterator[tuple[str, list[Member], str]]:
    """An answer for `layer.0` also reaches what blocks draw on it, wherever they are inserted."""
    yield "layer.0", [member for member in members if member.inherits], use
    if own := [member for member in members if not member.inherits]:
        yield key, own, use


def _use_in(name: str) -> str | None:
    if re.search("cap|text|dim|grid", name, re.IGNORECASE):
        return _USES[0]
    return "columns" if re.search(r"col(?!ou?r)", name, re.IGNORECASE) else "piles" if "pile" in name.lower() else None


def _nearest(places: Any, point: complex, reach: float) -> int | None:
    gaps = np.abs(places - point)
    return int(gaps.argmin()) if gaps.size and gaps.min() <= reach else None


def _named(members: Sequence[Member], labels: Sequence[tuple[complex, str]], project: Project) -> dict[str, Member]:
    """By the project's column at the same place, or a label nearby, or else a number."""
    known = without_blank_column(project).columns
    places, spots = np.array([complex(c.x, c.y) for c in known]), np.array([at for at, _ in labels])
    taken, named = {column.name for column in known}, dict[str, Member]()
    numbers = (f"C{number}" for number in range(1, 2 * MOST_MEMBERS + len(known) + len(labels)))
    written = {text for _, text in labels}
    for member in members:
        same, label = _nearest(places, member.centre, _SAME_COLUMN), _nearest(spots, member.centre, _LABEL_REACH)
        if same is not None and known[same].name not in named:
            name = known[same].name
        elif label is not None and labels[label][1] not in taken:
            name = labels[label][1]
        else:
            name = next(each for each in numbers if each not in taken and each not in written)
        taken.add(name)
        named[name] = member
    return named


def _with_columns(project: Project, members: dict[str, Member]) -> Project:
    known, system, columns = {column.name: column for column in project.columns}, project.units, []
    for name, member in members.items():
        x, y = (quantity_of(value, kinds.LENGTH, system) for value in _xy(member.centre))
        columns.append(
            known.get(name, Column(name=name, x=x, y=y)).changed(
                size=[quantity_of(round(side, 4), kinds.SIZE, system) for side in member.sides],
                shape="round" if member.is_round else "rectangle",
                rotation=quantity_of(member.rotation, kinds.ANGLE, system) if member.rotation else None,
            )
        )
    return project.changed(columns=merged(project.columns, columns))


def _with_piles(project: Project, piles: Sequence[Member], interview: Interview) -> Project:
    """Each pile goes to the nearest column. Columns with the same piles share a cap type."""
    places, groups = np.array([complex(c.x, c.y) for c in project.columns]), dict[int | None, list[Member]]()
    for pile in piles:
        groups.setdefault(_nearest(places, pile.centre, _CAP_REACH), []).append(pile)
    if stray := groups.pop(None, None):
        interview.warn(f"Only drawn, for having no column within {_CAP_REACH:g} m: {counted(len(stray), 'pile')}.")
    capped = {name for cap in project.caps for name in cap.columns}
    types, caps = dict[object, str](), list(project.caps)
    for index, group in groups.items():
        column = project.columns[index or 0]
        if column.name in capped:
            interview.warn("Columns that already have a cap keep it. Their piles are only drawn.")
            continue
        if len({(round(min(pile.sides), 3), pile.is_round) for pile in group}) > 1:
            interview.warn(f"The piles at column {column.name} differ in size. The smallest is taken for all.")
        least = min(group, key=lambda pile: min(pile.sides))
        offsets = [pile.centre - complex(column.x, column.y) for pile in group]
        layout = tuple((round(each.real, 3), round(each.imag, 3)) for each in offsets)
        key = (layout, round(min(least.sides), 4), "round" if least.is_round else "square")
        if key not in types:
            project = _with_cap_type(project, *key)
            types[key] = project.cap_types[-1].name
        caps.append(Cap(name=fresh_name("F", caps), type=types[key], columns=(column.name,)))
        interview.warn("Each pile is given to its nearest column. Type the caps' sizes and the piles' resistance.")
    return project.changed(caps=caps)


def _with_cap_type(project: Project, layout: Sequence[tuple[float, float]], width: float, shape: str) -> Project:
    system = project.units
    pile = next((each for each in project.pile_types if abs(each.width - width) < 0.002 and each.shape == shape), None)
    if pile is None:
        name, size = fresh_name("P", project.pile_types), quantity_of(width, kinds.SIZE, system)
        pile = PileType.model_validate({"name": name, "width": size, "shape": shape})
    project = with_new_cap_type(project.changed(pile_types=merged(project.pile_types, [pile])), len(project.cap_types))
    piles = [[quantity_of(value, kinds.LENGTH, system) for value in place] for place in layout]
    added = project.cap_types[-1].changed(pile_type=pile.name, piles=piles)
    return project.changed(cap_types=merged(project.cap_types, [added]))
