import math

import numpy as np
import pytest

from pilegui.calc.lateral.beam import Head, solve
from pilegui.calc.lateral.curves import Place, springs_at
from pilegui.calc.lateral.embedded import embed
from pilegui.model.project import Project
from pilegui.model.soil import Layer
from tests.calc.lateral.projects import CLAY, PIPE, PIPE_EI, SAND, by_id, in_ground, lateral, with_borehole
from tests.support import PSI, results_of

SPRINGS = {"soil": "clay", "unit_weight": "8 kN/m3", "py_curve": "linear", "spring_modulus": "20 MPa"}
BETA = (20_000 / (4 * PIPE_EI)) ** 0.25
STIFF = CLAY | {"py_curve": "stiff clay", "su": "100 kPa"}
TAPER = {"width": "400 mm", "toe_width": "200 mm", "length": "4 m", "E": "10 GPa"}
STEEL = PIPE | {"fy": "345 MPa"}
"""Its area is 23,831 mm², and its section modulus 3.486e-3 m³."""
REESE = SAND | {"py_curve": "Reese sand"}


def embedded(layers, elements=100, pile=PIPE):
    project = Project.model_validate(in_ground(pile, layers))
    return embed(project.pile_types[0], project.soil_profiles[0], elements)


@pytest.mark.parametrize(
    ("case", "deflection", "moment"),
    [
        ({"H": "100 kN"}, 200 * BETA / 20_000, 0.3224 * 100 / BETA),
        ({"H": "-100 kN", "head": "fixed"}, 100 * BETA / 20_000, 50 / BETA),
        ({"M": "100 kN-m"}, 200 * BETA**2 / 20_000, 100),
    ],
)
def test_hetenyis_beam_on_uniform_springs(case, deflection, moment):
    values = lateral(layers=[SPRINGS], **case).values
    assert (values["head_deflection"], values["max_moment"]) == pytest.approx((deflection, moment), rel=0.002)


def test_axial_load_softens_and_then_buckles_the_pile():
    critical = math.sqrt(20_000 * PIPE_EI)
    alpha = math.sqrt(BETA**2 - 0.5 * critical / (4 * PIPE_EI))
    expected = 100 / 20_000 * 4 * BETA**2 * alpha / (3 * alpha**2 - (2 * BETA**2 - alpha**2))
    half = lateral(layers=[SPRINGS], H="100 kN", N=f"{critical / 2} kN")
    assert half.values["head_deflection"] == pytest.approx(expected, rel=0.005)
    buckled = lateral(layers=[SPRINGS], H="100 kN", N=f"{1.1 * critical} kN")
    assert (buckled.status, buckled.values["head_deflection"]) == ("not computed", None)


def test_free_length_adds_a_cantilever():
    ground = 2 * BETA / 20_000 * (100 + 300 * BETA)
    slope = 2 * BETA**2 / 20_000 * (100 + 600 * BETA)
    values = lateral(PIPE | {"free_length": "3 m"}, [SPRINGS], H="100 kN").values
    assert values["head_deflection"] == pytest.approx(ground + 3 * slope + 900 / PIPE_EI, rel=0.002)


def test_typed_curve_and_cracked_stiffness():
    typed = {"soil": "rock", "unit_weight": "20 kN/m3", "py_points": [["50 mm", "1000 kN/m"]]}
    values = lateral(PIPE | {"cracked_factor": 0.5}, [typed], H="100 kN").values
    assert values["head_deflection"] == pytest.approx(200 * BETA * 2**0.25 / 20_000, rel=0.002)


@pytest.mark.parametrize("layers", [[SAND], [CLAY], [STIFF], [CLAY | {"bottom": "1.7 m"}, SAND]])
def test_mesh_convergence(layers):
    found = [solve(embedded(layers, count).beam, Head(200.0)).deflection[0, 0] for count in (10, 100, 400)]
    assert found[1] == pytest.approx(found[2], rel=0.002)
    assert abs(found[1] - found[2]) < abs(found[0] - found[2]) / 4


