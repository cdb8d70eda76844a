"""Situations from practice. Every expected value is hand arithmetic."""

import math

import pytest

from pilegui.model.patterns import grid, standard_pattern
from tests.support import ACI14, ACI19, ACI89, EC2, FT, IN, KIP, PSI, SQUARE, cap_of, column, job, points, printed

CODES = (ACI19, ACI14, ACI89, EC2)
ROOT = math.sqrt(30_000 / PSI) * PSI
UPLIFT = {"columns": [column(N="-800 kN")], "pile": {"allowable_tension": "300 kN"}}


@pytest.mark.parametrize(("code", "steel_stress"), [(ACI19, 0.9 * 420e3), (EC2, 420e3 / 1.15)])
def test_uplift_gets_top_steel_and_pile_dowels(code, steel_stress):
    cap = cap_of(job(code=code, **UPLIFT))
    assert cap.by_id["top_flexure_x"].demand == pytest.approx(2 * 200 * 0.5)
    assert cap.by_id["pile_anchorage"].demand == pytest.approx(200 / steel_stress)
    assert cap.by_id["column_dowels"].demand == pytest.approx(800 / steel_stress)
    assert cap.by_id["one_way_shear_x"].demand == pytest.approx(400)  # at the face, and not reduced
    assert "top bars that were designed" in " ".join(cap.warnings)
    assert cap.status == "pass"


def test_too_few_top_bars_or_pile_dowels_fail():
    checks = cap_of(job(top_bars_x="2 #4", pile_dowels="1 #4", **UPLIFT)).by_id
    assert [checks[name].status for name in ("top_flexure_x", "pile_anchorage")] == ["fail", "fail"]


@pytest.mark.parametrize("code", CODES)
def test_two_columns_hog_between_them(code):
    posts = [column(name, x, size="12 in", unit="ft", N="300 kip") for name, x in (("A", -4), ("B", 4))]
    cap = cap_of(job(grid(3, 2, 4, 4), posts, code, "ft"))
    # Each pair of piles takes 200 kip. At the middle: 300 × 4 − 200 × 4.
    assert cap.by_id["top_flexure_x"].demand / KIP / FT == pytest.approx(400)
    # The middle piles' shear plane is 3.5 ft less 120 mm from each face, which the Eurocode reduces by av/2d.
    reduced = 100 * (3.5 * FT - 0.12) / 1.7 if code == EC2 else 100
    assert cap.by_id["one_way_shear_x"].demand / KIP == pytest.approx(reduced, rel=0.005)


def test_close_columns_punch_together():
    posts = [column(name, x, N="1500 kN") for name, x in (("A", -0.4), ("B", 0.4))]
    check = cap_of(job(grid(2, 2, 4, 3), posts)).by_id["column_punching"]
    assert check.site.text == "around A and B"
    assert check.demand == pytest.approx(3000 / (2 * (2.15 + 1.35) * 0.85))


@pytest.mark.parametrize(("layout", "bars_in_tie"), [("grid", 3), ("triangular", 6)])
def test_three_pile_ties(layout, bars_in_tie):
    options = {"method": "truss", "outline": "chamfered", "bar_layout": layout, "bars_x": "6 T20", "bars_y": "9 T20"}
    cap = cap_of(job(standard_pattern(3, 1.2), code=EC2, **options))
    assert cap.by_id["tie"].demand == pytest.approx(2000 * 1.2 / (9 * 0.85))
    assert cap.by_id["tie"].capacity == pytest.approx(bars_in_tie * math.pi * 0.01**2 * 420e3 / 1.15)


