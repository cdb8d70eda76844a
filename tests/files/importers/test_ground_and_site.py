import pytest

from pilegui.files.importers import drawings
from pilegui.model.project import Project
from tests.files.importers.fixtures import AGS3, AGS4, CATALOGUE, LAYERS, drawing, imported, read, run
from tests.support import FT, job


def test_ags4_gives_layers_with_values_from_their_tests():
    hole, other = imported(AGS4.encode("cp1252")).soil_profiles
    assert [(layer.bottom, layer.soil) for layer in hole.layers] == [(1, "clay"), (6, "clay"), (12, "sand")]
    fill, clay, sand = hole.layers
    assert (fill.su, clay.su, clay.unit_weight) == (None, 45, 19.6)
    assert (sand.spt_n, sand.density, sand.phi, sand.unit_weight) == (24, "medium", None, None)
    assert [(t.blows, t.refusal) for t in hole.log.spt] == [(20, False), (None, False), (24, False), (50, True)]
    assert (hole.water_depth, hole.log.level) == (4.2, 12.5)
    assert (other.water_depth, other.log.level, other.layers[0].soil) == (None, None, "rock")


def test_holes_are_chosen_and_correlation_is_asked_for():
    (hole,) = imported(AGS4, answers={"hole.*": "no", "hole.A": "yes", "correlate": "yes"}).soil_profiles
    assert hole.layers[2].phi == 33  # 27.1 + 0.3 × 24 − 0.00054 × 24² = 33.99, rounded down


def test_ags3_joins_wrapped_headings_and_continued_rows():
    (hole,) = imported(AGS3).soil_profiles
    assert (hole.layers[0].soil, hole.layers[0].su, hole.water_depth) == ("clay", 80, 2.1)
    assert (hole.log.easting, hole.log.level) == (400100.25, 31.5)


def test_a_gap_in_the_strata_takes_no_strength_from_its_neighbours():
    found = run(AGS4.replace('"A","6.00","12.00"', '"A","7.50","12.00"'))
    gap = found.project.soil_profiles[0].layers[2]
    assert (gap.bottom, gap.spt_n, gap.su) == (7.5, None, None)
    assert "A: the strata leave a gap at 7.5 m." in found.warnings


def test_a_table_of_layers():
    clay, sand = imported(LAYERS).soil_profiles[0].layers
    assert (clay.bottom, clay.soil, clay.su, clay.phi) == (4, "clay", 45, None)
    assert (sand.density, sand.phi, sand.su, sand.unit_weight) == ("dense", 35, None, 19.5)


@pytest.mark.parametrize("content", [CATALOGUE, "Diameter,SWL\nmm,kN\n350,550\n450,900\nTotal,1450"])
def test_a_catalogue_down_or_across_replaces_the_blank_pile(content):
    project = imported(content)
    piles = [(pile.name, round(pile.width, 6), pile.allowable_compression) for pile in project.pile_types]
    assert piles == [("P350", 0.35, 550), ("P450", 0.45, 900)]
    assert project.cap_types[0].pile_type == "P350"


def test_a_field_record_of_pressures_and_gauges_in_two_cycles():
    rows = ["0,0,20,30", "1,50,19,28.6", "15,50,18.8,28.4", "1,0,19.6,29.6", "1,100,16,25", "1,0,18,28"]
    content = "\n".join(["Time (min),Jack pressure (kg/cm2),Dial 1 (mm),Dial 2 (mm)", *rows])
    assert run(content).waiting.key == "ram-area"
    found = run(content, answers={"ram-area": "200 cm2"})
    loads, settlements = zip(*found.project.load_tests[0].points, strict=True)
    assert loads == pytest.approx([0, 98.0665, 0, 196.133, 0])  # 10 and 20 tonnes
    assert settlements == pytest.approx([0, 0.0014, 0.0004, 0.0045, 0.002])
    assert found.reading.summary == "Load test: 5 points in 2 cycles."


def test_numbered_readings_are_a_load_test_and_not_reactions():
    assert read("No,   P-KN,   S-mm\n1,0,0\n2,400,2.5")["load_tests"]["file"]["points"] == [[0, 0], [400, 0.0025]]


def test_a_driving_log_is_shown_and_not_kept():
    content = "depth_ft,bpf\n10,12\n11,30"
    assert read(content)["driving_log"][1]["blows_per_metre"] == pytest.approx(30 / FT)
    assert "does not keep" in run(content).problem


