"""Where the legs of a zone of links stand, and how long they are."""

from typing import NamedTuple

import numpy as np
import shapely

from pilegui.calc.cap.concrete.links import zone_box
from pilegui.calc.cap.geometry.layout import Layout
from pilegui.calc.formula.expression import Array
from pilegui.model.links import LinkZone

_HOOK, _SHORTEST_HOOK = 10, 0.1
"""The allowance for the hook at each end of a leg: in bar diameters, and at least in metres."""


class Legs(NamedTuple):
    """The legs of one zone. They stand at its spacings, centred on it, but are drawn in to the cover at an edge."""

    zone: LinkZone
    low: Array
    high: Array
    points: Array
    """On plan, indexed by leg and axis."""
    bottom: float
    top: float
    """The levels of a leg's ends, above the cap's underside."""
    room: Array
    """The cap's length inside its cover, along each axis."""

    @property
    def length(self) -> float:
        return self.top - self.bottom + 2 * max(_HOOK * self.zone.size.diameter, _SHORTEST_HOOK)

    @property
    def row_axis(self) -> int:
        """The axis along the zone's longer side, which its rows of legs follow."""
        return int((self.high - self.low).argmax())

    @property
    def rows(self) -> Array:
        """The length of a bar along each row, which passes the first and last legs by 50 mm where the cover allows."""
        along, across = self.points[:, self.row_axis], self.points[:, 1 - self.row_axis]
        return np.array([np.ptp(along[across == row]) + 0.1 for row in np.unique(across)]).clip(
            None, self.room[self.row_axis]
        )


def legs_of(layout: Layout, zone: LinkZone, depth: float) -> Legs:
    """The legs that lie inside the cover. They hook around the bottom bars at a depth, and reach the top cover."""
    outline, thickness, diameter = layout.outline, layout.cap_type.thickness, zone.size.diameter
    (low, high), inset = zone_box(zone, outline), layout.cover + diameter / 2
    counts = np.ceil(np.maximum(high - low, 0) / (zone.spacing_x, zone.spacing_y) - 1e-6).astype(int)
    lines = [
        (low[axis] + high[axis]) / 2 + (np.arange(count) - (count - 1) / 2) * spacing
        for axis, (count, spacing) in enumerate(zip(counts, (zone.spacing_x, zone.spacing_y), strict=True))
    ]
    points = np.stack(np.meshgrid(*lines), axis=-1).reshape(-1, 2).clip(outline.low + inset, outline.high - inset)
    if not outline.is_rectangle:
        points = points[shapely.contains_xy(outline.polygon.buffer(-layout.cover, join_style="mitre"), *points.T)]
    return Legs(
        zone, low, high, points, thickness - depth - diameter, thickness - layout.cover, outline.size - 2 * layout.cover
    )
