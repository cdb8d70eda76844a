"""Chooses where the pages break, for the whole book at once, so that none is left half empty."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from itertools import pairwise
from typing import NamedTuple

from pilegui.drawing.strips import Strip

FOOT = 12.0
"""A page that would otherwise spill a few lines may run this far into its bottom margin. No page is ever scaled."""
SPACE_GIVE = 0.5
"""The share of its spaces that such a page may close up."""
_LEAST_FILL = 0.58
_WIDEST_STRETCH = 12.0
# The costs that a choice of breaks is judged by.
_PAGE, _THIN_PAGE, _TIGHT_PAGE, _BROKEN_BOND = 40.0, 500.0, 20.0, 1e4
_EACH_POINT_LOST = 0.5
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


class Elastic(NamedTuple):
    """How a drawing gives way to the rest of its page."""

    give: float
    """The most height that it can lose."""
    redraw: Callable[[float], Strip]
    """Draws it no taller than the height given."""


@dataclass(slots=True)
class Block:
    strip: Strip
    break_cost: float = WITHIN_A_TOPIC
    space: float = 0.0
    """The space above it, which vanishes at the top of a page."""
    heading: Heading | None = None
    links: Sequence[Link] = ()
    elastic: Elastic | None = None


class Page(NamedTuple):
    blocks: list[tuple[float, Block]]
    """Each with the depth of its top."""
    fill: float
    """The share of the page's height that is used."""


def paginate(blocks: Sequence[Block], height: float) -> list[Page]:
    """The pages of least cost. The search looks back one page from each block, so it takes linear time."""
    count = len(blocks)
    costs, starts = [0.0] + [math.inf] * count, [0] * (count + 1)
    for start, first in enumerate(blocks):
        is_bound = start > 0 and blocks[start - 1].strip.keep_with_next
        cost = costs[start] + _PAGE + (_BROKEN_BOND if is_bound else first.break_cost)
        used, in_spaces, in_drawings = _repeated_head(first) - first.space, -first.space, 0.0
        for end in range(start + 1, count + 1):
            block = blocks[end - 1]
            used += block.space + block.strip.height
            in_spaces += block.space
            in_drawings += block.elastic.give if block.elastic else 0.0
            lost = min(used - height, in_drawings) if used > height else 0.0
            if used - lost > height + FOOT + SPACE_GIVE * in_spaces and end > start + 1:
                break
            total = cost + _EACH_POINT_LOST * lost + _cost_of_fill((used - lost) / height, end == count)
            if total < costs[end]:
                costs[end], starts[end] = total, start
    pages, end = [], count
    while end:
        pages.append(_page(blocks[starts[end] : end], height, is_last=end == count))
        end = starts[end]
    return pages[::-1]


def _repeated_head(first: Block) -> float:
    return first.strip.head.height if first.strip.head else 0.0


def _cost_of_fill(fill: float, is_last: bool) -> float:
    if fill > 1 + 1e-9:
        return _TIGHT_PAGE + 400 * (fill - 1) + 6000 * (fill - 1) ** 2
    thinness = _THIN_PAGE * (1 + 4 * (_LEAST_FILL - fill)) if fill < _LEAST_FILL else 0.0
    return thinness + (0 if is_last else 400 * (1 - fill) ** 2)


def _page(blocks: Sequence[Block], height: float, is_last: bool) -> Page:
    """Room to spare goes to the spaces above the headings. Room that is lacking comes first from the drawings."""
    head = blocks[0].strip.head
    spaces = [0.0, *(block.space for block in blocks[1:])]
    over = _repeated_head(blocks[0]) + sum(spaces) + sum(block.strip.height for block in blocks) - height
    for block in blocks:
        if block.elastic and over > 0:
            before = block.strip.height
            smaller = block.elastic.redraw(before - min(over, block.elastic.give))
            block.strip = block.strip._replace(height=smaller.height, shapes=smaller.shapes)
            over -= before - smaller.height
    if over > FOOT and any(spaces):
        share = min((over - FOOT) / sum(spaces), SPACE_GIVE)
        spaces = [space * (1 - share) for space in spaces]
    elif over < 0 and not is_last:
        pairs = enumerate(pairwise(blocks), 1)
        loose = [at for at, (above, block) in pairs if block.heading and block.space and not above.strip.keep_with_next]
        for at in loose:
            spaces[at] += min(-over / len(loose), _WIDEST_STRETCH)
    placed, top = [(0.0, Block(head))] if head else [], _repeated_head(blocks[0])
    for block, space in zip(blocks, spaces, strict=True):
        placed.append((top + space, block))
        top += space + block.strip.height
    return Page(placed, min(top / height, 1))
