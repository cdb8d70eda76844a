"""The three-dimensional view, under the mouse and the keys."""

from unittest.mock import Mock

import pytest
from PySide6.QtCore import QPoint, QPointF, Qt
from PySide6.QtGui import QWheelEvent
from PySide6.QtWidgets import QApplication

from pilegui.drawing.solid_view.annotation import description
from pilegui.model.project import Project
from pilegui.ui.background import caught_up
from pilegui.ui.document import Document
from pilegui.ui.solid_view import SolidPanel
from pilegui.ui.theme import theme
from tests.beam_support import FOUR, beam, site, support

LEFT, NO_KEY = Qt.MouseButton.LeftButton, Qt.KeyboardModifier.NoModifier


def two_caps(second_load=500):
    supports = [support("A", 0, piles=FOUR, N=500), support("B", 8, piles=FOUR, N=second_load)]
    holes = [
        {"name": name, "x": f"{x} m", "y": "0 m", "layers": [{"bottom": "20 m", "soil": soil}]}
        for name, x, soil in (("BH1", -4, "clay"), ("BH2", 12, "sand"))
    ]
    wall = {"name": "W", "start": ["16 m", "0 m"], "end": ["20 m", "0 m"], "pile_type": "P", "spacing": "2 m"}
    walls = [wall | {"width": "800 mm", "depth": "800 mm"}]
    data = site(supports, [beam("AB", "A", "B")], pile={"length": "10 m"}, soil_profiles=holes, walls=walls)
    return Project.model_validate(data)


@pytest.fixture
def shown(qtbot):
    theme().apply("Light")
    document = Document(two_caps())
    panel = SolidPanel(document)
    qtbot.addWidget(panel)
    panel.resize(700, 520)
    panel.show()
    assert caught_up(panel, document)
    panel.view.look_from(0, 0)
    panel.view.grab()
    return panel, panel.view, document


def pixel(view, *point):
    return QPoint(*view.camera.project(point)[:2].round().astype(int).tolist())


def drag(qtbot, view, shift, button=LEFT):
    start = QPoint(300, 200)
    qtbot.mousePress(view, button, pos=start)
    qtbot.mouseMove(view, start + QPoint(*shift))
    qtbot.mouseRelease(view, button, pos=start + QPoint(*shift))


def test_a_click_selects_what_is_in_front(shown, qtbot):
    _, view, document = shown

    def click(*point):
        qtbot.mouseClick(view, LEFT, pos=pixel(view, *point))
        return [view.scene.things[index].kind for index in view.selected()]

    assert (click(8.5, 0, 0.5), document.cap.name, document.picked) == (["concrete"], "B", {"B"})
    assert (click(0.6, 0, -5), document.cap.name, document.chosen) == (["concrete", "pile"], "A", {1})
    assert (click(4, 0, 0.6), document.beam.name) == (["concrete"], "AB")
    assert (click(8, 0, 1.5), document.column_index) == (["concrete", "column"], 1)
    assert (click(4, 0, -5), document.picked) == ([], frozenset())
    assert (click(18, 0, 0.3), document.shown) == (["concrete"], ("walls", 0))
    assert (click(12, 0, -5), document.shown, view.block.profile.name) == (["layer"], ("soil_profiles", 1), "BH2")


def test_a_drag_turns_or_pans_and_selects_nothing(shown, qtbot):
    _, view, document = shown
    near_side = pixel(view, 8, -5, 0)
    drag(qtbot, view, (50, 25))
    assert (view.camera.azimuth, view.camera.elevation) == pytest.approx((340, 10))
    moved = pixel(view, 8, -5, 0) - near_side
    assert min(moved.x(), moved.y()) > 0, "the near side follows the pointer"
    before = pixel(view, 0, 0, 0)
    drag(qtbot, view, (-40, 30), Qt.MouseButton.MiddleButton)
    assert pixel(view, 0, 0, 0) - before == QPoint(-40, 30)
    assert not document.picked


def test_the_wheel_zooms_about_the_pointer_and_the_view_is_drawn_in_full_at_rest(shown, qtbot):
    panel, view, _ = shown
    at, fitted = QPointF(*view.camera.project((8, 0, 0))[:2]), view.camera
    wheel = QWheelEvent(
        at, at, QPoint(), QPoint(0, 240), Qt.MouseButton.NoButton, NO_KEY, Qt.ScrollPhase.NoScrollPhase, False
    )
    QApplication.sendEvent(view, wheel)
    assert view.camera.scale == pytest.approx(fitted.scale * 1.25**2)
    assert view.camera.project((8, 0, 0))[:2].tolist() == pytest.approx([at.x(), at.y()])
    assert view._rendered().density <= 1
    qtbot.waitUntil(lambda: view._rendered().density == 2)
    panel.fit.trigger()
    view.grab()
    assert view.camera == fitted


def test_a_double_click_goes_close_and_the_keys_turn(shown, qtbot):
    _, view, _ = shown
    scale = view.camera.scale
    qtbot.mouseDClick(view, LEFT, pos=pixel(view, 8.5, 0, 0.5))
    assert view.camera.scale > 2 * scale
    assert view.camera.pivot[:2] == pytest.approx((8, 0))
    qtbot.keyClick(view, Qt.Key.Key_Left)
    assert view.camera.azimuth == 10


@pytest.mark.parametrize("choice", ["Light", "Dark"])
def test_a_cap_turns_red_when_an_edit_makes_it_fail(shown, choice):
    panel, view, document = shown
    theme().apply(choice)

    def redness():
        colour = view.grab().toImage().pixelColor(pixel(view, 8.5, 0, 0.5))
        return colour.red() - colour.green()

    assert redness() < 10
    document.edit("Edit", two_caps(9000))
    assert caught_up(panel, document)
    assert redness() > 40
    assert description(view.scene, view.thing_at(QPointF(pixel(view, 8.5, 0, 0.5)))).startswith("Cap B: Fails.")
    pile = view.thing_at(QPointF(pixel(view, 8.6, 0, -5)))
    assert description(view.scene, pile) == "Pile B-2, P. Cut-off 0 m, toe −10 m"
    theme().apply("Light")


def test_a_hidden_view_builds_nothing(shown, monkeypatch, qtbot):
    panel, _, document = shown
    qtbot.wait(1)
    panel.hide()
    monkeypatch.setattr("pilegui.ui.solid_view.Scene", built := Mock())
    document.edit("Edit", two_caps(600))
    qtbot.wait(1)
    built.assert_not_called()


@pytest.mark.parametrize("kept", [(), ("columns", "load_cases"), ("soil_profiles",)])
def test_a_job_that_is_only_begun_can_be_shown(shown, qtbot, kept):
    _, view, document = shown
    document.replace(Project(**{key: getattr(two_caps(), key) for key in kept}))
    view.grab()
    qtbot.mouseClick(view, LEFT, pos=QPoint(5, 5))
    drag(qtbot, view, (30, 30))
    assert [thing.kind for thing in view.scene.things][:2] == ["column"] * 2 * ("columns" in kept)


def test_the_borehole_is_named_as_the_view_is_shown_and_fits_a_laptop(shown, qtbot):
    panel, _, document = shown
    panel.hide()
    document.replace(two_caps().changed(soil_profiles=two_caps().soil_profiles[1:]))
    panel.resize(526, 520)
    panel.show()
    assert (panel.profiles.currentText(), panel.profiles.count()) == ("BH2", 1)
    qtbot.wait(1)
    assert panel.profiles.isVisible()
