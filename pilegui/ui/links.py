"""Sentences with links in them, and buttons that are only their words."""

import html
from collections.abc import Callable
from typing import Any, NamedTuple

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QLabel, QToolButton

from pilegui.ui.theme import theme


class Link(NamedTuple):
    text: str
    run: Callable[[], Any]


class Strong(NamedTuple):
    text: str
    ink: str = "text"


Part = str | Link | Strong


class LinkedText(QLabel):
    """Its parts are plain text, whatever a user's names contain. It is hidden while it has nothing to say."""

    def __init__(self, role: str = "") -> None:
        super().__init__(wordWrap=True, textFormat=Qt.TextFormat.RichText)
        self.parts: tuple[Part, ...] = ()
        self.setObjectName(role)
        flags = Qt.TextInteractionFlag
        self.setTextInteractionFlags(flags.LinksAccessibleByMouse | flags.LinksAccessibleByKeyboard)
        self.linkActivated.connect(self._follow)
        theme().changed.connect(self._write)
        self.hide()

    @property
    def words(self) -> str:
        return "".join(part if isinstance(part, str) else part.text for part in self.parts)

    def say(self, *parts: Part) -> None:
        self.parts = parts
        self._write()
        self.setVisible(bool(parts))

    def _write(self) -> None:
        self.setText("".join(_as_html(part, index) for index, part in enumerate(self.parts)))
        has_links = any(isinstance(part, Link) for part in self.parts)
        self.setFocusPolicy(Qt.FocusPolicy.TabFocus if has_links else Qt.FocusPolicy.NoFocus)

    def _follow(self, index: str) -> None:
        if isinstance(link := self.parts[int(index)], Link):
            link.run()


def flat_button(text: str, role: str = "", tip: str = "") -> QToolButton:
    """The role picks its style."""
    button = QToolButton()
    button.setText(text)
    button.setObjectName(role)
    button.setToolTip(tip)
    return button


def _as_html(part: Part, index: int) -> str:
    text = html.escape(part if isinstance(part, str) else part.text, quote=False).replace("\n", "<br>")
    if isinstance(part, Link):
        return f'<a href="{index}" style="color: {theme().inks["accent"]}; text-decoration: none">{text}</a>'
    return f'<b style="color: {theme().inks[part.ink]}">{text}</b>' if isinstance(part, Strong) else text
