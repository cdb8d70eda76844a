"""What setup gives: resistance against time, the target at restrike, and the piles or length that it saves."""

import math
from collections.abc import Callable, Sequence
from typing import NamedTuple

import numpy as np

from pilegui.calc.formula.expression import Symbol, log10, maximum
from pilegui.calc.formula.formula import Formula
from pilegui.calc.formula.trace import Trace, Working
from pilegui.calc.ground.resistance.depth_curve import depth_curve
from pilegui.calc.ground.safety.formats import Basis, Evidence
from pilegui.calc.ground.setup.gain import GAIN, R_0, SKOV_DENVER, A, FS_g, Q_s0, dQ, phi_g, t, t_0, with_setup
from pilegui.calc.ground.symbols import DAYS, Q_t, Q_u
from pilegui.calc.study import Amount, Axis, Chart, Context, Figure, Grid, Mark, Series, Study
from pilegui.model.piles import PileType
from pilegui.model.resistance import Annex
from pilegui.units import kinds

R_req = Symbol("R_req", kinds.FORCE, "resistance required")
k_0 = Symbol("k_0", kinds.RATIO, "share of the initial resistance that counts")
k_g = Symbol("k_g", kinds.RATIO, "share of the gain that counts")
Q_0 = Symbol("Q_0", kinds.FORCE, "target: the ultimate resistance to be shown at the initial age")

_TARGET = (
    Formula(k_0, R_0 / Q_u, SKOV_DENVER),
    Formula(Q_0, Q_t + maximum(R_req - k_0 * Q_t, 0) / (k_0 + k_g * A * log10(t / t_0)), SKOV_DENVER),
)


class _Gain(NamedTuple):
    """The resistance on one basis, before and after setup."""

    basis: Basis
    before: float
    after: float


def setup_study(
    pile: PileType, evidence: Evidence, bases: Sequence[Basis], final: dict[Basis, float], annex: Annex
) -> Study:
    """The gain, the target at restrike and the savings.

    `final` holds the resistance that governs on each basis, which a typed value may have lowered.
    """
    traces = {basis: Trace() for basis in bases}
    after = {basis: with_setup(trace, pile, evidence, basis, annex) for basis, trace in traces.items()}
    gains = [_Gain(basis, min(float(traces[basis][R_0]), final[basis]), final[basis]) for basis in bases]
    least = min(bases, key=after.__getitem__)
    known, trace = traces[least].values, Trace()
    total, share = min(evidence.totals), 1 / known[FS_g] if least == "service" else known[phi_g]
    for symbol in (Q_s0, A, t, t_0):
        trace.given(symbol, known[symbol])
    trace.apply(GAIN)
    trace.given(Q_u, total, "at the initial age")
    toe = float(total - known[Q_s0])
    trace.given(Q_t, toe)
    trace.given(R_0, known[R_0])
    trace.given(k_g, share)
    trace.chosen(R_req, pile.required_resistance, after[least], "that of this pile type, with setup")
    target = float(trace.apply(*_TARGET)) if total else None
    values = {
        "setup_gain": Amount("Ultimate gain from setup", float(known[dQ]), kinds.FORCE),
        "resistance_without_setup": Amount("Resistance without setup", float(known[R_0]), kinds.FORCE),
        "restrike_target": Amount("Target at restrike", target, kinds.FORCE),
    }

    def shortened() -> float | None:
        """The length at which a pile with setup has the resistance that the full length has without it."""
        needed = float(known[R_0])
        if evidence.source == "computed":
            profiles = [each.ground.profile for each in evidence.grounds]
            return depth_curve(pile, profiles, annex).enough_from(needed)
        on_toe = toe * trace[k_0] if total else 0.0
        if not pile.length or after[least] <= on_toe:
            return None
        return float(pile.length * max(needed - on_toe, 0) / (after[least] - on_toe))

    def figures(context: Context) -> list[Figure]:
        days = np.geomspace(known[t_0], max(10 * known[t_0], 3 * known[t]), 40)
        gain = GAIN.evaluate(known | {t: days})
        name = "Allowable" if least == "service" else "Factored"
        series = [Series(name, days, known[R_0] + share * gain), Series("Ultimate", days, total + gain, "dashed")]
        axes = Axis("Time after driving", DAYS, logarithmic=True), Axis("Resistance", kinds.FORCE)
        chart = Chart("Setup", *axes, series, [Mark(known[t], after[least], f"{known[t]:g} days")])
        return [chart, *_savings(context, pile, gains, shortened())]

    notes = [
        "The shaft gains with the logarithm of time; the toe and the resistance in tension do not. A depends on the "
        "site: confirm it by restrikes.",
        "The savings divide each column's greatest axial load by the resistance, and round up column by column. They "
        "leave out moments and the cap's weight. Length saved is the alternative of keeping the piles and shortening "
        "them" + (", with friction taken as even along the shaft." if evidence.source != "computed" else "."),
    ]
    return Study("Setup", values, (), Working(trace), (), notes, figures)


def _savings(context: Context, pile: PileType, gains: Sequence[_Gain], length: float | None) -> list[Grid]:
    """The table of the piles, or else the length, that setup saves under each column."""
    table, columns = context.table, context.project.columns
    matching = {"service": table.service, "strength": ~table.service & ~table.set_a2, "A2": table.set_a2}
    if not columns or not all(matching[gain.basis].any() and gain.before > 0 for gain in gains):
        return []
    axial = table.by_case(columns)[:, :, 0] @ table.factors.T
    loads = {gain.basis: axial[:, matching[gain.basis]].max(axis=1).clip(0) for gain in gains}
    saved_length = max(pile.length - length, 0.0) if pile.length and length is not None else None

    def row(name: str, load: float, before: int, after: int) -> Sequence[str | float | None]:
        return name, load, before, after, before - after, None if saved_length is None else before * saved_length

    def counts(resistance: Callable[[_Gain], float]) -> list[int]:
        exact = np.max([loads[gain.basis] / resistance(gain) for gain in gains], axis=0)
        return [math.ceil(count - 1e-9) for count in exact]

    before, after, shown = counts(lambda gain: gain.before), counts(lambda gain: gain.after), loads[gains[0].basis]
    rows = [row(column.name, *rest) for column, *rest in zip(columns, shown.tolist(), before, after, strict=True)]
    piles = (("Piles without setup", kinds.RATIO), ("Piles with setup", kinds.RATIO), ("Piles saved", kinds.RATIO))
    head = (("Column", None), ("Load", kinds.FORCE), *piles, ("Or length saved", kinds.LENGTH))
    return [Grid("Savings", head, [*rows, row("In all", float(shown.sum()), sum(before), sum(after))])]
