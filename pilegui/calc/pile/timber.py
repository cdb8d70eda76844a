"""The Army Corps' stresses for pressure-treated round timber piles."""

from typing import NamedTuple

from pilegui.calc.pile.symbols import PSI

TIMBER_MODULUS = 1.5e6 * PSI


class Timber(NamedTuple):
    compression: float
    bending: float
    shear: float
    treatment: float
    """The factor for the loss from treatment, which the stresses already include."""


SPECIES = {
    "Douglas fir": Timber(875 * PSI, 1700 * PSI, 95 * PSI, 0.9),
    "southern pine": Timber(825 * PSI, 1650 * PSI, 90 * PSI, 0.85),
}
