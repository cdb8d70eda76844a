"""The PDF and the DXF, read back by other programs."""

import base64
import io
import json
import math

import ezdxf
import pytest
from ezdxf.math import Vec3
from PIL import Image
from pypdf import PdfReader

from pilegui.cli import main
from pilegui.drawing.sheets import layers
from pilegui.drawing.sheets.binding import bound
from pilegui.drawing.sheets.compose import drawing_set
from pilegui.drawing.sheets.content import Group, Series
from pilegui.drawing.sheets.paper import division_of
from pilegui.files.exports.dxf import as_dxf
from tests.drawing.sheets.sites import awkward_site, building
from tests.support import example, job, results_of


def read(drawings):
    return ezdxf.read(io.StringIO(as_dxf(drawings).decode()))


def saved(data, folder):
    (folder / "job.pilegui").write_text(json.dumps({"format": 1, **data}))
    return str(folder / "job.pilegui")


@pytest.fixture(scope="module")
def awkward():
    drawings = drawing_set(results_of(awkward_site()))
    return drawings, read(drawings)


def test_the_dxf_has_a_sound_layout_for_each_sheet(awkward):
    drawings, document = awkward
    audit = document.audit()
    assert (audit.errors, audit.fixes) == ([], [])
    assert document.layout_names_in_taborder()[:3] == ["Model", "2041-S-100", "2041-S-101"]
    assert len(document.layouts) == len(drawings.sheets) + 1
    assert len(document.modelspace().query('CIRCLE[layer=="PILES"]')) == 48
    assert document.modelspace().query('TEXT[layer=="SHEET-STAMP"]')[0].dxf.text == "NOT FOR CONSTRUCTION"


def test_a_viewport_shows_the_site_to_scale_and_square_to_its_grid(awkward):
    _, document = awkward
    layout = document.layout("2041-S-100")
    viewport = layout.viewports()[1]
    along = Vec3.from_deg_angle(23, 7.2)
    first, second = viewport.get_transformation_matrix().transform_vertices(
        [Vec3(531204.5, 181377.25) + along * bays for bays in (0, 1)]
    )
    (scale,) = {text.dxf.text for text in layout.query("TEXT")} & {"1:50", "1:100"}
    assert tuple(second - first) == pytest.approx((7200 / int(scale[2:]), 0, 0), abs=1e-4)
    low, high = viewport.clipping_rect()
    assert (low.x < first.x < high.x, low.y < first.y < high.y) == (True, True)
    assert "SIZES-AND-LEVELS" in viewport.frozen_layers


def test_dimensions_are_live_and_show_what_they_measure(awkward):
    _, document = awkward
    found = document.modelspace().query('DIMENSION[layer=="GRID-DIMENSIONS"]')
    assert len(found) == 7
    for each in found:
        (figure,) = (part.dxf.text for part in each.virtual_entities() if part.dxftype() == "TEXT")
        factor = document.dimstyles.get(each.dxf.dimstyle).dxf.dimlfac
        assert (each.dxf.text, each.get_measurement() * factor) == ("<>", pytest.approx(int(figure), abs=0.5))


def test_every_kind_of_item_reaches_the_dxf_at_true_size():
    results, division = results_of(job() | {"units": "US"}), division_of("11x17")
    page = division.page("US")
    view = page.view("Section", page.scales(24)[0])
    view.arc((0, 0), 0.3048, 0, 90, layers.BARS)
    view.circle((1, 0), 0.01, layers.BARS, filled=True)
    view.hatch([[(0, 0), (1, 0), (1, 1)]], "cross")
    view.leader((0, 0), (1, 1), "%%d")
    view.dimension((0, 0), (1.524, 0), (0, -0.3), text=r"{\P} {}")
    document = read(bound(results, division, [Series("Details", [Group("A", [view])])]))
    space = document.modelspace()
    assert not document.audit().has_errors
    assert space.query("ARC")[0].dxf.radius == pytest.approx(1)
    assert (len(space.query("LEADER")), len(space.query("HATCH")[0].pattern.lines)) == (1, 2)
    (dimension,) = space.query("DIMENSION")
    assert (dimension.get_measurement(), dimension.dxf.text) == (pytest.approx(5), r"\{\\P\} <>")
    assert document.layout("F-001").viewports()[1].get_scale() == pytest.approx(12.7)


def test_our_own_dxf_imports_as_its_columns_and_piles(tmp_path, capsys):
    assert main(["export", saved(building(2, 1), tmp_path), "-o", str(tmp_path / "a.dxf")]) == 0
    assert main(["import", str(tmp_path / "a.dxf"), "--json"]) == 0
    found = json.loads(capsys.readouterr().out)
    assert sorted((each["x"], each["y"]) for each in found["columns"].values()) == [(0, 0), (7.2, 0)]
    assert len(found["piles"]) == 8


def test_the_pdf_is_on_the_paper_asked_for_with_its_title_block(tmp_path):
    picture = io.BytesIO()
    Image.new("RGB", (40, 20), "navy").save(picture, "PNG")
    block = {
        "job_number": "2041",
        "author": "AB",
        "checker": "CD",
        "logo": base64.b64encode(picture.getvalue()).decode(),
    }
    source = saved(job() | {"title": "Wharf <b>Road</b>", "title_block": block}, tmp_path)
    assert main(["export", source, "-o", str(tmp_path / "a.pdf"), "--paper", "arch-d"]) == 0
    reader = PdfReader(tmp_path / "a.pdf")
    assert reader.outline[0].title == "F-001  Piling plan"
    for number, page in enumerate(reader.pages, 1):
        assert math.dist((page.mediabox.width, page.mediabox.height), (36 * 72, 24 * 72)) < 0.01
        lines = page.extract_text()
        wanted = (
            "Wharf <b>Road</b>",
            "2041",
            "AB",
            "CD",
            "ARCH D",
            f"F-{number:03}",
            f"{number} of {len(reader.pages)}",
        )
        assert ([each for each in wanted if each not in lines], len(page.images)) == ([], 1)


def test_the_model_is_exported_as_ifc(tmp_path):
    assert main(["export", saved(job(), tmp_path), "-o", str(tmp_path / "a.ifc")]) == 0
    assert (tmp_path / "a.ifc").read_text().count("IFCPILE(") == 4


def test_each_detail_is_a_block_that_its_viewports_show():
    document = read(drawing_set(results_of(example("boundary-strap"))))
    inserts = {each.dxf.name: each for each in document.modelspace().query("INSERT")}
    assert list(inserts) == ["CAP-DETAIL-1", "CAP-DETAIL-2", "BEAM-DETAIL-1"]
    assert not document.audit().has_errors
    beam = inserts["BEAM-DETAIL-1"]
    assert beam.dxf.insert.isclose(beam.block().block.dxf.base_point)
    figures = {round(each.get_measurement(), 3): each.dxf.defpoint2 for each in beam.block().query("DIMENSION")}
    # The strap runs 3550 between its caps.
    limits = [each.get_modelspace_limits() for each in document.layout("F-005").viewports()[1:]]
    assert any(x0 < figures[3.55].x < x1 and y0 < figures[3.55].y < y1 for x0, y0, x1, y1 in limits)
