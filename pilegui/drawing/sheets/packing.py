"""Finds a place on a sheet for each view and table, in reading order."""

from collections.abc import Callable, Iterator, Sequence
from copy import copy
from dataclasses import dataclass, field
from typing import NamedTuple

from pilegui.drawing.sheets.blocks import Rows, notes_rows, table_rows, view_piece
from pilegui.drawing.sheets.content import Block, Group, Notes, Page, Table
from pilegui.drawing.sheets.sheet import Piece, joined
from pilegui.drawing.sheets.view import View

_GAP, _GROUP_GAP = 3.5, 7.0
"""Between the pieces of a group and between groups, in text heights."""
_SHARES = (1, 2 / 3, 1 / 2, 1 / 3)
"""The parts of the page's width that a group is tried in."""
_SHORT_TABLE = 14
"""A table of no more rows than this goes to the next sheet rather than be split."""


class _Space(NamedTuple):
    """An empty rectangle. Depths run down from the top of the page, so that spaces sort in reading order."""

    top: float
    left: float
    bottom: float
    right: float

    def holds(self, width: float, height: float) -> bool:
        return width <= self.right - self.left + 1e-6 and height <= self.bottom - self.top + 1e-6

    def contains(self, other: "_Space") -> bool:
        return self.top <= other.top and self.left <= other.left and self[2] >= other[2] and self[3] >= other[3]

    def around(self, used: "_Space") -> Iterator["_Space"]:
        """The largest rectangles that are left of it."""
        if used.left >= self.right or used.right <= self.left or used.top >= self.bottom or used.bottom <= self.top:
            yield self
            return
        sides = {"bottom": used.top, "right": used.left, "top": used.bottom, "left": used.right}
        for part in (self._replace(**{side: edge}) for side, edge in sides.items()):
            if part.holds(1, 1):
                yield part


@dataclass
class Board:
    """A page as it fills. It keeps every largest empty rectangle."""

    spaces: list[_Space]
    placed: list[tuple[Piece, _Space]] = field(default_factory=list)
    groups: list[Group] = field(default_factory=list)

    @classmethod
    def empty(cls, width: float, height: float) -> "Board":
        return cls([_Space(0, 0, height, width)])

    def space_for(self, width: float, height: float) -> _Space | None:
        return next((space for space in self.spaces if space.holds(width, height)), None)

    def put(self, piece: Piece, space: _Space, gap: float) -> None:
        used = _Space(space.top, space.left, space.top + piece.height, space.left + piece.width)
        self.placed.append((piece, used))
        around = _Space(used.top - gap, used.left - gap, used.bottom + gap, used.right + gap)
        parts = {part for each in self.spaces for part in each.around(around)}
        self.spaces = sorted(one for one in parts if not any(other != one and other.contains(one) for other in parts))

    @property
    def size(self) -> tuple[float, float]:
        """Of the part that is used."""
        return max(used.right for _, used in self.placed), max(used.bottom for _, used in self.placed)

    def as_piece(self) -> Piece:
        return joined(*self.size, (piece.moved(used.left, -used.top) for piece, used in self.placed))


def _space_for_rows(board: Board, rows: Rows) -> _Space | None:
    """Room for all that is left, or else the leftmost room for some, since columns are read from left to right."""
    spaces = sorted((each for each in board.spaces if each.holds(rows.width, 0)), key=lambda each: each.left)
    some = (each for each in spaces if rows.fitting(each.bottom - each.top))
    return board.space_for(rows.width, rows.height) or next(some, None)


class _Cell(NamedTuple):
    """A group that one page holds, laid out in several widths."""

    group: Group
    shapes: Sequence[Piece]


def _compact(shape: Piece) -> float:
    return shape.width * shape.height


def _wide(shape: Piece) -> float:
    return shape.height


def _narrow(shape: Piece) -> float:
    return shape.width


def sheets_for(page: Page, group: Group) -> int:
    """How many pages the group takes by itself."""
    packer = Packer(page)
    packer.add(group)
    return len(packer.boards)


