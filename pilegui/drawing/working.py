"""Lays out a check's working as a column of strips, which a page can break between."""

import math
import re
from collections.abc import Callable, Iterable, Iterator, Mapping
from copy import copy
from functools import partial
from itertools import groupby
from typing import NamedTuple

import numpy as np

from pilegui.calc.formula.check import Check, Status, utilisation_text
from pilegui.calc.formula.expression import Symbol, Value
from pilegui.calc.formula.formula import Clause
from pilegui.calc.formula.trace import Entry, Given, ItemTable, Remark, Step
from pilegui.calc.words import SIGN, WORD, amounts, explanation
from pilegui.drawing.item_table import item_table
from pilegui.drawing.maths import Box, Typesetter, lines, row
from pilegui.drawing.notation import Phrase, Token, in_brief, in_numbers, in_symbols, linear, number, operator, word
from pilegui.drawing.shapes import Face, Measure, Shape, Text, box, placed, wrapped
from pilegui.drawing.strips import Strip, kept_together
from pilegui.units import kinds
from pilegui.units.frames import Frame
from pilegui.units.kinds import System
from pilegui.units.show import significant

__all__ = ["Aside", "Sheet", "Strip"]

_EQUALS = operator("=")
_MANY_FIGURES = re.compile(r"\.\d{6}")
_NO_FORCE = 1e-7
"""A force, a moment or a stress below this, in kN and m, is round-off."""
_NUDGE = 1e-6
"""A section that is taken just past a beam's start is this far from it, in metres."""
_COLUMNS = 6
"""Given values start at this many stops across the line."""
_Part = Callable[["Sheet"], Iterable[Strip]]


class Aside(NamedTuple):
    """A sketch that stands at the right of the first lines of a working."""

    width: float
    height: float
    shapes: list[Shape]


