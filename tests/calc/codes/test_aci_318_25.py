"""Where ACI 318-25 differs from 318-19, and where it must not. Values are hand arithmetic."""

import math

import pytest

from pilegui.calc.analysis.scope import assumptions
from pilegui.calc.codes.registry import load_standard_of
from pilegui.model.patterns import grid
from tests.support import ACI19, ACI25, IN, PSI, cap_of, column, job, printed, results_of

ROOT = math.sqrt(30_000 / PSI) * PSI
SIZE_FACTOR = math.sqrt(2 / (1 + 0.85 / (10 * IN)))
LIGHT = {"bars_x": "10 T16", "bars_y": "10 T16"}
RING = [(x, y) for x, y in grid(4, 4, 1.2, 1.2) if max(abs(x), abs(y)) > 1]


@pytest.mark.parametrize(
    ("piles", "close"), [(grid(2, 2, 1.6, 1.6), True), (grid(2, 2, 1.61, 1.6), False), (RING, False)]
)
def test_piles_at_four_widths_lose_the_size_effect_and_the_steel_ratio(piles, close):
    checks = cap_of(job(piles, code=ACI25, **LIGHT)).by_id
    assert printed(checks["one_way_shear_x"], "v_c") == pytest.approx((2 if close else 1) * ROOT)
    assert printed(checks["column_punching"], "λ_s") == pytest.approx(1 if close else SIZE_FACTOR)


def test_a_section_in_tension_has_no_floor():
    post = column(N="2000 kN", Hx="100 kN")
    check = cap_of(job(grid(2, 2, 3, 3), [post], ACI25, **LIGHT)).by_id["one_way_shear_x"]
    ratio = 10 * math.pi * 0.008**2 / (3.8 * 0.85)
    assert printed(check, "v_c") == pytest.approx(8 * SIZE_FACTOR * ratio ** (1 / 3) * ROOT - 50 / (6 * 3.8), rel=1e-3)


def test_rules_that_are_not_confirmed_are_those_of_2019_and_are_cited_so():
    old, new = (cap_of(job(code=code, method="strut-and-tie", **LIGHT)).by_id for code in (ACI19, ACI25))
    for name in ("development_x", "strut", "column_node"):
        assert (new[name].utilisation, str(new[name].clause)[:10]) == (old[name].utilisation, "ACI 318-19")
    assert str(new["minimum_depth"].clause) == "ACI 318-25 13.4.6.2"
    assert any("2019 rule is kept" in each for each in assumptions(results_of(job(code=ACI25))))


@pytest.mark.parametrize(
    ("material", "width", "status"),
    [
        ("precast", "250 mm", "pass"),
        ("prestressed", "9 in", "fail"),
        ("cast-in-place", "12 in", "pass"),
        ("cast-in-place", "10 in", "not computed"),
        ("cast-in-place", "200 mm", "fail"),
        ("steel", "200 mm", None),
    ],
)
def test_a_concrete_pile_has_a_least_width(material, width, status):
    old, new = (cap_of(job(code=code, pile={"material": material, "width": width})).by_id for code in (ACI19, ACI25))
    assert "pile_least_width" not in old
    assert (new["pile_least_width"].status if "pile_least_width" in new else None) == status


@pytest.mark.parametrize(("bars", "status"), [("4 T12", "fail"), ("4 T16", "pass")])
def test_the_bars_of_a_cast_pile_are_a_quarter_of_one_percent(bars, status):
    pile = {"material": "cast-in-place", "width": "500 mm", "bars": bars}
    check = cap_of(job(code=ACI25, pile=pile)).by_id["pile_least_bars"]
    assert (check.status, check.demand) == (status, pytest.approx(0.0025 * math.pi * 0.25**2))


def test_its_loads_are_those_of_asce_7_22():
    assert load_standard_of(results_of(job(code=ACI25)).project).name == "ASCE 7-22"


def test_a_trace_of_tension_does_not_lose_the_floor():
    check = cap_of(job(grid(2, 2, 3, 3), [column(N="2000 kN", Hx="0.1 kN")], ACI25, **LIGHT)).by_id["one_way_shear_x"]
    assert printed(check, "v_c") == pytest.approx(ROOT, rel=0.002)
