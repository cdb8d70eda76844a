"""Finds the layouts of piles that seem able to carry a core or a raft of some thickness, and ranks them by cost."""

import math
from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from typing import NamedTuple

import numpy as np

from pilegui.calc.cap.geometry.layout import Footprint
from pilegui.calc.cap.geometry.outline import Outline
from pilegui.calc.design.lattice_thinning import Thinned, Thinning, is_spread_both_ways
from pilegui.calc.design.lattices import Arrangement, Family, Lattices, groups_under, least_gap
from pilegui.calc.design.raft_demand import Demand
from pilegui.calc.design.raft_plans import Draughting, Estimator
from pilegui.calc.design.rounding import box_within
from pilegui.calc.design.trials import THICKEST
from pilegui.calc.formula.check import NotComputedError
from pilegui.calc.formula.expression import Array
from pilegui.model.caps import MOST_PILES
from pilegui.model.patterns import STANDARD_COUNTS

_MOST_SITES = 700
_SUCCESSES, _TRIES = 3, 7
"""In each family, lattices are solved as plates until this many pass, or this many have been tried."""
_SITES_IN_A_FAMILY = 500
"""No more lattices of a family are solved once they have had this many sites between them."""
_WORTH_TRYING = 1.12
"""A layout is passed over if a first estimate of its cost is more than this times the best one's."""
_SPARE_GROUPS = 3
_SHRUNK = 0.9
_UNTIDINESS: dict[Family, float] = {"staggered": 1.02, "standard": 1.01}
"""Square rows are easier to set out and to reinforce, so other layouts must be this much cheaper to come first."""


class Option(NamedTuple):
    estimate: float
    thickness: float
    piles: Arrangement
    source: Arrangement
    """The lattice from which the piles were thinned."""
    fuller: Sequence[Array] = ()
    """Layouts with more piles, in order, to fall back on if this one fails a real check."""


class _Candidate(NamedTuple):
    piles: Arrangement
    area: float
    centroid: Array


class _Ranked(NamedTuple):
    estimate: float
    rigid_usage: float
    piles: Arrangement


