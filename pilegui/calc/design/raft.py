"""Designs the cap of a core, a tank or a raft: where its piles go, its outline, thickness, bars and links."""

import heapq
import itertools
import math
from collections import Counter
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace
from statistics import geometric_mean

import numpy as np
import shapely
from pydantic import ValidationError

from pilegui.calc.building.costs import cost_of, pile_price
from pilegui.calc.cap import topics
from pilegui.calc.cap.concrete.rules import concrete_needs
from pilegui.calc.cap.geometry.layout import Layout
from pilegui.calc.cap.geometry.outline import Outline
from pilegui.calc.cap.result import CapResult
from pilegui.calc.design.lattices import Family, Lattices
from pilegui.calc.design.raft_demand import Demand
from pilegui.calc.design.raft_layouts import Layouts, Option
from pilegui.calc.design.raft_plans import Draughting, Estimator
from pilegui.calc.design.raft_thickness import Sizing, Trial
from pilegui.calc.design.trials import THICKEST, Design, Trials
from pilegui.calc.formula.check import Check, NotComputedError, missing, not_computed
from pilegui.calc.lazy import cached_property
from pilegui.model.arrange import as_typed
from pilegui.model.caps import MOST_PILES, CapType
from pilegui.model.patterns import grid
from pilegui.model.piles import PileType

TOO_LARGE = not_computed(topics.CONCRETE, "Every layout would be too large. Check the sizes and positions.")

_MOST_PLACES = 30_000
"""A raft with room for more piles than this has a column in the wrong place."""
_MOST_SIZED, _SIZED_AFTER_A_PASS, _MOST_FRUITLESS = 9, 3, 3
"""The layouts whose thickness is searched for: in all, once there is a design, and with concrete that never passes."""
_MANY_PILES = 60
"""A check of a raft with more piles takes seconds, so once it has a design only one that seems cheaper is sized."""
_MOST_RESCALINGS, _LEAST_SCALE, _GREATEST_SCALE = 2, 0.4, 1.8
_NEAR = 0.1
"""Piles are not laid out afresh for an estimate of thickness that is out by less than this part."""
_WITH_LINKS = 0.6
"""A first guess at the thickness with links, over that without."""
_ANOTHER_OF_ITS_KIND = 1.04
"""Layouts of one family need much the same concrete, so once one is checked the others rank as this much dearer."""
_NEARLY_SQUARE = 1.0
"""Rows of piles are not turned to follow walls that are within this many degrees of the cap's axes."""
_MOST_PILE_CHECKS = 30
_THICKER = (1.0, 1.35, 1.9, 2.7, 4.0, 8.0)
"""The thicknesses for which piles are laid out, as multiples. A thicker cap shares the load out, and holds it down."""
_SHEAR_AT_A_PILE, _SHEAR_AT_A_COLUMN = 2200.0, 950.0
"""For a first guess at the depth d: a pile's load over d², and a column's over its perimeter times d, in kPa."""
_WORTH_CHECKING = 1.09
"""A layout is checked only if its estimate is less than this times that of the best design so far."""


def is_a_raft(layout: Layout) -> bool:
    """Whether a cap carries walls, a spread load, or columns that are not in one line."""
    if any(each.role != "column" for each in layout.columns):
        return True
    return len(layout.columns) > 2 and shapely.MultiPoint(layout.centres).convex_hull.area > 0.01


def drawn_outline(caps: Sequence[CapResult]) -> Outline | None:
    """The outline that the caps' type draws, if everything that they carry stands on it."""
    outline = caps[0].outline
    if caps[0].layout.cap_type.outline != "drawn" or outline is None:
        return None
    footprints, plan = [each for cap in caps for each in cap.layout.columns], outline.polygon.buffer(1e-4)
    return outline if all(each.has_a_shape and plan.covers(each.region) for each in footprints) else None


