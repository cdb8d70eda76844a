"""The neutral plane: where the drag from above meets the resistance from below."""

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from pilegui.calc.formula.check import Check, NotComputedError, Topic, compare, left_open, not_computed
from pilegui.calc.formula.expression import Array, Symbol, clamp
from pilegui.calc.formula.formula import Clause, Formula
from pilegui.calc.formula.trace import Trace, Working
from pilegui.calc.ground.resistance.axial import Ultimate
from pilegui.calc.ground.result import PileResult
from pilegui.calc.ground.symbols import Q_s, Q_t
from pilegui.calc.pile.needs import lacking, missing_for_compression
from pilegui.calc.pile.symbols import MEMBERS, P_a
from pilegui.calc.study import Amount, Axis, Chart, Mark, Series, Study
from pilegui.units import kinds

GEC_12 = Clause("FHWA GEC 12", "neutral plane")
TITLE = "Neutral plane"
NEUTRAL_PLANE = Topic("neutral_plane", "Force at the neutral plane", "Use a stronger pile, or coat it.", MEMBERS)

Q_d = Symbol("Q_d", kinds.FORCE, "dead load on the pile")
Q_n = Symbol("Q_n", kinds.FORCE, "drag force above the neutral plane")
Q_max = Symbol("Q_max", kinds.FORCE, "greatest force in the pile")
z_n = Symbol("z_n", kinds.LENGTH, "depth of the neutral plane")

_FORCES = (Formula(Q_n, clamp((Q_s + Q_t - Q_d) / 2, 0, Q_s), GEC_12), Formula(Q_max, Q_d + Q_n, GEC_12))


class Transfer(NamedTuple):
    """How a pile passes its load to the ground, along the shaft and at the toe."""

    depths: Array
    shaft: Array
    """The ultimate shaft force above each depth."""
    toe: float


def neutral_plane_of(result: PileResult, dead_load: float) -> Study:
    """The neutral plane in the borehole where its force is greatest, with a check of the pile if the ground settles."""
    dragged = [each for each in result.grounds if each.drag]
    cases = (case for each in dragged or result.grounds for case in each.cases)
    studies = (neutral_plane_study(_transfer(case), dead_load) for case in cases)
    study = max(studies, key=_greatest_force)
    return replace(study, checks=[_strength_check(result, _greatest_force(study))]) if dragged else study


def _transfer(ultimate: Ultimate) -> Transfer:
    return Transfer(*ultimate.shaft.cumulative(), ultimate.toe.force)


def _greatest_force(study: Study) -> float:
    return study.values["neutral_plane_force"].value or 0.0


def _strength_check(result: PileResult, force: float) -> Check:
    """FHWA GEC 12: the force at the neutral plane, against the compression that the pile itself allows."""
    own, trace = result.structural, Trace()
    if own is None:
        fields = missing_for_compression(result.pile)
        return left_open(NEUTRAL_PLANE, lacking(result.pile, fields, "for the force that drag puts in it"))
    if own.value is None:
        return not_computed(NEUTRAL_PLANE, NotComputedError(own.source, *own.needs))
    trace.given(Q_max, force, "at the neutral plane")
    trace.given(P_a, own.value, own.source)
    return compare(NEUTRAL_PLANE, trace, Q_max, P_a, GEC_12)


def neutral_plane_study(transfer: Transfer, dead_load: float) -> Study:
    depths, shaft, toe = transfer
    trace = Trace()
    trace.given(Q_d, dead_load)
    trace.given(Q_s, shaft[-1], "over the whole length")
    trace.given(Q_t, toe)
    peak = float(trace.apply(*_FORCES))
    depth = float(np.interp(trace[Q_n], shaft, depths))
    trace.given(z_n, depth, "where the shaft force adds up to the drag")
    values = {
        "neutral_plane_depth": Amount("Depth of the neutral plane", depth, kinds.LENGTH),
        "neutral_plane_drag": Amount("Drag above the neutral plane", float(trace[Q_n]), kinds.FORCE),
        "neutral_plane_force": Amount("Greatest force in the pile", peak, kinds.FORCE),
    }

    def figures(_: object) -> list[Chart]:
        shown = np.unique(np.linspace(0, len(depths) - 1, 120).astype(int))
        series = [
            Series("Dead load and drag", dead_load + shaft[shown], depths[shown]),
            Series("Resistance below", toe + shaft[-1] - shaft[shown], depths[shown], "dashed"),
        ]
        axes = Axis("Axial force", kinds.FORCE), Axis("Depth", kinds.LENGTH, downward=True)
        return [Chart(TITLE, *axes, series, [Mark(peak, depth, TITLE)])]

    note = "The shaft and the toe are taken as fully mobilised, which gives the deepest plane and the greatest drag."
    return Study(TITLE, values, (), Working(trace), (), [note], figures)
