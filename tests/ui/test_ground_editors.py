import pytest
from PySide6.QtCore import QPoint
from PySide6.QtTest import QTest

from pilegui.ui.editors.ground_picture import GroundPicture
from tests.ground_support import CLAY, ground
from tests.ui.user import LEFT, PLAIN

SITE = ground([CLAY | {"bottom": "20 m"}])


def test_dragging_the_toe_sets_the_length_in_one_undo_step(user):
    user.load(SITE)
    user.table("Pile in the ground")
    picture = next(each for each in user.window.findChildren(GroundPicture) if each.isVisible())
    picture.repaint()
    start, end = (QPoint(60, round(picture.y_of(depth))) for depth in (10, 15))
    QTest.mousePress(picture, LEFT, PLAIN, start)
    QTest.mouseMove(picture, end)
    user.press("Esc")
    QTest.mouseRelease(picture, LEFT, PLAIN, end)
    assert user.document.project.pile_types[0].length == 10
    QTest.mousePress(picture, LEFT, PLAIN, start)
    QTest.mouseMove(picture, end)
    QTest.mouseRelease(picture, LEFT, PLAIN, end)
    assert user.document.committed.pile_types[0].length == pytest.approx(15, abs=0.11)
    assert user.document.history.count() == 1


def test_a_pasted_load_test_becomes_the_resistance_and_gains_with_setup(user):
    user.load(SITE)
    user.enter("Load tests", 0, "Name", "T7")
    user.click_cell("Readings", 0, "Load")
    user.paste("0\t0\n300\t1\n600\t2.5\n0\t0.4")
    assert user.document.results.subjects["load_tests", "T7"].values["greatest_load"] == 600
    user.enter("Reported or measured resistance", "Static load tests", 0, "T7")
    assert "needs the tested pile's length" in user.document.results.piles["P"].compression.source
    user.enter("Load tests", 0, "Length", "10")
    assert user.document.results.piles["P"].compression.value == 300
    user.enter("Reported or measured resistance", "Of which", 0, "150")
    user.enter("Setup with time", "Days", 0, "140\n0.5")
    assert user.document.results.piles["P"].compression.value == pytest.approx(300 + 225 / 4.5)


def test_marking_a_layer_as_settling_shows_its_drag(user):
    user.load(SITE)
    user.enter("Movement and stiffness", 0, "Moves", "settling")
    assert user.document.results.subjects["pile_types", "P"].values["drag_force"] == pytest.approx(320)


def test_stating_that_a_profile_is_dry_ends_its_notice(user):
    def notices():
        return {notice.id for notice in user.document.results.all_notices}

    user.load(SITE)
    assert "no_water_record" in notices()
    user.enter("Soil profiles", 0, "Dry", "yes")
    assert "no_water_record" not in notices()


def test_verifying_serviceability_lowers_the_uk_factors(user):
    user.load(ground([CLAY | {"bottom": "20 m"}], safety_format="EC7 DA1") | {"settings": {"national_annex": "UK"}})
    user.enter("Safety format", "Serviceability", 0, "yes")
    values = user.document.results.subjects["pile_types", "P"].values
    assert values["factored_tension_a2"] == pytest.approx(320 / 1.7 / 1.4)
