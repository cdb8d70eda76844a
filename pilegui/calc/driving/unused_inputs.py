"""When each input of a driving case has an effect."""

from typing import NamedTuple

from pilegui.calc.formula.notice import Notice
from pilegui.calc.formula.usage import Condition, Usage, unused_fields
from pilegui.model.driving import DrivingCase
from pilegui.model.inputs import input_of
from pilegui.model.piles import PileType


class DrivenPile(NamedTuple):
    case: DrivingCase
    pile: PileType


_ON_SHAFT = Condition[DrivenPile](
    lambda each: each.case.shaft_share != 0 or each.pile.profile, "The shaft has no share of the resistance.", False
)
_ON_TOE = Condition[DrivenPile](
    lambda each: each.case.shaft_share != 1 or each.pile.profile, "The toe has no share of the resistance.", False
)
DRIVING_USAGE: Usage[DrivenPile] = {
    "name": (),
    "pile_type": (),
    "hammer": (),
    "ram_weight": (),
    "stroke": (),
    "efficiency": (),
    "hammer_cushion": (),
    "hammer_restitution": (),
    "helmet_weight": (),
    "pile_cushion": (),
    "pile_restitution": (Condition(lambda each: each.case.pile_cushion, "There is no pile cushion.", hides=False),),
    "resistance": (),
    "shaft_share": (),
    "shaft_quake": (_ON_SHAFT,),
    "shaft_damping": (_ON_SHAFT,),
    "toe_quake": (_ON_TOE,),
    "toe_damping": (_ON_TOE,),
    "least_set": (),
}


def unused_driving_inputs(case: DrivingCase, pile: PileType) -> list[Notice]:
    owner = f"driving case “{case.name}”"
    return list(unused_fields(DRIVING_USAGE, case, DrivenPile(case, pile), input_of(case), owner))
