"""Writes entities in the clear-text form of ISO 10303-21, which an IFC file uses."""

import json
import math
import re
import uuid
from typing import Any

_GUID_DIGITS = "0123456789ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz_$"
_NAMESPACE = uuid.UUID("6d1f7c0e-52b4-4a53-9c57-3e8a0b94d2c1")
"""Every GUID derives from this. If it changed, building models would lose track of all that was exported before."""
_UNWRITABLE = re.compile("[\x00-\x08\x0b-\x1f\x7f-\x9f\ud800-\udfff\ufffe\uffff]")
_ESCAPED = re.compile("(?P<X4>[\U00010000-\U0010ffff]+)|(?P<X2>[^ -~\U00010000-\U0010ffff]+)")
_LONGEST_LABEL = 255


class Token(str):
    """A value that is already in the file's own form, such as a reference to an entity."""


class Prose(str):
    """Text of any length. Other text is a label, which IFC limits to 255 characters."""


DERIVED = Token("*")


def enum(name: str) -> Token:
    return Token(f".{name}.")


def typed(kind: str, value: Any) -> Token:
    """A value that names its type, as one must where the schema allows several."""
    return Token(f"{kind.upper()}({written(value)})")


def written(value: Any) -> str:
    match value:
        case Token():
            return value
        case None:
            return "$"
        case float():
            return _real(value)
        case list() | tuple():
            return f"({','.join(map(written, value))})"
        case bool():
            return ".T." if value else ".F."
        case int():
            return str(value)
        case str():
            is_too_long = len(value) > _LONGEST_LABEL and not isinstance(value, Prose)
            return _string(value[: _LONGEST_LABEL - 1] + "…" if is_too_long else value)
    raise TypeError(f"{value!r} has no form in a STEP file")


def _real(value: float) -> str:
    if not math.isfinite(value):
        raise ValueError(f"{value} has no form in a STEP file")
    text = f"{value:.9f}".rstrip("0")
    return "0." if text == "-0." else text


def _string(text: str) -> str:
    def escaped(run: re.Match[str]) -> str:
        digits = 8 if run.lastgroup == "X4" else 4
        return f"\\{run.lastgroup}\\{''.join(f'{ord(each):0{digits}X}' for each in run[0])}\\X0\\"

    text = _UNWRITABLE.sub("\ufffd", text).replace("\\", "\\\\").replace("'", "''")
    return f"'{_ESCAPED.sub(escaped, text)}'"


class StepFile:
    def __init__(self, identity: str) -> None:
        """`identity` keeps the GUIDs of one job apart from those of another."""
        self._identity = identity
        self._lines: list[str] = []
        self._shared: dict[str, Token] = {}

    def new(self, entity: str, *attributes: Any) -> Token:
        return self._append(entity.upper() + written(attributes))

    def shared(self, entity: str, *attributes: Any) -> Token:
        """An entity that is written once, however often it is asked for."""
        text = entity.upper() + written(attributes)
        if text not in self._shared:
            self._shared[text] = self._append(text)
        return self._shared[text]

    def rooted(self, entity: str, key: tuple[str, ...], *attributes: Any) -> Token:
        """An entity with a GUID, which is the same in every export for the same key. It has no owner history."""
        number = uuid.uuid5(_NAMESPACE, json.dumps((self._identity, entity, *key))).int
        guid = "".join(_GUID_DIGITS[number >> shift & 63] for shift in range(126, -1, -6))
        return self.new(entity, Token(f"'{guid}'"), None, *attributes)

    def content(self, header: dict[str, tuple[Any, ...]]) -> bytes:
        head = [f"{name}{written(values)};" for name, values in header.items()]
        lines = ("ISO-10303-21;", "HEADER;", *head, "ENDSEC;", "DATA;", *self._lines, "ENDSEC;", "END-ISO-10303-21;")
        return "\n".join((*lines, "")).encode("ascii")

    def _append(self, text: str) -> Token:
        reference = Token(f"#{len(self._lines) + 1}")
        self._lines.append(f"{reference}={text};")
        return reference
