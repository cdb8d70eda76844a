"""Writes docs/validation.md from the rows that the tests record. Run `python -m tests.validation.page [FILE]`."""

import re
import sys
from decimal import ROUND_HALF_UP, Decimal
from pathlib import Path

import pytest

from pilegui.bundled import MANUAL
from tests.markdown import page_text, table
from tests.validation.comparison import USUAL_TOLERANCE
from tests.validation.sources import SOURCES

PAGE = MANUAL / "validation.md"
FOLDER = Path(__file__).parent

INTRODUCTION = """\
Each row sets one of PileGUI's results beside a published or an independent value, in the source's units. No engineer \
has reviewed these comparisons.

| Column | Holds |
| --- | --- |
| Where | The example, table or heading in the source |
| Printed | The source's own value |
| Recomputed | The value worked out apart from PileGUI, where the source rounds, slips or gives none. PileGUI follows \
it. Where it is more than {usual} from the printed value, a note says why |
| Difference | PileGUI's value against the recomputed one, or against the printed one where that stands alone. It is \
positive where PileGUI's is the larger in size |
| Tolerance | The difference at which the test fails. It is {usual} unless a table says otherwise |

The tests in `tests/validation` make the rows, and one of them fails when this page is out of date. \
`python -m tests.validation.page` rewrites it. The hand arithmetic of the tests in `tests/calc` is not listed, and \
[the oracle](oracle.md) has its own page."""

NOT_COMPARED = """\
A method with no row on this page has not been compared with a published example. In particular:

- Matlock's curve for soft clay and the cyclic curves of clay rest on hand arithmetic. The soft clay in GEC 9's \
example is too deep to matter much.
- The wave equation meets one point on each of two published bearing graphs, and no whole graph.
- The load test criteria meet no published answer.
- None of the published caps is designed to ACI 318-19 or later. CRSI's first is recomputed under 318-19."""


def figure(value, digits):
    """Round-off is dropped first, so that a tie falls the same way on every machine."""
    if value is None:
        return ""
    exact = Decimal(f"{value:.9g}")
    step = Decimal(1).scaleb(min(exact.adjusted() + 1 - digits, 0))
    return f"{exact.quantize(step, ROUND_HALF_UP).normalize():f}".replace("-", "−")


def percent(ratio):
    return f"{figure(100 * ratio, 2)} %" if ratio else "exact"


def difference(ratio):
    hundredths = round(round(100 * ratio, 7), 2)
    return f"{hundredths:+.2f} %".replace("-", "−") if hundredths else "0.00 %"


def row_cells(row, notes, shows_tolerance):
    digits = 5 if figure(row.printed, 5) == figure(row.printed, 6) else 6
    return {
        "Where": row.at,
        "Quantity": row.quantity,
        "Unit": row.unit or "–",
        "Printed": figure(row.printed, 6),
        "Recomputed": figure(row.recomputed, digits),
        "PileGUI": figure(row.ours, digits),
        "Difference": difference(row.difference),
        "Tolerance": percent(row.tolerance) if shows_tolerance else "",
        "Note": str(notes.index(row.note) + 1) if row.note else "",
    }


def table_parts(example):
    rows = list(example.rows.values())
    notes = list(dict.fromkeys(row.note for row in rows if row.note))
    shows_tolerance = any(row.tolerance != USUAL_TOLERANCE for row in rows)
    cells = [row_cells(row, notes, shows_tolerance) for row in rows]
    head = [name for name in cells[0] if any(each[name] for each in cells)]
    return [
        f"### {example.title}",
        example.about,
        table(head, [[each[name] for name in head] for each in cells]),
        "\n".join(f"{number}. {note}" for number, note in enumerate(notes, 1)),
        example.why and f"The tolerance is {percent(example.tolerance)} because {example.why}",
    ]


def summary_cells(source):
    rows = [row for example in source.tables for row in example.rows.values()]
    anchor = re.sub(r"[^\w -]", "", source.title.lower()).replace(" ", "-")
    greatest = difference(max((row.difference for row in rows), key=abs)).lstrip("+−")
    link, departures = f"[{source.title}](validation.md#{anchor})", sum(row.departs_from_print for row in rows)
    return [link, source.covers, source.seen, str(len(rows)), str(departures or "–"), greatest]


def validation_page():
    outcome = pytest.main(["-q", "-p", "no:cacheprovider", str(FOLDER), "--ignore", str(FOLDER / "test_page.py")])
    if outcome != pytest.ExitCode.OK:
        raise SystemExit("A comparison fails, so the validation page is not written.")
    parts = [
        "# Validation",
        INTRODUCTION.format(usual=percent(USUAL_TOLERANCE)),
        "## The sources",
        "A row departs from print where PileGUI follows a recomputed value that is more than "
        f"{percent(USUAL_TOLERANCE)} from the printed one. Its difference is then taken from the recomputed value.",
        table(
            ["Source", "Covers", "Read", "Rows", "Depart from print", "Greatest difference"],
            map(summary_cells, SOURCES),
        ),
        "## What is not compared",
        NOT_COMPARED,
    ]
    for source in SOURCES:
        parts += [f"## {source.title}", source.about]
        parts += [part for example in source.tables for part in table_parts(example)]
    return parts


if __name__ == "__main__":
    (Path(sys.argv[1]) if sys.argv[1:] else PAGE).write_text(page_text(validation_page()), encoding="utf-8")
