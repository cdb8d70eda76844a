"""The job as solids, at their places on the site plan and at their levels, with z upward."""

from collections.abc import Iterator
from typing import Literal, NamedTuple

import numpy as np
import shapely

from pilegui.calc.analysis.results import Results
from pilegui.calc.building.beam_plans import beam_plans
from pilegui.calc.building.levels import beam_tops, head_level, top_level
from pilegui.calc.building.survey import deviations
from pilegui.calc.cap.geometry.layout import Layout, turning
from pilegui.calc.cap.result import CapResult
from pilegui.calc.formula.expression import Array
from pilegui.model.piles import PileType

Kind = Literal["cap", "wall", "beam"]
State = Literal["as designed", "as driven", "remedial", "lost"]
Point3 = tuple[float, float, float]


class PileSolid(NamedTuple):
    """A pile in its place. Its shape is its type's, from `pile_shapes`."""

    label: str
    """Its number within its foundation."""
    number: int | None
    """Its row in the pile schedule. A lost pile has none."""
    place: int | None
    """Its index among the working piles of its foundation."""
    pile: PileType
    state: State
    head: Point3
    lean: tuple[float, float]
    """How far it runs along the site's x and y for each unit of depth."""
    rotation: float
    """Its section is square to its foundation, so this is the foundation's rotation."""

    @property
    def toe_level(self) -> float | None:
        """None for a pile that has no length."""
        secant = (1 + self.lean[0] ** 2 + self.lean[1] ** 2) ** 0.5
        return self.pile.length and self.head[2] - self.pile.length / secant


class Foundation(NamedTuple):
    """The concrete of a cap, a wall's capping beam or a beam, with the piles under it."""

    kind: Kind
    result: CapResult
    plans: list[shapely.Polygon]
    """Its pieces on plan, in its own axes. There are none while its outline cannot be drawn."""
    top: float
    piles: list[PileSolid]

    @property
    def name(self) -> str:
        return self.result.name

    @property
    def depth(self) -> float:
        return self.result.layout.cap_type.thickness

    @property
    def underside(self) -> float:
        return self.top - self.depth

    @property
    def volume(self) -> float:
        """Nothing is deducted for the heads of the piles."""
        return sum(plan.area for plan in self.plans) * self.depth


def solids_of(results: Results) -> list[Foundation]:
    """In the order of the pile schedule."""
    plans, tops = beam_plans(results.beams, results.caps), beam_tops(results.beams, results.caps)
    groups: dict[Kind, list[CapResult]] = {
        "cap": [*results.caps.values()],
        "wall": [*results.walls.values()],
        "beam": [*results.beams.values()],
    }
    found, number = [], 1
    for kind, group in groups.items():
        for result in group:
            piles = [*_working_piles(result, number), *_lost_piles(result)]
            number += len(result.layout.piles)
            if kind == "beam":
                found.append(Foundation(kind, result, plans[result.name], tops[result.name], piles))
            else:
                outline = [result.outline.polygon] if result.outline else []
                found.append(Foundation(kind, result, outline, top_level(result), piles))
    return found


def frames_of(piles: list[PileSolid]) -> Array:
    """Each pile's own x, y and z axes as unit vectors on the site, indexed by pile, own axis and site axis.

    Its z runs from the toe to the head.
    """
    leans, angles = np.reshape([each.lean for each in piles], (-1, 2)), np.radians([each.rotation for each in piles])
    z = np.column_stack((-leans, np.ones(len(leans))))
    z /= np.linalg.norm(z, axis=1, keepdims=True)
    x = np.column_stack((np.cos(angles), np.sin(angles), np.zeros(len(leans))))
    x -= z * (x * z).sum(axis=1, keepdims=True)
    x /= np.linalg.norm(x, axis=1, keepdims=True)
    return np.stack((x, np.cross(z, x), z), axis=1)


def _working_piles(result: CapResult, first_number: int) -> Iterator[PileSolid]:
    layout, design = result.layout, result.design
    leans, rotation = _site_leans(layout), layout.cap.rotation or 0.0
    for index, ((x, y), name) in enumerate(zip(result.site_piles.tolist(), layout.type_names, strict=True)):
        state = _surveyed_state(design, layout.numbers[index]) if design else "as designed"
        head, pile = (x, y, head_level(result, name)), result.piles[name].pile
        yield PileSolid(layout.labels[index], first_number + index, index, pile, state, head, leans[index], rotation)


def _surveyed_state(design: Layout, index: int) -> State:
    if index >= len(design.piles):
        return "remedial"
    return "as driven" if design.cap.as_driven and design.cap.as_driven[index] else "as designed"


def _lost_piles(result: CapResult) -> Iterator[PileSolid]:
    """A lost pile is most often still in the ground, where it was surveyed or else where it was drawn."""
    if not (design := result.design):
        return
    places, leans = (design.on_site(design.piles) + np.nan_to_num(deviations(design))).tolist(), _site_leans(design)
    for number in sorted(set(design.cap.lost)):
        (x, y), name = places[number - 1], design.type_names[number - 1]
        head, pile = (x, y, head_level(result, name)), result.piles[name].pile
        yield PileSolid(str(number), None, None, pile, "lost", head, leans[number - 1], design.cap.rotation or 0.0)


def _site_leans(layout: Layout) -> list[tuple[float, float]]:
    return [(x, y) for x, y in (layout.leans @ turning(layout.cap.rotation or 0.0)).tolist()]