class Sheet:
    """Without a margin, as in a panel, each clause goes above its formula.

    A `brief` sheet leaves the limits that do not bite out of each substitution. `words` names the verdicts.
    """

    def __init__(
        self,
        system: System,
        width: float,
        size: float,
        measure: Measure,
        margin: bool = True,
        *,
        brief: bool = False,
        words: Mapping[Status, str] = WORD,
    ) -> None:
        self._system, self._width, self._size, self._measure = system, width, size, measure
        self._margin, self._brief, self._words = 10 * size * margin, brief, words
        self._small = 0.86 * size
        self._type = Typesetter(measure, size)

    def check(self, check: Check, entries: Iterable[Entry] | None = None, aside: Aside | None = None) -> list[Strip]:
        """`entries` stand in for the check's own working."""
        strips = self.reasoning(check, entries, aside)
        return [*strips[:-3], *kept_together([*strips[-3:], *self.verdict(check)])]

    def verdict(self, check: Check) -> list[Strip]:
        return [*self._verdict(check), *self.paragraph(explanation(check))]

    def reasoning(
        self, check: Check, entries: Iterable[Entry] | None = None, aside: Aside | None = None
    ) -> list[Strip]:
        where = [f"Governing combination: {check.combination}."] if check.combination else []
        if check.site.text:
            where.append(f"Governs at: {check.site.text}.")
        parts: list[_Part] = [
            lambda sheet: kept_together(sheet.paragraph(" ".join(where), "faint"), with_next=True),
            *_parts(check.working if entries is None else entries, _is_of_the_concrete_code(check)),
        ]
        return self._around(parts, aside)

    def working(self, entries: Iterable[Entry]) -> list[Strip]:
        strips = self._around(list(_parts(entries, False)), None)
        return [*strips[:-1], *(last._replace(keep_with_next=False) for last in strips[-1:])]

    def _around(self, parts: list[_Part], aside: Aside | None) -> list[Strip]:
        strips: list[Strip] = []
        if aside:
            narrow, used = copy(self), 0.0
            narrow._width -= aside.width + self._size
            strips.append(Strip(0, placed(aside.shapes, self._width - aside.width, 0)))
            while parts and used < aside.height:
                beside, parts = list(parts[0](narrow)), parts[1:]
                strips += beside
                used += sum(strip.height for strip in beside)
            strips += [Strip(aside.height - used, [])] * bool(used < aside.height)
            tops = np.cumsum([strip.height for strip in strips])
            count = int(np.searchsorted(tops, aside.height - 1e-6))
            strips[:count] = kept_together(strips[:count], with_next=True)
        return strips + [strip for part in parts for strip in part(self)]

    def paragraph(self, text: str, ink: str = "text", face: Face = "regular") -> list[Strip]:
        size = self._size
        found = wrapped(text, self._width - self._margin, self._measure, size, face) if text else []
        strips = [Strip(1.35 * size, [Text((self._margin, size), line, size, ink, face=face)]) for line in found]
        return kept_together(strips)

    def _remark(self, remark: Remark) -> list[Strip]:
        if not remark.heading:
            return self.paragraph(remark.text, "faint")
        return kept_together([Strip(0.4 * self._size, []), *self.paragraph(remark.text, face="bold")], with_next=True)

    def _table(self, table: ItemTable) -> list[Strip]:
        return item_table(table, self._system, (self._margin, self._width), self._small, self._measure)

    def _inputs(self, givens: list[Given]) -> list[Strip]:
        """Their last lines stay with the formula that reads them."""
        strips = list(self._givens(givens))
        return [*strips[:-3], *kept_together(strips[-3:], with_next=True)]

    def _givens(self, givens: list[Given]) -> Iterator[Strip]:
        """As many to a line as fit."""
        room, size = self._width - self._margin, self._size
        stop, rows, used = room / _COLUMNS, list[list[tuple[float, Box, str]]](), room
        for given in givens:
            cell, reading = self._given(given, room)
            if used + cell.width > room:
                rows.append([])
                used = 0.0
            rows[-1].append((used, cell, reading))
            used = stop * math.ceil((used + cell.width + 1.2 * size) / stop)
        for cells in rows:
            shapes = [shape for x, cell, _ in cells for shape in placed(cell.shapes, self._margin + x, 1.05 * size)]
            height = 1.12 * size + max(cell.descent for _, cell, _ in cells)
            yield Strip(height, shapes, "; ".join(reading for _, _, reading in cells))

    def _given(self, given: Given, room: float) -> tuple[Box, str]:
        size, name = self._size, (Token(given.symbol.name, "symbol"), _EQUALS)
        amount = self._amount(given.symbol, given.value)
        value = Typesetter(self._measure, size, "accent" if given.typed else "text").box(amount)
        if given.typed:
            field = box(-0.15 * size, -0.9 * size, value.width + 0.15 * size, 0.25 * size, "accent", "accent fill", 0.3)
            value = value._replace(shapes=[field, *value.shapes])
        head = row([self._type.box(name), value])
        note = given.symbol.meaning + (f": {given.remark}" if given.remark else "")
        start = head.width + 0.7 * size
        notes = wrapped(note, max(room - start, 6 * size), self._measure, self._small)
        shapes = head.shapes + [
            Text((start, 1.1 * size * i), line, self._small, "faint") for i, line in enumerate(notes)
        ]
        width = room if len(notes) > 1 else start + self._measure(notes[0], "regular", self._small)
        return Box(width, size, size * (0.3 + 1.1 * (len(notes) - 1)), shapes), f"{linear(name + amount)}, {note}"

    def _amount(self, symbol: Symbol, value: float) -> Phrase:
        unit = symbol.kind.unit(self._system)
        value = _without_round_off(symbol, value, self._system)
        if symbol.kind is kinds.LENGTH and math.isclose(abs(value), _NUDGE):
            value = 0.0
        return (number(round(value / symbol.kind.scale(self._system), 9), 5), *_unit(unit))

    def _step(self, step: Step, as_published: bool) -> list[Strip]:
        formula, system, size, kind = step.formula, self._system, self._size, step.formula.result.kind
        expr, frame, is_converted = formula.printed(system, as_published)
        values = {s: _without_round_off(s, value, system) / frame.scale(s.kind) for s, value in step.inputs.items()}
        value = _without_round_off(formula.result, step.value, system)
        symbols, conditions = in_symbols(expr, values)
        phrase: Phrase = (Token(formula.result.name, "symbol"), _EQUALS, *symbols)
        result: Phrase = ()
        remarks, converted = ["constants converted to SI"] * is_converted, list[Symbol]()
        if not np.ndim(step.value):
            numbers, is_summed = in_brief(expr, values) if self._brief else (in_numbers(expr, values), False)
            remarks += ["Σ is put in as its total"] * is_summed
            phrase += (_EQUALS,)
            if numbers != symbols and self._is_worth_showing(numbers, value):
                phrase += (*numbers, _EQUALS)
                if frame.unit(kind) != kind.unit(system) and value:
                    phrase += (*_result(value / frame.scale(kind), frame.unit(kind)), _EQUALS)
                converted = [s for s in formula.inputs if frame.unit(s.kind) != s.kind.unit(system)]
            result = _result(value / kind.scale(system), kind.unit(system))
        if converted or is_converted or frame.system != system:
            remarks.insert(0, f"in {frame.force}, {frame.length}")
        notes: Phrase = tuple(part for each in conditions for part in (word(" and "), *each))[1:]
        tail: Phrase = (operator(","), word("as "), *notes) if notes else ()
        bold, faint = Typesetter(self._measure, size, face="bold"), Typesetter(self._measure, self._small, "faint")
        found = self._lines([*self._type.boxes(phrase), *bold.boxes(result), *faint.boxes(tail)])
        strips = self._strips(found, linear(phrase + result + tail))
        if frame.system != system and (note := _conversions(converted, values, frame)):
            strips += self._strips(self._lines(faint.boxes(note)), linear(note))
        meaning = formula.result.meaning
        caption = meaning[0].upper() + meaning[1:] + (f" ({'; '.join(remarks)})" if remarks else "")
        strips = [*self._caption(caption, formula.clause, found), *strips]
        return kept_together(strips) if len(found) < 8 else [*kept_together(strips[:3]), *strips[3:]]

    def _is_worth_showing(self, numbers: Phrase, result: float) -> bool:
        """A lone number would only repeat the result. Terms that cancel exactly would each need ten figures."""
        if len(numbers) == 1 and isinstance(numbers[0], Token):
            return False
        return not (self._brief and not result and _MANY_FIGURES.search(linear(numbers)))

    def _lines(self, boxes: list[Box]) -> list[Box]:
        """Each with its padding."""
        pad, found = 0.24 * self._size, lines(boxes, self._width - self._margin, 1.6 * self._size)
        return [line._replace(ascent=line.ascent + pad, descent=line.descent + pad) for line in found]

    def _strips(self, found: list[Box], reading: str) -> list[Strip]:
        return [
            Strip(line.ascent + line.descent, placed(line.shapes, self._margin, line.ascent), "" if index else reading)
            for index, line in enumerate(found)
        ]

    def _caption(self, caption: str, clause: Clause, found: list[Box]) -> list[Strip]:
        """What a formula finds, and its source. It follows the formula where there is room, or else heads it."""
        small, room = self._small, self._width - self._margin
        if not self._margin:
            texts = wrapped(f"{caption} · {clause}", room, self._measure, small)
            above = [Strip(1.3 * small, [Text((0, 1.1 * small), line, small, "faint")]) for line in texts]
            return [Strip(0.3 * small, []), *above]
        last, level = found[-1], sum(line.ascent + line.descent for line in found) - found[-1].descent
        spare = room - last.width - 1.5 * small
        texts = wrapped(caption, max(spare, 9 * small), self._measure, small)
        if spare >= 9 * small and len(texts) * 1.1 * small <= last.ascent + last.descent:
            widest = max(self._measure(line, "regular", small) for line in texts)
            left = self._margin + max(last.width + 1.5 * small, min(room * 4 / _COLUMNS, room - widest))
            first = level - 0.55 * small * (len(texts) - 1)
            shapes = [Text((left, first + 1.1 * small * i), line, small, "faint") for i, line in enumerate(texts)]
            return [Strip(0, [*self._citation(clause, found[0].ascent), *shapes])]
        texts = wrapped(caption, room, self._measure, small)
        shapes = [Text((self._margin, (1.35 + 1.1 * i) * small), line, small, "faint") for i, line in enumerate(texts)]
        height = (0.4 + 1.1 * len(texts)) * small
        return [Strip(height, [*self._citation(clause, height + found[0].ascent), *shapes])]

    def _citation(self, clause: Clause, baseline: float) -> list[Shape]:
        """In the margin, on one line or two."""
        size, room = 0.78 * self._size, self._margin - 0.9 * self._size
        fits = self._measure(str(clause), "regular", size) < 1.12 * room or not clause.number
        parts = [str(clause)] if fits else [clause.source, clause.number]
        size = min(size * room / max(room, *(self._measure(part, "regular", size) for part in parts)), size)
        size = size if fits else min(size, 0.7 * self._size)
        first = baseline - 0.55 * size * (len(parts) - 1)
        return [Text((0, first + size * index), part, size, "faint") for index, part in enumerate(parts)]

    def _verdict(self, check: Check) -> list[Strip]:
        size, ink, left = self._size, check.status.value, self._margin
        verdict = f"{SIGN[check.status]} {self._words[check.status]}"
        phrase: Phrase = ()
        if check.symbols:
            demand, capacity = (word(text.replace("-", "−")) for text in amounts(check, self._system))
            phrase = (Token(check.symbols[0].name, "symbol"), _EQUALS, demand)
            if check.capacity:
                relation = operator("≤" if check.status is Status.PASS else ">")
                phrase += (relation, Token(check.symbols[1].name, "symbol"), _EQUALS, capacity)
            if check.utilisation is not None:
                verdict += f"  {utilisation_text(check.utilisation)}"
        height, room = 2.3 * size, self._width - left - 2 * size - self._measure(verdict, "bold", size)
        shapes: list[Shape] = [box(left, 0.35 * size, self._width, height - 0.2 * size, ink, f"{ink} fill")]
        if phrase:
            comparison = self._type.box(phrase)
            shapes += placed(comparison.shapes, left + 0.5 * size, 1.55 * size, min(room / comparison.width, 1))
        shapes.append(Text((self._width - 0.5 * size, 1.55 * size), verdict, size, ink, 1, "bold"))
        cited = [Strip(0, self._citation(check.clause, 1.5 * size))] if check.clause and left else []
        return [*cited, Strip(height, shapes, f"{linear(phrase)}: {verdict}".removeprefix(": "))]


