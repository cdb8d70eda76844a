"""One factor of safety on the ultimate resistance, with the Army Corps' values for usual loads."""

from pilegui.calc.formula.doubts import SourceDoubt
from pilegui.calc.formula.formula import Clause, Formula
from pilegui.calc.formula.trace import Trace
from pilegui.calc.ground.safety.field_checks import field_check_of
from pilegui.calc.ground.safety.formats import Evidence, Factor, Source, record_least_ultimate
from pilegui.calc.ground.symbols import FS, Q_a, Q_st, Q_u, T_a
from pilegui.calc.ground.torque import has_torque
from pilegui.model.piles import PileType
from pilegui.model.resistance import FieldCheck

NOTE = (
    "The ultimate resistance is divided by a global factor, and meets the service combinations. The default "
    f"factors of 3, 2.5 and 2 are the Corps' for usual loads. {SourceDoubt.GLOBAL_FACTORS}"
)
_BY_FIELD_CHECK: dict[FieldCheck, float] = {
    "Engineering News": 3.0,
    "wave equation": 3.0,
    "dynamic tests": 2.5,
    "dynamic on all": 2.5,
    "static test": 2.0,
    "static and dynamic": 2.0,
}

DEFAULT_SAFETY_FACTOR = 3.0
GLOBAL = Clause("Global factor")

_GLOBAL = {False: Formula(Q_a, Q_u / FS, GLOBAL), True: Formula(T_a, Q_st / FS, GLOBAL)}


def allowable_resistance(trace: Trace, pile: PileType, evidence: Evidence) -> float:
    """The least ultimate resistance over the factor of safety."""
    record_least_ultimate(trace, evidence)
    trace.chosen(FS, pile.safety_factor, *default_safety_factor(pile, evidence.source, evidence.tension))
    return float(trace.apply(_GLOBAL[evidence.tension]))


def block_factor(pile: PileType) -> Factor:
    """The reciprocal of the factor of safety, with no credit for a field check."""
    safety = pile.safety_factor or DEFAULT_SAFETY_FACTOR
    return Factor(1 / safety, f"for a factor of safety of {safety:g}")


def default_safety_factor(pile: PileType, source: Source = "computed", tension: bool = False) -> Factor:
    """The factor of safety where none is typed. A load test lowers it only in compression."""
    if has_torque(pile):
        return Factor(2.0, f"IBC 1810.3.3.1.9, for a helical pile whose torque is checked. {SourceDoubt.TORQUE_SAFETY}")
    check = field_check_of(pile, source)
    if tension or check == "none":
        return Factor(DEFAULT_SAFETY_FACTOR, "the default, for a resistance that is not tested")
    return Factor(_BY_FIELD_CHECK[check], f"the default, with field check “{check}”")
