"""Shear links in caps. Values are hand arithmetic."""

import math

import numpy as np
import pytest
from pydantic import ValidationError

from pilegui.calc.building.costs import cost_of
from pilegui.calc.cap.concrete.link_design import with_links
from pilegui.calc.cap.concrete.links import Crack
from pilegui.calc.cap.concrete.rules import Punched
from pilegui.calc.cap.symbols import A_s, V, b, b_o, d
from pilegui.calc.design.cap import design_cap
from pilegui.calc.formula.check import compare
from pilegui.calc.formula.trace import Trace
from pilegui.model.patterns import grid
from pilegui.model.project import Project
from tests.support import ACI14, ACI19, EC2, IN, KIP, PSI, cap_of, column, job, points, printed, results_of

ROOT = math.sqrt(4000) / 1000
T12, T16 = math.pi * 36, math.pi * 64


def zone(bar, x, y, unit="mm", **limits):
    return {"bar": bar, "spacing_x": f"{x} {unit}", "spacing_y": f"{y} {unit}", **limits}


def shallow(links, code=ACI14, load=876):
    """Six piles under a cap 72 in wide with d = 29 in. Two piles put a third of the load on each section."""
    piles, post = grid(3, 2, 54, 42), column(size="24 in", N=f"{load} kip")
    sizes = {"edge": "15 in", "thickness": "36 in", "effective_depth": "29 in", "fc": "4 ksi", "fy": "60 ksi"}
    pile = {"width": "14 in", "allowable_compression": "400 kip"}
    return cap_of(job(piles, [post], code, "in", pile=pile, links=links, analysis="rigid", **sizes))


@pytest.mark.parametrize("code", [ACI14, ACI19])
def test_four_legs_at_11_in_add_to_the_concrete_with_no_size_effect(code):
    cap = shallow([zone("#4", 11, 18, "in")], code)
    check = cap.by_id["one_way_shear_x"]
    assert check.demand / KIP == pytest.approx(292)
    assert check.capacity / KIP == pytest.approx(0.75 * (2 * ROOT * 72 * 29 + 4 * 0.2 * 60 * 29 / 11))
    assert cap.status == "pass"
    assert shallow(None, code).by_id["one_way_shear_x"].status == "fail"


def test_designed_links_are_those_of_the_hand_design_and_are_scheduled():
    cap = shallow("designed")
    (links,) = cap.steel.links
    assert (cap.status, links.bar, links.spacing_x.text, links.spacing_y.text) == ("pass", "#4", "11 in", "18 in")
    marks = {mark.use: mark for mark in cap.schedule}
    # The cap is 138 in long. A leg runs from under the bars, 6.5 in up, to the top cover, and has two hooks of 5 in.
    assert (str(marks["Link legs"].bars), marks["Link legs"].length / IN) == ("52 #4", pytest.approx(36.5))
    # Thirteen legs at 11 in reach from cover to cover, and so does the bar that carries them.
    carrier = 138 - 2 * 3
    assert (str(marks["Link carriers"].bars), marks["Link carriers"].length / IN) == ("4 #4", pytest.approx(carrier))
    steel = (52 * 36.5 + 4 * carrier) * 0.2 * IN**3 * 7.85
    assert cost_of(cap) - cost_of(shallow(None)) == pytest.approx(steel * 1500)


def test_a_cap_that_needs_no_links_gets_none():
    assert shallow("designed", load=500).steel.links == ()


@pytest.mark.parametrize(
    ("links", "words"),
    [
        (zone("#6", 15, 18, "in"), "too far apart along"),
        (zone("#6", 11, 25, "in"), "too far apart across"),
        (zone("#3", 11, 18, "in"), "less than the code's minimum"),
        (zone("#5", 11, 18, "in", x_from="-3 ft", x_to="3 ft"), "covers the whole crack"),
        (zone("#5", 11, 18, "in", y_to="2 ft"), "covers the whole crack"),
        (zone("#5", 11, 18, "in", x_from="0 ft"), "covers the whole crack"),
    ],
)
def test_links_that_break_a_rule_add_nothing_and_the_check_says_why(links, words):
    check = shallow(links).by_id["one_way_shear_x"]
    assert (check.status, check.capacity / KIP) == ("fail", pytest.approx(0.75 * 2 * ROOT * 72 * 29))
    assert words in check.reason


