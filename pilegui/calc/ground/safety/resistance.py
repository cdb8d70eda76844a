"""Turns an ultimate resistance into one that meets the loads, by the pile type's safety format."""

from collections.abc import Sequence

from pilegui.calc.formula.trace import Trace
from pilegui.calc.ground.resistance.axial import Ultimate
from pilegui.calc.ground.safety import aashto_lrfd, eurocode7, global_factor
from pilegui.calc.ground.safety.formats import (
    Basis,
    Evidence,
    Factor,
    format_of,
)
from pilegui.model.piles import PileType
from pilegui.model.resistance import Annex


def reduced_resistance(trace: Trace, pile: PileType, evidence: Evidence, basis: Basis, annex: Annex) -> float:
    """The allowable or factored resistance, with its working recorded in `trace`."""
    if format_of(pile) == "global":
        return global_factor.allowable_resistance(trace, pile, evidence)
    if format_of(pile) == "LRFD":
        return aashto_lrfd.factored_resistance(trace, pile, evidence)
    return eurocode7.design_resistance(trace, pile, evidence, basis, annex)


def block_factor(pile: PileType, grounds: Sequence[Ultimate], basis: Basis, tension: bool, annex: Annex) -> Factor:
    """The multiplier on the ultimate resistance of a block of piles and soil, which no test of one pile confirms."""
    if format_of(pile) == "global":
        return global_factor.block_factor(pile)
    if format_of(pile) == "LRFD":
        return aashto_lrfd.block_factor(pile, grounds, tension)
    return eurocode7.block_factor(pile, basis, tension, annex)


def format_note(pile: PileType, annex: Annex) -> str:
    """What the calc sheet says of the safety format."""
    if format_of(pile) == "global":
        return global_factor.NOTE
    return aashto_lrfd.NOTE if format_of(pile) == "LRFD" else eurocode7.note(pile, annex)
