"""The bearing graph, and the blow count and stresses against depth."""

from dataclasses import dataclass

import numpy as np

from pilegui.calc.driving.resistances import BEARING_GRAPH, TARGET, Resistances
from pilegui.calc.driving.wave import Blow
from pilegui.calc.formula.expression import Array
from pilegui.calc.ground.driving_formulas import REFUSAL
from pilegui.calc.lateral.single import DEPTH
from pilegui.calc.study import Axis, Chart, Charts, Figure, Grid, Mark, Series
from pilegui.units import kinds
from pilegui.units.kinds import Kind, System


@dataclass(frozen=True)
class _PerLength(Kind):
    def scale(self, system: System) -> float:
        return 1 / kinds.LENGTH.scale(system)


BLOWS = _PerLength("a blow count", "per m", "per ft", length=-1)


def driving_figures(resistances: Resistances, blow: Blow, counts: Array, area: float) -> list[Figure]:
    graph, down = slice(len(BEARING_GRAPH)), slice(len(BEARING_GRAPH), None)
    blows, resistance = Axis("Blows", BLOWS), Axis("Ultimate resistance", kinds.FORCE)
    drawn = np.where(counts < 2 / REFUSAL, counts, np.nan)

    def pair(title: str, part: slice, axis: Axis, along: Array, marks: list[Mark]) -> Charts:
        forces = {"Compression": blow.compression, "Tension": blow.tension}
        stresses = [Series(name, each[part] / area, along, "line and points") for name, each in forces.items()]
        count = Chart("Blows", blows, axis, [Series("Blows", drawn[part], along, "line and points")], marks)
        return Charts(title, [count, Chart("Stress", Axis("Stress", kinds.STRESS), axis, stresses)])

    marks = [Mark(drawn[TARGET], resistances.total[TARGET], "target")] if drawn[TARGET] > 0 else []
    figures: list[Figure] = [pair("Bearing graph", graph, resistance, resistances.total[graph], marks)]
    figures += [pair("With depth", down, DEPTH, resistances.depths, [])] if len(resistances.depths) else []
    rows = [
        [
            resistances.total[i],
            blow.set[i],
            counts[i] if counts[i] > 0 else "refusal",
            blow.compression[i] / area,
            blow.tension[i] / area,
        ]
        for i in range(len(BEARING_GRAPH))
    ]
    head = [("Resistance", kinds.FORCE), ("Set", kinds.SIZE), ("Blows", BLOWS)]
    return [*figures, Grid("Blows", [*head, ("Compression", kinds.STRESS), ("Tension", kinds.STRESS)], rows)]
