"""Gathers the doubts about sources out of the notes and the working, so that each stands once, in the design basis."""

from collections.abc import Iterable
from dataclasses import replace

from pilegui.calc.formula.check import Check
from pilegui.calc.formula.doubts import SourceDoubt
from pilegui.calc.formula.trace import Entry, Given, Remark

_DOUBTS = tuple(map(str, SourceDoubt))
_SHORTEST = min(map(len, _DOUBTS))


class Doubts:
    def __init__(self) -> None:
        self.is_gathering = False
        """Doubts stay where they arise on sheets that have no design basis."""
        self.origins: dict[str, str] = {}
        """For each doubt, the title of the first study or check in which it arose."""

    def taken_from(self, text: str, origin: str) -> str:
        """The text without its doubts."""
        if self.is_gathering and len(text) >= _SHORTEST:
            for doubt in _DOUBTS:
                if doubt in text:
                    self.origins.setdefault(doubt, origin)
                    text = " ".join(filter(None, map(str.strip, text.split(doubt))))
        return text

    def taken_from_check(self, check: Check) -> Check:
        return replace(check, reason=self.taken_from(check.reason, check.topic.title))

    def taken_from_working(self, entries: Iterable[Entry], origin: str) -> list[Entry]:
        found: list[Entry] = []
        for entry in entries:
            if isinstance(entry, Given) and (remark := self.taken_from(entry.remark, origin)) != entry.remark:
                entry = replace(entry, remark=remark.removesuffix("."))
            elif isinstance(entry, Remark):
                entry = entry._replace(text=self.taken_from(entry.text, origin))
            found.append(entry)
        return found
