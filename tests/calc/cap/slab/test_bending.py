"""Moments and bars in a cap that is designed from the plate."""

import math

import numpy as np
import pytest

from pilegui.calc.analysis.scope import not_checked
from pilegui.calc.cap.forces.factored_forces import factored_cap
from pilegui.calc.cap.slab.fields import fields_of, normal_moment, normal_shear
from pilegui.calc.cap.slab.moments import wood_armer
from pilegui.calc.cap.slab.statics import sagging_moments, whole_cuts
from pilegui.calc.cap.slab.typed import with_designed_bars
from pilegui.model.patterns import grid
from pilegui.model.project import Project
from tests.plate_support import core, on_springs, one_column, raft, tank, walls
from tests.support import ACI14, ACI19, EC2, FT, KIP, cap_of, column, job, points, printed, results_of

UNIFORM = dict.fromkeys(("bars_x", "bars_y", "top_bars_x", "top_bars_y"), "60 T20")


def fields_in(cap):
    factored = factored_cap(cap.layout, cap.actions, cap.rigidity.rigid)
    return fields_of(factored, cap.rigidity, (~cap.actions.service).nonzero()[0])


@pytest.mark.parametrize(
    ("moments", "bottom", "top"),
    [((103.393, 20.679, 2.784), (106.177, 23.463), (0, 0)), ((-30, 20, 12), (0, 24.8), (37.2, 0))],
)
def test_wood_armer_moments_of_two_published_examples(moments, bottom, top):
    x, y, twist = np.array(moments, dtype=float)
    assert (wood_armer(x, y, twist), wood_armer(y, x, twist)) == pytest.approx(bottom)
    assert (wood_armer(-x, -y, twist), wood_armer(-y, -x, twist)) == pytest.approx(top)


@pytest.mark.parametrize("outline", ["rectangle", "convex"])
def test_the_moments_and_shears_across_any_cut_sum_to_statics(outline):
    piles = [(-3, -2), (0, -2.6), (3, -2), (3.6, 1), (0.5, 3), (-3, 2), (0, 0)]
    loads = [walls([[(-1.5, -1), (1.5, -1)], [(1.5, -1), (1.5, 1.5)]], N="4000 kN", My="900 kN-m", Hy="100 kN")]
    fields = fields_in(cap_of(on_springs(piles, loads, 1e5, 0.3, 0.6, outline=outline)))
    rng = np.random.default_rng(1)
    angles = rng.uniform(0, math.tau, 40)
    cuts = whole_cuts(fields.cap.layout, np.column_stack((np.cos(angles), np.sin(angles))), rng.uniform(-2, 2, 40))
    places = (np.arange(200) + 0.5) / 200
    along = (cuts.chords.start[:, None] * (1 - places) + cuts.chords.end[:, None] * places).ravel()
    means = fields.at(fields.sampling(np.column_stack((along.real, along.imag)))).reshape(5, 40, 200, -1).mean(axis=2)
    by_statics = sagging_moments(fields.cap, cuts)
    by_plate = (normal_moment(means, cuts.normals) @ fields.factors).T * cuts.width
    assert by_plate == pytest.approx(by_statics, abs=0.02 * abs(by_statics).max())
    # The shear is the rate at which that moment falls as the cut moves on.
    before, after = (whole_cuts(cuts.layout, cuts.normals, cuts.at + step) for step in (-0.2, 0.2))
    shears = (sagging_moments(fields.cap, before) - sagging_moments(fields.cap, after)) / 0.4
    by_plate = (normal_shear(means, cuts.normals) @ fields.factors).T * cuts.width
    # Statics takes the piles as points, so a cut through one differs.
    assert np.median(abs(by_plate - shears)) < 0.02 * abs(shears).max()