@pytest.mark.parametrize("code", [ACI19, EC2])
@pytest.mark.parametrize(
    ("piles", "method", "tie"),
    [
        (grid(2, 1, 1.5, 0), "truss", 1.5 / 4),
        (SQUARE, "truss", 1.5 / 8),
        ([*SQUARE, (0, 0)], "truss", 1.5 / 10),
        (grid(3, 2, 1.5, 1.5), "truss", 1.5 / 6),
        ([(1.5 * math.cos(i * math.pi / 3), 1.5 * math.sin(i * math.pi / 3)) for i in range(6)], "truss", 1.5 / 6),
        (grid(2, 1, 1.5, 0), "strut-and-tie", (3 - 0.5) / 8 / 0.9),
        (SQUARE, "strut-and-tie", (3 - 0.5) / 16 / 0.9),
    ],
)
def test_tie_forces(code, piles, method, tie):
    # The bars along y are so heavy that a tie along x is the one reported.
    cap = cap_of(job(piles, code=code, method=method, bars_x="12 T20", bars_y="20 T32"))
    assert cap.by_id["tie"].demand == pytest.approx(2000 * tie / 0.85)


def test_a_tie_takes_the_harder_pushed_end():
    cap = cap_of(job(columns=[column(N="2000 kN", My="300 kN-m")], method="truss"))
    assert cap.by_id["tie"].demand == pytest.approx(600 * 0.75 / 0.85)


def test_aci_struts_and_nodes():
    checks = cap_of(job(code=ACI14, method="strut-and-tie")).by_id
    limits = [checks[name].capacity / (0.75 * 0.85 * 30_000) for name in ("strut", "column_node", "pile_node")]
    assert limits == pytest.approx([0.6, 1.0, 0.6])
    assert printed(checks["strut"], "θ") == pytest.approx(math.degrees(math.atan(0.765 / (0.625 * math.sqrt(2)))))
    assert "one_way_shear_x" not in checks


@pytest.mark.parametrize("piles", [grid(4, 2, 1.2, 1.2), [(0, 0)], [(0.3, -0.6), (0.3, 0.6), (1.5, 0)]])
def test_a_layout_that_is_no_truss_is_not_computed(piles):
    assert cap_of(job(piles, method="truss", edge="700 mm")).by_id["tie"].status == "not computed"


def test_flat_struts_fail_and_steep_ones_are_named():
    flat = cap_of(job(grid(2, 2, 4, 4), method="truss")).by_id["strut_angle"]
    assert (flat.status, flat.capacity) == ("fail", pytest.approx(math.degrees(math.atan(0.85 / math.sqrt(8)))))
    steep = cap_of(job(method="truss", thickness="3.2 m", effective_depth="3 m")).by_id["strut_angle"]
    assert "71°, above 65°" in steep.reason


@pytest.mark.parametrize("code", CODES)
def test_piles_inside_the_critical_section_do_not_pass_on_zero_shear(code):
    options = {"thickness": "2 m", "effective_depth": "1.85 m", "pile": {"allowable_compression": "9000 kN"}}
    checks = cap_of(job(columns=[column(size="800 mm", N="35000 kN")], code=code, **options)).by_id
    assert checks["one_way_shear_x" if code == EC2 else "deep_shear_x"].status == "fail"


def test_a_pile_astride_the_section_counts_in_part():
    # The section is at 0.25 + 0.85 m, and the piles' centres are 0.1 m beyond it.
    assert cap_of(job(grid(2, 2, 2.4, 2.4))).by_id["one_way_shear_x"].demand == pytest.approx(0.75 * 1000)


@pytest.mark.parametrize(
    ("shape", "edge", "perimeter"),
    [
        ("round", 3, math.pi * 1.25),
        ("round", 0.4, math.pi * 1.25 / 4 + 0.8),
        ("square", 3, 5),
        ("square", 0.4, 1.25 + 0.8),
    ],
)
def test_pile_perimeters(shape, edge, perimeter):
    check = cap_of(job(edge=f"{edge} m", pile={"shape": shape})).by_id["pile_punching"]
    assert check.capacity == pytest.approx(0.75 * 4 * ROOT * perimeter * 0.85)


def test_an_edge_pile():
    corners = points([(-5, -1.15), (5, -1.15), (5, 5), (-5, 5)])
    check = cap_of(job(outline="drawn", corners=corners)).by_id["pile_punching"]
    assert printed(check, "b_o") == pytest.approx(math.pi * 1.25 / 2 + 0.8)
    assert "edge perimeter" in check.site.text


