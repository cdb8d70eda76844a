"""Light and dark colours, fonts and icons."""

import sys
from functools import cache

from PySide6.QtCore import QByteArray, QObject, Qt, Signal
from PySide6.QtGui import QColor, QFont, QFontDatabase, QIcon, QPainter, QPalette, QPixmap
from PySide6.QtSvg import QSvgRenderer
from PySide6.QtWidgets import QApplication

from pilegui.bundled import RESOURCES
from pilegui.drawing.palette import DARK, LIGHT
from pilegui.drawing.shapes import FONT_FILES, Face

CHOICES = ("System", "Light", "Dark")

_STYLE = """
QMainWindow::separator, QSplitter::handle {{ background: {shade}; width: 5px; height: 5px; }}
QToolBar {{ border: 0; spacing: 2px; padding: 2px 4px; background: {shade}; }}
QToolBar#main {{ border-bottom: 1px solid {rule}; }}
QToolButton {{ padding: 3px; border: 1px solid transparent; border-radius: 4px; }}
QToolButton:hover, QToolButton:focus {{ border-color: {rule}; }}
QToolButton:checked, QToolButton:pressed {{ background: {accent_fill}; border-color: {accent}; }}
QToolButton#choices {{ padding: 2px; border-radius: 0; border-left-color: {rule}; background: {shade}; }}
QToolButton#link {{ color: {accent}; padding: 0; }}
QDialogButtonBox {{ dialogbuttonbox-buttons-have-icons: 0; }}
QToolButton::menu-indicator {{ width: 0; }}
QTabWidget::pane {{ border: 0; border-top: 1px solid {rule}; top: -1px; }}
QTabBar::tab {{ padding: 5px 10px; border: 0; border-bottom: 2px solid transparent; color: {faint}; }}
QTabBar::tab:selected {{ border-color: {accent}; color: {text}; }}
QTabBar::tab:hover {{ color: {text}; }}
QTableView, QScrollArea#framed {{ border: 1px solid {rule}; gridline-color: {rule}; }}
QLineEdit#filter {{ border: 1px solid {rule}; border-radius: 3px; padding: 2px; background: {paper}; }}
QLineEdit#filter:focus {{ border-color: {accent}; }}
QTableView#frozen {{ border: 0; }}
QTabWidget#editors QTabBar::tab {{ padding: 5px 8px; }}
QHeaderView {{ background: {paper}; }}
QHeaderView::section, QTableCornerButton::section {{
    background: {shade}; color: {text}; padding: 2px 5px; border: 0;
    border-right: 1px solid {rule}; border-bottom: 1px solid {rule};
}}
QHeaderView::section:horizontal {{ padding: 2px 3px; }}
QStatusBar {{ border-top: 1px solid {rule}; }}
QStatusBar::item {{ border: 0; }}
QToolButton#fold {{ font-weight: bold; padding: 0; }}
QFrame#paper {{ background: {paper}; }}
QFrame#concern {{ border: 0; border-top: 1px solid {rule}; }}
QLabel#footer {{ border-top: 1px solid {rule}; padding: 6px 8px; }}
QFrame#banner {{ background: {accent_fill}; }}
QListWidget#chips {{ border: 0; background: {shade}; outline: 0; }}
QListWidget#chips::item {{ padding: 2px 6px; border: 1px solid {rule}; border-radius: 9px; background: {paper}; }}
QListWidget#chips::item:selected {{ border-color: {accent}; background: {accent_fill}; color: {text}; }}
QLabel#hint {{ color: {faint}; }}
QLabel#title {{ font-weight: bold; }}
QLabel#problem {{ color: {fail}; }}
QLabel#notice {{ background: {near_fill}; color: {text}; padding: 4px 6px; border-radius: 3px; }}
"""
# Fusion draws outlines darker than the window, where a dark theme hides them.
_DARK_STYLE = """
QCheckBox::indicator:unchecked, QListView::indicator:unchecked {{
    width: 11px; height: 11px; border: 1px solid {faint}; background: {paper};
}}
QDialog QLineEdit[frame="true"], QFrame#concern QLineEdit {{
    border: 1px solid {rule}; border-radius: 2px; padding: 2px;
}}
QDialog QLineEdit[frame="true"]:focus, QFrame#concern QLineEdit:focus {{ border-color: {accent}; }}
QMenu {{ border: 1px solid {rule}; background: {paper}; }}
QMenu::item:selected {{ background: {accent_fill}; }}
QRadioButton::indicator:unchecked {{ width: 11px; height: 11px; border: 1px solid {faint}; border-radius: 6px; }}
"""


