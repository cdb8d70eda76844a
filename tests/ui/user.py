"""Works the window with real mouse and key events."""

from PySide6.QtCore import QPoint, Qt, QTimer
from PySide6.QtGui import QKeySequence
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication, QFileDialog, QLineEdit, QMessageBox, QProgressDialog, QTableView, QTabWidget

from pilegui.model.project import Project
from pilegui.ui.widgets import OnDemand

LEFT = Qt.MouseButton.LeftButton
PLAIN = Qt.KeyboardModifier.NoModifier
_KEYS = {"\n": Qt.Key.Key_Return, "\t": Qt.Key.Key_Tab}


def settle():
    """Let every nested layout take its size."""
    for _ in range(4):
        QApplication.processEvents()


class User:
    def __init__(self, window, qtbot):
        self.window, self.document, self.plan, self.qtbot = window, window.document, window.canvas.plan, qtbot
        self.messages = []

    def load(self, data):
        self.document.replace(Project.model_validate(data))
        QApplication.processEvents()

    @property
    def piles(self):
        return [(round(x, 6), round(y, 6)) for x, y in self.document.project.cap_types[0].piles]

    def go_to_site(self):
        self.window.stage.go_to("Site plan")
        self.plan = self.window.site.plan
        QApplication.processEvents()
        self.plan.fit()
        self.plan.setFocus()

    def reveal(self, widget):
        """Click the tabs that lead to a widget."""
        for tabs in self.window.findChildren(QTabWidget):
            for index in range(tabs.count()):
                if tabs.widget(index).isAncestorOf(widget):
                    QTest.mouseClick(tabs.tabBar(), LEFT, pos=tabs.tabBar().tabRect(index).center())
                    tabs.setCurrentIndex(index)  # a tab may have scrolled out of reach
        settle()
        return widget

    def table(self, name):
        for page in self.window.editors.findChildren(OnDemand):
            if self.window.findChild(QTableView, name):
                break
            page.build()
        return self.reveal(self.window.findChild(QTableView, name))

    def click_heading(self, name, column):
        table, index = self.cell(name, 0, column)
        header = table.horizontalHeader()
        middle = header.sectionViewportPosition(index.column()) + header.sectionSize(index.column()) // 2
        QTest.mouseClick(header.viewport(), LEFT, pos=QPoint(middle, header.height() // 2))

    def filter(self, name, text):
        """Enter leaves the filter for the table."""
        self.table(name).setFocus()
        self.press("Ctrl+F")
        self.type(text + "\n")

    def column(self, name, column):
        """What a column shows, down to the row that adds a record."""
        table = self.table(name)
        number = next(n for n, field in enumerate(table.model().fields) if field.title.startswith(column))
        return [table.model().index(row, number).data() for row in range(len(table.model().order))]

    def cell(self, name, row, column):
        """Rows and columns go by number, or by the start of their heading."""
        table = self.table(name)
        model = table.model()
        place = [
            part if isinstance(part, int) else [field.title.startswith(part) for field in model.fields].index(True)
            for part in (row, column)
        ]
        return table, model.index(*place)

    def click_cell(self, name, row, column, modifier=PLAIN):
        """A field that is folded away is first brought into sight, by the link that offers more."""
        table, index = self.cell(name, row, column)
        if table.isIndexHidden(index):
            QTest.mouseClick(table.parentWidget().more, LEFT)
            settle()
        assert table.isVisible() and not table.isIndexHidden(index), f"{name} does not offer {row}, {column}"
        table.scrollTo(index)
        QTest.mouseClick(table.viewport(), LEFT, modifier, table.visualRect(index).center())
        assert table.hasFocus()

    def shown(self, name, row, column):
        return self.cell(name, row, column)[1].data()

    def enter(self, name, row, column, text):
        self.click_cell(name, row, column)
        self.type(text + "\n")

    def type(self, text):
        for letter in text:
            QTest.keyClick(QApplication.focusWidget(), _KEYS.get(letter, letter))
            QApplication.processEvents()

    def press(self, keys):
        QTest.keySequence(QApplication.focusWidget() or self.window, QKeySequence(keys))
        QApplication.processEvents()

    def paste(self, text):
        QApplication.clipboard().setText(text)
        self.press("Ctrl+V")

    def click(self, x, y, modifier=PLAIN):
        QTest.mouseClick(self.plan.viewport(), LEFT, modifier, self.plan.pixel(x, y).toPoint())

    def drag(self, start, end, release=True):
        viewport, first, last = self.plan.viewport(), self.plan.pixel(*start), self.plan.pixel(*end)
        QTest.mousePress(viewport, LEFT, PLAIN, first.toPoint())
        for step in (0.5, 1):
            QTest.mouseMove(viewport, (first + (last - first) * step).toPoint())
        if release:
            self.release(end)

    def release(self, at):
        QTest.mouseRelease(self.plan.viewport(), LEFT, PLAIN, self.plan.pixel(*at).toPoint())

    def will(self, *answers):
        """Answer the next dialogs in turn: with a button's text, a path, or a function of the dialog."""
        waiting, seen, timer = list(answers), [], QTimer(self.window, interval=10)

        def answer():
            dialog = QApplication.activeModalWidget()
            if dialog is None or isinstance(dialog, QProgressDialog) or any(dialog is each for each in seen):
                return
            seen.append(dialog)
            reply = waiting.pop(0)
            if not waiting:
                timer.stop()
            QTimer.singleShot(0, lambda: self._reply(dialog, reply))

        timer.timeout.connect(answer)
        timer.start()

    def _reply(self, dialog, reply):
        try:
            if isinstance(dialog, QMessageBox):
                self.messages.append(dialog.text())
                QTest.mouseClick(next(button for button in dialog.buttons() if button.text() == reply), LEFT)
            elif isinstance(dialog, QFileDialog):
                dialog.setOption(QFileDialog.Option.DontConfirmOverwrite)
                dialog.findChild(QLineEdit, "fileNameEdit").setText(str(reply))
                dialog.accept()
            else:
                dialog.activateWindow()
                self.qtbot.waitUntil(dialog.isActiveWindow)
                reply(dialog)
        finally:
            if dialog.isVisible():  # a failed test must not hang
                dialog.reject()
            self.window.activateWindow()

    def back(self):
        """Return to the window after a dialog."""
        self.window.activateWindow()
        self.qtbot.waitUntil(self.window.isActiveWindow)


def follow_the_tutorial(user, pause=lambda name: None):
    """Steps 1 to 5 of docs/tutorial.md. `pause` is called where it has a picture."""
    user.window.units.setFocus()
    user.press("Down")
    user.enter("Unfactored loads", 0, "N", "500\n400")
    user.enter("Unfactored loads", 1, "My", "150")
    user.enter("Columns", 0, "Side x", "24\t24")
    user.enter("Pile types and allowable loads", 0, "Compression", "60 tons")
    user.table("Columns")
    user.click(1, 1)
    user.will(lambda _: user.type("6\n"))
    user.press("P")
    user.back()
    assert user.document.cap.by_id["pile_compression"].status == "fail"
    pause("tutorial-fails")
    user.press("F5")
    user.back()
    user.table("Cap type")
    pause("tutorial-designed")
