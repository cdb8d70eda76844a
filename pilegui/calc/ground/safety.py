"""From ultimate resistances to the ones that meet the loads: global factors, LRFD and Eurocode 7."""

from collections.abc import Sequence
from typing import Literal, NamedTuple

import numpy as np

from pilegui.calc.formula.check import NotComputedError
from pilegui.calc.formula.expression import Symbol, minimum
from pilegui.calc.formula.formula import Clause, Formula
from pilegui.calc.formula.trace import Trace
from pilegui.calc.ground.needs import lacks
from pilegui.calc.ground.resistance.axial import Ultimate
from pilegui.calc.ground.resistance.embedded import installation_of, is_driven
from pilegui.calc.ground.symbols import FS, Q_a, Q_s, Q_st, Q_t, Q_u, R_cd, R_td, T_a
from pilegui.model.piles import PileType
from pilegui.model.resistance import Annex, FieldCheck
from pilegui.units import kinds

Basis = Literal["service", "strength", "A2"]
"""The combinations that a resistance meets. A2 is Eurocode 7's second set of factors."""
Source = Literal["computed", "typed", "static", "restrike"]

DEFAULT_SAFETY_FACTOR = 3.0
GLOBAL = Clause("Global factor")
AASHTO = Clause("AASHTO LRFD", "10.5.5.2")
EC7 = Clause("EN 1997-1", "7.6, Annex A")

BASES: dict[str, tuple[Basis, ...]] = {
    "global": ("service",),
    "LRFD": ("strength",),
    "EC7 DA1": ("strength", "A2"),
    "EC7 DA2": ("strength",),
}
# The Corps' factor of safety for usual loads, and AASHTO's resistance factor.
_FIELD_CHECKS: dict[FieldCheck, tuple[float, float]] = {
    "Engineering News": (3.0, 0.10),
    "wave equation": (3.0, 0.50),
    "dynamic tests": (2.5, 0.65),
    "dynamic on all": (2.5, 0.75),
    "static test": (2.0, 0.75),
    "static and dynamic": (2.0, 0.80),
}
_IMPLIED_CHECK: dict[Source, FieldCheck] = {"static": "static test", "restrike": "dynamic tests"}
_BORED_AND_TESTED = 0.70
_SIGNAL_MATCHING = 0.85

Correlations = dict[int, tuple[float, float]]
"""By the least count: the factors on the mean and on the least."""
PartialFactors = tuple[float, float, float, float]
"""On the toe, the shaft, the total and tension."""


class _NationalValues(NamedTuple):
    R1: dict[str, PartialFactors]
    R4: dict[str, PartialFactors]
    R4_verified: dict[str, PartialFactors] | None
    """Where serviceability is verified. None where that changes nothing."""
    profiles: Correlations
    static: Correlations
    dynamic: Correlations
    model_factor: float | None
    """It replaces the correlation factors on a resistance that is computed from soil parameters."""


_R2 = (1.1, 1.1, 1.1, 1.15)
_ANNEXES: dict[Annex, _NationalValues] = {
    "recommended": _NationalValues(
        R1={"driven": (1.0, 1.0, 1.0, 1.25), "bored": (1.25, 1.0, 1.15, 1.25), "CFA": (1.1, 1.0, 1.1, 1.25)},
        R4={"driven": (1.3, 1.3, 1.3, 1.6), "bored": (1.6, 1.3, 1.5, 1.6), "CFA": (1.45, 1.3, 1.4, 1.6)},
        R4_verified=None,
        profiles={1: (1.4, 1.4), 2: (1.35, 1.27), 3: (1.33, 1.23), 4: (1.31, 1.2), 5: (1.29, 1.15)}
        | {7: (1.27, 1.12), 10: (1.25, 1.08)},
        static={1: (1.4, 1.4), 2: (1.3, 1.2), 3: (1.2, 1.05), 4: (1.1, 1.0), 5: (1.0, 1.0)},
        dynamic={2: (1.6, 1.5), 5: (1.5, 1.35), 10: (1.45, 1.3), 15: (1.42, 1.25), 20: (1.4, 1.25)},
        model_factor=None,
    ),
    "UK": _NationalValues(
        R1=dict.fromkeys(("driven", "bored", "CFA"), (1.0, 1.0, 1.0, 1.0)),
        R4={"driven": (1.7, 1.5, 1.7, 2.0), "bored": (2.0, 1.6, 2.0, 2.0), "CFA": (2.0, 1.6, 2.0, 2.0)},
        R4_verified={"driven": (1.5, 1.3, 1.5, 1.7), "bored": (1.7, 1.4, 1.7, 1.7), "CFA": (1.7, 1.4, 1.7, 1.7)},
        profiles={1: (1.55, 1.55), 2: (1.47, 1.39), 3: (1.42, 1.33), 4: (1.38, 1.29), 5: (1.36, 1.26)}
        | {7: (1.33, 1.2), 10: (1.3, 1.15)},
        static={1: (1.55, 1.55), 2: (1.47, 1.35), 3: (1.42, 1.23), 4: (1.38, 1.15), 5: (1.35, 1.08)},
        dynamic={2: (1.94, 1.9), 5: (1.85, 1.76), 10: (1.83, 1.7), 15: (1.82, 1.67), 20: (1.81, 1.66)},
        model_factor=1.4,
    ),
}

