"""Sizes of paper, and how a sheet is divided between its views and its margin."""

from typing import NamedTuple

from pilegui.drawing.sheets.content import Page
from pilegui.drawing.sheets.items import Box
from pilegui.drawing.sheets.sheet import Paper
from pilegui.model.site import SheetSize
from pilegui.units.kinds import System

_SIZES: dict[SheetSize, tuple[float, float]] = {
    "A0": (1189, 841),
    "A1": (841, 594),
    "A2": (594, 420),
    "A3": (420, 297),
    "A4": (297, 210),
    "ARCH E": (1219.2, 914.4),
    "ARCH D": (914.4, 609.6),
    "ARCH C": (609.6, 457.2),
    "11x17": (431.8, 279.4),
    "Letter": (279.4, 215.9),
}
USUAL: dict[System, tuple[SheetSize, SheetSize]] = {"SI": ("A3", "A1"), "US": ("11x17", "ARCH D")}
"""The sizes for a small job and for a large one."""


class Division(NamedTuple):
    """A frame, with a margin inside its right edge for the key, the notes and the title block."""

    paper: Paper
    frame: Box
    margin_width: float
    text_height: float

    @property
    def padding(self) -> float:
        return 2 * self.text_height

    @property
    def margin_left(self) -> float:
        return self.frame[2] - self.margin_width

    @property
    def note_width(self) -> float:
        return self.margin_width - 2 * self.text_height

    def page(self, system: System) -> Page:
        left, bottom, _, top = self.frame
        return Page(
            system, self.margin_left - left - 2 * self.padding, top - bottom - 2 * self.padding, self.text_height
        )


def division_of(size: SheetSize) -> Division:
    """Large sheets have larger text, so that they can be read when printed at half size."""
    width, height = _SIZES[size]
    text, margin = (2.5, 130) if width > 700 else (1.8, 88 if width > 400 else 74)
    return Division(Paper(size, width, height), (20 if width > 400 else 10, 10, width - 10, height - 10), margin, text)
