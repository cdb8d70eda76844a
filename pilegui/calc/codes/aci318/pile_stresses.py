"""Allowable stresses in a pile: ACI 318-19's for concrete, and the IBC's for steel."""

from pilegui.calc.formula.doubts import SourceDoubt
from pilegui.calc.formula.expression import Expr, Symbol, maximum, minimum
from pilegui.calc.formula.formula import Clause, Formula
from pilegui.calc.formula.trace import Trace
from pilegui.calc.pile.allowable import f_s
from pilegui.calc.pile.buckling import AISC, F_cr, P_b
from pilegui.calc.pile.couplings import has_couplings
from pilegui.calc.pile.interaction import casing_of
from pilegui.calc.pile.rules import StressRules
from pilegui.calc.pile.symbols import FOTINOS, A, A_s, F_a, F_b, aci, f_c, f_pc, f_y
from pilegui.model.bars import read_bars
from pilegui.model.piles import PileType
from pilegui.units import kinds
from pilegui.units.frames import LB_IN, SECTION

_TABLE, _IBC = aci("13.4.2.1"), Clause("IBC 2021", "1810.3.2.6")
_SHARE_BY_CASING = {"none": 0.3, "plain": 0.33, "confining": 0.4}
_CASING_REMARKS = {"none": "Uncased.", "plain": "In a casing that does not confine.", "confining": "Confined."}

k_h = Symbol("k_h", kinds.RATIO, "factor for a hydraulic structure")


class AciStresses(StressRules):
    steel_buckling = Formula(P_b, F_cr * A / 1.67, AISC, SECTION)
    prestress_deduction = 0.27
    prestressed_clause = FOTINOS
    sums_prestressed_ratios = True
    covers_plain_concrete = False
    limits_design_strength = False

    def record_concrete(self, trace: Trace, pile: PileType) -> None:
        """Table 13.4.2.1: the allowable axial stress. The bending stress is Fotinos's, and the bars' is the IBC's."""

        def reduced(stress: Expr) -> Expr:
            return k_h * stress if pile.hydraulic else stress

        if pile.hydraulic:
            trace.given(k_h, 0.85, "Army Corps")
        trace.apply(Formula(F_b, reduced(0.45 * f_c), FOTINOS, SECTION))
        if pile.material == "prestressed":
            axial = maximum(0.33 * f_c - self.prestress_deduction * f_pc, 0)
            trace.apply(Formula(F_a, reduced(axial), _TABLE, SECTION))
            return
        casing = casing_of(pile) if pile.material == "cast-in-place" else "plain"
        if pile.bars and pile.fy and casing != "confining":
            trace.typed(f_y, pile.fy)
            trace.given(A_s, read_bars(pile.bars).area, pile.bars)
            trace.apply(Formula(f_s, reduced(minimum(0.4 * f_y, 30000)), _IBC, LB_IN))
        if pile.material == "cast-in-place":
            trace.remark(_CASING_REMARKS[casing])
        trace.apply(Formula(F_a, reduced(_SHARE_BY_CASING[casing] * f_c), _TABLE, SECTION))

    def record_steel(self, trace: Trace, pile: PileType) -> None:
        """IBC 1810.3.2.6: the allowable axial stress, which is higher where tests justify it."""
        if has_couplings(pile):
            # A helical shaft may have 0.6 Fy within 0.5 Fu. Fu is not known, and is never less than Fy.
            trace.apply(Formula(F_a, 0.5 * f_y if pile.is_helical else minimum(0.4 * f_y, 32000), _IBC, LB_IN))
            return
        tested = pile.toe_protection == "shoes and tests"
        trace.apply(Formula(F_a, minimum(0.5 * f_y, 32000) if tested else minimum(0.35 * f_y, 24000), _IBC, LB_IN))

    def notes(self, pile: PileType) -> list[str]:
        if pile.material == "cast-in-place" and casing_of(pile) == "confining":
            return ["The casing is taken to meet ACI 318-19 13.4.2.3: sealed, mandrel-driven and strong enough."]
        if pile.material == "steel" and not (pile.allowable_stress or has_couplings(pile)):
            return [SourceDoubt.STEEL_LIMIT]
        return []
