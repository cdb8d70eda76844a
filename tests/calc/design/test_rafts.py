import numpy as np
import pytest

from pilegui.calc.analysis.project import analyse
from pilegui.calc.cap.geometry.outline import Outline
from pilegui.calc.cap.plate.solver import Plate
from pilegui.calc.design.building import design_all
from pilegui.calc.design.cap import CancelledError, Search, design_cap
from pilegui.calc.design.lattice_thinning import Thinning, symmetric_sets
from pilegui.calc.design.lattices import Lattices, least_gap
from pilegui.calc.design.raft_demand import Demand
from pilegui.calc.design.rounding import nearest
from pilegui.model.edits import assign
from pilegui.model.module import Module
from pilegui.model.patterns import grid
from pilegui.model.project import Project
from tests.calc.design.cores import foundation, lift_core
from tests.support import ACI19, IN, cap_of, column, points, results_of

SMALL_PILE = {"width": "450 mm", "allowable_compression": "900 kN"}
TANK = {"name": "Tank", "shape": "round", "size": ["5 m", "5 m"], "loads": {"D": {"q": "200 kPa"}}}


def designed(data):
    """The cap, checked afresh with the type that was designed for it."""
    results = results_of(data)
    design = design_cap(results, "T")
    assert design.cap_type, design.blocker
    results = analyse(assign(results.project, ("cap_types", 0), design.cap_type))
    assert results.status == "pass"
    return results.caps["F"]


def is_symmetric(piles, mirror):
    return {tuple(each) for each in piles.round(3) + 0.0} == {tuple(each) for each in (piles * mirror).round(3) + 0.0}


def test_a_lift_core_without_a_cap_is_designed():
    """Twenty piles in a grid under a cap 2.5 m thick are 3 % overloaded, and a thinner cap would do."""
    project = design_all(Project.model_validate(lift_core() | {"caps": []})).project
    results = analyse(project)
    (cap,) = results.caps.values()
    piles, cap_type = cap.layout.piles, cap.layout.cap_type
    assert results.status == "pass"
    assert len(piles) <= 20 and cap_type.thickness < 2 and cap_type.bars_x
    assert is_symmetric(piles, (-1, 1)) and is_symmetric(piles, (1, -1))
    assert piles / 0.025 == pytest.approx((piles / 0.025).round())


def test_piles_that_may_not_pull_are_spread_against_the_wind():
    loads = {"D": {"N": "3000 kN"}, "Wx": {"My": "9000 kN-m"}}
    core = {"name": "Core", "shape": "core", "size": ["3 m", "3 m"], "core_wall": "250 mm", "loads": loads}
    cap = designed(foundation([core], ACI19, "US", SMALL_PILE | {"allowable_tension": "0 kN"}))
    assert cap.forces.reactions[cap.actions.service].min() >= 0
    assert np.ptp(cap.layout.piles[:, 0]) > 3
    assert cap.layout.cap_type.thickness / (2 * IN) == pytest.approx(round(cap.layout.cap_type.thickness / (2 * IN)))


def test_a_tank_has_a_base_with_its_corners_cut_off():
    cap = designed(foundation([TANK | {"acts_as": "load"}], pile=SMALL_PILE))
    assert len(cap.layout.piles) <= 6  # 3927 kN and the base, on 900 kN piles
    assert cap.outline.area < 0.9 * cap.outline.size.prod()


def test_a_wide_column_is_asked_about_and_not_hidden_under_a_thick_cap():
    design = design_cap(results_of(foundation([TANK], pile=SMALL_PILE)), "T")
    assert (design.cap_type, design.blocker.id) == (None, "wide_column")


def test_walls_that_are_not_typed_end_the_search_at_once():
    steps, core = [], {"name": "Core", "shape": "walls", "loads": {"D": {"N": "3000 kN"}}}
    design = design_cap(results_of(foundation([core])), "T", lambda done: not steps.append(done))
    assert ("walls",) in [need.input.steps for need in design.blocker.needs]
    assert len(steps) < 5


def test_a_column_too_heavy_for_thirty_piles():
    cap = designed(foundation([column(size="1.4 m", N="27000 kN")], pile=SMALL_PILE))
    assert 30 < len(cap.layout.piles) <= 38  # 30 for the column, and about 5 for a cap of 60 m² by 3 m


