"""The arrows beside the loads point the way that the loads act."""

from itertools import pairwise

import numpy as np
import pytest

from pilegui.drawing.load_arrows import INKS
from pilegui.drawing.shapes import Line, Text
from pilegui.model.project import Project
from pilegui.ui.document import Document
from pilegui.ui.load_sketch import LoadSketch
from tests.support import column, job, reactions

WIDTH, HEIGHT = 450, 150
PLAN, X_RIGHT, Y_RIGHT = range(3)


@pytest.fixture
def sketch_of(qtbot):
    def make(data):
        document = Document(Project.model_validate(data))
        sketch = LoadSketch(document)
        qtbot.addWidget(sketch)
        sketch.show_load(0, "D")
        return sketch, document

    return make


def arrows(sketch, name):
    """The shafts in a component's ink, by panel. Each runs from tail to tip, with y upward."""
    found, shapes = {}, sketch.shapes(WIDTH, HEIGHT)
    for shaft, head in pairwise(shapes):
        if isinstance(shaft, Line) and shaft.ink == INKS[name] and not shaft.closed:
            points = np.array([*shaft.points, head.points[0]]) * (1, -1)
            found.setdefault(int(points[:, 0].mean() // (WIDTH / 3)), []).append(points)
    return found


def direction(points):
    return np.sign((points[-1] - points[0]).round(6)).tolist()


def turns_anticlockwise(points):
    first, second = points[len(points) // 2] - points[0], points[-1] - points[len(points) // 2]
    return first[0] * second[1] - first[1] * second[0] > 0


def words(sketch):
    return [each.text for each in sketch.shapes(WIDTH, HEIGHT) if isinstance(each, Text)]


@pytest.mark.parametrize("sign", [1, -1])
@pytest.mark.parametrize(
    ("name", "expected"),
    [
        ("N", {X_RIGHT: (0, -1), Y_RIGHT: (0, -1)}),
        ("Hx", {PLAN: (1, 0), X_RIGHT: (1, 0)}),
        ("Hy", {PLAN: (0, 1), Y_RIGHT: (1, 0)}),
    ],
)
def test_a_force_points_the_way_that_it_acts(sketch_of, name, expected, sign):
    sketch, _ = sketch_of(job(columns=[column(**{name: f"{sign * 40} kN"})]))
    found = {panel: direction(points) for panel, (points,) in arrows(sketch, name).items()}
    assert found == {panel: [sign * x, sign * y] for panel, (x, y) in expected.items()}
    assert f"{name} {sign * 40} kN".replace("-", "−") in words(sketch)


@pytest.mark.parametrize("rotation", [0, 90, 210])
@pytest.mark.parametrize("sign", [1, -1])
@pytest.mark.parametrize(("name", "panel", "axis"), [("My", X_RIGHT, 0), ("Mx", Y_RIGHT, 1)])
def test_a_moment_turns_down_onto_the_piles_that_it_presses(sketch_of, name, panel, axis, sign, rotation):
    load = column(N="1000 kN", **{name: f"{sign * 300} kN-m"})
    sketch, document = sketch_of(job(columns=[load], cap={"rotation": f"{rotation} deg"}))
    cap = document.results.caps["F"]
    presses_the_right = np.dot(reactions(cap), cap.site_piles[:, axis]) > 0
    assert presses_the_right == ((sign > 0) == (name == "My"))
    assert list(arrows(sketch, name)) == [panel]
    assert turns_anticlockwise(arrows(sketch, name)[panel][0]) != presses_the_right


@pytest.mark.parametrize("sign", [1, -1])
def test_positive_torsion_is_anticlockwise_on_plan(sketch_of, sign):
    sketch, _ = sketch_of(job(columns=[column(Mz=f"{sign * 30} kN-m")]))
    assert list(arrows(sketch, "Mz")) == [PLAN]
    assert turns_anticlockwise(arrows(sketch, "Mz")[PLAN][0]) == (sign > 0)


def test_a_pressure_adds_to_the_vertical_load(sketch_of):
    sketch, _ = sketch_of(job(columns=[column(size="2 m", N="-100 kN", q="50 kPa")]))
    assert "N 100 kN" in words(sketch)
    assert direction(arrows(sketch, "N")[X_RIGHT][0]) == [0, -1]


@pytest.mark.parametrize("choice", [(None, None), (7, "D"), (0, "gone")])
def test_with_no_load_to_show_it_gives_the_positive_senses(sketch_of, choice):
    sketch, _ = sketch_of(job())
    sketch.show_load(*choice)
    assert {"+N", "+Hx", "+Hy", "+Mx", "+My", "+Mz"} <= set(words(sketch))
    turning = {panel: turns_anticlockwise(points) for panel, (points,) in arrows(sketch, "Mz").items()}
    assert turning == {PLAN: True, X_RIGHT: False, Y_RIGHT: True}


def test_it_follows_an_edit_and_needs_no_cap(sketch_of):
    sketch, document = sketch_of(job())
    document.edit("Edit", Project.model_validate(job(columns=[column(N="-50 kip")]) | {"caps": [], "units": "US"}))
    assert "N −50 kip" in words(sketch)
    assert not sketch.grab().isNull()


def test_naming_the_same_load_again_paints_nothing(sketch_of, monkeypatch):
    sketch, _ = sketch_of(job())
    sketch.show_load(None, None)
    updates = []
    monkeypatch.setattr(sketch, "update", lambda: updates.append(1))
    for _ in range(3):
        sketch.show_load(0, "D")
    assert updates == [1]
