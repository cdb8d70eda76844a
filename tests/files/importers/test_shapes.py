"""Rows that belong to different holes, tests, cases or supports, whatever the headings say."""

import pytest

from pilegui.model.project import Project
from tests.files.importers.fixtures import imported, read, run, table, workbook
from tests.support import job

HEAD = ["Bottom (m)", "Soil"]
FIRST, SECOND = [[11, "clay"], [20, "sand"]], [[3, "clay"], [9, "sand"]]
TWO_HOLES = {
    "a column with an unknown heading": "Sondage,Bottom (m),Soil\nA1,11,clay\nA1,20,sand\nA2,3,clay\nA2,9,sand",
    "named on their first rows": "Ref,Bottom (m),Soil\nA1,11,clay\n,20,sand\nA2,3,clay\n,9,sand",
    "in the last column": "Bottom (m),Soil,Layer,Ort\n11,clay,1,A1\n20,sand,2,A1\n3,clay,1,A2\n9,sand,2,A2",
    "captions": "Bottom (m),Soil\nA1\n11,clay\n20,sand\nA2\n3,clay\n9,sand",
    "headings again": "Hole: A1\nBottom (m),Soil\n11,clay\n20,sand\n\nHole: A2\nBottom (m),Soil\n3,clay\n9,sand",
    "sheets": workbook(A1=[HEAD, *FIRST], A2=[HEAD, *SECOND]),
    "shuffled": "Hole,From (m),To (m),Soil\nA2,3,9,sand\nA1,11,20,sand\nA1,0,11,clay\nA2,0,3,clay",
    "tops in another language": "Ref,Depth (m),Bis (m),Soil\nA1,0,11,clay\nA1,11,20,sand\nA2,0,3,clay\nA2,3,9,sand",
}


def bottoms(content, answers=None):
    return {
        each.name: [layer.bottom for layer in each.layers] for each in imported(content, None, answers).soil_profiles
    }


@pytest.mark.parametrize("form", TWO_HOLES)
def test_two_holes_stay_two(form):
    assert bottoms(TWO_HOLES[form]) == {"A1": [11, 20], "A2": [3, 9]}


@pytest.mark.parametrize("rows", ["11,clay\n20,sand\n3,clay\n9,sand", "20,sand\n11,clay"])
def test_depths_that_start_again_are_never_sorted_unasked(rows):
    found = run(f"Bottom (m),Soil\n{rows}")
    assert (found.waiting.key, found.project) == ("depths.file", None)
    assert "the depths of file start again" in found.problem


def test_depths_that_start_again_are_read_as_the_user_says():
    content = "Bottom (m),Soil\n11,clay\n20,sand\n3,clay\n9,sand"
    assert bottoms(content, {"depths.*": "separate holes"}) == {"file (1)": [11, 20], "file (2)": [3, 9]}
    assert bottoms(content, {"depths.*": "one hole, out of order"}) == {"file": [3, 9, 11, 20]}


def test_levels_are_not_taken_for_depths():
    content = "Top (m),Base (m),Soil\n32,27,clay\n27,12,sand"
    assert "base is above its top" in run(content).problem
    assert bottoms(content, {"depths.*": "levels, not depths"}) == {"file": [5, 20]}


@pytest.mark.parametrize("names", ["A2 A2 A1 A1", "North North South South", "A1 A2 A1 A2"])
def test_a_column_that_groups_the_rows_is_asked_about_though_the_depths_run_on(names):
    rows = (f"{name},{bottom},clay" for name, bottom in zip(names.split(), (3, 9, 11, 20), strict=True))
    content = "\n".join(["Ref,Bottom (m),Soil", *rows])
    assert run(content).waiting.key == "column.profile"
    assert len(bottoms(content, {"column.profile": "A"})) == 2
    assert bottoms(content, {"column.profile": "none"}) == {"file": [3, 9, 11, 20]}


def test_a_column_that_only_describes_the_layers_is_named_as_unused():
    found = run("Bottom (m),Soil,Colour\n3,clay,grey\n9,sand,grey\n11,clay,brown")
    assert len(found.project.soil_profiles) == 1
    assert "Columns not used: Colour." in found.warnings


def test_a_gap_between_layers_takes_no_strength_from_below():
    (profile,) = imported("From (m),To (m),Soil,su (kPa)\n0,2,clay,20\n8,12,clay,150").soil_profiles
    assert [(layer.bottom, layer.su) for layer in profile.layers] == [(2, 20), (8, None), (12, 150)]


@pytest.mark.parametrize("row", [",Soft clay,25", ",Soft clay,"])
def test_a_blank_depth_is_named(row):
    assert "Line 2: “Base (m)” is blank" in run(f"Base (m),Soil,su (kPa)\n{row}\n9,Stiff clay,90").problem


def test_a_value_that_a_record_refuses_is_named_by_its_column():
    assert "Line 2, under “phi”: Must be at most" in run("Base (m),Soil,phi\n9,sand,80").problem


READINGS = ["0,0", "300,2", "600,30", "0,0", "1500,3", "3000,8"]


