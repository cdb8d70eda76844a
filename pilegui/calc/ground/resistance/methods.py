"""The methods of axial resistance, and what holds in all of them: typed values and rock."""

from typing import NamedTuple, Protocol

import numpy as np

from pilegui.calc.formula.expression import Symbol, Value, maximum
from pilegui.calc.formula.formula import Clause, Formula
from pilegui.calc.formula.trace import Trace
from pilegui.calc.ground.resistance import api, drilled_shaft, spt, typed, usace
from pilegui.calc.ground.resistance.embedded import Embedded, InLayer, moving_depth
from pilegui.calc.ground.symbols import f_s, q_t, s_u, sigma
from pilegui.model.resistance import Method
from pilegui.model.soil import Layer
from pilegui.units import kinds
from pilegui.units.frames import SOIL

EZELDIN = "Ezeldin"
DRAG_BETA = {"sand": 0.5, "silt": 0.35}

beta_n = Symbol("β_n", kinds.RATIO, "drag over effective stress")
q_u = Symbol("q_u", kinds.STRESS, "unconfined strength of the rock")

_TOE_ON_ROCK = Formula(q_t, 2.5 * q_u, Clause("Rowe and Armitage", "1987"), SOIL)
_DRAG_IN_CLAY = Formula(f_s, s_u, Clause(EZELDIN, "4C.16"), SOIL)
_DRAG_BY_BETA = Formula(f_s, beta_n * sigma, Clause("FHWA GEC 12", "β method"), SOIL)
# A method's low factors, limits and critical depth are safe for support, and unsafe for drag.
_DRAG_IN_SAND = Formula(f_s, maximum(f_s, beta_n * sigma), Clause("FHWA GEC 12", "β method"), SOIL)


class UnitResistances(Protocol):
    """What the module of each method provides."""

    def shaft(self, trace: Trace, at: InLayer) -> None:
        """Record `f_s`, and `f_t` where tension differs."""

    def toe(self, trace: Trace, at: InLayer) -> None:
        """Record `q_t`."""

    def shaft_inputs(self, layer: Layer) -> set[str]:
        """The fields that `shaft` reads of this layer. The engineer is told of any other that is typed."""

    def toe_inputs(self, layer: Layer) -> set[str]:
        """The fields that `toe` reads of this layer."""


class Rules(NamedTuple):
    """One method of axial resistance, with its title and its note for the calc sheet."""

    title: str
    units: UnitResistances
    note: str
    has_drained_case: bool = False


_CORPS_NOTE = (
    "Effective stress is constant below the critical depth. Where Nq is not entered it comes from a stand-in for the "
    "Corps' chart, which matches it at 20° and 30°."
)
METHODS: dict[Method, Rules] = {
    "usace": Rules(
        "Army Corps",
        usace,
        f"Army Corps method, EM 1110-2-2906. {_CORPS_NOTE}",
        has_drained_case=True,
    ),
    "semple-rigden": Rules(
        "Semple-Rigden",
        usace,
        f"Army Corps method with Semple and Rigden's α for long piles. {_CORPS_NOTE} The two α charts are taken as "
        "straight lines.",
        has_drained_case=True,
    ),
    "api": Rules(
        "API",
        api,
        "API: α from the strength ratio in clay; β and its limits from RP 2GEO in medium and dense sand, and K tan δ "
        "from RP 2A (1993) in loose sand and silt. β is not raised for a closed toe.",
    ),
    "spt": Rules(
        "Meyerhof SPT",
        spt,
        "Meyerhof's SPT method, with N as entered, up to 50: correct it first. Clay takes the Army Corps' rules. The "
        "limits of 100 kPa and 50 kPa on the shaft, and of 300 N in silt, are not confirmed against the paper.",
        has_drained_case=True,
    ),
    "drilled-shaft": Rules(
        "Drilled shaft",
        drilled_shaft,
        "O'Neill and Reese's method for straight bored piles, with silt taken as sand. Clay gives nothing over the top "
        "1.5 m (5 ft), nor in compression over the bottom diameter, which later FHWA manuals count. Its constants are "
        "not confirmed against the FHWA report. The toe needs a settlement of about 5 % of the width.",
    ),
    "typed": Rules("Typed values", typed, "The unit resistances are as entered."),
}


