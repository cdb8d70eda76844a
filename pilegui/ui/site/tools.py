"""What the mouse does on the site plan."""

import math

import numpy as np
import shapely

from pilegui.calc.cap.geometry.outline import hull_of
from pilegui.calc.formula.expression import Array
from pilegui.drawing.shapes import Circle, Line, Point, Shape, View, box
from pilegui.drawing.site import in_window
from pilegui.model import edits, site_edits
from pilegui.model.arrange import as_typed
from pilegui.model.starter import with_new_wall
from pilegui.ui.canvas.tools import Pointer, SpanTool, Tool
from pilegui.ui.document import Document
from pilegui.units.kinds import System

_CATCH = 9
"""Pixels."""


class SiteTool(Tool):
    def __init__(self, document: Document) -> None:
        super().__init__(document)
        self._vertices: tuple[object, Array] = (None, np.zeros((0, 2)))

    def delete(self) -> None:
        document = self._document
        rows = {index for index, cap in enumerate(document.committed.caps) if cap.name in document.picked}
        if rows and not self.busy:
            document.attempt("Delete caps", lambda project: edits.remove(project, ("caps",), rows))

    def nudge(self, dx: float, dy: float) -> None:
        self._document.attempt("Move caps", lambda project: site_edits.moved(project, self._document.picked, dx, dy))

    def _caps_in(self, window: tuple[float, float, float, float]) -> list[str]:
        caps = list(self._document.results.caps.values())
        near = in_window(np.array([cap.site_box for cap in caps]).reshape(-1, 4), window)
        area = shapely.box(*window)
        return [
            caps[index].name
            for index in near
            if area.intersects(hull_of(caps[index].site_corners)) or not caps[index].outline
        ]

    def _caught(self, pointer: Pointer, at: Point | None = None) -> Point:
        """On a nearby point of the underlay, or on the grid lines, or else on the snap."""
        project, at, reach = self._document.committed, at or pointer.at, _CATCH * pointer.pixel
        if project.underlay and project.underlay.lines:
            if self._vertices[0] is not project.underlay:
                self._vertices = (
                    project.underlay,
                    np.array([point for line in project.underlay.lines for point in line]).reshape(-1, 2),
                )
            distances = np.hypot(*(self._vertices[1] - at).T)
            if distances.size and distances.min() < reach:
                x, y = self._vertices[1][distances.argmin()].tolist()
                return x, y
        x, y = (
            min(
                (
                    line.position
                    for line in project.grid_lines
                    if line.axis == axis and abs(line.position - value) < reach
                ),
                key=lambda position: abs(position - value),
                default=snapped,
            )
            for axis, value, snapped in zip("xy", at, pointer.snapping(at), strict=True)
        )
        return x, y


class PickTool(SiteTool):
    hint = "Drag caps, or a box. Double-click a cap to edit its type."

    _held: str | None = None
    _to: Point | None = None

    def press(self, pointer: Pointer) -> None:
        super().press(pointer)
        (x, y), grip, picked = pointer.at, 3 * pointer.pixel, self._document.picked
        self._held, self._to = next(iter(self._caps_in((x - grip, y - grip, x + grip, y + grip))), None), None
        hit = set() if self._held is None else {self._held}
        self._document.pick(picked ^ hit if pointer.adds else picked if hit & picked else hit, self._held)

    def move(self, pointer: Pointer) -> bool:
        if not (self._start and (self._dragged(pointer) or (self.busy and self._to))):
            return False
        self._to = pointer.at
        if self._held:
            origin = self._document.results.caps[self._held].layout.origin
            x, y = (origin + pointer.at - self._start.at).tolist()
            dx, dy = (self._caught(pointer, (x, y)) - origin).tolist()
            self._to = dx, dy
        return True

    def release(self, pointer: Pointer) -> None:
        start, to = self._start if self.busy else None, self._to
        self._start = self._to = None
        if start and to and self._held:
            self.nudge(*to)
        elif start and to:
            (left, right), (bottom, top) = (sorted(pair) for pair in zip(start.at, to, strict=True))
            self._document.pick(self._document.picked | set(self._caps_in((left, bottom, right, top))))

    def overlay(self, view: View, system: System) -> list[Shape]:
        if not (self._start and self._to):
            return []
        if not self._held:
            return [box(*view(*self._start.at), *view(*self._to), "accent", None, 0.8)._replace(dashed=True)]
        caps = self._document.results.caps
        return [
            Line(view.all(caps[name].site_corners + self._to), "accent", 1, closed=True, dashed=True)
            for name in self._document.picked
        ]


class PlaceTool(SiteTool):
    hint = "Click a bare column to cap it, or an empty place for a new column and cap."

    _ghost: Point | None = None

    def press(self, pointer: Pointer) -> None:
        super().press(pointer)
        document, project = self._document, self._document.committed
        carried, reach = {name for cap in project.caps for name in cap.columns}, _CATCH * pointer.pixel
        near = [
            c.name for c in project.columns if math.dist((c.x, c.y), pointer.at) < max(reach, max(c.size or (0,)) / 2)
        ]
        if near and near[0] in carried:
            document.said.emit(f"Column {near[0]} has a cap already.")
            return
        type_name = document.cap.layout.cap.type if document.cap else None
        if document.attempt(
            "Place cap", lambda each: site_edits.placed(each, self._caught(pointer), type_name, next(iter(near), None))
        ):
            document.pick({document.project.caps[-1].name}, document.project.caps[-1].name)

    def move(self, pointer: Pointer) -> bool:
        before, self._ghost = self._ghost, self._caught(pointer)
        return before != self._ghost

    def overlay(self, view: View, system: System) -> list[Shape]:
        return [Circle(view(*self._ghost), 5, "accent", 1)] if self._ghost else []


class WallTool(SiteTool, SpanTool):
    hint = "Drag from the start of a wall to its end."

    def release(self, pointer: Pointer) -> None:
        ends = self._ends if self.busy else None
        self._start = self._ends = None
        if ends:
            self._document.attempt(
                "Add wall", lambda project: with_new_wall(project, len(project.walls), as_typed(ends, project.units))
            )

    def overlay(self, view: View, system: System) -> list[Shape]:
        return [Line(view.all(self._ends), "accent", 2)] if self._ends and self.busy else []
