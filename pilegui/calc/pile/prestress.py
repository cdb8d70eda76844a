"""Concentric pretensioning: the strands, their losses, and the prestress that is left."""

import math
from typing import NamedTuple

from pilegui.calc.formula.check import Check, NotComputedError, Topic, compare
from pilegui.calc.formula.expression import Symbol, if_at_most, maximum, minimum, sqrt
from pilegui.calc.formula.formula import BY_STATICS, Clause, Formula
from pilegui.calc.formula.notice import Notice
from pilegui.calc.formula.trace import Trace, Working
from pilegui.calc.pile.section import bore_of, is_tapered, section_of, toe_section
from pilegui.calc.pile.symbols import FOOT, KSI, MEMBERS, PSI, A, L, aci, f_c, f_pc, f_pu, f_se
from pilegui.calc.study import Amount, Study
from pilegui.model.inputs import input_of
from pilegui.model.pile_parts import GRADE_270, Strands
from pilegui.model.piles import PileType
from pilegui.units import kinds
from pilegui.units.frames import LB_IN, SECTION
from pilegui.units.kinds import INCH

STRAND_MODULUS = 28_500 * KSI
USUAL_STRAND = INCH / 2
USUAL_JACKING = 0.75
USUAL_RELEASE = 3500 * PSI
USUAL_HUMIDITY = 70.0
ASSUMED_PRESTRESS = 700 * PSI
GREATEST_USUAL_PRESTRESS = 1200 * PSI
_FEWEST, _MOST = 4, 200
# Seven-wire strand: ASTM A416 Grade 270 in inches, then EN 10138 in millimetres.
_AREAS = {d * INCH: a * INCH**2 for d, a in ((0.375, 0.085), (0.4375, 0.115), (0.5, 0.153), (0.6, 0.217))} | {
    d / 1e3: a / 1e6 for d, a in ((9.3, 52), (12.5, 93), (12.9, 100), (15.7, 150))
}

LEAST_PRESTRESS = Topic("least_prestress", "Least prestress", "Add strands.", MEMBERS)
RELEASE = Topic("release_stress", "Stress at release", "Release at a higher strength, or use fewer strands.", MEMBERS)
ZIA = Clause("PCI", "Zia and others")

n = Symbol("n", kinds.RATIO, "number of strands")
n_req = Symbol("n_req", kinds.RATIO, "strands that the target needs")
A_p = Symbol("A_p", kinds.BAR_AREA, "area of one strand")
k_j = Symbol("k_j", kinds.RATIO, "jacking stress over strength")
f_pi = Symbol("f_pi", kinds.STEEL_STRESS, "jacking stress")
f_ci = Symbol("f′_ci", kinds.STRESS, "concrete strength at release")
f_cir = Symbol("f_cir", kinds.STRESS, "concrete stress just after release")
f_lim = Symbol("f_lim", kinds.STRESS, "limit on that stress")
f_min = Symbol("f_min", kinds.STRESS, "least effective prestress")
f_aim = Symbol("f_aim", kinds.STRESS, "target prestress")
E_p = Symbol("E_p", kinds.STEEL_STRESS, "modulus of the strands")
r_vs = Symbol("r_vs", kinds.SIZE, "volume over surface")
RH = Symbol("RH", kinds.RATIO, "relative humidity, per cent")
C = Symbol("C", kinds.RATIO, "relaxation factor")
ES, CR, SH, RE = (
    Symbol(name, kinds.STEEL_STRESS, f"loss by {cause}")
    for name, cause in (("ES", "elastic shortening"), ("CR", "creep"), ("SH", "shrinkage"), ("RE", "relaxation"))
)
loss = Symbol("Δf_p", kinds.STEEL_STRESS, "total loss")
P_e = Symbol("P_e", kinds.FORCE, "effective force in one strand")
P_c = Symbol("P_c", kinds.FORCE, "force in one strand that counts towards the least prestress")

