import csv
import io
import json

import ezdxf
import openpyxl
import pytest
from pypdf import PdfReader

from pilegui.calc.analysis.schedules import bar_schedule, pile_schedule
from pilegui.cli import main
from pilegui.drawing.sheets.compose import drawing_set
from pilegui.files.exports.dxf import as_dxf
from pilegui.model.patterns import grid
from tests.support import FT, column, example_path, job, results_of

NAME = '=HYPERLINK("x") Ж%%d'


@pytest.fixture
def project(tmp_path):
    data = job(
        columns=[column(x=1000, y=2000, N="2000 kN")],
        pile={"length": "12 m", "cost": 500},
        cap={"name": NAME, "x": None, "y": None, "cut_off": "31.5 m"},
    )
    path = tmp_path / "job.pilegui"
    path.write_text(json.dumps({"format": 1, **data}))
    return path


def exported(source, path, *flags):
    assert main(["export", str(source), "-o", str(path), *flags]) == 0
    return path


def test_csv_is_the_pile_schedule(project, tmp_path):
    rows = list(csv.reader(io.StringIO(exported(project, tmp_path / "a.csv").read_text(encoding="utf-8-sig"))))
    assert rows[0][:7] == ["No.", "Pile", "Type", "x (m)", "y (m)", "Cut-off (m)", "Toe (m)"]
    assert rows[1][:8] == ["1", f"'{NAME}-1", "P", "999.25", "1999.25", "31.5", "19.5", "500.0"]
    assert len(rows) == 5


def test_workbook_keeps_numbers_as_numbers_and_names_as_text(project, tmp_path):
    book = openpyxl.load_workbook(exported(project, tmp_path / "a.xlsx"))
    assert book.sheetnames == ["Pile schedule", "Cap schedule", "Bar schedule", "Quantities", "Bending schedule"]
    assert (book["Cap schedule"]["A2"].value, book["Cap schedule"]["C2"].value) == (NAME, 1000)
    assert all(cell.data_type != "f" for sheet in book for row in sheet for cell in row)
    piles, concrete = list(book["Quantities"].values)[1:3]
    assert (piles, concrete) == (("Piles P", 4, "each", 500, 2000), ("Concrete", 5.29, "m³", 200, 1058))


def test_dxf_is_in_site_coordinates(project, tmp_path):
    space = ezdxf.readfile(exported(project, tmp_path / "a.dxf")).modelspace()
    piles = {(*circle.dxf.center.vec2, circle.dxf.radius) for circle in space.query('CIRCLE[layer=="PILES"]')}
    assert piles == {(1000 + x, 2000 + y, 0.2) for x in (-0.75, 0.75) for y in (-0.75, 0.75)}
    assert '=HYPERLINK("x") Ж%%%%%%d (T)' in [text.dxf.text for text in space.query("TEXT")]


def test_dxf_of_a_building_passes_the_audit(tmp_path):
    drawing = ezdxf.readfile(exported(example_path("fotinos-style"), tmp_path / "a.dxf"))
    audit = drawing.audit()
    assert (audit.errors, audit.fixes, drawing.units) == ([], [], ezdxf.units.FT)
    assert {"GRID", "CAPS", "WALLS", "COLUMNS", "PILES", "TEXT", "DETAIL"} <= {
        each.dxf.layer for each in drawing.modelspace()
    }
    first = drawing.modelspace().query('LWPOLYLINE[layer=="PILES"]')[0]
    assert (first[1][0] - first[0][0]) * FT == pytest.approx(0.4064)


def test_an_unknown_suffix_is_refused(project, tmp_path, capsys):
    assert main(["export", str(project), "-o", str(tmp_path / "a.dwg")]) == 2
    assert "must end in .dxf" in capsys.readouterr().err


def test_design_then_check_then_report(tmp_path, capsys):
    posts = [column(f"C{index}", 8 * index, N=f"{load} kN") for index, load in enumerate((1500, 1600, 4400))]
    source, designed = tmp_path / "a.pilegui", str(tmp_path / "b.pilegui")
    source.write_text(
        json.dumps({"format": 1, **job(columns=posts, settings={"pile_tolerance": None}), "caps": [], "cap_types": []})
    )
    assert main(["design", str(source), "-o", designed, "--max-types", "2", "--no-beams"]) == 0
    assert "1 type: cost" in capsys.readouterr().out
    assert main(["check", designed]) == 0
    assert main(["report", designed, "-o", str(tmp_path / "a.pdf"), "--summary"]) == 0
    reader = PdfReader(tmp_path / "a.pdf")
    chapters = [each.title.split("  ")[1] for each in reader.outline if not isinstance(each, list)]
    of_caps = [title for title in chapters if title.startswith(("Cap", "Mark"))]
    assert of_caps == ["Mark PC3: Caps C0, C1", "Mark PC5: Cap C2"]
    assert {"Site plan", "Schedules"} <= set(chapters)


def test_a_raked_pile_is_scheduled_and_drawn_with_its_rake():
    """10 m at 1 in 4 drops 9.701 m and runs 2.425 m."""
    data = job(pile={"length": "10 m"}, cap={"rotation": "90 deg", "cut_off": "20 m"})
    data["cap_types"][0]["piles"][1].append({"rake": 0.25, "direction": "180 deg"})
    results = results_of(data)
    upright, raked = ([row[6], *row[-2:]] for row in pile_schedule(results).rows[:2])
    assert (upright, raked) == ([10, None, None], [pytest.approx(10.299), 0.25, 270])
    (line,) = ezdxf.read(io.StringIO(as_dxf(drawing_set(results)).decode())).query('LWPOLYLINE[layer=="PILE-RAKES"]')
    assert [*line.get_points("xy")[0], *line.get_points("xy")[1]] == pytest.approx([0.75, 0.75, 0.75, -1.675], abs=1e-3)


def two_caps(first, second, *piles, **options):
    data = job(*piles, columns=[column(N=first)], **options)
    data["columns"].append(column("C2", x=20, N=second))
    data["caps"].append({"name": "F2", "type": "T", "columns": ["C2"]})
    return data


def test_caps_share_a_detail_only_with_the_same_band_and_pile_dowels():
    mats = {"bars_x": "20 T25", "bars_y": "20 T16", "top_bars_x": "20 T20", "top_bars_y": "20 T20"}
    for loads in (("1000 kN", "5000 kN"), ("-100 kN", "-3000 kN")):
        assert len(results_of(two_caps(*loads, grid(2, 2, 3.8, 1.5), **mats)).marks.caps) == 2
    assert len(results_of(two_caps("1000 kN", "1100 kN", grid(2, 2, 3.8, 1.5), **mats)).marks.caps) == 1


def test_two_sets_of_dowels_in_one_cap_are_not_in_all_caps():
    data = two_caps("1000 kN", "1000 kN")
    data["columns"].append(column("C3", x=0.6, N="1000 kN"))
    data["caps"][0]["columns"].append("C3")
    for post, dowels in zip(data["columns"], ("4 T25", "8 T20", "4 T25"), strict=True):
        post["dowels"] = dowels
    assert [row[-1] for row in bar_schedule(results_of(data)).rows if row[1] == "Dowels"] == ["F", "F2"]
