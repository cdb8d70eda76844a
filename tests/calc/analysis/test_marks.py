from pilegui.model.patterns import grid
from tests.support import column, job, results_of


def caps_under(*loads, **options):
    data = job(
        grid(2, 2, 1.5, 1.5), columns=[column(f"C{n}", x=20 * n, N=load) for n, load in enumerate(loads)], **options
    )
    data["caps"] = [{"name": f"F{n}", "type": "T", "columns": [f"C{n}"]} for n in range(len(loads))]
    return data


def members_by_mark(data):
    return {mark.name: [cap.name for cap in mark.members] for mark in results_of(data).marks}


def test_caps_of_one_type_with_different_bars_bear_different_marks():
    assert members_by_mark(caps_under("300 kN", "7000 kN", "310 kN")) == {"T": ["F0", "F2"], "T-a": ["F1"]}


def test_a_mark_is_never_the_name_of_another_type():
    data = caps_under("300 kN", "7000 kN")
    data["cap_types"].append(data["cap_types"][0] | {"name": "t-A"})
    assert members_by_mark(data) == {"T": ["F0"], "T-b": ["F1"]}


def test_a_column_s_dowels_are_no_part_of_the_mark():
    data = caps_under("300 kN", "300 kN")
    data["columns"][1]["dowels"] = "8 T32"
    assert members_by_mark(data) == {"T": ["F0", "F1"]}


def test_a_cap_with_a_remedial_pile_has_a_mark_of_its_own():
    data = caps_under("300 kN", "300 kN")
    data["caps"][0]["remedial"] = [["2 m", "0 m"]]
    assert members_by_mark(data) == {"T": ["F1"], "T-a": ["F0"]}
