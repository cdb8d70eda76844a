import json

import pytest

from pilegui.cli import importing, main
from pilegui.files.project_file import decode_project, encode_project
from pilegui.model import limits
from pilegui.model.starter import new_project
from tests.files.importers.fixtures import AGS4, etabs, imported, read, run


def cases(*names):
    return "Node\tCase\tFZ kN\n" + "".join(f"1\t{name}\t90\n" for name in names)


def kinds(content, answers=None):
    return {case.name: case.kind for case in imported(content, answers=answers).load_cases}


def test_the_most_particular_pattern_answers():
    answers = {"case.A?": "wind", "case.*": "live", "case.ax*p": "seismic", "case.AY": "snow", "case.B[12]": "rain"}
    found = kinds(cases("AX", "AY", "AX1P", "B1", "B3"), answers)
    assert found == {"AX": "wind", "AY": "snow", "AX1P": "seismic", "B1": "rain", "B3": "live"}


def test_a_name_that_holds_a_star_is_not_a_pattern():
    found = run(cases("A*B", "A*C+B"), answers={"case.A*B": "service"})
    assert found.waiting.key == "case.A*C+B"


def test_a_pattern_chooses_holes():
    assert list(read(AGS4, answers={"hole.[B-Z]": "no"})["soil_profiles"]) == ["A"]


def test_a_pattern_that_matches_nothing_changes_nothing(tmp_path, capsys):
    (source := tmp_path / "a.txt").write_text(cases("P1", "P2"))
    command = ["import", str(source), "--into", str(tmp_path / "a.pilegui"), "--set", "case.P*=seismic"]
    assert main([*command, "--set", "case.EX*=seismic"]) == 2
    assert "nothing that --set case.EX* applies to" in capsys.readouterr().err
    assert main(command) == 0
    assert "not needed" not in capsys.readouterr().out


def test_a_case_takes_its_kind_from_its_name_or_is_asked_about():
    assert kinds(cases("W", "SDL", "Wind +X")) == {"W": "wind", "SDL": "dead", "Wind +X": "wind"}
    assert [run(cases(name)).waiting.key for name in ("Block E", "Crane")] == ["case.Block E", "case.Crane"]


def test_a_kind_that_the_project_has_is_kept():
    project = imported(cases("W"), answers={"case.W": "live"})
    assert imported(cases("W"), project).load_cases == project.load_cases


def test_more_cases_than_a_project_holds_can_be_left_out():
    content = cases(*(f"ULS {number}" for number in range(600)))
    assert "602 load cases, and the limit is 500. Leave out at least 102" in run(content).problem
    project = imported(content, answers={"case.ULS [45]??": "leave out"})
    assert decode_project(encode_project(project), "saved") == project


def test_more_loads_than_a_project_holds_are_refused_in_the_preview(monkeypatch):
    monkeypatch.setattr(limits, "MOST_LOADS", 9)
    assert "would hold 10 loads" in run(etabs()).problem


@pytest.mark.parametrize("system", ["SI", "US"])
def test_imported_loads_are_the_same_once_saved_and_opened(system):
    content = "Node,Case,FX kN,FZ kN,MY kN-m\n1,Dead,0.00002,123456789.123456,-1e-9\n2,Dead,-10,0,1.0000004"
    project = imported(content, new_project(system))
    assert decode_project(encode_project(project), "saved") == project
    assert project.columns[1].loads["Dead"].components == pytest.approx((0, 10, 0, 0, -1, 0), abs=1e-5)


def test_a_large_models_json_differs_only_in_its_layout(tmp_path, capsys, monkeypatch):
    (source := tmp_path / "a.xlsx").write_bytes(etabs())
    main(["import", str(source), "--json"])
    indented = capsys.readouterr().out
    monkeypatch.setattr(importing, "_MOST_INDENTED_LOADS", 1)
    main(["import", str(source), "--json"])
    compact = capsys.readouterr().out
    assert json.loads(compact) == json.loads(indented)
    assert len(compact) < len(indented)


@pytest.mark.parametrize("existed", [True, False])
def test_a_colleagues_save_during_the_import_is_kept(tmp_path, capsys, monkeypatch, existed):
    (source := tmp_path / "a.txt").write_text(cases("Dead"))
    target, theirs = tmp_path / "a.pilegui", encode_project(new_project("US"))
    if existed:
        target.write_bytes(encode_project(new_project("SI")))
    monkeypatch.setattr("pilegui.files.importers.run.changes", lambda *_: [target.write_bytes(theirs)])
    assert main(["import", str(source), "--into", str(target)]) == 2
    assert "someone else saved it" in capsys.readouterr().err
    assert target.read_bytes() == theirs
