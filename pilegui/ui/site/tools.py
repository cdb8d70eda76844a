"""What the mouse does on the site plan."""

import math

import numpy as np
import shapely

from pilegui.calc.cap.geometry.outline import hull_of
from pilegui.calc.formula.expression import Array
from pilegui.drawing.shapes import Circle, Line, Point, Shape, Text, View, box
from pilegui.drawing.site import in_window
from pilegui.model import edits, site_edits
from pilegui.model.arrange import as_typed
from pilegui.model.beam_edits import with_new_beam
from pilegui.model.inputs import Input
from pilegui.model.starter import with_new_wall
from pilegui.ui.canvas.picking import beam_or_wall_at, column_at, marker_at, pile_at
from pilegui.ui.canvas.tools import Pointer, SpanTool, Tool
from pilegui.ui.document import Document
from pilegui.ui.inspector.selection import PILES, Selected, delete, deselect, select, selected
from pilegui.ui.site.beam_snaps import Snap, snap_for
from pilegui.units import kinds
from pilegui.units.kinds import System
from pilegui.units.show import with_unit

_PICKED_ALONE = ("beams", "walls", "columns", "soil_profiles")
_CATCH = 9
"""Pixels."""
_LARGE = 16
"""A pile or a column that is drawn this many pixels wide is picked at the first click. A smaller one needs a second."""


def selected_on_site(document: Document) -> Selected | None:
    """The beam, wall, column or borehole that was selected. One that is on show only by default does not count."""
    selection = selected(document)
    was_chosen = selection and (selection.key == document.shown[0] or document.column_index is not None)
    return selection if selection and was_chosen and selection.key in _PICKED_ALONE else None


def delete_caps(document: Document) -> None:
    if rows := {index for index, cap in enumerate(document.committed.caps) if cap.name in document.picked}:
        document.attempt("Delete caps", lambda project: edits.remove(project, ("caps",), rows))


class SiteTool(Tool):
    def __init__(self, document: Document) -> None:
        super().__init__(document)
        self._vertices: tuple[object, Array] = (None, np.zeros((0, 2)))

    def delete(self) -> None:
        document, selection = self._document, selected(self._document)
        if self.busy or selection is None:
            return
        if thing := selected_on_site(document):
            delete(document, thing)
        elif selection.key == PILES:
            super().delete()
        else:
            delete_caps(document)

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

    def _snap(self, pointer: Pointer, apart_from: str | None = None) -> Snap:
        """What a beam's end would be joined to at the mouse."""
        return snap_for(
            self._document.results, pointer.at, self._caught(pointer), _CATCH * pointer.pixel / 2, apart_from
        )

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
    hint = "Click to select, drag a cap or a beam's end, right-click for more."

    _held: str | None = None
    _to: Point | None = None
    _beam_end: int | None = None
    """The end of the picked beam that is being dragged: 0 for its start."""
    _target: Snap | None = None
    _was_picked = False
    """Whether the cap that is held was the one selected before this press."""

    def press(self, pointer: Pointer) -> None:
        super().press(pointer)
        self._held = self._to = self._target = None
        grips = [math.dist(end, pointer.at) < _CATCH * pointer.pixel for end in self._beam_ends()]
        self._beam_end = grips.index(True) if any(grips) else None
        if self._beam_end is not None:
            return
        thing, picked = self._thing_at(pointer), self._document.picked
        if thing and thing.key != "caps":
            self._start = None
            select(self._document, thing)
            return
        self._held = thing.name if thing else None
        self._was_picked = picked == {self._held}
        if not (thing or pointer.adds):
            deselect(self._document)
        hit = set() if self._held is None else {self._held}
        self._document.pick(picked ^ hit if pointer.adds else picked if hit & picked else hit, self._held)

    def _beam_ends(self) -> tuple[Point, ...]:
        beam = self._document.beam
        return (beam.run.axis.start, beam.run.axis.end) if beam else ()

    def move(self, pointer: Pointer) -> bool:
        if not (self._start and (self._dragged(pointer) or (self.busy and (self._to or self._target)))):
            return False
        if self._beam_end is not None and (beam := self._document.beam):
            self._target = self._snap(pointer, beam.name)
            return True
        self._to = pointer.at
        if self._held:
            origin = self._document.results.caps[self._held].layout.origin
            x, y = (origin + pointer.at - self._start.at).tolist()
            dx, dy = (self._caught(pointer, (x, y)) - origin).tolist()
            self._to = dx, dy
        return True

    def release(self, pointer: Pointer) -> None:
        start, to = self._start if self.busy else None, self._to
        target, self._start, self._to, self._target = self._target, None, None, None
        if start and self._beam_end is not None:
            self._drop_beam_end(pointer, target)
        elif start and to and self._held:
            self.nudge(*to)
        elif start and to:
            (left, right), (bottom, top) = (sorted(pair) for pair in zip(start.at, to, strict=True))
            self._document.pick(self._document.picked | set(self._caps_in((left, bottom, right, top))))
        elif start and self._held and not pointer.adds:
            self._select_within(self._held, pointer, 0 if self._was_picked else _LARGE)

    def point_at(self, pointer: Pointer) -> bool:
        document, thing = self._document, self._thing_at(pointer)
        if thing and thing.key != "caps":
            select(document, thing)
        elif thing and thing.name and len(document.picked) > 1 and thing.name in document.picked:
            document.pick(document.picked, thing.name)
        elif thing and thing.name:
            self._select_within(thing.name, pointer, _LARGE)
        return thing is not None

    def _thing_at(self, pointer: Pointer) -> Input | None:
        results, (x, y), grip = self._document.results, pointer.at, 3 * pointer.pixel
        caps = (Input("caps", name) for name in self._caps_in((x - grip, y - grip, x + grip, y + grip)))
        return (
            marker_at(results, pointer.at, pointer.pixel)
            or next(caps, None)
            or beam_or_wall_at(results, pointer.at, pointer.pixel)
        )

    def _select_within(self, name: str, pointer: Pointer, least: float) -> None:
        """The cap alone, or its column or pile under the mouse if that is at least so many pixels wide."""
        document, cap = self._document, self._document.results.caps[name]
        x, y = cap.layout.in_own_axes(np.array([pointer.at]))[0].tolist()
        document.pick({name}, name)
        if column := column_at(cap, (x, y), pointer.pixel, least):
            select(document, Input("columns", column))
        elif (pile := pile_at(cap, (x, y), pointer.pixel, least)) is not None:
            document.choose({pile})

    def _drop_beam_end(self, pointer: Pointer, target: Snap | None) -> None:
        """Moves the end to its target. A plain click on an end that lies in a cap picks the cap."""
        document, (x, y) = self._document, pointer.at
        if target:
            path = ("beams", document.beam_index or 0, "end" if self._beam_end else "start")
            end = target.cap or as_typed([target.at], document.committed.units)[0]
            document.attempt("Move beam's end", lambda project: edits.assign(project, path, end))
        elif caps := self._caps_in((x - 1e-3, y - 1e-3, x + 1e-3, y + 1e-3)):
            document.pick(caps[:1], caps[0])

    def overlay(self, view: View, system: System) -> list[Shape]:
        ends = self._beam_ends()
        if self._target and self.busy and ends:
            return _beam_ghost(ends[not self._beam_end], self._target, view, system)
        if not (self._start and self._to):
            return [box(x - 4, y - 4, x + 4, y + 4, "accent", "paper", 1) for x, y in (view(*end) for end in ends)]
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


