"""Designing a site that has been designed before."""

from pilegui.calc.analysis.project import analyse
from pilegui.calc.design.building import design_all
from pilegui.model.project import Project, by_name
from tests.beam_support import FOUR, site, support


def test_the_links_of_one_shaped_cap_are_not_given_to_every_cap():
    supports = [
        support("A", 0, piles=FOUR, N=2400, cap_type={"links": "designed"}),
        support("B", 9, piles=FOUR, N=2400),
    ]
    designed = design_all(Project.model_validate(site(supports)), again=True).project
    assert by_name(designed.cap_types)[by_name(designed.caps)["B"].type].links is None
    assert analyse(designed).status == "pass"
