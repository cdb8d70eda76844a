"""The analysis of one beam of a grillage: its own piles, and then its concrete."""

from collections.abc import Iterator
from dataclasses import replace
from typing import cast

import numpy as np

from pilegui.calc.beam.applied import idle_loads
from pilegui.calc.beam.design import topics
from pilegui.calc.beam.design.assumed_site import on_an_assumed_site
from pilegui.calc.beam.design.concrete import check_beam
from pilegui.calc.beam.design.marks import beam_marks
from pilegui.calc.beam.design.section import BeamSteel
from pilegui.calc.building.frames.beam_forces import loaded_beam
from pilegui.calc.building.frames.beam_result import BeamResult, beam_layout
from pilegui.calc.building.frames.beam_studies import forces_study, grillage_study
from pilegui.calc.building.frames.end_forces import beam_framing
from pilegui.calc.building.frames.group import Group, Solved
from pilegui.calc.building.frames.lever_rule import lever_rules
from pilegui.calc.building.frames.runs import Run
from pilegui.calc.building.wall import in_terms_of, own_input, with_pile_dowels
from pilegui.calc.cap import topics as cap_topics
from pilegui.calc.cap.analysis import analyse_cap, leaving_to_others
from pilegui.calc.cap.concrete.bearing import pile_bearing
from pilegui.calc.cap.concrete.rules import concrete_needs
from pilegui.calc.cap.forces.factored_forces import factored_cap
from pilegui.calc.cap.geometry.layout import Layout
from pilegui.calc.cap.open_items import LEFT_OUT
from pilegui.calc.cap.result import CapResult
from pilegui.calc.formula.check import GROUPS, Check, NotComputedError, left_open, missing, not_computed, one_of_each
from pilegui.calc.formula.notice import Need, Notice, distinct, unused
from pilegui.calc.formula.usage import Condition, Usage, unused_fields
from pilegui.model.beams import Beam
from pilegui.model.inputs import Input, input_of
from pilegui.units import kinds
from pilegui.units.kinds import System
from pilegui.units.parse import quantity_of

_HAS_PILES = Condition[Run](lambda run: run.beam.pile_type, "The beam has no piles of its own.")
_HAS_WIDTHS = Condition[Run](
    lambda run: run.basis.code.seismic_ties.least_sds is None, "Only EN 1992-1-1 gives a crack width."
)
_USAGE: Usage[Run] = {
    "spacing": (Condition(lambda run: not run.beam.piles, "The places of its piles are typed."),),
    "pile_module": (Condition(lambda run: run.beam.spacing and not run.beam.piles, "It is for piles at a spacing."),),
    "cut_off": (_HAS_PILES,),
    "crack_limit": (_HAS_WIDTHS,),
    "lasting_live": (_HAS_WIDTHS,),
}


def analyse_beam(run: Run, group: Group, site_is_a_line: bool) -> BeamResult:
    """Beside surveyed caps, a beam is checked on the piles as driven with the steel that was designed as drawn."""
    layout, beam = beam_layout(run), run.beam
    with np.errstate(all="ignore"):
        result = _analysed(run, layout, group, group.drawn, site_is_a_line, beam)
        if group.is_built:
            as_built = with_steel(beam, result.cage, "SI") if result.cage else beam
            result = _analysed(run, layout, group, group.driven, site_is_a_line, as_built)
    checks = sorted(one_of_each(result.checks), key=lambda check: GROUPS.index(check.topic.group))
    notices = (*(each._replace(input=own_input(each.input, beam)) for each in result.notices), *_notices(run))
    result = replace(result, checks=tuple(in_terms_of(check, beam) for check in checks), notices=distinct(notices))
    return cast("BeamResult", leaving_to_others(result))


def _analysed(
    run: Run, layout: Layout, group: Group, solved: Solved | NotComputedError, site_is_a_line: bool, beam: Beam
) -> BeamResult:
    """`beam` is the run's own, or a copy whose steel is fixed."""
    if isinstance(solved, NotComputedError):
        stopped = replace(not_computed(topics.GRILLAGE, solved), needs=(*solved.needs, *concrete_needs(layout)))
        return BeamResult(layout, run.piles, (stopped,), run=run)
    piles = CapResult(layout, run.piles, ())
    if len(layout.piles):
        piles = _own_piles(replace(layout, framing=beam_framing(group, solved, run, site_is_a_line)), run)
    loaded, cage = replace(loaded_beam(run, group, solved), beam=beam), None
    studies = [*lever_rules(run, group, solved, loaded), grillage_study(run, group, solved), *piles.studies]
    try:
        rules = layout.basis.code.beam_rules(layout).ground_beam
        cage, checks = check_beam(loaded, rules)
        checks, assumed = on_an_assumed_site(checks, loaded, rules)
        piles = replace(piles, notices=(*piles.notices, *assumed))
        studies.insert(0, forces_study(loaded))
    except NotComputedError as error:
        checks = [not_computed(topics.CONCRETE, error)]
    fields = vars(piles).keys() & CapResult.__dataclass_fields__.keys()
    return replace(
        BeamResult(**{name: getattr(piles, name) for name in fields}, run=run, loaded=loaded, cage=cage),
        checks=(*piles.checks, *checks, *_cases_left_out(run)),
        studies=tuple(studies),
        other_bars=(*(beam_marks(cage) if cage else ()), *piles.other_bars),
    )


