"""EN 1992-1-1: a concrete pile as a member. Only the strength of its section is the Eurocode's own."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from pilegui.calc.codes.aci318.piles import ACI_PILES
from pilegui.calc.formula.expression import Array
from pilegui.calc.formula.formula import Clause
from pilegui.calc.pile.compatibility import Block, Curve, StressLaw
from pilegui.calc.pile.interaction import BAR_MODULUS, casing_of
from pilegui.calc.pile.prestress import STRAND_MODULUS, Prestress
from pilegui.calc.pile.rules import StrengthRules
from pilegui.calc.pile.symbols import KSI
from pilegui.model.piles import PileType

_GAMMA_C, _GAMMA_S, _ALPHA_CC = 1.5, 1.15, 0.85
_UNCASED = 1.1
"""2.4.2.5(2): the factor on γc for a cast-in-place pile with no permanent casing."""


class EurocodeStrength(StrengthRules):
    clause = Clause("EN 1992-1-1", "6.1")
    note = "The strengths are design values with αcc = 0.85, and the least eccentricity sets the cut-off."
    strand_tension_factor = 0.9 / _GAMMA_S
    has_nominal_strength = False

    def stress_block(self, pile: PileType, fc: float) -> Block:
        """3.1.7(3): a stress of η fcd over a depth of λ x, at the strain εcu3 of Table 3.1."""
        over_50 = max(fc / 1000 - 50, 0)
        uncased = pile.material == "cast-in-place" and casing_of(pile) == "none"
        # The clause takes 10 % off where the width narrows towards the compressed edge, as it does in some direction.
        stress = 0.9 * (1 - over_50 / 200) * _ALPHA_CC * fc / (_GAMMA_C * (_UNCASED if uncased else 1))
        return Block(stress, 0.8 - over_50 / 400, min(0.0035, 0.0026 + 0.035 * (max(40 - over_50, 0) / 100) ** 4))

    def bar_stress(self, fy: float) -> StressLaw:
        """3.2.7: bars are elastic up to fyd, then plastic. At most 80 ksi (552 MPa) counts in compression."""
        f_yd = fy / _GAMMA_S
        return lambda strain: np.clip(strain * BAR_MODULUS, -f_yd, min(f_yd, 80 * KSI))

    def strand_stress(self, prestress: Prestress) -> StressLaw:
        """3.3.6: strands are elastic up to 0.9 fpk / γs, then plastic."""
        prestrain, f_pd = prestress.strand_stress / STRAND_MODULUS, 0.9 * prestress.strength / _GAMMA_S
        return lambda strain: -np.minimum((prestrain - strain) * STRAND_MODULUS, f_pd)

    def usable_strand_stress(self, developed: float) -> float:
        return developed / _GAMMA_S

    def reduction_factor(self, curve: Curve, yield_strain: float) -> Array | float:
        """Gives 1, since the partial factors are already in the materials."""
        return 1.0

    def axial_limit(self, pile: PileType, curves: Sequence[Curve]) -> float:
        """6.1(4): the strength at the least eccentricity, which is h / 30 and at least 20 mm."""
        return min(curve.axial_at(max(pile.width / 30, 0.02)) for curve in curves)


# Allowable stresses, shear, the spiral, the joint and the seismic rules are borrowed from ACI 318-19.
EUROCODE_PILES = replace(
    ACI_PILES,
    strength=EurocodeStrength(),
    least_bars_check=None,
    notes=("The Eurocodes have no allowable stresses. These are American, and meet the service loads.",),
)
