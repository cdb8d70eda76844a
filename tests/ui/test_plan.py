import pytest
from PySide6.QtCore import QPoint, QPointF, Qt
from PySide6.QtGui import QWheelEvent
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

from pilegui.drawing.plan import plan
from pilegui.drawing.shapes import Line, Text
from pilegui.ui.theme import theme
from tests.support import SQUARE, column, job
from tests.ui.user import LEFT, PLAIN


@pytest.fixture(autouse=True)
def four_piles(user):
    user.load(job())
    user.plan.setFocus()


def test_checks_follow_a_drag_which_is_one_undo_step(user):
    user.drag((0.75, 0.75), (1.01, 0.74), release=False)
    assert user.piles[3] == (1.0, 0.75)
    assert user.document.cap.by_id["pile_compression"].demand > 501
    user.release((1.01, 0.74))
    user.press("Ctrl+Z")
    assert (user.piles, user.document.history.count()) == (SQUARE, 1)


@pytest.mark.parametrize("keys", ["Esc", "Ctrl+Z"])
def test_escape_or_undo_ends_a_drag(user, keys):
    user.document.edit("Rename", user.document.project.changed(title="x"))
    user.drag((0.75, 0.75), (1, 1), release=False)
    user.press(keys)
    user.release((1, 1))
    assert (user.piles, user.document.previewing) == (SQUARE, False)


def test_box_select_nudge_and_delete(user):
    user.drag((0.2, -1.1), (1.1, 1.1))
    assert user.document.chosen == {1, 3}
    user.press("Right")
    assert [x for x, _ in user.piles] == [-0.75, 0.8, -0.75, 0.8]
    assert user.document.cap.outline.size[0] == pytest.approx(2.35)
    user.click(0.8, 0.75, Qt.KeyboardModifier.ShiftModifier)
    user.press("Del")
    assert user.piles == [(-0.75, -0.75), (-0.75, 0.75), (0.8, 0.75)]


def test_exact_coordinates(user):
    user.click(0.75, 0.75)
    user.will(lambda _: user.type("2'-6\"\t812 mm\n"))
    user.press("Return")
    assert user.piles[3] == (0.762, 0.812)


def test_a_pattern_is_previewed_and_can_be_cancelled(user):
    def try_nine(_):
        user.type("9")
        assert len(user.piles) == 9
        user.press("Esc")

    user.will(try_nine)
    user.press("P")
    assert user.piles == SQUARE
    user.back()
    user.will(lambda _: user.type("3\t1\t2\n"))
    user.press("G")
    assert user.piles == [(-2, 0), (0, 0), (2, 0)]


def test_rotate_mirror_align_and_centre(user):
    user.load(job([(0, 0), (1.2, 0), (0, 1.5)], [column(N="1000 kN", My="100 kN-m")]))
    user.will(lambda _: user.type("90\n"))
    user.press("R")
    assert user.piles == [(0, 0), (0, 1.2), (-1.5, 0)]
    commands = user.window.canvas.commands
    commands.mirror(0)
    commands.centre_under_load()
    assert user.piles == [(-0.4, -0.4), (-0.4, 0.8), (1.1, -0.4)]
    assert user.document.cap.forces.reactions[0] == pytest.approx([1000 / 3] * 3)
    user.document.choose({1, 2})
    commands.align(1)
    assert [y for _, y in user.piles] == [-0.4, 0.2, 0.2]


def test_editing_the_outline(user):
    user.press("O")
    user.drag((1.15, 1.15), (1.3, 1.25))
    user.drag((0, -1.15), (0, -1.4))
    corners = [(round(x, 3), round(y, 3)) for x, y in user.document.project.cap_types[0].corners]
    assert corners == [(-1.15, -1.15), (0, -1.4), (1.15, -1.15), (1.3, 1.25), (-1.15, 1.15)]
    user.press("Del")
    assert len(user.document.cap.outline.points) == 4


def test_measuring(user):
    user.press("M")
    user.drag((-0.7, -0.7), (0.8, 0.7))
    assert "Distance 2121;  x 1500,  y 1500" in [
        s.text for s in user.plan.tool.overlay(user.plan.view, "SI") if isinstance(s, Text)
    ]


