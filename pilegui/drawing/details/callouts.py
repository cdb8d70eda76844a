"""The words that call up bars, and where they stand round a view."""

from collections.abc import Sequence
from itertools import groupby
from typing import NamedTuple

import numpy as np

from pilegui.calc.detailing.cage import BarGroup, Row
from pilegui.calc.detailing.practice import Practice
from pilegui.calc.formula.expression import Array
from pilegui.drawing.sheets import layers
from pilegui.drawing.sheets.items import Leader, Point, Polyline
from pilegui.drawing.sheets.lettering import LINE, outline_of
from pilegui.drawing.sheets.view import ON_TEXT, View, point_of

_MOST_RUNS = 7


class Callout(NamedTuple):
    tip: Point
    text: str
    has_arrow: bool = True
    """One that continues a range line has none."""


def callout(tip: Array | Sequence[float], text: str, has_arrow: bool = True) -> Callout:
    return Callout(point_of(tip), text, has_arrow)


def bars_called(group: BarGroup, mark: str, rows: Sequence[Row]) -> str:
    """The number, size and mark, as “12 H20-01” or “12 #8-801”."""
    return f"{sum(row.number for row in rows)} {group.size_name}-{mark}"


def call_up(group: BarGroup, practice: Practice, places: Array | None = None) -> str:
    """All that a fixer needs of a group. `places` are those of its lines across their range, if it is a layer."""
    lines = [bars_called(group, mark, rows) for mark, rows in group.by_mark.items()]
    words = list(filter(None, _placing(group, practice, places)))
    if len(lines) == 1 and words:
        lines[0] += f" {words.pop(0)}"
    elif len(words) > 1 and words[0] == group.layer:
        words[:2] = [", ".join(words[:2])]
    return "\n".join(lines + words)


def _placing(group: BarGroup, practice: Practice, places: Array | None) -> list[str]:
    """The first phrase may follow the mark on its line."""
    written, spacing = practice.written, group.spacing
    lap = "" if group.lap is None else f"laps {written(group.lap)}" if group.lap else "joined by couplers"
    match group.role:
        case "column dowels":
            in_walls = f"each face, at about {written(_nominal(spacing[0], practice))}" if spacing else ""
            return [
                "dowels",
                in_walls or f"{group.in_each} in each column" * (len(group.bars) > 1),
                lap.replace("laps", "lap"),
            ]
        case "pile dowels":
            return ["pile dowels", f"{group.in_each} in each pile"]
        case "corner":
            return [f"{group.layer} corner bars"]
        case "hangers":
            return ["hanger links"]
        case "carriers":
            return ["carriers", "one along each row of legs", lap]
        case "links" if spacing:
            return [f"{'torsion ' * ('torsion' in group.use)}links at {written(spacing[0])}"]
        case "legs" if spacing and group.use.startswith("Inner"):
            return [f"legs, {group.in_each} in each link"]
        case "legs" if spacing:
            return ["link legs", f"at most {written(spacing[0])} × {written(spacing[1])}"]
        case "side" if spacing and not group.lines:
            return ["side bars", f"{group.in_each} loops at {written(_nominal(spacing[0], practice))}", lap]
        case "side":
            return [f"side bars, {len(group.lines) // 2} each side" if spacing else "for torsion", lap]
    return [*_spaced(group, practice, places), lap + ", ends alternate" * bool(group.lap and places is not None)]


def _spaced(group: BarGroup, practice: Practice, places: Array | None) -> list[str]:
    if places is None or not group.spacing:
        return [group.layer]
    least, most = group.spacing
    if group.role == "extra":
        return [f"extra in {group.layer}"]
    if most - least < 0.001:
        usual = practice.step / 2 if practice.system == "US" else 2 * practice.step
        is_round = any(abs(least - round(least / step) * step) < 3e-4 for step in (usual, practice.length_step))
        spacing = practice.written(_nominal(least, practice))
        return [f"at {spacing} {group.layer}"] if is_round else [group.layer, f"evenly, at about {spacing}"]
    gaps = (practice.written(_nominal(gap, practice)) for gap in np.diff(np.sort(places)).tolist())
    runs = [(len(list(same)), gap) for gap, same in groupby(gaps)]
    if len(runs) > _MOST_RUNS:
        return [group.layer, "spaced as drawn"]
    spaces = [f"{count} × {gap}" if count > 1 else gap for count, gap in runs]
    return [group.layer, "spaces " + ", ".join(spaces[:3]), ", ".join(spaces[3:])]


def _nominal(spacing: float, practice: Practice) -> float:
    return round(spacing / practice.fine_step) * practice.fine_step


def _height(view: View, text: str) -> float:
    return view.em * (1 + LINE * text.count("\n"))


def _lead(view: View, each: Callout, path: list[Point]) -> None:
    path = [point for point, before in zip(path, [None, *path], strict=False) if point != before]
    view.add(Leader(path, view.em, layers.CALLOUTS) if each.has_arrow else Polyline(path, layers.CALLOUTS))
    view.keep_clear(path, cost=3)


def in_a_column(view: View, callouts: Sequence[Callout], x: float) -> None:
    """To the right of `x`, in the order of their tips' heights, each as nearly level with its tip as there is room."""
    ordered, gap = sorted(callouts, key=lambda each: each.tip[::-1]), 1.3 * view.em
    heights = np.array([_height(view, each.text) for each in ordered])
    stacked = np.cumsum(heights + gap) - heights / 2
    wanted = np.array([each.tip[1] for each in ordered]) - stacked
    # The mean of pushing the labels up from the lowest and down from the highest keeps them apart and centred.
    levels = stacked + (np.maximum.accumulate(wanted) + np.minimum.accumulate(wanted[::-1])[::-1]) / 2
    for each, level in zip(ordered, levels.tolist(), strict=True):
        turn = [] if each.has_arrow else [(x - view.em, each.tip[1])]
        _lead(view, each, [each.tip, *turn, (x + view.em, level), (x + 2 * view.em, level)])
        view.text((x + 2.4 * view.em, level), each.text, align=0)


def in_steps(view: View, callouts: Sequence[Callout], y: float, sense: int = 1) -> None:
    """Above `y`, or below it if `sense` is -1. Each stands beside an upright leader, clear of those to its right."""
    placed: list[tuple[float, float]] = []
    for each in sorted(callouts, key=lambda each: -each.tip[0]):
        x, height = each.tip[0], _height(view, each.text)
        end = x + view.width_of(each.text) + 2.5 * view.em
        near = max((far + 1.1 * view.em for at, far in placed if at < end), default=0.0)
        placed.append((x, near + height))
        middle = y + sense * (near + height / 2)
        _lead(view, each, [each.tip, (x, middle), (x + 0.7 * view.em, middle)])
        view.text((x + 1.1 * view.em, middle), each.text, align=0)


def tag(
    view: View, places: Sequence[Array], text: str, angle: float = 0.0, may_omit: bool = False, size: float = 0.85
) -> None:
    """A short text, centred on the clearest of some places. One that may be omitted never covers another."""
    _, lines = view.clearest(view.lines_of(at, text, size=size, angle=angle) for at in places)
    if not (may_omit and view.taken.cost(outline_of(lines[0], 0.15)) >= ON_TEXT):
        view.add(*lines)
