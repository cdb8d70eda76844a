"""The parts that the sheets are made of. All text is escaped here, so a user's text stays text."""

from collections.abc import Callable, Collection, Iterable, Sequence
from typing import Any, NamedTuple
from xml.sax.saxutils import escape

from reportlab.lib.styles import ParagraphStyle
from reportlab.platypus import CondPageBreak, Flowable, PageBreak, Paragraph, Spacer, Table, TableStyle

from pilegui.drawing.shapes import Face, Shape, wrapped
from pilegui.drawing.working import Sheet, Strip
from pilegui.report.paint import Drawn, colour, font, measure
from pilegui.report.scripts import as_drawn, has_right_to_left, reads_from_right
from pilegui.units.kinds import System

BODY = 8.5
_CELL, _PADDING = 8.0, 12
_HEADINGS = ((14, 0, 8), (11, 12, 5), (9.5, 11, 3))
"""By level: the size, and the space before and after."""


class Cell(NamedTuple):
    text: str
    ink: str = "text"
    face: Face = "regular"


class Heading(Paragraph):
    def __init__(self, text: str, level: int, key: str, width: float) -> None:
        size, before, after = _HEADINGS[level]
        style = _style(size, "text", "bold", spaceBefore=before, spaceAfter=after, keepWithNext=level == 2)
        super().__init__(_markup(text, width, size, "bold"), style)
        self.title, self.level, self.key, self.top = text, level, key, 0.0

    def draw(self) -> None:
        self.top = self.canv.absolutePosition(0, self.height + 12)[1]
        super().draw()

    def split(self, *_: Any) -> list[Any]:
        return []


class Story:
    def __init__(self, width: float, system: System, checkpoint: Callable[[], None] = lambda: None) -> None:
        """`checkpoint` is called between small steps, and raises if the sheets are no longer wanted."""
        self.width, self.system, self._checkpoint = width, system, checkpoint
        self.flowables: list[Flowable] = []
        self.headings: list[Heading] = []
        self.sheet = Sheet(system, width, BODY, measure)
        self._chapter = self._part = 0

    def chapter(self, title: str, new_page: bool = True) -> None:
        self._chapter, self._part = self._chapter + 1, 0
        self.flowables += [PageBreak()] if new_page else [Spacer(1, 22), CondPageBreak(170)]
        self._heading(f"{self._chapter}  {title}", 0)

    def part(self, title: str, room: float = 90) -> None:
        self._part += 1
        self.flowables.append(CondPageBreak(room))
        self._heading(f"{self._chapter}.{self._part}  {title}", 1)

    def topic(self, title: str) -> None:
        self._heading(title, 2)

    def caption(self, text: str, room: float) -> None:
        self.flowables += [
            CondPageBreak(room),
            Paragraph(
                _markup(text, self.width, BODY, "bold"), _style(BODY, "text", "bold", spaceBefore=5, spaceAfter=4)
            ),
        ]

    def text(self, text: str, ink: str = "text", face: Face = "regular", size: float = BODY) -> None:
        self.flowables.append(Paragraph(_markup(text, self.width, size, face), _style(size, ink, face, spaceAfter=4)))

    def bullets(self, items: Iterable[str]) -> None:
        style = _style(BODY, "text", "regular", leftIndent=11, spaceAfter=2.5, bulletFontName=font("regular"))
        self.flowables += [
            Paragraph(_markup(item, self.width - style.leftIndent, BODY, "regular"), style, bulletText="•")
            for item in items
        ]

    def space(self, height: float) -> None:
        self.flowables.append(Spacer(1, height))

    def strips(self, strips: Iterable[Strip]) -> None:
        for strip in strips:
            self._checkpoint()
            self.flowables.append(Drawn(strip, self.width))

    def drawing(self, shapes: list[Shape], height: float) -> None:
        self.strips([Strip(height, shapes)])

    def table(
        self,
        head: Sequence[str],
        rows: Sequence[Sequence[str | Cell]],
        shares: Sequence[float],
        right: Collection[int] = (),
    ) -> None:
        """`shares` divide the width, as far as the text allows. The columns in `right` hold numbers."""
        cells = [[Cell(text, face="bold") for text in head]] * bool(head)
        cells += [[Cell(cell) if isinstance(cell, str) else cell for cell in row] for row in rows]
        widths = _fitted([self.width * share / sum(shares) for share in shares], cells)
        commands: list[Any] = [
            ("FONT", (0, 0), (-1, -1), font("regular"), _CELL, 1.25 * _CELL),
            ("TEXTCOLOR", (0, 0), (-1, -1), colour("text")),
            ("LINEBELOW", (0, 0), (-1, -1), 0.3, colour("rule")),
            ("VALIGN", (0, 0), (-1, -1), "TOP"),
            *((f"{side}PADDING", (0, 0), (-1, -1), 3) for side in ("LEFT", "RIGHT")),
            *((f"{side}PADDING", (0, 0), (-1, -1), 2) for side in ("TOP", "BOTTOM")),
            *(("ALIGN", (column, 0), (column, -1), "RIGHT") for column in right),
            *[("BACKGROUND", (0, 0), (-1, 0), colour("shade"))] * bool(head),
        ]
        commands += [
            ("LEFTPADDING", (i, 0), (i, -1), 9) for i in range(len(widths)) if i - 1 in right and i not in right
        ]
        data = []
        for j, row in enumerate(cells):
            self._checkpoint()
            data.append([_content(cell, widths[i], i in right) for i, cell in enumerate(row)])
            commands += [
                ("BACKGROUND", (i, j), (i, j), colour("accent fill")) for i, c in enumerate(row) if c.ink == "accent"
            ]
        breaks = (3, -2) if len(data) > 5 else None  # no row is left alone on a sheet
        table = Table(data, widths, style=TableStyle(commands), repeatRows=int(bool(head)), rowSplitRange=breaks)
        self.flowables += [table, Spacer(1, 6)]

    def facts(self, pairs: Sequence[tuple[str, str | Cell]]) -> None:
        """Names and values, in two columns."""
        half = (len(pairs) + 1) // 2
        padded = [*pairs, ("", "")]
        rows = [
            [Cell(padded[i][0], "faint"), padded[i][1], Cell(padded[i + half][0], "faint"), padded[i + half][1]]
            for i in range(half)
        ]
        self.table((), rows, (1, 1.1, 1, 1.1))

    def _heading(self, text: str, level: int) -> None:
        self._checkpoint()
        self.headings.append(Heading(text, level, f"h{len(self.headings)}", self.width))
        self.flowables.append(self.headings[-1])


