"""The interpretation of a static load test."""

from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress

import numpy as np

from pilegui.calc.formula.check import Check, NotComputedError, Topic, compare, governing, not_computed
from pilegui.calc.formula.expression import Symbol, sqrt
from pilegui.calc.formula.formula import Clause, Formula
from pilegui.calc.formula.notice import Notice, Severity, unused
from pilegui.calc.formula.trace import Trace, Working
from pilegui.calc.ground.evidence import is_of_another_length
from pilegui.calc.ground.load_tests.criteria import (
    CORPS_PARTS,
    CRITERIA,
    FITS,
    LIMITS,
    NET,
    SHAPE,
    SLOPES,
    Reading,
    TestedPile,
)
from pilegui.calc.ground.resistance.axial import ultimate_resistance
from pilegui.calc.ground.resistance.embedded import Embedded
from pilegui.calc.ground.result import PileResult
from pilegui.calc.ground.settlement.load_transfer import column_of, load_settlement
from pilegui.calc.ground.settlement.stiffness import LOAD, SETTLEMENT, curve_series
from pilegui.calc.ground.setup.gain import has_setup
from pilegui.calc.ground.symbols import FS, A_p, B, E_p, L, Q_a, Q_u, R_cd
from pilegui.calc.pile.section import is_filled_pipe, section_of
from pilegui.calc.study import Amount, Chart, Figure, Grid, Mark, Series, Study
from pilegui.model.inputs import input_of
from pilegui.model.load_tests import Criterion, LoadTest
from pilegui.units import kinds
from pilegui.units.frames import KN_M, LB_IN

INTERPRETATION = Topic("interpretation", "Interpretation", group="Ground")
CONTRADICTED = Topic(
    "tested_resistance", "Resistance against the test", "Name this test as the pile type's resistance.", "Ground"
)
_LEAST_SAFETY_FACTOR, _GREATEST_RESISTANCE_FACTOR = 2.0, 0.8
"""The boldest factors that the Corps and AASHTO allow on a pile that has been load tested."""
_WIDE = 24 * kinds.INCH * 1.001

Q = Symbol("Q", kinds.FORCE, "load at which the curve meets the line")
s = Symbol("s", kinds.SIZE, "settlement on Davisson's line")
C_1 = Symbol("C_1", kinds.RATIO, "slope of the fitted line, in MN and m")
C_2 = Symbol("C_2", kinds.RATIO, "its intercept, in MN and m")
_PARTS = [Symbol(f"Q_{n}", kinds.FORCE, CRITERIA[key].definition.lower()) for n, key in enumerate(CORPS_PARTS, 1)]
phi = Symbol("φ", kinds.RATIO, "resistance factor")
R_test = Symbol("R_test", kinds.FORCE, "most that the test supports")

_SUPPORTED = {Q_a: Formula(R_test, Q_u / FS, Clause("Army Corps")), R_cd: Formula(R_test, phi * Q_u, Clause("AASHTO"))}
_DAVISSON = Formula(s, Q * L / (A_p * E_p) + 0.15 + B / 120, Clause("Davisson", "1972"), LB_IN)
_CORPS = Formula(Q_u, (_PARTS[0] + _PARTS[1] + _PARTS[2]) / 3, Clause("Army Corps"))
_FITS: dict[Criterion, tuple[float, str, Formula]] = {
    "chin": (1.0, "s/Q", Formula(Q_u, 1000 / C_1, Clause("Chin", "1970"), KN_M)),
    "hansen_80": (0.5, "√s/Q", Formula(Q_u, 1000 / (2 * sqrt(C_1 * C_2)), Clause("Brinch Hansen", "1963"), KN_M)),
}


