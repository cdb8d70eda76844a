"""Piles under ground beams and walls: stand-ins by which their length is chosen, and the width that they need."""

import math
from collections import defaultdict
from collections.abc import Iterator

from pilegui.calc.cap.topics import EDGE_DISTANCE
from pilegui.calc.design.site.session import Session, failures, listed, size, step_of
from pilegui.model.loads import Column, Load
from pilegui.model.project import Project, by_name

_USUAL_SPACING = 3.0
_AT_A_JUNCTION = 1.3
"""A pile under a continuous beam, or where two meet, takes about this much more than its own length of beam."""
_CONCRETE_WEIGHT = 25.0


def line_piles(project: Project) -> Iterator[Column]:
    """For each beam or wall whose pile type has no length, a column on one pile with about that pile's load."""
    piles = by_name(project.pile_types)
    dead = next((case.name for case in project.load_cases if case.kind == "dead"), None)

    def stand_in(
        name: str, per_metre: dict[str, float], points: dict[str, float], area: float, spacing: float
    ) -> Column:
        if dead:
            per_metre[dead] += _CONCRETE_WEIGHT * area
        loads = {case: _AT_A_JUNCTION * spacing * per_metre[case] + points[case] for case in {*per_metre, *points}}
        typed = {case: Load.model_construct(N=load) for case, load in loads.items()}
        return Column.model_construct(name=name, pile_count=1, loads=typed)

    for beam in project.beams:
        if beam.pile_type and not piles[beam.pile_type].length:
            per_metre, points = defaultdict[str, float](float), defaultdict[str, float](float)
            for load in beam.loads:
                per_metre[load.case] += max(load.w or 0, load.w_end or 0) + (load.slab or 0) * (load.slab_width or 0)
                points[load.case] = max(points[load.case], load.P or 0)
            yield stand_in(beam.name, per_metre, points, beam.width * beam.depth, beam.spacing or _USUAL_SPACING)
    for wall in project.walls:
        if not piles[wall.pile_type].length:
            per_metre = defaultdict(float, {case: max(w.w or 0, w.w_end or 0) for case, w in wall.loads.items()})
            yield stand_in(wall.name, per_metre, defaultdict(float), wall.width * wall.depth, wall.spacing)


def is_on_new_piles(before: Project, after: Project) -> bool:
    """Whether the piles of some beam or wall have been given a length."""
    return len(list(line_piles(after))) < len(list(line_piles(before)))


def with_room_for_piles(session: Session, project: Project) -> tuple[Project, list[str]]:
    """Widens each ground beam that is too narrow for its own piles. The notes say which."""
    if not any(beam.pile_type for beam in project.beams):
        return project, []
    step, widths = step_of(project), {}
    for name, result in session.check(project).beams.items():
        for check in failures(result):
            if check.topic is EDGE_DISTANCE and check.demand and 2 * check.demand > result.run.beam.width:
                widths[name] = size(project, math.ceil(2 * check.demand / step - 1e-6) * step)
    if not widths:
        return project, []
    beams = tuple(beam.changed(width=widths[beam.name]) if beam.name in widths else beam for beam in project.beams)
    return project.changed(beams=beams), [f"These beams are widened to take their piles: {listed(list(widths))}."]