def unit_shaft(trace: Trace, at: InLayer, dragging: bool = False) -> None:
    """Record the unit shaft resistance `f_s`. With `dragging`, it is the grip of moving ground on the shaft."""
    if not dragging and at.ground.is_fluid(at.depth):
        trace.given(f_s, 0.0, "none over the free length")
        return
    if at.overrides(trace, f_s, "unit_shaft"):
        return
    if at.layer.soil == "rock":
        if dragging:
            raise at.lacks("unit_shaft", "a unit shaft resistance, because its rock moves with the ground")
        trace.given(f_s, 0.0, "none in rock unless it is typed")
    elif dragging and _drags_by_beta(at.ground, at.layer):
        at.record_overburden(trace)
        trace.typed(beta_n, at.layer.beta)
        trace.apply(_DRAG_BY_BETA)
    elif dragging and at.layer.soil == "clay":
        at.record_strength(trace)
        trace.apply(_DRAG_IN_CLAY)
    else:
        METHODS[at.ground.method].units.shaft(trace, at)
        if dragging:
            at.record_overburden(trace)
            trace.chosen(beta_n, at.layer.beta, DRAG_BETA[at.layer.soil], f"assumed for {at.layer.soil}")
            trace.apply(_DRAG_IN_SAND)


def _drags_by_beta(ground: Embedded, layer: Layer) -> bool:
    """Whether a clay drags by its typed β. Swelling clay never does, since it grips by its own pressure."""
    return layer.soil == "clay" and layer.beta is not None and layer.bottom > moving_depth(ground.profile, "swelling")


def shaft_inputs(ground: Embedded, layer: Layer) -> set[str]:
    """The fields that `unit_shaft` and `block_sides` read of a layer."""
    moving = layer.bottom <= ground.moving_depth
    for_block = (
        {"su", "su_bottom"} if layer.soil == "clay" else {"beta"} if moving and layer.soil in DRAG_BETA else set()
    )
    if layer.unit_shaft is not None or layer.soil == "rock":
        return for_block | {"unit_shaft"}
    if moving and layer.soil == "clay":
        return for_block | ({"beta"} if _drags_by_beta(ground, layer) else set())
    return for_block | METHODS[ground.method].units.shaft_inputs(layer)


def toe_inputs(ground: Embedded, layer: Layer) -> set[str]:
    """The fields that `unit_toe` reads of a layer."""
    if layer.unit_toe is not None:
        return {"unit_toe"}
    return {"qu"} if layer.soil == "rock" else METHODS[ground.method].units.toe_inputs(layer)


def block_sides(at: InLayer, in_compression: Value, in_tension: Value, moving: bool) -> tuple[Value, Value]:
    """The unit shear on the side of a block of piles, in compression and in tension.

    Soil shears against soil there, so neither an adhesion factor nor a coating lowers it.
    """
    layer, stress = at.layer, at.ground.stress
    if layer.soil == "clay" and layer.su is not None and (moving or not at.ground.is_fluid(at.depth)):
        return at.su, at.su
    if moving and layer.soil in DRAG_BETA and np.max(at.depth) <= stress.known_to:
        beta = DRAG_BETA[layer.soil] if layer.beta is None else layer.beta
        return np.maximum(in_compression, beta * stress(at.depth)), in_tension
    return in_compression, in_tension


def unit_toe(trace: Trace, at: InLayer) -> float:
    """The unit toe resistance, recorded as `q_t`: the layer's typed value, or else the rock's or the method's."""
    if not at.overrides(trace, q_t, "unit_toe"):
        if at.layer.soil == "rock":
            trace.typed(q_u, at.need("qu", "the rock's strength qu, or a unit toe resistance"))
            trace.apply(_TOE_ON_ROCK)
        else:
            METHODS[at.ground.method].units.toe(trace, at)
    return float(trace[q_t])
