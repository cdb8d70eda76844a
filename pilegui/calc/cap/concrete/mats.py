"""Checks on the mats of bars: flexure, least steel, spacing and anchorage."""

from collections.abc import Iterator
from dataclasses import replace
from functools import cache

from pilegui.calc.cap import topics
from pilegui.calc.cap.concrete.bar_design import (
    anchorage_rooms,
    anchorage_trace,
    area_in_band,
    cast_high,
    centre_band,
    main_area,
    minimum_area,
    strength_area,
)
from pilegui.calc.cap.concrete.cover import depth_checks
from pilegui.calc.cap.concrete.demands import FaceDemand, MatDemand
from pilegui.calc.cap.concrete.reinforcement import Band, Mat, Reinforcement
from pilegui.calc.cap.concrete.rules import Anchorage, Rules
from pilegui.calc.cap.geometry.outline import AXES
from pilegui.calc.cap.symbols import A_min, A_req, A_s, M, b, d_b, l_a, l_d, s_b, s_max, s_min
from pilegui.calc.formula.check import Check, Site, Status, compare, governing
from pilegui.calc.formula.expression import Symbol
from pilegui.calc.formula.formula import Clause, Formula
from pilegui.calc.formula.trace import Trace
from pilegui.units import kinds
from pilegui.units.frames import SECTION

beta = Symbol("β", kinds.RATIO, "long side over short side of the cap")
A_band = Symbol("A_band", kinds.BAR_AREA, "steel needed in the band")


def mat_checks(rules: Rules, steel: Reinforcement, bottom: FaceDemand, top: FaceDemand | None) -> list[Check]:
    """Where the top and bottom bars share a check, the worse stands for both."""
    found: dict[str, list[Check]] = {}
    faces = [(steel.bottom, bottom.mats), *([(steel.top, top.mats)] if steel.top and top else [])]
    for face, demands in faces:
        for mat, demand in zip(face, demands, strict=True):
            for check in _checks_on(rules, mat, demand, main_area(face, demands, mat.axis) or None):
                found.setdefault(check.id, []).append(check)
    return [*(governing(found[key]) for key in sorted(found)), *depth_checks(rules, steel)]


def _checks_on(rules: Rules, mat: Mat, demand: MatDemand, main: float | None) -> Iterator[Check]:
    def locate(_: int) -> Site:
        return Site(mat.name)

    strength = 0.0
    if not mat.triangular:
        strength = strength_area(rules, demand, mat.depth)
        yield _flexure(rules, mat, demand)

    trace = Trace()
    mat.record(trace)
    least = minimum_area(rules, trace, mat.axis, strength, main)
    yield compare(topics.MINIMUM_STEEL[mat.axis], trace, A_min, A_s, trace.clause, locate=locate)

    if band := centre_band(rules, demand):
        yield _centre_band(rules, mat, band, max(strength, least * rules.bands_minimum_steel))

    trace = Trace()
    trace.given(s_b, mat.spacings[1], f"greatest, with {mat.bars}")
    yield compare(topics.BAR_SPACING, trace, s_b, s_max, rules.greatest_spacing(trace), locate=locate)

    trace = Trace()
    trace.given(d_b, mat.bars.size.diameter)
    trace.given(s_b, mat.spacings[0], f"least, with {mat.bars}")
    fit = compare(topics.BAR_FIT, trace, s_min, s_b, rules.least_spacing(trace), locate=locate)
    if fit.status is Status.FAIL and _fits_in_two_layers(mat, fit):
        trace.given(s_b, 2 * mat.spacings[0], "in two layers, which the typed effective depth must allow for")
        fit = compare(topics.BAR_FIT, trace, s_min, s_b, trace.clause, locate=locate)
        fit = replace(
            fit, reason=f"The {mat.name} fit only in two layers. Check that the effective depth allows for it."
        )
    yield fit

    if rooms := anchorage_rooms(rules, demand, mat.depth):
        kind: Anchorage = "hooked" if mat.hooked else "straight"
        trace = anchorage_trace(
            rules, kind, cast_high(rules.layout, mat.top, mat.depth), mat.bars.size, mat.spacings[0]
        )
        clause = trace.clause
        trace.given(
            l_a, rooms[mat.hooked], f"{kind} bars" + ", along the bend" * (mat.hooked and rules.hook_leg_counts)
        )
        yield compare(topics.DEVELOPMENT[mat.axis], trace, l_d, l_a, clause, locate=locate)


def _fits_in_two_layers(mat: Mat, fit: Check) -> bool:
    """Only typed bars with a typed depth may: otherwise the depth was worked out for one layer."""
    typed = not (mat.provided.designed or mat.top) and mat.layout.cap_type.effective_depth
    return bool(typed and fit.utilisation and fit.utilisation <= 2)


def _flexure(rules: Rules, mat: Mat, demand: MatDemand) -> Check:
    trace, cut = demand.moments.fork(), demand.cut
    trace.given(b, cut.width[0])
    trace.extend(mat.depth_trace)
    rules.steel_needed(trace)
    mat.provided.record(trace, demand.share)
    clause = rules.moment_strength(trace)
    topic = (topics.TOP_FLEXURE if mat.top else topics.FLEXURE)[mat.axis]
    return compare(topic, trace, M, rules.moment_strength_symbol, clause, demand.cap.names, cut.locate)


@cache
def _in_band(clause: Clause) -> Formula:
    return Formula(A_band, 2 / (beta + 1) * A_req, clause, SECTION)


def _centre_band(rules: Rules, mat: Mat, band: Band, flexural: float) -> Check:
    outline, trace, clause = mat.layout.outline, Trace(), rules.clause("centre band")
    trace.given(beta, max(outline.size) / min(outline.size))
    trace.given(A_req, flexural, "the short way")
    trace.apply(_in_band(clause))
    trace.given(A_s, area_in_band(mat, band), "in a band as wide as the short side, under the column")

    def locate(_: int) -> Site:
        return Site("centre band", [line for at in band[:2] for line in outline.chords(AXES[1 - mat.axis], at)])

    return compare(topics.CENTRE_BAND, trace, A_band, A_s, clause, locate=locate)
