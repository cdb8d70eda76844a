"""The chapter of a type of cap, wall or beam: an opening page for each cage, then the analysis and the working."""

from dataclasses import replace

from pilegui.calc.analysis.results import Results
from pilegui.calc.building.frames.beam_result import BeamResult
from pilegui.calc.cap.result import CapResult
from pilegui.calc.formula.trace import Entry, Remark, Step, Working
from pilegui.model.project import NOUNS
from pilegui.report import opening, particulars, views
from pilegui.report.selection import Chapter, grouped
from pilegui.report.story import Story
from pilegui.report.studies import write_study
from pilegui.report.tables import Row, typed
from pilegui.units import kinds
from pilegui.units.show import in_display_unit

_COMBINATIONS_ACROSS = 5
_HEADING_ROOM = 44.0


def write_chapter(story: Story, results: Results, chapter: Chapter, with_zones: bool, with_working: bool) -> None:
    is_single, slots = len(chapter.cages) == 1, []
    for index, cage in enumerate(chapter.cages):
        story.new_page()
        if not index:
            story.chapter(opening.title_of(cage, chapter.key) if is_single else _title(story, chapter))
        if not is_single:
            story.part(opening.title_of(cage, chapter.key))
        slots.append(story.slot())
    for cage in chapter.cages if with_zones and story.depth != "summary" else ():
        particulars.write_zones(story, cage.lead, cage.marks[0])
    places = _write_working(story, results, chapter) if with_working and story.depth != "summary" else {}
    for cage, slot in zip(chapter.cages, slots, strict=True):
        opening.write(slot, results, cage, chapter.key, places, story.page_height - _HEADING_ROOM)


def _title(story: Story, chapter: Chapter) -> str:
    cap_type = chapter.lead.layout.cap_type
    if chapter.key == "caps":
        return f"Cap type {cap_type.name}"
    sizes = (in_display_unit(each, kinds.SIZE, story.system) for each in (2 * (cap_type.edge or 0), cap_type.thickness))
    return f"{NOUNS[chapter.key].capitalize()}s of {' × '.join(sizes)} {kinds.SIZE.unit(story.system)}"


def _write_working(story: Story, results: Results, chapter: Chapter) -> opening.Places:
    is_shared = sum(len(cage.members) for cage in chapter.cages) > 1

    def of(owner: CapResult) -> str:
        return f": {owner.name}" * is_shared

    for lead in [cage.lead for cage in chapter.cages] if story.depth == "full" else [chapter.lead]:
        for study in lead.studies:
            write_study(story, replace(study, checks=(), notices=()), results.context, study.title + of(lead), True)
        _reactions(story, chapter, lead, of(lead))
    if story.depth != "full":
        _depths(story, chapter)
    places = {}
    for owner, check in chapter.worked:
        story.part(check.topic.title + of(owner))
        places[owner.name, check.id] = story.place
        story.check(check, None if isinstance(owner, BeamResult) else views.sketch(story, owner, check))
    return places


def _reactions(story: Story, chapter: Chapter, cap: CapResult, suffix: str) -> None:
    """For each combination that governs a check; at standard depth, one that is worked."""
    if not (cap.actions and cap.forces and len(cap.layout.piles)):
        return
    checks = cap.checks if story.depth == "full" else [check for owner, check in chapter.worked if owner is cap]
    system, names, governing = story.system, cap.actions.names, {check.combination for check in checks}
    shown = [name for name in names if name in governing]
    if not shown:
        return
    story.part(f"Pile reactions{suffix}")
    along = ", along each pile's axis" * cap.layout.is_raked
    along += ", from the plate on the full springs" * bool(cap.rigidity and cap.rigidity.plate_governs)
    for start in range(0, len(shown), _COMBINATIONS_ACROSS):
        some = shown[start : start + _COMBINATIONS_ACROSS]
        loads = cap.forces.reactions[[names.index(name) for name in some]].round(6)
        sums = (in_display_unit(load, kinds.FORCE, system, 5) for load in loads.sum(axis=1))
        key = "; ".join(
            f"R{number} for {name} (sum {total})"
            for number, (name, total) in enumerate(zip(some, sums, strict=True), start + 1)
        )
        unit = kinds.LENGTH.unit(system)
        story.text(f"In {kinds.FORCE.unit(system)}{along}, at x and y in {unit}: {key}.", "faint", leads=True)
        rows: list[Row] = [
            [
                cap.layout.labels[index],
                *(typed(in_display_unit(value, kinds.LENGTH, system, 5)) for value in place),
                *(in_display_unit(load, kinds.FORCE, system) for load in loads[:, index]),
            ]
            for index, place in enumerate(cap.layout.piles)
        ]
        story.table(("Pile", "x", "y", *(f"R{start + 1 + i}" for i in range(len(some)))), rows, range(1, 9))


def _depths(story: Story, chapter: Chapter) -> None:
    """The effective depth of each mat of the caps that are worked, for the checks to refer to."""
    owners = dict.fromkeys(owner for owner, check in chapter.worked if check.topic.group in ("Bending", "Shear"))
    cages = [cage for cage in chapter.cages if cage.lead.steel and owners.keys() & set(cage.members)]
    mats = [(cage.marks[0], mat) for cage in cages if cage.lead.steel for mat in cage.lead.steel.mats]
    entries: list[Entry] = []
    for alike in grouped(mats, lambda pair: (pair[1].top, round(pair[1].depth, 6), pair[1].bars.size)):
        mat, working = alike[0][1], list(Working(alike[0][1].depth_trace))
        if any(isinstance(entry, Step) for entry in working):
            ways = " and ".join(dict.fromkeys(f"{'xy'[each.axis]}" + f" in {mark}" * (len(cages) > 1) for mark, each in alike))
            entries += [Remark(f"{'Top' if mat.top else 'Bottom'} bars along {ways}", False), *working]
    if entries:
        story.part("Effective depths")
        story.working(entries, "Effective depths")
