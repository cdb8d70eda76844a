"""What the checks of a pile as a member need from a standard. The folders of `codes` supply it."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Callable, Mapping, Sequence
from dataclasses import field
from typing import TYPE_CHECKING, ClassVar

from pilegui.calc.formula.check import Check
from pilegui.calc.formula.expression import Array, Expr, Symbol
from pilegui.calc.formula.formula import Clause, Formula
from pilegui.calc.formula.trace import Trace
from pilegui.calc.frozen import frozen
from pilegui.calc.pile.compatibility import Block, Curve, StressLaw
from pilegui.calc.pile.prestress import Prestress
from pilegui.calc.pile.section import Section
from pilegui.model.pile_parts import Spiral
from pilegui.model.piles import PileType

if TYPE_CHECKING:
    from pilegui.calc.cap.piles.joint_rules import JointRules
    from pilegui.calc.cap.piles.strength import LoadedPiles
    from pilegui.calc.pile.interaction import Diagram
    from pilegui.calc.pile.member import Member


class StrengthRules(ABC):
    """The design strength of a concrete section under axial load and bending."""

    clause: ClassVar[Clause]
    note: ClassVar[str]
    """What the calc sheet says of the factors on the strength."""
    strand_tension_factor: ClassVar[float]
    """The factor on the force that strands develop in direct tension."""
    has_nominal_strength: ClassVar[bool]
    """Whether a failure curve is a nominal strength. It is not where the materials are factored instead."""
    magnifier_limit: ClassVar[tuple[float, Clause] | None] = None
    """The greatest moment magnifier allowed in a slender pile, and its clause."""
    service_load_factor: ClassVar[float | None] = None
    """One factor on the service combinations, where the strength meets those instead of the strength combinations."""

    def design_section(self, pile: PileType) -> PileType:
        """Gives the pile with the outline that counts in its strength."""
        return pile

    @abstractmethod
    def stress_block(self, pile: PileType, fc: float) -> Block: ...

    @abstractmethod
    def bar_stress(self, fy: float) -> StressLaw: ...

    @abstractmethod
    def strand_stress(self, prestress: Prestress) -> StressLaw: ...

    @abstractmethod
    def usable_strand_stress(self, developed: float) -> float:
        """Gives the tension that counts in a strand whose bond develops the stress `developed`."""

    @abstractmethod
    def reduction_factor(self, curve: Curve, yield_strain: float) -> Array | float:
        """Gives the factor on the strength at each point of a failure curve."""

    @abstractmethod
    def axial_limit(self, pile: PileType, curves: Sequence[Curve]) -> float:
        """Gives the cut-off on compression from the curves of every direction. The first bends about a face."""


class StressRules(ABC):
    """The allowable stresses in a concrete or steel pile under service loads."""

    steel_buckling: ClassVar[Formula]
    """The allowable load `P_b` on a slender steel pile, from its critical stress."""
    prestress_deduction: ClassVar[float]
    """The share of the prestress that comes off the allowable axial stress."""
    prestressed_clause: ClassVar[Clause]
    """The source of the limits on the fibre stresses of a prestressed pile."""
    sums_prestressed_ratios: ClassVar[bool]
    """Whether a prestressed pile in bending must also meet the sum of its axial and bending stress ratios."""
    covers_plain_concrete: ClassVar[bool]
    """Whether a cast-in-place pile without bars may be checked in bending by its stresses."""
    limits_design_strength: ClassVar[bool]
    """Whether a concrete pile's design axial strength comes from its allowable load, instead of from its section."""

    @abstractmethod
    def record_concrete(self, trace: Trace, pile: PileType) -> None:
        """Records `F_a` and `F_b`, and `A_s` and `f_s` if bars count. The trace has `f_c`, and any `f_pc`."""

    @abstractmethod
    def record_steel(self, trace: Trace, pile: PileType) -> None:
        """Records `F_a`, and `F_u` if the upper region has a limit of its own. The trace has `f_y`."""

    def limit_concrete_load(
        self, trace: Trace, pile: PileType, load: Expr, diagram_by: Callable[[StrengthRules], Diagram]
    ) -> Expr:
        """Gives the allowable load on a concrete pile, where `load` is what its stresses allow."""
        return load

    def notes(self, pile: PileType) -> list[str]:
        """Gives what the calc sheet says of how these stresses are applied."""
        return []


