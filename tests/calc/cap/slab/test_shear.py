"""Shear and punching under walls and spread loads."""

import math
from types import SimpleNamespace

import numpy as np
import pytest

from pilegui.calc.cap.slab import face_lengths
from pilegui.model.patterns import grid
from tests.plate_support import on_springs, walls
from tests.support import ACI14, ACI19, EC2, PSI, cap_of, column, job, points, printed

ROOT = math.sqrt(30e3 / PSI) * PSI


def under_a_wall(span, code=ACI14, load=6000, **options):
    """A wall 9.6 m long across a cap as wide, with a row of eight piles a span from each face."""
    wall = walls([[(0, -4.8), (0, 4.8)]], N=f"{load} kN")
    pile = {"allowable_tension": "900 kN"}
    return cap_of(job(grid(2, 8, 0.3 + 2 * span, 1.2), [wall], code, pile=pile, edge="600 mm", **options))


@pytest.mark.parametrize(("span", "share"), [(1.6, 1.0), (0.85, 0.5), (0.6, 0.0)])
def test_aci_counts_the_piles_beyond_d_from_a_wall(span, share):
    check = under_a_wall(span).by_id["one_way_shear_x"]
    # A crack whose top is under the wall finds the rest of a near pile, less the part of the wall beyond it.
    assert check.demand == pytest.approx(3000 * share, abs=1)
    assert check.capacity == pytest.approx(0.75 * 2 * ROOT * 9.6 * 0.85)


@pytest.mark.parametrize("span", [0.4, 1.0, 2.2])
def test_the_eurocode_reduces_the_piles_within_2d_of_a_wall(span):
    cap, beta = under_a_wall(span, EC2), min(max((span - 0.3 * 0.4) / 1.7, 0.25), 1)
    assert cap.by_id["one_way_shear_x"].demand == pytest.approx(3000 * beta)
    assert cap.by_id["shear_crushing_x"].demand == pytest.approx(3000)


@pytest.mark.parametrize("code", [ACI14, EC2])
def test_a_wall_that_pulls_has_no_strut_to_the_piles_beside_it(code):
    assert under_a_wall(0.5, code, -3000).by_id["one_way_shear_x"].demand == pytest.approx(1500)


@pytest.mark.parametrize("code", [ACI14, EC2])
def test_the_plates_shear_along_a_wall_is_that_of_statics(code):
    check = under_a_wall(2.4, code).by_id["local_shear"]
    # The cap's two free edges draw a little more than their share.
    assert check.demand / printed(check, "b") == pytest.approx(3000 / 9.6, rel=0.1)


def test_a_short_heavy_wall_on_a_wide_raft_fails_beside_it_though_every_whole_cut_passes():
    cap = cap_of(on_springs(grid(8, 12, 2, 2), [walls([[(0, -3), (0, 3)]], N="12000 kN")], 5e4, 0.3, 0.9))
    assert cap.by_id["one_way_shear_x"].status == "pass"
    assert cap.by_id["wall_punching"].status == cap.by_id["local_shear"].status == "fail"


def test_the_worst_part_of_a_short_walls_perimeter_carries_a_little_more_than_the_mean():
    cap = cap_of(job(grid(2, 2, 5, 5), [walls([[(0, -0.4), (0, 0.4)]], "400 mm", N="2000 kN")], edge="600 mm"))
    check = cap.by_id["wall_punching"]
    mean = 2000 / (2.4 + math.pi * printed(check, "d"))
    assert mean <= check.demand / printed(check, "b_o") < 1.1 * mean


@pytest.mark.parametrize("code", [ACI19, EC2])
def test_links_are_designed_beside_a_wall_that_needs_them(code):
    assert under_a_wall(2.4, code, 10500).by_id["one_way_shear_x"].status == "fail"
    cap = under_a_wall(2.4, code, 10500, links="designed")
    assert [check.id for check in cap.checks if check.topic.group == "Shear" and check.status != "pass"] == []
    assert cap.steel.links


