"""The pile forces under a plate, and the choice between them and those of a rigid cap."""

import numpy as np
import pytest

from pilegui.calc.analysis.project import Analyser
from pilegui.calc.cap.plate import solver
from pilegui.files.results import as_json
from pilegui.model.patterns import grid
from pilegui.model.project import Project
from tests.plate_support import core, on_springs, one_column, plate_forces, raft
from tests.support import FT, IN, KIP, cap_of, column, job, points, printed, results_of

# One quadrant of each, from the centre outward. Two separate Mindlin solvers agree on them within 0.3 %.
QUADRANTS = {
    one_column: [[413, 362, 306], [362, 327, 280], [306, 280, 239]],
    core: [
        [878, 847, 732, 553, 375],
        [847, 812, 696, 522, 349],
        [732, 696, 586, 435, 279],
        [553, 522, 435, 311, 175],
        [375, 349, 279, 175, 54],
    ],
    raft: [[937, 844, 804, 448], [844, 802, 715, 427], [804, 715, 691, 373], [448, 427, 373, 162]],
}


@pytest.mark.parametrize("plate", QUADRANTS)
def test_three_plates_agree_with_other_solvers_and_fail(plate):
    cap, expected = cap_of(plate()), np.array(QUADRANTS[plate])
    forces = plate_forces(cap).reshape(round(len(cap.layout.piles) ** 0.5), -1)
    assert forces[-len(expected) :, -len(expected) :] == pytest.approx(expected, abs=0.015 * expected.max())
    check = cap.by_id["pile_compression"]
    assert (check.status, check.demand) == ("fail", pytest.approx(expected.max(), rel=0.01))
    assert printed(check, "R_r") + printed(check, "ΔR") == pytest.approx(check.demand)


def test_a_mat_loads_the_piles_under_its_heaviest_column():
    loads = {0: 4000, 1: 2000, 2: 1000}
    columns = [
        column(f"C{index}", x, y, "54 in", "ft", N=f"{loads[bool(x) + bool(y)]} kip")
        for index, (x, y) in enumerate(grid(3, 3, 27, 27))
    ]
    pile = {"width": "18 in", "allowable_compression": "400 kip", "axial_stiffness": "1600 kip/in"}
    sizes = {"edge": "2 ft", "thickness": "66 in", "effective_depth": None, "fc": "6 ksi"}
    cap = cap_of(
        job(grid(9, 9, 9, 9), columns, unit="ft", pile=pile, settings={"concrete_unit_weight": "150 pcf"}, **sizes)
    )
    assert cap.rigidity.rigid.reactions.max() / KIP == pytest.approx((16000 + 0.15 * 76**2 * 66 * IN / FT) / 81)
    assert cap.by_id["pile_compression"].demand / KIP == pytest.approx(439, rel=0.02)


def test_a_beam_on_three_springs_shares_its_load_as_beam_theory_says():
    # The middle spring takes (0.5 + a) / (1.5 + a), where a = k (L³ / 6EI + L / 2κGA) for two spans L.
    spring, span, side = 2e5, 3.0, 0.6
    data = on_springs(grid(3, 1, span, 1), [column(size="200 mm", N="1000 kN")], spring, 0.2, side, edge="300 mm")
    data["settings"]["concrete_unit_weight"] = "0 kN/m3"
    a = spring * (span**3 / (6 * 30e6 * side**4 / 12) + span / (2 * 5 / 6 * 12.5e6 * side**2))
    assert plate_forces(cap_of(data))[1] == pytest.approx(1000 * (0.5 + a) / (1.5 + a), rel=0.005)


L_SHAPE = {"outline": "drawn", "corners": points([(-1, -1), (5, -1), (5, 1), (1.2, 1), (1, 5), (-1, 5)])}
L_PILES = [(0, 0), (2, 0), (4, 0.3), (0, 2), (-0.3, 4), (2, -0.5)]


@pytest.mark.parametrize("options", [{}, {"outline": "convex"}, L_SHAPE])
def test_a_very_stiff_plate_gives_the_rigid_forces(options):
    post = column(x=0.3, y=0.4, N="2000 kN", Mx="300 kN-m", Hx="150 kN")
    cap = cap_of(on_springs(L_PILES, [post], 1e5, 0.3, 0.6, E="3e5 GPa", **options))
    assert cap.rigidity.plate.reactions == pytest.approx(cap.rigidity.rigid.reactions, abs=0.5)


