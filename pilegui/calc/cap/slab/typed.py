"""Designed bars, written into a cap type as if they had been typed."""

from pilegui.calc.cap.concrete.extra_bars import Zone
from pilegui.calc.cap.concrete.reinforcement import Reinforcement
from pilegui.model.arrange import as_typed
from pilegui.model.caps import CapType, ExtraBars
from pilegui.units.kinds import System


def as_extra_bars(zone: Zone, system: System) -> ExtraBars:
    x, y = as_typed(zip(zone.low, zone.high, strict=True), system)
    return ExtraBars(
        face="top" if zone.top else "bottom", along="y" if zone.axis else "x", bars=str(zone.bars), x=x, y=y
    )


def with_designed_bars(cap_type: CapType, steel: Reinforcement, system: System) -> CapType:
    """The cap type with every mat and every zone of extra bars typed."""
    mats = {mat.typed_in: str(mat.bars) for mat in steel.mats}
    added = (as_extra_bars(zone, system) for zone in steel.zones if zone.designed)
    usual = any(mat.usual_spacing for mat in steel.mats)
    return cap_type.changed(**mats, usual_spacing=usual, extra_bars=(*cap_type.extra_bars, *added))