@pytest.mark.parametrize(("layer", "cycles"), [(SAND, 1), (CLAY, 1), (STIFF, 1), (REESE, 1), (REESE, 100)])
def test_loads_up_to_the_soils_limit_solve_and_greater_ones_do_not(layer, cycles):
    pile = embedded([layer], pile=PIPE | {"length": "4 m", "load_cycles": cycles})
    shares = np.array([0, 1.05, *np.geomspace(1e-4, 0.97, 30), 3])
    bent = solve(pile.beam, Head(shares * pile.limit_factor(1, 0, True)))
    assert bent.solved.tolist() == (shares < 1).tolist()
    assert (np.diff(bent.deflection[2:-1, 0]) > 0).all()


@pytest.mark.parametrize(
    "case", [{"H": "1e5 kN"}, {"H": "1500 kN"}, {"M": "1e6 kN-m"}, {"H": "1e5 kN", "head": "fixed"}]
)
def test_a_load_that_the_soil_cannot_carry_fails(case):
    assert lateral(**case).status == "fail"


@pytest.mark.parametrize(
    ("layer", "cycles", "ratios", "expected"),
    [
        (CLAY, 1, (1, 3.375, 8, 20), (0.5, 0.75, 1, 1)),
        (CLAY, 50, (1, 3, 15), (0.5, 0.72, 0.72 * (16 / 30 + 1) / 6)),
        (CLAY | {"py_curve": "stiff clay"}, 1, (1, 16), (0.5, 1)),
        (CLAY | {"py_curve": "stiff clay"}, 100, (1 + 9.6 * 0.5**4 * 2,), (0.5,)),
    ],
)
def test_clay_curves_two_metres_down(layer, cycles, ratios, expected):
    place = Place("", Layer(bottom="9 m", **layer), *np.array([[2.0], [16], [30], [1]]), 1.0, cycles)
    found = springs_at(place).reaction(0.025 * np.array(ratios)[:, None])[:, 0]
    assert found / (30 * (3 + 16 / 30 + 1)) == pytest.approx(expected)


@pytest.mark.parametrize(
    ("depth", "cycles", "a", "b"),
    [
        (0.25, 100, 0.805, 0.605),
        (1.5, 2, 1.08, 0.86),
        (3.5, 100, 0.905, 0.625),
        (8, 100, 0.88, 0.55),
        (8, 1, 0.88, 0.5),
    ],
)
def test_reeses_sand_curve_passes_through_its_points(depth, cycles, a, b):
    """A pile 1 m wide in sand of 35°, whose C1 and C2 are 2.970 and 3.419."""
    layer = Layer(bottom="9 m", **SAND | {"py_curve": "Reese sand", "k": "60000 kN/m3"})
    place = Place("", layer, *np.array([[depth], [9 * depth], [0], [1]]), 1.0, cycles)
    wedge = (2.970 * depth + 3.419) * 9 * depth
    n = 1.25 * b / (a - b)
    expected = {1 / 120: b * 0.5 ** (1 / n), 1 / 60: b, 13 / 480: (a + b) / 2, 3 / 80: a, 0.5: a}
    found = springs_at(place).reaction(np.array([1e-7, *expected])[:, None])[:, 0]
    assert found[0] == pytest.approx(60_000 * depth * 1e-7)
    assert found[1:] / wedge == pytest.approx(list(expected.values()), rel=0.001)


def test_cycles_soften_reeses_sand_and_the_notes_give_the_coefficients():
    static, cyclic = (lateral(STEEL | {"load_cycles": n}, [REESE], H="200 kN") for n in (1, 100))
    assert cyclic.status == "pass"
    assert cyclic.values["head_deflection"] > 1.1 * static.values["head_deflection"]
    assert "A = 0.70, 0.91, 1.06" in cyclic.studies[0].notes[0]
    assert "A = 2.90, 2.54, 2.13" in static.studies[0].notes[0]


