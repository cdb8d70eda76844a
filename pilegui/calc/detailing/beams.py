"""Every bar of a ground, strap or tie beam."""

import math
from collections.abc import Hashable, Mapping, Sequence
from typing import NamedTuple

import numpy as np
import shapely

from pilegui.calc.beam.design import topics
from pilegui.calc.beam.design.section import BarRun, BeamSteel, Face
from pilegui.calc.building.frames.beam_result import BeamResult
from pilegui.calc.cap.symbols import T_lim, T_u
from pilegui.calc.detailing.beam_parts import Web, beam_pile_dowels, layer_of_bars, link_stations, links_along
from pilegui.calc.detailing.cage import BarGroup, Batch, Detailed
from pilegui.calc.detailing.mats import stretches_inside
from pilegui.calc.detailing.practice import Practice, rounded_up
from pilegui.calc.detailing.runs import UP, End, full_lap, lap_length, spare_length

AtJoints = Mapping[Hashable, Sequence[tuple[BeamResult, float]]]
"""The beams that meet at each joint, each with the joint's station on it."""

_IN_LINE, _CORNER = 3.0, 60.0
"""In degrees. Beams that turn by less than the first are in line, and by more than the second make a corner."""
_HANGER_PITCH = 0.05
_POOR_BOND_ABOVE = 0.3


class _Meeting(NamedTuple):
    """Another beam at one of this beam's ends."""

    beam: BeamResult
    turn: float
    """In degrees, anticlockwise from the way out of this beam to the way along the other."""


def beam_bars(result: BeamResult, steel: BeamSteel, practice: Practice, joints: AtJoints) -> Detailed:
    return _Beam(result, steel, practice, joints).detail()


def _lap(face: Face, practice: Practice) -> float:
    poor_bond, cover = face.top and face.depth > _POOR_BOND_ABOVE, face.concrete.layout.cover + face.link_diameter
    spacing = min(face.spacing, face.levels[1] - face.levels[0]) if len(face.layers) > 1 else face.spacing
    return full_lap(practice, face.concrete, face.bars.size, spacing, cover, poor_bond)


