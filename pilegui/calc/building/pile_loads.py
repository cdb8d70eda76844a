"""The greatest loads on each pile, as a piling contractor is given them."""

import numpy as np

from pilegui.calc.cap.result import CapResult


def extreme_loads(cap: CapResult) -> list[list[float | None]]:
    """Each pile's greatest compression and tension, in service and then factored. Indexed by load, then pile."""
    columns: list[list[float | None]] = []
    for service in (True, False):
        rows = cap.forces.reactions[cap.actions.service == service] if cap.actions and cap.forces else np.zeros((0, 0))
        for sign in (1, -1):
            columns.append(
                (sign * rows).max(axis=0, initial=0).tolist() if rows.size else [None] * len(cap.layout.piles)
            )
    return columns
