"""Remembers what the sheets have derived, so that a later check refers to it and does not derive it again."""

from collections.abc import Hashable, Iterable, Sequence

import numpy as np

from pilegui.calc.formula.check import Check
from pilegui.calc.formula.expression import Symbol
from pilegui.calc.formula.trace import Entry, Given, ItemTable, Step

_STRENGTHS = {"f_ck": "Concrete", "f′_c": "Concrete", "f_yk": "Steel", "f_y": "Steel"}
_PROPERTIES = {"f_cd", "f_ctm", "f_ctk", "f_ctd", "E_cm", "E_c", "α_e", "ν", "β_1", "v_o", "f_sd", "f_yd"}
"""The names of the values that follow from a material's strength."""
_OF_CAPS_AND_BEAMS = ("Bending", "Shear", "Connections", "Detailing")


class Derivations:
    def __init__(self) -> None:
        self.materials_place = ""
        """The part that derives the properties of the caps' and beams' materials, if the sheets have one."""
        self.materials: dict[tuple[str, float], list[Entry]] = {}
        """The working for that part, by material and strength."""
        self._in_book: dict[Hashable, str] = {}
        self._in_chapter: dict[Hashable, str] = {}

    def start_chapter(self) -> None:
        """Only materials are looked up in other chapters."""
        self._in_chapter = {}

    def remember(self, entries: Iterable[Entry], place: str) -> None:
        """Steps that stand at `place` only as rows of a table can be referred to as well."""
        for entry in entries:
            if isinstance(entry, Step) and not np.ndim(entry.value):
                self._in_chapter.setdefault(_key(entry), place)

    def once(self, entries: Sequence[Entry], place: str, check: Check | None = None) -> list[Entry]:
        """The working at `place`, with each step that has been printed replaced by its result and a reference."""
        gathers = bool(self.materials_place and check and check.topic.group in _OF_CAPS_AND_BEAMS)
        givens: dict[Symbol, Given] = {}
        grades: dict[Symbol, tuple[str, float]] = {}
        sources: dict[int, str] = {}
        for index, entry in enumerate(entries):
            if isinstance(entry, Given):
                givens[entry.symbol] = entry
                if material := _STRENGTHS.get(entry.symbol.name):
                    grades[entry.symbol] = material, round(float(entry.value), 3)
            elif isinstance(entry, Step) and not np.ndim(entry.value):
                key, result = _key(entry), entry.formula.result
                grade = next((grades[each] for each in entry.inputs if each in grades), None)
                is_property = result.name in _PROPERTIES and all(s in givens or s in grades for s in entry.inputs)
                known = self._in_book if grade and is_property else self._in_chapter
                givens.pop(result, None)
                if grade and is_property:
                    grades[result] = grade
                    if gathers and key not in known:
                        known[key] = self.materials_place
                        inputs = (givens.get(s) or Given(s, value, False, "") for s, value in entry.inputs.items())
                        self.materials.setdefault(grade, []).extend((*inputs, entry))
                if key in known:
                    sources[index] = "as above" if known[key] == place else f"from {known[key]}"
                known.setdefault(key, place)
        return _referring(entries, sources, (check and check.symbols) or ())


def _key(step: Step) -> Hashable:
    result = step.formula.result
    inputs = ((symbol.name, np.round(value, 12).tobytes()) for symbol, value in step.inputs.items())
    return result.name, result.meaning, step.formula.clause, round(float(step.value), 12), *inputs


def _referring(entries: Sequence[Entry], sources: dict[int, str], compared: Iterable[Symbol]) -> list[Entry]:
    """The entries with a reference for each step in `sources`, less whatever only those steps read."""
    needed, spared, kept = set(compared), set[Symbol](), list[Entry]()
    for index, entry in reversed(list(enumerate(entries))):
        if isinstance(entry, Given | Step):
            symbol = entry.symbol if isinstance(entry, Given) else entry.formula.result
            is_idle = symbol in spared and symbol not in needed
            needed.discard(symbol)
            spared.discard(symbol)
            if isinstance(entry, Given):
                kept += [] if is_idle else [entry]
            elif index in sources or (is_idle and np.ndim(entry.value)):
                kept += [] if is_idle else [Given(symbol, entry.value, False, sources[index])]
                spared.update(entry.inputs)
            else:
                kept.append(entry)
                needed.update(entry.inputs)
        elif isinstance(entry, ItemTable):
            if needed & entry.columns.keys() or not spared & entry.columns.keys():
                kept.append(entry)
                needed.update(entry.columns)
        else:
            kept.append(entry)
    return kept[::-1]
