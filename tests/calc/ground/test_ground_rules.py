"""Rules that lower a pile's resistance in the ground, against hand arithmetic."""

import math

import pytest

from pilegui.calc.analysis.project import Analyser
from pilegui.calc.ground.resistance.axial import resistance_profile
from pilegui.calc.words import amount_text
from pilegui.model import edits
from pilegui.model.patterns import grid
from pilegui.model.project import Project
from tests.ground_support import CLAY, SAND, capped, ground, single, with_load_test
from tests.support import KIP, cap_of, results_of

DEEP = {"bottom": "40 m"}
FIRM = [CLAY | DEEP | {"su": "100 kPa"}]
"""The pile has 800 kN on its shaft and 144 kN on its toe."""
TYPED = {"soil": "sand", "unit_weight": "18 kN/m3", "unit_shaft": "50 kPa", "unit_toe": "5000 kPa"}
"""The pile has 800 kN on its shaft and 800 kN on its toe."""
BORED = {"shape": "round", "width": "600 mm", "material": "cast-in-place", "method": "drilled-shaft"}
A2 = {"name": "A2", "kind": "strength", "set_a2": True, "factors": {"D": 1, "L": 1.3}}


def in_uk(data):
    data["settings"] = data.get("settings", {}) | {"national_annex": "UK"}
    return data


def uk_values(layers, **pile):
    return results_of(in_uk(ground(layers, safety_format="EC7 DA1", **pile))).subjects["pile_types", "P"].values


def test_uk_annex_on_a_bored_pile_in_clay():
    values = uk_values([CLAY | DEEP | {"su": "150 kPa"}], length="15 m", **BORED)
    shaft, toe = 0.55 * 150 * math.pi * 0.6 * 12.9, 9 * 150 * math.pi * 0.09
    assert values["factored_compression_a2"] == pytest.approx((shaft / 1.6 + toe / 2) / 1.4)
    assert round(values["factored_compression_a2"]) == 1032
    assert values["factored_compression"] == pytest.approx((shaft + toe) / 1.4)


@pytest.mark.parametrize(
    ("pile", "compression", "tension"),
    [
        ({}, (800 / 1.5 + 144 / 1.7) / 1.4, 800 / 2 / 1.4),
        ({"serviceability_verified": True}, (800 / 1.3 + 144 / 1.5) / 1.4, 800 / 1.7 / 1.4),
        ({"installation": "CFA", "model_factor": 1.2}, (800 / 1.6 + 144 / 2) / 1.2, 800 / 2 / 1.2),
        ({"method": "spt"}, (800 / 1.5 + 144 / 1.7) / 1.55, 800 / 2 / 1.55),
        ({"restrike": {"shaft": "800 kN", "toe": "200 kN", "count": 2}}, 1000 / (1.94 * 0.85 * 1.7), 800 / 2 / 1.4),
    ],
)
def test_set_r4_of_the_uk_annex(pile, compression, tension):
    values = uk_values(FIRM, **pile)
    assert (values["factored_compression_a2"], values["factored_tension_a2"]) == pytest.approx((compression, tension))


def test_uk_annex_on_blocks_and_the_shortest_length():
    def capacity(load, check):
        data = in_uk(capped(FIRM, load, safety_format="EC7 DA1"))
        data["combinations"].append(A2)
        return cap_of(data).by_id[check].capacity

    assert capacity(400, "block_failure") == pytest.approx((7600 + 900 * 3.61) / (1.7 * 1.4))
    assert capacity(-400, "group_uplift") == pytest.approx((7600 + 180 * 3.61) / (2 * 1.4))
    exact = (500 * 1.4 - 144 / 1.7) * 1.5 / 80
    assert uk_values(FIRM, required_resistance="500 kN")["shortest_length"] == math.ceil(10 * exact) / 10


def test_changing_the_annex_works_the_piles_out_again():
    analyse, project = Analyser(), Project.model_validate(ground(FIRM, safety_format="EC7 DA1"))
    before = analyse(project).subjects["pile_types", "P"].values["factored_tension_a2"]
    after = analyse(edits.assign(project, ("settings", "national_annex"), "UK")).subjects["pile_types", "P"].values
    assert (before, after["factored_tension_a2"]) == pytest.approx((800 / 1.6 / 1.4, 800 / 2 / 1.4))


def test_uk_annex_has_no_design_approach_2():
    assert (
        "only design approach 1"
        in results_of(in_uk(ground(FIRM, safety_format="EC7 DA2"))).piles["P"].compression.source
    )


