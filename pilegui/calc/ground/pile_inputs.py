"""Tells the engineer which of a pile type's ground inputs have no effect.

Each input is listed with the conditions under which it is read. The first condition that fails is the reason given.
"""

from collections.abc import Callable, Iterator
from typing import NamedTuple

from pilegui.calc.formula.notice import Notice, Severity, unused
from pilegui.calc.ground.driving_formulas import hammer_inputs
from pilegui.calc.ground.embedded import is_driven
from pilegui.calc.ground.evidence import is_measured
from pilegui.calc.ground.raft import has_stiffness
from pilegui.calc.ground.result import PileResult
from pilegui.calc.ground.safety import field_check_suits, format_of
from pilegui.calc.ground.settlement import has_moduli
from pilegui.calc.ground.setup import has_setup
from pilegui.calc.pile.undrained import is_cohesive
from pilegui.model.edits import value_at
from pilegui.model.inputs import input_of, setting
from pilegui.model.resistance import FormulaHammer


class _Condition(NamedTuple):
    holds: Callable[[PileResult], object]
    otherwise: str
    severity: Severity = Severity.WARNING

    @property
    def as_note(self) -> "_Condition":
        """For an input that describes the pile, and was not typed in order to change a result."""
        return self._replace(severity=Severity.NOTE)


def _in_format(*formats: str, title: str) -> _Condition:
    return _Condition(lambda r: format_of(r.pile) in formats, f"it belongs to the {title} format")


def _without(field: str, words: str, format: str) -> _Condition:
    return _Condition(
        lambda r: format_of(r.pile) != format or getattr(r.pile, field) is None,
        f"the typed {words} replaces the one that it would set",
        Severity.NOTE,
    )


def _has_clay_base(result: PileResult) -> bool:
    grounds = (each.ground for each in result.grounds)
    return any(
        is_cohesive(layer) and layer.bottom >= ground.toe for ground in grounds for layer in ground.profile.layers
    )


def _factors_moving_ground(result: PileResult) -> bool:
    return any(each.heave or (each.drag and result.factored) for each in result.grounds)


def _read_by_formula(field: str) -> _Condition:
    return _Condition(
        lambda r: field in hammer_inputs(r.pile.formula_hammer or FormulaHammer()),
        "the chosen formula does not read it, so it serves only the table that compares the formulas",
        Severity.NOTE,
    )


def _may_be_lifted(result: PileResult) -> bool:
    return bool(result.pile.length) and result.pile.material != "cast-in-place"


def _has_hammer(result: PileResult) -> bool:
    return bool(value_at(result.pile, ("formula_hammer", "energy")))


_NAMES_PROFILE = _Condition(lambda r: r.profiles, "the pile type names no soil profile")
_COMPUTED = _Condition(lambda r: r.grounds, "no resistance is computed in a soil profile")
_NO_ULTIMATE = "there is no ultimate resistance{} to apply it to, whether computed, typed or measured"
_DERIVED = _Condition(lambda r: r.derived or r.derived_tension, _NO_ULTIMATE.format(""))
_PUSHED = _Condition(lambda r: r.derived, _NO_ULTIMATE.format(" in compression"))
_PULLED = _Condition(lambda r: r.derived_tension, _NO_ULTIMATE.format(" in tension"))
_GLOBAL, _LRFD = _in_format("global", title="global"), _in_format("LRFD", title="LRFD")
_EUROCODE = _in_format("EC7 DA1", "EC7 DA2", title="Eurocode")
_NOT_EUROCODE = _in_format("global", "LRFD", title="global or LRFD")
_DRIVEN = _Condition(lambda r: is_driven(r.pile), "the pile is not driven")
_RESTRUCK = _Condition(lambda r: not r.pile.static_tests, "the static load tests take precedence")
_SETUP = (_DRIVEN, _Condition(lambda r: has_setup(r.pile), "setup needs the days until loading"), _PUSHED)
_VESIC = _Condition(lambda r: any(map(has_moduli, r.grounds)), "the settlement of one pile needs the layers' Es")
_HAMMER = _Condition(_has_hammer, "the driving formulas need the hammer's rated energy")
_TOE_IS_UNKNOWN = _Condition(
    lambda r: r.pile.ultimate_compression is not None or r.pile.static_tests,
    "it divides only a typed or tested ultimate compression",
)