def test_a_gap_between_the_checked_sections_is_not_missed():
    # The shear is the same from the column to the piles, 3 m out. Links stand only near the two ends of that span.
    spans = [("-3.4 m", "-1.9 m"), ("-1.6 m", "1.6 m"), ("1.9 m", "3.4 m")]
    links = [zone("T16", 200, 200, x_from=start, x_to=end) for start, end in spans]
    cap = cap_of(job(grid(2, 2, 6, 1.2), [column(N="3000 kN")], links=links))
    assert cap.by_id["one_way_shear_x"].status == "fail"


def test_a_zone_that_no_check_counts_is_noticed():
    (notice,) = shallow([zone("#4", 11, 18, "in"), zone("#6", 30, 30, "in", x_to="-5 ft")], load=500).steel.notices
    assert "zone 2" in notice.message


def test_heavy_links_must_be_at_half_the_spacing_and_end_at_crushing():
    # 700 kip needs 5.07 √f′c from the links, so they may be d/4 and 12 in apart.
    wide, close = (shallow(zone("#5", x, 5, "in"), load=2100).by_id["one_way_shear_x"] for x in (8, 7))
    assert (wide.status, printed(wide, "s_l,max") / IN) == ("fail", pytest.approx(7.25))
    assert close.capacity / KIP == pytest.approx(0.75 * 10 * ROOT * 72 * 29)


@pytest.mark.parametrize(("bar", "area", "strength"), [("#6", 0.44, 60), ("#7", 0.60, 40)])
def test_thick_legs_count_at_40_ksi_unless_the_depth_anchors_them(bar, area, strength):
    # ACI 25.7.1.3(b): 0.014 db fyt / √f′c is 9.96 in for #6 and 11.6 in for #7. The bars are 11 in below mid-depth.
    check = shallow(zone(bar, 12, 24, "in")).by_id["one_way_shear_x"]
    assert check.capacity / KIP == pytest.approx(0.75 * (2 * ROOT * 72 * 29 + 3 * area * strength * 29 / 12))


def test_designed_legs_are_no_thicker_than_the_depth_anchors():
    cap = shallow("designed", load=1500)
    assert cap.by_id["one_way_shear_x"].status == "pass"
    assert cap.steel.links[0].bar in ("#4", "#5", "#6")


def test_a_survey_keeps_the_designed_links_and_caps_whose_links_differ_are_drawn_apart():
    sizes = {"edge": "600 mm", "fy": "500 MPa", "bars_x": "20 T32", "bars_y": "30 T20", "links": "designed"}
    posts = [column(name, x, N=f"{load} kN") for name, x, load in (("A", 0, 3000), ("B", 20, 4400))]
    data = job(grid(2, 2, 6, 1.2), posts, EC2, **sizes)
    data["caps"] = [{"name": name, "type": "T", "columns": [name]} for name in "AB"]
    drawn = results_of(data)
    assert drawn.caps["A"].steel.links != drawn.caps["B"].steel.links
    assert len(drawn.marks.caps) == 2
    data["caps"][0]["as_driven"] = points([(x + 0.25, y) for x, y in grid(2, 2, 6, 1.2)])
    assert cap_of(data, "A").steel.links == drawn.caps["A"].steel.links


def test_links_in_the_middle_of_the_longer_span_help_deep_punching():
    # The piles are 9 in off one face, and over d off the other. The perimeter at d/2 is (1 + 29/24) times the face.
    check, spread = shallow(zone("#4", 11, 18, "in")).by_id["deep_punching"], 1 + 29 / 24
    along_x, along_y = spread * (2 * ROOT + 0.75 * 60 * 0.2 / (11 * 18)), 29 / 9 * spread * 2 * ROOT
    assert check.capacity / KIP == pytest.approx(0.75 * 2 / (1 / along_x + 1 / along_y) * 96 * 29)


