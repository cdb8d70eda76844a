"""What a pile type's resistance assumes, as notes for the calc sheet and as notices."""

from collections.abc import Iterator, Sequence

from pilegui.calc.formula.doubts import SourceDoubt
from pilegui.calc.formula.notice import Notice, taken_as_given
from pilegui.calc.ground.evidence import is_measured
from pilegui.calc.ground.resistance import chalk, rock
from pilegui.calc.ground.resistance.methods import METHODS, is_socket
from pilegui.calc.ground.resistance.ranges import serves_lateral_only
from pilegui.calc.ground.resistance.toe import WEAK_LAYER_REACH
from pilegui.calc.ground.resistance.uplift import anchored_depth
from pilegui.calc.ground.result import PileResult
from pilegui.calc.ground.safety.eurocode7 import follows_uk_annex
from pilegui.calc.ground.safety.field_checks import field_check_suits
from pilegui.calc.ground.safety.formats import Evidence, format_of
from pilegui.calc.ground.safety.resistance import format_note
from pilegui.model.inputs import input_of
from pilegui.model.resistance import CONE_METHODS

_DRAINED_NOTE = (
    "A clay that has a friction angle is also worked as drained, by the rules for sand with no cohesion, and the "
    "lesser case governs. Unless it has a density, its critical depth is taken as 20 widths."
)


def resistance_notes(result: PileResult) -> list[str]:
    pile, notes = result.pile, []
    if result.grounds:
        notes.append(METHODS[pile.method_in_force].note + " A toe on a boundary bears on the weaker layer.")
        notes += [_DRAINED_NOTE] * any(each.drained for each in result.grounds)
        if any(each.drag or each.heave for each in result.grounds):
            notes.append(
                "Moving sand and silt grip the shaft with the greater of the method's friction and β on the full "
                "effective stress. The default β is from the middle of its range: type an upper value for dense soil."
            )
        notes += _ground_notes(result)
        if any(layer.qu and layer.soil == "rock" for each in result.grounds for layer in each.supporting_layers):
            notes.append(SourceDoubt.ROCK)
        if any(each.toe.is_shallow for each in result.grounds):
            notes.append(
                "The toe has a stratum's whole resistance from one width into it, or from a socket of 1.5 widths "
                "(AASHTO) for a bored pile in rock. The straight line over a lesser depth is this program's own rule."
            )
        if pile.method not in ("koppejan", "unified") and any(each.ends_near_toe for each in result.grounds):
            notes.append(
                f"A profile ends within {WEAK_LAYER_REACH} widths of the toe. Nothing weaker is taken to lie below."
            )
    if is_measured(pile):
        notes.append("The measured resistance holds for piles of the same length, driven alike into the same ground.")
    return [*notes, format_note(pile, result.annex)]


def _ground_notes(result: PileResult) -> Iterator[str]:
    """The notes on chalk, sockets, bells and scour, for those that the pile meets."""
    pile, held = result.pile, [(each.ground, layer) for each in result.grounds for layer in each.supporting_layers]
    if any(chalk.follows_chalk_rules(*each) for each in held):
        yield chalk.NOTE
    if any(is_socket(*each) for each in held):
        yield rock.NOTE
    if any(anchored_depth(each.ground, each.shaft) is not None for each in result.grounds):
        yield (
            "In tension the pile lifts at most the weight of a cone of rock from its toe. Thinly bedded or broken "
            "rock may call for a narrower cone."
        )
    if pile.bell_diameter:
        yield (
            "The sides of the bell have no friction. In tension the bell anchors the pile only in clay, and only if "
            f"the bars reach it. A wide bell settles far before it bears in full. {SourceDoubt.BELL}"
        )
    if any(each.ground.scour for each in result.grounds):
        cone = " The cone resistance of sand is assumed to fall with the root of its overburden."
        cone *= pile.method in CONE_METHODS
        yield f"Scoured ground gives no support. General scour also takes its weight off the ground below.{cone}"


def evidence_notices(result: PileResult, evidence: Sequence[Evidence]) -> Iterator[Notice]:
    pile = result.pile
    if result.profiles and serves_lateral_only(pile):
        why = "" if pile.lateral_only else " Its shaft is too thin to be a driven pile, and it has no plates or grout."
        message = f"The profile of pile type “{pile.name}” serves only its lateral analysis.{why}"
        yield taken_as_given(input_of(pile, "lateral_only"), message)
    field_check_counts = field_check_suits(pile) and format_of(pile) in ("global", "LRFD")
    if is_measured(pile):
        if result.grounds and min(evidence[0].totals) > 1.5 * max(each.total for each in result.grounds):
            message = "The measured resistance is over 1.5 times the computed one. Check that it is of this length."
            at = input_of(pile, "static_tests" if pile.static_tests else "restrike")
            yield Notice("measured_above_computed", message, at)
    elif evidence and pile.field_check not in (None, "none") and field_check_counts:
        message = f"The factors assume that field check “{pile.field_check}” confirms the resistance on site."
        yield Notice("field_check_assumed", message, input_of(pile, "field_check"))
    if pile.serviceability_verified and follows_uk_annex(pile, result.annex):
        message = f"The serviceability of pile type “{pile.name}” is taken as verified, which lowers set R4."
        yield taken_as_given(input_of(pile, "serviceability_verified"), message)
