"""The editors without the rest of the window, which is far quicker to open."""

from types import SimpleNamespace

import pytest
from PySide6.QtWidgets import QMainWindow

from pilegui.model.starter import new_project
from pilegui.ui.document import Document
from pilegui.ui.editors.tabs import Editors
from pilegui.ui.theme import theme
from pilegui.ui.widgets import Action
from tests.ui.user import User

DOCK = (470, 610)
"""The room that the editors have on a screen of 1366 x 768."""


@pytest.fixture
def typist(qtbot, home):
    theme().apply("Light")
    window = QMainWindow()
    window.document, window.canvas = Document(new_project("SI")), SimpleNamespace(plan=None)
    window.document.setParent(window)
    window.editors = Editors(window.document)
    window.setCentralWidget(window.editors)
    window.addAction(Action(window, "Undo", window.document.history.undo, "Ctrl+Z"))
    window.resize(*DOCK)
    window.show()
    window.activateWindow()
    qtbot.waitUntil(window.isActiveWindow)
    user = User(window, qtbot)
    window.document.said.connect(user.messages.append)
    yield user
    window.close()
    window.deleteLater()
    qtbot.wait(1)
