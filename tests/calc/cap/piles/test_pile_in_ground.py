"""Where the pile, the ground and the cap meet. Values are hand arithmetic."""

import math

import pytest

from pilegui.calc.cap.concrete.schedule import bar_schedule
from pilegui.calc.formula.check import Status
from tests.ground_support import CLAY, SAND, capped, single, with_load_test
from tests.pile_support import four, pile_of, published
from tests.support import IN, cap_of, printed, results_of

SOFT = [CLAY | {"bottom": "30 m"}]
"""Its α is 1, so the shaft gives 32 kN a metre and the toe 28.8 kN."""
STRONG = {"fc": "40 MPa", "fixity_depth": "1 m"}
SETTLING = [CLAY | {"bottom": "2 m", "movement": "settling"}, CLAY | {"bottom": "30 m"}]


def near(value):
    return pytest.approx(value, rel=0.002)


@pytest.mark.parametrize("head", ["0 m", "2 m"])
def test_a_free_length_gives_no_resistance(head):
    values = single(SOFT, free_length="4 m", head_depth=head, required_resistance="100 kN", **STRONG).values
    assert (values["shaft_resistance"], values["allowable_tension"]) == (near(6 * 32), near(6 * 32 / 3))
    assert values["shortest_length"] == math.ceil(10 * (4 + (300 - 28.8) / 32)) / 10


def test_a_pile_that_stands_above_the_ground_ends_higher():
    layers = [CLAY | {"bottom": "9 m"}, {"bottom": "20 m", "soil": "rock", "qu": "10 MPa"}]
    assert single(layers, free_length="4 m", **STRONG).values["toe_resistance"] == near(28.8)


def test_fluid_soil_neither_holds_the_block_nor_stops_dragging():
    pile = STRONG | {"free_length": "4 m", "head_depth": "1 m"}
    assert printed(cap_of(capped(SOFT, 100, **pile)).by_id["block_failure"], "F_s") == near(6 * 20)
    assert single(SETTLING, **pile).values["drag_force"] == near(32)


def test_a_free_length_shortens_under_the_whole_load():
    layers, pile = [SOFT[0] | {"Es": "20 MPa"}], STRONG | {"working_load": "96 kN"}
    free = single(layers, length="14 m", free_length="4 m", **pile).values["settlement"]
    assert free - single(layers, **pile).values["settlement"] == near(96 * 4 / (0.16 * 30e6))


@pytest.mark.parametrize("free", ["8 m", "10 m", "12 m"])
def test_a_pile_that_the_ground_does_not_hold_is_no_pass(free):
    assert single(SOFT, free_length=free, fc="40 MPa").status is Status.NOT_COMPUTED


def test_very_soft_clay_is_found_at_a_layers_bottom_and_in_any_borehole():
    data = capped(SOFT, 100, fc="40 MPa", other_profiles=["C"])
    data["soil_profiles"].append({"name": "C", "layers": [CLAY | {"bottom": "12 m", "su_bottom": "8 kPa"}]})
    assert "pile_buckling" in cap_of(data).by_id
    data["pile_types"][0]["length"] = "7 m"  # the clay has 13 kPa there
    assert "pile_buckling" not in cap_of(data).by_id


@pytest.mark.parametrize("kind", ["combined service", "other"])
@pytest.mark.parametrize("safety", ["global", "LRFD"])
def test_drag_is_added_to_dead_load_that_is_not_labelled_so(kind, safety):
    """The block drags by 1.9² × 36 + 7.6 × 40 kN."""
    data = capped(SETTLING, 0, 300, safety_format=safety)
    data["load_cases"][1]["kind"] = kind
    drag = (1.9**2 * 36 + 7.6 * 40) / 4
    expected = {"global": 75 + drag, "LRFD": 120 + 1.4 * drag}[safety]
    assert cap_of(data).by_id["downdrag"].demand == near(expected)


