"""The window. Every edit goes through the one `Document`, and everything shown comes from its results."""

import builtins

import PySide6.QtCore  # noqa: F401

# To offer `from __feature__ import ...`, which is not used here, PySide reads the source of every module that is
# imported after it. Python's own import is put back.
builtins.__import__ = getattr(builtins, "__orig_import__", builtins.__import__)
