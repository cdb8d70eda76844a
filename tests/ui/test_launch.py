"""A launch loads only what its first screen needs, and the rest still comes when it is asked for."""

import json
import os
import subprocess
import sys

import pytest

from tests.support import example_path

UNWANTED = (
    *("pint", "scipy", "reportlab", "ezdxf", "openpyxl", "PIL", "numpy.ma"),
    *("pyqtgraph.graphicsItems.PlotItem", "pyqtgraph.colormap", "pyqtgraph.Qt.internals", "PySide6.QtPdf"),
    *("pilegui.report", "pilegui.files.exports", "pilegui.files.importers", "pilegui.drawing.figures"),
    *("pilegui.calc.design", "pilegui.calc.detailing", "pilegui.calc.beam", "pilegui.calc.driving"),
    *("pilegui.calc.building.wall", "pilegui.calc.building.survey", "pilegui.calc.building.frames.group"),
    *("pilegui.calc.cap.slab.checks", "pilegui.calc.cap.forces.rigid_cap", "pilegui.calc.lateral.beam"),
    *("pilegui.calc.ground.load_tests.criteria", "pilegui.calc.codes.aci318.caps"),
)
LAUNCH = """
import builtins, json, sys
from pilegui.cli import main
assert main(sys.argv[1:]) == 0
print(json.dumps({"modules": list(sys.modules), "is_hooked": builtins.__import__.__name__ == "__feature_import__"}))
"""
# pytest-qt and other tests may have loaded pyqtgraph whole, so its partial loading is tried in a process of its own.
PLAN = """
from PySide6.QtCore import QPoint, QPointF, Qt
from PySide6.QtGui import QWheelEvent
from PySide6.QtWidgets import QApplication
from pilegui.ui.canvas import graphics
import sys

app = QApplication([])
view, box = graphics.GraphicsView(background=None), graphics.ViewBox(lockAspect=True, enableMenu=False)
view.setCentralItem(box)
view.show()
app.processEvents()
before, at = box.viewRect().width(), QPointF(50, 50)
still = Qt.MouseButton.NoButton, Qt.KeyboardModifier.NoModifier, Qt.ScrollPhase.NoScrollPhase, False
app.sendEvent(view.viewport(), QWheelEvent(at, view.mapToGlobal(at), QPoint(), QPoint(0, 120), *still))
view.grab()
assert box.viewRect().width() < before
assert "pyqtgraph.colormap" not in sys.modules

import pyqtgraph
assert isinstance(pyqtgraph.PlotWidget(), graphics.GraphicsView)
assert graphics._OPTIONS.items() <= pyqtgraph.CONFIG_OPTIONS.items()
assert graphics._option("crashWarning") is False
"""


def run(folder, *arguments):
    environment = os.environ | {"QT_QPA_PLATFORM": "offscreen", "PILEGUI_HOME": str(folder)}
    done = subprocess.run([sys.executable, "-c", *arguments], env=environment, capture_output=True, text=True)
    assert done.returncode == 0, done.stderr
    assert "Traceback" not in done.stderr
    return done.stdout


@pytest.fixture(scope="module")
def launched(tmp_path_factory):
    folder = tmp_path_factory.mktemp("launch")
    return json.loads(run(folder, LAUNCH, example_path("first-cap"), "--screenshot", folder / "window.png"))


@pytest.mark.parametrize("module", UNWANTED)
def test_one_plain_cap_is_shown_without(launched, module):
    assert "pilegui.calc.codes.en1992.caps" in launched["modules"]
    assert module not in launched["modules"]


def test_pyside_does_not_read_the_source_of_every_import(launched):
    assert not launched["is_hooked"]


def test_the_plan_zooms_on_a_part_of_pyqtgraph_and_the_rest_loads_when_asked_for(tmp_path):
    run(tmp_path, PLAN)
