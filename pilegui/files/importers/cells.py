"""Numbers, units and headings as they are written in tables."""

import re
from collections.abc import Iterable
from functools import lru_cache

from pilegui.files.importers.rows import Exact
from pilegui.units.kinds import Kind
from pilegui.units.registry import QuantityError, unit

_MARKS = str.maketrans({"−": "-", "–": "-", "‑": "-", "’": "'"})
_VALUE = re.compile(
    r"(?P<sign>[-+(]?) ?(?P<digits>\d{1,3}(?:[ ']\d{3})+(?!\d)(?:[.,]\d*)?|\d[\d.,]*|[.,]\d+)"
    r"(?P<power>e[-+]?\d{1,3})?(?P<after>[-)]?) ?(?P<unit>[^\d\s.,+-].*)?",
    re.IGNORECASE | re.ASCII,
)
_EITHER = re.compile(r"[1-9]\d{0,2}[.,]\d{3}")
_ONES = str.maketrans("23456789", "1" * 8)
_SPELLINGS = {
    **dict.fromkeys(("tonf", "t", "mt", "mton", "mg"), "tonne"),
    **{"tm": "tonne-m", "tonfm": "tonne-m", "mete": "m", "newt": "N", "poun": "lb", "mms": "mm", "degrees": "deg"},
}


@lru_cache(maxsize=64)
def split_value(cell: str) -> tuple[str, str, str] | None:
    """The digits with their sign, the exponent and the unit. None for a cell that is no number."""
    match = _VALUE.fullmatch(cell.translate(_MARKS)) if len(cell) < 80 else None
    if not match or (match["sign"] == "(") != (match["after"] == ")") or (match["after"] == "-" and match["unit"]):
        return None
    sign = "-" if match["sign"] == "-" or match["after"] else ""
    return sign + re.sub("[ ']", "", match["digits"]), match["power"] or "", match["unit"] or ""


def is_number(cell: str) -> bool:
    parts = split_value(cell)
    return parts is not None and (not parts[2] or unit_size(parts[2]) is not None)


def own_decimal_mark(cell: str) -> str | None:
    """The mark that a number shows by itself: empty if it has none, and None if it could be either, as in 1,250."""
    if isinstance(cell, Exact) or not (parts := split_value(cell)):
        return ""
    digits = parts[0].lstrip("-")
    marks = re.findall("[.,]", digits)
    if _EITHER.fullmatch(digits) and not parts[1]:
        return None
    if len(marks) > 1 and len(set(marks)) == 1:
        return "." if marks[0] == "," else ","
    return marks[-1] if marks else ""


def decimal_mark(cells: Iterable[str]) -> str | None:
    """The one that all the telling numbers agree on."""
    marks = {mark for cell in cells if (mark := own_decimal_mark(cell))}
    return marks.pop() if len(marks) == 1 else None


def shapes_of(cells: Iterable[str]) -> set[str]:
    """The few ways in which many numbers are written: 2.75 and 9.31 both have the shape 1.11."""
    return set("\n".join(cells).translate(_ONES).split("\n"))


def plain_digits(digits: str, mark: str) -> str:
    """With a decimal point and no grouping, or ValueError."""
    whole, _, fraction = digits.partition(mark)
    group = "," if mark == "." else "."
    if group in whole and not re.fullmatch(r"-?\d{1,3}([.,]\d{2,3})*[.,]\d{3}", whole):
        raise ValueError(digits)
    return whole.replace(group, "") + f".{fraction}" * bool(fraction)


@lru_cache(maxsize=4096)
def unit_size(text: str, kind: Kind | None = None) -> float | None:
    """In kN, m and degrees. None unless it is a unit, of the kind if one is given."""
    name = re.sub(r"^k (?=nm?\b|pa\b)", "k", text.lower().strip("()[] "))
    name = re.sub("[a-z]+", lambda word: _SPELLINGS.get(word[0], word[0]), name)
    try:
        found = unit("kPa" if name == "bar" else name) if len(name) < 20 else None
    except QuantityError:
        return None
    if found is None or (kind and found.powers != (kind.force, kind.length, kind.angle)):
        return None
    return found.size * (100 if name == "bar" else 1)


def simplified(text: str) -> str:
    return re.sub(r"[\W_]+", "", text.lower())


@lru_cache(maxsize=4096)
def split_heading(text: str) -> tuple[str, str]:
    """`FX (kN)`, `Mx kN-m` and `depth_m` as a simplified name and a unit."""
    text = text[:80]
    if bracketed := re.fullmatch(r"(.*?)[(\[]([^()\[\]]*)[)\]]\W*", text):
        return simplified(bracketed[1]), bracketed[2].strip()
    for gap in re.finditer(r"(?<=.)[ _,:/-]+", text):
        if unit_size(rest := text[gap.end() :].replace("_", "-")) is not None:
            return simplified(text[: gap.start()]), rest
    return simplified(text), ""
