"""`pilegui design` and `pilegui export`."""

import argparse
import sys
from pathlib import Path

from pilegui.cli.common import ALL_PASS, NOT_ALL_PASS
from pilegui.files.atomic import FileError


def add_design_arguments(parser: argparse.ArgumentParser) -> None:
    parser.description = "Give every column without a cap one, with its ties and straps. Exits 0 if all then pass."
    parser.add_argument("file", type=Path, metavar="FILE")
    parser.add_argument("-o", "--output", type=Path, required=True, metavar="OUT")
    parser.add_argument("--max-types", type=_count, metavar="N", help="the most cap types to add")
    parser.add_argument("--all", action="store_true", help="also redesign the caps that are not locked or surveyed")
    parser.add_argument("--no-beams", action="store_true", help="draw no ties or straps")
    parser.add_argument(
        "--repair", action="store_true", help="make the cheapest repair to each surveyed cap that fails"
    )
    parser.set_defaults(run=_design)


def add_export_arguments(parser: argparse.ArgumentParser) -> None:
    parser.description = (
        "Write the drawings as .pdf or .dxf, the model as .ifc, every schedule as .xlsx, or one as .csv."
    )
    parser.add_argument("file", type=Path, metavar="FILE")
    parser.add_argument("-o", "--output", type=Path, required=True, metavar="OUT")
    schedules = ("piles", "caps", "beams", "bars", "bending", "quantities", "survey")
    parser.add_argument("--schedule", choices=schedules, default="piles", help="for a .csv file (default: piles)")
    papers = ("A0", "A1", "A2", "A3", "A4", "ARCH E", "ARCH D", "ARCH C", "11x17", "Letter")
    parser.add_argument(
        "--paper",
        type=lambda text: {_plain(each): each for each in papers}.get(_plain(text), text),
        choices=papers,
        help="for the drawings (default: the project's)",
    )
    parser.set_defaults(run=_export)


def _plain(name: str) -> str:
    """So that ARCH D can be typed without quotes, as arch-d."""
    return name.lower().replace(" ", "").replace("-", "")


def _count(text: str) -> int:
    if not text.isdecimal() or int(text) < 1:
        raise argparse.ArgumentTypeError("must be a whole number, 1 or more")
    return int(text)


def _design(options: argparse.Namespace) -> int:
    from pilegui.calc.analysis.project import analyse
    from pilegui.calc.design.building import design_all
    from pilegui.calc.design.outcome import outcome_lines
    from pilegui.calc.design.site.repair import with_repairs
    from pilegui.calc.formula.check import Status
    from pilegui.files.overwriting import is_same_file, require_replaceable
    from pilegui.files.project_file import SUFFIX, decode_file, fingerprint, has_changed, read_content, write_project

    content, in_place = read_content(options.file), is_same_file(options.file, options.output)
    project = decode_file(content, options.file)
    if not in_place:
        require_replaceable(options.output, SUFFIX)
    outcome = design_all(project, options.max_types, options.all, lambda _: True, not options.no_beams)
    outcome = with_repairs(outcome, options.repair)
    status = analyse(outcome.project).status
    if in_place and has_changed(options.output, fingerprint(content)):
        raise FileError(f"{options.output} was not written: someone else changed it while it was being designed.")
    write_project(outcome.project, options.output)
    print(*outcome_lines(outcome), f"Project: {status}", sep="\n")
    return ALL_PASS if status is Status.PASS else NOT_ALL_PASS


def _export(options: argparse.Namespace) -> int:
    from pilegui.calc.analysis.project import analyse
    from pilegui.files.exports.formats import export_suffix, exported
    from pilegui.files.overwriting import require_replaceable, write_output
    from pilegui.files.project_file import read_project

    project, suffix = read_project(options.file), export_suffix(options.output)
    require_replaceable(options.output, suffix)
    results = analyse(project)
    if suffix == ".pdf":
        from pilegui.report.drawing_set import drawings_pdf
        from pilegui.report.paint import font_warning

        for warning in font_warning(project):
            print(warning, file=sys.stderr)
        content = drawings_pdf(results, options.paper)
    else:
        content = exported(results, options.output, options.schedule, paper=options.paper)
    write_output(options.output, content, suffix)
    return ALL_PASS
