"""The top and bottom bars of a beam: flexure with axial force and torsion, least steel, cracking and anchorage."""

import math
from collections.abc import Iterator

import numpy as np

from pilegui.calc.beam.design import topics
from pilegui.calc.beam.design.anchorage import anchorage
from pilegui.calc.beam.design.demands import Envelope, LoadedBeam
from pilegui.calc.beam.design.rules import GroundBeamRules
from pilegui.calc.beam.design.section import MOST_LAYERS, Face
from pilegui.calc.beam.design.symbols import h, x
from pilegui.calc.beam.design.web import Web
from pilegui.calc.beam.symbols import A_l
from pilegui.calc.cap.concrete.reinforcement import Provided
from pilegui.calc.cap.symbols import A_min, A_req, A_s, M, N_t, b, c_c, d, d_b, f_s, s_b, s_min
from pilegui.calc.formula.check import Check, NotComputedError, Site, Status, compare, on_its_site
from pilegui.calc.formula.expression import Array, Symbol, minimum
from pilegui.calc.formula.formula import BY_STATICS, Clause, Formula
from pilegui.calc.formula.trace import Trace
from pilegui.calc.frozen import frozen
from pilegui.calc.lazy import cached_property
from pilegui.model.bars import Bars, BarSize, read_bars
from pilegui.units import kinds
from pilegui.units.frames import SECTION

_WIDEST_SPACING = 0.3
_EASY_SPACING = 0.09
_MOST_TRIES = 12
_MOST_BARS = 999

A_all = Symbol("A_s,prov", kinds.BAR_AREA, "area of the bars in this face")
M_z = Symbol("M_z", kinds.MOMENT, "factored moment on plan")
b_s = Symbol("b_s", kinds.SIZE, "distance between the outer bars")
A_N = Symbol("A_N", kinds.BAR_AREA, "area in each face that tension, bending on plan and torsion take")
z_d = Symbol("z", kinds.SIZE, "lever arm of a deep span")
M_q = Symbol("M_s", kinds.MOMENT, "moment in service")
N_q = Symbol("N_s", kinds.FORCE, "tension in service")

_RESERVED = Formula(A_N, (N_t / 2 + M_z / b_s) / f_s + A_l / 2, BY_STATICS, SECTION)
_LEFT_FOR_BENDING = Formula(A_s, A_all - A_N, BY_STATICS, SECTION)
_DEEP = Formula(d, minimum(d, z_d / 0.9), Clause("CEB-FIP 1970", "deep beams"), SECTION)
_WITH_TENSION = Formula(M, M_q + 0.45 * N_q * d)


def lever_arms(loaded: LoadedBeam, rules: GroundBeamRules) -> Array | None:
    """The greatest lever arm at each station, or None where no span is deep. Plane sections do not hold in one."""
    depth, stations = loaded.beam.depth, loaded.stations
    if not (deep := [span for span in loaded.spans if rules.is_deep(span, depth)]):
        return None
    arms = np.full(len(stations), float(depth))
    for span in deep:
        within = (stations >= span.start - 1e-3) & (stations <= span.end + 1e-3)
        arms[within] = np.minimum(arms[within], min(0.2 * (span.length + 1.5 * depth), 0.5 * span.length))
    return arms