def test_the_concrete_is_enveloped_over_half_and_twice_the_spring():
    # With the full spring the moment on the whole section at the face is 8,615 kN-m, and 9,538 if the cap is rigid.
    cap = cap_of(one_column())
    softer = one_column(analysis="flexible")
    softer["pile_types"][0]["axial_stiffness"] = "35000 kN/m"
    forces = cap_of(softer).rigidity.plate.reactions[0]
    by_hand = forces @ np.maximum(cap.layout.piles[:, 0] - 0.5, 0) - 25 * 1.15 * 10.2 * 4.6**2 / 2
    assert 8615 < by_hand < 9538
    assert cap.values["section_moment_x"] == pytest.approx(by_hand, rel=0.01)
    assert "half the pile spring" in cap.by_id["flexure_x"].reason
    assert printed(cap.by_id["flexure_x"], "b") == pytest.approx(0.3 + 3 * 1.15)


def test_a_raft_has_top_steel_for_its_plate_and_not_for_a_rigid_cap():
    # A plate peaks at 237 kN-m/m over a pile. The rigid cap's forces would ask for 2,019.
    check = cap_of(raft()).by_id["top_flexure_x"]
    assert 60 < check.demand / printed(check, "b") < 237


def test_a_tank_bends_its_base_as_an_area_load():
    # On a diameter: one pier at 6.25 ft and two at half that, less half the tank at 4r / 3π.
    cap = cap_of(tank(bars_x="14 #5", bars_y="14 #5"))
    moment = (2 * 561 / 6 * 6.25 - 561 / 2 * 4 * 6.25 / (3 * math.pi)) * KIP * FT
    assert cap.values["section_moment_x"] == pytest.approx(moment, rel=0.005)
    assert cap.by_id["flexure_x"].status == "fail"
    assert not cap.steel.column_dowels


def test_a_column_much_wider_than_its_cap_is_thick_is_asked_about():
    (need,) = cap_of(tank(None)).by_id["wide_column"].needs
    assert need.input.steps == ("acts_as",)
    assert "wide_column" not in cap_of(tank("column")).by_id


@pytest.mark.parametrize("code", [ACI14, EC2])
@pytest.mark.parametrize(("load", "name"), [(9000, "top_flexure_x"), (-9000, "flexure_x")])
def test_a_pile_inside_a_core_dishes_the_cap(code, load, name):
    # On the centre line, half the walls outweigh three piles of 1,000 kN at 2 m.
    shaft = column(size="4 m", N=f"{load} kN") | {"shape": "core", "core_wall": "250 mm"}
    strong = {"allowable_compression": "3000 kN", "allowable_tension": "3000 kN", "axial_stiffness": "1000 kN/m"}
    check = cap_of(job(grid(3, 3, 2, 2), [shaft], code, pile=strong, **UNIFORM)).by_id[name]
    assert check.demand == pytest.approx(9000 * (4 * 2**2 - 3.5 * 1.75**2) / 2 / 3.75 - 6000, rel=0.01)


def test_a_pile_among_four_columns_hogs_the_cap_unless_a_fifth_stands_on_it():
    columns = [column(f"C{i}", x, y, N="1000 kN") for i, (x, y) in enumerate([(-2, 0), (2, 0), (0, -2), (0, 2)])]
    piles = [(0, 0), (-2.5, 0), (2.5, 0), (0, -2.5), (0, 2.5)]
    assert cap_of(job(piles, columns)).by_id["top_flexure_x"].demand > 0
    assert not cap_of(job(piles, [*columns, column("C5", N="1000 kN")])).contours


def test_a_slanting_wall_needs_as_much_as_a_square_one():
    def moment_per_width(angle):
        turn = np.array([[math.cos(angle), math.sin(angle)], [-math.sin(angle), math.cos(angle)]])
        wall = walls([(np.array([(0, -5), (0, 5)]) @ turn).tolist()], N="5000 kN")
        piles = (np.array(grid(2, 7, 3, 1.6)) @ turn).tolist()
        cap = cap_of(on_springs(piles, [wall], 1e5, 0.3, 0.6, outline="convex", **UNIFORM))
        check = cap.by_id["skew_flexure" if angle else "flexure_x"]
        return check.demand / printed(check, "b")

    # Only the square one has its twist added, as Wood and Armer do.
    assert moment_per_width(0.4) == pytest.approx(moment_per_width(0), rel=0.08)


