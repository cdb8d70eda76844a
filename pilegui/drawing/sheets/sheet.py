"""Finished sheets, and the pieces that they are assembled from. Coordinates are millimetres on paper, y upward."""

from collections.abc import Iterable, Mapping, Sequence
from types import MappingProxyType
from typing import NamedTuple

from pilegui.drawing.sheets.items import Box, Item, Point, transformed
from pilegui.drawing.sheets.layers import Layer
from pilegui.drawing.sheets.view import View
from pilegui.model.project import Project

Pens = Mapping[str, Layer | None]
"""By a layer's name, the pen that replaces its own, or None to hide it."""


class Window(NamedTuple):
    """Shows a part of a view on a sheet. In CAD it is a viewport."""

    view: View
    box: Box
    """The part that is shown, in the view's coordinates."""
    at: Point
    """Where the box's bottom left corner lies on paper."""
    zoom: float
    """Millimetres on paper for each metre."""
    pens: Pens = MappingProxyType({})

    @property
    def on_paper(self) -> Box:
        (x, y), (left, bottom, right, top) = self.at, self.box
        return x, y, x + (right - left) * self.zoom, y + (top - bottom) * self.zoom

    @property
    def is_to_scale(self) -> bool:
        return abs(self.zoom * self.view.mm(1) - 1) < 1e-9

    def placed(self, item: Item) -> Item:
        """One of the view's items, on paper."""
        return transformed(item, self.zoom, self.at[0] - self.box[0] * self.zoom, self.at[1] - self.box[1] * self.zoom)


class Piece(NamedTuple):
    """Something laid out, whose top left corner is the origin until it is moved."""

    width: float
    height: float
    items: Sequence[Item] = ()
    windows: Sequence[Window] = ()
    aside: "Piece | None" = None
    """Goes with it into the sheet's margin, as a key plan does."""

    def moved(self, dx: float, dy: float) -> "Piece":
        return self._replace(
            items=[transformed(item, 1, dx, dy) for item in self.items],
            windows=[each._replace(at=(each.at[0] + dx, each.at[1] + dy)) for each in self.windows],
        )


def joined(width: float, height: float, pieces: Iterable[Piece]) -> Piece:
    """Pieces that have been moved to their places, as one."""
    parts = list(pieces)
    items, windows = [item for each in parts for item in each.items], [one for each in parts for one in each.windows]
    return Piece(width, height, items, windows, next((each.aside for each in parts if each.aside), None))


def stacked(pieces: Iterable[Piece], gap: float) -> Piece:
    """One under another."""
    placed, depth = list[Piece](), 0.0
    for piece in (each for each in pieces if each.height):
        placed.append(piece.moved(0, -depth))
        depth += piece.height + gap
    return joined(max((each.width for each in placed), default=0.0), max(depth - gap, 0.0), placed)


class Paper(NamedTuple):
    """Always landscape."""

    name: str
    width: float
    height: float


class Sheet(NamedTuple):
    """Its origin is the paper's bottom left corner."""

    number: str
    title: str
    items: Sequence[Item]
    windows: Sequence[Window]


class DrawingSet(NamedTuple):
    project: Project
    paper: Paper
    sheets: Sequence[Sheet]
    logo_box: Box
    """The room for the logo in every title block."""
    stamp: Sequence[str]
    """The words that the sheets are stamped with. There are none for a job that passes."""
