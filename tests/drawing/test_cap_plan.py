import pytest

from pilegui.drawing.plan import pile_loads, plan, plan_view
from pilegui.drawing.shapes import Line, Text, box
from tests.support import cap_of, column, example, job


def texts(data, size=500):
    cap = cap_of(data)
    return {each.text: each for each in plan(cap, plan_view(cap, size, size, 10), "SI") if isinstance(each, Text)}


def test_a_column_off_the_centre_is_dimensioned_from_the_edges():
    assert not {"1150", "1250", "1050"} & texts(job()).keys()
    assert {"1250", "1050"} <= texts(job(columns=[column(x=0.1, N="2000 kN")])).keys()


@pytest.mark.parametrize("size", [160, 220, 500])
def test_a_columns_name_is_clear_of_the_reaction_of_a_pile_beside_it(size):
    found = texts(job([(0, 0.6), (-1.2, -0.6), (1.2, -0.6)], [column(N="2468 kN")]), size)
    assert abs(found["C1"].at[1] - found["1234 ✗"].at[1]) >= 9


def test_reactions_that_show_uplift_say_so():
    assert pile_loads(cap_of(job()), None)[1] == "worst service combination"
    loads, caption = pile_loads(cap_of(example("nigels")), None)
    assert min(loads) < 0
    assert caption == "greatest service uplift, or else compression"


def test_a_small_uplift_does_not_stand_for_a_pile_that_fails_in_compression():
    """Each pile carries 4800 / 4 against 1000 kN allowed, and is lifted by 40 / 4 against 100 kN."""
    data = job(columns=[column(N="4800 kN")], pile={"allowable_tension": "100 kN"})
    data["load_cases"].append({"name": "W", "kind": "wind"})
    data["columns"][0]["loads"]["W"] = {"N": "-40 kN"}
    data["combinations"].append({"name": "Lifted", "kind": "service", "factors": {"W": 1}})
    assert pile_loads(cap_of(data), None)[0] == pytest.approx([1200] * 4)


def test_over_contours_each_pile_number_is_in_full_ink_on_paper():
    cap = cap_of(job())
    shapes = plan(cap, plan_view(cap, 500, 500, 10), "SI", contours=[box(0, 0, 500, 500, None, "band 7")])
    numbers = [each for each in shapes if isinstance(each, Text) and each.text in ("1", "2", "3", "4")]
    patches = [each.points for each in shapes if isinstance(each, Line) and each.fill == "paper"]
    assert [each.ink for each in numbers] == ["text"] * 4
    for x, y in (each.at for each in numbers):
        assert any(
            left < x - 4 and x < right and top < y - 5 and y < bottom for (left, top), _, (right, bottom), _ in patches
        )
    assert len(patches) == 5, "the column's name has one too, but a load on a pile does not hide the pile's colour"
