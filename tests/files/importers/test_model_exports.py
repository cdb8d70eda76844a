"""Joints that have two numbers, and exports that hold more or less than the reactions."""

import pytest

from tests.files.importers.fixtures import imported, read, run, table, workbook

# Labels 1, 2 and 3 are the unique names 2, 3 and 1, so a join by the wrong one finds a place for every support.
JOINTS = [(1, 2, 0, 0), (2, 3, 7, 0), (3, 1, 7, 4)]
BY_NAME = {"2": (0, 0), "3": (7, 0), "1": (7, 4)}
BY_LABEL = {"1": (0, 0), "2": (7, 0), "3": (7, 4)}
BAYS = table("Point Bays", "Label,X,Y,DZBelow", ",m,m,m", *((label, x, y, 0) for label, _, x, y in JOINTS))
POINTS = table(
    "Point Object Connectivity",
    "UniqueName,Story,PointBay,X,Y,Z",
    ",,,m,m,m",
    *((name + 10 * up, ("Base", "Roof")[up], label, x, y, 3 * up) for up in (1, 0) for label, name, x, y in JOINTS),
)
RESTRAINTS = table(
    "Joint Assignments - Restraints",
    "Story,Label,UniqueName,UX,UY,UZ,RX,RY,RZ",
    ",,,,,,,,",
    ("Base", 1, 2, *["Yes"] * 6),
    ("Base", 3, 1, *["Yes"] * 6),
    ("Roof", 2, 13, "Yes", *["No"] * 5),
)
APPLIED = table(
    "Joint Loads Assignments - Force", "UniqueName,Load Pattern,FX,FY,FZ", ",,kN,kN,kN", (12, "Dead", 0, 0, -40)
)
MOVEMENTS = table(
    "Joint Displacements", "Unique Name,Output Case,Ux,Uy,Uz,Rx,Ry,Rz", ",,mm,mm,mm,rad,rad,rad", (12, "Dead", *[1] * 6)
)


def forces(head="Label,Unique Name"):
    ids = [[joint[heading != "Label"] for heading in head.split(",")] for joint in JOINTS]
    rows = ((*each, "Dead", 0, 0, 500) for each in ids)
    return table("Joint Reactions", f"{head},Output Case,FX,FY,FZ", "," * len(ids[0]) + ",kN,kN,kN", *rows)


def places(content, project=None, answers=None):
    return {name: (each["x"], each["y"]) for name, each in read(content, project, answers)["columns"].items()}


@pytest.mark.parametrize("others", [[BAYS], [POINTS], [BAYS, POINTS], [APPLIED, MOVEMENTS, POINTS, RESTRAINTS, BAYS]])
def test_a_label_is_matched_to_a_label_and_a_name_to_a_name(others):
    sheets = {f"S{number}": rows for number, rows in enumerate([*others, forces()])}
    assert places(workbook(**sheets)) == BY_NAME
    assert (
        places("\n".join(",".join(str(c) if c is not None else "" for c in r) for s in sheets.values() for r in s))
        == BY_NAME
    )


def test_reactions_that_have_only_labels_are_not_matched_to_unique_names():
    assert places(workbook(A=forces("Label"), B=POINTS)) == BY_LABEL


def test_unique_names_are_not_matched_to_labels_unasked():
    content = workbook(A=forces("Unique Name"), B=BAYS)
    assert run(content).waiting.options == ["1: Unique Name is Label in B", "none"]
    assert set(places(content, answers={"positions": "none"}).values()) == {(None, None)}


def test_a_key_that_matches_under_two_meanings_is_asked_about():
    content = workbook(A=forces("Joint"), B=POINTS)
    assert run(content).waiting.options[:2] == ["1: Joint is UniqueName in B", "2: Joint is PointBay in B"]
    assert places(content, answers={"positions": "1"}) == BY_NAME


def test_tables_are_joined_by_a_heading_in_any_language():
    reactions = [["Knoten", "Lastfall", "Fx [kN]", "Fz [kN]"], [5, "Wind", 1, 20], [6, "Wind", 1, 30]]
    content = workbook(Kräfte=reactions, Knoten=[["Knoten", "X [m]", "Y [m]"], [6, 3, 4], [5, 1, 2]])
    assert places(content, answers={"kind": "reactions", "column.name": "A"}) == {"5": (1, 2), "6": (3, 4)}


def test_two_tables_that_disagree_on_a_position_are_asked_about():
    moved = table("Joint Coordinates", "UniqueName,X,Y", ",m,m", (1, 9, 9), (2, 0, 0), (3, 7, 0))
    assert "place them differently" in run(workbook(A=forces(), B=POINTS, C=moved)).problem


def test_a_later_table_of_nodes_does_not_guess_how_the_columns_were_named():
    project = imported(workbook(A=forces()))
    assert "by label" in run(workbook(B=BAYS), project).problem
    assert "Both “UniqueName” and “PointBay”" in run(workbook(B=POINTS), project).problem
    assert places(workbook(B=POINTS), project, {"column.name": "A"}) == BY_NAME


def test_unused_columns_and_sheets_are_named():
    warnings = run(workbook(Forces=forces(), Points=POINTS, Loads=APPLIED, Notes=[["Checked"]])).warnings
    assert "Columns of sheet “Points” not used: Story, PointBay." in warnings
    assert "Sheets not used: Loads, Notes." in warnings


@pytest.mark.parametrize("others", [[], [APPLIED], [MOVEMENTS, BAYS]])
def test_a_model_without_reactions_says_so_and_offers_the_joints_that_are_held_up(others):
    content = workbook(A=POINTS, B=RESTRAINTS, **{f"S{number}": rows for number, rows in enumerate(others)})
    found = run(content)
    assert "has no reactions" in found.warnings[0]
    assert [(each.name, each.x, each.y, each.loads) for each in found.project.columns] == [
        ("1", 7, 4, {}),
        ("2", 0, 0, {}),
    ]
    assert "has no reactions" in run(content, answers={"kind": "reactions"}).problem


def test_without_restraints_the_lowest_joints_are_offered():
    assert places(workbook(A=POINTS)) == BY_NAME
    assert len(places(workbook(A=POINTS), answers={"joints": "all"})) == 6
    assert places("Node,X m,Y m,Z m\n1,2,0,-7\n2,2,3,-7", answers={"axes": "Y up"}) == {"1": (2, 7)}


def test_loads_on_a_models_joints_are_read_only_on_request_and_as_loads():
    answers = {"kind": "reactions", "table": "Joint Loads Assignments - Force"}
    assert read(workbook(A=POINTS, B=APPLIED), answers=answers)["totals"] == {"Dead": 40}
