"""Driveability: the bearing graph, the blow count against depth, and the driving stresses."""

import math
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from pilegui.calc.driving.wave import GRAVITY, Blow, Cushion, Hammer, Rod, Soil, strike
from pilegui.calc.formula.check import Check, NotComputedError, Site, Topic, compare, not_computed
from pilegui.calc.formula.expression import Array, Symbol
from pilegui.calc.formula.formula import Clause, Formula
from pilegui.calc.formula.trace import Trace, Working
from pilegui.calc.ground.driving_formulas import REFUSAL
from pilegui.calc.ground.resistance.axial import resistance_profile
from pilegui.calc.ground.result import PileResult
from pilegui.calc.ground.stress import layer_at
from pilegui.calc.lateral.embedded import extent_of
from pilegui.calc.lateral.single import DEPTH, LIMIT
from pilegui.calc.pile.limits import DRIVING, driving_trace, f_dc, f_dt, pile_unit_weight
from pilegui.calc.pile.section import elastic_modulus, is_tapered, section_of, toe_section
from pilegui.calc.study import Amount, Axis, Chart, Charts, Figure, Grid, Mark, Series, Study
from pilegui.model.driving import DrivingCase
from pilegui.model.lateral import SPRING
from pilegui.units import kinds
from pilegui.units.frames import SECTION
from pilegui.units.kinds import Kind, System

EFFICIENCY = {"drop": 0.6, "air": 0.67, "hydraulic": 0.8}
HAMMER_RESTITUTION, PILE_RESTITUTION = 0.8, 0.5
SHAFT_SHARE, SHAFT_QUAKE, TOE_DAMPING = 0.5, 0.00254, 0.49
ROCK_QUAKE = 0.001
SHAFT_DAMPING = {"sand": 0.16, "silt": 0.33, "clay": 0.66, "rock": 0.16}
SMITH = Clause("Smith 1960")
_BEARING_GRAPH = np.array([0.2, 0.4, 0.6, 0.7, 0.8, 0.9, 1, 1.1, 1.25, 1.5])
"""Over the resistance to drive to."""
_TARGET = 6
_DEPTHS = 10


@dataclass(frozen=True)
class _PerLength(Kind):
    def scale(self, system: System) -> float:
        return 1 / kinds.LENGTH.scale(system)


BLOWS = _PerLength("a blow count", "per m", "per ft", length=-1)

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
k_h, k_c = (Symbol(f"k_{at[0]}", SPRING, f"stiffness of the cushion on the {at[1:]}") for at in ("hhelmet", "cpile"))
e_h, e_c = (Symbol(f"e_{at}", kinds.RATIO, "its coefficient of restitution") for at in "hc")
q_s, q_t = (Symbol(f"q_{at[0]}", kinds.SIZE, f"quake of the {at}") for at in ("shaft", "toe"))
J_s, J_t = (Symbol(f"J_{at[0]}", kinds.RATIO, f"damping of the {at}, in seconds a metre") for at in ("shaft", "toe"))
L = Symbol("L", kinds.LENGTH, "pile length")
E = Symbol("E", kinds.STEEL_STRESS, "modulus of the pile")
A = Symbol("A", kinds.BAR_AREA, "area of the pile's material")
gamma = Symbol("γ", kinds.UNIT_WEIGHT, "unit weight of the pile")
R_u = Symbol("R_u", kinds.FORCE, "ultimate resistance")
r_s = Symbol("r_s", kinds.RATIO, "share of it on the shaft")
F = Symbol("F", kinds.FORCE, "greatest such force in the pile during the blow")
f = Symbol("f", kinds.STRESS, "driving stress")
s = Symbol("s", kinds.SIZE, "set for each blow")
s_min = Symbol("s_min", kinds.SIZE, "least set allowed")

_ENERGY = Formula(E_r, eta * W_r * h, SMITH)
_STRESS = Formula(f, F / A, SMITH, SECTION)


class _Ground(NamedTuple):
    """By segment and case. The bearing graph's cases come first, and then one for each depth."""

    shaft: Array
    toe: Array
    damping: Array
    depths: Array
    on_rock: Array
    """By case: whether the toe is."""

    @property
    def total(self) -> Array:
        return np.asarray(self.shaft.sum(axis=0) + self.toe)


