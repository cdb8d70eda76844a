"""Taking pile types from a library, and keeping a firm's own."""

import contextlib
from collections.abc import Callable
from pathlib import Path

from PySide6.QtCore import Qt
from PySide6.QtWidgets import (
    QAbstractItemView,
    QComboBox,
    QDialog,
    QDialogButtonBox,
    QFileDialog,
    QPushButton,
    QTreeWidget,
    QTreeWidgetItem,
    QVBoxLayout,
    QWidget,
)

from pilegui.calc.codes.registry import code_of
from pilegui.calc.formula.check import NotComputedError
from pilegui.calc.pile.member import member_of
from pilegui.drawing.figure import Room
from pilegui.drawing.pile_section import cross_section
from pilegui.drawing.shapes import Shape
from pilegui.files.atomic import FileError
from pilegui.files.catalogue_file import (
    SUFFIX,
    catalogue_paths,
    own_folder,
    read_catalogue,
    with_piles,
    write_catalogue,
)
from pilegui.model.pile_defaults import following_edit
from pilegui.model.piles import PileType
from pilegui.model.project import Project
from pilegui.model.starter import without_blank_pile
from pilegui.ui.document import Document
from pilegui.ui.paint import TEXT, Picture, measure
from pilegui.ui.widgets import ask, label, named, stacked
from pilegui.units import kinds
from pilegui.units.show import in_display_unit

_FILTER = f"Pile catalogues (*{SUFFIX})"


def section_shapes(project: Project, pile: PileType | None, width: float, height: float) -> list[Shape]:
    room = Room(width, height, TEXT, measure, project.units)
    return cross_section(member_of(pile, code_of(project)), room) if pile else []


class LibraryDialog(QDialog):
    def __init__(self, parent: QWidget, project: Project) -> None:
        super().__init__(parent)
        self.setWindowTitle("Pile library")
        self._project, self._libraries = project, list[Project]()
        self.libraries, self.piles = named(QComboBox(), "Library"), named(QTreeWidget(), "Piles in the library")
        self.piles.setSelectionMode(QAbstractItemView.SelectionMode.ExtendedSelection)
        unit = kinds.FORCE.unit(project.units)
        self.piles.setHeaderLabels(["Name", f"Structural capacity, {unit}", f"Allowable as typed, {unit}"])
        _align_numbers(self.piles.headerItem())
        self.piles.setRootIsDecorated(False)
        for column in (0, 1):
            self.piles.setColumnWidth(column, 170)
        self._notes, self._problem = label(role="hint", wrap=True), label(role="problem", wrap=True)
        self._picture = Picture("Section", self._section, "Choose a pile to see its section.")
        browse = QPushButton("Open a catalogue…")
        browse.setAutoDefault(False)
        buttons = QDialogButtonBox(QDialogButtonBox.StandardButton.Cancel)
        self.add = buttons.addButton("Add to the project", QDialogButtonBox.ButtonRole.AcceptRole)
        layout = QVBoxLayout(self)
        layout.addWidget(stacked(self.libraries, browse, across=True, stretch=0))
        layout.addWidget(self._notes)
        layout.addWidget(self.piles, 1)
        for part in (self._picture, self._problem, buttons):
            layout.addWidget(part)
        self._problem.hide()
        self.resize(540, 580)
        browse.clicked.connect(self._browse)
        buttons.accepted.connect(self.accept)
        buttons.rejected.connect(self.reject)
        self.libraries.currentIndexChanged.connect(self._list)
        self.piles.itemSelectionChanged.connect(self._selected)
        self.piles.itemDoubleClicked.connect(self.accept)
        for path in catalogue_paths():
            self._load(path)
        usual = "US" if project.units == "US" else "metric"
        self.libraries.setCurrentIndex(max(self.libraries.findText(f"Prestressed concrete, {usual}"), 0))

    @property
    def chosen(self) -> list[PileType]:
        rows = sorted({index.row() for index in self.piles.selectedIndexes()})
        return [self._libraries[self.libraries.currentIndex()].pile_types[row] for row in rows]

    def _load(self, path: Path) -> bool:
        try:
            self._libraries.append(read_catalogue(path))
        except FileError as error:
            self._problem.setText(f"✗ {str(error).splitlines()[0]}")
            self._problem.show()
            return False
        self.libraries.addItem(self._libraries[-1].title)
        return True

    def _browse(self) -> None:
        name, _ = QFileDialog.getOpenFileName(self, "Open a catalogue", "", f"{_FILTER};;Projects (*.pilegui)")
        if name and self._load(Path(name)):
            self._problem.hide()
            self.libraries.setCurrentIndex(len(self._libraries) - 1)

    def _list(self, index: int) -> None:
        self.piles.clear()
        self._notes.setText(self._libraries[index].notes[:500])
        self.piles.addTopLevelItems([self._row(pile) for pile in self._libraries[index].pile_types])
        self._selected()

    def _row(self, pile: PileType) -> QTreeWidgetItem:
        try:
            capacity = member_of(pile, code_of(self._project)).capacity
        except NotComputedError:
            capacity = None
        loads = (capacity, pile.allowable_compression)
        texts = (in_display_unit(load, kinds.FORCE, self._project.units) if load else "–" for load in loads)
        item = QTreeWidgetItem([pile.name, *texts])
        _align_numbers(item)
        return item

    def _selected(self) -> None:
        self.add.setEnabled(bool(self.chosen))
        self._picture.update()

    def _section(self, width: float, height: float) -> list[Shape]:
        return section_shapes(self._project, next(iter(self.chosen), None), width, height)


