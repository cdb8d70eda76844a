"""Unit resistances of a driven pile by API RP 2A and RP 2GEO: alpha in clay, beta in sand."""

from typing import NamedTuple

from pilegui.calc.formula.expression import Symbol, if_at_most, minimum, sqrt, tan
from pilegui.calc.formula.formula import Clause, Formula
from pilegui.calc.formula.trace import Trace
from pilegui.calc.ground.resistance.embedded import InLayer
from pilegui.calc.ground.symbols import K, N_q, alpha, beta, delta, f_s, q_t, s_u, sigma
from pilegui.model.soil import Layer
from pilegui.units import kinds
from pilegui.units.frames import SOIL

API = Clause("API", "RP 2A, RP 2GEO")


class _Row(NamedTuple):
    """The design values for one soil and density. The limits are in kPa."""

    beta: float | None
    """RP 2GEO's shaft friction factor. None for the soils that only the 1993 table covers."""
    delta: float
    shaft_limit: float
    bearing_factor: float
    toe_limit: float


# Silt takes the rows of the 1993 table for pure silt, which are below those for sand-silt.
_TABLE = {
    ("sand", "loose"): _Row(None, 20, 67, 12, 2900),
    ("sand", "medium"): _Row(0.37, 25, 81, 20, 5000),
    ("sand", "dense"): _Row(0.46, 30, 96, 40, 10_000),
    ("silt", "medium"): _Row(None, 15, 47.9, 8, 1900),
    ("silt", "dense"): _Row(None, 20, 67, 12, 2900),
}

psi = Symbol("ψ", kinds.RATIO, "strength ratio")
f_lim = Symbol("f_lim", kinds.PRESSURE, "limit on the shaft resistance")
q_lim = Symbol("q_lim", kinds.PRESSURE, "limit on the toe resistance")

_ALPHA = (
    Formula(psi, s_u / sigma, API, SOIL),
    Formula(alpha, if_at_most(psi, 1, minimum(0.5 / sqrt(psi), 1), 0.5 / psi**0.25), API, SOIL),
)
_SHAFT_IN_CLAY = Formula(f_s, alpha * s_u, API, SOIL)
_BETA = Formula(beta, K * tan(delta), API, SOIL)
_SHAFT_IN_SAND = Formula(f_s, minimum(beta * sigma, f_lim), API, SOIL)
_TOE_IN_CLAY = Formula(q_t, 9 * s_u, API, SOIL)
_TOE_IN_SAND = Formula(q_t, minimum(N_q * sigma, q_lim), API, SOIL)


def shaft_inputs(layer: Layer) -> set[str]:
    if layer.soil == "clay":
        return {"su", "su_bottom", "alpha"}
    return {"density", "beta"} if layer.beta is not None else {"density", "K", "delta"}


def toe_inputs(layer: Layer) -> set[str]:
    return {"su", "su_bottom"} if layer.soil == "clay" else {"density", "Nq"}


def shaft(trace: Trace, at: InLayer) -> None:
    layer = at.layer
    if layer.soil == "clay":
        at.record_strength(trace)
        if not at.overrides(trace, alpha, "alpha"):
            at.record_overburden(trace)
            trace.apply(*_ALPHA)
        trace.apply(_SHAFT_IN_CLAY)
        return
    row, source = _row(at, layer.beta is not None or layer.delta is not None, "beta", "beta or delta")
    at.record_overburden(trace)
    trace.given(f_lim, row.shaft_limit, source)
    if not at.overrides(trace, beta, "beta"):
        if row.beta is not None and layer.K is None and layer.delta is None:
            trace.given(beta, row.beta, source)
        else:
            full = at.ground.displaces
            trace.chosen(K, layer.K, 1.0 if full else 0.8, "full displacement" if full else "low displacement")
            trace.chosen(delta, layer.delta, row.delta, source)
            trace.apply(_BETA)
    trace.apply(_SHAFT_IN_SAND)


def toe(trace: Trace, at: InLayer) -> None:
    if at.layer.soil == "clay":
        at.record_strength(trace)
        trace.apply(_TOE_IN_CLAY)
        return
    row, source = _row(at, at.layer.Nq is not None, "Nq", "Nq")
    at.record_overburden(trace)
    trace.chosen(N_q, at.layer.Nq, row.bearing_factor, source)
    trace.given(q_lim, row.toe_limit, source)
    trace.apply(_TOE_IN_SAND)


def _row(at: InLayer, overridden: bool, field: str, what: str) -> tuple[_Row, str]:
    """The table's row for the layer, and a remark that names it. Loose silt has none, and needs a typed factor."""
    soil, density = at.layer.soil, at.layer.density or "loose"
    if (soil, density) in _TABLE:
        return _TABLE[soil, density], f"API's table, {density} {soil}" + " (no density given)" * (not at.layer.density)
    if not overridden:
        raise at.lacks(field, f"{what}, because API's table does not cover loose silt")
    return _TABLE["silt", "medium"], "the lowest row of API's table"
