"""The dowels that hold a capping beam to piles in tension."""

from pilegui.calc.cap.concrete.pile_dowels import pile_dowels
from pilegui.calc.cap.concrete.reinforcement import Provided
from pilegui.calc.cap.concrete.schedule import HOOK, LAP, BarMark
from pilegui.calc.cap.forces.factored_forces import FactoredCap
from pilegui.calc.cap.geometry.layout import Layout
from pilegui.calc.formula.check import Check
from pilegui.model.bars import Bars


def beam_dowels(beam: FactoredCap) -> tuple[Provided | None, list[Check]]:
    """The dowels in each pile, if any are needed, and the checks of their hold in the beam."""
    by_type, checks = pile_dowels(beam, beam.layout.basis.code.cap_rules(beam.layout))
    return by_type.get(beam.layout.pile.name), list(checks)


def dowel_mark(layout: Layout, dowels: Provided, in_pile: float | None) -> BarMark:
    """The dowels of all the piles. Where their length in the pile is not known, it is taken as a lap."""
    count, size = dowels.bars
    in_beam = layout.cap_type.thickness - layout.embedment - layout.cover + HOOK * size.diameter
    bars, length = Bars(count * len(layout.piles), size), in_beam + (in_pile or LAP * size.diameter)
    use = f"Pile dowels, {count} in each"
    return BarMark(use, bars, "L", None, length, False, dowels.designed, part="pile dowels", in_each=count)
