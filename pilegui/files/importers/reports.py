"""The text reports of STAAD and SAP2000, turned into the rows that their spreadsheets would have."""

import re
from collections.abc import Iterator
from itertools import chain

from pilegui.files.importers.interview import UnreadableError

_STAAD_HEADING = re.compile(r"SUPPORT\s+REACTIONS\s*-\s*UNIT\s+(\w+)\s+(\w+)", re.IGNORECASE)
_STAAD_LENGTH = re.compile(r"\b(METE|FEET|FT|INCH|MM|CM)", re.IGNORECASE)
_STAAD_TITLE = re.compile(r"LOAD\s+(COMB\w*\s+)?(\d+)\s+(?:LOADTYPE\s+(\w+)\s*)?(?:.*TITLE\s+)?(.*)", re.IGNORECASE)
_TITLE = re.compile(r"^ *table: +[^,;\t|\n]+$", re.IGNORECASE | re.MULTILINE)
_PAIR = re.compile(r'(?<!\S)(\w+)=("[^"]*"|\S*)')
_NUMBER = re.compile(r"-?\d+\.?\d*(?:E[-+]?\d+)?", re.IGNORECASE)


def report_rows(text: str) -> Iterator[tuple[int, list[str]]] | None:
    """None for text that is no such report."""

    def lines() -> list[tuple[int, str]]:
        return list(enumerate(text.split("\n"), 1))

    if _STAAD_HEADING.search(text):
        return chain(_staad_reactions(lines()), _staad_joints(lines()))
    if re.search(r"^ *\d+\. +STAAD +(SPACE|PLANE|FLOOR|TRUSS)", text[:20_000], re.MULTILINE):
        raise UnreadableError("This STAAD output has no reactions. Run the model with PRINT SUPPORT REACTIONS.")
    if not (title := _TITLE.search(text)):
        return None
    heading = text[title.end() : title.end() + 10_000].lstrip().partition("\n")[0]
    if _PAIR.match(heading):
        return _keyed(lines(), text)
    return None if re.search(r"[,;\t|]", heading) else _aligned(lines())


def _staad_reactions(lines: list[tuple[int, str]]) -> Iterator[tuple[int, list[str]]]:
    titles, units, joint, inside = dict[str, str](), ("", ""), "", False
    for number, line in lines:
        if title := _STAAD_TITLE.fullmatch(_unnumbered(line)):
            titles[title[2]] = f"{title[2]} {title[4] or title[3] or ''}".strip()
        elif heading := _STAAD_HEADING.search(line):
            inside = True
            if units != (units := (heading[1], heading[2])):
                forces = [f"F{axis} [{units[0]}]" for axis in "xyz"]
                yield number, ["Node", "L/C", *forces, *(f"M{axis} [{'-'.join(units)}]" for axis in "xyz")]
        elif "END OF LATEST" in line.upper():
            inside = False
        elif inside and re.match(r"\s*\d+\s+[-\d*]", line):
            cells = re.sub(r"(?<=\d)-", " -", line).split()  # Wide numbers can touch.
            if len(cells) not in (7, 8) or (len(cells) == 7 and not cells[0].isdigit()) or "." in cells[-7]:
                raise UnreadableError(f"Line {number}: a row of reactions needs a load number and six values.")
            joint = cells.pop(0) if len(cells) == 8 else joint
            yield number, [joint, titles.get(cells[0], cells[0]), *cells[1:]]


def _staad_joints(lines: list[tuple[int, str]]) -> Iterator[tuple[int, list[str]]]:
    """Joints that are generated, as by REPEAT, are not worked out. Their columns are reported to have no position."""
    length, inside = "", False
    for number, line in lines:
        text = _unnumbered(line).upper()
        if text.startswith("UNIT") and (found := _STAAD_LENGTH.search(text)):
            length = found[1]
        elif text.startswith("JOINT COORD"):
            inside = True
            yield number, ["TABLE: Joint coordinates"]
            yield number, ["Node", *(f"{axis} [{length}]" for axis in "XYZ")]
        elif re.match(r"MEMB|ELEM|DEFINE|SUPP", text):
            inside = False
        elif inside:
            for cells in (part.split() for part in text.split(";")):
                if len(cells) == 4 and all(map(_NUMBER.fullmatch, cells)):
                    yield number, cells


def _unnumbered(line: str) -> str:
    return re.sub(r"^\s*\d+\.\s", "", line).strip()


def _keyed(lines: list[tuple[int, str]], text: str) -> Iterator[tuple[int, list[str]]]:
    """An .s2k file, whose rows read `Joint=1 F1=2.5`."""
    declared = re.search(r'CurrUnits="(\w+), *(\w+)', text)
    force, length = (declared[1], declared[2]) if declared else ("", "")
    units = {r"F\w+": force, r"M\w": f"{force}-{length}", r"Global\w|XorR|[XYZ]|[XY]Dim": length} if declared else {}
    tables, held = list[tuple[int, list[tuple[int, dict[str, str]]]]](), ""
    for number, line in lines:
        if _TITLE.match(line):
            tables.append((number, []))
        elif line.rstrip().endswith(" _"):
            held += line.rstrip()[:-1]
        elif tables and (pairs := _PAIR.findall(held + line)):
            tables[-1][1].append((number, {key: value.strip('"') for key, value in pairs}))
            held = ""
    for start, records in tables:
        keys = list(dict.fromkeys(key for _, record in records for key in record))[:200]
        yield start, [lines[start - 1][1].replace('"', "")]
        yield start, keys
        yield start, [next((unit for name, unit in units.items() if re.fullmatch(name, key)), "Text") for key in keys]
        yield from ((number, [record.get(key, "") for key in keys]) for number, record in records)


def _aligned(lines: list[tuple[int, str]]) -> Iterator[tuple[int, list[str]]]:
    """Each value belongs to the heading that it ends nearest to, as blank cells leave no mark."""
    ends: list[int] | None = None
    for number, line in lines:
        words = list(re.finditer(r"\S+(?: \S+)*", line))
        if _TITLE.match(line):
            ends = []
            yield number, [line]
        elif words and ends is not None and not re.match(r"\s*(SAP2000|ETABS|SAFE) v", line):
            ends = ends or [word.end() for word in words[:200]]
            if len(words) == len(ends):
                yield number, [word[0] for word in words]
                continue
            cells = [""] * len(ends)
            for word in words:
                cells[min((abs(end - word.end()), index) for index, end in enumerate(ends))[1]] += f" {word[0]}"
            yield number, cells
