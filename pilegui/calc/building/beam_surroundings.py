"""The caps and the other beams that each beam runs into, with their levels. Its bars must end inside them."""

from collections import defaultdict
from collections.abc import Hashable, Iterator, Mapping, Sequence
from typing import NamedTuple

from pilegui.calc.building.frames.beam_result import BeamResult
from pilegui.calc.building.frames.paths import Crossing
from pilegui.calc.building.levels import beam_tops, top_level
from pilegui.calc.cap.result import CapResult
from pilegui.calc.formula.notice import Notice
from pilegui.model.inputs import setting
from pilegui.units import kinds
from pilegui.units.kinds import System
from pilegui.units.show import with_unit

TOPS_NOT_LEVEL = "tops_not_level"
_LEVEL = 0.013
"""Tops that differ by less than this are level."""
_MOST_NAMED = 4


class CapMet(NamedTuple):
    crossing: Crossing
    rise: float
    """From the beam's top up to the cap's."""
    underside: float
    """The cap's, above the beam's."""


class BeamMet(NamedTuple):
    """Another beam at one of a beam's ends."""

    beam: BeamResult
    turn: float
    """In degrees, anticlockwise from the way out of this beam to the way along the other."""
    rise: float
    """From this beam's top up to the other's."""


class Surroundings(NamedTuple):
    caps: Sequence[CapMet] = ()
    """In order along the beam."""
    beams: tuple[Sequence[BeamMet], Sequence[BeamMet]] = ((), ())
    """At its start and at its end, each from the one that is most nearly in line."""

    @property
    def steps(self) -> dict[str, float]:
        """The rise to each cap or beam whose top is not level with this beam's."""
        rises = {f"cap {each.crossing.seat.name}": each.rise for each in self.caps}
        rises |= {f"beam {each.beam.name}": each.rise for end in self.beams for each in end}
        return {name: rise for name, rise in rises.items() if abs(rise) > _LEVEL}


def surroundings_of(beams: Mapping[str, BeamResult], caps: Mapping[str, CapResult]) -> dict[str, Surroundings]:
    tops, at_joints = beam_tops(beams, caps), defaultdict[Hashable, list[tuple[BeamResult, float]]](list)
    for beam in beams.values():
        for joint in beam.run.joints:
            at_joints[joint.body].append((beam, joint.station))

    def caps_met(beam: BeamResult) -> Iterator[CapMet]:
        for each in beam.run.path.crossings:
            rise = round(top_level(caps[each.seat.name]) - tops[beam.name], 6) if each.seat.name in caps else 0.0
            yield CapMet(each, rise, beam.beam.depth + rise - each.seat.layout.cap_type.thickness)

    def beams_met(beam: BeamResult, side: int) -> list[BeamMet]:
        run, found = beam.run, []
        for joint in (each for each in run.joints if each.station == side * run.axis.length):
            for other, station in (each for each in at_joints[joint.body] if each[0] is not beam):
                ways = [0.0] * (station < other.run.axis.length) + [180.0] * (station > 0)
                turns = (other.run.axis.bearing + way - run.axis.bearing - 180 * (1 - side) for way in ways)
                rise = round(tops[other.name] - tops[beam.name], 6)
                found += [BeamMet(other, (turn + 180) % 360 - 180, rise) for turn in turns]
        return sorted(found, key=lambda met: (round(abs(met.turn), 3), met.turn))

    return {
        name: Surroundings(list(caps_met(beam)), (beams_met(beam, 0), beams_met(beam, 1)))
        for name, beam in beams.items()
    }


def step_notices(surroundings: Mapping[str, Surroundings], system: System) -> Iterator[Notice]:
    """One warning for all the beams whose tops are not level with what they join."""
    steps = [(abs(rise), name, other) for name, each in surroundings.items() for other, rise in each.steps.items()]
    if not steps:
        return
    (step, worst, other), names = max(steps, key=lambda each: each[0]), list(dict.fromkeys(each[1] for each in steps))
    listed = ", ".join(names[:_MOST_NAMED]) + f" and {len(names) - _MOST_NAMED} more" * (len(names) > _MOST_NAMED)
    message = (
        f"The analysis takes the tops of joined caps and beams as level, but the cut-off levels leave a step at "
        f"{listed}. The greatest is {with_unit(step, kinds.SIZE, system)}, between {worst} and {other}. The drawings "
        "show the steps. To remove them, give the level of the tops in place of the cut-off levels."
    )
    yield Notice(TOPS_NOT_LEVEL, message, setting("top_level"))
