"""The manual, read from the installed program with no network."""

import re

from PySide6.QtCore import QUrl
from PySide6.QtGui import QDesktopServices, QImage, QKeySequence, QTextCursor, QTextDocument
from PySide6.QtWidgets import QDialog, QLineEdit, QPushButton, QTextBrowser, QVBoxLayout, QWidget

from pilegui.bundled import MANUAL
from pilegui.ui.widgets import Action, named, stacked

_PICTURE_WIDTH = 820


class _Page(QTextBrowser):
    def loadResource(self, kind: int, name: QUrl | str) -> object:
        """Pictures are brought down to the page's width."""
        if kind != QTextDocument.ResourceType.ImageResource.value:
            return super().loadResource(kind, name)
        image = QImage(str(MANUAL / "images" / QUrl(name).fileName()))
        image.setDevicePixelRatio(max(image.width() / _PICTURE_WIDTH, 1))
        return image


class Manual(QDialog):
    def __init__(self, parent: QWidget) -> None:
        super().__init__(parent)
        self.setWindowTitle("PileGUI manual")
        self.page = named(_Page(openLinks=False), "Manual")
        self.page.document().setDocumentMargin(16)
        self.page.anchorClicked.connect(self._follow)
        back, contents = QPushButton("Back", autoDefault=False), QPushButton("Contents", autoDefault=False)
        back.clicked.connect(self.page.backward)
        contents.clicked.connect(lambda: self.show_page("README.md"))
        self._search = named(QLineEdit(placeholderText="Find on this page"), "Find")
        self._search.returnPressed.connect(self._find)
        self.addAction(Action(self, "Find", self._search.setFocus, QKeySequence.StandardKey.Find))
        layout = QVBoxLayout(self)
        layout.addWidget(stacked(back, contents, None, self._search, across=True))
        layout.addWidget(self.page)
        self.resize(900, min(720, parent.height()))

    def show_page(self, name: str) -> None:
        self.page.setSource(QUrl.fromLocalFile(str(MANUAL / name)), QTextDocument.ResourceType.MarkdownResource)
        self.show()
        self.raise_()

    def _follow(self, link: QUrl) -> None:
        if link.scheme().startswith("http"):
            QDesktopServices.openUrl(link)
        elif (MANUAL / link.fileName()).is_file():
            self.show_page(link.fileName())
            self._scroll_to_heading(link.fragment())

    def _scroll_to_heading(self, anchor: str) -> None:
        """Qt's Markdown gives headings no anchors, so the heading is found by its words."""
        document = self.page.document()
        for block in map(document.findBlockByNumber, range(document.blockCount())):
            words = re.sub(r"[^\w\- ]", "", block.text().lower())
            if anchor and block.blockFormat().headingLevel() and words.replace(" ", "-") == anchor:
                # Coming up from the end leaves the heading at the top of the view.
                self.page.moveCursor(QTextCursor.MoveOperation.End)
                self.page.setTextCursor(QTextCursor(block))
                return

    def _find(self) -> None:
        if not self.page.find(self._search.text()):
            self.page.moveCursor(self.page.textCursor().MoveOperation.Start)
            self.page.find(self._search.text())
