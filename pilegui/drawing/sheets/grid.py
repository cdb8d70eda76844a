"""The grid that the job is set out from: the project's own, or else one through the columns."""

import math
import re
from bisect import bisect_left
from collections import Counter
from collections.abc import Iterator, Sequence
from itertools import count, islice, pairwise, product
from typing import NamedTuple

import numpy as np
import shapely
from numpy.typing import ArrayLike

from pilegui.calc.analysis.results import Results
from pilegui.calc.cap.geometry.layout import turning
from pilegui.calc.formula.expression import Array
from pilegui.drawing.sheets import layers
from pilegui.drawing.sheets.items import Box, Leader, Point, corners, grown
from pilegui.drawing.sheets.lettering import shortened
from pilegui.drawing.sheets.scales import length_text
from pilegui.drawing.sheets.view import View

ON_LINE = 0.0015
"""What is nearer to a line than this is on it. Coordinates that were typed to the millimetre differ by as much."""
BUBBLES = 12.5
"""The room that the dimensions and bubbles take above a plan and to its left, in text heights."""
_SAME_LINE, _FARTHEST = 0.005, 30.0
_LETTERS = "ABCDEFGHJKLMNPQRSTUVWXYZ"
"""Without I and O, which would be read as digits."""


class Line(NamedTuple):
    position: float
    name: str


class Grid(NamedTuple):
    """Plans are drawn square to it, in coordinates that are the site's turned back by `turn`."""

    turn: float
    lines: tuple[Sequence[Line], Sequence[Line]]
    """Those that cross the plan's x axis, and those that cross its y axis, each in order."""
    is_derived: bool

    def on_plan(self, points: ArrayLike) -> Array:
        return np.asarray(np.asarray(points, float) @ turning(-self.turn))

    def on_site(self, points: ArrayLike) -> Array:
        return np.asarray(np.asarray(points, float) @ turning(self.turn))

    def nearest(self, axis: int, position: float) -> tuple[Line, float]:
        """The nearest line, and the offset from it."""
        lines = self.lines[axis]
        index = bisect_left(lines, (position,))
        line = min(lines[max(index - 1, 0) : index + 1], key=lambda each: abs(each.position - position))
        return line, position - line.position if abs(position - line.position) > ON_LINE else 0.0


def crossing_name(across: Line, up: Line) -> str:
    """The letter comes first, whichever way it runs."""
    return "/".join(sorted((across.name, up.name), key=lambda name: name[0].isdigit()))


def grid_of(results: Results) -> Grid:
    project, anchors = results.project, _anchors(results)
    own: list[list[Line]] = []
    for letter, (low, high) in zip("xy", zip(anchors.min(axis=0), anchors.max(axis=0), strict=True), strict=True):
        lines = (Line(each.position, each.name) for each in project.grid_lines if each.axis == letter)
        own.append(sorted(line for line in lines if low - _FARTHEST <= line.position <= high + _FARTHEST))
    if all(own):
        return Grid(0.0, (own[0], own[1]), False)
    turn = 0.0 if any(own) else _turn(results, anchors)
    places, bay = anchors @ turning(-turn), float(np.median(neighbour_distances(anchors)))
    taken = {line.name for lines in own for line in lines}
    for axis, typed in enumerate((project.drawings.grid_x, project.drawings.grid_y)):
        if not own[axis]:
            # One way is numbered and the other lettered.
            other = next((line.name for line in own[1 - axis]), project.drawings.grid_y.strip())
            names = (name for name in names_from(typed, "A" if other[:1].isdigit() else "1") if name not in taken)
            positions = _positions(places[:, axis], bay)
            if turn and project.units == "SI":
                positions = _to_whole_bays(positions)
            own[axis] = [Line(*each) for each in zip(positions, names, strict=False)]
            taken |= {line.name for line in own[axis]}
    return Grid(turn, (own[0], own[1]), True)


