"""What the window remembers between runs. The file may be damaged, so every value is checked as it is read."""

from collections.abc import Collection
from pathlib import Path

from PySide6.QtCore import QByteArray, QSettings

from pilegui.files.folders import state_folder


def remember(key: str, value: object) -> None:
    _settings().setValue(key, value)


def one_of(key: str, choices: Collection[str], default: str) -> str:
    stored = _stored(key)
    return str(stored) if isinstance(stored, str | int) and str(stored) in choices else default


def paths(key: str) -> list[Path]:
    stored = _stored(key)
    names = stored if isinstance(stored, list) else [stored]
    return [Path(name) for name in names if isinstance(name, str) and name and "\0" not in name]


def saved_state(key: str) -> QByteArray:
    """For Qt to restore. It ignores a state that is empty or damaged."""
    stored = _stored(key)
    return stored if isinstance(stored, QByteArray) else QByteArray()


def _stored(key: str) -> object:
    try:
        return _settings().value(key)
    except Exception:  # PySide fails in many ways on a value that it cannot convert.
        return None


def _settings() -> QSettings:
    return QSettings(str(state_folder() / "preferences.ini"), QSettings.Format.IniFormat)
