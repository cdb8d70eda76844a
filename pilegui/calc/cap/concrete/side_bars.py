"""The closed loops of bar around the sides of a cap, which hold it against bursting."""

import math

from pilegui.calc.basis import Basis
from pilegui.calc.cap import topics
from pilegui.calc.cap.concrete.reinforcement import Provided, Reinforcement
from pilegui.calc.cap.concrete.rules import Rules
from pilegui.calc.cap.geometry.sharing import shared_by_materials
from pilegui.calc.cap.symbols import A_req, A_s
from pilegui.calc.formula.check import Check, compare
from pilegui.calc.formula.expression import Symbol
from pilegui.calc.formula.formula import SETTING, Formula
from pilegui.calc.formula.trace import Trace
from pilegui.model.bars import Bars, read_bars
from pilegui.units import kinds
from pilegui.units.frames import SECTION

_SIDE_STEEL_OF_TRUSS = 0.25
"""The usual area of side bars, over that of the main bars, in a cap that is designed as a truss."""
SIDE_BAR_SPACING = 0.3

rho = Symbol("ρ_min", kinds.RATIO, "least steel ratio")
A_main = Symbol("A_main", kinds.BAR_AREA, "area of the heavier bottom bars")

_FOR_SIDES = Formula(A_req, rho * A_main, SETTING, SECTION)


def side_bars(steel: Reinforcement, rules: Rules) -> tuple[Provided, Check] | None:
    """The side bars, typed or designed, and the check of their area. None where none are asked for or typed."""
    return _side_bars(rules, max(mat.area for mat in steel.bottom), steel.bottom[0].depth)


@shared_by_materials
def _side_bars(rules: Rules, main_area: float, depth: float) -> tuple[Provided, Check] | None:
    layout, typed = rules.layout, rules.layout.cap_type.side_bars
    usual = rules.side_steel_as_beam if layout.cap_type.method == "beam" else _SIDE_STEEL_OF_TRUSS
    trace = Trace()
    trace.chosen(rho, rules.settings.side_steel_ratio, usual, "usual practice")
    if not (trace[rho] or typed):
        return None
    trace.given(A_main, main_area)
    needed = float(trace.apply(_FOR_SIDES))
    bars = read_bars(typed) if typed else _design(layout.basis, needed, depth)
    trace.given(A_s, 2 * bars.area, f"both legs of {bars}{'' if typed else ', designed'}")
    return Provided(bars, not typed), compare(topics.SIDE_STEEL, trace, A_req, A_s, SETTING)


def _design(basis: Basis, needed: float, depth: float) -> Bars:
    """The smallest stock size that gives the area with no more than twice the loops that their spacing needs."""
    fewest = max(math.ceil(depth / SIDE_BAR_SPACING), 2)
    options = [Bars(max(math.ceil(needed / (2 * size.area)), fewest), size) for size in basis.stock_bar_sizes]
    return next((option for option in options if option.number <= 2 * fewest), options[-1])
