"""Columns at the edge of a cap under the Eurocode, against expressions 6.39 to 6.46 by hand."""

import math

import pytest

from pilegui.model.patterns import grid
from tests.support import EC2, cap_of, column, job, printed

D, A = 0.5, 1.0
"""The effective depth, and twice it. The columns are 0.5 m square."""
FULL, REDUCED = 1.5 + math.pi * A, 1.0 + math.pi * A


def at_edges(y=0, overhang=0, sense=1, **moments):
    """Two columns at opposite edges of a cap 8 m square, far from the piles. The one at -x has the moments."""
    x = 3.75 - overhang
    posts = [column("A", -x, -y, N=f"{sense * 1000} kN", **moments), column("B", x, y, N=f"{sense * 900} kN")]
    return cap_of(job(grid(2, 2, 3, 3), posts, EC2, edge="2.5 m", thickness="650 mm", effective_depth="500 mm")).by_id


def test_an_edge_columns_shear_spreads_over_the_reduced_perimeter():
    checks = at_edges()
    assert checks["control_punching"].demand == pytest.approx(1000 / (REDUCED * D), rel=1e-3)
    assert checks["column_punching"].demand == pytest.approx(FULL / REDUCED * 1000 / (1.5 * D), rel=1e-3)


def test_a_small_overhang_does_not_make_it_an_inner_column():
    checks = at_edges(overhang=0.1)
    assert checks["control_punching"].demand == pytest.approx(1000 / (REDUCED * D), rel=1e-3)
    assert printed(checks["column_punching"], "b_o") == pytest.approx(1.5)


def test_a_corner_column():
    checks = at_edges(y=3.75)
    assert checks["control_punching"].demand == pytest.approx(1000 / ((0.5 + math.pi * A / 2) * D), rel=1e-3)
    assert printed(checks["column_punching"], "b_o") == pytest.approx(1.0, rel=1e-3)


def test_a_moment_along_the_edge_follows_expression_6_44():
    modulus = 0.5**2 / 4 + 0.5**2 + 4 * 0.5 * D + 8 * D**2 + math.pi * D * 0.5  # 6.45
    check = at_edges(Mx="200 kN-m")["control_punching"]
    assert check.demand == pytest.approx((1000 / REDUCED + 0.6 * 200 / modulus) / D, rel=1e-3)


@pytest.mark.parametrize("sense", [1, -1])
def test_only_a_moment_towards_the_edge_adds(sense):
    # From the column's inner face: two legs behind it, two quarter circles and the front.
    centroid = (-0.25 + 2 * A**2 + 0.5 * A) / FULL
    turn = math.asin(centroid / A)
    modulus = 2 * (0.5 * (A - centroid) + 2 * A * (A * math.cos(turn) - centroid * (math.pi / 2 - turn)))
    outward, inward = (at_edges(sense=sense, My=f"{sense * m} kN-m")["control_punching"].demand for m in (-100, 100))
    assert outward == pytest.approx((1000 / REDUCED + 0.6 * 100 / modulus) / D, rel=1e-3)
    assert inward == pytest.approx(1000 / (REDUCED * D), rel=1e-3)


@pytest.mark.parametrize("piles", [grid(2, 1, 1.2, 0), [(-0.6, -0.346), (0.6, -0.346), (0, 0.693)]])
def test_a_column_amid_two_or_three_piles_keeps_its_whole_face(piles):
    check = cap_of(job(piles, [column(size="700 mm", N="2000 kN")], EC2)).by_id["column_punching"]
    assert printed(check, "b_o") == pytest.approx(2.8)
