"""A cap's bar schedule as rows of text."""

from pilegui.calc.cap.result import CapResult
from pilegui.units import kinds
from pilegui.units.kinds import System
from pilegui.units.show import dimension, in_display_unit, trimmed

SCHEDULE_HEAD = ("Use", "Bars", "Shape", "Spacing", "Length", "Weight", "Source")
_POUND, _CUBIC_YARD = 0.45359237, 0.9144**3


def schedule_rows(cap: CapResult, system: System) -> list[list[str]]:
    rows = []
    for mark in cap.schedule:
        spacings = dict.fromkeys(in_display_unit(value, kinds.SIZE, system, 3) for value in mark.spacing or ())
        joint = " × " if mark.shape == "link" else " to "
        spacing = f"{joint.join(spacings)} {kinds.SIZE.unit(system)}" if spacings else "–"
        length = "mean " * mark.varies + dimension(mark.length, system) + " mm" * (system == "SI")
        source = "designed" if mark.designed else "entered"
        rows.append([mark.use, str(mark.bars), mark.shape, spacing, length, _weight(mark.mass, system), source])
    return rows


def quantities(cap: CapResult, system: System) -> str:
    volume = f"{trimmed(cap.volume / _CUBIC_YARD, 3)} yd³" if system == "US" else f"{trimmed(cap.volume, 3)} m³"
    steel = _weight(sum(mark.mass for mark in cap.schedule), system)
    return f"Concrete {volume}; steel {steel}. Lengths are for estimating: dowels and loops allow 50 diameters of lap."


def _weight(mass: float, system: System) -> str:
    return f"{mass / _POUND:.0f} lb" if system == "US" else f"{mass:.0f} kg"
