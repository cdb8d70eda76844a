from functools import cache

import pytest

from tests.ground_support import CLAY, SAND, capped, with_load_test
from tests.report.reading import assert_reproduced_at_every_depth
from tests.support import results_of

LAYERS = [
    CLAY | {"bottom": "3 m", "movement": "settling", "Es": "3 MPa"},
    CLAY | {"bottom": "8 m", "su": "40 kPa", "su_bottom": "90 kPa", "Es": "20 MPa"},
    SAND | {"bottom": "13 m", "spt_n": 30, "Es": "60 MPa"},
    CLAY | {"bottom": "30 m", "su": "80 kPa", "Cc": 0.2, "e0": 0.8, "OCR": 1.2},
]
READINGS = [
    (0, 0),
    (400, 1.5),
    (800, 3.6),
    (0, 0.9),
    (800, 3.8),
    (1200, 7),
    (1500, 12),
    (1700, 21),
    (1800, 36),
    (1840, 60),
    (0, 52),
]
HAMMER = {"energy": "40 kN-m", "set": "4 mm", "ram_weight": "35 kN", "driven_weight": "45 kN"}
CHOICES = {
    "api": ("SI", {"safety_format": "EC7 DA2", "formula_hammer": HAMMER | {"formula": "Danish"}}),
    "semple-rigden": ("US", {"safety_format": "LRFD", "formula_hammer": HAMMER, "setup": {"days": 60, "A": 0.3}}),
    "spt": ("US", {"shape": "pipe", "wall": "10 mm", "material": "steel", "toe_condition": "open"}),
    "drilled-shaft": ("SI", {"static_tests": ["T"], "setup": {"days": 60, "A": 0.3}}),
}


def everything(method):
    units, pile = CHOICES[method]
    asked = {
        "working_load": "300 kN",
        "settlement": {"limit": "40 mm"},
        "converse_labarre": True,
        "dead_load": "150 kN",
    }
    data = capped(LAYERS, 500, 300, method=method, required_resistance="250 kN", **asked, **pile)
    data["soil_profiles"][0]["water_depth"] = "2 m"
    return data | {"units": units, "load_tests": with_load_test(READINGS, pile=data["pile_types"][0])["load_tests"]}


@cache
def results_of_everything(method):
    return results_of(everything(method))


@pytest.mark.parametrize("method", CHOICES)
def test_a_calculator_reproduces_every_line_of_the_ground(method):
    results = results_of_everything(method)
    assert {"downdrag", "block_failure", "group_efficiency"} <= results.caps["F"].by_id.keys()
    assert results.caps["F"].values["group_settlement"] > 0
    assert assert_reproduced_at_every_depth(results) >= 80


@pytest.mark.parametrize("head", ["0 m", "1 m"])
def test_a_calculator_reproduces_the_ground_under_a_free_length(head):
    data = everything("api")
    data["pile_types"][0] |= {"free_length": "3 m", "head_depth": head, "fc": "40 MPa"}
    assert assert_reproduced_at_every_depth(results_of(data)) >= 80
