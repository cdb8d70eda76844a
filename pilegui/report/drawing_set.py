"""The drawing set as a PDF, in vectors and at true size."""

import base64
import io
from collections.abc import Callable, Iterable, Iterator
from typing import Any

import numpy as np
import shapely
from reportlab.lib.units import mm
from reportlab.lib.utils import ImageReader
from reportlab.pdfgen.canvas import Canvas
from reportlab.pdfgen.pathobject import PDFPathObject

from pilegui import __version__
from pilegui.calc.analysis.results import Results
from pilegui.calc.formula.expression import Array
from pilegui.drawing.shapes import Face
from pilegui.drawing.sheets.compose import drawing_set
from pilegui.drawing.sheets.items import (
    HATCH_SPACING,
    Arc,
    Circle,
    Hatch,
    Item,
    Point,
    Polyline,
    Stroke,
    Text,
    bounds,
    direction,
    grown,
    moved,
    strokes,
)
from pilegui.drawing.sheets.layers import DASHES, Layer
from pilegui.drawing.sheets.lettering import CAPITAL, outline_of
from pilegui.drawing.sheets.sheet import DrawingSet, Window
from pilegui.drawing.sheets.view import View, extent_of
from pilegui.model.site import SheetSize
from pilegui.report.paint import font, measure
from pilegui.report.scripts import as_drawn


def drawings_pdf(
    results: Results, paper: SheetSize | None = None, keep_going: Callable[[float], bool] = lambda _: True
) -> bytes:
    """No bytes if it was stopped."""
    drawings = drawing_set(results, paper, keep_going)
    return as_pdf(drawings, keep_going) if drawings else b""


def as_pdf(drawings: DrawingSet, keep_going: Callable[[float], bool] = lambda _: True) -> bytes:
    """No bytes if it was stopped."""
    project, paper, stream = drawings.project, drawings.paper, io.BytesIO()
    # The font is named at the start, or else the file would refer to a Helvetica that it does not embed.
    options: dict[str, Any] = {"pageCompression": 1, "initialFontName": font("regular")}
    canvas = Canvas(stream, (paper.width * mm, paper.height * mm), **options)
    canvas.setTitle(project.title or "Foundation drawings")
    canvas.setSubject("Foundation drawings")
    canvas.setAuthor(project.title_block.author)
    canvas.setCreator(f"PileGUI {__version__}")
    # A reader that shrinks the page to the printer's margins would spoil the scales.
    canvas.setViewerPreference("PrintScaling", "None")
    logo = project.title_block.logo
    picture = ImageReader(io.BytesIO(base64.b64decode(logo))) if logo else None
    extents: dict[View, Array] = {}
    for index, sheet in enumerate(drawings.sheets):
        if not keep_going(index / len(drawings.sheets)):
            return b""
        canvas.bookmarkPage(str(index))
        canvas.addOutlineEntry(f"{sheet.number}  {sheet.title}", str(index))
        canvas.scale(mm, mm)
        canvas.setLineJoin(1)
        for window in sheet.windows:
            left, bottom, right, top = window.on_paper
            canvas.saveState()
            edge = canvas.beginPath()
            edge.rect(left, bottom, right - left, top - bottom)
            canvas.clipPath(edge, stroke=0)
            _Plotter(canvas).draw(_shown(window, extents))
            canvas.restoreState()
        _Plotter(canvas).draw(stroke for item in sheet.items for stroke in strokes(item))
        if picture:
            left, bottom, right, top = drawings.logo_box
            canvas.drawImage(picture, left, bottom, right - left, top - bottom, "auto", preserveAspectRatio=True)
        canvas.showPage()
    canvas.showOutline()
    canvas.save()
    return stream.getvalue()


