"""Which foundations share a chapter, and which of their checks are worked at each depth."""

from collections.abc import Callable, Hashable, Iterable, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import NamedTuple, TypeVar

from pilegui.calc.analysis.results import Results
from pilegui.calc.building.frames.beam_result import BeamResult
from pilegui.calc.cap.result import CapResult
from pilegui.calc.formula.check import GROUPS, Check, Status, governing
from pilegui.report.depth import Depth

T = TypeVar("T")

_MOST_TYPES = 4
"""More types of cap than this share one chapter. Each then has only its governing checks worked."""
_MAIN_KINDS = {
    "pile load": ("pile_compression",),
    "uplift": ("pile_tension",),
    "bending": ("flexure_", "top_flexure_", "skew_flexure", "beam_flexure", "beam_top_flexure", "tie"),
    "struts and nodes": ("strut", "column_node", "pile_node"),
    "shear": ("one_way_shear_", "deep_shear_", "skew_shear", "corner_shear", "local_shear", "beam_shear"),
    "column punching": ("column_punching", "control_punching", "deep_punching", "wall_punching", "wall_face_punching"),
}
"""These are worked in every chapter. Each has the ids of its checks, where a final _ stands for _x and _y."""
_OTHER_KINDS = {
    "pile punching": ("pile_punching", "pile_face_punching", "pile_group_punching"),
    "crushing and torsion": ("shear_crushing_", "beam_crushing", "torsion"),
    "layout": ("pile_spacing", "edge_distance", "clash", "base_spacing", "toe_clash", "stagger"),
    "bearing": ("column_bearing", "pile_bearing"),
    "column dowels": ("column_dowels", "dowel_development"),
    "anchorage": ("development_", "beam_anchorage"),
    "least steel": ("minimum_steel_", "beam_minimum_steel", "centre_band", "slab_minimum_steel"),
    "placing of bars": (
        *("bar_spacing", "bar_fit", "link_spacing", "leg_spacing", "side_steel"),
        *("cover", "minimum_depth", "pile_embedment", "bar_level"),
    ),
}
"""These are worked where they govern the job. So is any check that is not listed, as a kind of its own."""
_KINDS = {
    stem + axis: kind
    for kind, stems in (_MAIN_KINDS | _OTHER_KINDS).items()
    for stem in stems
    for axis in ("xy" if stem.endswith("_") else ("",))
}
_SKEW = "skew_flexure"
"""Its working takes the strength of the bars from that of plain flexure, which is therefore worked with it."""


class Case(NamedTuple):
    """A check, and the cap, wall or beam that it is of."""

    owner: CapResult
    check: Check


@dataclass(frozen=True, eq=False)
class MarkGroup:
    """The foundations that one opening page stands for, which are caps of one mark or beams of one section."""

    marks: tuple[str, ...]
    members: tuple[CapResult, ...]

    @cached_property
    def lead(self) -> CapResult:
        return _worst(Case(each, each.governing) for each in self.members).owner

    @cached_property
    def cases(self) -> list[Case]:
        """Each check where it is worst among the members, in the order of the groups."""
        members = sorted(self.members, key=lambda each: each is not self.lead)
        every = (Case(owner, check) for owner in members for check in owner.checks)
        found = map(_worst, grouped(every, lambda case: case.check.id))
        return sorted(found, key=lambda case: GROUPS.index(case.check.topic.group))


@dataclass(eq=False)
class Chapter:
    """One or all types of cap, or a section of beam or wall, with an opening page for each of its groups."""

    key: str
    """The project's list that holds its members."""
    groups: list[MarkGroup]
    worked: list[Case] = field(default_factory=list)

    @property
    def lead(self) -> CapResult:
        return _worst(Case(group.lead, group.lead.governing) for group in self.groups).owner

    @property
    def cases(self) -> list[Case]:
        return [case for group in self.groups for case in group.cases]


def chapters_of(results: Results, names: frozenset[str] | None, depth: Depth) -> list[Chapter]:
    """With `names`, each named foundation has a chapter to itself."""
    marks = results.marks
    if names is not None:
        chapters = [Chapter(key, [MarkGroup((marks.of(each).name,), (each,))]) for key, each in _named(results, names)]
    else:
        caps = [MarkGroup((mark.name,), mark.members) for mark in marks.caps]
        chapters = [Chapter("caps", groups) for groups in grouped(caps, _type_of)]
        if len(chapters) > _MOST_TYPES and depth != "full":
            chapters = [Chapter("caps", caps)]
    if names is None or names <= results.caps.keys():
        beams = [each for each in results.beams.values() if names is None or _rests_on(each, names)]
        chapters += _by_section(results, "walls", results.walls.values(), depth)
        chapters += _by_section(results, "beams", beams, depth)
    if depth != "summary":
        _choose_working(chapters, depth)
    return chapters