def test_overlapping_perimeters_merge():
    pairs = [(x, y) for x in (-3, 3) for y in (-0.6, 0.6)]
    check = cap_of(job(pairs, edge="4 m")).by_id["pile_group_punching"]
    assert (check.demand, printed(check, "b_o")) == pytest.approx((1000, math.pi * 1.25 + 2 * 1.2))


def test_a_cluster_punches_as_one():
    clusters = [(x + dx, y) for x in (-4, 4) for dx in (-0.6, 0.6) for y in (-0.6, 0.6)]
    check = cap_of(job(clusters, edge="5 m")).by_id["pile_group_punching"]
    assert (check.demand, printed(check, "b_o")) == pytest.approx((1000, math.pi * 1.25 + 4 * 1.2))


def test_bars_below_the_pile_heads_do_not_pass():
    assert cap_of(job(embedment="200 mm")).by_id["bar_level"].status == "fail"
    unknown = cap_of(job(effective_depth="950 mm")).by_id["bar_level"]
    assert (unknown.status, unknown.needs[0].input.steps) == ("not computed", ("embedment",))


def test_embedment_and_cover_give_each_layers_depth():
    options = {"effective_depth": None, "embedment": "100 mm", "cover": "50 mm", "bars_x": "9 T25", "bars_y": "12 T20"}
    values = cap_of(job(grid(2, 2, 1.2, 1.8), **options)).values
    assert (values["effective_depth_y"], values["effective_depth_x"]) == pytest.approx((0.840, 0.8175))


@pytest.mark.parametrize(
    ("post", "side"),
    [
        ({"shape": "round"}, 0.5 * math.sqrt(math.pi) / 2),
        ({"plate": ["700 mm", "700 mm"]}, 0.6),
        ({"size": ["400 mm", "800 mm"], "rotation": "90 deg"}, 0.8),
        ({"size": ["400 mm", "800 mm"], "rotation": "30 deg"}, math.hypot(0.4 * math.sqrt(0.75), 0.8 * 0.5)),
    ],
)
def test_where_each_kind_of_column_puts_the_section(post, side):
    cap = cap_of(job(columns=[column(N="2000 kN") | post]))
    assert cap.by_id["flexure_x"].demand == pytest.approx(1000 * (0.75 - side / 2))


def test_a_neck_in_a_drawn_outline_governs():
    top = [(2.6, 1), (1.4, 1), (1.4, 0.3), (0.8, 0.3), (0.8, 1)]
    half = top + [(-x, y) for x, y in reversed(top)]
    corners = points(half + [(-x, -y) for x, y in half])
    cap = cap_of(job(grid(2, 2, 4, 1.2), outline="drawn", corners=corners, bars_x="20 T25"))
    flexure = cap.by_id["flexure_x"]
    assert (flexure.demand, printed(flexure, "b")) == pytest.approx((1000 * 1.2, 0.6), rel=1e-5)
    assert printed(cap.by_id["one_way_shear_x"], "b") == pytest.approx(0.6)


def test_close_pile_relief_is_off_unless_asked_for():
    piles, bars = grid(4, 2, 1.2, 1.2), {"bars_x": "10 #8"}
    size = math.sqrt(2 / (1 + 0.85 / IN / 10))
    ratio = 10 * 0.79 * IN**2 / (2 * 0.85)
    for relief, factor in ((False, 8 * size * ratio ** (1 / 3)), (True, 2)):
        check = cap_of(job(piles, code=ACI19, settings={"close_pile_relief": relief}, **bars)).by_id["one_way_shear_x"]
        assert check.capacity == pytest.approx(0.75 * factor * ROOT * 2 * 0.85)


