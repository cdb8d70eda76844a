"""Spaces the piles along walls and ground beams as widely as will pass."""

import math
from collections.abc import Collection, Iterator, Mapping

from pilegui.calc.analysis.results import Results
from pilegui.calc.building.frames.group import connected
from pilegui.calc.cap.piles.base_spacing import spacing_width
from pilegui.calc.cap.result import CapResult
from pilegui.calc.design.site.session import Session, failures, listed, size, step_of
from pilegui.model import site_edits
from pilegui.model.beams import Beam
from pilegui.model.module import module_of
from pilegui.model.project import Project
from pilegui.model.site import Wall

WIDEST = 6.0
_MOST_EASED = 24
"""In a frame of up to this many beams, each is also tried with fewer piles than the common spacing gives it."""

Member = tuple[str, str]
"""The project's list, and a name in it."""


def with_spaced_piles(session: Session, project: Project, again: bool) -> tuple[Project, list[str]]:
    """Spaces the piles of what does not pass, or of every wall and beam if `again`. The notes say what changed."""
    if not (project.walls or any(map(_is_spaced, project.beams))):
        return project, []
    original, unspaced = (
        project,
        {("beams", each.name) for each in project.beams if _is_spaced(each) and not each.spacing},
    )
    project = _spaced(project, dict.fromkeys(unspaced, WIDEST))
    for members, frame in list(_groups(session.check(project))):
        if again or not unspaced.isdisjoint(members) or not _passes(session.check(project), frame):
            project = (
                _Frame(session, project, members, frame, again or unspaced.issuperset(members)).widest() or project
            )
    changed = [
        new.name
        for kind in ("walls", "beams")
        for old, new in zip(getattr(original, kind), getattr(project, kind), strict=True)
        if old != new
    ]
    return (project, [f"The piles are spaced afresh along {listed(changed)}."]) if changed else (original, [])


def _is_spaced(beam: Beam) -> bool:
    return bool(beam.pile_type and not beam.piles)


def _groups(results: Results) -> Iterator[tuple[list[Member], list[Member]]]:
    """Those that share a spacing, with all that their spacing affects."""
    for name in results.walls:
        yield [("walls", name)], [("walls", name)]
    for runs in connected([beam.run for beam in results.beams.values()]):
        if members := [("beams", run.beam.name) for run in runs if _is_spaced(run.beam)]:
            caps = {("caps", seat.name) for run in runs for seat in run.path.seats}
            yield members, [*(("beams", run.beam.name) for run in runs), *sorted(caps)]


def _result(results: Results, member: Member) -> CapResult:
    found: CapResult = getattr(results, member[0])[member[1]]
    return found


def _passes(results: Results, frame: Collection[Member]) -> bool:
    return not any(failures(_result(results, each)) for each in frame)


def _spaced(project: Project, spacings: Mapping[Member, float]) -> Project:
    def spaced(kind: str, record: Wall | Beam) -> Wall | Beam:
        spacing = spacings.get((kind, record.name))
        if spacing is None:
            return record
        return record.changed(
            spacing=site_edits.length(project, spacing), pile_module=size(project, module_of(project).size)
        )

    if not spacings:
        return project
    return project.changed(
        **{kind: tuple(spaced(kind, each) for each in getattr(project, kind)) for kind in ("walls", "beams")}
    )


class _Frame:
    def __init__(
        self, session: Session, project: Project, members: list[Member], frame: list[Member], may_widen: bool
    ) -> None:
        self._session, self._project, self._frame = session, project, frame
        results, self._step = session.check(project), step_of(project)
        records = {each: next(r for r in getattr(project, each[0]) if r.name == each[1]) for each in members}
        ratio = project.settings.min_spacing_ratio
        piles = (results.piles[each.pile_type].pile for each in records.values())
        self._closest = max(ratio * spacing_width(pile, ratio) for pile in piles) / (
            1 + any(getattr(each, "stagger", None) for each in records.values())
        )
        self._widest = {key: max(WIDEST, each.spacing) if may_widen else each.spacing for key, each in records.items()}

    def widest(self) -> Project | None:
        """The widest common spacing that passes, with each member then eased. None if no spacing passes."""
        spacing = max(self._widest.values())
        while spacing >= self._closest - 1e-9:
            spacings = {key: min(spacing, most) for key, most in self._widest.items()}
            results = self._session.check(_spaced(self._project, spacings))
            if _passes(results, self._frame):
                return _spaced(self._project, self._eased(spacings) if 1 < len(spacings) <= _MOST_EASED else spacings)
            if any(check.needs for each in self._frame for check in failures(_result(results, each))):
                return None
            spacing = self._below(results, spacing)
        return None

    def _below(self, results: Results, spacing: float) -> float:
        """The widest spacing, in whole steps, that puts another pile anywhere."""
        gaps = [
            float(layout.gaps.min(axis=1).max())
            for layout in (_result(results, each).layout for each in self._widest)
            if len(layout.piles) > 1
        ]
        return (math.ceil(min(spacing, max(gaps, default=spacing)) / self._step - 1e-6) - 1) * self._step

    def _eased(self, spacings: dict[Member, float]) -> dict[Member, float]:
        for key, most in self._widest.items():
            for factor in (2.0, 1.5, 1.25):
                trial = spacings | {key: min(math.floor(spacings[key] * factor / self._step) * self._step, most)}
                before, after = (self._session.check(_spaced(self._project, each)) for each in (spacings, trial))
                if len(_result(after, key).layout.piles) < len(_result(before, key).layout.piles) and _passes(
                    after, self._frame
                ):
                    spacings = trial
                    break
        return spacings
