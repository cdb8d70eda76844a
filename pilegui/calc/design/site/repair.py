"""The cheapest repair of a surveyed cap that fails: more steel or concrete, tie beams, or remedial piles."""

import math
from collections.abc import Callable, Iterator
from contextlib import suppress
from dataclasses import replace
from typing import NamedTuple

import numpy as np
import shapely
from pydantic import ValidationError

from pilegui.calc.analysis.results import Results
from pilegui.calc.beam.design.concrete import check_beam
from pilegui.calc.building.costs import pile_price
from pilegui.calc.building.frames.beam_analysis import with_steel
from pilegui.calc.building.frames.beam_result import BeamResult
from pilegui.calc.cap.analysis import analyse_cap
from pilegui.calc.cap.result import CapResult
from pilegui.calc.cap.slab.typed import with_designed_bars
from pilegui.calc.design.building import Outcome
from pilegui.calc.design.rounding import nearest
from pilegui.calc.design.site.cap_types import with_types, without_bars
from pilegui.calc.design.site.offsets import site_of
from pilegui.calc.design.site.remedial import MOST_ADDED, remedial_places
from pilegui.calc.design.site.routes import Route, Routes
from pilegui.calc.design.site.sections import Section, next_section, sections, with_section
from pilegui.calc.design.site.session import Session, failures, is_of_the_piles, listed, size, step_of, total_cost
from pilegui.calc.design.site.ties import alone
from pilegui.calc.design.site.wants import Wants, wants_of
from pilegui.calc.formula.check import NotComputedError
from pilegui.model import site_edits
from pilegui.model.arrange import as_typed
from pilegui.model.beam_edits import free_names, usual_section
from pilegui.model.beams import Beam
from pilegui.model.caps import MATS, CapType
from pilegui.model.module import module_of
from pilegui.model.project import Project, by_name
from pilegui.units import kinds
from pilegui.units.show import with_unit

_THICKER = (0, 1, 2, 3, 4, 6, 8, 12, 16)
_WIDER = (0, 1, 2, 4, 6)
"""In steps of size."""
_PLACES_TRIED = 3
_MOST_LARGER = 3


class Repair(NamedTuple):
    project: Project
    cost: float
    """What it adds to the cost of the foundations."""
    steps: tuple[str, ...]

    @property
    def words(self) -> str:
        return f"{'; '.join(self.steps)}. It adds {max(self.cost, 0):,.0f} to the cost."


def needs_repair(results: Results, name: str) -> bool:
    """Whether a cap is surveyed, and it or one of its beams does not pass."""
    cap = results.caps[name]
    return cap.design is not None and any(map(failures, (cap, *_beams_on(results, name))))


def _beams_on(results: Results, cap: str) -> list[BeamResult]:
    return [each for each in results.beams.values() if any(seat.name == cap for seat in each.run.path.seats)]


def with_repairs(outcome: Outcome, make: bool, keep_going: Callable[[float], bool] = lambda _: True) -> Outcome:
    """The outcome with a note that offers each failing surveyed cap its repair, which `make` also makes."""
    project, notes, session = outcome.project, list(outcome.notes), Session(keep_going)
    for name in (cap.name for cap in outcome.project.caps if cap.is_built):
        if not needs_repair(session.check(project), name):
            continue
        if (repair := _Repairer(session, project, name).cheapest()) is None:
            notes.append(f"Surveyed cap {name} does not pass, and no repair was found.")
        elif make:
            project = repair.project
            notes.append(f"Surveyed cap {name} is repaired: {repair.words}")
        else:
            notes.append(f"Surveyed cap {name} does not pass. Its cheapest repair: {repair.words}")
    if notes != outcome.notes and not make:
        notes.append("To make a repair, press Repair in Site > As driven, or design with --repair.")
    return outcome._replace(project=project, notes=notes)


def cheapest_repair(project: Project, cap: str, keep_going: Callable[[float], bool] = lambda _: True) -> Repair | None:
    """None where nothing that is tried makes the cap pass without failing another foundation."""
    return _Repairer(Session(keep_going), project, cap).cheapest()


