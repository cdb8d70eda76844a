"""How much one project may hold. The importers, the project file and the manual all take their limits from here."""

from pilegui.model.project import Project


def most(key: str) -> int:
    """The greatest length of one of a project's lists."""
    return int(next(rule.max_length for rule in Project.model_fields[key].metadata if hasattr(rule, "max_length")))


MOST_COLUMNS, MOST_CASES = most("columns"), most("load_cases")
MOST_LOADS = 500_000
"""A load is one case on one column. An import may not pass this count, which always fits in a project file."""


def require_room_for_loads(project: Project) -> None:
    count = sum(len(column.loads) for column in project.columns)
    if count > MOST_LOADS:
        raise ValueError(
            f"The project would hold {count:,} loads (columns times cases), and the limit is {MOST_LOADS:,}. "
            "Leave out some cases."
        )
