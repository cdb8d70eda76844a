"""The validation page says what the tests find, and a row cannot leave out its reasons."""

import subprocess
import sys

import pytest

from tests.validation.comparison import Table
from tests.validation.page import FOLDER, PAGE, difference, figure


def test_the_page_is_up_to_date(tmp_path):
    """A process of its own gathers every row, whichever tests this run has selected."""
    fresh = tmp_path / "validation.md"
    subprocess.run([sys.executable, "-m", "tests.validation.page", str(fresh)], cwd=FOLDER.parents[1], check=True)
    kept, found = (path.read_text(encoding="utf-8").splitlines() for path in (PAGE, fresh))
    assert kept == found, "docs/validation.md is stale: run `python -m tests.validation.page`"


@pytest.mark.parametrize(
    ("ours", "row", "complaint"),
    [
        (100.6, {"printed": 100, "at": "Table 1"}, "Load, in kN"),
        (float("nan"), {"recomputed": 100}, "Load, in kN"),
        (100, {"printed": 100, "recomputed": 120, "at": "Table 1", "note": "A slip."}, "Load, in kN"),
        (100, {"printed": 100}, "say where"),
        (120, {"printed": 100, "recomputed": 120, "at": "Table 1"}, "why the printed value is not followed"),
        (100, {"recomputed": 100, "tolerance": 0.01}, "needs a reason"),
    ],
)
def test_a_row_that_disagrees_or_lacks_its_reason_fails(ours, row, complaint):
    with pytest.raises(AssertionError, match=complaint):
        Table("Example").compare("Load", "kN", ours, **row)


def test_two_numbers_cannot_share_a_row():
    example = Table("Example")
    example.compare("Load", "kN", 1, recomputed=1)
    with pytest.raises(AssertionError, match="two numbers"):
        example.compare("Load", "kN", 2, recomputed=2)


def test_round_off_does_not_change_the_page():
    assert figure(6941.25 - 1e-11, 5) == figure(6941.25 + 1e-11, 5) == "6941.3"
    assert difference(-1e-15) == difference(1e-15) == "0.00 %"
