"""The site plan on screen."""

import time

import numpy as np
from PySide6.QtCore import QRectF, Qt, QTimer
from PySide6.QtGui import QPainter, QPixmap

from pilegui.calc.formula.expression import Array
from pilegui.drawing.plan import axes
from pilegui.drawing.shapes import Line, Shape, Text, View
from pilegui.drawing.site import Window, in_window, site_extent, site_plan
from pilegui.ui.canvas.canvas import Canvas
from pilegui.ui.document import Document
from pilegui.ui.paint import TEXT, paint
from pilegui.ui.site.highlight import highlight
from pilegui.ui.site.tools import PickTool, selected_on_site
from pilegui.ui.theme import theme

_QUICK = 0.015
"""Seconds. A plan that takes longer to draw is panned and zoomed as a picture, and redrawn when the mouse rests."""
_MOST_UNDERLAY_LINES = 20_000


class SiteView(Canvas):
    def __init__(self, document: Document) -> None:
        super().__init__(document, "Site plan", PickTool(document))
        self._picture, self._pictured, self._content, self._slow = QPixmap(), self.view, tuple[object, ...](), False
        self._underlay: tuple[object, Array] = (None, np.zeros((0, 4)))
        self._rest = QTimer(self, singleShot=True, interval=120)
        self._rest.timeout.connect(self._forget_picture)
        theme().changed.connect(self._forget_picture)
        document.changed.connect(self.redraw)

    @property
    def has_selection(self) -> bool:
        return bool(self.document.picked or selected_on_site(self.document))

    def extent(self) -> tuple[list[float], list[float]]:
        window = site_extent(self.document.results, whole_boundary=False)
        return list(window[:2]), list(window[2:])

    def drawForeground(self, painter: QPainter, rect: QRectF) -> None:
        view, size, document = self.view, self.viewport().size(), self.document
        content = (document.results, document.picked, document.beam_index, size)
        if content != self._content or (view != self._pictured and not self._slow):
            self._content = content
            self._take_picture(view)
        elif view != self._pictured:
            self._rest.start()
        zoom = view.scale / self._pictured.scale
        left, top = (now - zoom * then for now, then in zip(view.origin, self._pictured.origin, strict=True))
        painter.drawPixmap(
            QRectF(left, top, zoom * size.width(), zoom * size.height()), self._picture, QRectF(self._picture.rect())
        )
        hint = Text((10, size.height() - 0.9 * TEXT), self.tool.hint, 0.95 * TEXT, "faint")
        corner = (size.width() - 4.2 * TEXT, size.height() - 1.4 * TEXT)
        overlay = highlight(document, view) + self.tool.overlay(view, document.project.units)
        paint(painter, [*overlay, *axes(corner, TEXT), hint])

    def _take_picture(self, view: View) -> None:
        start, size, ratio = time.perf_counter(), self.viewport().size(), self.devicePixelRatioF()
        window = (*self.on_plan(0, size.height()), *self.on_plan(size.width(), 0))
        self._picture, self._pictured = QPixmap(size * ratio), view
        self._picture.setDevicePixelRatio(ratio)
        self._picture.fill(Qt.GlobalColor.transparent)
        with QPainter(self._picture) as painter:
            document, beam = self.document, self.document.beam
            shapes = site_plan(document.results, view, window, document.picked, picked_beam=beam.name if beam else None)
            paint(painter, self._traced(view, window) + shapes)
        self._slow = time.perf_counter() - start > _QUICK

    def _traced(self, view: View, window: Window) -> list[Shape]:
        """The underlay's longest lines in view."""
        underlay = self.document.project.underlay
        if not (underlay and underlay.lines):
            return []
        if self._underlay[0] is not underlay:
            found = [
                (*np.min(line, axis=0), *np.max(line, axis=0)) if line else (np.nan,) * 4 for line in underlay.lines
            ]
            self._underlay = underlay, np.array(found)
        boxes = self._underlay[1]
        sizes = (boxes[:, 2:] - boxes[:, :2]).sum(axis=1) * view.scale
        shown = sorted(
            (index for index in in_window(boxes, window) if sizes[index] > 2), key=lambda index: -sizes[index]
        )
        return [Line(view.all(underlay.lines[index]), "column", 0.5) for index in shown[:_MOST_UNDERLAY_LINES]]

    def _forget_picture(self) -> None:
        self._content = ()
        self.redraw()