_JACKED = (Formula(f_pi, k_j * f_pu, frame=SECTION), Formula(f_cir, 0.9 * n * A_p * f_pi / A, ZIA, SECTION))
_CONCRETE_LOSSES = (
    Formula(ES, f_cir * E_p / (57000 * sqrt(f_ci)), ZIA, LB_IN),
    Formula(CR, 2 * f_cir * E_p / (57000 * sqrt(f_c)), ZIA, LB_IN),
    Formula(SH, 8.2 * E_p / 1000000 * maximum(1 - 0.06 * r_vs, 0) * (100 - RH), ZIA, LB_IN),
)
_RELAXATION = {
    "low": (
        Formula(C, maximum(k_j / 0.21 * (k_j / 0.9 - 0.55), k_j / 4.25), ZIA),
        Formula(RE, maximum(5000 - 0.04 * (ES + CR + SH), 0) * C, ZIA, LB_IN),
    ),
    "normal": (
        Formula(C, if_at_most(0.7, k_j, 1 + 9 * (k_j - 0.7), k_j / 0.19 * (k_j / 0.85 - 0.55)), ZIA),
        Formula(RE, maximum(20000 - 0.15 * (ES + CR + SH), 0) * C, ZIA, LB_IN),
    ),
}
_TOTAL_LOSS = Formula(loss, ES + CR + SH + RE, ZIA, SECTION)
_AFTER_LOSSES = Formula(f_se, f_pi - loss, frame=SECTION)
_EFFECTIVE = (Formula(P_e, A_p * f_se, frame=SECTION), Formula(f_pc, n * P_e / A, frame=SECTION))
_NEEDED = Formula(n_req, f_aim * A / P_e, BY_STATICS, SECTION)
# The code sets its least prestress with a total loss of 30,000 psi, which is often more than is computed.
_COUNTED = Formula(P_c, A_p * minimum(f_se, f_pi - 30000), aci("13.4.5.5"), LB_IN)
_COUNTED_PRESTRESS = Formula(f_pc, n * P_c / A, frame=SECTION)
_NEEDED_FOR_LEAST = Formula(n_req, f_aim * A / P_c, BY_STATICS, SECTION)
_RELEASE_LIMIT = Formula(f_lim, 0.6 * f_ci, aci("24.5.3.1"), SECTION)


class Prestress(NamedTuple):
    number: int
    diameter: float
    area: float
    """The area of all the strands together."""
    strength: float
    strand_stress: float
    """The effective stress in the strands, after losses."""
    concrete_stress: float
    """The effective prestress at the head, where a tapered pile has least."""
    toe_stress: float
    trace: Trace


def least_prestress(length: float | None) -> float:
    """ACI 318-19 Table 13.4.5.4: gives the least effective prestress. An unknown length takes the greatest value."""
    feet = length / FOOT - 1e-9 if length else math.inf
    return (400 if feet <= 30 else 550 if feet <= 50 else 700) * PSI


def strand_area(diameter: float) -> float:
    """Gives the area of a seven-wire strand: tabulated for a standard size, and otherwise 0.6 d²."""
    nearest = min(_AREAS, key=lambda listed: abs(listed - diameter))
    return _AREAS[nearest] if abs(nearest - diameter) < 6e-5 else 0.6 * diameter**2


def prestress_of(pile: PileType) -> Prestress | None:
    """Gives the prestress, designing the number of strands if it is not typed. None where it is not described."""
    strands = pile.strands
    if pile.material != "prestressed" or strands is None:
        return None
    if pile.fc is None and strands.effective_stress is None and strands.losses is None:
        return None
    target = strands.target_prestress or least_prestress(pile.length)
    for count in [strands.count] if strands.count else range(_FEWEST, _MOST + 1):
        trace = _effective_prestress(pile, strands, count)
        if strands.count or (trace if strands.target_prestress else _as_counted(trace))[f_pc] >= target:
            break
    else:
        raise NotComputedError(f"No number of these strands gives pile type “{pile.name}” its target prestress.")
    if not trace[f_se] > 0:
        raise NotComputedError(f"The losses leave pile type “{pile.name}” no prestress. Check its strands and size.")
    if strands.target_prestress or not strands.count:
        trace.chosen(f_aim, strands.target_prestress, target, "the least for its length")
        by_code = loss in trace.values and not strands.target_prestress
        trace.apply(*(_COUNTED, _NEEDED_FOR_LEAST) if by_code else (_NEEDED,))
    strength, in_strand, in_concrete = (float(trace[symbol]) for symbol in (f_pu, f_se, f_pc))
    diameter = strands.diameter or USUAL_STRAND
    at_toe = in_concrete * (section_of(pile).area / toe_section(pile).area)
    return Prestress(count, diameter, count * float(trace[A_p]), strength, in_strand, in_concrete, at_toe, trace)


