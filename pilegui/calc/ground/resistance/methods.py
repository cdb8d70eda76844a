"""The methods of axial resistance, with their titles and their notes for the calc sheet."""

from typing import NamedTuple, Protocol

from pilegui.calc.formula.doubts import SourceDoubt
from pilegui.calc.formula.trace import Trace
from pilegui.calc.ground.resistance import (
    api,
    bond,
    chalk,
    drilled_shaft,
    effective_stress,
    helical,
    koppejan,
    lcpc,
    nordlund,
    rock,
    spt,
    typed,
    unified,
    usace,
)
from pilegui.calc.ground.resistance.embedded import Embedded, InLayer, moving_depth
from pilegui.calc.ground.symbols import f_s, q_t
from pilegui.model.resistance import CONE_METHODS, Method
from pilegui.model.soil import Layer

EZELDIN = "Ezeldin"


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
    suits_bored_piles: bool = False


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
        "Meyerhof's SPT method, with N as entered, up to 50: correct it first. Clay takes the Army Corps' rules. "
        f"{SourceDoubt.MEYERHOF}",
        has_drained_case=True,
    ),
    "nordlund": Rules(
        "Nordlund",
        nordlund,
        "Nordlund's method in sand and silt, as in FHWA GEC 12, with no credit for a taper. αt and N′q are rough "
        "readings of its chart, which a layer's Nq replaces. As in FHWA's program, the stress at the toe has no limit. "
        "Clay takes the Army Corps' α.",
    ),
    "beta": Rules(
        "Effective stress",
        effective_stress,
        "The β method. A bored pile in sand or silt takes β from FHWA GEC 10, and its toe from O'Neill and Reese. A "
        "driven pile takes β and Nt as entered. Clay that has no β of its own is worked in total stress.",
        suits_bored_piles=True,
    ),
    "drilled-shaft": Rules(
        "Drilled shaft",
        drilled_shaft,
        "O'Neill and Reese's method for bored piles, with silt taken as sand. Clay gives nothing over the top "
        "1.5 m (5 ft), nor in compression over the bottom diameter, which later FHWA manuals count. The toe needs a "
        f"settlement of about 5 % of the width. {SourceDoubt.DRILLED_SHAFT}",
        suits_bored_piles=True,
    ),
    "koppejan": Rules(
        "Koppejan",
        koppejan,
        "Koppejan's method from the cone test, by EN 1997-2, D.7. The factors are the greatest that its tables allow. "
        "It covers compression only: the friction in tension is this program's default share of it, or as entered.",
        suits_bored_piles=True,
    ),
    "lcpc": Rules(
        "LCPC",
        lcpc,
        "The LCPC method from the cone test (Bustamante and Gianeselli, 1982), with its limits for ordinary work. Its "
        "average reaches only 1.5 diameters below the toe, so the toe is also reduced for soft ground within 10.",
        suits_bored_piles=True,
    ),
    "unified": Rules(
        "Unified",
        unified,
        "The Unified method from the cone test (Lehane and others, 2020 and 2022), for driven piles in silica sand, "
        "silt and clay. Each reading's Ic chooses the equations. The toe needs a settlement of a tenth of the width.",
    ),
    "helical": Rules(
        "Helical pile",
        helical,
        "A helical pile takes the lesser of its plates bearing one by one, and a cylinder of soil between them. A "
        f"shaft under 150 mm (6 in) has no friction. {SourceDoubt.HELICAL}",
        suits_bored_piles=True,
    ),
    "bond": Rules(
        "Grout bond",
        bond,
        "A micropile or anchor resists by the bond of its grout over the bond length, as in FHWA NHI-05-039. The toe "
        "and the cased length give nothing. The bond should be proved by load tests.",
        suits_bored_piles=True,
    ),
    "typed": Rules("Typed values", typed, "The unit resistances are as entered."),
}