def driving_study(case: DrivingCase, result: PileResult) -> Study:
    """For a case that has no `driving_needs`."""
    pile, trace = result.pile, Trace()
    hammer = _hammer(case, trace)
    assert pile.length
    area, modulus, weight = section_of(pile).area, elastic_modulus(pile), pile_unit_weight(pile)
    trace.heading("Pile and soil")
    trace.typed(L, pile.length)
    for symbol, value in ((A, area), (E, modulus), (gamma, weight)):
        trace.given(symbol, value)
    rod = Rod(pile.length, modulus * area, weight * area / GRAVITY)
    ground = _ground(case, result, rod, GRAVITY * (hammer.ram + hammer.helmet + rod.mass * rod.length), trace)
    trace.chosen(q_s, case.shaft_quake, SHAFT_QUAKE)
    trace.chosen(q_t, case.toe_quake, pile.width / 60, "a sixtieth of the width")
    trace.chosen(J_t, case.toe_damping, TOE_DAMPING)
    soil = Soil(ground.shaft, ground.toe, trace[q_s], trace[q_t], ground.damping, trace[J_t])
    blow = _followed(hammer, rod, soil)
    duration = blow.step * len(blow.head_force)
    if case.toe_quake is None and ground.on_rock.any():
        # Hard rock sends more of the wave back, and soft rock gives less set. The profile does not say which it is.
        trace.remark("With the toe in rock, the stresses are the greater of those with this quake and with 1 mm.")
        hard = _followed(hammer, rod, soil._replace(toe_quake=ROCK_QUAKE))
        blow = blow._replace(
            compression=np.maximum(blow.compression, hard.compression * ground.on_rock),
            tension=np.maximum(blow.tension, hard.tension * ground.on_rock),
        )
    trace.remark(
        f"{len(ground.shaft)} segments were followed for {1000 * duration:.0f} ms in steps of {1e6 * blow.step:.0f} µs."
    )
    trace.given(s, blow.set[_TARGET])

    # The pile meets every resistance on its way down; without a profile, those of the graph up to the target.
    cases = np.arange(len(ground.toe))
    met = (cases == _TARGET) | (cases >= len(_BEARING_GRAPH) if len(ground.depths) else cases < _TARGET)
    counts = np.divide(1, blow.set, out=np.full(len(cases), np.nan), where=blow.set > 1e-5)
    least = toe_section(pile).area
    values = {
        "blow_count": Amount(
            "Blows at the end", float(counts[_TARGET]) if counts[_TARGET] > 0 else None, BLOWS, "refusal"
        ),
        "driving_resistance": Amount("Resistance driven to", float(trace[R_u]), kinds.FORCE),
        "driving_compression": Amount("Greatest compression", float(blow.compression[met].max() / least), kinds.STRESS),
        "driving_tension": Amount("Greatest tension", float(blow.tension[met].max() / least), kinds.STRESS),
    }
    notes = [
        f"Smith's wave equation for one blow of a rigid ram ({case.hammer} hammer). Diesel combustion is not modelled.",
        "The resistance is static, with no loss in driving and no setup. Gravity and residual stress are left out. "
        "The stresses are means over the section, for a square blow. The set is the toe's greatest movement less the "
        "mean of the quakes, weighted by the resistances.",
    ]
    checks = _checks(case, result, ground, blow, met)
    return Study(
        "Wave equation", values, checks, Working(trace), (), notes, lambda _: _figures(ground, blow, counts, least)
    )


def _followed(hammer: Hammer, rod: Rod, soil: Soil) -> Blow:
    blow = strike(hammer, rod, soil)
    if not np.isfinite(blow.set).all() or (blow.step * len(blow.head_force) < 0.3 and not blow.finished.all()):
        raise NotComputedError("The blow could not be followed to its end. Look for a wrong unit in the cushions.")
    return blow


def _hammer(case: DrivingCase, trace: Trace) -> Hammer:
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


