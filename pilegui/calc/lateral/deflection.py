"""The limit on a pile head's deflection. It is the same under a cap and in a lateral case."""

import numpy as np

from pilegui.calc.formula.check import Check, Topic, left_open
from pilegui.calc.formula.expression import Symbol, Value
from pilegui.calc.formula.trace import Trace
from pilegui.calc.pile.needs import lacking
from pilegui.calc.pile.prestress import prestress_of
from pilegui.calc.pile.section import toe_section
from pilegui.calc.pile.symbols import PSI
from pilegui.model.piles import PileType
from pilegui.units import kinds

DEFLECTION = Topic("lateral_deflection", "Lateral deflection", "Use a stiffer pile or more piles, or fix the heads.")
CRACKED = Topic("cracked_deflection", "Deflection once cracked")
USUAL_CRACKED_FACTOR = 0.4
_USUAL_LIMIT = 0.025

y_0 = Symbol("y_0", kinds.SIZE, "deflection of the head")
y_lim = Symbol("y_lim", kinds.SIZE, "greatest deflection allowed")


def usual_limit(pile: PileType) -> float:
    return min(_USUAL_LIMIT, pile.width / 10)


def record_limit(trace: Trace, pile: PileType) -> None:
    trace.chosen(y_lim, pile.deflection_limit, usual_limit(pile), "by default: 25 mm, or a tenth of the width if less")


def cracks_unnoticed(pile: PileType, moment: Value, axial: Value) -> bool:
    """Whether working loads crack a concrete pile that was analysed with its uncracked stiffness."""
    if not (pile.is_concrete and pile.fc) or pile.cracked_factor or pile.bending_stiffness:
        return False
    section, prestress = toe_section(pile), prestress_of(pile)
    rupture = 7.5 * (pile.fc / PSI) ** 0.5 * PSI + (prestress.concrete_stress if prestress else 0.0)
    return bool(np.any(moment / section.section_modulus - axial / section.area > rupture))


def cracking_left_open(pile: PileType) -> Check:
    advice = f"Its moment cracks it, and with {USUAL_CRACKED_FACTOR} of its stiffness it may exceed its limit."
    return left_open(CRACKED, lacking(pile, ["cracked_factor"], "for its deflection", advice))
