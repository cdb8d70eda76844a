"""ACI 318: a concrete pile as a member."""

from pilegui.calc.pile.rules import PileRules


class AciPileRules(PileRules):
    pass


ACI_PILES = AciPileRules()