def names_from(typed: str, usual: str) -> Iterator[str]:
    """The names that are typed, and then those that count on from the last."""
    given = list(dict.fromkeys(filter(None, (" ".join(name.split()) for name in typed.split(","))))) or [usual]
    yield from given
    if numbered := re.fullmatch(r"(.*?)([0-9]{1,9})[^0-9]*", given[-1]):
        more = (f"{numbered[1]}{number}" for number in count(int(numbered[2]) + 1))
    else:
        stem, last = given[-1][:-1], given[-1][-1]
        letters = ("".join(each) for length in count(1) for each in product(_LETTERS, repeat=length))
        later = islice(letters, sum(letter <= last.upper() for letter in _LETTERS), None)
        more = (stem + (each.lower() if last.islower() else each) for each in later)
    yield from (name for name in more if name not in given)


def neighbour_distances(points: Array) -> Array:
    """From each point to the nearest other. It is infinite for a point that stands alone."""
    return _neighbours(points)[1] if len(np.unique(points, axis=0)) > 1 else np.array([np.inf])


def _neighbours(points: Array) -> tuple[Array, Array]:
    shapes = np.atleast_1d(np.asarray(shapely.points(points)))
    pairs, distances = shapely.STRtree(shapes).query_nearest(shapes, exclusive=True, return_distance=True)
    return points[pairs[1]] - points[pairs[0]], distances


def _anchors(results: Results) -> Array:
    """The columns, and the ends of the walls and of the beams that are not on caps."""
    project = results.project
    points = [(column.x, column.y) for column in project.columns]
    points += [tuple(cap.layout.origin.tolist()) for cap in results.caps.values() if not cap.layout.columns]
    ends = [(wall.start, wall.end) for wall in project.walls]
    points += [
        end
        for pair in (*ends, *((beam.start, beam.end) for beam in project.beams))
        for end in pair
        if isinstance(end, tuple)
    ]
    return np.array(points or [(0.0, 0.0)], float)


def _turn(results: Results, anchors: Array) -> float:
    """The angle of a building that does not stand square to the site's axes."""
    if len(np.unique(anchors, axis=0)) < 2:
        return 0.0

    def line_count(angle: float) -> int:
        return int((np.diff(np.sort(anchors @ turning(-angle), axis=0), axis=0) > _SAME_LINE).sum()) + 2

    plain = line_count(0.0)
    for angle, _ in Counter(_within_45(cap.layout.cap.rotation or 0.0) for cap in results.caps.values()).most_common(1):
        if line_count(angle) < plain:
            return angle
    angles = [_within_45(math.degrees(math.atan2(y, x))) for x, y in _neighbours(anchors)[0].tolist()]
    usual = Counter(map(round, angles)).most_common(1)[0][0]
    near = [each for each in angles if abs(each - usual) <= 0.5]
    mean = sum(near) / len(near)
    best = min((round(mean, digits) for digits in (1, 2, 4)), key=line_count)
    return best if line_count(best) <= 0.65 * plain else 0.0


def _within_45(angle: float) -> float:
    return round((angle + 45) % 90 - 45, 9)


