"""The band under the column in which some codes gather the short bars of an oblong cap."""

import math
from dataclasses import replace
from functools import cache

from pilegui.calc.cap import topics
from pilegui.calc.cap.concrete.demands import MatDemand
from pilegui.calc.cap.concrete.reinforcement import Band, Mat
from pilegui.calc.cap.concrete.rules import Rules
from pilegui.calc.cap.geometry.outline import AXES
from pilegui.calc.cap.symbols import A_req, A_s
from pilegui.calc.formula.check import Check, Site, compare
from pilegui.calc.formula.expression import Symbol
from pilegui.calc.formula.formula import Clause, Formula
from pilegui.calc.formula.trace import Trace
from pilegui.units import kinds
from pilegui.units.frames import SECTION

beta = Symbol("β", kinds.RATIO, "long side over short side of the cap")
A_band = Symbol("A_band", kinds.BAR_AREA, "steel needed in the band")


@cache
def _in_band(clause: Clause) -> Formula:
    return Formula(A_band, 2 / (beta + 1) * A_req, clause, SECTION)


def centre_band(rules: Rules, demand: MatDemand) -> Band | None:
    """The band for a mat, with the part of the flexural steel that belongs in it. None where the mat needs none."""
    layout, axis = rules.layout, demand.axis
    short, long = layout.outline.size[axis], layout.outline.size[1 - axis]
    oblong = layout.outline.is_rectangle and short < long - 0.001 and len(layout.columns) == 1
    if not (oblong and rules.has_centre_band and layout.cap_type.method == "beam" and demand.bends and not demand.top):
        return None
    low = min(
        max(layout.centres[0, 1 - axis] - short / 2, layout.outline.low[1 - axis]),
        layout.outline.high[1 - axis] - short,
    )
    return Band(float(low), float(low + short), float(2 / (long / short + 1)))


def area_in_band(mat: Mat, band: Band) -> float:
    return float(((mat.positions > band.low - 1e-6) & (mat.positions < band.high + 1e-6)).sum() * mat.bars.size.area)


def gathered_in_band(mat: Mat, band: Band | None, flexural: float) -> Mat:
    """The mat with its share of the flexural steel in the band. Bars stay evenly spaced if that is enough."""
    if band is None or area_in_band(mat, band) >= band.share * flexural:
        return mat
    wanted = math.ceil(band.share * flexural / mat.bars.size.area - 1e-9) / mat.bars.number
    return replace(mat, band=band._replace(share=min(wanted, 1.0)))


def centre_band_check(rules: Rules, mat: Mat, band: Band, flexural: float) -> Check:
    """The band's share of the flexural steel, against the area of the bars that lie in it."""
    outline, trace, clause = mat.layout.outline, Trace(), rules.clause("centre band")
    trace.given(beta, max(outline.size) / min(outline.size))
    trace.given(A_req, flexural, "the short way")
    trace.apply(_in_band(clause))
    trace.given(A_s, area_in_band(mat, band), "in a band as wide as the short side, under the column")

    def locate(_: int) -> Site:
        return Site("centre band", [line for at in band[:2] for line in outline.chords(AXES[1 - mat.axis], at)])

    return compare(topics.CENTRE_BAND, trace, A_band, A_s, clause, locate=locate)