class Layouts:
    """The layouts of one pile type under the caps of one type."""

    def __init__(
        self,
        lattices: Sequence[Lattices],
        demand_at: Callable[[float], Demand],
        draughting: Draughting,
        estimator: Estimator,
        count: int | None,
        tick: Callable[[], None],
    ) -> None:
        """`demand_at` takes a thickness. `count` is the only number of piles allowed, if any. `tick` may cancel."""
        self._lattices, self._draughting, self._estimator = lattices[0], draughting, estimator
        self._demand_at, self._count, self._tick = demand_at, count, tick
        self._candidates = list(self._distinct(each for frame in lattices for each in frame.arrangements()))
        self.limit = 1.0
        """On the estimated usage. It is lowered where checks govern that the estimate does not know."""
        self.shear_scale = 1.0
        """The thickness that the real checks need, over that which is estimated for shear."""
        self.nearest_miss: tuple[float, Arrangement, float] | None = None
        """The least usage of any layout that was too heavily loaded, with that layout and its thickness."""

    def options(self, thickness: float, to_beat: float) -> list[Option]:
        """The layouts that seem to pass at this thickness or at what their shear needs, and may be under `to_beat`."""
        demand, found = self._demand_at(thickness), self._in_groups(thickness)
        for ranked in self._ranked(demand, min([to_beat, *(each.estimate for each in found)])):
            found += self._solved(ranked, demand, min([to_beat, *(each.estimate for each in found)]))
        return found

    def again(self, option: Option, thickness: float) -> list[Option]:
        """The option's piles laid out afresh, for a cap of another thickness."""
        demand = self._demand_at(thickness)
        with suppress(NotComputedError):
            is_groups = option.piles.family == "groups"
            layouts = self._groups(demand) if is_groups else self._passing(option.source, demand)[0]
            return self._options_from(option.source, self._refined(option.source, layouts, demand), demand.thickness)
        return []

    def fuller(self, option: Option, utilisation: float) -> list[Option]:
        """The option with enough of its piles put back to mend a failure, if it has any to put back."""
        wanted = len(option.piles.sites) * min(utilisation, 1.5) ** 0.5
        enough = [sites for sites in option.fuller if len(sites) >= wanted] or option.fuller[-1:]
        return self._options_from(option.source, enough, option.thickness)

    def estimate(self, piles: Arrangement, thickness: float) -> float:
        area = self._draughting.shape(piles).outline.area
        return self._estimator.whole(piles.sites, area, thickness) * _UNTIDINESS.get(piles.family, 1.0)

    def thickness_for_shear(self, piles: Arrangement, thickness: float) -> float:
        """The estimate for a cap that is now of some thickness, before it is scaled."""
        demand = self._demand_at(thickness)
        return demand.thickness_for_shear(demand.plate(piles.sites, self._draughting.shape(piles).outline))

    def _options_from(self, source: Arrangement, layouts: Sequence[Array], thickness: float) -> list[Option]:
        """The first of the layouts as an option, if there are any."""
        firsts = [source._replace(sites=sites) for sites in layouts[:1]]
        return [Option(self.estimate(piles, thickness), thickness, piles, source, layouts[1:]) for piles in firsts]

    def _thickened(
        self, source: Arrangement, layouts: Sequence[Array], demand: Demand, to_beat: float
    ) -> list[Option] | None:
        """The layouts as an option, for the thickness that shear needs. None where they cannot carry such a cap."""
        piles = source._replace(sites=layouts[0])
        needed = self.shear_scale * self.thickness_for_shear(piles, demand.thickness)
        (option,) = self._options_from(source, layouts, max(needed, demand.thickness))
        if option.estimate > _WORTH_TRYING * to_beat:
            return []
        if needed > demand.thickness:
            return [self._with_its_own_shear(each) for each in self.again(option, needed)] or None
        return self._options_from(source, self._refined(source, layouts, demand), demand.thickness)

    def _with_its_own_shear(self, option: Option) -> Option:
        """The option, priced for any thickness that it still lacks. One that needs too much comes last."""
        needed = self.shear_scale * self.thickness_for_shear(option.piles, option.thickness)
        estimate = self.estimate(option.piles, max(needed, option.thickness))
        return option._replace(estimate=estimate * max(needed / THICKEST, 1) ** 4)

    def _distinct(self, arrangements: Iterator[Arrangement]) -> Iterator[_Candidate]:
        seen = set()
        for piles in arrangements:
            if len(piles.sites) > 8 * _MOST_SITES or not len(sites := self._draughting.inside(piles.sites)):
                continue
            if piles.may_be_thinned:
                sites = self._near_the_loads(sites)
            elif len(sites) < len(piles.sites) or len(sites) > MOST_PILES or self._count not in (None, len(sites)):
                continue
            key = (np.sort(sites.round(3) @ (1, 1j)) + 0.0).tobytes()
            if key not in seen and is_spread_both_ways(sites):
                seen.add(key)
                self._tick()
                outline = self._draughting.shape(piles := piles._replace(sites=sites), roughly=True).outline
                yield _Candidate(piles, outline.area, outline.centroid)

    def _near_the_loads(self, sites: Array) -> Array:
        """A large lattice without the sites that are farthest from any load, which thinning would take out first."""
        if len(sites) <= (most := min(max(2 * self._lattices.fewest, 250), _MOST_SITES)):
            return sites
        squares = self._estimator.squared_distances(sites).min(axis=0)
        return np.asarray(sites[squares <= np.sort(squares)[most - 1] + 1e-6])

    def _ranked(self, demand: Demand, to_beat: float) -> list[list[_Ranked]]:
        """The lattices that could carry a rigid cap, by family and angle, with the cheapest first."""
        families: dict[tuple[Family, float], list[_Ranked]] = {}
        estimator, thickness, limit = self._estimator, demand.thickness, self.limit
        for piles, area, centroid in self._candidates:
            count, fewest = len(piles.sites), demand.fewest(area)
            if fewest > min(count, self._count or MOST_PILES) or estimator.plain(fewest, area, thickness) > to_beat:
                continue
            usage = demand.usage(*demand.rigid(piles.sites, area, centroid, piles.may_be_thinned))
            if usage.greatest > limit:
                self._missed(usage.greatest, piles, thickness)
                continue
            if piles.may_be_thinned:
                left = max(count * (max(usage.compression.max(), 0.0) / limit) ** 0.85, fewest)
                estimate = estimator.plain(left, area, thickness)
            else:
                estimate = estimator.whole(piles.sites, area, thickness)
            families.setdefault((piles.family, piles.angle), []).append(_Ranked(estimate, usage.greatest, piles))
        return [sorted(each, key=lambda entry: entry.estimate) for each in families.values()]

    def _solved(self, ranked: Sequence[_Ranked], demand: Demand, to_beat: float) -> list[Option]:
        """The options from the most promising lattices of one family."""
        found, tries, sites, ceiling = list[Option](), 0, 0, math.inf
        for estimate, rigid_usage, piles in ranked:
            is_done = len(found) == _SUCCESSES or tries == _TRIES or sites > _SITES_IN_A_FAMILY
            if is_done or estimate > _WORTH_TRYING * to_beat:
                break
            if rigid_usage > ceiling:
                continue
            self._tick()
            tries, sites = tries + 1, sites + len(piles.sites) * piles.may_be_thinned
            with suppress(NotComputedError):
                layouts, usage = self._passing(piles, demand)
                options = self._thickened(piles, layouts, demand, to_beat) if layouts else None
                found += options or ()
                to_beat = min([to_beat, *(each.estimate for each in found)])
                if options is None:
                    # Bending or weight overloads this lattice, so the next one that is tried has more in hand.
                    ceiling = rigid_usage * min(max(self.limit / usage, 0.8), 0.98)
                if usage > self.limit:
                    self._missed(usage, piles, demand.thickness)
        return found

    def _passing(self, piles: Arrangement, demand: Demand) -> Thinned:
        """The layouts within an arrangement that pass as a plate."""
        outline = self._draughting.shape(piles, roughly=piles.may_be_thinned).outline
        if piles.may_be_thinned:
            return self._thinned(piles, outline, demand)
        usage = self._usage(piles.sites, outline, demand)[1]
        return Thinned([piles.sites] * (usage <= self.limit), usage)

    def _thinned(self, piles: Arrangement, outline: Outline, demand: Demand) -> Thinned:
        fewest = self._count or demand.fewest(outline.area)
        layouts, usage = Thinning(demand, piles.sites, outline, piles.angle).run(self.limit, fewest, self._tick)
        return Thinned(
            [each for each in layouts if len(each) <= MOST_PILES and self._count in (None, len(each))], usage
        )

    def _refined(self, source: Arrangement, layouts: Sequence[Array], demand: Demand) -> Sequence[Array]:
        """The layouts thinned again under the first one's own cap, if that is much smaller than the lattice's."""
        if not (layouts and source.may_be_thinned):
            return layouts
        outline = self._draughting.shape(source._replace(sites=layouts[0])).outline
        if outline.area > _SHRUNK * self._draughting.shape(source, roughly=True).outline.area:
            return layouts
        sites = source.sites[outline.edge_distances(source.sites).min(axis=1) > self._draughting.least_edge() - 1e-3]
        again = self._thinned(source._replace(sites=sites), outline, demand).layouts
        return [*again, *(each for each in layouts if len(each) > len(sites))] if again else layouts

    def _usage(self, sites: Array, outline: Outline, demand: Demand) -> tuple[Array, float]:
        rigid = demand.rigid(sites, outline.area, outline.centroid)
        return demand.governing(rigid, demand.reactions(demand.plate(sites, outline)))

    def _in_groups(self, thickness: float) -> list[Option]:
        with suppress(NotComputedError):
            if layouts := self._groups(demand := self._demand_at(thickness)):
                return self._thickened(Arrangement("groups", layouts[0]), layouts, demand, math.inf) or []
        return []

    def _groups(self, demand: Demand) -> list[Array]:
        """A group of piles under each column of a raft. The groups that work hardest gain a pile until all pass."""
        lattices, loads, limit = self._lattices, demand.column_loads, self.limit
        columns = lattices.footprints[: len(loads)]
        if self._count or len(columns) < 3 or not _are_columns(lattices.footprints):
            return []
        centres, passing = np.array([each.centre for each in columns]), list[Array]()
        counts = np.maximum(loads / loads.sum().clip(1e-9) * demand.fewest(0.0) / limit, 1).astype(int)
        while counts.max() <= STANDARD_COUNTS[-1] and counts.sum() <= MOST_PILES and len(passing) <= _SPARE_GROUPS:
            self._tick()
            groups = groups_under(centres, counts, lattices.closest, lattices.module)
            sites = np.concatenate([self._within_the_room(group) for group in groups])
            is_misplaced = least_gap(sites) < lattices.closest - 1e-6 or len(self._draughting.inside(sites)) < len(
                sites
            )
            if is_misplaced or not is_spread_both_ways(sites):
                break
            usages, greatest = self._usage(sites, self._draughting.shape(Arrangement("groups", sites)).outline, demand)
            if greatest <= limit:
                passing.append(sites)
            elif usages.max() < 0.8 * limit:
                break
            by_group = np.maximum.reduceat(usages, counts.cumsum() - counts)
            counts = counts + (by_group >= min((by_group.max() + limit) / 2, 0.99 * by_group.max()))
        return passing

    def _within_the_room(self, group: Array) -> Array:
        """A group, moved in from the edge of an outline that is kept."""
        if (room := self._lattices.room) is None:
            return group
        low, high = box_within(room, self._lattices.module.size)
        below, above = low - group.min(axis=0), group.max(axis=0) - high
        return np.asarray(group + np.maximum(below, 0) - np.maximum(above, 0))

    def _missed(self, usage: float, piles: Arrangement, thickness: float) -> None:
        is_allowed = len(piles.sites) <= MOST_PILES and self._count in (None, len(piles.sites))
        if is_allowed and (self.nearest_miss is None or usage < self.nearest_miss[0]):
            self.nearest_miss = usage, piles, thickness


def _are_columns(footprints: Sequence[Footprint]) -> bool:
    return all(each.role == "column" for each in footprints)
