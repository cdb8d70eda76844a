"""The command line. Only opening the window imports Qt."""

import argparse
import gc
import json
import os
import sys
from collections.abc import Sequence
from pathlib import Path

from pilegui import __version__
from pilegui.cli import building, importing
from pilegui.cli.common import ALL_PASS, INTERRUPTED, NOT_ALL_PASS, UNUSABLE
from pilegui.cli.streams import ClosedPipeError, guarded_streams
from pilegui.files.atomic import FileError
from pilegui.files.overwriting import require_replaceable, write_output

_COMMANDS = ("check", "report", "design", "import", "export")


def main(argv: Sequence[str] | None = None) -> int:
    arguments = list(sys.argv[1:] if argv is None else argv)
    parser = _command_parser() if arguments and arguments[0] in _COMMANDS else _window_parser()
    with guarded_streams():
        return _run(parser, arguments)


def _run(parser: argparse.ArgumentParser, arguments: list[str]) -> int:
    try:
        try:
            options = parser.parse_args(arguments)
            return int(options.run(options))
        finally:
            sys.stdout.flush()
    except ClosedPipeError:
        return UNUSABLE
    except KeyboardInterrupt:
        return INTERRUPTED
    except FileError as error:
        message = str(error)
    except MemoryError:
        message = "PileGUI ran out of memory, and wrote nothing. Close other programs, or split the project."
    except Exception as error:
        from pilegui.files.error_log import log_error

        message = f"PileGUI met an unexpected error: {error!r}. {log_error(error)}"
    print(message, file=sys.stderr, flush=True)
    return UNUSABLE


def _window_parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        prog="pilegui",
        description="Pile foundation design. Opens the window, unless a command is given.",
        epilog=f"commands: {', '.join(_COMMANDS)}. `pilegui COMMAND --help` explains each.",
    )
    parser.add_argument("file", nargs="?", type=Path, metavar="FILE", help="the project to open")
    parser.add_argument("--screenshot", type=Path, metavar="OUT.png", help="save a picture of the window, and quit")
    parser.add_argument("--version", action="version", version=f"PileGUI {__version__}")
    parser.set_defaults(run=_open_window)
    return parser


def _command_parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(prog="pilegui")
    commands = parser.add_subparsers(required=True)
    check = commands.add_parser(
        "check", description="Print every verdict. Exits 0 if all pass, 1 if not, and 2 if the file is unusable."
    )
    check.add_argument("file", type=Path, metavar="FILE")
    check.add_argument("--json", action="store_true", help="print JSON, in kN, m, kPa, kN-m and degrees")
    check.set_defaults(run=_check)
    report = commands.add_parser("report", description="Write the calc sheets. Exits 0 also when checks fail.")
    report.add_argument("file", type=Path, metavar="FILE")
    report.add_argument("-o", "--output", type=Path, required=True, metavar="OUT.pdf")
    depth = report.add_mutually_exclusive_group()
    depth.add_argument(
        "--depth",
        choices=("summary", "standard", "full"),
        help="no working; the governing check of each kind (the default); or every check",
    )
    for name in ("summary", "full"):
        depth.add_argument(
            f"--{name}", dest="depth", action="store_const", const=name, help=f"short for --depth {name}"
        )
    report.set_defaults(run=_report)
    building.add_design_arguments(commands.add_parser("design"))
    building.add_export_arguments(commands.add_parser("export"))
    importing.add_arguments(commands.add_parser("import"))
    return parser


def _check(options: argparse.Namespace) -> int:
    from pilegui.calc.analysis.project import analyse
    from pilegui.calc.formula.check import Status
    from pilegui.files.project_file import read_project
    from pilegui.files.results import as_json, as_text

    results = analyse(read_project(options.file))
    print(json.dumps(as_json(results), indent=1, allow_nan=False) if options.json else as_text(results), flush=True)
    return ALL_PASS if results.status is Status.PASS else NOT_ALL_PASS


def _report(options: argparse.Namespace) -> int:
    from pilegui.calc.analysis.project import analyse
    from pilegui.files.project_file import read_project
    from pilegui.report.book import Options, calc_sheets
    from pilegui.report.paint import font_warning

    project = read_project(options.file)
    require_replaceable(options.output, ".pdf")
    for warning in font_warning(project):
        print(warning, file=sys.stderr)
    write_output(options.output, calc_sheets(analyse(project), Options(depth=options.depth or "standard")), ".pdf")
    return ALL_PASS


def _open_window(options: argparse.Namespace) -> int:
    if sys.platform == "linux" and not any(map(os.environ.get, ("DISPLAY", "WAYLAND_DISPLAY", "QT_QPA_PLATFORM"))):
        if not options.screenshot:
            raise FileError(
                "There is no display to open the window on. `pilegui check` and `pilegui report` need none."
            )
        os.environ["QT_QPA_PLATFORM"] = "offscreen"
    if options.screenshot:
        require_replaceable(options.screenshot, ".png")
    # Otherwise pydantic searches every installed package for plugins, and PileGUI wants none.
    os.environ.setdefault("PYDANTIC_DISABLE_PLUGINS", "1")
    # What the imports make lives as long as the program, so searching it for garbage would only slow the launch.
    gc.disable()
    from pilegui.ui.app import run

    gc.freeze()
    gc.enable()
    return run(options.file, options.screenshot)
