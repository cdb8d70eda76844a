"""The size of text, and the room that labels have already taken."""

import math
from collections import defaultdict
from collections.abc import Iterator, Sequence
from functools import cache, lru_cache
from itertools import product

from pilegui.bundled import RESOURCES
from pilegui.drawing import shapes
from pilegui.drawing.sheets.items import Box, Point, Text, bounds, direction, meet, moved

CAPITAL = 0.729
"""The height of a capital letter over the font's size."""
LINE = 1.7
"""From one baseline to the next, in text heights."""


@cache
def _widths(bold: bool) -> dict[int, float]:
    from reportlab.pdfbase.ttfonts import TTFontFile

    path = RESOURCES / "fonts" / shapes.FONT_FILES["bold" if bold else "regular"]
    return dict(TTFontFile(str(path)).charWidths)


@lru_cache(maxsize=16384)
def _unit_width(text: str, bold: bool) -> float:
    widths = _widths(bold)
    # A letter that the font lacks is most often Chinese or Japanese, which CAD draws a full square wide.
    return sum(widths.get(ord(letter), 1000) for letter in text) / (1000 * CAPITAL)


def width_of(text: str, height: float, bold: bool = False) -> float:
    return _unit_width(text, bold) * height


def _measure(text: str, face: shapes.Face, height: float) -> float:
    return width_of(text, height, face == "bold")


def wrapped(text: str, width: float, height: float, bold: bool = False) -> list[str]:
    return shapes.wrapped(text, width, _measure, height, "bold" if bold else "regular")


def shortened(text: str, width: float, height: float, bold: bool = False) -> str:
    return shapes.shortened(" ".join(text.split()), width, _measure, height, "bold" if bold else "regular")


def outline_of(text: Text, margin: float = 0.0) -> list[Point]:
    """The four corners of a text, with a margin in text heights."""
    along, up, gap = direction(text.angle), direction(text.angle + 90), margin * text.height
    width = width_of(text.text, text.height, text.bold)
    left, right, low, high = -text.align * width - gap, (1 - text.align) * width + gap, -gap, text.height + gap
    return [moved(moved(text.at, along, x), up, y) for x, y in ((left, low), (right, low), (right, high), (left, high))]


def overlap(one: Sequence[Point], other: Sequence[Point]) -> bool:
    """Whether two convex outlines meet. An outline of two points is a line."""
    for outline in (one, other):
        for (x0, y0), (x1, y1) in zip(outline, (*outline[1:], outline[0]), strict=True):
            first, second = ([(y1 - y0) * (x - x0) - (x1 - x0) * (y - y0) for x, y in each] for each in (one, other))
            if max(first) < min(second) or max(second) < min(first):
                return False
    return True


class Taken:
    """Convex outlines that a label should keep off, filed by square so that a search does not slow as they grow."""

    def __init__(self, square: float) -> None:
        self._square = square
        self._filed: defaultdict[tuple[int, int], list[tuple[Box, Sequence[Point], float]]] = defaultdict(list)

    def add(self, outline: Sequence[Point], cost: float) -> None:
        entry = bounds(outline), outline, cost
        for square in self._squares(entry[0]):
            self._filed[square].append(entry)

    def add_line(self, start: Point, end: Point, cost: float) -> None:
        """A long line is filed in pieces, since the box round a slanting one would cover many squares."""
        count = min(max(math.ceil(math.dist(start, end) / (2 * self._square)), 1), 500)
        step = (end[0] - start[0]) / count, (end[1] - start[1]) / count
        for index in range(count):
            self.add([moved(start, step, index), moved(start, step, index + 1)], cost)

    def cost(self, outline: Sequence[Point], enough: float = math.inf) -> float:
        """The sum of the costs of all that an outline would cover. The sum stops once it reaches `enough`."""
        box, seen, total = bounds(outline), set[int](), 0.0
        for square in self._squares(box):
            for entry in self._filed.get(square, ()):
                if meet(box, entry[0]) and id(entry) not in seen:
                    seen.add(id(entry))
                    total += entry[2] * overlap(outline, entry[1])
                    if total >= enough:
                        return total
        return total

    def _squares(self, box: Box) -> Iterator[tuple[int, int]]:
        left, bottom, right, top = (math.floor(edge / self._square) for edge in box)
        return product(range(left, min(right, left + 200) + 1), range(bottom, min(top, bottom + 200) + 1))
