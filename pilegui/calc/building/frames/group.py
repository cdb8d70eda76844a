"""Puts connected caps and beams into one grillage, solves it, and gives each its share of the answer."""

from collections.abc import Hashable, Sequence
from itertools import accumulate, pairwise
from typing import NamedTuple, TypeVar

import numpy as np

from pilegui.calc.beam.grillage.elements import Elements, forces_along
from pilegui.calc.beam.grillage.solver import Grillage, Solution, Springs, solve
from pilegui.calc.building.frames.live_parts import LiveParts, live_parts
from pilegui.calc.building.frames.runs import Run
from pilegui.calc.building.frames.seats import Seat
from pilegui.calc.cap.forces.actions import Rows, rows_of
from pilegui.calc.formula.check import NotComputedError, Point
from pilegui.calc.formula.expression import Array
from pilegui.calc.frozen import frozen
from pilegui.calc.lazy import cached_property

T = TypeVar("T", Elements, Springs)


class Solved(NamedTuple):
    solution: Solution
    rows: Rows
    seats: dict[str, Seat]
    """The caps as they were solved, by name."""
    elements: dict[str, slice]
    """The elements of each beam, by its name."""
    cap_piles: dict[str, slice]
    beam_piles: dict[str, slice]
    live: LiveParts | None

    def forces_at(self, run: Run, elements: Array, stations: Array) -> Array:
        """The forces within a beam at these stations of these of its elements, as `forces_along` gives them."""
        model = run.model
        starts = np.array([first.station for first, _ in model.spans])[elements]
        start_forces = self.solution.start_forces[self.elements[run.beam.name]][elements]
        return forces_along(start_forces, starts, stations, model.loading)

    def live_forces_at(self, run: Run, elements: Array, stations: Array) -> Array:
        """The same forces from each of the `live` parts."""
        assert self.live
        starts = np.array([first.station for first, _ in run.model.spans])[elements]
        return self.live.forces_at(self.elements[run.beam.name].start + elements, starts, stations, run.model.loading)

    def mislocation_at(self, run: Run, elements: Array, stations: Array) -> Array:
        """The shear, moment and torsion that piles out of place may add, indexed by station, force and row."""
        starts, ends = np.array([(first.station, second.station) for first, second in run.model.spans])[elements].T
        found = self.solution.mislocation.elements[self.elements[run.beam.name]][elements]
        found[:, 1] += ((stations - starts) / (ends - starts))[:, None] * (found[:, 3] - found[:, 1])
        return found[:, :3]


@frozen
class Group:
    """Beams that are joined to one another, directly or through caps, with those caps."""

    runs: tuple[Run, ...]

    @cached_property
    def seats(self) -> dict[str, Seat]:
        return {seat.name: seat for run in self.runs for seat in run.path.seats}

    @cached_property
    def runs_on(self) -> dict[str, list[Run]]:
        """The beams on each cap, by its name."""
        found: dict[str, list[Run]] = {}
        for run in self.runs:
            for seat in run.path.seats:
                found.setdefault(seat.name, []).append(run)
        return found

    @cached_property
    def joints_on_piled_beams(self) -> set[Hashable]:
        return {joint.body for run in self.runs if run.piles for joint in run.joints}

    @cached_property
    def is_built(self) -> bool:
        return any(seat.layout.cap.is_built for seat in self.seats.values())

    @cached_property
    def drawn(self) -> Solved | NotComputedError:
        """The solution with every pile where it is drawn, or the reason that there is none."""
        return self._attempt(driven=False)

    @cached_property
    def driven(self) -> Solved | NotComputedError:
        """The same with the surveyed piles where they were found."""
        return self._attempt(driven=True) if self.is_built else self.drawn

    def _attempt(self, driven: bool) -> Solved | NotComputedError:
        try:
            with np.errstate(all="ignore"):
                return _solved(self.runs, [_ready(seat, driven) for seat in self.seats.values()])
        except NotComputedError as error:
            return error


def _ready(seat: Seat, driven: bool) -> Seat:
    """The cap to solve, once its springs and loads are known. An error names the cap, for its neighbours' sake."""
    try:
        chosen = seat.driven if driven else seat
        _ = chosen.springs, chosen.loads
    except NotComputedError as error:
        raise NotComputedError(f"Cap “{seat.name}” is part of this frame. {error}", *error.needs) from None
    return chosen


def _solved(runs: Sequence[Run], seats: Sequence[Seat]) -> Solved:
    models, table, basis = [run.model for run in runs], runs[0].table, runs[0].basis
    if not table.names:
        raise NotComputedError("There is no combination of loads to check.")
    places: dict[Hashable, Point] = {seat.name: seat.centre for seat in seats}
    places |= {node.body: node.place for model in models for span in model.spans for node in span}
    index = {body: number for number, body in enumerate(places)}
    loads = np.zeros((len(places), 2, 3, len(table.cases) + 1))
    loads[: len(seats)] = np.reshape([seat.loads for seat in seats], (-1, *loads.shape[1:]))
    for model in models:
        for node, load in model.direct:
            loads[index[node.body]] += load
    springs = [*(seat.springs for seat in seats), *(model.springs for model in models if model.springs)]
    if not springs:
        raise NotComputedError("Its beams stand on no cap and no pile.")
    counts = [len(seat.layout.piles) for seat in seats]
    own_piles = np.array([index[node.body] for model in models for node in model.pile_nodes], dtype=int)
    # Coordinates on a national grid would swamp the moments, so the first body is taken as the origin.
    points, piles = np.array(list(places.values())), _stacked(springs)
    grillage = Grillage(
        points - points[0],
        loads,
        _stacked([model.elements for model in models]),
        np.array([(index[first.body], index[second.body]) for model in models for first, second in model.spans]),
        piles._replace(places=piles.places - points[0]),
        np.concatenate((np.arange(len(seats)).repeat(counts), own_piles)),
    )
    rows = rows_of(table, basis, wet=bool(loads[..., -1].any()) or any(run.submerged for run in runs))
    names, piles_of = [run.beam.name for run in runs], _slices([*counts, *(len(each.pile_nodes) for each in models)])
    return Solved(
        solve(grillage, rows.factors),
        rows,
        {seat.name: seat for seat in seats},
        dict(zip(names, _slices([len(model.spans) for model in models]), strict=True)),
        dict(zip((seat.name for seat in seats), piles_of, strict=False)),
        dict(zip(names, piles_of[len(seats) :], strict=True)),
        live_parts(grillage, seats, table),
    )


def _stacked(parts: Sequence[T]) -> T:
    return type(parts[0])(*map(np.concatenate, zip(*parts, strict=True)))


def _slices(counts: Sequence[int]) -> list[slice]:
    return [slice(*ends) for ends in pairwise(accumulate(counts, initial=0))]


def connected(runs: Sequence[Run]) -> list[tuple[Run, ...]]:
    """The beams in groups that share a cap or a joint, each in the project's order."""
    leaders = list(range(len(runs)))

    def leader_of(number: int) -> int:
        while leaders[number] != number:
            leaders[number] = leaders[leaders[number]]
            number = leaders[number]
        return number

    first_on: dict[Hashable, int] = {}
    for number, run in enumerate(runs):
        for body in run.bodies:
            leaders[leader_of(number)] = leader_of(first_on.setdefault(body, number))
    groups: dict[int, list[Run]] = {}
    for number, run in enumerate(runs):
        groups.setdefault(leader_of(number), []).append(run)
    return [tuple(group) for group in groups.values()]
