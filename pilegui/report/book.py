"""The calc sheets of a project, from cover to close."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import Literal, get_args

from pilegui.calc.analysis.results import Results
from pilegui.report import basis, cover, foundations, ground, loads, site, summary
from pilegui.report.depth import Depth
from pilegui.report.in_use import pile_types_for_comparison, pile_types_in_use
from pilegui.report.pages import as_pdf, text_area
from pilegui.report.pagination import Page, paginate
from pilegui.report.selection import chapters_of
from pilegui.report.story import Story
from pilegui.report.studies import write_subject

Section = Literal["Design basis", "Site plan", "Loads", "Ground and piles", "Caps", "Reinforcement", "Schedules"]
SECTIONS: tuple[Section, ...] = get_args(Section)


@dataclass(frozen=True)
class Options:
    """The cover, the summary and the list of what was not checked are always printed, and cover every cap."""

    caps: frozenset[str] | None = None
    """Each gets a chapter to itself, and may be a wall or a beam. None gives a chapter to each type."""
    sections: frozenset[Section] = frozenset(SECTIONS)
    working: bool = True
    """False is another way to ask for the depth "summary"."""
    depth: Depth = "standard"


def calc_sheets(results: Results, options: Options, keep_going: Callable[[float], bool] = lambda _: True) -> bytes:
    """`keep_going` hears the progress. If it says to stop, nothing is returned."""
    done = 0.0

    def progress(fraction: float) -> None:
        nonlocal done
        done = max(done, fraction)
        if not keep_going(done):
            raise _CancelledError

    try:
        pages = laid_out(results, options, lambda fraction: progress(0.6 * fraction))
        return as_pdf(results.project, pages, lambda fraction: progress(0.6 + 0.4 * fraction))
    except _CancelledError:
        return b""


class _CancelledError(Exception):
    pass


def laid_out(results: Results, options: Options, progress: Callable[[float], None] = lambda _: None) -> list[Page]:
    if results.waiting:
        raise ValueError("Calc sheets need every cap to be worked out.")
    project, depth = results.project, options.depth if options.working else "summary"
    story = Story(text_area(project), project.units, depth, lambda: progress(0.0))
    front = story.slot()
    story.new_page()
    _write_body(story, results, options, progress)
    is_partial = options.sections != frozenset(SECTIONS) or not (
        options.caps is None or options.caps >= set(results.caps)
    )
    cover.write(front, results, [block.heading for block in story if block.heading], is_partial)
    return paginate(list(story), story.page_height)


def _write_body(story: Story, results: Results, options: Options, progress: Callable[[float], None]) -> None:
    project, wanted = results.project, options.sections
    is_building = (
        len(results.foundations) > 1
        or bool(results.walls or results.beams)
        or any(cap.design for cap in results.caps.values())
    )
    chapters = chapters_of(results, options.caps, story.depth)
    piles = set(results.piles) if story.depth == "full" else pile_types_in_use(results)
    subjects = [
        subject
        for subject in results.subjects.values()
        if subject.status and subject.key not in ("walls", "beams")
        if subject.key != "pile_types" or subject.name in piles
    ]
    if compared := pile_types_for_comparison(results, piles):
        found = (results.subjects["pile_types", name] for name in results.piles if name in compared)
        subjects += [replace(each, studies=(replace(each.studies[0], figures=lambda _: ()),)) for each in found]
    story.doubts.is_gathering = "Design basis" in wanted
    summary.write(story, results)
    finish_basis = basis.write(story, results, subjects) if "Design basis" in wanted else None
    if "Site plan" in wanted and is_building:
        site.write_plan(story, results)
    if "Loads" in wanted and (project.columns or project.walls or project.beams):
        loads.write(story, results, chapters)
    if "Ground and piles" in wanted and (project.pile_types or project.soil_profiles):
        ground.write(story, results, piles | compared)
    for subject in subjects if "Ground and piles" in wanted else ():
        write_subject(story, subject, results.context, subject.key == "pile_types" and bool(results.foundations))
    for index, chapter in enumerate(chapters if wanted & {"Caps", "Reinforcement"} else ()):
        progress(index / len(chapters))
        foundations.write_chapter(story, results, chapter, "Reinforcement" in wanted, "Caps" in wanted)
    if "Schedules" in wanted and is_building:
        site.write_schedules(story, results)
    basis.write_not_checked(story, results, piles | compared)
    if finish_basis:
        finish_basis()


def governing_caps(results: Results) -> frozenset[str]:
    """The cap that is drawn for each mark, unless others are chosen."""
    chapters = chapters_of(results, None, "summary")
    return frozenset(group.lead.name for chapter in chapters if chapter.key == "caps" for group in chapter.groups)
