"""Any study on the sheet: its values, figures, verdicts and working."""

import re
from collections.abc import Sequence

from pilegui.calc.formula.notice import warnings_among
from pilegui.calc.study import Context, Figure, Grid, Study
from pilegui.calc.subject import Subject
from pilegui.calc.words import amount_text
from pilegui.drawing.figure import grid_cell, grid_head
from pilegui.drawing.figures import Room, draw
from pilegui.report.paint import measure
from pilegui.report.story import Story
from pilegui.report.summary import checks_table

_FIGURE_HEIGHT = 235
_PLAIN_NUMBER = re.compile(r"(-?\d+)(?:\.(\d+))?")


def write_subject(story: Story, subject: Subject, context: Context, working: bool) -> None:
    story.chapter(subject.title, new_page=False)
    if subject.checks:
        checks_table(story, subject.checks)
    for study in subject.studies:
        write_study(story, study, context, working)
        for check in study.checks if working else ():
            story.topic(check.topic.title)
            story.strips(story.sheet.check(check))


def write_study(story: Story, study: Study, context: Context, working: bool) -> None:
    """Its checks are left to the caller."""
    figures = study.figures(context)
    if not (figures or study.values or study.notes or study.notices or (working and (study.working or study.checks))):
        return
    story.part(study.title, 130)
    if study.values:
        story.facts([(amount.label, amount_text(amount, story.system)) for amount in study.values.values()])
    for note in study.notes:
        story.text(note, "faint")
    story.bullets(warnings_among(study.notices))
    write_figures(story, figures)
    if working and study.working:
        story.strips(story.sheet.working(study.working))


def write_figures(story: Story, figures: Sequence[Figure]) -> None:
    for figure in figures:
        story.caption(figure.title, 70 if isinstance(figure, Grid) else _FIGURE_HEIGHT + 35)
        if isinstance(figure, Grid):
            write_grid(story, figure)
        else:
            story.drawing(draw(figure, Room(story.width, _FIGURE_HEIGHT, 8, measure, story.system)), _FIGURE_HEIGHT + 8)


def write_grid(story: Story, grid: Grid) -> None:
    head, columns = grid_head(grid, story.system), range(len(grid.head))
    rows = [[grid_cell(grid, row, column, story.system) for column in columns] for row in range(len(grid.rows))]
    for column in columns if grid.exact else ():
        if grid.head[column][1]:
            _align_points(rows, column)
    shares = [
        min(
            max(measure(text, "bold", 8) for text in (*head[column].split(), *(row[column] for row in rows[:200]))), 170
        )
        + 14
        for column in columns
    ]
    story.table(head, rows, shares, {column for column, (_, kind) in enumerate(grid.head) if kind})


def _align_points(rows: list[list[str]], column: int) -> None:
    """Gives every number in a column as many decimals as the longest."""
    numbers = [(row, found) for row in rows if (found := _PLAIN_NUMBER.fullmatch(row[column]))]
    if decimals := max((len(found[2] or "") for _, found in numbers), default=0):
        for row, found in numbers:
            row[column] = f"{found[1]}.{found[2] or '':0<{decimals}}"
