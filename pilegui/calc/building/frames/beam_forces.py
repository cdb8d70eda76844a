"""The forces along one beam of a solved grillage, with the facts about its supports that its design needs."""

import math
from collections.abc import Iterator
from itertools import pairwise

import numpy as np
import shapely

from pilegui.calc.beam.design.demands import LoadedBeam, Socket, Span, Tie
from pilegui.calc.beam.grillage.loading import POINT
from pilegui.calc.building.frames.end_forces import is_a_tie, support_stations
from pilegui.calc.building.frames.group import Group, Solved
from pilegui.calc.building.frames.runs import Run
from pilegui.calc.building.frames.seats import Seat
from pilegui.calc.cap.geometry.layout import turning
from pilegui.calc.cap.seismic_ties import tie_class
from pilegui.calc.formula.expression import Array
from pilegui.calc.loads.patterns import NO_PATTERNS
from pilegui.model.loads import CaseKind

_STEPS = np.linspace(0, 1, 25)
"""The stations in each element. A parabola's peak that lies between two is missed by under 0.2 % of wL²/8."""
_NOT_GRAVITY = ("wind", "seismic")
_LEAST_LINK = 0.006


def loaded_beam(run: Run, group: Group, solved: Solved) -> LoadedBeam:
    elements, stations = _stations(run)
    kinds, length = [*(case.kind for case in run.table.cases), None], run.axis.length
    spans, forces, patterns = _spans(run), solved.forces_at(run, elements, stations), NO_PATTERNS
    if (live := solved.live) and live.oppose(by_part := solved.live_forces_at(run, elements, stations)):
        forces, patterns = np.concatenate((forces, live.negative(by_part)), axis=-1), live.patterns(1)
    return LoadedBeam(
        run.beam,
        length,
        stations,
        forces,
        solved.mislocation_at(run, elements, stations)[..., patterns.sources(solved.rows.factors)],
        solved.rows.patterned(patterns),
        [*kinds, *(kinds[case] for case in patterns.cases)],
        spans,
        list(_sockets(run)),
        _carried(run),
        run.extent,
        (run.is_joined_at(0.0), run.is_joined_at(length)),
        _tie(run, group, solved, kinds, spans),
    )


def _stations(run: Run) -> tuple[Array, Array]:
    """The element and the station of each section: evenly spaced, and either side of each change of load."""
    loading = run.model.loading
    changes, found = np.concatenate((loading.starts - POINT, loading.ends + POINT)), []
    for first, second in run.model.spans:
        low, high = first.station + POINT, second.station - POINT
        found.append(
            np.sort(np.concatenate((low + (high - low) * _STEPS, changes[(changes > low) & (changes < high)])))
        )
    return np.arange(len(found)).repeat(list(map(len, found))), np.concatenate(found)


def _sockets(run: Run) -> Iterator[Socket]:
    for end, sense in ((0.0, -1), (run.axis.length, 1)):
        if each := run.path.cap_at(end):
            face, far_side, node = (
                (each.enter, each.leave, each.first_node) if end else (each.leave, each.enter, each.last_node)
            )
            far_side = _far_side(run, each.seat, face, far_side)
            is_strapped = sense * (end - run.axis.station_of(each.seat.centre)) > each.seat.layout.pile.width / 2
            yield Socket(each.seat.name, face, far_side, node if is_strapped else face, _beside(run, each.seat, node))


def _far_side(run: Run, seat: Seat, face: float, on_the_axis: float) -> float:
    """Where an edge square to the beam would leave the room that its outer bars have inside the cover."""
    layout, axis, half = seat.layout, run.axis, run.beam.width / 2
    cover, sense = run.basis.cover(run.beam.cover), math.copysign(1, on_the_axis - face)
    corners = (layout.on_site(layout.outline.points) - axis.start) @ turning(-axis.bearing)
    sides, middle = abs(corners - np.roll(corners, 1, axis=0)), (face + on_the_axis) / 2
    if len(corners) == 4 and (sides.min(axis=1) < 1e-6).all() and abs(corners[:, 1]).min() >= half - 1e-6:
        return on_the_axis
    outside = face - sense * (1 + 2 * half)
    stub = shapely.box(min(outside, middle), -half, max(outside, middle), half)
    inside = shapely.union(shapely.Polygon(corners), stub).buffer(-cover, join_style="mitre")
    reaches = []
    for y in np.array((-1, 1)) * max(half - cover - _LEAST_LINK, 0.0):
        parts = shapely.get_parts(inside.intersection(shapely.LineString(((outside, y), (on_the_axis, y)))))
        spans = (part.bounds[::2] for part in parts if part.length)
        reaches.append(
            max((sense * at for span in spans if span[0] <= face <= span[1] for at in span), default=-math.inf)
        )
    return sense * min(max(min(reaches) + cover, sense * middle), sense * on_the_axis)


