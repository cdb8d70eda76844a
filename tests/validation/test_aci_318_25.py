"""One section in one-way shear, under the 2019 edition and under the two new rules of 2025."""

import pytest

from pilegui.model.patterns import grid
from tests.support import ACI19, ACI25, cap_of, job
from tests.validation.sources import ACI_318_25

SECTION = ACI_318_25.table(
    "A section 2000 mm wide and 738.9 mm deep, with 13 No. 7 bars and f′c = 28 MPa",
    "The piles are 400 mm wide. They stand at 1200 mm, or at 1700 mm along the span where the close-pile rule is not "
    "to apply.",
    tolerance=0.025,
    why="PileGUI works in psi. Its constants of 8 and 2 are 0.664 and 0.166 in MPa, which SI rounds to 0.66 and 0.17.",
)


@pytest.mark.parametrize(
    ("code", "spacing", "quantity", "clause", "value"),
    [
        (ACI19, 1.2, "φVc under 318-19", "Table 22.5.5.1(c)", 414),
        (ACI25, 1.7, "φVc under 318-25, with its floor", "22.5.5.1.1", 487),
        (ACI25, 1.2, "φVc under 318-25, with close piles", "13.4.6.8", 997),
    ],
)
def test_one_way_strength(code, spacing, quantity, clause, value):
    section = {"effective_depth": "738.9 mm", "fc": "28 MPa", "bars_x": "13 #7"}
    check = cap_of(job(grid(2, 2, spacing, 1.2), code=code, **section)).by_id["one_way_shear_x"]
    SECTION.compare(quantity, "kN", check.capacity, recomputed=value, at=clause)
