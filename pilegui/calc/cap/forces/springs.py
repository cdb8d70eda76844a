"""The axial spring that a pile gives to a plate or a beam."""

from collections.abc import Iterator
from contextlib import suppress
from statistics import fmean
from typing import NamedTuple

from pilegui.calc.formula.check import NotComputedError
from pilegui.calc.formula.notice import Need
from pilegui.calc.ground.evidence import is_of_another_length
from pilegui.calc.ground.result import PileResult
from pilegui.calc.ground.settlement.load_transfer import column_of, load_settlement
from pilegui.calc.ground.settlement.working_load import WorkingLoad, safe_load, working_load
from pilegui.calc.lazy import cached_by_identity
from pilegui.model.inputs import input_of

USUAL_SETTLEMENT = 0.005
"""The settlement in metres that is assumed under the safe load, where nothing better is known."""


class Spring(NamedTuple):
    stiffness: float
    """In kN/m."""
    source: str
    """Where the stiffness came from, as a phrase for the sheet."""


def pile_spring(pile: PileResult) -> Spring:
    """Gives the best stiffness that is known: typed, tested, computed in the ground, or else assumed."""
    if spring := _best_spring(pile):
        return spring
    reason = f"Pile type “{pile.pile.name}” needs an axial stiffness, or a resistance from which to estimate one."
    needs = pile.compression.needs or (Need(input_of(pile.pile, "axial_stiffness"), reason, "200 kN/mm"),)
    raise NotComputedError(reason, *needs)


@cached_by_identity
def _best_spring(result: PileResult) -> Spring | None:
    return next(_known_springs(result), None)


def _known_springs(result: PileResult) -> Iterator[Spring]:
    """Yields the springs that can be found, the best first."""
    if typed := result.pile.axial_stiffness:
        yield Spring(typed, f"typed for {result.pile.name}")
    if load := working_load(result):
        if result.tests:
            yield from _from_tests(result, load)
        with suppress(NotComputedError):
            yield from _from_ground(result, load)
    if load := safe_load(result):
        yield Spring(load.value / USUAL_SETTLEMENT, f"assumed: 5 mm (0.2 in) of settlement under {load.name}")


def _from_tests(result: PileResult, load: WorkingLoad) -> Iterator[Spring]:
    """Yields the mean secant stiffness of the tests, at the load or at the greatest that a test reached."""
    from pilegui.calc.ground.load_tests.criteria import TestedPile

    secants = {}
    for test in result.tests:
        with suppress(NotComputedError):
            tested = TestedPile(test, result.pile)
            reached, settlement = tested.gross.at_load(min(load.value, tested.greatest))
            if settlement > 0 and not is_of_another_length(test, result.pile):
                secants[test.name] = reached / settlement
    if secants:
        names = f"load test{'s' * (len(secants) > 1)} {', '.join(secants)}"
        yield Spring(fmean(secants.values()), f"the secant of {names} at {load.name}")


def _from_ground(result: PileResult, load: WorkingLoad) -> Iterator[Spring]:
    """Yields the mean secant stiffness in the boreholes, unless the computed ground cannot carry the load."""
    settlements = [load_settlement(column_of(each)).settlement_at(load.value) for each in result.grounds]
    if settlements and all(settlements):
        names = ", ".join(each.ground.profile.name for each in result.grounds)
        stiffness = fmean(load.value / each for each in settlements if each)
        yield Spring(stiffness, f"the secant of the t-z curves in {names} at {load.name}")