def load_tests(content, answers=None):
    return {each.name: [load for load, _ in each.points] for each in imported(content, None, answers).load_tests}


@pytest.mark.parametrize("heading", ["Pile", "Pfahl", "Test"])
@pytest.mark.parametrize("zeros", [True, False])
def test_two_piles_are_two_tests(heading, zeros):
    rows = [f"T{1 + index // 3},{row}" for index, row in enumerate(READINGS) if zeros or row != "0,0"]
    found = load_tests("\n".join([f"{heading},Load (kN),Settlement (mm)", *rows]))
    assert found == {"T1": [0, 300, 600][not zeros :], "T2": [0, 1500, 3000][not zeros :]}


def test_a_settlement_that_starts_again_is_asked_about():
    content = "\n".join(["Load (kN),Settlement (mm)", *READINGS])
    assert "Line 5: the settlement starts again" in run(content).problem
    assert len(load_tests(content, {"restarts": "separate tests"})) == 2
    assert len(load_tests(content, {"restarts": "one test"})) == 1


def test_the_cycles_of_one_pile_stay_one_test():
    content = "Cycle,Load (kN),Settlement (mm)\nC1,0,0\nC1,300,2\nC1,0,0.1\nC2,600,6\nC2,0,2"
    assert load_tests(content) == {"file": [0, 300, 0, 600, 0]}


def test_each_piles_gauges_have_their_own_zero():
    content = "Pile,Load (kN),Dial 1 (mm)\nA,0,10\nA,500,12\nB,0,30\nB,900,35"
    tests = read(content)["load_tests"]
    assert [tests[name]["points"][-1] for name in "AB"] == [[500, 0.002], [900, 0.005]]


def test_every_sheet_of_tests_can_be_read():
    rows = [["Load (kN)", "Settlement (mm)"], [0, 0], [400, 3]]
    assert load_tests(workbook(P1=rows, P2=rows), {"sheet": "all"}) == {"P1": [0, 400], "P2": [0, 400]}


def test_two_driving_logs_are_not_joined():
    content = "Ref,depth_m,blows/m\nP1,1,10\nP1,2,20\nP1,3,25\nP2,1,30\nP2,2,40"
    assert [row["blows_per_metre"] for row in read(content, answers={"pile": "P2"})["driving_log"]] == [30, 40]


@pytest.mark.parametrize("heading", ["PIER NO.", "Pieu", "杭番号", ""])
def test_names_are_found_under_any_heading(heading):
    points = read(f"{heading},Northing (m),Easting (m)\nK7,10.5,20\nK8,11.5,25")["survey"]
    assert [(each["name"], each["x"]) for each in points] == [("K7", 20), ("K8", 25)]
    assert list(read(f"{heading},Diameter (mm),SWL (kN)\nAB,300,500\nCD,400,800")["pile_types"]) == ["AB", "CD"]


def test_a_survey_that_numbers_each_caps_piles_is_matched_by_cap_and_number():
    content = "Cap,Pile,E (m),N (m)\nF,1,0.9,0.9\nF,2,0.7,-0.7\nG,1,30,0\nG,2,31,0"
    assert read(content, Project.model_validate(job()))["as_driven"] == {"F-1": [0.9, 0.9], "F-2": [0.7, -0.7]}


def test_a_survey_that_holds_design_and_site_rows_asks_which_to_read():
    content = "Point,State,E (m),N (m)\n1,plan,-0.75,-0.75\n1,site,-0.6,-0.7\n2,plan,0.75,-0.75\n2,site,0.7,-0.7"
    project = Project.model_validate(job())
    assert run(content, project).waiting.options == ["all", "only plan", "only site"]
    assert read(content, project, {"rows": "only site"})["as_driven"]["F-1"] == [-0.6, -0.7]


@pytest.mark.parametrize(
    "content",
    [
        "Node,Lastfall,FZ (kN)\n1,Dead,90\n2,Dead,10\n1,Wind,-5\n2,Wind,1",
        "Node,FZ (kN)\nLoad case: Dead\n1,90\n2,10\nLoad case: Wind\n1,-5\n2,1",
        workbook(Dead=[["Node", "FZ (kN)"], [1, 90], [2, 10]], Wind=[["Node", "FZ (kN)"], [1, -5], [2, 1]]),
    ],
)
def test_cases_are_found_in_a_column_in_captions_or_in_the_sheets_names(content):
    assert read(content)["totals"] == {"Dead": 100, "Wind": -4}


def test_max_and_min_are_found_under_any_heading():
    assert read("Node,Case,Env,FZ kN\n1,ULS,max,90\n1,ULS,min,40\n2,ULS,max,9\n2,ULS,min,4")["totals"] == {
        "ULS Max": 99,
        "ULS Min": 44,
    }


def test_supports_of_two_buildings_are_asked_about():
    content = "Block,Column,Case,FZ kN\nA,1,Dead,90\nA,2,Dead,80\nB,1,Dead,70\nB,2,Dead,60"
    assert run(content).waiting.key == "repeats"
    assert list(read(content, answers={"repeats": "different supports"})["columns"]) == ["A 1", "A 2", "B 1", "B 2"]
    assert read(content, answers={"repeats": "only B"})["totals"] == {"Dead": 130}


