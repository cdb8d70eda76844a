"""A pile type as a member. Expected values are hand arithmetic, in pounds and inches unless they say otherwise."""

import math

import numpy as np
import pytest

from pilegui.calc.formula.check import NotComputedError, Status
from pilegui.calc.pile.handling import LIFTS
from pilegui.calc.pile.limits import driving_trace, f_dc, f_dt
from pilegui.calc.pile.section import section_of
from pilegui.model.piles import PileType
from tests.pile_support import KIP_FT, bent, checks_of, four, pile_of
from tests.support import EC2, FT, IN, KIP, PSI, cap_of, results_of

SQUARE = {"shape": "square", "width": "12 in", "fc": "5000 psi"}
REINFORCED = SQUARE | {"bars": "4 #8", "fy": "60 ksi"}
PRESTRESSED = SQUARE | {"material": "prestressed", "strands": {"count": 4, "effective_stress": "170 ksi"}}
CAST = SQUARE | {"material": "cast-in-place"}
PIPE = {"material": "steel", "shape": "pipe", "width": "16 in", "wall": "0.5 in", "fy": "36 ksi"}
TIMBER = {"material": "timber", "width": "12 in", "toe_width": "8 in", "species": "southern pine"}
CORPS = {"stress_rules": "Army Corps"}
PIPE_AREA = math.pi * 15.5 * 0.5


def near(value, rel=0.003):
    return pytest.approx(value, rel=rel)


def made(pile):
    return PileType.model_validate({"name": "P", **pile})


@pytest.mark.parametrize(
    ("pile", "pounds"),
    [
        (SQUARE, 0.33 * 5000 * 144),
        (REINFORCED, 0.33 * 5000 * 144 + 24000 * 3.16),
        (REINFORCED | {"fy": "100 ksi"}, 0.33 * 5000 * 144 + 30000 * 3.16),
        (PRESTRESSED, (1650 - 0.27 * 722.5) * 144),
        (PRESTRESSED | {"hydraulic": True}, 0.85 * (1650 - 0.27 * 722.5) * 144),
        (PRESTRESSED | CORPS | {"strands": {"count": 8, "effective_stress": "170 ksi"}}, (2000 - 1445) * 144),
        (SQUARE | CORPS | {"hydraulic": True}, 0.7 * 0.8 * 4250 * 144 / 1.7 / 1.3),
        (CAST, 0.3 * 5000 * 144),
        (CAST | {"casing": "plain"}, 0.33 * 5000 * 144),
        (CAST | {"casing": "confining"}, 0.4 * 5000 * 144),
        (CAST | {"casing": "confining", "width": "20 in"}, 0.33 * 5000 * 400),
        (CAST | {"shape": "pipe", "wall": "0.5 in"}, 0.33 * 5000 * math.pi * 5.5**2),
        (CAST | CORPS, 0.27 * 5000 * 144),
        (CAST | CORPS | {"casing": "confining"}, 0.33 * 5000 * 144),
        (PIPE, 12600 * PIPE_AREA),
        (PIPE | {"fy": "80 ksi"}, 24000 * PIPE_AREA),
        (PIPE | CORPS, 10000 * PIPE_AREA),
        (PIPE | CORPS | {"toe_protection": "shoes"}, 12000 * PIPE_AREA),
        (PIPE | CORPS | {"toe_protection": "shoes and tests"}, 14400 * PIPE_AREA),
        (PIPE | {"allowable_stress": "9 ksi"}, 9000 * PIPE_AREA),
        (TIMBER, 825 * math.pi * 16),
        (TIMBER | {"species": "Douglas fir", "treatment": "untreated or dried"}, 875 / 0.9 * math.pi * 16),
    ],
)
def test_allowable_loads(pile, pounds):
    assert pile_of(pile).values["structural_allowable"] / KIP * 1000 == near(pounds)


