"""A pile at one depth in one profile: what every method of axial resistance reads."""

import math
from dataclasses import replace
from itertools import accumulate
from typing import Literal, NamedTuple

import numpy as np

from pilegui.calc.formula.check import NotComputedError
from pilegui.calc.formula.expression import Symbol, Value
from pilegui.calc.formula.trace import Trace
from pilegui.calc.frozen import frozen
from pilegui.calc.ground.needs import layer_lacks
from pilegui.calc.ground.resistance.cone_cells import ConeCells, Readings
from pilegui.calc.ground.stress import SAME_DEPTH, Overburden
from pilegui.calc.ground.symbols import s_u, sigma
from pilegui.calc.pile.undrained import strength_at
from pilegui.model.inputs import Input, input_of
from pilegui.model.piles import PileType
from pilegui.model.resistance import Installation, Method
from pilegui.model.soil import Layer, SoilProfile

USUAL_PLATE_SPACING = 3
"""Between helical plates, in diameters of the lower one."""


def installation_of(pile: PileType) -> Installation | Literal["screwed"]:
    """How the pile is installed: as chosen, or else as its material, base or method implies."""
    if pile.is_helical:
        return "screwed"
    bored = pile.material == "cast-in-place" or pile.method_in_force == "drilled-shaft" or pile.bond_length
    return pile.installation or ("bored" if bored else "driven")


def is_driven(pile: PileType) -> bool:
    return installation_of(pile) == "driven"


def moving_depth(profile: SoilProfile, *movements: str) -> float:
    """The base of the deepest layer with one of these movements, or zero. The ground above it moves with it."""
    return max((layer.bottom for layer in profile.layers if layer.movement in movements), default=0.0)


def scoured_depth(profile: SoilProfile) -> float:
    """The depth above which general or local scour leaves no support."""
    return max(profile.scour_depth or 0.0, profile.local_scour_depth or 0.0)


def bell_height(pile: PileType) -> float:
    """As typed, or else that of sides which rise at 60°. Zero where there is no bell."""
    if not pile.bell_diameter:
        return 0.0
    return pile.bell_height or max(pile.bell_diameter - pile.width, 0.0) / 2 * math.sqrt(3)


def plate_heights(pile: PileType) -> list[float]:
    """The height of each helical plate above the toe, from the lowest up."""
    spacing = pile.helices.spacing if pile.helices else None
    return list(accumulate((spacing or USUAL_PLATE_SPACING * each for each in pile.plates[:-1]), initial=0.0))


