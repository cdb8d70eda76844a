"""Driving formulas: the resistance from a set, and the set that a resistance needs."""

from typing import NamedTuple

import numpy as np

from pilegui.calc.formula.check import Check, NotComputedError, Topic, compare
from pilegui.calc.formula.expression import Expr, Symbol, Value, exp, ln, log10, maximum, sqrt
from pilegui.calc.formula.formula import Clause, Formula
from pilegui.calc.formula.notice import Notice
from pilegui.calc.formula.trace import Trace, Working
from pilegui.calc.ground.needs import lacks
from pilegui.calc.ground.symbols import FS, A_p, E_p, L, Q_a, Q_u, Q_w
from pilegui.calc.pile.section import elastic_modulus, section_of
from pilegui.calc.study import Amount, Axis, Chart, Figure, Grid, Mark, Series, Study
from pilegui.model.inputs import input_of
from pilegui.model.piles import PileType
from pilegui.model.resistance import DrivingFormula, FormulaHammer
from pilegui.units import kinds
from pilegui.units.frames import Frame

TITLE = "Driving formulas"
DRIVING_FORMULA = Topic("driving_formula", TITLE, "Drive to a smaller set, or use a larger hammer.", "Ground")
DEFAULT_FORMULA: DrivingFormula = "Gates"
DEFAULT_EFFICIENCY = 0.7
DEFAULT_RESTITUTION = 0.25
REFUSAL = 0.1 * kinds.INCH
"""The set at which driving is refused, which is 120 blows a foot."""
_KIP_IN = Frame("kip", "in", "US")
_FOOT = 12 * kinds.INCH

E_h = Symbol("E_h", kinds.MOMENT, "rated energy")
e_h = Symbol("e_h", kinds.RATIO, "hammer efficiency")
W_r = Symbol("W_r", kinds.FORCE, "weight of the ram")
W_p = Symbol("W_p", kinds.FORCE, "weight of the pile and helmet")
n = Symbol("n", kinds.RATIO, "coefficient of restitution")
eta = Symbol("η", kinds.RATIO, "efficiency of the impact")
s = Symbol("s", kinds.SIZE, "set for each blow")
s_req = Symbol("s_req", kinds.SIZE, "greatest set that gives the working load")
C_1 = Symbol("C_1", kinds.SIZE, "elastic loss")

_IMPACT = Formula(eta, (W_r + n**2 * W_p) / (W_r + W_p), Clause("Impact"))
_ELASTIC_LOSS = Formula(C_1, sqrt(e_h * E_h * L / (2 * A_p * E_p)), Clause("Danish"), _KIP_IN)
_ALLOWABLE = Formula(Q_a, Q_u / FS, Clause("Global factor"))


class _Rule(NamedTuple):
    """One driving formula, solved for the resistance and for the set, with its usual factor of safety."""

    resistance: Formula
    needed_set: Formula
    safety_factor: float


def _rule(name: str, resistance: Expr, needed_set: Expr, safety_factor: float) -> _Rule:
    return _Rule(
        Formula(Q_u, resistance, Clause(name), _KIP_IN),
        Formula(s_req, needed_set, Clause(name), _KIP_IN),
        safety_factor,
    )


def _by_energy(name: str, energy: Expr, loss: Expr | float, safety_factor: float = 6) -> _Rule:
    """A formula in which the resistance is the energy over the sum of the set and a loss."""
    return _rule(name, energy / (s + loss), energy / (FS * Q_w) - loss, safety_factor)


_GATES = 27 * sqrt(e_h * E_h / 12)
_RULES: dict[DrivingFormula, _Rule] = {
    "ENR": _by_energy("Engineering News", E_h, 0.1),
    "ENR drop hammer": _by_energy("Engineering News", E_h, 1),
    "modified ENR": _by_energy("Modified ENR", e_h * E_h * eta, 0.1),
    "Michigan ENR": _by_energy("Michigan, 1965", 1.25 * E_h * eta, 0.1),
    "Ezeldin ENR": _by_energy("Ezeldin 4C.14", 1.25 * e_h * E_h * eta, 0.1),
    "Danish": _by_energy("Danish", e_h * E_h, C_1, 4),
    "Gates": _rule("Gates", _GATES * maximum(1 - log10(s), 0), exp(ln(10) * (1 - FS * Q_w / _GATES)), 3),
}


def default_safety_factor(hammer: FormulaHammer | None) -> float:
    return _RULES[(hammer and hammer.formula) or DEFAULT_FORMULA].safety_factor


def hammer_inputs(hammer: FormulaHammer) -> set[str]:
    """The fields that the chosen formula reads."""
    symbols = _RULES[hammer.formula or DEFAULT_FORMULA].resistance.inputs
    impact = {"ram_weight", "driven_weight", "restitution"} if eta in symbols else set()
    return {"formula", "energy", "set", "safety_factor", *impact, *["efficiency"] * (e_h in symbols)}