def grouped(things: Iterable[T], key: Callable[[T], Hashable]) -> list[list[T]]:
    groups: dict[Hashable, list[T]] = {}
    for thing in things:
        groups.setdefault(key(thing), []).append(thing)
    return list(groups.values())


def kind_of(check: Check) -> str:
    return _KINDS.get(check.id, check.id)


def _type_of(group: MarkGroup) -> str:
    return group.members[0].layout.cap.type


def _named(results: Results, names: frozenset[str]) -> list[tuple[str, CapResult]]:
    lists = (("caps", results.caps), ("walls", results.walls), ("beams", results.beams))
    return [(key, each) for key, found in lists for name, each in found.items() if name in names]


def _rests_on(beam: BeamResult, caps: frozenset[str]) -> bool:
    seats = beam.run.path.seats
    return not seats or any(seat.name in caps for seat in seats)


def _by_section(results: Results, key: str, members: Iterable[CapResult], depth: Depth) -> list[Chapter]:
    """Beams or walls of one section share an opening page. On the full sheets, only those with the same bars do."""

    def section(each: CapResult) -> Hashable:
        layout, cap_type = each.layout, each.layout.cap_type
        return cap_type.edge, cap_type.thickness, cap_type.fc, cap_type.fy, layout.pile.name, is_strap(each)

    def steel(each: CapResult) -> Hashable:
        if isinstance(each, BeamResult):
            return depth == "full" and beam_steel(each)
        return results.marks.of(each).name

    def group_of(alike: list[CapResult]) -> MarkGroup:
        return MarkGroup(tuple(dict.fromkeys(results.marks.of(each).name for each in alike)), tuple(alike))

    return [Chapter(key, list(map(group_of, grouped(alike, steel)))) for alike in grouped(members, section)]


def is_strap(beam: CapResult) -> bool:
    return "lever_rule_reaction" in beam.values


def beam_steel(beam: BeamResult) -> Hashable:
    """A key that is equal for beams of one section whose bars differ only in length."""
    if not (cage := beam.cage):
        return None
    return cage.top.bars, cage.bottom.bars, cage.side and cage.side.bars, *cage.links[:2], beam.beam.cover


def _choose_working(chapters: Sequence[Chapter], depth: Depth) -> None:
    by_list = grouped(chapters, lambda chapter: chapter.key)
    chosen = [case for alike in by_list for case in _worst_of_each_kind(c for each in alike for c in each.cases)]
    for chapter in chapters:
        cases = chapter.cases
        chosen += [case for case in cases if depth == "full" or case.check.status is Status.FAIL]
        chosen += _worst_of_each_kind(case for case in cases if kind_of(case.check) in _MAIN_KINDS)
        for groups in grouped(chapter.groups, _type_of) if chapter.key == "caps" else [chapter.groups]:
            lead, own = Chapter(chapter.key, groups).lead, [case for group in groups for case in group.cases]
            chosen += [case for case in own if case.check is lead.governing]
            concrete = [case for case in own if case.check.topic.group in ("Bending", "Shear") and case.check.demand]
            chosen += [_worst(concrete)] if concrete else []
    known = {(id(owner), id(check)) for owner, check in chosen}
    for chapter in chapters:
        cases = chapter.cases
        worked = [case for case in cases if (id(case.owner), id(case.check)) in known]
        if depth != "full":
            if any(check.id == _SKEW for _, check in worked) and not any(map(_is_plain_flexure, worked)):
                worked += _worst_of_each_kind(filter(_is_plain_flexure, cases))
            worked.sort(key=_order_in(cases))
        chapter.worked = worked


def _worst_of_each_kind(cases: Iterable[Case]) -> list[Case]:
    loaded = (case for case in cases if case.check.utilisation or case.check.demand)
    return list(map(_worst, grouped(loaded, lambda case: kind_of(case.check))))


def _is_plain_flexure(case: Case) -> bool:
    return case.check.id.startswith(("flexure_", "top_flexure_"))


def _order_in(cases: Sequence[Case]) -> Callable[[Case], tuple[int, int]]:
    ids = {name: index for index, name in enumerate(dict.fromkeys(case.check.id for case in cases))}
    return lambda case: (GROUPS.index(case.check.topic.group), ids[case.check.id])


def _worst(cases: Iterable[Case]) -> Case:
    found = list(cases)
    worst = governing(case.check for case in found)
    return next(case for case in found if case.check is worst)
