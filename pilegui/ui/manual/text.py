"""The manual's Markdown as plain text: its contents, and each page's sections and passages."""

import re
from collections.abc import Iterator
from functools import cache
from typing import NamedTuple

from pilegui.bundled import MANUAL

CONTENTS = "README.md"
LINK = re.compile(r"!?\[([^\]]*)\]\(([^)]*)\)")
_HEADING = re.compile(r"(#+) (.*)")
_LIST_MARK = re.compile(r"(?:- |\d+\. )")
_EMPHASIS = re.compile(r"\\(.)|[*`]")


class Section(NamedTuple):
    """The text from one heading to the next. A page's first section is headed by its title."""

    page: str
    title: str
    heading: str
    passages: list[tuple[str, ...]]
    """A table's row has a text for each cell. A paragraph, a list's item or a line of code has one."""

    @property
    def address(self) -> str:
        return self.page if self.heading == self.title else f"{self.page}#{anchor(self.heading)}"


def anchor(heading: str) -> str:
    """The name by which a link refers to a heading, as GitHub forms it."""
    return re.sub(r"[^\w\- ]", "", heading.lower()).replace(" ", "-")


def markdown_of(page: str) -> str:
    return (MANUAL / page).read_text(encoding="utf-8")


@cache
def contents() -> dict[str, dict[str, str]]:
    """The parts of the manual, each with its pages and their titles, as the tables of the first page list them."""
    parts: dict[str, dict[str, str]] = {}
    pages: dict[str, str] = {}
    for line in markdown_of(CONTENTS).splitlines():
        if line.startswith("## "):
            pages = parts[line[3:]] = {}
        elif line.startswith("| [") and (link := LINK.search(line)):
            pages[link[2]] = link[1]
    return parts


@cache
def sections_of(page: str) -> list[Section]:
    sections: list[Section] = []
    for block in _blocks(markdown_of(page)):
        if isinstance(block, str):
            sections.append(Section(page, sections[0].title if sections else block, block, []))
        elif any(block):
            sections[-1].passages.append(block)
    return sections


def _blocks(markdown: str) -> Iterator[str | tuple[str, ...]]:
    """Each heading as a string, and each passage as a tuple."""
    paragraph, is_code = list[str](), False
    for line in (*markdown.splitlines(), ""):
        is_text = bool(line.strip()) and not is_code and not line.startswith(("#", "|", "```", "!["))
        if paragraph and (not is_text or _LIST_MARK.match(line)):
            yield (_plain(" ".join(paragraph)),)
            paragraph = []
        if line.startswith("```"):
            is_code = not is_code
        elif is_code:
            yield (line.strip(),)
        elif is_text:
            paragraph.append(line[mark.end() :] if (mark := _LIST_MARK.match(line)) else line.strip())
        elif heading := _HEADING.match(line):
            yield _plain(heading[2])
        elif line.startswith("|") and line.strip("|-: "):
            yield tuple(_plain(cell.strip()) for cell in re.split(r"(?<!\\)\|", line)[1:-1])


def _plain(markdown: str) -> str:
    """Without its links and emphasis. Whatever stands in backquotes is kept as it is."""
    parts = LINK.sub(r"\1", markdown).split("`")
    return "".join(part if index % 2 else _EMPHASIS.sub(r"\1", part) for index, part in enumerate(parts))