def _ground(case: DrivingCase, result: PileResult, rod: Rod, dead_weight: float, trace: Trace) -> _Ground:
    count = min(max(round(rod.length / 0.75), 12), 100)
    above_toe, depths = np.linspace(rod.length, 0, count + 1), np.zeros(0)
    shafts, toes, dampings = [np.full(count, 1 / count)], [1 / SHAFT_SHARE - 1], [np.zeros(count)]
    on_rock = np.zeros(1, dtype=bool)
    if profile := result.profile:
        extent = extent_of(result.pile, profile)
        # Driving is hardest or easiest just either side of a boundary.
        sides = np.add.outer(profile.tops, (-0.02, 0.02)).ravel()[:80]
        depths = np.append(np.linspace(extent.top, extent.toe, _DEPTHS + 1), sides)
        depths = np.unique(depths[(depths > extent.top + 0.05) & (depths <= extent.toe)])
        found = [resistance_profile(result.pile, profile, depth) for depth in depths.tolist()]
        shafts = [
            np.diff(np.interp(z - above_toe, each.depths, each.shaft)) for z, each in zip(depths, found, strict=True)
        ]
        toes, bottoms = [each.toe for each in found], [layer.bottom for layer in profile.layers[:-1]]
        on_rock = np.array([profile.layers[layer_at(profile, z)].soil == "rock" for z in depths.tolist()])
        by_layer = np.array([SHAFT_DAMPING[layer.soil] for layer in profile.layers])
        dampings = [by_layer[np.searchsorted(bottoms, z - (above_toe[1:] + above_toe[:-1]) / 2)] for z in depths]
    shaft, toe, damping = np.array(shafts).T, np.array(toes), np.array(dampings).T
    total = shaft.sum(axis=0) + toe
    if not (shaft[:, -1].sum() > 0):
        raise NotComputedError("The profile gives the shaft no resistance, so the pile cannot be driven to any.")
    trace.chosen(R_u, case.resistance, total[-1], "the static resistance at the full depth")
    trace.chosen(r_s, case.shaft_share, 1 - toe[-1] / total[-1], "from the profile" if profile else "by default")
    if case.shaft_damping is None and profile:
        trace.remark("The shaft's damping is 0.16 s/m in sand and rock, 0.33 in silt and 0.66 in clay.")
    else:
        trace.chosen(J_s, case.shaft_damping, SHAFT_DAMPING["silt"], "as in silt")
        damping = np.full_like(damping, trace[J_s])
    graph = trace[R_u] * _BEARING_GRAPH
    driven = (total > dead_weight) & bool(profile)  # elsewhere the pile sinks under the hammer's weight
    return _Ground(
        np.hstack((np.outer(shaft[:, -1] / shaft[:, -1].sum(), graph * trace[r_s]), shaft[:, driven])),
        np.concatenate((graph * (1 - trace[r_s]), toe[driven])),
        np.hstack((np.repeat(damping[:, -1:], len(graph), axis=1), damping[:, driven])),
        depths[driven] if profile else depths,
        np.concatenate((np.repeat(on_rock[-1], len(graph)), on_rock[driven])),
    )


def _checks(case: DrivingCase, result: PileResult, ground: _Ground, blow: Blow, met: Array) -> list[Check]:
    def locate(index: int) -> Site:
        return Site("at the end of driving" if index in (_TARGET, len(met) - 1) else "on the way down")

    trace = Trace()
    trace.given(R_u, ground.total)
    trace.given(s, blow.set)
    trace.chosen(s_min, case.least_set, REFUSAL, "refusal, at 120 blows a foot")
    checks = [compare(BLOW_COUNT, trace, s_min, s, LIMIT, locate=locate, where=met)]
    for topic, forces, limit in ((COMPRESSION, blow.compression, f_dc), (TENSION, blow.tension, f_dt)):
        try:
            trace = driving_trace(result.pile)
        except NotComputedError as error:
            checks.append(not_computed(topic, error))
            continue
        trace.given(R_u, ground.total)
        trace.given(F, forces)
        trace.given(A, toe_section(result.pile).area, "at the toe" * is_tapered(result.pile))
        trace.apply(_STRESS)
        checks.append(compare(topic, trace, f, limit, DRIVING, locate=locate, where=met))
    return checks


def _figures(ground: _Ground, blow: Blow, counts: Array, area: float) -> list[Figure]:
    graph, down = slice(len(_BEARING_GRAPH)), slice(len(_BEARING_GRAPH), None)
    blows, resistance = Axis("Blows", BLOWS), Axis("Ultimate resistance", kinds.FORCE)
    drawn = np.where(counts < 2 / REFUSAL, counts, np.nan)

    def pair(title: str, part: slice, axis: Axis, along: Array, marks: list[Mark]) -> Charts:
        forces = {"Compression": blow.compression, "Tension": blow.tension}
        stresses = [Series(name, each[part] / area, along, "line and points") for name, each in forces.items()]
        count = Chart("Blows", blows, axis, [Series("Blows", drawn[part], along, "line and points")], marks)
        return Charts(title, [count, Chart("Stress", Axis("Stress", kinds.STRESS), axis, stresses)])

    marks = [Mark(drawn[_TARGET], ground.total[_TARGET], "target")] if drawn[_TARGET] > 0 else []
    figures: list[Figure] = [pair("Bearing graph", graph, resistance, ground.total[graph], marks)]
    figures += [pair("With depth", down, DEPTH, ground.depths, [])] if len(ground.depths) else []
    rows = [
        [
            ground.total[i],
            blow.set[i],
            counts[i] if counts[i] > 0 else "refusal",
            blow.compression[i] / area,
            blow.tension[i] / area,
        ]
        for i in range(len(_BEARING_GRAPH))
    ]
    head = [("Resistance", kinds.FORCE), ("Set", kinds.SIZE), ("Blows", BLOWS)]
    return [*figures, Grid("Blows", [*head, ("Compression", kinds.STRESS), ("Tension", kinds.STRESS)], rows)]
