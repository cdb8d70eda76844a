"""Everything that is known of one beam."""

from dataclasses import KW_ONLY, replace

from pilegui.calc.beam.design.demands import LoadedBeam
from pilegui.calc.beam.design.section import BeamSteel
from pilegui.calc.building.frames.runs import Run
from pilegui.calc.cap.geometry.layout import Layout, lay_out
from pilegui.calc.cap.result import CapResult
from pilegui.calc.formula.check import NotComputedError
from pilegui.calc.frozen import frozen
from pilegui.model.beams import Beam
from pilegui.model.caps import Cap, CapType, Pile
from pilegui.model.loads import Column
from pilegui.model.piles import PileType

_NO_PILE = PileType.model_construct(name="none", width=0.1)
"""Stands in the layout of a beam that has no piles of its own."""
# Copying a record is several times as fast as constructing one.
_PLAIN_CAP, _PLAIN_COLUMN = Cap.model_construct(), Column.model_construct()
_PLAIN_TYPE, _PLAIN_PILE = CapType.model_construct(outline="drawn"), Pile.model_construct(y=0.0)


@frozen
class BeamResult(CapResult):
    """A beam is laid out as a long cap, whose origin is the beam's start and whose x axis runs along it."""

    _: KW_ONLY
    run: Run
    loaded: LoadedBeam | None = None
    cage: BeamSteel | None = None

    @property
    def beam(self) -> Beam:
        return self.run.beam

    @property
    def clear_length(self) -> float:
        """The length of its concrete outside the caps, as far as the centre of any joint at its ends."""
        try:
            return sum(end - start for start, end in self.run.clear_stretches)
        except NotComputedError:
            return self.run.axis.length

    @property
    def volume(self) -> float:
        return self.clear_length * self.beam.width * self.beam.depth


def beam_layout(run: Run) -> Layout:
    """The beam as a cap on its own piles, under one long column."""
    beam, axis, basis = run.beam, run.axis, run.basis
    try:
        stations, (low, high) = run.pile_stations, run.extent
    except NotComputedError:
        stations, (low, high) = [], (0.0, axis.length)
    high, half, pile = max(high, low + 0.01), beam.width / 2, next((each.pile for each in run.piles.values()), _NO_PILE)
    cap_type = _PLAIN_TYPE.model_copy(
        update={
            "name": beam.name,
            "pile_type": pile.name,
            "piles": tuple(_PLAIN_PILE.model_copy(update={"x": at}) for at in stations),
            "corners": ((low, -half), (high, -half), (high, half), (low, half)),
            "edge": half,
            "thickness": beam.depth,
            **{key: getattr(beam, key) for key in ("fc", "fy", "cover")},
        }
    )
    place = {"x": axis.start[0], "y": axis.start[1], "rotation": axis.bearing}
    shared = {key: getattr(beam, key) for key in ("name", "restraint", "cut_off", "by_others")}
    cap = _PLAIN_CAP.model_copy(update={"type": beam.name, **place, **shared})
    x, y = axis.at((low + high) / 2)
    column = _PLAIN_COLUMN.model_copy(
        update={"name": beam.name, "x": x, "y": y, "size": (high - low, beam.width / 3), "rotation": axis.bearing}
    )
    settings = basis.settings.model_copy(update={"minimum_steel": "beam"})
    return lay_out(cap, cap_type, pile, [column], replace(basis, settings=settings))
