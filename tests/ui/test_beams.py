import pytest
from PySide6.QtWidgets import QPushButton

from pilegui.ui.stage import SITE_PLAN
from tests.beam_support import FOUR, PAIR, load_on, piled, site, support
from tests.support import points


@pytest.fixture(autouse=True)
def three_caps(user):
    supports = [support("A", 0, piles=PAIR, N=500), support("B", 6, piles=FOUR, N=900), support("C", 3, 5, FOUR, N=900)]
    user.load(site(supports))
    user.go_to_site()


def ends(user):
    return [(beam.start, beam.end) for beam in user.document.project.beams]


def test_a_beam_is_dragged_between_caps_and_on_to_another_beam(user):
    user.press("B")
    user.drag((0.2, 0.5), (6.5, -0.4))
    user.go_to_site()
    user.drag((3.1, 5.2), (3.01, 0.12))
    assert ends(user) == [("A", "B"), ("C", pytest.approx((3, 0)))]
    assert (user.document.beam.name, user.document.results.status) == ("B2", "pass")
    assert user.window.site.isVisible() and user.table("Beams").isVisible()
    user.press("Ctrl+Z")
    assert ends(user) == [("A", "B")]


def test_clicks_draw_a_run_until_escape(user):
    user.press("B")
    for point in ((0, 0), (6, 0), (3, 5)):
        user.click(*point)
    user.press("Esc")
    user.click(0, 0)
    assert ends(user) == [("A", "B"), ("B", "C")]


def test_a_clicked_beam_is_edited_shown_and_deleted(user):
    user.press("B")
    user.drag((0, 0), (6, 0))
    user.drag((6, 0), (3, 5))
    user.press("V")
    user.click(2.5, 0.1)
    assert (user.document.beam.name, user.window.results.subject.currentText()) == ("B1", "Beam B1")
    user.enter("Beam loads", 0, "w", "30")
    user.enter("Beams", 0, "Depth", "900")
    assert (user.document.project.beams[0].depth, user.document.project.beams[0].loads[0].w) == (0.9, 30)
    assert sum(map(load_on, user.document.results.caps.values())) == pytest.approx(2300 + 180)
    for title in ("Diagrams", "Elevation"):
        user.window.stage.go_to(title)
        assert not user.window.stage.figures.figure.picture.grab().isNull()
    user.window.stage.go_to(SITE_PLAN)
    user.plan.setFocus()
    user.press("Del")
    assert ends(user) == [("B", "C")]


def test_an_end_is_dragged_to_another_cap_or_typed_as_a_point(user):
    user.press("B")
    user.drag((0, 0), (6, 0))
    user.press("V")
    user.drag((6, 0), (3, 5))
    assert ends(user) == [("A", "C")]
    user.enter("Beams", 0, "End", "0; -4.5")
    assert (ends(user), user.shown("Beams", 0, "End")) == ([("A", (0, -4.5))], "? 0; -4.5")


def test_a_new_beam_snaps_to_a_pile_and_takes_the_piles_of_the_last(user):
    user.load(site([], [piled("G", (0, 0), (9, 0), w=30)]))
    user.go_to_site()
    user.press("B")
    user.drag((3.2, 0.1), (3, 0.9))
    added = user.document.project.beams[1]
    assert (added.start, added.pile_type) == (pytest.approx((3, 0)), "P")


def test_walls_become_ground_beams(user):
    wall = {"pile_type": "P", "spacing": "3 m", "width": "800 mm", "depth": "800 mm", "fc": "30 MPa", "fy": "420 MPa"}
    start, corner, end = points([(0, 0), (6, 0), (6, 6)])
    user.load(
        site(
            walls=[
                wall | {"name": "W1", "start": start, "end": corner},
                wall | {"name": "W2", "start": corner, "end": end},
            ]
        )
    )
    user.reveal(table := user.table("Walls"))
    next(each for each in table.parent().findChildren(QPushButton)).click()
    assert [len(beam.layout.piles) for beam in user.document.results.beams.values()] == [3, 2]


def test_a_cap_with_a_beam_is_designed_with_it(user):
    user.press("B")
    user.drag((0, 0), (6, 0))
    user.document.pick(["A"], "A")
    user.press("F5")
    project = user.document.project
    assert (project.caps[0].type, len(project.beams), user.document.results.status) == ("A", 1, "pass")
    assert user.document.cap.layout.cap_type.bars_x


def test_a_surveyed_cap_is_repaired_in_one_undo_step(user):
    driven = {"as_driven": points([(x + 0.2, y) for x, y in PAIR])}
    user.load(site([support("A", 0, piles=PAIR, N=1200, cap=driven), support("B", 5, piles=FOUR, N=900)]))
    user.go_to_site()
    before = user.document.project
    user.will("Repair")
    next(each for each in user.window.findChildren(QPushButton) if each.text() == "Repair…").click()
    assert ("Tie it to B" in user.messages[0], user.document.results.status) == (True, "pass")
    user.document.history.undo()
    assert user.document.project == before
