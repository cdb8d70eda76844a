"""Caps on which a usual section or shortcut misses what governs. Every expected value is hand arithmetic."""

import math

import pytest

from pilegui.calc.design.cap import design_cap
from pilegui.calc.formula.trace import Step
from pilegui.model.patterns import grid, standard_pattern
from tests.support import ACI14, ACI19, EC2, IN, PSI, cap_of, column, job, points, printed, results_of

ROOT = math.sqrt(30_000 / PSI) * PSI
V_MIN = 35 * (1 + math.sqrt(200 / 850)) ** 1.5 * math.sqrt(30)


def skew_beam(angle, code=ACI14, load="1000 kN", **options):
    """0.8 m wide, on two piles 3 m apart."""
    x, y = 1.5 * math.cos(math.radians(angle)), 1.5 * math.sin(math.radians(angle))
    post = column(N=load) | {"rotation": f"{angle} deg"}
    return cap_of(job([(-x, -y), (x, y)], [post], code, outline="convex", **options))


def with_wind(data, **load):
    data["load_cases"].append({"name": "W", "kind": "wind"})
    data["combinations"].append({"name": "UW", "kind": "strength", "factors": {"D": 0.1, "W": 1}})
    data["columns"][0]["loads"]["W"] = load
    return data


@pytest.mark.parametrize("angle", [20, 45, 120])
def test_a_skew_cap_is_as_weak_in_shear_as_a_square_one(angle):
    check = skew_beam(angle).by_id["skew_shear"]
    # The section is 1.1 m from the centre, so the whole pile is beyond it.
    assert (check.demand, check.capacity) == pytest.approx((500, 0.75 * 2 * ROOT * 0.8 * 0.85), rel=1e-4)
    (start, end), normal = check.site.lines[0], (math.cos(math.radians(angle)), math.sin(math.radians(angle)))
    assert [abs(x * normal[0] + y * normal[1]) for x, y in (start, end)] == pytest.approx([1.1, 1.1])


def test_a_skew_cap_under_the_eurocode():
    check = skew_beam(45, EC2, bars_x="10 T12", bars_y="10 T12").by_id["skew_shear"]
    assert (check.demand, check.capacity) == pytest.approx((500 * 1.13 / 1.7, V_MIN * 0.8 * 0.85), rel=1e-4)


def test_bars_that_pass_along_x_and_y_can_fail_across_a_skew_cap():
    checks = skew_beam(45, bars_x="14 T20", bars_y="14 T20").by_id
    force = 14 * math.pi * 0.01**2 * 0.8 / (4.6 / math.sqrt(2)) * 420e3
    strength = 0.9 * force * (0.85 - force / (0.85 * 30_000 * 0.8) / 2)
    assert (checks["skew_flexure"].demand, checks["skew_flexure"].capacity) == pytest.approx((625, strength), rel=1e-4)
    assert [checks[name].status for name in ("flexure_x", "flexure_y", "skew_flexure")] == ["pass", "pass", "fail"]


@pytest.mark.parametrize("load", ["1000 kN", "-1000 kN"])
@pytest.mark.parametrize("code", [ACI19, EC2])
def test_designed_bars_carry_the_skew_section(code, load):
    designed = skew_beam(45, code, load, effective_depth=None)
    assert designed.by_id["skew_flexure"].status == "pass"
    # The section at 45° is the one reported only where the mats are equal.
    bars = str(max((mat.bars for mat in designed.steel.mats), key=lambda each: each.area))
    mats = {mat.typed_in: bars for mat in designed.steel.mats}
    check = skew_beam(45, code, load, effective_depth=None, **mats).by_id["skew_flexure"]
    assert (check.demand, check.status) == (pytest.approx(625), "pass")


def test_the_weight_sags_a_span_between_columns():
    posts = [column(name, x, N="500 kN") for name, x in (("A", -3), ("B", 3))]
    cap = cap_of(job(grid(2, 1, 8, 0), posts, settings={"concrete_unit_weight": "25 kN/m3"}))
    assert cap.by_id["flexure_x"].demand == pytest.approx(500 * 1 + 20 * (8**2 / 8 - 0.4**2 / 2))


