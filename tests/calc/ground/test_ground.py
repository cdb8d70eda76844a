import math

import pytest

from pilegui.calc.formula.trace import Remark
from pilegui.calc.ground.resistance.depth_curve import depth_curve
from pilegui.calc.ground.stress import effective_stress
from pilegui.model.soil import SoilProfile
from tests.support import FT, KIP, PSF, example, results_of

SAND = {"soil": "sand", "unit_weight": "17.3 kN/m3", "phi": "32 deg", "density": "dense"}
CLAY = {"soil": "clay", "unit_weight": "18 kN/m3", "su": "20 kPa"}


def pile_in(layers, water=None, whole=True, **pile):
    data = {
        "soil_profiles": [{"name": "B", "water_depth": water, "layers": layers}],
        "pile_types": [{"name": "P", "width": "400 mm", "length": "10 m", "profile": "B", **pile}],
    }
    results = results_of(data)
    return results.subjects["pile_types", "P"] if whole else results.piles["P"]


def test_water_table_inside_a_layer_is_the_layer_split_there():
    whole, split = [SAND | {"bottom": "12 m"}], [SAND | {"bottom": "3 m"}, SAND | {"bottom": "12 m"}]
    assert effective_stress(SoilProfile(name="B", water_depth="3 m", layers=whole), 10) == pytest.approx(104.33)
    assert pile_in(whole, "3 m").values == pytest.approx(pile_in(split, "3 m").values)


@pytest.mark.parametrize(("head", "length"), [("0 m", "3.3 m"), ("1.1 m", "2.2 m")])
@pytest.mark.parametrize("clay_is", [0, 1])
def test_toe_on_a_boundary_bears_on_the_weaker_layer_and_names_it(head, length, clay_is):
    upper, lower = (SAND, CLAY) if clay_is else (CLAY, SAND)
    pile = pile_in([upper | {"bottom": "3.3 m"}, lower | {"bottom": "9 m"}], head_depth=head, length=length)
    assert pile.values["toe_resistance"] == pytest.approx(9 * 20 * math.pi * 0.2**2)
    assert Remark(f"Toe, bearing on layer {clay_is + 1} (clay)", True) in list(pile.studies[0].working)


def test_pile_longer_than_the_profile_is_not_computed():
    pile = pile_in([CLAY | {"bottom": "9.99 m"}])
    assert [(check.status, "below the last layer" in check.reason) for check in pile.checks] == [("not computed", True)]
    assert "allowable_compression" not in pile.values


def test_toe_at_the_base_of_the_profile_is_fine():
    shaft = pile_in([CLAY | {"bottom": "10 m"}]).values["shaft_resistance"]
    assert shaft == pytest.approx(20 * math.pi * 0.4 * 10)


def test_head_below_ground_loses_friction_but_keeps_overburden():
    pile = pile_in([SAND | {"bottom": "12 m", "K": 1, "delta": "30 deg", "Nq": 20}], head_depth="2 m", length="4 m")
    assert pile.values["shaft_resistance"] == pytest.approx(17.3 * 4 * math.tan(math.radians(30)) * math.pi * 0.4 * 4)
    assert pile.values["toe_resistance"] == pytest.approx(17.3 * 6 * 20 * math.pi * 0.2**2)


def test_soft_clay_just_below_the_toe_is_warned_of():
    pile = pile_in([SAND | {"bottom": "11.5 m"}, CLAY | {"bottom": "20 m"}])
    assert "weaker than the bearing layer" in pile.warnings[0]


def test_the_same_pile_in_metres():
    data = example("ezeldin-4c1")
    weights = {"unit_weight": f"{110 * PSF / FT} kN/m3", "saturated_unit_weight": f"{125 * PSF / FT} kN/m3"}
    data["soil_profiles"][0] |= {"water_depth": "3.048 m"}
    data["soil_profiles"][0]["layers"][0] |= {"bottom": "18.288 m", **weights}
    data["pile_types"][0] |= {"width": "304.8 mm", "length": "13.716 m"}
    feet = results_of(example("ezeldin-4c1")).subjects["pile_types", "P45"].values
    assert results_of(data | {"units": "SI"}).subjects["pile_types", "P45"].values == pytest.approx(feet)


def test_tension_uses_its_own_coefficient_and_no_toe():
    assert results_of(example("ezeldin-4c1")).piles["P45"].tension.value / KIP == pytest.approx(
        130.07 / 3 / 3, rel=0.005
    )


def test_typed_and_computed_resistances_give_the_lesser():
    layers = [CLAY | {"bottom": "12 m"}]
    computed = (20 * math.pi * 0.4 * 10 + 9 * 20 * math.pi * 0.2**2) / 3
    assert pile_in(layers, whole=False, allowable_compression="50 kN").compression.value == 50
    assert pile_in(layers, whole=False, allowable_compression="500 kN").compression.value == pytest.approx(computed)


@pytest.mark.parametrize(
    ("layer", "words"),
    [
        ({"soil": "clay"}, "needs su"),
        ({"soil": "sand", "phi": "30 deg"}, "needs a unit weight"),
        ({"soil": "sand", "unit_weight": "18 kN/m3"}, "needs phi"),
        (SAND | {"phi": "15 deg"}, "needs Nq"),
        (SAND | {"unit_weight": "8 kN/m3"}, "lighter than water"),
        ({"soil": "rock", "unit_weight": "22 kN/m3"}, "needs the rock's strength"),
    ],
)
def test_missing_or_uncovered_ground_is_never_a_resistance(layer, words):
    pile = pile_in([layer | {"bottom": "12 m"}], "1 m")
    assert words in pile.checks[0].reason
    assert "allowable_compression" not in pile.values


def test_toe_resistance_on_the_curve_falls_as_the_toe_nears_soft_clay():
    pile = pile_in([SAND | {"bottom": "6 m"}, CLAY | {"bottom": "12 m"}], whole=False)
    curve = depth_curve(pile.pile, [pile.profile], pile.annex).points
    nearing = [point.toe for point in curve if 4 < point.depth < 6.01]
    assert nearing == sorted(nearing, reverse=True)
    assert nearing[-1] == pytest.approx(9 * 20 * math.pi * 0.2**2)
