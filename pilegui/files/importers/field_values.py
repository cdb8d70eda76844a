"""Test results that are not plain numbers: bounds, ranges, and blow counts that stopped short."""

import re
from typing import NamedTuple

from pilegui.files.importers.interview import Interview

FULL_DRIVE = 300
"""Millimetres."""

_LONGEST = 200
_NUMBER = r"\d+(?:[.,]\d+)?"
_OWN_WEIGHT = r"W\.?[O/]\.?[HR]\.?"
_DRIVE = re.compile(
    rf"(\d+) ?(?:blows ?)?(?:/|for|@) ?({_NUMBER}|[.,]\d+) ?(mm|cm|m|in\w*|\"|''|”|″|ft|')?[.*)# ]*$", re.IGNORECASE
)
_INCREMENTS = re.compile(r"(\d+) ?([-/,]) ?(\d+) ?\2 ?(\d+)(?: ?\2 ?\d+)?")
_STATED = re.compile(r"(?:N ?= ?)?(\d+)(?: ?\([\d,/ ]*\))?", re.IGNORECASE)
_MILLIMETRES = {"mm": 1, "cm": 10, "m": 1000, "ft": 304.8, "'": 304.8}


class Bound(NamedTuple):
    number: str
    share: float
    """Of the number, that counts."""


class Blows(NamedTuple):
    n: float
    refusal: bool


def safe_side(text: str, interview: Interview) -> Bound:
    """A strength given as a bound or a range, as the plain number that it counts for."""
    if len(text) > _LONGEST:
        return Bound(text, 1)
    if under := re.fullmatch(r"(?:<=?|≤|less than) ?(\d.*)", text, re.IGNORECASE):
        interview.warn("A result under a limit, as in “<10”, counts as half the limit.")
        return Bound(under[1], 0.5)
    if over := re.fullmatch(rf"(?:>=?|≥|more than) ?(\d.*)|({_NUMBER}) ?\+", text, re.IGNORECASE):
        interview.warn("A result over a limit, as in “>120”, counts as the limit.")
        return Bound(over[1] or over[2], 1)
    if span := re.fullmatch(rf"({_NUMBER}) ?(?:-|–|to|\.\.\.?) ?({_NUMBER})( ?[^\d\s/.,-].*)?", text):
        interview.warn("A range of results, as in “20-30”, counts as its lower end.")
        return Bound(min(span[1], span[2], key=lambda end: float(end.replace(",", "."))) + (span[3] or ""), 1)
    about = re.fullmatch(r"(?:~|≈|ca?\.?|approx\.?) ?(\d.*)", text, re.IGNORECASE)
    return Bound(about[1] if about else text, 1)


def blows_in(text: str) -> Blows | None:
    """From an SPT as it is reported: `N=28 (2,6/6,3,9,10)`, `50/0.18`, `50 for 75mm`, `4-6-8` or `WOH`."""
    if len(text) > _LONGEST:
        return None
    if re.fullmatch(rf"{_OWN_WEIGHT}(?: ?/.*)?|self[ -]?weight|weight of (hammer|rods?)", text, re.IGNORECASE):
        return Blows(0, False)
    if stated := _STATED.fullmatch(text):
        return Blows(float(stated[1]), False)
    if parts := _INCREMENTS.fullmatch(re.sub(_OWN_WEIGHT, "0", text)):  # The first six inches seat the sampler.
        return Blows(float(parts[3]) + float(parts[4]), False)
    if drive := _DRIVE.search(text):
        length, unit = float(drive[2].replace(",", ".")), (drive[3] or "").lower()
        millimetres = length * (_MILLIMETRES.get(unit, 25.4) if unit else 1000 if length < 1 else 1)
        return Blows(float(drive[1]), millimetres < FULL_DRIVE)
    if over := re.fullmatch(r"N ?(?:>=?|≥|= ?>) ?(\d+)", text, re.IGNORECASE):
        return Blows(float(over[1]), True)
    stopped = re.fullmatch(r"(?:N ?= ?)?(\d+) ?(?:\*+|\(?R(?:ef(?:usal)?)?\.?\)?|\(.*)", text, re.IGNORECASE)
    return Blows(float(stopped[1]), True) if stopped else None


def is_bare_refusal(text: str) -> bool:
    """It has no count, and may have been on an obstruction, so it gives the layer nothing."""
    return bool(re.fullmatch(r"r|ref\.?|refusal|refused|bouncing", text, re.IGNORECASE))
