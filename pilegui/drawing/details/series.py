"""The runs of sheets that detail a job's reinforcement."""

import math
from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import cache
from itertools import product

import numpy as np

from pilegui.calc.analysis.cages import cages_of, practice_of
from pilegui.calc.analysis.results import Results
from pilegui.calc.detailing.cage import BarGroup, Cage
from pilegui.calc.detailing.caps import as_drawn
from pilegui.drawing.details import beams, cap_plans, cap_sections, notes
from pilegui.drawing.details.schedule import schedule_table
from pilegui.drawing.sheets.content import Block, Group, Notes, Page, Series
from pilegui.drawing.sheets.packing import sheets_for
from pilegui.drawing.sheets.scales import Scale
from pilegui.drawing.sheets.view import View

_ROOM_FOR_A_PLAN, _ROOM_FOR_A_SECTION = 80.0, 115.0
"""The most that one view of a small member takes of a sheet each way, in text heights."""
_ANNOTATION = 26.0
"""The least that a view's dimensions and call-ups add to its size, in text heights."""
_LEAST_PLAN_SCALE, _LEAST_PLAN = 50, 20.0
"""A plan that is reduced to save a sheet keeps this scale, and this length in text heights."""
_MOST_ZONES_IN_A_PLAN = 6
_MOST_PARTS = 8


def detail_series(results: Results, page: Page) -> Iterator[Series]:
    """The details of the caps and of the beams, and the bending schedule. A job with no known bars has none."""
    cages = list(cages_of(results))
    caps, others = ([cage for cage in cages if bool(cage.members[0].steel) == is_cap] for is_cap in (True, False))
    if caps:
        groups = _as_blocks("CAP-DETAIL", (cap_group(page, cage) for cage in caps))
        yield Series("Cap reinforcement", groups, notes.on_caps(caps))
    if others:
        groups = _as_blocks("BEAM-DETAIL", (beam_group(page, cage, len(others) == 1) for cage in others))
        yield Series("Beam reinforcement", groups, notes.on_beams(others))
    if cages:
        blocks: list[Block] = [schedule_table(page, cages)]
        detailed = {member for cage in cages for member in cage.members}
        if left_out := [each.name for each in results.foundations if each not in detailed]:
            blocks.append(Notes("Not scheduled", [f"The bars of these are not computed: {', '.join(left_out)}."]))
        yield Series("Bar bending schedule", [Group("", blocks)], notes.on_the_schedule(practice_of(results)))


def _as_blocks(stem: str, groups: Iterable[Group]) -> Iterator[Group]:
    for number, group in enumerate(groups, 1):
        for view in (each for each in group.blocks if isinstance(each, View)):
            view.block = f"{stem}-{number}"
        yield group


def _fitted(
    page: Page, size: Sequence[float], draw: Callable[[Scale], Sequence[View]], least_room: float, largest: float
) -> Sequence[View]:
    """At the largest scale that suits a member of this true size. A large member may take the whole sheet."""
    room = [max(least_room * page.text_height, 1000 * extent / 50 + 50 * page.text_height) for extent in size]
    width, height = min(room[0], page.width), min(room[1], page.height)
    # Scales at which the concrete alone is too large are not tried.
    margin = _ANNOTATION * page.text_height
    ratios = (1000 * extent / max(side - margin, 20) for extent, side in zip(size, (width, height), strict=True))
    return page.fitted(draw, min(max(largest, *ratios), 2000), width / page.width, height / page.height)


