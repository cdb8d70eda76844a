"""Libraries of pile types: those that are shipped, and a firm's own `.pilecat` files."""

from collections.abc import Iterable
from pathlib import Path

from pilegui.bundled import RESOURCES
from pilegui.files.atomic import FileError
from pilegui.files.folders import state_folder
from pilegui.files.overwriting import require_replaceable
from pilegui.files.project_file import read_project, write_project
from pilegui.model.lateral import LateralPileFields
from pilegui.model.piles import PileType
from pilegui.model.project import Project
from pilegui.model.resistance import GroundFields

SUFFIX = ".pilecat"
_TYPED_LOADS = {"allowable_compression", "allowable_tension", "allowable_lateral"}
_OF_THE_SITE = {
    *GroundFields.model_fields,
    *LateralPileFields.model_fields,
    "head_depth",
    "free_length",
    "fixity_depth",
}
_OF_THE_SITE -= _TYPED_LOADS


def own_folder() -> Path:
    """The catalogues here are offered in every project."""
    return state_folder() / "catalogues"


def catalogue_paths() -> list[Path]:
    folders = (own_folder(), RESOURCES / "catalogues")
    return [path for folder in folders for path in sorted(folder.glob("*")) if path.suffix.lower() == SUFFIX]


def read_catalogue(path: Path) -> Project:
    """A catalogue is a project that holds only pile types, so any project can be read as one."""
    found = read_project(path)
    if not found.pile_types:
        raise FileError(f"{path} holds no pile types.")
    return _catalogue(found.title or path.stem, found.notes, found.pile_types)


def write_catalogue(piles: Iterable[PileType], path: Path, title: str = "", notes: str = "") -> None:
    require_replaceable(path, SUFFIX)
    write_project(_catalogue(title, notes, piles), path)


def with_piles(project: Project, piles: Iterable[PileType]) -> Project:
    """Added to the project's own. One whose name is taken gets a number, and never replaces a pile in use."""
    found = list(project.pile_types)
    for pile in piles:
        taken = {each.name for each in found}
        names = (pile.name, *(f"{pile.name[:110]} ({number})" for number in range(2, len(taken) + 2)))
        found.append(pile.changed(name=next(name for name in names if name not in taken)))
    return project.changed(pile_types=tuple(found))


def _catalogue(title: str, notes: str, piles: Iterable[PileType]) -> Project:
    portable = (PileType(**{key: value for key, value in pile if key not in _OF_THE_SITE}) for pile in piles)
    return Project(title=title[:200], notes=notes, pile_types=tuple(portable))
