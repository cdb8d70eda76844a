"""EN 1997-1, 7.6 and Annex A: correlation and partial factors, as recommended and as in the UK annex."""

from typing import NamedTuple

import numpy as np

from pilegui.calc.formula.check import NotComputedError
from pilegui.calc.formula.doubts import SourceDoubt
from pilegui.calc.formula.expression import Symbol, minimum
from pilegui.calc.formula.formula import Clause, Formula
from pilegui.calc.formula.trace import Trace
from pilegui.calc.ground.needs import lacks
from pilegui.calc.ground.resistance.embedded import installation_of
from pilegui.calc.ground.safety.formats import Basis, Evidence, Factor, Source, format_of
from pilegui.calc.ground.symbols import Q_s, Q_t, R_cd, R_td
from pilegui.model.piles import PileType
from pilegui.model.resistance import CONE_METHODS, Annex
from pilegui.units import kinds

_UK_NOTE = (
    "Eurocode 7, design approach 1, UK annex: set R1 meets the strength combinations of set A1, and R4 those of A2. "
    "The model factor may be typed as 1.2 where a maintained load test reaches the computed ultimate resistance. "
    f"{SourceDoubt.UK_FACTORS}"
)
_NEN_NOTE = (
    "With NEN 9997-1, no partial factor is below 1.2, or 1.35 in tension. ξ is its 1.39 for one sounding, however "
    f"many there are: type a lower one from its table where that is earned. {SourceDoubt.NEN_TENSION}"
)
_NOTES = {
    "EC7 DA1": "Eurocode 7, design approach 1, recommended values: set R1 meets the strength combinations of set A1, "
    "and R4 those of A2. A national annex may differ, and often adds a model factor.",
    "EC7 DA2": "Eurocode 7, design approach 2, recommended values: set R2 meets the strength combinations of set A1. "
    "A national annex may differ, and often adds a model factor.",
}

EC7 = Clause("EN 1997-1", "7.6, Annex A")

_SIGNAL_MATCHING = 0.85
"""Table A.11 multiplies the correlation factors by this for dynamic tests with signal matching."""

Correlations = dict[int, tuple[float, float]]
"""The factors ξ on the mean and on the least resistance, keyed by the fewest profiles or tests that earn them."""


class PartialFactors(NamedTuple):
    """One row of Tables A.6 to A.8."""

    toe: float
    shaft: float
    total: float
    tension: float


class _NationalValues(NamedTuple):
    """The values that a national annex sets. The partial factors are keyed by how the pile is installed."""

    R1: dict[str, PartialFactors]
    R4: dict[str, PartialFactors]
    R4_verified: dict[str, PartialFactors] | None
    """Set R4 where serviceability is verified. None where the annex has no such set."""
    profiles: Correlations
    static: Correlations
    dynamic: Correlations
    model_factor: float | None
    """Where an annex gives one, it replaces ξ on a resistance that is computed from soil parameters."""


_R2 = PartialFactors(1.1, 1.1, 1.1, 1.15)
_NEN, _NEN_CORRELATION = PartialFactors(1.2, 1.2, 1.2, 1.35), 1.39
"""NEN 9997-1's factors with set A1, and its ξ for one sounding. The factor on tension is not confirmed."""
_ANNEXES: dict[Annex, _NationalValues] = {
    "recommended": _NationalValues(
        R1={
            "driven": PartialFactors(1.0, 1.0, 1.0, 1.25),
            "bored": PartialFactors(1.25, 1.0, 1.15, 1.25),
            "CFA": PartialFactors(1.1, 1.0, 1.1, 1.25),
        },
        R4={
            "driven": PartialFactors(1.3, 1.3, 1.3, 1.6),
            "bored": PartialFactors(1.6, 1.3, 1.5, 1.6),
            "CFA": PartialFactors(1.45, 1.3, 1.4, 1.6),
        },
        R4_verified=None,
        profiles={1: (1.4, 1.4), 2: (1.35, 1.27), 3: (1.33, 1.23), 4: (1.31, 1.2), 5: (1.29, 1.15)}
        | {7: (1.27, 1.12), 10: (1.25, 1.08)},
        static={1: (1.4, 1.4), 2: (1.3, 1.2), 3: (1.2, 1.05), 4: (1.1, 1.0), 5: (1.0, 1.0)},
        dynamic={2: (1.6, 1.5), 5: (1.5, 1.35), 10: (1.45, 1.3), 15: (1.42, 1.25), 20: (1.4, 1.25)},
        model_factor=None,
    ),
    "UK": _NationalValues(
        R1=dict.fromkeys(("driven", "bored", "CFA"), PartialFactors(1.0, 1.0, 1.0, 1.0)),
        R4={
            "driven": PartialFactors(1.7, 1.5, 1.7, 2.0),
            "bored": PartialFactors(2.0, 1.6, 2.0, 2.0),
            "CFA": PartialFactors(2.0, 1.6, 2.0, 2.0),
        },
        R4_verified={
            "driven": PartialFactors(1.5, 1.3, 1.5, 1.7),
            "bored": PartialFactors(1.7, 1.4, 1.7, 1.7),
            "CFA": PartialFactors(1.7, 1.4, 1.7, 1.7),
        },
        profiles={1: (1.55, 1.55), 2: (1.47, 1.39), 3: (1.42, 1.33), 4: (1.38, 1.29), 5: (1.36, 1.26)}
        | {7: (1.33, 1.2), 10: (1.3, 1.15)},
        static={1: (1.55, 1.55), 2: (1.47, 1.35), 3: (1.42, 1.23), 4: (1.38, 1.15), 5: (1.35, 1.08)},
        dynamic={2: (1.94, 1.9), 5: (1.85, 1.76), 10: (1.83, 1.7), 15: (1.82, 1.67), 20: (1.81, 1.66)},
        model_factor=1.4,
    ),
}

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

