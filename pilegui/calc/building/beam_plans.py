"""The concrete of each beam on plan, trimmed so that none is shared with a cap or with another beam."""

from collections import defaultdict
from collections.abc import Hashable, Mapping
from typing import NamedTuple

import shapely

from pilegui.calc.building.frames.beam_result import BeamResult
from pilegui.calc.cap.result import CapResult

_LEAST_AREA = 1e-4
"""Smaller pieces are slivers that the trimming has left."""
_GRID = 1e-6


class _Meeting(NamedTuple):
    """One beam at a joint. Of those that meet there, the greatest keeps the concrete."""

    depth: float
    passes_through: bool
    width: float
    precedence: int
    name: str


def beam_plans(beams: Mapping[str, BeamResult], caps: Mapping[str, CapResult]) -> dict[str, list[shapely.Polygon]]:
    """The pieces of each beam, in its own axes. It has several if it runs through a cap or a deeper beam."""
    meetings: dict[Hashable, dict[str, _Meeting]] = defaultdict(dict)
    for index, (name, result) in enumerate(beams.items()):
        for joint in result.run.joints:
            through = 0 < joint.station < result.run.axis.length
            meetings[joint.body][name] = _Meeting(result.beam.depth, through, result.beam.width, -index, name)
    whole = {name: _untrimmed(result, meetings) for name, result in beams.items()}

    plans = {}
    for name, result in beams.items():
        seats = (caps.get(seat.name) for seat in result.run.path.seats)
        others = [cap.site_corners for cap in seats if cap and cap.outline]
        for meeting in (meetings[joint.body] for joint in result.run.joints):
            greater = (each.name for each in meeting.values() if each > meeting[name])
            others += [beams[each].layout.on_site(shapely.get_coordinates(whole[each])) for each in greater]
        plan: shapely.Geometry = whole[name]
        for corners in others:
            plan = shapely.difference(plan, shapely.Polygon(result.layout.in_own_axes(corners)), grid_size=_GRID)
        pieces = shapely.get_parts(shapely.simplify(plan, 10 * _GRID))
        plans[name] = sorted((each for each in pieces if each.area > _LEAST_AREA), key=lambda each: each.bounds)
    return plans


def _untrimmed(result: BeamResult, meetings: Mapping[Hashable, Mapping[str, _Meeting]]) -> shapely.Polygon:
    """It runs on into its caps, so that a skew end leaves no gap. It stops at the centre of a beam that it butts."""
    run, half = result.run, result.beam.width / 2
    (low, _), (high, _) = result.layout.cap_type.corners[:2]
    for crossing in run.path.crossings:
        low, high = min(low, crossing.last_node), max(high, crossing.first_node)
    for joint in run.joints:
        if not joint.owns_pile and any(each.passes_through for each in meetings[joint.body].values()):
            low, high = (
                (0.0 if joint.station == 0 else low),
                (joint.station if joint.station == run.axis.length else high),
            )
    return shapely.box(low, -half, high, half)
