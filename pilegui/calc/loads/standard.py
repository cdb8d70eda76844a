"""The interface to a standard for load combinations. Each standard implements it in `codes`."""

import itertools
from abc import ABC, abstractmethod
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import ClassVar, Literal, NamedTuple

from pilegui.model.loads import CaseKind, CombinationKind, LoadCase
from pilegui.model.settings import LoadCode, Settings

Term = list[dict[str, float]]
"""The alternatives for one term of a combination. Each maps the names of load cases to their factors."""
Expression = Sequence[Term]
"""A sum of terms, such as 1.2D + 1.6L. It gives a combination for every choice among their alternatives."""
CombinationSet = Literal["service", "strength", "A2"]
"""Set A2 holds the second strength combinations of Eurocode 7's design approach 1."""

MOST_LIVE_PATTERNS = 4
"""With more live cases than this, only all of them, none and each alone are tried."""


class Terms:
    """Builds the terms of a combination from a project's load cases."""

    def __init__(self, cases: Sequence[LoadCase]) -> None:
        self._cases = cases

    def names(self, *kinds: CaseKind) -> list[str]:
        return [case.name for case in self._cases if case.kind in kinds]

    def dead(self, factor: float) -> Term:
        return [dict.fromkeys(self.names("dead"), factor)]

    def live(self, factor: float) -> Term:
        """Every pattern of the live cases, which act together but may each be absent."""
        names = self.names("live")
        sizes = range(len(names), -1, -1) if len(names) <= MOST_LIVE_PATTERNS else (len(names), 1, 0)
        return [dict.fromkeys(some, factor) for size in sizes for some in itertools.combinations(names, size)]

    def one_of(self, factor: float, *kinds: CaseKind) -> Term:
        """Each case of these kinds in turn. Wind and earthquake are also reversed."""
        return [
            {case.name: sign * factor}
            for case in self._cases
            if case.kind in kinds
            for sign in ((1, -1) if case.kind in ("wind", "seismic") else (1,))
        ]

    def roof(self, factor: float, snow: float | None = None) -> Term:
        """Each roof live, rain and snow case in turn. Snow may have a factor of its own."""
        return self.one_of(factor, "roof live", "rain") + self.one_of(snow or factor, "snow")


def optional(term: Term) -> Term:
    """The term, with the further alternative that it is absent."""
    return [*term, {}]


class CapFactors(NamedTuple):
    """The factors on a cap's own loads, when they are added to column loads that are combined already."""

    heavy: float
    """On the cap's weight, where it is adverse."""
    light: float
    """On the cap's weight, where it is favourable."""
    surcharge: float


@dataclass(frozen=True)
class LoadStandard(ABC):
    """One edition of a standard for load combinations, or one of the alternatives that it offers."""

    name: LoadCode

    cap_factors: ClassVar[Mapping[CombinationKind, CapFactors]]
    own_settings: ClassVar[tuple[str, ...]] = ()
    """The fields of `Settings` that its combinations depend on."""

    @abstractmethod
    def expressions(self, terms: Terms, settings: Settings) -> dict[CombinationSet, list[Expression]]:
        """The standard's expressions for the load cases of a project."""
