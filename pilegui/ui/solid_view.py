"""The turnable view of the foundations in the ground, under its toolbar."""

import math
import time
from functools import partial

import numpy as np
from PySide6.QtCore import QEvent, QPointF, QRectF, QSize, Qt, QTimer, Signal
from PySide6.QtGui import QHelpEvent, QImage, QKeyEvent, QMouseEvent, QPainter, QPaintEvent, QShowEvent, QWheelEvent
from PySide6.QtWidgets import QApplication, QComboBox, QToolBar, QToolTip, QVBoxLayout, QWidget

from pilegui.calc.analysis.results import Results
from pilegui.drawing.figure import Room
from pilegui.drawing.solid_view import annotation
from pilegui.drawing.solid_view.backdrop import Block, behind, block_of, in_front
from pilegui.drawing.solid_view.camera import Camera
from pilegui.drawing.solid_view.raster import Frame, rasterise
from pilegui.drawing.solid_view.scene import Scene, Thing, extent_of
from pilegui.drawing.solid_view.shading import Paints
from pilegui.model.project import by_name
from pilegui.ui.document import Document
from pilegui.ui.paint import TEXT, measure, paint
from pilegui.ui.theme import theme
from pilegui.ui.widgets import Action, named, tooltip

VIEWS = {
    "Corner": (Camera().azimuth, Camera().elevation, "From above a corner"),
    "Top": (0.0, 90.0, "On plan"),
    "Front": (0.0, 0.0, "In elevation, with x to the right"),
    "Side": (90.0, 0.0, "In elevation, with y to the right"),
    "Below": (Camera().azimuth, -25.0, "From underneath"),
}
"""The azimuth, the elevation and the meaning of each preset view."""
_HINT = "Caps, beams and piles appear here, in the ground.\nAdd a column and give it a cap."
_DEGREES_A_PIXEL, _KEY_TURN, _KEY_PAN, _ZOOM_STEP = 0.4, 10.0, 40.0, 1.25
_REACH = 3.0
"""How many pixels a click may miss by."""
_REST = 160
"""The milliseconds for which the view must be still before it is drawn in full."""
_MOST_SAMPLES, _MOST_SIDES_MOVING, _MOST_SIDES_AT_REST = 3e6, 12_000, 80_000
"""Limits on the work of one picture. The sides are those of all the round piles together."""
_SLOW_FRAME = 0.05
"""If a picture takes more seconds than this while the view moves, the next has fewer samples."""
_LISTS = {"cap": "caps", "wall": "walls", "beam": "beams"}


