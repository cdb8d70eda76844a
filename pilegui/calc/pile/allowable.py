"""Allowable stresses, and the load that they allow on a pile that the ground supports along its length."""

import math

from pilegui.calc.formula.expression import Expr, Symbol, fraction, maximum, minimum
from pilegui.calc.formula.formula import Clause, Formula
from pilegui.calc.formula.trace import Trace
from pilegui.calc.pile.interaction import Diagram, casing_of
from pilegui.calc.pile.local_buckling import LOCAL_BUCKLING, Q, local_buckling
from pilegui.calc.pile.prestress import ASSUMED_PRESTRESS, Prestress
from pilegui.calc.pile.section import toe_section
from pilegui.calc.pile.symbols import CORPS, FOTINOS, KSI, A, A_s, F_a, F_b, P_a, aci, f_c, f_pc, f_y
from pilegui.calc.pile.timber import SPECIES
from pilegui.model.bars import read_bars
from pilegui.model.piles import PileType
from pilegui.units import kinds
from pilegui.units.frames import LB_IN, SECTION, Frame, FramePair

CORPS_LOAD_FACTOR = 1.9
HYDRAULIC_FACTOR, HYDRAULIC_TENSION = 1.3, 1.65
_TABLE, _IBC = aci("13.4.2.1"), Clause("IBC 2021", "1810.3.2.6")

F_u = Symbol("F_au", kinds.STRESS, "allowable axial stress in the upper region")
f_s = Symbol("f_s", kinds.STEEL_STRESS, "allowable stress in the bars")
F_at = Symbol("F_at", kinds.STRESS, "tabulated compression, for treated timber")
F_bt = Symbol("F_bt", kinds.STRESS, "tabulated bending stress, for treated timber")
k_t = Symbol("k_t", kinds.RATIO, "treatment factor to take out")
k_h = Symbol("k_h", kinds.RATIO, "factor for a hydraulic structure")
U = Symbol("γ", kinds.RATIO, "load factor")
F_l = Symbol("F_l", kinds.STRESS, "allowable stress against local buckling")
P_r = Symbol("φP_n", kinds.FORCE, "design axial strength")


def _stress(result: Symbol, expr: Expr, clause: Clause, frame: Frame | FramePair = SECTION) -> Formula:
    return Formula(result, expr, clause, frame)


def by_corps(pile: PileType) -> bool:
    return pile.stress_rules == "Army Corps"


def allowable_stresses(pile: PileType, prestress: Prestress | None, strength: Diagram | None) -> Trace:
    """Gives `P_a` and `F_a`, and `F_b` where there is one. The Corps' precast piles need their `strength`."""
    trace = Trace()
    trace.given(A, toe_section(pile).area, "at the toe" if pile.toe_width else "")
    if pile.material == "steel":
        _steel(trace, pile)
    elif pile.material == "timber":
        _timber(trace, pile)
    else:
        trace.typed(f_c, pile.fc)
        if prestress:
            trace.given(f_pc, prestress.toe_stress, "at the toe" if pile.toe_width else "")
        elif pile.material == "prestressed":
            trace.given(f_pc, ASSUMED_PRESTRESS, "assumed: the strands are not described")
        (_corps_concrete if by_corps(pile) else _aci_concrete)(trace, pile)
    clause = trace.clause if F_a in trace.values else Clause("As entered")
    load = F_a * A
    if pile.allowable_stress:
        trace.typed(F_a, pile.allowable_stress, "in place of the rules' own")
    elif A_s in trace.values:
        load = load + f_s * A_s
    if thin := local_buckling(pile):
        _within_local_buckling(trace, thin)
    if strength and by_corps(pile) and pile.material in ("prestressed", "precast"):
        trace.given(P_r, strength.greatest, "0.7 × the lesser of 0.8 Po and the strength at e = 0.1 h")
        factor = (
            CORPS_LOAD_FACTOR if pile.material == "prestressed" else 1.7 * (HYDRAULIC_FACTOR if pile.hydraulic else 1)
        )
        trace.given(U, factor, "1.7 × 1.3, hydraulic" if factor > CORPS_LOAD_FACTOR else "")
        load = minimum(load, P_r / U)
    trace.apply(Formula(P_a, load, clause, SECTION))
    return trace


