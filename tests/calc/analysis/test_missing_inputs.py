"""Inputs that are missing, blank or without effect."""

import pytest

from pilegui.calc.analysis.needs import all_needs
from pilegui.calc.analysis.project import analyse
from pilegui.calc.design.building import design_all
from pilegui.calc.design.cap import design_cap
from pilegui.model.inputs import path_text
from pilegui.model.project import Project
from tests.support import ACI19, EC2, column, job, results_of

LACKING = {"columns[0].size", *(f"pile_types[0].allowable_{key}" for key in ("compression", "tension", "lateral"))}
LACKING |= {f"pile_types[0].{key}" for key in ("fc", "fy", "bars")}  # for its own strength in tension


def paths(results, needs):
    return {path_text(results.path_of(need.input)) for need in needs}


def unused(results):
    return [path_text(results.path_of(each.input)) for each in results.all_notices if each.id == "unused_input"]


def undescribed():
    loads = {"D": {"N": "1500 kN"}, "W": {"Hx": "100 kN", "N": "-2500 kN"}}
    return {
        "load_cases": [{"name": "D", "kind": "dead"}, {"name": "W", "kind": "wind"}],
        "columns": [{"name": "C1", "loads": loads}],
        "pile_types": [{"name": "P", "width": "450 mm"}],
    }


def test_a_column_without_a_cap_lists_what_its_design_will_need():
    project = Project.model_validate(undescribed())
    results = analyse(project)
    assert paths(results, all_needs(results)) == {"caps", *LACKING}
    blocker = design_all(project).blockers["C1"]
    assert paths(results, blocker.needs) == LACKING
    assert all(need.reason in blocker.reason for need in blocker.needs)


def test_the_design_of_one_cap_names_every_missing_input():
    results = results_of(job([]) | undescribed() | {"combinations": []})
    assert paths(results, design_cap(results, "T").blocker.needs) == LACKING


def test_one_complete_pile_type_is_enough_for_a_design():
    data = undescribed()
    allowable = {f"allowable_{key}": "900 kN" for key in ("compression", "tension", "lateral")}
    data["pile_types"].append({"name": "Q", "width": "450 mm", **allowable})
    results = results_of(data)
    assert paths(results, all_needs(results)) == {"caps", "columns[0].size"}


@pytest.mark.parametrize("typed", [False, True])
@pytest.mark.parametrize(
    ("code", "sds", "is_open", "needs"),
    [
        (ACI19, None, True, {"settings.sds"}),
        (ACI19, 0.0, False, set()),
        (ACI19, 0.33, True, set()),
        (EC2, None, True, set()),
        (EC2, 0.1, True, set()),
    ],
)
def test_seismic_ties_stay_open_until_the_inputs_rule_them_out(code, sds, is_open, needs, typed):
    data = job(code=code, settings={"sds": sds})
    data["load_cases"].append({"name": "E", "kind": "seismic"})
    data["columns"][0]["loads"]["E"] = {"My": "100 kN-m"}
    data["combinations"] = [each | {"factors": {"D": 1, "E": 1}} for each in data["combinations"] if typed]
    results = results_of(data)
    assert ("seismic_ties" in results.caps["F"].by_id) == is_open
    assert paths(results, all_needs(results)) == needs
    assert unused(results) == ["settings.sds"] * (code == EC2 and sds is not None)


def test_a_blank_reason_is_called_a_reason():
    with pytest.raises(ValueError, match="a reason cannot be empty"):
        Project.model_validate(job(cap={"by_others": {"seismic_ties": " "}}))


@pytest.mark.parametrize(("cap", "found"), [({}, ["settings.buoyancy_factor"]), ({"water_height": "1 m"}, [])])
def test_a_buoyancy_factor_needs_water_at_a_cap(cap, found):
    data = job(settings={"buoyancy_factor": 1.2}, cap=cap)
    layer = {"soil": "sand", "bottom": "30 m", "unit_weight": "19 kN/m3"}
    data["soil_profiles"] = [{"name": "B", "water_depth": "20 m", "layers": [layer]}]
    assert [path for path in unused(results_of(data)) if path.startswith("settings")] == found


def test_a_cores_concrete_strength_counts_in_bearing():
    def dowels_needed(strength):
        core = column(size="1.6 m", N="20000 kN") | {"shape": "core", "core_wall": "200 mm", "fc": strength}
        return results_of(job(columns=[core])).caps["F"].by_id["column_dowels"].demand

    assert dowels_needed("20 MPa") > dowels_needed("28 MPa")
