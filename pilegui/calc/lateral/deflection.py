"""The limit on a pile head's deflection. It is the same under a cap and in a lateral case."""

import numpy as np

from pilegui.calc.formula.check import Check, Topic, left_open
from pilegui.calc.formula.expression import Symbol, Value
from pilegui.calc.formula.notice import Notice, Severity
from pilegui.calc.formula.trace import Trace
from pilegui.calc.pile.needs import lacking
from pilegui.calc.pile.prestress import prestress_of
from pilegui.calc.pile.section import toe_section
from pilegui.calc.pile.symbols import PSI
from pilegui.model.inputs import input_of
from pilegui.model.lateral import LateralCase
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
    """Records `y_lim`: the pile type's typed limit, or else the usual one."""
    trace.chosen(y_lim, pile.deflection_limit, usual_limit(pile), "by default: 25 mm, or a tenth of the width if less")


def record_case_limit(trace: Trace, case: LateralCase, pile: PileType) -> None:
    """Records `y_lim` for a lateral case. Where the case and its pile type both have a limit, the stricter governs."""
    if _case_limit_governs(case, pile):
        trace.typed(y_lim, case.deflection_limit, "for this case alone")
    else:
        record_limit(trace, pile)


def case_limit_notices(case: LateralCase, pile: PileType) -> list[Notice]:
    """Says which limit governs a case that has one of its own."""
    if not case.deflection_limit or case.method == "broms":
        return []
    has_limit = f"Lateral case “{case.name}” has a deflection limit of its own"
    if not _case_limit_governs(case, pile):
        message = f"{has_limit}, which is not used: that of pile type “{pile.name}” is at least as strict."
        severity = Severity.NOTE if case.deflection_limit == pile.deflection_limit else Severity.WARNING
    elif pile.deflection_limit:
        message = f"{has_limit}. It is stricter than that of pile type “{pile.name}”, and so governs this case."
        severity = Severity.NOTE
    else:
        message, severity = f"{has_limit}. Clear it to use its pile type's.", Severity.NOTE
    return [Notice("own_deflection_limit", message, input_of(case, "deflection_limit"), severity)]


def _case_limit_governs(case: LateralCase, pile: PileType) -> bool:
    return case.deflection_limit is not None and case.deflection_limit < (pile.deflection_limit or np.inf)


def cracks_unnoticed(pile: PileType, moment: Value, axial: Value) -> bool:
    """Says whether working loads crack a concrete pile that was analysed with its uncracked stiffness."""
    if not (pile.is_concrete and pile.fc) or pile.cracked_factor or pile.bending_stiffness:
        return False
    section, prestress = toe_section(pile), prestress_of(pile)
    rupture = 7.5 * (pile.fc / PSI) ** 0.5 * PSI + (prestress.concrete_stress if prestress else 0.0)
    return bool(np.any(moment / section.section_modulus - axial / section.area > rupture))


def cracking_left_open(pile: PileType) -> Check:
    advice = f"Its moment cracks it, and with {USUAL_CRACKED_FACTOR} of its stiffness it may exceed its limit."
    return left_open(CRACKED, lacking(pile, ["cracked_factor"], "for its deflection", advice))
