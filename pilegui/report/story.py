"""The parts that the sheets are made of. Text is only ever drawn, so a user's text stays text."""

from collections.abc import Callable, Collection, Iterable, Iterator, Sequence
from copy import copy
from itertools import takewhile

from pilegui.calc.formula.check import Check
from pilegui.calc.formula.trace import Entry
from pilegui.drawing.shapes import Circle, Face, Shape, Text, placed
from pilegui.drawing.strips import Strip, as_table, kept_together
from pilegui.drawing.working import Aside, Sheet
from pilegui.report.depth import Depth
from pilegui.report.derivations import Derivations
from pilegui.report.doubts import Doubts
from pilegui.report.pagination import AT_A_CHAPTER, AT_A_HEADING, ON_A_NEW_PAGE, WITHIN_A_TOPIC, Block, Elastic, Heading
from pilegui.report.paint import lines_of, measure
from pilegui.report.rows import in_tables
from pilegui.report.tables import CELL, Cell, Row, table
from pilegui.units.kinds import System

BODY = 8.0
_HEADINGS = ((13, 14, 4), (10, 8, 3), (8.5, 7, 2))
"""By level: the size, and the space before and after."""
_LONG_NOTE = 170
"""A note of more letters than this is printed once, and referred to afterwards."""


class Story:
    """A column of blocks, which knows the number of the chapter and the part that it has reached."""

    def __init__(
        self,
        page: tuple[float, float],
        system: System,
        depth: Depth = "standard",
        checkpoint: Callable[[], None] = lambda: None,
    ) -> None:
        """`page` is the size of a page's text. `checkpoint` raises if the sheets are no longer wanted."""
        (self.width, self.page_height), self.system, self.depth = page, system, depth
        self.derivations, self.doubts = Derivations(), Doubts()
        self._checkpoint, self._noted = checkpoint, dict[str, str]()
        self._items: list[Block | Story] = []
        self._chapter = self._part = 0
        self._space, self._break_cost = 0.0, WITHIN_A_TOPIC

    def __iter__(self) -> Iterator[Block]:
        for item in self._items:
            yield from item if isinstance(item, Story) else (item,)

    @property
    def height(self) -> float:
        return sum(block.space + block.strip.height for block in self)

    @property
    def place(self) -> str:
        """The number of the current part, by which others refer to it."""
        return f"{self._chapter}.{self._part}" if self._part else str(self._chapter)

    def draft(self, width: float | None = None) -> "Story":
        """An empty story that goes on from this place, but is printed only if it is passed to `add`."""
        other = copy(self)
        other._items, other._space, other._break_cost, other.width = [], 0.0, WITHIN_A_TOPIC, width or self.width
        return other

    def add(self, draft: "Story") -> None:
        self._items.append(draft)
        self._space = max(self._space, draft._space)

    def slot(self) -> "Story":
        """A place that is kept for what can be written only after the rest."""
        self.add(slot := self.draft())
        return slot

    def page_slot(self) -> "Story":
        """A slot for the rest of the page that the last headings start. Its `page_height` is what they leave."""
        last = takewhile(lambda item: isinstance(item, Block) and item.strip.keep_with_next, reversed(self._items))
        headings = [item for item in last if isinstance(item, Block)]
        slot = self.slot()
        slot.page_height -= sum(each.space + each.strip.height for each in headings) - headings[-1].space
        return slot

    def keep_together(self) -> None:
        for block in list(self)[:-1]:
            block.strip = block.strip._replace(keep_with_next=True)

    def new_page(self) -> None:
        """Asks for the next block to start a page. It does, unless that would leave a page half empty."""
        self._break_cost = ON_A_NEW_PAGE

    def chapter(self, title: str) -> None:
        self._chapter, self._part = self._chapter + 1, 0
        self.derivations.start_chapter()
        self._heading(f"{self._chapter}  {title}", 0)

    def part(self, title: str) -> None:
        self._part += 1
        self._heading(f"{self.place}  {title}", 1)

    def topic(self, title: str) -> None:
        self._heading(title, 2)

    def caption(self, text: str) -> None:
        self.space(5)
        self.strips(kept_together([*self._lines(text, "text", "bold", BODY), Strip(1.5, [])], with_next=True))

    def text(
        self, text: str, ink: str = "text", face: Face = "regular", size: float = BODY, leads: bool = False
    ) -> None:
        """A text that `leads` stays on the page of what follows it."""
        lines = self._lines(text, ink, face, size)
        self.space(1.5)
        self.strips(kept_together(lines, with_next=True) if leads else as_table(None, lines))
        self.space(3)

    def note(self, text: str, origin: str) -> None:
        """A note on a method. Its doubts about sources go to the design basis, under the name of its `origin`."""
        text = self.doubts.taken_from(text, origin)
        if self.depth != "full" and len(text) > _LONG_NOTE:
            if text in self._noted:
                text = f"The note in {self._noted[text]} that starts “{' '.join(text.split()[:7])}…” holds here too."
            else:
                self._noted[text] = self.place
        if text:
            self.text(text, "faint", size=CELL)

    def bullets(self, items: Iterable[str | Cell], size: float = BODY) -> None:
        for item in items:
            text, ink, face = Cell(item) if isinstance(item, str) else item
            lines = self._lines(text, ink, face, size, indent=9)
            lines[0].shapes.insert(0, Text((1, size), "•", size, ink))
            self.strips(as_table(None, lines))
            self.space(1.5)

    def space(self, height: float) -> None:
        """Spaces that meet count as the greatest of them."""
        self._space = max(self._space, height)

    def strips(self, strips: Iterable[Strip]) -> list[Block]:
        blocks = []
        for strip in strips:
            self._checkpoint()
            blocks.append(Block(strip, self._break_cost, self._space))
            self._space, self._break_cost = 0.0, WITHIN_A_TOPIC
        self._items += blocks
        return blocks

    def drawing(self, shapes: list[Shape]) -> None:
        """It takes only the height that its shapes fill."""
        if shapes:
            self.space(3)
            self.strips([trimmed(shapes)])
            self.space(4)

    def elastic_drawing(self, draw: Callable[[float], list[Shape]], least: float, most: float) -> None:
        """A drawing that is as tall as its page allows. `draw` gives its shapes for a height."""

        def within(height: float, shapes: list[Shape]) -> Strip:
            strip = trimmed(shapes)
            scale = min(height / strip.height, 1)
            return Strip(scale * strip.height, placed(strip.shapes, (1 - scale) * self.width / 2, 0, scale))

        if shapes := draw(most):
            self.space(3)
            (block,) = self.strips([within(most, shapes)])
            block.elastic = Elastic(max(block.strip.height - least, 0), lambda height: within(height, draw(height)))
            self.space(4)

    def beside(self, draft: "Story", shapes: list[Shape]) -> None:
        """A narrow draft, with a drawing at its right."""
        strip = trimmed(shapes)
        draft.strips([Strip(max(strip.height - draft.height - draft._space, 0), [])])
        draft.keep_together()
        self.strips([Strip(0, strip.shapes, keep_with_next=True)])
        self.add(draft)
        self.space(4)

    def table(
        self,
        head: Sequence[str],
        rows: Sequence[Row],
        right: Collection[int] = (),
        size: float = CELL,
        across: int | None = None,
    ) -> None:
        """The columns in `right` hold numbers. A long, narrow table is folded into panels, or into `across` of them."""
        self.strips(table(head, rows, self.width, right, size, across))
        self.space(5)

    def facts(self, pairs: Sequence[tuple[str, str | Cell]], across: int = 2, size: float = CELL) -> None:
        """Names and values."""
        rows: list[Row] = [[Cell(name, "faint"), value] for name, value in pairs]
        down = -(-len(rows) // across)
        rows += [["", ""]] * (down * across - len(rows))
        self.table((), [[cell for pair in rows[line::down] for cell in pair] for line in range(down)], (), size, 1)

    def working(self, entries: Iterable[Entry], origin: str) -> None:
        self.strips(self._sheet.working(self._as_printed(entries, origin)))

    def derived(self, entries: Iterable[Entry]) -> None:
        """Working that is printed as it stands."""
        self.strips(self._sheet.working(entries))

    def check(self, check: Check, aside: Aside | None = None) -> None:
        entries = self._as_printed(check.working, check.topic.title, check)
        self.strips(self._sheet.check(self.doubts.taken_from_check(check), entries, aside))

    @property
    def _sheet(self) -> Sheet:
        return Sheet(self.system, self.width, BODY, measure, brief=self.depth != "full")

    def _as_printed(self, entries: Iterable[Entry], origin: str, check: Check | None = None) -> list[Entry]:
        found = self.doubts.taken_from_working(entries, origin)
        if self.depth == "full":
            return found
        printed = self.derivations.once(in_tables(found), self.place, check)
        self.derivations.remember(found, self.place)
        return printed

    def _lines(self, text: str, ink: str, face: Face, size: float, indent: float = 0.0) -> list[Strip]:
        lines = lines_of(text, self.width - indent, face, size)
        return [Strip(1.28 * size, [Text((indent, size), line, size, ink, face=face)]) for line in lines]

    def _heading(self, title: str, level: int) -> None:
        size, before, after = _HEADINGS[level]
        last = self._items[-1] if self._items else None
        self.space(2 if isinstance(last, Block) and last.strip.keep_with_next else before)
        self._break_cost = min(self._break_cost, AT_A_HEADING if level else AT_A_CHAPTER)
        lines = [*self._lines(title, "text", "bold", size), Strip(after, [])]
        self.strips(kept_together(lines, with_next=True))[0].heading = Heading(title, level)


def trimmed(shapes: list[Shape]) -> Strip:
    """The shapes, moved up to the top of a strip that just holds them."""
    levels: list[float] = []
    for shape in shapes:
        if isinstance(shape, Text):
            length = measure(shape.text, shape.face, shape.size)
            reach = (length * (shape.align - 1), length * shape.align) if shape.upright else (-shape.size, 2)
            levels += [shape.at[1] + each for each in reach]
        elif isinstance(shape, Circle):
            levels += [shape.centre[1] - shape.radius, shape.centre[1] + shape.radius]
        else:
            levels += [point[1] for point in shape.points]
    return Strip(max(levels) - min(levels) + 2, placed(shapes, 0, 1 - min(levels)))