def bored_group(spacing, layers=(TYPED | DEEP,), load=2000, **pile):
    pile = {"installation": "bored", "safety_format": "LRFD", "resistance_factor": 0.5, "method": "typed"} | pile
    return cap_of(capped(list(layers), load, piles=grid(3, 3, spacing, spacing), **pile))


@pytest.mark.parametrize(
    ("spacing", "pile", "factor"),
    [(1.0, {}, 0.65), (1.2, {}, 0.8), (1.4, {}, 0.9), (0.8, {"bored_group_factor": 0.5}, 0.5)],
)
def test_bored_piles_in_sand_lose_resistance_in_a_group(spacing, pile, factor):
    assert bored_group(spacing, **pile).by_id["bored_group"].capacity == pytest.approx(factor * 800)


def test_only_the_part_in_sand_of_a_bored_group_is_reduced():
    layers = [TYPED | {"soil": "clay", "bottom": "5 m"}, TYPED | DEEP]
    assert bored_group(1.2, layers).by_id["bored_group"].capacity == pytest.approx(0.5 * (400 + 0.8 * 1200))


@pytest.mark.parametrize(
    ("spacing", "pile"), [(1.6, {}), (1.2, {"installation": "driven"}), (1.2, {"bored_group_factor": 1})]
)
def test_groups_that_are_not_reduced(spacing, pile):
    assert "bored_group" not in bored_group(spacing, **pile).by_id


def test_a_typed_resistance_does_not_hide_the_groups_reduction():
    assert bored_group(1.2, factored_compression="790 kN").by_id["bored_group"].capacity == pytest.approx(640)


def test_bored_piles_closer_than_the_table_never_pass():
    assert [bored_group(0.8, load=load).by_id["bored_group"].status for load in (2000, 5000)] == [
        "not computed",
        "fail",
    ]


@pytest.mark.parametrize(
    ("piles", "pile", "capacity"),
    [
        (grid(2, 2, 1.5, 1.5), {}, 0.8 * 0.35 * 944),
        (grid(2, 3, 1.5, 1.5), {}, None),
        (grid(2, 2, 1.5, 1.5), {"resistance_factor": 0.35}, None),
        (grid(2, 2, 1.5, 1.5), {"installation": "bored"}, None),
        ([(0, 0)], {"installation": "bored"}, 0.8 * 0.35 * 944),
    ],
)
def test_aashto_lowers_its_factors_on_a_small_group(piles, pile, capacity):
    check = cap_of(capped(FIRM, 200, piles=piles, safety_format="LRFD", **pile)).by_id.get("small_group")
    assert (check and check.capacity) == (capacity and pytest.approx(capacity))


def test_a_small_group_is_lowered_in_tension_too():
    assert cap_of(capped(FIRM, -400, safety_format="LRFD")).by_id["small_group"].capacity == pytest.approx(160)


STIFF = CLAY | DEEP | {"su": "150 kPa", "phi": "23 deg", "unit_weight": "19 kN/m3"}
STRESS = 9.19 * 7
"""At the critical depth of a 350 mm pile, under water."""
DRAINED_SHAFT = 1.4 * math.tan(math.radians(0.9 * 23)) * STRESS * (3.5 + 3)
DRAINED_TOE = 0.35**2 * STRESS * 8 * 1.5**0.6


@pytest.mark.parametrize("method", ["usace", "semple-rigden", "spt"])
def test_the_corps_takes_the_lesser_of_the_drained_and_undrained_cases(method):
    values = single([STIFF], "0 m", width="350 mm", method=method).values
    assert values["allowable_compression"] == pytest.approx((DRAINED_SHAFT + DRAINED_TOE) / 3)
    assert values["allowable_tension"] == pytest.approx(0.7 * DRAINED_SHAFT / 3)
    assert round(values["allowable_compression"]) == 101


def test_each_sense_has_its_own_lesser_case():
    values = single([STIFF | {"su": "14 kPa"}], "0 m", width="350 mm").values
    assert values["allowable_compression"] == pytest.approx(14 * (14 + 9 * 0.35**2) / 3)
    assert values["allowable_tension"] == pytest.approx(0.7 * DRAINED_SHAFT / 3)


def test_the_drained_case_gains_nothing_from_setup_and_has_the_factor_of_a_beta_method():
    values = single([STIFF], "0 m", width="350 mm", safety_format="LRFD", setup={"days": 140, "A": 0.5}).values
    assert values["factored_compression"] == pytest.approx(0.25 * (DRAINED_SHAFT + DRAINED_TOE))


def test_a_friction_angle_of_zero_is_the_undrained_case():
    assert single([FIRM[0] | {"phi": "0 deg"}]).values["allowable_compression"] == pytest.approx(944 / 3)