def _align_numbers(item: QTreeWidgetItem) -> None:
    for column in (1, 2):
        item.setTextAlignment(column, Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter)


def library_buttons(document: Document, go_to: Callable[[int], None]) -> QWidget:
    """`go_to` is given the row of the first pile type that was added."""
    add, save = QPushButton("Add from a library…"), QPushButton("Save as a catalogue…")
    add.setToolTip("Standard sections, and your firm's own catalogues.")
    save.setToolTip("Keep this project's pile types for other projects.")
    holder = stacked(add, save, None, across=True)

    def pick() -> None:
        dialog = LibraryDialog(holder, document.project)
        chosen = dialog.chosen if dialog.exec() else []
        if chosen and document.attempt("Add pile types", lambda project: _with_library_piles(project, chosen)):
            go_to(len(document.project.pile_types) - len(chosen))
        dialog.deleteLater()

    add.clicked.connect(pick)
    save.clicked.connect(lambda: _save(holder, document))
    document.changed.connect(lambda: save.setEnabled(bool(document.project.pile_types)))
    return holder


def _with_library_piles(project: Project, piles: list[PileType]) -> Project:
    project = with_piles(project, [following_edit(project, None, pile) for pile in piles])
    return without_blank_pile(project, project.pile_types[-len(piles)].name)


def _save(parent: QWidget, document: Document) -> None:
    with contextlib.suppress(OSError):  # another folder can still be chosen
        own_folder().mkdir(parents=True, exist_ok=True)
    dialog = QFileDialog(parent, "Save as a catalogue", str(own_folder()), _FILTER)
    dialog.setAcceptMode(QFileDialog.AcceptMode.AcceptSave)
    dialog.setDefaultSuffix(SUFFIX[1:])
    path = Path(dialog.selectedFiles()[0]) if dialog.exec() else None
    dialog.deleteLater()
    if path is None:
        return
    try:
        if path.suffix.lower() != SUFFIX:
            raise FileError(f"{path} was not written: a catalogue's name ends in {SUFFIX}.")
        write_catalogue(document.committed.pile_types, path)
    except FileError as error:
        ask(parent, "The catalogue was not saved.", str(error))
    else:
        document.said.emit(f"Saved the pile types to {path}.")
