"""The page that opens each mark: all that a reviewer needs in order to sign for it."""

from collections.abc import Mapping

from pilegui.calc.analysis.attention import in_words
from pilegui.calc.analysis.governing_loads import loads_in
from pilegui.calc.analysis.results import Results
from pilegui.calc.building.frames.beam_result import BeamResult
from pilegui.calc.formula.check import Check, Status, utilisation_text
from pilegui.calc.words import SIGN, WORD, amounts
from pilegui.drawing.shapes import Line, Shape, Text, box, shortened
from pilegui.drawing.strips import Strip
from pilegui.model.inputs import Input
from pilegui.model.project import NOUNS
from pilegui.report import conditions, particulars, views
from pilegui.report.pagination import FOOT, SPACE_GIVE
from pilegui.report.paint import lines_of, measure
from pilegui.report.selection import MarkGroup, grouped
from pilegui.report.story import Story
from pilegui.report.tables import Cell, Row

_SIZE, _SMALL_SIZE = 7.0, 6.3
_NAMED_IN_TITLE, _MOST_NAMED = 4, 80
_LEAST_VIEWS, _USUAL_VIEWS, _TALLEST_VIEWS = 135.0, 195.0, 380.0

Places = Mapping[tuple[str, str], str]
"""The part in which each check is worked, by its owner's name and its id."""


def title_of(group: MarkGroup, key: str) -> str:
    marks = ", ".join(group.marks[:4]) + "…" * (len(group.marks) > 4)
    names = in_words((Input(key, each.name) for each in group.members), _NAMED_IN_TITLE)
    return f"Mark{'s' * (len(group.marks) > 1)} {marks}: {names}"


def write(story: Story, results: Results, group: MarkGroup, key: str, places: Places, with_bars: bool) -> None:
    """The drawings take what the tables leave of the page. Where that is little, the tables are set smaller."""
    reservations = conditions.of_group(results, group, key, story.doubts)
    _verdict(story, group, key, reservations.headline)
    if len(group.members) > _NAMED_IN_TITLE:
        names = in_words((Input(key, each.name) for each in group.members), _MOST_NAMED)
        story.text(f"This page covers {names[0].lower()}{names[1:]}.", size=_SIZE)
    drawings = story.slot()

    def tables_in(size: float) -> tuple[Story, float]:
        """With the height that they leave."""
        tables = story.draft()
        tables.space(4)
        tables.facts(particulars.facts(tables, group, key), 3, size)
        if with_bars:
            particulars.write_bars(tables, results, group, size)
        _utilisations(tables, group, _governing_loads(tables, group, size), places, size)
        tables.caption("Taken as given, left to others, or needing attention")
        tables.bullets(reservations.items or ["Nothing in particular."], size)
        _signature(tables)
        return tables, story.page_height - story.height - tables.height - 3

    (tables, spare), is_one_page = tables_in(_SIZE), True
    if spare < _USUAL_VIEWS:
        smaller, left = tables_in(_SMALL_SIZE)
        give = FOOT + SPACE_GIVE * sum(block.space for block in smaller)
        if is_one_page := left + give >= _LEAST_VIEWS:
            tables, spare = smaller, left
    story.add(tables)
    most = min(max(spare, _LEAST_VIEWS), _TALLEST_VIEWS) if is_one_page else _TALLEST_VIEWS
    drawings.elastic_drawing(lambda height: views.of(story, results, group.lead, key, height), _LEAST_VIEWS, most)
    if is_one_page:
        story.keep_together()


def _verdict(story: Story, group: MarkGroup, key: str, reservation: str) -> None:
    lead, check, ink = group.lead, group.lead.governing, group.lead.status.value
    words = f"{SIGN[lead.status]} {WORD[lead.status]}"
    where = f" in {NOUNS[key]} {shortened(lead.name, 130, measure, 8)}" * (len(group.members) > 1)
    used = f", at {utilisation_text(check.utilisation)}" * (check.utilisation is not None)
    left = measure(words, "bold", 9.5) + 18
    room = story.width - left - 4
    detail = lines_of(f"Governing check{where}: {check.topic.title.lower()}{used}.", room, "regular", 8)
    lines = [Text((left, 0), line, 8) for line in detail]
    lines += [Text((left, 0), line, 8, face="bold") for line in lines_of(reservation, room, "bold", 8) if line]
    height = 6 + 10 * len(lines)
    shapes: list[Shape] = [
        box(0, 0, story.width, height, ink, f"{ink} fill"),
        Text((5, 11.5), words, 9.5, ink, 0, "bold"),
    ]
    shapes += [line._replace(at=(left, 11.5 + 10 * index)) for index, line in enumerate(lines)]
    story.strips([Strip(height + 3, shapes, keep_with_next=True)])


def _governing_loads(story: Story, group: MarkGroup, size: float) -> dict[tuple[str, str | None], str]:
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
    story.table(head, rows, range(2 + is_shared, len(head)), size, 1)
    return {(owner.name, check.combination): f"L{number}" for number, (owner, check) in enumerate(cases, 1)}


def _utilisations(
    story: Story, group: MarkGroup, labels: Mapping[tuple[str, str | None], str], places: Places, size: float
) -> None:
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
    story.table(("Check", "Load", "Demand / capacity", "Used", *["See"] * bool(places)), rows, {2, 3, 4}, size, 2)


def _utilisation(check: Check) -> Cell:
    used = "" if check.utilisation is None else f"{utilisation_text(check.utilisation)}\u00a0"
    return Cell(used + SIGN[check.status], check.status.value, "regular" if check.status is Status.PASS else "bold")


def _signature(story: Story) -> None:
    shapes: list[Shape] = [
        Text((0, 11), "“Not checked”, at the end, lists what these sheets leave out.", _SIZE, "faint")
    ]
    for label, left, right in (("Reviewed by", 0.45, 0.8), ("Date", 0.82, 1)):
        start = left * story.width + measure(label, "regular", _SIZE) + 4
        shapes += [
            Text((left * story.width, 11), label, _SIZE, "faint"),
            Line([(start, 12), (right * story.width, 12)], "faint", 0.4),
        ]
    story.strips([Strip(13, shapes)])
