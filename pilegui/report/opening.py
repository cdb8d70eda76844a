"""The page that opens each mark: all that a reviewer needs in order to sign for it."""

from collections.abc import Callable, Mapping, Sequence

from pilegui.calc.analysis.attention import in_words
from pilegui.calc.analysis.cages import cage_of
from pilegui.calc.analysis.governing_loads import loads_in
from pilegui.calc.analysis.results import Results
from pilegui.calc.building.frames.beam_result import BeamResult
from pilegui.calc.cap.result import CapResult
from pilegui.calc.formula.check import Check, Status, utilisation_text
from pilegui.calc.formula.notice import TAKEN_AS_GIVEN
from pilegui.calc.words import SIGN, WORD, amounts, explanation
from pilegui.drawing.shapes import Line, Shape, Text, box, shortened
from pilegui.drawing.strips import Strip
from pilegui.model.inputs import Input
from pilegui.model.project import NOUNS
from pilegui.report import particulars, views
from pilegui.report.pagination import LEAST_SCALE
from pilegui.report.paint import measure
from pilegui.report.selection import Case, MarkGroup, grouped
from pilegui.report.story import Story
from pilegui.report.tables import Cell, Row

_SIZE, _HEADING_ROOM = 7.0, 44.0
_NAMED_IN_TITLE, _MOST_NAMED = 4, 80
_LEAST_VIEWS, _TALLEST_VIEWS = 170.0, 330.0

Places = Mapping[tuple[str, str], str]
"""The part in which each check is worked, by its owner's name and its id."""


def title_of(group: MarkGroup, key: str) -> str:
    marks = ", ".join(group.marks[:4]) + "…" * (len(group.marks) > 4)
    names = in_words((Input(key, each.name) for each in group.members), _NAMED_IN_TITLE)
    return f"Mark{'s' * (len(group.marks) > 1)} {marks}: {names}"


def write(story: Story, results: Results, group: MarkGroup, key: str, places: Places, with_bars: bool) -> None:
    """The drawings take what the tables leave of the page."""
    _verdict(story, group, key)
    if len(group.members) > _NAMED_IN_TITLE:
        names = in_words((Input(key, each.name) for each in group.members), _MOST_NAMED)
        story.text(f"This page covers {names[0].lower()}{names[1:]}.", size=_SIZE)
    drawings = story.slot()
    story.space(4)
    story.facts(particulars.facts(story, group, key), 3, _SIZE)
    if with_bars:
        particulars.write_bars(story, results, group, _SIZE)
    labels = _governing_loads(story, group)
    _utilisations(story, group, labels, places)
    _conditions(story, results, group, key)
    _signature(story)
    room = story.page_height - _HEADING_ROOM
    spare = room - story.height - 12
    views.write(drawings, results, group.lead, key, min(max(spare, _LEAST_VIEWS), _TALLEST_VIEWS))
    if story.height < room / LEAST_SCALE:
        story.keep_together()


def _verdict(story: Story, group: MarkGroup, key: str) -> None:
    lead, check, ink = group.lead, group.lead.governing, group.lead.status.value
    words = f"{SIGN[lead.status]} {WORD[lead.status]}"
    where = f" in {NOUNS[key]} {lead.name}" * (len(group.members) > 1)
    used = f", at {utilisation_text(check.utilisation)}" * (check.utilisation is not None)
    left = measure(words, "bold", 9.5) + 18
    detail = shortened(
        f"Governing check{where}: {check.topic.title.lower()}{used}.", story.width - left - 4, measure, 8
    )
    shapes: list[Shape] = [box(0, 0, story.width, 16, ink, f"{ink} fill"), Text((5, 11.5), words, 9.5, ink, 0, "bold")]
    story.strips([Strip(19, [*shapes, Text((left, 11.5), detail, 8)], keep_with_next=True)])


