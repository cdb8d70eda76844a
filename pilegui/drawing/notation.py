"""A formula as it is written: in symbols, or with its numbers put in."""

from __future__ import annotations

from collections import Counter
from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import Literal

import numpy as np

from pilegui.calc.formula.expression import Branch, Constant, Expr, Lookup, Operation, Symbol, Total, Value
from pilegui.units import kinds
from pilegui.units.show import trimmed

_SUM, _PRODUCT, _POWER, _ATOM = range(4)
_AGREEMENT = 3e-4
"""A calculator must reach the printed result this closely, which is about one unit in its fourth figure."""
_MOST_TERMS = 8
"""A brief substitution gives a sum of more unlike terms than this as one number."""


@dataclass(frozen=True)
class Token:
    text: str
    role: Literal["symbol", "number", "operator", "word"]


@dataclass(frozen=True)
class Group:
    """`over` has two parts, as has `power`. The others have one."""

    form: Literal["over", "power", "root", "brackets", "bars"]
    parts: tuple[Phrase, ...]


Phrase = tuple[Token | Group, ...]


def operator(text: str) -> Token:
    return Token(text, "operator")


def word(text: str) -> Token:
    return Token(text, "word")


def number(value: float, digits: int = 4) -> Token:
    return Token(trimmed(round(float(value), 11), digits).replace("-", "−"), "number")


def linear(phrase: Phrase) -> str:
    """On one line, as it would be keyed into a calculator."""
    return "".join(map(_linear, phrase))


def _linear(part: Token | Group) -> str:
    if isinstance(part, Token):
        return {",": ", ", " ": " "}.get(part.text, f" {part.text} ") if part.role == "operator" else part.text
    texts = [linear(phrase) for phrase in part.parts]
    closed = [text if len(phrase) == 1 else f"({text})" for text, phrase in zip(texts, part.parts, strict=True)]
    if part.form == "over":
        return f"({closed[0]}/{closed[1]})"
    if part.form == "power":
        return "^".join(closed)
    return {"root": "√", "bars": "abs", "brackets": ""}[part.form] + f"({texts[0]})"


def in_symbols(expr: Expr, values: Mapping[Symbol, Value]) -> tuple[Phrase, list[Phrase]]:
    """The phrase, and the conditions that chose its branches."""
    writer = _Writer(values, None)
    return writer.phrase(expr, _SUM), writer.conditions


def in_numbers(expr: Expr, values: Mapping[Symbol, Value]) -> Phrase:
    """With the fewest figures, from four up, that reproduce the result."""
    with np.errstate(all="ignore"):
        exact = expr.evaluate(values)
        for digits in range(4, 11):
            rounded = {symbol: _rounded(value, digits) for symbol, value in values.items()}
            if abs(expr.evaluate(rounded) - exact) <= _AGREEMENT * abs(exact) + 1e-9:
                break
        return _Writer(values, digits).phrase(expr, _SUM)


def in_brief(expr: Expr, values: Mapping[Symbol, Value]) -> tuple[Phrase, bool]:
    """As `in_numbers`, less the limits that do not bite; and whether a long sum was given as its total."""
    known = dict(values)
    with np.errstate(all="ignore"):
        brief = _pruned(expr, known)
    return in_numbers(brief, known), len(known) > len(values)


def _pruned(expr: Expr, values: dict[Symbol, Value]) -> Expr:
    """The total of each long sum is added to `values`, under a symbol of its own."""
    match expr:
        case Operation("min" | "max", operands) if not _are_rivals(operands):
            limited = next((each for each in operands if any(isinstance(node, Symbol) for node in each.walk())), None)
            if limited and np.allclose(limited.evaluate(values), expr.evaluate(values), rtol=1e-9, atol=0):
                return _pruned(limited, values)
        case Total():
            terms = np.ravel(expr.term.evaluate(values))
            if len(np.unique(terms[terms != 0].round(9))) <= _MOST_TERMS:
                return Total(_pruned(expr.term, values))
            values[total := Symbol("Σ", kinds.RATIO, "sum")] = terms.sum()
            return total
        case Branch():
            return replace(expr, then=_pruned(expr.then, values), otherwise=_pruned(expr.otherwise, values))
        case Lookup():
            return replace(expr, argument=_pruned(expr.argument, values))
    if isinstance(expr, Operation):
        return Operation(expr.name, tuple(_pruned(each, values) for each in expr.operands))
    return expr


def _are_rivals(operands: tuple[Expr, ...]) -> bool:
    """Whether they are named results that compete, such as two modes of failure, and none is a limit on another."""
    return all(isinstance(each, Symbol) and "lim" not in each.name + each.meaning for each in operands)


