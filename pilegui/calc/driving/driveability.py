"""Driveability: the bearing graph, the blow count against depth, and the driving stresses."""

import math

import numpy as np

from pilegui.calc.driving.figures import BLOWS, driving_figures
from pilegui.calc.driving.resistances import TARGET, R_u, Resistances, resistances_of
from pilegui.calc.driving.wave import GRAVITY, Blow, Cushion, Hammer, Rod, Soil, strike
from pilegui.calc.formula.check import Check, NotComputedError, Site, Topic, compare, not_computed
from pilegui.calc.formula.expression import Array, Symbol
from pilegui.calc.formula.formula import Clause, Formula
from pilegui.calc.formula.trace import Trace, Working
from pilegui.calc.ground.driving_formulas import REFUSAL
from pilegui.calc.ground.result import PileResult
from pilegui.calc.lateral.single import LIMIT
from pilegui.calc.pile.limits import DRIVING, driving_trace, f_dc, f_dt, pile_unit_weight
from pilegui.calc.pile.section import elastic_modulus, is_tapered, section_of, toe_section
from pilegui.calc.study import Amount, Study
from pilegui.model.driving import DrivingCase
from pilegui.model.lateral import SPRING
from pilegui.model.piles import PileType
from pilegui.units import kinds
from pilegui.units.frames import SECTION

EFFICIENCY = {"drop": 0.6, "air": 0.67, "hydraulic": 0.8}
HAMMER_RESTITUTION, PILE_RESTITUTION = 0.8, 0.5
SHAFT_QUAKE, TOE_DAMPING = 0.00254, 0.49
ROCK_QUAKE = 0.001
SMITH = Clause("Smith 1960")


_GENTLER = "Lower the stroke, or use a softer cushion or a stronger pile."
BLOW_COUNT = Topic("blow_count", "Set for each blow", "Use a heavier ram or a longer stroke.")
COMPRESSION = Topic("driving_compression", "Driving compression", _GENTLER, "Pile members")
TENSION = Topic("driving_tension", "Driving tension", _GENTLER, "Pile members")

W_r = Symbol("W_r", kinds.FORCE, "weight of the ram")
W_h = Symbol("W_h", kinds.FORCE, "weight of the helmet")
h = Symbol("h", kinds.LENGTH, "stroke")
eta = Symbol("η", kinds.RATIO, "efficiency of the hammer")
E_r = Symbol("E_r", kinds.MOMENT, "energy at impact")
v_0 = Symbol("v_0", kinds.RATIO, "speed at impact, in metres a second")
k_h = Symbol("k_h", SPRING, "stiffness of the cushion on the helmet")
k_c = Symbol("k_c", SPRING, "stiffness of the cushion on the pile")
e_h, e_c = (Symbol(f"e_{at}", kinds.RATIO, "its coefficient of restitution") for at in "hc")
q_s, q_t = (Symbol(f"q_{at[0]}", kinds.SIZE, f"quake of the {at}") for at in ("shaft", "toe"))
J_t = Symbol("J_t", kinds.RATIO, "damping of the toe, in seconds a metre")
L = Symbol("L", kinds.LENGTH, "pile length")
E = Symbol("E", kinds.STEEL_STRESS, "modulus of the pile")
A = Symbol("A", kinds.BAR_AREA, "area of the pile's material")
gamma = Symbol("γ", kinds.UNIT_WEIGHT, "unit weight of the pile")
F = Symbol("F", kinds.FORCE, "greatest such force in the pile during the blow")
f = Symbol("f", kinds.STRESS, "driving stress")
s = Symbol("s", kinds.SIZE, "set for each blow")
s_min = Symbol("s_min", kinds.SIZE, "least set allowed")

_ENERGY = Formula(E_r, eta * W_r * h, SMITH)
_STRESS = Formula(f, F / A, SMITH, SECTION)


def driving_study(case: DrivingCase, result: PileResult) -> Study:
    """Gives the blow count and the driving stresses by the wave equation, for a case that lacks no input."""
    pile, trace = result.pile, Trace()
    hammer = _record_hammer(case, trace)
    assert pile.length
    area, modulus, weight = section_of(pile).area, elastic_modulus(pile), pile_unit_weight(pile)
    trace.heading("Pile and soil")
    trace.typed(L, pile.length)
    for symbol, value in ((A, area), (E, modulus), (gamma, weight)):
        trace.given(symbol, value)
    rod = Rod(pile.length, modulus * area, weight * area / GRAVITY)
    resistances = resistances_of(
        case, result, rod, GRAVITY * (hammer.ram + hammer.helmet + rod.mass * rod.length), trace
    )
    blow = _record_blow(trace, case, pile, hammer, rod, resistances)
    trace.given(s, blow.set[TARGET])

    met = resistances.met
    counts = np.divide(1, blow.set, out=np.full(len(met), np.nan), where=blow.set > 1e-5)
    least_area = toe_section(pile).area
    values = {
        "blow_count": Amount(
            "Blows at the end", float(counts[TARGET]) if counts[TARGET] > 0 else None, BLOWS, "refusal"
        ),
        "driving_resistance": Amount("Resistance driven to", float(trace[R_u]), kinds.FORCE),
        "driving_compression": Amount(
            "Greatest compression", float(blow.compression[met].max() / least_area), kinds.STRESS
        ),
        "driving_tension": Amount("Greatest tension", float(blow.tension[met].max() / least_area), kinds.STRESS),
    }
    notes = [
        f"Smith's wave equation for one blow of a rigid ram ({case.hammer} hammer). Diesel combustion is not modelled.",
        "The resistance is static, with no loss in driving and no setup. Gravity and residual stress are left out. "
        "The stresses are means over the section, for a square blow. The set is the toe's greatest movement less the "
        "mean of the quakes, weighted by the resistances.",
    ]
    checks = _checks(case, result, resistances, blow, met)
    return Study(
        "Wave equation",
        values,
        checks,
        Working(trace),
        (),
        notes,
        lambda _: driving_figures(resistances, blow, counts, least_area),
    )


