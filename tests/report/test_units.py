"""An SI sheet works its soil and its piles in SI units, whatever their sources are written in."""

import gc
import re

import numpy as np
import pytest

from pilegui.calc.formula.expression import Symbol, minimum, sqrt
from pilegui.calc.formula.formula import Formula
from pilegui.drawing.notation import in_symbols, linear
from pilegui.units import kinds
from pilegui.units.frames import LB_IN, N_MM, Frame
from tests.pile_support import four
from tests.report.reading import sheets_text
from tests.report.test_ground_sheets import CHOICES, everything
from tests.report.test_pile_sheets import CLAY, PILES
from tests.support import EC2, example, results_of

POUNDS = re.compile(r".{0,60}(?:= [\d.]+ (?:lb|kip|psi|psf|ksi)\b|\(in (?:lb|kip),).{0,30}")
f, g = (Symbol(name, kinds.STRESS, name) for name in "fg")


def test_constants_are_converted_as_by_hand():
    """1 psi is 0.0068948 MPa, whose root is 0.083035. ACI 318M rounds 3 × 0.083035 to 0.25."""
    expr, frame, is_converted = Formula(g, minimum(3 * sqrt(f), 24000), frame=LB_IN).printed("SI")
    assert (linear(in_symbols(expr, {})[0]), frame, is_converted) == ("min(0.2491 √(f), 165.47)", N_MM, True)


def test_a_formula_that_holds_in_any_units_takes_the_displays():
    assert Formula(g, 0.85 * f, frame=LB_IN).printed("SI", as_published=True)[1:] == (N_MM, False)
    assert Formula(g, 0.85 * f, frame=N_MM).printed("US")[1:] == (LB_IN, False)
    assert Formula(g, sqrt(f), frame=N_MM).printed("US")[1:] == (N_MM, False)


def test_every_empirical_formula_gives_the_same_result_as_printed():
    results_of(everything("spt"))  # This loads the modules that are imported on first use.
    formulas = [each for each in gc.get_objects() if isinstance(each, Formula) and isinstance(each.frame, Frame)]
    rng, compared = np.random.default_rng(1), 0
    assert len(formulas) > 100
    for formula in formulas:
        expr, frame, _ = formula.printed("SI" if formula.frame.system == "US" else "US")
        values = {s: formula.frame.scale(s.kind) * 10 ** rng.uniform(-1, 5, (1, 40)) for s in formula.inputs}
        with np.errstate(all="ignore"):
            exact = formula.evaluate(values)
            printed = expr.evaluate({s: value / frame.scale(s.kind) for s, value in values.items()})
        # Terms that nearly cancel magnify the rounding of the constants, so one draw in ten may miss.
        close = np.isclose(printed * frame.scale(formula.result.kind), exact, rtol=1e-3, atol=1e-12, equal_nan=True)
        assert np.mean(close) >= 0.9, formula.result.meaning
        compared += np.isfinite(exact).any()
    assert compared > 100


@pytest.mark.parametrize("method", CHOICES)
def test_the_ground_is_not_worked_in_pounds(method):
    assert not POUNDS.findall(sheets_text(results_of(everything(method) | {"units": "SI", "code": EC2}), depth="full"))


@pytest.mark.parametrize("index", range(len(PILES)))
def test_nor_are_the_piles(index):
    data = four(PILES[index], 20, {"My": "300 kip-ft"}) | {"soil_profiles": [{"name": "B", "layers": [CLAY]}]}
    assert not POUNDS.findall(sheets_text(results_of(data | {"units": "SI", "code": EC2}), depth="full"))


def test_under_aci_only_the_caps_empirical_clauses_keep_their_pounds():
    text = sheets_text(results_of(example("raked-pier")), depth="full")
    piles, _, cap = text.rpartition("Reviewed by")
    assert (POUNDS.findall(piles), "v_o = min(√(f′_c), 100)" in cap) == ([], True)
