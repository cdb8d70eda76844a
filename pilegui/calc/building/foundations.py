"""The caps and walls of a project, kept up to date at a cost that follows the edit and not the building."""

import time
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
import shapely

from pilegui.calc.basis import Basis
from pilegui.calc.building.clash import Plot, clash
from pilegui.calc.building.core import as_columns
from pilegui.calc.building.survey import as_driven
from pilegui.calc.building.wall import analyse_wall
from pilegui.calc.cap.analysis import analyse_cap
from pilegui.calc.cap.geometry.layout import Layout, lay_out
from pilegui.calc.cap.result import CapResult
from pilegui.calc.cap.unused_inputs import unused_on_cap
from pilegui.calc.codes.registry import basis_of
from pilegui.calc.formula.check import Status, Topic, not_computed
from pilegui.calc.formula.expression import Array
from pilegui.calc.ground.result import PileResult
from pilegui.calc.loads.combinations import LoadTable
from pilegui.model.caps import Cap, CapType
from pilegui.model.fields import Record
from pilegui.model.loads import Column
from pilegui.model.project import Project, by_name
from pilegui.model.references import references

WAITING = not_computed(Topic("waiting", "Calculating"), "This cap is still being calculated.")

Key = tuple[bool, str]
"""Whether it is a wall, and its name."""


def piles_for(piles: Mapping[str, PileResult], *records: Record) -> dict[str, PileResult]:
    return {name: piles[name] for record in records for _, key, name in references(record) if key == "pile_types"}


def layout_of(
    cap: Cap, cap_type: CapType, columns: Iterable[Column], piles: Mapping[str, PileResult], basis: Basis
) -> Layout:
    pieces = [piece for column in columns for piece in as_columns(column)]
    return lay_out(cap, cap_type, piles[cap_type.pile_type].pile, pieces, basis)


@dataclass
class _Entry:
    alone: CapResult
    """Without its clashes."""
    plot: Plot | None = None
    """None while it waits."""
    clashes: bool = False