class Packer:
    """Fills the pages of one series."""

    def __init__(self, page: Page) -> None:
        self._page = page
        self.boards: list[Board] = []
        self._cells: list[_Cell] = []
        """Those on the last page."""

    def add(self, group: Group) -> None:
        if not group.blocks:
            return
        laid, em = [self._laid(block) for block in group.blocks], self._page.text_height
        has_views = any(isinstance(each, Piece) for each in laid)
        if has_views and not group.loose:
            if cell := self._cell(group, laid):
                self._add_cell(cell)
                return
            self._turn()
        for each in laid:
            if isinstance(each, Piece):
                self._place(each, group, _GAP * em)
            else:
                self.add_rows(each, group)
        if has_views and not group.loose:
            # Another group's views in the gaps would be taken for this one's.
            board = self.boards[-1]
            board.put(Piece(*board.size), _Space(0, 0, 0, 0), _GROUP_GAP * em)

    def add_rows(self, rows: Rows, group: Group) -> None:
        gap, height = _GAP * self._page.text_height, self._page.height
        if not rows.count or (rows.count <= _SHORT_TABLE and rows.height <= height):
            self._place(rows.take(rows.count), group, gap)
        elif self.boards and not self._finishes(rows, self.boards[-1]) and self._finishes(rows, self._empty()):
            # A table that one sheet can hold is not divided between two.
            self._turn()
        while not rows.is_done:
            board = self.boards[-1] if self.boards else self._turn()
            if space := _space_for_rows(board, rows):
                self._put(rows.take(rows.fitting(space.bottom - space.top)), space, group, gap)
            elif board.placed:
                self._turn()
            else:
                self._put(rows.take(rows.most_in(height)), board.spaces[0], group, gap)

    def _finishes(self, rows: Rows, board: Board) -> bool:
        """Whether a page has room for all the rows. It is tried on copies."""
        rows, board = copy(rows), Board(list(board.spaces))
        while not rows.is_done and (space := _space_for_rows(board, rows)):
            board.put(rows.take(rows.fitting(space.bottom - space.top)), space, _GAP * self._page.text_height)
        return rows.is_done

    def _empty(self) -> Board:
        return Board.empty(self._page.width, self._page.height)

    def _laid(self, block: Block) -> Piece | Rows:
        match block:
            case View():
                return view_piece(block, self._page)
            case Table():
                return table_rows(block, self._page)
            case Notes():
                return notes_rows(block.title, block.paragraphs, self._page)
        return block

    def _cell(self, group: Group, laid: Sequence[Piece | Rows]) -> _Cell | None:
        """None if no sheet holds the group."""
        page, em = self._page, self._page.text_height
        layouts = []
        for share in _SHARES:
            board = Board.empty(page.width * share - _GROUP_GAP * em * (1 - share), page.height)
            for each in laid:
                if not (space := board.space_for(each.width, each.height)):
                    break
                board.put(Piece(each.width, each.height), space, _GAP * em)
            else:
                layouts.append(board)
        if not layouts:
            return None
        pieces = [each if isinstance(each, Piece) else each.take(each.count) for each in laid]
        for board in layouts:
            board.placed = [(piece, used) for piece, (_, used) in zip(pieces, board.placed, strict=True)]
        return _Cell(group, [board.as_piece() for board in layouts])

    def _add_cell(self, cell: _Cell) -> None:
        """The groups that are on the last page take other shapes, if that makes room for this one."""
        if not self.boards:
            self._turn()
        if not self._fits(self.boards[-1], cell, _compact):
            for order in (_wide, _narrow) if len(self._cells) == len(self.boards[-1].placed) else ():
                board = self._empty()
                if all(self._fits(board, each, order) for each in (*self._cells, cell)):
                    self.boards[-1] = board
                    break
            else:
                self._fits(self._turn(), cell, _compact)
        self._cells.append(cell)

    def _fits(self, board: Board, cell: _Cell, order: Callable[[Piece], float]) -> bool:
        """Puts the first of the cell's shapes that there is room for."""
        for shape in sorted(cell.shapes, key=order):
            if space := board.space_for(shape.width, shape.height):
                board.put(shape, space, _GROUP_GAP * self._page.text_height)
                board.groups.append(cell.group)
                return True
        return False

    def _place(self, piece: Piece, group: Group, gap: float) -> None:
        space = self.boards[-1].space_for(piece.width, piece.height) if self.boards else None
        self._put(piece, space or self._turn().spaces[0], group, gap)

    def _put(self, piece: Piece, space: _Space, group: Group, gap: float) -> None:
        board = self.boards[-1]
        board.put(piece, space, gap)
        if not (board.groups and board.groups[-1] is group):
            board.groups.append(group)

    def _turn(self) -> Board:
        """An empty page."""
        if not self.boards or self.boards[-1].placed:
            self.boards.append(self._empty())
            self._cells = []
        return self.boards[-1]
