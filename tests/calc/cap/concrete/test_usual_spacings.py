"""Designed bars lie at spacings that are usual on site, and what is checked is what lies there."""

import random

import numpy as np
import pytest
from pydantic import ValidationError

from pilegui.calc.formula.check import Status
from pilegui.model.patterns import grid, standard_pattern
from pilegui.model.settings import Settings
from tests.support import ACI14, ACI19, EC2, IN, cap_of, column, example, job, printed

MILLIMETRES = (75, 100, 125, 150, 175, 200, 225, 250, 300)


def is_usual(spacing, units):
    if units == "US":
        return abs(spacing / IN - round(spacing / IN)) < 1e-6
    return min(abs(spacing * 1000 - each) for each in MILLIMETRES) < 1e-6


def random_job(seed, code, units):
    rng = random.Random(seed)
    count, inches = rng.choice((4, 5, 6, 8, 9, 12)), rng.randrange(36, 60, 2)
    sizes = (f"{inches} in", "21 in") if units == "US" else (f"{25 * inches} mm", "525 mm")
    load = column(size="700 mm", N=f"{count * rng.uniform(300, 800):.0f} kN", My=f"{rng.uniform(0, 300):.0f} kN-m")
    piles = standard_pattern(count, rng.uniform(1.2, 1.6))
    return job(piles, [load], code, thickness=sizes[0], edge=sizes[1], effective_depth=None)


@pytest.mark.parametrize("units", ["SI", "US"])
@pytest.mark.parametrize("code", [ACI14, ACI19, EC2])
def test_designed_mats_lie_at_a_usual_spacing_inside_the_cover_and_check_the_same_when_typed(code, units):
    for seed in range(8):
        data = random_job(seed, code, units)
        cap = cap_of(data)
        for mat in cap.steel.mats:
            gaps, half_width = np.diff(mat.positions), cap.outline.size[1 - mat.axis] / 2
            assert is_usual(gaps[0], units), (seed, mat.bars)
            assert gaps.tolist() == pytest.approx([mat.spacings[1]] * (mat.bars.number - 1))
            beyond = half_width - abs(mat.positions[[0, -1]]) - mat.bars.size.diameter / 2 - cap.layout.cover
            assert beyond[0] == pytest.approx(beyond[1]) and -1e-6 < beyond[0] < 0.1
        data["cap_types"][0] |= {mat.typed_in: str(mat.bars) for mat in cap.steel.mats} | {"usual_spacing": True}
        typed = cap_of(data)
        assert [each.utilisation for each in typed.checks] == pytest.approx([each.utilisation for each in cap.checks])


def square(**fields):
    return job(grid(2, 2, 1.5, 1.5), code=EC2, edge="450 mm", cover="50 mm", **fields)


def test_typed_bars_run_from_cover_to_cover_unless_a_usual_spacing_is_asked_for():
    # The outer bars of a cap 2400 mm wide are 2400 - 2 × 50 - 20 = 2280 mm apart, and 11 spacings of 200 mm fit.
    bars = {"bars_x": "12 T20", "bars_y": "12 T20"}
    assert printed(cap_of(square(**bars)).by_id["bar_spacing"], "s") == pytest.approx(2.28 / 11)
    assert printed(cap_of(square(**bars, usual_spacing=True)).by_id["bar_spacing"], "s") == pytest.approx(0.2)


def test_typed_bars_that_fill_the_cap_at_no_usual_spacing_are_spread_evenly():
    cap = cap_of(square(bars_x="3 T32", bars_y="3 T32", usual_spacing=True))
    assert cap.steel.bottom[0].spacings[1] == pytest.approx((2.3 - 0.032) / 2)
    assert cap.by_id["bar_spacing"].status is Status.FAIL


def test_a_surveyed_cap_keeps_the_places_of_its_designed_and_its_typed_bars():
    data = square(bars_x="12 T20")
    drawn = cap_of(data)
    data["caps"][0]["as_driven"] = [["-0.78 m", "-0.75 m"], *data["cap_types"][0]["piles"][1:]]
    for before, after in zip(drawn.steel.mats, cap_of(data).steel.mats, strict=True):
        assert after.positions == pytest.approx(before.positions)


def test_the_bars_do_not_depend_on_the_units_in_which_a_size_is_typed():
    metric, imperial = (cap_of(square(thickness=each)) for each in ("1000 mm", "39.370079 in"))
    assert [(mat.bars, mat.spacings) for mat in metric.steel.mats] == [
        (mat.bars, mat.spacings) for mat in imperial.steel.mats
    ]


@pytest.mark.parametrize("sizes", ["T16", "T14, T22", "#7"])
def test_only_the_listed_sizes_are_designed(sizes):
    cap = cap_of(square(settings={"bars_to_use": sizes}))
    assert {mark.bars.size.name for mark in cap.schedule} <= set(sizes.split(", "))
    assert cap.by_id["flexure_x"].status is Status.PASS


def test_a_list_of_sizes_is_tidied_or_refused_with_its_cause():
    assert Settings(bars_to_use="h 25;T16 t16").bars_to_use == "T16, T25"
    for text, cause in (("T16, T17", "“T17” is not a bar size"), ("T16, #5", "not both"), ("", "not a bar size")):
        with pytest.raises(ValidationError, match=cause):
            Settings(bars_to_use=text)


def test_bars_that_must_be_crowded_are_warned_of():
    heavy = job(grid(2, 2, 1.5, 1.5), [column(N="4000 kN")], EC2, settings={"bars_to_use": "T12"})
    assert "crowded_bars" in {notice.id for notice in cap_of(heavy).notices}
    assert "crowded_bars" not in {notice.id for notice in cap_of(square()).notices}


def test_a_raft_has_its_mats_and_its_extra_bars_at_usual_spacings():
    steel = cap_of(example("lift-core")).steel
    assert all(is_usual(mat.spacings[1], "SI") for mat in steel.mats)
    assert steel.zones
    for zone in steel.zones:
        assert round(1000 * zone.width / zone.bars.number, 2) in (*MILLIMETRES, 350, 400, 450, 500, 600)