def test_piles_that_a_moment_pulls_are_checked_at_the_face():
    # The -x piles each pull 1500 / 3 - 100 kN. They stand inside d, but have no strut to the column.
    check = cap_of(job(columns=[column(N="400 kN", My="1500 kN-m")])).by_id["one_way_shear_x"]
    assert (check.demand, check.capacity) == pytest.approx((800, 0.75 * 2 * ROOT * 2.3 * 0.85))


def test_a_neighbouring_column_does_not_excuse_shear_that_passes_it():
    # The +x piles take 1550 - 2900 × 0.9 / 3 kN. At d from A's face, B's face is only 0.45 m away.
    posts = [column("A", -0.9, N="3000 kN"), column("B", 0.9, N="100 kN")]
    piles = [(x, y) for x in (-1.5, 1.5) for y in (-0.6, 0.6)]
    check = cap_of(job(piles, posts)).by_id["one_way_shear_x"]
    assert check.demand == pytest.approx(1550 - 2900 * 0.9 / 3 - 100)


def test_hogging_does_not_make_a_span_look_short():
    # The columns overhang, so each sends its whole load to piles 0.8 m from its face.
    posts = [column(name, x, N="1000 kN") for name, x in (("A", -2.05), ("B", 2.05))]
    check = cap_of(job(grid(2, 2, 2, 1.2), posts, edge="1.4 m")).by_id["deep_shear_x"]
    m = 0.8 / 0.85
    factor = (3.5 - 2.5 * m) * (1.9 + 0.1 / m) / m
    assert (check.demand, check.capacity) == pytest.approx((1000, 0.75 * factor * ROOT * 4 * 0.85))


def test_a_pulled_pile_does_not_cancel_its_neighbours_shear():
    # Each row across x has one pile at +1000 kN and one at -250 kN.
    cap = cap_of(job(columns=[column(N="1500 kN", Mx="1875 kN-m")], code=EC2))
    assert cap.by_id["one_way_shear_x"].demand == pytest.approx(0.25 * 1000 / (2 / 2.3 + 0.25 * 0.3 / 2.3))


def test_each_eccentricity_is_divided_by_the_extent_across_it():
    post = column(N="2000 kN", My="400 kN-m") | {"size": ["1000 mm", "300 mm"]}
    check = cap_of(job(grid(2, 2, 3, 3), [post], EC2)).by_id["column_punching"]
    assert check.demand == pytest.approx((1 + 1.8 * 0.2 / (0.3 + 4 * 0.85)) * 2000 / (2.6 * 0.85))


def test_a_moment_weighs_more_on_a_perimeter_inside_2d():
    check = cap_of(job(grid(2, 2, 2, 2), [column(N="2000 kN", My="600 kN-m")], EC2, edge="1 m")).by_id[
        "control_punching"
    ]
    a = 0.75 * math.sqrt(2) - 0.12
    u, w = 2 + 2 * math.pi * a, 0.5**2 / 2 + 0.5**2 + 2 * 0.5 * a + 4 * a**2 + math.pi * a * 0.5
    by_6_51 = (2000 / u + 0.6 * 600 / w) / 0.85
    assert by_6_51 <= check.demand <= 1.02 * by_6_51


def test_a_small_close_group_is_checked_for_punching_under_a_large_moment():
    heavy = cap_of(job(grid(2, 2, 1.2, 1.2), [column(N="2000 kN", My="600 kN-m")], EC2)).by_id
    a = 0.35 * math.sqrt(2) - 0.12
    stress = (2000 + 1.8 * 600 / (0.5 + 2 * a)) / ((2 + 2 * math.pi * a) * 0.85)
    assert heavy["control_punching"].demand == pytest.approx(stress, rel=1e-5)