def _parts(entries: Iterable[Entry], as_published: bool) -> Iterator[_Part]:
    """The working in pieces that can each be set to any width."""
    for is_given, run in groupby(_without_repeats(entries), lambda entry: isinstance(entry, Given)):
        if is_given:
            yield partial(Sheet._inputs, givens=[entry for entry in run if isinstance(entry, Given)])
            continue
        for entry in run:
            if isinstance(entry, Step):
                yield partial(Sheet._step, step=entry, as_published=as_published)
            elif isinstance(entry, ItemTable):
                yield partial(Sheet._table, table=entry)
            elif isinstance(entry, Remark):
                yield partial(Sheet._remark, remark=entry)


def _is_of_the_concrete_code(check: Check) -> bool:
    """Whether it checks a cap or a beam by the project's own code, which a checker will hold in its own units."""
    group = check.topic.group
    is_of_a_pile = check.id.startswith("pile_") or "strand" in check.id or check.id == "dowel_in_pile"
    return group in ("Bending", "Shear", "Detailing") or (group == "Connections" and not is_of_a_pile)


def _without_round_off(symbol: Symbol, value: Value, system: System) -> Value:
    """What is left of terms that cancel is printed, and put in, as zero."""
    least = _NO_FORCE if symbol.kind.force > 0 else 5e-10 * symbol.kind.scale(system)
    return value if np.ndim(value) or abs(value) >= least else 0 * value