def test_an_h_section_is_just_under_the_aisc_table():
    hp14x73 = {"shape": "H", "width": "14.6 in", "depth": "13.6 in", "wall": "0.505 in"}
    area, inertia, modulus = section_of(made(hp14x73))
    assert (area / IN**2, inertia / IN**4, modulus / IN**3) == near((21.4, 261, 35.8), 0.015)


def test_the_lesser_capacity_governs_and_is_named():
    check = cap_of(four(SQUARE, 250)).by_id["pile_compression"]
    assert (check.status, check.capacity / KIP) == (Status.FAIL, near(237.6))
    assert any("own strength governs" in getattr(entry, "remark", "") for entry in check.working)


def test_computed_losses():
    """fcir = 0.9 × 0.612 × 202500 / 144 = 774.6; ES 6546, CR 10954, SH 5749, RE 4070 × 1.012."""
    values = pile_of(PRESTRESSED | {"strands": {"count": 4}}).values
    assert values["prestress_loss"] / PSI == near(27367)
    assert values["effective_prestress"] / PSI == near((202500 - 27367) * 0.612 / 144)


@pytest.mark.parametrize(("feet", "least"), [(30, 400), (50, 550), (51, 700)])
def test_least_prestress(feet, least):
    assert checks_of(pile_of(PRESTRESSED | {"length": f"{feet} ft"}))["least_prestress"].demand / PSI == near(least)


def test_too_early_a_release_fails():
    strands = {"count": 8, "release_strength": "2500 psi"}
    check = checks_of(pile_of(PRESTRESSED | {"strands": strands}))["release_stress"]
    assert (check.status, check.demand / PSI, check.capacity / PSI) == (Status.FAIL, near(1549), near(1500))


def driving_limits(pile):
    trace = driving_trace(pile)
    return trace[f_dc], trace[f_dt]


def test_driving_limits():
    assert np.array(driving_limits(made(PRESTRESSED))) / PSI == near([4250 - 722.5, 212.1 + 722.5])
    assert np.array(driving_limits(made(PIPE))) / PSI == near([32400, 32400])
    with pytest.raises(NotComputedError, match="concrete strength"):
        driving_limits(made({"width": "12 in"}))


def test_design_strengths():
    values = pile_of(REINFORCED).values
    assert values["axial_strength"] / KIP == near(0.65 * 0.8 * (4.25 * (144 - 3.16) + 60 * 3.16))
    assert values["tensile_strength"] / KIP == near(0.9 * 60 * 3.16)
    assert pile_of(REINFORCED, EC2).values["tensile_strength"] / KIP == near(60 * 3.16 / 1.15)


@pytest.mark.parametrize(("points", "coefficient"), [(1, 0.0429), (2, 0.02145), (3, 0.00953)])
def test_each_lift_balances_and_shares_its_peaks(points, coefficient):
    lift = LIFTS[points]
    moments = lift.moments(np.union1d(np.linspace(0, 1, 2001), lift.points))
    assert (moments.max(), -moments.min(), lift.coefficient) == near((coefficient,) * 3)
    assert moments[-1] == pytest.approx(0, abs=1e-12)


def test_a_lift_fails_only_if_it_was_chosen_or_none_works():
    """722.5 psi on 288 in³ allows 17.34 kip-ft, which is 42.4, 59.9 and 89.9 ft of pile."""
    for feet, points, status in ((42, 1, "pass"), (59, 2, "pass"), (89, 3, "pass"), (91, 3, "fail")):
        pile = pile_of(PRESTRESSED | {"length": f"{feet} ft"})
        assert (pile.values["lift_points"], pile.status) == (points, status)
    assert pile_of(PRESTRESSED | {"length": "59 ft", "lift_points": 1}).status is Status.FAIL
    assert pile_of(SQUARE | {"length": "59 ft", "lift_points": 1}).status is Status.NOT_COMPUTED


