"""A beam's results in the form that the window and the sheets show."""

from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

from pilegui.calc.beam.design.demands import LoadedBeam
from pilegui.calc.beam.grillage.loading import VERTICAL
from pilegui.calc.building.frames.beam_result import BeamResult
from pilegui.calc.building.frames.group import Group, Solved
from pilegui.calc.building.frames.runs import CRACKED_BENDING, CRACKED_TORSION, Run
from pilegui.calc.cap.forces.springs import pile_spring
from pilegui.calc.formula.expression import Array
from pilegui.calc.study import Amount, Context, Figure, Grid, Study
from pilegui.calc.subject import Subject
from pilegui.model.beams import Beam
from pilegui.units import kinds
from pilegui.units.kinds import Kind

_METHOD = (
    "The beams and the rigid caps were solved together on the piles' springs, and the piles' forces were found to "
    f"balance the loads. A beam has {CRACKED_BENDING:g} of its uncracked stiffness in bending and {CRACKED_TORSION:g} "
    "in torsion, and the ground under it carries nothing."
)
_MISLOCATION = (
    "Each single pile or row is also moved by the position tolerance, all at once and each in its worst direction."
)
_PATTERNS = (
    "The live load on each span, and on each eccentric cap, is also left off wherever it relieves. Those combinations "
    "have “live pattern” in their names."
)


class Diagram(NamedTuple):
    """The greatest and least value of one force at each station, over the strength combinations."""

    name: str
    kind: Kind
    greatest: Array
    least: Array


class BeamDiagrams(NamedTuple):
    title: str
    beam: BeamResult
    diagrams: list[Diagram]


class BeamElevation(NamedTuple):
    title: str
    beam: BeamResult


def forces_study(loaded: LoadedBeam) -> Study:
    forces = loaded.strength
    greatest = {
        "hogging": ("Greatest hogging", forces.hogging, kinds.MOMENT),
        "sagging": ("Greatest sagging", forces.sagging, kinds.MOMENT),
        "shear": ("Greatest shear", forces.shear, kinds.FORCE),
        "torsion": ("Greatest torsion", forces.torsion, kinds.MOMENT),
    }
    values = {key: Amount(label, max(float(each.max()), 0.0), kind) for key, (label, each, kind) in greatest.items()}
    return Study("Factored forces", values)


def grillage_study(run: Run, group: Group, solved: Solved) -> Study:
    beams, caps = len(group.runs), len(group.seats)
    size = f"Its grillage has {beams} beam{'s' * (beams != 1)} and {caps} cap{'s' * (caps != 1)}."
    piles = dict(run.piles) | {name: each for seat in run.path.seats for name, each in seat.piles.items()}

    def figures(_: Context) -> list[Figure]:
        head = (("Pile type", None), ("Spring", kinds.LINE_LOAD), ("Source", None))
        return [Grid("Pile springs", head, [[name, *pile_spring(each)] for name, each in piles.items()])] * bool(piles)

    is_mislocated = solved.solution.mislocation.elements[solved.elements[run.beam.name]].any()
    values = {"length": Amount("Length", run.axis.length, kinds.LENGTH)}
    notes = [f"{size} {_METHOD}", *[_MISLOCATION] * bool(is_mislocated), *[_PATTERNS] * bool(solved.live)]
    return Study("Grillage", values, notes=notes, figures=figures)


def diagrams(loaded: LoadedBeam, only: Sequence[int] = ()) -> list[Diagram]:
    """Moment, shear and torsion. Sagging is positive, as is a shear that is upward on the part before the station.

    They are the envelope of the strength combinations, or of `only` some rows.
    """
    rows = list(only) if only else loaded.strength_rows
    forces, play = loaded.forces[:, VERTICAL] @ loaded.rows.factors[:, rows], loaded.mislocation[:, :, rows]
    shown = (("Moment", kinds.MOMENT, 1, -1), ("Shear", kinds.FORCE, 0, 1), ("Torsion", kinds.MOMENT, 2, 1))
    return [
        Diagram(
            name,
            kind,
            (sign * forces[:, force] + play[:, force]).max(axis=1).round(6),
            (sign * forces[:, force] - play[:, force]).min(axis=1).round(6),
        )
        for name, kind, force, sign in shown
    ]


def beam_subject(result: BeamResult) -> Subject:
    def figures(_: Context) -> list[Figure]:
        found: list[Figure] = []
        if result.loaded and result.cage:
            found += [BeamDiagrams("Diagrams", result, diagrams(result.loaded)), BeamElevation("Elevation", result)]
            found.append(_bars(result))
        return found + [grid for grid in (typed_loads("Loads", [result.beam], False), _reactions(result)) if grid.rows]

    first, *rest = [replace(study, checks=(), notices=()) for study in result.studies] or [Study("Beam")]
    studies = (
        replace(first, figures=lambda context: [*figures(context), *first.figures(context)], notices=result.notices),
        *rest,
        Study("Checks", checks=result.checks),
    )
    return Subject("beams", result.name, f"Beam {result.name}", studies, result.by_others)


def _bars(result: BeamResult) -> Grid:
    head = (("Use", None), ("Bars", None), ("Shape", None), ("Spacing", kinds.SIZE), ("Length", kinds.SIZE))
    sources = ("entered", "designed")
    rows: list[list[str | float | None]] = [
        [mark.use, str(mark.bars), mark.shape, mark.spacing and mark.spacing[0], mark.length, sources[mark.designed]]
        for mark in result.schedule
    ]
    return Grid("Bars", (*head, ("Source", None)), rows)


def typed_loads(title: str, beams: Sequence[Beam], named: bool) -> Grid:
    """The loads that are typed on some beams, with only the columns that some load fills."""
    columns = {
        "w": ("w", kinds.LINE_LOAD),
        "w_end": ("w at end", kinds.LINE_LOAD),
        "slab": ("Slab", kinds.PRESSURE),
        "slab_width": ("Slab width", kinds.LENGTH),
        "P": ("P", kinds.FORCE),
        "H": ("H across", kinds.FORCE),
        "V": ("V along", kinds.FORCE),
        "at": ("At", kinds.LENGTH),
        "to": ("To", kinds.LENGTH),
        "offset": ("Offset", kinds.LENGTH),
    }
    loads = [(beam.name, load) for beam in beams for load in beam.loads]
    used = [key for key in columns if any(getattr(load, key) is not None for _, load in loads)]
    rows = [[*[name] * named, load.case, *(getattr(load, key) for key in used)] for name, load in loads]
    return Grid(title, [*[("Beam", None)] * named, ("Case", None), *(columns[key] for key in used)], rows)


def _reactions(result: BeamResult) -> Grid:
    """Each of its own piles, with its greatest and least load."""
    head = [("Pile", None), ("From the start", kinds.LENGTH)]
    if not (result.actions and result.forces):
        return Grid("Pile loads", head, [])
    columns, forces = [result.layout.piles[:, 0]], result.forces
    for name, rows in (("service", result.actions.service), ("factored", ~result.actions.service)):
        if rows.any():
            head += [(f"Greatest {name}", kinds.FORCE), (f"Least {name}", kinds.FORCE)]
            columns += [forces.reactions[rows].max(axis=0), forces.reactions[rows].min(axis=0)]
            if forces.head_moments is not None:
                head.append((f"Head moment, {name}", kinds.MOMENT))
                columns.append(forces.head_moments[rows].max(axis=0))
    figures = zip(result.layout.labels, *(column.tolist() for column in columns), strict=True)
    return Grid("Pile loads", head, list(figures))