def test_widely_spaced_piles_are_enhanced_only_on_their_strips():
    checks = cap_of(job(grid(2, 2, 2, 3), code=EC2, method="truss", bars_x="20 T20")).by_id
    beta, strips = (1 - 0.25 - 0.12) / 1.7, 2 * (0.6 + 0.4) / 3.8
    assert checks["one_way_shear_x"].demand == pytest.approx(1000 / (strips / beta + 1 - strips))
    assert "control_punching" in checks


def test_eurocode_control_perimeter():
    check = cap_of(job(grid(2, 2, 2, 2), code=EC2, edge="1 m", bars_x="20 T16", bars_y="20 T16")).by_id[
        "control_punching"
    ]
    a, k = 0.75 * math.sqrt(2) - 0.12, 1 + math.sqrt(200 / 850)
    assert check.demand == pytest.approx(2000 / ((2 + 2 * math.pi * a) * 0.85), rel=1e-5)
    assert check.capacity == pytest.approx(35 * k**1.5 * math.sqrt(30) * 1.7 / a, rel=1e-5)


@pytest.mark.parametrize(("annex", "f_cd"), [("recommended", 20_000), ("UK", 17_000)])
def test_eurocode_flexure(annex, f_cd):
    check = cap_of(job(code=EC2, settings={"national_annex": annex}, bars_x="10 T25")).by_id["flexure_x"]
    force = 10 * math.pi * 0.0125**2 * 420e3 / 1.15
    assert check.capacity == pytest.approx(force * (0.85 - force / (f_cd * 2.3) / 2))


def test_steel_beyond_a_ductile_section_does_not_count():
    heavy, heavier = (cap_of(job(bars_x=f"{count} #18")).by_id["flexure_x"].capacity for count in (30, 60))
    a = (0.85 - 0.05 * (30_000 / PSI - 4000) / 1000) * 0.375 * 0.85
    assert heavy == heavier == pytest.approx(0.9 * 0.85 * 30_000 * 2.3 * a * (0.85 - a / 2))


@pytest.mark.parametrize(
    ("code", "ends", "length"),
    [
        (ACI19, "straight", 0.075 * 60_000 / 63.246 / 2.5 * IN),
        (ACI19, "hooked", 60_000 * 1.25 * (4000 / 15_000 + 0.6) / (55 * 63.246) * IN),
        (ACI14, "hooked", 0.7 * 60_000 / (50 * 63.246) * IN),
        (EC2, "hooked", 0.0254 / 4 * (413.69 / 1.15) / (2.25 * 0.7 * 0.3 * 27.579 ** (2 / 3) / 1.5)),
    ],
)
def test_anchorage_of_a_one_inch_bar(code, ends, length):
    check = cap_of(job(code=code, fc="4000 psi", fy="60 ksi", bars_x="10 #8", bar_ends=ends)).by_id["development_x"]
    assert check.demand == pytest.approx(length, rel=1e-4)


def test_bars_are_hooked_only_when_straight_ones_are_too_short():
    assert [cap_of(job(bars_x=bars)).steel.bottom[0].hooked for bars in ("20 #5", "6 #11")] == [False, True]


def test_bearing_and_dowels():
    checks = cap_of(job(columns=[column(N="4000 kN") | {"fc": "25 MPa"}])).by_id
    assert printed(checks["column_bearing"], "B_r") == pytest.approx(0.65 * 0.85 * 30_000 * 0.25 * 2)
    assert checks["column_dowels"].demand == pytest.approx((4000 - 0.65 * 0.85 * 25_000 * 0.25) / (0.65 * 420e3))
    assert cap_of(job()).by_id["column_dowels"].demand == pytest.approx(0.005 * 0.25)


def test_crowded_or_sparse_bars_fail():
    assert cap_of(job(effective_depth=None, bars_x="60 #8")).by_id["bar_fit"].status == "fail"
    assert cap_of(job(bars_x="4 #14")).by_id["bar_spacing"].status == "fail"


