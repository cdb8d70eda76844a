"""Draws the pages as a PDF, each with its title block and number, and with the bookmarks that point to them."""

import base64
import io
from collections.abc import Callable, Mapping, Sequence
from datetime import date

from reportlab.lib.pagesizes import A4, LETTER
from reportlab.lib.utils import ImageReader
from reportlab.pdfgen.canvas import Canvas

from pilegui import __version__
from pilegui.drawing.shapes import Line, Shape, Text, box, shortened
from pilegui.model.project import Project
from pilegui.report.pagination import Block, Heading, Page
from pilegui.report.paint import font, measure, paint
from pilegui.report.story import BODY

_LEFT, _RIGHT, _TOP, _BOTTOM, _BLOCK, _GAP = 50, 34, 28, 32, 42, 10
_LOGO_WIDTH = 110


def paper_size(project: Project) -> tuple[float, float]:
    paper = project.title_block.paper or ("Letter" if project.units == "US" else "A4")
    return LETTER if paper == "Letter" else A4


def text_area(project: Project) -> tuple[float, float]:
    width, height = paper_size(project)
    return width - _LEFT - _RIGHT, height - _TOP - _BLOCK - _GAP - _BOTTOM


def as_pdf(project: Project, pages: Sequence[Page], progress: Callable[[float], None] = lambda _: None) -> bytes:
    """`progress` hears what fraction has been drawn, and raises if the sheets are no longer wanted."""
    stream, (width, height) = io.BytesIO(), text_area(project)
    canvas = Canvas(stream, paper_size(project), initialFontName=font("regular"))  # type: ignore[arg-type]
    canvas.setTitle(project.title or "Pile foundation calculations")
    canvas.setAuthor(project.title_block.author)
    canvas.setSubject("Pile foundation calculations")
    canvas.setCreator(f"PileGUI {__version__}")
    canvas.beginForm("block", -2, -2)
    paint(canvas, _title_block(project, _draw_logo(canvas, project)), _BLOCK)
    canvas.endForm()
    numbers = {block.heading: n for n, page in enumerate(pages, 1) for _, block in page.blocks if block.heading}
    for number, page in enumerate(pages, 1):
        progress((number - 1) / len(pages))
        canvas.saveState()
        canvas.translate(_LEFT, _BOTTOM + height + _GAP)
        canvas.doForm("block")
        paint(canvas, [Text((width - 4, 17), f"Sheet {number} of {len(pages)}", BODY, align=1)], _BLOCK)
        canvas.translate(0, -_GAP)
        for index, (top, block) in enumerate(page.blocks):
            _draw(canvas, block, -top, numbers)
            if heading := block.heading:
                key = _key(heading) if heading.level < 2 else f"{number}-{index}"
                canvas.bookmarkHorizontalAbsolute(key, _BOTTOM + height - top + 8)
                canvas.addOutlineEntry(heading.title, key, heading.level, closed=True)
        canvas.restoreState()
        canvas.showPage()
    progress(1.0)
    canvas.showOutline()
    canvas.save()
    return stream.getvalue()


def _key(heading: Heading) -> str:
    """The name of a chapter's or a part's bookmark, from its number."""
    return f"part-{heading.title.partition(' ')[0]}"


def _draw(canvas: Canvas, block: Block, top: float, numbers: Mapping[Heading, int]) -> None:
    strip = block.strip
    if strip.reading is not None:
        canvas.addLiteral(f"/Span <</ActualText <FEFF{strip.reading.encode('utf-16-be').hex()}>>> BDC")
    if block.links:
        # Each line is drawn whole, so that a search finds its title and its number together.
        for link, shapes in zip(block.links, zip(strip.shapes[::2], strip.shapes[1::2], strict=True), strict=True):
            paint(canvas, [*shapes, Text((link.right, BODY), str(numbers[link.heading]), BODY, align=1)], top)
            area = (link.left, top - strip.height, link.right, top)
            canvas.linkRect("", _key(link.heading), area, relative=1, thickness=0)
    elif strip.shapes:
        paint(canvas, strip.shapes, top)
    if strip.reading is not None:
        canvas.addLiteral("EMC")


def _draw_logo(canvas: Canvas, project: Project) -> bool:
    if logo := project.title_block.logo:
        height = _BLOCK - 18 if project.title_block.company else _BLOCK - 8
        image = ImageReader(io.BytesIO(base64.b64decode(logo)))
        canvas.drawImage(image, 4, _BLOCK - 4 - height, _LOGO_WIDTH - 8, height, "auto", preserveAspectRatio=True)
    return bool(logo)


def _title_block(project: Project, has_logo: bool) -> list[Shape]:
    block, width, half = project.title_block, text_area(project)[0], _BLOCK / 2
    shapes: list[Shape] = [
        box(0, 0, width, _BLOCK, "text", None, 0.8),
        Line([(_LOGO_WIDTH, half), (width, half)], width=0.4),
    ]
    shapes.append(_fitted(_LOGO_WIDTH / 2, _BLOCK - 5 if has_logo else half + 3, block.company, _LOGO_WIDTH - 8, 0.5))
    rows = (
        (("Project", project.title, 3.2), ("Job number", block.job_number, 0.9), ("", "", 1.1)),
        (
            ("Author", block.author, 1.15),
            ("Checker", block.checker, 1.15),
            ("Date", block.date or date.today().isoformat(), 0.9),
            ("Revision", block.revision, 0.9),
            ("Program", f"PileGUI {__version__}", 1.1),
        ),
    )
    for top, cells in zip((0, half), rows, strict=True):
        left = float(_LOGO_WIDTH)
        for label, value, share in cells:
            room = (width - _LOGO_WIDTH) * share / 5.2
            shapes += [
                Line([(left, top), (left, top + half)], width=0.4),
                Text((left + 4, top + 7), label, 5.5, "faint"),
            ]
            shapes.append(_fitted(left + 4, top + 17, value, room - 8))
            left += room
    return shapes


def _fitted(x: float, y: float, text: str, room: float, align: float = 0.0) -> Text:
    """Smaller if it is long, and cut short only when it would be unreadable."""
    text = " ".join(text.split())
    size = max(min(BODY, BODY * room / max(measure(text, "regular", BODY), 1) - 0.01), 5.5)
    return Text((x, y), shortened(text, room, measure, size), size, align=align)
