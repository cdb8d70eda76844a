"""What stops a pass in the ground without being computed, and what only the closing list names."""

import pytest

from pilegui.calc.ground.notices.scope import not_checked
from pilegui.model.patterns import grid
from pilegui.model.project import Project
from tests.ground_support import CLAY, SAND, capped, single
from tests.support import cap_of, job, results_of

DEEP = {"bottom": "40 m"}
FIRM = CLAY | DEEP | {"su": "100 kPa"}
SETTLING = [CLAY | {"bottom": "4 m", "movement": "settling"}, FIRM]
TYPED_PILE = {"profile": None, "allowable_compression": "900 kN", "allowable_tension": "300 kN"}


def open_items(result):
    return {check.id for check in result.checks if check.may_be_by_others and check.topic.group == "Ground"}


def test_settling_ground_on_the_site_stops_a_pile_that_names_no_profile():
    data = capped(SETTLING, 400, **TYPED_PILE)
    assert (cap_of(data).status, open_items(cap_of(data))) == ("not computed", {"downdrag"})
    data["settings"]["by_others"] = {"downdrag": "The report's loads allow for it"}
    assert cap_of(data).status == "pass"
    assert cap_of(capped([FIRM], 400, **TYPED_PILE)).status == "pass"


@pytest.mark.parametrize(
    ("widths", "load", "items"),
    [(2, 400, {"block_failure"}), (2.5, 400, set()), (2.5, -400, {"group_uplift"}), (3, -400, set())],
)
def test_close_piles_with_typed_loads_may_act_as_a_block(widths, load, items):
    data = capped([], load, piles=grid(2, 2, 0.4 * widths, 0.4 * widths), **TYPED_PILE)
    data["settings"]["min_spacing_ratio"] = 2
    assert open_items(cap_of(data)) == items


@pytest.mark.parametrize(
    ("layer", "water", "kind", "arises"),
    [
        ({"density": "loose"}, "1 m", "seismic", True),
        ({"density": None, "spt_n": 8}, "1 m", "seismic", True),
        ({"density": "dense"}, "1 m", "seismic", False),
        ({"density": "loose"}, "6 m", "seismic", False),
        ({"density": "loose"}, "1 m", "wind", False),
    ],
)
def test_liquefaction_arises_in_loose_wet_sand_under_an_earthquake(layer, water, kind, arises):
    data = capped([SAND | {"bottom": "5 m"} | layer, FIRM], 200, 100, water=water)
    data["load_cases"][1]["kind"] = kind
    assert ("liquefaction" in open_items(cap_of(data))) == arises


def test_settling_ground_bends_raked_piles():
    data = capped(SETTLING, 100, lateral_stiffness="5 kN/mm")
    assert "raked_in_moving_ground" not in open_items(cap_of(data))
    data["cap_types"][0]["piles"][0].append({"rake": 0.1})
    assert "raked_in_moving_ground" in open_items(cap_of(data))


@pytest.mark.parametrize(("modulus", "items"), [("5 MPa", {"group_settlement"}), ("50 MPa", set())])
def test_a_large_settlement_needs_a_limit(modulus, items):
    """The raft settles by about 1000 kN / (Es × 1.9 m)."""
    assert open_items(cap_of(capped([FIRM | {"Es": modulus}], 1000))) == items


def test_an_elastic_settlement_near_failure_is_no_pass():
    pile = single([FIRM | {"Es": "50 MPa"}], working_load="600 kN", settlement={"limit": "100 mm"})
    assert open_items(pile) == {"pile_settlement"}


@pytest.mark.parametrize(
    ("load", "condition", "items"), [(2000, None, {"open_toe"}), (2000, "closed", set()), (400, None, set())]
)
def test_a_toe_that_is_assumed_closed_matters_only_where_an_open_one_would_fail(load, condition, items):
    """Closed, a pile allows (160 + 1440) / 3 kN; open, about half of that."""
    layer = {"soil": "sand", "unit_shaft": "10 kPa", "unit_toe": "9 MPa"} | DEEP
    assert open_items(cap_of(capped([layer], load, void="350 mm", toe_condition=condition))) == items


@pytest.mark.parametrize(("load", "items"), [(440, {"bored_resistance"}), (200, set())])
def test_a_method_for_driven_piles_matters_only_where_that_for_bored_ones_would_fail(load, items):
    """In this clay the Corps allows 116 kN, and the drilled-shaft method 54 kN."""
    assert open_items(cap_of(capped([CLAY | DEEP], load, installation="bored"))) == items


def test_soil_of_unknown_strength_just_below_the_toe():
    pile = single([SAND | {"bottom": "11 m"}, {"soil": "clay"} | DEEP])
    assert (pile.status, open_items(pile)) == ("not computed", {"ground_below_toe"})
    assert [need.input.steps for check in pile.checks if check.id == "ground_below_toe" for need in check.needs] == [
        ("layers", 1, "su")
    ]


def test_a_pile_that_ends_in_moving_ground_is_no_pass():
    assert results_of(capped(SETTLING, 10, length="3 m")).subjects["pile_types", "P"].status == "not computed"


def test_the_closing_list_holds_only_what_applies():
    def listed(data):
        return " ".join(not_checked(Project.model_validate(data)))

    assert not_checked(Project.model_validate(job())) == [
        "Block failure, group uplift, downdrag and settlement of pile type P, for lack of a soil profile."
    ]
    data = capped([FIRM], 400)
    assert "for lack of a limit" in listed(data)
    assert ("Downdrag" in listed(data), "Downdrag" in listed(capped(SETTLING, 400))) == (True, False)
    assert not any(words in listed(data) for words in ("Block", "Liquefaction", "rake", "neighbouring"))
    data["load_cases"][1]["kind"] = "seismic"
    assert "Liquefaction" in listed(data)
    assert not listed({})
