"""Closed links and bars for a beam's torsion. They are added to those for its shear and bending."""

import math

from pilegui.calc.beam.bars import spaced_links, straight_bars
from pilegui.calc.beam.rules import BeamRules
from pilegui.calc.beam.symbols import A_l, s_t, v, v_max
from pilegui.calc.cap import topics
from pilegui.calc.cap.concrete.schedule import BarMark
from pilegui.calc.cap.concrete.spacing import OPEN_SPACINGS, spacing_units, widest_within
from pilegui.calc.cap.geometry.layout import Layout
from pilegui.calc.cap.symbols import A_b, T_lim, T_u, b, c_c, d_b, h
from pilegui.calc.formula.check import Check, Status, compare
from pilegui.calc.formula.trace import Trace
from pilegui.model.bars import Bars, BarSize
from pilegui.units import kinds

_WIDEST_BAR_SPACING = 0.3
_CRUSHING = topics.TORSION._replace(remedy="Enlarge the beam, or stagger the piles less.")


def beam_torsion(
    forces: Trace, rules: BeamRules, link: BarSize, run: float, combinations: list[str]
) -> tuple[Check, list[BarMark]]:
    """The check of torsion, and the steel designed where the concrete alone may not carry it.

    `forces` holds `T_u`, `V`, `b`, `h` and `d`. `run` is the beam's length inside its cover.
    """
    layout, trace = rules.concrete.layout, forces.fork()
    # A code may let the concrete carry torsion only with the strength that shear leaves. A beam with links leaves none.
    clause = rules.concrete.torsion_without_links(trace, shear_used=1.0)
    check = compare(topics.TORSION, trace, T_u, T_lim, clause, combinations, layout.at_pile)
    if check.status is not Status.FAIL:
        return check, []
    trace.remark("The torsion is more than that, so closed links and bars are designed for all of it.")
    trace.given(c_c, layout.cover)
    trace.given(d_b, link.diameter, "of the links")
    trace.given(A_b, link.area)
    clause = rules.torsion_with_links(trace)
    check = compare(_CRUSHING, trace, v, v_max, clause, combinations, layout.at_pile)
    if check.status is Status.PASS:
        check.reason = "It passes only with the closed links and bars that were designed for torsion."
    return check, _torsion_steel(trace, layout, link, run) if check.utilisation is not None else []


def _torsion_steel(trace: Trace, layout: Layout, link: BarSize, run: float) -> list[BarMark]:
    """Closed links at a round spacing, and the smallest bars that give `A_l` all round the section."""
    basis, units, most = layout.basis, spacing_units(layout), float(trace[s_t].min())
    step = kinds.INCH if units == "US" else 0.025
    # No check follows, so a spacing closer than any usual one must still be given.
    spacing = widest_within((*OPEN_SPACINGS[units], 2 * step, step), most)
    perimeter = float(2 * (trace[b] + trace[h]) - 8 * trace[c_c])
    count, area = max(2 * math.ceil(perimeter / _WIDEST_BAR_SPACING / 2), 4), float(trace[A_l].max())
    size = next((size for size in basis.bar_sizes if count * size.area >= area), basis.bar_sizes[-1])
    bars = Bars(max(count, math.ceil(area / size.area)), size)
    links = spaced_links("Closed links for torsion", link, spacing, run, perimeter, designed=True)
    along = straight_bars("Bars for torsion, all round", bars, run, designed=True)
    return [links._replace(part="torsion links", in_each=2), along._replace(part="torsion bars")]
