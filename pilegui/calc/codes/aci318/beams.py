"""ACI 318: beams with links."""

from pilegui.calc.beam.rules import BeamRules


class AciBeamRules(BeamRules):
    pass
