"""Everything that is known of one cap, or of one wall."""

from collections.abc import Mapping, Sequence

import numpy as np

from pilegui.calc.cap import topics
from pilegui.calc.cap.concrete.connection import DOWEL_LENGTH
from pilegui.calc.cap.concrete.reinforcement import Reinforcement
from pilegui.calc.cap.concrete.schedule import BarMark, bar_schedule
from pilegui.calc.cap.flexibility import PENDING
from pilegui.calc.cap.forces.actions import Actions
from pilegui.calc.cap.forces.pile_forces import PileForces
from pilegui.calc.cap.geometry.layout import Layout
from pilegui.calc.cap.geometry.outline import Outline
from pilegui.calc.cap.plate.rigidity import Rigidity
from pilegui.calc.cap.slab.design import Contour, Contours
from pilegui.calc.formula.by_others import ByOthers
from pilegui.calc.formula.check import (
    Check,
    NotComputedError,
    Status,
    governing,
    overall,
    worse_of,
)
from pilegui.calc.formula.expression import Array
from pilegui.calc.formula.notice import Notice, warnings_among
from pilegui.calc.frozen import frozen
from pilegui.calc.ground.result import PileResult
from pilegui.calc.lazy import cached_property
from pilegui.calc.study import Study


@frozen
class CapResult:
    """The result of a cap. Its actions, forces and steel are None from the first that could not be computed."""

    layout: Layout
    piles: Mapping[str, PileResult]
    checks: tuple[Check, ...]
    notices: tuple[Notice, ...] = ()
    actions: Actions | None = None
    forces: PileForces | None = None
    steel: Reinforcement | None = None
    studies: tuple[Study, ...] = ()
    """The checks and notices of these studies are also among the cap's own."""
    design: Layout | None = None
    """The layout as it was drawn, for a surveyed cap whose `layout` is as it was driven."""
    other_bars: tuple[BarMark, ...] = ()
    """The steel of a capping beam, which has no mats."""
    by_others: tuple[ByOthers, ...] = ()
    rigidity: Rigidity | None = None
    """The cap's two solutions. `forces` are those of the one that governs."""
    contour_figures: Sequence[Contours] = ()

    @property
    def pending(self) -> bool:
        """Whether the plate has still to be solved."""
        return any(check is PENDING for check in self.checks)

    @property
    def name(self) -> str:
        return self.layout.cap.name

    @property
    def warnings(self) -> tuple[str, ...]:
        return warnings_among(self.notices)

    @property
    def pile(self) -> PileResult:
        return self.piles[self.layout.pile.name]

    @cached_property
    def status(self) -> Status:
        return overall(check.status for check in self.checks)

    @cached_property
    def governing(self) -> Check:
        """The check that stands for the cap.

        While all pass, it is the most used under load, since a rule of detailing that is just met says little.
        """
        return (self.status is Status.PASS and self.most_used) or governing(self.checks)

    @property
    def most_used(self) -> Check | None:
        """The governing check among those that are made under load."""
        return worse_of(*(each for each in self.checks if each.combination and each.topic is not topics.COLUMN_DOWELS))

    @cached_property
    def contours(self) -> dict[str, Contour]:
        """The quantities that can be drawn over a cap that is designed from the plate, by name."""
        return {part.name: part for figure in self.contour_figures for part in figure.parts}

    @cached_property
    def by_id(self) -> dict[str, Check]:
        return {check.id: check for check in self.checks}

    @cached_property
    def outline(self) -> Outline | None:
        """None where the outline cannot be drawn."""
        try:
            return self.layout.outline
        except NotComputedError:
            return None

    @cached_property
    def site_corners(self) -> Array:
        return self.layout.on_site(self.outline.points if self.outline else np.zeros((1, 2)))

    @cached_property
    def site_piles(self) -> Array:
        return self.layout.on_site(self.layout.piles)

    @cached_property
    def site_box(self) -> tuple[float, ...]:
        """The cap's left, bottom, right and top on the site plan."""
        return *self.site_corners.min(axis=0).tolist(), *self.site_corners.max(axis=0).tolist()

    @cached_property
    def schedule(self) -> list[BarMark]:
        if not self.steel:
            return list(self.other_bars)
        return bar_schedule(self.layout, self.steel, self.studies, [each.pile for each in self.piles.values()])

    @property
    def volume(self) -> float:
        return self.outline.area * self.layout.cap_type.thickness if self.outline else 0.0

    @property
    def values(self) -> dict[str, float | None]:
        """The figures that are reported beside the checks, keyed as in the JSON."""
        values = {key: amount.value for study in self.studies for key, amount in study.values.items()}
        if DOWEL_LENGTH in values:
            values[DOWEL_LENGTH] = self._longest_dowel
        if self.layout.cap.restraint != "none" and self.forces:
            values["restraint_moment"] = self._restraint_moment
        for mat in self.steel.mats if self.steel else ():
            face, axis = "top_" * mat.top, "xy"[mat.axis]
            values |= {f"{face}effective_depth_{axis}": mat.depth, f"{face}steel_area_{axis}": mat.bars.area}
        return values

    @property
    def _longest_dowel(self) -> float:
        """The greatest length of dowel that any of the pile types needs."""
        return max(study.values[DOWEL_LENGTH].value or 0.0 for study in self.studies if DOWEL_LENGTH in study.values)

    @property
    def _restraint_moment(self) -> float:
        checks = (self.by_id.get(topic.id) for topic in (topics.STABILITY, topics.BRACING))
        return sum(check.demand or 0.0 for check in checks if check)