def _positions(places: Array, bay: float) -> list[float]:
    """Lines through the most anchors first. A stray column is dimensioned from a line nearby, and gets none."""
    ordered = np.sort(places)
    rows = np.split(ordered, np.flatnonzero(np.diff(ordered) > _SAME_LINE) + 1)
    found: list[float] = []
    for row in sorted(rows, key=len, reverse=True):
        position, clear = float(row[len(row) // 2]), max(min(bay, 8.0) * (0.25 if len(row) > 1 else 0.45), 0.6)
        index = bisect_left(found, position)
        if all(abs(position - other) >= clear for other in found[max(index - 1, 0) : index + 1]):
            found.insert(index, position)
    return found


def _to_whole_bays(positions: Sequence[float]) -> list[float]:
    """Clears a turned grid of the rounding in its columns' coordinates, which would give bays of 5999 and 6001."""
    whole = (positions[0] + round((each - positions[0]) / 0.025) * 0.025 for each in positions)
    return [near if abs(near - each) < 0.001 else each for near, each in zip(whole, positions, strict=True)]


def lines_in(grid: Grid, box: Box) -> Iterator[tuple[Point, Point]]:
    """The part of each line that crosses a box."""
    for axis in (0, 1):
        for position, _ in grid.lines[axis]:
            if box[axis] <= position <= box[axis + 2]:
                yield _at(axis, position, box[1 - axis]), _at(axis, position, box[3 - axis])


def _at(axis: int, along: float, across: float) -> Point:
    return (across, along) if axis else (along, across)


def draw_grid(view: View, grid: Grid, box: Box, through: bool) -> None:
    """Dimensions and bubbles above a box and to its left. The lines run `through` the box, or start at its edge."""
    em = view.em
    for axis, (edge, far, out) in enumerate(((box[3], box[1], em), (box[0], box[2], -em))):
        lines = [line for line in grid.lines[axis] if box[axis] <= line.position <= box[axis + 2]]
        names = [shortened(line.name, 4.6 * em, 0.8 * em) for line in lines]
        radius = min(max([1.8 * em, *(view.width_of(name, 1.2) / 2 + 0.5 * em for name in names)]), 2.6 * em)
        places = _apart([line.position for line in lines], 2.15 * radius)
        for (position, _), name, place in zip(lines, names, places, strict=True):
            neck, centre = edge + 6.2 * out, _at(axis, place, edge + (7.2 + radius / em) * out)
            view.line([_at(axis, position, far if through else edge), _at(axis, position, neck)], layers.GRID)
            view.line([_at(axis, position, neck), _at(axis, place, edge + 7.2 * out)], layers.GRID_MARKS)
            view.circle(centre, radius, layers.GRID_MARKS)
            view.taken.add(corners(grown((*centre, *centre), radius)), 100)
            view.keep_clear([_at(axis, position, edge), _at(axis, position, neck)])
            size = min(1.2, (2 * radius - 0.5 * em) / view.width_of(name))
            view.text(centre, name, size=size, layer=layers.GRID_MARKS)
        for row, stations in ((4.4, lines[:: len(lines) - 1] if len(lines) > 2 else []), (1.6, lines)):
            if len(stations) > 1:
                points = [_at(axis, line.position, edge + row * out) for line in stations]
                view.chain(points, points[0], 90 * axis, layer=layers.GRID_DIMENSIONS)


def draw_next_bays(view: View, grid: Grid, box: Box) -> None:
    """The distance on from the last line in a box to the first beyond it, which no part of a plan shows whole."""
    for axis, level in enumerate((box[3] + 1.6 * view.em, box[0] - 1.6 * view.em)):
        for last, beyond in pairwise(grid.lines[axis]):
            if box[axis] <= last.position <= box[axis + 2] < beyond.position:
                words = f"{length_text(beyond.position - last.position, view.system)} to {shortened(beyond.name, 4, 1)}"
                start, end = last.position + view.em, last.position + 2 * view.em + view.width_of(words)
                view.add(
                    Leader([_at(axis, end, level), _at(axis, last.position, level)], view.em, layers.GRID_DIMENSIONS)
                )
                at = _at(axis, start, level + (-0.4 if axis else 0.4) * view.em)
                view.text(at, words, 0, 0, angle=90 * axis, layer=layers.GRID_DIMENSIONS)


def _apart(places: Sequence[float], least: float) -> list[float]:
    """The places in order, with those that are too close spread evenly about their middle."""
    runs: list[tuple[float, int]] = []
    for place in places:
        middle, size = place, 1
        while runs and middle - runs[-1][0] < (size + runs[-1][1]) * least / 2:
            before, more = runs.pop()
            middle, size = (middle * size + before * more) / (size + more), size + more
        runs.append((middle, size))
    return [middle + (index - (size - 1) / 2) * least for middle, size in runs for index in range(size)]
