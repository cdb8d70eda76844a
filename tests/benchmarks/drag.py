"""The cost of a drag frame with every check live, against the same frame with the calculation off.

Run `python -m tests.benchmarks.drag`.
"""

import os
import random
import statistics
import tempfile
import time
from dataclasses import replace
from itertools import product

import numpy as np
from PySide6.QtCore import QEvent, QPointF, Qt
from PySide6.QtGui import QMouseEvent
from PySide6.QtWidgets import QApplication

from pilegui.calc.analysis.project import Analyser
from pilegui.model.patterns import grid, standard_pattern
from pilegui.model.project import Project
from pilegui.ui.app import collect_less_often
from pilegui.ui.background import caught_up
from pilegui.ui.theme import theme
from pilegui.ui.window import Window
from tests.support import ACI19, EC2, job

ROUNDS, FRAMES = 10, 25
CASES = {"rectangle": ("rectangle",), "convex": ("convex",), "uplift": ("rectangle", "30000 kN-m")}
LEFT = Qt.MouseButton.LeftButton


def project(code, outline, wind="900 kN-m"):
    """25 piles and 100 combinations, with moments, horizontal load, tolerance and designed bars."""
    rng = random.Random(1)
    data = job(
        grid(5, 5, 1.2, 1.2) if outline == "rectangle" else standard_pattern(29, 1.2)[2:-2],
        code=code,
        settings={"pile_tolerance": None, "concrete_unit_weight": None},
        pile={"allowable_lateral": "50 kN"},
        thickness="1900 mm",
        effective_depth=None,
        outline=outline,
    )
    data["load_cases"] += [{"name": "L", "kind": "live"}, {"name": "W", "kind": "wind"}]
    loads = {"D": {"N": "9000 kN", "My": "400 kN-m"}, "L": {"N": "4000 kN"}, "W": {"Hx": "300 kN", "Mx": wind}}
    data["columns"][0] |= {"size": ["1 m", "1 m"], "loads": loads}
    data["combinations"] = [
        {
            "name": f"K{index}",
            "kind": ("service", "strength")[index % 2],
            "factors": {"D": rng.uniform(0.9, 1.4), "L": rng.uniform(0, 1.6), "W": rng.uniform(-1, 1)},
        }
        for index in range(100)
    ]
    return Project.model_validate(data)


def without_calculation(results):
    """The piles and outline follow the mouse, and every result stays as it was."""

    def analyser(moved, *_):
        cap, cap_type = results.caps["F"], moved.cap_types[0]
        layout = replace(cap.layout, cap_type=cap_type, piles=np.array(cap_type.piles, dtype=float))
        return replace(results, project=moved, caps={"F": replace(cap, layout=layout)})

    return analyser


def frames(window):
    plan, times = window.canvas.plan, []
    x, y = window.document.project.cap_types[0].piles[-1]

    def send(kind, at, button):
        event = QMouseEvent(kind, at, QPointF(plan.mapToGlobal(at)), button, LEFT, Qt.KeyboardModifier.NoModifier)
        QApplication.sendEvent(plan.viewport(), event)
        QApplication.processEvents()

    send(QEvent.Type.MouseButtonPress, plan.pixel(x, y), LEFT)
    for frame in range(FRAMES):
        start = time.perf_counter()
        send(
            QEvent.Type.MouseMove,
            plan.pixel(x + 0.15 + 0.05 * (frame % 5), y + 0.05 * (frame // 5)),
            Qt.MouseButton.NoButton,
        )
        times.append(time.perf_counter() - start)
    assert window.document.previewing
    plan.tool.cancel()
    return times


def median_frame(window, analyser):
    window.document.analyser = analyser
    return statistics.median(frames(window))


def main():
    os.environ.setdefault("QT_QPA_PLATFORM", "offscreen")
    collect_less_often()
    app = QApplication([])
    theme().apply("Light")
    for (case, cap), code in product(CASES.items(), (ACI19, EC2)):
        window = Window(project(code, *cap))
        window.resize(1366, 768)
        window.show()
        app.processEvents()
        document = window.document
        caught_up(window, document)
        frozen, rounds = without_calculation(document.results), []
        for _ in range(ROUNDS):
            # Every round passes the same places, so each has a new analyser, which remembers none of them.
            rounds.append([median_frame(window, analyser) for analyser in (Analyser(), frozen)])
        live, off = (1000 * statistics.median(times) for times in zip(*rounds, strict=True))
        ratio = statistics.median(live / off for live, off in rounds)
        checks = len(document.cap.checks)
        print(f"{code:17} {case:10} {checks} checks  live {live:5.1f} ms  off {off:4.1f} ms  ratio {ratio:.2f}")
        window.hide()


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as os.environ["PILEGUI_HOME"]:
        main()
