"""Draws the pages of a PDF that reportlab wrote with a QPainter, as paths and the outlines of letters.

Qt's own PDF module can only turn a page into a picture. This knows just the operators that our sheets use.
"""

import io
import re
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from itertools import accumulate
from typing import Any

from pypdf import PdfReader
from pypdf.generic import ContentStream
from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QFont, QGlyphRun, QImage, QPainter, QPainterPath, QPen, QRawFont, QTransform

from pilegui.bundled import RESOURCES

_EM = 1000
"""Glyphs are drawn at this size and scaled, since Qt would round a small size to whole dots."""
_PAINTING = {"S": (0, 1), "s": (0, 1), "f": (1, 0), "F": (1, 0), "B": (1, 1), "b": (1, 1), "n": (0, 0)}
"""Whether each operator fills and strokes. A star after it asks for the even-odd rule."""
_CAPS = (Qt.PenCapStyle.FlatCap, Qt.PenCapStyle.RoundCap, Qt.PenCapStyle.SquareCap)
_JOINS = (Qt.PenJoinStyle.MiterJoin, Qt.PenJoinStyle.RoundJoin, Qt.PenJoinStyle.BevelJoin)
_KNOWN = {
    *(name + star for name in _PAINTING for star in ("", "*")),
    *("q", "Q", "cm", "w", "J", "j", "d", "M", "RG", "rg", "G", "g", "m", "l", "c", "h", "re", "W", "W*", "Do"),
    *("BT", "ET", "Tf", "TL", "Tm", "Td", "T*", "Tj", "Tz", "BDC", "BMC", "EMC"),
}
Operations = Sequence[tuple[list[Any], bytes]]


@dataclass
class _State:
    stroke: QColor = field(default_factory=lambda: QColor("black"))
    fill: QColor = field(default_factory=lambda: QColor("black"))
    width: float = 1.0
    cap: int = 0
    join: int = 0
    dashes: Sequence[float] = ()
    font: Any = None
    size: float = 0.0
    leading: float = 0.0
    stretch: float = 1.0

    @property
    def pen(self) -> QPen:
        width = max(self.width, 0.05)
        pen = QPen(self.stroke, width, Qt.PenStyle.SolidLine, _CAPS[self.cap], _JOINS[self.join])
        if self.dashes:
            pen.setDashPattern([max(each / width, 0.01) for each in self.dashes] * (1 + len(self.dashes) % 2))
        return pen


class _Font:
    """One subset of a bundled font, whose codes are mapped back to that font's glyphs."""

    def __init__(self, entry: Any, whole: QRawFont) -> None:
        self.whole, self.widths = whole, [float(each) for each in entry["/Widths"]]
        pairs = re.findall(rb"<([0-9A-F]{2})> <([0-9A-F]{4,})>", entry["/ToUnicode"].get_data().partition(b"bfchar")[2])
        self.glyphs = {int(code, 16): _glyph(whole, int(letter, 16)) for code, letter in pairs}


def _glyph(font: QRawFont, letter: int) -> int:
    is_letter = 0 < letter < 0xD800 or 0xDFFF < letter <= 0x10FFFF
    return next(iter(font.glyphIndexesForString(chr(letter))), 0) if is_letter else 0


class Replay:
    def __init__(self, content: bytes) -> None:
        self._reader = PdfReader(io.BytesIO(content))
        self._fonts: dict[str, _Font | None] = {}
        self._forms: dict[int, Operations] = {}
        self._page: tuple[int, Operations] = (-1, ())

    def knows(self, page: int) -> bool:
        """Whether everything on the page can be drawn."""
        sheet = self._reader.pages[page]
        return not sheet.rotation and self._knows(self._operations_on(page), sheet["/Resources"])

    def draw(self, page: int, painter: QPainter) -> None:
        """In points, from the page's top left corner."""
        sheet = self._reader.pages[page]
        painter.save()
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        painter.setTransform(QTransform(1, 0, 0, -1, 0, float(sheet.mediabox.height)), combine=True)
        _Interpreter(self, painter, sheet["/Resources"], _State()).run(self._operations_on(page))
        painter.restore()

    def form(self, entry: Any) -> Operations:
        if (key := entry.indirect_reference.idnum) not in self._forms:
            self._forms[key] = ContentStream(entry, self._reader, "bytes").operations
        return self._forms[key]

    def font(self, entry: Any) -> _Font | None:
        """None for a font that is not one of ours."""
        if (name := str(entry["/BaseFont"])) not in self._fonts:
            whole = _bundled_font(name.rpartition("+")[2]) if "/ToUnicode" in entry else None
            self._fonts[name] = _Font(entry, whole) if whole else None
        return self._fonts[name]

    def _operations_on(self, page: int) -> Operations:
        if self._page[0] != page:
            self._page = page, ContentStream(self._reader.pages[page].get_contents(), self._reader, "bytes").operations
        return self._page[1]

    def _knows(self, operations: Operations, resources: Any) -> bool:
        font = None
        for operands, operator in operations:
            if operator == b"Tf":
                font = self.font(resources["/Font"][operands[0]])
            elif operator == b"Do" and (entry := resources["/XObject"][operands[0]])["/Subtype"] == "/Form":
                if not self._knows(self.form(entry), entry["/Resources"]):
                    return False
            elif operator.decode() not in _KNOWN or (operator == b"Tj" and not font):
                return False
        return True