def test_a_profile_for_lateral_loads_leaves_a_typed_resistance_standing():
    """The Corps' method has no K for a bored pile."""
    sand, pile = [SAND | {"bottom": "30 m"}], {"material": "cast-in-place", "allowable_compression": "500 kN"}
    cap = cap_of(capped(sand, 1000, **pile))
    assert cap.by_id["pile_compression"].utilisation == near(0.5)
    assert any("Only the typed resistance" in warning for warning in cap.warnings)
    for unknown in (capped(sand, 1000, method="usace", **pile), capped([SETTLING[0], *sand], 1000, **pile)):
        assert cap_of(unknown).by_id["pile_compression"].status is Status.NOT_COMPUTED


def measured(points, criterion, **pile):
    data = with_load_test(points, pile={"static_tests": ["T"], **pile}, criterion=criterion)
    return results_of(data).subjects["pile_types", "P"].values["measured_resistance"]


def test_a_criterion_not_reached_proves_only_what_a_longer_test_must_give():
    """The pile shortens 1 mm under 480 kN. The Corps' slope is 0.02855 mm/kN, and Hoy's 0.1428."""
    points = [(100, 2.5), (200, 5), (300, 8), (400, 12), (500, 17)]
    net_quarter_inch = 200 + (6.35 - (5 - 200 / 480)) / (0.03 - 1 / 480)
    assert measured(points, "corps") == near((net_quarter_inch + 200 + 500) / 3)
    assert measured(points, "butler_hoy") == near((0.1428 * 500 - 17) / (0.1428 - 0.025))


def test_the_steel_of_a_filled_pipe_lowers_davissons_line():
    pile = {"material": "cast-in-place", "shape": "pipe", "wall": "10 mm"}
    stiffness = math.pi / 4 * (0.38**2 * 30e6 + (0.4**2 - 0.38**2) * 200e6)
    expected = (3.81 + 400 / 120) / (0.01 - 1e4 / stiffness)
    assert measured([(1000, 10), (2000, 20)], "davisson", **pile) == near(expected)


def test_a_plain_precast_pile_has_its_lifting_moments_and_passes():
    plain = {"shape": "square", "width": "300 mm", "length": "12 m", "allowable_compression": "400 kN"}
    found = pile_of(plain)
    assert (found.status, found.values["lift_moment_2"]) == (Status.PASS, near(0.02145 * 1.5 * 0.09 * 23.56 * 144))
    assert "lift_moment_2" not in pile_of(plain | {"installation": "bored"}).values


@pytest.mark.parametrize(("kips", "typed", "held"), [(50, "48 in", 48), (-50, "48 in", 48), (-93.5, None, 28.3)])
def test_pile_dowels_are_scheduled_with_their_length_in_the_pile(kips, typed, held):
    """In the cap they run 1000 mm less 7 in of embedment and cover, and end in a 9 in hook."""
    cap = cap_of(four(published("nigels", connection={"dowels": "4 #6", "dowel_length": typed}), kips))
    mark = bar_schedule(cap.layout, cap.steel, cap.studies)[-1]
    assert (mark.use, mark.bars.number) == ("Pile dowels, 4 in each", 16)
    assert mark.length == near(1 + (held + 9 - 7) * IN)


@pytest.mark.parametrize("soil", ["clay", "silt"])
def test_very_soft_ground_holds_a_free_standing_pile_deeper_down(soil):
    """Davisson and Robinson's 1.4 R, on the stiffness against buckling: 0.25 E I is 16,000 kN·m²."""
    mud = [CLAY | {"soil": soil, "su": "2 kPa", "bottom": "30 m", "unit_shaft": "2 kPa", "unit_toe": "20 kPa"}]
    values = single(mud, free_length="2 m", fc="40 MPa").values
    assert values["buckling_load"] == near(math.pi**2 * 16_000 / (2 * (2 + 1.4 * (16_000 / 134) ** 0.25)) ** 2)
