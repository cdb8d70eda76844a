"""Putting what was read into a project, and saying what that changed."""

from collections.abc import Iterable, Sequence
from typing import Any

from pilegui.files.importers.interview import counted, listed
from pilegui.model.loads import Column
from pilegui.model.project import NOUNS, N, Project, by_name
from pilegui.model.starter import without_blank_column, without_blank_pile
from pilegui.units import kinds
from pilegui.units.kinds import System
from pilegui.units.show import with_unit

__all__ = ["as_numbers", "changes", "merged", "without_blank_column", "without_blank_pile"]


def merged(old: Sequence[N], new: Iterable[N]) -> tuple[N, ...]:
    """A record of a known name takes the old one's place."""
    return tuple((by_name(old) | by_name(new)).values())


def changes(old: Project, new: Project) -> list[str]:
    lines = []
    for key, noun in NOUNS.items():
        before, after = by_name(getattr(old, key)), by_name(getattr(new, key))
        altered = [name for name in after if name in before and after[name] != before[name]]
        for verb, names in (
            ("Added", [name for name in after if name not in before]),
            ("Removed", [name for name in before if name not in after]),
            ("Changed", altered),
        ):
            lines += [f"{verb} {counted(len(names), noun)}: {listed(names)}."] * bool(names)
        if key == "columns":
            lines += [_column_change(before[name], after[name], new.units) for name in altered]
    if new.underlay != old.underlay:
        lines.append(f"{'Replaced' if old.underlay else 'Added'} the underlay.")
    return lines or ["Nothing changes."]


def _column_change(old: Column, new: Column, system: System) -> str:
    parts = []
    if moved := abs(complex(new.x - old.x, new.y - old.y)):
        parts.append(f"moved {with_unit(moved, kinds.LENGTH, system)}")
    cases = [case for case in old.loads | new.loads if old.loads.get(case) != new.loads.get(case)]
    if cases:
        vertical = {c: [(each.loads[c].N or 0.0) if c in each.loads else 0.0 for each in (old, new)] for c in cases}
        most = max(cases, key=lambda case: abs(vertical[case][1] - vertical[case][0]))
        was, now = (with_unit(value, kinds.FORCE, system) for value in vertical[most])
        parts.append(f"loads differ in {listed(cases, 3)}" + f"; N in {most} from {was} to {now}" * (was != now))
    return f"Column {new.name}: {'; '.join(parts) or 'size or direction changed'}."


def as_numbers(record: Any) -> Any:
    """A record for the JSON, with plain numbers for its quantities."""
    if isinstance(record, tuple | list):
        return [as_numbers(each) for each in record]
    if hasattr(record, "model_dump"):
        return {key: as_numbers(value) for key, value in record if value not in (None, ()) and key != "name"}
    return round(record, 9) + 0.0 if isinstance(record, float) else record
