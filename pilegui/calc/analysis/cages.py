"""The cages of a job, with their bars marked. They are worked out when first asked for, and then kept."""

from collections import defaultdict
from collections.abc import Hashable, Iterator
from dataclasses import replace
from itertools import count

from pilegui.calc.analysis.marks import Mark
from pilegui.calc.analysis.results import Results
from pilegui.calc.building.frames.beam_result import BeamResult
from pilegui.calc.cap.result import CapResult
from pilegui.calc.detailing.beams import beam_bars
from pilegui.calc.detailing.bs8666 import Bs8666
from pilegui.calc.detailing.cage import BarGroup, Cage, Detailed, marked
from pilegui.calc.detailing.caps import cap_bars, dowels_of_columns
from pilegui.calc.detailing.crsi import Crsi
from pilegui.calc.detailing.layers import layers_of
from pilegui.calc.detailing.practice import Practice
from pilegui.calc.detailing.walls import wall_bars
from pilegui.calc.lazy import cached_by_identity
from pilegui.model.bars import US_BARS


@cached_by_identity
def practice_of(results: Results) -> Practice:
    """BS 8666, which is in millimetres, unless the code allows CRSI's practice and the main bars are of US sizes."""
    rules = results.basis.code.bending
    sizes = {cap.steel.bottom[0].bars.size for cap in results.caps.values() if cap.steel}
    beams = (*results.walls.values(), *results.beams.values())
    sizes |= {beam.other_bars[0].bars.size for beam in beams if beam.other_bars}
    has_us_bars = bool(sizes & set(US_BARS.values())) if sizes else results.basis.us_bars
    return Crsi(rules, results.project.units) if has_us_bars and rules.allows_crsi else Bs8666(rules, "SI")


def cages_of(results: Results) -> Iterator[Cage]:
    """Those of the caps, then the walls, then the beams. A member whose steel is not known has none."""
    return filter(None, (_cage_of_mark(results, mark) for mark in results.marks))


def cage_of(results: Results, member: CapResult) -> Cage | None:
    return _cage_of_mark(results, results.marks.of(member))


@cached_by_identity
def _cage_of_mark(results: Results, mark: Mark[CapResult]) -> Cage | None:
    practice, first = practice_of(results), mark.members[0]
    if first.steel:
        return _cap_cage(mark, practice, cap_bars(mark.members, first.steel, practice), layers_of(first.steel).floor)
    if not isinstance(first, BeamResult):
        bars = wall_bars(mark.members, practice)
        return bars and _cage(mark, practice, bars, count(1))
    if not first.cage:
        return None
    around, beams = results.surroundings[first.name], [results.beams[each.name] for each in mark.members]
    return replace(_cage(mark, practice, beam_bars(beams, first.cage, practice, around), count(1)), caps=around.caps)


def _cage(mark: Mark[CapResult], practice: Practice, bars: Detailed, numbers: Iterator[int]) -> Cage:
    names, fy = tuple(member.name for member in mark.members), _yield_strength(mark)
    groups = tuple(marked(group, practice, numbers, names, fy) for group in bars.groups)
    too_large = (
        f"{group.use}: the code does not let bars of this size be lapped. Join them with couplers."
        for group in groups
        if group.lap and group.size.diameter > practice.rules.largest_lapped
    )
    return Cage(mark.name, mark.members, practice, groups, tuple(dict.fromkeys((*bars.warnings, *too_large))))


def _cap_cage(mark: Mark[CapResult], practice: Practice, bars: Detailed, floor: float) -> Cage:
    """Column dowels are not common to a mark. Each different set has bar marks of its own, after all the others."""
    numbers = count(1)
    cage = _cage(mark, practice, bars, numbers)
    alike: dict[Hashable, list[tuple[str, BarGroup]]] = defaultdict(list)
    for cap in mark.members:
        for index, group in enumerate(dowels_of_columns(cap, practice, floor)):
            alike[index, group.as_made].append((cap.name, group))
    dowels = []
    for sets in alike.values():
        group = sets[0][1] if len(sets) == 1 else replace(sets[0][1], use="Column dowels")
        dowels.append(marked(group, practice, numbers, tuple(name for name, _ in sets), _yield_strength(mark)))
    return replace(cage, groups=(*cage.groups, *dowels))


def _yield_strength(mark: Mark[CapResult]) -> float:
    return mark.members[0].layout.cap_type.fy or 0.0
