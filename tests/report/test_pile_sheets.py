"""The working and figures of piles that the examples do not reach."""

import pytest

from tests.calc.lateral.projects import SAND, group, in_ground
from tests.pile_support import four, published
from tests.report.reading import assert_reproduced_at_every_depth
from tests.support import results_of

PRESTRESSED = published("nigels", strands={"count": 8, "release_strength": "4000 psi"}, cost=900)
FREE = {"free_length": "2 m", "length": "12 m", "cost": 1200}
SEISMIC = {"spiral": {"seismic_category": "D to F"}, "steel_pattern": "circle"}
CORPS = {"stress_rules": "Army Corps", "hydraulic": True}
PILES = [
    PRESTRESSED | FREE | SEISMIC | {"profile": "B", "connection": {"kind": "exposed strand", "strand_length": "2 ft"}},
    PRESTRESSED | CORPS | {"strands": {"relaxation": "normal"}, "connection": {"kind": "embedment"}},
    {"fc": "40 MPa", "fy": "500 MPa", "bars": "6 T20", "connection": {"dowels": "4 T16"}} | CORPS | FREE,
    {"material": "steel", "shape": "H", "wall": "15 mm", "fy": "345 MPa", "lift_points": 1} | CORPS | FREE,
    {"material": "timber", "toe_width": "250 mm", "species": "Douglas fir"} | FREE,
]
CLAY = {"bottom": "30 m", "soil": "clay", "unit_weight": "17 kN/m3", "su": "10 kPa"}


@pytest.mark.parametrize("index", range(len(PILES)))
def test_a_calculator_reproduces_every_line(index):
    data = four(PILES[index], 20, {"My": "300 kip-ft"}) | {"soil_profiles": [{"name": "B", "layers": [CLAY]}]}
    data["pile_types"].append({"name": "Other", "width": "300 mm", "fc": "30 MPa", "cost": 500})
    assert assert_reproduced_at_every_depth(results_of(data | {"units": ("SI", "US")[index % 2]})) >= 30


BORED = {"material": "cast-in-place", "width": "500 mm", "fc": "30 MPa", "fy": "420 MPa", "bars": "8 T25"}
THIN = {"material": "steel", "fy": "345 MPa", "connection": {"kind": "embedment"}, "toe_protection": "shoes and tests"}
PUSHED = [
    BORED | {"connection": {"dowels": "8 T25"}, "spiral": {"pitch": "190 mm"}, "free_length": "1 m"},
    THIN | {"shape": "H", "width": "360 mm", "wall": "8 mm"},
    THIN | {"shape": "pipe", "width": "500 mm", "wall": "4 mm", "free_length": "1 m"},
    {"material": "prestressed", "shape": "square", "width": "400 mm", "fc": "45 MPa"},
]


@pytest.mark.parametrize("index", range(len(PUSHED)))
def test_and_those_of_piles_pushed_by_strength_loads_alone(index):
    pile = PUSHED[index] | {"length": "15 m", "py_in_caps": True, "factored_compression": "900 kN"}
    data = group({"N": "600 kN", "Hx": "60 kN"}, pile_heads="fixed") | in_ground(pile, [SAND])
    data["combinations"], data["units"] = data["combinations"][1:], ("SI", "US")[index % 2]
    data["lateral_cases"] = [{"name": "L", "pile_type": "P", "method": "reese-matlock", "H": "20 kN", "N": "90 kN"}]
    assert assert_reproduced_at_every_depth(results_of(data)) >= 30
