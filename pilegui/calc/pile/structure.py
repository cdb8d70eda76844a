"""Everything that is worked out for a pile type as a member."""

from collections.abc import Sequence
from dataclasses import replace
from functools import partial
from typing import NamedTuple

from pilegui.calc.code import DesignCode
from pilegui.calc.formula.check import NotComputedError, Topic, not_computed
from pilegui.calc.formula.doubts import SourceDoubt
from pilegui.calc.formula.trace import Trace, Working
from pilegui.calc.pile.buckling import P_b, P_c, slenderness
from pilegui.calc.pile.couplings import has_couplings, torque_study
from pilegui.calc.pile.design_strength import design_strength
from pilegui.calc.pile.figures import cost_chart, interaction_chart, pile_sheet
from pilegui.calc.pile.handling import Lift, handling
from pilegui.calc.pile.holes import dowel_guides
from pilegui.calc.pile.interaction import Diagram
from pilegui.calc.pile.limits import driving_trace, f_dc, f_dt
from pilegui.calc.pile.lower_shaft import record_reach
from pilegui.calc.pile.member import Member, shaken_member, weakest_member
from pilegui.calc.pile.needs import lacking
from pilegui.calc.pile.notices import member_notices
from pilegui.calc.pile.prestress import prestress_study
from pilegui.calc.pile.section import is_tapered
from pilegui.calc.pile.spiral import detailing_study
from pilegui.calc.pile.support import Liquefied, causes_in_words
from pilegui.calc.pile.symbols import MEMBERS, MODULUS, F_a, N_bRd, P_a, P_u
from pilegui.calc.study import Allowable, Amount, Context, Figure, Study
from pilegui.model.bars import read_bars
from pilegui.model.piles import PileType
from pilegui.model.soil import SoilProfile
from pilegui.units import kinds

DESCRIPTION = Topic("pile_section", "The pile's section", group=MEMBERS)
_TITLE, _SHAKEN = "Structural capacity", "Buckling in liquefied ground"


class Structure(NamedTuple):
    allowable: Allowable | None
    """The allowable compression. It is None where the pile's material is not described, and so not checked."""
    studies: tuple[Study, ...]


def analyse_structure(
    pile: PileType, profiles: Sequence[SoilProfile], code: DesignCode, liquefied: Liquefied
) -> Structure:
    """Gives a pile type's own allowable load and its studies, in the borehole where it buckles first."""
    member, shaken = weakest_member(pile, profiles, code), shaken_member(pile, profiles, code, liquefied)
    notices = member_notices(pile, shaken or member)
    try:
        allowable, studies = _allowable(member), [*filter(None, _studies(member, code))]
    except NotComputedError as error:
        allowable = Allowable(None, str(error), needs=error.needs)
        studies = [Study(_TITLE, checks=[not_computed(DESCRIPTION, error)])]
    studies += filter(None, [_shaken_study(shaken) if shaken else None, torque_study(pile)])
    if notices:
        first = studies.pop(0) if studies and studies[0].title == _TITLE else Study(_TITLE)
        studies.insert(0, replace(first, notices=notices))
    return Structure(allowable, tuple(studies))


def _allowable(member: Member) -> Allowable | None:
    if member.stresses is None:
        return None
    if member.capacity == member.stresses[P_a]:
        limit = "design resistance" if member.rules.limit_state else "allowable stresses"
    else:
        limit = "buckling" if member.buckling and member.capacity == member.buckling[P_b] else "lower section"
    factored = f", over a load factor of {member.rules.live_load_factor:g}" * bool(member.rules.limit_state)
    return Allowable(member.capacity, f"{limit} of {member.pile.name}{factored}")


def _studies(member: Member, code: DesignCode) -> list[Study | None]:
    pile, lifted, joint = member.pile, handling(member), member.pile.connection
    guides = dowel_guides(member, read_bars(joint.dowels)) if joint and joint.by_dowels and joint.dowels else None
    return [
        _capacity_study(member, lifted.lift if lifted else None, code),
        _buckling_study(member),
        _lower_study(member, member.lower) if member.lower else None,
        prestress_study(pile, member.prestress) if member.prestress else None,
        _interaction_study(member, member.diagram) if member.diagram else None,
        lifted.study if lifted else None,
        _driving_limits_study(member),
        detailing_study(member),
        guides if guides and guides.checks else None,
    ]