@frozen
class Bending:
    """The demands on one face of a beam."""

    loaded: LoadedBeam
    rules: GroundBeamRules
    web: Web
    top: bool
    arms: Array | None
    service: Envelope

    def face_with(self, bars: Bars, designed: bool = True) -> Face:
        return Face(self.loaded.beam, self.rules.concrete, self.top, Provided(bars, designed), self.web.size.diameter)

    @cached_property
    def laid(self) -> tuple[Face, list[Check]]:
        """The typed bars or else the cheapest that pass, with their checks."""
        beam = self.loaded.beam
        if typed := beam.top_bars if self.top else beam.bottom_bars:
            face = self.face_with(read_bars(typed), designed=False)
            return face, self._checks(face)
        tried = []
        for guess in self._guesses():
            face, checks = self._grown(guess)
            if all(check.status is Status.PASS for check in checks):
                return face, checks
            tried.append((face, checks))
        return min(tried, key=lambda each: max(check.utilisation or 0.0 for check in each[1]))

    def _grown(self, face: Face) -> tuple[Face, list[Check]]:
        """The face with as many more bars of its size as its flexure, least steel and cracks ask for, if they fit."""
        checks = self._checks(face)
        for _ in range(_MOST_TRIES):
            worst = max((each.utilisation or 0.0) * (each.status is Status.FAIL) for each in checks[:3])
            count, size = face.bars
            more = self.face_with(Bars(max(count + 1, math.floor(count * min(worst, 2) ** 0.5)), size))
            if not worst or more.spacing < more.least_spacing[s_min]:
                break
            face, checks = more, self._checks(more)
        return face, checks

    def _guesses(self) -> Iterator[Face]:
        """The fewest bars of each size for flexure, from the cheapest, leaving out those that plainly will not do."""
        sizes = self.rules.concrete.layout.basis.bar_sizes
        trial = self.face_with(Bars(2, sizes[len(sizes) // 2 - 1]))
        trace = self._needed(trial)
        needed = trace[A_req] + trace[A_N]
        area = max(float(needed.max()), float(self._least_area(trial, trace)[A_min]))
        faces = sorted((face for size in sizes if (face := self._enough(size, area, trial.depth))), key=_cost)
        if not faces:
            raise NotComputedError("The cover and the links leave no room for the bars. Enlarge the beam.")
        fitting, found = [face for face in faces if face.spacing >= face.least_spacing[s_min]] or faces[:1], False
        for face in fitting:
            if anchorage(self.loaded, face, needed).is_enough:
                found = True
                yield face
        if not found:
            yield from (fitting[0], min(fitting, key=lambda face: face.bars.size.diameter))

    def _enough(self, size: BarSize, area: float, at_depth: float) -> Face | None:
        """The fewest bars of one size that do the work of an area at another depth. None where they have no room."""
        face = self.face_with(Bars(2, size))
        fewest = max(math.ceil(face.spread / _WIDEST_SPACING) + 1, self.web.links.legs.number, 2)
        try:
            for _ in range(2):
                count = min(np.nan_to_num(area * max(at_depth / face.depth, 1) / size.area), _MOST_BARS)
                if (count := max(math.ceil(count - 1e-9), fewest)) == face.bars.number:
                    break
                face = self.face_with(Bars(count, size))
            return face if face.depth else None
        except NotComputedError:
            return None

    def _needed(self, face: Face) -> Trace:
        """Find the steel `A_req` for the moment at each station, and the steel `A_N` that other forces take."""
        loaded, concrete, trace = self.loaded, self.rules.concrete, Trace()
        forces = loaded.strength
        trace.given(x, loaded.stations)
        trace.given(M, forces.moments(self.top), "with piles out of place" if loaded.mislocation.any() else "")
        trace.typed(b, loaded.beam.width)
        trace.extend(face.depth_trace)
        if self.arms is not None:
            trace.given(z_d, self.arms, "the lesser of 0.2 (L + 1.5 h) and L/2")
            trace.apply(_DEEP)
        if self._has_other_forces:
            trace.given(N_t, self.web.tension, "with the tie force" if loaded.tie else "")
            trace.given(M_z, forces.plan_moment)
            trace.given(b_s, face.spread)
            trace.given(A_l, self.web.lengthwise_steel, "as found for torsion")
            concrete.steel_strength(trace, "tension")
            trace.apply(_RESERVED)
        else:
            trace.bind(A_N, 0.0)
        concrete.steel_needed(trace)
        return trace

    @cached_property
    def _has_other_forces(self) -> bool:
        return bool(self.web.tension.any() or self.loaded.strength.plan_moment.any() or self.web.lengthwise_steel.any())

    def _checks(self, face: Face) -> list[Check]:
        """Flexure, least steel and cracking come first, since more bars would mend those."""
        trace = self._needed(face)
        least = self._least_area(face, trace)
        clause = least.clause
        face.provided.record(least)
        at_face = Site(face.name)
        checks = [
            self._flexure(face, trace),
            compare(topics.LEAST_STEEL, least, A_min, A_s, clause, locate=lambda _: at_face),
            self._cracking(face),
            _fit(face),
        ]
        return checks + anchorage(self.loaded, face, trace[A_req] + trace[A_N]).checks

    def needed(self, face: Face) -> Array:
        """The area that the face needs, indexed by combination and station."""
        trace = self._needed(face)
        return np.asarray(trace[A_req] + trace[A_N])

    def _flexure(self, face: Face, needed: Trace) -> Check:
        loaded, concrete, trace = self.loaded, self.rules.concrete, needed.fork()
        if self._has_other_forces:
            remark = f"{face.bars}, designed" if face.provided.designed else str(face.bars)
            (trace.given if face.provided.designed else trace.typed)(A_all, face.bars.area, remark)
            trace.apply(_LEFT_FOR_BENDING)
        else:
            face.provided.record(trace)
        clause, strength = concrete.moment_strength(trace), concrete.moment_strength_symbol
        names = loaded.strength.names
        return on_its_site(compare(topics.FLEXURE[self.top], trace, M, strength, clause, names, loaded.locate))

    def _least_area(self, face: Face, needed: Trace) -> Trace:
        trace = Trace()
        trace.typed(b, face.beam.width)
        trace.typed(h, face.beam.depth)
        trace.given(d, face.depth)
        trace.bind(A_req, (needed[A_req] + needed[A_N]).max())
        self.rules.least_steel(trace, self.loaded.tie)
        return trace

    def _cracking(self, face: Face) -> Check:
        """At the station and combination in which the bars are most stressed."""
        service, beam, trace = self.service, face.beam, Trace()
        moments, tension = service.moments(self.top), np.maximum(service.axial, 0)
        depths = np.broadcast_to(
            face.depth if self.arms is None else np.minimum(face.depth, self.arms / 0.9), moments.shape
        )
        row, station = np.unravel_index((moments / depths + 0.45 * tension).argmax(), moments.shape)
        trace.given(x, self.loaded.stations[station].round(4))
        trace.typed(b, beam.width)
        trace.typed(h, beam.depth)
        trace.given(d, face.depth)
        kind = "quasi-permanent part of " * self.rules.concrete.has_crack_widths + service.names[row]
        scaled = ", raised for the lever arm of a deep span" * bool(depths[row, station] < face.depth)
        moment = moments[row, station] * face.depth / depths[row, station]
        trace.given(M_q if tension[row, station] else M, moment, kind + scaled)
        if tension[row, station]:
            trace.given(N_q, tension[row, station])
            trace.apply(_WITH_TENSION)
        face.provided.record(trace)
        trace.given(d_b, face.bars.size.diameter)
        trace.given(s_b, face.spacing)
        trace.given(c_c, face.cover + face.link_diameter, "to the bars")
        at_face = Site(face.name)
        limit = self.rules.cracking(trace, beam.crack_limit)
        return compare(topics.CRACKING, trace, *limit, (service.names[row],), lambda _: at_face)


def _fit(face: Face) -> Check:
    if face.bars.number < 2:
        return Check(topics.FIT, Status.FAIL, f"The {face.name} must be at least two, for the corners of the links.")
    trace, at_face = face.least_spacing.fork(), Site(face.name)
    layers = f" in {len(face.layers)} layers, of at most {MOST_LAYERS}" * (len(face.layers) > 1)
    trace.given(s_b, face.spacing, f"of {face.bars}{layers}")
    return compare(topics.FIT, trace, s_min, s_b, trace.clause, locate=lambda _: at_face)


def _cost(face: Face) -> float:
    """The area of the bars, raised where they are many, close, in several layers or of an odd size."""
    crowding = max(_EASY_SPACING / max(face.spacing, 1e-3), 1) ** 0.5
    premium = face.concrete.layout.basis.size_premiums[face.bars.size]
    return float(premium * face.bars.area * (1 + 0.03 * face.bars.number) * crowding * 1.1 ** len(face.layers))


def both_faces(loaded: LoadedBeam, rules: GroundBeamRules, web: Web, arms: Array | None) -> Iterator[Bending]:
    """The bottom, and then the top."""
    service = loaded.in_service(lasting=rules.concrete.has_crack_widths)
    return (Bending(loaded, rules, web, top, arms, service) for top in (False, True))