def units_for(ground: Embedded, layer: Layer) -> UnitResistances:
    """The rules that give a layer's unit resistances: those for chalk, those for rock, or else the method's."""
    if chalk.follows_chalk_rules(ground, layer):
        return chalk
    if layer.soil != "rock" or (layer.kind == "chalk" and ground.method == "lcpc"):
        return METHODS[ground.method].units
    return bond if ground.method == "bond" and (layer.kind == "chalk" or layer.qu is None) else rock


def unit_shaft(trace: Trace, at: InLayer) -> None:
    """Record the unit shaft resistance `f_s` of ground that supports the pile."""
    ground, layer = at.ground, at.layer
    if reason := at.loss or bare_reason(at):
        trace.given(f_s, 0.0, reason)
    elif (ground.pile.bond_length and at.overrides(trace, f_s, "bond")) or at.overrides(trace, f_s, "unit_shaft"):
        return
    elif (units := units_for(ground, layer)) is helical and at.middle > ground.base_top:
        helical.cylinder(trace, at)
    else:
        units.shaft(trace, at)


def bare_reason(at: InLayer) -> str:
    """Why the pile's own form leaves this length of shaft without friction. It is empty where it does not."""
    ground, pile, in_base = at.ground, at.ground.pile, at.middle > at.ground.base_top
    if pile.is_helical:
        if in_base:
            return "" if ground.cylinder else "none between plates that bear one by one"
        slender = pile.width < helical.SLENDER_SHAFT and at.layer.unit_shaft is None
        return "none on a helical pile's shaft under 150 mm (6 in)" if slender else ""
    if pile.bond_length:
        return "" if in_base else "none over the cased length"
    return "none on the bell" if in_base and pile.bell_diameter else ""


def unit_toe(trace: Trace, at: InLayer) -> float:
    """The unit toe resistance, recorded as `q_t`: the layer's typed value, or else that of its rules."""
    if at.loss:
        trace.given(q_t, 0.0, at.loss)
    elif not at.overrides(trace, q_t, "unit_toe"):
        units_for(at.ground, at.layer).toe(trace, at)
    return float(trace[q_t])


def reads_cone(ground: Embedded, layer: Layer) -> bool:
    """Whether a toe in the layer takes an average of the cone test, which allows for the ground above and below."""
    by_method = layer.unit_toe is None and not layer.no_support and ground.method in CONE_METHODS
    return by_method and units_for(ground, layer) is METHODS[ground.method].units


def shaft_inputs(ground: Embedded, layer: Layer) -> set[str]:
    """The fields that the shaft's resistance, its drag and a block's sides read of a layer."""
    moving, units = layer.bottom <= ground.moving_depth, units_for(ground, layer)
    if layer.no_support and not moving:
        return set()
    read = {"su", "su_bottom"} if layer.soil == "clay" else {"beta"} if moving and layer.soil != "rock" else set()
    if ground.pile.bond_length and layer.bond is not None:
        return read | {"bond"}
    if layer.unit_shaft is not None or (units is rock and not (rock.is_socketed(ground) and ground.method != "typed")):
        return read | {"unit_shaft"}
    if moving and layer.soil == "clay":
        return read | ({"beta"} if drags_by_beta(ground, layer) else set())
    return read | units.shaft_inputs(layer)


def is_socket(ground: Embedded, layer: Layer) -> bool:
    """Whether the layer's friction comes from the rule for sockets, and not from a typed value."""
    return units_for(ground, layer) is rock and "caving" in shaft_inputs(ground, layer)


def drags_by_beta(ground: Embedded, layer: Layer) -> bool:
    """Whether a clay drags by its typed β. Swelling clay never does, since it grips by its own pressure."""
    return layer.soil == "clay" and layer.beta is not None and layer.bottom > moving_depth(ground.profile, "swelling")


def toe_inputs(ground: Embedded, layer: Layer) -> set[str]:
    """The fields that `unit_toe` reads of a layer."""
    if layer.no_support or ground.pile.bond_length:
        return set()
    return {"unit_toe"} if layer.unit_toe is not None else units_for(ground, layer).toe_inputs(layer)
