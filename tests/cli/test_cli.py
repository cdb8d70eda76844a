import json
import os
import subprocess
import sys

import pytest
from PIL import Image
from pypdf import PdfReader

from pilegui.cli import main
from tests.support import KIP, column, example_path, job

CAP = str(example_path("ezeldin-4c4"))


def saved(tmp_path, data):
    path = tmp_path / "job.pilegui"
    path.write_text(json.dumps({"format": 1, **data}), encoding="utf-8")
    return str(path)


def test_check_prints_json_in_si_units(capsys):
    assert main(["check", CAP, "--json"]) == 0
    results = json.loads(capsys.readouterr().out)
    assert {"status", "caps", "pile_types", "lateral_cases", "load_tests"} <= set(results)
    cap = results["caps"]["F1"]
    assert cap["reactions"]["D+L"][4] == pytest.approx(99.17 * KIP, rel=1e-4)
    assert cap["checks"][0] == {
        "id": "pile_compression",
        "status": "pass",
        "demand": pytest.approx(99.17 * KIP, rel=1e-4),
        "capacity": pytest.approx(100 * KIP),
        "utilisation": pytest.approx(0.9917, rel=1e-4),
        "combination": "D+L",
        "clause": "Allowable load",
    }


@pytest.mark.parametrize(
    ("data", "words"),
    [
        (job(columns=[column(N="4000.5 kN")]), "FAIL          1.01  1000.1 kN of 1000.0 kN"),
        (job(pile={"allowable_compression": None}), "needs an allowable compression"),
        (job([(0, 0)], [column(N="1 kN", My="5 kN-m")]), "One pile cannot resist a moment"),
    ],
)
def test_check_exits_1_unless_all_pass(tmp_path, capsys, data, words):
    path = saved(tmp_path, data)
    assert main(["check", path]) == 1
    assert words in capsys.readouterr().out
    assert main(["check", path, "--json"]) == 1
    assert json.loads(capsys.readouterr().out)["status"] != "pass"


def test_an_unusable_file_exits_2(tmp_path, capsys):
    assert main(["check", saved(tmp_path, {"colums": []})]) == 2
    assert main(["report", str(tmp_path / "absent"), "-o", str(tmp_path / "out.pdf")]) == 2
    output = capsys.readouterr()
    assert (output.out, "colums: this key is not known" in output.err, "Traceback" in output.err) == ("", True, False)


def test_an_unexpected_error_is_logged_not_shown(monkeypatch, capsys, home):
    monkeypatch.setattr("pilegui.files.results.as_text", lambda _: 1 / 0)
    assert main(["check", CAP]) == 2
    assert "Traceback" not in capsys.readouterr().err
    assert "ZeroDivisionError" in (home / "errors.log").read_text()


def test_report_exits_0_when_checks_fail_and_never_overwrites_the_project(tmp_path):
    path = saved(tmp_path, job(columns=[column(N="9000 kN")]))
    assert main(["report", path, "-o", str(tmp_path / "out.pdf"), "--summary"]) == 0
    assert "The cap fails" in PdfReader(tmp_path / "out.pdf").pages[0].extract_text()
    assert main(["report", path, "-o", path]) == 2


def test_check_and_report_do_not_import_qt(tmp_path):
    script = "import sys; from pilegui.cli import main; main(['check', sys.argv[1]]); main(['report', *sys.argv[1:]])"
    script += "; sys.exit('PySide6' in sys.modules)"
    command = [sys.executable, "-c", script, CAP, "-o", tmp_path / "out.pdf", "--summary"]
    assert subprocess.run(command, capture_output=True, check=False).returncode == 0


def test_screenshot(tmp_path):
    without_display = {key: value for key, value in os.environ.items() if key not in ("DISPLAY", "QT_QPA_PLATFORM")}
    command = [sys.executable, "-m", "pilegui", CAP, "--screenshot", tmp_path / "out.png"]
    subprocess.run(command, check=True, env=without_display, timeout=120)
    with Image.open(tmp_path / "out.png") as picture:
        assert picture.width >= 1000
        assert len(picture.getcolors(10**6)) > 100
