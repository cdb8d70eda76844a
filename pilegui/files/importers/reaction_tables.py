"""Which tables hold support reactions, and in which program's axes and signs."""

import re

from pilegui.files.importers import cells
from pilegui.files.importers.finding import find_tables
from pilegui.files.importers.interview import Interview
from pilegui.files.importers.positions import NODE, PLACE
from pilegui.files.importers.source import Source
from pilegui.files.importers.table import Table, Wanted
from pilegui.units import kinds

FORCES, MOMENTS = ("fx", "fy", "fz"), ("mx", "my", "mz")
REACTIONS = [
    Wanted("name", "Support", f"uniquename {NODE} nodecase noeudcas no id name mark", needed=True),
    Wanted("case", "Load case", "outputcase loadcase(combo|name)? loadpat(tern)? lc case (load)?comb(o|ination)? load"),
    Wanted("type", "Case type", "casetype"),
    Wanted("step", "Max, Min or step type", "steptype"),
    Wanted("number", "Step number", "stepnum(ber)?"),
    Wanted("fx", "Force X", "fx f1 forcex px hx rx vx", kinds.FORCE),
    Wanted("fy", "Force Y", "fy f2 forcey py hy ry vy", kinds.FORCE),
    Wanted("fz", "Force Z", "fz f3 fgrav forcez pz rz fvert n p axial(load|force)? vertical(load)?", kinds.FORCE),
    *(Wanted(f"m{a}", f"Moment {a.upper()}", f"m{a} m{i} mom(ent)?{a}", kinds.MOMENT) for i, a in enumerate("xyz", 1)),
    *PLACE,
    *(Wanted(f"size_{a}", f"Column size {a}", f"{a}dim size{a}", kinds.SIZE) for a in "xy"),
]
SENSES = ("reactions", "loads", "loads with compression positive")


def reaction_tables(source: Source, interview: Interview) -> list[Table]:
    tables = find_tables(source.sheets, REACTIONS, interview)
    for table in tables:
        for axis in "xyz":  # RISA heads its forces X, Y and Z
            if axis in table and cells.unit_size(cells.split_heading(table.heading(axis))[1], kinds.FORCE):
                table.columns[f"f{axis}"] = table.columns.pop(axis)
        if "case" not in table and _name(table, "fz") == "pz" and not table.head.cell(table.columns["name"] + 1):
            table.columns["case"] = table.columns["name"] + 1  # RFEM leaves this heading blank
    tables = [table for table in tables if _holds_reactions(table)]
    titled = [table for table in tables if re.search(r"(joint|nodal) reactions", table.title, re.IGNORECASE)]
    if titled and len(titled) < len(tables):
        interview.warn("Only the table of joint reactions was read, not the other tables of forces.")
    return titled or tables


def _holds_reactions(table: Table) -> bool:
    if table.title.lower().startswith("table") and re.search("frame|element|assembled|base r", table.title.lower()):
        return False
    if table.title.lower().startswith("table") and "reaction" not in table.title.lower():
        # A whole model's other tables have the same headings: restraints, rotations, masses and applied loads.
        unit = table.unit_of(table.columns["fz"]) if "fz" in table else ""
        if (unit and cells.unit_size(unit, kinds.FORCE) is None) or _is_applied(table) or not _has_numbers(table):
            return False
    if _name(table, "fz") == "n" and not (
        "case" in table or "x" in table or cells.split_heading(table.heading("fz"))[1]
    ):
        return False  # A bare N among no cases is a northing, not an axial force.
    return ("fz" in table and cells.unit_size(cells.split_heading(table.heading("fz"))[1], kinds.LENGTH) is None) or (
        "fy" in table and "fx" in table
    )


def _is_applied(table: Table) -> bool:
    """Whether it lists the loads that were put on a model's joints. SAFE's are the loads on the foundation."""
    titled = table.title.lower().startswith("table") and "reaction" not in table.title.lower()
    return titled and _name(table, "case").startswith("loadpat") and _name(table, "fz") != "fgrav"


def _has_numbers(table: Table) -> bool:
    columns = [table.columns[key] for key in FORCES if key in table]
    return any(re.search(r"\d|^#", row.cell(column)) for row in table.rows[:100] for column in columns)


def _name(table: Table, key: str) -> str:
    return cells.split_heading(table.heading(key))[0]


def conventions(table: Table) -> tuple[str, str, str]:
    """The program, its vertical axis, and what its values are."""
    name, case, vertical = (_name(table, key) for key in ("name", "case", "fz"))
    if vertical == "fgrav":
        return "SAFE", "Z up", SENSES[2]
    if _is_applied(table):
        return "", "Z up", SENSES[1]
    if vertical == "f3":
        return "SAP2000", "Z up", SENSES[0]
    if vertical == "fz" and case in ("outputcase", "loadcasecombo"):
        return "ETABS", "Z up", SENSES[0]
    if vertical == "z":
        return "", "Y up", SENSES[0]
    if (name, case, vertical) == ("node", "lc", "fz") or vertical == "forcez":
        return "STAAD", "Z up" if table.above.cell(table.columns["fz"]).lower() == "vertical" else "Y up", SENSES[0]
    if vertical == "pz":
        return "", "Z up", SENSES[1]
    if not vertical and "fy" in table:
        return "", "Y up", SENSES[0]
    return "", "Z up", SENSES[0] if vertical in ("fz", "rz", "fvert") else SENSES[2]
