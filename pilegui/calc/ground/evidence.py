"""The ultimate resistances that a pile type has: computed, typed or measured."""

from collections.abc import Mapping, Sequence

from pilegui.calc.formula.check import NotComputedError
from pilegui.calc.formula.trace import Trace
from pilegui.calc.ground.needs import lacks
from pilegui.calc.ground.resistance.axial import Ultimate, passing_support
from pilegui.calc.ground.safety.formats import Evidence, computed_cases
from pilegui.calc.ground.symbols import Q_nf, Q_s, Q_t, Q_u
from pilegui.calc.ground.torque import has_torque, torque_resistance
from pilegui.model.load_tests import LoadTest
from pilegui.model.piles import PileType


def is_measured(pile: PileType) -> bool:
    restrike = pile.restrike
    return bool(pile.static_tests or (restrike and (restrike.shaft is not None or restrike.toe is not None)))


def evidence_for(
    trace: Trace, pile: PileType, grounds: Sequence[Ultimate], tests: Mapping[str, LoadTest], tension: bool
) -> list[Evidence]:
    """The ultimate resistances in one sense. A measured one replaces the computed one, and the others are added."""
    evidence = []
    if is_measured(pile) and not tension:
        evidence.append(_measured(trace, pile, grounds, tests))
    elif grounds:
        evidence += computed_cases(grounds, tension)
    if (typed := pile.ultimate_tension if tension else pile.ultimate_compression) is not None:
        toes = None if tension else _toe_parts(pile, grounds, [typed])
        evidence.append(Evidence("typed", f"typed as ultimate for {pile.name}", [typed], toes, (), tension))
    if has_torque(pile):
        working = Trace() if tension else trace  # It is the same in both senses, and is printed once.
        ultimate = max(torque_resistance(working, pile) - _held_only_at_first(working, grounds), 0.0)
        evidence.append(Evidence("torque", f"from the torque of {pile.name}", [ultimate], None, (), tension))
    return evidence


def _held_only_at_first(trace: Trace, grounds: Sequence[Ultimate]) -> float:
    """The support that a test or a torque finds in ground that later moves or scours, or is not to be counted on."""
    lost = max((max(each.drag, each.heave) + passing_support(each) for each in grounds), default=0.0)
    if lost:
        trace.given(Q_nf, lost, "this ground held the pile up in the test, so it is taken off the result")
    return lost


def _toe_parts(pile: PileType, grounds: Sequence[Ultimate], totals: Sequence[float]) -> list[float] | None:
    """The toe's part of each total: as typed, or else in its computed proportion. None where neither is known."""
    if pile.ultimate_toe is not None:
        return [min(pile.ultimate_toe, total) for total in totals]
    shares = [each.toe.force / each.total for each in grounds if each.total]
    return [max(shares) * total for total in totals] if shares else None


def _measured(trace: Trace, pile: PileType, grounds: Sequence[Ultimate], tests: Mapping[str, LoadTest]) -> Evidence:
    """The resistance from static tests or else the restrike, less the support that moving ground gave in the test."""
    trace.heading("Measured resistance")
    if pile.static_tests:
        names = dict.fromkeys(pile.static_tests)
        totals = [_test_resistance(trace, pile, tests[name]) for name in names]
        label = f"from load test{'s' * (len(names) > 1)} {', '.join(names)}"
        measured = Evidence("static", label, totals, _toe_parts(pile, grounds, totals))
    else:
        if not pile.restrike or pile.restrike.shaft is None or pile.restrike.toe is None:
            part = "toe" if pile.restrike and pile.restrike.toe is None else "shaft"
            reason = f"The restrike of pile type “{pile.name}” needs both its shaft and its toe."
            raise lacks(pile, f"restrike.{part}", reason, "500 kN")
        trace.typed(Q_s, pile.restrike.shaft, "at restrike")
        trace.typed(Q_t, pile.restrike.toe, "at restrike")
        measured = Evidence(
            "restrike", "from the restrike", [pile.restrike.shaft + pile.restrike.toe], [pile.restrike.toe]
        )
    if any(each.ends_in_moving_ground for each in grounds):
        raise NotComputedError(f"Pile type “{pile.name}” ends in moving ground, so no test shows a lasting resistance.")
    if lost := _held_only_at_first(trace, grounds):
        return measured._replace(totals=[max(total - lost, 0.0) for total in measured.totals])
    return measured


def is_of_another_length(test: LoadTest, pile: PileType) -> bool:
    return bool(test.length and pile.length and abs(test.length - pile.length) > 0.02 * pile.length)


def _test_resistance(trace: Trace, pile: PileType, test: LoadTest) -> float:
    """The ultimate resistance that one static test proves for the pile type."""
    from pilegui.calc.ground.load_tests.criteria import CRITERIA, TestedPile, proven_load

    if test.pile_type != pile.name:
        raise NotComputedError(f"Load test “{test.name}” is of pile type “{test.pile_type}”, not of “{pile.name}”.")
    if pile.length and not test.length:
        # A test with no length of its own would still count after the pile type was shortened.
        reason = f"Load test “{test.name}” needs the tested pile's length before a pile type can use it."
        raise lacks(test, "length", reason, f"{pile.length:f} m")
    if is_of_another_length(test, pile):
        raise NotComputedError(f"Load test “{test.name}” is of a pile of another length than type “{pile.name}”.")
    tested = TestedPile(test, pile)
    load, reached = proven_load(tested)
    if (reloaded := tested.reloaded_to) is not None and reloaded < load:
        trace.given(Q_u, reloaded, f"test {test.name}, at which the pile failed on reloading")
        return reloaded
    title = CRITERIA[test.criterion or "davisson"].title
    trace.given(Q_u, load, f"test {test.name}, {title}" + " not reached, so the least that it proves" * (not reached))
    return load