def _bundled_font(name: str) -> QRawFont | None:
    """The files are named as the fonts are."""
    path = next((each for each in (RESOURCES / "fonts").glob("*.ttf") if each.stem == name), None)
    return QRawFont(path.read_bytes(), _EM, QFont.HintingPreference.PreferNoHinting) if path else None


class _Interpreter:
    def __init__(self, replay: Replay, painter: QPainter, resources: Any, state: _State) -> None:
        self._replay, self._painter, self._resources, self._state = replay, painter, resources, state
        self._saved: list[_State] = []
        self._path, self._line, self._along = QPainterPath(), QTransform(), 0.0

    def run(self, operations: Operations) -> None:
        for operands, code in operations:
            operator = code.decode()
            if operator.rstrip("*") in _PAINTING:
                self._paint(operator)
            elif operator[0] == "T" or operator == "BT":
                self._text(operator, operands)
            elif operator == "Do":
                self._place(self._resources["/XObject"][operands[0]])
            elif operator == "d":
                self._state.dashes = [float(each) for each in operands[0]]
            elif operator not in ("BDC", "BMC"):
                self._graphics(operator, [float(each) for each in operands])

    def _graphics(self, operator: str, numbers: list[float]) -> None:
        state, path = self._state, self._path
        match operator, numbers:
            case "q", _:
                self._painter.save()
                self._saved.append(replace(state))
            case "Q", _:
                self._painter.restore()
                self._state = self._saved.pop()
            case "cm", _:
                self._painter.setTransform(QTransform(*numbers), combine=True)
            case "w", [width]:
                state.width = width
            case "J", [style]:
                state.cap = int(style)
            case "j", [style]:
                state.join = int(style)
            case "RG" | "G", _:
                state.stroke = QColor.fromRgbF(*(numbers * 3)[:3])
            case "rg" | "g", _:
                state.fill = QColor.fromRgbF(*(numbers * 3)[:3])
            case "m", [x, y]:
                path.moveTo(x, y)
            case "l", [x, y]:
                path.lineTo(x, y)
            case "c", _:
                path.cubicTo(*numbers)
            case "re", _:
                path.addRect(*numbers)
            case "h", _:
                path.closeSubpath()
            case "W" | "W*", _:
                path.setFillRule(_fill_rule(operator))
                self._painter.setClipPath(path, Qt.ClipOperation.IntersectClip)

    def _paint(self, operator: str) -> None:
        path, self._path = self._path, QPainterPath()
        fills, strokes = _PAINTING[operator.rstrip("*")]
        if operator[0] in "sb":
            path.closeSubpath()
        path.setFillRule(_fill_rule(operator))
        if fills:
            self._painter.fillPath(path, self._state.fill)
        if strokes:
            self._painter.strokePath(path, self._state.pen)

    def _text(self, operator: str, operands: list[Any]) -> None:
        state = self._state
        match operator:
            case "Tf":
                state.font, state.size = self._replay.font(self._resources["/Font"][operands[0]]), float(operands[1])
            case "TL":
                state.leading = float(operands[0])
            case "Tz":
                state.stretch = float(operands[0]) / 100
            case "Tj":
                self._write(bytes(operands[0]))
            case "BT" | "Tm":
                self._line, self._along = QTransform(*map(float, operands)), 0.0
            case "Td" | "T*":
                step = map(float, operands) if operands else (0.0, -state.leading)
                self._line, self._along = QTransform.fromTranslate(*step) * self._line, 0.0

    def _write(self, codes: bytes) -> None:
        state, font = self._state, self._state.font
        starts = list(accumulate((font.widths[code] for code in codes), initial=0.0))
        run = QGlyphRun()
        run.setRawFont(font.whole)
        run.setGlyphIndexes([font.glyphs.get(code, 0) for code in codes])
        run.setPositions([QPointF(start, 0) for start in starts[:-1]])
        scale, before = state.size / _EM, self._painter.transform()
        place = QTransform(scale * state.stretch, 0, 0, -scale, self._along, 0) * self._line
        self._painter.setTransform(place, combine=True)
        self._painter.setPen(state.fill)
        self._painter.drawGlyphRun(QPointF(), run)
        self._painter.setTransform(before)
        self._along += starts[-1] * scale * state.stretch

    def _place(self, entry: Any) -> None:
        """A form, or a picture such as the logo."""
        self._painter.save()
        if entry["/Subtype"] == "/Form":
            self._painter.setTransform(QTransform(*map(float, entry.get("/Matrix", ()))), combine=True)
            inner = _Interpreter(self._replay, self._painter, entry["/Resources"], replace(self._state))
            inner.run(self._replay.form(entry))
        else:
            picture = io.BytesIO()
            entry.decode_as_image().convert("RGBA").save(picture, "PNG")
            self._painter.setTransform(QTransform(1, 0, 0, -1, 0, 1), combine=True)
            self._painter.drawImage(QRectF(0, 0, 1, 1), QImage.fromData(picture.getvalue()))
        self._painter.restore()


def _fill_rule(operator: str) -> Qt.FillRule:
    return Qt.FillRule.OddEvenFill if operator.endswith("*") else Qt.FillRule.WindingFill