CONDITIONS: dict[str, tuple[_Condition, ...]] = {
    # `limits_of` says of each typed resistance whether it is in force.
    **dict.fromkeys(("allowable_compression", "factored_compression", "ultimate_compression"), ()),
    **dict.fromkeys(("allowable_tension", "factored_tension", "ultimate_tension"), ()),
    **dict.fromkeys(("profile", "other_profiles", "static_tests", "required_resistance"), ()),
    **dict.fromkeys(("converse_labarre", "settlement.limit"), ()),
    "ultimate_toe": (_Condition(lambda r: has_setup(r.pile), "only setup reads it", Severity.NOTE), _TOE_IS_UNKNOWN),
    "method": (_NAMES_PROFILE,),
    "installation": (_DERIVED._replace(holds=lambda r: _DERIVED.holds(r) or _may_be_lifted(r)).as_note,),
    "toe_condition": (
        _Condition(lambda r: r.pile.shape in ("pipe", "H") or r.pile.void, "the pile is solid"),
        _NAMES_PROFILE.as_note,
    ),
    "restrike.shaft": (_RESTRUCK,),
    "restrike.toe": (_RESTRUCK,),
    "restrike.count": (
        _RESTRUCK,
        _Condition(lambda r: is_measured(r.pile), "the restrike has no shaft or toe"),
        _EUROCODE.as_note,
    ),
    "safety_format": (_DERIVED.as_note,),
    "field_check": (
        _PUSHED,
        _NOT_EUROCODE._replace(otherwise="Eurocode 7 credits a test through its result, or through the model factor"),
        _Condition(lambda r: field_check_suits(r.pile), "its factor is for driven piles, and this pile is not driven"),
        _without("safety_factor", "factor of safety", "global"),
        _without("resistance_factor", "resistance factor", "LRFD"),
    ),
    "safety_factor": (_GLOBAL, _DERIVED),
    "resistance_factor": (_LRFD, _PUSHED),
    "uplift_factor": (_LRFD, _PULLED),
    "correlation_factor": (_EUROCODE, _DERIVED),
    "model_factor": (_EUROCODE, _DERIVED),
    "serviceability_verified": (
        _Condition(lambda r: r.annex == "UK", "it belongs to the UK annex"),
        _EUROCODE,
        _DERIVED,
    ),
    "drag_factor": (_Condition(_factors_moving_ground, "no factored check has a force from moving ground"),),
    "bored_group_factor": (
        _Condition(lambda r: not is_driven(r.pile), "the pile is driven"),
        _COMPUTED,
        _Condition(lambda r: any(each.granular_share for each in r.grounds), "no sand or silt supports the pile"),
    ),
    "block_bearing_factor": (_COMPUTED, _Condition(_has_clay_base, "there is no clay at or below the toes")),
    "working_load": (
        _Condition(lambda r: _VESIC.holds(r) or _has_hammer(r), "only settlement and the driving formulas read it"),
    ),
    "dead_load": (_COMPUTED,),
    **dict.fromkeys(("setup.days", "setup.reference_days", "setup.A"), _SETUP),
    "setup.resistance_factor": (*_SETUP, _in_format("LRFD", "EC7 DA1", "EC7 DA2", title="LRFD or Eurocode")),
    "setup.safety_factor": (*_SETUP, _GLOBAL),
    **dict.fromkeys(("settlement.toe_share", "settlement.shaft_distribution"), (_COMPUTED, _VESIC)),
    "settlement.raft_depth": (
        _COMPUTED,
        _Condition(lambda r: any(map(has_stiffness, r.grounds)), "a group's settlement needs the layers' Es or Cc"),
    ),
    **{f"formula_hammer.{field}": (_DRIVEN, _HAMMER, _read_by_formula(field)) for field in FormulaHammer.model_fields},
}


def unused_pile_inputs(result: PileResult) -> Iterator[Notice]:
    pile = result.pile
    for key, conditions in CONDITIONS.items():
        steps = tuple(key.split("."))
        value = value_at(pile, steps)
        if value is None or value is False or value in ("none", "global"):
            continue
        if failed := next((each for each in conditions if not each.holds(result)), None):
            words = key.replace(".", ": ").replace("_", " ")
            message = f"Pile type “{pile.name}” does not use “{words}”, because {failed.otherwise}."
            yield unused(input_of(pile, *steps), message)._replace(severity=failed.severity)
    if result.annex == "UK" and _DERIVED.holds(result) and not _EUROCODE.holds(result):
        message = f"The UK annex's factors do not reach pile type “{pile.name}”, whose format is {format_of(pile)}."
        yield unused(setting("national_annex"), message)
