"""Tables of nodes: the positions of columns, without their loads."""

import re
from collections.abc import Sequence
from typing import Any

from pilegui.drawing.import_figures import ImportedPlan
from pilegui.files.importers import cells
from pilegui.files.importers.finding import find_tables, mapped, tables_of
from pilegui.files.importers.interview import Interview, Reading, UnreadableError, counted, listed
from pilegui.files.importers.load_cases import Supports, with_loads
from pilegui.files.importers.merge import as_numbers
from pilegui.files.importers.rows import Row, Sheet
from pilegui.files.importers.source import Source
from pilegui.files.importers.table import Table, Wanted, column_texts
from pilegui.model.project import Project
from pilegui.units import kinds

Place = tuple[float, float]

MOST_SUPPORTS = 5000
AXES = ("Z up", "Y up", "Z down")
NO_REACTIONS = "This model's export has no reactions. Run the analysis, and export the joint reactions with it."
NODE = "node(no|label|id|number|name)? joint(no|label|id|name)? point col(umn)?(name|id|no|ref|mark)? support label"
PLACE = [Wanted(a, f"{a.upper()} coordinate", f"global{a} {a}(orr|coord|coordinate)?", kinds.LENGTH) for a in "xyz"]
POSITIONS = [
    Wanted("name", "Column", f"objectname uniquename {NODE} no", needed=True),
    Wanted("object", "Object type", "objecttype"),
    *(each._replace(needed=each.key != "z") for each in PLACE),
]
_RESTRAINED, _LOWEST, _ALL = "restrained", "lowest", "all"


def upright(vector: Sequence[Any], axes: str) -> tuple[Any, Any, Any]:
    """A rotation, never a swap of axes, which would mirror the plan."""
    x, y, z = vector
    return (x, -z, y) if axes == "Y up" else (x, -y, -z) if axes == "Z down" else (x, y, z)


def place_of(table: Table, row: Row, axes: str) -> Place | None:
    second = "z" if axes == "Y up" else "y"
    if second not in table:
        return None
    known = {"x": table.needed(row, "x"), second: table.needed(row, second)}
    return upright([known.get(axis, 0.0) for axis in "xyz"], axes)[:2]


def is_joint(table: Table, row: Row) -> bool:
    """ETABS lists the nodes of its mesh too, under the names of the floors and walls that they are on."""
    return table.text(row, "object").lower() in ("", "joint", "point")


def numbering(heading: str) -> str:
    """ETABS numbers each joint twice, and the two numberings share their numbers."""
    name = cells.simplified(heading)
    if name in ("uniquename", "objectname"):
        return "unique name"
    return "label" if name.endswith("label") or name == "pointbay" else name


def is_model_export(sheets: Sequence[Sheet]) -> bool:
    """Whether the file holds the joints of a model, under the titles that ETABS, SAP2000 and SAFE give."""
    return bool(_titled(find_tables(sheets, POSITIONS, Interview())))


def _titled(tables: Sequence[Table]) -> list[Table]:
    return [table for table in tables if re.match(r"table ?:.*(joint|point)", table.title, re.IGNORECASE)]


def read_positions(source: Source, project: Project, interview: Interview) -> Reading:
    """For reactions that came without their coordinates, or for a model that has not been analysed."""
    exported = _titled(find_tables(source.sheets, POSITIONS, interview))
    if exported:  # These tables describe the same joints, each by its own numbering.
        first = max(exported, key=lambda table: (numbering(table.heading("name")) != "label", "z" in table))
        tables = mapped([table for table in exported if table.head.values == first.head.values])
    else:
        tables = tables_of(source.sheets, POSITIONS, interview)
    cause = "The table has three coordinates, and does not say which is vertical."
    axes = interview.ask("axes", "Vertical axis", AXES, None if "z" in tables[0] and not exported else AXES[0], cause)
    loaded = {column.name for column in project.columns if column.loads}
    _confirm_names(tables, loaded, bool(exported))
    nodes = [(table, row) for table in tables for row in table.records if is_joint(table, row)]
    kept = [(table, row) for table, row in nodes if table.text(row, "name") in loaded]
    if not kept:
        if exported:
            interview.warn(f"{NO_REACTIONS} These columns have no loads.")
        kept = _supports_among(nodes, source.sheets, axes, interview)
    elif len(kept) < len(nodes):
        interview.skipped["nodes that are not columns of the project"] += len(nodes) - len(kept)
    places = _places(kept, axes)
    if not 0 < len(places) <= MOST_SUPPORTS:
        raise UnreadableError(f"The table must place 1 to {MOST_SUPPORTS} columns.")
    supports = Supports(loads={name: {} for name in places}, places=places)
    return Reading(
        f"Positions of {counted(len(places), 'column')}{', with no reactions' * bool(exported)}.",
        {"columns": {name: {"x": as_numbers(x), "y": as_numbers(y), "loads": {}} for name, (x, y) in places.items()}},
        [ImportedPlan("Plan", columns=places)],
        lambda target: with_loads(target, supports, {}, interview),
    )


