"""The check on site that confirms a resistance, and so earns a bolder factor."""

from pilegui.calc.ground.resistance.embedded import is_driven
from pilegui.calc.ground.safety.formats import Source, format_of
from pilegui.model.piles import PileType
from pilegui.model.resistance import FieldCheck

_IMPLIED_CHECK: dict[Source, FieldCheck] = {"static": "static test", "restrike": "dynamic tests"}


def field_check_suits(pile: PileType) -> bool:
    """Whether the pile type can earn its field check's factor.

    A bored pile has no driving record, and AASHTO's factors for dynamic tests are those of driven piles.
    """
    unsuited = ["Engineering News", "wave equation"]
    unsuited += ["dynamic tests", "dynamic on all"] * (format_of(pile) == "LRFD")
    return is_driven(pile) or pile.field_check not in unsuited


def field_check_of(pile: PileType, source: Source) -> FieldCheck:
    """The field check that sets the factor: the chosen one if it suits, or else the one that a measurement implies."""
    if pile.field_check and field_check_suits(pile):
        return pile.field_check
    if source == "restrike" and format_of(pile) == "LRFD" and not is_driven(pile):
        return "none"
    return _IMPLIED_CHECK.get(source, "none")
