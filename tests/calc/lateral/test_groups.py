import json
import math
from dataclasses import replace

import numpy as np
import pytest

from pilegui.calc.lateral.shadowing import p_multipliers
from pilegui.model import edits
from pilegui.model.project import Project
from tests.calc.lateral.projects import CLAY, PIPE, PIPE_EI, SAND, group, lateral, with_borehole
from tests.support import EC2, SQUARE, cap_of, printed, reactions

PY = {"py_in_caps": True}
APART = [(4 * x, 4 * y) for x, y in SQUARE]
WIDE = [(-1, -1), (1, -1), (-1, 1), (1, 1)]
ALL_SIX = {"N": "3000 kN", "Hx": "120 kN", "Hy": "-70 kN", "Mx": "200 kN-m", "My": "-350 kN-m", "Mz": "90 kN-m"}


def raked(rake, *directions):
    return [{"rake": rake, "direction": f"{direction} deg"} for direction in directions]


@pytest.mark.parametrize("piles", [[(-1, -1), (1.4, -0.8), (-0.9, 1), (2, 2), (0, 0.2)], [(-1, -1), (1, 1)], [(0, 0)]])
def test_vertical_pinned_piles_have_the_reactions_of_the_closed_form(piles):
    plain, solved = (cap_of(group(ALL_SIX, piles, pile=pile)).forces for pile in ({}, {"axial_stiffness": "300 kN/mm"}))
    assert plain.displacement is None and solved.displacement
    for part in ("reactions", "unresolved", "sensitivity"):
        assert getattr(solved, part) == pytest.approx(getattr(plain, part))
    assert printed(cap_of(group(ALL_SIX, piles)).by_id["pile_lateral"], "H") == pytest.approx(
        np.linalg.norm(solved.displacement.shear, axis=2).max()
    )


def test_a_trestle_by_statics():
    """With no lateral stiffness, two pairs of piles whose axes meet at the top of the cap form a truss."""
    piles = [(-0.25, -1), (-0.25, 1), (0.25, -1), (0.25, 1)]
    pile = {"axial_stiffness": "1e5 kN/mm", "lateral_stiffness": "0.001 kN/mm"}
    cap = cap_of(group({"N": "2000 kN", "Hx": "200 kN"}, piles, raked(0.25, 180, 180, 0, 0), pile))
    assert reactions(cap) == pytest.approx(np.array([300, 300, 700, 700]) * math.hypot(1, 0.25), rel=1e-5)


@pytest.mark.parametrize("heads", ["pinned", "fixed"])
@pytest.mark.parametrize("layer", [SAND, CLAY])
def test_the_head_forces_balance_the_column(heads, layer):
    cap = cap_of(group(ALL_SIX, WIDE, raked(0.2, 200, -30, 100), PY, [layer], pile_heads=heads))
    forces, couples = cap.forces.displacement.forces[0], cap.forces.displacement.couples[0]
    from_the_top = np.column_stack((WIDE, [-1] * 4))
    assert forces.sum(axis=0) == pytest.approx((-120, 70, 3000))
    assert (np.cross(from_the_top, forces) + couples).sum(axis=0) == pytest.approx((-200, 350, -90))


@pytest.mark.parametrize("layer", [SAND, CLAY])
@pytest.mark.parametrize(("heads", "head"), [("pinned", "free"), ("fixed", "fixed")])
def test_piles_far_apart_act_as_single_piles(heads, head, layer):
    pile = PY | {"axial_stiffness": "1e5 kN/mm"}
    cap = cap_of(group({"Hx": "360 kN", "Hy": "480 kN"}, APART, (), pile, [layer], pile_heads=heads))
    alone = lateral(layers=[layer], H="150 kN", head=head).values
    assert cap.by_id["lateral_deflection"].demand == pytest.approx(alone["head_deflection"], rel=0.02)
    assert cap.forces.moments[0] == pytest.approx([alone["max_moment"]] * 4, rel=0.02)
    assert (cap.forces.head_moments is None) == (heads == "pinned")


def test_axial_load_adds_to_the_deflection_of_a_group():
    pile = PY | {"free_length": "4 m"}
    cap = cap_of(group({"N": "6000 kN", "Hx": "80 kN"}, APART, (), pile))
    alone = lateral(PIPE | pile, H="20 kN", N="1500 kN").values["head_deflection"]
    assert 0.99 * alone < cap.by_id["lateral_deflection"].demand < 1.2 * alone


def test_one_fixed_pile_takes_the_columns_moment():
    cap = cap_of(group({"Hx": "50 kN", "My": "100 kN-m"}, [(0, 0)], (), PY, pile_heads="fixed"))
    alone = lateral(H="50 kN", M="150 kN-m").values
    assert (cap.forces.head_moments[0, 0], cap.by_id["stability"].status) == (pytest.approx(150), "pass")
    assert cap.forces.moments[0, 0] == pytest.approx(alone["max_moment"], rel=0.005)
    assert cap.by_id["lateral_deflection"].demand == pytest.approx(alone["head_deflection"], rel=0.005)


