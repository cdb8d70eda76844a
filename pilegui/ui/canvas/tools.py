"""What the mouse does on the plan. Each tool is a small state machine, and Escape restores."""

import contextlib
import math
from collections.abc import Sequence
from typing import NamedTuple

import shapely

from pilegui.drawing.shapes import Circle, Line, Point, Shape, Text, View, box
from pilegui.model import arrange, edits
from pilegui.model.caps import Pile
from pilegui.model.inputs import Input
from pilegui.model.project import Project
from pilegui.ui.canvas.picking import column_at, stub_at
from pilegui.ui.document import Document
from pilegui.ui.inspector.selection import select
from pilegui.units.kinds import System
from pilegui.units.show import dimension

_GRIP, _DRAG = 8, 4
"""In pixels: how near a click must be, and how far the mouse must go before it drags."""


class Pointer(NamedTuple):
    at: Point
    snap: float
    pixel: float
    """In metres."""
    adds: bool
    """To the selection."""

    @property
    def snapped(self) -> Point:
        return self.snapping(self.at)

    def snapping(self, point: Point) -> Point:
        return round(point[0] / self.snap) * self.snap, round(point[1] / self.snap) * self.snap


def pile_records(document: Document) -> Sequence[Pile]:
    """As recorded, before any drag."""
    return () if document.type_index is None else document.committed.cap_types[document.type_index].piles


def piles_of(document: Document) -> Sequence[Point]:
    return [(pile.x, pile.y) for pile in pile_records(document)]


def with_piles(document: Document, points: Sequence[Point], like: Sequence[Pile] | None = None) -> Project:
    """Each takes the rake and type of its partner in `like`, which is by default the piles as they are."""
    if document.type_index is None:
        raise ValueError("add a cap first")
    project = document.committed
    places, like = arrange.as_typed(points, project.units), pile_records(document) if like is None else like
    piles = [pile.changed(x=x, y=y) for pile, (x, y) in zip(like, places, strict=False)]
    return edits.assign(project, ("cap_types", document.type_index, "piles"), (*piles, *places[len(piles) :]))


def _nearest(points: Sequence[Point], at: Point, within: float) -> int | None:
    distance, index = min(((math.dist(point, at), index) for index, point in enumerate(points)), default=(math.inf, 0))
    return index if distance <= within else None


class Tool:
    hint = ""

    def __init__(self, document: Document) -> None:
        self._document = document
        self._start: Pointer | None = None
        self._base = document.committed

    @property
    def busy(self) -> bool:
        """An undo in the middle of a drag ends it."""
        return self._start is not None and self._base is self._document.committed

    def press(self, pointer: Pointer) -> None:
        self._start, self._base = pointer, self._document.committed

    def move(self, pointer: Pointer) -> bool:
        """Whether the overlay changed."""
        return False

    def release(self, pointer: Pointer) -> None:
        self._start = None

    def point_at(self, pointer: Pointer) -> bool:
        """Selects what is under a right-click, and says whether anything is there."""
        return False

    def cancel(self) -> bool:
        """Whether there was anything to cancel."""
        was_busy, self._start = self.busy, None
        self._document.end_preview()
        return was_busy

    def delete(self) -> None:
        document, chosen = self._document, self._document.chosen
        if chosen and not self.busy:
            document.choose(())
            kept = [pile for index, pile in enumerate(pile_records(document)) if index not in chosen]
            document.attempt("Delete piles", lambda _: with_piles(document, [(p.x, p.y) for p in kept], kept))

    def nudge(self, dx: float, dy: float) -> None:
        document = self._document
        document.attempt(
            "Nudge piles", lambda _: with_piles(document, arrange.moved(piles_of(document), document.chosen, dx, dy))
        )

    def overlay(self, view: View, system: System) -> list[Shape]:
        return []

    def _pile_at(self, pointer: Pointer) -> int | None:
        radius = self._document.cap.layout.pile.width * 0.55 if self._document.cap else 0
        return _nearest(piles_of(self._document), pointer.at, max(radius, _GRIP * pointer.pixel))

    def _dragged(self, pointer: Pointer) -> bool:
        start = self._start
        moved = start is not None and math.dist(start.at, pointer.at) > _DRAG * pointer.pixel
        return self.busy and (moved or self._document.previewing)


