"""Columns that carry nothing, such as the free joints of an imported model."""

from collections.abc import Iterator

from pilegui.calc.formula.notice import Notice
from pilegui.model.inputs import Input
from pilegui.model.loads import Column
from pilegui.model.project import Project

UNLOADED_COLUMNS = "unloaded_columns"
_MOST_LISTED = 8


def is_loaded(column: Column) -> bool:
    return any(value for load in column.loads.values() for value in vars(load).values())


def unloaded_columns(project: Project) -> list[str]:
    """The names of the columns that have neither a load nor a cap, in a project in which others have loads."""
    carried = {name for cap in project.caps for name in cap.columns}
    bare = [column.name for column in project.columns if column.name not in carried and not is_loaded(column)]
    return bare if bare and any(map(is_loaded, project.columns)) else []


def unloaded_notices(project: Project) -> Iterator[Notice]:
    if names := unloaded_columns(project):
        listed = ", ".join(names[:_MOST_LISTED]) + f" and {len(names) - _MOST_LISTED} more" * (
            len(names) > _MOST_LISTED
        )
        yield Notice(UNLOADED_COLUMNS, f"These columns have no load, and so need no cap: {listed}.", Input("columns"))