def lone(load, pile=None, layer=CLAY):
    return group(load, [(0, 0)], (), PY | (pile or {}), [layer], pile_heads="fixed")


def test_a_moment_alone_moves_a_fixed_head():
    """Hetényi: y = 2 M β² / k."""
    cap = cap_of(lone({"My": "900 kN-m"}, layer=SAND | {"py_curve": "linear", "k": None, "spring_modulus": "4 MPa"}))
    check = cap.by_id["lateral_deflection"]
    assert check.demand == pytest.approx(2 * 900 * math.sqrt(4000 / 4 / PIPE_EI) / 4000, rel=0.005)
    assert check.status == "fail"


@pytest.mark.parametrize(("shear", "status"), [(50, "pass"), (150, "fail")])
def test_a_short_pile_that_turns_about_its_head_fails_at_its_toe(shear, status):
    """With 40 kN/m all along 3 m, the most that the soil gives is 120 kN, at 1.5 m below the head."""
    layer = CLAY | {"py_points": [["1 mm", "40 kN/m"]]}
    cap = cap_of(lone({"Hx": f"{shear} kN", "My": f"{-3 * shear} kN-m"}, {"length": "3 m"}, layer))
    assert cap.by_id["lateral_capacity"].status == status


def test_a_moment_against_the_shear_does_not_stiffen_the_soil():
    alone = lateral(layers=[CLAY], H="350 kN", M="-1050 kN-m").values
    cap = cap_of(lone({"Hx": "350 kN", "My": "-1400 kN-m"}))
    assert cap.by_id["lateral_deflection"].demand == pytest.approx(alone["head_deflection"], rel=0.02)


def test_a_pile_that_turns_is_worked_in_each_borehole():
    cap = cap_of(with_borehole(lone({"Hx": "100 kN"}, layer=SAND), CLAY))
    alone, check = lateral(layers=[CLAY], H="100 kN", M="100 kN-m").values, cap.by_id["lateral_deflection"]
    assert (check.combination, check.demand) == ("S, in Other", pytest.approx(alone["head_deflection"], rel=0.005))
    ((_, _, moments),) = cap.forces.displacement.bending(slice(3, 4))
    assert moments.max() == pytest.approx(alone["max_moment"], rel=0.005)


def test_a_tapered_pile_shortens_as_a_cone():
    """k = π E D d / 4 L."""
    pile = {"material": "timber", "shape": "round", "toe_width": "305 mm", "lateral_stiffness": "5 kN/mm"}
    cap = cap_of(group({"N": "100 kN"}, pile=pile))
    assert cap.values["stiffness_z"] == pytest.approx(4 * math.pi * 210e6 * 0.61 * 0.305 / 80)


@pytest.mark.parametrize(("spacing", "rows"), [(3, (0.3, 0.3, 0.4, 0.8)), (4, (0.5, 0.5, 0.625, 0.9)), (8, (1,) * 4)])
def test_aashto_multipliers_by_row(spacing, rows):
    piles = spacing * np.array([(x, y) for y in range(3) for x in range(4)], dtype=float)
    gaps = np.linalg.norm(piles[:, None] - piles, axis=2) + np.diag([np.inf] * 12)
    found = p_multipliers(piles, gaps, 1.0, np.array([(5.0, 0), (-5, 0)]))
    assert found == pytest.approx(np.array([rows * 3, rows[::-1] * 3]))


def test_leading_piles_take_more_shear_and_passive_pressure_relieves_them():
    data = group({"N": "1000 kN", "Hx": "300 kN"}, WIDE, (), PY)
    shear = cap_of(data).forces.displacement.shear[0, :, 0]
    assert shear[1] > 1.2 * shear[0]
    data["caps"][0]["passive_pressure"] = "100 kPa"
    moved = cap_of(data).forces.displacement
    assert moved.shear[0, :, 0].sum() == pytest.approx(300 - 100 * 3.4 * moved.movement[0, 0] / 0.05)


@pytest.mark.parametrize("load", ["3000 kN", "1e5 kN"])
@pytest.mark.parametrize("layer", [SAND, CLAY])
def test_a_shear_that_the_soil_cannot_carry_fails(load, layer):
    cap = cap_of(group({"N": "2000 kN", "Hx": load}, WIDE, (), PY, [layer]))
    assert cap.by_id["lateral_capacity"].status == "fail"


def test_fixed_heads_need_py():
    assert "p-y" in cap_of(group(ALL_SIX, WIDE, pile_heads="fixed")).by_id["loads"].reason


def test_head_moments_reach_the_caps_sections():
    cap = cap_of(group({"N": "3000 kN", "Hx": "400 kN"}, APART, (), PY, pile_heads="fixed"))
    pushed, moment = reactions(cap)[1], cap.forces.head_moments[0, 1]
    assert pushed == pytest.approx(750 + (400 + 4 * moment) / 12)
    # On the trailing side the heads add sagging, and the piles pull on the underside.
    trailing = 2 * ((1500 - pushed) * 2.75 + moment + 100)
    assert cap.by_id["flexure_x"].demand == pytest.approx(max(2 * pushed * 2.75, trailing))
    assert cap.by_id["pile_punching"].demand > pushed + moment


