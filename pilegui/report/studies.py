"""Any study on the sheet: its values, figures, verdicts and working."""

import re
from collections.abc import Sequence

from pilegui.calc.formula.notice import warnings_among
from pilegui.calc.pile.figures import PileSheet
from pilegui.calc.study import Chart, Context, Figure, Grid, Study
from pilegui.calc.subject import Subject
from pilegui.calc.words import amount_text
from pilegui.drawing.figure import grid_cell, grid_head
from pilegui.drawing.figures import Room, draw
from pilegui.drawing.shapes import Shape, Text, placed
from pilegui.report.paint import measure
from pilegui.report.story import BODY, Story
from pilegui.report.summary import checks_table

_FIGURE_HEIGHT, _CHART_HEIGHT, _TEXT = 205, 160, 7
_MOST_BESIDE = 10
"""The most values that stand beside a chart."""
_LONGEST_GRID = 12
"""At standard depth, a study in a supporting role leaves out its tables of more rows than this."""
_INCIDENTAL = {"Load and settlement", "Handling", "Stresses allowed in driving"}
"""In a supporting role, and with no check of their own, these studies give only their values at standard depth."""
_EXAMPLE = "Section strength"
"""This study's working is only an example, which the caps' checks repeat with their own loads."""
_PLAIN_NUMBER = re.compile(r"(-?\d+)(?:\.(\d+))?")


def write_subject(story: Story, subject: Subject, context: Context, is_supporting: bool) -> None:
    """A subject `is_supporting` if the sheets are mainly about something else, as a pile type is under a building."""
    story.chapter(subject.title)
    if subject.checks:
        checks_table(story, subject.checks)
    story.bullets(f"{item.check.topic.title} is by others: {item.reason}" for item in subject.by_others)
    for study in subject.studies:
        write_study(story, study, context, study.title, is_supporting)
        for check in study.checks if story.depth != "summary" else ():
            if check.topic.title != study.title or len(study.checks) > 1 or study.working:
                story.topic(check.topic.title)
            story.check(check)


def write_study(story: Story, study: Study, context: Context, title: str, is_supporting: bool) -> None:
    """Its checks are left to the caller."""
    is_incidental = is_supporting and study.title in _INCIDENTAL and not study.checks
    is_worked = story.depth == "full" or (story.depth == "standard" and not is_incidental)
    figures = list(study.figures(context)) if is_worked or not is_supporting else []
    left_out = [each for each in figures if is_supporting and story.depth != "full" and _is_detail(each)]
    figures = [each for each in figures if not any(each is other for other in left_out)]
    has_working = is_worked and (study.working or study.checks)
    if not (figures or study.values or study.notes or warnings_among(study.notices) or has_working):
        return
    story.part(title)
    charts = [each for each in figures if isinstance(each, Chart)]
    chart = charts[0] if len(charts) % 2 and len(study.values) <= _MOST_BESIDE else None
    words = story.draft(story.width / 2 - 6) if chart else story
    if study.values:
        facts = [(amount.label, amount_text(amount, story.system)) for amount in study.values.values()]
        words.facts(facts, 1 if chart else 2)
    for note in study.notes:
        words.note(note, study.title)
    words.bullets(warnings_among(study.notices))
    if chart:
        story.beside(words, placed(_half_chart(story, chart), story.width / 2, 0))
    write_figures(story, [each for each in figures if each is not chart])
    if titles := [each.title for each in left_out if isinstance(each, Grid)]:
        story.text(f"The full sheets add the table{'s' * (len(titles) > 1)} “{'”, “'.join(titles)}”.", "faint", size=7)
    is_example = is_supporting and story.depth == "standard" and study.title == _EXAMPLE
    if is_worked and study.working and not is_example:
        story.working(study.working, study.title)


def _is_detail(figure: Figure) -> bool:
    """A pile's drawing is needed only if it shows how the pile is lifted."""
    if isinstance(figure, PileSheet):
        return not figure.lift
    return isinstance(figure, Grid) and len(figure.rows) > _LONGEST_GRID


def write_figures(story: Story, figures: Sequence[Figure]) -> None:
    """Plain charts stand in pairs."""
    charts = [each for each in figures if isinstance(each, Chart)]
    for figure in figures:
        if isinstance(figure, Grid):
            if figure.rows:
                story.caption(figure.title)
                write_grid(story, figure)
        elif not isinstance(figure, Chart):
            story.caption(figure.title)
            story.drawing(draw(figure, Room(story.width, _FIGURE_HEIGHT, _TEXT, measure, story.system)))
        elif charts and figure is charts[0]:
            pair, charts = charts[:2], charts[2:]
            halves = (placed(_half_chart(story, each), i * story.width / 2, 0) for i, each in enumerate(pair))
            story.drawing([shape for half in halves for shape in half])


def _half_chart(story: Story, chart: Chart) -> list[Shape]:
    shapes = draw(chart, Room(story.width / 2 - 4, _CHART_HEIGHT, 0.92 * _TEXT, measure, story.system))
    return [Text((0, BODY), chart.title, BODY, face="bold"), *placed(shapes, 0, BODY + 3)]


def write_grid(story: Story, grid: Grid) -> None:
    head, columns = grid_head(grid, story.system), range(len(grid.head))
    rows = [[grid_cell(grid, row, column, story.system) for column in columns] for row in range(len(grid.rows))]
    for column in columns if grid.exact else ():
        if grid.head[column][1]:
            _align_points(rows, column)
    story.table(head, rows, {column for column, (_, kind) in enumerate(grid.head) if kind})


def _align_points(rows: list[list[str]], column: int) -> None:
    """Gives every number in a column as many decimals as the longest."""
    numbers = [(row, found) for row in rows if (found := _PLAIN_NUMBER.fullmatch(row[column]))]
    if decimals := max((len(found[2] or "") for _, found in numbers), default=0):
        for row, found in numbers:
            row[column] = f"{found[1]}.{found[2] or '':0<{decimals}}"
