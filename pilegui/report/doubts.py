"""Gathers the doubts about sources out of the notes and the working, so that each stands once, in the design basis.

A doubt is a sentence that says "not confirmed" or starts with "Confirm", or a remark on a value that ends in "not
confirmed". It must make sense alone.
"""

import re
from collections.abc import Iterable
from dataclasses import replace

from pilegui.calc.formula.check import Check
from pilegui.calc.formula.trace import Entry, Given, Remark

_BETWEEN_SENTENCES = re.compile(r"(?<=\.) (?![a-z\d])")
_DOUBT = re.compile(r"not confirmed|^Confirm ")
_DOUBTED_VALUE = re.compile(r"[,;] not confirmed")


class Doubts:
    def __init__(self) -> None:
        self.is_gathering = False
        """Doubts stay where they arise on sheets that have no design basis."""
        self.origins: dict[str, str] = {}
        """For each doubt, the title of the first study or check in which it arose."""

    def taken_from(self, text: str, origin: str) -> str:
        """The text without its doubts."""
        if not (self.is_gathering and "onfirm" in text):
            return text
        sentences = _BETWEEN_SENTENCES.split(text)
        for doubt in filter(_DOUBT.search, sentences):
            self.origins.setdefault(doubt, origin)
        return " ".join(each for each in sentences if not _DOUBT.search(each))

    def taken_from_check(self, check: Check) -> Check:
        return replace(check, reason=self.taken_from(check.reason, check.topic.title))

    def taken_from_working(self, entries: Iterable[Entry], origin: str) -> list[Entry]:
        found: list[Entry] = []
        for entry in entries:
            if self.is_gathering and isinstance(entry, Given) and _DOUBTED_VALUE.search(entry.remark):
                remark = _DOUBTED_VALUE.sub("", entry.remark)
                self.origins.setdefault(f"The {entry.symbol.meaning} ({remark}) is not confirmed.", origin)
                entry = replace(entry, remark=remark)
            elif isinstance(entry, Remark):
                entry = entry._replace(text=self.taken_from(entry.text, origin))
            found.append(entry)
        return found
