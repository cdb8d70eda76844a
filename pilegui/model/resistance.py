"""How a pile type's resistance in the ground is known."""

from typing import Annotated, Literal

from pydantic import Field

from pilegui.model.fields import Flag, Length, Measure, Number, Record, Resistance, Size
from pilegui.model.references import LoadTestName, ProfileName
from pilegui.units import kinds

Method = Literal["usace", "semple-rigden", "api", "spt", "drilled-shaft", "typed"]
Installation = Literal["driven", "bored", "CFA"]
SafetyFormat = Literal["global", "LRFD", "EC7 DA1", "EC7 DA2"]
FieldCheck = Literal[
    "none",
    "Engineering News",
    "wave equation",
    "dynamic tests",
    "dynamic on all",
    "static test",
    "static and dynamic",
]
Annex = Literal["recommended", "UK"]
DrivingFormula = Literal["ENR", "ENR drop hammer", "modified ENR", "Michigan ENR", "Ezeldin ENR", "Danish", "Gates"]

SafetyFactor = Annotated[Number, Field(ge=1, le=100)]
Share = Annotated[Number, Field(ge=0, le=1)]
Reduction = Annotated[Number, Field(gt=0, le=1)]
Days = Annotated[Number, Field(ge=0.001, le=3650)]
Weight = Annotated[float, Measure(kinds.FORCE, positive=True)]
Energy = Annotated[float, Measure(kinds.MOMENT, most=10_000, positive=True)]


class Restrike(Record):
    """Ultimate resistances from a dynamic test with signal matching; of the weakest pile, where several were struck."""

    shaft: Resistance | None = None
    toe: Resistance | None = None
    count: Annotated[int, Field(strict=True, ge=1, le=10_000)] | None = None


class Setup(Record):
    """The shaft's gain with time. It counts once `days` is given."""

    days: Days | None = None
    reference_days: Days | None = None
    A: Annotated[Number, Field(ge=0, le=2)] | None = None
    resistance_factor: Reduction | None = None
    safety_factor: SafetyFactor | None = None


class SettlementInputs(Record):
    limit: Size | None = None
    toe_share: Share | None = None
    shaft_distribution: Share | None = None
    raft_depth: Length | None = None


class FormulaHammer(Record):
    """For the driving formulas. They are worked out once `energy` is given."""

    formula: DrivingFormula | None = None
    energy: Energy | None = None
    efficiency: Reduction | None = None
    ram_weight: Weight | None = None
    driven_weight: Weight | None = None
    """Of the pile and its helmet."""
    restitution: Share | None = None
    set: Annotated[float, Measure(kinds.SIZE, least=1e-5, most=1, positive=True)] | None = None
    safety_factor: SafetyFactor | None = None


class GroundFields(Record):
    allowable_compression: Resistance | None = None
    allowable_tension: Resistance | None = None
    factored_compression: Resistance | None = None
    factored_tension: Resistance | None = None
    ultimate_compression: Resistance | None = None
    ultimate_toe: Resistance | None = None
    """The toe's part of a typed or tested ultimate compression."""
    ultimate_tension: Resistance | None = None

    profile: ProfileName | None = None
    other_profiles: tuple[ProfileName, ...] | None = None
    method: Method | None = None
    installation: Installation | None = None
    toe_condition: Literal["closed", "plugged", "open"] | None = None
    static_tests: tuple[LoadTestName, ...] | None = None
    restrike: Restrike | None = None

    safety_format: SafetyFormat | None = None
    field_check: FieldCheck | None = None
    safety_factor: SafetyFactor | None = None
    resistance_factor: Reduction | None = None
    uplift_factor: Reduction | None = None
    correlation_factor: SafetyFactor | None = None
    model_factor: SafetyFactor | None = None
    serviceability_verified: Flag | None = None
    """By load tests, or because settlement is of no concern. The UK annex then has a lower set R4."""
    drag_factor: Annotated[Number, Field(ge=1, le=3)] | None = None

    converse_labarre: Flag | None = None
    bored_group_factor: Reduction | None = None
    """On the resistance in sand and silt of a bored pile in a group, in place of AASHTO's."""
    block_bearing_factor: Annotated[Number, Field(ge=1, le=9)] | None = None

    required_resistance: Resistance | None = None
    """On the basis of the safety format. It gives the shortest length and the target at restrike."""
    working_load: Resistance | None = None
    dead_load: Resistance | None = None
    setup: Setup | None = None
    settlement: SettlementInputs | None = None
    formula_hammer: FormulaHammer | None = None

    @property
    def needs_set_a2(self) -> bool:
        """Whether its resistance meets Eurocode 7's second set of load factors."""
        return self.safety_format == "EC7 DA1"
