"""Mends beams that fail by giving them more bars or a larger section, and leaves the caps and piles as they are."""

from collections.abc import Callable, Collection

from pilegui.calc.building.frames.beam_result import BeamResult
from pilegui.calc.design.site.beam_cages import STEEL, has_typed_steel
from pilegui.calc.design.site.routes import Routes
from pilegui.calc.design.site.sections import next_section, with_section
from pilegui.calc.design.site.session import Session, failures
from pilegui.calc.formula.check import Status
from pilegui.model.beams import Beam
from pilegui.model.project import Project


def with_enlarged_beams(
    project: Project, names: Collection[str], keep_going: Callable[[float], bool] = lambda _: True
) -> Project:
    """The project with each named beam on the first section at which it no longer fails.

    It is returned unchanged if any of them fails on every section.
    """
    session, routes, trial = Session(keep_going), Routes(project), project
    while failing := [each for each in session.check(trial).beams.values() if each.name in names and _fails(each)]:
        larger = {each.name: beam for each in failing if (beam := _stronger(trial, each, routes))}
        if len(larger) < len(failing):
            return project
        trial = trial.changed(beams=tuple(larger.get(beam.name, beam) for beam in trial.beams))
    return trial


def _fails(result: BeamResult) -> bool:
    return any(check.status is Status.FAIL for check in failures(result))


def _stronger(project: Project, result: BeamResult, routes: Routes) -> Beam | None:
    """Designed bars are tried before a larger section."""
    beam, axis = result.beam, result.run.axis
    if has_typed_steel(beam):
        return beam.changed(**dict.fromkeys(STEEL))
    section = next_section(project, beam, routes.widest(axis.start, axis.end))
    return with_section(project, beam, section) if section else None
