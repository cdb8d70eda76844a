"""Seeded abuse of the window's tables, and what must survive it."""

import random

import pytest
from PySide6.QtCore import QRegularExpression, Qt, QUrl
from PySide6.QtWidgets import QAbstractButton, QAbstractItemView, QComboBox, QHeaderView, QTableView

from pilegui.calc.analysis.project import analyse
from pilegui.files.project_file import decode_project, encode_project
from pilegui.files.results import as_json
from pilegui.ui.manual.viewer import Manual
from pilegui.ui.tables.view import SheetView
from tests.support import example, job

TEXTS = [
    "",
    "0",
    "1",
    "2",
    "-1",
    "0.3",
    "12",
    "45",
    "600",
    "1e9",
    "1e-9",
    "nan",
    "3 ft",
    "5 kN",
    "4 #8",
    "y",
    "<b>&=Ж",
    "1,250",
]
THICKNESSES = [text for text in TEXTS if text not in ("1", "2", "0.3", "12", "45")]
"""A cap that is a few millimetres thick is designed as a plate at every later edit, which takes minutes."""


def sheets(user):
    return user.window.findChildren(SheetView)


@pytest.mark.parametrize(
    ("seed", "stem"), list(enumerate(["first-cap", "ezeldin-4c4", "structures-centre-three", "ezeldin-4c1"]))
)
def test_random_edits_save_whole_and_undo_to_the_start(user, seed, stem):
    user.load(example(stem))
    rng, document, start, views = random.Random(seed), user.document, user.document.project, sheets(user)
    for _ in range(120):
        view = rng.choice(views)
        model = view.model()
        if not (model.rowCount() and model.columnCount()):
            continue
        index = model.index(rng.randrange(model.rowCount()), rng.randrange(model.columnCount()))
        view.setCurrentIndex(index)
        choices = model.field(index).choices
        if rng.random() < 0.06:
            rng.choice(view.row_actions).trigger()
        elif model.field(index).editable:
            texts = THICKNESSES if model.field(index).key.endswith("thickness") else TEXTS
            model.setData(index, rng.choice((choices and choices(document.project)) or texts))
        for each in views:
            each.model().index(0, 0).data(Qt.ItemDataRole.DisplayRole)
    assert document.history.count() > 10
    assert not user.window.grab().isNull()
    reopened = decode_project(encode_project(document.project), "saved")
    assert reopened == document.project
    user.qtbot.waitUntil(lambda: not document.results.waiting)
    assert as_json(analyse(reopened)) == as_json(document.results)
    document.history.setIndex(0)
    assert document.project == start


def test_a_unit_slip_is_marked_but_taken(user):
    user.load(job())
    user.enter("Cap type", "Concrete strength", 0, "150")
    assert user.shown("Cap type", "Concrete strength", 0) == "? 150"
    assert "Cap type T: its concrete strength of 150 MPa is unusual" in user.window.results.notice.text()


def test_every_control_has_a_name_and_every_input_a_tip(user):
    user.load(example("first-cap"))
    views, window = sheets(user), user.window
    for widget in (*window.findChildren(QTableView), *window.findChildren(QComboBox)):
        assert widget.accessibleName()
    for widget in window.findChildren(QAbstractItemView):
        assert widget.accessibleName() or isinstance(widget, QHeaderView) or not widget.isVisible()
    for button in window.findChildren(QAbstractButton):
        assert (
            button.text()
            or button.accessibleName()
            or not button.isVisible()
            or button.objectName().startswith("qt_")
            or button.inherits("QTableCornerButton")
        )
    bare = {
        f"{view.objectName()}: {field.title}"
        for view in views
        for field in view.sheet.fields
        if field.editable and field.kind and not field.tip
    }
    assert not bare, sorted(bare)


def test_the_start_page_opens_an_example_and_f1_the_manual(user):
    user.window.show_start_page()
    examples = user.window.start_page.examples
    examples.setFocus()
    examples.setCurrentRow(0)
    user.type("\n")
    assert (user.document.project.title, user.window.start_page) == ("Office column on nine piles", None)
    user.plan.setFocus()
    user.press("F1")
    page = user.window.findChild(Manual).page
    assert page.name == "caps.md" and page.toPlainText().startswith("Pile caps")
    page.anchorClicked.emit(QUrl("validation.md#nigels"))
    heading = page.document().find(QRegularExpression("^Nigels$"), page.textCursor().position() - 1)
    assert heading.block().blockFormat().headingLevel() and 0 <= page.cursorRect(heading).top() < 60