def _beside(run: Run, seat: Seat, station: float) -> float:
    """The least width of the cap beside the beam at a station."""
    layout = seat.layout
    along = np.array(run.axis.along) @ turning(-(layout.cap.rotation or 0.0))
    point = layout.in_own_axes(np.array(run.axis.at(station)))
    edges = np.reshape(layout.outline.chords(along, float(point @ along)), (-1, 2))
    return max(float(np.hypot(*(edges - point).T).min()) - run.beam.width / 2, 0.0) if len(edges) else 0.0


def _carried(run: Run) -> list[float]:
    return [joint.station for joint in run.joints if not joint.has_pile]


def _spans(run: Run) -> list[Span]:
    """The lengths between its caps and piles. An end on another beam counts as a support."""
    length, half = run.axis.length, max((each.pile.width / 2 for each in run.piles.values()), default=0.0)
    # Each support has the stations of its near face, its near and far centres, and its far face.
    supports = [(each.enter, each.first_node, each.last_node, each.leave) for each in run.path.crossings]
    supports += [(at - half, at, at, at + half) for at in support_stations(run) if not run.path.cap_at(at)]
    free = []
    for end in (0.0, length):
        if not any(low - 0.01 <= end <= high + 0.01 for low, *_, high in supports):
            supports.append((end,) * 4)
            free += [end] * (not run.is_joined_at(end))
    points = [load.at for load in run.beam.loads if load.P and load.at is not None]
    points += [at for at in _carried(run) if 0 < at < length]
    spans = []
    for (_, _, start, near), (far, end, _, _) in pairwise(sorted(supports)):
        times, faces = 2 if start in free or end in free else 1, [at for at in (near, far) if at not in free]
        to_load = min((abs(at - face) for at in points if near < at <= far for face in faces), default=math.inf)
        spans.append(Span(start, end, times * (end - start), times * max(far - near, 0.0), to_load))
    return spans or [Span(0.0, length, length, length, math.inf)]


def _tie(run: Run, group: Group, solved: Solved, kinds: list[CaseKind | None], spans: list[Span]) -> Tie | None:
    """The beam as a seismic tie, where the job has seismic load and the beam joins two foundations or more."""
    if "seismic" not in kinds or not is_a_tie(group, run):
        return None
    seats = [solved.seats[seat.name] for seat in run.path.seats]
    piles = [each.pile for results in (run.piles, *(seat.piles for seat in seats)) for each in results.values()]
    if (asked := tie_class(run.basis, piles)) == "none":
        return None
    reactions = solved.solution.reactions[solved.beam_piles[run.beam.name]]
    loads = [(each.enter, _load_on_cap(group, solved, each.seat.name)) for each in run.path.crossings]
    loads = sorted([*loads, *zip(run.pile_stations, reactions, strict=True)], key=lambda each: each[0])
    # A pile that belongs to another beam is taken to carry as much as the heaviest foundation that is known here.
    known = [load for _, load in loads] or [solved.solution.reactions.max(axis=0)]
    by_case = np.array(known + [max(known, key=lambda load: float(load.sum()))] * (len(known) < 2))
    factors, is_seismic = solved.rows.factors[:, ~solved.rows.service], np.array([kind == "seismic" for kind in kinds])
    gravity = factors * np.array([kind not in _NOT_GRAVITY for kind in kinds])[:, None]
    shaken = factors[is_seismic].any(axis=0)
    return Tie(
        asked,
        (by_case @ gravity).max(axis=1, initial=0),
        (by_case @ factors[:, shaken | ~shaken.any()]).max(axis=1, initial=0),
        max(span.clear for span in spans),
        any(_relies_on_beams(seat, is_seismic) for seat in seats),
    )


def _load_on_cap(group: Group, solved: Solved, name: str) -> Array:
    """The load that sizes a cap's ties, by load case: its columns', or its piles' where its beams carry loads too."""
    columns = solved.seats[name].column_loads
    if not any(run.beam.loads or run.joints for run in group.runs_on[name]):
        return columns
    piles = solved.solution.reactions[solved.cap_piles[name]].sum(axis=0)
    return max(columns, piles, key=lambda load: float(load[:-1].sum()))


def _relies_on_beams(seat: Seat, is_seismic: Array) -> bool:
    """Whether seismic loads tip the cap in a direction in which its own piles cannot resist."""
    (_, *moments), (*pushes, _) = seat.loads[:, :, is_seismic]
    tipping = np.array(moments) + np.array(pushes) * seat.layout.cap_type.thickness
    return bool(abs(seat.loose_directions @ tipping).max() > 1e-6)