def test_settling_clay_drags_by_its_beta():
    layers = [
        SAND | {"bottom": "4 ft", "unit_weight": "120 pcf", "density": "medium"},
        CLAY | {"bottom": "34 ft", "unit_weight": "80 pcf", "su": "400 psf", "beta": 0.25, "movement": "settling"},
        SAND | {"bottom": "80 ft"},
    ]
    drag = single(layers, "5 ft", width="12 in", length="55 ft").values["drag_force"]
    # The stress is 480 psf at the clay's top, 560 psf at the water table and 1069 psf at the clay's base.
    assert drag / KIP == pytest.approx(
        4 * (math.tan(math.radians(0.9 * 32)) * 240 * 4 + 0.25 * (520 + 29 * 814.5)) / 1000, rel=0.002
    )


def test_swelling_clay_grips_at_its_strength_whatever_its_beta():
    pile = single([FIRM[0] | {"bottom": "3 m", "movement": "swelling", "beta": 0.2}, *FIRM])
    assert pile.values["swelling_force"] == pytest.approx(480)
    assert any("The beta of layer 1" in text for text in pile.warnings)


@pytest.mark.parametrize(("method", "unit_toe"), [("spt", 400 * 50), ("drilled-shaft", 57.5 * 50)])
def test_no_more_than_fifty_blows_count(method, unit_toe):
    pile = single([SAND | DEEP | {"spt_n": 150}], method=method)
    assert pile.values["toe_resistance"] == pytest.approx(0.16 * unit_toe)
    assert "spt_limited" in {notice.id for notice in pile.notices}


ON_ROCK = [CLAY | {"bottom": "6 m", "su": "40 kPa"}, {"soil": "rock", "bottom": "20 m", "qu": "5 MPa"}]


@pytest.mark.parametrize(("socket", "share"), [(0, 0), (0.009, 0.01), (0.45, 0.5), (0.9, 1), (3, 1)])
@pytest.mark.parametrize("split", [False, True])
def test_a_short_socket_has_part_of_the_rocks_toe_resistance(socket, share, split):
    layers = [ON_ROCK[0], *[ON_ROCK[1] | {"bottom": "6.2 m"}] * split, ON_ROCK[1]]
    toe = single(layers, length=f"{6 + socket} m", **BORED).values["toe_resistance"]
    assert toe == pytest.approx(math.pi * 0.09 * (360 + share * (12_500 - 360)))


@pytest.mark.parametrize(
    ("layer", "pile", "whole", "reach"),
    [
        ({"soil": "rock", "unit_toe": "12.5 MPa"}, BORED, 12_500, 0.9),
        ({"soil": "sand", "unit_shaft": "0 kPa", "spt_n": 50}, BORED, 57.5 * 50, 0.6),
        ({"soil": "clay", "su": "60 kPa"}, {}, 9 * 60, 0.4),
        ({"soil": "rock", "qu": "5 MPa"}, {}, 12_500, 0.4),
    ],
)
@pytest.mark.parametrize("share", [0.02, 0.5, 1])
def test_a_toe_gains_a_stronger_stratum_in_a_straight_line(layer, pile, whole, reach, share):
    layers = [ON_ROCK[0], layer | {"bottom": "20 m", "unit_weight": "20 kN/m3"}]
    toe = single(layers, length=f"{6 + share * reach} m", **pile).values["toe_resistance"]
    assert toe == pytest.approx((math.pi * 0.09 if pile else 0.16) * (360 + share * (whole - 360)))


def test_a_socket_that_only_touches_the_sound_rock_bears_on_the_weathered_rock():
    layers = [ON_ROCK[0], ON_ROCK[1] | {"bottom": "9 m", "qu": "1 MPa"}, ON_ROCK[1]]
    toe = single(layers, length="9.009 m", **BORED).values["toe_resistance"]
    assert toe == pytest.approx(math.pi * 0.09 * (2500 + 0.01 * 10_000))


def test_rock_resists_driving_in_full_as_soon_as_the_toe_meets_it():
    found = results_of(ground(ON_ROCK, length="6.01 m")).piles["P"]
    assert resistance_profile(found.pile, found.profile, 6.01).toe == pytest.approx(0.16 * 12_500)
    assert "shallow_toe" in {notice.id for notice in found.grounds[0].notices}


