"""The methods of axial resistance, against hand arithmetic."""

import math

import pytest
from hypothesis import Phase, given, settings
from hypothesis import strategies as st

from tests.ground_support import CLAY, SAND, capped, ground, single
from tests.support import results_of

DEEP = {"bottom": "40 m"}
PIPE = {"shape": "pipe", "material": "steel", "wall": "10 mm", "width": "1000 mm", "method": "typed"}
H_PILE = {"shape": "H", "material": "steel", "depth": "300 mm", "wall": "20 mm", "web": "10 mm"}
TYPED = {"soil": "sand", "unit_shaft": "50 kPa", "unit_toe": "5000 kPa"}
ROCK = {"soil": "rock", "qu": "10 MPa"}
TO_ROCK = [TYPED | {"bottom": "9.5 m"}, ROCK | DEEP]
H_STEEL = 2 * 0.4 * 0.02 + 0.26 * 0.01

CASES = {
    # f = min(0.46 × 18 z, 96) reaches its limit at 11.594 m; q = 40 × 360 is over its limit.
    "API limits": ([SAND | DEEP], {"method": "api", "length": "20 m"}, 1.6 * 96 * (20 - 11.594 / 2), 1600),
    "API loose sand": (
        [SAND | DEEP | {"density": "loose"}],
        {"method": "api"},
        16 * 90 * math.tan(math.radians(20)),
        12 * 180 * 0.16,
    ),
    # ψ > 1 all the way: f = 0.5 su^0.75 (18 z)^0.25.
    "API stiff clay": (
        [CLAY | DEEP | {"su": "200 kPa"}],
        {"method": "api"},
        16 * 0.5 * 200**0.75 * 180**0.25 / 1.25,
        288,
    ),
    # α1 = 1 below 3.2 m, and α2 = 0.85 at L/B = 85.
    "Semple-Rigden": (
        [CLAY | DEEP],
        {"method": "semple-rigden", "head_depth": "4 m", "length": "34 m"},
        0.85 * 20 * 1.6 * 34,
        28.8,
    ),
    "SPT": ([SAND | DEEP | {"spt_n": 20}], {"method": "spt"}, 40 * 16, 8000 * 0.16),
    "SPT, 1 m into sand": (
        [CLAY | {"bottom": "9 m"}, SAND | DEEP | {"spt_n": 20}],
        {"method": "spt"},
        1.6 * (180 + 40),
        2000 * 0.16,
    ),
    "SPT, H": ([SAND | DEEP | {"spt_n": 20}], {"method": "spt", **H_PILE}, 20 * 14, 8000 * 0.12),
    "strength rising": ([CLAY | {"bottom": "20 m", "su": "10 kPa", "su_bottom": "30 kPa"}], {}, 15 * 16, 28.8),
    "bored in clay": ([CLAY | DEEP | {"su": "100 kPa"}], {"method": "drilled-shaft"}, 55 * 1.6 * (10 - 1.5 - 0.4), 144),
    # β = 0.25 below 26 m.
    "bored in sand": (
        [SAND | DEEP | {"spt_n": 30}],
        {"method": "drilled-shaft", "head_depth": "28 m"},
        0.25 * 18 * 33 * 16,
        57.5 * 30 * 0.16,
    ),
    "tapered": (
        [TYPED | DEEP],
        {"shape": "round", "material": "timber", "toe_width": "200 mm"},
        500 * math.pi * 0.3,
        50 * math.pi,
    ),
    "plugged pipe": ([TYPED | DEEP], PIPE | {"toe_condition": "plugged"}, 500 * math.pi, 1250 * math.pi),
    "coring pipe": ([TYPED | DEEP], PIPE | {"toe_condition": "open"}, 500 * math.pi, math.pi * (5000 * 0.0099 + 490)),
    "open pipe that plugs": (
        [TYPED | DEEP],
        PIPE | {"toe_condition": "open", "length": "30 m"},
        1500 * math.pi,
        1250 * math.pi,
    ),
    "open hollow square": (
        [TYPED | DEEP | {"unit_shaft": "10 kPa"}],
        {"void": "250 mm", "toe_condition": "open"},
        160,
        5000 * (0.16 - math.pi * 0.125**2) + 10 * math.pi * 0.25 * 10,
    ),
    "tapered open pipe": (
        [TYPED | DEEP],
        PIPE | {"toe_condition": "open", "toe_width": "800 mm"},
        450 * math.pi,
        math.pi * (5000 * 0.0079 + 450 * 0.78 / 0.8),
    ),
    "rock": (TO_ROCK, {}, 50 * 1.6 * 9.5, 25_000 * 0.16),
    "H on rock": (TO_ROCK, H_PILE, 50 * 1.4 * 9.5, 25_000 * H_STEEL),
    "soft clay 1.5 m below": ([TYPED | {"bottom": "11.5 m"}, CLAY | DEEP], {}, 800, 0.16 * (180 + 4820 * 1.5 / 4)),
    "clay that is softest at its base": (
        [
            TYPED | {"bottom": "11 m"},
            CLAY | {"bottom": "11.15 m", "su": "500 kPa", "su_bottom": "20 kPa"},
            TYPED | DEEP,
        ],
        {},
        800,
        0.16 * (180 + 4820 * 1.15 / 4),
    ),
    "soft clay out of reach": ([TYPED | {"bottom": "14 m"}, CLAY | DEEP], {}, 800, 800),
}