class Theme(QObject):
    changed = Signal()

    def __init__(self) -> None:
        super().__init__()
        self.choice, self.inks = "System", LIGHT
        self._icons: dict[tuple[object, ...], QIcon] = {}

    def apply(self, choice: str) -> None:
        app = QApplication.instance()
        assert isinstance(app, QApplication)
        follows = choice == "System" and app.styleHints().colorScheme() == Qt.ColorScheme.Dark
        inks, self.choice = DARK if choice == "Dark" or follows else LIGHT, choice
        if inks is self.inks and app.styleSheet():
            return
        self.inks = inks
        if not app.styleSheet():
            app.setStyle("Fusion")
            if sys.platform == "linux":
                app.setFont(QFont(family("regular"), 9))
        app.setPalette(self._palette())
        style = _STYLE + _DARK_STYLE * (inks is DARK)
        app.setStyleSheet(style.format(**{name.replace(" ", "_"): value for name, value in self.inks.items()}))
        self.changed.emit()

    def colour(self, ink: str) -> QColor:
        return QColor(self.inks[ink])

    def icon(self, name: str, sizes: tuple[int, ...] = (20, 40)) -> QIcon:
        key = name, sizes, self.inks is DARK
        if key not in self._icons:
            self._icons[key] = self._drawn(name, sizes)
        return self._icons[key]

    def _drawn(self, name: str, sizes: tuple[int, ...]) -> QIcon:
        icon, source = QIcon(), (RESOURCES / "icons" / f"{name}.svg").read_text(encoding="utf-8")
        for mode, ink in ((QIcon.Mode.Normal, "text"), (QIcon.Mode.Disabled, "rule")):
            renderer = QSvgRenderer(QByteArray(source.replace("currentColor", self.inks[ink]).encode()))
            for size in sizes:
                pixmap = QPixmap(size, size)
                pixmap.fill(Qt.GlobalColor.transparent)
                with QPainter(pixmap) as painter:
                    renderer.render(painter)
                icon.addPixmap(pixmap, mode)
        return icon

    def _palette(self) -> QPalette:
        role, palette = QPalette.ColorRole, QPalette(self.colour("shade"), self.colour("shade"))
        for ink, roles in {
            "paper": (role.Base, role.ToolTipBase),
            "shade": (role.AlternateBase,),
            "text": (role.Text, role.WindowText, role.ButtonText, role.ToolTipText, role.HighlightedText),
            "faint": (role.PlaceholderText,),
            "accent fill": (role.Highlight,),
            "accent": (role.Link, role.Accent),
        }.items():
            for each in roles:
                palette.setColor(each, self.colour(ink))
        for each in (role.Text, role.WindowText, role.ButtonText):
            palette.setColor(QPalette.ColorGroup.Disabled, each, self.colour("column"))
        return palette


@cache
def theme() -> Theme:
    return Theme()


@cache
def family(face: Face) -> str:
    loaded = QFontDatabase.addApplicationFontFromData(QByteArray((RESOURCES / "fonts" / FONT_FILES[face]).read_bytes()))
    families = QFontDatabase.applicationFontFamilies(loaded)
    return next((name for name in families if "Condensed" in name), families[0] if families else "")