def _capacity_study(member: Member, lift: Lift | None, code: DesignCode) -> Study | None:
    pile, allowable = member.pile, _allowable(member)
    if not (allowable and member.stresses and member.section):
        note = str(lacking(pile, member.lacks, "before its own strength can be found"))
        if pile.has_short_casing and not pile.casing_length:
            note += " Its casing is taken to stop at the bond length. If it goes on to the toe, type its length."
        return Study(_TITLE, notes=[note]) if pile.length or pile.strands else None
    values = {
        "structural_allowable": Amount("Allowable on the pile itself", allowable.value, kinds.FORCE),
        "allowable_stress": Amount("Allowable axial stress", float(member.stresses[F_a]), kinds.STRESS),
        "section_area": Amount("Area", member.section.area, kinds.BAR_AREA),
        "section_modulus": Amount("Section modulus", member.section.section_modulus, MODULUS),
    }
    if member.rules.limit_state:
        resistance = Amount("Design resistance of the pile", design_strength(member).value, kinds.FORCE)
        values = {"structural_resistance": resistance} | values
        values["structural_allowable"] = values["structural_allowable"]._replace(label="Safe working load on it")
        values["allowable_stress"] = values["allowable_stress"]._replace(label="Safe working stress")
    if pile.price is not None:
        values["price"] = Amount("Cost of one pile", pile.price, kinds.RATIO)

    def figures(context: Context) -> list[Figure]:
        return [pile_sheet(member, lift, context), *(cost_chart(context, code) if pile.price else ())]

    return Study(_TITLE, values, (), Working(member.stresses), (), _capacity_notes(member), figures)


def _capacity_notes(member: Member) -> list[str]:
    pile = member.pile
    notes = ["Caps are checked against the lesser of this load and the ground's, and their working says which governs."]
    if member.rules.limit_state:
        notes = [
            "A cap's factored loads meet the design resistance. The working load is for checks that have no factored "
            "load, such as the force at the neutral plane."
        ]
    if member.stresses and member.capacity != member.stresses[P_a]:
        notes.append("The working below is for the upper section when it is supported. A later study governs.")
    notes += member.rules.notes
    if pile.is_concrete and not member.diagram:
        steel = "strands are" if pile.material == "prestressed" else "bars and their yield strength are"
        notes.append(f"The {steel} not described, so the pile's strength in tension and bending is not known.")
    if pile.material == "steel":
        notes.append("No steel is taken off for corrosion: enter the thickness that will remain.")
    return [*notes, *member.rules.stresses.notes(pile)]


def _buckling_study(member: Member) -> Study | None:
    if not (trace := member.buckling):
        return None
    values = {
        "buckling_allowable": Amount("Allowable against buckling", float(trace[P_b]), kinds.FORCE),
        "buckling_load": Amount("Elastic buckling load", float(trace[P_c]), kinds.FORCE),
        "slenderness": Amount("Slenderness", float(trace[slenderness]), kinds.RATIO),
    }
    notes = []
    if member.rules.limit_state:
        resistance = Amount("Design resistance to buckling", float(trace[N_bRd]), kinds.FORCE)
        values = {"buckling_resistance": resistance} | values
        values["buckling_allowable"] = values["buckling_allowable"]._replace(label="Safe load against buckling")
        if member.pile.is_concrete:
            notes.append("Creep is allowed for with φef = 1.2. The load is also held to the elastic one over 1.2.")
    elif member.pile.is_concrete:
        notes.append("Concrete takes 0.4 EI, reduced for creep as if 60 % of its load were sustained.")
        notes.append(SourceDoubt.SLENDER_CONCRETE)
    if member.pile.material == "timber":
        notes.append(SourceDoubt.SLENDER_TIMBER)
    if member.surround.gaps:
        notes.append(
            f"The pile is not held sideways in {causes_in_words(member.surround.gaps)}. Ground that is only marked as "
            "giving no support still keeps the cap in place, unless the cap lies in peat."
        )
    if member.surround.softest_clay is not None:
        notes.append(
            "The softest clay is taken to surround the whole pile, and the cap to hold its head in place. "
            f"{SourceDoubt.SOFT_CLAY}"
        )
    return Study("Buckling", values, working=Working(trace), notes=notes)


