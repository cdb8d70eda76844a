"""A named result, its expression, its source and the units it is written in."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property
from operator import itemgetter

from pilegui.calc.formula.expression import Evaluator, Expr, Symbol, Value, Values
from pilegui.units.frames import STATICS, Frame, FramePair
from pilegui.units.kinds import System


@dataclass(frozen=True)
class Clause:
    """The source of a rule, such as a standard and the number of its clause."""

    source: str
    number: str = ""

    def __str__(self) -> str:
        return f"{self.source} {self.number}".strip()


BY_STATICS = Clause("Statics")
SETTING = Clause("Project setting")
BY_GEOMETRY = Clause("Geometry")


@dataclass(frozen=True, eq=False)
class Formula:
    result: Symbol
    expr: Expr
    clause: Clause = BY_STATICS
    frame: Frame | FramePair = STATICS
    """With one frame, an empirical formula runs and prints in those units. A pair of frames affects only printing."""

    @cached_property
    def inputs(self) -> tuple[Symbol, ...]:
        """The symbols that the expression reads, in the order in which they appear."""
        return tuple(dict.fromkeys(node for node in self.expr.walk() if isinstance(node, Symbol)))

    @cached_property
    def arguments(self) -> Callable[[Values], tuple[Value, ...]]:
        """A function that picks the values of the formula's inputs out of a trace's values."""
        inputs = self.inputs
        return itemgetter(*inputs) if len(inputs) > 1 else lambda values: tuple([values[each] for each in inputs])

    @cached_property
    def evaluate(self) -> Evaluator:
        """A function that gives the result from a trace's values. Both are in kN and m, whatever the frame."""
        run = self.expr.compiled()
        if not isinstance(self.frame, Frame):
            return run
        scales = [(symbol, scale) for symbol in self.inputs if (scale := self.frame.scale(symbol.kind)) != 1]
        back = self.frame.scale(self.result.kind)

        def in_its_frame(values: Values) -> Value:
            local = dict(values)
            for symbol, scale in scales:
                local[symbol] = local[symbol] / scale
            return run(local) if back == 1 else run(local) * back

        return in_its_frame

    def printed_frame(self, system: System) -> Frame:
        if isinstance(self.frame, Frame):
            return self.frame
        return self.frame.us if system == "US" else self.frame.si
