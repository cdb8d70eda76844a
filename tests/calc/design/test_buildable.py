"""Whatever is designed can be built: it is on the module, its bars are at usual spacings, and a type has one cage."""

import math

import numpy as np
import pytest

from pilegui.calc.analysis.project import analyse
from pilegui.calc.beam.statics import BeamLoads, moments_and_shears
from pilegui.calc.design.building import design_all
from pilegui.calc.design.cap import design_cap
from pilegui.calc.design.site.repair import cheapest_repair
from pilegui.model.edits import assign
from pilegui.model.patterns import STANDARD_COUNTS, standard_pattern
from pilegui.model.project import Project
from tests.beam_support import FOUR, piled, site
from tests.calc.design.cores import foundation
from tests.calc.design.test_repair import surveyed
from tests.calc.design.test_whole_site import BORED, DRIVEN, WALL, bare
from tests.support import ACI14, ACI19, EC2, IN, column, job, points

MODULES = {"SI": 0.025, "US": IN}
MILLIMETRES = (100, 125, 150, 175, 200, 225, 250, 300)
SPACINGS = {"SI": [each / 1000 for each in MILLIMETRES], "US": [inches * IN for inches in range(4, 13)]}


def assert_on(module, *lengths):
    counts = np.concatenate([np.ravel(each) for each in lengths]) / module
    assert counts == pytest.approx(counts.round(), abs=1e-3)


def assert_buildable(project, module=None):
    results, module = analyse(project), module or MODULES[project.units]
    assert results.status == "pass"
    for cap in results.caps.values():
        assert_on(module, cap.layout.piles, cap.outline.points, cap.layout.cap_type.thickness)
        assert_on(1, cap.layout.cap.rotation or 0)
        for mat in cap.steel.mats:
            assert not mat.provided.designed
            for gap in np.diff(mat.positions):
                assert min(abs(gap - each) for each in SPACINGS[project.units]) < 1e-6, (cap.name, mat.bars, gap)
    for beam in project.beams:
        assert_on(module, beam.width, beam.depth)
    assert [mark.name for mark in results.marks.caps] == list(dict.fromkeys(cap.type for cap in project.caps))
    return results


def with_designed_type(data):
    project = Project.model_validate(data)
    design = design_cap(analyse(project), "T")
    assert design.cap_type, design.blocker
    return assign(project, ("cap_types", 0), design.cap_type)


@pytest.mark.parametrize("module", [0.025, IN, 0.1])
def test_standard_patterns_on_a_module_keep_their_spacing_and_their_centre(module):
    for count in STANDARD_COUNTS[1:]:
        piles = np.array(standard_pattern(count, 14 * module, module))
        assert_on(module, piles)
        assert piles.mean(axis=0) == pytest.approx((0, 0), abs=1e-9)
        assert min(math.dist(a, b) for index, a in enumerate(piles) for b in piles[:index]) > 14 * module - 1e-8


def test_a_spacing_that_is_asked_for_is_kept():
    assert standard_pattern(7, 1.23, 0.025)[-3:] == pytest.approx(
        np.array([(1.23, 0), (-0.615, 1.075), (0.615, 1.075)])
    )


@pytest.mark.parametrize(("code", "units"), [(ACI19, "US"), (ACI14, "SI"), (EC2, "SI"), (EC2, "US")])
def test_a_building_of_three_five_seven_and_eight_pile_caps(code, units):
    loads = (2100, 2150, 3600, 5100, 5000, 5900)
    project = bare([(9 * index, 0) for index in range(6)], loads, code=code, units=units)
    project = project.changed(columns=tuple(each.changed(size=("600 mm",) * 2) for each in project.columns))
    results = assert_buildable(design_all(project, with_beams=False).project)
    assert {3, 5, 7} <= {len(cap.layout.piles) for cap in results.caps.values()}


@pytest.mark.parametrize(("module", "units"), [("100 mm", "SI"), ("3 in", "US")])
def test_the_module_is_a_setting(module, units):
    project = bare([(0, 0), (6.13, 0), (0, 5.27), (6.13, 5.27)], (400, 900, 400, 1500), DRIVEN, units=units)
    project = project.changed(settings=project.settings.changed(module=module))
    assert_buildable(design_all(project).project, project.settings.module)


@pytest.mark.parametrize("units", ["SI", "US"])
def test_caps_that_are_merged_on_the_skew_or_offset_from_a_skew_boundary(units):
    boundary = points([(2.76, -4.18), (30, 0), (0, 30), (-3.24, 3.82)])
    places = [(0, 0), (4, 3), (10, 10), (11.13, 10.71)]
    project = design_all(bare(places, (1100, 2100, 1900, 1700), BORED, boundary=boundary, units=units)).project
    assert len(project.caps) == 3 and project.beams
    assert_buildable(project)