@pytest.mark.parametrize("name", CASES)
def test_shaft_and_toe(name):
    layers, pile, shaft, toe = CASES[name]
    values = single(layers, **pile).values
    assert (values["shaft_resistance"], values["toe_resistance"]) == pytest.approx((shaft, toe), rel=2e-4)


@pytest.mark.parametrize(
    ("layer", "method", "words"),
    [
        (SAND, "spt", "needs an SPT N"),
        (SAND, "typed", "needs a unit shaft resistance"),
        ({"soil": "silt", "unit_weight": "18 kN/m3"}, "api", "does not cover loose silt"),
        ({"soil": "clay", "su": "20 kPa"}, "api", "needs a unit weight"),
        (CLAY | {"su": "400 kPa"}, "drilled-shaft", "needs alpha"),
    ],
)
def test_a_method_out_of_its_range_is_not_computed(layer, method, words):
    pile = single([layer | DEEP], method=method)
    assert (pile.status, pile.values.get("allowable_compression")) == ("not computed", None)
    assert words in pile.checks[0].reason


@pytest.mark.parametrize(
    ("pile", "warns"),
    [(PIPE, True), ({"void": "200 mm"}, True), (PIPE | {"toe_condition": "closed"}, False), ({}, False)],
)
def test_a_hollow_pile_says_when_its_toe_is_assumed_closed(pile, warns):
    assert any("taken as closed" in text for text in single([TYPED | DEEP], **pile).warnings) == warns


@pytest.mark.parametrize(("bottom", "noted"), [("13 m", True), ("15 m", False)])
def test_a_profile_that_ends_just_under_the_toe_is_noted(bottom, noted):
    notes = single([TYPED | {"bottom": bottom}]).studies[0].notes
    assert any("ends within 10 widths" in text for text in notes) == noted


def test_the_weakest_borehole_governs():
    data = ground([CLAY | DEEP], other_profiles=["B2"])
    data["soil_profiles"].append({"name": "B2", "layers": [CLAY | DEEP | {"su": "10 kPa"}]})
    assert results_of(data).piles["P"].compression.value == pytest.approx((160 + 14.4) / 3)


def test_shortest_length_and_the_length_beyond_weak_ground():
    weak = {"soil": "clay", "unit_shaft": "50 kPa", "unit_toe": "0 kPa"}
    pile = single([TYPED | {"bottom": "8 m"}, weak | DEEP], required_resistance="1040 kN", safety_factor=1)
    # 80 L + 800 in the sand, and 80 L in the clay. 13 m shows as 42.65 ft, which is a little too short.
    lengths = pile.values["shortest_length"], pile.values["shortest_reliable_length"]
    assert lengths == (3, 13.1)
    assert "resistance_falls_with_depth" in {notice.id for notice in pile.notices}
    assert single([CLAY | DEEP], required_resistance="9000 kN").values["shortest_length"] is None


_LAYER = st.tuples(
    st.sampled_from(["sand", "silt", "clay"]),
    st.floats(2, 9),
    st.integers(15, 120),
    st.integers(15, 120),
    st.sampled_from(["medium", "dense"]),
)


@settings(max_examples=60, derandomize=True, deadline=None, phases=[Phase.generate])
@given(
    st.lists(_LAYER, min_size=3, max_size=4),
    st.sampled_from(["usace", "semple-rigden", "api", "spt", "drilled-shaft"]),
    st.tuples(st.integers(0, 2), st.floats(0.05, 0.95)),
    st.floats(0.2, 0.9),
    st.booleans(),
)
def test_splitting_a_layer_changes_nothing(drawn, method, split, reach, settling):
    whole, parts, top = [], [], 0.0
    for index, (soil, thickness, su, su_bottom, density) in enumerate(drawn):
        layer = {"soil": soil, "bottom": f"{top + thickness} m", "density": density, "unit_weight": "19 kN/m3"}
        layer |= {"phi": f"{25 + su / 10} deg", "spt_n": su / 3, "Es": f"{su} MPa"}
        layer |= {
            "su": f"{su} kPa",
            "su_bottom": f"{su_bottom} kPa",
            "movement": "settling" if settling and not index else None,
        }
        whole.append(layer)
        if index == split[0]:
            between = f"{su + (su_bottom - su) * split[1]} kPa"
            parts.append(layer | {"bottom": f"{top + thickness * split[1]} m", "su_bottom": between})
            layer = layer | {"su": between}
        parts.append(layer)
        top += thickness
    found = []
    for layers in (whole, parts):
        data = capped([*layers, ROCK | {"bottom": "60 m"}], 500, method=method, length=f"{top * reach} m")
        data["soil_profiles"][0]["water_depth"] = "2.7 m"
        results = results_of(data)
        found.append(results.subjects["pile_types", "P"].values | results.caps["F"].values)
    assert {"shaft_resistance", "block_resistance", "group_settlement"} <= found[0].keys()
    assert found[1] == pytest.approx(found[0], rel=1e-4)


def test_a_drilled_shaft_keeps_its_bottom_diameter_in_tension():
    values = single([CLAY | DEEP | {"su": "100 kPa"}], method="drilled-shaft").values
    assert values["allowable_tension"] == pytest.approx(55 * 1.6 * 8.5 / 3)


def test_the_shortest_drilled_shaft_loses_only_its_own_bottom_diameter():
    layers = [CLAY | {"bottom": f"{bottom} m", "su": "100 kPa"} for bottom in (5, 5.4, 40)]
    values = single(layers, method="drilled-shaft", required_resistance="399 kN").values
    assert values["shortest_length"] == math.ceil(10 * ((3 * 399 - 144) / 88 + 1.9)) / 10
