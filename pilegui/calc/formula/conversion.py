"""Rewrites an empirical formula for other units, by converting its constants. It serves only for printing."""

import math
from dataclasses import replace

from pilegui.calc.formula.expression import Branch, Constant, Expr, Lookup, Operation, Symbol, Total
from pilegui.units.frames import Frame
from pilegui.units.kinds import Kind

_OF_LIKE_TERMS = ("+", "-", "min", "max", "abs", "neg")
"""The operations whose operands all have the units of their result."""


class Conversion:
    """An expression that takes and gives values in `new` units, for one that is written in `old` units."""

    def __init__(self, expr: Expr, result: Kind, old: Frame, new: Frame) -> None:
        self._old, self._new = old, new
        self.is_empirical = False
        """Whether any constant had to change. If none did, the formula holds in any units."""
        self.expr = self._times(expr, self._ratio(result))

    def _ratio(self, kind: Kind) -> float:
        return self._old.scale(kind) / self._new.scale(kind)

    def _own_ratio(self, expr: Expr) -> float:
        """How much an expression's value grows when its symbols take the new units."""
        match expr:
            case Symbol():
                return self._ratio(expr.kind)
            case Total():
                return self._own_ratio(expr.term)
            case Branch():
                return self._shared_ratio((expr.then, expr.otherwise))
            case Operation(name, operands) if name in _OF_LIKE_TERMS:
                return self._shared_ratio(operands)
            case Operation("*", (left, right)):
                return self._own_ratio(left) * self._own_ratio(right)
            case Operation("/", (left, right)):
                return self._own_ratio(left) / self._own_ratio(right)
            case Operation("sqrt", (base,)):
                return math.sqrt(self._own_ratio(base))
            case Operation("^", (base, exponent)) if _is_number(exponent):
                return float(self._own_ratio(base) ** exponent.evaluate({}))
        return 1.0

    def _shared_ratio(self, terms: tuple[Expr, ...]) -> float:
        if any(isinstance(term, Constant) and term.value == 1 for term in terms) and all(map(_has_coefficient, terms)):
            return 1.0  # The 1 in 1 − k x stays as it is, and k takes the conversion.
        return next((self._own_ratio(term) for term in terms if not _is_number(term)), 1.0)

    def _times(self, expr: Expr, ratio: float) -> Expr:
        """An expression in the new units whose value is `ratio` times that of `expr` in the old."""
        if _is_number(expr):
            value = float(expr.evaluate({}))
            return expr if not value or math.isclose(ratio, 1) else self._constant(ratio * value)
        own = self._own_ratio(expr)
        match expr:
            case Total():
                return Total(self._times(expr.term, ratio))
            case Branch():
                compared = self._shared_ratio((expr.left, expr.right))
                ratios = (compared, compared, ratio, ratio)
                return Branch(*map(self._times, expr.children, ratios))
            case Operation(name, operands) if name in _OF_LIKE_TERMS:
                return Operation(name, tuple(self._times(operand, ratio) for operand in operands))
            case Operation("*" | "/" as name, (left, right)):
                spare = ratio / own
                on_right = _has_coefficient(right) and not _has_coefficient(left)
                shares = (1, spare if name == "*" else 1 / spare) if on_right else (spare, 1)
                pairs = zip((left, right), shares, strict=True)
                return Operation(name, tuple(self._times(each, self._own_ratio(each) * share) for each, share in pairs))
            case Operation("sqrt" | "^" as name, (base, *exponent)) if all(map(_is_number, exponent)):
                expr = Operation(name, (self._times(base, self._own_ratio(base)), *exponent))
            case Operation(name, operands):
                expr = Operation(name, tuple(self._times(operand, 1) for operand in operands))
            case Lookup():
                expr = replace(expr, argument=self._times(expr.argument, 1))
        return expr if math.isclose(ratio, own) else self._constant(ratio / own) * expr

    def _constant(self, value: float) -> Constant:
        self.is_empirical = True
        return Constant(float(f"{value:.5g}"))


def _is_number(expr: Expr) -> bool:
    return not any(isinstance(node, Symbol) for node in expr.walk())


def _has_coefficient(expr: Expr) -> bool:
    """Whether a product has a plain number among its factors, which can take up a conversion."""
    if isinstance(expr, Operation) and expr.name in "*/":
        return any(map(_has_coefficient, expr.operands))
    return isinstance(expr, Constant) and not expr.text
