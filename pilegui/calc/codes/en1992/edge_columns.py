"""EN 1992-1-1 6.4.3(4) and 6.4.3(5): the reduced perimeters of an edge or corner column with no pile behind it."""

from typing import NamedTuple

import numpy as np

from pilegui.calc.cap.sections.perimeter import Perimeter
from pilegui.calc.formula.expression import Array

_TABLE_6_1 = (0.5, 1, 2, 3), (0.45, 0.6, 0.7, 0.8)
"""The ratios of a column's sides, and the value of k for each."""


class Edge(NamedTuple):
    """A column at an edge or a corner of the cap, with one of its control perimeters."""

    face: Perimeter
    ring: Perimeter
    """The control perimeter, which the cap's edge cuts."""
    inward: Array
    """For each axis, 1 or -1 in the direction away from the edge, or 0 if the axis runs along the edge."""
    wraps: bool
    """Whether the ring turns round the column. One that runs right across the cap is a section of a beam."""

    def face_length(self, depth: float) -> float:
        """6.4.5(3): the length u0 at the column's face."""
        sides = self.face.sides
        along = float(sides[self.inward == 0].sum())
        across = float(sides[self.inward != 0].sum()) * (2 if along else 1)
        return min(self.face.length, along + min(across, 3 * depth))

    def reduced_length(self, depth: float) -> float:
        """Figure 6.20: the reduced perimeter u1*. Concrete between the column and the edge adds nothing to it."""
        sides, middle = self.face.sides, (self.face.low + self.face.high) / 2
        # Only the part of each segment that lies inward of the lines at which u1* stops is counted.
        ahead = (self.ring.segments - middle) * self.inward - np.maximum(sides / 2 - 1.5 * depth, 0)
        start, end = ahead[:, :, self.inward != 0].transpose(1, 0, 2)
        crossing = start / np.where(start == end, 1.0, start - end)
        first = np.where(start < 0, np.where(end < 0, 1.0, crossing), 0.0).max(axis=1)
        last = np.where(end < 0, np.where(start < 0, 0.0, crossing), 1.0).min(axis=1)
        return float(self.ring.lengths @ np.maximum(last - first, 0))

    @property
    def moduli(self) -> Array:
        """Expression 6.40: W1 about the ring's centroid, for each axis."""
        start, end = (self.ring.segments - self.ring.centroid).transpose(1, 0, 2)
        both = np.maximum(np.abs(start) + np.abs(end), 1e-12)
        return np.asarray(self.ring.lengths @ np.where(start * end < 0, (start**2 + end**2) / both, both) / 2)

    @property
    def moment_shares(self) -> Array:
        """Table 6.1: k for each axis. Along an edge it is the greater of the usual value and that for 6.44."""
        ratios = self.face.sides / self.face.sides[::-1]
        return np.asarray(np.interp(np.maximum(ratios, (self.inward == 0) / (2 * ratios)), *_TABLE_6_1))


def at_an_edge(face: Perimeter, ring: Perimeter) -> Edge | None:
    """The column as an edge column. None unless the ring is around one column, and open on a side with no pile."""
    if not face.bare_sides or ring.is_closed or len(face.columns) > 1:
        return None
    (least, most), (low, high), width = face.layout.pile_box, ring.bounds, face.layout.pile.width
    cut_low, cut_high = low > ring.low - ring.radius + 0.001, high < ring.high + ring.radius - 0.001
    # A pile is behind the column if it is past the centre and shows past the face, each by a quarter of its width.
    middle, reach = (face.low + face.high) / 2, np.maximum(face.sides - width, 0) / 2 + width / 4
    inward = 1 * (cut_low & (least >= middle - reach)) - (cut_high & (most <= middle + reach))
    return Edge(face, ring, inward, not (cut_low & cut_high).any()) if inward.any() else None