def test_a_combined_cap_under_columns_that_are_off_the_module():
    columns = [column("A", -1.37, N="1500 kN"), column("B", 1.71, N="1700 kN")]
    assert_buildable(with_designed_type(job([], columns, EC2, effective_depth=None)))


def caps_of_one_type(loads, code, **options):
    columns = [column(f"C{index}", 20 * index, size="600 mm", **load) for index, load in enumerate(loads)]
    data = job([], columns, code, effective_depth=None, pile={"allowable_tension": "500 kN"}, **options)
    return data | {"caps": [{"name": each["name"], "type": "T", "columns": [each["name"]]} for each in columns]}


@pytest.mark.parametrize("code", [ACI19, EC2])
def test_one_cage_serves_caps_that_press_and_caps_that_pull(code):
    data = caps_of_one_type([{"N": "3500 kN"}, {"N": "-1200 kN"}, {"N": "-400 kN"}], code)
    assert_buildable(with_designed_type(data))


def test_one_set_of_links_serves_every_cap():
    loads = [{"N": "7500 kN"}, {"N": "6800 kN"}, {"N": "2000 kN"}]
    data = caps_of_one_type(loads, ACI19, links="designed", settings={"concrete_cost": 3000})
    assert isinstance(assert_buildable(with_designed_type(data)).project.cap_types[0].links, tuple)


def test_a_written_cage_fails_under_more_load_until_it_is_designed_again():
    data = caps_of_one_type([{"N": "2000 kN"}, {"N": "1500 kN"}], EC2)
    heavier = with_designed_type(data).model_dump(mode="json", exclude_defaults=True)
    heavier["columns"][1]["loads"]["D"]["N"] = "5500 kN"
    assert analyse(Project.model_validate(heavier)).caps["C1"].by_id["flexure_x"].status == "fail"
    assert_buildable(with_designed_type(heavier))


@pytest.mark.parametrize(
    ("units", "shape"),
    [
        ("US", {"shape": "core", "size": ["4.13 m", "3.37 m"]}),
        ("SI", {"shape": "core", "size": ["4.13 m", "3.37 m"], "rotation": "30 deg"}),
        ("SI", {"shape": "ring", "size": ["6.37 m", "6.37 m"]}),
    ],
    ids=["core", "skew core", "ring"],
)
def test_the_cap_of_a_core_or_a_tank(units, shape):
    core = {"name": "Core", "core_wall": "270 mm", "loads": {"D": {"N": "11000 kN"}}} | shape
    assert_buildable(with_designed_type(foundation([core], units=units)))


def test_a_remedial_pile_and_the_cap_that_grows_round_it():
    cap = analyse(cheapest_repair(surveyed(FOUR, 3600, (0.113, 0)), "A").project).caps["A"]
    assert len(cap.layout.piles) == 5
    assert_on(0.025, cap.layout.piles[-1], cap.outline.points, cap.layout.cap_type.thickness)


@pytest.mark.parametrize("units", ["SI", "US"])
def test_piles_that_are_spaced_along_a_wall_or_a_beam_stand_on_the_module(units):
    wall = WALL | {"end": ["13.37 m", "0 m"], "spacing": "6 m"}
    beam = piled("G", (0, 9), (10.13, 9), w=250) | {"spacing": None, "restraint": "tie beam"}
    project = Project.model_validate(site([], [beam], walls=[wall], units=units))
    assert analyse(project).walls["W"].layout.gaps.min() == pytest.approx(13.37 / 3)
    results = analyse(design_all(project).project)
    assert results.status == "pass"
    on_the_wall, on_the_beam = (each.site_piles[:, 0] for each in (results.walls["W"], results.beams["G"]))
    assert len(on_the_beam) > 3
    assert_on(MODULES[units], on_the_wall, on_the_beam[:-1])


def test_the_moment_in_a_capping_beam_follows_its_piles_when_they_are_moved():
    # Piles 1 m and 5 m along 8 m carry 20 and 60 kN of 10 kN/m. The 3 m beyond the second hog by 10 × 3² / 2.
    loads = BeamLoads(["U"], np.array([(20.0, 60.0)]), np.array([(10.0, 10.0)]), np.array((1.0, 5.0)))
    moments, shears = moments_and_shears(8.0, loads)
    assert (moments[0, 1], shears[0, 1]) == pytest.approx((45, 30))
