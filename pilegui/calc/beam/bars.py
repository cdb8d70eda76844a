"""A beam's bars and links, as the bar schedule lists them."""

import math

from pilegui.calc.cap.concrete.schedule import LAP, BarMark
from pilegui.model.bars import Bars, BarSize

_STOCK_LENGTH = 12.0


def straight_bars(use: str, bars: Bars, run: float, designed: bool) -> BarMark:
    """Bars along the whole run of a beam, with a lap for each stock length."""
    return BarMark(
        use, bars, "straight", None, run + (run // _STOCK_LENGTH) * LAP * bars.size.diameter, False, designed
    )


def spaced_links(use: str, size: BarSize, spacing: float, run: float, length: float, designed: bool) -> BarMark:
    """Links at even spacing along the whole run of a beam. `length` is that of the steel in one link."""
    links = Bars(math.ceil(run / spacing) + 1, size)
    return BarMark(use, links, "loop", (spacing, spacing), length, False, designed)
