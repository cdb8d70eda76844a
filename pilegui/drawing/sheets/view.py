"""One titled view to scale, and the ways to draw in it."""

import math
from collections.abc import Iterable, Iterator, Sequence
from itertools import pairwise

import numpy as np
from numpy.typing import ArrayLike

from pilegui.drawing.sheets import layers
from pilegui.drawing.sheets.items import (
    Arc,
    Box,
    Circle,
    Dimension,
    Hatch,
    Item,
    Leader,
    Pattern,
    Point,
    Polyline,
    Text,
    arrowhead,
    bounds,
    direction,
    moved,
    readable,
    strokes,
)
from pilegui.drawing.sheets.layers import Layer
from pilegui.drawing.sheets.lettering import LINE, Taken, outline_of, width_of
from pilegui.drawing.sheets.scales import STEP, Scale, length_text
from pilegui.units.kinds import System

ON_TEXT = 1000.0
"""The cost of a label that covers another. One that crosses a line costs about 1."""


def points_of(points: ArrayLike) -> list[Point]:
    return [(x, y) for x, y in np.asarray(points, float).reshape(-1, 2).tolist()]


def point_of(point: ArrayLike) -> Point:
    x, y = np.asarray(point, float).tolist()
    return x, y


class View:
    """Coordinates are true metres, with y upward. Text is sized on paper, and `em` is its height in true metres.

    Space annotation in `em`, so that a view reads alike at every scale and on every paper.
    """

    def __init__(self, title: str, scale: Scale, system: System, text_height: float) -> None:
        self.title, self.scale, self.system = title, scale, system
        self.subtitle = ""
        """Follows the scale under the title."""
        self.site_turn: float | None = None
        """For a plan of the site, the angle that turns its coordinates into the site's."""
        self.block = ""
        """The name of the block that holds it in a DXF, with the other views of its detail."""
        self.em = self.mm(text_height)
        self.items: list[Item] = []
        self.taken = Taken(8 * self.em)

    def mm(self, on_paper: float) -> float:
        """The true length of some millimetres on paper."""
        return on_paper * self.scale.ratio / 1000

    def width_of(self, text: str, size: float = 1.0, bold: bool = False) -> float:
        return max(width_of(line, size * self.em, bold) for line in text.split("\n"))

    def add(self, *items: Item) -> None:
        self.items += items
        for item in items:
            if isinstance(text := item.figure if isinstance(item, Dimension) else item, Text):
                self.taken.add(outline_of(text), ON_TEXT)

    def line(self, points: ArrayLike, layer: Layer, closed: bool = False) -> None:
        self.items.append(Polyline(points_of(points), layer, closed))

    def arc(self, centre: ArrayLike, radius: float, start: float, end: float, layer: Layer) -> None:
        self.items.append(Arc(point_of(centre), float(radius), start, end, layer))

    def circle(self, centre: ArrayLike, radius: float, layer: Layer, filled: bool = False) -> None:
        self.items.append(Circle(point_of(centre), float(radius), layer, filled))

    def hatch(self, loops: Iterable[ArrayLike], pattern: Pattern = "lines", layer: Layer = layers.HATCH) -> None:
        self.items.append(Hatch([points_of(loop) for loop in loops], layer, pattern))

    def keep_clear(self, points: ArrayLike, closed: bool = False, cost: float = 1.0) -> None:
        """Asks the labels and figures that are placed later to keep off a line."""
        found = points_of(points)
        for start, end in pairwise(found + found[:1] * closed):
            self.taken.add_line(start, end, cost)

    def lines_of(
        self,
        at: ArrayLike,
        text: str,
        align: float = 0.5,
        rise: float = 0.5,
        size: float = 1.0,
        angle: float = 0.0,
        bold: bool = False,
        layer: Layer = layers.CALLOUTS,
    ) -> list[Text]:
        """The lines of a text, not yet added. `rise` is 0 where the point is under the text, and 1 where it is over."""
        lines, height, up = text.split("\n"), size * self.em, direction(angle + 90)
        first = (1 - rise) * (1 + LINE * (len(lines) - 1)) - 1
        return [
            Text(moved(point_of(at), up, (first - LINE * index) * height), line, height, layer, align, angle, bold)
            for index, line in enumerate(lines)
            if line
        ]

    def text(
        self,
        at: ArrayLike,
        text: str,
        align: float = 0.5,
        rise: float = 0.5,
        size: float = 1.0,
        angle: float = 0.0,
        bold: bool = False,
        layer: Layer = layers.CALLOUTS,
    ) -> None:
        """Writes exactly where it is told. By default the text is centred on the point both ways."""
        self.add(*self.lines_of(at, text, align, rise, size, angle, bold, layer))

    def clearest(self, choices: Iterable[Sequence[Text]], dearer: float = 0.05) -> tuple[int, Sequence[Text]]:
        """The choice that covers least, with its index. Each costs `dearer` more than the one before."""
        best: tuple[float, int, Sequence[Text]] = (math.inf, 0, ())
        for index, lines in enumerate(choices):
            if (cost := index * dearer) >= best[0]:
                break
            for line in lines:
                cost += self.taken.cost(outline_of(line, 0.25), best[0] - cost)
            if cost < best[0]:
                best = cost, index, lines
        return best[1:]

    def leader(self, tip: ArrayLike, at: ArrayLike, text: str, layer: Layer = layers.CALLOUTS) -> None:
        """An arrow to `tip` from a note beside `at`. The note moves up or down if other text is in its way."""
        (x, y), point = point_of(at), point_of(tip)
        side = 1 if x >= point[0] else -1
        heights = [y + self.em * LINE * step for count in range(12) for step in (count, -count - 1)]
        index, lines = self.clearest(
            self.lines_of((x + 1.4 * side * self.em, height), text, (1 - side) / 2, layer=layer) for height in heights
        )
        path = [point, (x, heights[index]), (x + side * self.em, heights[index])]
        self.add(Leader(path[path[0] == path[1] :], self.em, layer), *lines)
        self.keep_clear(path)

    def dimension(
        self,
        start: ArrayLike,
        end: ArrayLike,
        through: ArrayLike,
        angle: float | None = None,
        text: str = "{}",
        layer: Layer = layers.DIMENSIONS,
    ) -> None:
        """Measures in the direction `angle`, or else from point to point. In `text`, {} stands for the length."""
        first, last = point_of(start), point_of(end)
        if angle is None:
            angle = math.degrees(math.atan2(last[1] - first[1], last[0] - first[0]))
        self.chain([first, last], through, angle, text, layer)

    def chain(
        self,
        points: ArrayLike,
        through: ArrayLike,
        angle: float = 0.0,
        text: str = "{}",
        layer: Layer = layers.DIMENSIONS,
    ) -> None:
        """Dimensions from each point to the next in the direction `angle`, on the line through a point.

        Each point is rounded from the first, so the figures add up to that of a dimension over them all.
        """
        angle, step, line = readable(angle), STEP[self.system], point_of(through)
        along = direction(angle)
        # Of the points at one station, the nearest to the line has the shortest extension line.
        found = sorted(points_of(points), key=lambda p: -abs((p[1] - line[1]) * along[0] - (p[0] - line[0]) * along[1]))
        places = [(x - line[0]) * along[0] + (y - line[1]) * along[1] for x, y in found]
        least = min(places, default=0.0)
        stations = {round((place - least) / step + 1e-4): point for place, point in zip(places, found, strict=True)}
        # Long dimensions take their places first, so that a short one's figure is the one to move.
        for low, high in sorted(pairwise(sorted(stations)), key=lambda pair: pair[0] - pair[1]):
            words = text.replace("{}", length_text((high - low) * step, self.system))
            figure = Text(line, words, self.em, layer, 0.5, angle)
            made = Dimension(stations[low], stations[high], line, angle, figure, layer)
            _, (figure,) = self.clearest(([each] for each in self._figure_places(made)), dearer=0.4)
            self.add(made._replace(figure=figure))
            self.keep_clear([made.start, *made.feet, made.end])

    def _figure_places(self, made: Dimension) -> Iterator[Text]:
        """Over the middle of the line; then beyond either end, under the line, and in rows further off."""
        (first, last), figure = made.feet, made.figure
        along, up, length = direction(made.angle), direction(made.angle + 90), math.dist(first, last)
        middle, width = moved(first, along, length / 2), self.width_of(figure.text)
        beyond = (length + width) / 2 + 0.7 * self.em
        fits = width + 0.5 * self.em <= length
        slides = [(side * (width / 2 + self.em), 0.4) for side in (-1, 1)] * (length > 2 * width + 5 * self.em)
        places = (
            [(0.0, 0.4), *slides, (0.0, -1.4)] * fits + [(beyond, 0.4), (-beyond, 0.4)] + [(0.0, -1.8)] * (not fits)
        )
        places += [(shift, row) for row in (2.1, -3.4, 3.8, -5.1, 5.5) for shift in (0.0, beyond, -beyond)]
        for shift, row in places:
            yield figure._replace(at=moved(moved(middle, along, shift), up, row * self.em))

    def section_mark(self, start: ArrayLike, end: ArrayLike, name: str, layer: Layer = layers.CALLOUTS) -> None:
        """Marks a cut beyond both of its ends. The section looks to the left of the way from start to end."""
        first, last = point_of(start), point_of(end)
        angle = math.degrees(math.atan2(last[1] - first[1], last[0] - first[0]))
        look = direction(angle + 90)
        for point, outward in ((first, direction(angle + 180)), (last, direction(angle))):
            elbow = moved(point, outward, 2 * self.em)
            tip = moved(elbow, look, 2.4 * self.em)
            self.add(Polyline([point, elbow, tip], layer), arrowhead(elbow, tip, 1.4 * self.em, layer))
            self.keep_clear([point, elbow, tip], cost=5)
            self.text(
                moved(moved(elbow, outward, 1.4 * self.em), look, self.em), name, size=1.4, bold=True, layer=layer
            )

    def level_mark(self, at: ArrayLike, text: str, side: int = 1, layer: Layer = layers.CALLOUTS) -> None:
        """A triangle that stands on a level, with its text to the right, or to the left if `side` is -1."""
        (x, y), size = point_of(at), self.em
        self.line([(x, y), (x - 0.6 * size, y + size), (x + 0.6 * size, y + size)], layer, closed=True)
        self.line([(x - size, y), (x + size, y)], layer)
        self.text((x + side * size, y + 0.4 * size), text, (1 - side) / 2, 0, layer=layer)

    @property
    def extent(self) -> Box:
        """Round all that is drawn, with its text."""
        return extent_of(self.items)

    @property
    def size(self) -> tuple[float, float]:
        """In millimetres on paper, without the title."""
        left, bottom, right, top = self.extent
        return (right - left) / self.mm(1), (top - bottom) / self.mm(1)


def extent_of(items: Iterable[Item]) -> Box:
    points: list[Point] = []
    for stroke in (stroke for item in items for stroke in strokes(item)):
        match stroke:
            case Text():
                points += outline_of(stroke, 0.3)
            case Polyline():
                points += stroke.points
            case Hatch():
                points += stroke.loops[0]
            case Circle():
                points += [moved(stroke.centre, (1, 1), side * stroke.radius) for side in (-1, 1)]
            case Arc():
                angles = np.linspace(0, (stroke.end - stroke.start) % 360 or 360, 9) + stroke.start
                points += [moved(stroke.centre, direction(angle), stroke.radius) for angle in angles.tolist()]
    return bounds(points or [(0.0, 0.0)])