class _Beam:
    def __init__(self, result: BeamResult, steel: BeamSteel, practice: Practice, joints: AtJoints) -> None:
        self._result, self._steel, self._practice, self._beam = result, steel, practice, result.beam
        self._cover, self._rules, self._found = steel.top.cover, steel.top.concrete, Detailed([], [])
        self._stations = 0.0, result.run.axis.length
        self._meetings = [self._meetings_at(side, joints) for side in (0, 1)]
        sockets = result.loaded.sockets if result.loaded else ()
        least_room = min((abs(each.far_side - each.section) - self._cover for each in sockets), default=0.0)
        self._spare = spare_length([result], topics.ANCHORAGE, least_room)

    def detail(self) -> Detailed:
        steel, depth, groups = self._steel, self._beam.depth, self._found.groups
        for face, run in zip((steel.bottom, steel.top), steel.runs, strict=True):
            for layer in range(len(face.layers)):
                groups.append(self._layer(face, run, layer))
        self._check_pile_heads(groups[0])
        groups += self._side_bars()
        for face in (steel.bottom, steel.top):
            if bars := self._corners(face, 0) + self._corners(face, 1):
                use, lap = f"Corner bars, {'top' if face.top else 'bottom'}", _lap(face, self._practice)
                groups.append(BarGroup("corner", use, face.bars.size, bars, True, "BT"[face.top], lap=lap))
        groups += self._links()
        ceiling = depth - steel.top.levels[-1] - steel.top.bars.size.diameter / 2
        dowels = beam_pile_dowels(self._result, self._rules, self._practice, ceiling)
        return Detailed(groups + dowels.groups, self._found.warnings + dowels.warnings)

    def _check_pile_heads(self, lowest: BarGroup) -> None:
        """A beam that is about as deep as a cap may have its bottom bars below the heads of the cap's piles."""
        half = lowest.size.diameter / 2
        bars = shapely.multilinestrings([shapely.LineString(each.paths[0, :, :2]) for each in lowest.bars])
        for crossing in self._result.run.path.crossings:
            layout = crossing.seat.layout
            heads = self._beam.depth - layout.cap_type.thickness + layout.embedment
            piles = shapely.multipoints(self._result.layout.in_own_axes(layout.on_site(layout.piles)))
            is_lower = self._steel.bottom.levels[0] - half < heads - 1e-6
            if is_lower and shapely.distance(bars, piles) < layout.pile.width / 2 + half:
                self._found.warnings.append(
                    f"The bottom bars run into a pile of cap {crossing.seat.name}. Make the beam shallower."
                )

    def _meetings_at(self, side: int, joints: AtJoints) -> list[_Meeting]:
        """The other beams at a joined end, from the one that is most nearly in line."""
        run, found = self._result.run, []
        for joint in (each for each in run.joints if each.station == self._stations[side]):
            for other, station in joints[joint.body]:
                ways = [0.0] * (station < other.run.axis.length) + [180.0] * (station > 0)
                turns = (other.run.axis.bearing + way - run.axis.bearing - 180 * (1 - side) for way in ways)
                found += [_Meeting(other, (turn + 180) % 360 - 180) for turn in turns if other is not self._result]
        return sorted(found, key=lambda meeting: (round(abs(meeting.turn), 3), meeting.turn))

    def _runs_on(self, side: int) -> bool:
        """Whether another beam carries on in line from one end."""
        return any(abs(meeting.turn) < _IN_LINE for meeting in self._meetings[side])

    def _limit(self, side: int, spread: float) -> float:
        """How far the bars may run at one end and keep their cover, in a cap or in the beam's own concrete."""
        run, sense = self._result.run, 2 * side - 1
        if crossing := run.path.cap_at(self._stations[side]):
            layout, half = crossing.seat.layout, self._beam.width / 2
            corners = self._result.layout.in_own_axes(layout.on_site(layout.outline.points))
            middle, face = (crossing.enter + crossing.leave) / 2, run.extent[side]
            outside = face - sense * (1 + self._beam.width)
            stub = shapely.box(min(outside, middle), -half, max(outside, middle), half)
            lines = np.array([(0.0, -spread / 2), (0.0, spread / 2)])
            region = shapely.union(shapely.Polygon(corners), stub)
            reaches = [
                max((sense * at for ends in stretches if ends[0] <= face <= ends[1] for at in ends), default=-math.inf)
                for stretches in stretches_inside(region, self._cover, 0.0, lines, np.array((1.0, 0.0)))
            ]
            return sense * max(min(reaches), sense * middle - self._cover)
        limit = sense * run.extent[side]
        if (meetings := self._meetings[side]) and not len(self._result.layout.piles):
            # The joint is only as wide as the beams that pass through it.
            widest = max(each.beam.beam.width for each in meetings)
            limit = sense * self._stations[side] + widest / 2
        links = max((each.beam.cage.links.legs.size.diameter for each in meetings if each.beam.cage), default=0.0)
        return sense * (limit - self._cover - links)

    def _layer(self, face: Face, run: BarRun, layer: int) -> BarGroup:
        size, count, inset = face.bars.size, face.layers[layer], face.levels[layer]
        full = np.linspace(-face.spread / 2, face.spread / 2, face.layers[0]) * (face.layers[0] > 1)
        # The bars of an inner layer lie over those of the outer, so that the concrete can pass between them.
        across = full[np.linspace(0, len(full) - 1, count).round().astype(int)]
        places = [(y, self._beam.depth - inset if face.top else inset) for y in across.tolist()]
        use = face.name.capitalize() + f", layer {layer + 1}" * (len(face.layers) > 1)
        first, last = (self._end(face, run, layer, side, use) for side in (0, 1))
        lap = _lap(face, self._practice) * (size.diameter <= self._practice.rules.largest_lapped)
        group = BarGroup("top" if face.top else "bottom", use, size, (), face.provided.designed, "BT"[face.top])
        return layer_of_bars(group, self._practice, places, first, last, lap, -UP if face.top else UP, layer + 1)

    def _end(self, face: Face, run: BarRun, layer: int, side: int, use: str) -> End:
        """Where one layer stops. The hooks of an inner layer stand inside those of the outer."""
        size, sense, practice, meetings = face.bars.size, 2 * side - 1, self._practice, self._meetings[side]
        if self._runs_on(side):
            other = meetings[0].beam.cage
            lap = max(
                _lap(each, practice) for each in (face, (other.top if face.top else other.bottom) if other else face)
            )
            return End(self._stations[side] + sense * lap / 2, may_gain=0.1)
        crossing = self._result.run.path.cap_at(self._stations[side])
        is_hooked, set_back = bool(run.legs[side]), face.levels[layer] - face.levels[0]
        limit = sense * self._limit(side, face.spread + size.diameter) - set_back * is_hooked
        outside = face.levels[layer] - size.diameter / 2
        room = self._beam.depth - outside - (self._steel.bottom.cover if face.top else self._cover)
        if not crossing:
            hook = practice.hook(size, room)
            return self._fitting(End(sense * limit, hook, may_lose=practice.length_step), room, use)
        checked = sense * (run.start, run.end)[side]
        at = min(checked + (face.levels[-1] - face.levels[layer]) * is_hooked, limit)
        layout, lost = crossing.seat.layout, checked - at
        if face.top:
            room = max(room, layout.cap_type.thickness - layout.embedment - layout.cover - outside)
        if self._rules.hook_leg_counts and (is_hooked or lost > self._spare):
            hook = practice.hook(size, room, run.legs[side] + max(lost, 0.0) + practice.step)
            return self._fitting(End(sense * at, hook, practice.step, limit - at), room, use)
        if lost > self._spare + 1e-6:
            self._found.warnings.append(
                f"{use}: the room in cap {crossing.seat.name} is {practice.in_words(lost - self._spare)} short of "
                "the anchorage that was checked."
            )
        # Bars that stop short of the far side have only the length that they need, so they have none to spare.
        may_lose = max(self._spare - lost, 0.0) if at >= limit - 1e-6 else 0.0
        end = End(sense * at, practice.hook(size, room) if is_hooked else None, may_lose, limit - at)
        return self._fitting(end, room, use)

    def _fitting(self, end: End, room: float, use: str) -> End:
        if end.hook and end.hook.leg > room + 1e-6:
            self._found.warnings.append(f"{use}: the hooks are higher than the beam has room for. Lay them over.")
        return end

    def _side_bars(self) -> list[BarGroup]:
        if not (side := self._steel.side):
            return []
        steel, (count, size), cover = self._steel, side.bars, self._cover + self._steel.top.link_diameter
        levels = np.linspace(steel.bottom.levels[-1], self._beam.depth - steel.top.levels[-1], count + 2)
        y, pitch = self._beam.width / 2 - cover - size.diameter / 2, float(levels[1] - levels[0])
        lap = lap_length(self._practice, self._rules, size, pitch, cover, poor_bond=True)

        def end(at: int) -> End:
            sense = 2 * at - 1
            if self._runs_on(at):
                return End(self._stations[at] + sense * lap / 2, may_gain=0.1)
            wanted = max(sense * steel.linked[at], sense * self._result.run.extent[at] + lap)
            limit = sense * self._limit(at, 2 * y + size.diameter)
            return End(sense * min(wanted, limit), None, self._practice.length_step, max(limit - wanted, 0.0))

        places = [(sense * y, z) for z in levels[1:-1].tolist() for sense in (-1, 1)]
        group = BarGroup("side", f"Side bars, {count} in each side", size, (), side.designed, "", (pitch, pitch))
        return [layer_of_bars(group, self._practice, places, end(0), end(1), lap, UP)]

    def _corners(self, face: Face, side: int) -> list[Batch]:
        """Loose bars that lap with this beam's and with the next one's: two at a corner, and all of them at a kink."""
        meetings = self._meetings[side]
        if not meetings or self._runs_on(side):
            return []
        size, practice, sense = face.bars.size, self._practice, 2 * side - 1
        is_kink = abs(meetings[0].turn) < _CORNER
        count, cover = face.bars.number if is_kink else 2, self._cover + face.link_diameter
        inset = face.levels[-1] + size.diameter
        level, bars = self._beam.depth - inset if face.top else inset, []
        for index, y in enumerate(np.linspace(-face.spread / 2, face.spread / 2, count).tolist()):
            other, turn = meetings[0 if is_kink else min(index, len(meetings) - 1)]
            way = sense * np.array((math.cos(math.radians(turn)), math.sin(math.radians(turn)), 0.0))
            beyond = 0.0 if is_kink else max(other.beam.width / 2 - cover - size.diameter * (1.5 + index), 0.0)
            # Each leg laps in full beyond the joint, however far across it the bend lies.
            leg = rounded_up(_lap(face, practice) + max(self._beam.width, other.beam.width) / 2, practice.length_step)
            corner = np.array((self._stations[side] + sense * beyond, y, level))
            path = np.array([corner - (sense * (leg - size.diameter / 2), 0, 0), corner, corner + leg * way])
            bars.append(Batch(practice.bent(size, (leg, leg), (round(abs(turn), 1),)), path[None]))
        return bars

    def _links(self) -> list[BarGroup]:
        steel, (legs, spacing, designed) = self._steel, self._steel.links
        torsion = self._result.by_id.get(topics.TORSION.id)
        values = torsion.working.trace.values if torsion and torsion.utilisation is not None else {}
        is_twisted = T_lim in values and bool(np.any(values[T_u] > values[T_lim]))
        levels = steel.bottom.cover, self._beam.depth - self._cover
        web = Web(legs, self._beam.width - 2 * self._cover, levels, is_twisted)
        # Where two beams meet in line, each has its links as far as the joint.
        start, end = (self._stations[side] if self._runs_on(side) else steel.linked[side] for side in (0, 1))
        stations = link_stations(start, end, spacing, legs.size)
        hung = [at + _HANGER_PITCH * (np.arange(count) - (count - 1) / 2) for at, count in steel.hangers]
        hung = [each + max(stations[0] - each[0], 0) - max(each[-1] - stations[-1], 0) for each in hung]
        return links_along(self._practice, web, stations, spacing, designed, np.concatenate([[], *hung]))