@pytest.mark.parametrize("strength", [20, 200, 600, 5000])
@pytest.mark.parametrize("head", ["free", "fixed"])
@pytest.mark.parametrize("soil", ["clay", "sand"])
def test_every_mode_of_broms_against_its_textbook_form(soil, head, strength):
    k, rest, g = 9 * 30 * 0.4, 4 - 0.6, 9 * 0.4 * math.tan(math.radians(62.5)) ** 2
    modes = {
        ("clay", "free"): (
            k * (math.hypot(1.2 + rest, rest) - 1.2 - rest),
            k * (math.sqrt(0.36 + 2 * strength / k) - 0.6),
        ),
        ("clay", "fixed"): (
            k * rest,
            k * (math.sqrt((1.2 + rest) ** 2 + rest**2 + 4 * strength / k) - 1.2 - rest),
            k * (math.sqrt(0.36 + 4 * strength / k) - 0.6),
        ),
        ("sand", "free"): (8 * g, (1.5 * strength * math.sqrt(1.5 * g)) ** (2 / 3)),
        ("sand", "fixed"): (24 * g, 8 * g + strength / 4, (3 * strength * math.sqrt(1.5 * g)) ** (2 / 3)),
    }
    pile, layer = {"width": "400 mm", "length": "4 m"}, CLAY if soil == "clay" else SAND
    case = lateral(pile, [layer], method="broms", head=head, yield_moment=f"{strength} kN-m")
    assert case.values["ultimate_load"] == pytest.approx(min(modes[soil, head]))


@pytest.mark.parametrize(
    ("layers", "case", "reason"),
    [
        ([SAND], {"method": "broms"}, "yield moment"),
        ([CLAY | {"bottom": "2 m"}, SAND], {"method": "broms"}, "sand alone"),
        ([CLAY], {"method": "reese-matlock"}, "needs k"),
        ([{"soil": "rock", "unit_weight": "22 kN/m3"}], {}, "rock"),
        ([SAND | {"bottom": "10 m"}], {}, "below the last layer"),
    ],
)
def test_a_method_out_of_its_range_is_not_computed(layers, case, reason):
    found = lateral(layers=layers, H="10 kN", **case)
    assert found.status == "not computed"
    assert reason in found.checks[0].reason


@pytest.mark.parametrize(("load", "status"), [(60, "pass"), (200, "fail")])
def test_elastic_springs_do_not_hide_soil_that_gives_way(load, status):
    """Sliding 3 m of a 610 mm pile: su B ∫ (3 + w z) dz = 254.2 kN, with w = γ / su + J / B."""
    pile, w = STEEL | {"length": "3 m"}, 8 / 30 + 0.5 / 0.61
    case = lateral(pile, [CLAY | {"k": "5000 kN/m3"}], method="reese-matlock", head="fixed", H=f"{load} kN")
    assert (by_id(case)["lateral_deflection"].status, case.status) == ("pass", status)
    assert by_id(case)["lateral_capacity"].capacity == pytest.approx(30 * 0.61 * (9 + 4.5 * w) / 2.5, rel=0.001)


def test_elastic_springs_in_soil_of_unknown_strength_are_not_a_pass():
    case = lateral(STEEL, [{"soil": "sand", "k": "12000 kN/m3"}], method="reese-matlock", H="50 kN")
    assert [check.status for check in case.checks] == ["not computed", "pass", "pass", "pass"]


@pytest.mark.parametrize(("load", "status"), [(50, "pass"), (300, "not computed")])
def test_an_assumed_modulus_does_not_pass_a_pile_in_soil_that_yields(load, status):
    """At 300 kN, 2.43 H T³ / EI is 9.3 mm on the chart's k of 39.3 MN/m³; finite differences on the curves give 26."""
    case = lateral(STEEL, [SAND | {"k": None}], method="reese-matlock", H=f"{load} kN", deflection_limit="15 mm")
    assert case.values["head_deflection"] < 0.015
    assert by_id(case)["lateral_deflection"].status == status


def test_a_strength_that_falls_with_depth_is_followed():
    pile, falling = PIPE | {"length": "4 m"}, CLAY | {"bottom": "4 m", "su": "60 kPa", "su_bottom": "20 kPa"}
    steps = [CLAY | {"bottom": f"{(step + 1) / 4} m", "su": f"{58.75 - 2.5 * step} kPa"} for step in range(16)]
    smooth, stepped = (lateral(pile, layers, H="60 kN").values for layers in ([falling], steps))
    assert smooth["head_deflection"] == pytest.approx(stepped["head_deflection"], rel=0.01)
    broms = lateral(pile, [falling], method="broms", head="fixed").values
    assert broms["ultimate_load"] == pytest.approx(9 * 20 * 0.61 * (4 - 1.5 * 0.61))


def test_axial_load_lowers_the_yield_moment_of_steel():
    case = lateral(STEEL, method="broms", H="100 kN", N="2383.1 kN")
    assert case.values["max_moment"] == pytest.approx(245e3 * 3.486e-3, rel=0.001)


