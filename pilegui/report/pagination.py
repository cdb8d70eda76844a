"""Chooses where the pages break, for the whole book at once, so that none is left half empty."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise
from typing import NamedTuple

from pilegui.drawing.strips import Strip

LEAST_SCALE = 0.88
"""A page that would otherwise spill a few lines is shrunk, but no further than this."""
_LEAST_FILL = 0.58
_WIDEST_STRETCH = 12.0
# The costs that a choice of breaks is judged by.
_PAGE, _THIN_PAGE, _SHRUNK_PAGE, _BROKEN_BOND = 40.0, 500.0, 20.0, 1e4
WITHIN_A_TOPIC, AT_A_HEADING, AT_A_CHAPTER, ON_A_NEW_PAGE = 18.0, 0.0, -10.0, -450.0
"""The cost of starting a page at a block. The last is so low that only a thin page outweighs it."""


class Heading(NamedTuple):
    title: str
    level: int


class Link(NamedTuple):
    """A line of the contents. It spans from `left` to `right`."""

    heading: Heading
    left: float
    right: float


@dataclass(slots=True)
class Block:
    strip: Strip
    break_cost: float = WITHIN_A_TOPIC
    space: float = 0.0
    """The space above it, which vanishes at the top of a page."""
    heading: Heading | None = None
    links: Sequence[Link] = ()
    to_scale: bool = False
    """Whether its page must not be shrunk."""


class Page(NamedTuple):
    blocks: list[tuple[float, Block]]
    """Each with the depth of its top, before the page is scaled."""
    scale: float
    fill: float
    """The share of the page's height that is used."""


def paginate(blocks: Sequence[Block], height: float) -> list[Page]:
    """The pages of least cost. The search looks back one page from each block, so it takes linear time."""
    count = len(blocks)
    costs, starts = [0.0] + [math.inf] * count, [0] * (count + 1)
    for start, first in enumerate(blocks):
        is_bound = start > 0 and blocks[start - 1].strip.keep_with_next
        cost = costs[start] + _PAGE + (_BROKEN_BOND if is_bound else first.break_cost)
        used, most = _repeated_head(first) - first.space, height / LEAST_SCALE
        for end in range(start + 1, count + 1):
            block = blocks[end - 1]
            used += block.space + block.strip.height
            most = height if block.to_scale else most
            if used > most and end > start + 1:
                break
            if (total := cost + _cost_of_fill(used / height, end == count)) < costs[end]:
                costs[end], starts[end] = total, start
    pages, end = [], count
    while end:
        pages.append(_page(blocks[starts[end] : end], height, is_last=end == count))
        end = starts[end]
    return pages[::-1]


def _repeated_head(first: Block) -> float:
    return first.strip.head.height if first.strip.head else 0.0


def _cost_of_fill(fill: float, is_last: bool) -> float:
    if fill > 1:
        return _SHRUNK_PAGE + 400 * (fill - 1) + 6000 * (fill - 1) ** 2
    thinness = _THIN_PAGE * (1 + 4 * (_LEAST_FILL - fill)) if fill < _LEAST_FILL else 0.0
    return thinness + (0 if is_last else 400 * (1 - fill) ** 2)


def _page(blocks: Sequence[Block], height: float, is_last: bool) -> Page:
    """Some of the room to spare goes to the spaces above the headings."""
    head, rest = blocks[0].strip.head, blocks[1:]
    used = _repeated_head(blocks[0]) + blocks[0].strip.height + sum(each.space + each.strip.height for each in rest)
    loose = [
        bool(block.heading and block.space and not above.strip.keep_with_next) for above, block in pairwise(blocks)
    ]
    stretch = min(max(height - used, 0) / sum(loose), _WIDEST_STRETCH) if any(loose) and not is_last else 0.0
    placed, top = [(0.0, Block(head))] if head else [], _repeated_head(blocks[0]) - blocks[0].space
    for block, is_loose in zip(blocks, (False, *loose), strict=True):
        top += block.space + stretch * is_loose
        placed.append((top, block))
        top += block.strip.height
    return Page(placed, min(height / max(top, 1), 1), min(top / height, 1))