def load_test_studies(test: LoadTest, result: PileResult) -> list[Study]:
    """The failure load by every criterion, with the check that the test does not contradict its pile type."""
    tested, chosen = TestedPile(test, result.pile), test.criterion or "davisson"
    greatest = tested.greatest
    readings: dict[Criterion, Reading] = {}
    lacking: dict[Criterion, NotComputedError] = {}
    for key, rule in CRITERIA.items():
        try:
            readings[key] = rule.read(tested)
        except NotComputedError as error:
            readings[key], lacking[key] = Reading(None), error
    absent = {key: "not computed" if key in lacking else "not reached" for key in CRITERIA}
    values: dict[str, Amount] = {
        key: Amount(CRITERIA[key].title, point[0] if (point := readings[key].point) else None, kinds.FORCE, absent[key])
        for key in (chosen, *CRITERIA)
    }
    values["greatest_load"] = Amount("Greatest load applied", greatest, kinds.FORCE)
    notices = [_lacking_notice(test, error) for error in lacking.values()]
    notices += _notices(tested, values[chosen].value)

    def figures(_: object) -> list[Figure]:
        groups = {
            title: [key for key, rule in CRITERIA.items() if rule.chart == title and readings[key].point]
            for title in (LIMITS, NET, SLOPES, SHAPE, FITS)
        }
        return [
            _chart("Load test", tested, readings, [chosen] * (chosen not in lacking), cycles=True),
            *_prediction(tested, result),
            _table(readings, absent),
            *(_chart(title, tested, readings, keys) for title, keys in groups.items() if keys),
        ]

    checks = [not_computed(INTERPRETATION, lacking[chosen])] if chosen in lacking else []
    checks += _against_resistance(tested, values[chosen].value, result)
    return [Study("Failure load", values, checks, _working(tested, readings), notices, _notes(tested), figures)]


def _prediction(tested: TestedPile, result: PileResult) -> list[Chart]:
    """Lays the t-z curve of the tested length, in each borehole, over the test's loading curve."""
    series, reach = [], float(tested.gross.settlements.max())
    for profile in (each.ground.profile for each in result.grounds):
        with suppress(NotComputedError):
            pile = tested.pile.model_copy(update={"length": tested.length})
            ultimate = ultimate_resistance(Embedded.of(pile, profile, pile.head_level + tested.length).before_scour())
            curve = load_settlement(column_of(ultimate, as_tested=True))
            series.append(curve_series(f"t-z curves in {profile.name}", curve, reach)._replace(style="dashed"))
    measured = Series("Loading curve", *tested.gross, "line and points")
    return [Chart("Test and prediction", LOAD, SETTLEMENT, [measured, *series])] if series else []


def _lacking_notice(test: LoadTest, error: NotComputedError) -> Notice:
    return Notice("criterion_not_computed", str(error), error.needs[0].input if error.needs else input_of(test))


def _notices(tested: TestedPile, failure: float | None) -> Iterator[Notice]:
    test, pile = tested.test, tested.pile
    if (failure or 0) > tested.greatest:
        message = "The criterion's load is extrapolated. As a resistance, only the greatest load applied counts."
        yield Notice("criterion_extrapolated", message, input_of(test, "criterion"))
    if tested.reloaded_to is not None:
        message = "The pile failed on reloading, below its earlier peak. As a resistance, no more than that counts."
        yield Notice("failed_on_reloading", message, input_of(test, "points"))
    if test.criterion in (None, "davisson") and pile.width > _WIDE:
        message = "Davisson's offset is for piles up to 24 in (610 mm) wide. Wider ones usually take B/30."
        yield Notice("davisson_on_wide_pile", message, input_of(test, "criterion"))
    if (test.fit_points or 0) > len(tested.fitted.loads):
        message = f"The loading curve of test “{test.name}” has fewer than {test.fit_points} points, so all are fitted."
        yield unused(input_of(test, "fit_points"), message)
    if test.name not in (pile.static_tests or ()):
        message = (
            f"Pile type “{pile.name}” does not name load test “{test.name}”, so its resistance does not rest on it."
        )
        yield unused(input_of(test), message)._replace(severity=Severity.NOTE)