def test_a_spread_load_shears_the_cap_at_d_from_its_piles():
    # 100 kPa on a span of 6 m. The Eurocode's plane is a fifth of the way into the pile.
    slab = {"name": "Slab", "size": ["6 m", "9.6 m"], "acts_as": "load", "loads": {"D": {"q": "100 kPa"}}}
    for code, from_the_pile in ((ACI14, 0.2 + 0.85), (EC2, 0.12 + 0.85)):
        cap = cap_of(job(grid(2, 8, 6, 1.2), [slab], code, edge="600 mm"))
        assert cap.by_id["one_way_shear_x"].demand == pytest.approx(100 * 9.6 * (3 - from_the_pile), rel=0.05)


def test_a_column_beside_a_wall_punches_with_the_wall_that_is_inside_its_perimeter():
    loads = [column(N="1000 kN"), walls([[(0.5, -2.5), (0.5, 2.5)]], "200 mm", N="2000 kN")]
    check = cap_of(job(grid(2, 2, 5, 5), loads, edge="600 mm")).by_id["column_punching"]
    assert printed(check, "N") == pytest.approx(1000 + 400 * (0.5 + printed(check, "d")), rel=0.04)


def test_a_wall_off_the_line_of_a_narrow_cap_twists_it():
    loads = [walls([[(-1, 0.3), (1, 0.3)]], "200 mm", N="2000 kN")]
    check = cap_of(job(grid(2, 2, 8, 1.2), loads)).by_id["torsion"]
    assert (check.demand, check.may_be_by_others) == (pytest.approx(1000 * 0.3), True)


def test_a_walls_dowels_are_sized_for_its_most_lifted_corner():
    # 1,500 kN/m² of tension at one end of a wall of 1.2 m².
    wall = walls([[(-2, 0), (2, 0)]], N="1200 kN", My="2000 kN-m") | {"dowels": "10 T16"}
    check = cap_of(job(grid(4, 2, 1.5, 1.5), [wall], pile={"allowable_tension": "900 kN"})).by_id["column_dowels"]
    assert printed(check, "A_st") in (0, pytest.approx(1500 * 1.2 / (0.9 * 420e3)))
    assert check.status == "fail"


def test_a_spread_load_that_lifts_is_an_open_item():
    silo = column(size="3 m", N="1000 kN", My="600 kN-m") | {"shape": "ring", "core_wall": "200 mm", "acts_as": "load"}
    assert "holding_down" not in cap_of(job(grid(3, 3, 1.5, 1.5), [silo])).by_id
    silo["loads"]["D"]["My"] = "800 kN-m"
    assert cap_of(job(grid(3, 3, 1.5, 1.5), [silo])).by_id["holding_down"].may_be_by_others


def test_a_wall_that_crosses_a_notch_is_not_on_the_cap():
    corners = points([(-3, -1), (3, -1), (3, 3), (1, 3), (1, 1), (-1, 1), (-1, 3), (-3, 3)])
    piles = [(-2, 0), (2, 0), (-2, 2.3), (2, 2.3)]
    cap = cap_of(job(piles, [walls([[(-2, 2), (2, 2)]], N="900 kN")], outline="drawn", corners=corners))
    assert "not wholly on the cap" in cap.by_id["concrete"].reason


def test_the_eurocode_limits_the_shear_at_a_short_walls_face():
    # The piles stand 0.1 m clear of a stub that is 0.6 by 1.2 m, so no control perimeter carries their shear.
    stub = walls([[(0, -0.6), (0, 0.6)]], "600 mm", N="14000 kN")
    piles = [(-0.6, 0), (0.6, 0), (0, -0.9), (0, 0.9)]
    check = cap_of(job(piles, [stub], EC2, edge="2500 mm")).by_id["wall_face_punching"]
    length = printed(check, "b_o")
    assert check.capacity == pytest.approx(0.4 * 0.6 * (1 - 30 / 250) * 20e3 * length * 0.85)
    assert 14000 / 3.6 <= check.demand / length < 1.4 * 14000 / 3.6
    assert check.status == "fail"


