"""Editing one cell: by typing, or from the list of its choices."""

from functools import partial

from PySide6.QtCore import QAbstractItemModel, QEvent, QObject, Qt
from PySide6.QtGui import QKeyEvent
from PySide6.QtWidgets import (
    QComboBox,
    QLineEdit,
    QMenu,
    QStyledItemDelegate,
    QStyleOptionViewItem,
    QTableView,
    QToolButton,
    QWidget,
)

from pilegui.ui.tables.model import Index, SheetModel
from pilegui.ui.widgets import Action

ENTER = (Qt.Key.Key_Return, Qt.Key.Key_Enter)
_ARROW_WIDTH = 16


class CellDelegate(QStyledItemDelegate):
    def __init__(self, view: QTableView, sheet: SheetModel) -> None:
        super().__init__(view)
        self._sheet = sheet

    def createEditor(self, parent: QWidget, option: QStyleOptionViewItem, index: Index) -> QWidget:
        choices = self._sheet.field(index).choices
        if not choices:
            return QLineEdit(parent, frame=False)
        box = QComboBox(parent, editable=True, insertPolicy=QComboBox.InsertPolicy.NoInsert)
        box.addItems(list(choices(self._sheet.document.project)))
        box.setCompleter(None)  # type: ignore[arg-type]  # it would turn a new name into an old one
        box.activated.connect(lambda: self.commitData.emit(box))
        return box

    def eventFilter(self, editor: QObject, event: QEvent) -> bool:
        """Qt commits on Enter only after the keys that are waiting, so typing ahead would run two entries into one."""
        entered = isinstance(event, QKeyEvent) and event.type() == QEvent.Type.KeyPress and event.key() in ENTER
        if entered and isinstance(editor, QWidget):
            self.commitData.emit(editor)
            self.closeEditor.emit(editor, self.EndEditHint.SubmitModelCache)
            return True
        return super().eventFilter(editor, event)

    def setEditorData(self, editor: QWidget, index: Index) -> None:
        line = _line_of(editor)
        if not line.isModified():  # a refresh must not wipe what is being typed
            line.setText(index.data(Qt.ItemDataRole.EditRole))
            line.selectAll()

    def setModelData(self, editor: QWidget, model: QAbstractItemModel, index: Index) -> None:
        model.setData(index, _line_of(editor).text())


def _line_of(editor: QWidget) -> QLineEdit:
    line = editor.lineEdit() if isinstance(editor, QComboBox) else editor
    assert isinstance(line, QLineEdit)
    return line


class ChoiceArrow(QToolButton):
    """Stands in the current cell while that has choices, and lists them."""

    def __init__(self, view: QTableView, sheet: SheetModel) -> None:
        super().__init__(view.viewport())
        self._view, self._sheet = view, sheet
        self.setObjectName("choices")
        self.setAccessibleName("Choices")
        self.setToolTip("Choices (Alt+Down)")
        self.setArrowType(Qt.ArrowType.DownArrow)
        self.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        self.clicked.connect(self.list_choices)

    def follow(self) -> None:
        index = self._view.currentIndex()
        cell = self._view.visualRect(index)
        self.setVisible(has_choices(self._sheet, index) and not cell.isEmpty())
        self.setGeometry(cell.right() + 1 - _ARROW_WIDTH, cell.top(), _ARROW_WIDTH, cell.height())

    def list_choices(self) -> None:
        view, sheet, index = self._view, self._sheet, self._view.currentIndex()
        choices = sheet.field(index).choices
        menu = QMenu(view)
        menu.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        for text in choices(sheet.document.project) if choices else ():
            menu.addAction(action := Action(menu, text.replace("&", "&&"), partial(sheet.setData, index, text)))
            if text == index.data():
                menu.setActiveAction(action)
        if menu.isEmpty():
            menu.addAction("None yet").setEnabled(False)
        menu.setMinimumWidth(view.visualRect(index).width())
        view.setFocus()
        menu.popup(view.viewport().mapToGlobal(view.visualRect(index).bottomLeft()))


def has_choices(sheet: SheetModel, index: Index) -> bool:
    return index.isValid() and sheet.field(index).editable and sheet.field(index).choices is not None