def test_zoom_pan_and_fit(user):
    viewport, fitted = user.plan.viewport(), user.plan.view
    middle, button = QPointF(viewport.rect().center()), Qt.MouseButton.MiddleButton
    wheel = QWheelEvent(
        middle,
        viewport.mapToGlobal(middle),
        QPoint(),
        QPoint(0, 240),
        Qt.MouseButton.NoButton,
        PLAIN,
        Qt.ScrollPhase.NoScrollPhase,
        False,
    )
    QApplication.sendEvent(viewport, wheel)
    zoomed = user.plan.view
    assert zoomed.scale > 1.2 * fitted.scale
    QTest.mousePress(viewport, button, PLAIN, QPoint(100, 100))
    for x in (130, 160):
        QTest.mouseMove(viewport, QPoint(x, 100))
    QTest.mouseRelease(viewport, button, PLAIN, QPoint(160, 100))
    assert user.plan.view.origin[0] - zoomed.origin[0] == pytest.approx(60, abs=1)
    user.press("F")
    assert user.plan.view.scale == pytest.approx(fitted.scale)


def test_selecting_a_check_shows_its_working_and_its_section(user):
    checks = user.window.results.checks
    row = checks.checks.rows.index(user.document.cap.by_id["flexure_x"])
    checks.scrollTo(checks.model().index(row))
    QTest.mouseClick(checks.viewport(), LEFT, PLAIN, checks.visualRect(checks.model().index(row)).center())
    assert any("= 500.0 kN·m" in (strip.reading or "") for strip in user.window.results.working.strips)
    shapes = plan(user.document.cap, user.plan.view, "SI", user.document.check)
    (line,) = [shape for shape in shapes if isinstance(shape, Line) and shape.ink == "section"]
    assert [x for x, _ in line.points] == pytest.approx([user.plan.pixel(0.25, 0).x()] * 2)


def test_design_this_cap_is_one_undo_step(user):
    user.load(job([], [column(N="5500 kN")]))
    user.press("F5")
    assert (len(user.piles), user.document.cap.status, user.document.history.count()) == (6, "pass", 1)


def test_design_names_what_blocks_it(user):
    user.load(job([], [column(N="50000 kN")]))
    user.will("OK")
    user.press("F5")
    # A lattice of piles could carry this, but 200 MPa on the column's own area cannot enter any cap.
    assert "The nearest is blocked by column " in user.messages[0]
    assert user.document.history.count() == 0


def rakes(user):
    return [(pile.rake, pile.direction) for pile in user.document.project.cap_types[0].piles]


def test_a_rake_stays_with_its_pile_and_turns_with_it(user):
    user.click(0.75, 0.75)
    user.will(lambda _: user.type("1/5\t30\n"))
    user.press("K")
    user.back()
    user.drag((0.75, 0.75), (1, 1))
    user.click(-0.75, -0.75)
    user.press("Del")
    assert (user.piles[2], rakes(user)) == ((1, 1), [(None, None), (None, None), (0.2, 30)])
    user.window.canvas.commands.mirror(0)
    assert rakes(user)[2] == (0.2, 150)
    user.click(-1, 1)
    user.will(lambda _: user.type("\n"))
    user.window.canvas.commands.array()
    assert rakes(user)[2:] == [(0.2, 150)] * 2
    user.will(lambda _: user.type("\n"))
    user.window.canvas.commands.standard_pattern()
    assert rakes(user) == [(None, None)] * 4


def test_raking_outward_and_in_the_table(user):
    user.will(lambda _: user.type("\n"))
    user.window.canvas.commands.splay()
    user.back()
    user.enter("Pile positions", 0, "Rake", "1/8")
    user.enter("Pile positions", 0, "x", "-0.8")
    assert rakes(user) == [(0.125, 225), (0.25, 315), (0.25, 135), (0.25, 45)]


def test_the_grid_follows_the_view_and_the_theme(user):
    def colours_at_the_y_axis():
        picture, x = user.plan.viewport().grab().toImage(), user.plan.pixel(0, 0).toPoint().x()
        return {picture.pixelColor(x + step, 40).name() for step in (-1, 0, 1)}

    assert theme().inks["rule"] in colours_at_the_y_axis()
    user.plan.box.translateBy(x=0.3)
    assert theme().inks["rule"] in colours_at_the_y_axis()
    theme().apply("Dark")
    assert theme().inks["rule"] in colours_at_the_y_axis()