class SolidView(QWidget):
    scene_changed = Signal()

    def __init__(self, document: Document) -> None:
        super().__init__()
        self._document, self.camera = document, Camera()
        self._follows = True
        """Whether the view keeps everything in sight, as it does until the user turns, zooms or pans it."""
        self.profile_name: str | None = None
        """The borehole whose strata are drawn. Absent: the one that most piles are designed in."""
        self.shows_ground, self.piles_by_strata = True, False
        self._built: tuple[Results, Scene] | None = None
        self._paints: Paints | None = None
        self._frame: Frame | None = None
        self._image: tuple[object, QImage] = None, QImage()
        self._pressed, self._last, self._dragging = QPointF(), QPointF(), False
        self._moving_density = 1.0
        self._rest = QTimer(self, singleShot=True, interval=_REST)
        self._rest.timeout.connect(self.update)
        self.setAccessibleName("Three-dimensional view")
        self.setMinimumSize(260, 240)
        self.setFocusPolicy(Qt.FocusPolicy.StrongFocus)
        document.changed.connect(self.update)
        document.replaced.connect(self._start_afresh)
        theme().changed.connect(self._recolour)

    @property
    def scene(self) -> Scene:
        """It is built only when it is wanted, so a hidden view costs an edit nothing."""
        results = self._document.results
        if not self._built or self._built[0] is not results:
            self._built, self._paints, self._frame = (results, Scene(results)), None, None
            self.scene_changed.emit()
        return self._built[1]

    @property
    def block(self) -> Block:
        scene = self.scene
        return block_of(scene, by_name(scene.project.soil_profiles).get(self.profile_name or "") or scene.main_profile)

    def fit(self) -> None:
        self._follows = True
        self.update()

    def look_from(self, azimuth: float, elevation: float) -> None:
        self.camera = self.camera._replace(azimuth=azimuth, elevation=elevation)
        self.fit()

    def thing_at(self, place: QPointF) -> Thing | None:
        scene = self.scene
        hit = self._rendered().hit(place.x(), place.y(), _REACH) if scene.things else None
        return scene.things[hit[0]] if hit else None

    def paintEvent(self, event: QPaintEvent) -> None:
        scene, started = self.scene, time.perf_counter()
        with QPainter(self) as painter:
            painter.fillRect(self.rect(), theme().colour("paper"))
            if not scene.things:
                painter.setPen(theme().colour("faint"))
                painter.drawText(self.rect(), Qt.AlignmentFlag.AlignCenter | Qt.TextFlag.TextWordWrap, _HINT)
                return
            frame, room, block = self._rendered(), self._room, self.block if self.shows_ground else None
            paint(painter, behind(block, self.camera) if block else ())
            painter.setRenderHint(QPainter.RenderHint.SmoothPixmapTransform)
            painter.drawImage(
                QRectF(0, 0, *(side / frame.density for side in frame.faces.shape)), self._coloured(frame)
            )
            paint(painter, in_front(block, self.camera, room) if block else ())
            paint(painter, () if self._rest.isActive() else annotation.names(scene, frame, room))
            paint(painter, [*annotation.triad(self.camera, room), *annotation.key(scene, block, room)[0]])
        if self._rest.isActive():
            share = _SLOW_FRAME / (time.perf_counter() - started)
            self._moving_density = min(max(self._moving_density * min(max(share, 0.85), 1.1), 0.5), 1.0)
            self._rest.start()

    def mousePressEvent(self, event: QMouseEvent) -> None:
        self._pressed = self._last = event.position()
        self._dragging = False

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        if not self._dragging:
            if (
                not event.buttons()
                or (event.position() - self._pressed).manhattanLength() < QApplication.startDragDistance()
            ):
                return
            self._dragging = True
            self._pivot_at(self._pressed)
        shift, self._last = event.position() - self._last, event.position()
        if event.buttons() == Qt.MouseButton.LeftButton and not event.modifiers() & Qt.KeyboardModifier.ShiftModifier:
            self._move(self.camera.turned(-_DEGREES_A_PIXEL * shift.x(), _DEGREES_A_PIXEL * shift.y()))
        else:
            self._move(self.camera.panned(shift.x(), shift.y()))

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        if event.button() == Qt.MouseButton.LeftButton and not self._dragging:
            self._select(self.thing_at(event.position()))

    def mouseDoubleClickEvent(self, event: QMouseEvent) -> None:
        """Goes close to a foundation, or back to the whole job."""
        self._dragging, self._last, thing = True, event.position(), self.thing_at(event.position())
        if thing and thing.foundation:
            self._move(self.camera.fitted(extent_of(thing.foundation), self._margins(4, 4)))
        else:
            self.fit()

    def wheelEvent(self, event: QWheelEvent) -> None:
        place = event.position()
        self._move(self.camera.zoomed(_ZOOM_STEP ** (event.angleDelta().y() / 120), (place.x(), place.y())))

    def keyPressEvent(self, event: QKeyEvent) -> None:
        key, pressed, middle = Qt.Key, Qt.Key(event.key()), (self.width() / 2, self.height() / 2)
        arrows = {key.Key_Left: (-1, 0), key.Key_Right: (1, 0), key.Key_Up: (0, -1), key.Key_Down: (0, 1)}
        if pressed in arrows and event.modifiers() & Qt.KeyboardModifier.ShiftModifier:
            self._move(self.camera.panned(*(_KEY_PAN * each for each in arrows[pressed])))
        elif pressed in arrows:
            self._move(self.camera.turned(-_KEY_TURN * arrows[pressed][0], _KEY_TURN * arrows[pressed][1]))
        elif pressed in (key.Key_Plus, key.Key_Equal, key.Key_Minus):
            self._move(self.camera.zoomed(1 / _ZOOM_STEP if pressed == key.Key_Minus else _ZOOM_STEP, middle))
        elif pressed == key.Key_Escape:
            self._select(None)
        else:
            event.ignore()

    def event(self, event: QEvent) -> bool:
        if isinstance(event, QHelpEvent) and event.type() == QEvent.Type.ToolTip:
            thing = self.thing_at(QPointF(event.pos()))
            QToolTip.showText(
                event.globalPos(), tooltip(annotation.description(self.scene, thing) if thing else ""), self
            )
            return True
        return super().event(event)

    @property
    def _room(self) -> Room:
        return Room(self.width(), self.height(), TEXT, measure, self._document.project.units)

    def _margins(self, left: float, right: float) -> tuple[float, float, float, float]:
        """The part of the view that is clear of the key, less margins that are given in heights of text."""
        key = annotation.key(self.scene, self.block if self.shows_ground else None, self._room)[1]
        return left * TEXT, 2.5 * TEXT, self.width() - right * TEXT, self.height() - key - TEXT

    def _move(self, camera: Camera) -> None:
        self.camera, self._follows = camera, False
        self._rest.start()
        self.update()

    def _pivot_at(self, place: QPointF) -> None:
        """Once the user has gone close, the view turns about what was grabbed, so that it stays in sight."""
        if self.scene.things and self._frame:
            whole = self.camera.fitted(self.scene.corners, self._margins(2, 2))
            if self.camera.scale < 1.5 * whole.scale:
                self.camera = self.camera.about(whole.pivot)
            elif hit := self._frame.hit(place.x(), place.y(), max(self.width(), self.height()) / 4):
                self.camera = self.camera.about(hit[1])

    def _rendered(self) -> Frame:
        """While the view moves it has fewer samples, and a large job's round piles have fewer sides."""
        scene, moving = self.scene, self._rest.isActive()
        if self._follows and self.shows_ground:
            self.camera = self.camera.fitted(np.vstack((scene.corners, self.block.corners)), self._margins(9.5, 4))
        elif self._follows:
            self.camera = self.camera.fitted(scene.mesh(4).points, self._margins(3, 4))
        finest = min(max(2.0, self.devicePixelRatioF()), math.sqrt(_MOST_SAMPLES / (self.width() * self.height())))
        density = min(self._moving_density, finest) if moving else finest
        affordable = (_MOST_SIDES_MOVING if moving else _MOST_SIDES_AT_REST) / max(scene.pile_count, 1)
        sides = next((each for each in (24, 12, 8) if each <= affordable), 4)
        frame, shape = self._frame, (round(self.width() * density), round(self.height() * density))
        if not (
            frame and (frame.camera, frame.faces.shape) == (self.camera, shape) and frame.mesh is scene.mesh(sides)
        ):
            frame = self._frame = rasterise(scene.mesh(sides), self.camera, self.width(), self.height(), density)
            self._image = None, QImage()
        return frame

    def _coloured(self, frame: Frame) -> QImage:
        self._paints = self._paints or Paints(self.scene, theme().inks)
        selected = self.selected()
        if self._image[0] != (state := (self._paints, selected, self.piles_by_strata)):
            pixels = self._paints.image(frame, selected, self.piles_by_strata)
            height, width = pixels.shape
            self._image = state, QImage(pixels.data, width, height, QImage.Format.Format_ARGB32_Premultiplied).copy()
        return self._image[1]

    def selected(self) -> list[int]:
        """The indices of the scene's things that the document has selected."""
        document, (key, index) = self._document, self._document.shown
        records = getattr(document.project, key)
        name = records[index].name if key in ("walls", "beams") and index < len(records) else None
        wanted = {("caps", each) for each in document.picked} | ({(key, name)} if name else set())
        cap, chosen, column = document.cap if document.chosen else None, document.chosen, document.column_index

        def is_selected(thing: Thing) -> bool:
            if thing.pile:
                return bool(thing.foundation and thing.foundation.result is cap and thing.pile.place in chosen)
            if thing.kind == "column":
                return column is not None and thing.record == column
            if thing.foundation:
                return (_LISTS[thing.foundation.kind], thing.foundation.name) in wanted
            return (key, index) == ("soil_profiles", thing.record)

        return [number for number, thing in enumerate(self.scene.things) if is_selected(thing)]

    def _select(self, thing: Thing | None) -> None:
        document = self._document
        if thing is None:
            document.choose(())
            document.pick(())
        elif thing.kind == "column" and thing.record is not None:
            document.pick_column(thing.record)
        elif not (foundation := thing.foundation):
            self.profile_name = document.project.soil_profiles[thing.record or 0].name
            self.scene_changed.emit()
            document.pick(())
            document.show_subject("soil_profiles", thing.record or 0)
        elif foundation.kind == "cap":
            document.pick([foundation.name], foundation.name)
            document.choose([thing.pile.place] if thing.pile and thing.pile.place is not None else [])
        elif foundation.kind == "beam":
            document.pick_beam(foundation.name)
        else:
            document.pick(())
            document.show_subject("walls", list(by_name(document.project.walls)).index(foundation.name))

    def _start_afresh(self) -> None:
        self.profile_name = None
        self.look_from(Camera().azimuth, Camera().elevation)

    def _recolour(self) -> None:
        self._paints = None
        self.update()


