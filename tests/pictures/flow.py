"""Draws the architecture page's picture of the flow from an edit to the results."""

from itertools import pairwise

from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QFont, QImage, QPainter, QPen

WIDTH, HEIGHT, SCALE = 820, 360, 2
INK, PLAIN, MECHANICS, CODE = map(QColor, ("#27313b", "#f1f3f5", "#dcebf7", "#fdf0d5"))
WHOLE = (
    ("An edit", "ui, cli, files"),
    ("Project", "model"),
    ("What changed", "calc/analysis"),
    ("Results", "checks, with working"),
    ("Plan, panel, sheet", "ui, report, drawing"),
)
CAP = (
    ("Piles and outline", "cap/geometry"),
    ("Pile forces", "loads, cap/forces"),
    ("Critical sections", "cap/sections"),
    ("Bars and concrete", "cap/concrete"),
    ("Pile checks", "cap/piles, ground, pile"),
)


def _box(painter, box, title, folders, fill):
    painter.setBrush(fill)
    painter.drawRoundedRect(box, 5, 5)
    for text, size, weight, shift in ((title, 13, QFont.Weight.Bold, -9), (folders, 11, QFont.Weight.Normal, 10)):
        font = painter.font()
        font.setPixelSize(size)
        font.setWeight(weight)
        painter.setFont(font)
        painter.drawText(box.translated(0, shift), Qt.AlignmentFlag.AlignCenter, text)
    return box


def _arrow(painter, *points):
    points = [QPointF(*point) for point in points]
    painter.drawPolyline(points)
    along = points[-1] - points[-2]
    along *= 7 / along.manhattanLength()
    aside = QPointF(-along.y(), along.x()) / 2
    painter.setBrush(INK)
    painter.drawPolygon([points[-1], points[-1] - along + aside, points[-1] - along - aside])


def _row(painter, steps, top, fill):
    boxes = [_box(painter, QRectF(6 + 166 * n, top, 144, 56), *step, fill) for n, step in enumerate(steps)]
    for first, second in pairwise(boxes):
        if second is not boxes[3] or steps is CAP:
            _arrow(painter, (first.right(), top + 28), (second.left(), top + 28))
    return [box.center().x() for box in boxes]


def flow_picture():
    image = QImage(WIDTH * SCALE, HEIGHT * SCALE, QImage.Format.Format_RGB32)
    image.fill(Qt.GlobalColor.white)
    painter = QPainter(image)
    painter.setRenderHint(QPainter.RenderHint.Antialiasing)
    painter.scale(SCALE, SCALE)
    painter.setPen(QPen(INK, 1.1))
    middles = _row(painter, WHOLE, 10, PLAIN)
    _row(painter, CAP, 160, MECHANICS)
    _arrow(painter, (middles[2], 66), (middles[2], 113), (middles[0], 113), (middles[0], 160))
    _arrow(painter, (middles[4], 160), (middles[4], 113), (middles[3], 113), (middles[3], 66))
    painter.drawText(QPointF(middles[0] + 60, 106), "for each cap that the edit touched")
    supplies = "calc/codes, through DesignCode: defaults, combinations, sections and resistances"
    _box(painter, QRectF(6, 290, 808, 56), "The design code", supplies, CODE)
    for middle in middles:
        _arrow(painter, (middle, 290), (middle, 216))
    painter.end()
    return image
