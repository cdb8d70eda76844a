"""ACI 318: development of uncoated bars in normal-weight concrete. Excess steel does not shorten it."""

from functools import cache

from pilegui.calc.cap.concrete.rules import Anchorage
from pilegui.calc.cap.symbols import A_b, c_c, d_b, l_d, s_b
from pilegui.calc.codes.aci318.edition import SINCE_2019, Edition, clause, f_c, f_y, v_o
from pilegui.calc.formula.expression import Expr, Symbol, fraction, if_at_most, maximum, minimum
from pilegui.calc.formula.formula import Clause, Formula
from pilegui.calc.formula.trace import Trace
from pilegui.units import kinds
from pilegui.units.frames import LB_IN

psi_t = Symbol("ψ_t", kinds.RATIO, "casting position factor")
psi_s = Symbol("ψ_s", kinds.RATIO, "size factor")
psi_g = Symbol("ψ_g", kinds.RATIO, "grade factor")
psi_r = Symbol("ψ_r", kinds.RATIO, "confinement factor")
psi_o = Symbol("ψ_o", kinds.RATIO, "location factor")
psi_c = Symbol("ψ_c", kinds.RATIO, "concrete or cover factor")
K = Symbol("K", kinds.RATIO, "confinement term")
l_db = Symbol("l_db", kinds.SIZE, "basic development length")

_NO_11_DIAMETER = 1.42
"""In inches. Larger bars lose the reductions for hooks."""


def _straight(edition: Edition) -> list[tuple[Symbol, Expr]]:
    """25.4.2.4: the development length of a straight bar in tension."""
    if edition == "89":
        large = if_at_most(d_b, 1.7, 0.085 * f_y / v_o, 0.125 * f_y / v_o)
        clear = minimum(c_c / d_b + 1, s_b / d_b - 1)  # cover of 2 diameters and clear spacing of 3 both give 3
        return [
            (l_db, if_at_most(d_b, _NO_11_DIAMETER, 0.04 * A_b * f_y / v_o, large)),
            (psi_c, if_at_most(3, clear, 1, if_at_most(clear, 2, 2, 1.4))),
            (l_d, maximum(psi_t * psi_c * l_db, psi_t * 0.03 * d_b * f_y / v_o, 12)),
        ]
    factors = psi_t * psi_s * psi_g if edition in SINCE_2019 else psi_t * psi_s
    grade = [(psi_g, if_at_most(f_y, 61000, 1, if_at_most(f_y, 80000, 1.15, 1.3)))] if edition in SINCE_2019 else []
    return [
        (psi_s, if_at_most(d_b, 0.76, 0.8, 1)),
        *grade,
        (K, minimum((c_c + d_b / 2) / d_b, s_b / (2 * d_b), 2.5)),
        (l_d, maximum(fraction(3, 40) * f_y * factors * d_b / (v_o * K), 12)),
    ]


def _hooked(edition: Edition) -> list[tuple[Symbol, Expr]]:
    """25.4.3.1: the development length of a standard hook."""
    if edition not in SINCE_2019:
        return [
            (psi_c, if_at_most(d_b, _NO_11_DIAMETER, if_at_most(2.5, c_c, 0.7, 1), 1)),
            (l_d, maximum(f_y * psi_c * d_b / (50 * v_o), 8 * d_b, 6)),
        ]
    return [
        (psi_r, if_at_most(d_b, _NO_11_DIAMETER, if_at_most(6 * d_b, s_b, 1, 1.6), 1.6)),
        (psi_o, if_at_most(d_b, _NO_11_DIAMETER, if_at_most(6 * d_b, c_c, 1, 1.25), 1.25)),
        (psi_c, minimum(f_c / 15000 + 0.6, 1)),
        (l_d, maximum(f_y * psi_r * psi_o * psi_c * d_b**1.5 / (55 * v_o), 8 * d_b, 6)),
    ]


@cache
def _formulas(edition: Edition, kind: str) -> tuple[Formula, ...]:
    if kind == "compression":
        steps = [(l_d, maximum(f_y * d_b / (50 * v_o), 0.0003 * f_y * d_b, 8))]
    else:
        steps = _straight(edition) if kind == "straight" else _hooked(edition)
    return tuple(Formula(result, expr, clause(edition, kind), LB_IN) for result, expr in steps)


def development(trace: Trace, edition: Edition, kind: Anchorage, poor_bond: bool) -> Clause:
    """25.4: find `l_d`. A mat's is compared with its room in `cap/concrete/mats.py`, and a dowel's in `dowels.py`."""
    if kind == "straight":
        trace.given(psi_t, 1.3 if poor_bond else 1.0, "over 12 in of concrete below" if poor_bond else "")
        if edition == "89":
            trace.given(A_b, trace[A_b])
    formulas = _formulas(edition, "hooked" if kind == "dowel" else kind)
    trace.apply(*formulas)
    return formulas[-1].clause