def test_a_load_under_an_unknown_heading_is_not_dropped():
    content = "Column,Case,N (kN),Overturning (kNm)\nC1,Dead,900,250"
    assert "“Overturning (kNm)”, holds loads" in run(content).problem
    assert read(content, answers={"use.D": "Moment Y"})["columns"]["C1"]["loads"]["Dead"]["My"] == 250


def test_another_table_below_is_not_read_under_the_first_ones_headings():
    content = "Load (kN),Settlement (mm)\n0,0\n400,3\nTime (min),Creep (mm)\n500,3.1\n600,3.2"
    assert "Line 4: other headings start here" in run(content).problem
    assert load_tests(content, {"rest": "leave out"}) == {"file": [0, 400]}


def test_sheets_whose_depths_run_on_are_asked_about():
    content = workbook(A=[HEAD, *SECOND], B=[HEAD, *FIRST])
    assert run(content).waiting.options == ("separate holes", "parts of one hole")
    assert bottoms(content, {"parts": "parts of one hole"}) == {"file": [3, 9, 11, 20]}


def test_the_layers_numbers_are_not_their_tops():
    assert bottoms("Nr,Bottom (m),Soil\n1,2,clay\n2,9,sand") == {"file": [2, 9]}


@pytest.mark.parametrize("word", ["Summe", "Итого", "合計"])
def test_a_row_of_totals_is_known_by_its_sum(word):
    assert read(f"Node,Case,FZ kN\n1,Dead,90\n2,Dead,35\n{word},Dead,125")["totals"] == {"Dead": 125}
    assert read(f"Node,Case,FZ kN\n1,Dead,90\n2,Dead,35\n{word},Dead,60")["totals"] == {"Dead": 185}


def test_reactions_whose_names_have_an_unknown_heading_are_not_a_survey():
    assert run("Appui,Case,FX kN,FY kN,FZ kN,X m,Y m\n1,Dead,0,0,90,2,3").waiting.key == "column.name"


def test_holes_that_are_only_numbered_are_asked_about():
    assert run("Depth (m),Soil,Boring\n5,clay,1\n9,sand,1\n12,clay,2\n22,sand,2").waiting.key == "column.profile"


@pytest.mark.parametrize("rest", ["2000,3", "100,0.8\n500,2.5\n900,5"])
def test_a_second_test_is_noticed_without_a_reading_at_no_load(rest):
    assert run(f"Load (kN),Settlement (mm)\n100,1\n500,3\n900,8\n{rest}").waiting.key == "restarts"


def test_loading_and_unloading_are_one_test():
    content = "Remark,Load (kN),Settlement (mm)\nLoading,0,0\nLoading,500,2\nUnloading,250,1.8\nUnloading,0,1"
    assert load_tests(content) == {"file": [0, 500, 250, 0]}


def test_interleaved_holes_are_offered_the_column_that_parts_them():
    content = "Top (m),Bottom (m),Soil,Where\n0,11,clay,east\n0,3,clay,west\n3,9,sand,west\n11,20,sand,east"
    assert run(content).waiting.key == "column.profile"
    assert bottoms(content, {"column.profile": "D"}) == {"east": [11, 20], "west": [3, 9]}


@pytest.mark.parametrize("names", [("Borehole BH-A", "Borehole BH-B"), ("Sondage 1", "Sondage 2")])
def test_captions_that_differ_in_a_last_letter_are_asked_about(names):
    content = "{}\nBottom (m),Soil\n3,clay\n9,sand\n{}\nBottom (m),Soil\n11,clay\n20,sand".format(*names)
    assert run(content).waiting.key == "parts"


def test_words_that_group_layers_which_run_on_are_pointed_out():
    found = run("Bottom (m),Soil,Ort\n3,clay,Nord\n9,sand,Nord\n11,clay,Süd\n20,sand,Süd")
    assert "Column “Ort”: the groups Nord, Süd are read as one hole" in found.warnings[0]


def test_names_are_not_taken_from_dates_or_from_a_catalogues_item_numbers():
    points = read("Day,Pieu,E (m),N (m)\n2024-01-02,P1,1.5,2\n2024-01-03,P2,3.5,2")["survey"]
    assert [each["name"] for each in points] == ["P1", "P2"]
    assert list(read("Item,Diameter (mm),SWL (kN)\n1,300,500\n2,400,800")["pile_types"]) == ["P300", "P400"]


def test_a_model_whose_table_of_reactions_is_empty_offers_its_joints():
    empty = table("Joint Reactions", "Unique Name,Output Case,FX,FY,FZ", ",,kN,kN,kN")
    joints = table("Point Object Connectivity", "UniqueName,X,Y,Z", ",m,m,m", (1, 2, 0, 0), (2, 2, 0, 3))
    found = run(workbook(R=empty, P=joints))
    assert found.reading.data["columns"] == {"1": {"x": 2, "y": 0, "loads": {}}}
    assert "has no reactions" in found.warnings[0]