def cap_group(page: Page, cage: Cage) -> Group:
    layout, name = as_drawn(cage.members[0]), cage.name
    groups, size = cage.groups_in(cage.members[0].name), layout.outline.size.tolist()
    cuts = [cap_sections.cut_of(layout, axis) for axis in (0, 1)]
    uprights = [group for group in groups if group.role not in ("bottom", "top", "extra")]

    @cache
    def plans(scale: Scale) -> list[View]:
        views = [cap_plans.setting_out(page.view(f"{name} plan", scale), cage, cuts)]
        for title, shown in _layer_plans(groups):
            views.append(cap_plans.layers_on_plan(page.view(f"{name} {title}", scale), cage, shown))
        if uprights:
            views.append(cap_plans.uprights_on_plan(page.view(f"{name} {_kinds(uprights)}", scale), cage, uprights))
        return views

    @cache
    def sections(scale: Scale) -> list[View]:
        titles = (f"{name} section {letter}–{letter}" for letter in "AB")
        return [cap_sections.section(page.view(title, scale), cage, axis) for axis, title in enumerate(titles)]

    @cache
    def edge(scale: Scale) -> list[View]:
        view = page.view(f"{name} edge and pile head", scale)
        view.subtitle = "Part of section A–A"
        return [cap_sections.section(view, cage, 0, cap_sections.edge_window(cage))]

    def group_at(plan_scale: Scale, section_scale: Scale) -> Group:
        on_plan = plans(plan_scale)
        blocks: list[Block] = [*on_plan, *sections(section_scale)]
        if section_scale.ratio > cap_sections.LEGIBLE:
            blocks += page.fitted(edge)
        if cap_plans.is_tabled(on_plan[0], layout):
            blocks.append(cap_plans.coordinates(on_plan[0], cage))
        if zones := [group for group in groups if group.role == "extra"]:
            blocks.append(cap_plans.zones_table(on_plan[0], cage, zones))
        return Group(name, [*blocks, notes.notes_of(cage, page.system)])

    def scales_from(views: Sequence[View], least: float) -> list[Scale]:
        first = views[0].scale
        return [first, *(each for each in page.scales() if first.ratio < each.ratio <= least)]

    largest = 20 if max(size) < 1.5 else 24
    # A plan is not reduced to the point at which its dimensions and call-ups would be all that is seen.
    least = min(_LEAST_PLAN_SCALE, 1000 * max(size) / (_LEAST_PLAN * page.text_height))
    for_plans = scales_from(_fitted(page, size, plans, _ROOM_FOR_A_PLAN, largest), least)
    cut = _fitted(page, (max(size), layout.cap_type.thickness), sections, _ROOM_FOR_A_SECTION, largest)
    pairs = sorted(
        product(for_plans, scales_from(cut, cap_sections.LEGIBLE)), key=lambda pair: pair[0].ratio * pair[1].ratio
    )
    return _on_fewest_sheets(page, (group_at(*pair) for pair in pairs))


def _on_fewest_sheets(page: Page, choices: Iterable[Group]) -> Group:
    """The first of those that take the fewest."""
    tried = []
    for group in choices:
        if (count := sheets_for(page, group)) == 1:
            return group
        tried.append((count, group))
    return min(tried, key=lambda each: each[0])[1]


def _layer_plans(groups: Sequence[BarGroup]) -> Iterator[tuple[str, Sequence[BarGroup]]]:
    for face, letter in (("bottom", "B"), ("top", "T")):
        if mats := [group for group in groups if group.role == face]:
            yield f"{face} bars", mats
        zones = [group for group in groups if group.role == "extra" and group.layer[0] == letter]
        for start in range(0, len(zones), _MOST_ZONES_IN_A_PLAN):
            part = f", {start // _MOST_ZONES_IN_A_PLAN + 1}" * (len(zones) > _MOST_ZONES_IN_A_PLAN)
            yield f"extra {face} bars{part}", zones[start : start + _MOST_ZONES_IN_A_PLAN]


def _kinds(groups: Sequence[BarGroup]) -> str:
    names = {"side": "side bars", "legs": "links", "carriers": "links"}
    *others, last = dict.fromkeys(names.get(group.role, "dowels") for group in groups)
    return f"{', '.join(others)} and {last}" if others else last


def beam_group(page: Page, cage: Cage, is_alone: bool) -> Group:
    layout, name = cage.members[0].layout, cage.name

    def section(scale: Scale) -> list[View]:
        return [beams.cross_section(page.view(f"{name} section A–A", scale), cage)]

    size = float(layout.outline.size[1]), layout.cap_type.thickness
    cut = _fitted(page, size, section, _ROOM_FOR_A_SECTION, 20 if page.system == "SI" else 16)
    return Group(name, [*_elevations(page, cage, is_alone), *cut, notes.notes_of(cage, page.system)])


def _elevations(page: Page, cage: Cage, is_alone: bool) -> list[View]:
    """In one piece if that can be read, and otherwise in parts at about 1:50. A job's only beam may fill its sheet."""
    (start, end), views = beams.extent_of(cage), list[View]()
    longest = page.width if is_alone else min(0.6 * page.width, 330)
    for scale in page.scales(24):
        room = scale.ratio * max(page.width - _ANNOTATION / (2 if is_alone else 1) * page.text_height, 20) / 1000
        parts = math.ceil((end - start) / room)
        if (scale.ratio < 45 and (parts > 1 or 1000 * (end - start) / scale.ratio > longest)) or parts > _MOST_PARTS:
            continue
        stops, views = [-math.inf, *np.linspace(start, end, parts + 1)[1:-1].tolist(), math.inf], []
        for part in range(parts):
            title = f"{cage.name} elevation" + f", {part + 1} of {parts}" * (parts > 1)
            views.append(beams.elevation(page.view(title, scale), cage, (stops[part], stops[part + 1])))
        if all(map(page.holds, views)):
            break
    return views