@frozen
class Embedded:
    """A pile type in one profile, with its toe at a given depth."""

    pile: PileType
    profile: SoilProfile
    method: Method
    stress: Overburden
    cone: ConeCells
    toe: float
    moving_depth: float
    """Down to this depth the ground settles or swells, and gives no support."""
    drained: bool = False
    """Whether this is the Corps' long-term case, in which a clay that has a friction angle acts as sand does."""
    as_built: bool = False
    """Whether the ground is as the pile meets it when driven or tested: not yet scoured, and all of it gripping."""
    during_driving: bool = False
    """Whether the resistance is to driving. A hard stratum then resists in full as soon as the toe meets it."""
    liquefied: tuple[tuple[float, float], ...] = ()
    """The top and bottom of each range of depth that has liquefied."""
    cylinder: bool = False
    """Whether the soil between a helical pile's plates shears as one cylinder."""
    plate: int = 0
    """The helical plate that `toe` is the depth of, counted from the lowest."""

    @classmethod
    def of(cls, pile: PileType, profile: SoilProfile, toe: float) -> "Embedded":
        moving, stress = moving_depth(profile, "settling", "swelling"), Overburden(profile, profile.scour_depth or 0.0)
        return cls(pile, profile, pile.method_in_force, stress, ConeCells(profile), toe, moving)

    def before_scour(self) -> "Embedded":
        return replace(self, stress=self.stress.without_scour(), as_built=True)

    @property
    def head(self) -> float:
        """The depth of the head, or zero where the head stands above the ground."""
        return self.pile.head_depth or 0.0

    @property
    def scour(self) -> float:
        return 0.0 if self.as_built else scoured_depth(self.profile)

    @property
    def held_from(self) -> float:
        """The depth at which the ground starts to hold the pile."""
        return max(self.pile.support_depth, self.scour)

    @property
    def toe_width(self) -> float:
        """The width that bears: that of the bell, plate or grouted body, or else of the shaft's end."""
        pile = self.pile
        return pile.plates[self.plate] if pile.is_helical else pile.base_width or pile.toe_width or pile.width

    @property
    def toe_diameter(self) -> float:
        """The diameter of a circle with the toe's gross area."""
        pile = self.pile
        if pile.base_width:
            return self.toe_width
        depth = pile.depth if pile.shape == "H" and pile.depth else self.toe_width
        return math.sqrt(pile.perimeter_ratio * self.toe_width * depth / math.pi)

    @property
    def base_top(self) -> float:
        """The depth of the top of the bell, the top plate or the top of the bond length. Otherwise the toe's."""
        pile = self.pile
        return self.toe - (plate_heights(pile)[-1] or pile.bond_length or bell_height(pile))

    @property
    def cased_to(self) -> float:
        """The depth down to which steel parts the pile from the ground. A micropile's grout surrounds its casing."""
        pile = self.pile
        return pile.head_level + (pile.casing_length or math.inf) if pile.is_cased and not pile.bond_length else 0.0

    @property
    def is_hollow(self) -> bool:
        return self.pile.shape == "pipe" or (self.pile.shape != "H" and bool(self.pile.void))

    @property
    def displaces(self) -> bool:
        """Whether driving pushes aside the soil over the pile's whole plan area."""
        return self.pile.shape != "H" and not (self.is_hollow and self.pile.toe_condition == "open")

    def outline_at(self, depth: Value) -> tuple[str, Value]:
        """The shape and width of the surface that shears, at a depth or at the depths of one slice."""
        pile, head = self.pile, self.pile.head_level
        if (self.cylinder or pile.bond_length) and np.min(depth) > self.base_top:
            return "round", float(np.mean(pile.plates)) if self.cylinder else pile.bond_diameter or pile.width
        if not pile.toe_width:
            return pile.shape, pile.width
        return pile.shape, pile.width + (pile.toe_width - pile.width) * (depth - head) / (self.toe - head)

    def is_liquefied(self, depth: float) -> bool:
        return any(top - SAME_DEPTH <= depth <= bottom + SAME_DEPTH for top, bottom in self.liquefied)

    def layer_name(self, index: int) -> str:
        layer = self.profile.layers[index]
        return f"layer {index + 1} ({layer.kind or layer.soil})"


class InLayer(NamedTuple):
    """A depth, or an array of depths, in one layer beside the pile."""

    ground: Embedded
    number: int
    """The layer's index in the profile."""
    depth: Value

    @property
    def layer(self) -> Layer:
        return self.ground.profile.layers[self.number]

    @property
    def middle(self) -> float:
        depth = self.depth
        return float((depth[0] + depth[-1]) / 2 if isinstance(depth, np.ndarray) else depth)

    @property
    def loss(self) -> str:
        """Why the ground gives no support here, as a remark on the zero. It is empty where the ground does."""
        ground, depth = self.ground, self.middle
        if depth < ground.pile.support_depth:
            return "none over the free length"
        if depth < ground.scour:
            return "none within the depth of scour"
        if ground.is_liquefied(depth):
            return "none in liquefied ground"
        return "none, since the layer is given no support" if self.layer.no_support else ""

    def readings(self, below: float = 0.0) -> Readings:
        """The profile's cone test as this pile meets it, which must reach `below` the depth."""
        ground = self.ground
        return ground.cone.reaching(float(np.max(self.depth)) + below, ground.as_built, ground.liquefied)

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
