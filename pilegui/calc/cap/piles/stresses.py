"""Service stresses in a cap's piles, and their buckling."""

import math

import numpy as np

from pilegui.calc.cap.piles.axial_checks import within_strength_loads
from pilegui.calc.cap.piles.strength import NOTHING, Loaded
from pilegui.calc.formula.check import Check, Topic, left_open
from pilegui.calc.formula.expression import Array, Symbol, Value, maximum
from pilegui.calc.formula.formula import Clause, Formula
from pilegui.calc.formula.trace import Trace
from pilegui.calc.pile.allowable import F_u, by_corps
from pilegui.calc.pile.buckling import BUCKLING, P_b, P_ca
from pilegui.calc.pile.loads import M, P, delta
from pilegui.calc.pile.needs import lacking
from pilegui.calc.pile.section import h_moduli, is_tapered, outline_points, solid_width, toe_section
from pilegui.calc.pile.symbols import CORPS, FOTINOS, MEMBERS, A, F_a, F_b, S, f_pc, f_t
from pilegui.units import kinds
from pilegui.units.frames import SECTION

COMBINED = Topic("pile_combined_stress", "Pile axial load and bending", "Use a larger pile, or more piles.", MEMBERS)
COMPRESSED = Topic("pile_fibre_compression", "Pile fibre compression", "Use a larger or stronger pile.", MEMBERS)
STRETCHED = Topic("pile_fibre_tension", "Pile fibre tension", "Add prestress, or use a larger pile.", MEMBERS)

k_i = Symbol("k_i", kinds.RATIO, "increase that the combination allows")
k_d = Symbol("k_d", kinds.RATIO, "factor for bending that is not square to a face")
f_a = Symbol("f_a", kinds.STRESS, "axial stress")
f_b = Symbol("f_b", kinds.STRESS, "bending stress")
f_max = Symbol("f_max", kinds.STRESS, "greatest compression")
f_net = Symbol("f_net", kinds.STRESS, "least compression; tension is negative")
f_pull = Symbol("f_pull", kinds.STRESS, "tension from the loads alone")
f_lim = Symbol("f_lim", kinds.STRESS, "its limit")
u = Symbol("u", kinds.RATIO, "sum of the stress ratios")

_AXIAL = Formula(f_a, P / A, frame=SECTION)
_BENDING = Formula(f_b, k_d * M / S, frame=SECTION)
_MAGNIFIED = (
    Formula(delta, 1 / maximum(1 - maximum(P, 0) / P_ca, 0.001)),
    Formula(f_b, delta * k_d * M / S, frame=SECTION),
)
_SUMS = {
    (axial, clause): Formula(u, abs(f_a) / axial + f_b / F_b, clause, SECTION)
    for axial in (F_a, F_u)
    for clause in (CORPS, FOTINOS)
}
_GREATEST = (Formula(f_max, f_a + f_b + f_pc, frame=SECTION), Formula(f_lim, k_i * F_b, frame=SECTION))
_LEAST = (
    Formula(f_net, f_pc + f_a - f_b, frame=SECTION),
    Formula(f_pull, f_b - f_a, frame=SECTION),
    Formula(f_lim, f_pc + f_t, frame=SECTION),
)
_UNSTRESSED = Formula(f_pull, f_b - f_a, frame=SECTION)


def buckling_check(loaded: Loaded, buckling: Trace) -> Check:
    trace = Trace()
    loaded.record_working_load(trace, P, loaded.group.forces.reactions)
    trace.given(P_b, buckling[P_b], f"from pile type {loaded.member.pile.name}")
    return loaded.compare(BUCKLING, trace, P, P_b, buckling.clause, loaded.service)


