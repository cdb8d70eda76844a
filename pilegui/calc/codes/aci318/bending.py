"""ACI 318: the least bends and hooks of bars (25.3), and their laps (25.5)."""

from pilegui.calc.code import BendingRules
from pilegui.units.kinds import INCH


def _least_bend(diameter: float, is_link: bool) -> float:
    """Tables 25.3.1 and 25.3.2, in which the sizes change after No. 5, No. 8 and No. 11."""
    if is_link and diameter <= 0.0161:
        return 4 * diameter
    return (6 if diameter <= 0.0255 else 8 if diameter <= 0.0361 else 10) * diameter


def _least_tail(diameter: float, is_link: bool, angle: int) -> float:
    if is_link and (angle > 90 or diameter <= 0.0161):
        return max(6 * diameter, 3 * INCH)
    return 12 * diameter if angle == 90 else max(4 * diameter, 2.5 * INCH)


BENDING = BendingRules(
    _least_bend,
    _least_tail,
    lap_factor=1.3,
    least_lap=12 * INCH,
    largest_lapped=0.0361,
    laps="Class B tension laps to ACI 318",
    allows_crsi=True,
)
