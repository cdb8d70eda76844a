"""Lifting a pile at one, two or three points."""

import math
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from pilegui.calc.formula.check import Check, Status, Topic, compare, left_open
from pilegui.calc.formula.expression import Array, Symbol, maximum, minimum, sqrt
from pilegui.calc.formula.formula import BY_STATICS, Formula
from pilegui.calc.formula.trace import Trace, Working
from pilegui.calc.pile.limits import pile_unit_weight
from pilegui.calc.pile.member import Member
from pilegui.calc.pile.needs import lacking, missing_for_bending
from pilegui.calc.pile.section import is_tapered, toe_section
from pilegui.calc.pile.symbols import FOTINOS, MEMBERS, A, F_b, L, S, aci, f_c, f_pc, f_t
from pilegui.calc.study import Amount, Axis, Chart, Context, Series, Study
from pilegui.model.piles import PileType
from pilegui.units import kinds
from pilegui.units.frames import SECTION

USUAL_IMPACT = 0.5
HANDLING = Topic("handling", "Lifting", "Lift at more points, add prestress or steel, or splice the pile.", MEMBERS)


class Lift(NamedTuple):
    name: str
    points: tuple[float, ...]
    """The pick-up points, as shares of the length from the head. They are placed to make the greatest moment least."""
    shares: tuple[float, ...]
    """The share of the weight at each point. What is left rests on the toe."""

    @property
    def coefficient(self) -> float:
        """The greatest moment over wL². It is that of the overhang at the head."""
        return self.points[0] ** 2 / 2

    def moments(self, along: Array) -> Array:
        """Gives the sagging moment over wL², at shares of the length from the head."""
        return np.asarray(np.maximum(along[:, None] - self.points, 0) @ self.shares - along**2 / 2)


_ONE, _TWO, _THREE = 1 - math.sqrt(0.5), (math.sqrt(2) - 1) / 2, (math.sqrt(2) - 1) / 3
LIFTS = {
    1: Lift("one point", (_ONE,), (math.sqrt(0.5),)),
    2: Lift("two points", (_TWO, 1 - _TWO), (1 / 2,) * 2),
    3: Lift("three points", (_THREE, 0.5, 1 - _THREE), (1 / 3,) * 3),
}

gamma = Symbol("γ", kinds.UNIT_WEIGHT, "unit weight")
A_w = Symbol(A.name, kinds.AREA, A.meaning)
impact = Symbol("i", kinds.RATIO, "impact")
w = Symbol("w", kinds.LINE_LOAD, "weight of the pile")
M_r = Symbol("φM_n", kinds.MOMENT, "design bending strength")
M_a = Symbol("M_a", kinds.MOMENT, "moment allowed in lifting")
f_b = Symbol("f_b", kinds.STRESS, "bending stress")
f_pt = Symbol("f_pt", kinds.STRESS, "prestress at the toe")
L_max = Symbol("L_max", kinds.LENGTH, "longest pile for this lift")
_K = {n: Symbol(f"k_{n}", kinds.RATIO, f"moment coefficient, {lift.name}") for n, lift in LIFTS.items()}
_M = {n: Symbol(f"M_{n}", kinds.MOMENT, f"moment, lifted at {lift.name}") for n, lift in LIFTS.items()}

_WEIGHT = Formula(w, gamma * A_w)
_UNCRACKED = Formula(M_a, (f_pc + f_t) * S, FOTINOS, SECTION)
_UNCRUSHED = {
    most: Formula(M_a, minimum(f_pc + f_t, maximum(0.6 * f_c - most, 0)) * S, FOTINOS, SECTION) for most in (f_pc, f_pt)
}
_ELASTIC = Formula(M_a, F_b * S, frame=SECTION)
_REINFORCED = Formula(M_a, M_r / 1.4, aci("5.3.1"))


class Handling(NamedTuple):
    study: Study
    lift: Lift | None
    """The lift that was chosen, or else the simplest that works."""


