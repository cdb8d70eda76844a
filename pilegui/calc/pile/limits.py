"""A pile's weight, and the stresses that it may take while it is driven."""

from pilegui.calc.formula.check import NotComputedError
from pilegui.calc.formula.expression import Symbol, sqrt
from pilegui.calc.formula.formula import Clause, Formula
from pilegui.calc.formula.trace import Trace
from pilegui.calc.pile.local_buckling import LOCAL_BUCKLING, Q, usable_share
from pilegui.calc.pile.needs import lacking, missing_for_compression
from pilegui.calc.pile.prestress import ASSUMED_PRESTRESS, least_prestress, prestress_of
from pilegui.calc.pile.section import is_tapered, section_of
from pilegui.calc.pile.symbols import PCF, A, A_s, F_a, f_c, f_pc, f_y
from pilegui.calc.pile.timber import SPECIES
from pilegui.model.bars import read_bars
from pilegui.model.piles import PileType
from pilegui.units import kinds
from pilegui.units.frames import LB_IN, SECTION

DRIVING = Clause("FHWA", "GEC 12, ch. 8")

f_dc = Symbol("f_dc", kinds.STRESS, "compression allowed in driving")
f_dt = Symbol("f_dt", kinds.STRESS, "tension allowed in driving")

_STEEL = tuple(Formula(limit, 0.9 * f_y, DRIVING, SECTION) for limit in (f_dc, f_dt))
_THIN_STEEL = Formula(f_dc, Q * f_y, LOCAL_BUCKLING, SECTION)
_TIMBER = tuple(Formula(limit, 3 * F_a, Clause("Usual practice"), SECTION) for limit in (f_dc, f_dt))
_PRESTRESSED_CRUSHING = Formula(f_dc, 0.85 * f_c - f_pc, DRIVING, SECTION)
_PRESTRESSED_CRACKING = Formula(f_dt, 3 * sqrt(f_c) + f_pc, DRIVING, LB_IN)
_CRUSHING = Formula(f_dc, 0.85 * f_c, DRIVING, SECTION)
_ON_BARS = Formula(f_dt, 0.7 * f_y * A_s / A, DRIVING, SECTION)
_UNCRACKED = Formula(f_dt, 3 * sqrt(f_c), DRIVING, LB_IN)


def pile_unit_weight(pile: PileType) -> float:
    return pile.unit_weight or {"steel": 490, "timber": 50}.get(pile.material, 150) * PCF


def driving_trace(pile: PileType) -> Trace:
    """Gives `f_dc` and `f_dt`, the compression and tension allowed in driving, on the area of `toe_section`."""
    trace = Trace()
    if pile.material == "cast-in-place":
        raise NotComputedError(f"Pile type “{pile.name}” is cast in place, so it has no driving stresses.")
    if pile.material == "steel" and pile.fy:
        trace.typed(f_y, pile.fy)
        trace.apply(*_STEEL)
        if (share := usable_share(pile)) < 0.9:
            trace.given(Q, share)
            trace.apply(_THIN_STEEL)
    elif pile.material == "timber" and (pile.species or pile.allowable_stress):
        trace.chosen(F_a, pile.allowable_stress, SPECIES[pile.species].compression if pile.species else 0, "tabulated")
        trace.apply(*_TIMBER)
    elif pile.is_concrete and pile.fc:
        trace.typed(f_c, pile.fc)
        _concrete(trace, pile)
    else:
        raise lacking(pile, missing_for_compression(pile), "for its driving stresses")
    return trace


def _concrete(trace: Trace, pile: PileType) -> None:
    """FHWA GEC 12: records the limits for concrete, which depend on its prestress or its bars."""
    if pile.material == "prestressed":
        if prestress := prestress_of(pile):
            trace.given(f_pc, prestress.concrete_stress)
            trace.apply(_PRESTRESSED_CRACKING)
            if is_tapered(pile):
                trace.given(f_pc, prestress.toe_stress, "at the toe")
            trace.apply(_PRESTRESSED_CRUSHING)
        else:
            # Prestress harms one limit and helps the other, so no one guess is safe for both.
            trace.given(f_pc, ASSUMED_PRESTRESS, "assumed: the strands are not described")
            trace.apply(_PRESTRESSED_CRUSHING)
            trace.given(f_pc, least_prestress(pile.length), "assumed: the least for its length")
            trace.apply(_PRESTRESSED_CRACKING)
    elif pile.bars and pile.fy:
        trace.typed(f_y, pile.fy)
        trace.given(A_s, read_bars(pile.bars).area, pile.bars)
        trace.given(A, section_of(pile).area)
        trace.apply(_CRUSHING, _ON_BARS)
    else:
        trace.remark("The bars are not described, so the concrete must stay uncracked.")
        trace.apply(_CRUSHING, _UNCRACKED)
