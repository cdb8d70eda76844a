"""Writes the licence notices for the files that went into a bundle."""

import json
import re
import shutil
import subprocess
from collections.abc import Iterable, Iterator
from importlib import metadata
from pathlib import Path

from installer.contents import is_gpl_only
from installer.layout import INSTALLER
from pilegui.files.notices import font_notice, licence_name, package_notice, python_notice, section

_LICENCES = INSTALLER / "licences"
_LIBRARY = re.compile(r"\.(dll|dylib|so[.\d]*)$", re.IGNORECASE)
_EXTENSION_MODULE = re.compile(r"\.(cpython-[\w-]+|abi3)\.so$")


def bundle_notices(sources: Iterable[str]) -> str:
    """Takes the paths that the bundled modules, libraries and data came from."""
    files = {Path(source).resolve() for source in sources}
    packages, owned = _owners(files)
    for package in packages:
        # PyInstaller's exception lets its loader be shipped under any licence.
        if is_gpl_only(licence_name(package)) and not package.name.lower().startswith("pyinstaller"):
            raise SystemExit(f"{package.name} is offered only under the GPL, and must not be bundled.")
    data_licences = [file for file in owned if "license" in file.name and file.suffix == ".txt"]
    return "\n".join(
        [
            section(
                "Third-party software in PileGUI",
                "This copy of PileGUI contains the software below, each part under its own licence.",
                "\n".join(f"{package.name} {package.version}: {licence_name(package)}" for package in packages),
                "Of PyInstaller only the loader is here, which its licence lets any program include.",
            ),
            section("Qt and Qt for Python", _read(_LICENCES / "qt.txt").format(pyside=metadata.version("shiboken6"))),
            font_notice(),
            python_notice(),
            *map(package_notice, packages),
            *(notice for package in packages for notice in linked_notices(package)),
            *(section(file.stem, _read(file)) for file in sorted(data_licences)),
            section("Native libraries", "\n".join(sorted({file.name for file in files if _is_library(file)}))),
            *_debian_notices(file for file in files - owned if _is_library(file)),
            *(section(file.stem, _read(file)) for file in sorted((_LICENCES / "texts").iterdir())),
        ]
    )


def linked_notices(package: metadata.Distribution) -> Iterator[str]:
    """Credits the libraries that are compiled into a package, as its own bill of materials lists them."""
    for file in package.files or []:
        if file.parent.name == "sboms" and file.name.endswith(".cyclonedx.json"):
            lines = []
            for part in json.loads(file.read_text(encoding="utf-8")).get("components", []):
                licence = " or ".join(each["expression"] for each in part.get("licenses", []) if "expression" in each)
                if part.get("scope") == "excluded":
                    continue
                if is_gpl_only(licence):
                    raise SystemExit(f"{package.name} contains {part['name']}, which is offered only under the GPL.")
                credit = f". Copyright {part['author']}" if part.get("author") else ""
                lines.append(f"{part['name']} {part.get('version', '')}: {licence or 'not stated'}{credit}")
            yield section(f"Compiled into {package.name}", "\n".join(lines))


def _owners(files: set[Path]) -> tuple[list[metadata.Distribution], set[Path]]:
    """The installed packages that the files belong to, and which files those are."""
    packages = {}
    owned: set[Path] = set()
    for package in metadata.distributions():
        bundled = files & {Path(str(package.locate_file(file))).resolve() for file in package.files or []}
        if bundled and package.name != "pilegui":
            packages[package.name.lower()] = package
            owned |= bundled
    return [package for _, package in sorted(packages.items())], owned


def _debian_notices(libraries: Iterable[Path]) -> Iterator[str]:
    if shutil.which("dpkg-query"):
        # dpkg may know a file under /lib that resolves to /usr/lib.
        patterns = [f"*/{file.parent.name}/{file.name}" for file in libraries]
        found = subprocess.run(["dpkg-query", "--search", *patterns], capture_output=True, text=True).stdout
        for name in sorted({line.partition(":")[0] for line in found.splitlines()}):
            file = Path("/usr/share/doc", name, "copyright")
            if not file.is_file():
                raise SystemExit(f"{name} is bundled, but its licence is missing: {file}")
            yield section(name, _read(file))


def _is_library(file: Path) -> bool:
    return bool(_LIBRARY.search(file.name)) and not _EXTENSION_MODULE.search(file.name)


def _read(file: Path) -> str:
    return file.read_text(encoding="utf-8", errors="replace")
