"""Cut lengths and hooks, against published tables and hand arithmetic."""

import pytest

from pilegui.calc.codes.aci318.bending import BENDING as ACI_318
from pilegui.calc.codes.en1992.bending import BENDING as EN_1992
from pilegui.calc.detailing.bs8666 import Bs8666
from pilegui.calc.detailing.crsi import Crsi
from pilegui.calc.detailing.practice import Hook
from pilegui.model.bars import METRIC_BARS as H
from pilegui.model.bars import US_BARS as NO

BS, CRSI, IN = Bs8666(EN_1992, "SI"), Crsi(ACI_318, "US"), 0.0254


def told(shape, unit=0.001):
    return shape.code, round(shape.length / unit, 3), {key: round(value / unit, 3) for key, value in shape.dimensions}


def test_bs_8666_lengths_are_those_of_its_formulas_rounded_up():
    # 1000 + 300 - 12 - 12 = 1276; 1600 - 32 - 32 = 1536; 2 (500 + 300 + 130) - 50 - 50 = 1760.
    assert told(BS.hooked(H[12], 1.0, Hook(0.3), None)) == ("11", 1300, {"A": 1000, "B": 300})
    assert told(BS.hooked(H[16], 0.4, Hook(1.0), Hook(0.2))) == ("21", 1550, {"A": 1000, "B": 400, "C": 200})
    assert told(BS.closed_link(H[10], 0.5, 0.3, False)) == ("51", 1775, {"A": 500, "B": 300, "C": 130, "D": 130})
    # 1000 + 900 + 260 - 60 - 60 = 2040; 130 + 500 + 60 + 120 - 30 - 30 = 750; 2000 + 1000 + 400 - 140 - 80 = 3180.
    assert told(BS.closed_link(H[10], 0.5, 0.3, True))[:2] == ("63", 2050)
    assert told(BS.link_leg(H[10], 0.5)) == ("22", 750, {"A": 130, "B": 500, "C": 60, "D": 120})
    assert told(BS.hooked(H[20], 2.0, Hook(0.5, 0.2), Hook(0.5, 0.2)))[:2] == ("41", 3200)
    # 2000 + 0.57 × 180 + 190 - 32 = 2261.
    assert told(BS.hooked(H[20], 2.0, None, BS.hook(H[20], 0.185))) == ("13", 2275, {"A": 2000, "B": 180, "C": 190})
    assert told(BS.bent(H[12], (0.6, 0.9), (30,))) == ("15", 1500, {"A": 600, "B": 300, "C": 900})


@pytest.mark.parametrize(
    ("size", "radius", "general", "link"),
    [
        (8, 16, 115, 115),
        (10, 20, 120, 130),
        (16, 32, 140, 210),
        (20, 70, 190, 290),
        (25, 87, 240, 365),
        (32, 112, 305, 465),
        (40, 140, 380, 580),
    ],
)
def test_radii_and_end_projections_are_those_of_table_2(size, radius, general, link):
    found = BS.bent(H[size], (1, 1), (90,)).radius, BS.end_leg(H[size]), BS.end_leg(H[size], is_link=True)
    assert [round(1000 * each) for each in found] == [radius, general, link]


def test_metric_bars_under_aci_take_its_larger_bends_and_longer_hooks():
    practice = Bs8666(ACI_318, "SI")
    hook = practice.hook(H[16], 1.0)
    # The bend is 6 d across, and the leg is 12 d + 3 d + d = 256. 1260 - 0.43 × 48 - 1.2 × 16 = 1220.
    assert told(practice.hooked(H[16], 1.0, hook, None)) == ("12", 1225, {"A": 1000, "B": 260})
    both = practice.hooked(H[16], 1.0, hook, hook)
    assert (both.code, both.radius) == ("99", pytest.approx(0.048))


def test_crsi_hooks_are_at_least_those_of_its_table_and_lengths_are_sums():
    square = {3: 6, 4: 8, 5: 10, 6: 12, 7: 14, 8: 16, 9: 19, 10: 22, 11: 24}
    half_round = {3: 5, 4: 6, 5: 7, 6: 8, 7: 10, 8: 11, 9: 15, 10: 17, 11: 19}
    stirrup = {3: 4.25, 4: 4.5, 5: 5.5, 6: 8, 7: 9, 8: 10.5}
    for number, size in ((number, NO[number]) for number in square):
        assert -1e-6 <= CRSI.end_leg(size) / IN - square[number] <= 0.5001
        tight = told(CRSI.hooked(size, 1.0, CRSI.hook(size, 0.1), None), IN)
        assert tight[0] == "1" and 0 <= tight[2]["A"] - half_round[number] <= 1
        if number in stirrup:
            assert 0 <= told(CRSI.link_leg(size, 1.0), IN)[2]["A"] - stirrup[number] <= 0.5
    hook = CRSI.hook(NO[8], 1.0)
    assert told(CRSI.hooked(NO[8], 90 * IN, hook, hook), IN) == ("2", 122, {"A": 16, "B": 90, "G": 16})
    assert told(CRSI.closed_link(NO[4], 24 * IN, 12 * IN, False), IN)[:2] == ("T1", 2 * (24 + 12 + 4.5))


def test_a_leg_that_is_too_low_for_its_anchorage_is_returned():
    # Each bend of an H20 loses 0.43 × 70 + 1.21 × 20 = 54 mm, so 700 mm needs 400 and 410 overall.
    assert BS.hook(H[20], room=0.4, needed=0.7) == Hook(0.4, 0.41)
