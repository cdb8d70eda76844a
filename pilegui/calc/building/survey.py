"""A cap on its piles as they were driven, with the outline and bars that were designed for it."""

from collections.abc import Callable, Iterator
from dataclasses import replace
from typing import Any

import numpy as np

from pilegui.calc.cap import topics
from pilegui.calc.cap.concrete.connection import DOWEL_LENGTH, joint_title, typed_dowels
from pilegui.calc.cap.concrete.reinforcement import Reinforcement
from pilegui.calc.cap.concrete.schedule import LAP
from pilegui.calc.cap.geometry.layout import Layout
from pilegui.calc.cap.geometry.outline import Outline, hull_of, outline_of
from pilegui.calc.cap.result import CapResult
from pilegui.calc.cap.slab.typed import as_extra_bars
from pilegui.calc.formula.check import Check, NotComputedError, Status, Topic, not_computed
from pilegui.calc.formula.expression import Array
from pilegui.calc.formula.notice import Notice, distinct
from pilegui.calc.study import Amount, Grid, Study
from pilegui.model.bars import AsDesigned, read_bars
from pilegui.model.inputs import input_of
from pilegui.units import kinds

SURVEY = Topic("survey", "Survey")
BUILT_BARS = Topic(
    "built_bars",
    "Bars as designed",
    "Type those bars, or hooked bar ends, in a type that this cap alone has. "
    "A dowel's length is typed in its pile's connection.",
    "Detailing",
)
_SAME_LENGTH = 0.001
_SURVEY_ROUNDING = 0.0005


class MisfitError(NotComputedError):
    """The survey has other piles than the cap's type."""


def deviations(design: Layout) -> Array:
    """Each pile's shift on the site plan, or NaN if it is not surveyed. Indexed by the type's pile, then x and y."""
    surveyed = [place or (np.nan, np.nan) for place in design.cap.as_driven] or [(np.nan, np.nan)] * len(design.piles)
    return np.asarray(np.array(surveyed, dtype=float).reshape(-1, 2) - design.on_site(design.piles))


def _driven_places(design: Layout) -> Array:
    """Each pile's position on the site plan. A pile that is not surveyed stands as drawn."""
    return np.asarray(design.on_site(design.piles) + np.nan_to_num(deviations(design)))


def driven_layout(design: Layout) -> Layout:
    """The cap on its surveyed and remedial piles. The tolerance is spent, so spacing and edge rules ease by it."""
    cap, count, basis = design.cap, len(design.piles), design.basis
    if len(cap.as_driven) not in (0, count) or max(cap.lost, default=0) > count:
        drawn = "one pile" if count == 1 else f"{count} piles"
        raise MisfitError(f"The survey does not fit the {drawn} of type “{cap.type}”. Mend the survey, or the type.")
    places = np.vstack((_driven_places(design), np.reshape(cap.remedial, (-1, 2))))
    numbers = tuple(number for number in range(len(places)) if number + 1 not in cap.lost)
    piles = design.in_own_axes(places[list(numbers)])
    settings = {
        "pile_tolerance": basis.tolerance if _unsurveyed(design) else 0.0,
        "min_spacing_ratio": max(basis.settings.min_spacing_ratio - 2 * basis.tolerance / design.pile.width, 1),
        "min_edge_clearance": max(basis.edge_clearance - basis.tolerance, 0),
    }
    return replace(
        design,
        piles=piles,
        numbers=numbers,
        fixed_outline=_with_remedial(design.outline, design, piles[len(piles) - len(cap.remedial) :]),
        basis=replace(basis, settings=basis.settings.model_copy(update=settings)),
        spent_tolerance=basis.tolerance,
    )


def _unsurveyed(design: Layout) -> int:
    """The number of working piles that still stand where they were drawn."""
    return sum(number + 1 not in design.cap.lost for number in np.flatnonzero(np.isnan(deviations(design)[:, 0])))


