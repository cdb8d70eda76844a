"""Packs the application into a disk image."""

import platform
import shutil
import subprocess
from pathlib import Path

from installer.layout import DIST, FROZEN, NOTICES, WORK
from installer.macos.hdiutil import hdiutil

TOOLS = {"codesign": "Xcode's command line tools", "hdiutil": "hdiutil"}


def package(version: str) -> list[Path]:
    stage = WORK / "dmg"
    for folder in (stage, DIST):
        shutil.rmtree(folder / "PileGUI.app", ignore_errors=True)
        # ditto keeps the links and attributes that the signature covers.
        subprocess.run(["ditto", FROZEN / "PileGUI.app", folder / "PileGUI.app"], check=True)
    shutil.copy(NOTICES, stage)
    if not (stage / "Applications").is_symlink():
        (stage / "Applications").symlink_to("/Applications")
    image = DIST / f"PileGUI-{version}-{platform.machine()}.dmg"
    options = ["-volname", "PileGUI", "-fs", "HFS+", "-format", "ULMO", "-ov"]
    hdiutil("create", *options, "-srcfolder", str(stage), str(image))
    return [image]