@pytest.mark.parametrize("material", ["prestressed", "precast", "cast-in-place", "steel", "timber"])
@pytest.mark.parametrize("shape", ["round", "square", "octagon", "pipe", "H"])
@pytest.mark.parametrize("known", [{}, {"fc": "5000 psi", "fy": "50 ksi"}, {"strands": {"count": 6}}])
def test_a_pile_with_few_details_still_passes(material, shape, known):
    pile = {"material": material, "shape": shape, "length": "60 ft", **known}
    assert results_of(four(pile, 50)).status is Status.PASS


def test_lift_moments_need_no_strength():
    pile = pile_of({"shape": "square", "width": "12 in", "length": "40 ft", "lift_impact": 0.5})
    assert pile.values["lift_moment_2"] / KIP_FT == near(0.02145 * 0.15 * 1600 * 1.5)
    assert not pile.checks


def test_a_free_standing_pile_lifts_safely_but_buckles():
    """le = 2 × (20 + 10) ft; EI = 0.25 × 4000 ksi × 1728 in⁴."""
    pile = PRESTRESSED | {"length": "55 ft", "E": "4000 ksi"}
    assert results_of(four(pile, 100)).status is Status.PASS
    free = pile | {"free_length": "20 ft"}
    assert checks_of(pile_of(free))["handling"].status is Status.PASS
    assert pile_of(free).values["buckling_load"] / KIP == near(math.pi**2 * 1.728e6 / 720**2)
    assert cap_of(four(free, 100)).by_id["pile_buckling"].status is Status.FAIL
    assert cap_of(four({"width": "12 in", "free_length": "20 ft"}, 10)).by_id["pile_buckling"].status == "not computed"


def test_a_slender_pile_buckles_in_very_soft_clay():
    """Pc = 2 √(67 su EI), with I = 9.63 in⁴; then 0.877 Pc / 1.67."""
    pile = PIPE | {
        "width": "4 in",
        "fy": "80 ksi",
        "E": "29000 ksi",
        "wall": "0.6 in",
        "length": "40 ft",
        "profile": "B",
    }
    layer = {"bottom": "60 ft", "soil": "clay", "unit_weight": "100 pcf", "su": "100 psf"}
    data = four(pile, 130) | {"soil_profiles": [{"name": "B", "layers": [layer]}]}
    critical = 2 * math.sqrt(67 * 100 / 144 * 29e6 * math.pi / 64 * (4**4 - 2.8**4)) / 1000
    check = cap_of(data).by_id["pile_buckling"]
    assert (check.status, check.capacity / KIP) == (Status.FAIL, near(0.877 * critical / 1.67))


def test_steel_and_timber_columns():
    """Steel: KL/r = 240 / 5.483, Fe = 149.4 ksi. Timber: FcE = 3.6 E / 60² = 1500 psi, so Cp = 0.873."""
    short = {"free_length": "5 ft", "fixity_depth": "5 ft"}
    steel = pile_of(PIPE | short | {"E": "29000 ksi"}).values
    assert steel["buckling_allowable"] / KIP == near(0.658 ** (36 / 149.4) * 36 * PIPE_AREA / 1.67)
    timber = pile_of(TIMBER | short | {"length_factor": 1}).values
    assert timber["buckling_allowable"] / KIP == near(0.873 * 0.825 * math.pi * 16, 0.006)


def test_price():
    assert made(SQUARE | {"length": "50 ft", "unit_price": 30, "price_per": "ft"}).price == near(1500)
    assert made(SQUARE | {"length": "50 ft", "unit_price": 30}).price == near(1500 * FT)
    assert made(SQUARE | {"length": "50 ft", "unit_price": 30, "cost": 7}).price == 7
    assert made(SQUARE | {"unit_price": 30}).price is None


def test_cost_for_each_unit_of_capacity():
    piles = [SQUARE | {"name": "A", "cost": 2376}, SQUARE | {"name": "B", "width": "24 in", "cost": 4752}]
    results = results_of({"pile_types": piles})
    figures = [
        figure for study in results.subjects["pile_types", "A"].studies for figure in study.figures(results.context)
    ]
    chart = next(figure for figure in figures if figure.title == "Cost")
    assert np.array(chart.series[0].y) / chart.y.kind.scale("US") == near([10, 5])