def handling(member: Member) -> Handling | None:
    """Gives the lifting moments and the check of one lift, or None for a pile that is not lifted."""
    pile = member.pile
    if not (member.section and pile.length and _is_lifted(pile)):
        return None
    trace = _lifting_moments(pile, member.section.area)
    moments = {n: float(trace[_M[n]]) for n in LIFTS}
    values = {f"lift_moment_{n}": Amount(f"Moment, {LIFTS[n].name}", moments[n], kinds.MOMENT) for n in LIFTS}
    notes = ["The moments include impact. One point: the toe rests on the ground. Three points: equal sling forces."]
    checks, chosen, allowed = list[Check](), pile.lift_points, _allowed_moment(member)
    if allowed:
        tried = {n: _lift_check(trace, allowed, n) for n in LIFTS}
        chosen = chosen or next((n for n, check in tried.items() if check.status is Status.PASS), 3)
        checks.append(replace(tried[chosen], reason=f"Lift it at {LIFTS[chosen].name}, as the pile sheet shows."))
        found = tried[chosen].working.trace
        values = {
            f"lift_moment_{chosen}": values[f"lift_moment_{chosen}"],
            **values,
            "lift_points": Amount("Pick-up points", chosen, kinds.RATIO),
            "lift_stress": Amount("Bending stress in that lift", float(found[f_b]), kinds.STRESS),
            "longest_pile": Amount("Longest pile for that lift", float(found[L_max]), kinds.LENGTH),
        }
        notes += ["It is lifted in one length, on a flat face, with its concrete at full strength."] * pile.is_concrete
    elif chosen:
        checks.append(left_open(HANDLING, lacking(pile, missing_for_bending(pile), "for its lift")))
    else:
        notes.append("Lifting is not checked: the pile's strength and steel are not both described.")

    def figures(_: Context) -> list[Chart]:
        return [_chart(trace, float(allowed[M_a]) if allowed else None)] if pile.fc or allowed else []

    study = Study("Handling", values, checks, Working(trace), notes=notes, figures=figures)
    return Handling(study, LIFTS[chosen] if chosen else None)


def _lifting_moments(pile: PileType, area: float) -> Trace:
    """Gives the greatest moment, with impact, for each of the three lifts."""
    trace = Trace()
    trace.typed(L, pile.length)
    trace.given(A_w, area)
    trace.chosen(gamma, pile.unit_weight, pile_unit_weight(pile))
    trace.chosen(impact, pile.lift_impact, USUAL_IMPACT)
    trace.apply(_WEIGHT)
    for n, lift in LIFTS.items():
        trace.given(_K[n], lift.coefficient, f"lifted {lift.points[0]:.3f} L from the head")
        trace.apply(Formula(_M[n], _K[n] * (1 + impact) * w * L**2, BY_STATICS))
    return trace


def _is_lifted(pile: PileType) -> bool:
    """Says whether lifting applies: always to precast concrete, and to steel or timber if a lift is typed."""
    if pile.material_name == "precast":
        return True
    asked = pile.lift_points is not None or pile.lift_impact is not None
    return pile.material == "prestressed" or (asked and pile.material != "cast-in-place")


def _allowed_moment(member: Member) -> Trace | None:
    """Gives `M_a`, the moment allowed in lifting, or None where the pile's strength is not described."""
    trace = Trace()
    trace.given(S, toe_section(member.pile).section_modulus)
    if member.prestress:
        trace.given(f_pc, member.prestress.concrete_stress)
        trace.chosen(f_t, member.pile.lift_tension, 0.0)
        if member.pile.fc:
            trace.typed(f_c, member.pile.fc)
        if tapered := is_tapered(member.pile):
            trace.given(f_pt, member.prestress.toe_stress)
        trace.apply(_UNCRUSHED[f_pt if tapered else f_pc] if member.pile.fc else _UNCRACKED)
    elif member.diagram:
        trace.given(M_r, member.diagram.pure_bending, "by strain compatibility")
        trace.apply(_REINFORCED)
    elif not member.pile.is_concrete and member.stresses and F_b in member.stresses.values:
        trace.given(F_b, member.stresses[F_b])
        trace.apply(_ELASTIC)
    else:
        return None
    return trace


def _lift_check(moments: Trace, allowed: Trace, n: int) -> Check:
    """Checks the moment of a lift at `n` points against the moment allowed."""
    trace, clause = allowed.fork(), allowed.clause
    for symbol in (L, _M[n]):
        trace.given(symbol, moments[symbol])
    trace.apply(Formula(f_b, _M[n] / S, frame=SECTION), Formula(L_max, L * sqrt(M_a / _M[n])))
    return compare(HANDLING, trace, _M[n], M_a, clause)


def _chart(trace: Trace, allowed: float | None) -> Chart:
    length, scale = trace[L], (1 + trace[impact]) * trace[w] * trace[L] ** 2
    along = np.union1d(np.linspace(0, 1, 121), [point for lift in LIFTS.values() for point in lift.points])
    series = [Series(lift.name.capitalize(), along * length, lift.moments(along) * scale) for lift in LIFTS.values()]
    if allowed is not None:
        series += [Series(name, (0, length), (m, m), "dashed") for name, m in (("Allowed", allowed), ("", -allowed))]
    return Chart("Lifting", Axis("From the head", kinds.LENGTH), Axis("Sagging moment", kinds.MOMENT), series)