def _aci_concrete(trace: Trace, pile: PileType) -> None:
    def reduced(expr: Expr) -> Expr:
        return k_h * expr if pile.hydraulic else expr

    if pile.hydraulic:
        trace.given(k_h, 0.85, "Army Corps")
    trace.apply(_stress(F_b, reduced(0.45 * f_c), FOTINOS))
    if pile.material == "prestressed":
        trace.apply(_stress(F_a, reduced(maximum(0.33 * f_c - 0.27 * f_pc, 0)), _TABLE))
        return
    casing = casing_of(pile) if pile.material == "cast-in-place" else "plain"
    if pile.bars and pile.fy and casing != "confining":
        trace.typed(f_y, pile.fy)
        trace.given(A_s, read_bars(pile.bars).area, pile.bars)
        trace.apply(_stress(f_s, reduced(minimum(0.4 * f_y, 30000)), _IBC, LB_IN))
    if pile.material == "cast-in-place":
        trace.remark({"none": "Uncased.", "plain": "In a casing that does not confine."}.get(casing, "Confined."))
    trace.apply(_stress(F_a, reduced({"none": 0.3, "plain": 0.33, "confining": 0.4}[casing] * f_c), _TABLE))


def _corps_concrete(trace: Trace, pile: PileType) -> None:
    trace.apply(_stress(F_b, 0.4 * f_c, CORPS))
    if pile.material == "cast-in-place":
        trace.apply(_stress(F_a, (0.33 if casing_of(pile) == "confining" else 0.27) * f_c, CORPS))
    else:
        trace.apply(_stress(F_a, maximum(0.4 * f_c - f_pc, 0) if f_pc in trace.values else 0.4 * f_c, CORPS))


def _steel(trace: Trace, pile: PileType) -> None:
    trace.typed(f_y, pile.fy)
    trace.apply(_stress(F_b, (fraction(5, 9) if _is_compact(pile) else 0.5) * f_y, CORPS))
    tested = pile.toe_protection == "shoes and tests"
    if by_corps(pile):
        shod = f_y / 3 if pile.toe_protection == "shoes" else fraction(5, 6) * f_y / 3
        trace.apply(_stress(F_u, 0.5 * f_y, CORPS), _stress(F_a, f_y / 2.5 if tested else shod, CORPS))
    else:
        trace.apply(_stress(F_a, minimum(0.5 * f_y, 32000) if tested else minimum(0.35 * f_y, 24000), _IBC, LB_IN))


def _within_local_buckling(trace: Trace, thin: Trace) -> None:
    trace.entries += thin.entries
    trace.bind(Q, thin[Q])
    limit = trace.apply(_stress(F_l, Q * f_y / 1.67, LOCAL_BUCKLING))
    for stress in (F_a, F_u, F_b):
        if trace.values.get(stress, 0) > limit:
            trace.apply(_stress(stress, minimum(stress, F_l), LOCAL_BUCKLING))


def _is_compact(pile: PileType) -> bool:
    """By AISC's limits of 1989 on a flange or a pipe's wall."""
    ksi = (pile.fy or math.inf) / KSI
    if pile.shape not in ("H", "pipe") or not pile.wall:
        return True
    return pile.width / pile.wall <= (130 / math.sqrt(ksi) if pile.shape == "H" else 3300 / ksi)


def _timber(trace: Trace, pile: PileType) -> None:
    if pile.species:
        timber = SPECIES[pile.species]
        trace.given(F_at, timber.compression, pile.species)
        trace.given(F_bt, timber.bending)
        untreated = pile.treatment == "untreated or dried"
        trace.given(k_t, timber.treatment if untreated else 1.0, pile.treatment or "pressure-treated")
        trace.apply(_stress(F_b, F_bt / k_t, CORPS), _stress(F_a, F_at / k_t, CORPS))
