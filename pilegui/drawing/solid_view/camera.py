"""A parallel projection, in which a level or a length can be compared anywhere in the picture."""

import math
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from pilegui.calc.formula.expression import Array
from pilegui.drawing.shapes import Point

_LEAST_SCALE, _GREATEST_SCALE = 1e-5, 2000.0
"""In pixels to the metre."""


class Camera(NamedTuple):
    azimuth: float = -35.0
    """Where the eye stands, in degrees anticlockwise from the side of the site that faces −y."""
    elevation: float = 24.0
    """In degrees above the horizontal."""
    scale: float = 1.0
    """In pixels to the metre."""
    pivot: tuple[float, ...] = (0.0, 0.0, 0.0)
    """The point of the site about which the view turns."""
    anchor: Point = (0.0, 0.0)
    """The pixel at which the pivot is seen."""

    @property
    def axes(self) -> Array:
        """The unit vectors to the right, down the screen and towards the eye, as rows."""
        around, above = math.radians(self.azimuth), math.radians(self.elevation)
        cos, sin, level, up = math.cos(around), math.sin(around), math.cos(above), math.sin(above)
        return np.array([(cos, sin, 0), (sin * up, -cos * up, -level), (sin * level, -cos * level, up)]).round(15)

    def project(self, points: ArrayLike) -> Array:
        """Each point's x and y on the screen, and its nearness to the eye, all in pixels."""
        return np.asarray((np.asarray(points) - self.pivot) @ (self.scale * self.axes.T) + (*self.anchor, 0.0))

    def on_site(self, seen: ArrayLike) -> Array:
        """The inverse of `project`."""
        return np.asarray((np.asarray(seen) - (*self.anchor, 0.0)) @ self.axes / self.scale + self.pivot)

    def about(self, point: ArrayLike) -> "Camera":
        """The same picture, with another pivot."""
        x, y, _ = self.project(point).tolist()
        return self._replace(pivot=tuple(np.asarray(point).tolist()), anchor=(x, y))

    def turned(self, around: float, above: float) -> "Camera":
        return self._replace(azimuth=(self.azimuth + around) % 360, elevation=min(max(self.elevation + above, -90), 90))

    def panned(self, right: float, down: float) -> "Camera":
        return self._replace(anchor=(self.anchor[0] + right, self.anchor[1] + down))

    def zoomed(self, factor: float, at: Point) -> "Camera":
        """What is seen at the given pixel stays there."""
        factor = min(max(self.scale * factor, _LEAST_SCALE), _GREATEST_SCALE) / self.scale
        x, y = (fixed + factor * (own - fixed) for own, fixed in zip(self.anchor, at, strict=True))
        return self._replace(scale=self.scale * factor, anchor=(x, y))

    def fitted(self, points: Array, frame: tuple[float, float, float, float]) -> "Camera":
        """Centres the points between the left, top, right and bottom of a frame, and turns about their middle."""
        middle, near, far = (points.min(axis=0) + points.max(axis=0)) / 2, np.array(frame[:2]), np.array(frame[2:])
        seen = (points - middle) @ self.axes[:2].T
        low, high = seen.min(axis=0), seen.max(axis=0)
        scale = min(max(float(((far - near) / np.maximum(high - low, 0.1)).min()), _LEAST_SCALE), _GREATEST_SCALE)
        x, y = ((near + far - scale * (low + high)) / 2).tolist()
        return self._replace(scale=scale, pivot=tuple(middle.tolist()), anchor=(x, y))
