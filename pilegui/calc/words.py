"""A verdict in words, the same wherever it is shown."""

from collections.abc import Sequence

from pilegui.calc.formula.check import Check, Status
from pilegui.calc.study import Amount
from pilegui.units.kinds import System
from pilegui.units.show import significant, with_unit

WORD = {Status.PASS: "Passes", Status.FAIL: "Fails", Status.NOT_COMPUTED: "Not computed"}
SHOWN = WORD | {Status.NOT_COMPUTED: "Incomplete"}
"""The window's words. The JSON and the command line keep those that scripts read."""
SIGN = {Status.PASS: "✓", Status.FAIL: "✗", Status.NOT_COMPUTED: "?"}


def amounts(check: Check, system: System) -> tuple[str, str]:
    """The demand and the capacity, with enough figures that a failure shows."""
    if check.symbols is None:
        return "–", "–"
    kind = check.symbols[0].kind
    for digits in range(4, 12):
        demand, capacity = (
            "–" if value is None else f"{significant(round(value / kind.scale(system), 9), digits)} {kind.unit(system)}"
            for value in (check.demand, check.capacity)
        )
        if demand != capacity or check.status is not Status.FAIL:
            break
    return demand.strip(), capacity.strip()


def counted(count: int, noun: str) -> str:
    """Such as “1 cap” or “3 caps”."""
    return f"{count} {noun}{'s' * (count != 1)}"


def tally(project: Status, caps: Sequence[Status], walls: Sequence[Status] = (), beams: Sequence[Status] = ()) -> str:
    """The verdict of the whole project in a few words, such as “2 of 15 caps fail”."""
    nouns = [noun for noun, group in (("cap", caps), ("wall", walls), ("beam", beams)) if group]
    found, noun = [*caps, *walls, *beams], nouns[0] if len(nouns) == 1 else "foundation"
    for status, one, several in ((Status.FAIL, "fails", "fail"), (Status.NOT_COMPUTED, "is not", "are not")):
        if count := found.count(status):
            verb = (one if count == 1 else several) + " fully computed" * (status is Status.NOT_COMPUTED)
            return f"{count} of {len(found)} {noun}s {verb}" if len(found) > 1 else f"The {noun} {verb}"
    if project is not Status.PASS:
        return "Something fails" if project is Status.FAIL else "Not everything is computed"
    if not found:
        return "Everything is computed, and nothing fails"
    return f"All {len(found)} {noun}s pass" if len(found) > 1 else f"The {noun} passes"


def amount_text(amount: Amount, system: System) -> str:
    return amount.absent if amount.value is None else with_unit(amount.value, amount.kind, system)


def explanation(check: Check) -> str:
    """Why the check was not computed, or what would mend its failure."""
    return " ".join(filter(None, (check.reason, check.topic.remedy if check.status is Status.FAIL else "")))