@pytest.mark.parametrize("diameter", [4.4, 5.8, 7.2])
def test_a_ring_of_any_size_is_checked_where_its_moment_presses_hardest(diameter):
    # The moment makes the load on each metre 1.9 times the mean at one side. Piles stand all round, 2 m out.
    radius, turns = diameter / 2, [step * math.pi / 12 for step in range(24)]
    ring = column(size=f"{diameter} m", N="6000 kN", My=f"{0.45 * 6000 * (radius - 0.1)} kN-m") | {"shape": "ring"}
    piles = [((radius + 2) * math.cos(turn), (radius + 2) * math.sin(turn)) for turn in turns]
    checks = cap_of(job(piles, [ring], pile={"width": "300 mm"})).by_id
    sections = [
        (checks[name], width) for name, width in (("local_shear", "b"), ("wall_punching", "b_o")) if name in checks
    ]
    mean = 6000 / (math.pi * (diameter + 1.7))
    assert max(check.demand / printed(check, width) for check, width in sections) > 1.4 * mean


def test_a_short_wall_punches_at_the_end_that_meets_the_caps_edge():
    # The wall is 3d long, and its load is a triangle that is greatest at the edge: 5/9 of it is in the last d.
    wall = walls([[(0, -3.4), (0, -0.85)]], N="4000 kN", Mx=f"{4000 * 2.55 / 6} kN-m")
    piles = [(x, y) for x in (-2.5, 2.5) for y in (-3, -1, 1, 3)]
    check = cap_of(job(piles, [wall], pile={"allowable_tension": "900 kN"})).by_id["wall_punching"]
    mean = 4000 / (2 * 2.55 + 0.3 + math.pi * 0.425)
    assert check.demand / printed(check, "b_o") > 1.3 * mean


def test_local_shear_does_not_jump_as_a_neighbouring_column_crosses_the_diagonal():
    def local_shear(shift):
        posts = [column("A", -1.5, -1.5, N="3000 kN"), column("B", 1.5, 1.5 + shift, N="3000 kN")]
        sizes = {"thickness": "600 mm", "effective_depth": None, "analysis": "flexible"}
        return cap_of(job(grid(5, 5, 1.5, 1.5), posts, **sizes)).by_id["local_shear"].utilisation

    assert local_shear(0) == pytest.approx(local_shear(0.003), rel=0.02)


def test_a_tapering_cap_under_a_wall_is_as_wide_as_it_is_at_the_pile():
    # The cap narrows by 0.8 m for each metre, and the crack's foot is at the inner face of a lone pile, at 2.3 m.
    corners = points([(-3, -0.4), (0, -1.6), (3, -0.4), (3, 0.4), (0, 1.6), (-3, 0.4)])
    wall, piles = walls([[(0, -1), (0, 1)]], N="2000 kN"), [(-2.5, 0), (2.5, 0), (0, -1), (0, 1)]
    cap = cap_of(job(piles, [wall], EC2, pile={"width": "400 mm"}, outline="drawn", corners=corners))
    assert printed(cap.by_id["one_way_shear_x"], "b") == pytest.approx(3.2 - 0.8 * 2.3, rel=0.01)


def test_a_perimeter_leaves_the_cap_by_degrees_as_its_wall_moves():
    # The arc around the wall's end has pieces of 10°, which are 0.3 m long at 2d, and it crosses the cap's edge.
    layout = cap_of(job(grid(3, 3, 2, 2), [walls([[(-1, 0), (1, 0)]], N="3000 kN")], EC2)).layout
    loop = layout.footprints[0].loops[0]

    def length(shift):
        samples = face_lengths._around(loop + np.array((shift, 0)), 0.2)
        fields = SimpleNamespace(cap=SimpleNamespace(layout=layout))
        lengths = face_lengths.FaceLengths(fields, layout.footprints[0], samples, np.ones((1, len(samples.points))))
        return lengths._weights(1.7)[1].sum()

    assert abs(np.diff([length(shift) for shift in np.arange(0, 0.4, 0.003)])).max() < 0.3 / 3