class Foundations:
    def __init__(self) -> None:
        self._project = Project()
        self._basis = basis_of(self._project)
        self._table: LoadTable | None = None
        self._piles: Mapping[str, PileResult] = {}
        self._entries: dict[Key, _Entry] = {}
        self._reaches: dict[Key, Sequence[float]] = {}
        """Of each that has a plot."""
        self._final: dict[Key, CapResult] = {}
        self._waiting: dict[Key, None] = {}
        self._postponed: set[Key] = set()
        """Those that clash already, and are looked at again once no other waits."""

    def update(
        self,
        project: Project,
        table: LoadTable,
        piles: Mapping[str, PileResult],
        first: str | None,
        seconds: float | None,
    ) -> tuple[dict[str, CapResult], dict[str, CapResult], int]:
        """The caps, the walls and how many still wait. One cap is done first, and the rest while the time lasts."""
        old = self._project
        if project.code != old.code or project.settings is not old.settings:
            self._basis = basis_of(project)
        basis = self._basis
        records: dict[Key, Any] = {(False, cap.name): cap for cap in project.caps}
        records |= {(True, wall.name): wall for wall in project.walls}
        types, columns = by_name(project.cap_types), by_name(project.columns)
        self._waiting = {
            key: None for key in (*self._waiting, *self._outdated(project, table, piles)) if key in records
        }
        self._project, self._table, self._piles = project, table, piles
        touched = (
            set(self._entries) if project.boundary is not old.boundary and project.boundary != old.boundary else set()
        )
        if (len(records) > 1) != (len(self._entries) > 1):
            touched = set(self._entries)
        vacated = []
        for key in self._entries.keys() - records.keys():
            del self._entries[key]
            self._final.pop(key, None)
            vacated += [self._reaches.pop(key)] if key in self._reaches else []

        def laid_out(cap: Cap) -> tuple[Layout, dict[str, PileResult]]:
            own = piles_for(piles, types[cap.type], cap)
            return layout_of(cap, types[cap.type], (columns[name] for name in cap.columns), own, basis), own

        def analysed(key: Key) -> CapResult:
            if key[0]:
                return analyse_wall(records[key], basis, table, piles_for(piles, records[key]))
            layout, own = laid_out(records[key])
            cap = analyse_cap(layout, table, own)
            if layout.cap.is_built:
                cap = as_driven(cap, lambda built: analyse_cap(built, table, own))
            unused = tuple(unused_on_cap(layout.cap, layout.cap_type, (columns[name] for name in layout.cap.columns)))
            return replace(cap, notices=cap.notices + unused) if unused else cap

        deadline, done = None if seconds is None else time.perf_counter() + seconds, []
        for key in sorted(self._waiting, key=lambda key: not (key[0] or key[1] == first)):
            entry = self._entries.get(key)
            vacated += [self._reaches.pop(key)] if key in self._reaches else []
            if deadline is None or key[0] or key[1] == first or time.perf_counter() < deadline:
                alone = analysed(key)
                plot = Plot(alone, key[0])
                self._entries[key], self._reaches[key] = _Entry(alone, plot), plot.reach
                del self._waiting[key]
                done.append(key)
            elif entry is None or entry.plot:
                # Its last place will do for the moment: laying out hundreds again would stall a drag.
                layout, own = (entry.alone.layout, entry.alone.piles) if entry else laid_out(records[key])
                self._entries[key] = _Entry(CapResult(layout, own, (WAITING,)))
                self._final[key] = self._entries[key].alone
        self._settle(touched, vacated + [self._reaches[key] for key in done], done, project.boundary)
        caps = {cap.name: self._final[False, cap.name] for cap in project.caps}
        return caps, {wall.name: self._final[True, wall.name] for wall in project.walls}, len(self._waiting)

    def _outdated(self, project: Project, table: LoadTable, piles: Mapping[str, PileResult]) -> list[Key]:
        old, everything = self._project, table is not self._table
        new_piles = {name for name, pile in piles.items() if pile is not self._piles.get(name)}
        caps, columns, types, walls = (
            _changed(() if everything else getattr(old, key), getattr(project, key))
            for key in ("caps", "columns", "cap_types", "walls")
        )
        if new_piles:
            types |= {each.name for each in project.cap_types if not new_piles.isdisjoint(piles_for(piles, each))}
            walls |= {wall.name for wall in project.walls if wall.pile_type in new_piles}
        return [(True, name) for name in walls] + [
            (False, cap.name)
            for cap in project.caps
            if cap.name in caps or cap.type in types or not columns.isdisjoint(cap.columns)
        ]

    def _settle(
        self,
        touched: set[Key],
        disturbed: Sequence[Sequence[float]],
        fresh: Sequence[Key],
        corners: Sequence[Sequence[float]],
    ) -> None:
        """Check for clashes the fresh and the touched, and every one whose reach meets a disturbed area."""
        if not (touched or disturbed or self._postponed):
            return
        keys = sorted(self._reaches)
        reaches = np.array([self._reaches[key] for key in keys]).reshape(-1, 4)
        near = np.zeros(len(keys), dtype=bool)
        for area in disturbed:
            near |= _meet(reaches, area)
        due = touched | self._postponed | {keys[index] for index in np.flatnonzero(near)} | set(fresh)
        due &= self._reaches.keys()
        self._postponed = {key for key in due if self._waiting and self._entries[key].clashes}
        boundary = shapely.Polygon(corners if len(corners) > 2 else ()) if corners else None
        for key in due - self._postponed:
            entry = self._entries[key]
            result = entry.alone
            if entry.plot and (corners or len(self._entries) > 1):
                others = (self._entries[keys[index]].plot for index in np.flatnonzero(_meet(reaches, entry.plot.reach)))
                check = clash(entry.plot, (other for other in others if other and other is not entry.plot), boundary)
                entry.clashes = check.status is Status.FAIL
                place = sum(each.topic.group == "Piles" for each in result.checks)
                result = replace(result, checks=(*result.checks[:place], check, *result.checks[place:]))
            self._final[key] = result


def _changed(old: Sequence[Any], new: Sequence[Any]) -> set[str]:
    known = set(map(id, old))
    return {record.name for record in new if id(record) not in known}


def _meet(reaches: Array, area: Sequence[float]) -> Array:
    left, bottom, right, top = area
    return (reaches[:, 0] < right) & (reaches[:, 2] > left) & (reaches[:, 1] < top) & (reaches[:, 3] > bottom)
