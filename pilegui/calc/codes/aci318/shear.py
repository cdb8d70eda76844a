"""Which shear checks ACI 318 asks of a cap."""

from pilegui.calc.cap import topics
from pilegui.calc.cap.directions import Directions
from pilegui.calc.cap.loaded import LoadedCap
from pilegui.calc.cap.pile_perimeters import close_piles, single_piles
from pilegui.calc.cap.reinforcement import Mat, Reinforcement
from pilegui.calc.codes.aci318.one_way import corner_shear, deep_shear, one_way_shear, slender_shear
from pilegui.calc.codes.aci318.punching import column_punching, deep_punching, pile_punching
from pilegui.calc.codes.aci318.rules import AciRules
from pilegui.calc.codes.bearing import is_lifted_in_part
from pilegui.calc.formula.check import Check, worse_of


def shear_checks(
    cap: LoadedCap, steel: Reinforcement, rules: AciRules, directions: Directions
) -> tuple[list[Check], list[tuple[Mat, Check]]]:
    """With the check of each mat that punching asks to be heavier."""
    layout, for_punching = cap.layout, list[tuple[Mat, Check]]()
    checks: list[Check | None] = []
    # A strut-and-tie model replaces the sectional checks, but only while all its nodes are pressed.
    if layout.cap_type.method != "strut-and-tie" or cap.has_tension or is_lifted_in_part(cap):
        *sectional, skew = one_way_shear(cap, directions, steel, rules)
        *deep, deep_skew = deep_shear(cap, directions, steel, rules)
        punching, for_punching = column_punching(cap, steel, rules)
        checks += [*sectional, *deep, punching, deep_punching(cap, steel, rules), corner_shear(cap, steel, rules)]
        checks.append(worse_of(skew, deep_skew, slender_shear(cap, directions, steel, rules)))
    checks.append(pile_punching(topics.PILE_PUNCHING, cap, single_piles(layout), steel, rules))
    reach = (layout.pile.width + steel.mean_depth) * (2**0.5 if layout.pile.is_square else 1)
    if groups := close_piles(layout, reach):
        checks.append(pile_punching(topics.GROUP_PUNCHING, cap, groups, steel, rules))
    return [check for check in checks if check], for_punching