def test_schedule_weight():
    cap = cap_of(job(code=EC2, bars_x="10 T20", bar_ends="hooked", cover="50 mm"))
    mark = cap.schedule[0]
    assert (str(mark.bars), mark.length) == ("10 T20", pytest.approx(2.2 + 2 * 0.8))
    assert mark.mass == pytest.approx(10 * 3.8 * 2.466, rel=0.001)  # 2.466 kg/m is the standard mass of T20


@pytest.mark.parametrize("pile", [{}, {"axial_stiffness": "200 kN/mm", "lateral_stiffness": "20 kN/mm"}])
@pytest.mark.parametrize(
    ("piles", "load", "tie"),
    [
        # The moment cancels the push's overturning, so the piles are pressed alike, and each holds 100 kN back.
        (SQUARE, {"Hx": "400 kN", "My": "-400 kN-m"}, 500 * 0.75 + 100),
        (SQUARE, {"Hy": "-400 kN", "Mx": "-400 kN-m"}, 500 * 0.75 + 100),
        # Alone, the push eases the piles that it pulls outward.
        (SQUARE, {"Hx": "400 kN"}, (500 + 400 / 3) * 0.75),
        (SQUARE, {"Mz": "600 kN-m"}, 500 * 0.75 + 600 * 0.75 / 4.5),
        # The apex of a triangle of 1.5 m is pulled by 100 kN, along two ties at 30° to it.
        (standard_pattern(3, 1.5), {"Hy": "-300 kN", "Mx": "-300 kN-m"}, 2000 * 1.5 / 9 + 100 / math.sqrt(3)),
    ],
)
def test_a_tie_holds_pile_heads_that_pull_outward(piles, load, tie, pile):
    cap = cap_of(job(piles, [column(N="2000 kN", **load)], method="truss", pile=pile))
    assert cap.by_id["tie"].demand == pytest.approx(tie / 0.85, rel=1e-3)


@pytest.mark.parametrize("size", [["250 mm", "1000 mm"], ["1000 mm", "250 mm"]])
def test_the_thrusts_along_a_thin_column_must_fit_across_it(size):
    """Two piles push 500 × 0.75 / 0.765 kN each on a face of 250 by 170 mm."""
    cap = cap_of(job(grid(2, 2, 2, 2), [column(N="2000 kN") | {"size": size}], method="strut-and-tie"))
    assert cap.by_id["column_node"].demand == pytest.approx(1000 * 0.75 / 0.765 / (0.25 * 0.17))


def test_a_moment_presses_one_half_of_the_node_under_the_column():
    """The quarter points are 0.25 m apart, so one half of the column carries 1500 + 350 / 0.25 kN."""
    options = {"method": "strut-and-tie", "thickness": "1.5 m", "effective_depth": "1.35 m"}
    node = cap_of(job(columns=[column(N="3000 kN", My="350 kN-m")], **options)).by_id["column_node"]
    assert (node.status, node.demand) == ("fail", pytest.approx(2900 / 0.125))


@pytest.mark.parametrize(
    ("load", "checked"),
    [({"N": "2000 kN", "My": "240 kN-m"}, False), ({"N": "2000 kN", "My": "260 kN-m"}, True), ({"N": "-50 kN"}, True)],
)
def test_aci_shear_stays_where_the_column_pulls_on_a_node(load, checked):
    heavy = {"concrete_unit_weight": "25 kN/m3"}
    cap = cap_of(job(columns=[column(**load)], settings=heavy, method="strut-and-tie"))
    assert cap.forces.reactions.min() > 0
    assert ("column_punching" in cap.by_id) == checked


@pytest.mark.parametrize("depth", [None, "812.5 mm"])
def test_the_node_over_a_pile_starts_at_its_head(depth):
    """The tie is 75 + 12.5 mm above a head that is embedded 100 mm. The inner layer lies a bar higher."""
    options = {"bars_x": "8 T25", "bars_y": "8 T25", "cover": "75 mm", "embedment": "100 mm"}
    cap = cap_of(job(method="strut-and-tie", effective_depth=depth, **options))
    assert printed(cap.by_id["pile_node"], "u_p") == pytest.approx(2 * (0.0875 if depth else 0.1125))