class BeamTool(SiteTool):
    hint = "Drag from one cap, pile or beam to another, or click each in turn. Escape ends a run."

    _from: Snap | None = None
    _to: Snap | None = None
    _is_fresh = False
    """Whether the press that is under way chose the start."""

    def start_on(self, cap: str) -> None:
        layout = self._document.results.caps[cap].layout
        x, y = (layout.on_site(layout.centres)[0] if layout.columns else layout.origin).tolist()
        self._from, self._base = Snap((x, y), cap, f"Cap {cap}"), self._document.committed

    def press(self, pointer: Pointer) -> None:
        self._is_fresh = self._from is None or self._base is not self._document.committed
        super().press(pointer)
        self._to = self._snap(pointer)
        self._from = self._to if self._is_fresh else self._from

    def move(self, pointer: Pointer) -> bool:
        before, self._to = self._to, self._snap(pointer)
        return before != self._to

    def release(self, pointer: Pointer) -> None:
        document, start, end, was_pressed = self._document, self._from, self._snap(pointer), self.busy
        self._start = None
        if not (was_pressed and start) or start.end == end.end:
            return
        ends = start.end, end.end
        if document.attempt("Add beam", lambda project: with_new_beam(project, len(project.beams), ends)):
            document.pick_beam(document.project.beams[-1].name)
        # A drag draws one beam. Clicks go on from the last end, so that a frame is drawn in one run.
        self._from, self._base = None if self._is_fresh else end, document.committed

    def cancel(self) -> bool:
        had_start, self._from = self._from is not None, None
        return super().cancel() or had_start

    def overlay(self, view: View, system: System) -> list[Shape]:
        start = self._from.at if self._from and self._base is self._document.committed else None
        return _beam_ghost(start, self._to, view, system) if self._to else []


def _beam_ghost(start: Point | None, end: Snap, view: View, system: System) -> list[Shape]:
    """A beam that is being drawn, with its length and what its end would be joined to."""
    (x, y), is_joined = view(*end.at), bool(end.text)
    shapes: list[Shape] = [Circle((x, y), 5, "accent", 1.4, "accent" if is_joined else None)]
    words = [end.text] * is_joined
    if start and (length := math.dist(start, end.at)):
        shapes.append(Line(view.all((start, end.at)), "accent", 2))
        words.append(with_unit(length, kinds.LENGTH, system))
    return [*shapes, Text((x + 10, y - 10), ", ".join(words), view.text, "accent")]