def _effective_prestress(pile: PileType, strands: Strands, count: int) -> Trace:
    """Gives the working of `f_se` and `f_pc` for `count` strands."""
    trace = Trace()
    trace.given(A, toe_section(pile).area, "at the toe, where the losses are greatest" * is_tapered(pile))
    trace.chosen(n, strands.count, count, "designed")
    trace.chosen(A_p, strands.area, strand_area(strands.diameter or USUAL_STRAND), "seven-wire strand")
    trace.chosen(f_pu, strands.strength, GRADE_270)
    trace.chosen(k_j, strands.jacking_ratio, USUAL_JACKING)
    trace.apply(*_JACKED)
    if strands.effective_stress:
        trace.typed(f_se, strands.effective_stress)
    else:
        if strands.losses is None:
            _compute_losses(trace, pile, strands)
        else:
            trace.typed(loss, strands.losses)
        trace.apply(_AFTER_LOSSES)
    if is_tapered(pile):
        trace.given(A, section_of(pile).area, "at the head, where the prestress is least")
    trace.apply(*_EFFECTIVE)
    return trace


def _as_counted(stressed: Trace) -> Trace:
    """ACI 318-19 13.4.5.5: gives the `f_pc` that counts towards the least. A typed effective stress stands as it is."""
    trace = Trace()
    if loss not in stressed.values:
        trace.given(f_pc, stressed[f_pc])
        return trace
    for symbol in (n, A_p, A, f_pi, f_se):
        trace.given(symbol, stressed[symbol])
    trace.apply(_COUNTED, _COUNTED_PRESTRESS)
    return trace


def _compute_losses(trace: Trace, pile: PileType, strands: Strands) -> None:
    """Records the losses by shortening, creep, shrinkage and relaxation, after Zia and others."""
    assert pile.fc
    trace.typed(f_c, pile.fc)
    trace.chosen(f_ci, strands.release_strength, min(USUAL_RELEASE, pile.fc))
    trace.given(E_p, STRAND_MODULUS)
    trace.given(r_vs, trace[A] / (pile.perimeter_ratio * (pile.toe_width or pile.width) + math.pi * bore_of(pile)))
    trace.chosen(RH, strands.humidity, USUAL_HUMIDITY)
    trace.apply(*_CONCRETE_LOSSES, *_RELAXATION[strands.relaxation or "low"], _TOTAL_LOSS)


def prestress_study(pile: PileType, prestress: Prestress) -> Study:
    trace, checks, notes = prestress.trace, list[Check](), list[str]()
    values = {
        "effective_prestress": Amount("Effective prestress", prestress.concrete_stress, kinds.STRESS),
        "strand_count": Amount("Strands", prestress.number, kinds.RATIO),
        "strand_force": Amount("Force in a strand", float(trace[P_e]), kinds.FORCE),
        "release_stress": Amount("Stress at release", float(trace[f_cir]), kinds.STRESS),
    }
    if loss in trace.values:
        values["prestress_loss"] = Amount("Total loss", float(trace[loss]), kinds.STEEL_STRESS)
    if n_req in trace.values:
        values["strands_needed"] = Amount("Strands for the target", float(trace[n_req]), kinds.RATIO)
    if pile.length:
        checks.append(_least_prestress_check(trace, pile.length))
    else:
        notes.append("The least prestress is not checked: the pile has no length.")
    if pile.strands and pile.strands.release_strength:
        checks.append(_release_check(trace, pile.strands.release_strength))
    else:
        notes.append("The stress at release is not checked: the concrete's strength at release is not given.")
    notices = []
    if n_req in trace.values and trace[n_req] > prestress.number:
        message = f"The strands of {pile.name} give less than its target prestress."
        notices.append(Notice("prestress_below_target", message, input_of(pile, "strands", "count")))
    return Study("Prestress", values, checks, Working(trace), notices, notes)


def _least_prestress_check(prestress: Trace, length: float) -> Check:
    """ACI 318-19 13.4.5.4: the least effective prestress for the pile's length."""
    trace = _as_counted(prestress)
    trace.typed(L, length)
    trace.given(f_min, least_prestress(length), "400 psi to 30 ft, 550 psi to 50 ft, then 700 psi")
    return compare(LEAST_PRESTRESS, trace, f_min, f_pc, aci("13.4.5.4"))


def _release_check(prestress: Trace, release_strength: float) -> Check:
    """ACI 318-19 24.5.3.1: the compression just after release is at most 0.6 f′ci."""
    trace = Trace()
    trace.given(f_cir, prestress[f_cir])
    trace.typed(f_ci, release_strength)
    trace.apply(_RELEASE_LIMIT)
    return compare(RELEASE, trace, f_cir, f_lim, trace.clause)