def typed(text: str) -> Cell:
    """An input, which looks different from a result."""
    return Cell(text, "accent")


def _fitted(widths: list[float], cells: Sequence[Sequence[Cell]]) -> list[float]:
    """Columns with room to spare give it up: first so that no number or word is broken, and then no line."""
    columns = [set(column) for column in zip(*cells, strict=True)]
    if not columns:
        return widths
    words, lines = ([_widest(column, gap) for column in columns] for gap in (None, "\n"))
    for needs, kept in ((words, lines), (words, words), (lines, lines)):
        short = [max(need - width, 0) for need, width in zip(needs, widths, strict=True)]
        spare = [max(width - least, 0) for least, width in zip(kept, widths, strict=True)]
        if moved := min(sum(short), sum(spare)):
            widths = [
                width + moved * (gain / sum(short) - loss / sum(spare))
                for width, gain, loss in zip(widths, short, spare, strict=True)
            ]
    return widths


def _widest(cells: Iterable[Cell], gap: str | None) -> float:
    """With its padding. Only the longest few are measured, since a schedule may have thousands."""
    parts = sorted((len(part), part, cell.face) for cell in cells for part in cell.text.split(gap))[-6:]
    return max((measure(part, face, _CELL) for _, part, face in parts), default=0) + _PADDING + 0.5


def _content(cell: Cell, width: float, right: bool) -> str | Paragraph:
    """A plain string lays out several times faster than a paragraph."""
    if cell[1:] == ("text", "regular") and measure(cell.text, "regular", _CELL) < width - _PADDING:
        return "\n".join(map(as_drawn, cell.text.split("\n")))
    markup = _markup(cell.text, width - _PADDING, _CELL, cell.face)
    return Paragraph(markup, _style(_CELL, *cell[1:], alignment=2 * right))


def _markup(text: str, width: float, size: float, face: Face) -> str:
    """Arabic and Hebrew are broken into lines here, because reordering a whole paragraph would put its end first."""
    lines = []
    for part in text.split("\n"):
        if has_right_to_left(part):
            from_right = reads_from_right(part)
            lines += [as_drawn(line, from_right) for line in wrapped(part, width - 0.1, measure, size, face)]
        else:
            lines.append(part)
    return "<br/>".join(map(escape, lines))


def _style(size: float, ink: str, face: Face, **more: Any) -> ParagraphStyle:
    leading = size * (1.25 if size <= _CELL else 1.35)
    return ParagraphStyle("", fontName=font(face), fontSize=size, leading=leading, textColor=colour(ink), **more)
