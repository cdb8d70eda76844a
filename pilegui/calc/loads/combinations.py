"""Combinations as a matrix of factors."""

from collections.abc import Sequence

import numpy as np

from pilegui.calc.formula.expression import Array
from pilegui.calc.frozen import frozen
from pilegui.calc.lazy import cached_property
from pilegui.calc.loads.generated import MOST_COMBINATIONS
from pilegui.calc.loads.shapes import loaded_area, loaded_length
from pilegui.calc.loads.slewing import first_at_odds, slewed_rows, slewing_parts, with_slewing_parts
from pilegui.model.loads import CaseKind, Column, Combination, CombinationKind, LoadCase


@frozen
class LoadTable:
    cases: tuple[LoadCase, ...]
    """The project's cases, followed by the parts of those that slew."""
    combinations: tuple[Combination, ...]
    names: tuple[str, ...]
    """The name of each row. A combination with a case that slews has a row for each direction."""
    factors: Array
    """Indexed by combination, then load case."""
    service: Array
    """Whether each combination is a service combination."""
    increase: Array
    """The factor on the allowable loads in each combination."""
    set_a2: Array
    """Whether each combination belongs to Eurocode 7's set A2."""

    def first_case(self, kind: CaseKind) -> int | None:
        """The index of the first load case of this kind, if there is one."""
        return next((index for index, case in enumerate(self.cases) if case.kind == kind), None)

    def by_case(self, columns: Sequence[Column]) -> Array:
        """The columns' loads, indexed by column, then load case, then component."""
        loads = self._as_typed(columns)
        return with_slewing_parts(loads, self._slews) if len(self.cases) > len(self._slews) else loads

    def _as_typed(self, columns: Sequence[Column]) -> Array:
        loads = np.zeros((len(columns), len(self._slews), 6))
        for row, column in enumerate(columns):
            for index, case in enumerate(self.cases[: len(self._slews)]):
                if load := column.loads.get(case.name):
                    loads[row, index] = load.components
                    if load.q:
                        loads[row, index, 0] += load.q * loaded_area(column)
                    if load.w:
                        loads[row, index, 0] += load.w * loaded_length(column)
        return loads

    @cached_property
    def _slews(self) -> Array:
        """Whether each of the project's own cases slews."""
        slews = np.array([case.slews for case in self.cases], dtype=bool)
        return slews[: len(slews) - 2 * int(slews.sum())]

    @property
    def slewing_pairs(self) -> range:
        """The index of the first of the two parts of each case that slews."""
        return range(len(self._slews), len(self.cases), 2)

    def slewing_at_odds(self, columns: Sequence[Column]) -> tuple[str, str] | None:
        """The names of two cases that slew together but are typed towards different sides of these columns."""
        if len(self.cases) < len(self._slews) + 4:
            return None
        cases = self._slews.nonzero()[0]
        pair = first_at_odds(self._as_typed(columns).sum(axis=0)[cases], self.factors[:, cases])
        return pair and (self.cases[cases[pair[0]]].name, self.cases[cases[pair[1]]].name)

    def left_out(self, loaded: Array, kind: CombinationKind | None = None) -> list[str]:
        """The names of the cases in the mask `loaded` that no combination, or none of one kind, includes."""
        lacking = (loaded & self._unused[kind]).nonzero()[0].tolist()
        return list(dict.fromkeys(self.cases[self._sources[index]].name for index in lacking))

    @cached_property
    def _sources(self) -> list[int]:
        """For each case, the index of the project's own case that it is, or is a part of."""
        return [*range(len(self._slews)), *self._slews.nonzero()[0].repeat(2).tolist()]

    @cached_property
    def _unused(self) -> dict[CombinationKind | None, Array]:
        """A mask of the cases that no combination includes, for each kind of combination and for all together."""
        rows: dict[CombinationKind | None, Array | slice] = {
            None: slice(None),
            "service": self.service,
            "strength": ~self.service,
        }
        return {kind: np.asarray(~self.factors[among].any(axis=0)) for kind, among in rows.items()}


def load_table(cases: tuple[LoadCase, ...], combinations: tuple[Combination, ...]) -> LoadTable:
    factors = [[combination.factors.get(case.name, 0.0) for case in cases] for combination in combinations]
    table = LoadTable(
        cases,
        combinations,
        tuple(combination.name for combination in combinations),
        np.array(factors, dtype=float).reshape(len(combinations), len(cases)),
        np.array([combination.kind == "service" for combination in combinations], dtype=bool),
        np.array([4 / 3 if combination.one_third_increase else 1.0 for combination in combinations]),
        np.array([combination.set_a2 and combination.kind == "strength" for combination in combinations], dtype=bool),
    )
    return _slewed(table) if any(case.slews for case in cases) else table


def _slewed(table: LoadTable) -> LoadTable:
    """The table with a row for each direction of the cases that slew, or with no rows if they would be too many."""
    slews = np.array([case.slews for case in table.cases])
    factors, source, names = slewed_rows(table.factors, slews, table.names)
    if len(names) > MOST_COMBINATIONS:
        factors, source, names = factors[:0], source[:0], ()
    cases = table.cases + slewing_parts(table.cases)
    by_row = (table.service[source], table.increase[source], table.set_a2[source])
    return LoadTable(cases, table.combinations, names, factors, *by_row)
