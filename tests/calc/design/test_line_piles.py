"""Design all on a job that has ground beams or walls, and no columns."""

from pilegui.calc.analysis.project import analyse
from pilegui.calc.design.building import design_all
from pilegui.model.project import Project

CLAY = {
    "name": "BH",
    "dry": True,
    "layers": [{"bottom": "20 m", "soil": "clay", "su": "80 kPa", "unit_weight": "19 kN/m3"}],
}
PILE = {"name": "P", "shape": "square", "width": "300 mm", "fc": "45 MPa", "fy": "500 MPa", "bars": "4 T16"}
SECTION = {"depth": "600 mm", "fc": "30 MPa", "fy": "500 MPa", "pile_type": "P", "spacing": "3 m"}


def designed(**members):
    job = {"load_cases": [{"name": "D", "kind": "dead"}], "soil_profiles": [CLAY], "pile_types": [PILE], **members}
    return design_all(Project.model_validate(job), again=True).project


def test_a_frame_gets_a_pile_length_and_beams_wide_enough_for_the_piles():
    corners = [("0 m", "0 m"), ("6 m", "0 m"), ("6 m", "3 m"), ("0 m", "3 m")]
    beams = [
        SECTION
        | {"name": f"B{index}", "start": corners[index - 1], "end": corner, "width": "350 mm"}
        | {"loads": [{"case": "D", "w": "40 kN/m"}]}
        for index, corner in enumerate(corners)
    ]
    results = analyse(project := designed(beams=beams))
    assert (results.status, 3 <= project.pile_types[0].length <= 20 - 3 * 0.3) == ("pass", True)
    assert all(beam.width >= 0.3 + 2 * results.basis.edge_clearance - 1e-9 for beam in project.beams)


def test_a_wall_gets_a_pile_length():
    wall = SECTION | {"name": "W", "start": ("0 m", "0 m"), "end": ("6 m", "0 m"), "width": "1200 mm"}
    project = designed(walls=[wall | {"stagger": "400 mm", "loads": {"D": {"w": "40 kN/m"}}}])
    assert analyse(project).walls["W"].by_id["pile_compression"].status == "pass"
