"""Runs PileGUI from a checkout, on a machine that has only Python.

python installer/start.py [ARGUMENTS]       opens the window on an example; arguments go to pilegui
python installer/start.py test [ARGUMENTS]  runs the linters and the tests; arguments go to pytest
"""

import ctypes
import hashlib
import os
import shlex
import shutil
import subprocess
import sys
from collections.abc import Sequence
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
VENV = ROOT / ".venv"
EXAMPLE = ROOT / "resources" / "examples" / "first-cap.pilegui"
OLDEST_PYTHON = (3, 11)
LINTERS = (("ruff", "check"), ("ruff", "format", "--check"), ("mypy",), ("lint-imports",))

# What Qt's wheels expect of Linux, with the package that holds it on Debian and on Arch.
QT_LIBRARIES = {
    "libEGL.so.1": ("libegl1", "libglvnd"),
    "libGL.so.1": ("libgl1", "libglvnd"),
    "libX11.so.6": ("libx11-6", "libx11"),
    "libX11-xcb.so.1": ("libx11-xcb1", "libx11"),
    "libbrotlidec.so.1": ("libbrotli1", "brotli"),
    "libcups.so.2": ("libcups2", "libcups"),
    "libdbus-1.so.3": ("libdbus-1-3", "dbus"),
    "libfontconfig.so.1": ("libfontconfig1", "fontconfig"),
    "libfreetype.so.6": ("libfreetype6", "freetype2"),
    "libgssapi_krb5.so.2": ("libgssapi-krb5-2", "krb5"),
    "libgthread-2.0.so.0": ("libglib2.0-0", "glib2"),
    "libwayland-client.so.0": ("libwayland-client0", "wayland"),
    "libwayland-cursor.so.0": ("libwayland-cursor0", "wayland"),
    "libxcb-cursor.so.0": ("libxcb-cursor0", "xcb-util-cursor"),
    "libxcb-icccm.so.4": ("libxcb-icccm4", "xcb-util-wm"),
    "libxcb-image.so.0": ("libxcb-image0", "xcb-util-image"),
    "libxcb-keysyms.so.1": ("libxcb-keysyms1", "xcb-util-keysyms"),
    "libxcb-randr.so.0": ("libxcb-randr0", "libxcb"),
    "libxcb-render.so.0": ("libxcb-render0", "libxcb"),
    "libxcb-render-util.so.0": ("libxcb-render-util0", "xcb-util-renderutil"),
    "libxcb-shape.so.0": ("libxcb-shape0", "libxcb"),
    "libxcb-shm.so.0": ("libxcb-shm0", "libxcb"),
    "libxcb-sync.so.1": ("libxcb-sync1", "libxcb"),
    "libxcb-util.so.1": ("libxcb-util1", "xcb-util"),
    "libxcb-xfixes.so.0": ("libxcb-xfixes0", "libxcb"),
    "libxcb-xkb.so.1": ("libxcb-xkb1", "libxcb"),
    "libxkbcommon.so.0": ("libxkbcommon0", "libxkbcommon"),
    "libxkbcommon-x11.so.0": ("libxkbcommon-x11-0", "libxkbcommon-x11"),
    "libzstd.so.1": ("libzstd1", "zstd"),
}


def main(arguments: Sequence[str]) -> int:
    if sys.version_info < OLDEST_PYTHON:
        raise SystemExit("PileGUI needs Python {}.{} or later.".format(*OLDEST_PYTHON))
    testing = bool(arguments) and arguments[0] == "test"
    provide_qt_libraries()
    install(VENV, "dev" if testing else "")
    if testing:
        return run_checks(arguments[1:])
    return subprocess.call([program(VENV, "pilegui"), *with_example(arguments)])


def with_example(arguments: Sequence[str]) -> list[str]:
    """Adds the example unless the arguments name a command or a project."""
    named = any(word.lower().endswith(".pilegui") for word in arguments)
    if named or (arguments and not arguments[0].startswith("-")):
        return list(arguments)
    return [str(EXAMPLE), *arguments]


def run_checks(pytest_arguments: Sequence[str]) -> int:
    """Runs every check even after one fails, so that one run shows all there is to mend."""
    failed = []
    for name, *options in (*LINTERS, ("pytest", *pytest_arguments)):
        title = " ".join([name, *options])
        print(f"== {title}", flush=True)
        if subprocess.call([program(VENV, name), *options], cwd=ROOT):
            failed.append(title)
    if failed:
        print("Failed: " + "; ".join(failed), file=sys.stderr)
    return 1 if failed else 0