def _shown(window: Window, extents: dict[View, Array]) -> Iterator[Stroke]:
    """What a window shows, on paper. Text that its edge would cut is left for the next part of the plan."""
    items: Iterable[Item] = window.view.items
    is_plan = window.view.site_turn is not None
    if is_plan:
        if window.view not in extents:
            extents[window.view] = np.array([extent_of([item]) for item in items]).reshape(-1, 4)
        boxes = extents[window.view]
        inside = (boxes[:, :2] <= window.box[2:]).all(axis=1) & (boxes[:, 2:] >= window.box[:2]).all(axis=1)
        items = [window.view.items[index] for index in np.flatnonzero(inside)]
    for item in items:
        if pen := window.pens.get(item.layer.name, item.layer):
            for stroke in strokes(window.placed(item)):
                penned = stroke if pen is item.layer else stroke._replace(layer=pen)
                yield from _within(penned, window) if is_plan else (penned,)


def _within(stroke: Stroke, window: Window) -> Iterator[Stroke]:
    left, bottom, right, top = box = grown(window.on_paper, 0.01)
    points = outline_of(stroke) if isinstance(stroke, Text) else stroke.points if isinstance(stroke, Polyline) else ()
    if all(left <= x <= right and bottom <= y <= top for x, y in points):
        yield stroke
    elif isinstance(stroke, Polyline):
        # A reader works out every dash of a long line, even those that are clipped away.
        line = shapely.LineString([*points, *points[: stroke.closed]])
        for part in shapely.get_parts(shapely.clip_by_rect(line, *box)):
            yield Polyline(list(part.coords), stroke.layer)


class _Plotter:
    """Changes pens only when it must."""

    def __init__(self, canvas: Canvas) -> None:
        self._canvas = canvas
        self._pen: Layer | None = None

    def draw(self, found: Iterable[Stroke]) -> None:
        canvas = self._canvas
        for stroke in found:
            self._take(stroke.layer)
            match stroke:
                case Text():
                    self._write(stroke)
                case Polyline():
                    canvas.drawPath(self._path([stroke.points], stroke.closed))
                case Circle():
                    canvas.circle(*stroke.centre, stroke.radius, int(not stroke.filled), int(stroke.filled))
                case Arc():
                    box = grown((*stroke.centre, *stroke.centre), stroke.radius)
                    canvas.arc(*box, stroke.start, (stroke.end - stroke.start) % 360 or 360)
                case Hatch():
                    self._hatch(stroke)

    def _take(self, pen: Layer) -> None:
        old, canvas = self._pen, self._canvas
        if not old or old.ink != pen.ink:
            canvas.setStrokeColor(pen.ink)
            canvas.setFillColor(pen.ink)
        if not old or old.weight != pen.weight:
            canvas.setLineWidth(pen.weight)
        if not old or old.line_type != pen.line_type:
            canvas.setDash(list(DASHES[pen.line_type]))
        self._pen = pen

    def _path(self, loops: Iterable[Iterable[Point]], closed: bool) -> PDFPathObject:
        path = self._canvas.beginPath()
        for loop in loops:
            for index, point in enumerate(loop):
                (path.lineTo if index else path.moveTo)(*point)
            if closed:
                path.close()
        return path

    def _hatch(self, hatch: Hatch) -> None:
        canvas, path = self._canvas, self._path(hatch.loops, True)
        if hatch.pattern == "solid":
            canvas.drawPath(path, stroke=0, fill=1)
            return
        left, bottom, right, top = bounds([point for loop in hatch.loops for point in loop])
        rise = top - bottom
        starts = np.arange(left - rise, right, HATCH_SPACING * 2**0.5).tolist()
        lines = [[(x, bottom), (x + rise, top)] for x in starts]
        lines += [[(x, top), (x + rise, bottom)] for x in starts if hatch.pattern == "cross"]
        if lines:
            canvas.saveState()
            canvas.clipPath(path, stroke=0)
            canvas.drawPath(self._path(lines, False))
            canvas.restoreState()

    def _write(self, text: Text) -> None:
        face: Face = "bold" if text.bold else "regular"
        size, along = text.height / CAPITAL, direction(text.angle)
        start = moved(text.at, along, -text.align * measure(text.text, face, size)) if text.align else text.at
        written = self._canvas.beginText()
        written.setFont(font(face), size)
        written.setTextTransform(*along, -along[1], along[0], *start)
        written.textOut(as_drawn(text.text))
        self._canvas.drawText(written)