class SelectTool(Tool):
    hint = "Click to select, drag to move, right-click for more."

    _held: int | None = None
    _corner: Point | None = None

    def press(self, pointer: Pointer) -> None:
        super().press(pointer)
        self._held, self._corner, chosen = self._pile_at(pointer), None, self._document.chosen
        hit = set() if self._held is None else {self._held}
        if len(self._document.picked) > 1 and (cap := self._document.cap):
            self._document.pick({cap.name})
        self._document.choose(chosen ^ hit if pointer.adds else chosen if hit & chosen else hit)

    def move(self, pointer: Pointer) -> bool:
        document, start = self._document, self._start
        if not (start and self._dragged(pointer)):
            return False
        if self._held is None:
            self._corner = pointer.at
            return True
        piles = piles_of(document)
        x, y = piles[self._held]
        to_x, to_y = pointer.snapping((x + pointer.at[0] - start.at[0], y + pointer.at[1] - start.at[1]))
        with contextlib.suppress(ValueError):  # beyond the plan's limits, the piles stay where they last were
            project = with_piles(document, arrange.moved(piles, document.chosen | {self._held}, to_x - x, to_y - y))
            if project.cap_types != document.project.cap_types or not document.previewing:
                document.preview(project)
        return False

    def release(self, pointer: Pointer) -> None:
        document, start, corner = self._document, self._start if self.busy else None, self._corner
        self._start = self._corner = None
        if start and corner:
            area = shapely.box(*start.at, *corner)
            document.choose(
                document.chosen
                | {i for i, pile in enumerate(piles_of(document)) if area.intersects(shapely.Point(pile))}
            )
        elif start and document.previewing:
            document.edit("Move piles", document.project)
        elif start and self._held is not None and not pointer.adds:
            document.choose({self._held})
        elif start and not pointer.adds:
            self._select_beside_the_piles(pointer)

    def point_at(self, pointer: Pointer) -> bool:
        if (pile := self._pile_at(pointer)) is None:
            self._document.choose(())
            self._select_beside_the_piles(pointer)
        elif pile not in self._document.chosen:
            self._document.choose({pile})
        return True

    def _select_beside_the_piles(self, pointer: Pointer) -> None:
        """A column, the end of a beam, or else the cap itself."""
        document, cap = self._document, self._document.cap
        if cap is None:
            return
        if column := column_at(cap, pointer.at, pointer.pixel):
            select(document, Input("columns", column))
        elif beam := stub_at(document.results, cap, pointer.at, pointer.pixel):
            select(document, Input("beams", beam))
        else:
            document.show_subject("caps", document.cap_index or 0)

    def overlay(self, view: View, system: System) -> list[Shape]:
        if not (self._start and self._corner):
            return []
        return [box(*view(*self._start.at), *view(*self._corner), "accent", None, 0.8)._replace(dashed=True)]


class AddTool(Tool):
    hint = "Click to add a pile. Alt ignores the snap. Escape ends."

    _ghost: Point | None = None

    def press(self, pointer: Pointer) -> None:
        super().press(pointer)
        document, piles = self._document, piles_of(self._document)
        if self._pile_at(pointer._replace(at=pointer.snapped)) is not None:
            document.said.emit("A pile is already there.")
        elif document.attempt("Add pile", lambda _: with_piles(document, [*piles, pointer.snapped])):
            document.choose({len(piles)})

    def move(self, pointer: Pointer) -> bool:
        before, self._ghost = self._ghost, pointer.snapped
        return before != self._ghost

    def overlay(self, view: View, system: System) -> list[Shape]:
        cap = self._document.cap
        return (
            [Circle(view(*self._ghost), cap.layout.pile.width / 2 * view.scale, "accent", 0.8)]
            if cap and self._ghost
            else []
        )


