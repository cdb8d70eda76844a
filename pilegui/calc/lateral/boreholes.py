"""A case worked in each of its pile type's boreholes."""

from collections.abc import Callable
from dataclasses import replace

from pilegui.calc.formula.check import Check, governing
from pilegui.calc.ground.result import PileResult
from pilegui.calc.study import Study


def in_every_borehole(study_of: Callable[[PileResult], Study], pile: PileResult) -> Study:
    """Gives the study of the borehole that is nearest to failing, with each check from wherever it is worst."""
    if len(pile.profiles) < 2:
        return study_of(pile)
    studies = {profile.name: study_of(replace(pile, profile=profile)) for profile in pile.profiles}
    by_topic: dict[str, list[Check]] = {}
    for name, study in studies.items():
        for check in study.checks:
            placed = replace(check, reason=f"In profile “{name}”. {check.reason}".strip())
            by_topic.setdefault(check.id, []).append(placed)
    checks = [governing(each) for each in by_topic.values()]
    worst = governing(check for study in studies.values() for check in study.checks)
    shown = next(name for name, study in studies.items() if any(check is worst for check in study.checks))
    notices = list(dict.fromkeys(each for study in studies.values() for each in study.notices))
    note = f"Each of the pile type's boreholes was analysed. The values and figures are for profile “{shown}”."
    return replace(studies[shown], checks=checks, notices=notices, notes=[*studies[shown].notes, note])
