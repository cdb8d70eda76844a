"""What is known of a pile type as a member. Each part is worked out once, when it is first needed."""

import math
from collections.abc import Sequence
from functools import lru_cache

import numpy as np

from pilegui.calc.code import DesignCode
from pilegui.calc.formula.check import Check, NotComputedError
from pilegui.calc.formula.trace import Trace
from pilegui.calc.frozen import frozen
from pilegui.calc.lazy import cached_property
from pilegui.calc.pile.allowable import allowable_stresses
from pilegui.calc.pile.buckling import P_b, P_c, buckling
from pilegui.calc.pile.cage import Ring, at_toe, bar_ring, centre_ring, dowel_ring, strand_ring
from pilegui.calc.pile.compatibility import Steel
from pilegui.calc.pile.interaction import (
    BAR_MODULUS,
    Diagram,
    diagram,
    slack_strands,
)
from pilegui.calc.pile.lower_shaft import buckling_below, lower_pile, on_centre_bar, record_reach
from pilegui.calc.pile.needs import missing_for_compression, missing_for_modulus
from pilegui.calc.pile.prestress import Prestress, prestress_of
from pilegui.calc.pile.rules import PileRules, StrengthRules
from pilegui.calc.pile.section import Section, section_of
from pilegui.calc.pile.support import Liquefied, Surround, surround_of
from pilegui.calc.pile.symbols import P_a
from pilegui.calc.pile.unsupported_length import may_buckle, stands_free
from pilegui.calc.study import Allowable
from pilegui.model.bars import Bars, read_bars
from pilegui.model.piles import PileType
from pilegui.model.soil import SoilProfile

_STRAND_YIELD_STRAIN = 0.002
_NEVER_YIELDS = 1e9


@frozen
class Member:
    pile: PileType
    """With its standard's defaults filled in. A centre bar that is the only steel stands as its `bars`."""
    surround: Surround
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
        if not may_buckle(self.pile, self.surround):
            return []
        return list(dict.fromkeys((*self.lacks, *missing_for_modulus(self.pile))))

    @property
    def allowable_tension(self) -> Allowable | None:
        """The tension allowed in a steel or timber pile. That of a concrete pile comes from its diagram."""
        if self.pile.is_concrete or not self.stresses:
            return None
        own = Allowable(float(self.stresses[P_a]), "as the pile itself allows in compression")
        if not self.lower:
            return own
        factor = self.rules.live_load_factor
        below = Allowable(self.lower.tensile_strength / factor, f"the centre bar's design strength over {factor}")
        return min(own, below)

    @property
    def tensile_strength(self) -> float:
        """The least design strength in tension anywhere along a concrete pile. Plain concrete has none."""
        own = float(self.diagram.radii[0]) if self.diagram else 0.0
        return min(own, self.lower.tensile_strength) if self.lower else own

    @cached_property
    def reach(self) -> float:
        """The length from the head over which a short cage or casing counts."""
        return record_reach(Trace(), self.pile, self.rules)

    @cached_property
    def lower(self) -> "Member | None":
        """The part below a short cage or casing. It is None where there is none, or the pile is not described."""
        if self.lacks or not (below := lower_pile(self.pile)):
            return None
        return Member(*buckling_below(self.pile, below, self.surround, self.reach), self.rules)

    @cached_property
    def prestress(self) -> Prestress | None:
        return prestress_of(self.pile) if self.section else None

    @cached_property
    def strands(self) -> Ring | None:
        return strand_ring(self.pile, self.prestress) if self.prestress else None

    @cached_property
    def bars(self) -> Ring | None:
        return bar_ring(self.pile) if self.section else None

    @cached_property
    def centre_bar(self) -> Ring | None:
        """The centre bar of a cast pile that also has a cage."""
        pile = self.pile
        return centre_ring(pile, read_bars(pile.centre_bar)) if pile.centre_bar and pile.is_cast else None

    @property
    def bar_area(self) -> float:
        return sum(ring.area for ring in (self.bars, self.centre_bar) if ring)

    @cached_property
    def working_bars_check(self) -> Check | None:
        """The check of the least bars, for a cap that bends or pulls the pile."""
        return self.rules.working_bars_check(self) if self.rules.working_bars_check and self.diagram else None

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
    def resistance(self) -> Trace | None:
        """The working of the design axial resistance, under a standard that has no allowable stresses."""
        return self.rules.limit_state.resistance(self) if self.rules.limit_state and not self.lacks else None

    @cached_property
    def stresses(self) -> Trace | None:
        """The working of the allowable stresses and load, or None where the pile's strength is not described."""
        if self.lacks:
            return None
        if self.rules.limit_state and self.resistance:
            trace = self.resistance.fork()
            self.rules.limit_state.record_working_loads(trace, self.pile)
            return trace
        return allowable_stresses(
            self.pile, self.prestress, self.rules.stresses, lambda rules: self._diagram(self._steels, rules)
        )

    @cached_property
    def buckling(self) -> Trace | None:
        """The working of the buckling load, or None where the ground holds the pile or it is not described."""
        if self.stresses and may_buckle(self.pile, self.surround) and not self.lacks_for_buckling:
            return buckling(self, self.stresses)
        return None

    @cached_property
    def capacity(self) -> float | None:
        """The allowable compression: the least that its stresses, its slenderness and its lower part allow."""
        if self.stresses is None:
            return None
        below = self.lower.capacity if self.lower else None
        slender = self.buckling[P_b] if self.buckling else np.inf
        return float(np.min([self.stresses[P_a], slender, np.inf if below is None else below]))

    @cached_property
    def _steels(self) -> list[Steel]:
        """The steel in the least section. A prestressed pile's bars count only if its strands are described."""
        steels, least, rules = [], at_toe(self.pile), self.rules.strength
        if self.prestress:
            steels.append(Steel(strand_ring(least, self.prestress), rules.strand_stress(self.prestress)))
        bars = bar_ring(least) if self.section else None
        if bars and self.pile.fy and (steels or self.pile.material != "prestressed"):
            steels.append(Steel(bars, rules.bar_stress(self.pile.fy)))
            if self.centre_bar and (strength := self.pile.centre_bar_strength):
                steels.append(Steel(self.centre_bar, rules.bar_stress(strength)))
        return steels

    def _diagram(self, steels: list[Steel], rules: StrengthRules) -> Diagram:
        assert self.pile.fc
        yields = (self.pile.fy or 0) / BAR_MODULUS if self.pile.bars else 0.0
        return diagram(at_toe(self.pile), self.pile.fc, steels, rules, max(yields, _STRAND_YIELD_STRAIN))


