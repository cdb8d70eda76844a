"""A cap's piles as members, and their joints with it, under the cap's own forces."""

from pilegui.calc.cap.concrete.reinforcement import Reinforcement
from pilegui.calc.cap.piles.joint import joint_study
from pilegui.calc.cap.piles.own_strength import states_compression, tension_strength_check
from pilegui.calc.cap.piles.pile_group import PileGroup
from pilegui.calc.cap.piles.seismic import seismic_checks
from pilegui.calc.cap.piles.strength import INTERACTION, Loaded, within_diagram
from pilegui.calc.cap.piles.stresses import buckling_check, stress_checks
from pilegui.calc.formula.check import Check, Topic, left_open
from pilegui.calc.formula.expression import Array, Symbol
from pilegui.calc.formula.formula import Formula
from pilegui.calc.formula.trace import Trace
from pilegui.calc.pile import shear
from pilegui.calc.pile.allowable import U
from pilegui.calc.pile.buckling import BUCKLING
from pilegui.calc.pile.loads import delta, factored
from pilegui.calc.pile.member import weakest_member
from pilegui.calc.pile.needs import lacking, missing_for_bending
from pilegui.calc.pile.notices import is_spliced
from pilegui.calc.pile.symbols import MEMBERS, aci
from pilegui.calc.study import Study
from pilegui.units import kinds

SLENDERNESS = Topic("pile_slenderness", "Pile slenderness", "Use a wider pile or more piles, or brace them.", MEMBERS)
SPLICE = Topic("pile_splice", "Pile splice", group=MEMBERS)
_GREATEST_MAGNIFIER = 1.4

delta_max = Symbol("δ_max", kinds.RATIO, "greatest magnifier allowed")
k_i = Symbol("k_i", kinds.RATIO, "increase that the combination allows")
V_lim = Symbol("V_lim", kinds.FORCE, "limit on the shear")
_INCREASED = Formula(V_lim, k_i * shear.V_a)


def member_studies(group: PileGroup, steel: Reinforcement | None) -> list[Study]:
    loaded = Loaded(group, weakest_member(group.pile.pile, group.pile.profiles, group.layout.basis.code.name))
    studies = (_as_member(loaded), joint_study(loaded, steel))
    return [study for study in studies if study and (study.checks or study.notices or study.values)]


def _as_member(loaded: Loaded) -> Study | None:
    group, member = loaded.group, loaded.member
    checks, pile = list[Check](), member.pile
    if member.buckling:
        checks.append(buckling_check(loaded, member.buckling))
    elif member.lacks_for_buckling and (pile.free_length or not (states_compression(pile) or member.lacks)):
        # In soft clay a typed load covers buckling, and a pile of unknown strength is open already.
        where = "stands free" if pile.free_length else "passes through very soft clay"
        checks.append(left_open(BUCKLING, lacking(pile, member.lacks_for_buckling, f"since it {where}")))
    if pile.spiral and pile.is_concrete and pile.spiral.seismic_category in ("C", "D to F"):
        checks += seismic_checks(loaded, pile.spiral)
    if loaded.bent or loaded.pulled or member.buckling or member.rules == "Corps" or pile.hydraulic:
        checks += [*stress_checks(loaded), *_section_checks(loaded)]
    if loaded.pulled and (unknown := tension_strength_check(group)):
        checks.append(unknown)
    if is_spliced(pile) and (loaded.bent or loaded.pulled):
        action = "bending" if loaded.bent else "tension"
        reason = f"Pile type “{pile.name}” is longer than its practical limit, and its splice must carry {action}."
        checks.append(left_open(SPLICE, reason))
    return Study("Piles as members", checks=checks) if checks else None


def _section_checks(loaded: Loaded) -> list[Check]:
    member, pile, checks = loaded.member, loaded.member.pile, list[Check]()
    if member.diagram:
        trace = factored(member, loaded.group.forces.reactions, loaded.moments)
        if delta in trace.values and member.rules != "Eurocode":
            slender = trace.fork()
            slender.given(delta_max, _GREATEST_MAGNIFIER)
            checks.append(loaded.compare(SLENDERNESS, slender, delta, delta_max, aci("6.2.5.3"), loaded.strength))
        checks.append(within_diagram(INTERACTION, loaded, trace, member.diagram))
    if not loaded.bent:
        return checks
    if not (fields := missing_for_bending(pile)):
        moved = loaded.group.forces.displacement
        return [*checks, _shear_check(loaded, moved.peak_shears)] if moved else checks
    if member.lacks or pile.is_concrete:
        checks.append(left_open(INTERACTION, lacking(pile, fields, "for its strength in bending")))
    return checks


def _shear_check(loaded: Loaded, greatest: Array) -> Check:
    pile, forces = loaded.member.pile, loaded.group.forces
    if not pile.is_concrete:
        trace = Trace()
        loaded.record_working_load(trace, shear.V, greatest)
        shear.allowable_shear(trace, pile)
        clause = trace.clause
        trace.given(k_i, loaded.group.actions.increase[:, None])
        trace.apply(_INCREASED)
        return loaded.compare(shear.SHEAR, trace, shear.V, V_lim, clause, loaded.service)
    trace = factored(loaded.member, forces.reactions, 0.0, magnify=False)
    trace.given(shear.V_u, greatest * trace.values.get(U, 1.0), "the greatest along the pile")
    shear.design_shear(trace, pile)
    check = loaded.compare(shear.SHEAR, trace, shear.V_u, shear.V_r, shear.CONCRETE_SHEAR, loaded.strength)
    return shear.open_without_spiral(check, pile)
