"""How tightly each design code lets bars be bent, and how it laps them. The rules hold for all of a code's editions."""

from collections.abc import Callable
from typing import NamedTuple

from pilegui.calc.code import DesignCode
from pilegui.units.kinds import INCH


class BendingRules(NamedTuple):
    least_bend: Callable[[float, bool], float]
    """The inside diameter of a bend, from a bar's diameter and whether it is a link."""
    least_tail: Callable[[float, bool, int], float]
    """The straight length past a hook, from the same and the hook's angle in degrees."""
    lap_factor: float
    """A lap at full stress, over the anchorage length of a straight bar, where all the bars are lapped together."""
    least_lap: float
    largest_lapped: float
    """Bars of a greater diameter are joined by couplers."""
    laps: str
    """The rule for laps, in words."""
    allows_crsi: bool
    """Whether US bars are scheduled to CRSI's practice. All other bars are scheduled to BS 8666."""


def _aci_bend(diameter: float, is_link: bool) -> float:
    """Tables 25.3.1 and 25.3.2, in which the sizes change after No. 5, No. 8 and No. 11."""
    if is_link and diameter <= 0.0161:
        return 4 * diameter
    return (6 if diameter <= 0.0255 else 8 if diameter <= 0.0361 else 10) * diameter


def _aci_tail(diameter: float, is_link: bool, angle: int) -> float:
    if is_link and (angle > 90 or diameter <= 0.0161):
        return max(6 * diameter, 3 * INCH)
    return 12 * diameter if angle == 90 else max(4 * diameter, 2.5 * INCH)


def _eurocode_bend(diameter: float, _: bool) -> float:
    """Table 8.1N."""
    return (4 if diameter <= 0.0161 else 7) * diameter


def _eurocode_tail(diameter: float, is_link: bool, angle: int) -> float:
    """Figures 8.1 and 8.5."""
    return max(10 * diameter, 0.07) if is_link and angle == 90 else max(5 * diameter, 0.05)


ACI_318 = BendingRules(
    _aci_bend,
    _aci_tail,
    lap_factor=1.3,
    least_lap=12 * INCH,
    largest_lapped=0.0361,
    laps="Class B tension laps to ACI 318",
    allows_crsi=True,
)
EN_1992 = BendingRules(
    _eurocode_bend,
    _eurocode_tail,
    lap_factor=1.5,
    least_lap=0.2,
    largest_lapped=0.0325,
    laps="tension laps to EN 1992-1-1 8.7.3, with α6 = 1.5",
    allows_crsi=False,
)
_BY_STANDARD = {"ACI 318": ACI_318, "EN 1992": EN_1992}


def bending_rules(code: DesignCode) -> BendingRules:
    return next(rules for standard, rules in _BY_STANDARD.items() if code.name.startswith(standard))
