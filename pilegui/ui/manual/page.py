"""One page of the manual, set in the theme's colours with its pictures fitted to the view."""

import re
from collections.abc import Iterator

from PySide6.QtCore import Qt, QUrl
from PySide6.QtGui import (
    QFont,
    QImage,
    QPainter,
    QResizeEvent,
    QTextBlock,
    QTextBlockFormat,
    QTextCharFormat,
    QTextCursor,
    QTextDocument,
    QTextFrameFormat,
    QTextImageFormat,
    QTextLength,
    QTextTable,
)
from PySide6.QtWidgets import QFrame, QTextBrowser, QTextEdit

from pilegui.bundled import MANUAL
from pilegui.ui.manual.text import anchor, markdown_of
from pilegui.ui.theme import theme

_MARGIN = 20
_HEADINGS = {1: (1.8, 0), 2: (1.35, 22), 3: (1.1, 16)}
"""For each level, its size over that of the text and the space above it in pixels."""
_PICTURE = re.compile(r"^!\[([^\]]*)\]\(([^)]*)\)$", re.MULTILINE)


class Page(QTextBrowser):
    def __init__(self) -> None:
        super().__init__(openLinks=False)
        self.name = ""
        self._pictures: dict[str, QImage] = {}
        self._enlarged: set[str] = set()
        self.setFrameShape(QFrame.Shape.NoFrame)
        self.setVerticalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOn)
        self.document().setUndoRedoEnabled(False)
        font = self.font()
        font.setPointSizeF(font.pointSizeF() * 1.15)
        self.setFont(font)

    def load(self, name: str) -> None:
        markdown, document = markdown_of(name), self.document()
        self.name, self._enlarged = name, set()
        self._pictures = {path: QImage(str(MANUAL / path)) for _, path in _PICTURE.findall(markdown)}
        self.setExtraSelections([])
        # A picture's description becomes its caption.
        self.setMarkdown(_PICTURE.sub(r"\g<0>\n\n*\1*", markdown))
        editing = QTextCursor(document)
        editing.beginEditBlock()
        document.setDocumentMargin(_MARGIN)
        document.setIndentWidth(24)
        for block in self._blocks():
            self._style_block(block)
        for frame in document.rootFrame().childFrames():
            if isinstance(frame, QTextTable):
                _style_table(frame)
        editing.endEditBlock()
        self._fit_pictures()
        self.moveCursor(QTextCursor.MoveOperation.Start)

    def go_to(self, heading: str, text: str = "") -> None:
        """Scrolls to the heading of this anchor, or to the first paragraph or cell after it that has this text."""
        blocks = list(self._blocks())
        headed = (each for each in blocks if each.blockFormat().headingLevel() and anchor(each.text()) == heading)
        start = next(headed, blocks[0])
        matching = (each for each in blocks[start.blockNumber() :] if each.text().split() == text.split())
        self.setTextCursor(QTextCursor(found := next(matching, start) if text else start))
        heading_top, text_top = self._top_of(start) if start.position() else 0, self._top_of(found)
        # The heading stays in view unless the text is too far below it.
        is_near = text_top - heading_top < self.viewport().height() / 2
        self.scroll_to(heading_top - 12 if is_near else text_top - 80)

    def scroll_to(self, top: int) -> None:
        # Qt lays out a long page bit by bit, and the scroll bar reaches only as far as it has come.
        self.document().documentLayout().blockBoundingRect(self.document().lastBlock())
        self.verticalScrollBar().setValue(top)

    def highlight(self, words: re.Pattern[str]) -> None:
        """Marks the words all over the page, and more strongly in the paragraph that has the cursor."""
        marks, current = [], self.textCursor().block()
        for block in self._blocks():
            for found in words.finditer(block.text()):
                cursor, style = QTextCursor(block), QTextCharFormat()
                cursor.setPosition(block.position() + found.start())
                cursor.setPosition(block.position() + found.end(), QTextCursor.MoveMode.KeepAnchor)
                style.setBackground(theme().colour("near fill" if block == current else "accent fill"))
                mark = QTextEdit.ExtraSelection()
                mark.cursor, mark.format = cursor, style
                marks.append(mark)
        self.setExtraSelections(marks)

    def toggle_picture(self, path: str) -> None:
        """Between its full size and the width of the view."""
        self._enlarged ^= {path}
        self._fit_pictures()

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        if event.size().width() != event.oldSize().width():
            self._fit_pictures()

    def loadResource(self, kind: int, name: QUrl | str) -> object:
        """Nothing but the page's own pictures is ever loaded."""
        return self._pictures.get(QUrl(name).toString())

    def _blocks(self) -> Iterator[QTextBlock]:
        block = self.document().begin()
        while block.isValid():
            yield block
            block = block.next()

    def _top_of(self, block: QTextBlock) -> int:
        return self.cursorRect(QTextCursor(block)).top() + self.verticalScrollBar().value()

    def _style_block(self, block: QTextBlock) -> None:
        cursor, style, letters = QTextCursor(block), block.blockFormat(), QTextCharFormat()
        if cursor.currentTable():
            return
        cursor.movePosition(QTextCursor.MoveOperation.EndOfBlock, QTextCursor.MoveMode.KeepAnchor)
        above, below = (3, 3) if block.textList() else (9, 9)
        if level := style.headingLevel():
            size, above = _HEADINGS[min(level, 3)]
            letters.setFontPointSize(size * self.font().pointSizeF())
            letters.setFontWeight(QFont.Weight.Bold)
            cursor.setCharFormat(letters)
        elif style.hasProperty(QTextBlockFormat.Property.BlockCodeFence):
            above = below = 0
            style.setBackground(theme().colour("shade"))
            style.setNonBreakableLines(False)
        elif _picture_in(block):
            below = 0
        elif _picture_in(block.previous()):
            above, below = 3, 14
            letters.setForeground(theme().colour("faint"))
            cursor.mergeCharFormat(letters)
        else:
            style.setLineHeight(115, QTextBlockFormat.LineHeightTypes.ProportionalHeight.value)
        style.setTopMargin(above)
        style.setBottomMargin(below)
        cursor.setBlockFormat(style)

    def _fit_pictures(self) -> None:
        room, sharpness = max(self.viewport().width() - 2 * _MARGIN - 2, 100), self.devicePixelRatioF()
        for block in self._blocks() if self._pictures else ():
            if not (style := _picture_in(block)) or (image := self._pictures[style.name()]).isNull():
                continue
            width = image.width() if style.name() in self._enlarged else min(image.width(), room)
            # Qt would scale it without smoothing, which breaks up the lettering.
            shown = _framed(image.scaledToWidth(round(width * sharpness), Qt.TransformationMode.SmoothTransformation))
            self.document().addResource(QTextDocument.ResourceType.ImageResource, QUrl(style.name()), shown)
            style.setWidth(width)
            style.setHeight(width * image.height() / image.width())
            style.setAnchor(image.width() > room)
            style.setAnchorHref(style.name() * (image.width() > room))
            style.setToolTip("Click to enlarge" * (width < image.width()))
            cursor = QTextCursor(block)
            cursor.movePosition(QTextCursor.MoveOperation.EndOfBlock, QTextCursor.MoveMode.KeepAnchor)
            cursor.setCharFormat(style)


def _picture_in(block: QTextBlock) -> QTextImageFormat | None:
    if block.text() != "\N{OBJECT REPLACEMENT CHARACTER}":
        return None
    return block.begin().fragment().charFormat().toImageFormat()


def _framed(image: QImage) -> QImage:
    """A white picture needs an edge on a white page."""
    image = image.convertToFormat(QImage.Format.Format_RGB32)
    with QPainter(image) as painter:
        painter.setPen(theme().colour("rule"))
        painter.drawRect(image.rect().adjusted(0, 0, -1, -1))
    return image


def _style_table(table: QTextTable) -> None:
    style = table.format()
    style.setBorder(1)
    style.setBorderBrush(theme().colour("rule"))
    style.setBorderStyle(QTextFrameFormat.BorderStyle.BorderStyle_Solid)
    style.setBorderCollapse(True)
    style.setCellSpacing(0)
    style.setCellPadding(5)
    style.setTopMargin(4)
    style.setBottomMargin(8)
    style.setWidth(QTextLength(QTextLength.Type.PercentageLength, 100))
    table.setFormat(style)
    for column in range(table.columns()):
        cell = table.cellAt(0, column)
        shading = cell.format()
        shading.setBackground(theme().colour("shade"))
        cell.setFormat(shading)
