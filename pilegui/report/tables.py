"""Tables of text, set as strips. Columns take their widths from what they hold."""

import math
from collections.abc import Collection, Sequence
from typing import NamedTuple

from pilegui.drawing.shapes import Face, Line, Shape, Text, box, placed
from pilegui.drawing.strips import Strip, as_table
from pilegui.report.paint import lines_of, measure

CELL = 7.5
_PADDING, _GUTTER = 3.0, 12.0
_SET_CLOSE_BELOW = 7.0
"""A table is asked for in a smaller size than this only to save room, so its rows are set closer too."""
_TALLEST_ROW = 8
"""In lines. A taller row is cut into several strips, so that a page can break in it."""
_FOLDED_FROM, _LONGEST_FOLD = 9, 20


class Cell(NamedTuple):
    text: str
    ink: str = "text"
    face: Face = "regular"


Row = Sequence[str | Cell]


def typed(text: str) -> Cell:
    """An input, which looks different from a result."""
    return Cell(text, "accent")


def table(
    head: Sequence[str], rows: Sequence[Row], width: float, right: Collection[int], size: float, across: int | None
) -> list[Strip]:
    """The columns in `right` hold numbers. The rows are folded into `across` panels, or into as many as fit."""
    heads = [Cell(text, face="bold") for text in head]
    cells = [[Cell(cell) if isinstance(cell, str) else cell for cell in row] for row in rows]
    columns = [set(column) for column in zip(*[heads] * bool(head), *cells, strict=True)]
    if not cells:
        return []
    lines, words = ([_widest(column, gap, size) for column in columns] for gap in ("\n", None))
    longest = _LONGEST_FOLD if across is None else len(cells)
    if across is None:
        fit = int((width + _GUTTER) / (sum(lines) + _GUTTER))
        across = min(fit, len(cells) // 4, 4) if len(cells) >= _FOLDED_FROM else 1
    across = max(min(across, len(cells)), 1)
    pitch = (width + _GUTTER) / across
    panel = _Panel(lines, words, pitch - _GUTTER, right, size)

    def side_by_side(some: Sequence[Sequence[Cell]], shaded: bool = False) -> list[Strip]:
        wrapped = [panel.wrapped(row) for row in some]
        tallest = max(len(cell) for row in wrapped for cell in row)
        strips = []
        for start in range(0, tallest, _TALLEST_ROW):
            span = range(start, min(start + _TALLEST_ROW, tallest))
            parts = [panel.row(row, texts, span, shaded) for row, texts in zip(some, wrapped, strict=True)]
            shapes = [shape for i, part in enumerate(parts) for shape in placed(part.shapes, i * pitch, 0)]
            strips.append(Strip(parts[0].height, shapes if across > 1 else parts[0].shapes))
        return strips

    # A folded table is read down each panel in turn, so it is cut into lengths that each stay on one page.
    lengths = math.ceil(len(cells) / (across * longest)) if across > 1 else 1
    down, found = math.ceil(len(cells) / lengths / across), list[Strip]()
    for start in range(0, len(cells), down * across):
        some = cells[start : start + down * across]
        body = [strip for line in range(min(down, len(some))) for strip in side_by_side(some[line::down])]
        top = side_by_side([heads] * math.ceil(len(some) / down), shaded=True)[0] if head else None
        found += as_table(top, body, breakable=across == 1)
    return found


def _widest(cells: Collection[Cell], gap: str | None, size: float) -> float:
    """With its padding. Only the longest few are measured, since a schedule may have thousands."""
    parts = sorted((len(part), part, cell.face) for cell in cells for part in cell.text.split(gap))[-8:]
    return max((measure(part, face, size) for _, part, face in parts), default=0) + 2 * _PADDING + 1.5


class _Panel:
    def __init__(
        self, lines: list[float], words: list[float], width: float, right: Collection[int], size: float
    ) -> None:
        """`lines` and `words` are the widths that each column needs to keep its lines, or its words, whole."""
        words = [min(each, width / 3) for each in words]
        shrink = min(width / sum(words), 1)
        self._size, self._right = size * shrink, right
        if sum(lines) <= width:
            self._widths = [each * width / sum(lines) for each in lines]
        else:
            self._widths = [each * shrink for each in _capped(lines, words, width / shrink)]
        self._closer = 0.18 * (size < _SET_CLOSE_BELOW)
        self._pad = _PADDING * shrink
        # Text that follows a number is moved off it, where there is room.
        self._indents = [
            min(max(room - need, 0), 8) if index - 1 in right and index not in right else 0
            for index, (room, need) in enumerate(zip(self._widths, lines, strict=True))
        ]

    def wrapped(self, row: Sequence[Cell]) -> list[list[str]]:
        pairs = zip(row, self._widths, strict=True)
        return [lines_of(cell.text, width - 2 * self._pad, cell.face, self._size) for cell, width in pairs]

    def row(self, row: Sequence[Cell], texts: list[list[str]], span: range, shaded: bool) -> Strip:
        size, left, width = self._size, 0.0, sum(self._widths)
        height = size * (0.28 - self._closer + 1.17 * len(span))
        fills: list[Shape] = [box(0, 0, width, height, None, "shade")] if shaded else []
        written: list[Shape] = []
        for index, (cell, lines, room) in enumerate(zip(row, texts, self._widths, strict=True)):
            if cell.ink == "accent":
                fills.append(box(left + 0.5, 0.2, left + room - 0.5, height, None, "accent fill"))
            align = int(index in self._right)
            x = left + room - self._pad if align else left + self._pad + self._indents[index]
            written += [
                Text((x, size * (1.08 - 0.7 * self._closer + 1.17 * number)), line, size, cell.ink, align, cell.face)
                for number, line in enumerate(lines[span.start : span.stop])
                if line
            ]
            left += room
        return Strip(height, [*fills, *written, Line([(0, height), (width, height)], "rule", 0.3)])


def _capped(lines: list[float], words: list[float], width: float) -> list[float]:
    """Widths that add up to `width`. Only the widest columns give way, and none breaks a word."""
    low, high = 0.0, max(lines)
    for _ in range(24):
        cap = (low + high) / 2
        fits = sum(max(min(line, cap), word) for line, word in zip(lines, words, strict=True)) <= width
        low, high = (cap, high) if fits else (low, cap)
    return [max(min(line, low), word) for line, word in zip(lines, words, strict=True)]