class _Repairer:
    def __init__(self, session: Session, project: Project, name: str) -> None:
        self._session, self._project, self._name = session, project, name
        self._results = results = session.check(project)
        self._cap, self._cost = results.caps[name], total_cost(results.foundations)
        self._failing = _failing(results) - {_key(each) for each in (self._cap, *_beams_on(results, name))}

    def cheapest(self) -> Repair | None:
        """Each kind of repair is completed by whatever more the cap itself then needs."""
        found = [self._completed(self._project, ()), self._with_larger_beams(), *map(self._tied, self._tie_routes())]
        price = pile_price(self._cap.layout.pile, self._project.settings)
        for count in range(1, MOST_ADDED + 1):
            if not any(each and each.cost <= count * price for each in found):
                found += self._with_remedial(count)
        return min(filter(None, found), key=lambda each: each.cost, default=None)

    def _completed(self, project: Project, steps: tuple[str, ...]) -> Repair | None:
        project, reinforced = self._with_beams_reinforced(project)
        results, steps = self._session.check(project), (*steps, *reinforced)
        cap = results.caps[self._name]
        if not _failing(results) <= self._failing | {_key(cap)}:
            return None
        if not failures(cap):
            return Repair(project, total_cost(results.foundations) - self._cost, steps)
        if any(is_of_the_piles(check) and check.id != "edge_distance" for check in failures(cap)) or not cap.design:
            return None
        project = site_edits.with_own_types(project, {self._name})
        old = by_name(project.cap_types)[by_name(project.caps)[self._name].type]
        repairs = (self._enlarged(project, old, wider) for wider in _WIDER)
        best = next(filter(None, repairs), None)
        return best and best._replace(steps=(*steps, *best.steps))

    def _with_beams_reinforced(self, project: Project) -> tuple[Project, list[str]]:
        """The project with the steel that the driven piles need typed in each beam that has come to fail."""
        typed = {}
        for result in self._session.check(project).beams.values():
            if result.loaded and failures(result) and _key(result) not in self._failing:
                blank = with_section(project, result.beam, Section(result.beam.width, result.beam.depth))
                rules = result.layout.basis.code.beam_rules(result.layout).ground_beam
                with suppress(NotComputedError), np.errstate(all="ignore"):
                    cage, _ = check_beam(replace(result.loaded, beam=blank), rules)
                    typed[result.name] = with_steel(result.beam, cage, project.units)
        steps = [
            f"give beam {name} {beam.top_bars} top, {beam.bottom_bars} bottom and {beam.links} links"
            for name, beam in typed.items()
        ]
        return project.changed(beams=tuple(typed.get(beam.name, beam) for beam in project.beams)), steps

    def _enlarged(self, project: Project, old: CapType, wider: int) -> Repair | None:
        """The least thickness that passes at this edge distance, with the bars that the driven piles need."""
        step = step_of(project)
        for thicker in _THICKER:
            sizes = _widened(project, old, wider * step) if wider else {}
            sizes |= (
                {"thickness": size(project, old.thickness + thicker * step), "effective_depth": None} if thicker else {}
            )
            new = self._with_bars(project, old.changed(**sizes))
            results = self._session.check(with_types(project, new))
            if _failing(results) <= self._failing:
                return Repair(
                    results.project, total_cost(results.foundations) - self._cost, tuple(self._described(old, new))
                )
            if any(is_of_the_piles(check) for check in failures(results.caps[self._name])):
                return None
        return None

    def _with_bars(self, project: Project, cap_type: CapType) -> CapType:
        """The type with the bars that are designed on the piles as driven."""
        blank = without_bars(cap_type).changed(side_bars=None)
        results = self._session.check(with_types(project, blank))
        cap = results.caps[self._name]
        steel = analyse_cap(replace(cap.layout, cap_type=blank, built_dowels={}), results.table, cap.piles).steel
        if steel is None:
            return cap_type
        fields: dict[str, object] = {mat.typed_in: str(mat.bars) for mat in steel.mats} | {"usual_spacing": True}
        fields |= {"bar_ends": "hooked"} if any(mat.hooked for mat in steel.mats) else {}
        fields |= (
            {"pile_dowels": str(steel.pile_dowels.bars)} if steel.pile_dowels and steel.pile_dowels.designed else {}
        )
        with suppress(ValidationError):
            return (with_designed_bars(blank, steel, project.units) if steel.zones else blank).changed(**fields)
        return cap_type

    def _described(self, old: CapType, new: CapType) -> Iterator[str]:
        units, steel = self._project.units, self._cap.steel
        if new.thickness > old.thickness:
            yield f"make it {with_unit(new.thickness, kinds.SIZE, units)} thick"
        if new.edge > old.edge:
            yield f"widen its edge distance to {with_unit(new.edge, kinds.SIZE, units)}"
        had = {mat.typed_in: str(mat.bars) for mat in (steel.mats if steel else ())}
        bars = [
            f"{getattr(new, name)} {'top' if name.startswith('top') else 'bottom'} along {name[-1]}"
            for name in MATS
            if getattr(new, name) and getattr(new, name) != had.get(name)
        ]
        bars += [f"{new.pile_dowels} dowels in each pile"] * (new.pile_dowels != old.pile_dowels)
        yield f"give it {', '.join(bars) or 'hooked bars'}" if bars or new.bar_ends != old.bar_ends else "keep its bars"

    def _with_larger_beams(self) -> Repair | None:
        project, own = self._project, {each.name: each.beam for each in _beams_on(self._results, self._name)}
        for _ in range(_MOST_LARGER if own else 0):
            grown = {name: next_section(project, beam, math.inf) for name, beam in own.items()}
            own = {name: with_section(project, own[name], each) if each else own[name] for name, each in grown.items()}
            steps = tuple(f"enlarge beam {name} to {self._shown(beam.width, beam.depth)}" for name, beam in own.items())
            if repair := self._completed(
                project.changed(beams=tuple(own.get(each.name, each) for each in project.beams)), steps
            ):
                return repair
        return None

    def _shown(self, width: float, depth: float) -> str:
        return " by ".join(with_unit(each, kinds.SIZE, self._project.units) for each in (width, depth))

    def _tie_routes(self) -> list[list[Route]]:
        """Ties towards the side where the load now lies off the piles, and those that brace one pile or one row."""
        layout, routes = self._cap.layout, Routes(self._project)
        if not len(layout.piles):
            return []
        wanted = (wants_of(layout, layout.piles, self._results.table, is_strapped) for is_strapped in (False, True))
        offered = routes.leaving(self._name)
        sets = (alone(offered, wants, routes.existing.get(self._name, [])) for wants in (*wanted, Wants(1), Wants(2)))
        return list({tuple(each): each for each in sets if each}.values())

    def _tied(self, routes: list[Route]) -> Repair | None:
        project, cap_type = self._project, self._cap.layout.cap_type
        usual = usual_section(project) | {key: each for key in ("fc", "fy") if (each := getattr(cap_type, key))}
        for section in sections(project, min(route.widest for route in routes)):
            sizes = {"width": size(project, section.width), "depth": size(project, section.depth)}
            beams = [
                Beam(name=name, start=route.start, end=route.end, **usual | sizes)
                for route, name in zip(routes, free_names(project), strict=False)
            ]
            ends = listed([route.end for route in routes], " and ")
            step = f"tie it to {ends} by {'beams' if beams[1:] else 'a beam'} of {self._shown(*section)}"
            if repair := self._completed(project.changed(beams=(*project.beams, *beams)), (step,)):
                return repair
        return None

    def _with_remedial(self, count: int) -> list[Repair | None]:
        project, record = self._project, by_name(self._project.caps)[self._name]
        others = [each.site_piles for each in self._results.foundations if each is not self._cap]
        found = []
        for places in remedial_places(
            self._cap,
            site_of(project),
            np.vstack([np.zeros((0, 2)), *others]),
            count,
            _PLACES_TRIED,
            module_of(project).size,
        ):
            added = as_typed(places.tolist(), project.units)
            at = " and ".join(
                f"({', '.join(with_unit(each, kinds.LENGTH, project.units) for each in place)})" for place in added
            )
            step = f"add {'a remedial pile' if count == 1 else 'remedial piles'} at {at}"
            found.append(
                self._completed(
                    site_edits.with_caps(project, {self._name}, remedial=(*record.remedial, *added)), (step,)
                )
            )
        return found


def _widened(project: Project, cap_type: CapType, by: float) -> dict[str, object]:
    fields: dict[str, object] = {"edge": size(project, cap_type.edge + by)}
    if cap_type.outline == "drawn":
        grown = shapely.Polygon(cap_type.corners).buffer(by, join_style="mitre")
        corners = nearest(shapely.get_coordinates(grown.exterior)[:0:-1], module_of(project).size)
        fields["corners"] = as_typed(corners.tolist(), project.units)
    return fields


def _failing(results: Results) -> set[tuple[str, str]]:
    return {_key(each) for each in results.foundations if failures(each)}


def _key(foundation: CapResult) -> tuple[str, str]:
    return type(foundation).__name__, foundation.name
