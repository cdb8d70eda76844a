"""Every missing input at once.

A calculation stops at the first input that it lacks. To find what else it would ask for, a copy of the project is
given a plausible stand-in for that input and is worked out again. Only the needs of that copy are kept.
"""

from collections.abc import Collection, Iterable
from contextlib import suppress

from pilegui.calc.analysis.project import Analyser
from pilegui.calc.analysis.results import Results
from pilegui.calc.formula.check import Check
from pilegui.calc.formula.notice import Need
from pilegui.model import edits
from pilegui.model.inputs import Input
from pilegui.model.project import Project

_MOST_ROUNDS = 200


def all_needs(results: Results, caps: Collection[str] | None = None) -> list[Need]:
    """`caps` may limit the caps and walls that are worked out again."""
    wanting = [each for each in results.foundations if _needs_of(each.checks) and (caps is None or each.name in caps)]
    needs = _needs_of(results.checks) | _needs_of(check for owner in results.owners for check in owner.checks)
    if not any(need.stand_in is not None for need in needs.values()):
        return list(needs.values())
    analyse, project, names = Analyser(), results.project, {each.name for each in wanting}
    # The pile types come first, so that the caps are not worked out again for every layer of a borehole.
    for included in (set(), names):
        tried: set[Input] = set()
        for _ in range(_MOST_ROUNDS):
            untried = [need for at, need in needs.items() if at not in tried and need.stand_in is not None]
            if tried and not untried:
                break
            tried |= {Input(""), *needs}
            project = _with_stand_ins(project, results, untried)
            trial = analyse(_with_only(project, included))
            found = _needs_of_subjects(trial) | _needs_of(c for cap in trial.caps.values() for c in cap.checks)
            needs |= {at: need for at, need in found.items() if at not in needs}
    return list(needs.values())


def _needs_of(checks: Iterable[Check]) -> dict[Input, Need]:
    return {need.input: need for check in checks for need in check.needs}


def _needs_of_subjects(results: Results) -> dict[Input, Need]:
    return _needs_of(check for subject in results.subjects.values() for check in subject.checks)


def _with_stand_ins(project: Project, results: Results, needs: Iterable[Need]) -> Project:
    for need in needs:
        # A stand-in may conflict with the user's other values. What lies behind it is then found in a later run.
        with suppress(ValueError):
            project = edits.assign(project, results.path_of(need.input), need.stand_in)
    return project


def _with_only(project: Project, names: Collection[str]) -> Project:
    caps, walls = (tuple(each for each in records if each.name in names) for records in (project.caps, project.walls))
    return project.model_copy(update={"caps": caps, "walls": walls})