phi = Symbol("φ", kinds.RATIO, "resistance factor")
gamma_b = Symbol("γ_b", kinds.RATIO, "partial factor on the toe")
gamma_s = Symbol("γ_s", kinds.RATIO, "partial factor on the shaft")
gamma_t = Symbol("γ_t", kinds.RATIO, "partial factor on the whole resistance")
gamma_Rd = Symbol("γ_Rd", kinds.RATIO, "model factor")
xi_mean = Symbol("ξ_mean", kinds.RATIO, "correlation factor on the mean")
xi_min = Symbol("ξ_min", kinds.RATIO, "correlation factor on the least")
Q_mean = Symbol("Q_mean", kinds.FORCE, "mean ultimate resistance")
Q_min = Symbol("Q_min", kinds.FORCE, "least ultimate resistance")
Q_sm = Symbol("Q_sm", kinds.FORCE, "mean shaft resistance")
Q_tm = Symbol("Q_tm", kinds.FORCE, "mean toe resistance")

_SUM = Formula(Q_u, Q_s + Q_t)
_GLOBAL = {False: Formula(Q_a, Q_u / FS, GLOBAL), True: Formula(T_a, Q_st / FS, GLOBAL)}
_LRFD = {False: Formula(R_cd, phi * Q_u, AASHTO), True: Formula(R_td, phi * Q_st, AASHTO)}
_BY_PARTS = Formula(
    R_cd,
    minimum((Q_sm / gamma_s + Q_tm / gamma_b) / xi_mean, (Q_s / gamma_s + Q_t / gamma_b) / xi_min) / gamma_Rd,
    EC7,
)
_AS_A_WHOLE = {
    tension: Formula(R_td if tension else R_cd, minimum(Q_mean / xi_mean, Q_min / xi_min) / (gamma_t * gamma_Rd), EC7)
    for tension in (False, True)
}


class Evidence(NamedTuple):
    """Ultimate resistances of one kind: one for each borehole or test."""

    source: Source
    label: str
    totals: Sequence[float]
    toes: Sequence[float] | None = None
    """None where the toe's part is not known."""
    grounds: Sequence[Ultimate] = ()
    tension: bool = False

    @property
    def is_drained(self) -> bool:
        return any(each.ground.drained for each in self.grounds)


class Factor(NamedTuple):
    """A single multiplier on an ultimate resistance, and where it comes from."""

    value: float
    remark: str


def format_of(pile: PileType) -> str:
    return pile.safety_format or "global"


def computed_evidence(grounds: Sequence[Ultimate], tension: bool = False) -> Evidence:
    names = ", ".join(each.ground.profile.name for each in grounds)
    label = f"computed for {grounds[0].ground.pile.name} in profile{'s' * (len(grounds) > 1)} {names}"
    label += ", drained" * any(each.ground.drained for each in grounds)
    totals = [each.shaft.tension if tension else each.total for each in grounds]
    return Evidence(
        "computed", label, totals, None if tension else [each.toe.force for each in grounds], grounds, tension
    )


def computed_cases(grounds: Sequence[Ultimate], tension: bool = False) -> list[Evidence]:
    """The undrained case, and the drained one where any borehole has it."""
    cases = [computed_evidence(grounds, tension)]
    if any(each.drained for each in grounds):
        cases.append(computed_evidence([each.drained or each for each in grounds], tension))
    return cases


