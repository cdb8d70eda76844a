"""pyqtgraph's view and view box, without the rest of that library.

`import pyqtgraph` loads every kind of plot and has PySide build every class of Qt, which takes a quarter of a launch.
So its two packages begin with only the names that the view needs. Asking for any other name loads the package whole.
"""

import sys
from importlib.util import find_spec, module_from_spec
from types import ModuleType
from typing import Any

import shiboken6
from PySide6 import QtCore, QtGui, QtWidgets

__all__ = ["GraphicsView", "ViewBox"]

_OPTIONS = {"useOpenGL": False, "leftButtonPan": True, "mouseRateLimit": 100}
"""pyqtgraph's own defaults for the options that the view reads."""


def _begin_package(name: str, **names: Any) -> None:
    """Enters a package with these names, and leaves its `__init__` to be run when another is asked for."""
    if name in sys.modules or not (spec := find_spec(name)):
        return
    package = sys.modules[name] = module_from_spec(spec)

    def load_whole(wanted: str) -> Any:
        # The import system asks for a submodule as an attribute before it looks for the file.
        if not spec.loader or wanted.startswith("__") or find_spec(f"{name}.{wanted}"):
            raise AttributeError(wanted)
        del package.__getattr__
        spec.loader.exec_module(package)
        return getattr(package, wanted)

    vars(package).update(names, __getattr__=load_whole)
    sys.modules.update({f"{name}.{key}": value for key, value in names.items() if isinstance(value, ModuleType)})


def _option(name: str) -> Any:
    return _OPTIONS[name] if name in _OPTIONS else sys.modules["pyqtgraph"].CONFIG_OPTIONS[name]


# Its clean-up at exit concerns only views that are linked by name, and the plans are not.
_begin_package("pyqtgraph", getConfigOption=_option, _connectCleanup=lambda: None)
_begin_package(
    "pyqtgraph.Qt", QT_LIB="PySide6", QtCore=QtCore, QtGui=QtGui, QtWidgets=QtWidgets, isQObjectAlive=shiboken6.isValid
)

from pyqtgraph.graphicsItems.ViewBox import ViewBox  # noqa: E402
from pyqtgraph.widgets.GraphicsView import GraphicsView  # noqa: E402
