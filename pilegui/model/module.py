"""The module on which designed sizes and positions fall."""

import math
from typing import NamedTuple

from pilegui.model.project import Project
from pilegui.units.kinds import INCH

_FINEST_STEP = 0.05
_NOISE = 1e-4
"""A length within this part of a step of a whole number of steps is that number, as after typing it in feet."""


class Module(NamedTuple):
    size: float

    @property
    def step(self) -> float:
        """The step in which a search changes a thickness or an edge distance: 50 mm or 2 in, on the usual module."""
        return rounded_up(_FINEST_STEP, self.size)

    @property
    def pile_step(self) -> float:
        """The step of pile spacings. Half of it is on the module too, since a pair of piles straddles its column."""
        return rounded_up(_FINEST_STEP, 2 * self.size)


def module_of(project: Project) -> Module:
    return Module(float(project.settings.module or (INCH if project.units == "US" else 0.025)))


def rounded_up(length: float, step: float) -> float:
    return math.ceil(length / step - _NOISE) * step


def on_module(station: float, module: float | None) -> float:
    """The distance of a pile along a wall or a beam, to the nearest module if there is one."""
    return math.floor(station / module + 0.5 + _NOISE) * module if module else station


def rounded_down(length: float, step: float) -> float:
    return math.floor(length / step + _NOISE) * step