def _rounded(value: Value, digits: int) -> Value:
    return np.reshape([float(f"{round(each, 11):.{digits - 1}e}") for each in np.ravel(value)], np.shape(value))[()]


class _Writer:
    def __init__(self, values: Mapping[Symbol, Value], digits: int | None) -> None:
        self._values, self._digits = values, digits
        self.conditions: list[Phrase] = []

    def phrase(self, expr: Expr, context: int) -> Phrase:
        """In brackets if it binds more loosely than its context."""
        phrase, binding = self._written(expr)
        return (Group("brackets", (phrase,)),) if binding < context else phrase

    def _written(self, expr: Expr) -> tuple[Phrase, int]:
        match expr:
            case Symbol() if self._digits:
                token = number(self._values[expr], self._digits)
                return (token,), _SUM if token.text.startswith("−") else _ATOM
            case Symbol():
                return (Token(expr.name, "symbol"),), _ATOM
            case Constant():
                return (Token(expr.text, "symbol") if expr.text else number(expr.value, 10),), _ATOM
            case Total() if self._digits:
                return self._terms(expr)
            case Total():
                return (word("Σ"), *self.phrase(expr.term, _ATOM)), _PRODUCT
            case Branch():
                return self._branch(expr)
            case Lookup() if self._digits:
                return self._written(expr.between_neighbours(self._values))
            case Lookup():
                return (word(expr.name), Group("brackets", (self.phrase(expr.argument, _SUM),))), _ATOM
        assert isinstance(expr, Operation)
        return self._operation(expr.name, expr.operands)

    def _operation(self, name: str, operands: tuple[Expr, ...]) -> tuple[Phrase, int]:
        first = operands[0]
        if name in "+-":
            sign = operator("+" if name == "+" else "−")
            second = self.phrase(operands[1], _SUM if name == "+" else _PRODUCT)
            return (*self.phrase(first, _SUM), sign, *_after_a_sign(second)), _SUM
        if name == "*":
            left, right = (self.phrase(operand, _PRODUCT) for operand in operands)
            side_by_side = not self._digits and not _starts_with_a_number(right)
            return (*left, operator(" " if side_by_side else "×"), *right), _PRODUCT
        if name == "/":
            return (Group("over", tuple(self.phrase(operand, _SUM) for operand in operands)),), _POWER
        if name == "^":
            return (Group("power", (self.phrase(first, _ATOM), self.phrase(operands[1], _SUM))),), _POWER
        if name == "neg":
            return (word("−"), *self.phrase(first, _POWER)), _SUM
        if name in ("sqrt", "abs"):
            return (Group("root" if name == "sqrt" else "bars", (self.phrase(first, _SUM),)),), _ATOM
        arguments = [part for operand in operands for part in (operator(","), *self.phrase(operand, _SUM))][1:]
        degrees = [word("°")] * bool(self._digits and name in ("sin", "cos", "tan"))
        return (word(name), Group("brackets", ((*arguments, *degrees),))), _POWER

    def _terms(self, total: Total) -> tuple[Phrase, int]:
        """Terms that are zero are left out, and equal ones are counted."""
        terms: Counter[Phrase] = Counter()
        for item in np.flatnonzero(total.term.evaluate(self._values)):
            own = {s: value[item % len(value)] if np.ndim(value) else value for s, value in self._values.items()}
            terms[_Writer(own, self._digits).phrase(total.term, _PRODUCT)] += 1
        counted = [(number(count), operator("×"), *term) if count > 1 else term for term, count in terms.items()]
        phrase = tuple(part for term in counted for part in (operator("+"), *term))[1:]
        return phrase or (number(0),), _SUM if len(terms) > 1 else _PRODUCT

    def _branch(self, branch: Branch) -> tuple[Phrase, int]:
        symbolic = _Writer(self._values, None)
        left, right = symbolic.phrase(branch.left, _SUM), symbolic.phrase(branch.right, _SUM)
        holds = Branch(branch.left, branch.right, Constant(1), Constant(0)).evaluate(self._values)
        if np.ndim(holds):
            then, otherwise = self.phrase(branch.then, _SUM), self.phrase(branch.otherwise, _SUM)
            return (*then, word(" if "), *left, operator("≤"), *right, word(", otherwise "), *otherwise), _SUM
        self.conditions.append((*left, operator("≤" if holds else ">"), *right))
        return self._written(branch.then if holds else branch.otherwise)


def _after_a_sign(phrase: Phrase) -> Phrase:
    negative = isinstance(phrase[0], Token) and phrase[0].text.startswith("−")
    return (Group("brackets", (phrase,)),) if negative else phrase


def _starts_with_a_number(phrase: Phrase) -> bool:
    first = phrase[0]
    if isinstance(first, Group):
        return first.form in ("power", "over") and _starts_with_a_number(first.parts[0])
    return first.role == "number"