def surveyed(content, answers=None, **cap):
    """The piles are 0.75 m each way from the cap's centre."""
    found = run(content, Project.model_validate(job(cap={"x": "10 m", "y": "2 m", **cap})), answers)
    return found.problem or found.project.caps[0].as_driven


def test_a_survey_is_matched_by_name_or_nearness_in_either_order():
    expected = (None, (10.8, 1.2), (9.2, 2.7), None)
    assert surveyed("Pile,Northing (m),Easting (m)\nf/02,1.2,10.8\n501,2.7,9.2\nTBM,40,40") == expected
    assert surveyed("Pile,x (m),y (m)\nF-2,1.2,10.8\n501,2.7,9.2") == expected
    assert surveyed("Pile,x (m),y (m)\n1,10.8,1.2", rotation="90 deg") == ((10.8, 1.2), None, None, None)


def test_a_survey_on_the_national_grid_needs_the_plans_origin():
    content = "Pile,E (m),N (m)\nF-4,529997.212,6180010.761"
    assert "another grid" in surveyed(content)
    grid = {"origin-easting": "530000 m", "origin-northing": "6180000 m", "rotation": "90 deg"}
    assert surveyed(content, grid)[3] == (10.761, 2.788)


@pytest.mark.parametrize("form", ["asc", "bin"])
def test_columns_and_piles_are_picked_up_from_a_drawing(form):
    project = imported(drawing(form=form))
    assert [(c.name, c.x, c.y) for c in project.columns] == [("C1", 0, 0), ("K2", 6, 0)]
    assert [side for c in project.columns for side in c.size] == pytest.approx([0.6, 0.4, 0.5, 0.5])
    (cap_type,) = project.cap_types
    assert ([(pile.x, pile.y) for pile in cap_type.piles], len(project.caps)) == ([(-0.7, 0), (0.7, 0)], 2)
    assert project.pile_types[-1].width == pytest.approx(0.45)
    assert ((-2, -3), (8, -3)) in project.underlay.lines


def test_a_drawings_unit_is_confirmed_and_its_columns_keep_their_loads():
    assert "names no unit" in run(drawing(units=0)).problem
    project = imported(drawing(units=1), Project.model_validate(job()), {"unit.length": "mm"})
    assert (project.columns[0].loads["D"].N, project.caps[0].type) == (2000, "T")
    assert project.columns[0].size == pytest.approx((0.6, 0.4))


def test_a_damaged_coordinate_is_refused_and_not_guessed():
    assert "damaged" in run(drawing().replace("6250.0", "62,50.0")).problem


def test_a_drawing_past_the_limit_is_refused(monkeypatch):
    monkeypatch.setattr(drawings, "MOST_ENTITIES", 5)
    assert "The limit for a drawing is 5 entities" in run(drawing()).problem


@pytest.mark.parametrize(
    ("words", "density"), [("Fine to medium SAND,", None), ("Medium dense SAND,", "medium"), ("SAND,Medium", "medium")]
)
def test_a_grain_size_is_not_a_density(words, density):
    assert imported(f"Bottom (m),Soil,Density\n9,{words}").soil_profiles[-1].layers[0].density == density


@pytest.mark.parametrize(
    "headings",
    ["E (m),N (m),As-installed Easting (m),As-installed Northing (m)", "X (m),Y (m),X actual (m),Y actual (m)"],
)
def test_design_coordinates_are_not_taken_for_the_survey(headings):
    data = read(f"Pile,{headings}\nF-1,-0.75,-0.75,-0.55,-0.7", Project.model_validate(job()))
    assert data["as_driven"] == {"F-1": [-0.55, -0.7]}


def test_a_survey_with_two_eastings_asks_which_was_driven():
    content, project = (
        ",Design,,Site,\nPile,E (m),N (m),E (m),N (m)\nF-1,-0.75,-0.75,-0.55,-0.7",
        Project.model_validate(job()),
    )
    assert run(content, project).waiting.key == "column.x"
    assert read(content, project, {"column.x": "D", "column.y": "E"})["as_driven"] == {"F-1": [-0.55, -0.7]}
    assert "exactly at its design position" in run(content, project, {"column.x": "B", "column.y": "C"}).warnings[0]
