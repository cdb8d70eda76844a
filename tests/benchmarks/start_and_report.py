"""Launch against a bare pyqtgraph window, and report time against pages.

Run `python -m tests.benchmarks.start_and_report`.
"""

import io
import os
import subprocess
import sys
import tempfile
import time
from itertools import product

from pypdf import PdfReader

from pilegui.calc.analysis.project import analyse
from pilegui.report.book import Options, calc_sheets
from tests.benchmarks.building import building
from tests.support import example_path

BARE = """
import sys, pyqtgraph as pg
app = pg.mkQApp()
window = pg.PlotWidget()
window.resize(1366, 768)
window.show()
app.processEvents()
window.grab().save(sys.argv[1])
"""


def launch(*arguments):
    start = time.perf_counter()
    subprocess.run([sys.executable, *arguments], check=True, capture_output=True)
    return time.perf_counter() - start


def main(folder):
    os.environ.setdefault("QT_QPA_PLATFORM", "offscreen")
    # An installed program starts from compiled code, whatever this shell's settings are.
    os.environ.pop("PYTHONDONTWRITEBYTECODE", None)
    os.environ["PYTHONPYCACHEPREFIX"] = f"{folder}/compiled"
    picture = f"{folder}/window.png"
    commands = (("-c", BARE, picture), ("-m", "pilegui", example_path("first-cap"), "--screenshot", picture))
    bare, ours = map(min, zip(*([launch(*command) for command in commands] for _ in range(7)), strict=True))
    print(f"Launch to results: {ours:.2f} s, {ours / bare:.2f} times a bare window")
    report()


def report():
    calc_sheets(analyse(building(1)), Options())  # This loads the fonts, and what is imported on first use.
    for depth, count in product(("standard", "full"), (2, 16)):
        results, start = analyse(building(count)), time.process_time()
        pdf = calc_sheets(results, Options(caps=frozenset(results.caps), depth=depth))
        spent, pages = time.process_time() - start, len(PdfReader(io.BytesIO(pdf)).pages)
        print(f"{depth.capitalize()} report of {pages} pages: {1000 * spent / pages:.0f} ms a page")


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as os.environ["PILEGUI_HOME"]:
        main(os.environ["PILEGUI_HOME"])