def as_driven(design: CapResult, analyse: Callable[[Layout], CapResult]) -> CapResult:
    """The cap's result on its surveyed and remedial piles, found by `analyse` from its result as it was drawn."""
    layout = design.layout
    try:
        driven = driven_layout(layout)
    except MisfitError as error:
        return replace(design, checks=(not_computed(SURVEY, error),))
    except NotComputedError:
        return design
    built, grown = analyse(_with_bars_fixed(driven, design.steel)), driven.outline is not design.outline

    study = _survey_study(layout, deviations(layout), _unsurveyed(layout), grown)
    lengths = _dowel_lengths(design, built.layout)
    checks = built.checks if grown else _with_designed_fit(design, built)
    return replace(
        built,
        checks=(*checks, *_missing_bars(design.steel, built, lengths)),
        notices=distinct((*study.notices, *built.notices)),
        studies=(study, *(_with_designed_length(each, lengths.get(each.title, 0.0)) for each in built.studies)),
        design=layout,
    )


def _with_remedial(outline: Outline, layout: Layout, added: Array) -> Outline:
    """The outline, enlarged if a remedial pile would lack the type's edge distance."""
    if not len(added) or outline.edge_distances(added).min() > layout.cap_type.edge - 0.001:
        return outline
    grown = hull_of(added, layout.cap_type.edge).union(outline.polygon).convex_hull
    corners = (grown.envelope if outline.is_rectangle else grown).exterior.coords[:-1]
    return outline_of(layout.cap_type.model_copy(update={"outline": "drawn", "corners": corners}), added)


def _with_bars_fixed(layout: Layout, steel: Reinforcement | None) -> Layout:
    """The layout with the bars that were designed for it, as if they were typed."""
    if not steel:
        return layout
    bars: dict[str, Any] = {mat.typed_in: AsDesigned(mat.bars) for mat in steel.mats if mat.provided.designed}
    bars |= {"side_bars": str(steel.side.bars)} if steel.side else {}
    bars |= {"links": steel.links or None}
    zones = (as_extra_bars(zone, "SI") for zone in steel.zones if zone.designed)
    bars["extra_bars"] = (*layout.cap_type.extra_bars, *zones)
    # Bars that were laid out from the plate are checked from it, though the driven piles make the cap rigid.
    bars |= {"analysis": layout.cap_type.analysis or "flexible"} if steel.zones else {}
    starters = {name: {"dowels": str(each.bars)} for name, each in steel.column_dowels.items()}
    return replace(
        layout,
        cap_type=layout.cap_type.model_copy(update=bars),
        built_dowels={name: str(each.bars) for name, each in steel.tension_dowels.items()},
        columns=tuple(
            replace(each, column=each.column.model_copy(update=starters.get(each.column.name)))
            for each in layout.columns
        ),
    )


def _needed_lengths(cap: CapResult) -> dict[str, float]:
    """The length of dowel that each joint needs in its pile, keyed by the joint's title."""
    return {each.title: each.values[DOWEL_LENGTH].value or 0.0 for each in cap.studies if DOWEL_LENGTH in each.values}


def _dowel_lengths(design: CapResult, built: Layout) -> dict[str, float]:
    """How far the design takes dowels into each pile whose length of dowel is not typed.

    The lengths are keyed by the joints' titles as built.
    """
    needed, lengths = _needed_lengths(design), {}
    for pile in (each.pile for each in design.piles.values()):
        title, typed = joint_title(pile, design.layout), typed_dowels(pile, design.layout)
        length = needed.get(title) or (LAP * read_bars(typed).size.diameter if typed else None)
        if length and not (pile.connection and pile.connection.dowel_length):
            lengths[joint_title(pile, built)] = length
    return lengths


def _with_designed_length(joint: Study, designed: float) -> Study:
    """The joint's study with at least the designed length of dowel, which a survey never shortens."""
    if DOWEL_LENGTH not in joint.values or (joint.values[DOWEL_LENGTH].value or 0.0) >= designed:
        return joint
    return replace(joint, values={**joint.values, DOWEL_LENGTH: joint.values[DOWEL_LENGTH]._replace(value=designed)})


def _with_designed_fit(design: CapResult, built: CapResult) -> tuple[Check, ...]:
    """The checks as built, keeping the design's failure if its bars do not fit.

    Fixed bars count as typed, and typed bars may lie in two layers, but these were designed in one.
    """
    fit = design.by_id.get(topics.BAR_FIT.id)
    if not fit or fit.status is not Status.FAIL:
        return built.checks
    return tuple(fit if check.id == fit.id else check for check in built.checks)


