"""Combinations as a matrix of factors."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from pilegui.calc.formula.expression import Array
from pilegui.calc.lazy import cached_property
from pilegui.model.loads import CaseKind, Column, Combination, CombinationKind, LoadCase


@dataclass(frozen=True, eq=False)
class LoadTable:
    cases: tuple[LoadCase, ...]
    combinations: tuple[Combination, ...]
    names: tuple[str, ...]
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
        loads = np.zeros((len(columns), len(self.cases), 6))
        for row, column in enumerate(columns):
            for index, case in enumerate(self.cases):
                if load := column.loads.get(case.name):
                    loads[row, index] = load.components
        return loads

    def left_out(self, loaded: Array, kind: CombinationKind | None = None) -> list[str]:
        """The names of the cases in the mask `loaded` that no combination, or none of one kind, includes."""
        return [case.name for case, lacking in zip(self.cases, loaded & self._unused[kind], strict=True) if lacking]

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
    return LoadTable(
        cases,
        combinations,
        tuple(combination.name for combination in combinations),
        np.array(factors, dtype=float).reshape(len(combinations), len(cases)),
        np.array([combination.kind == "service" for combination in combinations], dtype=bool),
        np.array([4 / 3 if combination.one_third_increase else 1.0 for combination in combinations]),
        np.array([combination.set_a2 and combination.kind == "strength" for combination in combinations], dtype=bool),
    )
