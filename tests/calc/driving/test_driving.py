import math

import numpy as np
import pytest

from pilegui.calc.driving.wave import Cushion, Hammer, Rod, Soil, strike
from tests.calc.lateral.projects import PIPE, SAND, by_id, in_ground, with_borehole
from tests.support import results_of

STEEL = Rod(30, 2.1e6, 0.0785)
HAMMER = {"ram_weight": "70 kN", "stroke": "1 m", "hammer_cushion": "2000 kN/mm", "helmet_weight": "10 kN"}


def soil(totals, segments=40, shaft=0.5, damping=(0.3, 0.5)):
    totals = np.array(totals, dtype=float)
    return Soil(np.outer(np.full(segments, shaft / segments), totals), (1 - shaft) * totals, 0.0025, 0.004, *damping)


def driven(pile=None, **case):
    data = in_ground(PIPE | {"fy": "345 MPa"} | (pile or {}), [SAND | {"density": "dense"}])
    data["driving_cases"] = [{"name": "D", "pile_type": "P"} | HAMMER | case]
    return results_of(data).subjects["driving_cases", "D"]


@pytest.mark.parametrize("under", [None, Cushion(3e5, 0.5)])
def test_more_resistance_gives_less_set_and_takes_more_work_than_the_set_alone(under):
    blow = strike(Hammer(5, 3.5, Cushion(1.5e6, 0.8), 0.8, under), STEEL, soil([300, 1000, 2500]), audit=True)
    assert blow.finished.all() and (np.diff(blow.set) < 0).all()
    assert (blow.energies.soil > blow.set * (300, 1000, 2500)).all()


def test_a_free_toe_sends_a_short_pulse_back_as_tension():
    blow = strike(Hammer(0.1, 3, Cushion(1e5, 1), 0.005), STEEL, soil([1e-6], 100))
    assert blow.tension == pytest.approx(blow.compression, rel=0.03)


def test_finer_segments_change_little():
    coarse, fine = (strike(Hammer(5, 3.5, Cushion(1.5e6, 0.8), 0.8), STEEL, soil([1200], n)) for n in (40, 160))
    assert (coarse.set[0], coarse.compression[0]) == pytest.approx((fine.set[0], fine.compression[0]), rel=0.03)


def test_a_pile_that_drives_well_passes():
    case = driven()
    assert (case.status, set(by_id(case))) == ("pass", {"blow_count", "driving_compression", "driving_tension"})
    assert by_id(case)["driving_compression"].capacity == pytest.approx(0.9 * 345e3)


def test_refusal_and_overstress_fail():
    refused = driven(resistance="30000 kN")
    assert (by_id(refused)["blow_count"].status, refused.values["blow_count"]) == ("fail", None)
    assert by_id(driven(stroke="4 m"))["driving_compression"].status == "fail"


@pytest.mark.parametrize(("pile", "case"), [({"fy": None}, {}), ({}, {"stroke": None}), ({"profile": None}, {})])
def test_a_missing_input_is_never_a_pass(pile, case):
    assert driven(pile, **case).status == "not computed"


def test_a_typed_resistance_needs_no_profile():
    assert driven({"profile": None}, resistance="2500 kN").values["driving_resistance"] == 2500


def test_the_tension_of_the_rebound_is_waited_for():
    """A plain Smith scheme, run for 200 ms in steps of 20 µs, peaks at 486 kN long after the toe has stopped."""
    ground = soil([1000], 20, damping=(0.3, 0.49))._replace(toe_quake=0.005)
    blow = strike(Hammer(5, 3.5, Cushion(1.5e6, 0.8), 1), Rod(15, 210e6 * 0.0238, 7.85 * 0.0238), ground)
    assert blow.tension[0] == pytest.approx(486, rel=0.1)


def test_the_pile_springs_back_by_its_mean_quake():
    assert soil([1000], shaft=0.8).rebound == pytest.approx([0.8 * 0.0025 + 0.2 * 0.004])


def test_a_toe_that_carries_nothing_has_no_say_in_the_set():
    small, large = (driven(shaft_share=1, toe_quake=quake).values["blow_count"] for quake in ("0.5 mm", "20 mm"))
    assert small == pytest.approx(large)


def test_a_tapered_pile_is_stressed_on_its_least_section():
    check = by_id(driven({"toe_width": "400 mm"}))["driving_compression"]
    force = next(value for symbol, value in check.working.trace.values.items() if symbol.name == "F")
    assert check.demand == pytest.approx(check.working.pick(force) / (math.pi * 0.3873 * 0.0127))


def test_a_harder_borehole_governs_the_driving():
    hard = SAND | {"unit_shaft": "300 kPa", "unit_toe": "30 MPa"}
    data = with_borehole(in_ground(PIPE | {"fy": "345 MPa"}, [SAND | {"density": "dense"}]), hard)
    data["driving_cases"] = [{"name": "D", "pile_type": "P"} | HAMMER]
    both = results_of(data).subjects["driving_cases", "D"]
    assert (by_id(driven())["blow_count"].status, by_id(both)["blow_count"].status) == ("pass", "fail")


def test_a_toe_in_rock_is_stressed_as_on_hard_rock():
    """By the method of characteristics, the compression is 318 MPa with a toe quake of 1 mm, and 241 with 10.2 mm."""
    rock = {"soil": "rock", "unit_weight": "24 kN/m3", "unit_toe": "20 MPa"}
    layers = [SAND | {"bottom": "19.9 m", "unit_shaft": "1 kPa", "unit_toe": "100 kPa"}, rock]
    data = in_ground(PIPE | {"fy": "345 MPa", "method": "typed", "toe_condition": "closed"}, layers)
    for quake, stress in ((None, 318), ("10.2 mm", 241)):
        data["driving_cases"] = [{"name": "D", "pile_type": "P", "toe_quake": quake} | HAMMER]
        case = results_of(data).subjects["driving_cases", "D"]
        assert by_id(case)["driving_compression"].demand / 1000 == pytest.approx(stress, rel=0.03)


def test_the_toes_damping_force_compresses_the_pile():
    """The method of characteristics gives 199 MPa at the toe. A segment higher it is 186."""
    area, ground = 0.02383, Soil(np.full((27, 1), 38 / 27), np.array([3000.0]), 0.00254, 0.0102, 0.16, 0.49)
    blow = strike(Hammer(7.138, 3.961, Cushion(2e6, 0.8), 1.02), Rod(20, 210e6 * area, 7.85 * area), ground)
    assert blow.compression[0] / area == pytest.approx(199e3, rel=0.03)
