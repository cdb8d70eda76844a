"""A project as JSON text, laid out so that a diff shows what changed."""

import io
import json
from collections.abc import Iterable
from typing import Any

from pilegui.model.fields import Record
from pilegui.model.loads import Column
from pilegui.model.project import Project

_LINE_WIDTH = 120
_flat = json.JSONEncoder(ensure_ascii=False).encode


class ProjectText:
    """Keeps the text of each record while the record lives on, so that a save costs as much as the edits before it."""

    def __init__(self) -> None:
        self._kept: dict[int, tuple[Record, str]] = {}

    def __call__(self, project: Project, version: int) -> bytes:
        """Raises pydantic's ValidationError if the text would not be read back."""
        lists = {key: value for key, value in project if value and isinstance(value, tuple) and _are_records(value)}
        others = _tidied(project.model_dump(mode="json", exclude_none=True, exclude=set(lists)))
        project.changed(**others)
        others["title_block"] = {key: text for key, text in others["title_block"].items() if text}
        before, kept, pieces = self._kept, {}, [f'{{\n  "format": {version}']
        for key in Project.model_fields:
            label = f'"{key}": '
            if key in lists:
                for record in lists[key]:
                    kept[id(record)] = before.get(id(record)) or (record, _record_text(record))
                texts = [kept[id(record)][1] for record in lists[key]]
                pieces += [",\n  ", label, *_pieces(texts, "[]", "  ", len(label))]
            elif others.get(key):
                pieces += [",\n  ", label, _layout(others[key], "  ", len(label))]
        self._kept, content = kept, io.BytesIO()
        content.writelines(piece.encode() for piece in (*pieces, "\n}\n"))
        return content.getvalue()


def _are_records(values: Iterable[object]) -> bool:
    return all(isinstance(value, Record) for value in values)


def _record_text(record: Record) -> str:
    """A column's loads are the bulk of a large project. All have one form, so each is a line and one is read back."""
    data, indent = record.model_dump(mode="json", exclude_none=True), "    "
    loads = data.pop("loads") if isinstance(record, Column) else None
    data = _tidied(data)
    type(record).model_validate(data | {"loads": dict([next(iter(loads.items()))])} if loads else data)
    if loads is None:
        return _layout(data, indent)
    lines = [f"{_flat(case)}: {_flat(load)}" for case, load in loads.items()]
    label = '"loads": '
    return _joined([*_entries(data, indent), label + _joined(lines, "{}", indent + "  ", len(label))], "{}", indent)


def _tidied(value: Any) -> Any:
    """A record starts with its name, and leaves out its empty lists."""
    if isinstance(value, dict):
        return {
            key: _tidied(value[key])
            for key in sorted(value, key=lambda key: key != "name" or not isinstance(value[key], str))
            if value[key] != []
        }
    return [_tidied(item) for item in value] if isinstance(value, list) else value


def _layout(value: Any, indent: str, taken: int = 0) -> str:
    """Each part goes on one line where it fits. `taken` is the width of the key before it."""
    flat = _flat(value)
    if len(indent) + taken + len(flat) < _LINE_WIDTH or not isinstance(value, dict | list):
        return flat
    if isinstance(value, list):
        return _joined([_layout(item, indent + "  ") for item in value], "[]", indent, taken)
    return _joined(_entries(value, indent), "{}", indent, taken)


def _entries(data: dict[str, Any], indent: str) -> list[str]:
    labels = {key: _flat(key) + ": " for key in data}
    return [label + _layout(data[key], indent + "  ", len(label)) for key, label in labels.items()]


def _joined(parts: list[str], brackets: str, indent: str, taken: int = 0) -> str:
    return "".join(_pieces(parts, brackets, indent, taken))


def _pieces(parts: list[str], brackets: str, indent: str, taken: int) -> list[str]:
    if not parts or len(indent) + taken + sum(map(len, parts)) + 2 * len(parts) < _LINE_WIDTH:
        return [brackets[0], ", ".join(parts), brackets[1]]
    start = f"\n{indent}  "
    rest = (piece for part in parts[1:] for piece in (",", start, part))
    return [brackets[0], start, parts[0], *rest, f"\n{indent}{brackets[1]}"]
