"""Closed links and single legs, where they stand."""

import numpy as np

from pilegui.calc.detailing.cage import Batch
from pilegui.calc.detailing.practice import Practice, rounded_down
from pilegui.calc.formula.expression import Array
from pilegui.model.bars import BarSize


def closed_links(
    practice: Practice, size: BarSize, stations: Array, width: float, levels: tuple[float, float], in_torsion: bool
) -> Batch:
    """Links across a beam. `width` and `levels` are the most that they may take up, to their outside."""
    width, height = (rounded_down(each, practice.fine_step) for each in (width, levels[1] - levels[0]))
    side, low, high = (width - size.diameter) / 2, *_centres(levels, height, size)
    ring = np.array([(0, -side, high), (0, -side, low), (0, side, low), (0, side, high), (0, -side, high)])
    paths = ring + stations[:, None, None] * (1, 0, 0)
    return Batch(practice.closed_link(size, height, width, in_torsion), paths)


def single_legs(practice: Practice, size: BarSize, points: Array, levels: tuple[float, float], ways: Array) -> Batch:
    """Upright legs at points on plan, whose hooks turn along `ways`. Their tight hook is at the top."""
    height = rounded_down(levels[1] - levels[0], practice.fine_step)
    (low, high), reach = _centres(levels, height, size), 2 * practice.radius(size, is_link=True) + size.diameter
    foot, back = practice.end_leg(size, is_link=True) - size.diameter / 2, practice.end_leg(size, True, 180)
    aside = np.array((foot, 0.0, 0.0, reach, reach))
    plan = points[:, None] + aside[:, None] * ways[:, None]
    heights = np.broadcast_to(np.array((low, low, high, high, max(high - back, low)))[:, None], (len(points), 5, 1))
    return Batch(practice.link_leg(size, height), np.concatenate((plan, heights), axis=2))


def _centres(levels: tuple[float, float], height: float, size: BarSize) -> tuple[float, float]:
    middle, half = sum(levels) / 2, (height - size.diameter) / 2
    return middle - half, middle + half
