"""A single pile's own strength, against the working loads of a lateral case."""

from dataclasses import replace

from pilegui.calc.formula.check import Check, NotComputedError, compare, governing, left_open, not_computed
from pilegui.calc.formula.expression import Symbol, maximum
from pilegui.calc.formula.formula import Formula
from pilegui.calc.formula.trace import Trace
from pilegui.calc.ground.result import PileResult
from pilegui.calc.lateral.single import FS, LIMIT, SAFETY_FACTOR, STRENGTH, M_max, M_y, N, yield_moment_needed
from pilegui.calc.pile import shear
from pilegui.calc.pile.allowable import F_u
from pilegui.calc.pile.buckling import BUCKLING, P_b, P_ca, softest_clay
from pilegui.calc.pile.loads import P_u
from pilegui.calc.pile.member import Member
from pilegui.calc.pile.needs import lacking, missing_for_bending, missing_for_compression
from pilegui.calc.pile.rules import PileRules
from pilegui.calc.pile.section import is_tapered, toe_section
from pilegui.calc.pile.symbols import CORPS, A, F_a, F_b, P_a, S
from pilegui.calc.study import Study
from pilegui.model.lateral import LateralCase
from pilegui.model.piles import PileType
from pilegui.units import kinds
from pilegui.units.frames import SECTION

_WORKING_TO_FACTORED = 1.6
"""A case's loads are working loads of no stated kind, so its shear takes the factor on live load."""

M_a = Symbol("M_a", kinds.MOMENT, "allowable moment")
P = Symbol("P", kinds.FORCE, "size of the axial load")
k_n = Symbol("k_N", kinds.RATIO, "share of the bending stress that the axial load leaves")
k_s = Symbol("k_s", kinds.RATIO, "reduction for slenderness: one over the moment magnifier")

_MAGNITUDE = Formula(P, abs(N))
_FROM_YIELD = Formula(M_a, M_y / FS, LIMIT)
# These solve the Army Corps' sum of stress ratios, which a cap's piles also meet, for the moment.
_SHARE_FOR_BENDING = Formula(k_n, maximum(1 - abs(N) / (F_a * A), 0), CORPS, SECTION)
_STOCKY = Formula(M_a, k_n * F_b * S, CORPS, SECTION)
_SLENDER = (Formula(k_s, maximum(1 - N / P_ca, 0), CORPS), Formula(M_a, k_s * k_n * F_b * S, CORPS, SECTION))


def moment_check(case: LateralCase, result: PileResult, rules: PileRules, moment: float) -> Check:
    """Checks the greatest moment against a typed yield moment over its factor of safety, or by allowable stresses."""
    trace = Trace()
    trace.given(M_max, abs(moment))
    if case.yield_moment:
        trace.typed(M_y, case.yield_moment)
        trace.chosen(FS, case.safety_factor, SAFETY_FACTOR)
        trace.apply(_FROM_YIELD)
    elif result.pile.is_concrete or missing_for_bending(result.pile):
        return left_open(STRENGTH, yield_moment_needed(case, result.pile))
    else:
        try:
            _from_allowable_stresses(trace, case.N or 0.0, result, rules)
        except NotComputedError as error:
            return not_computed(STRENGTH, error)
    return compare(STRENGTH, trace, M_max, M_a, trace.clause)


def _from_allowable_stresses(trace: Trace, axial: float, result: PileResult, rules: PileRules) -> None:
    """Records `M_a`, the moment that a steel or timber pile allows beside its axial load."""
    pile = result.pile
    member = Member(pile, softest_clay(pile, result.profile), rules)
    allowed = member.stresses
    assert allowed
    section, slender = toe_section(pile), member.buckling if axial > 0 else None
    trace.remark("The working loads meet allowable stresses, which hold the factor of safety.")
    trace.typed(N, axial)
    trace.given(A, section.area, "at the toe" if is_tapered(pile) else "")
    trace.given(S, section.section_modulus)
    axial_stress, source = allowed[F_u if F_u in allowed.values else F_a], f"from pile type {pile.name}"
    if slender and slender[P_b] < axial_stress * section.area:
        trace.given(F_a, slender[P_b] / section.area, "as buckling allows")
    else:
        trace.given(F_a, axial_stress, source + ", in its upper region" * (F_u in allowed.values))
    trace.given(F_b, allowed[F_b], source)
    if slender:
        trace.given(P_ca, slender[P_ca])
    trace.apply(_SHARE_FOR_BENDING, *(_SLENDER if slender else (_STOCKY,)))


def shear_checks(case: LateralCase, pile: PileType, rules: PileRules, greatest: float) -> list[Check]:
    """Checks the greatest shear. Undescribed steel in concrete is asked for only if the working shear cracks it."""
    trace, described = Trace(), not missing_for_bending(pile)
    if not described and (not pile.is_concrete or missing_for_compression(pile)):
        return []
    trace.given(shear.V, greatest)
    if not pile.is_concrete:
        shear.allowable_shear(trace, pile)
        return [compare(shear.SHEAR, trace, shear.V, shear.V_a, trace.clause)]
    axial = case.N or 0.0
    trace.given(shear.V_u, _WORKING_TO_FACTORED * greatest, f"{_WORKING_TO_FACTORED} times the working shear")
    trace.given(P_u, min(axial, _WORKING_TO_FACTORED * axial), "compression helps, so it is not factored" * (axial > 0))
    clause = rules.record_shear_strength(trace, pile)
    if described:
        check = compare(shear.SHEAR, trace, shear.V_u, shear.V_r, clause)
        return [shear.open_without_spiral(check, pile)]
    error = lacking(pile, missing_for_bending(pile), "since its concrete alone does not carry the shear")
    return [left_open(shear.SHEAR, error)] if greatest > trace[shear.V_c] else []


def within_axial_strength(study: Study, case: LateralCase, result: PileResult, rules: PileRules) -> Study:
    """Gives the study with a failure if the axial load alone is too much, which a factor on bending would not show."""
    axial, pile = case.N or 0.0, result.pile
    if axial > 0 and pile.free_length and (fields := Member(pile, None, rules).lacks_for_buckling):
        return replace(
            study, checks=[*study.checks, left_open(BUCKLING, lacking(pile, fields, "since it stands free"))]
        )
    # A concrete pile has no allowable tension here, since its typed yield moment must allow for that.
    allowable = result.structural if axial > 0 else Member(result.pile, None, rules).allowable_tension
    if allowable is None or not axial or (allowable.value is not None and allowable.value >= abs(axial)):
        return study
    if allowable.value is None:
        unknown = not_computed(STRENGTH, NotComputedError(allowable.source, *allowable.needs))
        check = governing([unknown, *(c for c in study.checks if c.id == STRENGTH.id)])
    else:
        trace = Trace()
        trace.typed(N, case.N)
        trace.apply(_MAGNITUDE)
        trace.given(P_a, allowable.value, allowable.source)
        check = compare(STRENGTH, trace, P, P_a, LIMIT, reason="The axial load alone is more than the pile allows.")
    return replace(study, checks=[*(each for each in study.checks if each.id != STRENGTH.id), check])
