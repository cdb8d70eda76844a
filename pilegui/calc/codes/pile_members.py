"""A cap's piles as members, and their joints with it, under the cap's own forces."""

import numpy as np

from pilegui.calc.cap.piled import Piled
from pilegui.calc.cap.reinforcement import Reinforcement
from pilegui.calc.codes.pile_joint import joint_study
from pilegui.calc.codes.pile_seismic import seismic_checks
from pilegui.calc.codes.pile_strength import INTERACTION, Loaded, within_diagram
from pilegui.calc.codes.pile_stresses import buckling_check, stress_checks
from pilegui.calc.formula.check import Check, not_computed
from pilegui.calc.pile.loads import delta, factored
from pilegui.calc.pile.member import weakest_member
from pilegui.calc.study import Study

_GREATEST_MAGNIFIER = 1.4


def member_studies(piled: Piled, steel: Reinforcement | None) -> list[Study]:
    loaded = Loaded(piled, weakest_member(piled.pile.pile, piled.pile.profiles, piled.layout.basis.code))
    studies = (_as_member(loaded), joint_study(loaded, steel))
    return [study for study in studies if study and (study.checks or study.notices or study.values)]


def _as_member(loaded: Loaded) -> Study | None:
    piled, member = loaded.piled, loaded.member
    checks, warnings, pile = list[Check](), list[str](), member.pile
    if member.buckling:
        checks.append(buckling_check(loaded, member.buckling))
    if pile.spiral and pile.is_concrete and pile.spiral.seismic_category in ("C", "D to F"):
        checks += seismic_checks(loaded, pile.spiral)
    if loaded.bent or loaded.pulled or member.buckling or member.rules == "Corps" or pile.hydraulic:
        checks += stress_checks(loaded)
        if member.diagram:
            trace = factored(member, piled.forces.reactions, loaded.moments)
            checks.append(within_diagram(INTERACTION, loaded, trace, member.diagram))
            if delta in trace.values and np.any(trace[delta][loaded.strength] > _GREATEST_MAGNIFIER):
                warnings.append(f"Slenderness adds over 40 % to the moments in {pile.name}: more than ACI 318 allows.")
        elif (loaded.bent or loaded.pulled) and (member.lacks or pile.is_concrete):
            needs = member.lacks or ("its strands" if pile.material == "prestressed" else "its bars and their strength")
            if loaded.bent:
                checks.append(not_computed(INTERACTION, f"The strength of {pile.name} in bending needs {needs}."))
            else:
                warnings.append(f"The strength of {pile.name} in tension is not checked: it needs {needs}.")
    return Study("Piles as members", checks=checks, notices=warnings) if checks or warnings else None