def test_four_close_piles_that_face_the_columns_sides_are_checked_for_punching():
    piles = [(0.84, 0), (0, 0.84), (-0.84, 0), (0, -0.84)]
    check = cap_of(job(piles, [column(N="2000 kN")], EC2, outline="convex", edge="600 mm")).by_id["control_punching"]
    a = 0.84 - 0.25 - 0.12
    assert check.demand == pytest.approx(2000 / ((2 + 2 * math.pi * a) * 0.85), rel=1e-5)


def test_a_wide_overhang_is_not_enhanced():
    checks = cap_of(job(grid(2, 2, 1.2, 1.2), code=EC2, edge="2 m")).by_id
    strips = 2.4 / 5.2
    assert checks["one_way_shear_x"].demand == pytest.approx(1000 / (strips / 0.25 + 1 - strips))
    assert "control_punching" in checks


def test_slight_tension_in_wind_does_not_weaken_a_pile_under_gravity():
    data = with_wind(job(columns=[column(N="4000 kN")], code=EC2, bars_x="10 T16", bars_y="10 T16"), My="400 kN-m")
    a = 0.5 * math.sqrt(2) - 0.2
    check = cap_of(data).by_id["pile_punching"]
    assert check.capacity == pytest.approx(V_MIN * 1.7 / a * (math.pi * (0.4 + 2 * a) / 4 + 0.8) * 0.85)


def test_a_pulled_pile_is_not_enhanced():
    check = cap_of(job(columns=[column(N="-800 kN")], code=EC2, edge="4 m")).by_id["pile_punching"]
    assert (check.demand, printed(check, "a")) == pytest.approx((200, 1.7))


def test_gravity_shear_counts_the_bottom_bars_whatever_the_wind_does():
    data = job(grid(2, 2, 3, 1.2), code=ACI19, bars_x="20 #9", top_bars_x="8 #5")
    check = cap_of(with_wind(data, My="400 kN-m")).by_id["one_way_shear_x"]
    assert (check.combination, printed(check, "A_s")) == ("U", pytest.approx(20 * IN**2))


@pytest.mark.parametrize("code", [ACI19, EC2])
def test_a_column_that_stands_on_its_pile_does_not_punch(code):
    pile = {"width": "600 mm", "allowable_compression": "3000 kN"}
    cap = cap_of(job([(0, 0)], [column(N="3000 kN")], code, pile=pile, edge="450 mm"))
    assert (cap.by_id["pile_punching"].demand, cap.status) == (0, "pass")


def test_no_moment_crosses_a_perimeter_that_holds_every_pile():
    options = {"outline": "convex", "thickness": "2.9 m", "effective_depth": "2.7 m"}
    cap = cap_of(job(standard_pattern(7, 1.2), [column(N="4900 kN", Mx="350 kN-m")], **options))
    assert cap.by_id["column_punching"].demand == pytest.approx(0, abs=0.01)


def test_a_skew_columns_bearing_spreads_only_as_far_as_the_edge():
    post = column(N="2000 kN") | {"size": ["1800 mm", "300 mm"], "rotation": "30 deg"}
    reach = 0.9 * math.cos(math.radians(30)) + 0.15 * math.sin(math.radians(30))
    assert printed(cap_of(job(columns=[post])).by_id["column_bearing"], "r") == pytest.approx(1.15 / reach)


def test_a_columns_bearing_spreads_only_until_its_corner_meets_a_notch():
    # The column's corner at (0.25, 0.25) reaches the notch at (0.4, 0.4) when it has grown 1.6 times.
    corners = points([(-1.5, -1.5), (1.5, -1.5), (1.5, 0.4), (0.4, 0.4), (0.4, 1.5), (-1.5, 1.5)])
    data = job([(-0.6, -0.6), (1, -0.4), (-0.4, 1)], outline="drawn", corners=corners)
    assert printed(cap_of(data).by_id["column_bearing"], "r") == pytest.approx(1.6)


