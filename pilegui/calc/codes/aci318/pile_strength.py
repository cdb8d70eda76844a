"""ACI 318-19: the design strength of a concrete pile under axial load and bending."""

from collections.abc import Sequence

import numpy as np

from pilegui.calc.formula.expression import Array
from pilegui.calc.pile.compatibility import Block, Curve, StressLaw
from pilegui.calc.pile.interaction import BAR_MODULUS, casing_of
from pilegui.calc.pile.prestress import STRAND_MODULUS, Prestress
from pilegui.calc.pile.rules import StrengthRules
from pilegui.calc.pile.symbols import KSI, PSI, aci
from pilegui.model.pile_parts import GRADE_270
from pilegui.model.piles import PileType


class AciMaterials(StrengthRules):
    """The nominal stress-strain laws, to which a subclass adds its reduction factors."""

    has_nominal_strength = True
    magnifier_limit = (1.4, aci("6.2.5.3"))

    def stress_block(self, pile: PileType, fc: float) -> Block:
        """22.2.2: a stress of 0.85 f′c over a depth of β1 c, at a strain of 0.003."""
        return Block(0.85 * fc, float(np.clip(0.85 - 0.05 * (fc / PSI - 4000) / 1000, 0.65, 0.85)), 0.003)

    def bar_stress(self, fy: float) -> StressLaw:
        """20.2.2: bars are elastic, then plastic. At most 100 ksi counts in tension, and 80 ksi in compression."""
        tension = min(fy, 100 * KSI)
        return lambda strain: np.clip(strain * BAR_MODULUS, -tension, min(tension, 80 * KSI))

    def strand_stress(self, prestress: Prestress) -> StressLaw:
        """The PCI Design Handbook's curve, which meets the elastic line 0.0016 beyond its knee."""
        knee = 0.007 * prestress.strength / GRADE_270

        def stress(strain: Array) -> Array:
            elongation = prestress.strand_stress / STRAND_MODULUS - strain
            yielded = prestress.strength - 0.04 * KSI / np.maximum(elongation - knee, 0.0015)
            return np.asarray(-np.minimum(elongation * STRAND_MODULUS, yielded))

        return stress

    def usable_strand_stress(self, developed: float) -> float:
        return developed


class AciStrength(AciMaterials):
    clause = aci("22.4, 13.4.3")
    note = "φ is that of ACI 318-19 for a tied column, with the cut-off for piles of 13.4.3.2."
    strand_tension_factor = 0.9

    def reduction_factor(self, curve: Curve, yield_strain: float) -> Array | float:
        """21.2.2: φ of a tied column rises from 0.65 to 0.9 as the farthest steel strains 0.003 beyond yield."""
        return np.asarray(np.clip(0.65 + 0.25 * (curve.tensile_strain - yield_strain) / 0.003, 0.65, 0.9))

    def axial_limit(self, pile: PileType, curves: Sequence[Curve]) -> float:
        """22.4.2.1: 0.8 φ Po."""
        return 0.8 * _axial_phi(pile) * curves[0].squash_load


def _axial_phi(pile: PileType) -> float:
    """Table 13.4.3.2: φ in compression. A filled pipe's steel is not counted, so it takes a plain casing's factor."""
    return {"none": 0.55, "plain": 0.6}.get(casing_of(pile), 0.65) if pile.material == "cast-in-place" else 0.65
