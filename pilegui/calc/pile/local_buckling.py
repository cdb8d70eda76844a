"""Local buckling of a steel pile's wall, flanges or web."""

from pilegui.calc.formula.check import NotComputedError
from pilegui.calc.formula.expression import Expr, Symbol, fraction, if_at_most, minimum, sqrt
from pilegui.calc.formula.formula import Clause, Formula
from pilegui.calc.formula.trace import Trace
from pilegui.calc.pile.section import elastic_modulus, h_plates, section_of
from pilegui.calc.pile.symbols import A, f_y
from pilegui.model.piles import PileType
from pilegui.units import kinds
from pilegui.units.frames import SECTION

LOCAL_BUCKLING = Clause("AISC 360-10", "E7")
_THINNEST_PIPE = 0.45
"""The greatest diameter over thickness that the rule covers, as a multiple of E / Fy."""

E = Symbol("E", kinds.STEEL_STRESS, "modulus of elasticity")
lambda_p = Symbol("λ_D", kinds.RATIO, "diameter over wall thickness")
lambda_f = Symbol("λ_f", kinds.RATIO, "half the flange's width over its thickness")
lambda_w = Symbol("λ_w", kinds.RATIO, "the web's clear depth over its thickness")
lambda_0 = Symbol("λ_0", kinds.RATIO, "root of the modulus over the yield strength")
t_w = Symbol("t_w", kinds.SIZE, "thickness of the web")
A_e = Symbol("A_e", kinds.BAR_AREA, "area that is left when the web buckles")
Q_s = Symbol("Q_s", kinds.RATIO, "reduction for the flanges")
Q = Symbol("Q", kinds.RATIO, "reduction for local buckling")


def _rule(result: Symbol, expr: Expr) -> Formula:
    return Formula(result, expr, LOCAL_BUCKLING, SECTION)


_PIPE = (_rule(Q, minimum(0.038 * E / (f_y * lambda_p) + fraction(2, 3), 1)),)
_INELASTIC_FLANGE = if_at_most(lambda_f, 0.56 * lambda_0, 1, 1.415 - 0.74 * lambda_f / lambda_0)
_BUCKLED_WEB = A - t_w**2 * (lambda_w - 1.92 * lambda_0 * (1 - 0.34 * lambda_0 / lambda_w))
_H = (
    _rule(lambda_0, sqrt(E / f_y)),
    _rule(Q_s, if_at_most(lambda_f, 1.03 * lambda_0, _INELASTIC_FLANGE, 0.69 * (lambda_0 / lambda_f) ** 2)),
    _rule(A_e, if_at_most(lambda_w, 1.49 * lambda_0, A, _BUCKLED_WEB)),
    _rule(Q, minimum(Q_s * A_e / A, 1)),
)


def local_buckling(pile: PileType) -> Trace | None:
    """AISC 360-10 E7: gives `Q`, the share of the yield strength that thin steel reaches, or None if it reaches all."""
    if not (pile.material == "steel" and pile.fy and pile.wall and pile.shape in ("H", "pipe")):
        return None
    trace = Trace()
    trace.bind(f_y, pile.fy)
    trace.chosen(E, pile.E, elastic_modulus(pile))
    if pile.shape == "pipe":
        if pile.width / pile.wall > _THINNEST_PIPE * trace[E] / pile.fy:
            raise NotComputedError(f"The wall of pile type “{pile.name}” is too thin for the rules on local buckling.")
        trace.given(lambda_p, pile.width / pile.wall)
    else:
        depth, flange, web = h_plates(pile)
        trace.given(lambda_f, pile.width / 2 / flange)
        trace.given(lambda_w, (depth - 2 * flange) / web)
        trace.given(t_w, web)
        trace.bind(A, section_of(pile).area)
    return trace if trace.apply(*(_PIPE if pile.shape == "pipe" else _H)) < 1 else None


def usable_share(pile: PileType) -> float:
    """Gives the share of the yield strength that the section reaches in compression."""
    thin = local_buckling(pile)
    return float(thin[Q]) if thin else 1.0
