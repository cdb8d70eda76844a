"""What both plans share: zoom, pan, the grid, and mouse and keys passed to the current tool."""

import math

from PySide6.QtCore import QLineF, QPoint, QPointF, QRectF, Qt, Signal
from PySide6.QtGui import QContextMenuEvent, QKeyEvent, QMouseEvent, QPainter, QPen, QResizeEvent

from pilegui.drawing.shapes import Point, View, fitted
from pilegui.ui.canvas.graphics import GraphicsView, ViewBox
from pilegui.ui.canvas.tools import Pointer, Tool
from pilegui.ui.document import Document
from pilegui.ui.paint import TEXT
from pilegui.ui.theme import theme
from pilegui.units import kinds

_LEFT = Qt.MouseButton.LeftButton


class Canvas(GraphicsView):
    pointed = Signal(float, float)
    escaped = Signal()
    opened = Signal()
    """What is selected was double-clicked."""
    menu_wanted = Signal(QPoint, bool)
    """Where on the screen, and whether it is for the selection or for bare ground."""

    follows = False
    """Whether the view keeps to the drawing, as it does until the user zooms or pans."""

    def __init__(self, document: Document, name: str, selector: Tool) -> None:
        super().__init__(background=None)
        self.document, self.tool, self._selector, self.snap = document, selector, type(selector), 0.05
        self._grabbed = QPointF()
        self.box = ViewBox(lockAspect=True, enableMenu=False, defaultPadding=0)
        self.box.disableAutoRange()
        self.box.setLimits(minXRange=0.2, maxXRange=1e8, minYRange=0.2, maxYRange=1e8)
        self.setCentralItem(self.box)
        self.setViewportUpdateMode(self.ViewportUpdateMode.FullViewportUpdate)
        self.setAccessibleName(name)
        self.setMinimumSize(260, 240)
        self.setAcceptDrops(False)  # the window takes them
        self.follows = True
        self.box.sigRangeChangedManually.connect(self._stop_following)
        self.box.sigTransformChanged.connect(self.redraw)
        document.replaced.connect(self.fit)
        theme().changed.connect(self.redraw)
        # pyqtgraph keeps a picture of the background, which here holds the grid and the origin.
        for outdated in (
            self.box.sigTransformChanged,
            theme().changed,
            document.history.indexChanged,
            document.replaced,
        ):
            outdated.connect(self.resetCachedContent)

    def extent(self) -> tuple[list[float], list[float]] | None:
        """The corners of the rectangle that holds the drawing."""
        raise NotImplementedError

    @property
    def has_selection(self) -> bool:
        raise NotImplementedError

    @property
    def is_selecting(self) -> bool:
        return isinstance(self.tool, self._selector)

    @property
    def view(self) -> View:
        (left, right), (bottom, top) = self.box.viewRange()
        return fitted((left, bottom), (right, top), (0, 0, self.viewport().width(), self.viewport().height()), TEXT)

    @property
    def room(self) -> tuple[float, float, float, float]:
        """The left, top, right and bottom of the pixels that a drawing may fill, clear of its dimensions."""
        return 7 * TEXT, 5 * TEXT, self.viewport().width() - 3 * TEXT, self.viewport().height() - 9 * TEXT

    def pixel(self, x: float, y: float) -> QPointF:
        return QPointF(*self.view(x, y))

    def on_plan(self, x: float, y: float, view: View | None = None) -> Point:
        view = view or self.view
        return (x - view.origin[0]) / view.scale, (view.origin[1] - y) / view.scale

    def use(self, tool: Tool) -> None:
        self.tool.cancel()
        self.tool = tool
        self.viewport().setCursor(Qt.CursorShape.ArrowCursor if self.is_selecting else Qt.CursorShape.CrossCursor)
        self.redraw()

    def fit(self) -> None:
        self.follows = True
        if extent := self.extent():
            width, height = self.viewport().width(), self.viewport().height()
            view = fitted(*extent, self.room, TEXT)
            (left, top), (right, bottom) = self.on_plan(0, 0, view), self.on_plan(width, height, view)
            self.box.setRange(xRange=(left, right), yRange=(bottom, top), padding=0)

    def bring_into_view(self, left: float, bottom: float, right: float, top: float) -> None:
        """Pans to a part of the drawing that is out of sight."""
        (x0, x1), (y0, y1) = self.box.viewRange()
        if not self.follows and (left < x0 or right > x1 or bottom < y0 or top > y1):
            self.box.translateBy(((left + right - x0 - x1) / 2, (bottom + top - y0 - y1) / 2))

    def redraw(self, *_: object) -> None:
        self.viewport().update()

    def resizeEvent(self, event: QResizeEvent | None) -> None:
        super().resizeEvent(event)
        if event and self.follows:
            self.fit()

    def drawBackground(self, painter: QPainter, rect: QRectF) -> None:
        view, width, height = self.view, self.viewport().width(), self.viewport().height()
        painter.fillRect(rect, theme().colour("paper"))
        unit = kinds.LENGTH.scale(self.document.project.units)
        step = unit * 2.0 ** math.ceil(math.log2(22 / view.scale / unit)) * view.scale
        (x0, y0), grid = view.origin, list[QLineF]()
        grid += [QLineF(x, 0, x, height) for i in range(int(width / step) + 1) for x in [round(x0 % step + i * step)]]
        grid += [QLineF(0, y, width, y) for i in range(int(height / step) + 1) for y in [round(y0 % step + i * step)]]
        origin = [QLineF(x0, 0, x0, height)] * (0 < x0 < width) + [QLineF(0, y0, width, y0)] * (0 < y0 < height)
        for ink, lines in (("grid", grid), ("rule", origin)):
            painter.setPen(QPen(theme().colour(ink), 0))
            painter.drawLines(lines)

    def mousePressEvent(self, event: QMouseEvent) -> None:
        self.setFocus()
        if event.button() == _LEFT:
            self.tool.press(self._pointer(event))
            self.redraw()
        self._grabbed = event.position()

    def mouseDoubleClickEvent(self, event: QMouseEvent) -> None:
        if event.button() == _LEFT and self.is_selecting and self.has_selection:
            self.opened.emit()
        else:
            self.mousePressEvent(event)

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        if event.buttons() & Qt.MouseButton.MiddleButton:
            shift, self._grabbed = self._grabbed - event.position(), event.position()
            self.pan(shift.x(), -shift.y())
            return
        pointer = self._pointer(event)
        self.pointed.emit(*pointer.snapped)
        if self.tool.move(pointer):
            self.redraw()

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        if event.button() == _LEFT:
            self.tool.release(self._pointer(event))
            self.redraw()

    def contextMenuEvent(self, event: QContextMenuEvent) -> None:
        """A right-click first selects what is under it. The menu key acts on what is selected already."""
        if self.tool.busy:
            return
        if event.reason() == QContextMenuEvent.Reason.Mouse:
            at = self.on_plan(event.pos().x(), event.pos().y())
            is_on_something = self._selector(self.document).point_at(Pointer(at, 0.001, 1 / self.view.scale, False))
            self.menu_wanted.emit(event.globalPos(), is_on_something)
        else:
            self.menu_wanted.emit(self.mapToGlobal(self.rect().center()), True)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        key, step = Qt.Key, (self.snap or 0.01) * (10 if event.modifiers() & Qt.KeyboardModifier.ShiftModifier else 1)
        arrows = {key.Key_Left: (-step, 0), key.Key_Right: (step, 0), key.Key_Up: (0, step), key.Key_Down: (0, -step)}
        pressed = key(event.key())
        if pressed == key.Key_Escape:
            if not self.tool.cancel():
                self.escaped.emit()
        elif pressed in (key.Key_Delete, key.Key_Backspace):
            self.tool.delete()
        elif pressed in (key.Key_Plus, key.Key_Equal, key.Key_Minus):
            self._stop_following()
            self.box.scaleBy((1.25 if pressed == key.Key_Minus else 0.8,) * 2)
        elif pressed in arrows and self.has_selection:
            self.tool.nudge(*arrows[pressed])
        elif pressed in arrows:
            self.pan(*(40 * part / step for part in arrows[pressed]))
        else:
            event.ignore()
        self.redraw()

    def pan(self, right: float, up: float) -> None:
        """In pixels."""
        self._stop_following()
        self.box.translateBy((right / self.view.scale, up / self.view.scale))

    def _pointer(self, event: QMouseEvent) -> Pointer:
        place, keys = event.position(), Qt.KeyboardModifier
        snap = 0.001 if event.modifiers() & keys.AltModifier or not self.snap else self.snap
        adds = bool(event.modifiers() & (keys.ShiftModifier | keys.ControlModifier))
        return Pointer(self.on_plan(place.x(), place.y()), snap, 1 / self.view.scale, adds)

    def _stop_following(self, *_: object) -> None:
        self.follows = False
