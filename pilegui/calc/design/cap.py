"""Finds the cheapest cap that passes: its pile count, pattern, thickness, bars and links."""

import math
from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from dataclasses import replace

import numpy as np
from pydantic import ValidationError

from pilegui.calc.analysis.needs import all_needs
from pilegui.calc.analysis.project import Results
from pilegui.calc.building.costs import cost_of, pile_price, steel_mass
from pilegui.calc.building.survey import SURVEY
from pilegui.calc.cap import topics
from pilegui.calc.cap.geometry.outline import Outline
from pilegui.calc.cap.piles.own_strength import OWN_STRENGTH, unknown_strength
from pilegui.calc.cap.result import CapResult
from pilegui.calc.cap.sections.truss import MOST_PILES
from pilegui.calc.design.one_cage import with_one_cage
from pilegui.calc.design.raft import TOO_LARGE, RaftSearch, drawn_outline, is_a_raft
from pilegui.calc.design.rounding import nearest
from pilegui.calc.design.trials import THICKEST, CancelledError, Design, Trials, has_awkward_bars, stops_a_design
from pilegui.calc.formula.check import Check, Point, Status, not_computed
from pilegui.calc.formula.expression import Array
from pilegui.calc.formula.notice import Need
from pilegui.calc.lateral.deflection import DEFLECTION
from pilegui.calc.lazy import cached_property
from pilegui.model.arrange import as_typed
from pilegui.model.caps import CapType
from pilegui.model.inputs import Input
from pilegui.model.module import rounded_up
from pilegui.model.patterns import STANDARD_COUNTS, standard_pattern, widened_to

__all__ = [
    "CancelledError",
    "Design",
    "Search",
    "design_cap",
    "is_special",
    "load_centre",
    "pile_count_of",
    "stops_a_design",
    "with_needs",
]

SPREADS = (1.0, 1.25, 1.5, 2.0, 3.0)
"""The pile spacings that are tried, as multiples of the least. A wider one is tried only if the piles fail."""

_HOPELESS = 10**9
"""A least pile count that no layout reaches. It ends the search on a pile type."""
_FAR_TOO_MUCH_SWAY = 1.5
"""Piles whose deflection is this far over its limit at the widest spacing are not turned or moved, but added to."""
_MOST_NEEDS_LISTED = 12
_MOST_COLUMNS_ON_A_PATTERN = 4
"""Under more columns than this, the standard patterns are tried only among the lattices."""


def load_centre(cap: CapResult) -> Point:
    """Where the columns' loads act in the service combination that presses hardest, moments included."""
    layout, actions = cap.layout, cap.actions
    if not layout.columns:
        return 0.0, 0.0
    if actions is None:
        x, y = layout.centres.mean(axis=0).tolist()
        return x, y
    factors, loads = actions.factors * (actions.owners >= 0)[:, None], actions.loads
    totals = factors.T @ loads[:, 0]
    row = int(np.where(actions.service | ~actions.service.any(), totals, -np.inf).argmax())
    tipping = loads[:, :1] * actions.places + loads[:, (4, 3)] * (1, -1) + loads[:, 1:3] * layout.cap_type.thickness
    x, y = (factors[:, row] @ tipping / totals[row] if totals[row] > 0 else layout.centres.mean(axis=0)).tolist()
    return x, y


def design_cap(results: Results, type_name: str, keep_going: Callable[[float], bool] = lambda _: True) -> Design:
    """A design for a cap type that passes under every cap of that type. `keep_going` hears the progress."""
    caps = [cap for cap in results.caps.values() if cap.layout.cap.type == type_name]
    if not caps:
        return Design(None, blocker=not_computed(topics.LOADS, f"No cap is of type “{type_name}”, so it has no loads."))
    if any(cap.layout.cap.is_built for cap in caps):
        return Design(
            None, blocker=not_computed(SURVEY, "A cap of this type has surveyed piles, so its layout must stay.")
        )
    if is_special(caps[0].layout.cap_type):
        return Design(None, blocker=not_computed(topics.LOADS, "The search knows only vertical piles of one type."))
    design = Search(results, caps, keep_going).run([caps[0].layout.pile.name])
    if design.blocker and design.blocker.needs:
        return design._replace(blocker=with_needs(design.blocker, all_needs(results, [cap.name for cap in caps])))
    if design.cap_type and len(caps) > 1:
        trials = Trials(results, caps, lambda _: keep_going(1.0))

        def check(types: Sequence[CapType]) -> dict[str, list[CapResult]]:
            return {type_name: trials.analyse(types[0], True)}

        unified = with_one_cage(check([design.cap_type]), check, trials.system)
        return design._replace(cap_type=unified[0]) if unified else design
    return design


