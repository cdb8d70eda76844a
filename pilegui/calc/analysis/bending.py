"""The bar bending schedule, and its summary by use, as tables."""

from collections.abc import Iterator
from typing import NamedTuple

from pilegui.calc.analysis.cages import cages_of, practice_of
from pilegui.calc.analysis.results import Results
from pilegui.calc.detailing.cage import BarGroup, Cage, Row
from pilegui.calc.detailing.practice import Practice
from pilegui.calc.formula.check import Status
from pilegui.calc.study import Grid
from pilegui.units import kinds
from pilegui.units.show import with_unit

POUND = 0.45359237
Cells = list[str | float | None]


class Entry(NamedTuple):
    """A row of the schedule, with the cage and the group that it belongs to."""

    cage: Cage
    group: BarGroup
    row: Row

    @property
    def total(self) -> int:
        return self.row.number * len(self.group.members)

    @property
    def mass(self) -> float:
        return self.row.mass * len(self.group.members)

    @property
    def remarks(self) -> str:
        """What the columns leave unsaid: further dimensions, the angles of bends, and couplers."""
        practice, shape = self.cage.practice, self.row.shape
        more = [f"{key} {practice.written(value)}" for key, value in shape.dimensions if key not in practice.letters]
        couplers = "Couplers, not designed" * (self.group.lap == 0)
        return "; ".join(filter(None, (", ".join(more), shape.remark, couplers, self.group.remark)))


def entries_of(cage: Cage) -> Iterator[Entry]:
    return (Entry(cage, group, row) for group in cage.groups for row in group.rows)


def weight(mass: float, practice: Practice) -> float:
    """In the schedule's own unit."""
    return mass / POUND if practice.system == "US" else mass


def grade_of(cage: Cage) -> str:
    return with_unit(cage.members[0].layout.cap_type.fy or 0.0, kinds.STEEL_STRESS, cage.practice.system)


def cautions(cage: Cage) -> list[str]:
    """Why a cage should not be made yet, if there is any reason."""
    failing = [member.name for member in cage.members if member.status is not Status.PASS]
    verdict = f"Not for fabrication: {', '.join(failing)} {'does' if len(failing) == 1 else 'do'} not pass."
    return [verdict] * bool(failing) + list(cage.warnings)


def bending_schedule(results: Results) -> Grid:
    """A row for each bar mark and length. Its units are those of its standard, whatever the job displays."""
    practice = practice_of(results)
    is_us = practice.system == "US"
    unit, size = (" (in)", None) if is_us else (" (mm)", kinds.RATIO)

    def cell(length: float | None) -> str | float | None:
        return None if length is None else practice.written(length) if is_us else round(length * 1000)

    head = [
        *((title, None) for title in ("Member", "Bar mark", "Size")),
        *((title, kinds.RATIO) for title in ("Members", "In each", "Total", f"Length{unit}")),
        *[("Length", None)] * is_us,
        ("Shape", None),
        *((letter + unit * (not is_us), size) for letter in (*practice.letters, "r")),
        ("Yield strength", None),
        (f"Weight, {'lb' if is_us else 'kg'}", kinds.RATIO),
        *((title, None) for title in ("Use", "Layer", "In", "Remarks")),
    ]
    rows: list[Cells] = []
    for cage in cages_of(results):
        is_doubtful = bool(cautions(cage))
        for index, entry in enumerate(entries_of(cage)):
            _, group, row = entry
            dimensions, length = dict(row.shape.dimensions), row.shape.length
            # Rows are sorted and filtered in a spreadsheet, so each must say that its cage is in doubt.
            doubt = " ".join(cautions(cage)) if not index else f"See the first row of {cage.name}." * is_doubtful
            rows.append(
                [
                    *(cage.name, row.name, group.size_name, len(group.members), row.number, entry.total),
                    *[round(length / kinds.INCH, 3)] * is_us,
                    cell(length),
                    row.shape.code,
                    *(cell(dimensions.get(letter)) for letter in practice.letters),
                    cell(row.shape.radius),
                    grade_of(cage),
                    round(weight(entry.mass, practice), 2),
                    *(group.use, group.layer, ", ".join(group.members)),
                    ". ".join(filter(None, (entry.remarks, doubt))),
                ]
            )
    return Grid("Bending schedule", head, rows, exact=True)


def bar_summary(results: Results) -> Grid:
    """A row for each use of bars in each cage, with the mean of their cut lengths."""
    system = results.project.units
    head = [
        *((title, None) for title in ("Type", "Use", "Size", "Shape")),
        ("In each", kinds.RATIO),
        ("Length", kinds.SIZE),
        ("Caps", kinds.RATIO),
        (f"Weight, {'lb' if system == 'US' else 'kg'}", kinds.RATIO),
        ("In", None),
    ]
    unit = kinds.SIZE.scale(system)
    rows: list[Cells] = [
        [
            cage.name,
            "Dowels" if group.role == "column dowels" else group.use,
            group.size.name,
            _shape_in_a_word(group) + ", varies" * group.varies,
            group.count,
            round(group.length / unit) * unit,
            len(group.members),
            round(len(group.members) * group.mass / (POUND if system == "US" else 1)),
            "all" if _is_in_all(results, cage, group) else ", ".join(group.members),
        ]
        for cage in cages_of(results)
        for group in cage.groups
    ]
    return Grid("Bar schedule", head, rows, exact=True)


def _is_in_all(results: Results, cage: Cage, group: BarGroup) -> bool:
    """Whether every cap of the mark has the bars. Beams and walls are always named, since their marks are made up."""
    return bool(cage.members[0].steel) and len(group.members) == len(results.marks.of(cage.members[0]).members)


def _shape_in_a_word(group: BarGroup) -> str:
    if group.role in ("column dowels", "pile dowels", "corner"):
        return "L"
    if group.role == "legs":
        return "link"
    if not group.lines:
        return "loop"
    return "hooked" if any(row.shape.radius for row in group.rows) else "straight"
