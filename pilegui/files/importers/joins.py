"""The positions of supports, from the tables of nodes that came with their reactions.

A joint may have several names, and its number under one is another joint's under the next. So every column that names
the supports is tried against every column of each table of nodes.
"""

from collections.abc import Iterator, Mapping, Sequence
from typing import NamedTuple

from pilegui.files.importers import cells
from pilegui.files.importers.finding import find_tables
from pilegui.files.importers.interview import Interview, UnreadableError
from pilegui.files.importers.positions import POSITIONS, Place, is_joint, numbering, place_of
from pilegui.files.importers.rows import Row, Sheet
from pilegui.files.importers.table import Table, Wanted, column_texts
from pilegui.units import kinds

_NODES = [POSITIONS[0]._replace(needed=False), *POSITIONS[1:], Wanted("case", "Case", "outputcase loadcase(combo)?")]
_NO_POSITIONS = "none"
_NUMBERINGS = {"label", "unique name"}


class Support(NamedTuple):
    """Its first row of reactions."""

    table: Table
    row: Row


class _Naming(NamedTuple):
    """One column of the reactions, as a way to name the supports."""

    heading: str
    column: int
    is_main: bool
    supports: dict[str, list[str]]
    """By what the column calls them."""


class _Join(NamedTuple):
    naming: _Naming
    tables: list[Table]
    column: int
    rows: list[tuple[str, Table, Row]]
    """Each support's rows in the tables of nodes."""

    @property
    def heading(self) -> str:
        return self.tables[0].label(self.column)

    @property
    def reach(self) -> int:
        return len({name for name, _, _ in self.rows})

    @property
    def agrees(self) -> bool:
        return numbering(self.heading) == numbering(self.naming.heading)

    @property
    def is_usual(self) -> bool:
        """Whether both columns are headed as names, and not as two different numberings."""
        differ = {numbering(self.heading), numbering(self.naming.heading)} == _NUMBERINGS
        return self.naming.is_main and self.column == self.tables[0].columns.get("name") and not differ

    def __str__(self) -> str:
        source = self.tables[0].sheet.name or self.tables[0].title.partition(":")[2].strip() or "the nodes"
        return f"{self.naming.heading} is {self.heading} in {source}"


def joined_places(
    sheets: Sequence[Sheet],
    reactions: Sequence[Table],
    supports: Mapping[str, Support],
    axes: str,
    interview: Interview,
) -> dict[str, Place]:
    joins = list(_joins(sheets, reactions, supports, interview)) if supports else []
    if agreeing := [join for join in joins if join.agrees]:
        main = [join for join in agreeing if join.naming.is_main]
        joins = main if len({name for join in main for name, _, _ in join.rows}) == len(supports) else agreeing
    else:
        enough = max([join.reach for join in joins if join.is_usual], default=len(supports))
        joins = [join for join in joins if join.is_usual or join.reach >= enough]
    placed, fault = list[tuple[_Join, dict[str, Place]]](), None
    for join in joins:
        if isinstance(places := _places(join, axes), dict):
            placed.append((join, places))
        elif join.agrees or join.is_usual:
            fault = fault or places
    if not placed and fault:
        raise fault
    merged = {name: place for _, places in placed for name, place in places.items()}
    consistent = all(_is_same(merged[name], place) for _, places in placed for name, place in places.items())
    if placed and not (consistent and any(join.agrees or join.is_usual for join, _ in placed)):
        options = [f"{number}: {join}" for number, (join, _) in enumerate(placed, 1)]
        cause = "The supports' numbers match the table of nodes, but the headings do not show that they mean the same."
        cause = cause if consistent else "The supports match the tables of nodes in ways that place them differently."
        answer = interview.ask("positions", "Positions", [*options, _NO_POSITIONS], None, cause)
        placed = [each for each, option in zip(placed, options, strict=True) if option == answer]
        merged = placed[0][1] if placed else {}
    for join, _ in placed:
        _mark_as_used(join, reactions, interview)
    return merged


def _namings(supports: Mapping[str, Support]) -> Iterator[_Naming]:
    first = next(iter(supports.values())).table
    main = first.columns["name"]
    # The support's own name may be joined to a case's or a building's, and a table of nodes has it alone.
    own = {name: row.cell(table.columns["name"]) or name for name, (table, row) in supports.items()}
    own = {name: name if "case" not in first and "/" in text else text for name, text in own.items()}
    yield _Naming(first.label(main), main, True, _inverted(own))
    for column in first.spare:
        texts = {
            name: row.cell(column) for name, (table, row) in supports.items() if table.head.values == first.head.values
        }
        is_name = numbering(first.label(column)) in _NUMBERINGS or len(set(texts.values())) == len(texts) > 1
        if is_name and not cells.unit_size(first.unit_of(column)):
            yield _Naming(first.label(column), column, False, _inverted(texts))


def _inverted(texts: Mapping[str, str]) -> dict[str, list[str]]:
    names: dict[str, list[str]] = {}
    for name, text in texts.items():
        if text:
            names.setdefault(str(text), []).append(name)
    return names


def _joins(
    sheets: Sequence[Sheet], reactions: Sequence[Table], supports: Mapping[str, Support], interview: Interview
) -> Iterator[_Join]:
    pages: dict[object, list[Table]] = {}
    for table in find_tables(sheets, _NODES, interview):
        is_result = "case" in table or "displacement" in table.title.lower()
        is_force = cells.unit_size(table.unit_of(table.columns["x"]), kinds.FORCE)
        if not is_result and not is_force and all(table.head is not each.head for each in reactions):
            pages.setdefault((table.sheet.name, table.title, tuple(table.head.values)), []).append(table)
    namings = list(_namings(supports))
    for tables in pages.values():
        joints = {table: [row for row in table.rows if is_joint(table, row)] for table in tables}
        first = tables[0]
        for column in sorted({*first.spare, first.columns.get("name", -1)} - {-1}):
            interview.progress(1)
            texts = {table: column_texts(rows, column) for table, rows in joints.items()}
            for naming in namings:
                rows = [
                    (name, table, row)
                    for table in tables
                    for row, text in zip(joints[table], texts[table], strict=True)
                    for name in naming.supports.get(text, ())
                ]
                if rows:
                    yield _Join(naming, tables, column, rows)


def _places(join: _Join, axes: str) -> dict[str, Place] | UnreadableError:
    """The fault, where the column gives one support two places and so does not name it."""
    places: dict[str, Place] = {}
    for name, table, row in join.rows:
        if (place := place_of(table, row, axes)) and not _is_same(places.setdefault(name, place), place):
            return UnreadableError(f"{table.place(row)}: {name} is given a second, different position.")
    return places


def _is_same(first: Place, second: Place) -> bool:
    return abs(complex(*first) - complex(*second)) <= 1e-3


def _mark_as_used(join: _Join, reactions: Sequence[Table], interview: Interview) -> None:
    for table in join.tables:
        table.understood.add(join.column)
        interview.tables.append(table)
    for table in reactions:
        table.understood.add(join.naming.column)
    if not join.naming.is_main:
        interview.warn(f"The positions are matched by “{join.naming.heading}”.")
