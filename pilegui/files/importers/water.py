"""The groundwater that an AGS file records in a hole."""

import re
from typing import NamedTuple

from pilegui.files.importers.ags import Entry, Hole
from pilegui.files.importers.interview import Interview
from pilegui.units.kinds import LENGTH

_ZERO = ("water at the surface", "no record")
_DRY = re.compile(
    r"^\W*(?:dry|not encountered)\W*$"
    r"|\b(?:hole|pit|boring)\w* (?:was |remained |found |stayed )?dry\b|\bdry (?:throughout|hole)"
    r"|\bno (?:ground ?)?water (?:\w+ ){0,2}?(?:encountered|observed|struck|met|noted)|\bno (?:ground ?)?water\W*$"
    r"|water (?:\w+ )?not (?:encountered|observed|struck|met)",
    re.IGNORECASE,
)
_AT_SURFACE = re.compile(r"(at |above )?(e?g\.?l\.?|ground( ?level| surface)?|surface|grade)|artesian.*", re.IGNORECASE)
_MASKED = re.compile(r"obscured|masked|flush|added|addition|casing|sealed", re.IGNORECASE)
_NOT_SEEN = re.compile(r"\b(?:no|not|none|dry)\b", re.IGNORECASE)
_DEPTH = re.compile(r"(?<![\d.])(\d{1,3}(?:\.\d+)?) ?m(?: ?bgl)?\b(?! ?a?OD)", re.IGNORECASE)
_REMARKS = ("WSTG_REM", "WSTD_REM", "WSTG_FLOW")


class Water(NamedTuple):
    strikes: list[tuple[float, float | None]]
    """Where water was struck, and the least depth that it rose to."""
    dry: bool
    """Whether the log says that there was none, which is more than saying nothing."""


def says_dry(remark: str) -> bool:
    """Not if drilling water could have hidden a strike."""
    return bool(_DRY.search(remark)) and not _MASKED.search(remark)


def says_at_surface(text: str) -> bool:
    """For words that stand in place of a depth."""
    return bool(_AT_SURFACE.fullmatch(text))


def water_in(name: str, hole: Hole, interview: Interview) -> Water:
    rises, remarks, unplaced = dict[float, list[float]](), list[str](), list[str]()
    for entry in (*hole["WSTG"], *hole["WSTD"]):
        remark = " ".join(filter(None, map(entry.text, _REMARKS)))
        depth, level = (
            _depth(entry, interview, "WSTG_DPTH", "WSTG_DEP"),
            _depth(entry, interview, "WSTD_POST", "WSTG_POST"),
        )
        remarks += [remark, entry.text("WSTG_DPTH"), entry.text("WSTG_DEP")]
        if level is not None and level < 0:
            interview.warn(f"{name}: water rose above the ground. Its depth is taken as zero; allow for the pressure.")
        if depth is None and level is None:
            unplaced += [remark] * bool(remark)
        elif depth or (level is not None and not _NOT_SEEN.search(remark)):
            struck = max((level if depth is None else depth) or 0.0, 0.0)
            rises.setdefault(struck, []).extend([] if level is None else [max(level, 0.0)])
        else:
            unplaced.append(remark)
    for depth in _from_remarks(name, unplaced, interview):
        rises.setdefault(depth, [])
    remarks += [entry.text(heading) for entry in hole["LOCA"] for heading in ("LOCA_REM", "LOCA_TERM")]
    strikes = [(depth, min(rises[depth], default=None)) for depth in sorted(rises)]
    return Water(strikes, not strikes and any(map(says_dry, remarks)))


def _depth(entry: Entry, interview: Interview, *headings: str) -> float | None:
    if any(says_at_surface(entry.text(each)) for each in headings):
        return 0.0
    return entry.number(interview, LENGTH, *(each for each in headings if not says_dry(entry.text(each))))


def _from_remarks(name: str, remarks: list[str], interview: Interview) -> list[float]:
    """For rows at no depth. Some programs write 0.00 only to have a row for the remark; otherwise zero is a depth."""
    sentences = [part for remark in remarks for part in re.split(r"\.(?!\d)", remark)]
    seen = [part for part in sentences if not _NOT_SEEN.search(part)]
    if depths := [float(depth) for part in seen for depth in _DEPTH.findall(part)]:
        interview.warn(f"{name}: the water depth of {min(depths):g} m is read from a remark in the log.")
        return [min(depths)]
    if not remarks or len(seen) < len(sentences):
        return []
    if interview.offer(f"water.{name}", f"{name}: a strike at no depth", _ZERO, _ZERO[0], "Water") != _ZERO[0]:
        return []
    interview.warn(f"{name}: a water strike at no depth is taken as water at the surface. Some logs mean no record.")
    return [0.0]
