"""EN 1992-1-1: the least bends and hooks of bars (8.3 to 8.5), and their laps (8.7 and 8.8)."""

from pilegui.calc.code import BendingRules


def _least_bend(diameter: float, _: bool) -> float:
    """Table 8.1N."""
    return (4 if diameter <= 0.0161 else 7) * diameter


def _least_tail(diameter: float, is_link: bool, angle: int) -> float:
    """Figures 8.1 and 8.5."""
    return max(10 * diameter, 0.07) if is_link and angle == 90 else max(5 * diameter, 0.05)


BENDING = BendingRules(
    _least_bend,
    _least_tail,
    lap_factor=1.5,
    least_lap=0.2,
    largest_lapped=0.0325,
    laps="tension laps to EN 1992-1-1 8.7.3, with α6 = 1.5",
    allows_crsi=False,
)