class RaftSearch:
    """The search on one pile type.

    Many layouts are tried on a coarse plate. The cheapest have their piles checked, and then their thickness found.
    """

    def __init__(self, trials: Trials, pile: PileType, count: int | None, kept: Outline | None, to_beat: float) -> None:
        """`count` is the only number of piles allowed, and `kept` the only outline. Either may be None."""
        self._trials, self._pile, self._count, self._kept, self._to_beat = trials, pile, count, kept, to_beat
        corners = trials.layout.cap_type.corners if kept else ()
        self._blank = trials.blank(pile).changed(method="beam", bar_layout="grid", corners=corners)
        self._footprints = [each for cap in trials.caps for each in cap.layout.columns]
        self._best: tuple[Trial, Option] | None = None
        self._sized: set[tuple[bytes, bool]] = set()
        self._queue, self._order = list[tuple[float, int, Option]](), itertools.count()
        self._demands: dict[float, Demand] = {}
        self._incurable: Check | None = None

    def run(self) -> Design:
        """The design. It has no cap type if none passes, or if none is cheaper than the cost to beat."""
        try:
            with np.errstate(all="ignore"), suppress(ValidationError):
                if blocker := self._blocker():
                    return Design(None, math.inf, blocker)
                self._search()
        except NotComputedError as error:
            return Design(None, math.inf, not_computed(topics.LOADS, error))
        if self._best is None:
            return Design(None, math.inf, self._incurable)
        caps = self._best[0].caps
        with suppress(ValidationError):
            typed = self._trials.analyse(self._trials.with_bars(caps).changed(links=self._blank.links), True)
            caps = caps if self._trials.failures(typed) else typed
        return Design(caps[0].layout.cap_type, max(map(cost_of, caps)))

    def _blocker(self) -> Check | None:
        """What stops every layout, if that can be seen at once."""
        if needs := [need for cap in self._trials.caps for need in concrete_needs(cap.layout)]:
            return not_computed(topics.CONCRETE, missing(*needs))
        if (1 + self._draughting.carried.size / self._trials.closest(self._pile)).prod() > _MOST_PLACES:
            return TOO_LARGE
        for check in (check for cap in self._probes for check in cap.checks):
            if self._trials.is_hopeless([check]) and (check.needs or not self._probes[0].actions):
                return check
        if (fewest := self._demand.fewest(self._draughting.carried.area)) > MOST_PILES:
            reason = f"The load needs {fewest} piles or more, and a cap may have {MOST_PILES}. Use a stronger pile."
            return not_computed(topics.PILE_COMPRESSION, reason)
        return None

    def _search(self) -> None:
        area, thinnest = self._draughting.carried.area, self._trials.thinnest
        if self._estimator.plain(self._demand.fewest(area), area, thinnest) >= self._to_beat:
            return
        self._size_the_best(self._first_guess, False, _SIZED_AFTER_A_PASS)
        if self._blank.links and not self._incurable:
            self._with_links()
        if self._best is None and (miss := self._layouts.nearest_miss):
            self._trials.failures(self._trials.on_the_piles(self._draughting.cap_type(*miss[1:])))

    def _with_links(self) -> None:
        """Tries links on the best design without them, and then the layouts that a thinner cap would allow."""
        if self._best is None:
            self._layouts.shear_scale *= _WITH_LINKS
            self._size_the_best(_WITH_LINKS * self._first_guess, True, _SIZED_AFTER_A_PASS)
            return
        plain, option = self._best
        self._size(option, with_links=True)
        if (thickness := self._best[0].thickness) < plain.thickness:
            self._layouts.shear_scale = self._shear_scale(option, thickness)
            self._size_the_best(min(self._first_guess, thickness), True, 1)

    def _size_the_best(self, thinnest: float, with_links: bool, more: int) -> None:
        """Finds the thickness of the most promising layouts in turn, and of `more` once there is a design."""
        layouts, sized, fruitless, rescalings = self._layouts, Counter[Family](), 0, 0
        scales, more = list[float](), 1 if self._is_large else more
        self._lay_out(thinnest)
        while more and sized.total() < _MOST_SIZED and (option := self._next_sound(thinnest, with_links, sized)):
            sized[option.piles.family] += 1
            more -= self._best is not None
            passes, needed = self._size(option, with_links)
            fruitless += self._best is None and needed is None
            if self._incurable or fruitless == _MOST_FRUITLESS:
                return
            if needed is None or not more:
                continue
            scales.append(self._shear_scale(option, needed))
            scale = geometric_mean(scales[-_SIZED_AFTER_A_PASS:])
            is_out = abs(scale / layouts.shear_scale - 1) > _NEAR or needed < (1 - _NEAR) * thinnest
            error = abs(needed / option.thickness - 1)
            if error > (_NEAR / 2 if is_out else 1.5 * _NEAR) and rescalings < _MOST_RESCALINGS:
                layouts.shear_scale, thinnest, rescalings = scale, min(thinnest, needed), rescalings + 1
                self._lay_out(thinnest)
            if not passes and option.thickness < needed <= THICKEST:
                self._offer(layouts.again(option, (1 + _NEAR / 4) * needed))
            elif needed < (1 - _NEAR) * option.thickness:
                self._offer(layouts.again(option, needed))

    def _shear_scale(self, option: Option, needed: float) -> float:
        """The thickness needed over its estimate. Something other than shear may govern, so the ratio is bounded."""
        estimate = max(self._layouts.thickness_for_shear(option.piles, needed), self._trials.thinnest)
        return min(max(needed / estimate, _LEAST_SCALE), _GREATEST_SCALE)

    def _lay_out(self, thinnest: float) -> None:
        """Queues the layouts for this thickness, and for thicker caps for as long as those promise to be cheaper."""
        self._queue = []
        for thickness in dict.fromkeys(min(thinnest * factor, THICKEST) for factor in _THICKER):
            best = self._queue[0][2] if self._queue else None
            if best and thickness < (1 + _NEAR) * best.thickness:
                continue
            options = self._layouts.options(thickness, min(best.estimate if best else math.inf, self._estimate_to_beat))
            self._offer(options)
            if best and self._queue[0][2] is best:
                return

    def _offer(self, options: Sequence[Option]) -> None:
        for option in options:
            heapq.heappush(self._queue, (option.estimate, next(self._order), option))

    def _next_sound(self, thinnest: float, with_links: bool, sized: Counter[Family]) -> Option | None:
        """The cheapest layout in the queue whose piles pass the real checks. One that fails has piles put back."""
        misses = list[float]()
        while self._queue and len(misses) < _MOST_PILE_CHECKS:
            rank, _, option = heapq.heappop(self._queue)
            if option.estimate > self._estimate_to_beat or self._is_tried(option, with_links):
                continue
            if rank < (demoted := option.estimate * _ANOTHER_OF_ITS_KIND ** sized[option.piles.family]):
                heapq.heappush(self._queue, (demoted, next(self._order), option))
                continue
            plan = self._draughting.cap_type(option.piles, option.thickness)
            if not (failures := self._trials.failures(self._trials.on_the_piles(plan))):
                return option
            misses.append(max(check.utilisation or 1.05 for check in failures))
            self._offer(self._layouts.fuller(option, misses[-1]))
            if not sized and (not self._queue or (len(misses) % 4 == 0 and min(misses[-4:]) > 1.02)):
                self._layouts.limit /= min(max(min(misses[-4:]), 1.02), 1.5)
                self._lay_out(thinnest)
        return None

    def _is_tried(self, option: Option, with_links: bool) -> bool:
        return (option.piles.sites.tobytes(), with_links) in self._sized

    @property
    def _estimate_to_beat(self) -> float:
        """Estimates leave out the least steel, so a layout is measured against the best design's own estimate."""
        if self._best is None:
            return self._to_beat
        return self._best[1].estimate * (1.0 if self._is_large else _WORTH_CHECKING)

    @cached_property
    def _is_large(self) -> bool:
        return self._demand.fewest(0.0) > _MANY_PILES

    def _size(self, option: Option, with_links: bool) -> tuple[bool, float | None]:
        """Keeps a layout's cheapest design if it is the best. Gives whether it has one, and the thickness needed."""

        def draw(thickness: float, wider: float) -> CapType:
            plan = self._draughting.cap_type(option.piles, thickness, wider)
            return plan if with_links else plan.changed(links=None)

        self._sized.add((option.piles.sites.tobytes(), with_links))
        self._trials.progress += (1 - self._trials.progress) / 5
        sizing = Sizing(self._trials, draw, self._affordable(option))
        found = sizing.cheapest(option.thickness, with_links)
        self._incurable = sizing.blocker
        if found and found.cost < self._to_beat:
            estimate = self._layouts.estimate(option.piles, found.thickness)
            self._best, self._to_beat = (
                (found, option._replace(estimate=estimate, thickness=found.thickness)),
                found.cost,
            )
        return found is not None, found.thickness if found else sizing.needed

    def _affordable(self, option: Option) -> float:
        """The thickness above which a layout could not be the cheapest, even with little steel."""
        left, concrete = self._to_beat - self._estimator.pile_price * len(option.piles.sites), self._estimator.plain
        if self._best:
            cap = self._best[0].caps[0]
            left -= 0.6 * (self._best[0].cost - concrete(len(cap.layout.piles), cap.volume, 1.0))
        return min(left / max(concrete(0, self._draughting.shape(option.piles).outline.area, 1.0), 1e-9), THICKEST)

    @cached_property
    def _first_guess(self) -> float:
        depths = [math.sqrt(self._demand.resistance / _SHEAR_AT_A_PILE)]
        for each, load in zip(self._trials.layout.columns, self._demand.column_loads, strict=True):
            if each.role == "column":
                side = float(each.sides.mean())
                depths.append((math.sqrt(side**2 + load / _SHEAR_AT_A_COLUMN) - side) / 2)
        layout, pile_depth = self._trials.layout, min(depths[0], self._demand.load / 2000)
        guess = max([pile_depth, *depths[1:]]) + layout.embedment + layout.cover
        return min(max(self._trials.rounded_up(guess), self._trials.thinnest), THICKEST)

    @cached_property
    def _probes(self) -> list[CapResult]:
        """The caps on any piles of this type, from which their loads and limits are read."""
        spacing = 2 * self._trials.closest(self._pile)
        piles = as_typed(grid(3, 3, spacing, spacing), self._trials.system)
        return self._trials.analyse(self._blank.changed(piles=piles), False)

    @cached_property
    def _demand(self) -> Demand:
        return self._demand_at(0.0)

    def _demand_at(self, thickness: float) -> Demand:
        """The thickness is rounded up to one that a design may have."""
        trials = self._trials
        thickness = min(max(trials.rounded_up(thickness), trials.thinnest), trials.thickest)
        if thickness not in self._demands:
            self._demands[thickness] = Demand(self._probes, trials.results.table, thickness)
        return self._demands[thickness]

    @cached_property
    def _layout(self) -> Layout:
        return replace(self._trials.layout, cap_type=self._blank, pile=self._pile)

    @cached_property
    def _draughting(self) -> Draughting:
        return Draughting(self._layout, self._footprints, self._trials.module, self._trials.system, self._kept)

    @cached_property
    def _estimator(self) -> Estimator:
        price = pile_price(self._pile, self._layout.basis.settings)
        return Estimator(self._layout, self._demand.column_loads, self._demand.load, price)

    @cached_property
    def _layouts(self) -> Layouts:
        demand, trials, room = self._demand, self._trials, None
        if self._kept:
            inset = self._kept.polygon.buffer(-self._draughting.least_edge(), join_style="mitre")
            room = self._kept.points if inset.is_empty else shapely.get_coordinates(inset)
        loads = np.pad(demand.column_loads, (0, len(self._footprints) - len(demand.column_loads)), mode="mean")
        fewest = self._count or demand.fewest(self._draughting.carried.area)
        frames = [
            Lattices(
                self._footprints, loads, demand.centre, angle, trials.closest(self._pile), trials.module, fewest, room
            )
            for angle in self._angles
        ]
        return Layouts(frames, self._demand_at, self._draughting, self._estimator, self._count, trials.tick)

    @property
    def _angles(self) -> list[float]:
        """Rows of piles follow the cap's axes, or those of the walls, or those that all the columns share."""
        walls = [each for each in self._footprints if each.role != "column" and not each.is_round]
        leaders = [max(walls, key=lambda each: each.area)] if walls else self._footprints
        angles = {round(each.rotation % 90, 6) % 90 for each in leaders if not each.is_round}
        return [0.0, *(angle for angle in angles if len(angles) == 1 and _NEARLY_SQUARE < angle < 90 - _NEARLY_SQUARE)]
