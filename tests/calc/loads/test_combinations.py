import pytest

from tests.support import ACI19, ACI89, EC2, cap_of, job, results_of

CASES = [{"name": name, "kind": kind} for name, kind in (("D", "dead"), ("L", "live"), ("W", "wind"))]


@pytest.mark.parametrize(
    ("code", "kind", "expected"),
    [
        (ACI19, "strength", [(1.4, 0, 0), (1.2, 1.6, 0), (1.2, 1, 1), (1.2, 1, -1), (0.9, 0, 1), (0.9, 0, -1)]),
        (ACI19, "service", [(1, 0, 0), (1, 1, 0), (1, 0, 0.6), (1, 0.75, -0.45), (0.6, 0, 0.6)]),
        (ACI89, "strength", [(1.4, 1.7, 0), (1.05, 1.275, 1.275), (0.9, 0, -1.3)]),
        (EC2, "strength", [(1.35, 1.5, 0), (1.35, 1.5, 0.9), (1.35, 1.05, -1.5), (1, 0, 1.5)]),
        (EC2, "service", [(1, 1, 0.6), (1, 0.7, 1), (1, 0, -1)]),
    ],
)
def test_the_codes_own_combinations(code, kind, expected):
    table = results_of({"code": code, "load_cases": CASES}).table
    assert set(expected) <= set(map(tuple, table.factors[table.service == (kind == "service")].tolist()))
    assert len(set(table.names)) == len(table.names)


def factors_of(kind, *cases, **project):
    cases = [{"name": f"K{index}", "kind": case} for index, case in enumerate(cases)]
    table = results_of({"load_cases": cases, **project}).table
    return set(map(tuple, table.factors[table.service == (kind == "service")].tolist()))


def test_snow_is_at_strength_level_in_asce_7_22():
    settings = {"load_code": "ASCE 7-22"}
    assert {(1.2, 1.6, 0.3), (1.2, 1, 1)} <= factors_of("strength", "dead", "live", "snow", settings=settings)
    assert {(1, 0, 0.7), (1, 0.75, 0.525)} <= factors_of("service", "dead", "live", "snow", settings=settings)


def test_the_vertical_effect_of_an_earthquake():
    assert {(1.35, -1), (0.75, 1)} <= factors_of("strength", "dead", "seismic", settings={"sds": 0.75})
    assert {(1.105, 0.7), (0.495, -0.7)} <= factors_of("service", "dead", "seismic", settings={"sds": 0.75})


@pytest.mark.parametrize(("annex", "reduced"), [("recommended", 1.1475), ("UK", 1.24875)])
def test_expressions_6_10a_and_b(annex, reduced):
    found = factors_of(
        "strength", "dead", "live", settings={"load_code": "EN 1990 6.10a and b", "national_annex": annex}
    )
    assert {(1.35, 1.05), (reduced, 1.5), (1, 1.5)} <= found
    assert (1.35, 1.5) not in found


def test_combined_loads_gain_only_the_dead_case():
    cases = ("dead", "combined service", "combined strength")
    assert factors_of("service", *cases, code=EC2) == {(1, 0, 0), (1, 1, 0)}
    assert factors_of("strength", *cases, code=EC2) == {(1.35, 0, 0), (1, 0, 0), (1.35, 0, 1), (1, 0, 1)}


def test_combined_loads_never_take_the_buildings_weight_twice():
    data = job() | {"combinations": []}
    data["load_cases"].append({"name": "U", "kind": "combined strength"})
    data["columns"][0]["loads"]["U"] = {"N": "-100 kN"}
    assert "Put a dead case with no column loads first" in cap_of(data).by_id["loads"].reason


def test_column_loads_that_reach_no_strength_combination_are_not_a_pass():
    data = job()
    data["load_cases"].append({"name": "Weight", "kind": "dead"})
    data["combinations"][1]["factors"] = {"Weight": 1.4}
    assert cap_of(data).status == "not computed"


def test_uk_roof_load_accompanies_the_floors():
    cases, uk = ("dead", "live", "roof live"), {"national_annex": "UK"}
    assert (1.35, 1.5, 1.05) in factors_of("strength", *cases, code=EC2, settings=uk)
    assert (1.35, 1.5, 1.05) not in factors_of("strength", *cases, code=EC2)


def test_combined_loads_meet_the_caps_surcharge_and_a_light_cap():
    """The cap covers 5.29 m², so it weighs 132.25 kN and carries 52.9 kN."""
    data = job(settings={"concrete_unit_weight": "25 kN/m3"}, cap={"surcharge": "10 kPa"}) | {"combinations": []}
    data["load_cases"] += [{"name": "L", "kind": "live"}, {"name": "S", "kind": "combined service"}]
    data["load_cases"].append({"name": "U", "kind": "combined strength"})
    data["columns"][0]["loads"] = {"S": {"N": "-400 kN"}, "U": {"N": "3000 kN"}}
    totals = cap_of(data).forces.reactions.sum(axis=1)
    assert (totals.min(), totals.max()) == pytest.approx((-400 + 0.6 * 132.25, 3000 + 1.4 * 132.25 + 1.6 * 52.9))