def _shaken_study(member: Member) -> Study | None:
    """Gives the buckling in liquefied ground. Where it cannot be computed, the caps say why."""
    try:
        study = _buckling_study(member)
    except NotComputedError as error:
        return Study(_SHAKEN, notes=[str(error)])
    if study is None:
        return None
    values = {f"liquefied_{key}": each._replace(label=f"{each.label}, liquefied") for key, each in study.values.items()}
    note = "It meets the combinations that may hold an earthquake, or all of them where none does."
    return replace(study, title=_SHAKEN, values=values, notes=[*study.notes, note])


def _lower_study(member: Member, lower: Member) -> Study:
    """Gives the strength of the section below a short cage or casing."""
    assert lower.stresses
    trace, part = Trace(), "cage" if member.pile.has_short_cage else "casing"
    reach = record_reach(trace, member.pile, member.rules)
    trace.heading(f"The section below the {part}")
    trace.extend(lower.stresses)
    if lower.buckling:
        trace.heading("Its buckling")
        trace.extend(lower.buckling)
    tension = Amount(f"Design tension below the {part}", lower.tensile_strength, kinds.FORCE)
    values = {
        "lower_tensile_strength": tension,
        "lower_allowable": Amount(f"Safe load below the {part}", lower.capacity, kinds.FORCE),
        "cage_reach": Amount(f"Useful length of the {part}", reach, kinds.LENGTH),
    }
    notes = [
        f"The whole compression is taken to reach below the {part}. Tension falls with the computed friction above. "
        "Caps and lateral cases check the tension, the bending and the shear there."
    ]
    if member.pile.has_short_casing:
        notes.append("The grout below the casing is taken as no wider than the casing.")
    return Study(f"Below the {part}", values, working=Working(trace), notes=notes)


def _interaction_study(member: Member, diagram: Diagram) -> Study:
    values = {
        "axial_strength": Amount("Design axial strength", diagram.axial_limit, kinds.FORCE),
        "bending_strength": Amount("Design bending strength", diagram.pure_bending, kinds.MOMENT),
        "tensile_strength": Amount("Design tensile strength", member.tensile_strength, kinds.FORCE),
    }
    shear = Trace()
    shear.heading("Shear strength under no axial load")
    shear.given(P_u, 0.0)
    member.rules.record_shear_strength(shear, member.pile)
    values["shear_strength"] = Amount("Design shear strength", float(shear[member.rules.shear_strength]), kinds.FORCE)
    notes = [
        "By strain compatibility with a rectangular stress block, for the weakest direction of bending. "
        + member.rules.strength.note,
        "Caps check it where a pile is bent, pulled or slender. Otherwise the axial check is enough.",
    ]
    if member.lower:
        notes.append("The tensile strength is the least along the pile. The rest are those of its upper part.")
    if is_tapered(member.pile):
        notes.append("It is that of the toe, since the greatest moment may act anywhere along the taper.")
    return Study("Section strength", values, (), Working(shear), (), notes, partial(interaction_chart, member))


def _driving_limits_study(member: Member) -> Study | None:
    pile = member.pile
    if (
        member.lacks
        or pile.material == "cast-in-place"
        or has_couplings(pile)
        or (pile.is_concrete and not member.diagram)
    ):
        return None
    trace = driving_trace(pile)
    values = {
        "driving_compression": Amount("Compression", float(trace[f_dc]), kinds.STRESS),
        "driving_tension": Amount("Tension", float(trace[f_dt]), kinds.STRESS),
    }
    notes = [SourceDoubt.DRIVING_LIMITS]
    return Study("Stresses allowed in driving", values, working=Working(trace), notes=notes)
