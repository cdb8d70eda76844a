"""Nothing on a sheet or a plan is broken, repeated or written over."""

import io
from itertools import combinations

from pypdf import PdfReader

from pilegui.drawing.dimensions import chain
from pilegui.drawing.labels import Label, placed_labels
from pilegui.drawing.shapes import Line, Text, View
from pilegui.report.book import Options, calc_sheets
from pilegui.report.story import Story
from tests.support import example, results_of


def text_of(data, sections):
    pdf = calc_sheets(results_of(data), Options(sections=frozenset(sections)))
    return "\n".join(page.extract_text() for page in PdfReader(io.BytesIO(pdf)).pages)


def test_a_number_is_not_broken_to_fit_its_column():
    story = Story((400, 700), "SI")
    story.table(("y", "Name"), [["-1234567.891", "words " * 60]], {0})
    shapes = [shape for block in story for shape in block.strip.shapes]
    assert "-1234567.891" in [shape.text for shape in shapes if isinstance(shape, Text)]
    assert round(max(x for shape in shapes if isinstance(shape, Line) for x, _ in shape.points)) == 400


def test_a_table_that_is_asked_for_in_two_panels_has_one_head_in_each():
    story = Story((400, 700), "SI")
    story.table(("Check",), [[str(row)] for row in range(50)], across=2)
    lines = [[shape.text for shape in block.strip.shapes if isinstance(shape, Text)] for block in story]
    assert lines == [["Check", "Check"], *([str(row), str(row + 25)] for row in range(25))]


def test_a_note_that_caps_share_is_said_once():
    data = example("structures-centre-building")
    for cap_type in data["cap_types"]:
        del cap_type["fc"]
    notes = text_of(data, ()).partition("Needs attention")[2]
    assert "Caps A1, A3, E1, E3: " in notes
    assert "Cap A3:" not in notes


def test_a_schedules_decimal_points_line_up():
    lines = text_of(example("structures-centre-building"), {"Schedules"}).split()
    start = lines.index("A1-1")
    assert lines[start + 2 : start + 4] == ["-0.60", "0.000"]


def test_labels_keep_off_the_caps_and_each_other():
    boxes = [(0, 0, 20, 20), (0, 35, 20, 55), (0, 70, 20, 90)]
    shapes = placed_labels([Label(index, f"F{index}", "PC4", "0.90", "pass") for index in range(3)], boxes, 10)
    assert [shape.text for shape in shapes] == ["F0: 0.90", "F1: 0.90", "F2 PC4", "0.90"]
    levels = [shape.at[1] for shape in shapes]
    assert not any(top < level < bottom + 7 for level in levels for _, top, _, bottom in boxes)
    assert min(abs(a - b) for a, b in combinations(levels, 2)) >= 8.5


def test_a_lone_dimension_keeps_its_figure_however_short():
    shapes = chain(View(10, (0, 0), 8), 1, (0, 1.2), 0, "SI", "d ")
    assert [shape.text for shape in shapes if isinstance(shape, Text)] == ["d 1200"]


def test_equal_gaps_that_are_too_short_for_their_figures_share_one():
    shapes = chain(View(8, (0, 0), 8), 0, (0, 0.5, 2.3, 4.1, 5.9, 9.9), 0, "SI")
    assert [shape.text for shape in shapes if isinstance(shape, Text)] == ["3 × 1800", "4000"]


def test_every_row_of_loads_names_its_column():
    data = example("structures-centre-building")
    cases = len(data["columns"][0]["loads"])
    assert cases > 1
    assert text_of(data, {"Loads"}).partition("x, y")[2].split().count(data["columns"][0]["name"]) == cases
