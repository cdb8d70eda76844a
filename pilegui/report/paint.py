"""Draws shapes on a PDF page."""

from collections.abc import Iterable
from functools import cache, lru_cache
from typing import Any, cast

from reportlab.lib.colors import Color, HexColor
from reportlab.pdfbase import pdfmetrics
from reportlab.pdfbase.ttfonts import TTFont
from reportlab.pdfgen.canvas import Canvas

from pilegui.bundled import RESOURCES
from pilegui.drawing.palette import LIGHT
from pilegui.drawing.shapes import FONT_FILES, Circle, Face, Shape, Text, wrapped
from pilegui.model.project import Project
from pilegui.report.scripts import as_drawn, has_right_to_left, in_direction_of, joined

_UNJOINED = range(0x0700, 0x0900)
"""Syriac, Thaana, N'Ko and others, whose letters nothing here joins."""


@cache
def font(face: Face) -> str:
    name = f"PileGUI-{face}"
    pdfmetrics.registerFont(TTFont(name, str(RESOURCES / "fonts" / FONT_FILES[face])))
    return name


def measure(text: str, face: Face, size: float) -> float:
    return size * _width(text, face)


@lru_cache(maxsize=16384)
def _width(text: str, face: Face) -> float:
    if has_right_to_left(text):
        text, face = joined(text), _upright(face)
    return float(pdfmetrics.stringWidth(text, font(face), 1))


def lines_of(text: str, width: float, face: Face, size: float) -> list[str]:
    """The text broken to a width. Each line of Arabic or Hebrew keeps the direction of its paragraph."""
    lines = []
    for part in text.split("\n"):
        if part.isprintable() and measure(part, face, size) <= width:
            lines.append(part)
        else:
            lines += [in_direction_of(part, line) for line in wrapped(part, width, measure, size, face)]
    return lines


def _upright(face: Face) -> Face:
    """The font of symbols has no Arabic or Hebrew."""
    return "regular" if face == "symbol" else face


def font_warning(project: Project) -> list[str]:
    """A sentence if the project's text has letters that the sheets cannot print."""
    glyphs = cast(Any, pdfmetrics.getFont(font("regular"))).face.charToGlyph
    text = project.model_dump_json(exclude={"underlay": True, "columns": {"__all__": {"loads"}}})
    letters = set(text).union(*(joined(each) for each in set(text.split('"')) if has_right_to_left(each)))
    missing = sorted(code for code in map(ord, letters) if code not in glyphs or code in _UNJOINED)
    listed = ", ".join(f"U+{code:04X}" for code in missing[:5])
    warning = f"The sheets' font lacks some letters in this project ({listed}), and prints a box or a wrong form."
    return [warning] * bool(missing)


@cache
def colour(ink: str) -> Color:
    return HexColor(LIGHT[ink])


def paint(canvas: Canvas, shapes: Iterable[Shape], top: float) -> None:
    """`top` is the height on the page at which the shapes' y is zero."""
    canvas.setLineJoin(1)
    for shape in shapes:
        if isinstance(shape, Text):
            _write(canvas, shape, top)
            continue
        if shape.ink:
            canvas.setStrokeColor(colour(shape.ink))
            canvas.setLineWidth(shape.width)
        if shape.fill:
            canvas.setFillColor(colour(shape.fill))
        stroke, fill = int(bool(shape.ink)), int(bool(shape.fill))
        if isinstance(shape, Circle):
            canvas.circle(shape.centre[0], top - shape.centre[1], shape.radius, stroke, fill)
            continue
        path = canvas.beginPath()
        path.moveTo(shape.points[0][0], top - shape.points[0][1])
        for x, y in shape.points[1:]:
            path.lineTo(x, top - y)
        if shape.closed:
            path.close()
        if shape.dashed:
            canvas.setDash([4, 2])
        canvas.drawPath(path, stroke, fill)
        if shape.dashed:
            canvas.setDash([])


def _write(canvas: Canvas, shape: Text, top: float) -> None:
    x, y = shape.at[0], top - shape.at[1]
    back = shape.align and shape.align * measure(shape.text, shape.face, shape.size)
    text = canvas.beginText()
    text.setFont(font(_upright(shape.face) if has_right_to_left(shape.text) else shape.face), shape.size)
    text.setFillColor(colour(shape.ink))
    text.setTextTransform(*((0, 1, -1, 0, x, y - back) if shape.upright else (1, 0, 0, 1, x - back, y)))
    text.textOut(as_drawn(shape.text))
    canvas.drawText(text)
