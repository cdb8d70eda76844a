"""What the checks of a pile as a member need from a standard. The folders of `codes` supply it."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING, ClassVar

from pilegui.calc.formula.check import Check
from pilegui.calc.formula.expression import Array, Expr
from pilegui.calc.formula.formula import Clause, Formula
from pilegui.calc.formula.trace import Trace
from pilegui.calc.pile.compatibility import Block, Curve, StressLaw
from pilegui.calc.pile.prestress import Prestress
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


@dataclass(frozen=True, eq=False)
class PileRules:
    """Every clause that a pile type is held to. A standard that has none on a topic borrows another's."""

    strength: StrengthRules
    stresses: StressRules
    joint: JointRules
    record_shear_strength: Callable[[Trace, PileType], Clause]
    """Records `V_c` and `V_r` of a concrete pile under the trace's `P_u`, and gives their clause."""
    spiral_check: Callable[[PileType], Check]
    """Checks the wire and pitches of a precast pile's spiral."""
    least_bars_check: Callable[[Member], Check] | None
    """Checks the bars of a reinforced precast pile. It is None where no least area is asked for."""
    seismic_checks: Callable[[LoadedPiles, Spiral], list[Check]]
    """Checks a concrete pile whose spiral names a seismic design category."""
    notes: tuple[str, ...] = ()
    """What the calc sheet says of the rules that are borrowed."""
