"""Everything that is worked out for a lateral case or a driving case."""

from dataclasses import replace
from functools import partial

from pilegui.calc.formula.check import NotComputedError
from pilegui.calc.ground.result import PileResult
from pilegui.calc.lateral.boreholes import in_every_borehole
from pilegui.calc.lateral.broms import broms_study
from pilegui.calc.lateral.driving import driving_study
from pilegui.calc.lateral.py_case import py_study
from pilegui.calc.lateral.reese_matlock import reese_matlock_study
from pilegui.calc.lateral.single import inclination
from pilegui.calc.lateral.strength import within_axial_strength
from pilegui.calc.study import Study
from pilegui.model.driving import DrivingCase
from pilegui.model.lateral import LateralCase

_METHODS = {"p-y": py_study, "broms": broms_study, "reese-matlock": reese_matlock_study}


def lateral_studies(case: LateralCase, pile: PileResult) -> list[Study]:
    if case.head == "partly fixed" and case.method != "p-y":
        raise NotComputedError("A partly fixed head needs the p-y method.")
    if case.H is None and case.M is None and case.method != "broms":
        raise NotComputedError("Type the horizontal load, or the moment, at the pile's head.")
    study, (values, warnings) = in_every_borehole(partial(_METHODS[case.method], case), pile), inclination(case)
    study = within_axial_strength(study, case, pile)
    if case.method != "p-y" and (pile.pile.load_cycles or 1) > 1:
        warnings.append("This method is for a static load, and leaves out the pile type's load cycles. Choose p-y.")
    if case.head == "fixed" and case.M:
        warnings.append("A fixed head does not turn, so the applied moment goes to whatever holds it.")
    return [replace(study, values=study.values | values, notices=[*study.notices, *warnings])]


def driving_studies(case: DrivingCase, pile: PileResult) -> list[Study]:
    return [in_every_borehole(partial(driving_study, case), pile)]