def test_a_square_piles_corner_is_measured_to_a_notch():
    corners = points([(-2, -2), (2, -2), (2, 0.3), (0.3, 0.3), (0.3, 2), (-2, 2)])
    pile = {"shape": "square", "width": "400 mm"}
    data = job([(0, 0), (-1.2, 0.4), (0.4, -1.2)], pile=pile, outline="drawn", corners=corners)
    check = cap_of(data).by_id["edge_distance"]
    assert printed(check, "e") - printed(check, "r_p") == pytest.approx(0.1 * 2**0.5)


def test_the_beam_minimum_counts_no_more_than_80_ksi():
    cap = cap_of(job(code=ACI19, fc="4000 psi", fy="100 ksi", settings={"minimum_steel": "beam"}))
    assert cap.by_id["minimum_steel_x"].demand == pytest.approx(200 / 80_000 * 2.3 * 0.85)


@pytest.mark.parametrize(
    ("name", "number"), [("one_way_shear_x", "22.5.3.1"), ("pile_punching", "22.6.3.1"), ("development_x", "25.4.1.4")]
)
def test_each_limit_on_the_root_cites_its_own_clause(name, number):
    steps = [entry.formula for entry in cap_of(job()).by_id[name].working if isinstance(entry, Step)]
    assert [formula.clause.number for formula in steps if formula.result.name == "v_o"] == [number]


@pytest.mark.parametrize(
    ("pile", "words"), [({"material": "cast-in-place"}, "for driven piles"), ({"shape": "H"}, "only if it plugs")]
)
def test_favourable_assumptions_about_the_ground_are_named(pile, words):
    data = job(pile={"profile": "BH", "length": "10 m", **pile})
    data["soil_profiles"] = [{"name": "BH", "layers": [{"bottom": "20 m", "soil": "clay", "su": "40 kPa"}]}]
    assert words in " ".join(results_of(data).subjects["pile_types", "P"].warnings)


def test_a_far_load_centre_does_not_stop_the_design():
    data = job(columns=[column(N="0.1 kN", My="300 kN-m")], pile={"allowable_tension": "200 kN"})
    assert design_cap(results_of(data), "T").cap_type


@pytest.mark.parametrize("data", [job() | {"caps": []}, job(embedment="30 m"), job(columns=[column(x=900, N="9 kN")])])
def test_a_design_that_cannot_start_says_why(data):
    design = design_cap(results_of(data), "T")
    assert design.cap_type is None
    assert design.blocker.reason


def h_shaped(code, **load):
    """Arms 0.8 m wide stand 2.5 m out from a bar 1 m wide, with a pile near the end of each."""
    half = [(2, -3), (2, 3), (1.2, 3), (1.2, 0.5), (-1.2, 0.5), (-1.2, 3)]
    corners = points([*half, *((-x, -y) for x, y in half)])
    piles = [(x, y) for x in (-1.6, 1.6) for y in (-2.5, 2.5)]
    return cap_of(job(piles, [column(**load)], code, outline="drawn", corners=corners))


@pytest.mark.parametrize("code", [ACI14, EC2])
def test_opposite_forces_in_two_arms_do_not_cancel(code):
    """The reactions are -100 ± 3200 / 6.4 = 400 and -600 kN, so a cut across both arms sees only 200."""
    cap = h_shaped(code, N="-400 kN", My="3200 kN-m")
    shear = cap.by_id["one_way_shear_y"]
    assert (shear.demand, printed(shear, "b")) == pytest.approx((600, 0.8))
    assert [cap.by_id[name].demand for name in ("flexure_y", "top_flexure_y")] == pytest.approx([800, 1200], rel=1e-5)
    assert "one arm" in shear.site.text and len(shear.site.piles) == 1


HEAVY = {"concrete_unit_weight": "25 kN/m3"}
LOOSE = {"pile_tolerance": "75 mm"}


