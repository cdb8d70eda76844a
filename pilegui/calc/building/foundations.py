"""The caps, walls and beams of a project, kept up to date at a cost that follows the edit and not the building."""

from __future__ import annotations

import time
from collections.abc import Callable, Iterable, Mapping, Sequence
from copy import copy
from dataclasses import dataclass, replace
from typing import TYPE_CHECKING, Any, Literal, NamedTuple

import numpy as np
import shapely

from pilegui.calc.basis import Basis
from pilegui.calc.building.clash import Plot, clash
from pilegui.calc.building.frames.network import Network
from pilegui.calc.building.frames.seats import Seat
from pilegui.calc.cap.analysis import analyse_cap
from pilegui.calc.cap.geometry.layout import Layout, lay_out
from pilegui.calc.cap.result import CapResult
from pilegui.calc.cap.unused_inputs import unused_on_cap
from pilegui.calc.codes.registry import basis_of
from pilegui.calc.formula.check import Status, Topic, not_computed
from pilegui.calc.formula.expression import Array
from pilegui.calc.frozen import frozen
from pilegui.calc.ground.result import PileResult
from pilegui.calc.loads.combinations import LoadTable
from pilegui.model.beams import Beam
from pilegui.model.caps import Cap, CapType
from pilegui.model.fields import Record
from pilegui.model.loads import Column
from pilegui.model.project import Project, by_name
from pilegui.model.references import references
from pilegui.model.site import Wall

if TYPE_CHECKING:
    from pilegui.calc.building.frames.beam_result import BeamResult

WAITING = not_computed(Topic("waiting", "Calculating"), "It is still being calculated.")
LATER = -1.0
"""As a limit of seconds, it leaves every cap and beam to the `Backlog`."""


class Key(NamedTuple):
    """Identifies a cap, a wall or a beam, since one of each may share a name."""

    kind: Literal["caps", "walls", "beams"]
    name: str


def piles_for(piles: Mapping[str, PileResult], *records: Record) -> dict[str, PileResult]:
    """The results of the pile types that these records name."""
    return {name: piles[name] for record in records for _, key, name in references(record) if key == "pile_types"}


def layout_of(
    cap: Cap, cap_type: CapType, columns: Iterable[Column], piles: Mapping[str, PileResult], basis: Basis
) -> Layout:
    """A cap's layout under its columns."""
    return lay_out(cap, cap_type, piles[cap_type.pile_type].pile, list(columns), basis)


@dataclass
class _Entry:
    alone: CapResult
    """The result without the check of clashes."""
    plot: Plot | None = None
    """None while the foundation waits to be worked out."""
    clashes: bool = False
    stamp: object = None
    """The stamp of the inputs that it was laid out from. None if it has kept an earlier layout."""


class _Analysis:
    """Works out any one foundation of a project, without regard to clashes."""

    def __init__(
        self, project: Project, basis: Basis, table: LoadTable, piles: Mapping[str, PileResult], network: Network
    ) -> None:
        self._cap_types, self._columns = by_name(project.cap_types), by_name(project.columns)
        self._basis, self._table, self._piles, self._network = basis, table, piles, network

    def seat_of(self, cap: Cap) -> Seat:
        """The cap's layout, with the results of its pile types."""
        cap_type = self._cap_types[cap.type]
        piles = piles_for(self._piles, cap_type, cap)
        return Seat(layout_of(cap, cap_type, self._columns_of(cap), piles, self._basis), piles, self._table)

    def result_of(self, record: Cap | Wall | Beam, hurried: bool = False) -> CapResult:
        network = self._network
        if isinstance(record, Wall):
            from pilegui.calc.building.wall import analyse_wall

            return analyse_wall(record, self._basis, self._table, piles_for(self._piles, record))
        if isinstance(record, Beam):
            from pilegui.calc.building.frames.beam_analysis import analyse_beam

            return analyse_beam(network.runs[record.name], network.group_of(record.name), network.site_is_a_line)
        seat = network.seats.get(record.name) or self.seat_of(record)

        def analysed(layout: Layout, driven: bool = True) -> CapResult:
            framed = network.framed(layout, driven)
            return analyse_cap(framed, self._table, seat.piles, hurried=hurried and not record.is_built)

        result = analysed(seat.layout, driven=not record.is_built)
        if record.is_built:
            from pilegui.calc.building.survey import as_driven

            result = as_driven(result, analysed)
        unused = tuple(unused_on_cap(record, seat.layout.cap_type, self._columns_of(record)))
        return replace(result, notices=result.notices + unused) if unused else result

    def detached(self) -> _Analysis:
        """A copy that later updates leave alone, since the network replaces its tables and never alters them."""
        twin = copy(self)
        twin._network = copy(self._network)
        return twin

    def waiting(self, record: Cap | Wall | Beam, before: CapResult | None) -> CapResult:
        """A result that only says so. A cap keeps its last layout, since laying out hundreds would stall a drag."""
        if isinstance(record, Beam):
            from pilegui.calc.building.frames.beam_result import BeamResult, beam_layout

            run = self._network.runs[record.name]
            is_unmoved = isinstance(before, BeamResult) and before.run is run
            return BeamResult(
                before.layout if before and is_unmoved else beam_layout(run), run.piles, (WAITING,), run=run
            )
        assert isinstance(record, Cap)
        laid_out = before or self.seat_of(record)
        return CapResult(laid_out.layout, laid_out.piles, (WAITING,))

    def _columns_of(self, cap: Cap) -> list[Column]:
        return [self._columns[name] for name in cap.columns]


