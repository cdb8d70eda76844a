"""What a foundation costs."""

from collections import Counter

from pilegui.calc.cap.result import CapResult
from pilegui.model.piles import PileType
from pilegui.model.settings import Settings

USUAL_LENGTH = 15.0
"""The length that is priced for a pile that has none."""
PILE_OVER_CAP_CONCRETE = 4.0
"""A pile in the ground costs about this many times its volume of cap concrete."""


def pile_price(pile: PileType, settings: Settings) -> float:
    """The typed price of one pile, or else an estimate from its volume, so that all piles can be compared."""
    if pile.price is not None:
        return pile.price
    volume = pile.gross_area * (pile.length or USUAL_LENGTH)
    return PILE_OVER_CAP_CONCRETE * settings.concrete_cost * volume


def pile_counts(cap: CapResult) -> dict[str, int]:
    """The number of working piles of each type."""
    return {name: count for name in cap.piles if (count := int(cap.layout.of_type(name).sum()))}


def installed_counts(cap: CapResult) -> Counter[str]:
    """The number of piles of each type that are paid for, which includes the lost ones."""
    lost = [cap.design.type_names[number - 1] for number in set(cap.design.cap.lost)] if cap.design else []
    return Counter(pile_counts(cap)) + Counter(lost)


def steel_mass(cap: CapResult) -> float:
    """The quick estimate by which designs are compared. The quantities take theirs from the bars as they are cut."""
    return sum(mark.mass for mark in cap.schedule)


def cost_of(cap: CapResult) -> float:
    """The cost of a cap's piles, concrete and steel."""
    settings = cap.layout.basis.settings
    piles = sum(count * pile_price(cap.piles[name].pile, settings) for name, count in pile_counts(cap).items())
    return piles + cap.volume * settings.concrete_cost + steel_mass(cap) / 1000 * settings.steel_cost