def _conversions(symbols: list[Symbol], values: Mapping[Symbol, Value], frame: Frame) -> Phrase:
    """The inputs of a formula that is printed in the other system of units."""
    listed = [
        (Token(s.name, "symbol"), word(" = "), number(values[s], 5), *_unit(frame.unit(s.kind)), operator(","))
        for s in symbols
        if not np.ndim(values[s])
    ]
    return (word("with "), *(part for each in listed for part in each))[:-1] if listed else ()


def _unit(name: str) -> Phrase:
    return (word("°" if name == "deg" else f" {name}"),) if name else ()


def _result(value: float, unit: str) -> Phrase:
    return (Token(significant(round(float(value), 9)).replace("-", "−"), "number"), *_unit(unit))


def _without_repeats(entries: Iterable[Entry]) -> Iterator[Entry]:
    """Leave out a value or a remark that this part of the working has just shown."""
    shown: dict[object, object] = {}
    for entry in entries:
        if isinstance(entry, Remark) and entry.heading:
            shown.clear()
        elif not isinstance(entry, ItemTable):
            key = (
                entry.symbol if isinstance(entry, Given) else entry.formula.result if isinstance(entry, Step) else entry
            )
            value = None if isinstance(entry, Remark) else np.ravel(entry.value).tolist()
            if key in shown and shown[key] == value:
                continue
            shown[key] = value
        yield entry
