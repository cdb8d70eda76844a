"""A pile type as a solid: its shaft, and any bell, grouted body or helical plates."""

import math
from typing import Literal, NamedTuple

import numpy as np
import shapely

from pilegui.calc.formula.expression import Array
from pilegui.calc.ground.resistance.embedded import bell_height, plate_heights
from pilegui.calc.pile.section import bore_of, circle_points, outline_points
from pilegui.model.piles import PileType

STUB = 3
"""A pile that has no length is drawn this many widths long."""
PLATE_THICKNESS = 0.012
"""Helical plates are drawn as flat rings, since neither their thickness nor their pitch is an input."""


class Profile(NamedTuple):
    """A cross-section, about the pile's axis."""

    shape: Literal["round", "square", "H", "polygon"]
    width: float
    bore: float = 0.0
    """The diameter of a round void."""
    corners: Array | None = None
    """Anticlockwise. A round section has none."""

    def outline(self, round_sides: int) -> Array:
        return circle_points(self.width / 2, round_sides) if self.corners is None else self.corners

    @property
    def area(self) -> float:
        gross = math.pi / 4 * self.width**2 if self.corners is None else shapely.Polygon(self.corners).area
        return gross - math.pi / 4 * self.bore**2


class Part(NamedTuple):
    """A length of pile whose sides are straight. Distances run along the axis from the head."""

    start: float
    end: float
    upper: Profile
    lower: Profile

    @property
    def is_prism(self) -> bool:
        return self.upper.width == self.lower.width


def drawn_length(pile: PileType) -> float:
    return pile.length or STUB * pile.width


def parts_of(pile: PileType) -> list[Part]:
    """The shaft comes first, unless a bell or grout takes the whole length."""
    length, base = drawn_length(pile), pile.base_width
    if not (pile.length and base and base > pile.width):
        return [_shaft(pile, length)]
    if pile.is_helical:
        rings = (Profile("round", diameter, pile.width) for diameter in pile.plates)
        plates = [
            Part(length - height - PLATE_THICKNESS, length - height, ring, ring)
            for ring, height in zip(rings, plate_heights(pile), strict=True)
            if ring.width > ring.bore and height + PLATE_THICKNESS < length
        ]
        return [_shaft(pile, length), *plates]
    top, foot = max(length - (bell_height(pile) or pile.bond_length or 0.0), 0.0), Profile("round", base)
    body = Part(top, length, Profile("round", _width_at(pile, top)) if pile.bell_diameter else foot, foot)
    return [_shaft(pile, top), body] if top else [body]


def volume_of(pile: PileType) -> float:
    """The volume of its material. Simpson's rule is exact, since an area varies as the square of the width at most."""
    volume = 0.0
    for start, end, upper, lower in parts_of(pile):
        corners = None if upper.corners is None else (upper.corners + lower.outline(0)) / 2
        middle = Profile(upper.shape, (upper.width + lower.width) / 2, (upper.bore + lower.bore) / 2, corners)
        volume += (end - start) * (upper.area + 4 * middle.area + lower.area) / 6
    return volume


def _shaft(pile: PileType, end: float) -> Part:
    upper, lower = _profile(pile, pile.width), _profile(pile, _width_at(pile, end))
    if not 0 < lower.bore < lower.width:
        upper, lower = upper._replace(bore=0.0), lower._replace(bore=0.0)
    return Part(0.0, end, upper, lower)


def _width_at(pile: PileType, distance: float) -> float:
    return pile.width + ((pile.toe_width or pile.width) - pile.width) * distance / drawn_length(pile)


def _profile(pile: PileType, width: float) -> Profile:
    """A pipe or an H whose thickness is not typed yet is drawn solid."""
    here = pile.model_copy(update={"width": width})
    bore = 0.0 if pile.shape == "H" or (pile.shape == "pipe" and not pile.wall) else bore_of(here)
    if pile.shape in ("round", "pipe"):
        return Profile("round", width, bore)
    if pile.shape == "octagon" or (pile.shape == "square" and pile.chamfer):
        return Profile("polygon", width, bore, outline_points(pile) * width / pile.width)
    depth = (pile.shape == "H" and pile.depth) or width
    if pile.shape == "H" and pile.wall and 2 * pile.wall < depth and (pile.web or pile.wall) < pile.width:
        return Profile("H", width, bore, outline_points(pile) * width / pile.width)
    return Profile("square", width, bore, np.array([(1, 1), (-1, 1), (-1, -1), (1, -1)]) * (width / 2, depth / 2))
