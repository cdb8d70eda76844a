"""The design basis, and the closing list of what was not checked."""

from collections.abc import Callable, Collection, Iterable, Sequence
from operator import attrgetter

from pilegui.calc.analysis.attention import by_others, in_words, owned_notices
from pilegui.calc.analysis.project import Results
from pilegui.calc.analysis.scope import assumptions, not_checked, settings_in_force
from pilegui.calc.cap.result import CapResult
from pilegui.calc.formula.notice import TAKEN_AS_GIVEN
from pilegui.calc.formula.trace import Remark
from pilegui.calc.subject import Subject
from pilegui.drawing.shapes import placed
from pilegui.drawing.signs import WIDTH, sign_sketch
from pilegui.model.inputs import input_of
from pilegui.report.selection import grouped
from pilegui.report.story import Story
from pilegui.report.tables import CELL, Cell, Row, typed
from pilegui.units import kinds
from pilegui.units.kinds import System
from pilegui.units.show import with_unit

_MOST_NAMED = 60
_SKETCH_SCALE = 0.75
_HOW_TO_READ = (
    "Values that the engineer entered are shaded. The rest are defaults, were measured on the plan, or were "
    "calculated. Numbers in a formula are in the units named with it, or else in those of the lines before it."
)
_LEFT_OUT = " A limit that does not bite stands in the formula, but is left out of its numbers."
_SIGNS = (
    "Loads act on the top of the cap. N and the reactions R are positive in compression, and moments follow the "
    "right-hand rule. A rotated cap is drawn, and its loads are given, in its own axes."
)


def write(story: Story, results: Results, subjects: Sequence[Subject]) -> Callable[[], None]:
    """Returns the function that adds what the later chapters leave to it: the materials' working, and the doubts."""
    project = results.project
    story.chapter("Design basis")
    story.part("Codes and settings")
    story.facts([(name, typed(value) if chosen else value) for name, value, chosen in settings_in_force(results)])
    story.text(_HOW_TO_READ + _LEFT_OUT * (story.depth == "standard"), "faint", size=CELL)
    if results.foundations:
        story.part("Materials")
        story.derivations.materials_place = story.place
        _grades(story, results)
    materials = story.slot()
    story.part("Signs and assumptions" if project.cap_types else "Assumptions")
    if project.cap_types:
        words = story.draft(story.width - _SKETCH_SCALE * WIDTH - 10)
        words.text(_SIGNS)
        story.beside(words, placed(sign_sketch(8), story.width - _SKETCH_SCALE * WIDTH, 0, _SKETCH_SCALE))
    story.bullets(assumptions(results))
    doubts = story.slot()

    def finish() -> None:
        for (material, strength), entries in sorted(story.derivations.materials.items()):
            kind = kinds.STRESS if material == "Concrete" else kinds.STEEL_STRESS
            materials.derived([Remark(f"{material} of {with_unit(strength, kind, story.system)}", True), *entries])
        _write_doubts(doubts, [*subjects, *results.foundations])

    return finish


def _grades(story: Story, results: Results) -> None:
    rows: list[Row] = []
    grades = grouped(results.marks, lambda mark: attrgetter("fc", "fy")(mark.members[0].layout.cap_type))
    for alike in grades:
        cap_type = alike[0].members[0].layout.cap_type
        names = "Every mark" if len(grades) == 1 < len(alike) else ", ".join(mark.name for mark in alike)
        rows.append([names, *_strengths(cap_type.fc, cap_type.fy, story.system)])
    piles = {name: each.piles[name].pile for each in results.foundations for name in each.layout.type_names}
    for same in grouped((pile for pile in piles.values() if pile.fc or pile.fy), attrgetter("fc", "fy")):
        rows.append([in_words(map(input_of, same)), *_strengths(same[0].fc, same[0].fy, story.system)])
    story.table(("In", "Concrete strength", "Steel yield strength"), rows)


def _write_doubts(story: Story, owners: Iterable[Subject | CapResult]) -> None:
    """Those of the studies that this depth does not print are gathered too, since the results rest on them."""
    for owner in owners:
        for study in owner.studies:
            for note in study.notes:
                story.doubts.taken_from(note, study.title)
            if isinstance(owner, Subject) and study.working:
                story.doubts.taken_from_working(study.working, study.title)
        for check in owner.checks:
            story.doubts.taken_from(check.reason, check.topic.title)
            if isinstance(owner, Subject) and owner.key not in ("walls", "beams"):
                story.doubts.taken_from_working(check.working.trace.entries, check.topic.title)
    if story.doubts.origins:
        story.part("Doubts about sources")
        story.table(
            ("Arises in", "Doubt"), [[origin, doubt] for doubt, origin in story.doubts.origins.items()], across=1
        )


def _strengths(fc: float | None, fy: float | None, system: System) -> list[str | Cell]:
    both = ((fc, kinds.STRESS), (fy, kinds.STEEL_STRESS))
    return [typed(with_unit(value, kind, system)) if value else "–" for value, kind in both]


def write_not_checked(story: Story, results: Results, piles: Collection[str]) -> None:
    """`piles` names the pile types that the sheets set out."""
    story.chapter("Not checked")
    given = [
        each
        for each in owned_notices(results)
        if each.thing.id == TAKEN_AS_GIVEN and any(at.key != "pile_types" or at.name in piles for at in each.owners)
    ]
    if given:
        story.part("Taken as given")
        story.text("The verdicts rest on these statements by the engineer.", leads=True)
        story.table(
            ("Applies to", "Statement"),
            [[in_words(each.owners, _MOST_NAMED), each.thing.message] for each in given],
        )
    if marked := by_others(results):
        story.part("By others")
        story.text(
            "Each arises in this job and could overturn a verdict. The engineer has left it to others.", leads=True
        )
        rows: list[list[str | Cell]] = [
            [in_words(each.owners, _MOST_NAMED), f"{item.check.topic.title}. {item.check.reason}", typed(item.reason)]
            for each in marked
            for item in [each.thing]
        ]
        story.table(("Applies to", "Item", "Reason"), rows)
    if outside := not_checked(results):
        story.part("Outside these calculations")
        story.text(
            "Nothing in the inputs points to trouble with these, but the engineer must deal with each.", leads=True
        )
        story.bullets(outside)
