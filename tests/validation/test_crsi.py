"""CRSI, Design Guide for Pile Caps (2015), examples 1 to 6, as two open implementations quote its figures."""

import numpy as np
import pytest

from pilegui.calc.cap import topics
from pilegui.calc.cap.forces.factored_forces import factored_cap
from pilegui.calc.cap.sections.pile_perimeters import PileGroups, single_piles
from pilegui.calc.codes.aci318.punching import pile_punching
from pilegui.model.patterns import standard_pattern
from tests.support import ACI14, ACI19, FT, IN, KIP, cap_of, column, job, points, printed, reactions

# Piles, factored kips on each, pile width, spacing, plan, thickness and column, in inches.
EXAMPLES = {
    1: (16, 128, 8, 36, (138, 138), 48, 22),
    2: (5, 320, 10, 36, (93, 93), 43, 20),
    3: (6, 320, 10, 36, (114, 78), 48, 22),
    4: (7, 128, 8, 36, (102, 93), 38, 17),
    5: (5, 1280, 20, 60, (157, 157), 69, 40),
}


def close(value):
    return pytest.approx(value, rel=0.005)


def guide_cap(number, code=ACI14, margin=0, settings=None, **cap_type):
    """The column's load is whatever brings every pile to 1.6 times its allowable load."""
    count, factored, width, spacing, plan, thickness, side = EXAMPLES[number]
    x, y = (size / 2 + margin for size in plan)
    weight = 4 * x * y * thickness * 0.150 / 1728
    post = column(size=f"{side} in", N=f"{count * factored / 1.6 - weight} kip")
    data = job(
        standard_pattern(count, spacing),
        [post | {"shape": "round" if number == 4 else "rectangle"}],
        code,
        "in",
        {"crsi_conventions": True, "pile_tolerance": "3 in", "concrete_unit_weight": "150 pcf", **(settings or {})},
        {"width": f"{width} in"},
        outline="drawn",
        corners=points([(-x, -y), (x, -y), (x, y), (-x, y)], "in"),
        thickness=f"{thickness} in",
        effective_depth=f"{thickness - 10} in",
        fc="3000 psi",
        fy="60 ksi",
        **cap_type,
    )
    data["combinations"][1]["factors"]["D"] = 1.6
    return cap_of(data)


def kips(check):
    return check.demand / KIP, check.capacity / KIP


@pytest.mark.parametrize(("number", "moment"), [(1, 2704), (2, 1211), (3, 1729), (4, 683), (5, 7264)])
def test_moment(number, moment):
    assert guide_cap(number).by_id["flexure_x"].demand / KIP / FT == close(moment)


@pytest.mark.parametrize(
    ("number", "axis", "area"), [(1, "x", 17.5), (2, "x", 10.22), (3, "x", 10.6), (3, "y", 9.85), (5, "x", 30.87)]
)
def test_steel_with_the_guides_minimum(number, axis, area):
    checks = guide_cap(number).by_id
    needed = max(printed(checks[f"flexure_{axis}"], "A_s,req"), checks[f"minimum_steel_{axis}"].demand)
    assert needed / IN**2 == close(area)


@pytest.mark.parametrize(
    ("number", "shear"), [(1, (1433, 1698)), (2, (1245, 1303)), (3, (1245, 1698)), (4, (725, 737))]
)
def test_two_way_shear_at_half_the_depth(number, shear):
    check = guide_cap(number).by_id["column_punching"]
    assert (printed(check, "V") / KIP, 0.85 * printed(check, "V_c") / KIP) == close(shear)


def test_one_way_shear_at_the_depth():
    assert kips(guide_cap(1).by_id["one_way_shear_x"]) == close((494, 488))


@pytest.mark.parametrize(("number", "shear"), [(1, (1924, 3226)), (2, (1231, 1160)), (5, (4900, 5055))])
def test_two_way_shear_at_the_face(number, shear):
    assert kips(guide_cap(number).by_id["deep_punching"]) == close(shear)


def test_two_way_shear_at_the_face_averages_the_two_ratios():
    assert guide_cap(3).by_id["deep_punching"].utilisation == close((1.62 + 0.578) / 2)


@pytest.mark.parametrize(
    ("number", "axis", "shear"),
    [
        (1, "x", (971, 2440)),
        (2, "x", (620, 1111)),
        (3, "x", (616, 627)),
        (3, "y", (938, 2018)),
        (4, "x", (363, 1038)),
        (4, "y", (236, 337)),
        (5, "x", (2472, 4300)),
    ],
)
def test_one_way_shear_at_the_face(number, axis, shear):
    assert kips(guide_cap(number).by_id[f"deep_shear_{axis}"]) == close(shear)


@pytest.mark.parametrize(
    ("number", "one", "two"), [(1, 1022, 1530), (2, 830, 1272), (3, 1069, 1578), (4, 589, 965), (5, 2725, 4043)]
)
def test_closed_perimeters_around_one_pile_and_two(number, one, two):
    """The guide ignores the cap's edges for these two, so they are moved out of the way."""
    cap = guide_cap(number, margin=150)
    loaded, rules = factored_cap(cap.layout, cap.actions, cap.forces), cap.layout.basis.code.cap_rules(cap.layout)
    pair = np.array([[0, cap.layout.gaps[0].argmin()]])
    groups = (single_piles(cap.layout), PileGroups(np.isin(np.arange(len(cap.layout.piles)), pair)[None], pair))
    found = [pile_punching(topics.PILE_PUNCHING, loaded, each, cap.steel, rules).capacity / KIP for each in groups]
    assert found == close([one, two])


@pytest.mark.parametrize(("number", "around", "across"), [(1, 468, 271), (2, 466, 293), (3, 564, 338), (5, 1472, 812)])
def test_corner_pile(number, around, across):
    checks = guide_cap(number).by_id
    assert [checks[name].capacity / KIP for name in ("pile_punching", "corner_shear")] == close([around, across])


def test_development_of_number_11_bars():
    assert guide_cap(1, bars_x="12 #11", bar_ends="straight").by_id["development_x"].demand / IN == close(46.3)


@pytest.mark.parametrize(
    ("code", "settings", "one_way", "two_way"),
    [
        (ACI14, {}, 431, 1499),
        (ACI19, {}, 165, 967),
        (ACI19, {"size_effect": False}, 256, 1499),
        (ACI19, {"close_pile_relief": True}, 165, 967),  # its piles are 4.5 widths apart, too far for the relief
    ],
)
def test_example_1_under_each_aci_edition(code, settings, one_way, two_way):
    """Not the guide's figures: an independent recomputation with φ = 0.75."""
    checks = guide_cap(1, code, settings={"crsi_conventions": False, **settings}, bars_x="11 #11").by_id
    assert checks["one_way_shear_x"].capacity / KIP == close(one_way)
    assert 0.75 * printed(checks["column_punching"], "V_c") / KIP == close(two_way)


def test_example_6_moment_on_a_group():
    cap = cap_of(job(standard_pattern(16, 3), [column(N="1000 kip", My="1920 kip-ft")], unit="ft"))
    assert max(reactions(cap)) / KIP - 1000 / 16 == close(48)
