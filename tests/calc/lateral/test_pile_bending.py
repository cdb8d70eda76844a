"""The moments of a cap's p-y analysis, followed into the pile's section and its joint."""

import pytest

from tests.calc.lateral.projects import SAND, group, in_ground, lateral
from tests.pile_support import published
from tests.support import SQUARE, cap_of, printed

APART = [(4 * x, 4 * y) for x, y in SQUARE]
PILE = published("nigels", py_in_caps=True, axial_stiffness="1e5 kN/mm")


def pushed(shear, heads, pile=PILE):
    data = group({"N": "1200 kN", "Hx": f"{4 * shear} kN"}, APART, pile_heads=heads)
    return cap_of(data | in_ground(pile, [SAND])).by_id


@pytest.mark.parametrize(("heads", "head"), [("pinned", "free"), ("fixed", "fixed")])
def test_a_piles_section_meets_the_moment_of_a_single_pile(heads, head):
    alone = lateral(PILE, H="20 kN", N="300 kN", head=head).values["max_moment"]
    checks = pushed(20, heads)
    for name in ["pile_interaction"] + ["pile_head_strength"] * (heads == "fixed"):
        assert (checks[name].status, printed(checks[name], "M_u")) == ("pass", pytest.approx(alone, rel=0.03))
    assert (printed(checks["pile_head_strength"], "M_u") > 0) == (heads == "fixed")


def test_a_shear_that_the_soil_carries_can_break_the_pile_and_its_joint():
    checks = pushed(90, "fixed")
    statuses = [checks[name].status for name in ("lateral_capacity", "pile_interaction", "pile_head_strength")]
    assert statuses == ["pass", "fail", "fail"]


def test_a_fixed_head_needs_a_joint_that_takes_its_moment():
    assert pushed(20, "fixed", PILE | {"connection": None})["pile_connection"].status == "not computed"
    assert pushed(20, "fixed", PILE | {"connection": {"kind": "embedment"}})["pile_socket"].status == "fail"


def test_a_bent_concrete_pile_without_bars_is_not_computed():
    plain = {"material": "cast-in-place", "shape": "round", "width": "600 mm", "length": "15 m", "fc": "30 MPa"}
    check = pushed(20, "pinned", plain | {"py_in_caps": True, "allowable_compression": "900 kN"})["pile_interaction"]
    assert check.status == "not computed" and "needs its bars" in check.reason