def _against_resistance(tested: TestedPile, failure: float | None, result: PileResult) -> list[Check]:
    """The pile type's resistance against the most that a failed test supports, if the type does not name it."""
    test, pile = tested.test, tested.pile
    failures = [load for load in (failure, tested.reloaded_to) if load is not None]
    # A test's age is not known, so it cannot contradict a resistance that counts on setup.
    if not failures or test.name in (pile.static_tests or ()) or is_of_another_length(test, pile) or has_setup(pile):
        return []
    checks = []
    for basis, resistance in result.limits(own_strength=False):
        if resistance.value is not None:
            trace, symbol = Trace(), Q_a if basis == "service" else R_cd
            trace.given(symbol, resistance.value, resistance.source)
            trace.given(Q_u, min(failures), f"at which test {test.name} failed")
            if basis == "service":
                trace.given(FS, min(pile.safety_factor or np.inf, _LEAST_SAFETY_FACTOR), "the least for a tested pile")
            else:
                greatest = max(pile.resistance_factor or 0, _GREATEST_RESISTANCE_FACTOR)
                trace.given(phi, greatest, "the greatest for a tested pile")
            trace.apply(_SUPPORTED[symbol])
            checks.append(compare(CONTRADICTED, trace, symbol, R_test, trace.clause))
    return [governing(checks)] if checks else []


def _notes(tested: TestedPile) -> list[str]:
    net = (
        "less the rebound measured in the unloading cycles, interpolated by load"
        if tested.cycles
        else "less QL/AE, since the test has no unloading cycle"
    )
    return [
        "The criteria are those of Ezeldin's Table 4C.7, with Davisson's, Chin's and Brinch Hansen's. They read the "
        "loading curve, taken as straight between readings. A ton is the short ton, of 8.896 kN.",
        f"Net settlement is the gross {net}. Chin's and Hansen's lines are fitted to the last "
        f"{len(tested.fitted.loads)} points, and may lie beyond the loads applied.",
    ]


def _working(tested: TestedPile, readings: Mapping[Criterion, Reading]) -> Working:
    trace = Trace()
    if point := readings["davisson"].point:
        trace.heading("Davisson")
        trace.typed(L, tested.length)
        trace.typed(B, tested.pile.width)
        trace.given(A_p, section_of(tested.pile).area)
        trace.given(E_p, tested.modulus, "with the pipe's steel" * is_filled_pipe(tested.pile))
        trace.given(Q, point[0])
        trace.apply(_DAVISSON)
    if readings["corps"].point:
        trace.heading("Army Corps")
        for symbol, key in zip(_PARTS, CORPS_PARTS, strict=True):
            trace.given(symbol, (readings[key].point or (0, 0))[0])
        trace.apply(_CORPS)
    for key, (power, ratio, formula) in _FITS.items():
        if readings[key].point and (fit := tested.fit(power)):
            trace.heading(f"{CRITERIA[key].title}: {ratio} against s, by least squares")
            trace.given(C_1, 1000 * fit.slope)
            trace.given(C_2, 1000 * fit.intercept)
            trace.apply(formula)
    if not trace.entries:
        trace.remark("The loads are read from the curve, as the charts show.")
    return Working(trace)


def _table(readings: Mapping[Criterion, Reading], absent: Mapping[Criterion, str]) -> Grid:
    head = (("Criterion", None), ("Rule", None), ("Load", kinds.FORCE), ("Settlement", kinds.SIZE))
    rows: list[Sequence[str | float | None]] = []
    for key, rule in CRITERIA.items():
        point = readings[key].point
        found = (point[0], None if key == "chin" else point[1]) if point else (absent[key], None)
        rows.append((rule.title, rule.definition, *found))
    return Grid("Criteria", head, rows)


def _chart(
    title: str,
    tested: TestedPile,
    readings: Mapping[Criterion, Reading],
    keys: Sequence[Criterion],
    cycles: bool = False,
) -> Chart:
    loads, settlements = np.array(tested.test.points, dtype=float).T if cycles else tested.gross
    series = [Series("Readings" if cycles else "Loading curve", loads, settlements, "line and points")]
    if any(CRITERIA[key].chart == NET for key in keys):
        series = [*series * cycles, Series("Net settlement", *tested.net, "line and points")]
    marks = []
    for key in keys:
        point, lines = readings[key]
        for index, line in enumerate(lines):
            x, y = np.array(line).T
            series.append(Series("" if index else CRITERIA[key].title, x, y, "dashed"))
        marks += [Mark(*point, CRITERIA[key].title)] if point else []
    return Chart(title, LOAD, SETTLEMENT, series, marks)