def slab(links, code, load):
    """A 500 mm column on a wide slab with d = 500 mm, whose piles are all far from it."""
    piles = [(x, y) for x in (-4, 0, 4) for y in (-4, 0, 4) if x or y]
    bars = {"bars_x": "88 T25", "bars_y": "88 T25", "thickness": "650 mm", "effective_depth": "500 mm", "fy": "500 MPa"}
    return cap_of(job(piles, [column(N=f"{load} kN")], code, pile={"width": "600 mm"}, links=links, **bars))


ROOT_30 = math.sqrt(30_000 * PSI)


def test_aci_punching_with_links_halves_the_concrete_and_is_limited_to_six_roots():
    light, heavy = (slab(zone("T16", gap, gap), ACI14, 3000).by_id["column_punching"] for gap in (250, 200))
    assert light.demand == pytest.approx(3000 / (4 * 0.5))
    assert light.capacity == pytest.approx(0.75 * (2 * ROOT_30 + T16 / 250**2 * 60_000 * PSI))
    assert heavy.capacity == pytest.approx(0.75 * 6 * ROOT_30)


def test_aci_punching_links_reach_to_where_two_roots_suffice():
    # The outer perimeter must be 3000 / (0.75 × 2√f′c × 0.5) = 8.8 m, so the last legs are 0.6 m from the face.
    cap = slab("designed", ACI14, 3000)
    (links,), outer = cap.steel.links, cap.by_id["outer_perimeter"]
    assert (printed(outer, "r_o"), printed(outer, "b_o")) == pytest.approx((0.625, 9.0))
    assert outer.capacity == pytest.approx(0.75 * 2 * ROOT_30)
    assert 1.0 <= links.x_to < 1.1
    assert cap.by_id["column_punching"].status == "pass"
    short = {"x_from": "-0.8 m", "x_to": "0.8 m", "y_from": "-0.8 m", "y_to": "0.8 m"}
    assert slab(zone("T16", 200, 200, **short), ACI14, 3000).by_id["column_punching"].status == "fail"


def test_eurocode_punching_with_links_is_expression_6_52_up_to_its_limit():
    light, heavy = (slab(zone(bar, 250, 250), EC2, 3000).by_id["control_punching"] for bar in ("T10", "T16"))
    plain = 0.12 * (1 + math.sqrt(0.4)) * (100 * 88 * math.pi * 12.5**2 / (8800 * 500) * 30) ** (1 / 3)
    # One ring, taken at d from the face, has a leg every 250 mm.
    ring = (2000 + 2 * math.pi * 500) / 250 * math.pi * 25
    steel = 1.5 * (500 / 250) * ring * 375 / ((2000 + 4 * math.pi * 500) * 500)
    assert light.capacity / 1000 == pytest.approx(0.75 * plain + steel)
    assert heavy.capacity / 1000 == pytest.approx(1.5 * plain)


def test_eurocode_links_reach_to_within_one_and_a_half_depths_of_the_outer_perimeter():
    cap = slab("designed", EC2, 3400)
    outer = cap.by_id["outer_perimeter"]
    assert printed(outer, "b_o") == pytest.approx(2 + 2 * math.pi * (printed(outer, "r_o") + 0.75))
    assert outer.demand == pytest.approx(3400 / (printed(outer, "b_o") * 0.5))
    assert (outer.status, cap.by_id["control_punching"].status) == ("pass", "pass")


@pytest.mark.parametrize(("a_v", "counted"), [(1.2, 0.75 * 1.2), (3.0, 2.5 * 0.9 * 0.85)])
def test_eurocode_links_count_in_the_middle_of_a_short_span_or_under_the_flattest_strut(a_v, counted):
    piles, post = grid(2, 1, 2 * (0.25 + a_v + 0.12), 1), column(N="2400 kN")
    cap = cap_of(job(piles, [post], EC2, edge="600 mm", fy="500 MPa", links=zone("T12", 200, 300)))
    check = cap.by_id["one_way_shear_x"]
    assert check.demand == pytest.approx(1200 * min(a_v / 1.7, 1))
    assert check.capacity == pytest.approx(4 * T12 / 0.2 * counted * 500 / 1.15 / 1000)