def _record_blow(
    trace: Trace, case: DrivingCase, pile: PileType, hammer: Hammer, rod: Rod, resistances: Resistances
) -> Blow:
    """Records the quakes and the toe's damping, and gives the blow against every set of resistances."""
    trace.chosen(q_s, case.shaft_quake, SHAFT_QUAKE)
    trace.chosen(q_t, case.toe_quake, pile.width / 60, "a sixtieth of the width")
    trace.chosen(J_t, case.toe_damping, TOE_DAMPING)
    soil = Soil(resistances.shaft, resistances.toe, trace[q_s], trace[q_t], resistances.damping, trace[J_t])
    blow = _follow_blow(hammer, rod, soil)
    duration = blow.step * len(blow.head_force)
    if case.toe_quake is None and resistances.on_rock.any():
        # Hard rock sends more of the wave back, and soft rock gives less set. The profile does not say which it is.
        trace.remark("With the toe in rock, the stresses are the greater of those with this quake and with 1 mm.")
        hard = _follow_blow(hammer, rod, soil._replace(toe_quake=ROCK_QUAKE))
        blow = blow._replace(
            compression=np.maximum(blow.compression, hard.compression * resistances.on_rock),
            tension=np.maximum(blow.tension, hard.tension * resistances.on_rock),
        )
    trace.remark(
        f"{len(resistances.shaft)} segments were followed for {1000 * duration:.0f} ms "
        f"in steps of {1e6 * blow.step:.0f} µs."
    )
    return blow


def _follow_blow(hammer: Hammer, rod: Rod, soil: Soil) -> Blow:
    """Gives the blow, or says that it could not be followed to its end."""
    blow = strike(hammer, rod, soil)
    if not np.isfinite(blow.set).all() or (blow.step * len(blow.head_force) < 0.3 and not blow.finished.all()):
        raise NotComputedError("The blow could not be followed to its end. Look for a wrong unit in the cushions.")
    return blow


def _record_hammer(case: DrivingCase, trace: Trace) -> Hammer:
    """Records the hammer's inputs, and gives its masses, its cushions and its speed at impact."""
    assert case.ram_weight and case.stroke and case.hammer_cushion and case.helmet_weight
    trace.heading("Hammer")
    trace.typed(W_r, case.ram_weight)
    trace.typed(h, case.stroke)
    trace.chosen(eta, case.efficiency, EFFICIENCY[case.hammer], "assumed: confirm it with the hammer's maker")
    speed = math.sqrt(2 * GRAVITY * trace.apply(_ENERGY) / case.ram_weight)
    trace.given(v_0, speed)
    trace.typed(k_h, case.hammer_cushion)
    trace.chosen(e_h, case.hammer_restitution, HAMMER_RESTITUTION)
    trace.typed(W_h, case.helmet_weight)
    if case.pile_cushion:
        trace.typed(k_c, case.pile_cushion)
        trace.chosen(e_c, case.pile_restitution, PILE_RESTITUTION)
    under = Cushion(case.pile_cushion, trace[e_c]) if case.pile_cushion else None
    cushion = Cushion(case.hammer_cushion, trace[e_h])
    return Hammer(case.ram_weight / GRAVITY, speed, cushion, case.helmet_weight / GRAVITY, under)


def _checks(case: DrivingCase, result: PileResult, resistances: Resistances, blow: Blow, met: Array) -> list[Check]:
    """Checks the set against refusal, and the stresses against FHWA's limits, at every resistance that is met."""

    def locate(index: int) -> Site:
        return Site("at the end of driving" if index in (TARGET, len(met) - 1) else "on the way down")

    trace = Trace()
    trace.given(R_u, resistances.total)
    trace.given(s, blow.set)
    trace.chosen(s_min, case.least_set, REFUSAL, "refusal, at 120 blows a foot")
    checks = [compare(BLOW_COUNT, trace, s_min, s, LIMIT, locate=locate, where=met)]
    for topic, forces, limit in ((COMPRESSION, blow.compression, f_dc), (TENSION, blow.tension, f_dt)):
        try:
            trace = driving_trace(result.pile)
        except NotComputedError as error:
            checks.append(not_computed(topic, error))
            continue
        trace.given(R_u, resistances.total)
        trace.given(F, forces)
        trace.given(A, toe_section(result.pile).area, "at the toe" * is_tapered(result.pile))
        trace.apply(_STRESS)
        checks.append(compare(topic, trace, f, limit, DRIVING, locate=locate, where=met))
    return checks
