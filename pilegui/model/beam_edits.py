"""Adding beams, and keeping them true as caps and load cases are renamed, merged or deleted."""

import math
from collections.abc import Collection, Iterator, Mapping
from itertools import count, pairwise
from typing import Any

from pilegui.model.arrange import Point, as_typed
from pilegui.model.beams import SHORTEST, Beam, BeamLoad
from pilegui.model.caps import Cap
from pilegui.model.loads import Column
from pilegui.model.project import Project, by_name
from pilegui.model.site import Wall
from pilegui.units import kinds

_USUAL = {
    "SI": {"width": "450 mm", "depth": "600 mm", "fc": "30 MPa", "fy": "500 MPa"},
    "US": {"width": "18 in", "depth": "24 in", "fc": "4000 psi", "fy": "60 ksi"},
}
_SECTION = ("width", "depth", "fc", "fy", "cover")
_PILING = ("pile_type", "spacing", "pile_module", "restraint", "cut_off")


def anchors(cap: Cap, columns: Mapping[str, Column]) -> list[Point]:
    """The points at which a beam that names this cap may end: its columns' centres, or else its origin."""
    return [(columns[name].x, columns[name].y) for name in cap.columns] or [(cap.x or 0.0, cap.y or 0.0)]


def nearest_pair(starts: list[Point], ends: list[Point]) -> tuple[Point, Point]:
    return min(((start, end) for start in starts for end in ends), key=lambda pair: math.dist(*pair))


def ends_of(project: Project, beam: Beam) -> tuple[Point, Point]:
    """Where a beam starts and ends on the site plan."""
    caps, columns = by_name(project.caps), by_name(project.columns)
    starts, ends = (anchors(caps[end], columns) if isinstance(end, str) else [end] for end in (beam.start, beam.end))
    return nearest_pair(starts, ends)


def free_names(project: Project, stem: str = "B") -> Iterator[str]:
    """Names that no beam, cap or wall has, since piles are numbered after all three."""
    taken = {each.name for records in (project.beams, project.caps, project.walls) for each in records}
    return (name for number in count(1) if (name := f"{stem}{number}") not in taken)


def usual_section(project: Project) -> dict[str, Any]:
    """The section of the last beam, or else a common one in the materials of the first cap type."""
    if project.beams:
        return {key: getattr(project.beams[-1], key) for key in _SECTION}
    first = project.cap_types[:1]
    return _USUAL[project.units] | {key: getattr(t, key) for t in first for key in ("fc", "fy") if getattr(t, key)}


def with_new_beam(project: Project, index: int, ends: tuple[str | Point, str | Point] | None = None) -> Project:
    """The project with a beam like the last. It has the last one's piles too, unless it joins two caps."""
    start, end = (
        each if isinstance(each, str) else as_typed([each], project.units)[0] for each in ends or _first_ends(project)
    )
    fields = usual_section(project)
    if project.beams and project.beams[-1].spacing and not (isinstance(start, str) and isinstance(end, str)):
        fields |= {key: getattr(project.beams[-1], key) for key in _PILING}
    added = Beam(name=next(free_names(project)), start=start, end=end, **fields)
    return project.changed(beams=(*project.beams[:index], added, *project.beams[index:]))


def _first_ends(project: Project) -> tuple[str | Point, str | Point]:
    """Two caps that follow one another and are not joined yet, or else two points."""
    joined = {frozenset(beam.caps) for beam in project.beams}
    pairs = ((first.name, second.name) for first, second in pairwise(project.caps))
    level = 3.0 * len(project.beams) * kinds.LENGTH.scale(project.units)
    points = (0.0, level), (6.096 if project.units == "US" else 6.0, level)
    return next((pair for pair in pairs if frozenset(pair) not in joined), points)


def following_caps(project: Project, names: Mapping[str, str | None]) -> tuple[Beam, ...]:
    """The beams once some caps have new names, or are deleted for None.

    A plain beam goes with a deleted cap. One that has loads or piles stays, and ends where the cap stood.
    """
    beams = []
    for beam in project.beams:
        if names.keys().isdisjoint(beam.caps):
            beams.append(beam)
            continue
        ends = [names.get(end, end) if isinstance(end, str) else end for end in (beam.start, beam.end)]
        if ends[0] == ends[1] or None in ends:
            points = ends_of(project, beam)
            if not (beam.loads or beam.pile_type) or math.dist(*points) < SHORTEST:
                continue
            places = as_typed(points, project.units)
            ends = [
                place if end is None or ends[0] == ends[1] else end for end, place in zip(ends, places, strict=True)
            ]
        beams.append(beam.changed(start=ends[0], end=ends[1]))
    return tuple(beams)


def following_cases(project: Project, names: Mapping[str, str | None]) -> tuple[Beam, ...]:
    """The beams once some load cases have new names, or are deleted for None."""

    def followed(beam: Beam) -> Beam:
        if names.keys().isdisjoint(load.case for load in beam.loads):
            return beam
        loads = (load.changed(case=case) for load in beam.loads if (case := names.get(load.case, load.case)))
        return beam.changed(loads=tuple(loads))

    return tuple(map(followed, project.beams))


def walls_as_beams(project: Project, names: Collection[str]) -> Project:
    """The project with these walls as ground beams, which are joined where they meet and have a pile at each corner."""
    walls = [wall for wall in project.walls if wall.name in names]
    if staggered := [wall.name for wall in walls if wall.stagger]:
        raise ValueError(f"wall “{staggered[0]}” has staggered piles, and a ground beam has one line")
    if taken := by_name(project.beams).keys() & {wall.name for wall in walls}:
        raise ValueError(f"there is a beam named “{min(taken)}” already")
    kept = tuple(wall for wall in project.walls if wall.name not in names)
    return project.changed(walls=kept, beams=(*project.beams, *map(_as_beam, walls)))


def _as_beam(wall: Wall) -> Beam:
    shared = ("name", "start", "end", "width", "depth", "fc", "fy", "links", "link_spacing", "by_others", *_PILING)
    loads = tuple(BeamLoad(case=case, **dict(load)) for case, load in wall.loads.items())
    return Beam(**{key: getattr(wall, key) for key in shared}, top_bars=wall.bars, bottom_bars=wall.bars, loads=loads)
