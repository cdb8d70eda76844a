"""Unit resistances in chalk, after CIRIA C574. They hold under every method that has no rule of its own for it."""

from pilegui.calc.formula.doubts import SourceDoubt
from pilegui.calc.formula.expression import Symbol, minimum
from pilegui.calc.formula.formula import Clause, Formula
from pilegui.calc.formula.trace import Trace
from pilegui.calc.ground.resistance.embedded import Embedded, InLayer, installation_of
from pilegui.calc.ground.resistance.spt import GREATEST_N
from pilegui.calc.ground.symbols import N, beta, f_s, q_t, q_u, sigma
from pilegui.model.soil import Layer
from pilegui.units import kinds
from pilegui.units.frames import KN_M, SOIL

CIRIA = Clause("CIRIA", "C574")
NOTE = (
    "Chalk follows CIRIA C574 for low and medium density: β is 0.8 for a bored pile and 0.45 for a flight auger, and "
    "the toe takes the lower bound of 200 N. The shaft's limits are 300 and 100 kPa for those, and 20 kPa for a driven "
    f"pile. {SourceDoubt.CHALK}"
)
_CAST = {"bored": (0.8, 300.0), "CFA": (0.45, 100.0)}
"""β and the limit on the friction, in kPa."""
_DRIVEN = 20.0
"""The friction, in kPa, of the putty that driving leaves around a shaft."""

f_lim = Symbol("f_lim", kinds.PRESSURE, "limit on the shaft resistance")

_SHAFT = Formula(f_s, minimum(beta * sigma, f_lim), CIRIA, SOIL)
_TOE = Formula(q_t, 200 * minimum(N, GREATEST_N), CIRIA, KN_M)
_TOE_BY_STRENGTH = Formula(q_t, minimum(2.5 * q_u, 200 * GREATEST_N), Clause("As rock, within", "CIRIA's range"), KN_M)


def follows_chalk_rules(ground: Embedded, layer: Layer) -> bool:
    return layer.kind == "chalk" and ground.method not in ("lcpc", "typed", "bond")


def working_stress_limit(layer: Layer) -> float:
    """The stress under a toe, in kPa, beyond which chalk may yield: the low end of the report's range."""
    return 600.0 if (layer.spt_n or 0) < 25 else 1000.0


def shaft_inputs(layer: Layer) -> set[str]:
    return {"beta"}


def toe_inputs(layer: Layer) -> set[str]:
    return {"qu" if layer.spt_n is None else "spt_n"}


def shaft(trace: Trace, at: InLayer) -> None:
    installation = "cased" if at.middle < at.ground.cased_to else installation_of(at.ground.pile)
    if installation not in _CAST and at.layer.beta is None:
        trace.given(f_s, _DRIVEN, "CIRIA C574, for a driven or cased pile in chalk of low or medium density")
        return
    usual, limit = _CAST.get(installation, _CAST["bored"])
    trace.chosen(beta, at.layer.beta, usual, f"in chalk, for a {installation} pile")
    trace.given(f_lim, limit)
    at.record_overburden(trace)
    trace.apply(_SHAFT)


def toe(trace: Trace, at: InLayer) -> None:
    if at.layer.spt_n is None and at.overrides(trace, q_u, "qu"):
        trace.apply(_TOE_BY_STRENGTH)
    else:
        trace.typed(N, at.need("spt_n", "an SPT N, or a unit toe resistance"))
        trace.apply(_TOE)
