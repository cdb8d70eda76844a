"""Everything that is worked out for a driving case."""

from dataclasses import replace
from functools import partial

from pilegui.calc.driving.driveability import driving_study
from pilegui.calc.driving.unused_inputs import unused_driving_inputs
from pilegui.calc.formula.check import missing
from pilegui.calc.formula.notice import Need
from pilegui.calc.ground.result import PileResult
from pilegui.calc.lateral.boreholes import in_every_borehole
from pilegui.calc.pile.needs import lacking, missing_for_compression, missing_for_modulus, missing_for_section
from pilegui.calc.study import Study
from pilegui.model.driving import DrivingCase
from pilegui.model.inputs import input_of
from pilegui.model.piles import PileType


def driving_studies(case: DrivingCase, pile: PileResult) -> list[Study]:
    if needs := _missing_inputs(case, pile.pile):
        raise missing(*needs)
    study = in_every_borehole(partial(driving_study, case), pile)
    return [replace(study, notices=[*study.notices, *unused_driving_inputs(case, pile.pile)])]


def _missing_inputs(case: DrivingCase, pile: PileType) -> list[Need]:
    """Lists the inputs without which no blow can be followed, and with them those that its stresses will need."""
    wanted = {
        "ram_weight": ("the ram's weight", "50 kN"),
        "stroke": ("the stroke", "0.8 m"),
        "hammer_cushion": ("the hammer cushion's stiffness", "2000 kN/mm"),
        "helmet_weight": ("the helmet's weight", "10 kN"),
    }
    if pile.profile is None:
        wanted["resistance"] = ("the ultimate resistance to drive to, or give the pile type a soil profile", "1000 kN")
    needs = [
        Need(input_of(case, field), f"Type {noun}.", value)
        for field, (noun, value) in wanted.items()
        if getattr(case, field) is None
    ]
    fields = [*["length"] * (pile.length is None), *missing_for_section(pile), *missing_for_modulus(pile)]
    if not (needs or fields):
        return []
    fields += missing_for_compression(pile)
    return [*needs, *(lacking(pile, fields).needs if fields else ())]
