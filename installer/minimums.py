"""Tries PileGUI with the least version of each library that pyproject.toml allows: python installer/minimums.py."""

import os
import re
import subprocess
import sys
import tempfile
import tomllib
from pathlib import Path

sys.path.insert(0, str(Path(__file__).resolve().parent.parent))

from installer import start
from installer.layout import INSTALLER, ROOT, WORK

_REQUIREMENT = re.compile(r"(?P<name>[\w.\[\]-]+)[^;]*?(?:>=|~=|==) *(?P<least>[\w.]+)[^;]*(?P<marker>;.*)?")


def least_versions(pyproject: str) -> list[str]:
    pins = []
    for requirement in tomllib.loads(pyproject)["project"]["dependencies"]:
        if not (found := _REQUIREMENT.fullmatch(requirement)):
            raise SystemExit(f"pyproject.toml declares no least version in “{requirement}”.")
        pins.append(f"{found['name']}=={found['least']}{found['marker'] or ''}")
    return pins


def main() -> int:
    pins, venv = least_versions((ROOT / "pyproject.toml").read_text(encoding="utf-8")), WORK / "minimums"
    print("Installing " + " ".join(pins), flush=True)
    start.provide_qt_libraries()
    start.make_venv(venv)
    start.pip_install(venv, "--no-compile", *pins, ".")
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as folder:
        environment = os.environ | {"PILEGUI_HOME": str(Path(folder) / "home"), "QT_QPA_PLATFORM": "offscreen"}
        # Isolated, so that it uses the installed program and not the checkout.
        command = [start.program(venv, "python"), "-I", str(INSTALLER / "every_job.py")]
        return subprocess.call(command, cwd=folder, env=environment, timeout=900)


if __name__ == "__main__":
    sys.exit(main())