def test_shear_grows_towards_a_distant_pile_as_less_weight_relieves_it():
    # The cap is 6.8 by 2 m. The section touches the piles, 0.6 m from the edge; at d there would be 2.3 m beyond it.
    check = cap_of(job(grid(2, 2, 6, 1.2), settings=HEAVY)).by_id["one_way_shear_x"]
    assert check.demand == pytest.approx(1000 + 25 * 2 * (3.4 - 0.6))


def test_the_weight_adds_to_the_shear_of_pulled_piles():
    # The cap is 2.3 m square. Each half hangs from the column by 1000 kN, less the weight inside the face.
    check = cap_of(job(columns=[column(N="-2000 kN")], code=EC2, settings=HEAVY)).by_id["one_way_shear_x"]
    assert check.demand == pytest.approx(1000 - 25 * 2.3 * 0.25)


def test_hogging_peaks_where_the_tolerance_puts_the_pile():
    posts = [column(name, x, N="1000 kN") for name, x in (("A", -2), ("B", 2))]
    cap = cap_of(job(grid(2, 2, 2, 1.2), posts, edge="1.4 m", settings=LOOSE))
    assert cap.by_id["top_flexure_x"].demand == pytest.approx(1000 * 1.075)


def test_between_columns_the_piles_of_either_side_may_be_out_of_place():
    # The -x piles take 2000 × 3.5 / 4 + 1000 × 3 / 4 kN between them, and sag the section at B's near face most.
    posts = [column("A", -1.5, size="300 mm", N="2000 kN"), column("B", -1, size="300 mm", N="1000 kN")]
    cap = cap_of(job(grid(2, 2, 4, 1.2), posts, settings=LOOSE))
    assert cap.by_id["flexure_x"].demand == pytest.approx(2500 * 0.925 - 2000 * 0.35)


def test_a_light_column_in_line_with_the_piles_does_not_hide_the_hogging():
    # Six piles take 2100 / 6 kN each.
    posts = [column(name, x, N=load) for name, x, load in (("A", -3, "1 MN"), ("B", 0, "100 kN"), ("C", 3, "1 MN"))]
    cap = cap_of(job(grid(3, 2, 3, 1.2), posts))
    assert cap.by_id["top_flexure_x"].demand == pytest.approx((1000 - 700) * 3)


def test_top_bars_of_an_overhang_are_anchored_between_the_pile_and_the_edge():
    posts = [column(name, x, size="300 mm", N="1000 kN") for name, x in (("A", -2), ("B", 2))]
    options = {"edge": "1.2 m", "top_bars_x": "6 #11", "bar_ends": "straight"}
    check = cap_of(job(grid(2, 2, 2, 1.2), posts, **options)).by_id["development_x"]
    assert (check.capacity, check.status, check.site.text) == (pytest.approx(1.2 - 3 * IN), "fail", "top bars x")


@pytest.mark.parametrize(
    ("code", "load", "bars", "status"),
    [
        (ACI19, 4000, "28 T20", "fail"),
        (ACI19, 4000, "30 T20", "pass"),
        (ACI19, 4000, None, "pass"),
        (ACI19, 1500, "4 T20", None),
        (ACI14, 4000, "4 T20", None),
    ],
)
def test_high_punching_stress_asks_for_the_steel_that_a_slab_would_need(code, load, bars, status):
    # 5 × 4000 / (0.75 × 40 × 420,000 × 0.85) m² in each metre is 8963 mm² across the cap.
    cap = cap_of(job(grid(2, 2, 4, 4), [column(N=f"{load} kN")], code, bars_x=bars, bars_y="30 T25"))
    check = cap.by_id.get("slab_minimum_steel")
    assert (check and (check.status, check.demand)) == (status and (status, pytest.approx(8963e-6, rel=1e-3)))


