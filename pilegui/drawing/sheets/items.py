"""What a sheet is drawn with. Coordinates have y upward, and angles are in degrees anticlockwise."""

import math
from collections.abc import Sequence
from typing import Literal, NamedTuple

from pilegui.drawing.sheets.layers import Layer

Point = tuple[float, float]
Box = tuple[float, float, float, float]
"""Left, bottom, right and top."""
Pattern = Literal["solid", "lines", "cross"]


class Polyline(NamedTuple):
    points: Sequence[Point]
    layer: Layer
    closed: bool = False


class Arc(NamedTuple):
    """Runs anticlockwise from `start` to `end`."""

    centre: Point
    radius: float
    start: float
    end: float
    layer: Layer


class Circle(NamedTuple):
    centre: Point
    radius: float
    layer: Layer
    filled: bool = False


class Hatch(NamedTuple):
    """Has no outline of its own. A loop inside another is a hole."""

    loops: Sequence[Sequence[Point]]
    layer: Layer
    pattern: Pattern = "lines"


class Text(NamedTuple):
    """One line."""

    at: Point
    """On the baseline."""
    text: str
    height: float
    """Of a capital letter, in the units of the coordinates."""
    layer: Layer
    align: float = 0.0
    """0 starts at the point, 0.5 is centred on it, and 1 ends there."""
    angle: float = 0.0
    bold: bool = False


class Dimension(NamedTuple):
    """The distance between two points, measured in the direction `angle` on a line that passes through `through`."""

    start: Point
    end: Point
    through: Point
    angle: float
    figure: Text
    layer: Layer

    @property
    def feet(self) -> tuple[Point, Point]:
        """Where the extension lines meet the dimension line."""
        along = direction(self.angle)
        first, last = (
            moved(self.through, along, (x - self.through[0]) * along[0] + (y - self.through[1]) * along[1])
            for x, y in (self.start, self.end)
        )
        return first, last


class Leader(NamedTuple):
    """A line with an arrowhead at its first point. Its note is a separate `Text`."""

    points: Sequence[Point]
    head: float
    """The arrowhead's length."""
    layer: Layer


Stroke = Polyline | Arc | Circle | Hatch | Text
Item = Stroke | Dimension | Leader

HATCH_SPACING = 1.5
"""In millimetres on paper."""


def direction(angle: float) -> Point:
    return round(math.cos(math.radians(angle)), 15), round(math.sin(math.radians(angle)), 15)


def moved(point: Point, towards: Point, distance: float) -> Point:
    return point[0] + towards[0] * distance, point[1] + towards[1] * distance


def readable(angle: float) -> float:
    """The same line, turned so that text along it reads from the bottom or the right of the sheet."""
    return round((angle + 89.999) % 180 - 89.999, 6)


def corners(box: Box) -> list[Point]:
    left, bottom, right, top = box
    return [(left, bottom), (right, bottom), (right, top), (left, top)]


def bounds(points: Sequence[Point]) -> Box:
    xs, ys = zip(*points, strict=True)
    return min(xs), min(ys), max(xs), max(ys)


def grown(box: Box, margin: float) -> Box:
    return box[0] - margin, box[1] - margin, box[2] + margin, box[3] + margin


def meet(one: Box, other: Box) -> bool:
    return one[0] < other[2] and other[0] < one[2] and one[1] < other[3] and other[1] < one[3]


def turned(point: Point, angle: float) -> Point:
    """About the origin."""
    cos, sin = direction(angle)
    return point[0] * cos - point[1] * sin, point[0] * sin + point[1] * cos


def transformed(item: Item, scale: float, dx: float, dy: float, turn: float = 0.0) -> Item:
    """Scaled and turned about the origin, and then moved."""
    cos, sin = moved((0, 0), direction(turn), scale) if turn else (scale, 0.0)

    def at(point: Point) -> Point:
        return point[0] * cos - point[1] * sin + dx, point[0] * sin + point[1] * cos + dy

    def lettered(text: Text) -> Text:
        return text._replace(at=at(text.at), height=text.height * scale, angle=text.angle + turn)

    match item:
        case Text():
            return lettered(item)
        case Polyline():
            return item._replace(points=[at(point) for point in item.points])
        case Circle():
            return item._replace(centre=at(item.centre), radius=item.radius * scale)
        case Arc():
            return Arc(at(item.centre), item.radius * scale, item.start + turn, item.end + turn, item.layer)
        case Hatch():
            return item._replace(loops=[[at(point) for point in loop] for loop in item.loops])
        case Leader():
            return item._replace(points=[at(point) for point in item.points], head=item.head * scale)
    return Dimension(
        at(item.start), at(item.end), at(item.through), item.angle + turn, lettered(item.figure), item.layer
    )


def strokes(item: Item) -> list[Stroke]:
    """A dimension or a leader as the lines and text that show it."""
    if isinstance(item, Leader):
        return [Polyline(item.points, item.layer), arrowhead(item.points[1], item.points[0], item.head, item.layer)]
    if not isinstance(item, Dimension):
        return [item]
    size, layer, feet = item.figure.height, item.layer, item.feet
    along, slash = direction(item.angle), direction(item.angle + 45)
    found: list[Stroke] = [Polyline(feet, layer), item.figure]
    for point, foot in zip((item.start, item.end), feet, strict=True):
        found.append(Polyline([moved(foot, slash, -0.45 * size), moved(foot, slash, 0.45 * size)], layer))
        if (reach := math.dist(point, foot)) > 0.5 * size:
            outward = (foot[0] - point[0]) / reach, (foot[1] - point[1]) / reach
            found.append(Polyline([moved(point, outward, 0.5 * size), moved(foot, outward, 0.5 * size)], layer))
    middle = (feet[0][0] + feet[1][0]) / 2, (feet[0][1] + feet[1][1]) / 2
    aside = (item.figure.at[1] - middle[1]) * along[0] - (item.figure.at[0] - middle[0]) * along[1]
    if not -2 * size < aside < size:
        # A figure that stands away from its line is tied back to it.
        edge = moved(item.figure.at, direction(item.angle + 90), -0.2 * size if aside > 0 else 1.2 * size)
        found.append(Polyline([middle, edge], layer))
    return found


def arrowhead(tail: Point, tip: Point, length: float, layer: Layer) -> Hatch:
    angle = math.degrees(math.atan2(tail[1] - tip[1], tail[0] - tip[0]))
    return Hatch([[tip, *(moved(tip, direction(angle + side), length) for side in (-10, 10))]], layer, "solid")