_BY_PARTS = Formula(
    R_cd,
    minimum((Q_sm / gamma_s + Q_tm / gamma_b) / xi_mean, (Q_s / gamma_s + Q_t / gamma_b) / xi_min) / gamma_Rd,
    EC7,
)
_AS_A_WHOLE = {
    tension: Formula(R_td if tension else R_cd, minimum(Q_mean / xi_mean, Q_min / xi_min) / (gamma_t * gamma_Rd), EC7)
    for tension in (False, True)
}


def design_resistance(trace: Trace, pile: PileType, evidence: Evidence, basis: Basis, annex: Annex) -> float:
    """7.6.2 and 7.6.3: the design resistance, by shaft and toe where it is computed and otherwise as a whole."""
    factors, remark = _correlation(pile, evidence, annex)
    for symbol, value in zip((xi_mean, xi_min), factors, strict=True):
        trace.chosen(symbol, pile.correlation_factor, value, remark)
    model = default_model_factor(pile, evidence.source, annex)
    trace.chosen(gamma_Rd, pile.model_factor, model, "of the UK annex" if model > 1 else "by default")
    (toe, shaft, whole, in_tension), name = _partial_factors(pile, basis, annex)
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
    trace.given(gamma_t, in_tension if evidence.tension else whole, remark + ", in tension" * evidence.tension)
    trace.given(Q_mean, totals.mean(), evidence.label)
    trace.given(Q_min, totals.min())
    return float(trace.apply(_AS_A_WHOLE[evidence.tension]))


def block_factor(pile: PileType, basis: Basis, tension: bool, annex: Annex) -> Factor:
    """The reciprocal of ξ, γ and the model factor together, with ξ as for one profile."""
    partial, name = _partial_factors(pile, basis, annex)
    model = pile.model_factor or default_model_factor(pile, "computed", annex)
    xi = pile.correlation_factor or (
        1.0 if _by_model_factor(pile, "computed", annex) else _ANNEXES[annex].profiles[1][0]
    )
    gamma = partial.tension if tension else partial.total
    return Factor(
        1 / (xi * gamma * model), f"for ξ of {xi:g}, γ of {gamma:g} (set {name}) and a model factor of {model:g}"
    )


def follows_nen(pile: PileType) -> bool:
    return pile.method == "koppejan" and pile.cone_factors == "NEN"


def follows_uk_annex(pile: PileType, annex: Annex) -> bool:
    return annex == "UK" and format_of(pile) == "EC7 DA1"


def note(pile: PileType, annex: Annex) -> str:
    """What the calc sheet says of the design approach and its factors."""
    general = _UK_NOTE if follows_uk_annex(pile, annex) else _NOTES[format_of(pile)]
    return f"{general} {_NEN_NOTE}" if follows_nen(pile) else general


def default_model_factor(pile: PileType, source: Source, annex: Annex) -> float:
    """The model factor where none is typed."""
    return (_by_model_factor(pile, source, annex) and _ANNEXES[annex].model_factor) or 1.0


def _partial_factors(pile: PileType, basis: Basis, annex: Annex) -> tuple[PartialFactors, str]:
    """The partial factors that go with a basis, and the name of their set."""
    factors, name = _of_annex(pile, basis, annex)
    raised = PartialFactors(*map(max, factors, _NEN)) if follows_nen(pile) else factors
    return raised, name + " raised to NEN 9997-1's" * (raised != factors)


def _of_annex(pile: PileType, basis: Basis, annex: Annex) -> tuple[PartialFactors, str]:
    values, of_annex = _ANNEXES[annex], " of the UK annex" * (annex == "UK")
    # EN 1997-1 has no factors for a helical pile, so it takes the greatest, which are those of a bored one.
    installation = "bored" if pile.is_helical else installation_of(pile)
    if format_of(pile) == "EC7 DA2":
        if annex == "UK":
            raise NotComputedError(f"The UK annex allows only design approach 1. Choose it for “{pile.name}”.")
        return _R2, "R2"
    if basis != "A2":
        return values.R1[installation], f"R1{of_annex}"
    if pile.serviceability_verified and values.R4_verified:
        return values.R4_verified[installation], f"R4{of_annex}, serviceability verified"
    return values.R4[installation], f"R4{of_annex}"


def _by_model_factor(pile: PileType, source: Source, annex: Annex) -> bool:
    """Whether the annex's model factor replaces ξ. A method that works straight from a test profile keeps ξ."""
    from_parameters = source in ("typed", "torque") or (
        source == "computed" and pile.method not in ("spt", *CONE_METHODS)
    )
    return from_parameters and _ANNEXES[annex].model_factor is not None


def _correlation(pile: PileType, evidence: Evidence, annex: Annex) -> tuple[tuple[float, ...], str]:
    """Tables A.9 to A.11: the factors ξ on the mean and on the least, and a remark on where they come from."""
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
    if follows_nen(pile) and evidence.source == "computed" and annex != "UK":
        return (_NEN_CORRELATION, _NEN_CORRELATION), "NEN 9997-1, as for one sounding"
    return factors, remark + ", UK annex" * (annex == "UK")
