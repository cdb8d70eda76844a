"""Turning the three-dimensional view of a large building: python -m tests.benchmarks.turning [CAPS]."""

import statistics
import sys
import time

from PySide6.QtCore import QPoint, Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

from pilegui.ui.background import caught_up
from pilegui.ui.document import Document
from pilegui.ui.solid_view import SolidView
from pilegui.ui.theme import theme
from tests.benchmarks.building import building


def seconds(work):
    """Of this thread's own processor time, so that other work on the machine does not count."""
    start = time.thread_time()
    work()
    return time.thread_time() - start


def measure(count):
    """The seconds of the first picture, of a picture while it turns, and of one at rest."""
    document = Document(building(count))
    view = SolidView(document)
    view.resize(800, 600)
    caught_up(view, document)
    first, turning = seconds(view.grab), []
    QTest.mousePress(view, Qt.MouseButton.LeftButton, pos=QPoint(400, 300))
    for step in range(2, 22):
        QTest.mouseMove(view, QPoint(400 + 10 * step, 300))
        turning.append(seconds(view.grab))
    QTest.qWait(300)
    return first, statistics.median(turning), seconds(view.grab)


def main(count):
    app = QApplication([])
    theme().apply("Light")
    small, large = measure(10), measure(count)
    for title, few, many in zip(("First picture", "While it turns", "At rest"), small, large, strict=True):
        print(f"{title}: {1000 * few:.0f} ms for 10 caps and {1000 * many:.0f} ms for {count}, {many / few:.1f} times")
    app.quit()


if __name__ == "__main__":
    main(int(sys.argv[1]) if len(sys.argv) > 1 else 1000)
