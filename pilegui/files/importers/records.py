"""A row of a table as one of the project's records."""

from collections.abc import Mapping
from typing import Any, TypeVar

from pydantic import ValidationError

from pilegui.files.importers.interview import UnreadableError
from pilegui.files.importers.rows import Row
from pilegui.files.importers.table import Table
from pilegui.model.faults import faults, reason
from pilegui.model.fields import Record
from pilegui.units import kinds
from pilegui.units.kinds import System
from pilegui.units.parse import quantity_of

R = TypeVar("R", bound=Record)


def as_quantities(table: Table, values: Mapping[str, float | None], system: System) -> dict[str, Any]:
    """Each value that is not blank, in the display unit of its column's kind."""
    return {
        each.key: value if each.kind is kinds.RATIO else quantity_of(value, each.kind, system)
        for each in table.wanted
        if each.kind and (value := values.get(each.key)) is not None
    }


def record_of(record: type[R], fields: dict[str, Any], table: Table, row: Row) -> R:
    """A refusal names the row and the column."""
    try:
        return record.model_validate(fields)
    except ValidationError as error:
        key = str(next(iter(faults(error)[0].path), ""))
        column = f", under “{table.label(table.columns[key])}”" if key in table else ""
        raise UnreadableError(f"{table.place(row)}{column}: {reason(error)}") from error
