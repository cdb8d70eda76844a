"""How checking, editing and designing grow with a building. Run `python -m tests.benchmarks.building`."""

import os
import random
import resource
import statistics
import tempfile
import time

from PySide6.QtWidgets import QApplication

from pilegui.calc.analysis.project import analyse
from pilegui.calc.design.building import design_all
from pilegui.model import site_edits
from pilegui.model.patterns import grid
from pilegui.ui.background import caught_up
from pilegui.ui.theme import theme
from pilegui.ui.window import Window
from tests.benchmarks import drag
from tests.support import EC2, column, points

CATALOGUE = [
    {
        "name": name,
        "width": f"{width} mm",
        "allowable_compression": f"{load} kN",
        "allowable_lateral": "60 kN",
        "cost": cost,
    }
    for name, width, load, cost in (("P", 400, 900, 1500), ("Q", 500, 1400, 2200), ("R", 600, 1900, 3000))
]


def building(count):
    """Six piles a cap, 100 combinations, and no two columns loaded alike."""
    rng, project = random.Random(count), drag.project(EC2, "rectangle")
    columns = []
    for index in range(count):
        dead = rng.uniform(800, 2200)
        loads = {"D": {"N": f"{dead} kN", "My": f"{rng.uniform(0, 60)} kN-m"}, "L": {"N": f"{dead / 3} kN"}}
        loads["W"] = {"Hx": f"{rng.uniform(0, 40)} kN", "Mx": f"{rng.uniform(0, 90)} kN-m"}
        columns.append(column(f"C{index}", 8 * (index % 32), 8 * (index // 32), "600 mm") | {"loads": loads})
    cap_type = project.cap_types[0].changed(piles=points(grid(3, 2, 1.2, 1.2)), thickness="1200 mm")
    caps = [{"name": f"F{index}", "type": "T", "columns": [f"C{index}"]} for index in range(count)]
    return project.changed(columns=columns, pile_types=CATALOGUE, cap_types=(cap_type,), caps=caps)


def heaped(count):
    """The same building, with its coordinates typed in mm for m."""
    project = building(count)
    return project.changed(columns=[each.changed(x=f"{each.x} mm", y=f"{each.y} mm") for each in project.columns])


def seconds(work, *arguments):
    start = time.process_time()
    work(*arguments)
    return time.process_time() - start


def on_the_site_plan(count):
    window = Window(building(count))
    window.resize(1366, 768)
    window.show()
    caught_up(window, window.document)
    window.stage.go_to("Site plan")
    return window


def frame(change, *arguments):
    return seconds(lambda: (change(*arguments), QApplication.processEvents()))


def moving(windows):
    """The median cost in each of moving one cap at a working zoom. They take turns, to share the machine's moods."""

    def move(window):
        window.document.attempt("Move", lambda project: site_edits.moved(project, {"F1"}, 0.01, 0))

    for window in windows:
        window.site.plan.box.setRange(xRange=(-3, 20), yRange=(-20, 3))
    return map(statistics.median, zip(*([frame(move, window) for window in windows] for _ in range(80)), strict=True))


def growth(small, large):
    """Both sizes run for about as long, one around the other, so that a slow spell of the machine falls on both."""
    before, spent = [seconds(analyse, small) for _ in range(5)], seconds(analyse, large)
    return spent, spent / statistics.mean(before + [seconds(analyse, small) for _ in range(5)])


def main():
    analyse(building(2))
    small, large = building(100), building(1000)
    thousand, ratio = map(statistics.median, zip(*(growth(small, large) for _ in range(3)), strict=True))
    memory = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1024
    print(f"Checking 1000 caps: {thousand:.1f} s, {ratio:.1f} times 100, in {memory:.0f} MB")
    heap, ratio = growth(heaped(30), heaped(300))
    print(f"Checking 300 overlapping caps: {heap:.1f} s, {ratio:.1f} times 30")
    project = building(200)
    checking, designing = seconds(analyse, project), seconds(design_all, project.changed(caps=()), 6)
    print(f"Designing 200 columns: {designing:.1f} s, {designing / checking:.1f} times checking them")
    os.environ.setdefault("QT_QPA_PLATFORM", "offscreen")
    _app = QApplication([])
    theme().apply("Light")
    windows = [on_the_site_plan(count) for count in (10, 1000)]
    panning = statistics.median(frame(windows[1].site.plan.pan, 3, 0) for _ in range(40))
    few, many = moving(windows)
    print(f"Moving one cap among 1000: {1000 * many:.1f} ms, {many / few:.2f} times among 10")
    print(f"Panning 1000 caps: {1000 * panning:.1f} ms a frame")


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as os.environ["PILEGUI_HOME"]:
        main()
