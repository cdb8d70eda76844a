"""What a reviewer signs for besides the utilisations: whatever does not pass, is taken as given or is left to others.

A cap is of no use on piles that fail, or with a strap that does, so those are covered too.
"""

from collections.abc import Callable, Iterable, Iterator, Sequence
from typing import NamedTuple

from pilegui.calc.analysis.attention import in_words
from pilegui.calc.analysis.cages import cage_of
from pilegui.calc.analysis.results import Results
from pilegui.calc.building.frames.beam_result import BeamResult
from pilegui.calc.cap.result import CapResult
from pilegui.calc.formula.by_others import ByOthers
from pilegui.calc.formula.check import Check, Status
from pilegui.calc.formula.notice import TAKEN_AS_GIVEN, Notice, Severity
from pilegui.calc.subject import Subject
from pilegui.calc.words import WORD, explanation
from pilegui.model.inputs import Input
from pilegui.report.doubts import Doubts
from pilegui.report.selection import MarkGroup, grouped
from pilegui.report.tables import Cell

_ANALYSES = ("lateral_cases", "driving_cases", "load_tests")
_FAULTS = {Status.FAIL: "Failing", Status.NOT_COMPUTED: "Not fully computed"}


class Conditions(NamedTuple):
    headline: str
    """What the members' own verdict does not say. It is empty if there is nothing."""
    items: list[Cell]


def of_group(results: Results, group: MarkGroup, key: str, doubts: Doubts) -> Conditions:
    members = group.members

    def said_once(cells_of: Callable[[CapResult], Iterable[Cell]]) -> list[Cell]:
        """What only some of the members have to say names them."""
        pairs = [(cell, Input(key, each.name)) for each in members for cell in dict.fromkeys(cells_of(each))]
        return [
            cell._replace(text=cell.text + f" ({in_words(at for _, at in alike)})" * (len(alike) < len(members)))
            for alike in grouped(pairs, lambda pair: pair[0])
            for cell in [alike[0][0]]
        ]

    def findings(checks: Iterable[Check]) -> Iterator[Cell]:
        for check in (doubts.taken_from_check(each) for each in checks if each.status is not Status.PASS):
            text = f"{check.topic.title}: {WORD[check.status].lower()}. {explanation(check)}"
            yield Cell(text.strip(), check.status.value)

    def cage_warnings(member: CapResult) -> Iterator[Cell]:
        return map(Cell, cage.warnings if (cage := cage_of(results, member)) else ())

    subjects = _subjects_of_piles(results, members)
    neighbours = _joined_to(results, members)
    items = said_once(lambda each: findings(each.checks))
    items += [_of("Project", cell) for cell in findings(results.checks)]
    items += [_of(subject.title, cell) for subject in subjects for cell in findings(subject.checks)]
    faults = [(Input(each.key, each.name), each.status) for each in subjects]
    faults += [(Input("settings"), check.status) for check in results.checks]
    for status, words in _FAULTS.items():
        if joined := [at for at, other in neighbours.items() if other is status]:
            items.append(Cell(f"{words}, and joined to what this page covers: {in_words(joined)}.", status.value))
    items += said_once(lambda each: _by_others(each.by_others))
    items += [_of(subject.title, cell) for subject in subjects for cell in _by_others(subject.by_others)]
    own = {notice.message for each in members for notice in each.notices}
    shared = [*(notice for each in subjects for notice in each.notices), *_project_notices(results, members, key)]
    items += said_once(lambda each: _stated(each.notices))
    items += dict.fromkeys(_stated(notice for notice in shared if notice.message not in own))
    items += said_once(cage_warnings)

    faults += neighbours.items()
    headline = [
        f"{words}: {in_words(places, 3)}."
        for status, words in _FAULTS.items()
        if (places := [at for at, other in faults if other is status])
    ]
    owners: list[CapResult | Subject] = [*members, *subjects]
    if count := len({item.check.id for each in owners for item in each.by_others}):
        headline.append(f"{count} {'item is' if count == 1 else 'items are'} left to others.")
    return Conditions(" ".join(("See also below.", *headline)) if headline else "", items)


def _of(owner: str, cell: Cell) -> Cell:
    return cell._replace(text=f"{owner}. {cell.text}")


def _by_others(items: Iterable[ByOthers]) -> Iterator[Cell]:
    return (Cell(f"{item.check.topic.title} is by others: {item.reason}") for item in items)


def _stated(notices: Iterable[Notice]) -> Iterator[Cell]:
    return (Cell(each.message) for each in notices if each.id == TAKEN_AS_GIVEN or each.severity is Severity.WARNING)


def _subjects_of_piles(results: Results, members: Sequence[CapResult]) -> list[Subject]:
    """The members' pile types, and the analyses and tests of those."""
    names = dict.fromkeys(name for each in members for name in each.layout.type_names)
    keys = [("pile_types", name) for name in names]
    keys += [(key, each.name) for key in _ANALYSES for each in getattr(results.project, key) if each.pile_type in names]
    return [results.subjects[key] for key in keys if key in results.subjects]


def _joined_to(results: Results, members: Sequence[CapResult]) -> dict[Input, Status | None]:
    """The verdict of each beam that rests on one of these caps, or of each cap under one of these beams."""
    if beams := [each for each in members if isinstance(each, BeamResult)]:
        seats = (seat.name for beam in beams for seat in beam.run.path.seats)
        return {Input("caps", name): results.caps[name].status for name in seats if name in results.caps}
    names = {each.name for each in members if results.caps.get(each.name) is each}
    return {
        Input("beams", name): beam.status
        for name, beam in results.beams.items()
        if any(seat.name in names for seat in beam.run.path.seats)
    }


def _project_notices(results: Results, members: Sequence[CapResult], key: str) -> Iterator[Notice]:
    """Those of the project's own notices that are about the members, or their columns, piles or boreholes."""
    records = {Input(key, each.name) for each in members}
    for each in members:
        records |= {Input("columns", name) for name in each.layout.cap.columns}
        records.add(Input("cap_types", each.layout.cap.type))
        for name in set(each.layout.type_names):
            records.add(Input("pile_types", name))
            records |= {Input("soil_profiles", profile.name) for profile in each.piles[name].profiles}
    paths = {results.path_of(record) for record in records}
    return (
        notice for notice in results.notices if len(path := results.path_of(notice.input)) > 1 and path[:2] in paths
    )