def test_a_column_too_small_for_its_load_is_named():
    design = design_cap(results_of(foundation([column(size="400 mm", N="30000 kN")], pile=SMALL_PILE)), "T")
    assert (design.cap_type, design.blocker.topic.group) == (None, "Connections")


def test_a_drawn_raft_is_kept_and_its_piles_follow_the_load():
    places = [(x, y) for x in (-2.5, 2.5) for y in (-2, 2)]
    columns = [column(f"C{x}{y}", x, y, N="2600 kN" if x < 0 else "600 kN") for x, y in places]
    corners = [(-4, -3.5), (4, -3.5), (4, 3.5), (-4, 3.5)]
    cap = designed(foundation(columns, pile=SMALL_PILE, outline="drawn", corners=points(corners)))
    assert list(cap.layout.cap_type.corners) == corners
    assert (cap.layout.piles[:, 0] < 0).sum() >= 2 * (cap.layout.piles[:, 0] > 0).sum()


def test_a_flexible_cap_is_thickened_until_its_piles_share_the_load():
    """Nine piles carry 8100 kN of the 9000 kN that they may, but on stiff springs the middle one takes far more."""
    data = foundation(
        [column(size="1 m", N="7300 kN") | {"pile_count": 9}],
        pile={"width": "450 mm", "allowable_compression": "1000 kN", "axial_stiffness": "1500 kN/mm"},
    )
    cap = designed(data)
    thinner = cap.layout.cap_type.changed(thickness=f"{cap.layout.cap_type.thickness - 0.05} m")
    checks = analyse(assign(Project.model_validate(data), ("cap_types", 0), thinner)).caps["F"].by_id
    assert checks["pile_compression"].status == "fail"


def test_the_search_of_a_core_can_be_cancelled():
    steps = []
    with pytest.raises(CancelledError):
        design_cap(results_of(lift_core()), "T", lambda done: steps.append(done) or len(steps) < 50)


def test_a_raft_is_not_offered_to_a_light_column():
    results = results_of(foundation([column(N="3000 kN")]))
    search, cap_type = Search(results, [results.caps["F"]], lambda _: True), results.project.cap_types[0]
    assert search.might_pass(cap_type.changed(piles=points(grid(5, 5, 2.25, 2.25))))
    assert not search.might_pass(cap_type.changed(piles=points(grid(7, 7, 2.25, 2.25))))


def test_taking_piles_out_by_influences_agrees_with_solving_the_plate_again():
    results = results_of(lift_core())
    demand, sites = Demand([results.caps["F"]], results.table, 0.8), np.array(grid(5, 7, 2.25, 2.25))
    outline = Outline(np.array([(-5.1, -7.3), (5.1, -7.3), (5.1, 7.3), (-5.1, 7.3)]))
    thinning = Thinning(demand, sites, outline, 0.0)
    left = thinning.run(1.3, 3, lambda: None).layouts[0]
    again = demand.reactions(Plate(demand.plate(left, outline).slab, demand.plate(sites, outline).mesh))
    assert len(left) < len(sites)
    assert thinning.reactions == pytest.approx(again, abs=0.5)


def test_piles_are_taken_out_in_sets_only_as_symmetric_as_the_load():
    sites = np.array(grid(4, 4, 2, 2))
    assert len(set(symmetric_sets(sites, np.ones(16)))) == 4
    assert len(set(symmetric_sets(sites, 10 + sites[:, 0]))) == 8
    assert len(set(symmetric_sets(sites, 10 + sites[:, 0] + 2 * sites[:, 1]))) == 16


@pytest.mark.parametrize("angle", [0.0, 30.0])
@pytest.mark.parametrize("shape", ["core", "ring"])
def test_every_arrangement_keeps_the_least_spacing(shape, angle):
    data = lift_core()
    data["columns"][0] |= {"shape": shape, "rotation": f"{angle} deg"}
    lattices = Lattices(cap_of(data).layout.columns, np.ones(1), np.array((0.4, 0.0)), angle, 1.37, Module(0.025), 14)
    gaps = [least_gap(nearest(each.sites, 0.025)) for each in lattices.arrangements()]
    assert len(gaps) > 100 and min(gaps) > 1.369
