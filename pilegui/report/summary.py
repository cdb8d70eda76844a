"""The summary of utilisations."""

from collections import Counter
from collections.abc import Mapping, Sequence

from pilegui.calc.analysis.attention import in_words
from pilegui.calc.analysis.cages import cage_of
from pilegui.calc.analysis.needs import all_needs
from pilegui.calc.analysis.project import Results
from pilegui.calc.analysis.schedules import section_text
from pilegui.calc.formula.by_others import ByOthers
from pilegui.calc.formula.check import Check, Status, utilisation_text
from pilegui.calc.formula.notice import warnings_among
from pilegui.calc.subject import Subject
from pilegui.calc.words import SIGN, WORD, amount_text, amounts, explanation
from pilegui.report.paint import font_warning
from pilegui.report.story import Story
from pilegui.report.tables import Cell

_MOST_LISTED = 12
"""A note on every cap, or on every beam, names them only if there are no more than this."""


def verdict(status: Status, by_others: Sequence[ByOthers] = ()) -> Cell:
    words = f"{SIGN[status]} {WORD[status]}" + ", part by others" * bool(by_others and status is Status.PASS)
    return Cell(words, status.value, "regular" if status is Status.PASS else "bold")


def write(story: Story, results: Results) -> None:
    story.chapter("Summary")
    if results.caps:
        rows: list[list[str | Cell]] = [
            [
                cap.name,
                results.marks.of(cap).name,
                f"{len(cap.layout.piles)} × {cap.layout.pile.name}",
                cap.governing.topic.title,
                utilisation_text(cap.governing.utilisation),
                verdict(cap.status, cap.by_others),
            ]
            for cap in results.caps.values()
        ]
        story.table(("Cap", "Mark", "Piles", "Governing check", "Utilisation", "Verdict"), rows, {4})
    if results.beams:
        rows = [
            [
                beam.name,
                results.marks.of(beam).name,
                section_text(beam, story.system),
                f"{len(beam.layout.piles)} × {beam.layout.pile.name}" if len(beam.layout.piles) else "–",
                beam.governing.topic.title,
                utilisation_text(beam.governing.utilisation),
                verdict(beam.status, beam.by_others),
            ]
            for beam in results.beams.values()
        ]
        head = ("Beam", "Mark", "Section", "Piles", "Governing check", "Utilisation", "Verdict")
        story.table(head, rows, {5})
    if computed := [subject for subject in results.subjects.values() if subject.status and subject.key != "beams"]:
        story.table(("Subject", "Result", "Verdict"), [_headline(story, subject) for subject in computed])
    owners: list[tuple[str, Sequence[Check], Sequence[str]]] = [
        ("Project", results.checks, [*warnings_among(results.notices), *font_warning(results.project)])
    ]
    owners += [(subject.title, subject.checks, subject.warnings) for subject in results.subjects.values()]
    # A cap repeats its pile type's warnings, which are said once, for the pile type.
    of_piles = {text for each in results.subjects.values() if each.key == "pile_types" for text in each.warnings}
    owners += [
        (f"Cap {name}", cap.checks, [text for text in cap.warnings if text not in of_piles])
        for name, cap in results.caps.items()
    ]
    notes = [
        (owner, f"{check.topic.title.lower()}: {WORD[check.status].lower()}. {explanation(check)}")
        for owner, checks, _ in owners
        for found in checks
        if found.status is not Status.PASS
        for check in [story.doubts.taken_from_check(found)]
    ]
    notes += [(owner, warning) for owner, _, warnings in owners for warning in warnings]
    for noun, group in (("Cap", results.caps), ("Wall", results.walls), ("Beam", results.beams)):
        cages = ((name, cage_of(results, each)) for name, each in group.items())
        notes += [(f"{noun} {name}", warning) for name, cage in cages if cage for warning in cage.warnings]
    notes += [
        (in_words([need.input]), f"missing. {need.reason}")
        for need in all_needs(results)
        if not any(need.reason in note for _, note in notes)
    ]
    if notes:
        story.part("Needs attention")
        groups = (("Cap", results.caps), ("Beam", results.beams))
        sharers = {f"{noun} {name}": (noun, name) for noun, group in groups for name in group}
        story.bullets(_said_once(notes, sharers))


def _said_once(notes: Sequence[tuple[str, str]], sharers: Mapping[str, tuple[str, str]]) -> list[str]:
    """A note that several caps or beams share names them all. `sharers` gives each one's noun and name by title."""
    named: dict[tuple[str, str], list[str]] = {}
    for owner, note in notes:
        noun, name = sharers.get(owner, (owner, ""))
        named.setdefault((noun, note), []).append(name)
    counts = Counter(noun for noun, _ in sharers.values())

    def who(noun: str, names: list[str]) -> str:
        if len(set(names)) == counts[noun] > _MOST_LISTED:
            return f"All {len(set(names))} {noun.lower()}s"
        return f"{noun}{'s' * (len(names) > 1)} {', '.join(names)}" if any(names) else noun

    return [f"{who(noun, names)}: {note}" for (noun, note), names in named.items()]


def _headline(story: Story, subject: Subject) -> list[str | Cell]:
    firsts = [next(iter(study.values.values())) for study in subject.studies if study.values][:3]
    result = "; ".join(f"{amount.label}: {amount_text(amount, story.system)}" for amount in firsts)
    if subject.checks and subject.status:
        return [subject.title, result, verdict(subject.status, subject.by_others)]
    return [subject.title, result, "Computed" + ", part by others" * bool(subject.by_others)]


def checks_table(story: Story, checks: Sequence[Check]) -> None:
    combined = any(check.combination for check in checks)
    rows: list[list[str | Cell]] = [
        [
            check.topic.title,
            *[check.combination or "–"] * combined,
            *amounts(check, story.system),
            utilisation_text(check.utilisation),
            verdict(check.status),
        ]
        for check in checks
    ]
    head = ("Check", *["Combination"] * combined, "Demand", "Capacity", "Utilisation", "Verdict")
    story.table(head, rows, range(1 + combined, 4 + combined))
