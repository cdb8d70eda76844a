"""Decides what stays out of the bundle: what is never used, what the system provides, and all that is GPL only."""

import re
from pathlib import PurePath

EXCLUDED_MODULES = [
    *("readline", "_gdbm", "_dbm"),  # these link GPL libraries
    *("ssl", "_ssl", "_hashlib"),  # no network, so no OpenSSL to keep patched; hashlib has its own digests
    *("tkinter", "_tkinter", "curses", "_curses", "setuptools", "pkg_resources", "_distutils_hack", "pip"),
    *("PIL.AvifImagePlugin", "PIL._avif", "PIL.ImageTk", "PIL._imagingtk"),
    *("PySide6.QtUiTools", "pyqtgraph.examples", "pyqtgraph.opengl"),
]

# Each is offered under the LGPL. Some Qt modules are GPL only, so check before adding one.
QT_MODULES = {
    *("Core", "DBus", "Gui", "Network", "OpenGL", "OpenGLWidgets", "Pdf", "PdfWidgets", "PrintSupport"),
    *("Svg", "SvgWidgets", "Test", "WaylandClient", "Widgets", "XcbQpa"),
}
_QT_PLUGINS = {
    "iconengines": "svgicon",
    "imageformats": "gif|ico|jpeg|svg",
    "platforminputcontexts": "compose|ibus",
    "platforms": "cocoa|offscreen|wayland|windows|xcb",
    "platformthemes": "xdgdesktopportal",
    "printsupport": "printersupport",
    "styles": "style",
    "wayland-decoration-client": "adwaita|bradient",
    "wayland-shell-integration": "xdg-shell",
}
_QT_MODULE = re.compile(r"(?:lib)?Qt6?([A-Z]\w*)")
_UNUSED = re.compile(r"^PySide6/(Qt/)?(translations|qml)/|opengl32sw|^lib(ssl|crypto)[-.]|direct_url\.json$|\.pyi$")
_GPL_FILES = re.compile(r"libreadline|libgdbm|DarkGarden")
# Small, and absent from many desktops or named differently there; the portable archive needs them.
_CARRIED = re.compile(r"lib(python|ffi|bz2|xcb-(cursor|icccm|image|keysyms|render-util|util))")


def is_wanted(destination: str) -> bool:
    """Takes a file's path inside the bundle, as on any of the three platforms."""
    path = PurePath(destination.replace("\\", "/"))
    if _UNUSED.search(path.as_posix()) or _GPL_FILES.search(path.name):
        return False
    if path.parts[0] == "PySide6" and "plugins" in path.parts:
        return path.parent.name in _QT_PLUGINS and bool(re.search(_QT_PLUGINS[path.parent.name], path.name))
    if path.parts[0] == "PySide6" or len(path.parts) == 1:
        return all(found[1] in QT_MODULES for part in path.parts if (found := _QT_MODULE.match(part)))
    return True


def is_left_to_linux(source: str) -> bool:
    """The distribution's own libraries match its drivers and fonts, and get its security updates."""
    from_system = re.match(r"(/usr)?/lib(64)?/([\w-]+-linux-gnu/)?(\w+/)?lib[^/]+$", source)
    return bool(from_system) and not _CARRIED.match(PurePath(source).name)


def is_gpl_only(licence: str) -> bool:
    return all(re.search(r"(?<!L)GPL", choice) for choice in re.split(r" or (?!later)| OR ", licence))
