"""The selected check's working, typeset as on the sheet."""

from PySide6.QtCore import Qt
from PySide6.QtGui import QPainter, QPaintEvent, QResizeEvent
from PySide6.QtWidgets import QAbstractScrollArea

from pilegui.calc.analysis.project import SUPPORT
from pilegui.calc.formula.check import Status, governing
from pilegui.calc.words import SHOWN, amount_text
from pilegui.drawing.working import Sheet, Strip
from pilegui.ui.document import Document
from pilegui.ui.inspector.selection import foundation_on_show
from pilegui.ui.paint import TEXT, measure, paint

_PAD = 8
_NO_CAPS = "Results appear here once the columns have caps. Design all gives each column one."


class WorkingView(QAbstractScrollArea):
    def __init__(self, document: Document) -> None:
        super().__init__()
        self._document = document
        self._strips: list[Strip] | None = None
        self._shown: tuple[object, ...] = ()
        self.setAccessibleName("Working")
        self.setVerticalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOn)
        self.verticalScrollBar().setSingleStep(24)
        document.changed.connect(self._refresh)

    @property
    def strips(self) -> list[Strip]:
        if self._strips is None:
            self._strips = self._typeset()
            height = self.viewport().height()
            self.verticalScrollBar().setPageStep(height)
            self.verticalScrollBar().setMaximum(max(round(sum(s.height for s in self._strips)) + 2 * _PAD - height, 0))
        return self._strips

    def paintEvent(self, event: QPaintEvent) -> None:
        strips = self.strips
        with QPainter(self.viewport()) as painter:
            top = _PAD / 2 - self.verticalScrollBar().value()
            for strip in strips:
                if -strip.height < top < self.viewport().height():
                    painter.resetTransform()
                    painter.translate(_PAD, top)
                    paint(painter, strip.shapes)
                top += strip.height

    def resizeEvent(self, event: QResizeEvent) -> None:
        self._strips = None

    def _refresh(self) -> None:
        document = self._document
        shown = (document.check_id, document.cap or document.subject, document.project.units, document.previewing)
        if shown[:1] != self._shown[:1]:
            self.verticalScrollBar().setValue(0)
        if shown != self._shown:
            self._shown, self._strips = shown, None
            self.viewport().update()

    def _typeset(self) -> list[Strip]:
        document = self._document
        width = self.viewport().width() - 2 * _PAD
        sheet = Sheet(document.project.units, width, 1.05 * TEXT, measure, margin=False, words=SHOWN)
        check, studies = document.check, [study for study in document.studies if study.values or study.working]
        study = next((study for study in studies if study.title == document.check_id), None)
        if not (check or study):
            waiting = [c for c in (document.subject or document.results).checks if c.status is not Status.PASS]
            foundation = foundation_on_show(document)
            check = foundation.governing if foundation else governing(waiting) if waiting else None
        if check and check.topic is SUPPORT:
            return sheet.paragraph(_NO_CAPS, "faint")
        if check:
            title = sheet.paragraph(check.topic.title + " (governs)" * (document.check is None), face="bold")
            # During a drag only the verdict keeps up; the working follows when the mouse is let go.
            return title + sheet.verdict(check) + ([] if document.previewing else sheet.reasoning(check))
        if not (study := study or next(iter(studies), None)):
            return []
        strips, system = sheet.paragraph(study.title, face="bold"), document.project.units
        for amount in study.values.values():
            strips += sheet.paragraph(f"{amount.label}: {amount_text(amount, system)}")
        strips += [strip for note in study.notes for strip in sheet.paragraph(note, "faint")]
        return strips + (sheet.working(study.working) if study.working and not document.previewing else [])
