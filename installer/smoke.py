"""Tries a frozen PileGUI with no Python on its PATH: python installer/smoke.py PROGRAM. Needs a display."""

import json
import math
import os
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

sys.path.insert(0, str(Path(__file__).resolve().parent.parent))

from installer.sample_files import LOAD, samples

EXAMPLES = Path(__file__).resolve().parent.parent / "resources" / "examples"
KIP = 4.448222  # kN
# Ezeldin, Pile Foundations, example 4C.1, in kip.
EZELDIN = {"shaft_resistance": 130.07, "toe_resistance": 19.98, "allowable_compression": 50.02}
_EXPORTS = {
    "drawings.pdf": ((), b"%PDF", 1),
    "drawings.dxf": ((), b"\nDIMENSION", 4),
    "model.ifc": ((), b"=IFCPILE(", 15),
    "schedules.xlsx": ((), b"xl/workbook.xml", 1),
    "bending.csv": (("--schedule", "bending"), b"\n", 3),
}
"""The options for each export of Ezeldin's 15-pile cap, and something that it must hold at least so many times."""
_PASSED_ON = {"APPDATA", "DISPLAY", "HOME", "SYSTEMROOT", "TEMP", "TMPDIR", "USERPROFILE", "XAUTHORITY"}


def smoke(program: Path, folder: Path) -> None:
    environment = {name: value for name, value in os.environ.items() if name.upper() in _PASSED_ON}
    environment |= {"LANG": "en_US.UTF-8" if sys.platform == "darwin" else "C.UTF-8"}
    environment |= {"PATH": str(folder), "PILEGUI_HOME": str(folder / "home")}

    def run(*arguments: str) -> bytes:
        done = subprocess.run([program, *arguments], cwd=folder, env=environment, stdout=subprocess.PIPE, timeout=900)
        _require(done.returncode == 0, f"pilegui {' '.join(arguments)} exits 0", quiet=True)
        return done.stdout

    sand, cap = "pieu battu é.pilegui", "semelle à 15 pieux.pilegui"
    shutil.copy(EXAMPLES / "ezeldin-4c1-sand.pilegui", folder / sand)
    shutil.copy(EXAMPLES / "ezeldin-4c4-fifteen-pile-cap.pilegui", folder / cap)

    print(run("--self-test").decode().strip())
    print(run("--self-test", "journeys").decode().strip())
    (pile,) = json.loads(run("check", sand, "--json"))["pile_types"].values()
    for name, published in EZELDIN.items():
        value = pile["values"][name] / KIP
        _require(math.isclose(value, published, rel_tol=0.005), f"{name} {value:.2f} kip is Ezeldin's {published}")

    for file, (content, support) in samples().items():
        (folder / file).write_bytes(content)
        columns = json.loads(run("import", file, "--json"))["columns"]
        _require(list(columns) == [support] and columns[support]["loads"]["Dead"]["N"] == LOAD, f"{file} is imported")

    for file, (options, mark, count) in _EXPORTS.items():
        run("export", cap, "-o", file, *options)
        _require((folder / file).read_bytes().count(mark) >= count, f"{file} is exported")

    run(cap, "--screenshot", "window.png")
    _require((folder / "window.png").stat().st_size > 20_000, "the window draws an example")

    retitled = json.loads((folder / cap).read_bytes()) | {"title": "مشروع (יסוד)"}
    (folder / "right-to-left.pilegui").write_text(json.dumps(retitled), encoding="ascii")
    for project in ("right-to-left.pilegui", cap, sand):
        run("report", project, "-o", "sheets.pdf")
        _require((folder / "sheets.pdf").read_bytes().startswith(b"%PDF"), f"{project!a} gives a PDF")
    if sys.platform == "linux":
        text = subprocess.check_output(["pdftotext", folder / "sheets.pdf", "-"], encoding="utf-8")
        _require(f"{pile['values']['allowable_compression'] / KIP:.4g}" in text, "the PDF prints the allowable load")
    _require(not (folder / "home" / "errors.log").exists(), "no error is logged")


def _require(holds: bool, claim: str, quiet: bool = False) -> None:
    if not holds:
        raise SystemExit(f"Smoke test failed: {claim}")
    if not quiet:
        print(f"ok: {claim}", flush=True)


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        smoke(Path(sys.argv[1]).absolute(), Path(scratch))
