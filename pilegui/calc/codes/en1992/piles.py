"""EN 1992-1-1: a concrete pile as a member."""

from pilegui.calc.pile.rules import PileRules


class EurocodePileRules(PileRules):
    pass


EUROCODE_PILES = EurocodePileRules()
