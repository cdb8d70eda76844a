"""A capping beam across its width, where it carries the wall's load out to two staggered lines of piles."""

import numpy as np

from pilegui.calc.cap.concrete.rules import Rules
from pilegui.calc.cap.geometry.layout import Layout
from pilegui.calc.cap.symbols import A_b, A_req, A_s, M, R, b, d, s_b
from pilegui.calc.formula.check import Check, Topic, compare, left_open
from pilegui.calc.formula.expression import Array, Symbol
from pilegui.calc.formula.formula import BY_GEOMETRY, Formula
from pilegui.calc.formula.trace import Trace
from pilegui.model.bars import BarSize
from pilegui.units import kinds
from pilegui.units.frames import SECTION

FLEXURE_ACROSS = Topic(
    "beam_flexure_across",
    "Beam flexure across",
    "Use larger or closer links, deepen the beam, or stagger the piles less.",
    "Bending",
)
SHEAR_ACROSS = Topic("beam_shear_across", "Beam shear across", group="Shear")

e = Symbol("e", kinds.LENGTH, "distance from the wall's centre line to the pile")

_MOMENT = Formula(M, abs(R) * e)
_LEGS = Formula(A_s, A_b * b / s_b, BY_GEOMETRY, SECTION)


class BendingAcross:
    """Bending about the wall's centre line, which the level legs of the links resist."""

    def __init__(self, rules: Rules, length: float, reactions: Array, depth: float, link: BarSize) -> None:
        """`reactions` are indexed by combination, then pile. `depth` is the effective depth."""
        self._rules, self._trace = rules, Trace()
        trace, layout = self._trace, rules.layout
        trace.remark("The wall's load is taken on its centre line. Each link has one level leg in each face.")
        trace.given(R, reactions)
        trace.given(e, _offset(layout))
        trace.apply(_MOMENT)
        trace.given(b, _lengths_over_piles(layout, length, depth), "the length of beam that works with this pile")
        trace.given(d, depth)
        rules.steel_needed(trace)
        trace.given(A_b, link.area, "of a link")

    @property
    def widest_link_spacing(self) -> float:
        trace = self._trace
        return float((trace[A_b] * trace[b] / trace[A_req]).min())

    def check(self, link_spacing: float, combinations: list[str]) -> Check:
        rules, trace = self._rules, self._trace.fork()
        trace.given(s_b, link_spacing, "of the links")
        trace.apply(_LEGS)
        clause, strength = rules.moment_strength(trace), rules.moment_strength_symbol
        return compare(FLEXURE_ACROSS, trace, M, strength, clause, combinations, rules.layout.at_pile)


def shear_across(layout: Layout, depth: float) -> list[Check]:
    """An open item where a strut from the wall to a pile would be flatter than 45°. A steeper one needs no check."""
    if _offset(layout) <= depth:
        return []
    reason = (
        "The piles stand further from the wall's centre line than the beam's effective depth. Shear across the beam "
        "and punching at the piles are not worked out here. Deepen the beam, or stagger the piles less."
    )
    return [left_open(SHEAR_ACROSS, reason)]


def _offset(layout: Layout) -> float:
    return float(abs(layout.piles[:, 1]).max())


def _lengths_over_piles(layout: Layout, length: float, depth: float) -> Array:
    """The length of beam that resists each pile's moment.

    The reaction spreads at 45° up through the depth and across to the centre line. It stops at the beam's end, and
    half way to the next pile of the same line.
    """
    reach = min(layout.pile.width / 2 + depth + _offset(layout), length / len(layout.piles))
    along = layout.piles[:, 0]
    return np.asarray(np.minimum(along + reach, length / 2) - np.maximum(along - reach, -length / 2))
