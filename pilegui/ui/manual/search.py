"""Finds words in every page of the manual."""

import re
from collections.abc import Iterator
from typing import NamedTuple

from pilegui.ui.manual.text import Section, contents, sections_of

_SYNONYMS = (
    ("link", "stirrup"),
    ("rake", "batter"),
    ("bar", "rebar"),
    ("centre", "center"),
    ("utilis", "utiliz"),
    ("borehole", "boring"),
)
"""The manual's word, and one that an American engineer may type for it."""
_FILLERS = {"a", "an", "do", "for", "how", "i", "in", "is", "of", "on", "the", "to", "what"}
_LISTS = ("validation.md", "clauses.md", "file-format.md", "json.md")
"""These pages list nearly every word of the trade, so their hits come last."""
_BEFORE, _EXCERPT = 30, 130
"""Characters."""


class Hit(NamedTuple):
    section: Section
    text: str
    """The paragraph or cell to go to. It is empty where only the heading has the words."""
    excerpt: str


class Query:
    """Every word must begin a word of the passage, of its heading or of its page's title."""

    def __init__(self, typed: str) -> None:
        words = typed.lower().replace('"', " ").replace("?", " ").split()
        forms = [_forms(word) for word in [word for word in words if word not in _FILLERS] or words]
        self._words = [re.compile(rf"(?<![^\W_]){each}", re.IGNORECASE) for each in forms]
        self._phrase = re.compile(r"\W+".join(rf"{_forms(word)}\w*" for word in words), re.IGNORECASE)
        self.any_word = re.compile(rf"(?<![^\W_])(?:{'|'.join(forms)})[^\W_]*" if forms else r"(?!)", re.IGNORECASE)

    def hits(self) -> list[Hit]:
        """The best passage of each section that has all the words, with the likeliest first."""
        pages = [page for part in contents().values() for page in part] if self._words else []
        scored = [max(self._scored(each), default=None) for page in pages for each in sections_of(page)]
        return [hit for *_, hit in sorted(filter(None, scored), key=lambda each: -each[0])]

    def _scored(self, section: Section) -> Iterator[tuple[float, int, Hit]]:
        """Each passage that matches, with its score and a number that prefers the earlier of two equals."""
        in_heading, in_title = self._found(section.heading), self._found(section.title)
        score = 4 * len(in_heading) / len(self._words) + len(in_title) / len(self._words)
        score -= 10 * (section.page in _LISTS)
        if in_heading and len(in_heading | in_title) == len(self._words):
            opening = " · ".join(section.passages[0]) if section.passages else ""
            # Of two headings that have the words, the shorter is more nearly about them.
            yield score + 3 + 1 / len(section.heading), 1, Hit(section, "", self._excerpt(opening, 0))
        for number, cells in enumerate(section.passages):
            found = self._found(text := " · ".join(filter(None, cells)))
            if found and len(found | in_heading | in_title) == len(self._words):
                first = (phrase := self._phrase.search(text)) or self.any_word.search(text)
                cell = max(cells, key=lambda each: len(self._found(each)))
                hit = Hit(section, cell, self._excerpt(text, first.start() if first else 0))
                yield score + len(found) / len(self._words) + 2 * bool(phrase), -number, hit

    def _found(self, text: str) -> set[int]:
        return {index for index, word in enumerate(self._words) if word.search(text)}

    def _excerpt(self, text: str, at: int) -> str:
        start = text.rfind(" ", 0, max(at - _BEFORE, 0)) + 1
        end = text.find(" ", start + _EXCERPT)
        return "…" * bool(start) + (text[start:] if end < 0 else text[start:end] + "…")


def _forms(word: str) -> str:
    """A pattern for the word without a plural's s, or for the manual's own word for it."""
    stem = word[:-1] if len(word) > 3 and word.endswith("s") and not word.endswith("ss") else word
    own = [ours for ours, theirs in _SYNONYMS if stem.startswith(theirs)]
    return f"(?:{'|'.join(map(re.escape, (stem, *own)))})"
