"""What is known of a pile type as a member. Each part is worked out once, when it is first needed."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property, lru_cache

import numpy as np

from pilegui.calc.code import DesignCode
from pilegui.calc.formula.check import NotComputedError
from pilegui.calc.formula.trace import Trace
from pilegui.calc.pile.allowable import allowable_stresses
from pilegui.calc.pile.buckling import P_b, buckling, softest_clay
from pilegui.calc.pile.cage import Ring, at_toe, bar_ring, dowel_ring, strand_ring
from pilegui.calc.pile.compatibility import Steel
from pilegui.calc.pile.interaction import (
    BAR_MODULUS,
    Diagram,
    diagram,
    slack_strands,
)
from pilegui.calc.pile.needs import missing_for_compression, missing_for_modulus
from pilegui.calc.pile.prestress import Prestress, prestress_of
from pilegui.calc.pile.rules import PileRules, StrengthRules
from pilegui.calc.pile.section import Section, section_of
from pilegui.calc.pile.symbols import P_a
from pilegui.calc.study import Allowable
from pilegui.model.bars import Bars
from pilegui.model.piles import PileType
from pilegui.model.soil import SoilProfile

_STRAND_YIELD_STRAIN = 0.002
_NEVER_YIELDS = 1e9


@dataclass(frozen=True, eq=False)
class Member:
    pile: PileType
    softest_clay: float | None
    """The least undrained strength of any very soft clay along the pile."""
    rules: PileRules

    @cached_property
    def section(self) -> Section | None:
        """The section at the head, or None where it is not described."""
        try:
            return section_of(self.pile)
        except NotComputedError:
            return None

    @cached_property
    def lacks(self) -> list[str]:
        """The fields that the pile needs before its strength can be found."""
        return missing_for_compression(self.pile)

    @cached_property
    def lacks_for_buckling(self) -> list[str]:
        """The fields that a pile which could buckle needs before that can be checked."""
        if not self.pile.free_length and self.softest_clay is None:
            return []
        return list(dict.fromkeys((*self.lacks, *missing_for_modulus(self.pile))))

    @property
    def allowable_tension(self) -> Allowable | None:
        """The tension allowed in a steel or timber pile. That of a concrete pile comes from its diagram."""
        if self.pile.is_concrete or not self.stresses:
            return None
        return Allowable(float(self.stresses[P_a]), "as the pile itself allows in compression")

    @cached_property
    def prestress(self) -> Prestress | None:
        return prestress_of(self.pile) if self.section else None

    @cached_property
    def strands(self) -> Ring | None:
        return strand_ring(self.pile, self.prestress) if self.prestress else None

    @cached_property
    def bars(self) -> Ring | None:
        return bar_ring(self.pile) if self.section else None

    def dowel_ring(self, dowels: Bars) -> Ring:
        return dowel_ring(self.pile, dowels, self.strands or self.bars)

    @cached_property
    def diagram(self) -> Diagram | None:
        """The interaction diagram of the least section. It is None unless the concrete and its steel are described."""
        return self._diagram(self._steels, self.rules.strength) if self._steels and not self.lacks else None

    @cached_property
    def plain_diagram(self) -> Diagram:
        """The interaction diagram of the least section's concrete alone."""
        return self._diagram([], self.rules.strength)

    @cached_property
    def stresses(self) -> Trace | None:
        """The working of the allowable stresses and load, or None where the pile's strength is not described."""
        if self.lacks:
            return None
        return allowable_stresses(
            self.pile, self.prestress, self.rules.stresses, lambda rules: self._diagram(self._steels, rules)
        )

    @cached_property
    def buckling(self) -> Trace | None:
        """The working of the buckling load, or None where the ground holds the pile or it is not described."""
        if self.stresses and (self.pile.free_length or self.softest_clay is not None) and not self.lacks_for_buckling:
            return buckling(self.pile, self.stresses, self.softest_clay, self.rules.stresses)
        return None

    @cached_property
    def capacity(self) -> float | None:
        """The allowable compression: the lesser of what its stresses and its slenderness allow."""
        if self.stresses is None:
            return None
        return float(np.minimum(self.stresses[P_a], self.buckling[P_b] if self.buckling else np.inf))

    @cached_property
    def _steels(self) -> list[Steel]:
        """The steel in the least section. A prestressed pile's bars count only if its strands are described."""
        steels, least, rules = [], at_toe(self.pile), self.rules.strength
        if self.prestress:
            steels.append(Steel(strand_ring(least, self.prestress), rules.strand_stress(self.prestress)))
        bars = bar_ring(least) if self.section else None
        if bars and self.pile.fy and (steels or self.pile.material != "prestressed"):
            steels.append(Steel(bars, rules.bar_stress(self.pile.fy)))
        return steels

    def _diagram(self, steels: list[Steel], rules: StrengthRules) -> Diagram:
        assert self.pile.fc
        yields = (self.pile.fy or 0) / BAR_MODULUS if self.pile.bars else 0.0
        return diagram(at_toe(self.pile), self.pile.fc, steels, rules, max(yields, _STRAND_YIELD_STRAIN))


@lru_cache(maxsize=256)
def member_of(pile: PileType, profile: SoilProfile | None, code: DesignCode) -> Member:
    return Member(pile, softest_clay(pile, profile), code.rules_for_pile(pile))


def weakest_member(pile: PileType, profiles: Sequence[SoilProfile], code: DesignCode) -> Member:
    """Gives the member in the borehole where it buckles first."""
    members = [member_of(pile, profile, code) for profile in profiles] or [member_of(pile, None, code)]
    return min(members, key=lambda member: math.inf if member.softest_clay is None else member.softest_clay)


@lru_cache(maxsize=256)
def dowelled_head(member: Member, fc: float, dowels: Bars, fy: float) -> Diagram:
    """Gives the diagram of the head as a column reinforced by its dowels, since it has no prestress there."""
    steel = Steel(member.dowel_ring(dowels), member.rules.strength.bar_stress(fy))
    return diagram(member.pile, fc, [steel], member.rules.strength, fy / BAR_MODULUS)


@lru_cache(maxsize=256)
def stranded_head(member: Member, fc: float, developed: float) -> Diagram:
    """Gives the diagram of the head on its strands alone. Strands slip without warning, so it is never ductile."""
    assert member.strands
    rules = member.rules.strength
    return diagram(member.pile, fc, [slack_strands(member.strands, developed, rules)], rules, _NEVER_YIELDS)
