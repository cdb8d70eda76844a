"""Piles under their caps' forces: bending, tension, earthquakes and the joint. Values are hand arithmetic."""

import math

import pytest

from pilegui.calc.formula.check import Status
from tests.pile_support import bent, four, published
from tests.support import IN, KIP, PSI, cap_of, printed, results_of

PILE = published("nigels")
PIPE = {"material": "steel", "shape": "pipe", "width": "16 in", "wall": "0.5 in", "fy": "36 ksi"}
BORED = {"material": "cast-in-place", "width": "24 in", "fc": "4 ksi", "fy": "60 ksi", "bars": "8 #8"}


def near(value):
    return pytest.approx(value, rel=0.005)


def joined(**connection):
    return PILE | {"connection": connection or None}


def test_plain_embedment_holds_no_tension_without_bond():
    cap = cap_of(four(joined(kind="embedment"), -10))
    assert cap.by_id["pile_pull_out"].status is Status.FAIL
    assert cap.steel.pile_dowels is None


def test_embedment_needs_both_bond_and_developed_strands():
    checks = cap_of(four(joined(kind="embedment", bond_stress="100 psi"), -45, embedment="12 in")).by_id
    assert (checks["pile_pull_out"].capacity / KIP, checks["pile_pull_out"].status) == (near(57.6), "pass")
    assert (checks["strand_development"].capacity / KIP, checks["strand_development"].status) == (near(39.66), "fail")


@pytest.mark.parametrize(("inches", "counted"), [(24, 24), (90, 1000 / 25.4 - 7)])
def test_exposed_strand_counts_as_far_as_the_cap_holds_it(inches, counted):
    check = cap_of(four(joined(kind="exposed strand", strand_length=f"{inches} in"), -20)).by_id["exposed_strand"]
    assert check.capacity / KIP == near(0.9 * 0.612 * counted / 0.5)


@pytest.mark.parametrize(
    "pile", [joined(kind="exposed strand"), BORED | {"connection": {"kind": "embedment"}}, PIPE | {"connection": {}}]
)
def test_a_joint_that_cannot_be_checked_is_no_pass(pile):
    assert cap_of(four(pile, -20)).by_id["pile_connection"].status is Status.NOT_COMPUTED


@pytest.mark.parametrize(
    ("bars", "inches", "status"),
    [("8 #6", 1.3 * 0.8 * 0.75 * 28.46, "pass"), ("8 #11", 1.41 * 28.46, "fail")],
)
def test_a_lap_with_larger_bars_must_develop_them(bars, inches, status):
    """ACI 318-19 25.5.2.2. Well covered, a bar develops in 0.075 × 60000 / (2.5 √4000) = 28.46 diameters."""
    pile = BORED | {"width": "30 in", "bars": bars, "connection": {"dowels": "6 #6", "dowel_length": "24 in"}}
    check = cap_of(four(pile, -100, fy="60 ksi")).by_id["dowel_in_pile"]
    assert (check.demand / IN, check.status) == (near(inches), status)


@pytest.mark.parametrize(
    ("bars", "couplers", "status"), [("8 #11", None, None), ("8 #14", None, "fail"), ("8 #14", True, None)]
)
def test_bars_too_large_to_lap_need_couplers(bars, couplers, status):
    pile = BORED | {"width": "30 in", "bars": bars, "connection": {"dowels": "6 #6", "couplers": couplers}}
    assert getattr(cap_of(four(pile, -100)).by_id.get("dowel_lap"), "status", None) == status


def test_a_cap_types_dowels_replace_the_piles():
    cap = cap_of(four(PILE, -20, pile_dowels="4 #8"))
    assert printed(cap.by_id["dowel_in_pile"], "d_b") / IN == near(1)


def test_a_fixed_head_is_checked_against_its_connection():
    assert bent(four(joined(), 20), 10, fixed=True)["pile_connection"].status is Status.NOT_COMPUTED
    light, heavy = (bent(four(PILE, 20), moment, fixed=True) for moment in (10, 60))
    assert (light["pile_head_strength"].status, heavy["pile_head_strength"].status) == ("pass", "fail")
    assert light["pile_dowel_development"].status is Status.PASS
    assert bent(four(PILE, 20), 60)["pile_head_strength"].status is Status.PASS


def test_a_fixed_head_needs_a_deep_socket():
    pile = PIPE | {"connection": {"kind": "embedment"}}
    shallow, deep = (bent(four(pile, 20, embedment=f"{inches} in"), 50, True)["pile_socket"] for inches in (4, 20))
    assert (shallow.status, deep.status) == ("fail", "pass")
    assert deep.demand / PSI == near(6 * 600_000 / (16 * 400))


def test_steel_in_its_upper_region():
    check = bent(four(PIPE | {"stress_rules": "Army Corps"}, 200), 60)["pile_combined_stress"]
    assert check.demand == near(200 / 24.35 / 18 + 720 / 91.5 / 20)


def test_bending_across_the_corners_of_a_square():
    def stress(**push):
        return printed(bent(four(PILE, 50, push), 24)["pile_combined_stress"], "f_b") / PSI

    assert stress(Hy="1 kip") == near(1000)
    assert stress(Hx="1 kip", Hy="1 kip") == near(1414)
    assert stress(Hx="1 kip", Mz="5 kip-ft") == near(1414)


