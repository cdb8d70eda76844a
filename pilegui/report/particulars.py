"""What an opening page says a cap, a wall or a beam is made of."""

from collections import Counter
from collections.abc import Callable, Sequence

from pilegui.calc.analysis.attention import in_words
from pilegui.calc.analysis.cages import cage_of
from pilegui.calc.analysis.results import Results
from pilegui.calc.building.frames.beam_result import BeamResult
from pilegui.calc.cap.concrete.extra_bars import Zone
from pilegui.calc.cap.geometry.layout import Footprint
from pilegui.calc.cap.result import CapResult
from pilegui.calc.detailing.cage import BarGroup, Cage
from pilegui.drawing.links import zone_extent, zone_text
from pilegui.model.inputs import Input
from pilegui.report import views
from pilegui.report.selection import MarkGroup, beam_steel, grouped
from pilegui.report.story import Story
from pilegui.report.tables import Cell, Row, typed
from pilegui.units import kinds
from pilegui.units.kinds import Kind, System
from pilegui.units.show import in_display_unit, with_unit

Fact = tuple[str, str | Cell]
_MOST_COLUMNS, _MOST_BEAMS, _MOST_ZONES, _MOST_VALUES = 4, 8, 3, 4
_ADDED = {"hangers": "hangers", "corner": "corner bars"}


def facts(story: Story, group: MarkGroup, key: str) -> list[Fact]:
    lead, system = group.lead, story.system
    layout, cap_type = lead.layout, lead.layout.cap_type

    def amount(value: float | None, kind: Kind = kinds.SIZE, default: float | None = None) -> str | Cell:
        if value is not None:
            return typed(with_unit(value, kind, system))
        return "–" if default is None else with_unit(default, kind, system)

    def of_members(label: str, read: Callable[[CapResult], str | Cell]) -> list[Fact]:
        """What may differ among the members. Where it does, each value names those that have it."""
        alike = grouped((lead, *(each for each in group.members if each is not lead)), read)
        if len(alike) == 1:
            return [(label, value)] if (value := read(lead)) else []
        texts = [_text(read(some[0])) or "none" for some in alike]
        named = [f"{text} ({_names(some)})" for text, some in zip(texts, alike, strict=True)]
        return [(label, "; ".join(named[:_MOST_VALUES]) + "; and others" * (len(named) > _MOST_VALUES))]

    def piles(each: CapResult) -> str | Cell:
        """A beam shares its end piles with others, so its own number would not match its elevation."""
        text = " and ".join(
            f"{count} × " * (key != "beams") + f"{name}, {_text(amount(each.piles[name].pile.width))}"
            for name, count in Counter(each.layout.type_names).items()
        )
        return text and typed(text)

    def cover(each: CapResult) -> str | Cell:
        return amount(each.layout.cap_type.cover, default=each.layout.cover)

    def on_cap(label: str, field: str, kind: Kind) -> list[Fact]:
        return of_members(label, lambda each: amount(value, kind) if (value := getattr(each.layout.cap, field)) else "")

    found, restraint = (
        of_members("Piles", piles),
        of_members("Restraint", lambda each: typed(each.layout.cap.restraint)),
    )
    found += [
        ("Concrete", amount(cap_type.fc, kinds.STRESS)),
        ("Steel", amount(cap_type.fy, kinds.STEEL_STRESS)),
    ]
    if isinstance(lead, BeamResult):
        lengths = sorted({round(each.run.axis.length, 3) for each in group.members if isinstance(each, BeamResult)})
        span = " to ".join(with_unit(each, kinds.LENGTH, system) for each in dict.fromkeys((lengths[0], lengths[-1])))
        found += [("Width", amount(lead.beam.width)), ("Depth", amount(lead.beam.depth)), ("Length", span)]
        return [*found, *of_members("Cover", cover), *_drawn(group)]
    if key == "walls" and lead.outline:
        length, width = layout.outline.size.tolist()
        found += [("Width", amount(width)), ("Depth", amount(cap_type.thickness))]
        found += [("Length", with_unit(length, kinds.LENGTH, system)), ("Cover", amount(None, default=layout.cover))]
        return [*found, *restraint, *_drawn(group)]
    is_surveyed = any(each.design for each in group.members)
    found += [
        ("Thickness", amount(cap_type.thickness)),
        ("Cover", cover(lead)),
        ("Pile embedment", amount(cap_type.embedment, default=layout.embedment)),
        ("Pile heads", typed(cap_type.pile_heads)),
        ("Method", typed(cap_type.method)),
        *restraint,
        *of_members("Pile forces", _solution),
        *of_members("Pile positions", lambda each: "as driven" if each.design else "as drawn" * is_surveyed),
        *on_cap("Passive pressure", "passive_pressure", kinds.PRESSURE),
        *on_cap("Fill", "fill_depth", kinds.SIZE),
        *on_cap("Slab", "slab_thickness", kinds.SIZE),
        *on_cap("Surcharge", "surcharge", kinds.PRESSURE),
        *on_cap("Water height", "water_height", kinds.LENGTH),
    ]
    if layout.cap.rotation:
        found.append(("Rotation", f"{in_display_unit(layout.cap.rotation, kinds.ANGLE, system)}°"))
    found += _columns(lead, system)
    shown = {_footprint(each, system) for each in layout.columns}
    every = dict.fromkeys(_footprint(column, system) for each in group.members for column in each.layout.columns)
    if others := [each for each in every if each not in shown]:
        listed = "; ".join(others[:_MOST_VALUES]) + "; and others" * (len(others) > _MOST_VALUES)
        found.append(("Other caps' columns", typed(listed)))
    return [*found, *_drawn(group)]


