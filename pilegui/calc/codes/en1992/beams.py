"""EN 1992-1-1: beams with links."""

from pilegui.calc.beam.rules import BeamRules


class EurocodeBeamRules(BeamRules):
    pass