def test_links_around_piles_reach_their_own_outer_perimeter():
    # Small piles, far from the edges and from the column, each push 1400 kN on a perimeter of π × 0.6 m.
    sizes = {"edge": "2500 mm", "thickness": "550 mm", "effective_depth": "400 mm"}
    data = job(grid(2, 2, 9, 9), [column(size="5 m", N="4800 kN")], pile={"width": "200 mm"}, **sizes)
    assert cap_of(data).by_id["pile_punching"].capacity == pytest.approx(0.75 * 4 * ROOT_30 * math.pi * 0.6 * 0.4)
    data["cap_types"][0]["links"] = "designed"
    cap = cap_of(data)
    assert (len(cap.steel.links), cap.by_id["pile_punching"].status) == (4, "pass")
    assert printed(cap.by_id["outer_perimeter"], "b_o") >= 1200 / (0.75 * 2 * ROOT_30 * 0.4)


def test_links_do_not_lend_the_concrete_to_torsion():
    post = column(y=0.1, N="2400 kN")
    data = job(grid(2, 2, 7, 1.2), [post], EC2, fy="500 MPa", links="designed")
    checks = cap_of(data).by_id
    assert (checks["one_way_shear_x"].status, checks["torsion"].status) == ("pass", "not computed")


@pytest.mark.parametrize("code", [ACI19, EC2])
def test_strengths_need_no_geometry_and_links_go_only_where_they_are_needed(code):
    layout = slab("designed", code, 100).layout
    middles = np.array([(-3.0, -3.0), (0.0, 0.0), (3.0, 3.0)])

    def work(rules):
        strip, ring = Trace(), Trace()
        for trace, shears in ((strip, [700.0, 100.0, 100.0]), (ring, [100.0, 100.0, 3200.0])):
            trace.given(V, np.array([shears]))
            trace.given(d, 0.5)
        strip.given(b, 1.0)
        strip.given(A_s, 0.005)
        ring.given(b_o, 8.28 if code == EC2 else 4.0)
        crack = Crack(middles - 0.5, middles + 0.5)
        one_way = rules.one_way_strength(strip, crack._replace(normals=np.array([(1.0, 0.0)] * 3)))
        punching = rules.punching_strength(ring, Punched((0.01, 0.01), 1.0), crack)
        return [compare(None, trace, *limit).status for trace, limit in ((strip, one_way), (ring, punching))]

    linked = with_links(layout.basis.code.cap_rules(layout), work)
    assert (linked.plain, linked.result) == (["fail", "fail"], ["pass", "pass"])
    assert [(each.x_from, each.x_to) for each in linked.zones] == [
        pytest.approx((-3.5, -2.5), abs=0.08),
        pytest.approx((2.5, 3.5), abs=0.08),
    ]


@pytest.mark.parametrize(("concrete_cost", "has_links"), [(3000.0, True), (1.0, False)])
def test_design_weighs_links_against_thickness(concrete_cost, has_links):
    post = column(size="600 mm", N="5000 kN") | {"pile_count": 6}
    settings = {"concrete_cost": concrete_cost, "min_spacing_ratio": 4.5}
    data = job(columns=[post], code=EC2, settings=settings, pile={"cost": 100.0}, fy="500 MPa")
    without = design_cap(results_of(data), "T")
    data["cap_types"][0]["links"] = "designed"
    weighed = design_cap(results_of(data), "T")
    cap = cap_of(data | {"cap_types": [weighed.cap_type]})
    assert (cap.status, bool(cap.steel.links)) == ("pass", has_links)
    assert weighed.cost <= without.cost
    assert (weighed.cap_type.thickness < without.cap_type.thickness) == has_links


@pytest.mark.parametrize(
    ("links", "place", "words"),
    [
        ("4 T12", (), "must be “designed”, or a list of zones"),
        ([zone("T40", 200, 200)], (0, "bar"), "not a size of link"),
        ([zone("T12", 20, 200)], (0, "spacing_x"), "at least"),
        ([zone("T12", 200, 200, x_from="1 m", x_to="0 m")], (0,), "greater than x_from"),
    ],
)
def test_bad_links_are_refused_at_their_field(links, place, words):
    with pytest.raises(ValidationError) as refusal:
        Project.model_validate(job(links=links))
    (error,) = refusal.value.errors()
    assert (error["loc"], words in error["msg"]) == (("cap_types", 0, "links", *place), True)
