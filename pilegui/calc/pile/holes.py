"""The guides on a pile's dowels that do not depend on its load."""

import math

from pilegui.calc.formula.check import Check, Topic, compare
from pilegui.calc.formula.expression import Symbol
from pilegui.calc.formula.formula import BY_GEOMETRY, Formula
from pilegui.calc.formula.notice import Notice
from pilegui.calc.formula.trace import Trace
from pilegui.calc.pile.member import Member
from pilegui.calc.pile.symbols import FOTINOS, A, A_s
from pilegui.calc.study import Amount, Study
from pilegui.model.bars import Bars
from pilegui.model.inputs import input_of
from pilegui.units import kinds
from pilegui.units.frames import SECTION

MOST_HOLES = 0.06
LEAST_DOWELS = Topic("pile_least_dowels", "Least dowels in a pile", "Use more or larger dowels.", "Connections")
HOLE_SIZE = Topic("dowel_hole", "Dowel holes", "Use wider holes, or smaller dowels.", "Connections")

rho = Symbol("ρ_min", kinds.RATIO, "least steel ratio")
A_min = Symbol("A_min", kinds.BAR_AREA, "least area of dowels")
d_b = Symbol("d_b", kinds.SIZE, "diameter of a dowel")
d_h = Symbol("d_h", kinds.SIZE, "diameter of its hole")
_LEAST = Formula(A_min, rho * A, FOTINOS, SECTION)


def dowel_guides(member: Member, dowels: Bars | None) -> Study:
    """Checks Fotinos's least area of dowels and that they fit their holes, and warns of holes that weaken the head."""
    joint, checks, values, notices = member.pile.connection, list[Check](), dict[str, Amount](), list[Notice]()
    if joint and member.section and joint.least_dowel_ratio:
        trace = Trace()
        trace.typed(rho, joint.least_dowel_ratio)
        trace.given(A, member.section.area)
        values["least_dowel_area"] = Amount("Least dowel area", float(trace.apply(_LEAST)), kinds.BAR_AREA)
        trace.given(A_s, dowels.area if dowels else 0.0, str(dowels or "no dowels are given"))
        checks.append(compare(LEAST_DOWELS, trace, A_min, A_s, FOTINOS))
    if joint and member.section and joint.hole_diameter and dowels:
        share = dowels.number * math.pi / 4 * joint.hole_diameter**2 / member.section.area
        values["hole_ratio"] = Amount("Holes over the section", share, kinds.RATIO)
        if share > MOST_HOLES:
            message = (
                f"The dowel holes of {member.pile.name} take {share * 100:.1f} % of its section. "
                "Over 6 %, the head may be damaged in driving."
            )
            notices.append(Notice("large_dowel_holes", message, input_of(member.pile, "connection", "hole_diameter")))
        trace = Trace()
        trace.given(d_b, dowels.size.diameter, str(dowels))
        trace.typed(d_h, joint.hole_diameter)
        checks.append(compare(HOLE_SIZE, trace, d_b, d_h, BY_GEOMETRY))
    return Study("Dowels", values, checks, notices=notices)
