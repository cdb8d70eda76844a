"""Chooses the export by the file's suffix."""

from pathlib import Path

from pilegui.calc.analysis.results import Results
from pilegui.calc.analysis.schedules import SCHEDULES
from pilegui.files.atomic import FileError
from pilegui.files.exports.progress import KeepGoing, always
from pilegui.files.exports.tables import as_csv, as_workbook
from pilegui.model.site import SheetSize

SUFFIXES = (".dxf", ".pdf", ".ifc", ".xlsx", ".csv")


def export_suffix(path: Path) -> str:
    if (suffix := path.suffix.lower()) not in SUFFIXES:
        raise FileError(f"{path} was not written: its name must end in {', '.join(SUFFIXES[:-1])} or {SUFFIXES[-1]}.")
    return suffix


def exported(
    results: Results,
    path: Path,
    schedule: str = "piles",
    keep_going: KeepGoing = always,
    paper: SheetSize | None = None,
) -> bytes:
    """A workbook holds every schedule, and a CSV file only the one named. `report.drawing_set` writes the PDF."""
    if results.waiting:
        raise FileError(f"{path} was not written: some caps are still being calculated.")
    system = results.project.units
    match export_suffix(path):
        case ".dxf":
            from pilegui.drawing.sheets.compose import drawing_set
            from pilegui.files.exports.dxf import as_dxf

            drawings = drawing_set(results, paper, keep_going)
            return as_dxf(drawings, keep_going) if drawings else b""
        case ".ifc":
            from pilegui.files.exports.ifc import as_ifc

            return as_ifc(results, keep_going)
        case ".pdf":
            raise FileError(f"{path} was not written: export the drawings for a PDF.")
        case ".xlsx":
            grids = (grid for make in SCHEDULES.values() if (grid := make(results)).rows or make is SCHEDULES["piles"])
            return as_workbook(grids, system, keep_going)
    return as_csv(SCHEDULES[schedule](results), system)
