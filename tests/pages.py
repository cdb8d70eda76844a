"""Writes the manual's generated pages. Run `python -m tests.pages`."""

import inspect
import json
import subprocess
import sys
from pathlib import Path

from pilegui.bundled import MANUAL
from pilegui.files.project_file import LARGEST_FILE
from pilegui.model.fields import Measure, Record
from pilegui.model.project import Project
from pilegui.model.references import RefersTo, annotation_parts
from tests.markdown import page_text, table
from tests.validation.page import validation_page

ROOT = Path(__file__).parents[1]


def clause_page():
    """Runs in a process of its own, so that it sees each formula being made."""
    run = subprocess.run([sys.executable, "-m", "tests.clauses"], capture_output=True, check=True, cwd=ROOT)
    return json.loads(run.stdout)


def describe(info, waiting):
    parts = [*annotation_parts(info.annotation), *info.metadata]
    records = [part for part in parts if inspect.isclass(part) and issubclass(part, Record)]
    records += [
        part
        for each in parts
        for part in getattr(each, "__args__", ())
        if inspect.isclass(part) and issubclass(part, Record)
    ]
    waiting += records
    words = [f"`{part}`" for part in parts if isinstance(part, str)]
    words += [f"a name in `{part.key}`" for part in parts if isinstance(part, RefersTo)]
    words += [part.kind.noun for part in parts if isinstance(part, Measure)] + [record.__name__ for record in records]
    plain = {bool: "true or false", int: "a whole number", float: "a number", str: "text"}
    text = ", ".join(dict.fromkeys(words)) or next((name for kind, name in plain.items() if kind in parts), "a number")
    shape = str(info.annotation)
    holder = (
        "by load case: "
        if "dict[" in shape
        else "a list: "
        if "..." in shape
        else "a pair: "
        if "tuple[" in shape
        else ""
    )
    limits = [
        f", at most {part.max_length}" for part in info.metadata if hasattr(part, "max_length") and "..." in shape
    ]
    return holder + text + "".join(limits)


def format_page():
    parts = [
        "# Project file",
        f'A `.pilegui` file is UTF-8 JSON of at most {LARGEST_FILE // 2**20} MB, with `"format": 1`. '
        "A quantity is a string with "
        'its unit, such as `"4\'-6\\""` or `"30 kN-m"`, and a ratio is a number. Things refer to each other by name. '
        "An "
        "unknown or repeated key is an error that names its place, so that a mistyped load cannot vanish. Every later "
        "release opens what this one saves.",
        "The tables are generated from the model by `python -m tests.pages`. A key without a default may be left out "
        "unless it is required; each topic's page says what then holds.",
    ]
    waiting, done = [Project], set()
    while waiting:
        record = waiting.pop(0)
        if record not in done:
            done.add(record)
            rows = [
                [f"`{name}`", describe(info, waiting), "required" if info.is_required() else default_of(info)]
                for name, info in record.model_fields.items()
            ]
            parts += [
                f"## {record.__name__}",
                " ".join((record.__dict__.get("__doc__") or "").split()),
                table(["Key", "Holds", "Default"], rows),
            ]
    return parts


def default_of(info):
    value = getattr(info.default, "text", info.default)
    return (
        f"`{str(value).lower() if isinstance(value, bool) else value}`"
        if isinstance(value, str | int | float) and value != ""
        else ""
    )


if __name__ == "__main__":
    for name, page in (("validation", validation_page), ("clauses", clause_page), ("file-format", format_page)):
        (MANUAL / f"{name}.md").write_text(page_text(page()), encoding="utf-8")
