"""A cap's piles below a short cage or casing: in tension, in bending and in shear."""

import numpy as np

from pilegui.calc.cap.piles.strength import LoadedPiles
from pilegui.calc.formula.check import Check, Status, left_open
from pilegui.calc.formula.expression import Array
from pilegui.calc.pile.loads import factored_loads
from pilegui.calc.pile.lower_shaft import LOWER_BENDING


def lower_checks(piles: LoadedPiles) -> list[Check]:
    """Checks the section below the cage, where the piles are pulled or bent."""
    member, forces = piles.member, piles.group.forces
    if not (member.lower and (piles.in_tension or piles.in_bending)):
        return []
    from pilegui.calc.lateral.lower_shaft import lower_shaft_checks

    trace = factored_loads(member.lower, forces.reactions, 0.0, magnify=False)
    found = lower_shaft_checks(trace, member, piles.group.pile, piles.in_tension, _peaks_below(piles))
    checks = [piles.compare(*each, piles.at_strength) for each in found]
    if forces.displacement and forces.displacement.tables:
        return checks
    reason = "The moment at the head is too much for the pile below its cage. Use p-y to find what reaches there."
    return [
        left_open(LOWER_BENDING, reason) if c.topic is LOWER_BENDING and c.status is Status.FAIL else c for c in checks
    ]


def _peaks_below(piles: LoadedPiles) -> tuple[Array, Array] | None:
    """Gives the greatest moment and shear below the cage, or None where the piles are not bent."""
    solution = piles.group.forces.displacement
    if not piles.in_bending:
        return None
    if solution and solution.tables:
        return solution.peaks_below(piles.member.reach)
    return np.asarray(piles.moments), np.zeros(())