def _text(value: str | Cell) -> str:
    return value if isinstance(value, str) else value.text


def _names(members: Sequence[CapResult]) -> str:
    return ", ".join(each.name for each in members[:3]) + f" and {len(members) - 3} more" * (len(members) > 3)


def _solution(cap: CapResult) -> str:
    if not cap.forces:
        return ""
    return "from a plate" if cap.rigidity and cap.rigidity.plate_governs else "rigid cap"


def _drawn(group: MarkGroup) -> list[Fact]:
    return [("Drawn here", f"{group.lead.name}, the one that governs")] if len(group.members) > 1 else []


def _columns(cap: CapResult, system: System) -> list[Fact]:
    """Columns that are alike share a line."""
    described = [(each, _footprint(each, system)) for each in cap.layout.columns]
    found: list[Fact] = []
    for alike in grouped(described, lambda pair: (pair[0].role == "spread", pair[1])):
        names = [footprint.column.name for footprint, _ in alike]
        noun = "Load" if alike[0][0].role == "spread" else "Column"
        many = len(names) > _MOST_COLUMNS
        title = f"{len(names)} {noun.lower()}s" if many else f"{noun}{'s' * (len(names) > 1)} {', '.join(names)}"
        found.append((title, typed(alike[0][1])))
    return found


def _footprint(footprint: Footprint, system: System) -> str:
    def sides(sizes: Sequence[float]) -> str:
        return f"{' × '.join(in_display_unit(side, kinds.SIZE, system) for side in sizes)} {kinds.SIZE.unit(system)}"

    column = footprint.column
    size = footprint.size[:1] if column.shape in ("round", "ring") else footprint.size
    words = [sides(size) if footprint.has_a_shape else "no size"]
    words += [column.shape] * (column.shape != "rectangle")
    words += [f"on a {sides(footprint.plate)} plate"] if footprint.plate else []
    words += [f"turned {in_display_unit(footprint.rotation, kinds.ANGLE, system)}°"] * bool(footprint.rotation)
    words += [f"{with_unit(column.wall_thickness, kinds.SIZE, system)} thick"] * column.is_walled
    return ", ".join(words)


def write_bars(story: Story, results: Results, group: MarkGroup, size: float) -> None:
    """With the bar marks of the drawings. The extra bars of many zones share a row."""
    beams = [each for each in group.members if isinstance(each, BeamResult)]
    if len(group.marks) > 1 and beams:
        _bars_of_beams(story, results, beams, size)
    elif cage := cage_of(results, group.lead):
        extras = [each for each in cage.groups if each.role == "extra"]
        extras = extras if len(extras) > _MOST_ZONES else []
        rows = [_bar_row(each, cage, story.system) for each in cage.groups if each not in extras]
        if extras:
            marks, count = f"{extras[0].marks} to {extras[-1].marks}", sum(map(_across, extras))
            rows.append([marks, f"Extra bars in {len(extras)} zones", f"{count} in all", "–"])
        renamed = [each for each in cage.groups if each.size_name != each.size.name]
        note = f", where {renamed[0].size_name} is the working's {renamed[0].size.name}" if renamed else ""
        story.caption(f"Bars, with their marks on the drawings{note}")
        story.table(("Mark", "Use", "Bars", "Spacing"), rows, (), size, min(len(rows), 2))