@pytest.mark.parametrize("system", ["SI", "US"])
@pytest.mark.parametrize(("pile", "embedment"), [(BORED, 0.9), ({}, 0.4), ({"head_depth": "3 ft"}, 0.4)])
@pytest.mark.parametrize("top", ["12 m", "40 ft", "12.96 m"])
def test_the_shortest_length_delivers_as_it_is_shown(system, pile, embedment, top):
    layers, pile = [ON_ROCK[0] | {"bottom": top}, ON_ROCK[1]], pile | {"required_resistance": "800 kN"}
    studies = single(layers, **pile).studies
    shown = amount_text(
        next(each.values for each in studies if "shortest_length" in each.values)["shortest_length"], system
    )
    results = results_of(ground(layers, **pile | {"length": shown}))
    found = results.piles["P"]
    assert found.compression.value >= 800
    assert embedment - 1e-6 <= found.grounds[0].ground.toe - found.profile.layers[0].bottom < embedment + 0.11


@pytest.mark.parametrize(("length", "status"), [("10 m", "fail"), ("14 m", "pass")])
def test_a_pile_is_checked_for_the_resistance_required(length, status):
    checks = single(FIRM, length=length, required_resistance="400 kN").checks
    assert [check.status for check in checks if check.id == "required_resistance"] == [status]


@pytest.mark.parametrize(
    ("field_check", "factor", "safety"),
    [
        ("Engineering News", 0.4, 3),
        ("wave equation", 0.4, 3),
        ("dynamic on all", 0.4, 2.5),
        ("static test", 0.7, 2),
        ("static and dynamic", 0.7, 2),
    ],
)
def test_a_bored_pile_earns_only_the_field_checks_that_suit_it(field_check, factor, safety):
    ultimate, pile = 55 * 1.6 * 8.1 + 144, {"method": "drilled-shaft", "field_check": field_check}
    factored = single(FIRM, safety_format="LRFD", **pile)
    assert factored.values["factored_compression"] == pytest.approx(factor * ultimate)
    assert any("Its factor is for driven piles" in text for text in factored.warnings) == (factor == 0.4)
    assert single(FIRM, **pile).values["allowable_compression"] == pytest.approx(ultimate / safety)


def test_a_bored_pile_gains_nothing_from_setup():
    pile = single(FIRM, installation="bored", setup={"days": 140, "A": 0.5})
    assert pile.values["allowable_compression"] == pytest.approx(944 / 3)


def test_a_raked_pile_that_stops_short_of_the_bearing_layer():
    """At 1 in 3 the toe is 9.49 m down, in the clay."""
    data = capped([CLAY | {"bottom": "9.55 m"}, TYPED | DEEP], 800, lateral_stiffness="5 kN/mm")
    for pile, direction in zip(data["cap_types"][0]["piles"], (225, 315, 135, 45), strict=True):
        pile.append({"rake": 1 / 3, "direction": f"{direction} deg"})
    checks = cap_of(data).by_id
    assert (checks["pile_compression"].status, checks["raked_resistance"].status) == ("pass", "fail")
    assert checks["raked_resistance"].capacity == pytest.approx((20 * 16 + 28.8) / 3, rel=1e-5)


@pytest.mark.parametrize(("fc", "status"), [("15 MPa", "fail"), ("40 MPa", "pass"), (None, "not computed")])
def test_the_pile_must_carry_the_force_at_the_neutral_plane(fc, status):
    """The shaft has 128 and 480 kN, all of which drags a pile whose toe has 1440 kN."""
    layers = [CLAY | {"bottom": "4 m", "movement": "settling"}, TYPED | DEEP | {"unit_toe": "9 MPa"}]
    check = cap_of(capped(layers, 1200, fc=fc)).by_id["neutral_plane"]
    assert (check.status, check.demand) == (status, fc and pytest.approx(300 + 608))
    alone = single(layers, fc=fc, dead_load="300 kN").checks
    assert [each.status for each in alone if each.id == "neutral_plane"] == [status]


@pytest.mark.parametrize(("allowable", "status"), [("240 kN", "pass"), ("400 kN", "fail")])
def test_a_test_pile_that_failed_contradicts_a_higher_typed_load(allowable, status):
    data = with_load_test([(250, 1), (500, 2), (500, 60)], pile={"allowable_compression": allowable})
    (check,) = results_of(data).subjects["load_tests", "T"].checks
    assert (check.id, check.status, check.capacity) == ("tested_resistance", status, pytest.approx(250))


@pytest.mark.parametrize(("field_check", "statuses"), [("Engineering News", ["fail"]), (None, [])])
def test_the_set_is_checked_where_a_formula_is_the_field_check(field_check, statuses):
    hammer = {"formula": "ENR", "energy": "20 kN-m", "set": "25 mm"}
    checks = single(FIRM, field_check=field_check, formula_hammer=hammer).checks
    assert [check.status for check in checks if check.id == "driving_formula"] == statuses