@pytest.mark.parametrize("code", [ACI19, EC2])
def test_designed_zones_pass_when_typed_and_the_base_mat_alone_does_not(code):
    project = Project.model_validate(core(code=code))
    steel = results_of(project).caps["F"].steel
    typed = with_designed_bars(project.cap_types[0], steel, "SI")
    assert typed.extra_bars

    def flexure(cap_type):
        cap = results_of(project.changed(cap_types=[cap_type])).caps["F"]
        return max(check.utilisation for check in cap.checks if "flexure" in check.id)

    assert 0.9 < flexure(typed) <= 1
    assert flexure(typed.changed(extra_bars=())) > 1.1


def test_extra_bars_count_only_where_they_are_anchored():
    def strength(reach):
        zone = {"bars": "20 T25", "x": [f"-{reach} m", f"{reach} m"], "y": ["-2.5 m", "2.5 m"]}
        return cap_of(one_column(bars_x="40 T25", extra_bars=[zone] * bool(reach))).by_id["flexure_x"].utilisation

    assert strength(1) == pytest.approx(strength(0))
    assert strength(4) < 0.8 * strength(0)


def test_extra_bars_are_scheduled_and_must_fit():
    zone = {"bars": "90 T25", "x": ["-4 m", "4 m"], "y": ["-2 m", "2 m"]}
    cap = cap_of(one_column(bars_x="40 T25", extra_bars=[zone]))
    mark = next(mark for mark in cap.schedule if mark.zone and not mark.designed)
    assert mark.mass == pytest.approx(90 * 8 * math.pi / 4 * 0.025**2 * 7850)
    assert cap.by_id["bar_fit"].status == "fail"


def test_extra_bars_in_a_rigid_cap_are_not_ignored_silently():
    cap = cap_of(job(extra_bars=[{"bars": "4 T25", "x": ["-1 m", "1 m"], "y": ["-1 m", "1 m"]}]))
    assert any("extra bars are not counted" in warning for warning in cap.warnings)


def test_extra_bars_that_stop_a_hair_short_of_the_cover_run_on_to_it():
    def zone(short_by):
        # The cap is 10.2 m wide, and its cover is 75 mm.
        bars = {"bars": "20 T25", "x": ["0 m", f"{5.025 - short_by} m"], "y": ["-2.5 m", "2.5 m"]}
        return cap_of(one_column(extra_bars=[bars], cover="75 mm", **UNIFORM)).steel.zones[0]

    assert zone(0.003).high[0] == pytest.approx(5.025)
    assert zone(0.2).anchored[1] < zone(0.2).high[0] == pytest.approx(4.825)


def test_a_cap_with_no_depth_is_refused_before_its_bars_are_designed(monkeypatch):
    monkeypatch.setattr("pilegui.calc.cap.slab.checks.fields_of", None)
    cap = cap_of(on_springs(grid(2, 2, 1, 1), [column()], 1e5, 0.3, 0.045, analysis="flexible"))
    assert "Thicken the cap" in cap.by_id["concrete"].reason


def test_a_surveyed_raft_keeps_the_zones_that_were_designed():
    data = one_column()
    drawn = cap_of(data)
    data["caps"][0]["as_driven"] = points((drawn.layout.piles * 1.1).tolist())
    built = cap_of(data)
    assert [zone.bars for zone in built.steel.zones] == [zone.bars for zone in drawn.steel.zones]
    assert built.by_id["flexure_x"].status == "fail"


def test_designed_bars_keep_a_plates_cracks_within_the_limit():
    free, limited = (cap_of(raft(crack_limit=limit)) for limit in (None, "0.2 mm"))
    assert 0.8 < limited.by_id["crack_width"].utilisation <= 1
    assert sum(mark.mass for mark in limited.schedule) > sum(mark.mass for mark in free.schedule)


