"""An example that does not pass says why, and what would mend it."""

import pytest

from pilegui.bundled import examples
from pilegui.calc.analysis.project import analyse
from pilegui.calc.formula.check import Status
from pilegui.files.project_file import read_project
from tests.support import example, results_of

ON_PURPOSE = "This example fails on purpose."


@pytest.mark.parametrize("path", examples(), ids=lambda path: path.stem)
def test_an_example_passes_or_its_notes_name_each_check_that_does_not(path):
    results = analyse(read_project(path))
    notes = results.project.notes
    assert notes.startswith(ON_PURPOSE) == (results.status is not Status.PASS)
    assert ("To mend it" in notes) == (results.status is not Status.PASS)
    checks = (*results.checks, *(check for owner in results.owners for check in owner.checks))
    unmet = {check.topic.title.lower() for check in checks if check.status is not Status.PASS}
    assert {title for title in unmet if title not in notes.lower()} == set()


def test_the_remedy_in_the_notes_mends_the_interior_footing():
    data = example("fotinos-interior-footing")
    assert "make the thickness 72 in, and clear the effective depth and the bars" in data["notes"]
    data["cap_types"][0] |= {"thickness": "72 in", "effective_depth": None, "bars_x": None, "bars_y": None}
    assert results_of(data).status is Status.PASS
