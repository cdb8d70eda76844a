"""The bending schedule on the drawing set, with a sketch of each shape."""

from collections.abc import Sequence

import numpy as np

from pilegui.calc.analysis.bending import Entry, cautions, entries_of, grade_of, weight
from pilegui.calc.detailing.cage import Cage
from pilegui.calc.detailing.practice import Shape
from pilegui.calc.formula.expression import Array
from pilegui.drawing.details.callouts import tag
from pilegui.drawing.details.notes import listed
from pilegui.drawing.details.strokes import with_bends
from pilegui.drawing.sheets import layers
from pilegui.drawing.sheets.content import Page, Table
from pilegui.drawing.sheets.lettering import wrapped
from pilegui.drawing.sheets.view import View

_MOST_NAMES = 8

_LONG, _SHORT = 13.0, 4.0
"""The lengths in millimetres at which a sketch draws a shape's longest leg, and its others."""
_LINKS: dict[str, tuple[list[tuple[float, float]], list[tuple[str, float, float]]]] = {
    "51": (
        [(3.5, 6.4), (0, 6.4), (0, 0), (10, 0), (10, 5.7), (0.7, 5.7), (0.7, 2.7)],
        [("A", 11.4, 3), ("B", 5, -1.5), ("C", 2.2, 7.9), ("D", 2.2, 3.4)],
    ),
    "63": (
        [(10.7, 3.5), (10.7, 6.4), (0, 6.4), (0, 0), (10, 0), (10, 5.7), (0.7, 5.7), (0.7, 2.7)],
        [("A", -1.4, 3), ("B", 5, -1.5), ("C", 12.1, 5), ("D", 2.2, 3.4)],
    ),
    "T1": (
        [(2.6, 4.2), (0.6, 6.2), (0, 5.6), (0, 0), (10, 0), (10, 6), (0.3, 6), (0, 5.4), (1.8, 3.4)],
        [("A", 4, 4.2), ("B", 5, 7.5), ("C", 11.4, 3), ("D", 5, -1.5), ("E", -1.4, 3), ("G", 2.6, 1.9)],
    ),
}
"""The line of each closed link, and the place of each of its letters."""


def schedule_table(page: Page, cages: Sequence[Cage]) -> Table:
    practice = cages[0].practice
    used = {letter for cage in cages for entry in entries_of(cage) for letter, _ in entry.row.shape.dimensions}
    letters, unit = [letter for letter in practice.letters if letter in used], "lb" if practice.system == "US" else "kg"
    rows: list[Sequence[str | View]] = []
    for cage in cages:
        rows.append([f"{cage.name}: {listed([member.name for member in cage.members])}. Bars of {grade_of(cage)}."])
        rows += [[caution] for caution in cautions(cage)]
        rows += [_row(page, entry, letters) for entry in entries_of(cage)]
    by_size: dict[tuple[float, str], float] = {}
    for entry in (entry for cage in cages for entry in entries_of(cage)):
        key = entry.group.size.diameter, entry.group.size_name
        by_size[key] = by_size.get(key, 0.0) + weight(entry.mass, practice)
    sizes = "; ".join(f"{name} {mass:,.0f}" for (_, name), mass in sorted(by_size.items()))
    head = ("Mark", "Size", "Members", "In each", "Total", "Length", "Shape", *letters, "r", unit, "Sketch")
    align = "ll" + "r" * 4 + "c" + "r" * (len(letters) + 2) + "c"
    return Table("Bar bending schedule", head, rows, align, [f"Total {sum(by_size.values()):,.0f} {unit}: {sizes}."])


def _sketch_and_remarks(page: Page, entry: Entry) -> View | str:
    """The lengths of one mark share the sketch of its first, unless there is more to say of them."""
    members, view = entry.group.members, page.sketch()
    only_in = f"In {', '.join(members)}" if len(members) <= _MOST_NAMES else "In the caps that the detail lists"
    remarks = "; ".join(filter(None, (entry.remarks, only_in * (len(members) < len(entry.cage.members)))))
    if entry.row.suffix not in ("", "a") and not remarks:
        return ""
    left, bottom, right, _ = sketch(view, entry.row.shape).extent
    if remarks:
        lines = wrapped(remarks, 2 * _LONG, 0.8 * view.em)
        view.text(((left + right) / 2, bottom - 0.3 * view.em), "\n".join(lines), rise=1, size=0.8)
    return view


def _row(page: Page, entry: Entry, letters: Sequence[str]) -> list[str | View]:
    (cage, group, row), written = entry, entry.cage.practice.written
    dimensions = {letter: written(length) for letter, length in row.shape.dimensions}
    return [
        *(row.name, group.size_name, str(len(group.members)), str(row.number), str(entry.total)),
        *(written(row.shape.length), row.shape.code, *(dimensions.get(letter, "") for letter in letters)),
        written(row.shape.radius) if row.shape.radius else "",
        f"{weight(entry.mass, cage.practice):.1f}",
        _sketch_and_remarks(page, entry),
    ]


def sketch(view: View, shape: Shape) -> View:
    """Not to scale, with the letter of each dimension beside its leg."""
    if shape.code in _LINKS:
        line, letters = _LINKS[shape.code]
        view.line(with_bends(np.array(line, float), 0.6), layers.LINKS)
        for letter, x, y in letters:
            view.text((x, y), letter, size=0.7)
        return view
    if len(shape.legs) == 1 and shape.radius:
        view.arc((0, -10), 12, 57, 123, layers.LINKS)
        view.text((0, 3.6), shape.legs[0].letter, size=0.7)
        return view
    points, middles = _schematic(shape)
    view.line(with_bends(points, 1.0), layers.LINKS)
    view.keep_clear(points, cost=5)
    for leg, (start, end) in zip(shape.legs, middles, strict=True):
        outward = (end - start)[::-1] * (1, -1) / np.hypot(*(end - start)) * 0.8 * view.em
        middle = (start + end) / 2
        tag(view, [middle + outward, middle - outward, end + outward, start + outward], leg.letter, size=0.7)
    return view


def _schematic(shape: Shape) -> tuple[Array, list[tuple[Array, Array]]]:
    """The line of a shape whose middle or longest leg is level, and the two ends of each leg."""
    lengths = [leg.length for leg in shape.legs]
    longest, at, heading, points, legs = (
        len(lengths) // 2 if len(lengths) % 2 else lengths.index(max(lengths)),
        0j,
        1 + 0j,
        [0j],
        [],
    )
    for index, leg in enumerate(shape.legs):
        legs.append((at, at := at + heading * (_LONG if index == longest else _SHORT)))
        points.append(at)
        if abs(leg.turn) == 180:
            points.append(at := at + 2j * heading)
        heading *= np.exp(1j * np.radians(leg.turn))
    level = (legs[longest][1] - legs[longest][0]) / _LONG

    def placed(point: complex) -> Array:
        return np.array(((point / level).real, (point / level).imag))

    return np.array(list(map(placed, points))), [(placed(start), placed(end)) for start, end in legs]
