"""The results of a search: each with its page, its heading and the words around it."""

import html
import re

from PySide6.QtCore import QModelIndex, QPersistentModelIndex, QSize, Qt
from PySide6.QtGui import QPainter, QTextDocument
from PySide6.QtWidgets import QListWidget, QListWidgetItem, QStyle, QStyledItemDelegate, QStyleOptionViewItem

from pilegui.ui.manual.search import Hit, Query
from pilegui.ui.theme import theme

MOST_HITS = 60
Index = QModelIndex | QPersistentModelIndex


class HitList(QListWidget):
    def __init__(self) -> None:
        super().__init__()
        self.hits: list[Hit] = []
        self.query = Query("")
        self.setItemDelegate(_Painter(self))
        self.setResizeMode(QListWidget.ResizeMode.Adjust)
        self.setVerticalScrollMode(QListWidget.ScrollMode.ScrollPerPixel)
        self.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)

    def search(self, typed: str) -> int:
        """Lists the best hits, and returns how many there are in all."""
        self.query = Query(typed)
        found = self.query.hits()
        self.clear()
        self.hits = found[:MOST_HITS]
        for hit in self.hits:
            QListWidgetItem(f"{_place(hit)}: {hit.excerpt}", self)
        return len(found)


class _Painter(QStyledItemDelegate):
    def __init__(self, hits: HitList) -> None:
        super().__init__(hits)
        self._list = hits

    def paint(self, painter: QPainter, option: QStyleOptionViewItem, index: Index) -> None:
        painter.save()
        if option.state & QStyle.StateFlag.State_Selected:
            painter.fillRect(option.rect, theme().colour("accent fill"))
        painter.translate(option.rect.topLeft())
        self._text(index).drawContents(painter)
        painter.restore()

    def sizeHint(self, option: QStyleOptionViewItem, index: Index) -> QSize:
        return self._text(index).size().toSize()

    def _text(self, index: Index) -> QTextDocument:
        hit, inks, text = self._list.hits[index.row()], theme().inks, QTextDocument()
        text.setDefaultFont(self._list.font())
        text.setDocumentMargin(6)
        text.setHtml(
            f"<b style='color: {inks['accent']}'>{html.escape(_place(hit))}</b><br>"
            f"<span style='color: {inks['text']}'>{_in_bold(hit.excerpt, self._list.query.any_word)}</span>"
        )
        text.setTextWidth(self._list.viewport().width())
        return text


def _place(hit: Hit) -> str:
    return " › ".join(dict.fromkeys((hit.section.title, hit.section.heading)))


def _in_bold(text: str, words: re.Pattern[str]) -> str:
    parts = re.split(f"({words.pattern})", text, flags=words.flags)
    return "".join(
        f"<b>{html.escape(part)}</b>" if index % 2 else html.escape(part) for index, part in enumerate(parts)
    )
