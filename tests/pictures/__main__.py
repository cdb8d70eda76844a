"""Takes the manual's pictures, by working the window as the pages say. It needs pdftoppm.

Run `python -m tests.pictures` for all of them, or name pages: `python -m tests.pictures job-core loads`.
"""

import os
import sys
import tempfile
from pathlib import Path

from PySide6.QtWidgets import QApplication

from pilegui.ui.theme import theme
from tests.pictures import jobs, parts

SCENES = jobs.SCENES | parts.SCENES


def main(pages):
    if unknown := [page for page in pages if page not in SCENES]:
        sys.exit(f"There are no pictures for {', '.join(unknown)}. The pages are: {', '.join(SCENES)}.")
    os.environ["QT_QPA_PLATFORM"] = "offscreen"
    _application = QApplication([])
    theme().apply("Light")
    for page in pages or SCENES:
        with tempfile.TemporaryDirectory() as home:
            os.environ["PILEGUI_HOME"] = home
            SCENES[page](Path(home))


if __name__ == "__main__":
    main([name.removesuffix(".md") for name in sys.argv[1:]])
