"""Pile layouts to start from, centred on the origin."""

import math
from collections.abc import Iterable, Sequence
from itertools import pairwise

Points = list[tuple[float, float]]

_R = math.sqrt(3) / 2
_Q = math.sqrt(0.5)

# The standard patterns of the CRSI Design Guide for Pile Caps, in pile spacings; it has none for 25, 27 or 29.
# Each gives one quadrant as {y: x values} and is mirrored about both axes.
_QUADRANTS: dict[int, dict[float, tuple[float, ...]]] = {
    1: {0: (0,)},
    2: {0: (0.5,)},
    4: {0.5: (0.5,)},
    5: {0: (0,), _Q: (_Q,)},
    6: {0.5: (0, 1)},
    7: {0: (0, 1), _R: (0.5,)},
    8: {0: (0.5,), _R: (0, 1)},
    9: {0: (0, 1), 1: (0, 1)},
    10: {0: (0.5, 1.5), _R: (0, 1)},
    11: {0: (0, 1), _R: (0.5, 1.5)},
    12: {0: (0.5, 1.5), 1: (0.5, 1.5)},
    13: {0: (0, 2 * _R), 0.5: (_R,), 1: (0, 2 * _R)},
    14: {0.5: (0.5, 1.5), 0.5 + _R: (0, 1)},
    15: {0: (0,), 0.5: (_R,), 1: (0, 2 * _R), 1.5: (_R,)},
    16: {0.5: (0.5, 1.5), 1.5: (0.5, 1.5)},
    17: {0: (0, 2 * _R), 0.5: (_R,), 1: (0, 2 * _R), 1.5: (_R,)},
    18: {0: (_R,), 0.5: (0, 2 * _R), 1: (_R,), 1.5: (0, 2 * _R)},
    19: {0: (0,), 0.5: (_R, 1 + _R), 1: (0,), 1.5: (_R, 1 + _R)},
    20: {0.5: (0, 1, 2), 1.5: (0, 1, 2)},
    21: {0: (0, 1), 0.5: (1 + _R,), 1: (0, 1), 1.5: (1 + _R,), 1 + _R: (0.5,)},
    22: {0: (0.5, 1.5), _R: (0, 1, 2), 2 * _R: (0.5, 1.5)},
    23: {0: (0, 1, 2), 1: (0, 1, 2), 1 + _R: (0.5, 1.5)},
    24: {0: (0.5, 1.5), _R: (0, 1, 2), 1 + _R: (0, 1, 2)},
    25: {0: (0, 1, 2), 1: (0, 1, 2), 2: (0, 1, 2)},
    26: {0: (0.5 + _R,), 0.5: (0.5, 0.5 + 2 * _R), 1: (0.5 + _R,), 1.5: (0.5, 0.5 + 2 * _R), 2: (0.5 + _R,)},
    27: {0: (0, 1, 2), _R: (0.5, 1.5, 2.5), 2 * _R: (0, 1, 2)},
    28: {
        0: (0.5, 0.5 + 2 * _R), 0.5: (0.5 + _R,), 1: (0.5, 0.5 + 2 * _R), 1.5: (0.5 + _R,), 2: (0.5, 0.5 + 2 * _R),
    },
    29: {0: (0, 1, 2, 3), _R: (0.5, 1.5, 2.5), 2 * _R: (0, 1, 2)},
    30: {0: (0.5, 1.5, 2.5), 1: (0.5, 1.5, 2.5), 2: (0.5, 1.5, 2.5)},
}  # fmt: skip

STANDARD_COUNTS = range(1, 31)


def standard_pattern(count: int, spacing: float, module: float = 0.0) -> Points:
    """With a module, staggered rows are moved apart until the gaps between them are whole numbers of it."""
    if count == 3:
        unit = {(-0.5, -_R / 3), (0.5, -_R / 3), (0.0, 2 * _R / 3)}
    else:
        quadrant = [(x, y) for y, xs in _QUADRANTS[count].items() for x in xs]
        unit = {(i * x, j * y) for x, y in quadrant for i in (-1, 1) for j in (-1, 1)}
    points = [(x * spacing, y * spacing) for x, y in sorted(unit, key=lambda point: point[::-1])]
    return widened_to(points, module, spacing / 2) if module else points


def widened_to(points: Iterable[Sequence[float]], module: float, kept: float = 0.0) -> Points:
    """A pattern about the origin, with each gap between its rows rounded up to the module, so that no piles close in.

    A gap that is a whole number of `kept` is left as it is.
    """

    def widened(values: Sequence[float]) -> list[float]:
        places = {0.0: 0.0}
        for inner, outer in pairwise(sorted({0.0, *(round(abs(value), 9) for value in values)})):
            gap = outer - inner
            is_kept = kept and abs(math.remainder(gap, kept)) < 1e-6
            places[outer] = places[inner] + (gap if is_kept else math.ceil(gap / module - 1e-4) * module)
        return [math.copysign(places[round(abs(value), 9)], value) + 0.0 for value in values]

    return list(zip(*map(widened, zip(*points, strict=True)), strict=True))


def grid(across: int, up: int, spacing_x: float, spacing_y: float) -> Points:
    return [
        ((i - (across - 1) / 2) * spacing_x, (j - (up - 1) / 2) * spacing_y) for j in range(up) for i in range(across)
    ]