def program(venv: Path, name: str) -> str:
    return str(venv / "Scripts" / f"{name}.exe" if sys.platform == "win32" else venv / "bin" / name)


def install(venv: Path, extra: str) -> None:
    """Installs the checkout, editable, unless this pyproject.toml is installed already."""
    # The path counts too: a virtual environment does not survive a move.
    place = hashlib.sha256(os.fsencode(ROOT)).hexdigest()
    recipe = hashlib.sha256((ROOT / "pyproject.toml").read_bytes()).hexdigest()
    stamp = venv / "installed.txt"
    done = stamp.read_text(encoding="ascii").split() if stamp.exists() else []
    if done[:1] != [place] or not Path(program(venv, "python")).exists():
        make_venv(venv)
    elif done[1:2] == [recipe] and (not extra or extra in done[2:]):
        return
    stamp.write_text(place, encoding="ascii")
    print("Installing PileGUI and its libraries. The first time takes a few minutes.", file=sys.stderr)
    pip_install(venv, "--editable", f".[{extra}]" if extra else ".")
    stamp.write_text(f"{place} {recipe} {extra}", encoding="ascii")


def make_venv(venv: Path) -> None:
    # The base interpreter, because the running one may live in the folder being cleared.
    python = getattr(sys, "_base_executable", sys.executable)
    if subprocess.call([python, "-m", "venv", "--clear", str(venv)]):
        raise SystemExit(f"{venv} could not be made. {venv_advice()}")


def venv_advice() -> str:
    if sys.platform == "linux" and shutil.which("apt-get"):
        return "Debian and Ubuntu need: sudo apt-get install python3-venv"
    return "Close any PileGUI that runs from it, and check that the folder can be written and that Python has pip."


def pip_install(venv: Path, *arguments: str) -> None:
    command = [program(venv, "python"), "-m", "pip", "install", "--quiet", "--disable-pip-version-check", *arguments]
    if subprocess.call(command, cwd=ROOT):
        raise SystemExit("The installation failed; pip's reason is above. Run this again to retry.")


def provide_qt_libraries() -> None:
    """Installs the missing ones if that needs no password, and otherwise says how."""
    missing = missing_libraries() if sys.platform == "linux" else []
    if not missing:
        return
    commands = install_commands(missing)
    if not commands:
        print("Qt needs these libraries from your distribution: " + " ".join(missing), file=sys.stderr)
        return
    prefix = root_prefix()
    if prefix is not None:
        print("Installing system libraries that Qt needs: " + " ".join(missing), file=sys.stderr)
        # One unreachable source fails a refresh without preventing the installation.
        statuses = [subprocess.call([*prefix, *each], stdin=subprocess.DEVNULL, stdout=2) for each in commands]
        if statuses[-1] == 0:
            return
    line = " && ".join(shlex.join(each if prefix == [] else ["sudo", *each]) for each in commands)
    print(f"Qt needs system libraries that are missing. This installs them:\n{line}", file=sys.stderr)


def missing_libraries() -> list[str]:
    missing = []
    for name in QT_LIBRARIES:
        try:
            ctypes.CDLL(name)
        except OSError:
            missing.append(name)
    return missing


def install_commands(libraries: Sequence[str]) -> list[list[str]]:
    debian, arch = (sorted({QT_LIBRARIES[name][column] for name in libraries}) for column in (0, 1))
    rpm = [f"{name}()(64bit)" for name in libraries]
    managers = {
        "apt-get": [["apt-get", "update"], ["apt-get", "install", "-y", *debian]],
        "dnf": [["dnf", "install", "-y", *rpm]],
        "zypper": [["zypper", "install", "-y", *rpm]],
        "pacman": [["pacman", "-S", "--needed", "--noconfirm", *arch]],
    }
    return next((commands for name, commands in managers.items() if shutil.which(name)), [])


def root_prefix() -> list[str] | None:
    """What to put before a command to run it as root, or None if that would ask for a password."""
    if sys.platform != "win32" and os.geteuid() == 0:
        return []
    if shutil.which("sudo") and subprocess.call(["sudo", "-n", "true"], stderr=subprocess.DEVNULL) == 0:
        return ["sudo", "-n"]
    return None


if __name__ == "__main__":
    try:
        sys.exit(main(sys.argv[1:]))
    except KeyboardInterrupt:
        sys.exit(130)
