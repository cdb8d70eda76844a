"""How a long export is cancelled."""

from collections.abc import Callable

KeepGoing = Callable[[float], bool]
"""Hears the fraction that is done, and says whether to go on. An export that is stopped returns no bytes."""


def always(_: float) -> bool:
    return True
