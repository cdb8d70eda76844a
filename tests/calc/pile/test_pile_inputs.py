"""Inputs of piles and their cases that are missing, or that have no effect."""

import json
import subprocess
import sys

import pytest

from pilegui.calc.driving.unused_inputs import DRIVING_USAGE
from pilegui.calc.lateral.unused_inputs import CASE_USAGE, LATERAL_PILE_USAGE, LAYER_USAGE
from pilegui.calc.pile.usage import PILE_USAGE
from pilegui.files.results import as_json
from pilegui.model.driving import DrivingCase
from pilegui.model.lateral import LateralCase, LateralPileFields, LateralSoilFields
from pilegui.model.pile_parts import Connection, Spiral, Strands
from pilegui.model.piles import PileType
from pilegui.model.resistance import GroundFields
from tests.calc.lateral.projects import CLAY, PIPE, SAND, in_ground
from tests.support import column, example, job, results_of

STEEL = PIPE | {"fy": "345 MPa"}
PRECAST = {"width": "400 mm", "length": "15 m", "fc": "40 MPa"}
PRESTRESSED = PRECAST | {"material": "prestressed"}
HAMMER = {"ram_weight": "70 kN", "stroke": "1 m", "hammer_cushion": "2000 kN/mm", "helmet_weight": "10 kN"}


def test_every_field_is_in_a_table():
    parts = {"strands": Strands, "spiral": Spiral, "connection": Connection}
    own = set(PileType.model_fields) - set(GroundFields.model_fields) - set(LateralPileFields.model_fields)
    assert set(PILE_USAGE) == own | {f"{name}.{field}" for name, part in parts.items() for field in part.model_fields}
    tables = (CASE_USAGE, DRIVING_USAGE, LATERAL_PILE_USAGE, LAYER_USAGE)
    for table, record in zip(tables, (LateralCase, DrivingCase, LateralPileFields, LateralSoilFields), strict=True):
        assert set(table) == set(record.model_fields)


def unused(data):
    notices = as_json(results_of(data))["notices"]
    return {each["path"] for each in notices if each["id"] == "unused_input" and each["severity"] == "warning"}


@pytest.mark.parametrize(
    ("pile", "fields"),
    [
        (STEEL | {"fc": "30 MPa", "bars": "4 T20", "spiral": {"pitch": "4 in"}}, {"fc", "bars", "spiral"}),
        (STEEL | {"void": "100 mm", "web": "9 mm", "toe_protection": "shoes"}, {"void", "web", "toe_protection"}),
        (PRECAST | {"wall": "9 mm", "chamfer": "20 mm", "fy": "500 MPa"}, {"wall", "chamfer", "fy"}),
        (PRECAST | {"strands": {"count": 8}, "species": "Douglas fir"}, {"strands", "species"}),
        (PRECAST | {"fixity_depth": "2 m", "casing": "plain"}, {"fixity_depth", "casing"}),
        (PRECAST | {"material": "cast-in-place", "lift_points": 2}, {"lift_points"}),
        (PRECAST | {"fc": None, "allowable_stress": "9 MPa", "hydraulic": True}, {"allowable_stress", "hydraulic"}),
        (PRECAST | {"connection": {"kind": "embedment", "dowels": "4 T20"}}, {"connection.dowels"}),
        (PRESTRESSED | {"strands": {"losses": "30 ksi", "humidity": 60}}, {"strands.humidity"}),
        (PRECAST | {"cracked_factor": 0.5, "load_cycles": 9}, {"cracked_factor", "load_cycles"}),
    ],
)
def test_a_piles_input_that_has_no_effect_is_pointed_out(pile, fields):
    assert unused({"pile_types": [{"name": "P"} | pile]}) == {f"pile_types[0].{field}" for field in fields}


@pytest.mark.parametrize(
    ("layer", "case", "paths"),
    [
        (SAND, {"fixity": 0.3}, {"lateral_cases[0].fixity"}),
        (SAND, {"head": "fixed", "M": "9 kN-m"}, {"lateral_cases[0].M"}),
        (SAND, {"method": "broms", "deflection_limit": "9 mm"}, {"lateral_cases[0].deflection_limit", "k"}),
        (SAND | {"eps50": 0.01, "spring_modulus": "9 MPa"}, {}, {"eps50", "spring_modulus"}),
        (CLAY | {"k": "9000 kN/m3"}, {}, {"k"}),
        (CLAY | {"k": "9000 kN/m3"}, {"method": "reese-matlock"}, set()),
    ],
)
def test_an_input_that_the_method_head_or_curve_does_not_use_is_pointed_out(layer, case, paths):
    data = in_ground(STEEL, [layer]) | {"lateral_cases": [{"name": "L", "pile_type": "P", "H": "50 kN"} | case]}
    assert {path.removeprefix("soil_profiles[0].layers[0].") for path in unused(data)} == paths


def test_a_restitution_needs_its_cushion():
    case = {"name": "D", "pile_type": "P", "resistance": "2000 kN", "pile_restitution": 0.5} | HAMMER
    data = {"pile_types": [{"name": "P"} | STEEL], "driving_cases": [case]}
    assert unused(data) == {"driving_cases[0].pile_restitution"}


@pytest.mark.parametrize("stem", ["fotinos-prestressed", "nigels", "lateral", "raked", "first"])
def test_the_examples_have_no_unused_input(stem):
    assert not unused(example(stem))


def needs(data):
    return {need["path"] for need in as_json(results_of(data))["needs"]}


def test_one_run_lists_all_that_a_bare_pile_and_its_bare_cases_need(tmp_path):
    data = job(columns=[column(N="900 kN", Hx="40 kN")]) | {
        "format": 1,
        "pile_types": [
            {"name": "P", "width": "400 mm", "ultimate_compression": "3000 kN"},
            {"name": "Pushed", "width": "400 mm"},
            {"name": "Driven", "width": "400 mm", "material": "steel", "shape": "pipe"},
        ],
        "lateral_cases": [{"name": "L", "pile_type": "Pushed"}],
        "driving_cases": [{"name": "D", "pile_type": "Driven"}],
    }
    (path := tmp_path / "bare.pilegui").write_text(json.dumps(data), encoding="utf-8")
    run = subprocess.run([sys.executable, "-m", "pilegui", "check", str(path), "--json"], capture_output=True)
    expected = {
        "pile_types[0]": "fc allowable_lateral",
        "pile_types[1]": "profile length fc",
        "lateral_cases[0]": "H yield_moment",
        "pile_types[2]": "length wall fy",
        "driving_cases[0]": "ram_weight stroke hammer_cushion helmet_weight resistance",
    }
    assert run.returncode == 1
    assert {need["path"] for need in json.loads(run.stdout)["needs"]} == {
        f"{record}.{field}" for record, fields in expected.items() for field in fields.split()
    }


@pytest.mark.parametrize("method", ["p-y", "reese-matlock"])
def test_the_needs_of_a_lateral_case_reach_into_every_layer(method):
    layers = [{"soil": "sand", "bottom": "2 m"}, {"soil": "clay"}]
    data = in_ground({"width": "400 mm", "length": "9 m", "allowable_compression": "900 kN"}, layers)
    data["lateral_cases"] = [{"name": "L", "pile_type": "P", "method": method}]
    fields = ("[0].unit_weight", "[0].phi", "[1].unit_weight", "[1].su")
    assert needs(data) >= {f"soil_profiles[0].layers{field}" for field in fields} | {"lateral_cases[0].H"}