@pytest.mark.parametrize("method", ["p-y", "reese-matlock"])
@pytest.mark.parametrize(("factor", "allowed", "status"), [(None, 60, "fail"), (1, 150, "pass")])
def test_a_yield_moment_takes_the_factor_of_safety(method, factor, allowed, status):
    """The working moment is 130 to 140 kN·m."""
    case = lateral(method=method, H="100 kN", yield_moment="150 kN-m", safety_factor=factor)
    assert (by_id(case)["lateral_moment"].capacity, case.status) == (pytest.approx(allowed), status)


@pytest.mark.parametrize(
    ("rules", "axial", "share", "status"),
    [
        ("ACI and IBC", 0, 1, "pass"),
        ("ACI and IBC", 2383.1, 1 - 100 / (0.35 * 345), "fail"),
        ("ACI and IBC", -2383.1, 1 - 100 / (0.35 * 345), "fail"),
        ("Army Corps", 1191.55, 1 - 50 / (0.5 * 345), "pass"),
    ],
)
def test_steel_meets_its_allowable_stresses(rules, axial, share, status):
    check = by_id(lateral(STEEL | {"stress_rules": rules}, H="100 kN", N=f"{axial} kN"))["lateral_moment"]
    assert (check.capacity, check.status) == (pytest.approx(share * 5 / 9 * 345e3 * 3.486e-3, rel=0.001), status)


def test_a_pile_that_stands_free_allows_for_buckling():
    """By AISC 360, with twice the free length and the fixity depth, and the magnifier's 12/23 of Euler's load."""
    euler = math.pi**2 * PIPE_EI / (2 * (10 + 3.048)) ** 2
    share = (1 - 800 / (0.877 * euler / 1.67)) * (1 - 800 / (12 / 23 * euler))
    case = lateral(STEEL | {"free_length": "10 m"}, method="reese-matlock", H="20 kN", N="800 kN")
    check = by_id(case)["lateral_moment"]
    assert (check.capacity, check.status) == (pytest.approx(share * 5 / 9 * 345e3 * 3.486e-3, rel=0.001), "fail")


def test_timber_meets_its_allowable_bending_stress():
    pile = {"material": "timber", "species": "Douglas fir", "width": "12 in", "length": "10 m"}
    check = by_id(lateral(pile, H="60 kN"))["lateral_moment"]
    assert (check.capacity, check.status) == (pytest.approx(1700 * PSI * math.pi * 0.3048**3 / 32), "fail")


@pytest.mark.parametrize("method", ["p-y", "reese-matlock"])
@pytest.mark.parametrize("pile", [PIPE, {"width": "400 mm", "length": "15 m", "fc": "30 MPa"}])
def test_a_moment_that_meets_no_known_strength_is_not_a_pass(method, pile):
    case = lateral(pile, method=method, H="100 kN")
    assert (case.status, by_id(case)["lateral_deflection"].status) == ("not computed", "pass")
    assert "yield moment" in by_id(case)["lateral_moment"].reason


@pytest.mark.parametrize("method", ["p-y", "broms", "reese-matlock"])
@pytest.mark.parametrize("sign", ["", "-"])
def test_an_axial_load_that_the_pile_cannot_take_fails_by_every_method(method, sign):
    case = {"method": method, "H": "10 kN", "yield_moment": "90 kN-m"}
    light, heavy = (lateral(STEEL, N=f"{sign}{n} kN", **case) for n in (2800, 7500))
    assert (light.status, heavy.status) == ("pass", "fail")
    assert by_id(heavy)["lateral_moment"].capacity == pytest.approx(0.35 * 345 * 23.831, rel=0.001)


def test_yield_moment_and_deflection_limit():
    checks = by_id(lateral(H="200 kN", yield_moment="300 kN-m", deflection_limit="12 mm"))
    assert (checks["lateral_moment"].status, checks["lateral_deflection"].status) == ("fail", "fail")


@pytest.mark.parametrize(("axial", "advice"), [(2000, None), (1000, "batter"), (300, "deadman")])
def test_guide_to_inclined_loads(axial, advice):
    warnings = lateral(H="100 kN", N=f"{axial} kN", yield_moment="900 kN-m").warnings
    assert advice in warnings[0] if advice else not warnings