def reduced(trace: Trace, pile: PileType, evidence: Evidence, basis: Basis, annex: Annex) -> float:
    """Record the allowable or factored resistance."""
    if format_of(pile).startswith("EC7"):
        return _eurocode(trace, pile, evidence, basis, annex)
    tension, least = evidence.tension, int(np.argmin(evidence.totals))
    if evidence.source == "computed" and evidence.toes and len(evidence.totals) == 1:
        trace.bind(Q_s, evidence.totals[0] - trace.bind(Q_t, evidence.toes[0]))
        trace.apply(_SUM)
    else:
        remark = "the least " * (len(evidence.totals) > 1) + evidence.label
        (trace.typed if evidence.source == "typed" else trace.given)(
            Q_st if tension else Q_u, evidence.totals[least], remark
        )
    if basis == "service":
        trace.chosen(FS, pile.safety_factor, *default_safety_factor(pile, evidence.source, tension))
        return float(trace.apply(_GLOBAL[tension]))
    trace.chosen(phi, pile.uplift_factor if tension else pile.resistance_factor, *_resistance_factor(pile, evidence))
    return float(trace.apply(_LRFD[tension]))


def default_safety_factor(pile: PileType, source: Source = "computed", tension: bool = False) -> Factor:
    check = _field_check(pile, source)
    if tension or check == "none":
        return Factor(DEFAULT_SAFETY_FACTOR, "the default, for a resistance that is not tested")
    return Factor(_FIELD_CHECKS[check][0], f"the default, with field check “{check}”")


def block_factor(pile: PileType, grounds: Sequence[Ultimate], basis: Basis, tension: bool, annex: Annex) -> Factor:
    """On a block of piles and soil, which no test of one pile confirms."""
    if basis == "service":
        safety = pile.safety_factor or DEFAULT_SAFETY_FACTOR
        return Factor(1 / safety, f"for a factor of safety of {safety:g}")
    if format_of(pile) == "LRFD":
        driven = is_driven(pile)
        whose = "AASHTO" if driven else "AASHTO for drilled shafts"
        if tension:
            return Factor(0.5 if driven else 0.45, f"{whose}, group uplift")
        if all(layer.soil == "clay" for each in grounds for layer in each.supporting_layers):
            return Factor(0.6 if driven else 0.55, f"{whose}, block failure in clay")
        return _static_factor(pile, computed_evidence(grounds))
    partial, name = _partial_factors(pile, basis, annex)
    model = pile.model_factor or default_model_factor(pile, "computed", annex)
    xi = pile.correlation_factor or (
        1.0 if _by_model_factor(pile, "computed", annex) else _ANNEXES[annex].profiles[1][0]
    )
    gamma = partial[3 if tension else 2]
    return Factor(
        1 / (xi * gamma * model), f"for ξ of {xi:g}, γ of {gamma:g} (set {name}) and a model factor of {model:g}"
    )


def field_check_suits(pile: PileType) -> bool:
    """A bored pile has no driving record, and AASHTO's factors for dynamic tests are those of driven piles."""
    unsuited = ["Engineering News", "wave equation"]
    unsuited += ["dynamic tests", "dynamic on all"] * (format_of(pile) == "LRFD")
    return is_driven(pile) or pile.field_check not in unsuited


def _field_check(pile: PileType, source: Source) -> FieldCheck:
    if pile.field_check and field_check_suits(pile):
        return pile.field_check
    if source == "restrike" and format_of(pile) == "LRFD" and not is_driven(pile):
        return "none"
    return _IMPLIED_CHECK.get(source, "none")


def _resistance_factor(pile: PileType, evidence: Evidence) -> Factor:
    check = _field_check(pile, evidence.source)
    if evidence.tension or check == "none":
        return _static_factor(pile, evidence)
    value = _FIELD_CHECKS[check][1]
    value = value if is_driven(pile) else min(value, _BORED_AND_TESTED)
    return Factor(value, f"AASHTO, with field check “{check}”")


