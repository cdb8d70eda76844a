"""Writes one cage into each designed cap type, once the real checks have passed it under every cap of the type.

More steel is no proof: larger or closer bars may not fit, may not be anchored, or may lose effective depth.
"""

from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import suppress
from itertools import islice, product

from pydantic import ValidationError

from pilegui.calc.analysis.marks import cage_of
from pilegui.calc.building.costs import steel_mass
from pilegui.calc.cap.concrete.reinforcement import Mat, Reinforcement
from pilegui.calc.cap.result import CapResult
from pilegui.calc.cap.slab.typed import with_designed_bars
from pilegui.calc.design.trials import heaviest_mats, stops_a_design
from pilegui.model.caps import CapType
from pilegui.units.kinds import System

Caps = Sequence[CapResult]
Checker = Callable[[Sequence[CapType]], Mapping[str, Caps]]
"""Checks some changed cap types in place of those of the same names, and gives the caps of each by its name."""

_MOST_TRIES = 5


def with_one_cage(caps_by_type: Mapping[str, Caps], check: Checker, system: System) -> list[CapType]:
    """Each type with its mats typed, and then with the hooks, pile dowels and links by which its caps still differ.

    Whatever no trial passes with is left blank. The caps then keep their own designed steel, under different marks.
    """
    found = {name: caps for name, caps in caps_by_type.items() if _all_pass(caps)}
    trials = {name: _with_mats(caps, system) for name, caps in found.items()}
    found |= _first_to_pass(found, trials, check)
    trials = {name: _with_other_steel(caps) for name, caps in found.items() if _count_cages(caps) > 1}
    found |= _first_to_pass(found, trials, check)
    return [caps[0].layout.cap_type for caps in found.values()]


def _first_to_pass(
    before: Mapping[str, Caps], trials: Mapping[str, Iterator[CapType]], check: Checker
) -> dict[str, Caps]:
    """The caps of each type on its first trial that passes and adds no cage. All types are tried together."""
    passed: dict[str, Caps] = {}
    for _ in range(_MOST_TRIES):
        types = [each for name, left in trials.items() if name not in passed for each in islice(left, 1)]
        if not types:
            break
        for name, caps in check(types).items():
            if _all_pass(caps) and _count_cages(caps) <= _count_cages(before[name]):
                passed[name] = caps
    return passed


def _all_pass(caps: Caps) -> bool:
    return all(cap.steel and not any(map(stops_a_design, cap.checks)) for cap in caps)


def _count_cages(caps: Caps) -> int:
    return len(set(map(cage_of, caps)))


def _steels(caps: Caps) -> list[Reinforcement]:
    """The steel of each different cage, from the heaviest."""
    different = sorted({cage_of(cap): cap for cap in caps}.values(), key=steel_mass, reverse=True)
    return [cap.steel for cap in different if cap.steel]


def _with_mats(caps: Caps, system: System) -> Iterator[CapType]:
    """The type with the heaviest of each mat, and then with each cap's own mats and extra bars."""
    cap_type, steels = caps[0].layout.cap_type, _steels(caps)
    mats = [mat for steel in steels for mat in steel.mats]
    if not any(mat.provided.designed for mat in mats):
        return
    heaviest = cap_type.changed(**heaviest_mats(mats))
    if not any(steel.zones for steel in steels):
        yield heaviest
    for steel in steels:
        with suppress(ValidationError):
            yield with_designed_bars(heaviest, steel, system)


def _with_other_steel(caps: Caps) -> Iterator[CapType]:
    """The type with all that any of its caps needs, and then with less of it."""
    cap_type, steels = caps[0].layout.cap_type, _steels(caps)
    choices: list[Sequence[Mapping[str, object]]] = []
    if _hooks_differ([mat for steel in steels for mat in steel.mats]):
        choices.append([{"bar_ends": "hooked"}, {}])
    if dowels := [each.bars for steel in steels for each in steel.tension_dowels.values() if each.designed]:
        heaviest_first = sorted(set(dowels), key=lambda bars: (bars.area, bars.number), reverse=True)
        choices.append([{"pile_dowels": str(bars)} for bars in heaviest_first[:2]] + [{}])
    if len(links := list(dict.fromkeys(steel.links for steel in steels))) > 1:
        linked = [zones for zones in links if zones]
        all_zones = tuple(dict.fromkeys(zone for zones in linked for zone in zones))
        choices.append([{"links": zones} for zones in dict.fromkeys((*linked[:2], all_zones))] + [{}])
    for parts in product(*choices):
        with suppress(ValidationError):
            if fields := {key: value for part in parts for key, value in part.items()}:
                yield cap_type.changed(**fields)


def _hooks_differ(mats: Sequence[Mat]) -> bool:
    return len({(mat.typed_in, mat.hooked) for mat in mats}) > len({mat.typed_in for mat in mats})
