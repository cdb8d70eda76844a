"""Arabic and Hebrew for a PDF, which draws letters one by one from left to right and joins none."""

import re
import unicodedata
from functools import cache, lru_cache
from typing import Any

_LETTERS = "\u0590-\u08ff\ufb1d-\ufdff\ufe70-\ufefc"
_RIGHT_TO_LEFT = re.compile(f"[{_LETTERS}]")
_LEFT_TO_RIGHT = re.compile(rf"[^\W\d_{_LETTERS}]")
_DIRECTION_CONTROLS = re.compile("[\u061c\u200b\u200e\u200f\u202a-\u202e\u2060-\u2069\ufeff]")
_END_OF_NAME = re.compile(rf"[,:;.](?= +[^\s{_LETTERS}])")
_BRACKET = re.compile(r"[()\[\]]")
_LEFT_MARK, _RIGHT_MARK = "\u200e", "\u200f"


def has_right_to_left(text: str) -> bool:
    return not text.isascii() and bool(_RIGHT_TO_LEFT.search(text))


def reads_from_right(text: str) -> bool:
    """The sheets are in English, so a sentence that only starts with an Arabic or Hebrew name does not."""
    if text.startswith((_LEFT_MARK, _RIGHT_MARK)):
        return text.startswith(_RIGHT_MARK)
    right, left = _RIGHT_TO_LEFT.search(text), _LEFT_TO_RIGHT.search(text)
    if not (right and left):
        return bool(right)
    return right.start() < left.start() and len(_RIGHT_TO_LEFT.findall(text)) >= len(_LEFT_TO_RIGHT.findall(text))


def in_direction_of(paragraph: str, line: str) -> str:
    """One line of a paragraph, marked so that it reads in the same direction."""
    if not has_right_to_left(line):
        return line
    return (_RIGHT_MARK if reads_from_right(paragraph) else _LEFT_MARK) + line


@lru_cache(maxsize=4096)
def joined(text: str) -> str:
    """With each Arabic letter in the form that its neighbours give it."""
    return str(_reshaper().reshape(_DIRECTION_CONTROLS.sub("", text)))


def as_drawn(line: str) -> str:
    """One line, in the order of its letters on the page."""
    if not has_right_to_left(line):
        return line
    from bidi.algorithm import get_display

    from_right = reads_from_right(line)
    mark = _RIGHT_MARK if from_right else _LEFT_MARK
    # The marks keep a pair of brackets facing each other, and a number from moving to the far side of a name.
    text = _BRACKET.sub(rf"{mark}\g<0>{mark}", joined(line))
    if not from_right:
        text = _END_OF_NAME.sub(rf"{mark}\g<0>", text)
    # The algorithm refuses a character that Python's tables do not know.
    text = "".join(letter if unicodedata.bidirectional(letter) else "\ufffd" for letter in text)
    return str(get_display(text, base_dir="R" if from_right else "L")).replace(mark, "")


@cache
def _reshaper() -> Any:
    from arabic_reshaper import ArabicReshaper

    return ArabicReshaper({"delete_harakat": False, "ARABIC LIGATURE ALLAH": False})