def _static_factor(pile: PileType, evidence: Evidence) -> Factor:
    method = evidence.grounds[0].ground.method if evidence.grounds else "typed"
    in_clay = all(layer.soil == "clay" for each in evidence.grounds for layer in each.supporting_layers)
    if method == "drilled-shaft" or (evidence.source == "restrike" and not is_driven(pile)):
        factors, name = (0.40, 0.35), "the least for drilled shafts"
    elif method == "spt" and not evidence.is_drained:
        factors, name = (0.30, 0.25), "SPT method"
    elif method != "typed" and in_clay and not evidence.is_drained:
        factors, name = (0.35, 0.25), "α method"
    else:
        factors, name = (0.25, 0.20), "β method, the least for a static method"
    return Factor(factors[evidence.tension], f"AASHTO, {name}")


def _partial_factors(pile: PileType, basis: Basis, annex: Annex) -> tuple[PartialFactors, str]:
    values, installation, whose = _ANNEXES[annex], installation_of(pile), " of the UK annex" * (annex == "UK")
    if format_of(pile) == "EC7 DA2":
        if annex == "UK":
            raise NotComputedError(f"The UK annex allows only design approach 1. Choose it for “{pile.name}”.")
        return _R2, "R2"
    if basis != "A2":
        return values.R1[installation], f"R1{whose}"
    if pile.serviceability_verified and values.R4_verified:
        return values.R4_verified[installation], f"R4{whose}, serviceability verified"
    return values.R4[installation], f"R4{whose}"


def _by_model_factor(pile: PileType, source: Source, annex: Annex) -> bool:
    """The SPT method works straight from a test profile, so it keeps the correlation factors."""
    from_parameters = source == "typed" or (source == "computed" and pile.method != "spt")
    return from_parameters and _ANNEXES[annex].model_factor is not None


def default_model_factor(pile: PileType, source: Source, annex: Annex) -> float:
    return (_by_model_factor(pile, source, annex) and _ANNEXES[annex].model_factor) or 1.0


def _correlation(pile: PileType, evidence: Evidence, annex: Annex) -> tuple[tuple[float, ...], str]:
    """The factors on the mean and on the least, and where they come from."""
    if _by_model_factor(pile, evidence.source, annex):
        return (1.0, 1.0), "the UK annex has the model factor in its place"
    values = _ANNEXES[annex]
    count, table, scale, noun = len(evidence.totals), values.profiles, 1.0, "profile"
    if evidence.source == "static":
        table, noun = values.static, "static test"
    elif evidence.source == "restrike":
        count, table, noun = (pile.restrike and pile.restrike.count) or 1, values.dynamic, "restrike"
        scale = _SIGNAL_MATCHING
        if count < min(table):
            reason = f"Eurocode 7 needs at least two piles of type “{pile.name}” to be restruck."
            raise lacks(pile, "restrike.count", reason, 2)
    remark = f"{count} {noun}{'s' * (count > 1)}" + ", × 0.85 for signal matching" * (scale < 1)
    factors = tuple(value * scale for value in table[max(n for n in table if n <= count)])
    return factors, remark + ", UK annex" * (annex == "UK")


def _eurocode(trace: Trace, pile: PileType, evidence: Evidence, basis: Basis, annex: Annex) -> float:
    factors, remark = _correlation(pile, evidence, annex)
    for symbol, value in zip((xi_mean, xi_min), factors, strict=True):
        trace.chosen(symbol, pile.correlation_factor, value, remark)
    model = default_model_factor(pile, evidence.source, annex)
    trace.chosen(gamma_Rd, pile.model_factor, model, "of the UK annex" if model > 1 else "by default")
    (toe, shaft, whole, pulled), name = _partial_factors(pile, basis, annex)
    remark, totals = f"set {name}, {installation_of(pile)}", np.array(evidence.totals)
    if evidence.source == "computed" and evidence.toes:
        toes = np.array(evidence.toes)
        weakest = ((totals - toes) / shaft + toes / toe).argmin()
        trace.given(gamma_s, shaft, remark)
        trace.given(gamma_b, toe, remark)
        trace.given(Q_sm, (totals - toes).mean())
        trace.given(Q_tm, toes.mean())
        for symbol, values in ((Q_s, totals - toes), (Q_t, toes)):
            trace.given(symbol, values[weakest], f"in {evidence.grounds[weakest].ground.profile.name}")
        return float(trace.apply(_BY_PARTS))
    trace.given(gamma_t, pulled if evidence.tension else whole, remark + ", in tension" * evidence.tension)
    trace.given(Q_mean, totals.mean(), evidence.label)
    trace.given(Q_min, totals.min())
    return float(trace.apply(_AS_A_WHOLE[evidence.tension]))
