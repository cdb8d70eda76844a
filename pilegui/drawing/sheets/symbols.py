"""The symbols of the plans. The key draws them with the same functions."""

import numpy as np
from numpy.typing import ArrayLike

from pilegui.calc.cap.geometry.layout import turning
from pilegui.drawing.sheets import layers
from pilegui.drawing.sheets.items import Point, arrowhead, corners, direction, grown, moved
from pilegui.drawing.sheets.layers import Layer
from pilegui.drawing.sheets.view import View, point_of, points_of

_SQUARE = np.array(corners((-0.5, -0.5, 0.5, 0.5)))
_OCTAGON = np.array([direction(22.5 + 45 * step) for step in range(8)]) * 0.52


def pile(view: View, centre: ArrayLike, width: float, is_square: bool, angle: float, layer: Layer) -> list[Point]:
    """Gives the outline that labels should keep off."""
    outline = points_of(np.add(centre, (_SQUARE if is_square else _OCTAGON) * width @ turning(angle)))
    if is_square:
        view.line(outline, layer, closed=True)
    else:
        view.circle(centre, width / 2, layer)
    return outline


def cross(view: View, centre: ArrayLike, half: float, angle: float, layer: Layer) -> None:
    for arm in half * turning(angle):
        view.line([centre - arm, centre + arm], layer)


def setting_out_point(view: View, centre: ArrayLike, layer: Layer = layers.SETTING_OUT) -> None:
    """A circle with two quarters filled."""
    at, radius = point_of(centre), 0.5 * view.em
    view.circle(at, radius, layer)
    cross(view, at, 1.7 * radius, 0, layer)
    for start in (0, 180):
        view.hatch([[at, *(moved(at, direction(start + 15 * step), radius) for step in range(7))]], "solid", layer)
    view.taken.add(corners(grown((*at, *at), radius)), 20)


def borehole(view: View, centre: ArrayLike, is_cone: bool) -> None:
    """A triangle points down for a cone test. A borehole is a ringed dot."""
    at, size = point_of(centre), 0.9 * view.em
    if is_cone:
        view.hatch([[moved(at, direction(angle), size) for angle in (30, 150, 270)]], "solid", layers.BOREHOLES)
    else:
        view.circle(at, size, layers.BOREHOLES)
        view.circle(at, 0.5 * size, layers.BOREHOLES, filled=True)
    view.taken.add(corners(grown((*at, *at), size)), 20)


def rake(view: View, head: Point, toe: Point) -> None:
    view.line([head, toe], layers.PILE_RAKES)
    view.add(arrowhead(head, toe, 1.3 * view.em, layers.PILE_RAKES))


def north_point(view: View, centre: Point, angle: float) -> None:
    """`angle` is that of north on the sheet, anticlockwise from its x axis."""
    radius = 3.2 * view.em
    tip, notch = moved(centre, direction(angle), radius), moved(centre, direction(angle), -0.4 * radius)
    left, right = (moved(centre, direction(angle + side), radius) for side in (152, -152))
    view.circle(centre, radius, layers.RULES)
    view.line([tip, left, notch, right], layers.RULES, closed=True)
    view.hatch([[tip, left, notch]], "solid", layers.RULES)
    view.text(moved(centre, direction(angle), radius + 1.4 * view.em), "N", size=1.4, bold=True, layer=layers.LETTERING)