def test_tension_meets_the_bars_with_the_hydraulic_factor():
    plain, wet = (cap_of(four(BORED | {"hydraulic": flag}, -100)).by_id["pile_interaction"] for flag in (False, True))
    assert plain.utilisation == near(100 / (0.9 * 60 * 6.32))
    assert wet.utilisation == near(1.65 * plain.utilisation)


def test_the_corps_factor_a_prestressed_piles_service_load():
    check = cap_of(four(PILE | {"stress_rules": "Army Corps"}, -20)).by_id["pile_interaction"]
    assert (check.combination, check.utilisation) == ("S", near(1.9 * 20 / (0.7 * 270 * 0.612)))


def test_slenderness_magnifies_the_least_moment():
    pile = BORED | {"E": "3600 ksi", "free_length": "10 ft"}
    check = cap_of(four(pile, 200)).by_id["pile_interaction"]
    critical = math.pi**2 * 900 * (math.pi * 24**4 / 64) / 480**2
    assert printed(check, "M_u") / KIP / IN == near(200 * 1.32 / (1 - 200 / 0.75 / critical))


def test_a_moment_that_is_not_a_number_is_no_pass():
    assert {check.status for check in bent(four(joined(), 50), math.nan).values()} == {Status.NOT_COMPUTED}


def test_a_typed_tension_stands_for_a_pile_whose_steel_is_not_described():
    cap = cap_of(four({"fc": "5000 psi"}, -20))
    assert "pile_interaction" not in cap.by_id
    assert cap.status is Status.PASS


def test_the_seismic_spiral():
    spiral = {"diameter": "0.375 in", "pitch": "2 in", "fy": "80 ksi", "seismic_category": "D to F"}
    data = four(PILE | {"steel_pattern": "circle", "spiral": spiral}, 180)
    data["load_cases"][0]["kind"] = "seismic"
    checks = cap_of(data).by_id
    ratio = checks["seismic_spiral"]
    assert (ratio.demand, ratio.capacity) == near((0.06 * (2.8 + 2.3 * 180 / 864) * 6 / 80, 4 * 0.1104 / 16))
    assert checks["seismic_pitch"].capacity / IN == near(2.4)
    assert (checks["seismic_axial_load"].capacity / KIP, checks["seismic_axial_load"].status) == (near(172.8), "fail")


def test_the_diagram_shows_every_piles_factored_load():
    results = results_of(four(BORED, 150))
    study = next(each for each in results.subjects["pile_types", "P"].studies if each.title == "Section strength")
    assert list(study.figures(results.context)[0].series[-1].y / KIP) == near([150] * 4)


def two_types(kips, second, **more):
    """Piles 1 and 4 are of a second type, which is as stiff."""
    data = four(joined(dowels="8 #6"), kips, **more)
    data["pile_types"][0]["axial_stiffness"] = "100 kN/mm"
    data["pile_types"].append(data["pile_types"][0] | {"name": "Q", "connection": second})
    for index in (0, 3):
        data["cap_types"][0]["piles"][index].append({"pile_type": "Q"})
    return data


def scheduled(cap):
    return {mark.use: str(mark.bars) for mark in cap.schedule if mark.use.startswith("Pile dowels")}


def test_each_pile_type_is_held_by_its_own_dowels():
    check = cap_of(two_types(-60, {"dowels": "4 #4"})).by_id["pile_anchorage"]
    assert (check.capacity / IN**2, check.status, check.site.text) == (near(0.8), "fail", "pile 1")


@pytest.mark.parametrize("kips", [20, -20])
def test_each_pile_type_has_its_dowels_in_the_schedule(kips):
    cap = cap_of(two_types(kips, {"dowels": "4 #5"}))
    assert scheduled(cap) == {"Pile dowels of P, 8 in each": "16 #6", "Pile dowels of Q, 4 in each": "8 #5"}


@pytest.mark.parametrize("built", [{}, {"as_driven": [["-1 m", "-1 m"], None, None, None]}])
def test_an_embedded_pile_type_borrows_no_dowels(built):
    cap = cap_of(two_types(-20, {"kind": "embedment"}, cap=built))
    assert (list(scheduled(cap)), cap.by_id["pile_pull_out"].status) == (["Pile dowels of P, 8 in each"], "fail")


def test_a_raked_piles_dowels_carry_its_axial_force():
    data = four(PILE | {"axial_stiffness": "1e5 kN/mm", "lateral_stiffness": "0.001 kN/mm"}, -50, fy="60 ksi")
    for pile, direction in zip(data["cap_types"][0]["piles"], (180, 0, 180, 0), strict=True):
        pile.append({"rake": 0.5, "direction": f"{direction} deg"})
    assert cap_of(data).by_id["pile_anchorage"].demand / IN**2 == near(50 * 1.25**0.5 / 54)


def test_an_embedded_h_pile_bonds_and_bears_on_its_own_sides():
    pile = PIPE | {"shape": "H", "depth": "12 in", "connection": {"kind": "embedment", "bond_stress": "100 psi"}}
    checks = bent(four(pile, -20, embedment="20 in"), 50, True)
    assert checks["pile_pull_out"].capacity / KIP == near(0.1 * 2 * (16 + 12) * 20)
    assert checks["pile_socket"].demand / PSI == near(6 * 600_000 / (12 * 400))
