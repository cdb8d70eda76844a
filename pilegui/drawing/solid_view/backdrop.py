"""The block of ground around the foundations. The strata are drawn on its far sides, where they hide nothing."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from pilegui.calc.formula.expression import Array
from pilegui.drawing.figure import Room
from pilegui.drawing.shapes import HALF_HEIGHT, Line, Shape, Text
from pilegui.drawing.solid_view.camera import Camera
from pilegui.drawing.solid_view.scene import Scene
from pilegui.model.soil import SoilProfile
from pilegui.units import kinds

_OUTWARD = np.array([(0, -1), (1, 0), (0, 1), (-1, 0)])
"""The normal of each side of the block, anticlockwise from the one that faces −y."""


class Block(NamedTuple):
    plan: Array
    ground: float
    base: float
    profile: SoilProfile | None

    @property
    def water(self) -> float | None:
        depth = self.profile.water_depth if self.profile else None
        return None if depth is None or self.ground - depth < self.base else self.ground - depth

    @property
    def strata(self) -> Iterator[tuple[float, float, str]]:
        """The top, the bottom and the soil of each layer, as far as the base."""
        for top, layer in zip(self.profile.tops, self.profile.layers, strict=True) if self.profile else ():
            if self.ground - top > self.base:
                yield self.ground - top, max(self.ground - layer.bottom, self.base), layer.soil

    @property
    def corners(self) -> Array:
        return np.vstack([np.insert(self.plan, 2, level, axis=1) for level in (self.base, self.ground)])


def block_of(scene: Scene, profile: SoilProfile | None) -> Block:
    (left, near, base), (right, far, _), ground = scene.low.tolist(), scene.high.tolist(), scene.ground_level(profile)
    return Block(np.array([(left, near), (right, near), (right, far), (left, far)]), ground, min(base, ground), profile)


def behind(block: Block, camera: Camera) -> list[Shape]:
    """What is drawn before the solids."""
    shapes: list[Shape] = []
    if camera.elevation:
        end = block.base if camera.elevation > 0 else block.ground
        shapes.append(Line(_seen(camera, block.plan, end), "rule", 0.7, "shade", closed=True))
    for ends in _sides(block, camera, far=True):
        for top, bottom, fill in ((block.ground, block.base, "shade"), *block.strata):
            shapes.append(Line(_seen(camera, ends, top) + _seen(camera, ends[::-1], bottom), "rule", 0.7, fill, True))
        shapes.append(Line(_seen(camera, ends, block.ground), "faint", 1.2))
        if block.water is not None:
            shapes.append(Line(_seen(camera, ends, block.water), "water", 1.2, dashed=True))
    return shapes


def in_front(block: Block, camera: Camera, room: Room) -> list[Shape]:
    """The near edges of the ground surface, and the levels beside the block."""
    shapes: list[Shape] = [
        Line(_seen(camera, ends, block.ground), "faint", 0.5) for ends in _sides(block, camera, False)
    ]
    if abs(camera.elevation) > 80:
        return shapes
    corner = block.plan[np.argmin([x for x, _ in _seen(camera, block.plan, block.ground)])][None]
    marks = [(block.ground, "Ground", "text")]
    marks += [] if block.water is None else [(block.water, "Water", "water")]
    marks += [(top, soil.capitalize(), "faint") for top, _, soil in list(block.strata)[1:]]
    marks.append((block.base, "", "faint"))
    if block.profile and block.profile.layers and block.ground - block.profile.layers[-1].bottom > block.base:
        marks.insert(2, (block.ground - block.profile.layers[-1].bottom, "Log ends", "text"))
    taken, unit = list[float](), kinds.LENGTH.scale(room.system)
    for level, name, ink in marks:
        ((x, y),) = _seen(camera, corner, level)
        if ink == "water" and abs(y - taken[0]) < 1.1 * room.text:
            y = taken[0] + 1.1 * room.text
        elif any(abs(y - other) < 1.1 * room.text for other in taken):
            continue
        taken.append(y)
        words = f"{name} {round(level / unit, 1) + 0.0:+.1f} {kinds.LENGTH.unit(room.system)}".replace("-", "−")
        shapes.append(Text((x - 0.5 * room.text, y + HALF_HEIGHT * room.text), words, 0.95 * room.text, ink, 1))
    return shapes


def _sides(block: Block, camera: Camera, far: bool) -> Iterator[Array]:
    """The two ends on plan of each side that faces away from the eye, or of each of the others."""
    for index, towards in enumerate((_OUTWARD @ camera.axes[2, :2]).tolist()):
        if (towards < -1e-9) == far:
            yield block.plan[[index, (index + 1) % 4]]


def _seen(camera: Camera, plan: Array, level: float) -> list[list[float]]:
    points: list[list[float]] = camera.project(np.insert(plan, 2, level, axis=1))[:, :2].tolist()
    return points
