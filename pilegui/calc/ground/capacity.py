"""A pile type's resistance: typed from a soil report, computed, or measured."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import replace

from pilegui.calc.formula.check import NotComputedError, Topic, not_computed
from pilegui.calc.formula.trace import Trace, Working
from pilegui.calc.ground import driving_formulas, neutral_plane
from pilegui.calc.ground.axial import Ultimate, ultimate_resistance
from pilegui.calc.ground.depth_curve import depth_curve
from pilegui.calc.ground.embedded import Embedded
from pilegui.calc.ground.evidence import evidence_for, is_measured
from pilegui.calc.ground.methods import METHODS
from pilegui.calc.ground.result import InGround, Limit, PileResult
from pilegui.calc.ground.safety import BASES, Basis, Evidence, format_of
from pilegui.calc.ground.settlement import PILE_SETTLEMENT, settlement_study
from pilegui.calc.ground.setup import has_setup, with_setup
from pilegui.calc.ground.setup_study import setup_study
from pilegui.calc.ground.stress import SAME_DEPTH
from pilegui.calc.ground.symbols import Q_a, T_a
from pilegui.calc.ground.toe import WEAK_LAYER_REACH
from pilegui.calc.study import Allowable, Amount, Figure, Grid, Study
from pilegui.model.load_tests import LoadTest
from pilegui.model.piles import PileType
from pilegui.model.soil import SoilProfile
from pilegui.units import kinds

__all__ = ["PileResult", "Q_a", "T_a", "analyse_pile"]

GROUND_RESISTANCE = Topic("ground_resistance", "Ground resistance")
_LENGTH = Topic("shortest_length", "Shortest length", group="Ground")
_DRIVING = Topic("driving_formula", driving_formulas.TITLE, group="Ground")

_HEADINGS = {"service": "Allowable {}", "strength": "Factored {}", "A2": "Factored {}, set A2"}
_KEYS = {"service": "allowable_{}", "strength": "factored_{}", "A2": "factored_{}_a2"}
_FORMAT_NOTES = {
    "global": "The ultimate resistance is divided by a global factor, and meets the service combinations. The default "
    "factors of 3, 2.5 and 2 are the Corps' for usual loads, not confirmed against the manual.",
    "LRFD": "The factored resistance meets the strength combinations. The factors are AASHTO's (2014), which were "
    "calibrated with its own load factors and static methods.",
    "EC7 DA1": "Eurocode 7, design approach 1, recommended values: set R1 meets the strength combinations of set A1, "
    "and R4 those of A2. A national annex may differ, and often adds a model factor.",
    "EC7 DA2": "Eurocode 7, design approach 2, recommended values: set R2 meets the strength combinations of set A1. "
    "A national annex may differ, and often adds a model factor.",
}


def analyse_pile(pile: PileType, profiles: Mapping[str, SoilProfile], tests: Mapping[str, LoadTest]) -> PileResult:
    """Given the profiles and load tests that the pile type names."""
    names = dict.fromkeys(name for name in (pile.profile, *(pile.other_profiles or ())) if name)
    boreholes = tuple(profiles[name] for name in names)
    try:
        result, studies = _resistance(pile, boreholes, tests)
    except NotComputedError as error:
        unknown = Allowable(None, str(error))
        result = PileResult(pile, next(iter(boreholes), None), unknown, unknown, profiles=boreholes)
        studies = [Study(GROUND_RESISTANCE.title, checks=[not_computed(GROUND_RESISTANCE, error)])]
    first = replace(studies[0], figures=lambda _: _figures(result))
    return replace(result, studies=(first, *studies[1:], *_further_studies(result)))


def _computed(pile: PileType, profiles: Sequence[SoilProfile], warnings: list[str]) -> tuple[Ultimate, ...]:
    try:
        if profiles and pile.length is None:
            raise NotComputedError(f"Pile type “{pile.name}” needs a length.")
        toe = pile.head_level + (pile.length or 0.0)
        if profiles and toe < pile.support_depth + SAME_DEPTH:
            raise NotComputedError(f"Pile type “{pile.name}” must be longer than its free length.")
        return tuple(ultimate_resistance(Embedded.of(pile, profile, toe)) for profile in profiles)
    except NotComputedError as error:
        # Beside a typed resistance, a profile with no method may be there only for the lateral analysis.
        typed = (pile.allowable_compression, pile.factored_compression, pile.ultimate_compression)
        known = is_measured(pile) or (pile.method is None and any(each is not None for each in typed))
        if not known or any(layer.movement for profile in profiles for layer in profile.layers):
            raise
        what = "measured" if is_measured(pile) else "typed"
        warnings.append(f"Only the {what} resistance is known, and groups are not checked. {error}")
        return ()


def _resistance(
    pile: PileType, profiles: tuple[SoilProfile, ...], tests: Mapping[str, LoadTest]
) -> tuple[PileResult, list[Study]]:
    trace, warnings, values = Trace(), list[str](), dict[str, Amount]()
    grounds = _computed(pile, profiles, warnings)
    for each in grounds:
        if len(grounds) > 1:
            trace.heading(f"Profile {each.ground.profile.name}")
        trace.extend(each.working())
        warnings += [f"In {each.ground.profile.name}: " * (len(grounds) > 1) + text for text in each.warnings]
    evidence = evidence_for(trace, pile, grounds, tests, False)
    limits = {
        "compression": _limits(trace, pile, evidence, "compression"),
        "tension": _limits(trace, pile, evidence_for(trace, pile, grounds, tests, True), "tension"),
    }
    for what, found in limits.items():
        for basis, (value, *_) in found.items():
            values[_KEYS[basis].format(what)] = Amount(_HEADINGS[basis].format(what), value, kinds.FORCE)
    compression, tension = (_service(pile, found, what) for what, found in limits.items())
    pushed, pulled = (
        tuple(Limit(*each) for each in found.items() if each[0] != "service") for found in limits.values()
    )
    profile = next(iter(profiles), None)
    result = PileResult(pile, profile, compression, tension, (), None, pushed, pulled, profiles, grounds)
    if has_setup(pile) and not evidence:
        warnings.append("Setup is not counted: it needs an ultimate resistance that is computed, typed or measured.")
    if not trace.entries:
        return result, [Study("Allowable loads" if not pushed else "Resistances", values, notices=warnings)]
    values |= _ultimate_values(grounds)
    if evidence and is_measured(pile):
        values["measured_resistance"] = Amount("Measured, ultimate", min(evidence[0].totals), kinds.FORCE)
        if grounds and min(evidence[0].totals) > 1.5 * max(each.total for each in grounds):
            warnings.append(
                "The measured resistance is over 1.5 times the computed one. Check that it is of this length."
            )
    elif pile.field_check not in (None, "none"):
        warnings.append(f"The factors assume that field check “{pile.field_check}” confirms the resistance on site.")
    studies = [Study(GROUND_RESISTANCE.title, values, (), Working(trace), warnings, _notes(result))]
    if has_setup(pile) and evidence:
        bases = BASES[format_of(pile)]
        least = min(evidence, key=lambda each: with_setup(Trace(), pile, each, bases[-1]))
        final = {basis: each.value or 0.0 for basis, each in limits["compression"].items()}
        studies.append(setup_study(pile, least, bases, final))
    return result, studies


def _limits(trace: Trace, pile: PileType, evidence: Sequence[Evidence], what: str) -> dict[Basis, Allowable]:
    """The least on each basis."""
    found: list[Limit] = []
    for each in evidence:
        for basis in BASES[format_of(pile)]:
            trace.heading(_HEADINGS[basis].format(what) + f", {each.label}" * (len(evidence) > 1))
            source = each.label + ", with setup" * (has_setup(pile) and not each.tension)
            found.append(Limit(basis, Allowable(with_setup(trace, pile, each, basis), source)))
    typed: tuple[tuple[Basis, str], ...] = (("service", "allowable"), ("strength", "factored"))
    for basis, word in typed:
        if (value := getattr(pile, f"{word}_{what}")) is not None:
            lesser = "; less than computed" * any(limit.basis == basis for limit in found)
            found.append(Limit(basis, Allowable(value, f"typed for {pile.name}{lesser}", True)))
    return {
        basis: min((limit.resistance for limit in found if limit.basis == basis), key=lambda each: each.value or 0.0)
        for basis in dict.fromkeys(limit.basis for limit in found)
    }


def _service(pile: PileType, limits: Mapping[Basis, Allowable], what: str) -> Allowable:
    reason = (
        f"The {what} resistance of pile type “{pile.name}” is factored, and meets only strength combinations."
        if limits
        else f"Pile type “{pile.name}” needs an allowable {what}, or a soil profile and a length."
    )
    return limits.get("service", Allowable(None, reason))


def _ultimate_values(grounds: Sequence[Ultimate]) -> dict[str, Amount]:
    if not grounds:
        return {}
    weakest = min(grounds, key=lambda each: each.total)
    values = {
        "shaft_resistance": Amount("Ultimate shaft resistance", weakest.shaft.compression, kinds.FORCE),
        "toe_resistance": Amount("Ultimate toe resistance", weakest.toe.force, kinds.FORCE),
    }
    if drag := max(each.drag for each in grounds):
        values["drag_force"] = Amount("Drag force on one pile", drag, kinds.FORCE)
    if heave := max(each.heave for each in grounds):
        values["swelling_force"] = Amount("Uplift from swelling soil", heave, kinds.FORCE)
    return values


def _notes(result: PileResult) -> list[str]:
    pile, notes = result.pile, []
    if result.grounds:
        notes.append(METHODS[pile.method or "usace"].note + " A toe on a boundary bears on the weaker layer.")
        if any(each.drag or each.heave for each in result.grounds):
            notes.append(
                "Moving sand and silt grip the shaft with the greater of the method's friction and β on the full "
                "effective stress. The default β is from the middle of its range: type an upper value for dense soil."
            )
        if any(layer.qu and layer.soil == "rock" for each in result.grounds for layer in each.supporting_layers):
            notes.append("The factor of 2.5 on the rock's strength is not confirmed against the paper.")
        if any(each.ends_near_toe for each in result.grounds):
            notes.append(
                f"A profile ends within {WEAK_LAYER_REACH} widths of the toe. Nothing weaker is taken to lie below."
            )
    if is_measured(pile):
        notes.append("The measured resistance holds for piles of the same length, driven alike into the same ground.")
    return [*notes, _FORMAT_NOTES[format_of(pile)]]


def _figures(result: PileResult) -> list[Figure]:
    figures: list[Figure] = [InGround("Resistance and depth", result, result.profile)] if result.profile else []
    if len(result.grounds) > 1:
        head = [(title, kinds.FORCE) for title in ("Shaft", "Toe", "Ultimate", "Shaft in tension")]
        rows = [
            (each.ground.profile.name, each.shaft.compression, each.toe.force, each.total, each.shaft.tension)
            for each in result.grounds
        ]
        figures.append(Grid("Boreholes", [("Profile", None), *head], rows))
    return figures


def _further_studies(result: PileResult) -> Iterator[Study]:
    """Each only where its inputs ask for it."""
    pile, grounds = result.pile, list(result.grounds)
    load = result.compression.value if pile.working_load is None else pile.working_load

    def attempt(topic: Topic, compute: Callable[[], Study]) -> Study:
        try:
            return compute()
        except NotComputedError as error:
            return Study(topic.title, checks=[not_computed(topic, error)])

    def settlement() -> Study:
        if not grounds or load is None:
            what = "a working load" if grounds else "a resistance computed in a soil profile"
            raise NotComputedError(f"The settlement of pile type “{pile.name}” needs {what}.")
        return settlement_study(grounds, load)

    if result.profiles and pile.required_resistance:
        yield _length_study(result, pile.required_resistance)
    if pile.settlement and pile.settlement.limit:
        yield attempt(PILE_SETTLEMENT, settlement)
    elif any(layer.Es for each in grounds for layer in each.supporting_layers):
        study = attempt(PILE_SETTLEMENT, settlement)
        yield replace(study, checks=(), notes=[*study.notes, *(check.reason for check in study.checks)])
    if grounds and pile.dead_load is not None:
        strongest = max(grounds, key=lambda each: each.total + each.drag)
        transfer = neutral_plane.Transfer(*strongest.shaft.cumulative(), strongest.toe.force)
        yield neutral_plane.neutral_plane_study(transfer, pile.dead_load)
    if (hammer := pile.formula_hammer) and hammer.energy:
        yield attempt(_DRIVING, lambda: driving_formulas.driving_study(pile, hammer, load))


def _length_study(result: PileResult, needed: float) -> Study:
    first, reliable = depth_curve(result.pile, result.profiles).shortest(needed)
    values = {"shortest_length": Amount(_LENGTH.title, first, kinds.LENGTH, "none within the profile")}
    warnings = []
    if first != reliable:
        label = "Shortest beyond the weak ground"
        values["shortest_reliable_length"] = Amount(label, reliable, kinds.LENGTH, "none within the profile")
        warnings.append("Below the shortest length the resistance falls short again, so a longer pile may not do.")
    note = "The length at which the computed resistance in compression first reaches the one required."
    return Study(_LENGTH.title, values, notices=warnings, notes=[note])
