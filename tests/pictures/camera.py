"""Saves widgets and pages of a PDF as small PNG files for the manual."""

import subprocess
from contextlib import contextmanager
from io import BytesIO

import numpy as np
from PIL import Image, ImageColor, ImageOps, ImageQt
from pypdf import PdfReader
from PySide6.QtCore import QPoint, QRect
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

from installer.journeys.jobs import close
from installer.journeys.steps import SCREEN
from pilegui.bundled import MANUAL
from pilegui.drawing.palette import LIGHT
from pilegui.ui.background import caught_up
from pilegui.ui.window import Window
from tests.support import example_path
from tests.ui.user import User

_COLOURS = 48


class Waiter:
    """What `User` needs of pytest-qt."""

    def waitUntil(self, condition):
        for _ in range(6000):
            if condition():
                return
            QTest.qWait(20)
        raise TimeoutError(condition)


def save(name, image):
    """With few colours, among which are all the theme's, so that a small amber word does not turn red."""
    image = image.convert("RGB")
    usual = np.reshape(image.quantize(_COLOURS).getpalette(), (-1, 3))
    palette = np.vstack([[ImageColor.getrgb(ink) for ink in LIGHT.values()], usual])
    colours, pixels = np.unique(np.asarray(image).reshape(-1, 3) @ (65536, 256, 1), return_inverse=True)
    channels = colours[:, None] >> (16, 8, 0) & 255
    nearest = ((channels[:, None] - palette) ** 2).sum(axis=2).argmin(axis=1)
    few = Image.fromarray(nearest[pixels].astype(np.uint8).reshape(image.height, image.width))
    few.putpalette(palette.ravel().tolist())
    few.save(MANUAL / "images" / f"{name}.png", optimize=True)


def photograph(name, *widgets):
    """The part of a window that holds these widgets."""
    top = widgets[0].window()
    if isinstance(top, Window):
        caught_up(top, top.document)
        top.statusBar().clearMessage()
    QTest.qWait(300)
    area = QRect()
    for widget in widgets:
        area |= QRect(widget.mapTo(top, QPoint()), widget.size())
    save(name, ImageQt.fromqimage(top.grab(area).toImage()))


def print_page(name, pdf, words, width, area=None):
    """The first page that has all these words, at a width in pixels; or what is drawn in these fractions of it."""
    texts = (page.extract_text() for page in PdfReader(BytesIO(pdf)).pages)
    number = str(next(number for number, text in enumerate(texts, 1) if all(word in text for word in words)))
    command = ["pdftoppm", "-f", number, "-l", number, "-scale-to-x", str(width), "-scale-to-y", "-1", "-png", "-"]
    image = Image.open(BytesIO(subprocess.run(command, input=pdf, capture_output=True, check=True).stdout))
    if area:
        image = image.crop(tuple(np.multiply(area, image.size * 2)))
        image = ImageOps.expand(image.crop(ImageOps.invert(image).getbbox()), 16, "white")
    save(name, image)


def at(window):
    user = User(window, Waiter())
    window.build_every_tab()
    user.back()
    return user


@contextmanager
def example(stem):
    """A user at a window in which the example has just been opened."""
    window = Window()
    window.resize(*SCREEN)
    window.show()
    window.storage.load(example_path(stem))
    window.banner.hide()
    caught_up(window, window.document)
    QApplication.processEvents()
    yield at(window)
    close(window)
