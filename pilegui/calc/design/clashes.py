"""Resolves the clashes between designed caps, by turning a cap or by merging two."""

from collections.abc import Callable

import numpy as np

from pilegui.calc.analysis.results import Results
from pilegui.calc.building.clash import CLASH
from pilegui.calc.design.cap import (
    Search,
    stops_a_design,
)
from pilegui.calc.formula.check import Status
from pilegui.model import edits, site_edits
from pilegui.model.project import Project

_ROUNDS = 4


class ClashResolver:
    def __init__(self, analyse: Callable[[Project], Results], keep_going: Callable[[float], bool]) -> None:
        self._analyse, self._keep_going = analyse, keep_going
        self.notes: list[str] = []

    def resolved(self, project: Project, designed: set[str]) -> Project:
        """The project with each clashing cap among `designed` turned if that helps, or else merged with another."""
        for _ in range(_ROUNDS):
            before = project
            for name in sorted(_clashing(self._analyse(project)) & designed):
                results = self._analyse(project)
                if name in (clashing := _clashing(results)):
                    project = (
                        self._turned(project, name, len(clashing)) or self._merged(results, name, designed) or project
                    )
            if project is before:
                break
        if left := sorted(_clashing(self._analyse(project)) & designed):
            self.notes.append(f"These caps still clash, and need a hand: {', '.join(left)}.")
        return project

    def _turned(self, project: Project, name: str, clashes: int) -> Project | None:
        """The project with this cap turned by 90°, if the cap still passes and fewer than `clashes` caps then clash."""
        turned = site_edits.rotated(project, {name}, 90)
        results = self._analyse(turned)
        holds = not any(map(stops_a_design, results.caps[name].checks))
        return turned if holds and len(_clashing(results)) < clashes else None

    def _merged(self, results: Results, name: str, designed: set[str]) -> Project | None:
        """The project with this cap and the nearest one that it clashes with designed as one cap, if that can pass."""
        cap = results.caps[name]
        others = [results.caps[other] for other in _clashing(results) & designed - {name}]
        if not others:
            return None
        other = min(others, key=lambda each: (float(np.linalg.norm(each.layout.origin - cap.layout.origin)), each.name))
        if not cap.by_id[CLASH.id].reason.endswith(f" {other.name}."):
            return None
        try:
            project = site_edits.merged(results.project, {name, other.name})
        except ValueError:  # Their fill, surcharge or water differ.
            return None
        results = self._analyse(project)
        joined = next(results.caps[each] for each in (name, other.name) if each in results.caps)
        design = Search(results, [joined], self._keep_going).run(list(results.piles))
        if design.cap_type is None:
            return None
        self.notes.append(f"{name} and {other.name} clashed, and are merged into {joined.name}, of a type of its own.")
        return edits.assign(project, ("cap_types", len(project.cap_types) - 1), design.cap_type)


def _clashing(results: Results) -> set[str]:
    checks = ((name, cap.by_id.get(CLASH.id)) for name, cap in results.caps.items())
    return {name for name, check in checks if check and check.status is Status.FAIL}