def _across(bars: BarGroup) -> int:
    """How many bars a section cuts. The schedule has more, where they are made of several lengths."""
    if bars.lines:
        return len(bars.lines)
    return bars.in_each if bars.role == "side" else bars.count


def _bar_row(bars: BarGroup, cage: Cage, system: System) -> Row:
    spacings = dict.fromkeys(in_display_unit(each, kinds.SIZE, system, 3) for each in bars.spacing or ())
    spacing = f"{(' × ' if bars.role == 'legs' else ' to ').join(spacings)} {kinds.SIZE.unit(system)}"
    use, number = bars.use + f", {bars.layer}" * bool(bars.layer), f"{_across(bars)} {bars.size_name}"
    use += ", in loops" if bars.role == "side" and not bars.lines else ", in lengths" * (_across(bars) < bars.count)
    if len(bars.members) < len(cage.members):
        use += f" ({in_words(Input('caps', name) for name in bars.members)})"
    return [bars.marks, use, number if bars.designed else typed(number), spacing if spacings else "–"]


def _bars_of_beams(story: Story, results: Results, beams: Sequence[BeamResult], size: float) -> None:
    """A row for the beams whose bars differ only in length."""

    def added(beam: BeamResult) -> str:
        cage = cage_of(results, beam)
        found = {
            f"{each.in_each} {each.size.name} dowels in a pile" if each.role == "pile dowels" else _ADDED[each.role]
            for each in (cage.groups if cage else ())
            if each.role in (*_ADDED, "pile dowels")
        }
        return ", ".join(sorted(found))

    rows: list[Row] = []
    has_more = any(map(added, beams))
    for alike in grouped(beams, lambda beam: (beam_steel(beam), added(beam))):
        marks = ", ".join(dict.fromkeys(results.marks.of(each).name for each in alike))
        bars = ["–"] * 4
        if cage := alike[0].cage:
            (legs, link), spacing, _ = cage.links
            links = f"{legs} legs of {link.name} at {with_unit(spacing, kinds.SIZE, story.system)}"
            bars = [str(cage.bottom.bars), str(cage.top.bars), str(cage.side.bars) if cage.side else "–", links]
        bars += [added(alike[0]) or "–"] * has_more
        rows.append([marks, in_words((Input("beams", each.name) for each in alike), _MOST_BEAMS), *bars])
    story.caption("Bars")
    story.table(("Marks", "In", "Bottom", "Top", "Each side", "Links", *["Also"] * has_more), rows, (), size, 1)


def write_zones(story: Story, results: Results, cap: CapResult) -> None:
    """Where the links and the extra bars lie."""
    if not (cap.steel and (cap.steel.links or cap.steel.zones)):
        return
    story.part(f"Zones of links and extra bars in {results.marks.of(cap).name}")
    views.write_bar_plans(story, cap)
    for number, zone in enumerate(cap.steel.links, 1):
        grid, extent = zone_text(zone, story.system), zone_extent(zone, story.system)
        story.text(f"Links, zone {number}: {grid} along x and y, {extent}.")
    unit = kinds.LENGTH.unit(story.system)
    cage = cage_of(results, cap)
    marks = {each.use.partition(",")[0]: each.marks for each in (cage.groups if cage else ())}
    rows = [
        [str(number), marks.get(f"Zone {number}", "–"), *_zone(zone, story.system)]
        for number, zone in enumerate(cap.steel.zones, 1)
    ]
    story.table(("Zone", "Mark", "Extra bars", "Bars", f"x, {unit}", f"y, {unit}"), rows)


def _zone(zone: Zone, system: System) -> list[str]:
    spans = zip(zone.low, zone.high, strict=True)
    places = (" to ".join(in_display_unit(end, kinds.LENGTH, system) for end in span) for span in spans)
    return [f"{'top' if zone.top else 'bottom'}, along {'xy'[zone.axis]}", str(zone.bars), *places]