def with_needs(blocker: Check, needs: Sequence[Need]) -> Check:
    """The blocking check, extended to name every missing input but the caps and piles that a design itself adds."""
    wanted = [need for need in needs if need.input != Input("caps") and need.input.steps != ("piles",)]
    merged = {need.input: need for need in (*blocker.needs, *wanted)}
    reasons = list(dict.fromkeys(need.reason for need in merged.values()))
    if (unlisted := len(reasons) - _MOST_NEEDS_LISTED) > 0:
        reasons[_MOST_NEEDS_LISTED:] = [f"Checking the project lists {unlisted} more."]
    return replace(blocker, reason=" ".join(reasons), needs=tuple(merged.values()))


def is_special(cap_type: CapType) -> bool:
    """Whether the type has raked or mixed piles, which a standard pattern would drop."""
    return any(pile.rake or pile.pile_type for pile in cap_type.piles)


def pile_count_of(caps: Sequence[CapResult]) -> int | None:
    """The number of piles that one of the caps' columns insists on, if any does."""
    counts = (cap.layout.columns[0].column.pile_count for cap in caps if len(cap.layout.cap.columns) == 1)
    return next(filter(None, counts), None)


class Search:
    """The search for one cap type that passes under all of the given caps."""

    def __init__(self, results: Results, caps: Sequence[CapResult], keep_going: Callable[[float], bool]) -> None:
        self._results, self._caps, self._layout = results, caps, caps[0].layout
        self._trials, self._least_count = Trials(results, caps, keep_going), 1
        self._sway = 0.0
        """The utilisation of the last plan's lateral deflection, if that failed."""
        self._is_particular, self._has_refused = True, False
        """Whether caps that pass only with awkward bars are refused, and whether any has been."""
        self._system, self._step = self._trials.system, self._trials.step

    def run(self, pile_types: Sequence[str]) -> Design:
        """The cheapest design on these pile types.

        A pile of unknown strength would win on its ground's resistance alone, so it is a last resort.
        """
        known = [name for name in pile_types if not unknown_strength(self._results.piles[name])]
        by_others = OWN_STRENGTH.id in self._layout.basis.settings.by_others
        if not by_others and 0 < len(known) < len(pile_types) and (design := self._cheapest(known)).cap_type:
            return design
        return self._cheapest(pile_types)

    def _cheapest(self, pile_types: Sequence[str]) -> Design:
        """The cheapest design, on a lattice of piles for a core or a raft, and otherwise on a standard pattern."""
        best, fixed = Design(None, math.inf), pile_count_of(self._caps)
        if any(is_a_raft(cap.layout) for cap in self._caps) and (fixed or 3) > 2:
            if (kept := drawn_outline(self._caps)) and (design := self._on_lattices(pile_types, kept)).cap_type:
                return design
            best, columns = self._on_lattices(pile_types, None), self._layout.columns
            is_small = len(columns) <= _MOST_COLUMNS_ON_A_PATTERN and all(each.role == "column" for each in columns)
            if not best.blocker and (is_small or (fixed and not best.cap_type)):
                best = self._on_standard_patterns(pile_types, best)
        else:
            best, miss = self._on_standard_patterns(pile_types, best), self._trials.nearest_miss
            lacks_piles = (
                miss and miss.status is Status.FAIL and miss.topic.group in ("Piles", "Ground", "Pile members")
            )
            if not (best.cap_type or fixed) and lacks_piles and self._layout.columns:
                best = self._on_lattices(pile_types, None)
        return best if best.cap_type else Design(None, blocker=best.blocker or self._trials.nearest_miss or TOO_LARGE)

    def _on_lattices(self, pile_types: Sequence[str], kept: Outline | None) -> Design:
        """The cheapest design. It has a blocker only if no layout on any of the pile types could pass."""
        best, blockers = Design(None, math.inf), []
        for name in pile_types:
            pile = self._results.piles[name].pile
            design = RaftSearch(self._trials, pile, pile_count_of(self._caps), kept, best.cost).run()
            best = design if design.cap_type and design.cost < best.cost else best
            blockers.append(design.blocker)
        return best._replace(blocker=blockers[0]) if blockers and all(blockers) else best

    def _on_standard_patterns(self, pile_types: Sequence[str], best: Design) -> Design:
        """The cheapest design. It has awkward bars only if no other passes."""
        self._is_particular, self._has_refused = True, False
        found = self._cheapest_pattern(pile_types, best)
        if found.cap_type or not self._has_refused:
            return found
        self._is_particular = False
        return self._cheapest_pattern(pile_types, best)

    def _cheapest_pattern(self, pile_types: Sequence[str], best: Design) -> Design:
        """Layouts are tried in order of their piles' cost, until none could beat the best."""
        settings, fixed = self._layout.basis.settings, pile_count_of(self._caps)
        prices = {name: pile_price(self._results.piles[name].pile, settings) for name in pile_types}
        options = sorted(
            (count * price, count, name)
            for name, price in prices.items()
            for count in ([fixed] if fixed else STANDARD_COUNTS)
        )
        fewest = dict.fromkeys(pile_types, 1)
        for done, (least, count, name) in enumerate(options):
            if least >= best.cost:
                break
            if count < min(fewest[name], STANDARD_COUNTS[-1]) or fewest[name] == _HOPELESS:
                continue
            self._trials.progress, self._least_count = done / len(options), count
            self._layout = replace(self._layout, pile=self._results.piles[name].pile)
            for plan in self._valid_plans(count):
                concrete = self._analyse(plan, False)[0].volume * settings.concrete_cost
                if least + concrete < best.cost and (
                    found := self._thinnest_that_passes(plan, (best.cost - least) / max(concrete, 1e-9))
                ):
                    best = min(
                        best, Design(found[0].layout.cap_type, max(map(cost_of, found))), key=lambda design: design.cost
                    )
            fewest[name] = self._least_count
        return best

    def might_pass(self, cap_type: CapType) -> bool:
        """Whether the type has as many piles as the columns insist on, and is no raft where a small cap would do."""
        count = len(cap_type.piles)
        is_far_too_large = count > STANDARD_COUNTS[-1] and count > 2 * self._fewest_piles_of(cap_type.pile_type)
        return pile_count_of(self._caps) in (None, count) and not is_far_too_large

    def _fewest_piles_of(self, pile_type: str) -> float:
        """The piles that the load on ordinary caps needs. A core or a raft may need any number."""
        if any(is_a_raft(cap.layout) for cap in self._caps):
            return math.inf
        trial = self._trials.blank(self._results.piles[pile_type].pile).changed(piles=as_typed([(0, 0)], self._system))
        return max(map(_fewest_piles, self._analyse(trial, False)))

    def passes(self, cap_type: CapType | None) -> bool:
        """Whether the type passes under every cap. The piles are checked first, since that is quick."""
        if cap_type is None:
            return False
        # Piles that follow the load of a flexible raft may fail under a rigid one, and a small cap is seldom flexible.
        by_plate = any(is_a_raft(cap.layout) for cap in self._caps)
        piles = self._trials.on_the_piles(cap_type) if by_plate else self._analyse(cap_type, False)
        return not (self._failures(piles) or self._failures(self._analyse(cap_type, True)))

    def _valid_plans(self, count: int) -> Iterator[CapType]:
        """The plans, up to the first that is too large or too far off centre for a cap type to hold."""
        with suppress(ValidationError):
            yield from self._plans(count)

    def _plans(self, count: int) -> Iterator[CapType]:
        """Cap types of this many piles whose piles can carry the load, at the least thickness."""
        layout, width = self._layout, self._layout.pile.width
        closest = self._trials.closest(layout.pile)
        corner = math.sqrt(2) if layout.pile.is_square and count == 3 else 1
        edge = self._trials.rounded_up(width / 2 * corner + max(layout.basis.edge_clearance, 0.15))
        method = layout.cap_type.method if 2 <= count <= MOST_PILES else "beam"
        blank = self._trials.blank(layout.pile).changed(
            outline="chamfered" if count == 3 else "rectangle",
            method=method,
            bar_layout=layout.cap_type.bar_layout if count == 3 and method != "beam" else "grid",
        )
        under_load = tuple(round(value / self._step) * self._step for value in self._load_centre)
        tried, module = set(), self._trials.module
        for centre in (self._column_centre, under_load):
            for turned in (False, True):
                for spread in SPREADS:
                    points = np.array(standard_pattern(count, rounded_up(closest * spread, module.pile_step)))
                    points = self._spread_to_columns(points[:, ::-1] if turned else points, edge)
                    points = np.array(widened_to(points.tolist(), module.size)) + centre
                    if (key := frozenset(map(tuple, np.round(points, 3).tolist()))) in tried:
                        break
                    tried.add(key)
                    plan = blank.changed(
                        piles=as_typed(points.tolist(), self._system), edge=self._trials.as_typed(edge)
                    )
                    if self._piles_can_pass(plan):
                        for extra in (0, 3, 6):
                            yield plan.changed(edge=self._trials.as_typed(edge + extra * self._step))
                        break
                    if self._least_count > count or (spread == SPREADS[-1] and self._sway > _FAR_TOO_MUCH_SWAY):
                        return

    @cached_property
    def _column_centre(self) -> Point:
        """The middle of the columns. It is rounded only along their line, since a row of piles must lie under it."""
        centres, module = self._layout.centres, self._trials.module.size
        if not len(centres):
            return 0.0, 0.0
        middle = centres.mean(axis=0)
        x, y = np.where(np.ptp(centres, axis=0) > module, nearest(middle, module), middle).tolist()
        return x, y

    @cached_property
    def _load_centre(self) -> Point:
        """The centre of the load on a trial cap, so that it does not depend on the cap that is being replaced."""
        trial = self._trials.blank(self._caps[0].layout.pile).changed(piles=as_typed([(0.0, 0.0)], self._system))
        return load_centre(self._analyse(trial, False)[0])

    def _spread_to_columns(self, points: Array, edge: float) -> Array:
        """The pattern of piles, stretched so that the cap reaches every column."""
        layout = self._layout
        if len(layout.columns) < 2:
            return points
        needed, span = np.ptp(layout.centres, axis=0), np.ptp(points, axis=0)
        return points * np.where(span > edge, np.maximum(needed / np.maximum(span, edge), 1), 1)

    def _piles_can_pass(self, plan: CapType) -> bool:
        """Whether the piles pass under a thin cap, or else under one that is heavy enough to hold them down."""
        caps = self._analyse(plan, False)
        thin = self._failures(caps)
        self._sway = max(
            (
                check.utilisation or 0.0
                for check in thin
                if check.topic is DEFLECTION and self._trials.is_worse_when_thick(check)
            ),
            default=0.0,
        )
        self._least_count = max(self._least_count, *map(_fewest_piles, caps))
        if not thin or any(self._trials.is_worse_when_thick(check) and check.status is Status.FAIL for check in thin):
            return not thin
        return not self._failures(self._analyse(plan.changed(thickness=self._trials.as_typed(THICKEST / 2)), False))

    def _thinnest_that_passes(self, plan: CapType, affordable: float) -> list[CapResult] | None:
        """Each cap's result at the least thickness that passes, with the bars written into the type.

        The thickness is at most `affordable` times the thinnest. The result is None if no such thickness passes.
        """
        trials: dict[int, list[CapResult]] = {}

        def more_depth_would_not_help(steps: int) -> bool:
            cap_type = plan.changed(thickness=self._trials.as_typed(steps * self._step))
            trials[steps] = self._analyse(cap_type, True)
            failures = self._failures(trials[steps])
            if not failures and self._refuses(trials[steps]):
                return False
            return all(map(self._trials.is_worse_when_thick, failures)) and not (
                failures and self._is_too_flexible(trials[steps])
            )

        low = round(self._trials.thinnest / self._step) - 1
        most = math.ceil(min(THICKEST, affordable * self._trials.thinnest) / self._step - 1e-6)
        high = min(low + 12, most)
        while not more_depth_would_not_help(high):
            if high >= most or self._least_count == _HOPELESS:
                return None
            low, high = high, min(round(high * 1.5), most)
        while high - low > 1:
            middle = (low + high) // 2
            low, high = (low, middle) if more_depth_would_not_help(middle) else (middle, high)
        # Each cap of the type designs its own bars; all must then pass on the heaviest.
        for steps in (high, high + 1, high + 2):
            if (steps in trials or more_depth_would_not_help(steps)) and not self._failures(trials[steps]):
                found = self._analyse(self._trials.with_bars(trials[steps]), True)
                if not (self._failures(found) or self._refuses(found)):
                    return self._weighed_against_thickness(plan, steps, found)
        return None

    def _refuses(self, caps: Sequence[CapResult]) -> bool:
        """Whether caps that pass are passed over for their awkward bars."""
        refuses = self._is_particular and has_awkward_bars(caps)
        self._has_refused |= refuses
        return refuses

    def _is_too_flexible(self, caps: Sequence[CapResult]) -> bool:
        """Whether these caps' piles would pass if the caps were rigid, which more thickness brings them nearer to."""
        is_flexible = any(cap.rigidity and cap.rigidity.plate_governs for cap in caps)
        return is_flexible and not self._failures(self._analyse(caps[0].layout.cap_type, False))

    def _weighed_against_thickness(self, plan: CapType, steps: int, best: list[CapResult]) -> list[CapResult]:
        """The cheapest of a cap that needs links and the thicker ones, up to the first that needs none."""
        trial, least = best, max(map(cost_of, best))
        while any(cap.steel and cap.steel.links for cap in trial) and (steps := steps + 1) * self._step <= THICKEST:
            trial = self._analyse(plan.changed(thickness=self._trials.as_typed(steps * self._step)), True)
            if max(cost_of(cap) - self._steel_cost(cap) for cap in trial) >= least:
                break
            if max(map(cost_of, trial)) < least and not self._failures(trial):
                found = self._analyse(self._trials.with_bars(trial), True)
                if (cost := max(map(cost_of, found))) < least and not (self._failures(found) or self._refuses(found)):
                    best, least = found, cost
        return best

    def _steel_cost(self, cap: CapResult) -> float:
        return steel_mass(cap) / 1000 * self._layout.basis.settings.steel_cost

    def _analyse(self, cap_type: CapType, with_concrete: bool) -> list[CapResult]:
        return self._trials.analyse(cap_type, with_concrete)

    def _failures(self, caps: Sequence[CapResult]) -> list[Check]:
        """The checks that rule these caps out. A missing input ends the search on this pile type."""
        failures = self._trials.failures(caps)
        if self._trials.is_hopeless(failures):
            self._least_count = _HOPELESS
        return failures


def _fewest_piles(cap: CapResult) -> int:
    """The number of piles below which they would be overloaded even if they shared the load equally."""
    check = cap.by_id.get(topics.PILE_COMPRESSION.id)
    if not (check and check.capacity and check.combination and cap.actions and cap.forces):
        return 1
    return math.ceil(
        float(cap.forces.reactions[cap.actions.names.index(check.combination)].sum()) / check.capacity * 0.999
    )
