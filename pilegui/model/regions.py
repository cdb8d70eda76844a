"""Where a job is, and the defaults that follow from that."""

from typing import Any, NamedTuple

from pilegui.model.project import CodeName, Project
from pilegui.model.resistance import Annex
from pilegui.model.settings import Paper
from pilegui.model.starter import new_project
from pilegui.units.kinds import System


class Region(NamedTuple):
    code: CodeName
    units: System
    paper: Paper
    annex: Annex = "recommended"


REGIONS = {
    "United States": Region("ACI 318-19", "US", "Letter"),
    "United Kingdom": Region("EN 1992-1-1:2004", "SI", "A4", "UK"),
    "Europe": Region("EN 1992-1-1:2004", "SI", "A4"),
    "Elsewhere": Region("ACI 318-19", "SI", "A4"),
}


class JobBasis(NamedTuple):
    region: str
    code: CodeName
    units: System


def new_job(basis: JobBasis) -> Project:
    """A new project on this basis. The load code and the piles' safety format stay blank, and so follow the code."""
    region, is_eurocode, settings = REGIONS[basis.region], basis.code.startswith("EN "), dict[str, Any]()
    if is_eurocode:
        settings["national_annex"] = region.annex
    elif basis.units == "SI" and region.units == "SI":
        settings["bar_sizes"] = "metric"
    return new_project(basis.units, code=basis.code, settings=settings, title_block={"paper": region.paper})