def stress_checks(loaded: Loaded) -> list[Check]:
    """A reinforced section is checked by its strength instead."""
    member, pile, allowed = loaded.member, loaded.member.pile, loaded.member.stresses
    plain = pile.material == "cast-in-place" and by_corps(pile) and not member.diagram
    if not (allowed and (loaded.bent or loaded.pulled) and (member.prestress or plain or not pile.is_concrete)):
        return []
    if F_b not in allowed.values:
        return [left_open(COMBINED, lacking(pile, ["species"], "for its bending"))] if loaded.bent else []
    stresses, checks = _stresses(loaded), list[Check]()
    clause = FOTINOS if member.prestress and not by_corps(pile) else CORPS

    def judged(topic: Topic, trace: Trace, demand: Symbol, capacity: Symbol, source: Clause = clause) -> None:
        checks.append(loaded.compare(topic, trace, demand, capacity, source, loaded.service))

    increase = loaded.group.actions.increase[:, None]
    if not member.prestress or (loaded.bent and not by_corps(pile)):
        trace, axial = stresses.fork(), F_u if F_u in allowed.values and loaded.bent else F_a
        if member.buckling and member.buckling[P_b] < allowed[axial] * trace[A]:
            trace.given(axial, member.buckling[P_b] / trace[A], "as buckling allows")
        else:
            trace.given(axial, allowed[axial])
        trace.given(F_b, allowed[F_b])
        trace.apply(_SUMS[axial, clause])
        trace.given(k_i, increase)
        judged(COMBINED, trace, u, k_i)
    if member.prestress:
        stresses.given(f_pc, member.prestress.concrete_stress)
        if loaded.bent:
            trace = stresses.fork()
            if is_tapered(pile):
                trace.given(f_pc, member.prestress.toe_stress, "at the toe")
            trace.given(F_b, allowed[F_b])
            trace.given(k_i, increase)
            trace.apply(*_GREATEST)
            judged(COMPRESSED, trace, f_max, f_lim)
    if pile.is_concrete:
        if loaded.strength_only:
            # Cracking is a limit in service, and uplift does not scale with a load factor.
            prestress, stresses = stresses.values.get(f_pc), _stresses(loaded, as_factored=True)
            if prestress is not None:
                stresses.given(f_pc, prestress)
        stresses.chosen(f_t, pile.service_tension, 0.0)
        stresses.apply(*(_LEAST if member.prestress else (_UNSTRESSED,)))
        stresses.bind(f_pull, np.maximum(stresses[f_pull], 0))
        judged(STRETCHED, stresses, f_pull, f_lim if member.prestress else f_t)
        if loaded.strength_only:
            checks[-1] = within_strength_loads(checks[-1])
    return checks


def _stresses(loaded: Loaded, as_factored: bool = False) -> Trace:
    trace, section, buckling = Trace(), toe_section(loaded.member.pile), loaded.member.buckling
    for symbol, load in ((P, loaded.group.forces.reactions), (M, loaded.moments)):
        if as_factored:
            trace.given(symbol, load)
        else:
            loaded.record_working_load(trace, symbol, load)
    trace.given(A, section.area, "at the toe" if loaded.member.pile.toe_width else "")
    trace.given(S, section.section_modulus)
    trace.given(k_d, _skew_factor(loaded) if loaded.bent else 1.0)
    if buckling:
        trace.given(P_ca, buckling[P_ca])
    trace.apply(_AXIAL, *(_MAGNIFIED if buckling else (_BENDING,)))
    return trace


def _skew_factor(loaded: Loaded) -> Value:
    """The piles' faces follow the cap's axes. Where the direction of bending is not plain, it is the worst."""
    pile, actions = loaded.member.pile, loaded.group.actions
    if pile.shape == "H":
        moduli = h_moduli(pile)
        return math.hypot(*moduli) / max(moduli)
    if pile.shape not in ("square", "octagon"):
        return 1.0
    corners = outline_points(pile) / (solid_width(pile) / 2)
    push = actions.factors.T @ actions.loads[:, 1:3]
    along = (push @ corners.T).max(axis=1) / np.maximum(np.linalg.norm(push, axis=1), NOTHING)
    return np.where(_bends_with_the_push(loaded, push), along, np.linalg.norm(corners, axis=1).max())[:, None]


def _bends_with_the_push(loaded: Loaded, push: Array) -> Array:
    """By row: whether every pile bends in the direction of the cap's horizontal load."""
    layout, actions = loaded.group.layout, loaded.group.actions
    centroid, size = layout.piles.mean(axis=0), np.linalg.norm(push, axis=1)
    (x, y), (n, h_x, h_y, m_x, m_y, m_z) = (actions.places - centroid).T, actions.loads.T
    stray = np.abs(actions.factors.T @ (m_z + h_y * x - h_x * y))
    if loaded.fixed:
        # Fixed heads also follow the cap's tilt, which is in line only for a push along an axis of symmetry.
        tilts = actions.factors.T @ np.column_stack((m_x - n * y, m_y + n * x))
        skew = abs(np.prod(layout.piles - centroid, axis=1).sum())
        stray += np.abs(tilts * push).sum(axis=1) + np.abs(push).min(axis=1) + skew * size
    alike = loaded.group.members.all() and not layout.is_raked
    return np.asarray(alike & (size > NOTHING) & (stray <= 1e-6 * size))