def test_the_limit_load_in_cyclic_soft_clay_is_what_is_left_after_softening():
    """Sliding 3 m of a 1 m pile: 0.72 su B ∫ (3 + w z) w z / 6 dz, with w = γ / su + J / B."""
    pile, w = {"width": "1 m", "length": "3 m", "E": "30 GPa", "load_cycles": 100}, 8 / 30 + 0.5
    check = by_id(lateral(pile, [CLAY], head="fixed", H="10 kN"))["lateral_capacity"]
    assert check.capacity == pytest.approx(0.72 * 30 * w / 6 * (13.5 + 9 * w) / 2.5, rel=0.001)


def test_a_typed_curve_that_softens_is_not_counted_on_for_its_peak():
    brittle = {"soil": "rock", "unit_weight": "20 kN/m3", "py_points": [["5 mm", "500 kN/m"], ["10 mm", "100 kN/m"]]}
    check = by_id(lateral(PIPE | {"length": "4 m"}, [brittle], head="fixed", H="200 kN"))["lateral_capacity"]
    assert (check.capacity, check.status) == (pytest.approx(400 / 2.5), "fail")


def test_the_usual_strain_is_for_the_weaker_end_of_a_layer():
    falling = CLAY | {"su": "100 kPa", "su_bottom": "20 kPa"}
    usual, typed = (lateral(layers=[falling | {"eps50": strain}], H="100 kN").values for strain in (None, 0.02))
    assert usual["head_deflection"] == typed["head_deflection"]


def test_a_tapered_cantilever_bends_as_a_cone():
    """Held fast where it is 350 mm wide, 5 m down: y = H L³ / (3 E I) × (its width there over that at the load)."""
    rock = SPRINGS | {"spring_modulus": "100000 MPa"}
    pile = {"width": "400 mm", "toe_width": "300 mm", "length": "10 m", "free_length": "5 m", "E": "1 GPa"}
    expected = 5**3 / (3 * 1e6 * math.pi / 64 * 0.35**4) * 0.35 / 0.4
    found = lateral(pile, [rock], H="1 kN").values["head_deflection"]
    assert found == pytest.approx(expected, rel=0.06)  # the ground is not quite rigid
    assert found > expected


def test_a_taper_narrows_the_soil_that_resists():
    pile, deep = TAPER | {"head_depth": "10 m"}, CLAY | {"unit_weight": "20 kN/m3"}
    sliding = by_id(lateral(pile, [deep], head="fixed", H="1 kN"))["lateral_capacity"]
    assert sliding.capacity == pytest.approx(9 * 30 * 0.3 * 4 / 2.5)
    broms = lateral(TAPER, [CLAY], method="broms", head="fixed").values
    assert broms["ultimate_load"] == pytest.approx(9 * 30 * 0.2 * (4 - 1.5 * 0.4))
    assert lateral(TAPER, method="reese-matlock", H="1 kN").status == "not computed"


@pytest.mark.parametrize(("method", "load"), [("p-y", 300), ("broms", 200), ("reese-matlock", 300)])
def test_a_weaker_borehole_governs(method, load):
    loose = SAND | {"phi": "20 deg", "k": "1000 kN/m3", "unit_weight": "4 kN/m3"}
    case = {"method": method, "H": f"{load} kN", "yield_moment": "2000 kN-m"}
    pile = PIPE | {"deflection_limit": "60 mm"}
    data = with_borehole(in_ground(pile, [SAND]), loose) | {"lateral_cases": [{"name": "L", "pile_type": "P"} | case]}
    both, alone = results_of(data).subjects["lateral_cases", "L"], lateral(pile, [loose], **case)
    assert (lateral(pile, **case).status, both.status) == ("pass", "fail")
    assert both.values == alone.values
    assert all("Other" in check.reason for check in both.checks)


def test_broms_without_a_load_is_not_a_pass():
    assert lateral(method="broms", yield_moment="900 kN-m").status == "not computed"


@pytest.mark.parametrize("method", ["broms", "reese-matlock"])
def test_a_static_method_says_that_it_leaves_out_the_cycles(method):
    case = lateral(PIPE | {"load_cycles": 100}, method=method, H="10 kN", yield_moment="900 kN-m")
    assert "load cycles" in case.warnings[0]
