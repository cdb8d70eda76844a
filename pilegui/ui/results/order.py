"""The order of a list of results: what fails or governs first, and what says little folded away."""

from collections.abc import Collection, Sequence
from enum import IntEnum
from typing import NamedTuple

from pilegui.calc.cap.topics import COLUMN_DOWELS
from pilegui.calc.formula.check import Check, Status
from pilegui.calc.study import Study

_NOTHING = 1e-6
"""A utilisation below this is round-off."""


class Section(IntEnum):
    FAILING = 0
    INCOMPLETE = 1
    HEADLINES = 2
    """The figures of a pile type or an analysis, which are what it was made for."""
    PASSING = 3
    VALUES = 4
    RULES = 5
    IDLE = 6


FOLDS = {Section.VALUES: "Other results", Section.RULES: "Layout and detailing", Section.IDLE: "Do not arise"}


class Fold(NamedTuple):
    section: Section
    size: int
    is_open: bool

    @property
    def title(self) -> str:
        return FOLDS[self.section]


Row = Check | Study | Fold
Rank = tuple[Section, float]


def key_of(row: Row) -> str:
    return row.id if isinstance(row, Check) else row.title


def rank_of(item: Check | Study, governing: Check | None) -> Rank:
    """`governing` is the check that stands for a cap, a wall or a beam. Other subjects have none."""
    if isinstance(item, Study):
        return Section.VALUES if governing else Section.HEADLINES, 0.0
    used = item.utilisation
    if item.status is not Status.PASS:
        return (Section.FAILING, -(used or 0.0)) if item.status is Status.FAIL else (Section.INCOMPLETE, 0.0)
    if item is governing:
        return Section.PASSING, -2.0
    if used is not None and used < _NOTHING:
        return Section.IDLE, 0.0
    is_a_rule = governing and (not item.combination or item.topic is COLUMN_DOWELS)
    return (Section.RULES, 0.0) if is_a_rule else (Section.PASSING, -(used or 0.0))


def arranged(items: Sequence[Check | Study], ranks: Sequence[Rank], unfolded: Collection[Section]) -> list[Row]:
    sections: dict[Section, list[Check | Study]] = {}
    for index in sorted(range(len(items)), key=ranks.__getitem__):
        sections.setdefault(ranks[index][0], []).append(items[index])
    rows: list[Row] = []
    for section, members in sections.items():
        rows += [Fold(section, len(members), section in unfolded)] * (section in FOLDS)
        rows += members if section in unfolded or section not in FOLDS else ()
    return rows