def _governing_loads(story: Story, group: MarkGroup) -> dict[tuple[str, str | None], str]:
    """Tabulates each combination that governs a check, and returns its label by owner and combination."""
    loaded = [case for case in group.cases if case.check.combination and (case.check.demand or case.check.utilisation)]
    cases = [alike[0] for alike in grouped(loaded, lambda case: (case.owner.name, case.check.combination))]
    if not cases:
        return {}
    loads = [{each.label: each for each in loads_in(owner, check.combination or "")} for owner, check in cases]
    system, is_shared = story.system, len(group.members) > 1
    filled = {
        label for row in loads for label, each in row.items() if abs(each.value or 0) >= 0.05 * each.kind.scale(system)
    }
    columns = {label: each.kind for row in loads for label, each in row.items() if label in filled}
    rows: list[Row] = [
        [
            f"L{number}",
            *[owner.name] * is_shared,
            check.combination or "",
            *(
                f"{round((row[label].value or 0) / kind.scale(system), 1) + 0.0:.1f}" if label in row else "–"
                for label, kind in columns.items()
            ),
        ]
        for number, ((owner, check), row) in enumerate(zip(cases, loads, strict=True), 1)
    ]
    about = "the greatest forces" if isinstance(group.lead, BeamResult) else "their resultant at the origin"
    story.caption(f"Governing loads: {about}" + ", and the pile reactions R" * ("Greatest R" in columns))
    titles = (f"{label}\n{kind.unit(system)}" for label, kind in columns.items())
    head = ("Load", *["On"] * is_shared, "Combination", *titles)
    story.table(head, rows, range(2 + is_shared, len(head)), _SIZE, 1)
    return {(owner.name, check.combination): f"L{number}" for number, (owner, check) in enumerate(cases, 1)}


def _utilisations(story: Story, group: MarkGroup, labels: Mapping[tuple[str, str | None], str], places: Places) -> None:
    rows: list[Row] = []
    for owner, check in group.cases:
        demand, capacity = amounts(check, story.system)
        number, _, unit = demand.partition(" ")
        both = demand if capacity == "–" else f"{number} / {capacity}" if unit else f"{demand} / {capacity}"
        load = labels.get((owner.name, check.combination), "")
        place = [places.get((owner.name, check.id), "")] * bool(places)
        rows.append([check.topic.title, load, both, _utilisation(check), *place])
    worst = f", each the worst of the {len(group.members)}" * (len(group.members) > 1)
    story.caption(f"Utilisations{worst}")
    story.table(("Check", "Load", "Demand / capacity", "Used", *["See"] * bool(places)), rows, {2, 3, 4}, _SIZE, 2)


def _utilisation(check: Check) -> Cell:
    used = "" if check.utilisation is None else f"{utilisation_text(check.utilisation)}\u00a0"
    return Cell(used + SIGN[check.status], check.status.value, "regular" if check.status is Status.PASS else "bold")


def _conditions(story: Story, results: Results, group: MarkGroup, key: str) -> None:
    """What does not pass, what is taken as given or left to others, and the warnings."""

    def said_once(texts_of: Callable[[CapResult], Sequence[str]]) -> list[str]:
        pairs = [(text, each.name) for each in group.members for text in dict.fromkeys(texts_of(each))]
        return [
            alike[0][0] + f" ({in_words(Input(key, name) for _, name in alike)})" * (len(alike) < len(group.members))
            for alike in grouped(pairs, lambda pair: pair[0])
        ]

    def finding(case: Case) -> Cell:
        check = story.doubts.taken_from_check(case.check)
        owners = [each for each in group.members if (own := each.by_id.get(check.id)) and own.status is check.status]
        where = f" ({in_words(Input(key, each.name) for each in owners)})" * (len(group.members) > 1)
        text = f"{check.topic.title}: {WORD[check.status].lower()}{where}. {explanation(check)}"
        return Cell(text, check.status.value)

    items: list[str | Cell] = [finding(case) for case in group.cases if case.check.status is not Status.PASS]
    items += said_once(lambda each: [n.message for n in each.notices if n.id == TAKEN_AS_GIVEN])
    items += said_once(
        lambda each: [f"{item.check.topic.title} is by others: {item.reason}" for item in each.by_others]
    )
    items += said_once(lambda each: each.warnings)
    items += said_once(lambda each: cage.warnings if (cage := cage_of(results, each)) else ())
    story.caption("Taken as given, left to others, or needing attention")
    story.bullets([*items, "“Not checked”, at the end, lists what lies outside these calculations."], _SIZE)


def _signature(story: Story) -> None:
    shapes: list[Shape] = []
    for label, left, right in (("Reviewed by", 0.45, 0.8), ("Date", 0.82, 1)):
        start = left * story.width + measure(label, "regular", _SIZE) + 4
        shapes += [
            Text((left * story.width, 13), label, _SIZE, "faint"),
            Line([(start, 14), (right * story.width, 14)], "faint", 0.4),
        ]
    story.strips([Strip(16, shapes)])