@lru_cache(maxsize=256)
def member_with(pile: PileType, surround: Surround, rules: PileRules) -> Member:
    if pile.is_cast and pile.centre_bar and not pile.bars:
        pile = pile.model_copy(update=on_centre_bar(pile) | {"cage_length": None, "cover": None})
    if blank := {name: value for name, value in rules.project_values.items() if getattr(pile, name) is None}:
        pile = pile.model_copy(update=blank)
    return Member(rules.limit_state.with_defaults(pile) if rules.limit_state else pile, surround, rules)


def member_of(pile: PileType, code: DesignCode) -> Member:
    """Gives the member apart from any borehole."""
    return member_with(pile, Surround(), code.rules_for_pile(pile))


def weakest_member(
    pile: PileType, profiles: Sequence[SoilProfile], code: DesignCode, liquefied: Liquefied = lambda _: ()
) -> Member:
    """Gives the member in the borehole where it buckles first. Without `liquefied`, that is before any earthquake."""
    surrounds = dict.fromkeys(surround_of(pile, profile, liquefied) for profile in profiles) or [Surround()]
    members = [member_with(pile, surround, code.rules_for_pile(pile)) for surround in surrounds]
    return min(members, key=_rank) if len(members) > 1 else members[0]


def shaken_member(
    pile: PileType, profiles: Sequence[SoilProfile], code: DesignCode, liquefied: Liquefied
) -> Member | None:
    """Gives the weakest member in the boreholes where ground along it liquefies, or may. None if there is none."""
    surrounds = ((each, surround_of(pile, each, liquefied)) for each in profiles if each.pga)
    shaken = [each for each, surround in surrounds if surround.unknown or surround.liquefies]
    return weakest_member(pile, shaken, code, liquefied) if shaken else None


def _rank(member: Member) -> tuple[float, float]:
    """Orders the members of one pile type, the weakest first."""
    if member.surround.unknown:
        return -math.inf, 0.0
    if member.lacks_for_buckling:
        return 0.0, -stands_free(member.pile, member.surround)
    try:
        capacity = member.capacity
        return math.inf if capacity is None else capacity, float(member.buckling[P_c]) if member.buckling else math.inf
    except NotComputedError:
        return -math.inf, -math.inf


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