def _own_piles(layout: Layout, run: Run) -> CapResult:
    """The checks of the beam's piles, which are those of a cap's, and of their bearing on the beam."""
    result = with_pile_dowels(analyse_cap(layout, run.table, run.piles, with_concrete=False), run.table)
    checks, pile = list(result.checks), layout.pile
    if result.actions and result.forces:
        try:
            checks.append(
                pile_bearing(factored_cap(layout, result.actions, result.forces), layout.basis.code.cap_rules(layout))
            )
        except NotComputedError as error:
            checks.append(not_computed(cap_topics.PILE_BEARING, error))
        if result.forces.lateral and cap_topics.PILE_LATERAL.id not in result.by_id:
            reason = (
                f"A beam's piles are not analysed by p-y, so pile type “{pile.name}” needs an allowable lateral load."
            )
            need = Need(input_of(pile, "allowable_lateral"), reason, "50 kN")
            checks.append(not_computed(cap_topics.PILE_LATERAL, missing(need)))
    # The beam's weight is a load of the grillage, so the study of a cap's weight would show nothing.
    return replace(
        result, checks=tuple(checks), studies=tuple(each for each in result.studies if "dead_weight" not in each.values)
    )


def _cases_left_out(run: Run) -> Iterator[Check]:
    """A check that is not computed where the combinations leave out a load that is typed on the beam."""
    table, typed = run.table, {load.case for load in run.beam.loads}
    loaded = np.array([case.name in typed for case in table.cases], dtype=bool)
    is_combined = {case.name for case in table.cases if case.kind.startswith(("other", "combined"))}
    if lost := table.left_out(loaded):
        reason = f"Load case “{lost[0]}” has loads but is in no combination."
        yield not_computed(cap_topics.LOADS, missing(Need(Input("combinations"), reason)))
    elif lacking := sorted(set(table.left_out(loaded, "strength")) - is_combined):
        reason = f"No strength combination includes load case {', '.join(lacking)}. Add one, or say why none is needed."
        yield left_open(LEFT_OUT, reason)


def with_steel(beam: Beam, cage: BeamSteel, system: System) -> Beam:
    """The beam with this steel as if it were typed."""
    bars = {"top_bars": cage.top.bars, "bottom_bars": cage.bottom.bars, "links": cage.links.legs}
    bars |= {"side_bars": cage.side.bars} if cage.side else {}
    spacing = quantity_of(cage.links.spacing, kinds.SIZE, system)
    return beam.model_copy(update={**{key: str(each) for key, each in bars.items()}, "link_spacing": spacing})


def _notices(run: Run) -> Iterator[Notice]:
    beam = run.beam
    yield from unused_fields(_USAGE, beam, run, input_of(beam), f"Beam {beam.name}")
    yield from idle_loads(beam)
    if beam.restraint != "none" and not beam.pile_type:
        yield unused(input_of(beam, "restraint"), f"“restraint” of Beam {beam.name} has no effect. {_HAS_PILES.reason}")
    if thin := [seat.name for seat in run.path.seats if seat.layout.cap_type.thickness < beam.depth - 0.001]:
        message = (
            f"Beam {beam.name} is deeper than cap {', '.join(thin)}. Its bottom bars are taken as anchored there, so "
            "carry its full depth through the cap, or thicken the cap."
        )
        yield Notice("deeper_than_cap", message, input_of(beam, "depth"))
    for field, end in (("start", 0.0), ("end", run.axis.length)):
        is_held = run.path.fault or beam.pile_type or run.path.cap_at(end) or run.is_joined_at(end)
        if not is_held:
            message = f"The {field} of beam {beam.name} meets no cap, pile or beam, so it is a cantilever."
            yield Notice("free_end", message, input_of(beam, field))
