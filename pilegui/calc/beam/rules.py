"""What the checks of a beam need from a design code."""

from pilegui.calc.cap.concrete.rules import Rules


class BeamRules:
    def __init__(self, concrete: Rules) -> None:
        self.concrete = concrete
