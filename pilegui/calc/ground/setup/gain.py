"""Setup: the shaft's gain with the logarithm of time (Skov and Denver), under a factor of its own."""

from pilegui.calc.formula.check import NotComputedError
from pilegui.calc.formula.expression import Symbol, log10, maximum
from pilegui.calc.formula.formula import Clause, Formula
from pilegui.calc.formula.trace import Trace
from pilegui.calc.ground.needs import lacks
from pilegui.calc.ground.resistance.embedded import is_driven
from pilegui.calc.ground.safety.formats import Basis, Evidence
from pilegui.calc.ground.safety.resistance import reduced_resistance
from pilegui.calc.ground.symbols import DAYS, Q_a, R_cd
from pilegui.model.piles import PileType
from pilegui.model.resistance import Annex
from pilegui.units import kinds

SKOV_DENVER = Clause("Skov and Denver", "1988")
DEFAULT_RESISTANCE_FACTOR = 0.31
DEFAULT_SAFETY_FACTOR = 4.5
RESTRIKE_DAYS, STATIC_DAYS = 1.0, 14.0
"""The age at which each kind of resistance holds. Static methods are calibrated on tests at about 14 days."""

A = Symbol("A", kinds.RATIO, "setup factor")
t = Symbol("t", DAYS, "time from driving to loading")
t_0 = Symbol("t_0", DAYS, "age at which the initial resistance holds")
Q_s0 = Symbol("Q_s0", kinds.FORCE, "initial shaft resistance")
dQ = Symbol("ΔQ", kinds.FORCE, "gain from setup")
R_0 = Symbol("R_0", kinds.FORCE, "resistance without setup")
phi_g = Symbol("φ_g", kinds.RATIO, "resistance factor on the gain")
FS_g = Symbol("FS_g", kinds.RATIO, "factor of safety on the gain")

GAIN = Formula(dQ, Q_s0 * A * maximum(log10(t / t_0), 0), SKOV_DENVER)
_ALLOWABLE = Formula(Q_a, R_0 + dQ / FS_g, SKOV_DENVER)
_FACTORED = Formula(R_cd, R_0 + phi_g * dQ, SKOV_DENVER)


def has_setup(pile: PileType) -> bool:
    """Whether the pile type counts on setup. A bored pile cannot, since setup is the ground's recovery from driving."""
    return bool(pile.setup and pile.setup.days) and is_driven(pile)


def gains(pile: PileType, evidence: Evidence) -> bool:
    """Whether setup adds to this resistance. It adds nothing in tension, nor to the long-term drained case."""
    return has_setup(pile) and not evidence.tension and not evidence.is_drained


def with_setup(trace: Trace, pile: PileType, evidence: Evidence, basis: Basis, annex: Annex) -> float:
    """The allowable or factored resistance with any gain from setup. Its working is recorded in `trace`."""
    initial, setup = reduced_resistance(trace, pile, evidence, basis, annex), pile.setup
    if not (setup and gains(pile, evidence)):
        return initial
    if setup.A is None:
        raise lacks(pile, "setup.A", f"The setup of pile type “{pile.name}” needs its factor A.", 0.2)
    if evidence.toes is None:
        reason = f"Setup acts on the shaft alone. Give pile type “{pile.name}” its ultimate toe part."
        raise lacks(pile, "ultimate_toe", reason, "0 kN")
    trace.given(R_0, initial)
    trace.given(Q_s0, max(min(total - toe for total, toe in zip(evidence.totals, evidence.toes, strict=True)), 0.0))
    trace.typed(A, setup.A)
    trace.typed(t, setup.days)
    age, why = (RESTRIKE_DAYS, "a restrike") if evidence.source == "restrike" else (STATIC_DAYS, "a static resistance")
    trace.chosen(t_0, setup.reference_days, age, f"the default for {why}")
    if trace[t] < trace[t_0]:
        raise NotComputedError(
            f"Pile type “{pile.name}” is loaded at {trace[t]:g} days, but its resistance holds only from "
            f"{trace[t_0]:g} days. Load it later, or use an earlier restrike."
        )
    trace.apply(GAIN)
    # The gain is a multiple of the initial resistance, so its default factor is no bolder than that one's.
    share, same = initial / min(evidence.totals) if initial else 1.0, "as on the resistance without setup"
    if basis == "service":
        usual = max((DEFAULT_SAFETY_FACTOR, "a mean load factor of 1.4 over 0.31"), (1 / share, same))
        trace.chosen(FS_g, setup.safety_factor, *usual)
        return float(trace.apply(_ALLOWABLE))
    usual = min((DEFAULT_RESISTANCE_FACTOR, "calibrated for clays in Louisiana"), (share, same))
    trace.chosen(phi_g, setup.resistance_factor, *usual)
    return float(trace.apply(_FACTORED))
