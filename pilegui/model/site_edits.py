"""Changes to many caps at once. Each takes the names of the caps."""

import math
import string
from collections.abc import Collection, Iterable, Sequence

from pilegui.model import edits
from pilegui.model.arrange import Point
from pilegui.model.beam_edits import following_caps
from pilegui.model.caps import Cap
from pilegui.model.loads import Column
from pilegui.model.project import Project, by_name
from pilegui.model.site import GridLine
from pilegui.model.starter import new_column, with_new_cap_type
from pilegui.units import kinds
from pilegui.units.parse import quantity_of

_SAME_LINE = 0.05
_ON_SITE = ("fill_depth", "fill_unit_weight", "slab_thickness", "surcharge", "water_height", "passive_pressure")


def length(project: Project, metres: float) -> float:
    return quantity_of(metres, kinds.LENGTH, project.units)


def angle(degrees: float) -> float:
    return quantity_of(degrees % 360, kinds.ANGLE, "SI")


def with_caps(project: Project, names: Collection[str], **fields: object) -> Project:
    return project.changed(caps=tuple(cap.changed(**fields) if cap.name in names else cap for cap in project.caps))


def with_own_types(project: Project, names: Collection[str]) -> Project:
    """Each cap that shares its type gets a copy, named after both."""
    types, caps = by_name(project.cap_types), list(project.caps)
    for index, cap in enumerate(caps):
        if cap.name in names and sum(each.type == cap.type for each in caps) > 1:
            name = f"{cap.type[:50]}-{cap.name[:50]}"
            name = edits.fresh_name(f"{name}-", types.values()) if name in types else name
            types[name], caps[index] = types[cap.type].changed(name=name), cap.changed(type=name)
    return project.changed(cap_types=tuple(types.values()), caps=tuple(caps))


def moved(project: Project, names: Collection[str], dx: float, dy: float, with_columns: bool = True) -> Project:
    columns, caps = by_name(project.columns), []
    for cap in project.caps:
        if cap.name in names:
            _require_unbuilt(cap)
            if not with_columns or cap.x is not None or cap.y is not None or not cap.columns:
                x, y = origin(cap, [columns[name] for name in cap.columns])
                cap = cap.changed(x=length(project, x + dx), y=length(project, y + dy))
            for name in cap.columns if with_columns else ():
                columns[name] = _shifted(project, columns[name], dx, dy)
        caps.append(cap)
    return project.changed(columns=tuple(columns.values()), caps=tuple(caps))


def rotated(project: Project, names: Collection[str], degrees: float) -> Project:
    """Each about its own origin. The columns and their loads stay."""

    def turned(cap: Cap) -> Cap:
        _require_unbuilt(cap)
        return cap.changed(rotation=angle((cap.rotation or 0) + degrees))

    return project.changed(caps=tuple(turned(cap) if cap.name in names else cap for cap in project.caps))


def copied(project: Project, names: Collection[str], dx: float, dy: float) -> Project:
    """With their columns and loads, but without any survey."""
    known, columns, caps = by_name(project.columns), list(project.columns), list(project.caps)
    for cap in (cap for cap in project.caps if cap.name in names):
        x, y = origin(cap, [known[name] for name in cap.columns])
        for name in cap.columns:
            columns.append(_shifted(project, known[name], dx, dy).changed(name=edits.fresh_name("C", columns)))
        carried = tuple(column.name for column in columns[len(columns) - len(cap.columns) :])
        place = (
            {"x": length(project, x + dx), "y": length(project, y + dy)}
            if cap.x is not None or cap.y is not None or not carried
            else {"x": None, "y": None}
        )
        caps.append(
            cap.changed(name=edits.fresh_name("F", caps), columns=carried, as_driven=(), lost=(), remedial=(), **place)
        )
    return project.changed(columns=tuple(columns), caps=tuple(caps))


def placed(project: Project, at: Point, type_name: str | None, column: str | None = None) -> Project:
    """A cap under a column, or under a new column at a point."""
    project = project if project.cap_types else with_new_cap_type(project, 0)
    if column is None:
        added = new_column(project).changed(x=length(project, at[0]), y=length(project, at[1]))
        project, column = project.changed(columns=(*project.columns, added)), added.name
    cap = Cap(name=edits.fresh_name("F", project.caps), type=type_name or project.cap_types[-1].name, columns=(column,))
    return project.changed(caps=(*project.caps, cap))


def merged(project: Project, names: Collection[str]) -> Project:
    """One cap, of a type of its own and as yet without piles, along the farthest two columns to the nearest degree."""
    chosen = [cap for cap in project.caps if cap.name in names]
    for cap in chosen:
        _require_unbuilt(cap)
    columns = [by_name(project.columns)[name] for cap in chosen for name in cap.columns]
    if len(chosen) < 2 or len(columns) < 2:
        raise ValueError("select two caps or more, with their columns, to merge")
    for field in _ON_SITE:
        if len({getattr(cap, field) for cap in chosen}) > 1:
            raise ValueError(f"the caps differ in {field.replace('_', ' ')}; give them the same, then merge")
    first, last = max(
        ((a, b) for a in columns for b in columns), key=lambda pair: math.dist(*((c.x, c.y) for c in pair))
    )
    slope = round(math.degrees(math.atan2(last.y - first.y, last.x - first.x))) % 180
    cap_type = by_name(project.cap_types)[chosen[0].type].changed(
        name=edits.fresh_name("PC", project.cap_types),
        piles=(),
        outline="rectangle",
        corners=(),
        method="beam",
        bar_layout="grid",
    )
    cap = chosen[0].changed(
        type=cap_type.name, columns=tuple(c.name for c in columns), x=None, y=None, rotation=angle(slope)
    )
    caps = tuple(
        cap if each is chosen[0] else each for each in project.caps if each is chosen[0] or each.name not in names
    )
    beams = following_caps(project, {each.name: cap.name for each in chosen})
    return project.changed(cap_types=(*project.cap_types, cap_type), caps=caps, beams=beams)


def grid_through_columns(project: Project) -> Project:
    """Numbered from left to right, and lettered upward."""
    letters = [
        first + second
        for first in ("", *string.ascii_uppercase)
        for second in string.ascii_uppercase
        if second not in "IO"
    ]
    xs, ys = (_distinct(getattr(column, axis) for column in project.columns) for axis in "xy")
    lines = [GridLine(name=str(number), axis="x", position=x) for number, x in enumerate(xs, 1)]
    lines += [GridLine(name=letter, axis="y", position=y) for letter, y in zip(letters, ys, strict=False)]
    return project.changed(grid_lines=tuple(lines))


def origin(cap: Cap, columns: Sequence[Column]) -> Point:
    x, y = (
        given
        if (given := getattr(cap, axis)) is not None
        else sum(getattr(c, axis) for c in columns) / max(len(columns), 1)
        for axis in "xy"
    )
    return x, y


def _shifted(project: Project, column: Column, dx: float, dy: float) -> Column:
    return column.changed(x=length(project, column.x + dx), y=length(project, column.y + dy))


def _distinct(positions: Iterable[float]) -> list[float]:
    found: list[float] = []
    for position in sorted(positions):
        if not found or position - found[-1] > _SAME_LINE:
            found.append(position)
    return found


def _require_unbuilt(cap: Cap) -> None:
    if cap.is_built:
        raise ValueError(f"cap “{cap.name}” has surveyed piles, so it stays where it is")
