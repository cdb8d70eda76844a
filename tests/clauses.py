"""Prints the parts of the clause page as JSON: each formula's clause, what it gives and the file that holds it."""

import importlib
import json
import pkgutil
import re
import sys
from collections import defaultdict
from pathlib import Path

import pilegui.calc
from pilegui.calc.formula.formula import Formula
from tests.markdown import table

CALC = Path(pilegui.calc.__file__).parent
INTRODUCTION = (
    "Generated from the formulas by `python -m tests.pages`. Statics and geometry are left out. The files are in "
    "`pilegui/calc`. The sources were read mostly at second hand, so check the numbers against your own copy."
)


def formulas_and_files():
    """Some formulas are built on first use, so every example is also checked under every code."""
    made, make = [], Formula.__init__

    def recording(formula, *arguments, **keywords):
        make(formula, *arguments, **keywords)
        made.append((formula, Path(sys._getframe(1).f_code.co_filename)))

    Formula.__init__ = recording
    for module in pkgutil.walk_packages(pilegui.calc.__path__, "pilegui.calc."):
        importlib.import_module(module.name)

    from pilegui.bundled import examples
    from pilegui.calc.analysis.project import analyse
    from pilegui.calc.codes.registry import CODES
    from pilegui.files.project_file import read_project

    for path in examples():
        for code in CODES:
            analyse(read_project(path).changed(code=code))
    return made


def clause_page():
    sources = defaultdict(lambda: defaultdict(list))
    for formula, file in formulas_and_files():
        sources[formula.clause.source.rstrip(",")][formula.clause.number].append((formula.result.meaning, file))
    parts = ["# Clauses", INTRODUCTION]
    for source in sorted(sources.keys() - {"Statics", "Geometry"}):
        order = sorted(sources[source], key=lambda number: re.sub(r"\d+", lambda digits: digits[0].zfill(4), number))
        rows = [_row(number, sources[source][number]) for number in order]
        parts += [f"## {source}", table(["Clause", "Gives", "File"], rows)]
    return parts


def _row(number, formulas):
    meanings, files = map(set, zip(*formulas, strict=True))
    names = sorted(f"`{file.relative_to(CALC).as_posix()}`" for file in files if file.is_relative_to(CALC))
    return [number or "–", "; ".join(sorted(meanings)), ", ".join(names)]


if __name__ == "__main__":
    print(json.dumps(clause_page()))
