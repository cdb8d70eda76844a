"""ACI 318: a pile as a member. The clauses of the 2019 edition are applied under every edition."""

from pilegui.calc.codes.aci318.pile_detailing import least_bars_check, spiral_check
from pilegui.calc.codes.aci318.pile_joint import AciJoint
from pilegui.calc.codes.aci318.pile_seismic import seismic_checks
from pilegui.calc.codes.aci318.pile_shear import record_shear_strength
from pilegui.calc.codes.aci318.pile_strength import AciStrength
from pilegui.calc.codes.aci318.pile_stresses import AciStresses
from pilegui.calc.pile.rules import PileRules

ACI_PILES = PileRules(
    strength=AciStrength(),
    stresses=AciStresses(),
    joint=AciJoint(),
    record_shear_strength=record_shear_strength,
    spiral_check=spiral_check,
    least_bars_check=least_bars_check,
    seismic_checks=seismic_checks,
)
