"""ACI 318-19 13.4.5: the spiral and the least bars of a precast pile."""

from pilegui.calc.formula.check import Check, Topic, compare, governing
from pilegui.calc.formula.expression import Symbol
from pilegui.calc.formula.formula import Formula
from pilegui.calc.formula.trace import Trace
from pilegui.calc.pile.cage import least_wire, wire_of
from pilegui.calc.pile.member import Member
from pilegui.calc.pile.spiral import END_LENGTH, END_PITCH, MIDDLE_PITCH, pitches
from pilegui.calc.pile.symbols import MEMBERS, A, A_s, aci
from pilegui.model.piles import PileType
from pilegui.units import kinds
from pilegui.units.frames import SECTION

_RULE = aci("13.4.5.6")

SPIRAL = Topic("spiral", "Spiral", "Use a heavier wire, a closer pitch or a longer end zone.", MEMBERS)
LEAST_BARS = Topic("pile_least_bars", "Least bars in the pile", "Add bars: at least four.", MEMBERS)

A_min = Symbol("A_min", kinds.BAR_AREA, "least area of bars")
_LEAST_BARS = Formula(A_min, 0.008 * A, aci("13.4.5.3"), SECTION)


def spiral_check(pile: PileType) -> Check:
    """13.4.5.6: the worst of the wire's size, the two pitches and the length of the end zones."""
    end_pitch, pitch, end_length = pitches(pile)
    limits = (
        ("d_min", "least wire diameter", least_wire(pile), "d_sp", "wire diameter", wire_of(pile)),
        ("s_end", "pitch near the ends", end_pitch, "s_max", "greatest pitch there", END_PITCH),
        ("s", "pitch in the middle", pitch, "s_max", "greatest pitch there", MIDDLE_PITCH),
        ("l_min", "least end zone", END_LENGTH, "l_end", "length of each end zone", end_length),
    )
    return governing(_within(*limit) for limit in limits)


def least_bars_check(member: Member) -> Check:
    """13.4.5.3: a reinforced precast pile has at least four bars, with 0.8 % of its area."""
    pile = member.pile
    assert member.section and member.bars
    trace = Trace()
    trace.given(A, member.section.area)
    trace.apply(_LEAST_BARS)
    enough = len(member.bars.points) >= 4
    trace.given(A_s, member.bars.area * enough, f"{pile.bars}" if enough else "fewer than four bars do not count")
    return compare(LEAST_BARS, trace, A_min, A_s, trace.clause)


def _within(name: str, meaning: str, value: float, limit_name: str, limit_meaning: str, limit: float) -> Check:
    demand, capacity, trace = Symbol(name, kinds.SIZE, meaning), Symbol(limit_name, kinds.SIZE, limit_meaning), Trace()
    trace.given(demand, value)
    trace.given(capacity, limit)
    return compare(SPIRAL, trace, demand, capacity, _RULE)
