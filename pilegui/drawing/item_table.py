"""The table of piles, loads or slices inside a working."""

import math
from collections.abc import Sequence
from itertools import groupby

import numpy as np

from pilegui.calc.formula.expression import Symbol
from pilegui.calc.formula.trace import ItemTable
from pilegui.drawing.maths import Typesetter
from pilegui.drawing.notation import Token, number
from pilegui.drawing.shapes import Line, Measure, Shape, Text, box, placed, wrapped
from pilegui.drawing.strips import Strip, as_table, kept_together
from pilegui.units.kinds import System

_FOLDED_FROM, _LONGEST_FOLD = 7, 30
"""The fewest rows of a table that is folded into panels side by side, and the most rows of a panel."""


def item_table(
    table: ItemTable, system: System, span: tuple[float, float], size: float, measure: Measure
) -> list[Strip]:
    """The table between the left and right of `span`, with its key. Items with the same figures share a row."""
    rows, symbols = _rows(table, system), list(table.columns)
    if not rows:
        return []
    left, right = span
    widths = [
        max(
            *(measure(cells[index], "regular", size) for _, cells in rows),
            measure(symbol.kind.unit(system), "regular", size),
            measure(symbol.name, "symbol", size),
            1.8 * size,
        )
        + 1.1 * size
        for index, symbol in enumerate(symbols)
    ]
    names = max(measure(text, "regular", size) for text in (table.heading, *(label for label, _ in rows))) + size
    names = min(names, 16 * size)
    if names + sum(widths) > right - left:
        left = 0.0  # A wide table takes the margin too.
    names = max(min(names, right - left - sum(widths)), min(names, 8 * size))
    panel = _Panel(table.heading, symbols, [names, *widths], system, size, measure)
    pitch = panel.width + 1.5 * size
    across = min(int((right - left + 1.5 * size) / pitch), len(rows) // 3) if len(rows) >= _FOLDED_FROM else 1
    across = across if across > 1 and len(rows) <= across * _LONGEST_FOLD else 1
    down, scale = math.ceil(len(rows) / across), min((right - left) / panel.width, 1)

    def side_by_side(parts: Sequence[Strip]) -> Strip:
        shapes = [shape for i, part in enumerate(parts) for shape in placed(part.shapes, left + i * pitch, 0, scale)]
        return Strip(scale * max(part.height for part in parts), shapes)

    lines = [side_by_side([panel.row(*each) for each in rows[start::down]]) for start in range(down)]
    strips = as_table(side_by_side([panel.head()] * math.ceil(len(rows) / down)), lines, breakable=across == 1)
    key = "; ".join(
        f"{', '.join(symbol.name.replace('_', '') for symbol in alike)}: {meaning}"
        for meaning, alike in groupby(symbols, lambda symbol: symbol.meaning)
    )
    notes = [
        Strip(1.25 * size, [Text((left, size), line, 0.92 * size, "faint")])
        for line in wrapped(key, right - left, measure, 0.92 * size)
    ]
    return [*strips[:-1], *kept_together([strips[-1], *notes, Strip(0.3 * size, [])])]


def _rows(table: ItemTable, system: System) -> list[tuple[str, tuple[str, ...]]]:
    count = len(table.labels)
    columns = [np.broadcast_to(values, count) / symbol.kind.scale(system) for symbol, values in table.columns.items()]
    labels: dict[tuple[str, ...], list[str]] = {}
    for item in np.flatnonzero(np.broadcast_to(table.counts, count)).tolist():
        cells = tuple("–" if np.isnan(column[item]) else number(round(column[item], 9)).text for column in columns)
        labels.setdefault(cells, []).append(table.labels[item])
    return [(", ".join(names), cells) for cells, names in labels.items()]


class _Panel:
    def __init__(
        self, heading: str, symbols: list[Symbol], widths: list[float], system: System, size: float, measure: Measure
    ) -> None:
        self._heading, self._symbols, self._system = heading, symbols, system
        self._size, self._measure = size, measure
        self._names, *self._ends = np.cumsum(widths).tolist()
        self.width = sum(widths) + 0.3 * size

    def head(self) -> Strip:
        size = self._size
        shapes: list[Shape] = [
            box(0, 0.3 * size, self.width, 2.8 * size, None, "shade"),
            Text((0.3 * size, 1.3 * size), self._heading, size),
        ]
        for end, symbol in zip(self._ends, self._symbols, strict=True):
            name = Typesetter(self._measure, size).box((Token(symbol.name, "symbol"),))
            shapes += placed(name.shapes, end - name.width, 1.3 * size)
            shapes.append(Text((end, 2.45 * size), symbol.kind.unit(self._system), 0.9 * size, "faint", 1))
        return Strip(2.8 * size, shapes)

    def row(self, label: str, cells: Sequence[str]) -> Strip:
        size = self._size
        lines = wrapped(label, self._names - 0.3 * size, self._measure, size)
        height = size * (0.2 + 1.15 * len(lines))
        shapes: list[Shape] = [Text((0.3 * size, size * (1.05 + 1.15 * i)), line, size) for i, line in enumerate(lines)]
        shapes += [Text((end, 1.05 * size), cell, size, align=1) for end, cell in zip(self._ends, cells, strict=True)]
        return Strip(height, [*shapes, Line([(0, height), (self.width, height)], "rule", 0.3)])
