"""A capping beam across its width, on staggered piles."""

import pytest

from tests.calc.building.test_site import wall_of
from tests.support import ACI19, EC2, FT, IN, KIP, printed


def staggered(code=ACI19, **wall):
    """Sixteen piles, 2.5 ft apart along the wall, each take 100 kip."""
    shape = {"end": ["40 ft", "0 ft"], "spacing": "2.5 ft", "stagger": "6 ft", "width": "8.5 ft", "depth": "20 in"}
    return wall_of(code, loads={"D": {"w": "40 kip/ft"}}, **shape | wall)


def test_the_level_legs_of_the_links_resist_each_piles_moment():
    check = staggered(links="6 #5", link_spacing="6 in", bars="12 #8").by_id["beam_flexure_across"]
    # An end pile has 1.25 ft of beam on one side and 2.5 ft on the other, so 7.5 legs work with it.
    force, depth = 7.5 * 0.31 * 60, 20 - 4 - 3 - 0.625 - 0.5
    assert printed(check, "b") / IN == pytest.approx(45)
    assert check.demand / KIP / FT == pytest.approx(printed(check, "R") / KIP * 3)
    assert printed(check, "R") / KIP >= 100
    assert check.capacity / KIP / IN == pytest.approx(0.9 * force * (depth - force / (0.85 * 4 * 45) / 2))
    assert check.status == "fail"


@pytest.mark.parametrize("code", [ACI19, EC2])
def test_designed_links_close_up_for_bending_across(code):
    wall = staggered(code, stagger="4 ft", width="7 ft", depth="36 in")
    check = wall.by_id["beam_flexure_across"]
    assert check.status == "pass"
    wider = f"{printed(check, 's') / IN + 1.01} in"
    typed = staggered(code, stagger="4 ft", width="7 ft", depth="36 in", link_spacing=wider).by_id
    assert (typed["beam_flexure_across"].status, typed["beam_shear"].status) == ("fail", "pass")


def test_shear_across_is_open_only_beyond_the_reach_of_a_strut():
    assert staggered().by_id["beam_shear_across"].may_be_by_others
    assert "beam_shear_across" not in staggered(depth="48 in").by_id
    assert "beam_flexure_across" not in staggered(stagger=None).by_id