def test_differential_settlement_is_checked_between_the_columns():
    data = raft()
    data["settings"]["distortion_limit"] = 5000
    data["columns"][4]["loads"]["D"]["N"] = "4000 kN"
    cap = cap_of(data)
    # The middle and corner columns each stand on a pile, which settles by its force over its spring.
    forces = cap.rigidity.plate.reactions[0].reshape(7, 7)
    check = cap.by_id["differential_settlement"]
    assert check.demand == pytest.approx((forces[3, 3] - forces[5, 5]) / 140e3, rel=0.03)
    assert check.capacity == pytest.approx(6 * math.sqrt(2) / 5000)
    assert check.status == "fail"


def test_a_light_column_does_not_hide_the_moment_of_a_wall_beside_it():
    wall = walls([[(0, -1), (0, 1)]], "200 mm", N="1200 kN")
    blade = column(y=1.3, N="10 kN") | {"size": ["2 m", "200 mm"]}
    cap = cap_of(job(grid(2, 2, 4, 2.4), [wall, blade], analysis="rigid"))
    assert cap.values["section_moment_x"] == pytest.approx(600 * (2 - 0.05) + 5 * (2 - 1), rel=0.01)


@pytest.mark.parametrize("ends", [("-1 m", "1 m"), ("20 m", "28 m")])
def test_extra_bars_that_count_nowhere_are_noticed(ends):
    zones = [{"bars": "8 T25", "x": x, "y": ["-1 m", "1 m"]} for x in (("-4 m", "4 m"), ends)]
    warnings = cap_of(one_column(bars_x="40 T25", extra_bars=zones)).warnings
    assert ["zone 2" in warning for warning in warnings if "of the extra bars" in warning] == [True]


def test_since_2019_excess_steel_does_not_shorten_a_hook_at_the_critical_section():
    # ACI 25.4.10.2(d). The bars are four fifths used, and would need 0.8 × 890 mm if they were straight.
    sizes = {"analysis": "flexible", "bars_x": "5 T32", "bars_y": "5 T32", "bar_ends": "hooked"}
    jobs = (job(grid(2, 2, 1.2, 1.2), [column(N="5600 kN")], code, edge="250 mm", **sizes) for code in (ACI14, ACI19))
    older, newer = (cap_of(data).by_id["development_x"] for data in jobs)
    assert printed(older, "u") < 0.9
    assert (newer.demand, newer.status) == (pytest.approx(printed(newer, "l_d")), "fail")


def test_the_eurocode_anchors_the_tie_of_a_flat_strut_beyond_its_pile():
    # Each pile pushes 500 kN at 1.3 m from the wall, so the bars over it pull 500 × 1.3 / (0.9 × 0.85) = 850 kN.
    wall = walls([[(0, -1), (0, 1)]], N="2000 kN")
    sizes = {"bars_x": "12 T25", "bar_ends": "straight", "fy": "500 MPa"}
    check = cap_of(job(grid(2, 2, 2.9, 1.2), [wall], EC2, **sizes)).by_id["development_x"]
    assert printed(check, "u") >= 850 / (6 * math.pi / 4 * 0.025**2 * 500e3 / 1.15)


def test_the_tilt_is_shown_and_listed_as_not_checked():
    # 1,200 kN·m on piles 4 m apart moves each by 150 kN over 100 MN/m, which is 1.5 mm in 2 m.
    silo = column(size="3 m", N="4000 kN", My="1200 kN-m") | {"shape": "round", "acts_as": "load"}
    results = results_of(on_springs(grid(2, 2, 4, 4), [silo], 100e3, 0.45, 1.0))
    study = next(each for each in results.caps["F"].studies if "spring_tilt" in each.values)
    assert study.values["spring_tilt"].value == pytest.approx(0.75)
    assert any("tilt" in sentence for sentence in not_checked(results))
