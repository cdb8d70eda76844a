"""The one list of what needs attention."""

import pytest

from pilegui.calc.analysis.concerns import Kind, concerns, summary
from pilegui.calc.analysis.needs import all_needs
from tests.calc.building.test_site import row_of_caps
from tests.support import column, job, results_of


def twelve_caps(**options):
    return row_of_caps(*((6 * index, 0) for index in range(12)), **options)


def of_kind(data, kind):
    return [each for each in concerns(results_of(data)) if each.kind is kind]


def test_a_job_that_passes_with_only_notes_needs_no_attention():
    found = concerns(results_of(job()))
    assert found and summary(found) == ""


def test_one_failure_on_many_caps_is_one_line_with_the_worst_first():
    data = twelve_caps(pile={"allowable_compression": "400 kN"})
    data["columns"][7]["loads"]["D"]["N"] = "2400 kN"
    data["columns"][2]["loads"]["D"]["N"] = "1200 kN"
    (failure,) = of_kind(data, Kind.FAILURE)
    assert (failure.id, len(failure.places), failure.places[0].name) == ("pile_compression", 11, "F7")
    assert failure.check.utilisation == pytest.approx(2400 / 4 / 400)


def test_a_cap_that_is_too_thin_is_one_line_that_leaves_no_failure_out():
    data = job(thickness="350 mm", effective_depth=None)
    failing = [check for check in results_of(data).caps["F"].checks if check.status == "fail"]
    (failure,) = of_kind(data, Kind.FAILURE)
    assert len(failing) > 2 and failure.check.utilisation == max(check.utilisation or 0 for check in failing)
    assert {failure.title, *failure.also} == {check.topic.title for check in failing}


def test_one_input_that_many_caps_lack_is_one_line():
    data = twelve_caps()
    data["caps"] = [cap | {"fill_depth": "300 mm"} for cap in data["caps"]]
    (missing,) = of_kind(data, Kind.MISSING)
    assert (missing.id, len(missing.places), missing.places[3].steps) == ("fill_unit_weight", 12, ("fill_unit_weight",))
    assert summary(concerns(results_of(data))) == "1 missing input"


def test_two_fields_that_share_a_reason_stay_apart():
    assert [each.id for each in of_kind(job(fc=None, fy=None), Kind.MISSING)] == ["fc", "fy"]


def test_every_column_without_a_cap_is_a_place():
    data = twelve_caps() | {"caps": []}
    results = results_of(data)
    (bare,) = (each for each in concerns(results, all_needs(results)) if each.kind.stops_the_pass)
    assert (bare.text, [each.name for each in bare.places]) == (
        "12 columns have no cap yet.",
        [f"C{index}" for index in range(12)],
    )


def test_every_column_without_a_load_is_a_place():
    data = job()
    data["columns"] += [column(f"J{index}", 9, index) for index in range(10)]
    (unloaded,) = of_kind(data, Kind.WARNING)
    assert (len(unloaded.places), "more" in unloaded.text) == (10, False)


@pytest.mark.parametrize(
    "data",
    [
        {},
        job([]),
        job(pile={"allowable_compression": None}),
        job(columns=[column(N="800 kN", My="200 kN-m") | {"plate": ["700 mm", "700 mm"]}]),
        job([(0, 0)], [column(N="500 kN", My="100 kN-m")]),
        job() | {"combinations": job()["combinations"][:1]},
    ],
)
def test_whatever_stops_the_pass_is_listed(data):
    results = results_of(data)
    assert results.status != "pass"
    assert any(each.kind.stops_the_pass for each in concerns(results))