class SolidPanel(QWidget):
    def __init__(self, document: Document) -> None:
        super().__init__()
        self.view, self.toolbar = SolidView(document), QToolBar(iconSize=QSize(20, 20))
        self.fit = Action(self, "Zoom to &fit", self.view.fit, "F", "fit")
        actions = [self.fit]
        for number, (name, (azimuth, elevation, meaning)) in enumerate(VIEWS.items(), 1):
            actions.append(Action(self, name, partial(self.view.look_from, azimuth, elevation), str(number)))
            actions[-1].setToolTip(f"{meaning} ({number})")
        for action in actions:
            # Single keys are shortcuts only in the view, so that they can be typed in the tables.
            action.setShortcutContext(Qt.ShortcutContext.WidgetShortcut)
        self.view.addActions(actions)
        self.toolbar.addActions(actions)
        self.toolbar.addSeparator()
        self.ground = self._switch("Ground", "Show the ground level, the water and the strata", checked=True)
        self.by_strata = self._switch("Piles by soil", "Colour each pile by the layers of its own borehole")
        self.profiles = named(QComboBox(), "Borehole whose strata are shown")
        self.profiles.setToolTip("The borehole whose strata are drawn behind the piles")
        self.profiles.setPlaceholderText("Borehole")
        # Any wider, and on a laptop it falls off the end of the toolbar.
        self.profiles.setFixedWidth(self.profiles.fontMetrics().horizontalAdvance("Borehole") + 36)
        self.profiles.activated.connect(self._choose_profile)
        self._profiles_action = self.toolbar.addWidget(self.profiles)
        # A scene is built while the view paints, which is no time to lay out the toolbar.
        self.view.scene_changed.connect(self._list_profiles, Qt.ConnectionType.QueuedConnection)
        layout = QVBoxLayout(self)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.setSpacing(0)
        layout.addWidget(self.toolbar)
        layout.addWidget(self.view)
        self.setFocusProxy(self.view)

    def showEvent(self, event: QShowEvent) -> None:
        self._list_profiles()  # Otherwise the first picture has an empty box.

    def _switch(self, text: str, tip: str, checked: bool = False) -> Action:
        action = Action(self, text, self._apply_switches)
        action.setCheckable(True)
        action.setChecked(checked)
        action.setToolTip(tip)
        self.toolbar.addAction(action)
        return action

    def _apply_switches(self) -> None:
        self.view.shows_ground, self.view.piles_by_strata = self.ground.isChecked(), self.by_strata.isChecked()
        self.view.update()

    def _choose_profile(self) -> None:
        self.view.profile_name = self.profiles.currentText()
        self.view.update()

    def _list_profiles(self) -> None:
        names, shown = list(by_name(self.view.scene.project.soil_profiles)), self.view.block.profile
        if names != [self.profiles.itemText(index) for index in range(self.profiles.count())]:
            self.profiles.clear()
            self.profiles.addItems(names)
            self.profiles.view().setMinimumWidth(self.profiles.view().sizeHintForColumn(0) + 24)
        self.profiles.setCurrentIndex(names.index(shown.name) if shown else -1)
        self._profiles_action.setVisible(bool(names))
        self.by_strata.setVisible(bool(names))
