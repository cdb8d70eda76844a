"""The page: its title block, its number, and the contents and bookmarks that point to it."""

import base64
import io
from collections.abc import Callable
from datetime import date
from typing import Any

from reportlab.lib.pagesizes import A4, LETTER
from reportlab.lib.utils import ImageReader
from reportlab.pdfgen.canvas import Canvas
from reportlab.platypus import BaseDocTemplate, Flowable, Frame, PageTemplate

from pilegui import __version__
from pilegui.drawing.shapes import Line, Shape, Text, box, shortened
from pilegui.model.project import Project
from pilegui.report.paint import font, measure, paint
from pilegui.report.story import BODY, Heading

_LEFT, _RIGHT, _TOP, _BOTTOM, _BLOCK = 54, 36, 30, 36, 48
_LOGO_WIDTH = 110


def paper_size(project: Project) -> tuple[float, float]:
    paper = project.title_block.paper or ("Letter" if project.units == "US" else "A4")
    return LETTER if paper == "Letter" else A4


def text_width(project: Project) -> float:
    return paper_size(project)[0] - _LEFT - _RIGHT


class ContentsLine(Flowable):
    """Its page number is a form, filled in once the heading has been placed."""

    def __init__(self, heading: Heading, width: float) -> None:
        super().__init__()
        self._heading, self.width, self.height = heading, width, 13 if heading.level else 18

    def draw(self) -> None:
        heading = self._heading
        face: Any = "regular" if heading.level else "bold"
        title, left = shortened(heading.title, self.width - 60, measure, BODY, face), 14 * heading.level
        leader = Line([(left + measure(title, face, BODY) + 4, -3), (self.width - 20, -3)], "rule", 0.3)
        paint(self.canv, [Text((left, -3), title, BODY, face=face), leader], 0)
        self.canv.doForm(f"at-{heading.key}")
        self.canv.linkRect("", heading.key, (0, 0, self.width, self.height), relative=1, thickness=0)


class Pages(BaseDocTemplate):
    def __init__(self, project: Project, progress: Callable[[float], None] = lambda _: None) -> None:
        """`progress` hears what fraction has been laid out, and raises if the sheets are no longer wanted."""
        self._progress = progress
        self._stream, self._project, self._width = io.BytesIO(), project, text_width(project)
        self._height = paper_size(project)[1]
        super().__init__(
            self._stream,
            pagesize=paper_size(project),
            title=project.title or "Pile foundation calculations",
            author=project.title_block.author,
            subject="Pile foundation calculations",
            creator=f"PileGUI {__version__}",
            initialFontName=font("regular"),
        )
        frame = Frame(_LEFT, _BOTTOM, self._width, self._height - _TOP - _BLOCK - 14 - _BOTTOM, 0, 0, 0, 0)
        self.addPageTemplates(PageTemplate("sheet", [frame], onPage=self._title_block))
        self._placed: dict[str, int] = {}
        self._pages = 0

    def pdf(self, flowables: list[Flowable]) -> bytes:
        self._doSave = 0  # the forms are still to be written
        self._to_place, self._total = flowables, len(flowables)  # reportlab empties the list as it goes
        self.build(flowables)
        self._write_forms(self.canv)
        self.canv.showOutline()
        self.canv.save()
        return self._stream.getvalue()

    def afterFlowable(self, flowable: Flowable) -> None:
        self._progress(max(1 - len(self._to_place) / self._total, 0.0))
        if isinstance(flowable, Heading):
            self.canv.bookmarkHorizontal(flowable.key, 0, flowable.top)
            self.canv.addOutlineEntry(flowable.title, flowable.key, flowable.level, closed=True)
            self._placed[flowable.key] = self.page

    def _title_block(self, canvas: Canvas, _: object) -> None:
        self._pages = self.page
        canvas.saveState()
        canvas.translate(_LEFT, self._height - _TOP - _BLOCK)
        canvas.doForm("block")
        canvas.doForm(f"sheet-{self.page}")
        canvas.restoreState()

    def _write_forms(self, canvas: Canvas) -> None:
        forms: dict[str, list[Shape]] = {}
        for page in range(1, self._pages + 1):
            forms[f"sheet-{page}"] = [
                Text((self._width - 4, -_BLOCK + 19), f"Sheet {page} of {self._pages}", BODY, align=1)
            ]
        for key, page in self._placed.items():
            forms[f"at-{key}"] = [Text((self._width, -3), str(page), BODY, align=1)]
        for name, shapes in forms.items():
            self._progress(1.0)
            canvas.beginForm(name)
            paint(canvas, shapes, 0)
            canvas.endForm()
        canvas.beginForm("block", -2, -2)
        paint(canvas, self._block(self._draw_logo(canvas)), _BLOCK)
        canvas.endForm()

    def _draw_logo(self, canvas: Canvas) -> bool:
        if logo := self._project.title_block.logo:
            height = _BLOCK - 20 if self._project.title_block.company else _BLOCK - 8
            image = ImageReader(io.BytesIO(base64.b64decode(logo)))
            canvas.drawImage(image, 4, _BLOCK - 4 - height, _LOGO_WIDTH - 8, height, "auto", preserveAspectRatio=True)
        return bool(logo)

    def _block(self, has_logo: bool) -> list[Shape]:
        block, width, half = self._project.title_block, self._width, _BLOCK / 2
        shapes: list[Shape] = [
            box(0, 0, width, _BLOCK, "text", None, 0.8),
            Line([(_LOGO_WIDTH, half), (width, half)], width=0.4),
        ]
        shapes.append(
            _fitted(_LOGO_WIDTH / 2, _BLOCK - 5 if has_logo else half + 3, block.company, _LOGO_WIDTH - 8, 0.5)
        )
        rows = (
            (("Project", self._project.title, 3.2), ("Job number", block.job_number, 0.9), ("", "", 1.1)),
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
                    Text((left + 4, top + 8), label, 6, "faint"),
                ]
                shapes.append(_fitted(left + 4, top + 19, value, room - 8))
                left += room
        return shapes


def _fitted(x: float, y: float, text: str, room: float, align: float = 0.0) -> Text:
    """Smaller if it is long, and cut short only when it would be unreadable."""
    text = " ".join(text.split())
    size = max(min(BODY, BODY * room / max(measure(text, "regular", BODY), 1) - 0.01), 5.5)
    return Text((x, y), shortened(text, room, measure, size), size, align=align)
