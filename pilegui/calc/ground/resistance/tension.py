"""Shaft friction in tension, for the methods that give only that in compression."""

from pilegui.calc.formula.doubts import SourceDoubt
from pilegui.calc.formula.expression import Symbol
from pilegui.calc.formula.formula import Formula
from pilegui.calc.formula.trace import Trace
from pilegui.calc.ground.resistance.embedded import InLayer
from pilegui.calc.ground.symbols import f_s, f_t
from pilegui.model.resistance import Method
from pilegui.units import kinds
from pilegui.units.frames import SOIL

TENSION_RATIOS: dict[Method, tuple[float, float, str]] = {
    "beta": (0.75, 1.0, "as FHWA has for drilled shafts"),
    "lcpc": (0.75, 1.0, "as FHWA has for drilled shafts"),
    "koppejan": (0.7, 0.5, f"after NEN 9997-1. {SourceDoubt.KOPPEJAN_TENSION}"),
    "nordlund": (1.0, 1.0, "GEC 12 lowers the resistance factor instead"),
}
"""For each such method: the default ratio in sand, that in clay, and their source. Silt takes the lesser."""

r_t = Symbol("r_t", kinds.RATIO, "friction in tension over that in compression")
_IN_TENSION = Formula(f_t, r_t * f_s, frame=SOIL)


def record_tension(trace: Trace, at: InLayer) -> None:
    """Record `f_t` from `f_s`."""
    in_sand, in_clay, source = TENSION_RATIOS[at.ground.method]
    usual = {"sand": in_sand, "clay": in_clay}.get(at.layer.soil, min(in_sand, in_clay))
    if at.ground.pile.tension_ratio is not None or usual < 1:
        trace.chosen(r_t, at.ground.pile.tension_ratio, usual, source)
        trace.apply(_IN_TENSION)
