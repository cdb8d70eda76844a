"""Load tests, on curves whose answers follow by hand."""

import pytest

from tests.ground_support import with_load_test
from tests.support import results_of

# 0.004 mm/kN up to 1000 kN, and then 0.2 mm/kN. QL/AE is 0.002083 mm/kN.
BROKEN = [(0, 0), (250, 1), (500, 2), (750, 3), (1000, 4), (1100, 24), (1200, 44), (1300, 64), (1400, 84)]
CYCLED = [*BROKEN[:3], (250, 1.2), (0, 0), (250, 1), *BROKEN[2:], (700, 82), (0, 78.4)]
STRAIGHT = BROKEN[:5]
PER_TON = 25.4 / 8.896443


def meets(offset, slope=0.0):
    """The load at which the steep part, s = 0.2 Q − 196, meets a line."""
    return (196 + offset) / (0.2 - slope)


def interpreted(points, **more):
    return results_of(with_load_test(points, **more)).subjects["load_tests", "T"]


def test_every_criterion_on_a_curve_of_two_lines_with_unloading_cycles():
    net = meets(6.35, 0.004)
    expected = dict.fromkeys(("corps_slope", "ohio_slope", "fuller_hoy", "net_slope", "curvature", "tangents"), 1000)
    expected |= dict.fromkeys(("gross_break", "net_break", "butler_hoy"), 1000) | {
        "davisson": meets(3.81 + 400 / 120, 1 / 480),
        "one_inch": meets(25.4),
        "tenth_of_width": meets(40),
        "elastic_offset": meets(400 / 30, 1 / 480),
        "net_quarter_inch": net,
        "net_half_inch": meets(12.7, 0.004),
        "plastic_ratio": meets(0, 0.01),
        "total_ratio": meets(0, 0.01 * PER_TON),
        "net_ratio": meets(0, 0.004 + 0.01 * PER_TON),
        "corps": (net + 2000) / 3,
        "plunge": 1400,
        "hansen_90": meets(0, 0.0072),
    }
    values = interpreted(CYCLED).values
    assert {key: values[key] for key in expected} == pytest.approx(expected)


def test_without_cycles_the_net_curve_takes_off_the_elastic_line():
    assert interpreted(BROKEN).values["net_quarter_inch"] == pytest.approx(meets(6.35, 1 / 480))


def test_chin_finds_the_asymptote_of_a_hyperbola_but_a_pile_gets_only_what_was_applied():
    points = [(s / (s / 2000 + 0.005), s) for s in (0, 2, 5, 10, 15, 20, 30)]
    assert interpreted(points).values["chin"] == pytest.approx(2000)
    data = with_load_test(points, pile={"static_tests": ["T"]}, criterion="chin")
    assert results_of(data).piles["P"].compression.value == pytest.approx(1500 / 2)


def test_a_straight_curve_reaches_nothing():
    values = interpreted(STRAIGHT).values
    assert {key: value for key, value in values.items() if value is not None} == {"greatest_load": 1000}


def test_a_load_that_falls_as_the_pile_goes_down_is_still_loading():
    assert interpreted([*STRAIGHT, (900, 46.8)]).values["one_inch"] == pytest.approx(950)


@pytest.mark.parametrize(
    ("pile", "key", "value"),
    [
        ({}, "allowable_compression", 500),
        ({"safety_format": "LRFD"}, "factored_compression", 750),
        ({"safety_format": "EC7 DA1"}, "factored_compression_a2", 1000 / 1.4 / 1.3),
    ],
)
def test_a_test_that_does_not_fail_proves_its_greatest_load(pile, key, value):
    data = with_load_test(STRAIGHT, pile={"static_tests": ["T"], **pile})
    assert results_of(data).subjects["pile_types", "P"].values[key] == pytest.approx(value)


@pytest.mark.parametrize(("modulus", "elastic"), [("30 GPa", 1 / 480), (None, 0)])
def test_a_criterion_that_is_never_met_does_not_prove_a_pile_that_has_sunk(modulus, elastic):
    """The curve is s = 0.02 Q mm. QL/AE is Q / 480 mm, and B/10 is 40 mm."""
    sinking = [(load, 0.02 * load) for load in range(0, 5000, 1000)]
    data = with_load_test(sinking, pile={"static_tests": ["T"], "E": modulus}, criterion="fuller_hoy")
    assert results_of(data).piles["P"].compression.value == pytest.approx(40 / (0.02 - elastic) / 2)


def test_a_test_of_another_length_is_no_resistance():
    data = with_load_test(STRAIGHT, pile={"static_tests": ["T"]})
    data["load_tests"][0]["length"] = "15 m"
    assert "another length" in results_of(data).piles["P"].compression.source


@pytest.mark.parametrize(
    ("points", "pile", "words"),
    [(BROKEN[:2], {}, "two steps"), ([], {}, "two steps"), (BROKEN, {"E": None}, "modulus")],
)
def test_missing_data_is_not_computed(points, pile, words):
    test = interpreted(points, pile=pile)
    assert (test.status, test.values.get("davisson")) == ("not computed", None)
    assert words in test.checks[0].reason


@pytest.mark.parametrize("start", [0, 100])
def test_settlement_entered_upward_proves_nothing(start):
    """As levels of the head, or as the readings of a gauge that runs down."""
    points = [(load, start - settlement) for load, settlement in BROKEN]
    results = results_of(with_load_test(points, pile={"static_tests": ["T"]}))
    assert results.subjects["load_tests", "T"].status == "not computed"
    assert results.piles["P"].compression.value is None
    assert "positive downward" in results.piles["P"].compression.source


@pytest.mark.parametrize(
    ("after", "ultimate"),
    [
        ([(0, 1), (300, 2.5), (600, 30), (600, 90), (0, 88)], 600),
        ([(0, 1), (300, 2.5), (900, 4.5), (0, 1.5)], 1000),
        ([(500, 3), (0, 1)], 1000),
    ],
)
def test_a_pile_that_fails_on_reloading_counts_for_no_more(after, ultimate):
    results = results_of(with_load_test([*STRAIGHT, *after], pile={"static_tests": ["T"]}))
    assert results.piles["P"].compression.value == pytest.approx(ultimate / 2)
    assert bool(results.subjects["load_tests", "T"].studies[0].notices) == (ultimate < 1000)