@pytest.mark.parametrize(
    "fault", [{"void": "12 in"}, {"wall": "7 in"}, {"chamfer": "5 in"}, {"toe_width": "13 in"}, {"lift_points": 4}]
)
def test_an_impossible_pile_is_refused(fault):
    with pytest.raises(ValueError, match=next(iter(fault))):
        made(SQUARE | fault)


def test_steel_that_does_not_fit_is_no_pass():
    assert pile_of(REINFORCED | {"cover": "6 in"}).status is Status.NOT_COMPUTED


def test_assumed_prestress_gets_a_warning_and_errs_safely_in_driving():
    guessed = SQUARE | {"material": "prestressed", "length": "25 ft"}
    assert "700 psi" in pile_of(guessed).warnings[0]
    assert not pile_of(PRESTRESSED).warnings
    limits = np.array(driving_limits(PileType(name="P", **guessed))) / PSI
    assert limits == pytest.approx([0.85 * 5000 - 700, 3 * math.sqrt(5000) + 400])


def test_a_void_as_wide_as_the_toe_is_not_computed():
    pile = SQUARE | {"toe_width": "8 in", "void": "8.5 in"}
    assert "void" in pile_of(pile).checks[0].reason
    assert cap_of(four(pile, 10)).status == "not computed"


TAPER = {"width": "18 in", "toe_width": "12 in"}


def test_a_tapered_pile_has_the_strength_of_its_toe():
    values = pile_of(REINFORCED | TAPER).values
    assert values["axial_strength"] / KIP == near(0.8 * 0.65 * (0.85 * 5 * (144 - 3.16) + 60 * 3.16))
    # A moment that the head's section carries, and the toe's does not: 0.9 × 3.16 × 60 ksi at 6 in is 85 kip-ft.
    assert bent(four(REINFORCED | {"width": "18 in"}, 0.1), 86)["pile_interaction"].status == "pass"
    assert bent(four(REINFORCED | TAPER, 0.1), 86)["pile_interaction"].status == "fail"


def test_a_tapered_pile_has_most_prestress_at_its_toe():
    """104 kip makes 722.5 psi on the toe, and 321 psi on the head."""
    pile = PRESTRESSED | TAPER
    values = pile_of(pile).values
    assert values["effective_prestress"] / PSI == near(321.1)
    assert values["release_stress"] / PSI == near(0.9 * 4 * 0.153 * 0.75 * 270_000 / 144)
    assert values["structural_allowable"] / KIP == near((1650 - 0.27 * 722.5) * 0.144)
    assert values["driving_compression"] / PSI == near(0.85 * 5000 - 722.5)
    assert values["driving_tension"] / PSI == near(3 * math.sqrt(5000) + 321.1)
    pushed = bent(four(pile, 72, {"Hx": "1 kip"}), 2.4)["pile_fibre_compression"]
    assert pushed.demand / PSI == near(500 + 100 + 722.5)


@pytest.mark.parametrize("losses", [None, "20 ksi"])
def test_the_least_prestress_is_met_with_the_codes_loss_of_30_ksi(losses):
    """Four strands give 12.3 in of pile over 700 psi with a lesser loss, but 698 psi with the code's."""
    pile = PRESTRESSED | {"width": "12.3 in", "length": "60 ft"}
    check = checks_of(pile_of(pile | {"strands": {"count": 4, "losses": losses}}))["least_prestress"]
    assert (check.status, check.capacity / PSI) == (Status.FAIL, near(0.612 * 172_500 / 12.3**2, 1e-4))
    designed = pile_of(pile | {"strands": {"losses": losses}})
    assert (designed.values["strand_count"], checks_of(designed)["least_prestress"].status) == (5, Status.PASS)
    assert designed.values["strands_needed"] > 4
