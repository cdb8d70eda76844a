import base64
import io
import re

import pytest
from PIL import Image
from pypdf import PdfReader

from pilegui.bundled import examples
from pilegui.model.patterns import grid, standard_pattern
from pilegui.report.book import Options, calc_sheets
from tests.report.calculator import Calculator, readings
from tests.report.reading import assert_reproduced_at_every_depth, results_of_example
from tests.support import ACI14, ACI19, EC2, column, example, job, results_of

REAL = {"pile_tolerance": None, "concrete_unit_weight": None}
BUSY = column(x=0.1, N="900 kN", Hx="60 kN", Hy="-35 kN", Mx="420 kN-m", My="-610 kN-m", Mz="25 kN-m")
AWKWARD = {
    "uplift": job(
        [(-1, -0.7), (0.9, -0.8), (-0.8, 0.9), (1.1, 1), (2.3, 0.1)], [BUSY], ACI19, settings=REAL, outline="convex"
    ),
    "two columns": job(
        grid(3, 2, 1.7, 1.5), [BUSY, column("C2", -1.2, N="700 kN")], EC2, cap={"water_height": "0.5 m"}
    ),
    "struts, US": job(code=ACI19, method="strut-and-tie", effective_depth=None, settings=REAL) | {"units": "US"},
    "struts": job(standard_pattern(3, 1.5), code=EC2, method="strut-and-tie", outline="chamfered") | {"units": "US"},
    "one row": job([(-0.6, -0.6), (0.6, 0.6)], [BUSY], ACI14, settings={"crsi_conventions": True, **REAL}),
}
PRINTED = ("boundary-strap", "lateral-load", "fotinos-prestressed", "lift-core")
"""Between them, these have a cap, a beam, a plate, a borehole, charts and a pile's drawing."""


def pages(pdf):
    return [page.extract_text() for page in PdfReader(io.BytesIO(pdf)).pages]


def test_the_calculator_itself():
    assert Calculator("2 + 3 × (−4)^2 − (1/(2 + 2)) × √(16) + max(tan(45°), 0)").value == pytest.approx(50)


@pytest.mark.parametrize("path", examples(), ids=lambda path: path.stem)
def test_a_calculator_reproduces_every_line_of_the_examples(path):
    assert assert_reproduced_at_every_depth(results_of_example(path.stem), printed=path.stem.startswith(PRINTED)) >= 15


@pytest.mark.parametrize("name", AWKWARD)
def test_a_calculator_reproduces_every_line_of_awkward_caps(name):
    assert assert_reproduced_at_every_depth(results_of(AWKWARD[name])) >= 60


def test_every_page_has_the_title_block_and_the_contents_point_to_the_right_ones():
    block = {"job_number": "J-77", "author": "AB", "checker": "CD", "date": "1 May", "revision": "R2"}
    pdf = calc_sheets(results_of(example("ezeldin-4c4") | {"title_block": block}), Options())
    texts, reader = pages(pdf), PdfReader(io.BytesIO(pdf))
    for number, text in enumerate(texts, 1):
        assert all(
            part in text
            for part in (*block.values(), "Fifteen-pile cap", "PileGUI ", f"Sheet {number} of {len(texts)}")
        )
    chapters = {
        each.title: reader.get_destination_page_number(each) for each in reader.outline if not isinstance(each, list)
    }
    assert list(chapters)[-1].endswith("Not checked")
    for title, index in chapters.items():
        name = title.split("  ")[1]
        assert name in texts[index]
        assert re.search(rf"{name}\s+{index + 1}\b", texts[0])


def test_a_failure_never_rounds_to_one():
    pdf = calc_sheets(results_of(job(columns=[column(N="4000.2 kN")])), Options())
    assert any(re.fullmatch(r"R = 1000\.\d+ kN > Q_a = 1000\.0+ kN: ✗ Fails  1\.01", line) for line in readings(pdf))


@pytest.mark.parametrize(("units", "paper", "width"), [("SI", None, 595), ("US", None, 612), ("US", "A4", 595)])
def test_paper(units, paper, width):
    pdf = calc_sheets(results_of({"units": units, "title_block": {"paper": paper}}), Options())
    assert round(PdfReader(io.BytesIO(pdf)).pages[0].mediabox.width) == width


def test_users_text_stays_text():
    name = "<b>Σ & Ж</b> <img src=x>"
    data = job(columns=[column(name, N="2000 kN")], cap={"name": name}) | {"title": name, "notes": name * 300}
    data["combinations"][0]["name"] = name
    texts = pages(calc_sheets(results_of(data), Options()))
    assert all(name in text for text in texts)
    assert any(f"Cap {name}" in text for text in texts)


def test_a_partial_print_says_so_and_still_sums_up_every_cap():
    options = Options(caps=frozenset({"B1"}), sections=frozenset({"Caps"}), working=False)
    text = "\n".join(pages(calc_sheets(results_of(example("structures-centre-three")), options)))
    wanted = ("leaves out", ": Cap B1", "PC4", "Not checked", ": Cap B2", "Design basis", "Governing combination")
    assert [part in text for part in wanted] == [True] * 4 + [False] * 3


def test_logo():
    picture = io.BytesIO()
    Image.new("RGBA", (60, 20), "red").save(picture, "PNG")
    pdf = calc_sheets(results_of({"title_block": {"logo": base64.b64encode(picture.getvalue()).decode()}}), Options())
    assert [image.image.size for image in PdfReader(io.BytesIO(pdf)).pages[0].images] == [(60, 20)]


def test_an_unfinished_project_prints_its_reasons():
    text = "\n".join(pages(calc_sheets(results_of(job([])), Options())))
    assert "The cap has no piles yet" in text
    assert "Passes" not in text