@pytest.mark.parametrize("heads", ["pinned", "fixed"])
def test_the_plate_balances_raked_piles_and_fixed_heads(heads):
    data = job(grid(4, 2, 2, 1.5), [column(N="3000 kN", Hx="200 kN")], thickness="600 mm", effective_depth=None)
    data["cap_types"][0]["piles"][0].append({"rake": 0.2, "direction": "180 deg"})
    data["cap_types"][0]["pile_heads"] = heads
    sand = {"bottom": "20 m", "soil": "sand", "unit_weight": "19 kN/m3", "phi": "34 deg", "density": "medium"}
    data["soil_profiles"] = [{"name": "B", "dry": True, "layers": [sand]}]
    data["pile_types"][0] |= {"profile": "B", "py_in_caps": True, "length": "15 m", "fc": "40 MPa"}
    cap = cap_of(data)
    vertical = (plate_forces(cap) - cap.rigidity.rigid.reactions[0]) / np.sqrt(1 + (cap.layout.leans**2).sum(axis=1))
    assert vertical.max() > 50
    assert [vertical.sum(), *(vertical @ cap.layout.piles)] == pytest.approx([0, 0, 0], abs=0.05)


def test_the_two_sides_of_a_narrow_slot_are_not_joined():
    def far_arm(slot):
        corners = [(-1, -1), (4, -1), (4, 6), (1.5 + slot, 6), (1.5 + slot, 1), (1.5, 1), (1.5, 6), (-1, 6)]
        piles = [(x, y) for x in (0, 3) for y in (0, 2.5, 5)]
        data = on_springs(piles, [column(y=5, N="1000 kN")], 1e5, 0.3, 0.5, outline="drawn", corners=points(corners))
        data["settings"]["concrete_unit_weight"] = "0 kN/m3"
        return cap_of(data)

    # The pile across the slot is nearly idle. On a whole slab statics would make it the one that pulls least.
    assert plate_forces(far_arm(0.2))[-1] == pytest.approx(plate_forces(far_arm(0.5))[-1], abs=8)
    assert "slot too narrow" in far_arm(0.02).by_id["rigidity"].reason


def test_an_ordinary_cap_is_shown_to_be_rigid_in_one_line():
    results = results_of(job(grid(3, 3, 1.2, 1.2), [column(N="5000 kN")], thickness="1400 mm"))
    cap, shown = results.caps["F"], as_json(results)["caps"]["F"]
    (line,) = next(study for study in cap.studies if study.title == "Rigid or flexible").notes
    assert "within 10 %" in line
    assert "5 mm" in line
    assert cap.by_id["pile_compression"].demand == pytest.approx(5000 / 9)
    assert shown["reactions"]["S"] == pytest.approx([5000 / 9] * 9)
    assert 1.005 < max(shown["flexible_reactions"]["S"]) / (5000 / 9) < 1.1
    assert (shown["governing_solution"], shown["values"]["pile_spring"]) == ("rigid", pytest.approx(1000 / 0.005))


def test_the_limit_between_rigid_and_flexible_is_a_setting():
    cap = cap_of(job(grid(3, 3, 1.2, 1.2), [column(N="5000 kN")], settings={"rigid_within": 0.001}))
    assert cap.by_id["pile_compression"].demand == pytest.approx(plate_forces(cap).max())


def test_a_cap_that_is_declared_rigid_says_what_the_plate_would_give():
    results = results_of(one_column(analysis="rigid"))
    cap, rigid = results.caps["F"], (8500 + 25 * 1.15 * 10.2**2) / 36
    assert cap.by_id["pile_compression"].demand == pytest.approx(rigid)
    assert any(f"{413 / rigid:.2f} times" in warning for warning in cap.warnings)
    assert "taken_as_given" in {each.id for each in cap.notices if each.input.steps == ("analysis",)}
    (table,) = next(study for study in cap.studies if study.title == "Rigid or flexible").figures(results.context)
    assert max(row[2] for row in table.rows) == pytest.approx(413, rel=0.01)


