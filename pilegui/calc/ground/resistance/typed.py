"""The method that has no rules of its own: each layer's unit resistances are typed from the soil report."""

from pilegui.calc.formula.trace import Trace
from pilegui.calc.ground.resistance.embedded import InLayer
from pilegui.model.soil import Layer


def shaft_inputs(layer: Layer) -> set[str]:
    return {"unit_shaft"}


def toe_inputs(layer: Layer) -> set[str]:
    return {"unit_toe"}


def shaft(trace: Trace, at: InLayer) -> None:
    raise at.lacks("unit_shaft", "a unit shaft resistance")


def toe(trace: Trace, at: InLayer) -> None:
    raise at.lacks("unit_toe", "a unit toe resistance")
