"""ACI 318-25 13.4.1.3 and 13.4.4.1.1: the least width of a concrete pile, and the least bars in a cast one."""

from pilegui.calc.formula.check import Check, Status, Topic, compare, left_open
from pilegui.calc.formula.expression import Symbol
from pilegui.calc.formula.formula import Clause, Formula
from pilegui.calc.formula.trace import Trace
from pilegui.calc.pile.symbols import MEMBERS, A, A_s
from pilegui.model.bars import read_bars
from pilegui.model.piles import PileType
from pilegui.units import kinds
from pilegui.units.frames import SECTION

LEAST_WIDTH = Topic("pile_least_width", "Least width of the pile", "Use a wider pile.", MEMBERS)
LEAST_BARS = Topic("pile_least_bars", "Least bars in the pile", "Add bars.", MEMBERS)

b_min = Symbol("b_min", kinds.SIZE, "least width")
d_p = Symbol("d_p", kinds.SIZE, "width of the pile")
A_min = Symbol("A_min", kinds.BAR_AREA, "least area of bars")

_WIDTH_CLAUSE = Clause("ACI 318-25", "13.4.1.3")
_LEAST_BARS = Formula(A_min, 0.0025 * A, Clause("ACI 318-25", "13.4.4.1.1"), SECTION)
# These are 10 in and 12 in, rounded down as metric piles are made.
_PRECAST, _CAST_IN_PLACE = 0.250, 0.300


def pile_size_checks(pile: PileType) -> list[Check]:
    if not pile.is_concrete:
        return []
    is_cast = pile.material_name in ("cast-in-place", "concrete")
    return [_least_width(pile, is_cast), *([_least_bars(pile, pile.bars)] if is_cast and pile.bars else ())]


def _least_width(pile: PileType, is_cast: bool) -> Check:
    """13.4.1.3. Whether its exception for light buildings applies is for the engineer to say."""
    trace = Trace()
    trace.given(b_min, _CAST_IN_PLACE if is_cast else _PRECAST, "cast in place" if is_cast else "precast")
    trace.typed(d_p, pile.width)
    check = compare(LEAST_WIDTH, trace, b_min, d_p, _WIDTH_CLAUSE)
    if check.status is Status.FAIL and pile.width >= _PRECAST:
        reason = (
            f"Pile type “{pile.name}” is cast in place and under 12 in (300 mm) wide. ACI 318-25 13.4.1.3 allows that "
            "only under the bearing walls of residential and utility buildings of up to two storeys."
        )
        return left_open(LEAST_WIDTH, reason)
    return check


def _least_bars(pile: PileType, bars: str) -> Check:
    """13.4.4.1.1, for a pile that has bars."""
    trace = Trace()
    trace.given(A, pile.gross_area)
    trace.apply(_LEAST_BARS)
    trace.typed(A_s, read_bars(bars).area, bars)
    return compare(LEAST_BARS, trace, A_min, A_s, _LEAST_BARS.clause)