def test_a_large_moment_is_worst_on_a_perimeter_near_the_column():
    bars = {"bars_x": "10 T12", "bars_y": "10 T12"}
    check = cap_of(job(grid(2, 2, 5, 5), [column(N="100 kN", My="2000 kN-m")], EC2, **bars)).by_id["control_punching"]
    used = [(100 + 1.8 * 2000 / (0.5 + 2 * a)) / (2 + 2 * math.pi * a) * a for a in (n / 100 for n in range(1, 171))]
    assert check.utilisation == pytest.approx(max(used) / (0.85 * V_MIN * 1.7), rel=0.01)


@pytest.mark.parametrize("notch", [[], [(0.1, 1.9), (0, 1.5), (-0.1, 1.9)]], ids=["convex", "notched"])
def test_a_bar_stops_further_short_of_a_slanting_edge(notch):
    # Along y = 0.3 m the edge at 45° is at x = 1.7 m, and a cover of 75 mm stops the bar 75 √2 mm short of it.
    corners = [(2, 0), *(notch or [(0, 2)]), (-2, 0), (0, -2)]
    data = job(grid(2, 2, 1.5, 0.6), outline="drawn", corners=points(corners), cover="75 mm", bar_ends="straight")
    assert cap_of(data).by_id["development_x"].capacity == pytest.approx(1.7 - 0.25 - 0.075 * math.sqrt(2))


def test_a_plates_bar_stops_as_far_short_of_a_slanting_edge():
    corners = points([(2, 0), (0, 2), (-2, 0), (0, -2)])
    ends = {"cover": "75 mm", "bar_ends": "straight", "analysis": "flexible", "effective_depth": None}
    data = job(grid(2, 2, 1.5, 0.6), code=EC2, pile={"width": "400 mm"}, outline="drawn", corners=corners, **ends)
    from_the_piles_inner_face = 1.7 - 0.55 - 0.075 * math.sqrt(2)
    assert cap_of(data).by_id["development_x"].capacity == pytest.approx(from_the_piles_inner_face)


def test_bars_that_bend_are_anchored_though_no_pile_stands_beyond_the_column():
    # The overhang's weight hogs the cap over the piles, and the bars end 0.5 m away on the other side.
    corners = points([(-0.5, -1.3), (3, -1.3), (3, 1.3), (-0.5, 1.3)])
    bars = {"top_bars_x": "12 #11", "top_bars_y": "16 #8", "bar_ends": "straight", "effective_depth": None}
    data = job(
        grid(1, 2, 1, 1.5), settings={"concrete_unit_weight": "25 kN/m3"}, outline="drawn", corners=corners, **bars
    )
    data["caps"][0]["restraint"] = "pile heads"
    assert cap_of(data).by_id["development_x"].status == "fail"


def test_a_hook_does_not_fail_a_bar_that_is_anchored_without_it():
    # In psi and inches, a #8 at 150 mm needs 3/40 × 60,916 / 65.96 / 2.5 = 27.7 straight, and 29.9 with a hook.
    bars = {"bars_x": "14 #8", "bars_y": "14 #8", "bar_ends": "hooked", "usual_spacing": True}
    cap = cap_of(job(grid(2, 2, 1.2, 1.2), [column(size="600 mm", N="2000 kN")], ACI19, edge="500 mm", **bars))
    assert (cap.by_id["development_x"].status, cap.by_id["development_x"].demand / IN) == (
        "pass",
        pytest.approx(27.7, abs=0.05),
    )


def test_a_moment_that_plain_concrete_carries_asks_no_anchorage_of_an_overhang():
    # 20 kN at 1 m stresses a section of 3.6 m by 1 m by 33 kPa. The bars then need only run from the far column.
    posts = [column(name, x, size="300 mm", N="20 kN") for name, x in (("A", -2), ("B", 2))]
    options = {"edge": "1.2 m", "top_bars_x": "6 #11", "bar_ends": "straight"}
    check = cap_of(job(grid(2, 2, 2, 1.2), posts, **options)).by_id["development_x"]
    assert (check.capacity, check.status) == (pytest.approx(1.85 + 2.2 - 3 * IN), "pass")
