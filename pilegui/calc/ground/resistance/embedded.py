"""A pile at one depth in one profile: what every method of axial resistance reads."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from pilegui.calc.formula.check import NotComputedError
from pilegui.calc.formula.expression import Symbol, Value
from pilegui.calc.formula.trace import Trace
from pilegui.calc.ground.needs import layer_lacks
from pilegui.calc.ground.stress import Overburden
from pilegui.calc.ground.symbols import s_u, sigma
from pilegui.calc.pile.undrained import strength_at
from pilegui.model.inputs import Input, input_of
from pilegui.model.piles import PileType
from pilegui.model.resistance import Installation, Method
from pilegui.model.soil import Layer, SoilProfile


def installation_of(pile: PileType) -> Installation:
    """How the pile is installed: as chosen, or else as its material or method implies."""
    bored = pile.material == "cast-in-place" or pile.method == "drilled-shaft"
    return pile.installation or ("bored" if bored else "driven")


def is_driven(pile: PileType) -> bool:
    return installation_of(pile) == "driven"


def moving_depth(profile: SoilProfile, *movements: str) -> float:
    """The base of the deepest layer with one of these movements, or zero. The ground above it moves with it."""
    return max((layer.bottom for layer in profile.layers if layer.movement in movements), default=0.0)


@dataclass(frozen=True, eq=False)
class Embedded:
    """A pile type in one profile, with its toe at a given depth."""

    pile: PileType
    profile: SoilProfile
    method: Method
    stress: Overburden
    toe: float
    moving_depth: float
    """Down to this depth the ground settles or swells, and gives no support."""
    drained: bool = False
    """Whether this is the Corps' long-term case, in which a clay that has a friction angle acts as sand does."""
    during_driving: bool = False
    """Whether the resistance is to driving. A hard stratum then resists in full as soon as the toe meets it."""

    @classmethod
    def of(cls, pile: PileType, profile: SoilProfile, toe: float) -> "Embedded":
        moving = moving_depth(profile, "settling", "swelling")
        return cls(pile, profile, pile.method or "usace", Overburden(profile), toe, moving)

    @property
    def head(self) -> float:
        """The depth of the head, or zero where the head stands above the ground."""
        return self.pile.head_depth or 0.0

    @property
    def toe_width(self) -> float:
        return self.pile.toe_width or self.pile.width

    @property
    def is_hollow(self) -> bool:
        return self.pile.shape == "pipe" or (self.pile.shape != "H" and bool(self.pile.void))

    @property
    def displaces(self) -> bool:
        """Whether driving pushes aside the soil over the pile's whole plan area."""
        return self.pile.shape != "H" and not (self.is_hollow and self.pile.toe_condition == "open")

    def width_at(self, depth: Value) -> Value:
        head = self.pile.head_level
        return self.pile.width + (self.toe_width - self.pile.width) * (depth - head) / (self.toe - head)

    def is_fluid(self, depth: Value) -> bool:
        """Whether the depth lies in the free length under a buried head, where the soil gives no support."""
        return bool(np.max(depth) < self.pile.support_depth)

    def layer_name(self, index: int) -> str:
        return f"layer {index + 1} ({self.profile.layers[index].soil})"


class InLayer(NamedTuple):
    """A depth, or an array of depths, in one layer beside the pile."""

    ground: Embedded
    number: int
    """The layer's index in the profile."""
    depth: Value

    @property
    def layer(self) -> Layer:
        return self.ground.profile.layers[self.number]

    def input(self, field: str) -> Input:
        return input_of(self.ground.profile, "layers", self.number, field)

    def lacks(self, field: str, what: str) -> NotComputedError:
        return layer_lacks(self.ground.profile, self.number, field, what)

    def need(self, field: str, what: str) -> float:
        """The layer's value of a field. A missing one raises the error that names it."""
        value: float | None = getattr(self.layer, field)
        if value is None:
            raise self.lacks(field, what)
        return value

    @property
    def su(self) -> Value:
        """The undrained strength at the depth. Clay must have one, and any other soil defaults to zero."""
        layer = self.layer
        at_top = self.need("su", "su") if layer.soil == "clay" or layer.su_bottom is not None else layer.su or 0.0
        if layer.su_bottom is None:
            return at_top
        return strength_at(self.ground.profile, self.number, self.depth)[()]

    def record_strength(self, trace: Trace) -> None:
        if self.layer.su_bottom is None:
            trace.typed(s_u, self.su)
        else:
            trace.given(s_u, self.su, "between the layer's top and bottom values")

    def record_overburden(self, trace: Trace) -> None:
        trace.given(sigma, self.ground.stress(self.depth))

    def overrides(self, trace: Trace, symbol: Symbol, field: str) -> bool:
        """Whether the layer has a typed value of this field. If so, it is recorded as `symbol`."""
        if (value := getattr(self.layer, field)) is not None:
            trace.typed(symbol, value)
        return value is not None
