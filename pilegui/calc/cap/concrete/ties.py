"""The ties of a deep cap's truss: their lever arm, their share of the bars, and their strength."""

import numpy as np

from pilegui.calc.cap import topics
from pilegui.calc.cap.concrete.reinforcement import Reinforcement
from pilegui.calc.cap.concrete.rules import Rules
from pilegui.calc.cap.forces.factored_forces import FactoredCap
from pilegui.calc.cap.geometry.layout import Layout
from pilegui.calc.cap.sections.truss import T, Truss, z
from pilegui.calc.cap.symbols import A_s, d, f_s
from pilegui.calc.formula.check import Check, NotComputedError, compare
from pilegui.calc.formula.expression import Array, Symbol
from pilegui.calc.formula.formula import BY_GEOMETRY, Formula
from pilegui.calc.formula.trace import Trace
from pilegui.units import kinds
from pilegui.units.frames import SECTION

u_c = Symbol("u_c", kinds.SIZE, "depth of the node under the column")
T_r = Symbol("T_r", kinds.FORCE, "design strength of the tie")

_LEVER_ARM = Formula(z, d - u_c / 2, BY_GEOMETRY, SECTION)
_NODE_DEPTH = Formula(u_c, 0.2 * d, BY_GEOMETRY, SECTION)
_TIE_STRENGTH = Formula(T_r, A_s * f_s, frame=SECTION)


def lever_arm(trace: Trace, layout: Layout, depth: float) -> None:
    """Put the lever arm `z` in the trace, from the ties up to the node under the column."""
    if layout.cap_type.method == "truss":
        trace.given(z, depth, "the effective depth, with the column taken as a point")
        return
    trace.given(d, depth)
    if layout.cap_type.node_depth:
        trace.typed(u_c, layout.cap_type.node_depth)
    else:
        trace.apply(_NODE_DEPTH)
    if trace.apply(_LEVER_ARM) < depth / 2:
        raise NotComputedError("The node under the column is deeper than the effective depth.")


def tie_shares(truss: Truss) -> Array:
    """The part of each mat's bars that a tie may count, indexed by end of a tie, then axis.

    Only bars within 1.5 pile widths of the tie count. The share is infinite for a mat that the tie does not use.
    """
    layout, directions = truss.layout, truss.directions
    if layout.cap_type.bar_layout == "triangular":
        return np.ones_like(directions)
    reach = 1.5 * layout.pile.width
    widely_spaced = not layout.is_joined_within(2 * reach + 0.002)
    band = reach + (min(reach, float(layout.pile_edges.min())) if widely_spaced else reach)
    # The truss lists each tie twice, once for each of its ends.
    ties = np.maximum(directions.sum(axis=0) / 2, 1)
    return np.where(directions > 0.2, np.minimum(1 / ties, band / layout.outline.size[::-1]), np.inf)


def tie_check(trace: Trace, cap: FactoredCap, truss: Truss, steel: Reinforcement, rules: Rules) -> Check:
    """The force in each tie against the strength of its share of the bars. The trace already holds the lever arm."""
    truss.forces(cap, trace)
    areas = (tie_shares(truss) * [mat.bars.area for mat in steel.bottom]).min(axis=1)
    bars = " and ".join(dict.fromkeys(str(mat.bars) for mat in steel.bottom))
    trace.given(A_s, areas, f"this tie's share of {bars}")
    clause = rules.steel_strength(trace, "tie")
    trace.apply(_TIE_STRENGTH)
    return compare(topics.TIE, trace, T, T_r, clause, cap.names, truss.locate)
