"""Finding the tables in a file by their headings, and naming what was left unused."""

from collections.abc import Sequence
from itertools import pairwise

from pilegui.files.importers import cells
from pilegui.files.importers.interview import Interview, UnreadableError, listed
from pilegui.files.importers.rows import NO_ROW, TABLE_END, Sheet
from pilegui.files.importers.table import Table, Wanted, match_headings

_MOST_TITLE_ROWS = 300


def find_tables(sheets: Sequence[Sheet], wanted: Sequence[Wanted], interview: Interview, least: int = 2) -> list[Table]:
    """Each row of headings that names every needed column, and `least` in all, starts a table."""
    tables, needed = [], {each.key for each in wanted if each.needed}
    for sheet in sheets:
        title, tries, starts = "", 0, list[tuple[int, str, dict[str, int]]]()
        for index in sheet.landmarks:
            if TABLE_END.match((row := sheet.rows[index]).first):
                title, tries = row.first, 0
                starts.append((index, title, {}))
                if title.lower().startswith("summation"):
                    interview.warn("The totals from “Summation of…” to the end of the table are left out.")
            elif tries < _MOST_TITLE_ROWS or (starts and starts[-1][2]):
                tries += 1
                columns = match_headings(row, wanted)
                if needed <= set(columns) and len(columns) >= least and not title.lower().startswith("summation"):
                    starts.append((index, title, columns))
        ends = [start[0] for start in starts[1:]] + [len(sheet.rows)]
        for (index, title, columns), end in zip(starts, ends, strict=False):
            if columns:
                above, rows = sheet.rows[index - 1] if index else NO_ROW, sheet.rows[index + 1 : end]
                tables.append(Table(sheet, title, above, sheet.rows[index], rows, wanted, columns, interview))
    for before, table in pairwise(tables):
        if not table.units.cells and table.head.cells == before.head.cells:  # A new page repeats only the headings.
            table.units = before.units
    return tables


def tables_of(sheets: Sequence[Sheet], wanted: Sequence[Wanted], interview: Interview, least: int = 2) -> list[Table]:
    """Those that are found, or else any table at all, for the user to map."""
    tables = find_tables(sheets, wanted, interview, least) or [any_table(sheets, wanted, interview)]
    return mapped(tables)


def mapped(tables: list[Table]) -> list[Table]:
    for table in tables:
        if table.head.cells == tables[0].head.cells:
            table.remap()
    return tables


def any_table(sheets: Sequence[Sheet], wanted: Sequence[Wanted], interview: Interview) -> Table:
    """The first rows of numbers on a sheet that the user chooses, under whatever headings they have."""
    names = [sheet.name for sheet in sheets]
    sheet = sheets[names.index(interview.ask("sheet", "Sheet", names, names[0])) if len(sheets) > 1 else 0]
    start = next((index for index, row in enumerate(sheet.rows) if any(map(cells.is_number, row.cells))), None)
    if start is None:
        raise UnreadableError("It holds no table of numbers.")
    before = [index for index in range(max(start - 2, 0), start) if sum(map(bool, sheet.rows[index].cells)) > 1]
    named = [i for i in before if sum(cells.unit_size(cell) is not None for cell in sheet.rows[i].cells) < 2] or before
    head, rows = (sheet.rows[named[-1]], sheet.rows[named[-1] + 1 :]) if named else (NO_ROW, sheet.rows)
    return Table(sheet, "", NO_ROW, head, rows, wanted, match_headings(head, wanted), interview)


def warn_of_unused(sheets: Sequence[Sheet], interview: Interview) -> None:
    tables, unused = interview.tables, dict[str, dict[str, None]]()
    for table in tables:
        owner = f" of sheet “{table.sheet.name}”" if len(sheets) > 1 else ""
        unused.setdefault(owner, {}).update(dict.fromkeys(map(table.label, table.spare)))
    for owner, labels in unused.items():
        if labels:
            interview.warn(f"Columns{owner} not used: {listed(labels)}.")
    read = {table.sheet.name for table in tables}
    if names := [sheet.name for sheet in sheets if sheet.name not in read]:
        interview.warn(f"Sheets not used: {listed(names)}.")
    if hidden := [sheet.name for sheet in sheets if sheet.hidden and sheet.name in read]:
        interview.warn(f"Read although hidden in the workbook: {listed(hidden)}. Check that it is not out of date.")
    titles = [sheet.rows[index].first for sheet in sheets if sheet.name in read for index in sheet.landmarks]
    titles = [title for title in titles if title.lower().startswith("table") and TABLE_END.match(title)]
    if others := [title for title in dict.fromkeys(titles) if title not in {table.title for table in tables}]:
        names = [title.partition(":")[2].strip() for title in others]
        if any(table.title for table in tables):
            interview.warn(f"Tables not used: {listed(names)}.")
