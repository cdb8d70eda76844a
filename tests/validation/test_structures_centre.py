"""Structures Centre, Structural Design of PileGroup Foundation: Worked Example (2021)."""

import pytest

from pilegui.calc.cap.symbols import A_s, b, d
from pilegui.calc.codes.en1992.caps import EurocodeCapRules
from pilegui.calc.codes.en1992.one_way import V_Rdc, shear_resistance
from pilegui.calc.formula.trace import Trace
from tests.support import cap_of, example, printed, results_of

NAMES = ("A1", "B1", "B2")


def close(value):
    return pytest.approx(value, rel=0.005)


@pytest.fixture(scope="module")
def caps():
    return results_of(example("structures-centre-three")).caps


def as_printed():
    """The paper adds an unfactored weight to each column's factored load."""
    data = example("structures-centre-three")
    data["settings"]["concrete_unit_weight"] = "0 kN/m3"
    for column, weight in zip(data["columns"], (33.25, 96.5, 132.25), strict=True):
        column["loads"]["G"]["N"] = f"{float(column['loads']['G']['N'].split()[0]) + weight / 1.35} kN"
    return results_of(data).caps


def test_column_loads(caps):
    assert [caps[name].by_id["column_bearing"].demand for name in NAMES] == close([1917.9, 3748.7, 6941.3])


def test_tie_forces(caps):
    """The last three are as printed: with the cap's weight unfactored, and the 1.5 m cap weighed as 1.0 m."""
    assert [caps[name].by_id["tie"].demand for name in NAMES] == close([654.3, 718.3, 965.5])
    assert [cap.by_id["tie"].demand for cap in as_printed().values()] == close([650.3, 712.1, 947.3])


def test_the_two_pile_cap_has_one_tie(caps):
    """The paper doubles its steel."""
    assert [printed(caps[name].by_id["tie"], "A_s") * 1e6 for name in NAMES] == close([3618, 3618 / 2, 5652 / 2])


def test_reduced_shear_keeps_the_span_at_half_the_depth():
    """The paper prints 152, 214 and 253 kN: it misplaces the shear plane and lets the span fall below 0.5d."""
    assert [cap.by_id["one_way_shear_x"].demand for cap in as_printed().values()] == close([244, 320, 884])


def test_shear_resistance(caps):
    """The paper's 524 kN takes a width of 1900 mm for 700, and its 791 kN leaves out the minimum stress."""
    assert [caps[name].by_id["one_way_shear_x"].capacity for name in ("A1", "B2")] == close([270, 911])


def test_three_pile_resistance_on_the_printed_width(caps):
    """The cap is narrower than 2300 mm where it is cut, so the check itself has less."""
    trace = Trace()
    for symbol, value in ((A_s, 3618e-6), (b, 2.3), (d, 0.9)):
        trace.given(symbol, value)
    shear_resistance(trace, EurocodeCapRules(caps["B1"].layout))
    assert trace[V_Rdc] == close(647)
    assert caps["B1"].by_id["one_way_shear_y"].capacity == close(647 * 1434 / 2300)


def test_column_face_limit(caps):
    checks = [caps[name].by_id["column_punching"] for name in NAMES]
    assert [c.capacity * printed(c, "b_o") * printed(c, "d") for c in checks] == close([6480, 9720, 20_160])


@pytest.mark.parametrize(("annex", "limit"), [("recommended", 3600), ("UK", 4500)])
def test_column_face_limit_follows_the_annex(annex, limit):
    data = example("structures-centre-three")
    data["settings"] = {"national_annex": annex}
    assert cap_of(data, "B2").by_id["column_punching"].capacity == close(limit)