def _places(nodes: Sequence[tuple[Table, Row]], axes: str) -> dict[str, Place]:
    places: dict[str, Place] = {}
    for table, row in nodes:
        if not (name := table.text(row, "name")):
            raise UnreadableError(f"{table.place(row)}: “{table.label(table.columns['name'])}” is blank.")
        place = place_of(table, row, axes)
        if place and abs(complex(*places.setdefault(name, place)) - complex(*place)) > 1e-3:
            raise UnreadableError(f"{table.place(row)}: {name} is given a second, different position.")
    return places


def _confirm_names(tables: Sequence[Table], loaded: set[str], exported: bool) -> None:
    """The project's columns do not record which numbering they were named by."""
    first = tables[0]
    if not loaded or first.interview.given("column.name") is not None:
        return

    def matches(column: int) -> set[tuple[str, str, str]]:
        rows = [(table, row) for table in tables for row in table.records if is_joint(table, row)]
        return {(row.cell(column), t.text(row, "x"), t.text(row, "y")) for t, row in rows if row.cell(column) in loaded}

    own = matches(first.columns["name"])
    for column in first.spare:
        other = matches(column)
        if other != own and len(other) == len({name for name, *_ in other}) >= max(len(own), min(len(loaded), 2)):
            headings = f"“{first.heading('name')}” and “{first.label(column)}”"
            raise first.question("name", f"Both {headings} match the project's columns. Say which names them.")
    if own and exported and numbering(first.heading("name")) == "label":
        cause = "The table names its joints by label, but reactions from ETABS are named by unique name."
        raise first.question("name", f"{cause} Choose the labels only if the project's columns are named by them.")


def _supports_among(
    nodes: list[tuple[Table, Row]], sheets: Sequence[Sheet], axes: str, interview: Interview
) -> list[tuple[Table, Row]]:
    """A model's joints stand above one another, and only those that are held up are columns on a foundation."""
    vertical = "y" if axes == "Y up" else "z"
    levels = [(table.number(row, vertical) or 0.0) * (-1 if axes == "Z down" else 1) for table, row in nodes]
    places = [place_of(table, row, axes) for table, row in nodes]
    held = _restrained(sheets, nodes[0][0], vertical, interview) if nodes else set()
    if not held and len(set(places)) == len(places):
        return nodes
    lowest = min(levels) + 1e-3
    choices = {
        _RESTRAINED: [(table, row) for table, row in nodes if table.text(row, "name") in held],
        _LOWEST: [node for node, level in zip(nodes, levels, strict=True) if level <= lowest],
        _ALL: nodes,
    }
    options = [option for option, chosen in choices.items() if chosen]
    kept = choices[answer := interview.ask("joints", "Joints that are columns", options, options[0])]
    if len(kept) < len(nodes):
        names = listed(table.text(row, "name") for table, row in kept)
        interview.warn(f"Of {len(nodes)} joints, only the {answer} are taken as columns: {names}.")
    return kept


def _restrained(sheets: Sequence[Sheet], nodes: Table, vertical: str, interview: Interview) -> set[str]:
    """The joints that a table of restraints or springs holds vertically."""
    wanted = [POSITIONS[0], Wanted("held", "Held", f"u{vertical} u{'xyz'.index(vertical) + 1} springprop(erty)?")]
    held = set[str]()
    for table in find_tables(sheets, wanted, interview):
        keys = [at for at, cell in enumerate(table.head.cells) if numbering(cell) == numbering(nodes.heading("name"))]
        states = [text.lower() for text in column_texts(table.rows, table.columns["held"])]
        springs = "spring" in table.title.lower() and not re.search("displ|react", table.title.lower())
        if keys and (springs or {"yes", "true"}.intersection(states)):
            names = column_texts(table.rows, keys[0])
            held |= {name for name, state in zip(names, states, strict=True) if state not in ("", "0", "no", "false")}
            table.understood = set(table.spare)
            interview.tables.append(table)
    return held
