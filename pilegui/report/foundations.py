"""The chapter of a type of cap, wall or beam: an opening page for each mark, then the analysis and the working."""

from dataclasses import replace

from pilegui.calc.analysis.results import Results
from pilegui.calc.building.frames.beam_result import BeamResult
from pilegui.calc.cap.result import CapResult
from pilegui.calc.formula.trace import Entry, Remark, Row, Step, Working
from pilegui.model.project import NOUNS
from pilegui.report import opening, particulars, views
from pilegui.report.selection import Chapter, grouped, is_strap
from pilegui.report.story import Story
from pilegui.report.studies import write_study
from pilegui.report.tables import Cell, typed
from pilegui.units import kinds
from pilegui.units.show import in_display_unit

_COMBINATIONS_ACROSS = 5


def write_chapter(story: Story, results: Results, chapter: Chapter, with_bars: bool, with_working: bool) -> None:
    is_single, slots = len(chapter.groups) == 1, []
    for index, group in enumerate(chapter.groups):
        story.new_page()
        if not index:
            story.chapter(
                opening.title_of(group, chapter.key) if is_single and len(group.marks) == 1 else _title(story, chapter)
            )
        if not is_single:
            story.part(opening.title_of(group, chapter.key))
        slots.append(story.page_slot())
    story.new_page()
    for group in chapter.groups if with_bars and story.depth != "summary" else ():
        particulars.write_zones(story, results, group.lead)
    places = _write_working(story, results, chapter) if with_working and story.depth != "summary" else {}
    for group, slot in zip(chapter.groups, slots, strict=True):
        opening.write(slot, results, group, chapter.key, places, with_bars)


def _title(story: Story, chapter: Chapter) -> str:
    lead = chapter.lead
    cap_type = lead.layout.cap_type
    if chapter.key == "caps":
        is_one_type = all(group.lead.layout.cap.type == cap_type.name for group in chapter.groups)
        return f"Cap type {cap_type.name}" if is_one_type else "Caps"
    sizes = (in_display_unit(each, kinds.SIZE, story.system) for each in (2 * (cap_type.edge or 0), cap_type.thickness))
    noun = "Strap" if is_strap(lead) else NOUNS[chapter.key].capitalize()
    return f"{noun}s of {' × '.join(sizes)} {kinds.SIZE.unit(story.system)}"


def _write_working(story: Story, results: Results, chapter: Chapter) -> opening.Places:
    is_shared, is_full = sum(len(group.members) for group in chapter.groups) > 1, story.depth == "full"

    def of(owner: CapResult) -> str:
        return f", {NOUNS[chapter.key]} {owner.name}" * is_shared

    leads = [group.lead for group in chapter.groups] if is_full else [chapter.lead]
    titles: set[str] = set()
    for owner in dict.fromkeys((*leads, *(owner for owner, _ in chapter.worked))):
        # A cap that is not a lead adds only the kinds of study that no other has shown.
        for study in (
            each for each in owner.studies if owner in leads or each.title.partition(" at ")[0] not in titles
        ):
            titles.add(study.title.partition(" at ")[0])
            write_study(story, replace(study, checks=(), notices=()), results.context, study.title + of(owner), True)
        if owner in leads or any(each is owner and check.id == "pile_compression" for each, check in chapter.worked):
            _reactions(story, chapter, owner, of(owner))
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
        rows: list[list[str | Cell]] = [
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
    groups = [group for group in chapter.groups if group.lead.steel and owners.keys() & set(group.members)]
    with_top = any(check.id.startswith("top_") for _, check in chapter.worked)
    mats = [(group.marks[0], mat) for group in groups if group.lead.steel for mat in group.lead.steel.mats]
    mats = [(mark, mat) for mark, mat in mats if with_top or not mat.top]
    entries: list[Entry] = []
    for alike in grouped(mats, lambda pair: (pair[1].top, round(pair[1].depth, 6), pair[1].bars.size)):
        mat, working = alike[0][1], list(Working(alike[0][1].depth_trace))
        if any(isinstance(entry, Step) for entry in working):
            places = ("xy"[each.axis] + f" in {mark}" * (len(groups) > 1) for mark, each in alike)
            ways = " and ".join(dict.fromkeys(places))
            title = f"{'Top' if mat.top else 'Bottom'} {ways}"
            entries += [Remark(title, True, Row("Effective depth of each mat", title)), *working]
    if entries:
        story.part("Effective depths")
        story.working(entries, "Effective depths")