def test_a_tension_that_only_the_plate_finds_is_not_passed_over():
    # A slab loads the piles evenly. In another combination a column lifts the middle of the cap.
    slab = {"name": "Slab", "size": ["10 m", "10 m"], "acts_as": "load", "loads": {"D": {"N": "20000 kN"}}}
    data = on_springs(grid(4, 4, 2.5, 2.5), [slab, column() | {"loads": {"W": {"N": "-4000 kN"}}}], 1e5, 0.3, 0.7)
    data["cap_types"][0]["edge"] = "1250 mm"
    data["load_cases"].append({"name": "W", "kind": "wind"})
    data["combinations"].append({"name": "Lift", "kind": "service", "factors": {"W": 1}})
    cap = cap_of(data)
    assert (cap.rigidity.plate_governs, cap.rigidity.in_tension) == (True, True)
    assert cap.by_id["pile_tension"].demand > 1.5 * 4000 / 16


def test_caps_of_one_type_share_their_plate(monkeypatch):
    solved, deflect = [], solver.Plate.deflect
    monkeypatch.setattr(solver.Plate, "deflect", lambda *a: solved.append(1) or deflect(*a))
    columns = [column(f"C{index}", 9 * index, 0, f"{400 + 10 * index} mm", N="900 kN") for index in range(6)]
    caps = [{"name": each["name"], "type": "T", "columns": [each["name"]]} for each in columns]
    results_of(job(grid(3, 2, 1.2345, 1.2), columns) | {"caps": caps})
    assert len(solved) == 2  # one mesh, and the coarser one that shows it has converged


def test_a_drag_leaves_the_cap_pending_and_not_passing():
    project, analyser = Project.model_validate(job()), Analyser()
    hurried = analyser(project, "F", 0.0)
    assert (hurried.caps["F"].pending, hurried.status, hurried.waiting) == (True, "not computed", 1)
    assert hurried.caps["F"].by_id["flexure_x"].status == "pass"
    assert (analyser(project, "F", 0.04).status, analyser(project).waiting) == ("pass", 0)


def test_the_rough_search_of_a_drag_is_replaced_when_it_rests():
    leaning = [(x + 0.15 * y, y) for x, y in grid(4, 4, 1.2, 1.2)]
    project, analyser = Project.model_validate(job(leaning, thickness="2 m", effective_depth=None)), Analyser()
    rough, rested = (analyser(project, "F", seconds).caps["F"].by_id["skew_flexure"] for seconds in (0.0, 0.04))
    assert rested.utilisation == Analyser()(project).caps["F"].by_id["skew_flexure"].utilisation
    assert 0.9 * rested.utilisation < rough.utilisation < rested.utilisation


def test_a_combination_with_a_higher_limit_does_not_hide_a_flexible_cap():
    data = one_column()
    data["columns"][0]["loads"]["W"] = {"My": "40000 kN-m"}
    data["load_cases"].append({"name": "W", "kind": "wind"})
    windy = {"name": "Windy", "kind": "service", "factors": {"D": 1, "W": 1}, "one_third_increase": True}
    data["combinations"] = [data["combinations"][0], windy]
    rigidity = cap_of(data).rigidity
    assert rigidity.ratio == pytest.approx(413 / ((8500 + 25 * 1.15 * 10.2**2) / 36), rel=0.01)


def test_the_mesh_of_a_notched_cap_is_not_accepted_while_it_is_still_too_stiff():
    # On cells of a quarter and an eighth of this cross the forces nearly agree, and both are too low.
    arm = [(-0.69, 1.91), (0.69, 1.91), (0.69, 0.69)]
    corners = [point for x, y in [(1, 0), (0, -1), (-1, 0), (0, 1)] for point in np.array(arm) @ [[x, y], [-y, x]]]
    piles = [(0.01, 1.228), (1.21, 0.012), (-0.008, -0.008), (-1.244, 0.022), (-0.014, -1.202)]
    post = column(x=0.121, y=-0.117, size="360 mm", N="1180 kN", My="58 kN-m", Mx="19 kN-m")
    data = on_springs(
        piles, [post], 5e5, 0.4, 0.65, E="33 GPa", outline="drawn", corners=points(np.array(corners).tolist())
    )
    solution = cap_of(data).rigidity.plate
    finest = solution.loading.changes(solver.plate_of(solution.slab, (96, 96)))
    accepted = solution.loading.changes(solver.plate_of(solution.slab, solution.counts))
    assert accepted == pytest.approx(finest, abs=0.015 * solution.reactions.max())
