"""The numbers and dimensions of the piles in a group, on a plan or in a view of their own."""

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from pilegui.calc.formula.expression import Array
from pilegui.drawing.sheets.items import Point, Text, moved
from pilegui.drawing.sheets.layers import Layer
from pilegui.drawing.sheets.lettering import outline_of
from pilegui.drawing.sheets.view import View

ON_PILE = 20.0
"""The cost of a label that covers a pile."""
_NUMBER = 0.85
"""The size of a pile's number, in text heights."""
_LEAST_HEIGHT = 1.5
"""In millimetres on paper."""
_FEW, _CLOSEST = 6, 2.6
"""A chain of more than a few stations could not be read if they were fewer text heights apart than this."""


class Numbered(NamedTuple):
    centre: Point
    width: float
    number: str
    group_centre: Point
    clearance: float = 0.0
    """The width of a beam that the number should stand outside."""


def holds_number(width: float, digits: float, em: float) -> bool:
    """Whether a pile has room inside it for a number that is `digits` wide."""
    return math.hypot(digits, _NUMBER * em) + 0.45 * em <= width


def number_piles(view: View, piles: Sequence[Numbered], layer: Layer) -> None:
    """A number is inside its pile if it fits. Otherwise it is beside it, on the side away from the other piles."""
    em = view.em
    for centre, width, number, middle, clearance in piles:
        if not clearance and (inside := _inside(view, centre, width, number, layer)):
            view.add(inside)
            continue
        right, up = (1 if centre[axis] >= middle[axis] - em / 10 else -1 for axis in (0, 1))
        sides = [(right, up), (-right, up), (right, -up), (-right, -up), (right, 0), (0, up), (-right, 0), (0, -up)]
        places = (
            view.lines_of(moved(centre, (x, y), reach), number, (1 - x) / 2, (1 - y) / 2, _NUMBER, layer=layer)
            for x, y in sides
            for reach in (max(width, clearance) / 2 + each * em for each in (0.3, 0.6, 0.9, 1.3))
        )
        view.add(*view.clearest(places, dearer=0.3)[1])


def _inside(view: View, centre: Point, width: float, number: str, layer: Layer) -> Text | None:
    """As large as fits, down to the least legible height. None if it would lie on more than one grid line."""
    for size in (_NUMBER, view.mm(_LEAST_HEIGHT) / view.em):
        digits, em = view.width_of(number, size), view.em * size / _NUMBER
        if holds_number(width, digits, em):
            # In a large pile the number can step off a grid line.
            aside = (digits / 2 + 0.3 * em, (_NUMBER / 2 + 0.3) * em)
            shifts = [0, 1] if holds_number(width - 2 * math.hypot(*aside), digits, em) else [0]
            places = (view.lines_of(moved(centre, aside, each), number, size=size, layer=layer) for each in shifts)
            (text,) = view.clearest(places)[1]
            return text if view.taken.cost(outline_of(text)) < ON_PILE + 1.1 else None
    return None


def dimension_piles(
    view: View, centres: Array, widths: Sequence[float], outline: Array, origin: Array, gap: float, layer: Layer
) -> bool:
    """Chains above a cap and to its left, through its edges, piles and origin. False if one would be illegible."""
    low, high = np.minimum(outline.min(axis=0), origin), np.maximum(outline.max(axis=0), origin)
    is_whole = True
    for axis, along in enumerate(np.eye(2)):
        out, places = along[::-1] * (-1 if axis else 1), outline[:, axis]
        edges = outline[np.minimum(places - places.min(), places.max() - places) < 1e-4]
        # An extension line starts at the pile's edge, so that it does not run through the number.
        points = np.vstack((centres + out * np.reshape(widths, (-1, 1)) / 2, origin + out * view.em / 2, edges))
        count = len(np.unique(points[:, axis].round(3)))
        if count > _FEW and high[axis] - low[axis] < _CLOSEST * view.em * count:
            is_whole = False
        else:
            view.chain(points, (low if axis else high) + gap * out, 90 * axis, layer=layer)
    return is_whole