@frozen
class Backlog:
    """The caps and beams that one update left waiting, for another thread to work out.

    It reads nothing that a later update changes. Each result carries the stamp of its inputs, and the next update takes
    it only if no edit has touched those inputs since.
    """

    stamps: Mapping[Key, object]
    records: Mapping[Key, Cap | Wall | Beam]
    analysis: _Analysis
    finished: dict[Key, tuple[object, CapResult]]

    def work(self, first: Key | None, seconds: float, is_wanted: Callable[[], bool] = lambda: True) -> None:
        """Works out at least one foundation, beginning with `first`, and more while `seconds` lasts."""
        deadline = time.perf_counter() + seconds
        for key in sorted(self.stamps, key=lambda key: key != first):
            if not is_wanted():
                return
            if self.finished.get(key, (None,))[0] is not self.stamps[key]:
                self.finished[key] = self.stamps[key], self.analysis.result_of(self.records[key])
            if time.perf_counter() > deadline:
                return


class Foundations:
    def __init__(self) -> None:
        self.beams: dict[str, BeamResult] = {}
        """The results of the beams, as of the last update."""
        self.backlog: Backlog | None = None
        """What the last update left waiting."""
        self._project = Project()
        self._basis = basis_of(self._project)
        self._table: LoadTable | None = None
        self._piles: Mapping[str, PileResult] = {}
        self._network = Network()
        self._entries: dict[Key, _Entry] = {}
        self._reaches: dict[Key, Sequence[float]] = {}
        """The reach of each foundation that has a plot."""
        self._final: dict[Key, CapResult] = {}
        """Each foundation's result with its check of clashes."""
        self._waiting: dict[Key, object] = {}
        """The foundations that are still to be worked out, each with a stamp that is new whenever its inputs are."""
        self._finished: dict[Key, tuple[object, CapResult]] = {}
        """What the backlogs have worked out since the last update."""
        self._postponed: set[Key] = set()
        """The foundations that clash already. They are checked again once none is waiting."""

    def update(
        self,
        project: Project,
        table: LoadTable,
        piles: Mapping[str, PileResult],
        first: str | None,
        seconds: float | None,
    ) -> tuple[dict[str, CapResult], dict[str, CapResult], int]:
        """The results of the caps and of the walls, and how many caps and beams still wait to be worked out.

        The walls, every grillage's forces and the cap named `first` are always worked out. Other caps, and the beams,
        follow while `seconds` lasts. With no seconds at all, as in a drag, that cap's plate is left pending, and the
        cap still counts as waiting. With `LATER`, that cap waits too.
        """
        old, deadline = self._project, None if seconds is None else time.perf_counter() + seconds
        if project.code != old.code or project.settings is not old.settings:
            self._basis = basis_of(project)
        records: dict[Key, Cap | Wall | Beam] = {Key("caps", cap.name): cap for cap in project.caps}
        records |= {Key("walls", wall.name): wall for wall in project.walls}
        records |= {Key("beams", beam.name): beam for beam in project.beams}
        analysis = _Analysis(project, self._basis, table, piles, self._network)
        outdated = self._outdated(project, table, piles, analysis)
        stamps = self._waiting | dict.fromkeys(outdated, object())
        self._waiting = {key: stamps[key] for key in (*outdated, *self._waiting) if key in records}
        self._project, self._table, self._piles = project, table, piles
        # A foundation that stands alone has no check of clashes, unless there is a boundary.
        new_boundary = project.boundary is not old.boundary and project.boundary != old.boundary
        touched = set(self._entries) if new_boundary or (len(records) > 1) != (len(self._entries) > 1) else set()
        removed = self._entries.keys() - records.keys()
        vacated = [self._reaches.pop(key) for key in (*removed, *self._waiting) if key in self._reaches]
        for key in removed:
            del self._entries[key]
            self._final.pop(key, None)
        done = self._work_through(records, analysis, first, deadline, seconds)
        self._check_clashes(touched, vacated + [self._reaches[key] for key in done], done, project.boundary)
        found: dict[str, dict[str, Any]] = {"caps": {}, "walls": {}, "beams": {}}
        for key in records:
            found[key.kind][key.name] = self._final[key]
        self.beams = found["beams"]
        self.backlog = Backlog(self._waiting, records, analysis.detached(), self._finished) if self._waiting else None
        return found["caps"], found["walls"], len(self._waiting)

    def _work_through(
        self,
        records: Mapping[Key, Cap | Wall | Beam],
        analysis: _Analysis,
        first: str | None,
        deadline: float | None,
        seconds: float | None,
    ) -> list[Key]:
        """Analyses as many of the waiting foundations as the time allows, and gives their keys."""
        is_left, finished = seconds == LATER, self._take_finished()
        done, shown = [], Key("caps", first) if first is not None and not is_left else None
        urgent = {key for key in self._waiting if key.kind == "walls" or key == shown or key in finished}
        for key in sorted(self._waiting, key=lambda key: key not in urgent):
            record, entry, stamp = records[key], self._entries.get(key), self._waiting[key]
            if deadline is None or key in urgent or time.perf_counter() < deadline:
                alone = finished.get(key) or analysis.result_of(record, hurried=seconds == 0)
                plot = Plot(alone, key.kind != "caps")
                self._entries[key], self._reaches[key] = _Entry(alone, plot, stamp=stamp), plot.reach
                if not alone.pending:
                    del self._waiting[key]
                done.append(key)
            elif entry is None or (is_left and entry.stamp is not stamp):
                self._leave_waiting(key, _Entry(analysis.waiting(record, None), stamp=stamp))
            elif not is_left and (entry.plot or (key.kind == "beams" and self._has_moved(entry.alone))):
                self._leave_waiting(key, _Entry(analysis.waiting(record, entry.alone)))
        return done

    def _take_finished(self) -> dict[Key, CapResult]:
        """The results from the backlogs whose inputs still stand. The others are dropped."""
        taken = {}
        while self._finished:
            key, (stamp, result) = self._finished.popitem()
            if self._waiting.get(key) is stamp:
                taken[key] = result
        return taken

    def _leave_waiting(self, key: Key, entry: _Entry) -> None:
        self._entries[key], self._final[key] = entry, entry.alone

    def _has_moved(self, result: CapResult) -> bool:
        from pilegui.calc.building.frames.beam_result import BeamResult

        return isinstance(result, BeamResult) and result.run is not self._network.runs[result.name]

    def _outdated(
        self, project: Project, table: LoadTable, piles: Mapping[str, PileResult], analysis: _Analysis
    ) -> list[Key]:
        """The foundations whose inputs differ from those of the last update, and then those that beams disturb."""
        old, everything = self._project, table is not self._table
        new_piles = {name for name, pile in piles.items() if pile is not self._piles.get(name)}
        caps, columns, types, walls, beams = (
            _changed(() if everything else getattr(old, key), getattr(project, key))
            for key in ("caps", "columns", "cap_types", "walls", "beams")
        )
        if new_piles:
            types |= {cap_type.name for cap_type in project.cap_types if new_piles & piles_for(piles, cap_type).keys()}
            walls |= {wall.name for wall in project.walls if wall.pile_type in new_piles}
        edited = {
            cap.name: None
            for cap in project.caps
            if cap.name in caps or cap.type in types or not columns.isdisjoint(cap.columns)
        }
        disturbed = self._network.update(project, edited, analysis.seat_of, piles, table, self._basis)
        return [
            *(Key("walls", name) for name in walls),
            *(Key("caps", name) for name in edited),
            *(Key("beams", name) for name in (*sorted(beams), *sorted(disturbed.beams))),
            *(Key("caps", name) for name in sorted(disturbed.caps)),
        ]

    def _check_clashes(
        self,
        touched: set[Key],
        disturbed: Sequence[Sequence[float]],
        fresh: Sequence[Key],
        corners: Sequence[Sequence[float]],
    ) -> None:
        """Checks the `fresh` and `touched` foundations for clashes, and each whose reach meets a `disturbed` area.

        `corners` are those of the site's boundary.
        """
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
    """The names of the new records that are not the very objects that were there before."""
    if old is new:
        return set()
    known = set(map(id, old))
    return {record.name for record in new if id(record) not in known}


def _meet(reaches: Array, area: Sequence[float]) -> Array:
    """Whether each reach overlaps the area. Both are given by their left, bottom, right and top."""
    left, bottom, right, top = area
    return (reaches[:, 0] < right) & (reaches[:, 2] > left) & (reaches[:, 1] < top) & (reaches[:, 3] > bottom)