def driving_study(pile: PileType, hammer: FormulaHammer, working_load: float | None) -> Study:
    """The resistance at the set entered and the set that the working load needs, with the formulas compared."""
    chosen = hammer.formula or DEFAULT_FORMULA
    trace = _working(pile, hammer, chosen, working_load)
    values, notices, checks = dict[str, Amount](), list[Notice](), list[Check]()
    if hammer.set is not None:
        values["formula_allowable"] = Amount(f"Allowable, {chosen}", float(trace[Q_a]), kinds.FORCE)
        values["formula_ultimate"] = Amount(f"Ultimate, {chosen}", float(trace[Q_u]), kinds.FORCE)
        if working_load and pile.field_check == "Engineering News":
            verdict = Trace()
            verdict.given(Q_w, working_load)
            verdict.given(Q_a, trace[Q_a], "at the set entered, since a formula is this pile's field check")
            checks.append(compare(DRIVING_FORMULA, verdict, Q_w, Q_a, _RULES[chosen].resistance.clause))
        elif working_load and trace[Q_a] < working_load:
            message = f"At the set entered, the {chosen} formula allows less than the working load."
            notices.append(Notice("set_too_large", message, input_of(pile, "formula_hammer", "set")))
    if working_load:
        needed, blows = _set_and_blows(trace)
        values["required_set"] = Amount("Set needed", needed, kinds.SIZE, "beyond this hammer")
        values["required_blows"] = Amount("Blows needed per foot (305 mm)", blows, kinds.RATIO, "beyond this hammer")
        if (needed or 0) < REFUSAL:
            message = "The working load needs more than 120 blows a foot, which is refusal. Use a larger hammer."
            notices.append(Notice("hammer_too_small", message, input_of(pile, "formula_hammer", "energy")))

    def figures(_: object) -> list[Figure]:
        blows, series, rows = np.linspace(5, 120, 47), [], []
        for name, rule in _RULES.items():
            try:
                each = _working(pile, hammer, name, working_load)
            except NotComputedError:
                continue
            found: list[Value] = [each.values.get(symbol) for symbol in (FS, Q_u, Q_a)]
            rows.append((name, *found, *(_set_and_blows(each) if working_load else (None, None))))
            if name != "ENR drop hammer" or name == chosen:
                curve = rule.resistance.evaluate(each.values | {s: _FOOT / blows}) / each[FS]
                series.append(Series(name, blows, curve, "line" if name == chosen else "dashed"))
        marks = [Mark(_FOOT / hammer.set, float(trace[Q_a]), "As driven")] if hammer.set else []
        head = (("Formula", None), ("FS", kinds.RATIO), ("Ultimate", kinds.FORCE), ("Allowable", kinds.FORCE))
        axes = Axis("Blows per foot (305 mm)", kinds.RATIO), Axis("Allowable load", kinds.FORCE)
        return [
            Chart("Blow count", *axes, series, marks),
            Grid("Formulas", (*head, ("Set needed", kinds.SIZE), ("Blows per foot", kinds.RATIO)), rows),
        ]

    note = (
        "Driving formulas scatter widely and give the resistance during driving, so they serve for site control and "
        "do not set the pile type's resistance. The Danish formula has the pile's length under its root."
    )
    return Study(TITLE, values, checks, Working(trace), notices, [note], figures)


def _set_and_blows(trace: Trace) -> tuple[float | None, float | None]:
    """The set needed and its blows per foot. Both are None where the hammer cannot reach the working load."""
    needed = float(trace[s_req])
    return (needed, _FOOT / needed) if needed > 1e-6 else (None, None)


def _working(pile: PileType, hammer: FormulaHammer, name: DrivingFormula, working_load: float | None) -> Trace:
    """The working of one formula: `Q_a` where a set is entered, and `s_req` where there is a working load."""

    def need(value: float | None, steps: str, what: str, stand_in: str) -> float:
        if value is None:
            raise lacks(pile, steps, f"The {name} formula for pile type “{pile.name}” needs {what}.", stand_in)
        return value

    rule, trace = _RULES[name], Trace()
    inputs = rule.resistance.inputs
    trace.typed(E_h, need(hammer.energy, "formula_hammer.energy", "the hammer's energy", "40 kN-m"))
    if e_h in inputs:
        trace.chosen(e_h, hammer.efficiency, DEFAULT_EFFICIENCY, "the low end of the usual range")
    if eta in inputs:
        trace.typed(W_r, need(hammer.ram_weight, "formula_hammer.ram_weight", "the ram's weight", "40 kN"))
        what = "the weight of the pile and helmet"
        trace.typed(W_p, need(hammer.driven_weight, "formula_hammer.driven_weight", what, "40 kN"))
        trace.chosen(n, hammer.restitution, DEFAULT_RESTITUTION, "the low end of the usual range")
        trace.apply(_IMPACT)
    if C_1 in inputs:
        trace.typed(L, need(pile.length, "length", "the pile's length", "10 m"))
        trace.given(A_p, section_of(pile).area)
        trace.given(E_p, elastic_modulus(pile))
        trace.apply(_ELASTIC_LOSS)
    typed = hammer.safety_factor if name == (hammer.formula or DEFAULT_FORMULA) else None
    trace.chosen(FS, typed, rule.safety_factor, "usual for this formula")
    if hammer.set is not None:
        trace.typed(s, hammer.set)
        trace.apply(rule.resistance, _ALLOWABLE)
    if working_load:
        trace.given(Q_w, working_load)
        trace.apply(rule.needed_set)
    return trace
