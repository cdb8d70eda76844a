"""A checker's calculator: it knows nothing of the program's formulas, and reads only what the sheets say."""

import io
import math
import re

from pypdf import PdfReader

_FUNCTIONS = {
    "min": min,
    "max": max,
    "abs": abs,
    "√": math.sqrt,
    "sin": math.sin,
    "cos": math.cos,
    "tan": math.tan,
    "atan": lambda ratio: math.degrees(math.atan(ratio)),
    "ln": math.log,
    "log": math.log10,
    "exp": math.exp,
}
_TOKEN = re.compile(r"\d+\.?\d*|[a-z]+|\S")
_NUMBER = re.compile(r"−?\d+\.?\d*")


class Calculator:
    def __init__(self, text):
        self._tokens = [*_TOKEN.findall(text), "end"][::-1]
        self.largest_term = 0.0
        self.value = self._sum()
        assert self._tokens == ["end"], text

    def _take(self, *wanted):
        return self._tokens.pop() if self._tokens[-1] in wanted else None

    def _sum(self):
        value = self._product()
        while sign := self._take("+", "−"):
            term = self._product()
            self.largest_term = max(self.largest_term, abs(term))
            value += term if sign == "+" else -term
        return value

    def _product(self):
        value = self._power()
        while sign := self._take("×", "/"):
            factor = self._power()
            value = value * factor if sign == "×" else value / factor
        return value

    def _power(self):
        if self._take("−"):
            return -self._power()
        value = self._atom()
        return value ** self._power() if self._take("^") else value

    def _atom(self):
        token = self._tokens.pop()
        if token in _FUNCTIONS:
            assert self._take("(")
            return _FUNCTIONS[token](*self._arguments())
        if token == "(":
            return self._arguments()[0]
        return math.pi if token == "π" else float(token)

    def _arguments(self):
        values = [self._sum()]
        while self._take(","):
            values.append(self._sum())
        if self._take("°"):
            values = [math.radians(values[0])]
        assert self._take(")")
        return values


def readings(pdf):
    """The text that each typeset line declares."""
    for page in PdfReader(io.BytesIO(pdf)).pages:
        for code in re.findall(rb"/ActualText <FEFF([0-9a-f]+)>", page.get_contents().get_data()):
            yield bytes.fromhex(code.decode()).decode("utf-16-be")


def substituted_lines(lines):
    """Each `symbol = formula = numbers = result`, as the line, its numbers and its result."""
    for line in lines:
        parts = line.split(", as ")[0].split(" = ")
        if len(parts) >= 4 and ";" not in line and not line.startswith("with "):
            yield line, parts[2], float(_NUMBER.match(parts[3])[0].replace("−", "-"))


def assert_reproduced(lines):
    """Returns how many lines were keyed in."""
    count = 0
    for line, numbers, result in substituted_lines(lines):
        keyed = Calculator(numbers)
        # One unit in the fourth figure; or, where terms cancel to nothing, a millionth of the largest.
        assert abs(keyed.value - result) <= 1e-3 * abs(result) + 1e-6 * keyed.largest_term + 1e-9, line
        count += 1
    return count
