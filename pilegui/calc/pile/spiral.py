"""The spiral of a precast pile. What is not typed is the least that ACI 318-19 13.4.5.6 allows."""

from typing import NamedTuple

from pilegui.calc.formula.check import Check
from pilegui.calc.pile.cage import wire_of
from pilegui.calc.pile.member import Member
from pilegui.calc.pile.symbols import FOOT
from pilegui.calc.study import Amount, Study
from pilegui.model.pile_parts import Spiral
from pilegui.model.piles import PileType
from pilegui.units import kinds
from pilegui.units.kinds import INCH

CLOSE_TURNS = 5
CLOSE_PITCH, END_PITCH, MIDDLE_PITCH, END_LENGTH = INCH, 4 * INCH, 6 * INCH, 2 * FOOT


class Zone(NamedTuple):
    start: float
    end: float
    pitch: float


def pitches(pile: PileType) -> tuple[float, float, float]:
    """Gives the pitch near the ends, the pitch in the middle, and the length of each end zone."""
    spiral = pile.spiral or Spiral()
    middle = spiral.pitch or MIDDLE_PITCH
    return spiral.end_pitch or min(END_PITCH, middle), middle, spiral.end_length or END_LENGTH


def spiral_zones(pile: PileType, length: float) -> list[Zone]:
    """Gives the lengths of constant pitch, from the head to the toe."""
    end_pitch, pitch, end_length = pitches(pile)
    close = min(CLOSE_TURNS * CLOSE_PITCH, length / 2)
    end = min(max(end_length, close), length / 2)
    stops = (0, close, end, length - end, length - close, length)
    zones = map(Zone, stops, stops[1:], (CLOSE_PITCH, end_pitch, pitch, end_pitch, CLOSE_PITCH))
    return [zone for zone in zones if zone.end > zone.start + 1e-9]


def detailing_study(member: Member) -> Study | None:
    """Gives the spiral of a precast pile whose steel is described, with the checks of its spiral and its bars."""
    pile, checks = member.pile, list[Check]()
    if pile.material not in ("prestressed", "precast") or not (pile.spiral or member.strands or member.bars):
        return None
    end_pitch, pitch, end_length = pitches(pile)
    values = {
        "spiral_wire": Amount("Spiral wire", wire_of(pile), kinds.SIZE),
        "spiral_end_pitch": Amount("Pitch near the ends", end_pitch, kinds.SIZE),
        "spiral_end_length": Amount("Each end zone", end_length, kinds.LENGTH),
        "spiral_pitch": Amount("Pitch in the middle", pitch, kinds.SIZE),
    }
    notes = ["Each end has five turns at 1 in (25 mm). What is not entered is the least that ACI 318-19 allows."]
    if pile.spiral:
        checks.append(member.rules.spiral_check(pile))
    if pile.material == "precast" and member.bars and member.rules.least_bars_check:
        checks.append(member.rules.least_bars_check(member))
    return Study("Spiral and bars", values, checks, notes=notes)