class LimitStateRules(ABC):
    """The design resistances of a standard that has no allowable stresses. They meet the strength combinations."""

    interaction_clause: ClassVar[Clause]
    """The source of the sum of the axial and bending ratios of a steel pile."""

    @abstractmethod
    def with_defaults(self, pile: PileType) -> PileType:
        """Gives the pile with the material and the cover that the standard takes where they are not typed."""

    @abstractmethod
    def usual_cover(self, pile: PileType) -> float: ...

    @abstractmethod
    def clause(self, pile: PileType) -> Clause:
        """Gives the source of `N_Rd`."""

    @abstractmethod
    def counts_steel(self, member: Member) -> bool:
        """Says whether a concrete section has so much steel that its strength as plain concrete is not needed."""

    @abstractmethod
    def resistance(self, member: Member) -> Trace:
        """Gives `N_Rd` and the area `A` of a pile that the ground supports, with `f_yd` if it is of steel."""

    @abstractmethod
    def record_working_loads(self, trace: Trace, pile: PileType) -> None:
        """Records `P_a`, `F_a` and any `F_b` from the resistance, for whatever has only working loads."""

    @abstractmethod
    def buckling_section(self, pile: PileType) -> tuple[Section, Formula]:
        """Gives the section that resists buckling, and the formula of its `EI`."""

    @abstractmethod
    def record_buckling(self, trace: Trace, member: Member) -> None:
        """Records `N_bRd`, and the working loads `P_b` and `P_ca`. The trace has `l_e` and `P_c`."""

    @abstractmethod
    def record_second_order(self, trace: Trace, buckling: Trace) -> None:
        """Records `M_u` of a slender concrete pile, from the trace's `M_1` and `P_u`."""

    @abstractmethod
    def record_steel_shear(self, trace: Trace, pile: PileType) -> Clause:
        """Records `V_Rd` of a steel pile."""


@frozen
class PileRules:
    """Every clause that a pile type is held to. A standard that has none on a topic borrows another's."""

    strength: StrengthRules
    stresses: StressRules
    joint: JointRules
    record_shear_strength: Callable[[Trace, PileType], Clause]
    """Records `V_c` and `shear_strength` of a concrete pile under the trace's `P_u`, and gives their clause."""
    shear_strength: Symbol
    record_plain_strength: Callable[[Trace, PileType], Clause]
    """Records `A`, `S`, `f_td`, `f_pd` and `V_p` of a section without bars, and gives their clause."""
    record_bar_development: Callable[[Trace, PileType], None]
    """Records `l_d`, the length that develops the pile's bars."""
    live_load_factor: float
    """The factor on a lateral case's working loads, which are of no stated kind."""
    spiral_check: Callable[[PileType], Check]
    """Checks the wire and pitches of a precast pile's spiral."""
    least_bars_check: Callable[[Member], Check] | None
    """Checks the bars of a reinforced precast pile. It is None where no least area is asked for."""
    seismic_checks: Callable[[LoadedPiles, Spiral], list[Check]]
    """Checks a concrete pile whose spiral names a seismic design category."""
    working_bars_check: Callable[[Member], Check | None] | None = None
    """Checks the least bars of a pile that relies on them, because it is bent or pulled."""
    limit_state: LimitStateRules | None = None
    """It takes the place of the allowable stresses, where the standard has none."""
    suited_to: Callable[[PileType], PileRules] | None = None
    """Gives the rules for one pile type, where the standard does not cover them all."""
    project_values: Mapping[str, float] = field(default_factory=dict)
    """The project's settings that fill the pile type's fields of the same name, where those are blank."""
    notes: tuple[str, ...] = ()
    """What the calc sheet says of the rules that are borrowed."""