class SpanTool(Tool):
    """A drag from one caught point to another."""

    _ends: tuple[Point, Point] | None = None

    def press(self, pointer: Pointer) -> None:
        super().press(pointer)
        self._ends = (self._caught(pointer),) * 2

    def move(self, pointer: Pointer) -> bool:
        if self.busy and self._ends:
            self._ends = self._ends[0], self._caught(pointer)
        return self.busy

    def _caught(self, pointer: Pointer) -> Point:
        raise NotImplementedError


class MeasureTool(SpanTool):
    hint = "Drag between two points. It catches piles, columns and corners."

    def overlay(self, view: View, system: System) -> list[Shape]:
        if not self._ends or self._base is not self._document.project:
            return []
        (x0, y0), (x1, y1) = self._ends
        length, dx, dy = (dimension(value, system) for value in (math.dist(*self._ends), abs(x1 - x0), abs(y1 - y0)))
        return [
            Line(view.all(self._ends), "accent", 1.4),
            *(Circle(view(*end), 3, None, fill="accent") for end in self._ends),
            Text((10, 3.2 * view.text), f"Distance {length};  x {dx},  y {dy}", 1.1 * view.text, "accent", face="bold"),
        ]

    def _caught(self, pointer: Pointer) -> Point:
        cap = self._document.cap
        if cap is None:
            return pointer.snapped
        if (pile := self._pile_at(pointer)) is not None:
            return piles_of(self._document)[pile]
        points = cap.layout.centres.tolist() + (cap.outline.points.tolist() if cap.outline else [])
        found = _nearest(points, pointer.at, _GRIP * pointer.pixel)
        return pointer.snapped if found is None else (points[found][0], points[found][1])


class OutlineTool(Tool):
    hint = "Drag a corner, or an edge to add one. Delete removes the last one touched."

    _corner: int | None = None
    _corners: Sequence[Point] = ()

    def press(self, pointer: Pointer) -> None:
        super().press(pointer)
        corners = self._corners = self._shown()
        self._corner = _nearest(corners, pointer.at, _GRIP * pointer.pixel)
        if self._corner is None and len(corners) > 1:
            edges = shapely.linestrings([(corners[index - 1], corner) for index, corner in enumerate(corners)])
            distances = shapely.distance(edges, shapely.Point(pointer.at))
            if distances.min() < _GRIP * pointer.pixel:
                self._corner = int(distances.argmin())
                self._corners = [*corners[: self._corner], pointer.snapped, *corners[self._corner :]]

    def move(self, pointer: Pointer) -> bool:
        if self._corner is not None and self._dragged(pointer):
            corners = [pointer.snapped if index == self._corner else each for index, each in enumerate(self._corners)]
            with contextlib.suppress(ValueError):
                self._document.preview(self._with(corners))
        return False

    def release(self, pointer: Pointer) -> None:
        if self.busy and self._document.previewing:
            self._document.edit("Edit outline", self._document.project)
        elif len(self._corners) != len(self._shown()):
            self._corner = None
        self._start = None

    def delete(self) -> None:
        corners, corner, self._corner = self._shown(), self._corner, None
        if corner is not None and len(corners) > 3:
            self._document.attempt("Delete corner", lambda _: self._with([*corners[:corner], *corners[corner + 1 :]]))

    def overlay(self, view: View, system: System) -> list[Shape]:
        corners = [view(*corner) for corner in self._shown()]
        grips = [
            box(x - 4, y - 4, x + 4, y + 4, "accent", "accent" if i == self._corner else "paper", 1)
            for i, (x, y) in enumerate(corners)
        ]
        return [Line(corners, "accent", 0.8, closed=True), *grips] if corners else []

    def _shown(self) -> Sequence[Point]:
        cap = self._document.cap
        if cap and cap.layout.cap_type.outline == "drawn":
            return cap.layout.cap_type.corners
        return [(x, y) for x, y in cap.outline.points.tolist()] if cap and cap.outline else []

    def _with(self, corners: Sequence[Point]) -> Project:
        project, index = self._document.committed, self._document.type_index or 0
        drawn = project.cap_types[index].changed(outline="drawn", corners=arrange.as_typed(corners, project.units))
        return edits.assign(project, ("cap_types", index), drawn)
