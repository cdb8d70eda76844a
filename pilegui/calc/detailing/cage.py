"""The bars of one cage, with their marks. Points are in the member's own axes, with z up from its underside."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import count, product
from string import ascii_lowercase
from typing import Literal, NamedTuple

import numpy as np

from pilegui.calc.building.beam_surroundings import CapMet
from pilegui.calc.cap.concrete.schedule import STEEL_DENSITY
from pilegui.calc.cap.result import CapResult
from pilegui.calc.detailing.practice import Practice, Shape
from pilegui.calc.formula.expression import Array
from pilegui.calc.lazy import cached_property
from pilegui.model.bars import BarSize

Role = Literal[
    "bottom", "top", "extra", "side", "links", "hangers", "legs", "carriers", "corner", "column dowels", "pile dowels"
]
_SUFFIX_LETTERS = [letter for letter in ascii_lowercase if letter not in "ilo"]


class Batch(NamedTuple):
    """Bars of one shape, and where they lie."""

    shape: Shape
    paths: Array
    """The centre lines, with sharp corners. Indexed by bar, point and axis."""
    piece: int = 0
    """Which of the lapped lengths of a long bar these are. Each has a mark of its own."""


class Row(NamedTuple):
    """One row of the bending schedule."""

    mark: str
    suffix: str
    """Tells apart the lengths of a mark whose bars vary. It is empty where they do not."""
    shape: Shape
    paths: Array
    size: BarSize

    @property
    def name(self) -> str:
        return self.mark + self.suffix

    @property
    def number(self) -> int:
        return len(self.paths)

    @property
    def mass(self) -> float:
        """Of all the row's bars in one member, in kilograms."""
        return self.number * self.shape.length * math.pi / 4 * self.size.diameter**2 * STEEL_DENSITY


@dataclass(frozen=True, eq=False)
class BarGroup:
    """The bars that have one use, and that a detail calls up together."""

    role: Role
    use: str
    size: BarSize
    bars: Sequence[Batch]
    designed: bool
    layer: str = ""
    """B1 is the lowest layer, and T1 the highest."""
    spacing: tuple[float, float] | None = None
    """The least and the greatest. For a grid of legs, those along x and along y."""
    lines: Sequence[Sequence[Batch]] = ()
    """For a layer, its `bars` again: each line of them in order across the range, with its lapped lengths."""
    lap: float | None = None
    """The length of its laps, if it has any. Zero stands for couplers."""
    in_each: int = 1
    """How many of the bars stand in each pile or column, or at each link."""
    remark: str = ""
    """What someone else must confirm of them. It does not hold the cage."""
    members: tuple[str, ...] = ()
    """The members of the cage that have these bars. Column dowels may be in only some of them."""
    size_name: str = ""
    rows: Sequence[Row] = ()
    """These three are filled in when the cage's bars are marked."""

    @cached_property
    def count(self) -> int:
        return sum(len(each.paths) for each in self.bars)

    @property
    def mass(self) -> float:
        """In one member, in kilograms."""
        return sum(row.mass for row in self.rows)

    @property
    def length(self) -> float:
        """The mean cut length."""
        return sum(row.number * row.shape.length for row in self.rows) / self.count

    @property
    def varies(self) -> bool:
        return len({row.shape.length for row in self.rows}) > 1

    @property
    def shapes(self) -> str:
        return ", ".join(dict.fromkeys(row.shape.code for row in self.rows))

    @property
    def by_mark(self) -> dict[str, list[Row]]:
        """The rows of each mark, keyed by the mark as a detail writes it: 01, or 03a-f for six lengths."""
        marks: dict[str, list[Row]] = {}
        for row in self.rows:
            marks.setdefault(row.mark, []).append(row)
        return {rows[0].name + f"-{rows[-1].suffix}" * (len(rows) > 1): rows for rows in marks.values()}

    @property
    def marks(self) -> str:
        return ", ".join(self.by_mark)

    def row_of(self, bars: Batch) -> Row:
        return self._row_by_bars[bars.piece, bars.shape]

    @cached_property
    def _row_by_bars(self) -> dict[tuple[int, Shape], Row]:
        keys = [key for of_mark in _by_mark(self.bars) for key in of_mark]
        return dict(zip(keys, self.rows, strict=True))

    @property
    def as_made(self) -> tuple[object, ...]:
        """A key that is equal for groups that the fabricator makes alike."""
        return self.role, self.size, tuple((each.shape, len(each.paths)) for each in self.bars)


class Detailed(NamedTuple):
    """Bars that have no marks yet, with what their detail must say."""

    groups: list[BarGroup]
    warnings: list[str]


@dataclass(frozen=True, eq=False)
class Cage:
    name: str
    """The mark of the cap, wall or beam."""
    members: tuple[CapResult, ...]
    practice: Practice
    groups: tuple[BarGroup, ...]
    warnings: tuple[str, ...]
    """Each way in which the bars that can be fixed fall short of those that were checked."""
    caps: Sequence[CapMet] = ()
    """Those that a beam runs into or through."""

    def groups_in(self, member: str) -> list[BarGroup]:
        return [group for group in self.groups if member in group.members]

    @property
    def mass(self) -> float:
        """In all its members together, in kilograms."""
        return sum(group.mass * len(group.members) for group in self.groups)


def marked(
    group: BarGroup, practice: Practice, numbers: Iterator[int], members: tuple[str, ...], fy: float
) -> BarGroup:
    """The group with the next free marks. Bars that differ only in their dimensions share one, with suffixes."""
    rows = []
    for of_mark in _by_mark(group.bars):
        mark = practice.mark(group.size, next(numbers))
        suffixes = _suffixes() if len(of_mark) > 1 else [""]
        for ((_, shape), paths), suffix in zip(of_mark.items(), suffixes, strict=False):
            rows.append(Row(mark, suffix, shape, np.concatenate(paths), group.size))
    return replace(group, rows=tuple(rows), members=members, size_name=practice.size_name(group.size, fy))


def _by_mark(bars: Sequence[Batch]) -> list[dict[tuple[int, Shape], list[Array]]]:
    marks: dict[tuple[int, str, int], dict[tuple[int, Shape], list[Array]]] = {}
    for each in bars:
        of_mark = marks.setdefault((each.piece, each.shape.code, len(each.shape.legs)), {})
        of_mark.setdefault((each.piece, each.shape), []).append(each.paths)
    return list(marks.values())


def _suffixes() -> Iterator[str]:
    return ("".join(letters) for length in count(1) for letters in product(_SUFFIX_LETTERS, repeat=length))
