"""A helical pile's resistance from the torque that installs it."""

from pilegui.calc.formula.doubts import SourceDoubt
from pilegui.calc.formula.expression import Symbol
from pilegui.calc.formula.formula import Clause, Formula
from pilegui.calc.formula.trace import Trace
from pilegui.calc.ground.needs import lacks
from pilegui.calc.ground.symbols import Q_u
from pilegui.model.piles import PileType
from pilegui.model.resistance import PER_LENGTH
from pilegui.units import kinds

_BY_SHAFT = {"square": {1.5: 10, 1.75: 10}, "round": {2.875: 9, 3.0: 8, 3.5: 7}}
"""ICC-ES AC358's factors, per foot, by the width of the shaft in inches."""

K_t = Symbol("K_t", PER_LENGTH, "resistance for each unit of torque")
T = Symbol("T", kinds.MOMENT, "least torque at the end of installation")
_RESISTANCE = Formula(Q_u, K_t * T, Clause("Torque correlation"))


def has_torque(pile: PileType) -> bool:
    return bool(pile.is_helical and pile.helices and pile.helices.torque)


def usual_torque_factor(pile: PileType) -> float | None:
    """The factor for one of the common shafts, per metre. Any other shaft needs its maker's."""
    table = _BY_SHAFT.get("round" if pile.shape == "pipe" else pile.shape, {})
    matching = (factor for inches, factor in table.items() if abs(inches * kinds.INCH - pile.width) < 1e-3)
    return next((factor / (12 * kinds.INCH) for factor in matching), None)


def torque_factor(pile: PileType) -> float | None:
    return (pile.helices and pile.helices.torque_factor) or usual_torque_factor(pile)


def torque_resistance(trace: Trace, pile: PileType) -> float:
    """The ultimate resistance, in compression and in tension, of a pile that `has_torque`."""
    assert pile.helices
    if (factor := torque_factor(pile)) is None:
        reason = f"The torque of pile type “{pile.name}” needs its maker's factor Kt."
        raise lacks(pile, "helices.torque_factor", reason, "20 1/m")
    trace.heading("Resistance from the torque")
    trace.chosen(K_t, pile.helices.torque_factor, factor, f"ICC-ES AC358 for this shaft. {SourceDoubt.TORQUE}")
    trace.typed(T, pile.helices.torque)
    return float(trace.apply(_RESISTANCE))