def test_piles_raked_inward_pull_on_the_cap_and_clash():
    cap = cap_of(group({"N": "2000 kN"}, WIDE, raked(0.25, 0, 180, 0, 180)))
    assert cap.by_id["flexure_x"].demand == pytest.approx(1000 * 0.75 + 250, rel=0.01)
    assert (cap.by_id["toe_clash"].status, cap.by_id["toe_clash"].capacity) == ("fail", 0)
    outward = cap_of(group({"N": "2000 kN"}, WIDE, raked(0.25, 180, 0, 180, 0), method="truss"))
    assert (outward.by_id["toe_clash"].status, outward.by_id["tie"].status) == ("pass", "not computed")


def mixed(code="ACI 318-14"):
    data = group({"N": "3000 kN"}, WIDE, [{"pile_type": "Q"}, {}, {}, {"pile_type": "Q"}], code=code)
    data["pile_types"][0] |= {"axial_stiffness": "100 kN/mm", "width": "400 mm"}
    data["pile_types"].append(
        {"name": "Q", "width": "800 mm", "axial_stiffness": "200 kN/mm", "allowable_compression": "900 kN"}
    )
    return data


@pytest.mark.parametrize("code", ["ACI 318-14", EC2])
def test_mixed_piles_share_by_stiffness_and_are_checked_on_the_safe_side(code):
    cap = cap_of(mixed(code))
    assert reactions(cap) == pytest.approx([1000, 500, 500, 1000])
    assert cap.by_id["pile_compression"].status == "fail"
    assert cap.by_id["pile_spacing"].demand == pytest.approx(3 * (0.4 + 0.8) / 2)
    assert printed(cap.by_id["pile_bearing"], "A_1") == pytest.approx(math.pi * 0.04)
    assert [cap.values[f"stiffness_{name}"] for name in ("z", "rx")] == pytest.approx([600e3, 600e3])


def test_a_piles_own_fields_are_saved_renamed_and_guarded():
    project = edits.assign(Project.model_validate(mixed()), ("pile_types", 1, "name"), "R")
    saved = json.loads(project.model_dump_json(exclude_defaults=True))["cap_types"][0]["piles"]
    assert saved[:2] == [["-1 m", "-1 m", {"pile_type": "R"}], ["1 m", "-1 m"]]
    with pytest.raises(ValueError, match="still used"):
        edits.remove(project, ("pile_types",), {1})


def test_piles_keep_their_own_fields_when_others_are_lost_or_added():
    layout = replace(cap_of(mixed()).layout, piles=np.zeros((3, 2)), numbers=(1, 3, 4))
    assert layout.type_names == ["P", "Q", "P"]


@pytest.mark.parametrize("heads", ["pinned", "fixed"])
def test_a_cap_is_worked_in_every_borehole(heads):
    def build(layer):
        return group(ALL_SIX | {"Hx": "500 kN"}, WIDE, pile=PY, layers=(layer,), pile_heads=heads)

    in_sand, in_clay, in_both = cap_of(build(SAND)), cap_of(build(CLAY)), cap_of(with_borehole(build(SAND), CLAY))
    assert reactions(in_both) == pytest.approx(reactions(in_sand))
    assert reactions(in_both, "S, in Other") == pytest.approx(reactions(in_clay))
    assert in_both.by_id["lateral_deflection"].combination == "S, in Other"
    assert in_both.by_id["lateral_deflection"].demand == pytest.approx(in_clay.by_id["lateral_deflection"].demand)
    assert in_both.values["pile_moment"] == pytest.approx(max(cap.values["pile_moment"] for cap in (in_sand, in_clay)))


def test_buoyancy_comes_from_the_borehole_with_the_highest_water():
    data = with_borehole(
        group({"N": "2000 kN"}, WIDE, pile={"head_depth": "1.5 m"}), SAND | {"unit_weight": "19 kN/m3"}
    )
    data["soil_profiles"][1]["water_depth"] = "1 m"
    assert sum(reactions(cap_of(data), "S, high water")) == pytest.approx(2000 - 3.4**2 * 0.5 * 9.81)


def test_a_cap_that_turns_back_against_its_sway_agrees_with_single_piles():
    """A lifted pile, alone under its own shear and head moment, must move as far as the cap does."""
    load = {"Hx": "600 kN", "My": "-9000 kN-m"}
    cap = cap_of(
        group(load, APART, (), PY | {"axial_stiffness": "100 kN/mm", "E": "21 GPa"}, [CLAY], pile_heads="fixed")
    )
    assert not cap.forces.displacement.frame.turns_freely
    head = {"H": f"{cap.forces.displacement.shear[0, 1, 0]} kN", "M": f"{-cap.forces.head_moments[0, 1]} kN-m"}
    alone = lateral(PIPE | {"E": "21 GPa"}, [CLAY], **head).values["head_deflection"]
    assert cap.forces.displacement.sway[0, 1] == pytest.approx(alone, rel=0.01)