def _missing_bars(designed: Reinforcement | None, built: CapResult, lengths: dict[str, float]) -> list[Check]:
    """A failure if the cap as driven needs steel that its design lacks.

    The checks design whatever is blank, and that must not rescue a cap that is built without it.
    """
    if not (needed := built.steel):
        return []
    if not designed:
        return [not_computed(BUILT_BARS, "The bars are not known, since the cap as drawn could not be checked.")]
    mats = list(zip(needed.mats, designed.mats, strict=False))
    lacking = {
        "top bars": needed.top and not designed.top,
        "pile dowels": needed.pile_dowels and needed.pile_dowels.designed,
        "a length of dowel in the piles": any(
            length > lengths.get(title, np.inf) + _SAME_LENGTH for title, length in _needed_lengths(built).items()
        ),
        "hooks": any(now.hooked and not then.hooked for now, then in mats),
        "bars in the centre band": any(
            now.band and now.band.share > (then.band.share if then.band else 0) for now, then in mats
        ),
    }
    names = " and ".join(name for name, lacks in lacking.items() if lacks)
    return [Check(BUILT_BARS, Status.FAIL, f"As driven, it needs {names} that its design lacks.")] if names else []


def _survey_study(design: Layout, shifts: Array, unsurveyed: int, grown: bool) -> Study:
    distances = np.hypot(*shifts.T)
    greatest = None if np.isnan(distances).all() else float(np.nanmax(distances))
    head = [("Pile", None), *((title, kinds.SIZE) for title in ("Shift x", "Shift y", "Distance")), ("State", None)]
    return Study(
        "As driven",
        {"greatest_deviation": Amount("Greatest deviation", greatest, kinds.SIZE, "not surveyed")},
        notices=list(_survey_notices(design, distances, unsurveyed, grown)),
        notes=[
            "The cap keeps its designed outline and bars. Spacing and edge rules give way by the position tolerance."
        ],
        figures=lambda _: [Grid("Deviations", head, survey_rows(design))],
    )


def _survey_notices(design: Layout, distances: Array, unsurveyed: int, grown: bool) -> Iterator[Notice]:
    surveyed, remedial = input_of(design.cap, "as_driven"), input_of(design.cap, "remedial")
    numbers = np.flatnonzero(distances > design.basis.tolerance + _SURVEY_ROUNDING) + 1
    if far := [str(number) for number in numbers if number not in design.cap.lost]:
        yield Notice("out_of_tolerance", f"Out of tolerance: pile{'s' * (len(far) > 1)} {', '.join(far)}.", surveyed)
    if unsurveyed:
        verb = "is" if unsurveyed == 1 else "are"
        message = f"{unsurveyed} of its piles {verb} not surveyed, so the position tolerance still applies."
        yield Notice("not_surveyed", message, surveyed)
    if grown:
        yield Notice("outline_enlarged", "The outline is enlarged to take the remedial piles. Build it so.", remedial)
    for message in _beside_lost(design):
        yield Notice("beside_lost_pile", message, remedial)


def _beside_lost(design: Layout) -> list[str]:
    """A warning for each remedial pile that is close to a lost one, which is most often still in the ground."""
    places = _driven_places(design)
    return [
        f"Remedial pile {added} is within two widths of lost pile {lost}. Move it, unless that pile is pulled."
        for added, place in enumerate(design.cap.remedial, len(places) + 1)
        for lost in design.cap.lost
        if np.hypot(*(places[lost - 1] - place)) < 2 * design.pile.width - _SAME_LENGTH
    ]


def survey_rows(design: Layout) -> list[list[str | float | None]]:
    """A row for each pile, with its name, its shifts along x and y, their resultant and its state."""
    rows: list[list[str | float | None]] = []
    for index, (dx, dy) in enumerate(deviations(design).round(4).tolist()):
        distance = float(np.hypot(dx, dy))
        state = "out of tolerance" if distance > design.basis.tolerance + _SURVEY_ROUNDING else "within tolerance"
        figures = (None, None, None) if np.isnan(distance) else (dx, dy, distance)
        state = "lost" if index + 1 in design.cap.lost else "not surveyed" if np.isnan(distance) else state
        rows.append([f"{design.cap.name}-{index + 1}", *figures, state])
    added = range(len(rows) + 1, len(rows) + 1 + len(design.cap.remedial))
    return rows + [[f"{design.cap.name}-{number}", None, None, None, "remedial"] for number in added]
