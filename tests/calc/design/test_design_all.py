import itertools
import math

import pytest

from pilegui.calc.analysis.project import analyse
from pilegui.calc.building.costs import cost_of
from pilegui.calc.design.building import design_all
from pilegui.calc.design.cap import CancelledError
from pilegui.calc.design.grouping import Grouping
from pilegui.model.patterns import standard_pattern
from pilegui.model.project import Project, by_name
from tests.support import EC2, cap_of, column, example, job

CATALOGUE = [
    {"name": "A", "width": "400 mm", "allowable_compression": "700 kN", "cost": 900},
    {"name": "B", "width": "500 mm", "allowable_compression": "1150 kN", "cost": 1300},
]
REAL = {"pile_tolerance": None, "concrete_unit_weight": None}


def building(*loads, pitch=10):
    posts = [column(f"C{i}", pitch * i, N=f"{load} kN") for i, load in enumerate(loads)]
    data = job([], posts, EC2, settings=REAL, pile_type="A", effective_depth=None)
    return Project.model_validate(data | {"pile_types": CATALOGUE, "caps": []})


def total_cost(project):
    results = analyse(project)
    assert results.status == "pass"
    return sum(map(cost_of, results.caps.values()))


def exhaustive(load):
    """The least cost for one column, of every pile, count, edge and thickness on the search's own steps."""
    costs = []
    for pile, count, extra in itertools.product(CATALOGUE, range(3, 7), (0, 0.15, 0.3)):
        width = float(pile["width"].split()[0]) / 1000
        edge = math.ceil((width / 2 + 0.15) / 0.05 - 1e-6) * 0.05 + extra
        options = {"pile": pile | {"name": "P"}, "edge": f"{edge} m", "effective_depth": None, "settings": REAL}
        options["outline"] = "chamfered" if count == 3 else "rectangle"
        for steps in range(10, 24):
            cap = cap_of(
                job(
                    standard_pattern(count, 3 * width, 0.025),
                    [column(N=f"{load} kN")],
                    EC2,
                    thickness=f"{steps * 50} mm",
                    **options,
                )
            )
            costs += [cost_of(cap)] * (cap.status == "pass")
            if cap.by_id["pile_compression"].status == "fail" or cap.status == "pass":
                break
    return min(costs)


def test_small_cases_match_an_exhaustive_search():
    light, middling, heavy = map(exhaustive, (1700, 2400, 3900))
    project = building(1700, 1700, 2400, 3900)
    outcome = design_all(project)
    assert total_cost(outcome.project) == pytest.approx(2 * light + middling + heavy)
    assert outcome.costs[1] == pytest.approx(4 * heavy)
    two = design_all(project, 2).project
    assert total_cost(two) == pytest.approx(min(3 * middling + heavy, 2 * light + 2 * heavy))
    assert len({cap.type for cap in two.caps}) == 2


def test_structures_centre_piles_are_picked_when_the_counts_are_given():
    project = design_all(Project.model_validate(example("structures-centre-building")), 3, again=True).project
    types = by_name(project.cap_types)
    picked = {cap.columns[0]: (len(types[cap.type].piles), types[cap.type].pile_type) for cap in project.caps}
    assert [picked[name] for name in ("A1", "B1", "B2")] == [(2, "D400"), (3, "D500"), (4, "D500")]
    assert analyse(project).status == "pass"


def test_existing_and_locked_caps_stay():
    first = design_all(building(1700, 3900)).project
    edited = first.changed(
        columns=building(900, 900, 900).columns, caps=(first.caps[0], first.caps[1].changed(locked=True))
    )
    assert design_all(edited).project.caps[:2] == edited.caps
    again = design_all(edited, again=True).project
    assert (again.caps[1], by_name(again.cap_types)[edited.caps[1].type]) == (
        edited.caps[1],
        by_name(first.cap_types)[edited.caps[1].type],
    )
    assert again.caps[0].type == again.caps[2].type != edited.caps[1].type


def test_caps_that_would_clash_are_merged():
    outcome = design_all(building(2400, 2400, pitch=1.8))
    assert ([cap.columns for cap in outcome.project.caps], analyse(outcome.project).status) == ([("C0", "C1")], "pass")


def test_a_column_that_nothing_carries_is_named_and_left_bare():
    outcome = design_all(building(1700, 900_000))
    assert ({name: check.id for name, check in outcome.blockers.items()}, len(outcome.project.caps)) == (
        {"C1": "pile_compression"},
        1,
    )


def test_it_can_be_cancelled():
    with pytest.raises(CancelledError):
        design_all(building(1700), keep_going=lambda _: False)


def test_greedy_grouping_of_many_types():
    """Type t carries caps up to t and costs t + 1, so five equal steps are cheapest."""
    grouping = Grouping(lambda cap, pick: pick >= cap, [1] * 30)
    for pick in range(30):
        grouping.add(pick + 1, [True] * 30)
    picks, cost = grouping.cheapest(5)
    assert all(pick >= cap for cap, pick in enumerate(picks))
    assert cost == pytest.approx(6 * (6 + 12 + 18 + 24 + 30), rel=0.01)
